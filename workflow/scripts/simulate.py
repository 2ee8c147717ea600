from lifeaudit import store
from lifeaudit.audit.replications import run_chunk
from lifeaudit.jobs import logged
from lifeaudit.papers.loading import load_paper

with logged(snakemake.log[0]):
    paper, which = load_paper(snakemake.input.paper_file), snakemake.wildcards
    runs = run_chunk(
        paper, which.table, which.scale, int(which.chunk), snakemake.params.seed, progress=True
    )
    store.save(snakemake.output[0], runs)
