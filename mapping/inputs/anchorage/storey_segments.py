"""Cuts columns and walls into storey segments: their clear heights between floors and footings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ifc_reader.body import Prism
from ifc_reader.elements import Kind, Member
from mapping.rebar.ends import NONE
from mapping.rebar.members import MemberArrays
from mapping.rebar.ray_casting import RayCaster
from mapping.structure.parts import ColumnLength, Restraint, Structure
from mapping.structure.supports.clear_lengths import wall_piers

_SHORTEST = 150.0  # mm; a lower piece of wall is a kicker or part of a joint


@dataclass(frozen=True, eq=False)
class StoreySegment:
    """One clear height of a column or wall."""

    member: Member
    number: int  # from 0 at the member's foot
    prism: Prism
    below: Member | None  # the concrete that its bars can be anchored in
    above: Member | None
    length: ColumnLength | None = None


class StoreySegments:
    """All storey segments, with arrays of their members, levels and `adjoining` members below and above."""

    def __init__(self, structure: Structure, members: MemberArrays) -> None:
        self.all = [_of_column(n, structure) for n in structure.lengths if structure.is_concrete(n.column)]
        self.all += [each for wall in structure.of_kind(Kind.WALL) for each in _of_wall(wall, structure)]
        self.solids = RayCaster([each.prism for each in self.all], range(len(self.all)))
        # Each array ends in a blank, which NONE picks.
        self.member = np.array([*(members.number[each.member] for each in self.all), NONE])
        self.levels = np.array([*((each.prism.z0, each.prism.z1) for each in self.all), (0.0, 0.0)])
        self.boundary = np.array([*(each.prism.outline.boundary for each in self.all), None], dtype=object)
        beyond = [[members.number[m] if m else NONE for m in (each.below, each.above)] for each in self.all]
        self.adjoining = np.array([*beyond, (NONE, NONE)])


def _of_column(length: ColumnLength, structure: Structure) -> StoreySegment:
    """Return the segment of a column length."""
    below, above = _deepest(length.bottom, structure), _deepest(length.top, structure)
    prism = Prism(length.section.outline, length.z0, length.z1)
    return StoreySegment(length.column, length.number, prism, below, above, length)


def _deepest(restraints: Sequence[Restraint], structure: Structure) -> Member | None:
    """Return the deepest concrete member among the restraints at a column's end, or None."""
    concrete = [each for each in restraints if structure.is_concrete(each.member)]
    return max(concrete, key=lambda each: round(each.z1 - each.z0)).member if concrete else None


def _of_wall(wall: Member, structure: Structure) -> Iterator[StoreySegment]:
    """Yield the segments of a wall between the slabs and footings that touch it, from its foot up."""
    for number, pier in enumerate(wall_piers(wall, structure, _SHORTEST)):
        yield StoreySegment(
            wall, number, Prism(wall.body.footprint, pier.z0, pier.z1), pier.below, pier.above
        )
