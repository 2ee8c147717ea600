rule compile:
    """Compile, once, the code that all models share."""
    input:
        PROJECT.computing_source,
    output:
        COMPILED,
    log:
        "logs/compile.log",
    priority: 100
    conda:
        "../../environment.yml"
    script:
        "../scripts/warm_up.py"


rule ingest:
    """Read a data file, and check its size and checksum."""
    input:
        data=data_file,
        provenance=provenance_file,
        code=PROJECT.computing_source,
    output:
        "results/data/{dataset}.json",
    log:
        "logs/ingest/{dataset}.log",
    conda:
        "../../environment.yml"
    script:
        "../scripts/ingest.py"


rule fit:
    """Fit again each model that one paper fitted to one data set."""
    input:
        notebook="notebooks/fit.ipynb",
        paper_file=paper_file,
        data_file="results/data/{dataset}.json",
        code=CODE,
    output:
        result_file="results/fits/{paper}/{dataset}.json",
        executed="results/notebooks/fit/{paper}/{dataset}.ipynb",
    log:
        "logs/fit/{paper}/{dataset}.log",
    conda:
        "../../environment.yml"
    params:
        seed=SETTINGS["seed"],
    script:
        "../scripts/run_notebook.py"


rule league:
    """Fit every standard model to one data set."""
    input:
        notebook="notebooks/league.ipynb",
        data_file="results/data/{dataset}.json",
        code=CODE,
    output:
        result_file="results/league/{dataset}.json",
        executed="results/notebooks/league/{dataset}.ipynb",
    log:
        "logs/league/{dataset}.log",
    priority: 50
    conda:
        "../../environment.yml"
    params:
        seed=SETTINGS["seed"],
    script:
        "../scripts/run_notebook.py"


rule submodels:
    """Fit each distinct sub-model that a paper lists to every data set."""
    input:
        notebook="notebooks/submodels.ipynb",
        paper_file=paper_file,
        data_files=ingested(DATASETS),
        league_files=expand("results/league/{dataset}.json", dataset=DATASETS),
        code=CODE,
    output:
        result_file="results/submodels/{paper}.json",
        executed="results/notebooks/submodels/{paper}.ipynb",
    log:
        "logs/submodels/{paper}.log",
    priority: 50
    conda:
        "../../environment.yml"
    params:
        seed=SETTINGS["seed"],
    script:
        "../scripts/run_notebook.py"
