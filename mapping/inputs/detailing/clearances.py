"""Measures the clear gaps between bars that run side by side, and finds the bundles among them."""

from __future__ import annotations

import numpy as np

from checks.common.detailing.inputs import CLEAR_REACH, BarLocations, ClearSpacingInput
from checks.common.detailing.rule_results import Rule, whole_mm
from ifc_reader.arrays import Floats, Mask, connected, grouped
from mapping.inputs.detailing.context import DetailingContext
from mapping.inputs.detailing.runs import LONGEST_LAP
from mapping.rebar.legs import PLUMB, STEEP, Legs, dot
from mapping.rebar.parallel import LARGEST_BUNDLE, ParallelPairs, parallel_pairs
from mapping.rebar.placed import NO_HOST
from mapping.settings.parameters.materials import AGGREGATE

_TOUCHING = 3.0  # mm; ribs keep bars this far apart, and modellers sink them into each other as far
_SHORTEST_LEG = 25  # diameters; hooks and cranks are shorter, unless they are most of their bar
_SHORTEST_RUN = 10  # diameters side by side; concrete flows round a shorter overlap


class Clearances:
    """The pairs of parallel main bars that are neither lapped with each other nor in one bundle."""

    def __init__(self, context: DetailingContext) -> None:
        legs, bars = context.legs, context.bars
        long = legs.length >= np.minimum(_SHORTEST_LEG * legs.diameter, 0.5 * bars.length[legs.bar])
        self._context = context
        self._legs = legs = legs.take(np.flatnonzero(long & (context.placed.host[legs.bar] != NO_HOST)))
        thickest = legs.diameter.max(initial=0.0)
        pairs = parallel_pairs(legs, thickest + max(CLEAR_REACH, 2 * thickest))
        one, other = pairs.one, pairs.other
        self._low = np.maximum(np.minimum(pairs.start, pairs.end), 0)
        self._high = np.minimum(np.maximum(pairs.start, pairs.end), legs.length[one])
        self._phi = np.maximum(legs.diameter[one], legs.diameter[other])
        outer = bars.outer_diameter[legs.bar]
        self._gap = whole_mm(pairs.distance - (outer[one] + outer[other]) / 2)
        beside = self._high - self._low >= _SHORTEST_RUN * self._phi
        beside &= ~self._lapped(pairs, legs)
        touching = beside & (np.abs(self._gap) <= _TOUCHING)
        group = connected(len(legs), one[touching], other[touching])
        size = np.bincount(group)[group]
        self._size = np.where(size <= LARGEST_BUNDLE, size, 1)
        within_bundle = (self._size[one] > 1) & (group[one] == group[other])
        self._pairs, self._rows = pairs, np.flatnonzero(beside & ~(within_bundle & (self._gap >= -_TOUCHING)))

    def bundles(self) -> Floats:
        """Return the number of bars in each bar's bundle; 1 for a single bar."""
        size = np.ones(len(self._context.bars))
        np.maximum.at(size, self._legs.bar[self._size > 1], self._size[self._size > 1])
        return size

    def inputs(self) -> list[ClearSpacingInput]:
        """Return the clear spacing input of each member that has bars."""
        context, legs, pairs, rows = self._context, self._legs, self._pairs, self._rows
        one, other = pairs.one[rows], pairs.other[rows]
        both = np.sort(np.column_stack([legs.bar[one], legs.bar[other]]), axis=1)
        equivalent = context.diameter[legs.bar] * np.sqrt(self._size)
        diameter = np.maximum(equivalent[one], equivalent[other])
        layered = np.abs(pairs.rise[rows]) > STEEP * pairs.distance[rows]
        at = legs.start[one] + legs.direction[one] * ((self._low + self._high)[rows, None] / 2)
        # Between two members, the pair is the shorter bar's.
        length = np.round(context.bars.length[both], -1)
        shorter = np.where(length[:, 1] < length[:, 0], both[:, 1], both[:, 0])
        hosted = dict(grouped(context.placed.host[shorter]))
        gap, ids, none = self._gap[rows], context.ids[both], np.zeros(0, dtype=np.intp)
        return [
            ClearSpacingInput(
                context.place(host, Rule.CLEAR_SPACING),
                context.building.inputs.get(member, AGGREGATE),
                gap[own := hosted.get(host, none)],
                diameter[own],
                layered[own],
                BarLocations(ids[own], at[own]),
            )
            for host, member in context.reinforced.items()
        ]

    def _lapped(self, pairs: ParallelPairs, legs: Legs) -> Mask:
        """Return True for the laps: each bar carries on where the other stops, and is the nearest such."""
        one, other, slack = pairs.one, pairs.other, _SHORTEST_RUN * self._phi
        before = legs.station
        after = self._context.bars.length[legs.bar] - legs.station - legs.length
        forward = dot(legs.direction[one], legs.direction[other]) > 0
        low, high = np.minimum(pairs.start, pairs.end), np.maximum(pairs.start, pairs.end)
        # How much of each bar lies beyond the shared length, at its low end and at its high end.
        one_low, one_high = self._low + before[one], legs.length[one] - self._high + after[one]
        other_low = self._low - low + np.where(forward, before[other], after[other])
        other_high = high - self._high + np.where(forward, after[other], before[other])
        starter, rising = self._with_starter(pairs, legs), legs.direction[one, 2] > 0
        slack_low, slack_high = slack * ~(starter & rising), slack * ~(starter & ~rising)
        onwards = (one_low > other_low + slack_low) & (other_high > one_high + slack_high)
        backwards = (other_low > one_low + slack_low) & (one_high > other_high + slack_high)
        lap = (onwards | backwards) & (self._high - self._low <= LONGEST_LAP * self._phi)
        ends = one * 2 + onwards, other * 2 + (onwards != forward)
        nearest = np.full(2 * len(legs), np.inf)
        for end in ends:
            np.minimum.at(nearest, end[lap], self._gap[lap])
        return lap & (self._gap <= np.maximum(nearest[ends[0]], nearest[ends[1]]) + 1)

    def _with_starter(self, pairs: ParallelPairs, legs: Legs) -> Mask:
        """Return True where one vertical bar stops within its member and the other reaches below it."""
        placed, rise = self._context.placed, legs.direction[:, 2]
        foot = legs.start[:, 2] + np.minimum(rise * legs.length, 0)
        base = np.array([member.body.z0 for member in placed.hosts])[placed.host[legs.bar]] - 1
        higher = np.where(foot[pairs.one] > foot[pairs.other], pairs.one, pairs.other)
        lowest = np.minimum(foot[pairs.one], foot[pairs.other])
        return (np.abs(rise[higher]) > PLUMB) & (lowest < base[higher]) & (base[higher] <= foot[higher])
