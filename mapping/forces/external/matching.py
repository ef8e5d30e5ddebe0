"""Matches analytical members to the model's column lengths and beams, and supports to its joints."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from ifc_reader.arrays import Floats
from ifc_reader.elements import Kind, Member
from ifc_reader.selection import wildcards
from mapping.building import Building
from mapping.forces.analytical_members import AnalyticalMember
from mapping.forces.beam_diagrams import axis_of
from mapping.forces.labels import key_of
from mapping.index import BoxIndex
from mapping.structure.parts import ColumnLength, Joint
from mapping.structure.restraints import cut_near

LEVEL_SLACK = 300.0  # mm between the analysis model's levels and the faces of the floors
_VERTICAL = math.cos(math.radians(30))  # a member that leans more is a brace or a beam
_LEVEL = math.sin(math.radians(45))  # one that is steeper is a brace or a column
_PARALLEL = math.cos(math.radians(25))
_OVER_A_BEAM = (
    500.0  # mm from a beam's top up to its member, which may lie in the slab or at the storey's level
)
_SHORTEST_OVERLAP = 100.0  # mm; less is the end of the next span
_SUPPORT_REACH = 2500.0  # mm in height from a column's end, as to the underside of a deep footing
_STOREY_REACH = 1200.0  # mm between a storey's elevation and the top of its floor


@dataclass
class MemberMatches:
    """The members of each column length and beam, the supports at each joint, and those left over."""

    members: dict[ColumnLength, list[AnalyticalMember]] = field(default_factory=dict)
    supports: dict[Joint, list[AnalyticalMember]] = field(default_factory=dict)
    beams: dict[Member, list[AnalyticalMember]] = field(default_factory=dict)
    unmatched: list[AnalyticalMember] = field(default_factory=list)
    unmatched_beams: list[AnalyticalMember] = field(default_factory=list)
    ambiguous: dict[AnalyticalMember, list[ColumnLength]] = field(default_factory=dict)


def plumbness(member: AnalyticalMember) -> float:
    """Return the cosine of a member's inclination to the vertical; 1 if its ends are not known."""
    if member.ends is None:
        return 1.0
    run = member.ends[1] - member.ends[0]
    return abs(float(run[2])) / max(math.hypot(*run), 1e-9)


def is_column(member: AnalyticalMember) -> bool:
    """Return True if a member is about vertical, or its direction is not known."""
    return not member.is_support and not member.is_beam and plumbness(member) > _VERTICAL


def is_beam(member: AnalyticalMember) -> bool:
    """Return True if a member's table calls it a beam, or its coordinates show that it lies about level."""
    return not member.is_support and (bool(member.is_beam) or plumbness(member) < _LEVEL)


def _acts_as_beam(member: AnalyticalMember) -> bool:
    """Return True if a member of no stated kind or direction has more shear than axial force."""
    stations = [station for each in member.results.values() for station in each]
    shear = max((max(abs(each.Vy), abs(each.Vz)) for each in stations), default=0.0)
    return member.is_beam is None and member.ends is None and shear > max(abs(each.N) for each in stations)


class ModelMembers:
    """Some of the model's members by every name that a table may use."""

    def __init__(self, building: Building, members: Iterable[Member]) -> None:
        self.structure = building.structure
        self.by_guid: dict[str, list[Member]] = {}
        self.by_tag: dict[str, list[Member]] = {}
        self.by_name: dict[str, list[Member]] = {}
        for column in dict.fromkeys(members):
            composite = self.structure.composites.get(column)
            elements = composite.elements if composite else (column,)
            for known, keys in (
                (self.by_guid, {each.id for each in elements}),
                (self.by_tag, {key_of(each.tag) for each in elements} - {""}),
                (self.by_name, {key_of(each.name) for each in elements} - {""}),
            ):
                for key in keys:
                    known.setdefault(key, []).append(column)

    def called(self, label: str) -> list[Member]:
        """Return the members with a label as their GlobalId, or else their name, or else their tag."""
        key = key_of(label)
        return self.by_guid.get(label) or self.by_name.get(key) or self.by_tag.get(key, [])


class MemberMatcher:
    """Finds the column lengths and joints of analytical members, by coordinates or by label."""

    def __init__(self, building: Building) -> None:
        self.options = building.settings.forces
        self.structure = building.structure
        self.columns = ModelMembers(building, (length.column for length in self.structure.lengths))
        self.beams = ModelMembers(
            building, (m for m in self.structure.neighbours.members if m.kind is Kind.BEAM)
        )
        self._ignored = wildcards(self.options.ignore, False) if self.options.ignore else lambda _: False
        self.levels = {key_of(storey.name): storey.elevation for storey in building.model.storeys}
        self.labels = {key_of(label): name for label, name in self.options.labels.items()}
        bounds = [(*each.column.body.footprint.bounds, each.z0, each.z1) for each in self.structure.lengths]
        boxes = np.array(bounds).reshape(-1, 6)
        self.index = BoxIndex(boxes[:, [0, 1, 4]], boxes[:, [2, 3, 5]])
        self.joints_of: dict[ColumnLength, list[Joint]] = {}
        for joint in self.structure.joints:
            for length in filter(None, (joint.below, joint.above)):
                self.joints_of.setdefault(length, []).append(joint)

    def match(self, members: Sequence[AnalyticalMember]) -> MemberMatches:
        """Return the matches. Braces are passed over, where their coordinates show what they are."""
        matches = MemberMatches()
        for member in members:
            if member.is_support:
                joints = self._joints_at(member)
                for joint in joints:
                    matches.supports.setdefault(joint, []).append(member)
                # A column that stands on nothing in the model has no joint to load.
                if not joints and (member.ends is None or not self._near(member.ends, LEVEL_SLACK)):
                    matches.unmatched.append(member)
            elif is_column(member):
                self._match_member(member, matches)
            elif is_beam(member):
                self._match_beam(member, matches)
        return matches

    def kept(self, members: Sequence[AnalyticalMember]) -> list[AnalyticalMember]:
        """Return the members that the settings do not ignore."""
        return [
            member for member in members if not any(map(self._ignored, (member.title, *member.labels[:1])))
        ]

    def count_in_columns(self, ends: Floats) -> int:
        """Return how many members, given by their ends (n, 2, 3), have their middle in a column length."""
        middle, reach = ends.mean(axis=1), np.array([1.0, 1.0, 0.0]) * self.options.tolerance_mm
        return len(set(self.index.pairs(middle - reach, middle + reach)[0].tolist()))

    def _match_member(self, member: AnalyticalMember, matches: MemberMatches) -> None:
        """Match a member by the file's own assignment, or else by coordinates, or else by label."""
        assigned = [column for guid in member.on for column in self.columns.by_guid.get(guid, ())]
        placed = member.ends is not None
        if member.ends is not None and assigned:
            lengths = [each for column in assigned for each in self.structure.lengths_of(column)]
            lengths = [length for length in lengths if _shares_height(member.ends, length)]
        elif member.ends is not None and self._by_coordinates(member):
            lengths = self._lengths_along(member.ends)
        else:
            lengths = self._lengths_called(member)
            if member.ends is not None:
                member.rising, member.ends = bool(member.ends[1, 2] > member.ends[0, 2]), None
            if "rotation_deg" not in self.options.model_fields_set:
                member.sides = None  # no coordinates confirm that the table's X is the model's
            if len({length.column for length in lengths}) > 1:
                matches.ambiguous[member] = lengths
                return
        for length in lengths:
            matches.members.setdefault(length, []).append(member)
        if lengths:
            return
        if (
            not placed
            and member.is_beam is None
            and (self._called(member, self.beams) or _acts_as_beam(member))
        ):
            self._match_beam(member, matches)
        else:
            matches.unmatched.append(member)

    def _by_coordinates(self, member: AnalyticalMember) -> bool:
        named = any(key_of(label) in self.labels for label in member.labels)
        return member.in_model or (self.options.match == "coordinates" and not named)

    def _match_beam(self, member: AnalyticalMember, matches: MemberMatches) -> None:
        """Match a member by the file's own assignment, or else by coordinates, or else by label."""
        beams = [beam for guid in member.on for beam in self.beams.by_guid.get(guid, ())]
        if not beams and member.ends is not None and self._by_coordinates(member):
            beams = self._beams_along(member.ends)
        elif not beams:
            member.ends, level = None, self.levels.get(key_of(member.storey))
            called = self._called(member, self.beams)
            beams = [each for each in called if level is None or abs(each.body.z1 - level) < _STOREY_REACH]
            beams = beams if len(beams) == 1 else []
        for beam in beams:
            matches.beams.setdefault(beam, []).append(member)
        if not beams:
            matches.unmatched_beams.append(member)

    def _beams_along(self, ends: Floats) -> list[Member]:
        """Return the nearest parallel beam along each stretch between two points."""
        line, run = shapely.LineString(ends[:, :2]), ends[1] - ends[0]
        low, high, reach = (
            ends[:, 2].min() - _OVER_A_BEAM,
            ends[:, 2].max() + LEVEL_SLACK,
            self.options.tolerance_mm,
        )
        found = []
        for beam in self.structure.neighbours.near(line, low, high, Kind.BEAM, reach=reach):
            axis = axis_of(beam)
            start, end = axis.distances(ends).tolist()
            if abs(end - start) <= _PARALLEL * line.length:
                continue
            shares = np.sort(np.clip((np.array([0.0, axis.length]) - start) / (end - start), 0, 1))
            middle = ends[0] + shares.mean() * run
            aside = beam.body.footprint.distance(shapely.Point(middle[:2]))
            shared = float(np.ptp(shares)) * line.length
            if aside <= reach and shared > min(_SHORTEST_OVERLAP, 0.5 * line.length):
                found.append(
                    (aside + max(beam.body.z0 - middle[2], middle[2] - beam.body.z1, 0), shares, beam)
                )
        kept: dict[Member, Floats] = {}
        for _, shares, beam in sorted(found, key=lambda each: each[0]):
            overlaps = (min(shares[1], other[1]) - max(shares[0], other[0]) for other in kept.values())
            if all(each < 0.5 * np.ptp(shares) for each in overlaps):
                kept[beam] = shares
        return list(kept)

    def _called(self, member: AnalyticalMember, among: ModelMembers) -> list[Member]:
        """Return the columns or beams that a member's labels name. A label in the settings counts first."""
        stated = [self.labels[key_of(label)] for label in member.labels if key_of(label) in self.labels]
        return next(filter(None, map(among.called, stated or filter(None, member.labels))), [])

    def _lengths_called(self, member: AnalyticalMember) -> list[ColumnLength]:
        """Return the lengths of the named columns, at the member's storey if that is known."""
        lengths = [
            each
            for column in self._called(member, self.columns)
            for each in self.structure.lengths_of(column)
        ]
        level = self.levels.get(key_of(member.storey))
        if level is not None:
            return [length for length in lengths if abs(level_at_top(length) - level) < _STOREY_REACH]
        return lengths

    def _near(self, ends: Floats, height: float) -> list[ColumnLength]:
        """Return the lengths within the tolerance of two points in plan, and within `height` of them."""
        reach = np.array([self.options.tolerance_mm, self.options.tolerance_mm, height])
        found = self.index.pairs(ends.min(axis=0) - reach, ends.max(axis=0) + reach)[1]
        return [self.structure.lengths[index] for index in found]

    def _lengths_along(self, ends: Floats) -> list[ColumnLength]:
        """Return the nearest column length at each height between two points."""
        distances = {}
        for length in self._near(ends, 0):
            if _shares_height(ends, length):
                z = (max(length.z0, ends[:, 2].min()) + min(length.z1, ends[:, 2].max())) / 2
                point = ends[0] + (ends[1] - ends[0]) * (z - ends[0, 2]) / (ends[1, 2] - ends[0, 2])
                distances[length] = _distance(length, point)
        kept: list[ColumnLength] = []
        for length in sorted(distances, key=distances.__getitem__):
            beside = any(min(length.z1, other.z1) - max(length.z0, other.z0) > LEVEL_SLACK for other in kept)
            if distances[length][0] <= self.options.tolerance_mm and not beside:
                kept.append(length)
        return kept

    def _joints_at(self, support: AnalyticalMember) -> list[Joint]:
        """Return the joints that a support stands for."""
        if support.ends is None or (self.options.match == "label" and not support.in_model):
            # Node numbers are no column names, so only the settings can match them.
            columns = self._called(support, self.columns) if key_of(support.labels[0]) in self.labels else []
            if "rotation_deg" not in self.options.model_fields_set:
                support.sides = None
            lowest = [self.structure.lengths_of(column)[0] for column in columns if len(columns) == 1]
            return [joint for each in lowest for joint in self.joints_of.get(each, ()) if not joint.below]
        point = support.ends[0]
        found = {
            joint: _distance(length, point)
            for length in self._near(support.ends, _SUPPORT_REACH)
            for joint in self.joints_of.get(length, ())
            if _is_at(joint, point[2]) and not (support.base_only and joint.below)
        }
        nearest = min(found, key=found.__getitem__, default=None)
        return [nearest] if nearest and found[nearest][0] <= self.options.tolerance_mm else []


def level_at_top(length: ColumnLength) -> float:
    """Return the top of the floor that a length carries, or else the length's own top."""
    return min((each.z1 for each in length.top if each.floor), default=length.z1)


def _is_at(joint: Joint, z: float) -> bool:
    """Return True if a level lies within a joint."""
    low = joint.below.z1 if joint.below else joint.slab.body.z0
    high = joint.above.z0 if joint.above else joint.slab.body.z1
    return low - LEVEL_SLACK <= z <= high + LEVEL_SLACK


def _shares_height(ends: Floats, length: ColumnLength) -> bool:
    """Return True if a member runs along a length for more than a floor's depth, or lies within it."""
    low, high = sorted(ends[:, 2])
    overlap = min(high, length.z1) - max(low, length.z0)
    return overlap > LEVEL_SLACK or length.z0 < (low + high) / 2 < length.z1


def _distance(length: ColumnLength, point: Floats) -> tuple[float, float]:
    """Return a point's distance in plan from the column's outline, and from its centre."""
    outline = cut_near(length.column.body, float(point[2])).convex_hull
    spot = shapely.Point(point[:2])
    return float(outline.distance(spot)), float(outline.centroid.distance(spot))
