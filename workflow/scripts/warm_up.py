from lifeaudit.jobs import logged
from lifeaudit.pipeline import compile_shared_code

with logged(snakemake.log[0]):
    compile_shared_code()
    print("compiled")
