"""Run a rule's notebook. Its parameters are the rule's inputs, outputs and params, by name."""

import json

from lifeaudit.jobs import logged, run_notebook

parts = (snakemake.input, snakemake.output, snakemake.params)
# Through JSON, Snakemake's own lists and strings become plain ones.
available = json.loads(json.dumps({name: value for part in parts for name, value in part.items()}))
with logged(snakemake.log[0]):
    run_notebook(snakemake.input.notebook, snakemake.output.executed, available)
