"""Read lifetimes from files as people have them."""

import csv
from pathlib import Path

from lifeaudit.errors import InputError
from lifeaudit.inference.sample import Sample
from lifeaudit.papers.readers.files import read_text

__all__ = ["SUFFIXES", "read_sample", "read_text"]

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")


def read_sample(
    path: str | Path,
    column: str | None = None,
    event_column: str | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Sample:
    """The lifetimes in a file, in the file's order."""
    lines = read_text(path, encoding).splitlines()
    try:
        rows = list(csv.DictReader(lines))
        return Sample.of(
            [float(row[column or "value"]) for row in rows],
            [int(row.get(event_column or "event", 1)) for row in rows],
        )
    except (KeyError, ValueError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None
