"""What the workflow's steps share: loading each other's results, and compiling once."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from lifeaudit import store
from lifeaudit.audit.assembly import PaperAudit, assemble
from lifeaudit.audit.figures.content import FigureContent
from lifeaudit.audit.fitted_tables import FitsAudit
from lifeaudit.audit.refits import Refit
from lifeaudit.audit.studies import StudiesAudit
from lifeaudit.audit.theory import TheoryAudit
from lifeaudit.inference.metropolis import metropolis
from lifeaudit.inference.sample import Sample
from lifeaudit.inference.simulation import Estimator
from lifeaudit.models.compiler import special
from lifeaudit.models.distribution import distribution
from lifeaudit.papers.datasets import Dataset
from lifeaudit.papers.loading import load_paper


def load_datasets(paths: Iterable[str | Path]) -> dict[str, Dataset]:
    return {data.name: data for data in (store.load(path, Dataset) for path in paths)}


def load_refits(paths: Iterable[str | Path]) -> list[Refit]:
    return [refit for path in paths for refit in store.load(path, list[Refit])]


def load_audits(sources: Iterable[Mapping[str, Any]]) -> list[PaperAudit]:
    """Each source names a paper's file and the files of its results."""
    return assemble(
        [
            PaperAudit(
                load_paper(source["paper"]),
                load_refits(source["refits"]),
                store.load(source["audit"], FitsAudit),
                store.load(source["theory"], TheoryAudit),
                store.load(source["studies"], StudiesAudit),
                store.load(source["figures"], list[FigureContent]) if "figures" in source else [],
            )
            for source in sources
        ]
    )


def compile_shared_code() -> None:
    """Fill Numba's disk cache from one process, since several can race to write it."""
    for routine in special.ROUTINES:
        special.compiled(routine)
    truth, x = distribution("exponential", rate=1.0), np.array([1.0, 2.0])
    Estimator(truth).fit(x[None])
    metropolis(truth.model, Sample.of(x), (1.0, 1.0), x[:1], (2, 1, 1), (0,))
