"""What the command line does, as functions."""

import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from lifeaudit.audit.assembly import PaperAudit, assemble
from lifeaudit.audit.figures.papers import paper_figures
from lifeaudit.audit.fitted_tables import audit_fits
from lifeaudit.audit.league import League, league
from lifeaudit.audit.refits import refit
from lifeaudit.audit.replications import merge, run_chunk, study_tables
from lifeaudit.audit.studies import audit_studies
from lifeaudit.audit.theory import audit_theory
from lifeaudit.files import write_text
from lifeaudit.inference.fit import DEFAULT_SEED
from lifeaudit.inference.sample import Sample
from lifeaudit.models.catalogue import COMPONENTS
from lifeaudit.models.model import parse_model
from lifeaudit.models.nesting import standard_models
from lifeaudit.papers.datasets import ingest
from lifeaudit.papers.layout import data_files
from lifeaudit.papers.loading import load_paper
from lifeaudit.papers.scale import plan
from lifeaudit.present.drawing import write_figure
from lifeaudit.present.report import Context, render, write_tables
from lifeaudit.present.style import Style
from lifeaudit.progress import counted, ticking


def compare(
    x: ArrayLike | Sample,
    models: Iterable[str] | None = None,
    event: ArrayLike | None = None,
    *,
    seed: int = DEFAULT_SEED,
) -> League:
    """Rank models by AIC: the 31 standard ones, or those named. One's failure stops no other."""
    names = [models] if isinstance(models, str) else models
    chosen = standard_models() if names is None else list(dict.fromkeys(map(parse_model, names)))
    return league("", Sample.of(x, event), counted(chosen, "Fitting"), seed)


def list_models() -> list[dict[str, Any]]:
    """The baselines and generators, each with its cdf and the ranges of its parameters."""
    return [
        {
            "name": component.name,
            "kind": "generator" if component.is_generator else "baseline",
            "cdf": component.cdf,
            "parameters": {p.name: p.interval for p in component.parameters},
            "source": component.source,
        }
        for component in COMPONENTS.values()
    ]


def _write(audit: PaperAudit, context: Context, out: Path) -> None:
    name = audit.paper.id
    for content in counted(audit.figures, "Drawing"):
        write_figure(
            content,
            out / "figures" / name / f"figure{content.name}",
            Style(),
            context.previews / name,
        )
    write_tables([audit], context.datasets, out)
    write_text(out / "audit.html", render([audit], context))


def audit_paper(
    path: str | Path,
    out: str | Path | None = None,
    *,
    data: str | Path | None = None,
    scale: str | float = "laptop",
    seed: int = DEFAULT_SEED,
) -> PaperAudit:
    """Audit one paper file and, given a folder `out`, write its report there.

    Its data are looked for in `data`, beside the file, in `../raw` from it, and in `data/raw`.
    No transcription of a printed formula is run, since those are Python and the file may be
    anyone's.
    """
    path = Path(path)
    paper = load_paper(path)
    chunks = [
        (n, i) for n, table in study_tables(paper).items() for i in range(plan(table, scale).chunks)
    ]
    files = data_files(
        *([Path(data)] if data else []), path.parent, path.parent / ".." / "raw", Path("data/raw")
    )
    datasets = {name: ingest(files[name]) for name in paper.datasets_named if name in files}
    samples = {name: dataset.sample for name, dataset in datasets.items()}
    refits = [
        r
        for name in counted(paper.datasets, "Fitting")
        if name in samples
        for r in refit(paper, name, samples[name], seed)
    ]
    with ticking("Searching for causes"):
        fits = audit_fits(paper, samples, refits, seed=seed)
    runs = merge(run_chunk(paper, n, scale, i, seed) for n, i in counted(chunks, "Simulating"))
    with ticking("Sampling and diagnosing"):
        studies = audit_studies(paper, datasets, refits, runs, seed=seed)
    figures = paper_figures(paper, datasets, fits, studies)
    (audit,) = assemble([PaperAudit(paper, refits, fits, audit_theory(paper), studies, figures)])
    if out is not None:
        with tempfile.TemporaryDirectory() as previews:
            _write(
                audit, Context(datasets, {"Seed": seed, "scale": scale}, Path(previews)), Path(out)
            )
    return audit
