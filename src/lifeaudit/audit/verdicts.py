"""What an audit consists of: a verdict on each printed number, and findings that group them."""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, get_args

from lifeaudit.papers.paper import Cell

Verdict = Literal["match", "near", "explained", "mismatch", "impossible", "unverifiable"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
HOLDS = ("match", "near")


class Consequence(IntEnum):
    """Why a finding matters, the gravest first."""

    CONCLUSION = 1
    IMPOSSIBLE = 2
    NOT_A_MAXIMUM = 3
    UNREPRODUCED = 4
    EXPLAINED = 5
    CAVEAT = 6

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


@dataclass(frozen=True)
class Judgement:
    """`recomputed` is NaN where there is no right value. `is_simulated` marks a verdict that
    rests on random numbers, and `finding` is the key of the finding that it belongs to."""

    table: str
    row: str
    column: str
    published: str
    recomputed: float
    verdict: Verdict
    cause: str = ""
    detail: str = ""
    finding: str = ""
    is_simulated: bool = False


def judged(
    cell: Cell,
    recomputed: float,
    verdict: Verdict,
    detail: str = "",
    *,
    cause: str = "",
    finding: str = "",
    is_simulated: bool = False,
) -> Judgement:
    place = cell.table, cell.row, cell.column, cell.printed.text
    return Judgement(*place, float(recomputed), verdict, cause, detail, finding, is_simulated)


@dataclass(frozen=True)
class Finding:
    """One thing to tell the reader. `size` orders findings of equal consequence. Unless it
    `stands_alone`, a finding exists only as long as some judgement refers to it."""

    key: str
    consequence: Consequence
    title: str
    evidence: str = ""
    size: float = 0.0
    stands_alone: bool = False
    is_simulated: bool = False


Outcome = tuple[list[Judgement], list[Finding]]


def shown(value: float, digits: int = 6) -> str:
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return "undefined" if math.isnan(value) else f"{value:.{digits}g}"


def listed(items: list[str] | tuple[str, ...]) -> str:
    """`a`, `a and b`, or `a, b and c`."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def table_name(table: str) -> str:
    return f"Table {table}" if table[0].isdigit() else f"the values under “{table}”"
