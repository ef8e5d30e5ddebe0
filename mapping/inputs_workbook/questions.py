"""The questions that a model leaves open, from the results of a trial run."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from checks.core.results import Notice, Result, Status
from checks.core.values import Assumption
from ifc_reader.wording import listed
from mapping.building import Building
from mapping.settings.parameters import all_parameters, columns, punching, walls
from mapping.settings.parameters.parameter import Parameter
from mapping.settings_template import needed_parameters

_FEW = 5  # elements, which a question names
_GO_TOGETHER = {
    columns.COLUMN_STEEL: (columns.COLUMN_BAR, columns.COLUMN_LINK),
    punching.TOP_STEEL: (punching.TOP_BAR,),
    walls.WALL_STEEL: (walls.WALL_HORIZONTAL_STEEL,),
}
_NAMED_IN_ADVICE = re.compile(r"\b(?:[Ss]et|[Ss]tate) (\w+)")


@dataclass(frozen=True)
class Question:
    """What open results wait on: a value, or without a `parameter` a change to the model or the design."""

    parameter: Parameter[Any] | None
    why: str
    waiting: tuple[Result, ...]


def open_questions(
    building: Building, results: Iterable[Result], notices: Iterable[Notice]
) -> list[Question]:
    """Return the questions, with the one that most results wait on first.

    After them come those that may decide a verdict once the first are answered, so that one round will do.
    """
    waiting: dict[Parameter[Any] | str, list[Result]] = defaultdict(list)
    why: dict[Parameter[Any] | str, str] = {}
    for result in results:
        for asked, reason in dict(_asked_by(result)).items():
            waiting[asked].append(result)
            why.setdefault(asked, reason)
    for parameter, reason in _follow_ups(building, list(why), notices):
        if parameter.name not in building.settings.defaults:
            why.setdefault(parameter, reason)
    questions = (
        Question(None if isinstance(asked, str) else asked, reason, tuple(waiting[asked]))
        for asked, reason in why.items()
    )
    return sorted(questions, key=lambda question: -len(question.waiting))


def _follow_ups(
    building: Building, asked: list[Parameter[Any] | str], notices: Iterable[Notice]
) -> Iterator[tuple[Parameter[Any], str]]:
    """Yield the values that no result waits on yet, but that the model lacks, each with the reason."""
    for first, others in _GO_TOGETHER.items():
        if first in asked:
            yield from ((each, f"It goes with {first.name}, and may decide a verdict.") for each in others)
    for notice in notices:
        if parameter := _parameter_in(notice.message):
            names = [
                each.name or each.id for each in building.model.members if each.id in notice.elements[:_FEW]
            ]
            few = names and len(notice.elements) <= _FEW
            yield parameter, notice.message + (f" It concerns {listed(names)}." if few else "")
    for name, reason in needed_parameters(building).items():
        if reason:
            yield all_parameters()[name.lower()], f"{reason.capitalize()}."


def _asked_by(result: Result) -> Iterator[tuple[Parameter[Any] | str, str]]:
    """Yield what would settle a result, each with the reason."""
    if result.status is Status.NOT_CHECKED:
        yield _parameter_in(result.remedy) or result.remedy, f"{result.message} {result.remedy}"
    elif result.status is Status.REVIEW:
        yield from map(_asked_for, result.assumed)


@cache
def _asked_for(assumption: Assumption) -> tuple[Parameter[Any] | str, str]:
    parameter = _parameter_in(assumption.settle) or all_parameters().get(assumption.key.lower())
    if parameter is None:
        return assumption.settle, f"{assumption.what}. {assumption.settle}."
    return parameter, f"{assumption.what}."


def _parameter_in(advice: str) -> Parameter[Any] | None:
    """Return the first parameter that some advice tells the user to set."""
    named = (all_parameters().get(word.lower()) for word in _NAMED_IN_ADVICE.findall(advice))
    return next(filter(None, named), None)
