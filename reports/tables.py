"""A table of plain text, which the page and the PDF each set in their own way."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Column(NamedTuple):
    """A column's heading, and its share of the width on paper."""

    heading: str
    width: float = 1.0
    figures: bool = False  # set flush right


class Table(NamedTuple):
    """Rows of text under a title. A row of one cell is a heading within the table."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    note: str = ""
