"""Classifies every end of every main bar, by applying the rules for laps, supports and edges in order."""

from __future__ import annotations

import numpy as np

from ifc_reader.arrays import Floats, Mask
from ifc_reader.elements import Kind
from mapping.building import Building
from mapping.inputs.anchorage.beam_slab_ends import BeamSlabEnds
from mapping.inputs.anchorage.column_wall_ends import ColumnWallEnds
from mapping.inputs.anchorage.end_roles import EndRole, EndRoles
from mapping.inputs.anchorage.footings import footing_roles
from mapping.inputs.anchorage.storey_segments import StoreySegments
from mapping.inputs.anchorage.supports import SupportSolids
from mapping.rebar import adjacent_bars
from mapping.rebar.ends import NONE
from mapping.rebar.laps import LapPairs, match_laps, minimum_lap
from mapping.tolerances import MOVEMENT_JOINT

_AT_EDGE = 150.0  # mm; the most concrete ahead of an end at a free edge, which allows for any cover
_LEVEL = 0.03  # the sine of a slope that is no more than a drainage fall
_HOGGING = 1500.0  # mm; within this of a support, top bars are taken to be in tension
_LAP_FACTOR = 1.5  # a lap needs up to this much more length than an anchorage
_BUTTED = 50.0  # mm; ends with a smaller gap are one bar that was cut, and no curtailment


class BarEndClassifier:
    """The ends of a building's main bars and their `roles`, with the geometry that decided them."""

    def __init__(self, building: Building) -> None:
        self.building, self.placed = building, building.bars
        self.geometry = geometry = building.bar_geometry
        self.legs, self.bends = geometry.legs_and_bends
        self.members, self.properties, self.is_link = geometry.members, geometry.properties, geometry.is_link
        self.ends, self.layered, self.adjacent = geometry.ends, geometry.layered, geometry.adjacent
        self.roles = EndRoles(self.ends, geometry.member_of_end.copy())
        self.supports = SupportSolids(building.structure, building.supports, self.members)
        self.segments = StoreySegments(building.structure, self.members)
        if len(self.ends):
            self._find_roles()

    def _find_roles(self) -> None:
        """Apply the rules in order of precedence: an end keeps the first role that it gets."""
        ends, roles, members, host = self.ends, self.roles, self.members, self.roles.member.copy()
        hits = members.solids.cast(ends.point, ends.direction, 1.0, ends.projection + _AT_EDGE + 1)
        behind, to_edge = hits.about_origin(len(ends), MOVEMENT_JOINT)
        outside = (behind == 0) & (to_edge == 0)
        at_edge = ~outside & (to_edge <= ends.projection + _AT_EDGE)
        # Sloping faces are known only in steps, so nothing but laps is made of the bars that follow them.
        sloping = ~ends.vertical & (np.abs(ends.direction[:, 2]) > _LEVEL) & members.sloping[host]
        plain = self.layered & ~sloping
        on_ground = plain & members.on_ground[host]
        roles.top[on_ground] = (ends.point[:, 2] > (members.bottom + members.top)[host] / 2)[on_ground]
        beam_slab = BeamSlabEnds(ends, roles, plain & ~on_ground, at_edge, self.supports, members)
        column_wall = ColumnWallEnds(ends, roles, self.segments, members)

        roles.mark(self.geometry.coupled, EndRole.COUPLED)
        pairs = self.geometry.overlaps
        edge = at_edge & ~ends.vertical & ~sloping & (on_ground | ~plain)
        with_l_bar = ends.is_l_leg[pairs.end] | ends.is_l_leg[pairs.other]
        wanted = beam_slab.may_lap(pairs) & ~edge[pairs.end] & ~edge[pairs.other] & ~with_l_bar
        roles.lap(match_laps(pairs.take(wanted), roles.unassigned))
        anchored_by = np.where(ends.vertical, column_wall.anchored_by, beam_slab.anchored_by)
        self._laps_with_l_bars(pairs, with_l_bar, anchored_by)
        roles.mark(outside & ~sloping, EndRole.OUTSIDE)
        last = ends.is_tip & ~at_edge & ~adjacent_bars.has_longer_neighbour(ends, self.adjacent)
        beam_slab.at_supports(self.adjacent, last)
        # Where two pads touch, the bars of each are bent up at its own edge.
        to_own_edge = hits.take(hits.label == host[hits.line]).about_origin(len(ends))[1]
        bent_up = last & (ends.tail > 0) & (to_own_edge > 0) & (to_own_edge <= ends.projection + _AT_EDGE)
        to_edge = np.where(bent_up, to_own_edge, to_edge)
        footing_roles(ends, roles, on_ground & (at_edge | bent_up), to_edge, self.building.structure, members)
        self._butt_joints(at_edge | sloping)
        column_wall.classify(at_edge, last, self.building.section_cuts)
        beam_slab.in_spans(last)
        roles.mark(on_ground & last & ~roles.top & members.of_kind(Kind.FOOTING)[host], EndRole.LAST_BAR)
        roles.mark(on_ground & ends.is_tip, EndRole.CURTAILED)
        roles.mark(~ends.vertical & members.of_kind(Kind.WALL)[host], EndRole.DISTRIBUTION)
        roles.mark(edge, EndRole.FREE_EDGE)
        roles.mark(~ends.is_tip, EndRole.KNEE)
        self._laps_into_their_members()

    def _laps_with_l_bars(self, pairs: LapPairs, with_l_bar: Mask, anchored_by: Floats) -> None:
        """Lap an L-bar's second leg where it serves a bar better than that bar's own anchorage.

        Else it is a hook.
        """
        tip = np.minimum(pairs.end, pairs.other)
        own = anchored_by[tip] * np.where(self.ends.vertical[tip], 1.0, _LAP_FACTOR)
        shortest = np.maximum(own, minimum_lap(self.ends.diameter[tip]))
        wanted = pairs.take(with_l_bar & self.ends.is_tip[tip] & (pairs.length >= shortest))
        self.roles.lap(match_laps(wanted, self.roles.unassigned))
        self.roles.mark(self.ends.is_l_leg, EndRole.FREE_EDGE)

    def _butt_joints(self, exempt: Mask) -> None:
        """Mark the bars that meet end to end within one member as lacking a lap.

        Top bars may do so if they are far from a support.
        """
        ends, roles, members = self.ends, self.roles, self.members
        end, other, gap = adjacent_bars.butting(ends, self.adjacent)
        over = roles.role == EndRole.TOP_OVER_SUPPORT
        free, hogs = (roles.unassigned | over) & ~exempt, over & (roles.length <= _HOGGING)
        keep = free[end] & free[other]
        keep &= ends.vertical[end] | (gap <= _BUTTED) | ~adjacent_bars.continued(ends, self.adjacent)[end]
        same_size = np.abs(ends.diameter[end] - ends.diameter[other]) < 1
        cut = (hogs[end] | hogs[other]) & (gap <= _BUTTED) & same_size
        keep &= np.where(roles.top[end] | roles.top[other], cut, roles.member[end] == roles.member[other])
        end, other = end[keep], other[keep]
        roles.role[end] = EndRole.UNKNOWN
        roles.assign(end, EndRole.MISSING_LAP, -gap[keep])
        roles.partner[end] = other
        optional = ~ends.vertical & (roles.top | ~members.of_kind(Kind.BEAM)[roles.member])
        roles.lap_optional[end] = optional[end]

    def _laps_into_their_members(self) -> None:
        """Give both ends of a lap the member in which it lies; for vertical bars, that of the upper bar."""
        ends, roles = self.ends, self.roles
        paired = np.flatnonzero(roles.partner != NONE)
        other = roles.partner[paired]
        leads = np.where(ends.vertical[paired], ends.direction[paired, 2] < 0, paired < other)
        end, other = paired[leads], other[leads]
        level = end[~ends.vertical[end]]
        member = self.members.same_kind_at(ends.at(level, -roles.length[level] / 2), roles.member[level])
        roles.member[level] = roles.anchored_in[level] = np.where(member == NONE, roles.member[level], member)
        for values in (roles.member, roles.anchored_in, roles.location, roles.top):
            values[other] = values[end]
