"""The search for causes, over all the rows that a paper fitted to one sample."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifeaudit.audit import hypotheses
from lifeaudit.audit.data_variants import variants
from lifeaudit.audit.evidence import weigh
from lifeaudit.audit.hypotheses import Hypothesis
from lifeaudit.audit.reading import CONVENTIONS, DEPARTURES, DESCRIPTIONS, GOVERNS, Reading
from lifeaudit.audit.recomputation import Agreement, Recomputation
from lifeaudit.audit.truncation import is_truncated
from lifeaudit.papers.paper import Quantity


@dataclass(frozen=True, eq=False)
class Explanation:
    """An accepted cause. `numbers` counts the independent numbers that spoke for it."""

    cause: str
    change: str
    numbers: int
    tried: int


class Case:
    """One row: as the paper states it, and then with each accepted cause added in turn."""

    def __init__(self, stated: Recomputation) -> None:
        self.stated = stated
        self.steps: list[tuple[Explanation, Recomputation]] = []

    @property
    def current(self) -> Recomputation:
        return self.steps[-1][1] if self.steps else self.stated

    @property
    def is_open(self) -> bool:
        """Whether some number that can be checked does not yet follow."""
        agreements = (self.current.following(place).agreement for place in self.stated.fit.cells)
        return any(Agreement.UNKNOWN < agreement < Agreement.MATCH for agreement in agreements)


def _governed(row: Recomputation, family: str) -> list[Quantity]:
    return [place for place in row.fit.cells if place[0] in GOVERNS[family]]


def settle_conventions(rows: list[Recomputation], stated: dict[str, str]) -> list[Recomputation]:
    """Where the paper states no convention, take the known one that fits all its rows best."""
    for family, known in CONVENTIONS.items():

        def score(option: list[Recomputation], family: str = family) -> int:
            grades = (Agreement.MATCH, Agreement.NEAR)
            return sum(
                row.tally(grade, _governed(row, family)) for row in option for grade in grades
            )

        count = sum(len(_governed(row, family)) for row in rows)
        if family in stated or score(rows) == 2 * count:
            continue
        options = [
            [
                row.reread(row.reading.under(family, name)) if _governed(row, family) else row
                for row in rows
            ]
            for name in known[1:]
        ]
        best = max(options, key=score)
        # One number that fits by chance must not change the reading of a table.
        if score(best) > score(rows) + 1 and score(best) >= count / 2:
            rows = best
    return rows


def _accept(
    cases: Sequence[Case], tried: int, options: list[tuple[str, str, list[Reading]]]
) -> bool:
    """Add to each case the best of the options, (cause, change, readings), if it is good enough."""
    before = [case.current for case in cases]
    weighed = []
    for cause, change, readings in options:
        after = [row.reread(reading) for row, reading in zip(before, readings, strict=True)]
        if (evidence := weigh(before, after)).is_enough(tried):
            weighed.append((evidence, Explanation(cause, change, evidence.numbers, tried), after))
    if not weighed:
        return False
    _, explanation, after = min(
        weighed, key=lambda entry: (entry[0].lost - entry[0].numbers, entry[0].log_chance)
    )
    for case, row in zip(cases, after, strict=True):
        case.steps.append((explanation, row))
    return True


def _try_row(case: Case) -> None:
    """Reread one row, for as long as that helps."""
    for _ in range(2):
        row = case.current
        if not (case.is_open and row.reading.sample and row.fit.estimates):
            return
        if all(row.following(place).agreement != Agreement.DIFFERS for place in row.fit.cells):
            return
        errors = [value.value for q, value in row.at_printed.items() if q[0] == "se"]
        searches: list[Callable[[Reading], tuple[int, list[Hypothesis]]]] = [
            hypotheses.as_printed,
            hypotheses.permuted_estimates,
            hypotheses.reparameterised,
        ]
        found = [search(row.reading) for search in searches]
        found.append(
            hypotheses.permuted_statistics(row.reading, errors if np.isfinite(errors).all() else [])
        )
        options = [(h.cause, h.change, [h.reading]) for _, shortlist in found for h in shortlist]
        if not _accept([case], sum(tried for tried, _ in found), options):
            return


def _try_conventions(cases: Sequence[Case]) -> None:
    for family, known in CONVENTIONS.items():
        concerned = [case for case in cases if _governed(case.current, family)]
        names = (*known, *DEPARTURES.get(family, ()))
        for group in (concerned, *([case] for case in concerned if len(concerned) > 1)):
            rows = [case.current for case in group]
            places = [(row, place) for row in rows for place in _governed(row, family)]
            if any(
                Agreement.UNKNOWN < row.standing(p).agreement < Agreement.MATCH for row, p in places
            ):
                options = [
                    (
                        "convention",
                        f"with {DESCRIPTIONS[family, name]}",
                        [r.reading.under(family, name) for r in rows],
                    )
                    for name in names
                    if name != rows[0].reading.convention(family)
                ]
                _accept(group, len(options), options)


def _try_data(cases: Sequence[Case]) -> bool:
    rows = [case.current for case in cases]
    if rows[0].reading.sample is None or not any(case.is_open for case in cases):
        return False
    tried, found = variants(rows)
    options = [
        (
            "data-variant",
            f"on a copy of the data in which {variant.change}",
            [replace(row.reading, sample=variant.sample, n=len(variant.sample)) for row in rows],
        )
        for variant in found
    ]
    return _accept(cases, tried, options)


def _try_truncation(cases: Sequence[Case]) -> None:
    pairs = [
        (cell.printed, standing.value.range)
        for case in cases
        for place, cell in case.current.fit.cells.items()
        if (standing := case.current.standing(place)).value
        and standing.value.range.width < 2 * cell.printed.step
    ]
    if is_truncated(pairs):
        count = sum(bool(p.interval().gap(r)) and not p.interval(True).gap(r) for p, r in pairs)
        explanation = Explanation(
            "truncation", "with the last digit cut off, not rounded", count, 1
        )
        for case in cases:
            row = case.current
            case.steps.append((explanation, row.reread(replace(row.reading, truncated=True))))


def investigate(rows: list[Recomputation], stated: dict[str, str]) -> list[Case]:
    """Try every cause on rows that share a sample: those of one row, then those of all."""
    cases = [Case(row) for row in settle_conventions(rows, stated)]
    for case in cases:
        _try_row(case)
    _try_conventions(cases)
    if _try_data(cases):
        for case in cases:
            _try_row(case)
        _try_conventions(cases)
    _try_truncation(cases)
    return cases
