"""The declaration of a parameter, and the readers of the values that people write for it."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

from checks.core.toml_file import nearest
from checks.core.unit_texts import in_unit_of

T = TypeVar("T")
E = TypeVar("E", bound=StrEnum)


@dataclass(frozen=True, eq=False)
class Parameter(Generic[T]):
    """A value that users may state for an element."""

    name: str
    reader: Callable[[object], T]  # of a value in the unit that the name ends with
    help: str
    example: str  # as TOML
    model_properties: tuple[str, ...] = ()  # properties in any set that state the same, in the same unit

    def read(self, value: object) -> T:
        """Return a value in N, mm and MPa. Raises ValueError that says what is expected."""
        figure = in_unit_of(self.name, value)
        try:
            return self.reader(figure)
        except ValueError as error:
            raise ValueError(error if figure is value else f"{value!r} is converted, and {error}") from None


def number(low: float, high: float, scale: float = 1.0) -> Callable[[object], float]:
    """Return a reader of numbers. The bounds are in the user's unit; `scale` converts to N, mm and MPa."""

    def read(value: object) -> float:
        figure = _figure(value)
        if not low <= figure <= high:
            raise ValueError(f"{figure:g} is implausible: it must lie between {low:g} and {high:g}")
        return figure * scale

    return read


def count(low: int, high: int) -> Callable[[object], int]:
    """Return a reader of whole numbers between two bounds."""

    def read(value: object) -> int:
        figure = number(low, high)(value)
        if not figure.is_integer():
            raise ValueError(f"{figure:g} is not a whole number")
        return int(figure)

    return read


def flag(value: object) -> bool:
    """Return the truth value of true, yes, 1, false, no or 0."""
    word = str(value).strip().lower()
    if word not in ("true", "yes", "1", "false", "no", "0"):
        raise ValueError(f"{value!r} is neither true nor false")
    return word in ("true", "yes", "1")


@dataclass(frozen=True)
class Choice(Generic[E]):
    """A reader of one of the options, in any letter case."""

    options: type[E]

    def __call__(self, value: object) -> E:
        for option in self.options:
            if _plain(option) == _plain(value):
                return option
        raise ValueError(
            f"{value!r} is not one of {', '.join(self.options)}{nearest(str(value), self.options)}"
        )


def choice(options: type[E]) -> Callable[[object], E]:
    """Return a reader of one of the options, which a drop-down can list."""
    return Choice(options)


def _plain(word: object) -> str:
    return re.sub(r"[\s_-]+", "_", str(word).strip().lower())


def _figure(value: object) -> float:
    if isinstance(value, str):
        text = value.strip().replace("−", "-")
        if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
            raise ValueError(f"{value!r} is ambiguous: write it with a decimal point or without the comma")
        if re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", text):
            value = float(text.replace(",", "."))
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{value!r} is not a number")
    return float(value)
