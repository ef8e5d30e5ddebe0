"""Tells the cut that a floor or beam makes in a wall, which is solid, from a gap with air in it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ifc_reader.arrays import Floats
from ifc_reader.body import Area
from ifc_reader.elements import Kind
from mapping.structure.levels import slopes
from mapping.structure.neighbours import Neighbours
from mapping.tolerances import FLOOR_BUILD_UP, HEIGHT_GAP

DEEPEST_CUT = 700.0  # mm; a higher gap is never the cut for a floor or beam
_ACROSS_A_SHAFT = 8000.0  # mm; walls are cut at a floor's level even on the far side of a stair or lift shaft
_BESIDE = 100.0  # mm; a beam that misses a wall by less still lies in it


class FloorCut(NamedTuple):
    """The levels between which a floor, beam or footing lies with its finishes, and where in plan."""

    low: float
    high: float
    where: Area | None  # None for a level slab, at whose level the whole wall may be cut


def floor_cuts(neighbours: Neighbours, outline: Area, ends: Floats) -> list[FloorCut]:
    """Return the cuts that may lie in a wall or column, whose solids have their bottom and top in `ends`.

    A slab that does not touch it fills only a gap that is cut to fit: from its soffit to its top or finish.
    """
    z0, z1 = ends.min() - FLOOR_BUILD_UP, ends.max() + DEEPEST_CUT
    touching = neighbours.near(outline, z0, z1, Kind.SLAB, Kind.BEAM, Kind.FOOTING, reach=_BESIDE)
    cuts = []
    for each in dict.fromkeys(
        [*touching, *neighbours.near(outline, z0, z1, Kind.SLAB, reach=_ACROSS_A_SHAFT)]
    ):
        body, level = each.body, each.kind is Kind.SLAB and not slopes(each)
        low, high = body.z0 - neighbours.finish_under(each), body.z1 + FLOOR_BUILD_UP
        stops = _any_within(ends[:, 1], low, body.z0) and _any_within(ends[:, 0], body.z1, high)
        if each in touching or (level and stops):
            cuts.append(
                FloorCut(low, high, None if level else body.footprint.buffer(_BESIDE, join_style="mitre"))
            )
    return cuts


def _any_within(levels: Floats, low: float, high: float) -> bool:
    return bool(((levels >= low - HEIGHT_GAP) & (levels <= high + HEIGHT_GAP)).any())


def is_filled(low: float, high: float, cuts: Iterable[tuple[float, float]]) -> bool:
    """Return True if a gap between two levels is only a joint, or cuts from and to given levels fill it."""
    if high - low > DEEPEST_CUT:
        return False
    for start, end in sorted(cuts):
        if start <= low + HEIGHT_GAP:
            low = max(low, end)
    return high - low <= HEIGHT_GAP
