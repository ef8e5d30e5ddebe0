"""Pairs the bar ends that lap with each other. Lengths are in mm."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ifc_reader.arrays import Floats, Indices, Mask
from ifc_reader.bars import Bars
from mapping.rebar.adjacent_bars import ZONE, AdjacentBars, continued
from mapping.rebar.ends import MIN_LAP, NONE, BarEnds
from mapping.rebar.legs import least_of_each

LONGEST_LAP = 150  # diameters; bars that overlap by more both count as steel of the section
_MOST_WIRES = 0.9  # of two sheets; in a lap, only a few of the wires that run along it lie together
_LAP_REACH = 200.0  # mm between axes; bars further apart do not lap
_LONGEST_SPACED_LAP = 100  # diameters; spaced bars that overlap by more run side by side
_LONGEST_CONTACT_LAP = 80  # diameters; a longer overlap is a lap only if both bars clearly run on
_ROUNDS = 24  # of matching; each pairs the ends whose nearest partner was taken in the round before


@dataclass(frozen=True, eq=False)
class LapPairs:
    """Pairs of bar ends that overlap, each pair in both orders."""

    end: Indices
    other: Indices
    distance: Floats  # between the axes
    length: Floats

    def take(self, rows: Indices | Mask) -> LapPairs:
        """Return the chosen pairs."""
        return LapPairs(self.end[rows], self.other[rows], self.distance[rows], self.length[rows])


def minimum_lap(diameter: Floats) -> Floats:
    """Return the shortest overlap in mm that is meant as a lap, by 8.7.3(1) of EN 1992-1-1."""
    return np.maximum(MIN_LAP * diameter, 200)


def overlaps(ends: BarEnds, adjacent: AdjacentBars, layered: Mask) -> LapPairs:
    """Return the pairs of tips that point at each other, overlap, and each belong to a bar that runs on.

    Bars touch if their clear distance is within 4 diameters and 50 mm, as in 8.7.2(3) of EN 1992-1-1. Bars
    that do not touch, or that overlap by more than any lap needs, must run on further to count.
    """
    facing = (adjacent.facing != NONE) & adjacent.in_layer
    rows = np.flatnonzero(facing & (adjacent.near < 0) & (adjacent.far > -ZONE))
    end, other = adjacent.end[rows], adjacent.facing[rows]
    distance, near = adjacent.distance[rows], adjacent.near[rows]
    shared = np.minimum(adjacent.far[rows], 0) - np.maximum(near, -ends.leg_length[end])
    phi = np.minimum(ends.diameter[end], ends.diameter[other])
    # A bar runs on round a corner too, as a beam's top bar does that laps down a column.
    onward, l_tip = ends.leg_length + ends.behind, ends.opposite[ends.first_l_leg :]
    onward[l_tip ^ 1] += ends.tail[l_tip]
    left = np.minimum(onward[end], onward[other]) + near
    touching = distance - (ends.diameter[end] + ends.diameter[other]) / 2 <= np.minimum(4 * phi, 50)
    # Bars that merely pass each other between others are not lapped.
    by_chance = ~touching & (
        (shared > _LONGEST_SPACED_LAP * phi) | (layered & continued(ends, adjacent))[end]
    )
    runs_on = left >= np.where(
        touching & (shared <= _LONGEST_CONTACT_LAP * phi), 2 * phi, np.maximum(10 * phi, 150)
    )
    stops = ends.is_tip | ends.is_l_leg
    keep = stops[end] & stops[other]
    keep &= (distance <= _LAP_REACH) & runs_on & ~by_chance & (ends.vertical[end] == ends.vertical[other])
    length = shared + ends.projection[end] + ends.projection[other]
    return LapPairs(end[keep], other[keep], distance[keep], length[keep])


def match_laps(pairs: LapPairs, free: Mask) -> LapPairs:
    """Return the laps that give each `free` end at most one partner: the nearest that has no nearer."""
    score = np.round(pairs.distance, 1) + 1e-9 * (pairs.end + pairs.other)
    rows, free, matched = np.arange(len(score)), free.copy(), np.zeros(len(score), dtype=bool)
    for _ in range(_ROUNDS):
        rows = rows[free[pairs.end[rows]] & free[pairs.other[rows]]]
        if not len(rows):
            break
        best = rows[least_of_each(pairs.end[rows], score[rows])]
        choice = np.full(len(free), NONE)
        choice[pairs.end[best]] = pairs.other[best]
        best = best[choice[pairs.other[best]] == pairs.end[best]]
        matched[best], free[pairs.end[best]] = True, False
    return pairs.take(matched)


def nearest_overlaps(pairs: LapPairs, laps: LapPairs, ends: int) -> LapPairs:
    """Return the pairs in which one end has no nearer partner. Both bars of a bundle may be as near."""
    nearest = np.full(ends, np.inf)
    np.minimum.at(nearest, pairs.end, pairs.distance)
    nearest[laps.end] = laps.distance
    return pairs.take(pairs.distance <= np.maximum(nearest[pairs.end], nearest[pairs.other]) + 1)


def in_lapped_sheets(bars: Bars, is_wire: Mask, one: Indices, other: Indices) -> Mask:
    """Return True for each pair of close wires in the lap of two sheets of mesh, which may share a plane.

    Two sheets that have most of their wires beside each other are layers or copies, and no lap.
    """
    rows = np.flatnonzero(is_wire[one] & is_wire[other] & (bars.entity[one] != bars.entity[other]))
    wires = np.array([one[rows], other[rows]])
    sheets = np.sort(bars.entity[wires], axis=0)
    pair = np.unique(sheets[0] * len(bars.entities) + sheets[1], return_inverse=True)[1]
    involved = np.bincount(np.unique(pair * len(bars) + wires) // len(bars))
    lapped = np.zeros(len(one), dtype=bool)
    lapped[rows] = involved[pair] < _MOST_WIRES * np.bincount(bars.entity)[sheets].sum(axis=0)
    return lapped
