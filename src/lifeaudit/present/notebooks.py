"""Tables and pictures for the notebooks to show."""

import io
from collections.abc import Iterable
from typing import Any

import pandas as pd

from lifeaudit.audit.figures.content import FigureContent
from lifeaudit.present.text import Record


def table(records: Iterable[Record], columns: str) -> Any:
    """The named columns as a data frame that is shown whole."""
    pd.set_option("display.max_rows", None, "display.max_columns", None)
    pd.set_option("display.width", 200, "display.max_colwidth", 80)
    return pd.DataFrame(list(records), columns=columns.split())


def picture(content: FigureContent) -> Any:
    from IPython.display import Image

    from lifeaudit.present.drawing import draw  # Matplotlib, which most notebooks do not need
    from lifeaudit.present.style import Style

    buffer, style = io.BytesIO(), Style()
    with style.applied():
        draw(content, style).savefig(buffer, dpi=110)
    return Image(buffer.getvalue())
