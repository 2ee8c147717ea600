"""Each table as its paper lays it out, with a judgement in place of each printed result."""

from collections.abc import Mapping

from lifeaudit.audit import computed_tables, simulation_tables
from lifeaudit.audit.assembly import PaperAudit
from lifeaudit.audit.conclusions import statistic_name
from lifeaudit.audit.figures.content import setting, symbol
from lifeaudit.audit.posterior_tables import COLUMNS
from lifeaudit.audit.replications import true_values
from lifeaudit.audit.verdicts import Judgement
from lifeaudit.papers import paper as parts
from lifeaudit.papers.datasets import Dataset
from lifeaudit.papers.paper import column_name
from lifeaudit.present.grid import Entry, Grid

Layout = tuple[list[str], list[list[Entry]]]
Judged = Mapping[tuple[str, str], Judgement]
_HEADINGS = {
    "se": "SE",
    "rc": "RC",
    "rmse": "RMSE",
    "sd": "SD",
    "rhat": "R-hat",
    "ks_p": "p (KS)",
    "loglik": "ℓ",
}
_VALUES_IN_A_ROW = 10


def _heading(kind: str) -> str:
    return _HEADINGS.get(kind, kind.capitalize())


def _fits(paper: parts.Paper, table: parts.FitsTable, judged: Judged) -> Layout:
    quantities = [quantity for row in table.rows.values() for quantity in row]
    statistics = list(dict.fromkeys(q[0] for q in quantities if len(q) == 1))
    width = max((q[-1] + 1 for q in quantities if isinstance(q[-1], int)), default=0)
    rows: list[list[Entry]] = []
    for label, numbers in table.rows.items():
        names = tuple(table.labels.get(n, n) for n in paper.models[label].parameterisation.names)
        symbols = [symbol(name) for name in names]
        for at, line in enumerate(
            list(dict.fromkeys(q[:-1] for q in numbers if len(q) > 1)) or [()]
        ):
            row: list[Entry] = ["" if at else f"{label} ({', '.join(symbols)})" if width else label]
            if width:
                row.append(
                    f"Cov. with {symbols[line[1]]}"
                    if len(line) > 1
                    else _heading(line[0])
                    if line
                    else ""
                )
            cells = [(*line, i) for i in range(width)] + [(kind,) * (not at) for kind in statistics]
            rows.append(
                row + [judged[label, column_name(q, names)] if q in numbers else "" for q in cells]
            )
    positions = (
        symbols[:width] if len(table.rows) == 1 else [f"Parameter {i + 1}" for i in range(width)]
    )
    headings = [_HEADINGS.get(kind) or statistic_name(kind) for kind in statistics]
    return ["Model", *["Quantity"] * bool(width), *positions, *headings], rows


def _computed(table: parts.PropertiesTable, judged: Judged) -> Layout:
    rows: list[list[Entry]] = [
        [
            *map(str, row.at),
            *(judged[computed_tables.row_label(table, i), c] for c in table.columns),
        ]
        for i, row in enumerate(table.rows)
    ]
    return [*map(symbol, table.inputs), *table.columns], rows


def _study(
    paper: parts.Paper, table: parts.SimulationTable | parts.BootstrapTable, judged: Judged
) -> Layout:
    rows: list[list[Entry]] = []
    kinds = simulation_tables.QUANTITIES[table.kind]
    for i in range(len(table.rows)):
        row = table.rows[i]
        label, truth = simulation_tables.row_label(paper, table, i), true_values(paper, table, i)
        if table.kind == "simulation":
            values = ", ".join(f"{value:g}" for value in truth.values())
            rows += [
                [values, str(row.n), _heading(k), *(judged[label, f"{k}({n})"] for n in truth)]
                for k in kinds
            ]
        else:
            rows += [
                [str(row.n), setting({n: v}), *(judged[label, f"{k}({n})"] for k in kinds)]
                for n, v in truth.items()
            ]
    if table.kind == "simulation":
        return ["True values", "n", "Quantity", *map(symbol, truth)], rows
    return ["n", "True value", *map(_heading, kinds)], rows


def _submodels(audit: PaperAudit, number: str) -> Layout:
    rows: list[list[Entry]] = [
        [str(c.row), c.name, setting(c.fixed), str(c.model or ""), c.verdict, str(c.same_as or "")]
        for c in audit.theory.submodels
        if c.table == number
    ]
    return ["Row", "Name", "Restriction", "Family", "Verdict", "Same as row"], rows


def _data(data: Dataset | None, name: str) -> Layout:
    if data is None:
        return ["Values"], [[f"Needs data/raw/{name}.csv"]]
    values: list[Entry] = [
        f"{v:g}" + "+" * (not seen) for v, seen in zip(data.values, data.event, strict=True)
    ]
    values += [""] * (-len(values) % _VALUES_IN_A_ROW)
    rows = [values[at : at + _VALUES_IN_A_ROW] for at in range(0, len(values), _VALUES_IN_A_ROW)]
    return [str(i + 1) for i in range(_VALUES_IN_A_ROW)], rows


def paper_grid(audit: PaperAudit, number: str, datasets: Mapping[str, Dataset]) -> Grid:
    paper, table = audit.paper, audit.paper.tables[number]
    judged = {(j.row, j.column): j for j in audit.judgements if j.table == number}
    match table:
        case parts.FitsTable():
            layout = _fits(paper, table, judged)
        case parts.PropertiesTable():
            layout = _computed(table, judged)
        case parts.SimulationTable() | parts.BootstrapTable():
            layout = _study(paper, table, judged)
        case parts.PosteriorTable():
            names = paper.models[table.model].parameterisation.names
            rows: list[list[Entry]] = [[symbol(n), *(judged[n, c] for c in COLUMNS)] for n in names]
            layout = ["Parameter", *map(_heading, COLUMNS)], rows
        case parts.SubmodelsTable():
            layout = _submodels(audit, number)
        case parts.DataTable():
            layout = _data(datasets.get(table.dataset), table.dataset)
    return Grid(f"table{number}", table.caption, *layout)
