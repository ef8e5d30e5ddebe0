"""Classifies the unlapped ends of vertical bars in columns and walls: anchorages and missing laps."""

from __future__ import annotations

from functools import cache

import numpy as np

from ifc_reader.arrays import Floats, Indices, Mask, grouped
from ifc_reader.elements import Kind
from mapping.inputs.anchorage.end_roles import EndRole, EndRoles
from mapping.inputs.anchorage.storey_segments import StoreySegments
from mapping.rebar.adjacent_bars import takeover_length
from mapping.rebar.ends import MIN_LAP, NONE, BarEnds
from mapping.rebar.legs import PLUMB, least_of_each
from mapping.rebar.members import MemberArrays
from mapping.rebar.section_cut import SectionCuts

_DEEPEST_JOINT = 1500.0  # mm; how far through a floor or beam the next storey segment is looked for
_AT_THE_FACE = 300.0  # mm; a bar that starts on a kicker, or stops under a soffit, ends within this
_SLIGHT = 20.0  # mm; a bar that passes a face by less is only drawn inexactly


class ColumnWallEnds:
    """The rules for vertical ends. Arrays are per end; each knows its own storey segment and the next."""

    def __init__(
        self, ends: BarEnds, roles: EndRoles, segments: StoreySegments, members: MemberArrays
    ) -> None:
        self._ends, self._roles, self._segments, self._members = ends, roles, segments, members
        which = np.flatnonzero(ends.vertical)
        back = ends.leg_length[which] + ends.behind[which]
        hits = segments.solids.cast(ends.point[which], ends.direction[which], back, _DEEPEST_JOINT)
        hits = hits.joined(by_label=True)
        end = which[hits.line]
        self._own, self._next = np.full((2, len(ends)), NONE)
        # A bar that only just enters a segment still belongs to the one before.
        entered = hits.enter < -np.maximum(_SLIGHT, 2 * ends.diameter[end])
        for label, chosen, score in ((self._own, entered, -hits.enter), (self._next, ~entered, hits.enter)):
            rows = np.flatnonzero(chosen)
            rows = rows[least_of_each(end[rows], score[rows])]
            label[end[rows]] = hits.label[rows]
        self._up = ends.direction[:, 2] > 0
        side, rise = self._up.astype(np.intp), np.where(ends.vertical, ends.direction[:, 2], 1.0)
        self._to_face = (segments.levels[self._own, side] - ends.point[:, 2]) / rise
        self._from_joint = (ends.point[:, 2] - segments.levels[self._own, 1 - side]) / rise
        self._anchor_member = segments.adjoining[self._own, side]
        self._known = self._own != NONE
        roles.location[self._known] = self._own[self._known]
        roles.member[self._known] = roles.anchored_in[self._known] = segments.member[self._own[self._known]]

    @property
    def anchored_by(self) -> Floats:
        """Return the length in mm that each end has beyond its segment; negative if it stops within it."""
        ends = self._ends
        return np.where(self._to_face < ends.projection, ends.tail, ends.projection) - self._to_face

    def classify(self, at_edge: Mask, last: Mask, cuts: SectionCuts) -> None:
        """Assign roles to the vertical ends that have none.

        No bar nearby takes over from those that are `last`.
        """
        ends, roles, up = self._ends, self._roles, self._up
        open_ = self._known & roles.unassigned
        in_joint = self._to_face < ends.projection
        embedded = self.anchored_by
        # A bar that leans in a wall trims the corner of an opening.
        diagonal = self._members.of_kind(Kind.WALL)[roles.member] & (np.abs(ends.direction[:, 2]) < PLUMB)
        last = self._last_in_section(open_ & last & ~diagonal & (self._to_face > 0), cuts)
        # Where nothing carries on, a bar that is past half way was meant to reach the face.
        stops_short = last & (self._to_face > _AT_THE_FACE) & (self._to_face < self._from_joint)
        at_face = open_ & ((self._to_face <= _AT_THE_FACE) | stops_short)
        continues, has_anchor = self._next != NONE, self._anchor_member != NONE
        crosses_joint = self._from_joint < ends.leg_length + ends.behind - _SLIGHT
        projects = open_ & ~at_face & crosses_joint & ends.is_tip

        unanchored = np.where(continues, embedded < MIN_LAP * ends.diameter, has_anchor & (embedded <= 0))
        unlapped = at_face & ~up & ends.is_tip & unanchored
        self._missing_laps(unlapped, at_face & up & continues & ends.is_tip, projects & up & ~at_edge)
        self._links_as_starters(cuts)
        roles.mark(at_face & ~up & ~has_anchor & ~continues, EndRole.NO_FOOTING)
        roles.mark(at_face & ~in_joint & up & self._members.precast[roles.member], EndRole.PRECAST_JOINT)
        roles.mark(at_face & up & continues & (embedded <= 0) & ~last, EndRole.CURTAILED)
        for side, role in ((~up, EndRole.STARTER), (up, EndRole.HEAD)):
            which = np.flatnonzero(at_face & has_anchor & side & roles.unassigned)
            roles.assign(which, role, embedded[which])
            roles.anchored_in[which] = self._anchor_member[which]
        roles.mark(open_ & at_edge, EndRole.FREE_EDGE)
        roles.mark(stops_short, EndRole.LAST_BAR)
        roles.mark(at_face & up & ~has_anchor & ~continues, EndRole.FREE_EDGE)
        which = np.flatnonzero(projects & roles.unassigned)
        roles.assign(which, EndRole.DOWEL, (self._from_joint + ends.tail)[which])
        roles.no_next_bars[which] = ~self._has_bars()[self._own[which]] | last[which]
        roles.mark(open_ & ends.is_tip & ~at_face & ~last, EndRole.CURTAILED)

    def _last_in_section(self, last: Mask, cuts: SectionCuts) -> Mask:
        """Return `last` without the column bars that any other bar of the section takes over from."""
        ends, segments, last = self._ends, self._segments.all, last.copy()

        @cache
        def taken_over(segment: int, *levels: float) -> bool:
            cut = cuts.in_plan(segments[segment].prism.outline, levels)
            return bool(np.isin(cut.bar[cut.plane == 0], cut.bar[cut.plane == 1]).any())

        which = np.flatnonzero(last & self._members.of_kind(Kind.COLUMN)[self._roles.member])
        back = takeover_length(ends)[which]
        rows = np.column_stack([self._own[which], ends.at(which, _SLIGHT)[:, 2], ends.at(which, -back)[:, 2]])
        last[which] = [not taken_over(*row) for row in np.rint(rows).astype(np.intp).tolist()]
        return last

    def _missing_laps(self, unlapped: Mask, from_below: Mask, starters: Mask) -> None:
        """Mark the missing laps.

        `unlapped` bars begin at a segment's foot with nothing to carry their force down.
        """
        ends, roles, segments, own = self._ends, self._roles, self._segments, self._own
        precast = self._members.precast[roles.member]
        roles.mark(unlapped & precast, EndRole.PRECAST_JOINT)
        distant = self._segment_mask(own[starters & (self._from_joint >= MIN_LAP * ends.diameter)])
        roles.mark(unlapped & distant[own] & (self._to_face <= _AT_THE_FACE), EndRole.DISTANT_STARTERS)
        unlapped = unlapped & roles.unassigned
        lapped = self._segment_mask(own[~self._up & (roles.role == EndRole.LAP)])
        in_wall = self._members.of_kind(Kind.WALL)[roles.member]
        roles.lap_optional[unlapped] = (lapped[own] & in_wall)[unlapped]

        # The bars below that should have been their starters belong to the same fault.
        broken, bare = self._segment_mask(own[unlapped]), ~self._has_bars()
        next_precast = self._members.precast[segments.member[self._next]]
        unserved = from_below & bare[self._next] & ~precast & ~next_precast
        roles.lap_optional[unserved] = roles.no_next_bars[unserved] = True
        joins = np.flatnonzero(from_below & broken[self._next])
        roles.location[joins], roles.member[joins] = self._next[joins], segments.member[self._next[joins]]
        missing = unlapped | unserved | (from_below & broken[self._next]) | (starters & broken[own])
        roles.mark(missing, EndRole.MISSING_LAP)

    def _links_as_starters(self, cuts: SectionCuts) -> None:
        """Mark the missing laps at a foot that legs of links rise through, as looped starters do."""
        roles, phi = self._roles, self._ends.diameter
        missing = np.flatnonzero((roles.role == EndRole.MISSING_LAP) & self._known & ~roles.no_next_bars)
        for number, rows in grouped(roles.location[missing]):
            prism = self._segments.all[number].prism
            levels = prism.z0 - _SLIGHT, prism.z0 + MIN_LAP * phi[missing[rows]].min()
            cut = cuts.in_plan(prism.outline, levels, links=True)
            through = np.isin(cut.bar[(cut.plane == 0) & cut.is_link], cut.bar[cut.plane == 1])
            roles.links_cross[missing[rows]] = through.any()

    def _has_bars(self) -> Mask:
        """Return True for each segment in which a bar ends going down, or which a bar leaves going up."""
        return self._segment_mask(self._own[self._known & (~self._up | (self._to_face <= _AT_THE_FACE))])

    def _segment_mask(self, segments: Indices) -> Mask:
        """Return a mask over all storey segments that is True for these."""
        mask = np.zeros(len(self._segments.member), dtype=bool)
        mask[segments] = True
        mask[NONE] = False
        return mask
