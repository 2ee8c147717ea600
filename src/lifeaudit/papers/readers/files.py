"""Open a file within a size limit, and decode it."""

import codecs
import stat
from pathlib import Path

from lifeaudit.errors import InputError

MOST_BYTES = 50_000_000

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_text(path: str | Path, encoding: str | None = None, most_bytes: int = MOST_BYTES) -> str:
    """The text of a file."""
    try:
        if stat.S_ISDIR(Path(path).stat().st_mode):
            raise InputError(f"{path}: is a folder, not a file")
        with open(path, "rb") as file:
            data = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if len(data) > most_bytes:
        raise InputError(f"{path}: is larger than the limit of {most_bytes:,} bytes")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    try:
        return data.decode(marked or encoding or "utf-8").lstrip("\ufeff")
    except (UnicodeError, LookupError) as error:
        raise InputError(f"{path}: {error}") from None
