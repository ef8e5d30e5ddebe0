"""The force diagram of one column length in one combination, from the analytical members along it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from mapping.forces.analytical_members import AnalyticalMember, ResultCase, Station
from mapping.forces.external.matching import LEVEL_SLACK, plumbness
from mapping.structure.parts import ColumnLength, Structure

_SAME_PLACE = 1.0  # mm; stations that are closer are the two sides of one section
_OFF_THE_CHORD = 0.05  # of the largest moment: more than this shows a load between the ends
_NO_MOMENT = 2e5  # Nmm; tables round their figures
_UNREACHED = 0.3  # of the clear length: rigid zones and brackets have no stations


@dataclass(frozen=True)
class ForceDiagram:
    """The axial force and the moments along a column length."""

    stations: list[Station]  # from the bottom up, in the first member's local axes; x is the height
    ends_known: bool  # the first and last stations are this length's ends, under loads that occur together
    nodes: tuple[float, float]  # the heights at which the analysis joins it to its neighbours
    plumbness: float = 1.0

    @property
    def is_straight(self) -> bool:
        """Return True if the moments vary linearly, so that no load acts between the ends."""
        first, last = self.stations[0], self.stations[-1]
        if last.x - first.x < _SAME_PLACE:
            return False
        allowed = _NO_MOMENT + _OFF_THE_CHORD * max(abs(first.My), abs(first.Mz), abs(last.My), abs(last.Mz))
        on_chord = ((each, _between(first, last, each.x)) for each in self.stations[1:-1])
        return all(max(abs(a.My - b.My), abs(a.Mz - b.Mz)) <= allowed for a, b in on_chord)

    def at_node(self, end: int) -> Station:
        """Return the forces at the bottom (0) or top (-1) node.

        Moments balance at the node, which lies beyond ETABS' last station.
        """
        if not self.is_straight:
            return self.stations[end]
        return _between(self.stations[0], self.stations[-1], self.nodes[end])._replace(N=self.stations[end].N)


def _between(first: Station, last: Station, x: float) -> Station:
    """Return the station at `x` on the straight line through two, with the N of the first."""
    share = (x - first.x) / (last.x - first.x)
    My, Mz = first.My + share * (last.My - first.My), first.Mz + share * (last.Mz - first.Mz)
    return Station(x, first.N, My, Mz)


class MatchedLength:
    """The analytical members along one column length. `shared` are those that serve other lengths too."""

    def __init__(
        self,
        length: ColumnLength,
        members: Sequence[AnalyticalMember],
        shared: set[AnalyticalMember],
        structure: Structure,
    ) -> None:
        self.length, self.shared = length, shared
        self.placed = all(member.ends is not None for member in members)
        self.heights = {p: (float(p.ends[0, 2]), float(p.ends[1, 2])) for p in members if p.ends is not None}
        self.members = sorted(members, key=lambda member: min(self.heights[member]) if self.placed else 0.0)
        self._composite = length.column in structure.composites
        self.plumbness = {member: plumbness(member) for member in members}
        below, above = structure.below.get(length), structure.above.get(length)
        self.lower_joint = ((below.z1 if below else length.z0) - LEVEL_SLACK, length.z0 + LEVEL_SLACK)
        self.upper_joint = (length.z1 - LEVEL_SLACK, (above.z0 if above else length.z1) + LEVEL_SLACK)

    @property
    def side_by_side(self) -> bool:
        """Return True if two members stand at one height, so that each may carry only a share."""
        if self._composite and not self.placed and len({member.labels[0] for member in self.members}) > 1:
            return True  # its steel and its concrete
        ranges = sorted(sorted(each) for each in self.heights.values())
        return any(lower[1] - upper[0] > LEVEL_SLACK for lower, upper in pairwise(ranges))

    def diagram(self, case: ResultCase) -> ForceDiagram | None:
        """Return the diagram; None if a member lacks the combination or the stations leave a part out."""
        if any(case not in member.results for member in self.members):
            return None
        if not self.placed:
            return self._by_label(case)
        stations = [station for member in self.members for station in self._by_height(member, case)]
        heights = [z for each in self.heights.values() for z in each]
        nodes, known = [min(heights), max(heights)], not case.envelope
        if self.shared.intersection(self.members):
            stations, is_cut = self._cut(stations, nodes)
            known = known and is_cut
        slack = max(_UNREACHED * (self.length.z1 - self.length.z0), LEVEL_SLACK)
        if stations[0].x > self.length.z0 + slack or stations[-1].x < self.length.z1 - slack:
            return None
        return ForceDiagram(stations, known, (nodes[0], nodes[1]), min(self.plumbness.values()))

    def _by_label(self, case: ResultCase) -> ForceDiagram | None:
        """Return the diagram of members whose coordinates are not known."""
        member = self.members[0]
        stations = [station for each in self.members for station in self._in_first_axes(each, case)]
        if len({station.x for station in stations}) < 2:
            return None
        # Unless the table says which end is the bottom, the column's own weight shows it.
        rising = member.rising if member.rising is not None else stations[0].N >= stations[-1].N
        if not rising:
            stations = [station._replace(x=-station.x) for station in reversed(stations)]
        known = len(self.members) == 1 and member not in self.shared and not case.envelope
        return ForceDiagram(stations, known, (stations[0].x, stations[-1].x))

    def _in_first_axes(self, member: AnalyticalMember, case: ResultCase) -> list[Station]:
        """Return a member's stations in their order, in the first member's axes."""
        own, first = member.sides, self.members[0].sides
        stations = sorted(member.results[case], key=lambda station: station.x)
        if member is self.members[0] or own is None or first is None:
            return stations
        (yy, yz), (zy, zz) = (first @ own.T).tolist()
        return [
            Station(
                s.x,
                s.N,
                zz * s.My + zy * s.Mz,
                yz * s.My + yy * s.Mz,
                yz * s.Vz + yy * s.Vy,
                zz * s.Vz + zy * s.Vy,
            )
            for s in stations
        ]

    def _by_height(self, member: AnalyticalMember, case: ResultCase) -> list[Station]:
        """Return a member's stations from the bottom up, with their level as x."""
        start, end = self.heights[member]
        slope = self.plumbness[member] * (1 if end > start else -1)
        stations = self._in_first_axes(member, case)
        stations = [s._replace(x=start + slope * s.x) for s in stations]
        return stations if end > start else stations[::-1]

    def _cut(self, stations: list[Station], nodes: list[float]) -> tuple[list[Station], bool]:
        """Return this length's stations of a member through several storeys, and whether the cuts are sure.

        It moves `nodes` to the cuts.
        """
        first, last, is_cut = 0, len(stations) - 1, True
        if nodes[0] < self.lower_joint[0]:
            step = _step_within(stations, *self.lower_joint)
            outside = [index for index, each in enumerate(stations) if each.x < self.lower_joint[0]]
            first, is_cut = (max(outside, default=0), False) if step is None else (step + 1, is_cut)
            nodes[0] = stations[first].x
        if nodes[1] > self.upper_joint[1]:
            step = _step_within(stations, *self.upper_joint)
            outside = [index for index, each in enumerate(stations) if each.x > self.upper_joint[1]]
            last, is_cut = (min(outside, default=last), False) if step is None else (step, is_cut)
            nodes[1] = stations[last].x
        return (stations[first : last + 1], is_cut) if first < last else (stations, False)


def _step_within(stations: list[Station], low: float, high: float) -> int | None:
    """Return the index of the lower of the two stations, at a floor's level, between which N changes most."""
    steps = [(lower.x, upper.x, abs(upper.N - lower.N)) for lower, upper in pairwise(stations)]
    pairs = {index: change for index, (x0, x1, change) in enumerate(steps) if low <= x0 and x1 <= high}
    step = max(pairs, key=pairs.__getitem__, default=None)
    # Along a column N changes by its own weight alone; a greater change next door is the floor's load.
    beside = [change for x0, x1, change in steps if x0 <= high and x1 >= low and x1 - x0 >= _SAME_PLACE]
    if step is None or (stations[step + 1].x - stations[step].x >= _SAME_PLACE and pairs[step] < max(beside)):
        return None
    return step
