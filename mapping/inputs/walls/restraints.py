"""Finds what holds each wall pier out of its plane: the floors at its ends, and the cross walls beside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from checks.common.columns.inputs import BucklingLength, EndRestraint
from checks.common.walls.inputs import Bay
from checks.core.values import Assumption, Bounds, Source, SourcedValue
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.idealisation.piers import Pier
from mapping.idealisation.wall_lines import THROUGH_A_FLOOR
from mapping.materials import is_cast
from mapping.settings.parameters.columns import L0_Z
from mapping.tolerances import PLAN_GAP
from structural_analysis.mesh import frame_of

_SQUARE = 0.71  # the cosine under which one member runs across another
_BESIDE = 200.0  # mm from a face, at which a floor is looked for
_NOT_HELD = Assumption(
    "l0_z_mm",
    "No floor runs along the top or the foot of the wall, so it buckles over more than its own height",
    "Make the floor touch the wall, or state l0_z_mm for the wall in a rule",
)
_PINNED = EndRestraint("a floor, taken as a pin")
_FIXED = EndRestraint("taken as fixed", k=SourcedValue(0.1, Source.DEFAULT))
_RESTRAINED = Assumption(
    "l0_z_mm",
    "The wall fails as hinged to its floors, but not if they restrain it as much as a fixed foot would",
    "State l0_z_mm for the wall in a rule, if its bars are tied into the floors",
)
_MONOLITHIC = replace(_PINNED, bounds=Bounds(_RESTRAINED, _FIXED, _PINNED))


class PierRestraints:
    """The restraints of a building's piers."""

    def __init__(self, building: Building, piers: Sequence[Pier]) -> None:
        self._building = building
        self._touching: dict[Pier, list[Pier]] = {pier: [] for pier in piers}
        outlines = np.array([pier.outline for pier in piers], dtype=object)
        low, high = np.array([(pier.foot, pier.soffit) for pier in piers]).reshape(-1, 2).T
        one, other = shapely.STRtree(outlines).query(outlines, "dwithin", PLAN_GAP)
        near = (
            (one != other)
            & (low[one] < high[other] + THROUGH_A_FLOOR)
            & (low[other] < high[one] + THROUGH_A_FLOOR)
        )
        for i, j in zip(one[near].tolist(), other[near].tolist(), strict=True):
            self._touching[piers[i]].append(piers[j])

    def span(self, pier: Pier) -> BucklingLength:
        """Return the height that buckles. It runs on through other piers until a floor holds it."""
        top, bottom = pier, pier
        while not (held := self._is_held(top, top.soffit)) and (upper := self._stacked(top, upwards=True)):
            top = upper
        while (lower := self._stacked(bottom, upwards=False)) and not self._is_held(bottom, bottom.foot):
            bottom = lower
        return BucklingLength(
            round(top.soffit - bottom.foot, 1),
            SourcedValue(held, Source.DERIVED),
            (_MONOLITHIC if self._is_monolithic(top) else _PINNED) if held else _FIXED,
            _PINNED if held else EndRestraint("nothing"),
            self._building.inputs.stated(pier.walls[0], L0_Z),
            conservative=() if held and top is bottom else (_NOT_HELD,),
        )

    def bays(self, pier: Pier, l_w: float) -> tuple[Bay, ...]:
        """Return the lengths into which cross walls part a pier. Beside an opening no side is held."""
        crossing = [
            pier.along(shapely.get_coordinates(other.outline & pier.outline.buffer(2 * PLAN_GAP))).mean()
            for other in self._touching[pier]
            if self._braces(other, pier, l_w)
        ]
        edges, bays = [0.0, *sorted(crossing), pier.length], []
        for number, (start, end) in enumerate(pairwise(edges)):
            free = number == 0, number == len(crossing)
            beside_opening = any(
                at_end and opening for at_end, opening in zip(free, pier.openings, strict=True)
            )
            if end - start > pier.thickness or not crossing:
                bays.append(Bay(round(float(end - start), 1), 0 if beside_opening else 2 - sum(free)))
        return tuple(bays) or (Bay(pier.length, 0),)

    def bearing(self, pier: Pier) -> float:
        """Return the eccentricity in mm of a floor that bears on one side of a pier, and is not cast with it.

        The stress under it is taken as triangular.
        """
        one_sided = len(sides_covered(pier, self._slabs_on(pier))) == 1
        return pier.thickness / 6 if one_sided and not self._is_monolithic(pier) else 0.0

    def _slabs_on(self, pier: Pier) -> list[Member]:
        spans = self._building.supports.spans
        return [each for each in self._at_level(pier, pier.soffit, Kind.SLAB) if each in spans.of]

    def _is_monolithic(self, pier: Pier) -> bool:
        spans = self._building.supports.spans
        return self._is_cast(pier) and all(spans.of[each].cast for each in self._slabs_on(pier))

    def _at_level(self, pier: Pier, level: float, *kinds: Kind) -> list[Member]:
        neighbours = self._building.structure.neighbours
        return neighbours.near(pier.outline, level - THROUGH_A_FLOOR, level + THROUGH_A_FLOOR, *kinds)

    def _is_held(self, pier: Pier, level: float) -> bool:
        """Return True if floors or footings run along half of a pier at a level, or a beam meets it there."""
        graph, along = self._building.supports, []
        for member in self._at_level(pier, level, Kind.SLAB, Kind.BEAM, Kind.FOOTING):
            if member not in graph.spans.of and member not in graph.spans.grounded:
                continue
            if member.kind is Kind.BEAM and member in graph.spans.of:
                if abs(frame_of(member.body.footprint).axes[:, 0] @ pier.axis) < _SQUARE:
                    return True
                if not graph.joined_to(member)[:-1]:
                    continue
            common = shapely.get_parts(member.body.footprint & pier.outline.buffer(PLAN_GAP + 1, quad_segs=1))
            along += [pier.along(shapely.get_coordinates(each)) for each in common if not each.is_empty]
        stations = np.linspace(0, pier.length, 21)
        covered = np.any([(stations >= own.min()) & (stations <= own.max()) for own in along], axis=0)
        return bool(np.mean(covered) >= 0.5)

    def _stacked(self, pier: Pier, upwards: bool) -> Pier | None:
        """Return the pier that runs the same way over or under one, with the most area in common."""
        middle = (pier.foot + pier.soffit) / 2
        beyond = [
            other
            for other in self._touching[pier]
            if (other.foot > middle if upwards else other.soffit < middle)
            and abs(other.axis @ pier.axis) > _SQUARE
        ]
        return max(beyond, key=lambda other: (other.outline & pier.outline).area, default=None)

    def _braces(self, other: Pier, pier: Pier, l_w: float) -> bool:
        """Return True for a cross wall of the full height, half as thick and a fifth of that height long."""
        return bool(
            abs(other.axis @ pier.axis) < _SQUARE
            and other.foot < pier.foot + THROUGH_A_FLOOR
            and other.soffit > pier.soffit - THROUGH_A_FLOOR
            and other.thickness >= pier.thickness / 2
            and other.length >= l_w / 5
            and self._is_cast(pier)
            and self._is_cast(other)
        )

    def _is_cast(self, pier: Pier) -> bool:
        return all(is_cast(wall, self._building.inputs) for wall in pier.walls)


def sides_covered(pier: Pier, members: Sequence[Member], beside: float = _BESIDE) -> set[int]:
    """Return the sides of a pier along most of which some members lie. That of its normal is 1."""
    points = pier.at((np.arange(8) + 0.5) * pier.length / 8)
    offset = pier.normal * (pier.thickness / 2 + beside)
    return {
        side
        for side in (-1, 1)
        if np.mean(
            np.any(
                [shapely.intersects_xy(m.body.footprint, *(points + side * offset).T) for m in members],
                axis=0,
            )
        )
        > 0.5
    }
