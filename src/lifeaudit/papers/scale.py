"""How much of a simulation study is run, and in which chunks."""

import math
from dataclasses import dataclass

from lifeaudit.errors import InputError
from lifeaudit.papers.paper import BootstrapTable, SimulationTable

# (replications, resamples) by default, and the most replications in a chunk.
_LAPTOP = {"simulation": (300, 0), "bootstrap": (50, 100)}
_CHUNK = {"simulation": 1000, "bootstrap": 100}


@dataclass(frozen=True)
class Plan:
    replications: int
    resamples: int
    chunk_size: int

    @property
    def chunks(self) -> int:
        return math.ceil(self.replications / self.chunk_size)

    def chunk(self, index: int) -> range:
        return range(self.replications)[index * self.chunk_size : (index + 1) * self.chunk_size]


def plan(table: SimulationTable | BootstrapTable, scale: str | float) -> Plan:
    """For `laptop`, `paper`, or a share of the paper's replications with all its resamples."""
    replications, resamples = table.replications, getattr(table, "resamples", 0)
    if scale == "laptop":
        replications, resamples = map(min, (replications, resamples), _LAPTOP[table.kind])
    elif scale != "paper":
        try:
            share = float(scale)
        except ValueError:
            share = math.nan
        if not 0 < share <= 1:
            raise InputError(f"scale must be laptop, paper or a share such as 0.01, not {scale!r}")
        replications = max(round(share * replications), 2)
    return Plan(replications, resamples, _CHUNK[table.kind])
