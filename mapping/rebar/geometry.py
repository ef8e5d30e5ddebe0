"""What is known of a building's bars before any design code applies. Each part is found on first use."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifc_reader.arrays import Floats, Indices, Mask
from ifc_reader.elements import Fastener, Kind
from mapping.rebar.adjacent_bars import AdjacentBars, butting, find_adjacent
from mapping.rebar.copies import near_copies
from mapping.rebar.couplers import in_couplers
from mapping.rebar.ends import NONE, BarEnds, find_ends
from mapping.rebar.laps import LapPairs, in_lapped_sheets, match_laps, minimum_lap, nearest_overlaps, overlaps
from mapping.rebar.legs import Bends, Legs, legs_and_bends
from mapping.rebar.members import MemberArrays
from mapping.rebar.placed import NO_HOST, BarRole, PlacedBars
from mapping.rebar.properties import BarProperties
from mapping.rebar.ray_casting import RayCaster, solids_of
from mapping.rebar.shapes import tip_distance
from mapping.settings.inputs import ParameterValues
from mapping.settings.parameters.bars import COUPLED
from mapping.settings.schema import Settings
from mapping.structure.parts import Structure

_CLOSED = 0.01  # of its length; a bar outside the concrete whose ends are this close is a link
_COUPLER_GAP = 4  # diameters; the most that a coupler leaves between two bars


@dataclass(frozen=True, eq=False)
class BarGeometry:
    """The legs, ends, neighbours, laps and couplers of all bars."""

    placed: PlacedBars
    structure: Structure
    inputs: ParameterValues
    settings: Settings
    fasteners: tuple[Fastener, ...]

    @cached_property
    def legs_and_bends(self) -> tuple[Legs, Bends]:
        """Return the straight legs of all bars, and the bends between them."""
        return legs_and_bends(self.placed.bars)

    @cached_property
    def properties(self) -> BarProperties:
        """Return what the model and the settings state for each bar."""
        return BarProperties(self.placed.bars, self.inputs, self.settings)

    @cached_property
    def solids(self) -> RayCaster:
        """Return the concrete members as solids, labelled by their index in `PlacedBars.hosts`."""
        return solids_of(self.placed.hosts)

    @cached_property
    def members(self) -> MemberArrays:
        """Return the kinds and levels of the concrete members."""
        return MemberArrays(self.structure, self.inputs, self.solids)

    @cached_property
    def counted(self) -> Mask:
        """Return True for each bar that is structural, and no near copy of another."""
        structural = ~self.properties.left_out
        return structural & ~near_copies(self.placed, self.legs_and_bends[0], structural)

    @cached_property
    def is_ring(self) -> Mask:
        """Return True for each bar whose two ends meet."""
        return tip_distance(self.placed.bars) < self.placed.bars.diameter / 2

    @cached_property
    def is_link(self) -> Mask:
        """Return True for each structural bar that is a link."""
        closed = tip_distance(self.placed.bars) < _CLOSED * self.placed.bars.length
        link = (self.placed.role == BarRole.LINK) | ((self.placed.host == NO_HOST) & closed)
        return link & ~self.properties.left_out

    @cached_property
    def ends(self) -> BarEnds:
        """Return the ends of the bars that count, lie in concrete and are no links."""
        main = ~self.is_link & (self.placed.host != NO_HOST) & self.counted
        return find_ends(self.placed, *self.legs_and_bends, main)

    @cached_property
    def member_of_end(self) -> Indices:
        """Return each end's member: its host, or the beam or slab that a wall or column bar turns into."""
        ends, vertical_member = self.ends, self.members.of_kind(Kind.WALL, Kind.COLUMN)
        member = self.placed.host[ends.bar]
        which = np.flatnonzero(~ends.vertical & vertical_member[member])
        hits = self.solids.cast(ends.at(which, -ends.leg_length[which] / 2), ends.direction[which], 1.0, 1.0)
        hits = hits.take(~np.isin(hits.line, hits.line[vertical_member[hits.label]]))
        member[which[hits.line]] = hits.label
        return member

    @cached_property
    def layered(self) -> Mask:
        """Return True for each horizontal end in a beam, slab or footing."""
        horizontal = self.members.of_kind(Kind.BEAM, Kind.SLAB, Kind.FOOTING)
        return horizontal[self.member_of_end] & ~self.ends.vertical

    @cached_property
    def adjacent(self) -> AdjacentBars:
        """Return the parallel legs near each end."""
        return find_adjacent(self.ends, self.legs_and_bends[0], self.layered)

    @cached_property
    def coupled(self) -> Mask:
        """Return True for each end in a drawn coupler, or that meets another and is stated to be coupled."""
        ends, coupled = self.ends, np.zeros(len(self.ends), dtype=bool)
        coupled[in_couplers(ends, self.fasteners)] = True
        end, other, gap = butting(ends, self.adjacent)
        close = gap <= _COUPLER_GAP * ends.diameter[end]
        end, other = end[close], other[close]
        stated = self.stated_coupled(ends.bar[end], self.member_of_end[end])
        coupled[end[stated]] = coupled[other[stated]] = True
        return coupled

    def stated_coupled(self, bar: Indices, member: Indices) -> Mask:
        """Return True for each bar for which, or for whose member, coupled = true is stated."""
        cases, each = np.unique(
            np.column_stack([self.properties.kind[bar], member]), axis=0, return_inverse=True
        )
        hosts = self.placed.hosts
        values = [
            n != NO_HOST and self.properties.value(kind, hosts[n], COUPLED) for kind, n in cases.tolist()
        ]
        return np.array([bool(given and given.value) for given in values], dtype=bool)[each]

    @cached_property
    def overlaps(self) -> LapPairs:
        """Return the pairs of ends that could be a lap."""
        return overlaps(self.ends, self.adjacent, self.layered)

    @cached_property
    def laps(self) -> LapPairs:
        """Return the laps. An L-bar's second leg laps only with an end that has no other partner."""
        ends, pairs = self.ends, self.overlaps
        with_l_bar = ends.is_l_leg[pairs.end] | ends.is_l_leg[pairs.other]
        free = ~self.coupled
        straight = match_laps(pairs.take(~with_l_bar), free)
        free[straight.end] = False
        free[ends.first_l_leg :] = free[ends.opposite[ends.first_l_leg :]]
        long_enough = pairs.length >= minimum_lap(ends.diameter[np.minimum(pairs.end, pairs.other)])
        bent = match_laps(pairs.take(with_l_bar & long_enough), free)
        return LapPairs(*map(np.concatenate, zip(vars(straight).values(), vars(bent).values(), strict=True)))

    def lap_together(self, one: Indices, other: Indices) -> Mask:
        """Return True for each pair of close bars that lap with each other, and so may touch."""
        bars, bar = self.placed.bars, self.ends.bar
        pairs = nearest_overlaps(self.overlaps, self.laps, len(bar))
        lapped = np.isin(one * len(bars) + other, bar[pairs.end] * len(bars) + bar[pairs.other])
        return lapped | in_lapped_sheets(bars, self.properties.is_wire, one, other)

    @cached_property
    def lap_of_tip(self) -> tuple[Floats, Indices]:
        """Return for every tip the length from there to the far end of its lap, and the other bar's tip.

        They are 0 and NONE for a tip with no lap.
        """
        ends, laps, count = self.ends, self.laps, 2 * len(self.placed.bars)
        length, partner = np.zeros(count), np.full(count, NONE)
        length[ends.tip[laps.end]] = laps.length + np.maximum(ends.tail - ends.projection, 0)[laps.end]
        partner[ends.tip[laps.end]] = ends.tip[laps.other]
        return length, partner
