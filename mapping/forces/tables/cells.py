"""Reads the headings, units and numbers in a table's cells, as people and programs write them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from mapping.forces.labels import text_of

# The factors to N, mm and Nmm, by the unit as `unit_of` spells it.
FORCE = {"n": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "kgf": 9.80665, "kg": 9.80665}
FORCE |= dict.fromkeys(("t", "tf", "tonf"), 9806.65)
FORCE |= dict.fromkeys(("lb", "lbf"), 4.4482216153) | dict.fromkeys(("kip", "kips"), 4448.2216153)
LENGTH = {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": 25.4, "ft": 304.8}
MOMENT = {force + length: FORCE[force] * LENGTH[length] for force in FORCE for length in LENGTH}
MOMENT |= {
    length + force: MOMENT[force + length] for force in ("lb", "kip", "kips") for length in ("in", "ft")
}
UNITS = {*FORCE, *LENGTH, *MOMENT, "deg"}

_BRACKETED = re.compile(r"(.*?)[\[(]([^\[\]()]*)[\])]\s*", re.DOTALL)
_TRAILING = re.compile(r"(.+)[\s_,/]([a-z]+)\s*", re.DOTALL)
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SIMPLE = re.compile(r"-?\d{1,12}(\.\d*)?")
_FIGURE = r"[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[ '’GROUP]\d{3})+)(?:[MARK]\d*)?|[MARK]\d+)(?:[eE][-+]?\d{1,3})?"
_WRITTEN = {
    mark: re.compile(_FIGURE.replace("MARK", mark).replace("GROUP", other)) for mark, other in (".,", ",.")
}
_PLAIN_COLUMN = {".": re.compile(r"[-\d.\n]*", re.ASCII), ",": re.compile(r"[-\d,\n]*", re.ASCII)}
_PLAIN = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": None})
_PLAIN |= {code: chr(code - 0xFEE0) for code in range(0xFF0B, 0xFF1A)}  # full-width signs and digits


@lru_cache(maxsize=4096)
def heading_of(text: str) -> tuple[str, str]:
    """Return a heading's name, in small letters and digits alone, and its unit. M_T is not in tonnes."""
    text, unit = unicodedata.normalize("NFKD", text[:200]).casefold(), ""
    parts = _BRACKETED.fullmatch(text) or _TRAILING.fullmatch(text)
    if parts and (text.rstrip()[-1] in "])" or parts[2] in UNITS) and text.strip() != "m_t":
        text, unit = parts[1], unit_of(parts[2])
    return re.sub(r"[^\w/]|_", "", text), unit


def unit_of(text: str) -> str:
    """Return a unit in small letters, without brackets, spaces or signs of multiplication."""
    return re.sub(r"[\s\[\]()*·.\-]", "", text.casefold())


def _trimmed(text: str) -> str:
    """Return a number's text with plain signs, digits and spaces."""
    return (text if text.isascii() else text.translate(_PLAIN)).strip()


def decimal_mark(cells: Iterable[object]) -> str | None:
    """Return the one decimal mark that the figures prove, if any."""
    texts = [cell for cell in cells if isinstance(cell, str) and len(cell) < 50]
    whole = _trimmed("".join(texts))
    marks = [mark for mark in _WRITTEN if mark in whole and any(_proves(mark, text) for text in texts)]
    return marks[0] if len(marks) == 1 else None


def _proves(mark: str, text: str) -> bool:
    text = _trimmed(text)
    return mark in text and bool(_WRITTEN[mark].fullmatch(text)) and not _AMBIGUOUS.fullmatch(text)


def plain_numbers(cells: Sequence[Any], mark: str | None) -> list[float] | None:
    """Return a whole column's numbers at once, or None if any cell needs a closer look by `number_of`."""
    kinds = set(map(type, cells))
    if kinds == {str}:
        whole = "\n".join(cells)
        mark = mark or ("." if "." not in whole else None)
        if not mark or not _PLAIN_COLUMN[mark].fullmatch(
            whole.replace("e", "").replace("E", "").replace("+", "")
        ):
            return None
        cells = cells if mark == "." else [cell.replace(",", ".") for cell in cells]
    elif not kinds <= {int, float}:
        return None
    try:
        numbers = list(map(float, cells))
    except ValueError:
        return None
    return numbers if sum(map(abs, numbers)) < 1e15 else None


def number_of(cell: object, mark: str | None) -> float:
    """Return a cell's number, or raise ValueError. `mark` settles 1.234 and 1,234, a thousand apart."""
    if isinstance(cell, str):
        if mark == "." and _SIMPLE.fullmatch(cell):
            return float(cell)
        cell = _parsed(_trimmed(cell), mark)
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        raise ValueError(f"{text_of(cell)[:40]!r} is not a number")
    if not abs(cell) < 1e15:
        raise ValueError("it holds an error value, or an impossibly large number")
    return float(cell)


def _parsed(text: str, mark: str | None) -> float:
    if mark is None and _AMBIGUOUS.fullmatch(text):
        raise ValueError(
            f'{text!r} may have decimals or thousands; set decimal = "." or "," under [forces], '
            "or write it without the ambiguity"
        )
    for each in (mark or ".", ".", ",") if len(text) < 50 else ():
        if _WRITTEN[each].fullmatch(text):
            return float(re.sub(rf"[^-+\deE{each}]", "", text).replace(",", "."))
    if text.startswith("="):
        raise ValueError("its formula was never calculated; open the workbook and save it")
    raise ValueError(f"{text[:40]!r} is not a number" if text else "it is empty")
