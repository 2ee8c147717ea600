"""Writing a working copy of the workflow."""

import shutil
from pathlib import Path

from lifeaudit.errors import InputError
from lifeaudit.files import replacing

_PARTS = ("Snakefile", "environment.yml", "config", "data", "notebooks", "workflow")
_PACKAGE = Path(__file__).parent


def init(folder: str | Path) -> list[Path]:
    """Copy the workflow, with its papers and data, and return the files written.

    A file that is already there is left as it is, so a second call only fills the gaps.
    """
    folder = Path(folder)
    # A wheel carries the workflow inside the package; a checkout has it at its root.
    source = _PACKAGE / "_workflow" if (_PACKAGE / "_workflow").is_dir() else _PACKAGE.parents[1]
    names = [
        path.relative_to(source)
        for part in _PARTS
        for path in (source / part, *sorted((source / part).rglob("*")))
        if path.is_file()
    ]
    written = []
    try:
        for name in names:
            target = folder / name
            is_litter = any(part.startswith((".", "__pycache__")) for part in name.parts)
            if not (is_litter or target.exists() or target.is_symlink()):
                with replacing(target) as scratch:
                    shutil.copyfile(source / name, scratch)
                written.append(target)
    except OSError as error:
        raise InputError(
            f"{error.filename or folder}: cannot write there: {error.strerror}"
        ) from None
    return written
