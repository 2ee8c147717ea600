"""Data sets: a file of values, and beside it perhaps a YAML file with its provenance."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from lifeaudit.inference.sample import Sample
from lifeaudit.papers.document import Document
from lifeaudit.papers.layout import is_provenance
from lifeaudit.papers.loading import converter
from lifeaudit.papers.paper import Citation
from lifeaudit.papers.readers import read_sample


@dataclass(frozen=True)
class Dataset:
    name: str
    values: tuple[float, ...]
    event: tuple[bool, ...]
    sha256: str
    title: str = ""
    quantity: str = "Value"
    unit: str = "unit not stated"
    provenance: str = ""
    citation: Citation | None = None

    @cached_property
    def sample(self) -> Sample:
        return Sample.of(self.values, self.event)

    @property
    def axis_label(self) -> str:
        return f"{self.quantity} ({self.unit})"


def checksum(path: Path) -> str:
    """SHA-256, with a text file's line ends as Unix writes them."""
    content = path.read_bytes()
    is_text = path.suffix.lower() != ".xlsx"
    return hashlib.sha256(content.replace(b"\r\n", b"\n") if is_text else content).hexdigest()


def ingest(path: str | Path, name: str | None = None) -> Dataset:
    """Read a data file, and check it against the size and checksum in its provenance file."""
    path = Path(path)
    described = path.with_suffix(".yaml")
    document = Document(described, "dataset") if is_provenance(described) else None
    about: Any = document.content if document else {}
    sample = read_sample(path, **about.get("read", {}))
    name = name or path.stem
    dataset = Dataset(name, tuple(sample.x.tolist()), tuple(sample.event.tolist()), checksum(path))
    for key, found in (("size", str(len(sample))), ("sha256", dataset.sha256)):
        if document and about.get(key, found) != found:
            raise document.error(
                [key],
                f"{path.name} has {key} {found}, not {about[key]}; "
                "if the change to the data is meant, record the new value here",
            )
    text: dict[str, Any] = {
        key: about[key] for key in ("title", "quantity", "unit", "provenance") if key in about
    }
    citation = converter.structure(about["citation"], Citation) if "citation" in about else None
    return replace(replace(dataset, title=name, citation=citation), **text)
