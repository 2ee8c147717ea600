# Papers differ in their number of figures, so each gets a rule of its own.
for paper in PAPERS:

    rule:
        name:
            f"figures_{paper}"
        input:
            notebook="notebooks/figures.ipynb",
            paper_file=PROJECT.paper_files[paper],
            data_files=ingested(PROJECT.datasets_used(paper)),
            audit_file=f"results/audit/{paper}.json",
            studies_file=f"results/studies/{paper}.json",
            code=ALL_CODE,
        output:
            figure_files(paper),
            preview_files(paper),
            result_file=f"results/figures/{paper}.json",
            executed=f"results/notebooks/figures/{paper}.ipynb",
        log:
            f"logs/figures/{paper}.log",
        conda:
            "../../environment.yml"
        params:
            style=SETTINGS["figures"],
        script:
            "../scripts/run_notebook.py"
