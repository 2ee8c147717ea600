"""What the Snakefile needs to know: the settings, the papers, the data sets and the source."""

import os
import shlex
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from lifeaudit.errors import InputError, unknown
from lifeaudit.papers import paper as parts
from lifeaudit.papers.layout import data_files, is_provenance, paper_files
from lifeaudit.papers.loading import load_paper
from lifeaudit.papers.scale import plan
from lifeaudit.schema import Draft202012Validator

_PACKAGE = Path(__file__).parent
_PAPERS, _RAW = Path("data/papers"), Path("data/raw")
_UNUSED = ("api.py", "cli.py", "commands.py", "progress.py", "workspace.py", "_workflow")


def make_interpreter_shell_safe() -> None:
    """Snakemake gives the shell Python's path unquoted, so one with a space goes on the PATH."""
    if shlex.quote(sys.executable) != sys.executable:
        folder, sys.executable = os.path.split(sys.executable)
        os.environ["PATH"] = os.pathsep.join([folder, *os.get_exec_path()])


def _settings(config: Mapping[str, Any], schema_path: str | Path) -> dict[str, Any]:
    schema = yaml.safe_load(Path(schema_path).read_text(encoding="utf-8"))
    for error in Draft202012Validator(schema).iter_errors(dict(config)):
        cause = error.message
        if error.validator == "additionalProperties":
            known = error.schema["properties"]
            cause = unknown(
                "key", str(next(key for key in error.instance if key not in known)), known
            )
        raise InputError(
            "config/config.yaml or --config, at "
            f"{'/'.join(map(str, error.path)) or 'the top'}: {cause}"
        )
    return {
        key: config.get(key, entry.get("default")) for key, entry in schema["properties"].items()
    }


def _sources(presenting: bool) -> list[str]:
    """Snakemake reruns a job after an edit to the package only if its files are inputs."""
    found = (
        path
        for ending in ("py", "yaml", "html", "css", "js")
        for path in _PACKAGE.rglob(f"*.{ending}")
    )
    tops = {path: path.relative_to(_PACKAGE).parts[0] for path in sorted(found)}
    kept = [p for p, top in tops.items() if top not in _UNUSED and (top == "present") == presenting]
    return [
        os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path) for path in kept
    ]


class Project:
    def __init__(self, config: Mapping[str, Any], schema_path: str | Path) -> None:
        self.settings = _settings(config, schema_path)
        self.data_files = {name: str(path) for name, path in data_files(_RAW, _PAPERS).items()}
        available, wanted = paper_files(_PAPERS), self.settings["papers"]
        wanted = wanted.split(",") if isinstance(wanted, str) else wanted or list(available)
        for name in wanted:
            if name not in available:
                raise InputError(f"config, at papers: {unknown('paper', name, available)}")
        if "review" in wanted:
            raise InputError(
                f"{available['review']}: figures/review/ is the review kit's; rename this file"
            )
        self.paper_files = {name: str(available[name]) for name in wanted}
        self.papers = {name: load_paper(path) for name, path in self.paper_files.items()}
        self.formats = list(self.settings["figures"].get("formats", ("pdf", "png")))
        self.computing_source, self.presenting_source = _sources(False), _sources(True)
        self.chunks = {name: self._chunks(paper) for name, paper in self.papers.items()}

    def _chunks(self, paper: parts.Paper) -> list[tuple[str, int]]:
        return [
            (number, chunk)
            for number, table in paper.tables.items()
            if isinstance(table, parts.SimulationTable | parts.BootstrapTable)
            for chunk in range(plan(table, self.settings["scale"]).chunks)
        ]

    def provenance(self, dataset: str) -> list[str]:
        path = Path(self.data_files[dataset]).with_suffix(".yaml")
        return [str(path)] if is_provenance(path) else []

    def fitted_datasets(self, paper: str) -> list[str]:
        return [name for name in self.papers[paper].datasets if name in self.data_files]

    def datasets_used(self, paper: str) -> list[str]:
        """The paper's data sets that are here, and the stand-in if any is not."""
        named, stand_in = self.papers[paper].datasets_named, self.settings["stand_in"]
        names = [*named, *([stand_in] if set(named) - set(self.data_files) else [])]
        return [name for name in dict.fromkeys(names) if name in self.data_files]

    def formula_files(self, paper: str) -> list[str]:
        folder = _PAPERS / "formulas"
        return sorted(map(str, [*folder.glob(f"{paper}.py"), *folder.glob(f"{paper}/*.py")]))

    @property
    def papers_with_submodels(self) -> list[str]:
        return [
            name
            for name, paper in self.papers.items()
            if any(paper.tables_of(parts.SubmodelsTable))
        ]
