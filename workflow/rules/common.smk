import re
import sys

from lifeaudit.errors import InputError
from lifeaudit.project import Project, make_interpreter_shell_safe

make_interpreter_shell_safe()
try:
    PROJECT = Project(config, Path(workflow.basedir, "workflow/schemas/config.schema.yaml"))
except InputError as error:
    sys.exit(f"lifeaudit: {error}")

SETTINGS = PROJECT.settings
PAPERS = list(PROJECT.papers)
DATASETS = list(PROJECT.data_files)
COMPILED = "results/compiled.txt"
# A job's inputs include the code that it runs, so that an edit to the package reruns it.
# COMPILED holds a checksum of all the code that computes, and so stands for it.
CODE = [COMPILED]
ALL_CODE = [COMPILED, *PROJECT.presenting_source]
FIGURE_ENDINGS = [*PROJECT.formats, "csv", "txt"]
REPORTS = (
    "audit fits findings conclusions intervals ratio_tests bootstrap_tests formulas simulations "
    "posteriors influence shapes"
).split()
REVIEW_FIGURES = ["league", "tree", "ttt", "printed_against_best"]
REVIEW_FIGURES += [f"density_{name}" for name in DATASETS]
REVIEW_TABLES = ["models", "names", "printed_against_best"]
REVIEW_TABLES += [f"league_{name}" for name in DATASETS]


wildcard_constraints:
    paper="|".join(map(re.escape, PAPERS)) or "none",
    dataset="|".join(map(re.escape, DATASETS)) or "none",
    table=r"[\w-]+",
    chunk=r"\d+",


def paper_file(wildcards):
    return PROJECT.paper_files[wildcards.paper]


def data_file(wildcards):
    return PROJECT.data_files[wildcards.dataset]


def provenance_file(wildcards):
    return PROJECT.provenance(wildcards.dataset)


def formula_files(wildcards):
    return PROJECT.formula_files(wildcards.paper)


def ingested(names):
    return [f"results/data/{name}.json" for name in names]


def datasets_of(wildcards):
    return ingested(PROJECT.datasets_used(wildcards.paper))


def refits(paper):
    return [f"results/fits/{paper}/{name}.json" for name in PROJECT.fitted_datasets(paper)]


def refits_of(wildcards):
    return refits(wildcards.paper)


def chunks_of(wildcards):
    folder = f"results/simulations/{SETTINGS['scale']}/{wildcards.paper}"
    return [f"{folder}/{table}/{chunk}.json" for table, chunk in PROJECT.chunks[wildcards.paper]]


def results_of(paper):
    """The files from which one paper's audit is assembled."""
    parts = {part: f"results/{part}/{paper}.json" for part in ("audit", "theory", "studies")}
    parts["figures"] = f"results/figures/{paper}.json"
    return {"paper": PROJECT.paper_files[paper], "refits": refits(paper), **parts}


def all_results():
    return [list(results_of(paper).values()) for paper in PAPERS]


def notebooks_of(paper):
    fits = {
        f"fit-{name}": f"results/notebooks/fit/{paper}/{name}.ipynb"
        for name in PROJECT.fitted_datasets(paper)
    }
    others = ("audit", "theory", "studies", "figures")
    return fits | {name: f"results/notebooks/{name}/{paper}.ipynb" for name in others}


def captioned(path, caption, category, **labels):
    """Mark an output for `snakemake --report`, unless it only accompanies another."""
    if path.endswith((".tex", ".txt")) or (path.startswith("figures") and path.endswith(".csv")):
        return path
    labels["file"] = Path(path).name
    source = Path(workflow.basedir, "workflow", "report", f"{caption}.rst")
    return report(path, caption=str(source), category=category, labels=labels)


def figure_files(paper):
    return [
        captioned(f"figures/{paper}/figure{number}.{ending}", "figure", paper, shows=figure.caption)
        for number, figure in PROJECT.papers[paper].figures.items()
        for ending in FIGURE_ENDINGS
    ]


def preview_files(paper):
    return [f"results/previews/{paper}/figure{n}.png" for n in PROJECT.papers[paper].figures]


def table_files():
    return [
        captioned(
            f"reports/tables/{name}/table{number}.{ending}", "table", name, shows=table.caption
        )
        for name, paper in PROJECT.papers.items()
        for number, table in paper.tables.items()
        for ending in ("csv", "tex")
    ]


def report_files(names):
    return [captioned(f"reports/{name}.csv", "results", "Results") for name in names]


def review_files():
    paths = expand("figures/review/{name}.{ending}", name=REVIEW_FIGURES, ending=FIGURE_ENDINGS)
    paths += expand("reports/review/{name}.{ending}", name=REVIEW_TABLES, ending=["csv", "tex"])
    return [captioned(path, "review", "Review kit") for path in paths]
