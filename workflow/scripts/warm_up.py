import hashlib
from pathlib import Path

from lifeaudit.files import write_text
from lifeaudit.jobs import logged
from lifeaudit.pipeline import compile_shared_code

with logged(snakemake.log[0]):
    compile_shared_code()
    source = b"".join(Path(path).read_bytes() for path in snakemake.input)
    write_text(snakemake.output[0], hashlib.sha256(source).hexdigest() + "\n")
    print(f"compiled, from {len(snakemake.input)} files")
