rule audit:
    """Judge a paper's fitted tables, search for causes, and test its claims."""
    input:
        notebook="notebooks/audit.ipynb",
        paper_file=paper_file,
        data_files=datasets_of,
        refit_files=refits_of,
        code=CODE,
    output:
        result_file="results/audit/{paper}.json",
        executed="results/notebooks/audit/{paper}.ipynb",
    log:
        "logs/audit/{paper}.log",
    conda:
        "../../environment.yml"
    params:
        seed=SETTINGS["seed"],
        resamples=SETTINGS["resamples"],
    script:
        "../scripts/run_notebook.py"


rule theory:
    """Check a paper's computed tables, sub-models and printed formulas."""
    input:
        notebook="notebooks/theory.ipynb",
        paper_file=paper_file,
        formula_files=formula_files,
        code=CODE,
    output:
        result_file="results/theory/{paper}.json",
        executed="results/notebooks/theory/{paper}.ipynb",
    log:
        "logs/theory/{paper}.log",
    conda:
        "../../environment.yml"
    script:
        "../scripts/run_notebook.py"
