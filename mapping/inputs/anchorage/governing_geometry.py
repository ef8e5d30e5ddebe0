"""Reduces the cover, spacing, hooks and transverse bars of a group of bar ends to the worst of each."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache

import numpy as np
import shapely

from checks.common.anchorage.inputs import Confinement, Hook, MemberType, Pour, Surroundings, Transverse
from ifc_reader.arrays import Indices, ranges
from ifc_reader.elements import Kind, Member
from mapping.inputs.anchorage.classify_ends import BarEndClassifier
from mapping.inputs.anchorage.end_groups import is_lap, lapped_diameter
from mapping.inputs.anchorage.end_roles import EndRole
from mapping.inputs.anchorage.groups import BarGroups
from mapping.inputs.anchorage.lap_percentage import LapPercentages
from mapping.inputs.anchorage.transverse import CrossingBars
from mapping.rebar.adjacent_bars import ZONE
from mapping.rebar.ends import NONE
from mapping.rebar.legs import least_of_each
from mapping.rebar.measures import Anchored, measure_ends
from mapping.rebar.parallel import LARGEST_BUNDLE
from mapping.settings.parameters.bars import BOND
from mapping.structure.section import section_of

_TYPES = {Kind.BEAM: MemberType.BEAM, Kind.COLUMN: MemberType.COLUMN, Kind.WALL: MemberType.WALL}
_SAMPLE = 4  # the ends of a group at which transverse bars are looked for
_AMPLE = 90  # diameters; an anchorage this long needs no help from transverse bars
_GOOD_HEIGHT = 250.0  # mm above the bottom of a pour, within which bond is good, by Figure 8.2 of EN 1992-1-1
_GOOD_SLOPE = 45  # degrees, from which bond is good at any height, by the same figure
_LARGE_BAR = 32  # mm; thicker bars always need transverse bars, by 8.8 of EN 1992-1-1


class GoverningGeometry:
    """The governing geometry of each group of ends. Arrays are per group, and lengths are in mm."""

    def __init__(self, classifier: BarEndClassifier, groups: BarGroups) -> None:
        self._classifier, self.groups = classifier, groups
        ends, roles = classifier.ends, classifier.roles
        rows, first = groups.rows, groups.first
        outline = classifier.segments.boundary[np.where(ends.vertical, roles.location, NONE)]
        outline = np.where(shapely.is_missing(outline), classifier.members.boundary[roles.member], outline)
        anchored = Anchored(roles.length, roles.partner, roles.member, outline)
        measured = measure_ends(classifier.geometry, anchored, rows)
        sizes = map(groups.minimum, (measured.cover, measured.side_cover, measured.clear_spacing))
        self._sizes = np.round(np.column_stack(list(sizes))).tolist()
        self._in_core = groups.minimum(measured.in_column_core)
        below_top = np.where(measured.height > _GOOD_HEIGHT, measured.depth - measured.height, np.inf)
        highest = least_of_each(groups.of_row, below_top)
        self._pour = np.round(np.column_stack([measured.depth, measured.height])[highest]).tolist()
        self.bundle = np.minimum(groups.maximum(measured.bundle), LARGEST_BUNDLE).tolist()
        self.phi = np.round(lapped_diameter(classifier, first), 1).tolist()
        partner = np.where(roles.partner[rows] == NONE, rows, roles.partner[rows])
        clear = roles.distance[rows] - (ends.diameter[rows] + ends.diameter[partner]) / 2
        # Cross wires spread the force of a sheet's outer wire to those that lie close to the other sheet's.
        is_mesh = classifier.properties.is_wire[ends.bar[first]]
        self.clear = np.round(np.where(is_mesh, groups.minimum(clear), groups.maximum(clear)))
        below = (roles.role[rows] == EndRole.LAP) & ends.vertical[rows] & (ends.direction[rows, 2] > 0)
        # The area of the bar that comes from below, over that of the bar which it carries.
        self.carried = groups.minimum(np.where(below, (ends.diameter[rows] / ends.diameter[partner]) ** 2, 1))
        self.peak = np.ceil(groups.maximum(roles.peak_share[rows]) * 100 - 1e-6) / 100
        self.ambiguous = groups.maximum(np.isin(ends.bar[rows], classifier.placed.bars.ambiguous))
        self.lap_optional = groups.minimum(roles.lap_optional[rows])
        self._hooked = groups.minimum(ends.bend[rows] != NONE)
        self._shares = LapPercentages(classifier)
        self._is_staggered = groups.minimum(self._shares.is_staggered[rows])
        crossing = CrossingBars(classifier)
        self._transverse = self._find_transverse(crossing, measured.outward)
        self.cross_bar = self._find_cross_bars(crossing, measured.normal)
        self._size_of = cache(self._smallest_size)
        loaded = self._hooked & (roles.role[first] != EndRole.MISSING_LAP)
        self.loaded_bends = ends.bend[rows[loaded[groups.of_row]]]

    def share_lapped(self, number: int) -> float:
        """Return the share of steel lapped at a group's section, rounded up to a whole percent."""
        if not self._is_staggered[number]:
            return 1.0
        return math.ceil(100 * self._shares.of(self.groups.members(number)) - 1e-6) / 100

    def hook(self, number: int) -> Hook | None:
        """Return the smallest angle and mandrel of a group's hooks, or None unless every end has one."""
        ends, bends, own = self._classifier.ends, self._classifier.bends, self.groups.members(number)
        if not self._hooked[number] or self._classifier.roles.role[own[0]] == EndRole.MISSING_LAP:
            return None
        bend = ends.bend[own]
        radius, angle = bends.radius[bend], bends.angle[bend]
        mandrel = round(float((2 * radius - ends.diameter[own]).min()), 1) if radius.min() > 0 else None
        tail = float((ends.tail[own] - bends.arc[bend])[0])
        return Hook(float(round(np.degrees(angle.min()))), mandrel, float(max(round(tail), 0)))

    def surroundings(self, number: int, end: int, kind: int, member: Member, mesh: bool) -> Surroundings:
        """Return the cover, spacing, position in the pour and transverse bars of a group."""
        classifier = self._classifier
        cover, side_cover, spacing = self._sizes[number]
        size, stated = self._size_of(member), classifier.properties.value(kind, member, BOND)
        precast = bool(classifier.members.precast[classifier.members.number[member]])
        inclination = float(round(np.degrees(np.arcsin(min(abs(classifier.ends.direction[end, 2]), 1.0)))))
        if precast and member.kind in (Kind.COLUMN, Kind.WALL):
            pour = Pour(size, size - min(cover, side_cover), 0.0, precast, stated)
        elif inclination >= _GOOD_SLOPE:
            pour = Pour(inclination=inclination, stated=stated)
        else:
            pour = Pour(self._pour[number][0], self._pour[number][1], inclination, precast, stated)
        transverse = self._transverse.get(number, Transverse())
        if transverse.welded and not mesh:
            transverse = replace(transverse, welded=False)
        member_type = _TYPES.get(member.kind, MemberType.SLAB)
        in_core = bool(self._in_core[number])
        return Surroundings(member_type, cover, side_cover, spacing, pour, transverse, size, in_core)

    def _smallest_size(self, member: Member) -> float:
        """Return the smaller side of a column, the thickness of a wall, or the depth of another member."""
        if lengths := self._classifier.building.structure.lengths_of(member):
            return float(round(lengths[0].section.size_y))
        if member.kind is Kind.WALL:
            return float(round(section_of(member.body.footprint).size_y))
        members = self._classifier.members
        return float(round(members.top[members.number[member]] - members.bottom[members.number[member]]))

    def _sample(self, wanted: np.ndarray) -> tuple[Indices, Indices]:
        """Return up to four ends of each wanted group, from worst to best, as groups and sorted rows."""
        groups = self.groups
        chosen = np.flatnonzero(wanted)
        count = np.minimum(groups.sizes[chosen], _SAMPLE)
        owner, nth = np.repeat(chosen, count), ranges(np.zeros(len(chosen), dtype=np.intp), count)
        steps = np.maximum(np.repeat(count, count) - 1, 1)
        return owner, groups.starts[owner] + nth * (groups.sizes[owner] - 1) // steps

    def _find_transverse(self, crossing: CrossingBars, outward: np.ndarray) -> dict[int, Transverse]:
        """Return the weakest transverse reinforcement of each group that may need its help."""
        ends, roles, groups = self._classifier.ends, self._classifier.roles, self.groups
        length, role = roles.length[groups.first], roles.role[groups.first]
        ample = (length > _AMPLE * np.array(self.phi)) & (np.array(self.phi) <= _LARGE_BAR) & ~is_lap(role)
        owner, at = self._sample((length > 0) & ~ample & (role != EndRole.INNER_SUPPORT))
        which = groups.rows[at]
        beyond = np.where(is_lap(roles.role[which]), ends.projection[which], ends.tail[which])
        straight = np.clip(roles.length[which] - beyond, 0, 3 * ZONE)
        by_group: dict[int, Transverse] = {}
        order = list(Confinement)
        for number, each in zip(owner.tolist(), crossing.along(which, straight, outward[at]), strict=True):
            known = by_group.setdefault(number, each)
            if each != known:
                weaker = min(known, each, key=lambda one: len(one.stations) * one.leg_area)
                position = max(known.confinement, each.confinement, key=order.index)
                by_group[number] = (
                    weaker if position is weaker.confinement else replace(weaker, confinement=position)
                )
        # Not every bar of a larger group is in a corner.
        for number in np.flatnonzero(groups.sizes > _SAMPLE * (1 + is_lap(role))).tolist():
            if number in by_group and by_group[number].confinement is Confinement.CORNER:
                by_group[number] = replace(by_group[number], confinement=Confinement.OUTSIDE)
        return by_group

    def _find_cross_bars(self, crossing: CrossingBars, normal: np.ndarray) -> list[float]:
        """Return the diameter of the bar that lies inside the bends of each group, or 0."""
        owner, at = self._sample(self._hooked)
        thinnest = np.where(self._hooked, np.inf, 0.0)
        np.minimum.at(thinnest, owner, crossing.in_bends(self.groups.rows[at], normal[at]))
        return np.round(thinnest, 1).tolist()
