rule simulate:
    """Run one chunk of a simulation table. A killed run keeps the chunks that are done."""
    input:
        paper_file=paper_file,
        code=CODE,
    output:
        "results/simulations/{scale}/{paper}/{table}/{chunk}.json",
    log:
        "logs/simulate/{scale}/{paper}/{table}/{chunk}.log",
    conda:
        "../../environment.yml"
    params:
        seed=SETTINGS["seed"],
    script:
        "../scripts/simulate.py"


rule studies:
    """Judge a paper's simulations, sample its posteriors, and measure influence."""
    input:
        notebook="notebooks/studies.ipynb",
        paper_file=paper_file,
        data_files=datasets_of,
        refit_files=refits_of,
        chunk_files=chunks_of,
        code=CODE,
    output:
        result_file="results/studies/{paper}.json",
        executed="results/notebooks/studies/{paper}.ipynb",
    log:
        "logs/studies/{paper}.log",
    conda:
        "../../environment.yml"
    params:
        seed=SETTINGS["seed"],
        stand_in=SETTINGS["stand_in"],
    script:
        "../scripts/run_notebook.py"
