"""Applies the bounds to an input that has several results, such as a span with its regions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, reduce
from typing import Any, NamedTuple, TypeVar

from checks.core.bounds import Change, Uncertainty, within_bounds
from checks.core.results import Result, Status

T = TypeVar("T")


class _Trial(NamedTuple):
    """One of the results, under some changes to the input."""

    nominal: Result
    changes: tuple[Change[Any], ...] = ()


def each_within_bounds(
    member: T,
    procedure: Callable[[T, bool], Iterable[Result]],
    uncertainties: Callable[[T], Iterable[Uncertainty[T]]],
) -> list[Result]:
    """Return an input's results, each as `review` where a bound overturns it.

    The procedure is told whether its figures and remedies are wanted. It runs once for each set of bounds.
    """
    results = list(procedure(member, True))

    @cache
    def changed(changes: tuple[Change[T], ...]) -> dict[str, Result]:
        varied = reduce(lambda each, change: change(each), changes, member)
        return {each.id: each for each in procedure(varied, False)}

    def again(trial: _Trial) -> Result:
        unloaded = replace(trial.nominal, status=Status.PASS, utilisation=0.0)
        return changed(trial.changes).get(trial.nominal.id, unloaded)

    def later(change: Change[T] | None) -> Change[_Trial] | None:
        return change and (lambda trial: trial._replace(changes=(*trial.changes, change)))

    deferred = [
        Uncertainty(
            each.assumption, later(each.favourable), later(each.unfavourable), each.either_way, each.of_forces
        )
        for each in uncertainties(member)
    ]
    return within_bounds(
        list(map(_Trial, results)), results, lambda _: deferred, lambda some: list(map(again, some))
    )
