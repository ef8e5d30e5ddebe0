"""The questions that a model leaves open, from the results of a trial run."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from checks.core.results import Result, Status
from checks.core.values import Assumption
from mapping.building import Building
from mapping.settings.parameters import all_parameters
from mapping.settings.parameters.parameter import Parameter
from mapping.settings_template import needed_parameters

_NAMED_IN_ADVICE = re.compile(r"\b(?:[Ss]et|[Ss]tate) (\w+)")


@dataclass(frozen=True)
class Question:
    """What open results wait on: a value, or without a `parameter` a change to the model or the design."""

    parameter: Parameter[Any] | None
    why: str
    waiting: int  # results


def open_questions(building: Building, results: Iterable[Result]) -> list[Question]:
    """Return the questions, with the one that most results wait on first."""
    waiting: dict[Parameter[Any] | str, set[int]] = defaultdict(set)
    why: dict[Parameter[Any] | str, str] = {}
    for number, result in enumerate(results):
        for asked, reason in _asked_by(result):
            waiting[asked].add(number)
            why.setdefault(asked, reason)
    for name, reason in needed_parameters(building).items():
        parameter = all_parameters()[name.lower()]
        if reason and name not in building.settings.defaults:
            why.setdefault(parameter, f"{reason.capitalize()}.")
    questions = (
        Question(None if isinstance(asked, str) else asked, reason, len(waiting[asked]))
        for asked, reason in why.items()
    )
    return sorted(questions, key=lambda question: -question.waiting)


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
