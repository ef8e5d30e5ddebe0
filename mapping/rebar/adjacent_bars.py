"""Finds the bars that run beside each bar end."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ifc_reader.arrays import Floats, Indices, Mask
from mapping.rebar.ends import NONE, BarEnds
from mapping.rebar.legs import Legs, dot
from mapping.rebar.parallel import parallel_pairs

REACH = 250.0  # mm between axes, beyond which neither a bar nor a face affects bond
ZONE = 1200.0  # mm of the bar next to an end, about a bond length, in which its neighbours and cover count
_BUTT_GAP = 300.0  # mm; ends in line with a wider gap are not meant to be joined
_FLATNESS = 1.6  # divides the reach above and below a bar, to leave out a slab's other face
_RUNS_ON = 300.0  # mm; a bar that goes on by less past an end stops at the same place
_STAGGER = 50.0  # mm; bars that begin this close along their length begin together
_TAKES_OVER = 40  # diameters; a bar that began this far back is anchored where another stops
_LAYER = 25.0  # mm, added to both diameters; bars that are cranked over each other are still one layer
_FURTHER = 10.0  # mm; a bar that passes an end by less stops level with it


@dataclass(frozen=True, eq=False)
class AdjacentBars:
    """The parallel legs near the bar ends: one row for each end and leg. Distances are in mm."""

    end: Indices
    leg: Indices
    distance: Floats
    in_layer: Mask  # level with it, in a member where that matters
    near: Floats  # where that leg begins, in the end's distances
    far: Floats
    facing: Indices  # that leg's end at `near`, or NONE


def find_adjacent(ends: BarEnds, legs: Legs, layered: Mask) -> AdjacentBars:
    """Return the parallel legs near each end. The `layered` ends lie in a beam, slab or footing."""
    used, own = np.unique(ends.leg, return_inverse=True)
    working = legs.take(used)
    parallel = parallel_pairs(working, REACH, _BUTT_GAP, _FLATNESS)
    end_at = np.full((2, len(used)), NONE)  # at each leg's start and at its end
    end_at[(dot(ends.direction, working.direction[own]) > 0).astype(np.intp), own] = np.arange(len(ends))
    forward = parallel.end > parallel.start
    low, high = np.minimum(parallel.start, parallel.end), np.maximum(parallel.start, parallel.end)
    length = working.length[parallel.one]
    # Seen from the other leg, the first lies as far from its two ends as it does from the first's.
    views = (
        (parallel.one, 1, parallel.other, ~forward, low - length, high - length),
        (parallel.one, 0, parallel.other, forward, -high, -low),
        (parallel.other, forward, parallel.one, 0, -high, length - high),
        (parallel.other, ~forward, parallel.one, 1, low - length, low),
    )
    parts = []
    for leg, side, other, other_side, near, far in views:
        end = end_at[np.asarray(side, dtype=np.intp), leg]
        facing = end_at[np.asarray(other_side, dtype=np.intp), other]
        keep = np.flatnonzero((end != NONE) & (far > -ZONE))
        parts.append((end[keep], used[other[keep]], keep, near[keep], far[keep], facing[keep]))
    end, leg, pair, near, far, facing = (np.concatenate(column) for column in zip(*parts, strict=True))
    level = (
        np.abs(parallel.rise) <= working.diameter[parallel.one] + working.diameter[parallel.other] + _LAYER
    )
    return AdjacentBars(end, leg, parallel.distance[pair], level[pair] | ~layered[end], near, far, facing)


def passed_by(ends: BarEnds, adjacent: AdjacentBars) -> Mask:
    """Return True for each end that another bar of its layer runs past, from well behind to well ahead."""
    passing = adjacent.in_layer & (adjacent.far > _RUNS_ON) & (adjacent.near < -_RUNS_ON)
    return np.bincount(adjacent.end[passing], minlength=len(ends)) > 0


def has_longer_neighbour(ends: BarEnds, adjacent: AdjacentBars) -> Mask:
    """Return True for each end where another bar, of any layer nearby, takes over and goes further."""
    rows = np.flatnonzero(adjacent.far > _FURTHER)
    rows = rows[adjacent.near[rows] < -takeover_length(ends)[adjacent.end[rows]]]
    return np.bincount(adjacent.end[rows], minlength=len(ends)) > 0


def takeover_length(ends: BarEnds) -> Floats:
    """Return how far behind each end, in mm, another bar must begin in order to take over from it."""
    return np.minimum(ends.leg_length - _STAGGER, _TAKES_OVER * ends.diameter)


def continued(ends: BarEnds, adjacent: AdjacentBars) -> Mask:
    """Return True for each end beside which a bar runs on that was there for all of the zone or the leg."""
    rows = np.flatnonzero(adjacent.in_layer & (adjacent.far > _RUNS_ON))
    rows = rows[adjacent.near[rows] < -np.minimum(ends.leg_length[adjacent.end[rows]], ZONE) + _STAGGER]
    return np.bincount(adjacent.end[rows], minlength=len(ends)) > 0


def butting(ends: BarEnds, adjacent: AdjacentBars) -> tuple[Indices, Indices, Floats]:
    """Return the straight tips that face another without overlap, that other tip, and the gap in mm."""
    rows = np.flatnonzero((adjacent.near >= -1) & (adjacent.near <= _BUTT_GAP) & (adjacent.facing != NONE))
    end, other = adjacent.end[rows], adjacent.facing[rows]
    in_line = adjacent.distance[rows] <= ends.diameter[end] + ends.diameter[other]
    rows = rows[in_line & (ends.tail[end] == 0) & (ends.tail[other] == 0)]
    return adjacent.end[rows], adjacent.facing[rows], adjacent.near[rows]
