from pathlib import Path

from lifeaudit.files import write_text
from lifeaudit.jobs import logged
from lifeaudit.pipeline import load_audits, load_datasets
from lifeaudit.present.report import Context, render

with logged(snakemake.log[0]):
    datasets, params = load_datasets(snakemake.input.data_files), snakemake.params
    context = Context(datasets, params.settings, Path("results/previews"), params.notebooks)
    write_text(snakemake.output[0], render(load_audits(params.sources), context))
    print(f"wrote {snakemake.output[0]}")
