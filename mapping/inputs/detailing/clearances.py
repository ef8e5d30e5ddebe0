"""Measures the clear gaps between bars that run side by side, and finds the bundles among them."""

from __future__ import annotations

import numpy as np

from checks.common.detailing.inputs import CLEAR_REACH, BarLocations, BundleInput, ClearSpacingInput
from checks.common.detailing.rule_results import Rule, whole_mm
from ifc_reader.arrays import Floats, Mask, connected, grouped
from ifc_reader.elements import Kind
from mapping.inputs.detailing.context import DetailingContext
from mapping.rebar.legs import STEEP, Legs, dot, least_of_each
from mapping.rebar.parallel import LARGEST_BUNDLE, TOUCHING, parallel_pairs
from mapping.rebar.placed import NO_HOST, BarRole
from mapping.settings.parameters.materials import AGGREGATE

_SHORTEST_LEG = 25  # diameters; hooks and cranks are shorter, unless they are most of their bar
_SHORTEST_RUN = 10  # diameters side by side; concrete flows round a shorter overlap


class Clearances:
    """The pairs of parallel main bars that are neither lapped with each other nor in one bundle."""

    def __init__(self, context: DetailingContext) -> None:
        legs, bars = context.legs_of(np.flatnonzero(~context.left_out)), context.bars
        long = legs.length >= np.minimum(_SHORTEST_LEG * legs.diameter, 0.5 * bars.length[legs.bar])
        self._context = context
        self._legs = legs = legs.take(np.flatnonzero(long & _is_run(context, legs)))
        thickest = legs.diameter.max(initial=0.0)
        pairs = parallel_pairs(legs, thickest + max(CLEAR_REACH, 2 * thickest))
        one, other = pairs.one, pairs.other
        self._low = np.maximum(np.minimum(pairs.start, pairs.end), 0)
        self._high = np.minimum(np.maximum(pairs.start, pairs.end), legs.length[one])
        self._phi = np.maximum(legs.diameter[one], legs.diameter[other])
        outer = bars.outer_diameter[legs.bar]
        self._gap = whole_mm(pairs.distance - (outer[one] + outer[other]) / 2)
        beside = self._high - self._low >= _SHORTEST_RUN * self._phi
        beside[beside] = ~context.building.bar_geometry.lap_together(*legs.bar[[one[beside], other[beside]]])
        touching = beside & (np.abs(self._gap) <= TOUCHING)
        group = connected(len(legs), one[touching], other[touching])
        size = np.bincount(group)[group]
        self._size = np.where(size <= LARGEST_BUNDLE, size, 1)
        self._group = group
        within_bundle = (self._size[one] > 1) & (group[one] == group[other])
        self._pairs, self._rows = pairs, np.flatnonzero(beside & ~(within_bundle & (self._gap >= -TOUCHING)))

    def bundles(self) -> Floats:
        """Return the number of bars in each bar's bundle; 1 for a single bar."""
        size = np.ones(len(self._context.bars))
        np.maximum.at(size, self._legs.bar[self._size > 1], self._size[self._size > 1])
        return size

    def bundle_inputs(self) -> list[BundleInput]:
        """Return the bundles of each member that has any, counted at the middle of their shortest bars."""
        context, bundled = self._context, np.flatnonzero(self._size > 1)
        legs, number = self._legs.take(bundled), np.unique(self._group[bundled], return_inverse=True)[1]
        shortest = least_of_each(number, legs.length)
        middle = ((legs.start + legs.end) / 2)[shortest]
        along = dot(middle[number] - legs.start, legs.direction)
        there = (along >= 0) & (along <= legs.length)
        count, squares = (
            np.bincount(number, there * each) for each in (1.0, context.diameter[legs.bar] ** 2)
        )
        vertical, host = np.abs(legs.direction[shortest, 2]) > STEEP, context.placed.host[legs.bar[shortest]]
        return [
            BundleInput(
                context.place(member, Rule.BUNDLE),
                count[rows].astype(float),
                np.sqrt(squares[rows]),
                vertical[rows],
                BarLocations(context.ids[legs.bar[shortest[rows]]], middle[rows]),
            )
            for member, rows in grouped(host)
        ]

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
                member.kind is Kind.COLUMN,
            )
            for host, member in context.reinforced.items()
        ]


def _is_run(context: DetailingContext, legs: Legs) -> Mask:
    """Return True for each leg in concrete, except the foot of a starter, which rests on the mat."""
    host, starts = context.placed.host[legs.bar], context.placed.role[legs.bar] == BarRole.MAIN
    level = np.flatnonzero(starts & (np.abs(legs.direction[:, 2]) < STEEP))
    geometry, is_run = context.building.bar_geometry, host != NO_HOST
    hits = geometry.solids.cast(legs.start[level], legs.direction[level], 1.0, 1.0)
    is_run[level[hits.line[geometry.members.on_ground[hits.label]]]] = False
    return is_run
