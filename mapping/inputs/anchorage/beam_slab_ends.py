"""Classifies the bar ends in beams and slabs: anchored in a support, at a free edge, or curtailed."""

from __future__ import annotations

import numpy as np

from checks.core.bars import bar_area
from ifc_reader.arrays import Floats, Indices, Mask
from ifc_reader.elements import Kind
from mapping.inputs.anchorage.end_roles import OFF_ROUND, EndRole, EndRoles
from mapping.inputs.anchorage.supports import AHEAD, SupportCrossing, SupportSolids, find_crossings
from mapping.rebar.adjacent_bars import AdjacentBars, has_longer_neighbour, passed_by
from mapping.rebar.ends import NONE, BarEnds
from mapping.rebar.laps import LapPairs, minimum_lap
from mapping.rebar.members import MemberArrays

_AMPLE = 100  # diameters; a bar that reaches further past a support to a free edge needs no check
_JUST_PAST = 300.0  # mm; a bottom bar that stops within this of a support's far face ends in that support
_MIN_SHARE = 0.25  # of the bottom steel, that must reach a support
_MIN_SHARE_IN_SLABS = 0.45  # half of what the span needs; of alternate bars, the odd one may stop
_LONGEST_TIP = 3000.0  # mm; how far the tip of a cantilever is looked for beyond its top bars
_TRIMMER = 150  # diameters; a shorter bar in a slab may lie by itself, as at the corner of an opening
_TOP = 0.55  # of the depth; a central mesh counts as bottom steel
_SIDE = (0.35, 0.65)  # of a beam's depth; bars between these heights are side bars
_INNER_ANCHORAGE = 10  # diameters at an inner support, by 9.2.1.5(2) of EN 1992-1-1
_NEARLY_ALL = 0.75  # of a layer's steel; fewer bars may stop at an opening


class BeamSlabEnds:
    """The rules for the horizontal ends in beams and suspended slabs. Arrays are per end."""

    def __init__(
        self,
        ends: BarEnds,
        roles: EndRoles,
        horizontal: Mask,
        at_edge: Mask,
        supports: SupportSolids,
        members: MemberArrays,
    ) -> None:
        self._ends, self._roles, self._supports, self._members = ends, roles, supports, members
        self._horizontal, self._at_edge = horizontal, at_edge & horizontal
        self._in_beam = members.of_kind(Kind.BEAM)[roles.member]
        height = _relative_height(ends, roles, horizontal, members)
        roles.top[horizontal] = (height > _TOP)[horizontal]
        self._side = horizontal & self._in_beam & (height > _SIDE[0]) & (height < _SIDE[1])
        self._side |= _slab_bars_in_beams(ends, horizontal, self._in_beam)
        which = np.flatnonzero(horizontal & ~self._side)
        self._behind, self._ahead = find_crossings(ends, which, roles.member, roles.top, supports, members)
        behind = self._behind
        self._embedded = ends.tail - behind.face
        self._past = -behind.far_face
        met = behind.support != NONE
        stops_there = behind.is_last & (self._past <= 2 * _JUST_PAST)
        matters = (self._embedded < _AMPLE * ends.diameter) | (-behind.face < _AMPLE / 3 * ends.diameter)
        self._outer = met & (stops_there | self._at_edge) & (matters | (stops_there & self._in_beam))
        self._inner = met & ~self._outer & ~self._at_edge

    @property
    def anchored_by(self) -> Floats:
        """Return the length in mm that each end has in an end support; infinite if it is in none."""
        return np.where(self._outer, self._embedded, np.inf)

    def may_lap(self, pairs: LapPairs) -> Mask:
        """Return False for each pair with an end that its own support or a free edge accounts for."""
        end, other, phi = pairs.end, pairs.other, self._ends.diameter
        served = [
            np.where(self._outer[each], self._embedded[each] >= pairs.length, self._at_edge[each])
            for each in (end, other)
        ]
        # Bars from two spans that meet in a support are each anchored there, unless they make a real lap.
        meet = self._inner[end] & (self._behind.support[end] == self._behind.support[other])
        slight = pairs.length < minimum_lap(np.minimum(phi[end], phi[other]))
        both_in = (
            np.minimum(self._embedded[end] / phi[end], self._embedded[other] / phi[other]) >= _INNER_ANCHORAGE
        )
        within = np.maximum(self._past[end], self._past[other]) <= 0
        anchored = meet & np.where(self._roles.top[end], slight & within, slight | both_in)
        return ~(served[0] | served[1] | anchored)

    def at_supports(self, adjacent: AdjacentBars, is_last_bar: Mask) -> None:
        """Assign roles to the ends at supports and free edges. An earlier rule takes precedence."""
        ends, roles, behind = self._ends, self._roles, self._behind
        top, opposite, passed = roles.top, ends.opposite, passed_by(ends, adjacent)
        u_bar = self._at_edge[opposite] & (opposite >= ends.tips) & passed
        roles.mark(self._horizontal & u_bar, EndRole.EDGE_BAR)
        roles.mark(self._side, EndRole.DISTRIBUTION)
        self._overhangs_without_top_bars()
        self._anchor(self._outer & ~top, EndRole.END_SUPPORT, behind)
        self._anchor(self._outer & top & ~self._overhangs(), EndRole.TOP_IN_SUPPORT, behind)
        just_past = (self._past <= _JUST_PAST) | (self._embedded < 2 * _INNER_ANCHORAGE * ends.diameter)
        self._anchor(self._inner & ~top & just_past, EndRole.INNER_SUPPORT, behind)
        self._anchor((self._inner | self._outer) & top & self._overhangs(), EndRole.CANTILEVER, behind)
        # A bar of the whole span, such as a hanger, may stop where other top bars take over.
        whole_span = (behind.crossed > 1) | (roles.role[opposite] == EndRole.LAP)
        hogging = self._inner & top & ~(passed & whole_span)
        self._anchor(hogging & (self._past <= 0), EndRole.TOP_IN_SUPPORT, behind)
        self._short_of_tips(hogging & is_last_bar & (self._in_beam | self._is_line_support(behind)))
        over = np.flatnonzero(hogging & roles.unassigned & ends.is_tip)
        roles.location[over] = behind.support[over]
        roles.assign(over, EndRole.TOP_OVER_SUPPORT, (self._past + ends.tail)[over])
        self._at_free_edges()
        self._short_of_supports(has_longer_neighbour(ends, adjacent))

    def in_spans(self, last: Mask) -> None:
        """Assign roles to the ends that are left in the spans.

        No bar takes over from those that are `last`. Bottom bars may end so only just past a support.
        """
        ends, roles = self._ends, self._roles
        left = np.flatnonzero(self._horizontal & ~self._at_edge & roles.unassigned & ends.is_tip)
        in_own_kind = self._members.same_kind_at(ends.point[left], roles.member[left]) != NONE
        left = left[in_own_kind | self._inner[left]]
        needed = ~roles.top & ~(self._inner & (self._past <= AHEAD))
        needed &= self._in_beam | (ends.leg_length > _TRIMMER * ends.diameter)
        roles.assign(left[(last & needed)[left]], EndRole.LAST_BAR)
        roles.assign(left, EndRole.CURTAILED)

    def _short_of_tips(self, chosen: Mask) -> None:
        """Mark the top bars that stop short of a free edge with no support before it.

        A cantilever needs top bars all the way to its tip.
        """
        which = np.flatnonzero(chosen)
        point, direction = self._ends.point[which], self._ends.direction[which]
        to_edge = self._members.solids.cast(point, direction, 1.0, _LONGEST_TIP).about_origin(len(which))[1]
        ahead = self._supports.solids.cast(point, direction, 1.0, to_edge + _JUST_PAST)
        free = (to_edge > _JUST_PAST) & (to_edge < _LONGEST_TIP)
        free[ahead.line[ahead.enter > 0]] = False
        self._roles.assign(which[free], EndRole.LAST_BAR)

    def _overhangs_without_top_bars(self) -> None:
        """Mark a balcony that is drawn upside down, unless only a few bars stop, as at an opening."""
        ends, roles, behind = self._ends, self._roles, self._behind
        bottom = ~roles.top & ~self._in_beam & self._is_line_support(behind)
        tip = bottom & self._at_edge & (self._past > 2 * _JUST_PAST) & ~behind.top_beyond
        root = bottom & self._overhangs() & (behind.support[ends.opposite] == NONE) & ~behind.top_before
        for chosen, flagged in ((tip, np.arange(len(ends))), (root, ends.opposite)):
            which = np.flatnonzero(chosen)
            mostly = self._steel_by_face(which, behind) > _NEARLY_ALL * behind.steel[which]
            roles.assign(flagged[which[mostly]], EndRole.NO_TOP_BARS)

    def _at_free_edges(self) -> None:
        """Mark the ends at free edges, but none in another member or in a beam whose supports are missing."""
        ends, roles, met = self._ends, self._roles, self._behind.support != NONE
        unsupported = self._in_beam & self._at_edge[ends.opposite] & ~met & ~met[ends.opposite]
        edge = np.flatnonzero(self._at_edge & ~unsupported & roles.unassigned)
        in_own_kind = self._members.same_kind_at(ends.point[edge], roles.member[edge]) != NONE
        roles.assign(edge[in_own_kind | met[edge]], EndRole.FREE_EDGE)

    def _overhangs(self) -> Mask:
        """Return True where the bar crosses one support and its other end is the tip of a cantilever."""
        ends, behind = self._ends, self._behind
        no_other = (behind.support[ends.opposite] == behind.support) | (behind.support[ends.opposite] == NONE)
        projects = ends.leg_length + behind.face > 2 * _JUST_PAST
        return self._at_edge[ends.opposite] & no_other & (behind.crossed == 1) & projects

    def _short_of_supports(self, taken_over: Mask) -> None:
        """Mark the bars that stop in the span where nearly all of a layer that a support needs does so."""
        ends, roles, ahead = self._ends, self._roles, self._ahead
        from_tip = roles.top & self._at_edge[ends.opposite] & (self._behind.support == NONE)
        along_line = self._is_line_support(ahead)
        stops = (self._in_beam | along_line) & (~roles.top | from_tip)
        # Only a slab's end on a wall or beam, and a beam's end on a beam, can do without top bars.
        on_beam = np.append(self._supports.of_kind(Kind.BEAM), False)[ahead.support]
        hogs = ~ahead.is_last | np.where(self._in_beam, ~on_beam, ~along_line)
        # Where beams or walls meet a column, they carry the slab to it.
        hogs &= self._in_beam | ~np.append(self._supports.is_framed, False)[ahead.support]
        stops |= roles.top & hogs & (ahead.face <= _JUST_PAST) & ~self._members.precast[roles.member]
        stops &= (ahead.support != NONE) & ends.is_tip
        # Where no bar of a mat enters, the fault is that of the bars which come nearest.
        stops &= ~taken_over | (ahead.steel > 0) | roles.top | self._in_beam
        which = np.flatnonzero(stops & roles.unassigned)
        share = np.ones(len(ends))
        share[which] = (ahead.steel[which] + 1) / (ahead.steel[which] + self._steel_by_face(which, ahead))
        short = share < _MIN_SHARE
        self._anchor(short & from_tip, EndRole.CANTILEVER, ahead)
        self._anchor(short & roles.top, EndRole.TOP_IN_SUPPORT, ahead)
        self._anchor(short & ahead.is_last, EndRole.END_SUPPORT, ahead)
        self._anchor(short, EndRole.INNER_SUPPORT, ahead)
        few = (share < _MIN_SHARE_IN_SLABS) & ahead.is_last & ~self._in_beam & ~roles.top
        roles.mark(few, EndRole.FEW_ENTER)

    def _is_line_support(self, crossing: SupportCrossing) -> Mask:
        """Return True for each end whose support is a wall, beam or footing."""
        return ~np.append(self._supports.of_kind(Kind.COLUMN), True)[crossing.support]

    def _steel_by_face(self, which: Indices, crossing: SupportCrossing) -> Floats:
        """Return for each of these ends the area in mm² of those that meet the same face in its layer."""
        face = np.unique(crossing.face_number[which], return_inverse=True)[1]
        return np.bincount(face, bar_area(self._ends.diameter[which]))[face].astype(float)

    def _anchor(self, chosen: Mask, role: EndRole, crossing: SupportCrossing) -> None:
        """Assign a role to the chosen ends that have none, with their length past the face of the support."""
        ends, roles = self._ends, self._roles
        which: Indices = np.flatnonzero(chosen & roles.unassigned)
        reaches = crossing.face[which] < ends.projection[which]
        beyond = np.where(reaches, ends.tail[which], ends.projection[which])
        roles.assign(which, role, beyond - crossing.face[which])
        roles.location[which], roles.member[which] = crossing.support[which], crossing.span[which]
        roles.steel[which] = crossing.steel[which]
        anchored_in = self._supports.concrete[crossing.support[which]]
        roles.anchored_in[which] = np.where(anchored_in == NONE, crossing.span[which], anchored_in)


def _relative_height(ends: BarEnds, roles: EndRoles, horizontal: Mask, members: MemberArrays) -> np.ndarray:
    """Return each end's height, from 0 at the soffit to 1 at the top.

    A beam reaches a cover of 40 mm higher than its bars, if they lie in the slab.
    """
    host, z = roles.member, ends.point[:, 2]
    top = members.top.copy()
    in_beam = horizontal & members.of_kind(Kind.BEAM)[host]
    np.maximum.at(top, host[in_beam], z[in_beam] + 40)
    return (z - members.bottom[host]) / np.maximum(top - members.bottom, 1)[host]


def _slab_bars_in_beams(ends: BarEnds, horizontal: Mask, in_beam: Mask) -> Mask:
    """Return True for the bars in beams with the level, size, length and direction of a slab's bars.

    The outer bar of a slab's set may lie along a beam.
    """
    if not (horizontal & in_beam).any():
        return horizontal & in_beam
    marks = np.column_stack([ends.point[:, 2], ends.diameter, ends.leg_length, 50 * ends.direction[:, :2]])
    mark = np.rint(marks + OFF_ROUND).astype(np.intp) @ (7919 ** np.arange(5))
    return horizontal & in_beam & np.isin(mark, mark[horizontal & ~in_beam])
