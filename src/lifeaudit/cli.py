"""The command line: its arguments, and errors as one line. `commands` does the work."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

from lifeaudit.errors import InputError

_FILE = (
    "lifetimes: CSV, TSV, xlsx or a pasted list, perhaps with an event column (1 observed, 0 "
    "censored)"
)
_MODEL = "a baseline inside any generators, such as 'kumaraswamy(weibull)' or 'weibull(shape=2)'"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> Any:
        raise InputError(f"{message}; see '{self.prog} --help'")


def _seed(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)


def _add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_FILE)
    group = parser.add_argument_group("reading FILE, where it is ambiguous")
    group.add_argument(
        "--column", help="the lifetimes' column, by name or position; 'all' for every number"
    )
    group.add_argument(
        "--event-column", metavar="COLUMN", help="the event flags' column; 'none' to ignore flags"
    )
    group.add_argument(
        "--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, '.' or ','"
    )
    group.add_argument("--encoding", help="a text file's encoding, such as cp1250")
    group.add_argument("--sheet", help="a workbook's sheet, by name or position")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="lifeaudit",
        description="Fit generalised Weibull distributions, and audit published fits.",
    )
    parser.add_argument("--version", action="version", version=f"lifeaudit {version('lifeaudit')}")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")

    def command(
        name: str, purpose: str, example: str, seeded: bool = False
    ) -> argparse.ArgumentParser:
        description = f"{purpose[0].upper()}{purpose[1:]}."
        sub = commands.add_parser(
            name,
            help=purpose,
            description=description,
            epilog=f"example: lifeaudit {name} {example}",
        )
        sub.add_argument("--json", action="store_true", help="print JSON in place of a table")
        if seeded:
            sub.add_argument(
                "--seed", type=_seed, default=1, help="the seed of the search (default: 1)"
            )
        return sub

    fit = command(
        "fit",
        "fit one model by maximum likelihood",
        "times.csv --model 'exponentiated(weibull)'",
        True,
    )
    fit.add_argument("--model", required=True, metavar="EXPRESSION", help=_MODEL)
    fit.add_argument(
        "--plot", metavar="PICTURE", help="draw the fit into this .png, .pdf or .svg file"
    )
    _add_file(fit)

    compare = command(
        "compare",
        "rank the 31 standard models, or those named, by AIC",
        "times.csv --model weibull gamma",
        True,
    )
    compare.add_argument("--model", nargs="+", action="extend", metavar="EXPRESSION", help=_MODEL)
    _add_file(compare)

    audit = command(
        "audit", "audit one paper file and write its report", "data/papers/tew.yaml", True
    )
    audit.add_argument(
        "file",
        metavar="PAPER_FILE",
        help="what the paper printed; config/paper-template.yaml shows how",
    )
    audit.add_argument(
        "--out", metavar="DIR", help="where to write the report (default: audit-NAME)"
    )
    audit.add_argument(
        "--data", metavar="DIR", help="where the data are, if not beside the file or in data/raw"
    )
    audit.add_argument(
        "--scale",
        default="laptop",
        help="of simulations: laptop (default), paper, or a share such as 0.01",
    )

    command("models", "list the baselines and generators, with their formulas", "--json")
    init = command(
        "init", "write a working copy of the workflow; nothing is overwritten", "my-audit"
    )
    init.add_argument("folder", metavar="DIR", help="a new or an existing folder")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    try:
        options = parser.parse_args(arguments)
        if options.command is None:
            parser.print_help()
            return 2
        from lifeaudit import commands  # loads the compiler, which --help does not need

        if hasattr(sys.stdout, "reconfigure"):  # a Windows console may have no ℓ
            sys.stdout.reconfigure(errors="backslashreplace")
        print(getattr(commands, options.command)(options), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (InputError, OSError) as error:
        has_file = isinstance(error, OSError) and error.filename
        message = (
            f"{error.filename}: {error.strerror}"
            if isinstance(error, OSError) and has_file
            else str(error)
        )
        print("lifeaudit:", " ".join(message.splitlines()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
