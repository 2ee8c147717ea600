from lifeaudit import store
from lifeaudit.jobs import logged
from lifeaudit.papers.datasets import ingest

with logged(snakemake.log[0]):
    data = ingest(snakemake.input.data)
    store.save(snakemake.output[0], data)
    print(f"{data.name}: {len(data.values)} values, SHA-256 {data.sha256}")
