"""What the comparisons read from the forces at one place, and add to them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeVar

from checks.core.actions import ColumnLoad, ForceBound, JointLoad, L, Loading
from checks.core.values import Assumption
from ifc_reader.elements import Member
from mapping.settings.parameters.forces import VERIFIED
from mapping.structure.parts import ColumnLength, Joint

Vertical = TypeVar("Vertical", ColumnLoad, JointLoad)

IF_RIGHT = f"if they are right, set {VERIFIED.name} = true in a rule for it or under [defaults]"


def largest(forces: Loading[Vertical]) -> float:
    """Return the largest N of a column or V of a joint, in N."""
    return max(load[1] for load in forces.loads)


def scaled(loads: Iterable[Vertical], factor: float) -> tuple[Vertical, ...]:
    """Return loads with their forces and moments multiplied."""

    def times(load: Vertical) -> Vertical:
        if isinstance(load, JointLoad):
            moment = load.moment and (factor * load.moment[0], factor * load.moment[1])
            return JointLoad(load.combination, factor * load.V, moment)
        N, *moments = (factor * each for each in load[1:6])
        shears = load.shears and (factor * load.shears[0], factor * load.shears[1])
        return load._replace(
            N=N,
            shears=shears,
            My_top=moments[0],
            My_bottom=moments[1],
            Mz_top=moments[2],
            Mz_bottom=moments[3],
        )

    return tuple(map(times, loads))


def resting_on(forces: Loading[L], *assumed: Assumption) -> Loading[L]:
    """Return the forces with further assumptions."""
    return replace(forces, assumed=tuple(dict.fromkeys((*forces.assumed, *assumed)))) if assumed else forces


def or_else(forces: Loading[L], assumption: Assumption, loads: Iterable[L]) -> Loading[L]:
    """Return the forces with a bound at which further loads act too. A pass must then hold for both."""
    bounds: Any = [*forces.bounds, ForceBound(assumption, forces.loads, forces.loads + tuple(loads))]
    return replace(forces, bounds=tuple(bounds))


def called(member: Member) -> str:
    """Return a member's name for a message, with its storey."""
    name = member.name or member.id
    return f"{name} ({member.storey})" if member.storey else name


def title_of(place: ColumnLength | Joint) -> str:
    """Return the words for a column length or a joint."""
    if isinstance(place, Joint):
        return f"the {'slab at' if place.below else 'base of'} {called(place.column)}"
    return f"length {place.number + 1} of {called(place.column)}" if place.number else called(place.column)


def file_of(forces: Loading) -> str:
    """Return where forces come from, without the members of an export."""
    return forces.origin.partition(": ")[0]
