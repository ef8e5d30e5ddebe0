"""The words of a calculation sheet that the page and the PDF share."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from checks.core.results import Result, Step
from checks.core.values import Source
from reports.calculation.notation import in_words, symbol
from reports.calculation.working import utilisation_ratio, workings
from reports.wording import printed_value, utilisation_text, value_text

SOURCES = {
    Source.MODEL: "Model",
    Source.TABLE: "Force table",
    Source.SETTINGS: "Settings",
    Source.DERIVED: "",
    Source.DEFAULT: "Default",
    Source.ASSUMED: "Assumed",
}
_STARTS_WITH_A_WORD = re.compile(r"[A-Za-z][a-z]+\b(?!_)")


class StepHead(NamedTuple):
    """All that a sheet says of a step, but its value and its formula."""

    what: str
    symbol: str  # empty for a step that is named by a word
    unit: str
    clause: str
    source: str  # empty for a value that is calculated
    worded: bool = False  # its value is no number


class Row(NamedTuple):
    """A step as a sheet prints it."""

    head: StepHead
    value: str
    lines: tuple[str, ...] = ()  # its formula, in symbols and in numbers


def rows(result: Result) -> Iterator[Row]:
    """Yield the row of each step and of the utilisation."""
    worked = workings(result)
    for step in result.steps:
        working = worked.get(step.name)
        yield Row(step_head(step), step_value(step), tuple(working.lines()) if working else ())
    if result.steps and result.utilisation is not None:
        head, ratio = StepHead("Utilisation", "", "", result.clause, ""), utilisation_ratio(result)
        yield Row(head, utilisation_text(result.utilisation), (ratio,) if ratio else ())


def step_head(step: Step) -> StepHead:
    """Return the words for a step, with its unit as it is printed now."""
    return StepHead(
        _what(step.name, step.text),
        symbol(step.name) or "",
        printed_value(step.value, step.unit)[1],
        step.clause,
        SOURCES[step.source],
        isinstance(step.value, str),
    )


def step_value(step: Step) -> str:
    """Return a step's value in the unit that is printed now. A choice among names is given in words."""
    shown = value_text(printed_value(step.value, step.unit)[0])
    return in_words(shown) if shown.islower() and shown.isidentifier() else shown


@lru_cache(maxsize=4096)
def _what(name: str, text: str) -> str:
    """Return what a step is. A name that is no symbol leads its text, unless that has a word of it."""
    words = "" if symbol(name) else in_words(name)
    if words and not any(len(word) > 3 and word in text.lower() for word in words.split()):
        text = (
            f"{words}: {text[0].lower() + text[1:] if _STARTS_WITH_A_WORD.match(text) else text}"
            if text
            else words
        )
    return text[0].upper() + text[1:] if _STARTS_WITH_A_WORD.match(text) else text
