"""The search for the lightest cage, or the smallest other change, with which a column passes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from checks.common.columns.cages import buildable_cages, spread_cage
from checks.common.columns.inputs import BarSegment, ColumnInput, ColumnReinforcement
from checks.common.columns.meshes import buildable_meshes, stated_mesh
from checks.common.columns.properties import loads_of
from checks.common.columns.rules import ColumnRules
from checks.core.values import Source
from checks.section.section import Cage


class Candidates(NamedTuple):
    """Ever stronger options for a column, such as cages, and the function that applies one to it."""

    options: Sequence[Any]
    variant: Callable[[Any], ColumnInput]


def first_passing(searches: Sequence[Candidates], rules: ColumnRules) -> list[Any]:
    """Return the first option of each search with which its column passes, or None.

    The weakest option is verified first, as it often passes; then the search is by bisection.
    """
    low, high = [0] * len(searches), [len(search.options) for search in searches]
    while probes := {i: (at + high[i]) // 2 if at else 0 for i, at in enumerate(low) if at < high[i]}:
        variants = [searches[i].variant(searches[i].options[at]) for i, at in probes.items()]
        for (i, at), passes in zip(probes.items(), rules.carries(variants, proposal=True), strict=True):
            low[i], high[i] = (low[i], at) if passes else (at + 1, high[i])
    return [[*search.options, None][at] for search, at in zip(searches, high, strict=True)]


def cage_candidates(column: ColumnInput, rules: ColumnRules) -> Candidates:
    """Return the buildable cages within the code's minimum and maximum reinforcement, lightest first."""
    minimum, maximum = rules.reinforcement_limits(column)
    place = column.outline, column.cover.value
    cages = buildable_meshes(*place) if column.is_strip else buildable_cages(*place, rules.bar_diameters)
    within_limits = (cage for cage in cages if minimum <= cage.area <= maximum)
    allowed = [cage for cage in within_limits if column.is_strip or cage.bars[0][2] >= rules.min_bar_diameter]
    return Candidates(allowed, partial(with_cage, column))


def with_proposed_bars(columns: Sequence[ColumnInput], rules: ColumnRules) -> list[ColumnInput]:
    """Return the columns, each with a proposed cage if it has no bars.

    That is the lightest cage that passes, the heaviest if none does, and the lightest if there are no forces.
    """
    searches = {i: cage_candidates(each, rules) for i, each in enumerate(columns) if not each.reinforcement}
    loaded = [i for i in searches if loads_of(columns[i])]
    passing = dict(zip(loaded, first_passing([searches[i] for i in loaded], rules), strict=True))
    completed = list(columns)
    for i, (cages, variant) in searches.items():
        column, end = columns[i], -1 if i in passing else 0
        if cages:
            completed[i] = variant(passing.get(i) or cages[end])
        else:
            # Where no cage fits the section or the limits on reinforcement, an area stands in for one.
            area = rules.reinforcement_limits(column)[end] or 1.0
            completed[i] = variant(
                (stated_mesh if column.is_strip else spread_cage)(column.outline, column.cover.value, area)
            )
    return completed


def with_cage(column: ColumnInput, cage: Cage) -> ColumnInput:
    """Return the column with a proposed cage over its whole length."""
    return replace(column, reinforcement=ColumnReinforcement((BarSegment(cage),), Source.ASSUMED))
