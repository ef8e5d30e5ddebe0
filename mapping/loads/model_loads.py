"""The gravity loads that the model states: its actions, and the properties of its slabs and spaces."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry, LineString, Point, Polygon

from checks.core.results import Notice
from checks.core.values import Assumption
from ifc_reader.analysis.actions import area_vector
from ifc_reader.analysis.load_case_names import names_self_weight
from ifc_reader.analysis_model import Action, ActionType, LoadDistribution, Space
from ifc_reader.arrays import Floats
from ifc_reader.body import Area
from ifc_reader.elements import Kind, Member
from ifc_reader.mesh import area_of
from ifc_reader.selection import wildcards
from mapping.building import Building
from mapping.loads.applied import LEVEL_REACH, AppliedLoad, Duration, ModelLoads
from mapping.loads.densities import CONCRETE_DENSITY
from mapping.loads.floor_properties import property_loads
from mapping.loads.load_cases import DOWNWARD, action_type_of, taken_as_imposed

_REACH_IN_PLAN = 300.0  # mm; a load may be drawn along a grid line beside its member
_SUNK = 100.0  # mm by which a space may be drawn into the slab under it
_STEPS = 8  # of equal load, for a line load that varies
_SIDEWAYS = 0.02  # of the downward force; a smaller horizontal part is rounding
_MIN_AREA = 1e4  # mm²; a smaller rest of an area load is a sliver between outlines
_STEEP_LINE, _STEEP_AREA = 0.2, 0.17  # plan size over height or true area, below which it is vertical
_SELF_WEIGHT = (0.9, 1.03)  # a load over a member's weight, between which it is that weight
_SETTLE = "Correct the load in the model, or give the design forces in a table"


def model_loads(building: Building) -> ModelLoads:
    """Return the gravity loads that the model states, with notices about those that are left out."""
    collector = _Collector(building)
    analysis = building.model.analysis
    for action in analysis.actions:
        collector.add_action(action)
    collector.add_properties(analysis.spaces)
    notices = [Notice(f"{what} ({count} in all).") for what, count in collector.remarks.items()]
    notices += [
        Notice(f"[forces.cases] {name!r} matches no load case of the model.")
        for name in building.settings.forces.cases
        if not any(wildcards((name,), False)(case.name) for case in analysis.cases)
    ]
    return ModelLoads(tuple(collector.loads), collector.assumptions, tuple(notices))


class _Collector:
    """Gathers the loads, the assumptions about members, and a count of each remark."""

    def __init__(self, building: Building) -> None:
        self.options = building.settings.forces
        self.neighbours = building.structure.neighbours
        self.slabs = [member for member in self.neighbours.members if member.kind is Kind.SLAB]
        self.by_guid = {member.guid: member for member in self.neighbours.members}
        self.loads: list[AppliedLoad] = []
        self.assumptions: dict[Member, Assumption] = {}
        self.remarks: Counter[str] = Counter()

    def add_action(self, action: Action) -> None:
        """Add the downward part of an action, or record why it cannot be used."""
        case, kind = action.case, action_type_of(action.case, self.options)
        if kind not in DOWNWARD:
            self.remarks[f"The gravity analysis leaves out the {kind} loads of case {case.name!r}"] += 1
            return
        assigned = [self.by_guid[guid] for guid in action.on if guid in self.by_guid]
        near = self._near(action.points)
        problem = action.problem
        if not problem and np.abs(action.forces[:, :2]).max() > _SIDEWAYS * np.abs(action.forces[:, 2]).max():
            problem = "has a horizontal part, which the gravity analysis leaves out"
        if not near and action.forces.any():
            problem = "lies on no member"
        if problem:
            affected = assigned or near or self._level_with(action.points)
            self._assume(affected, f"A load of case {case.name!r} {problem}")
        if not near:
            return
        bearing = [member for member in assigned if member in near]
        on = bearing[0] if len(bearing) == 1 else None
        duration = Duration.PERMANENT if kind is ActionType.PERMANENT else Duration.IMPOSED
        assumed = (taken_as_imposed(case),) if kind is ActionType.UNKNOWN else ()
        for where, z, value in _downward(action):
            if value < 0 and duration is Duration.IMPOSED:
                self.remarks[f"Upward loads of case {case.name!r} are left out, as they may be absent"] += 1
            elif _is_self_weight(action, value, bearing or near):
                self.remarks[f"Loads of case {case.name!r} are the members' own weight, counted once"] += 1
            elif value:
                self.loads.append(AppliedLoad(case.name, duration, where, z, value, on, assumed))

    def add_properties(self, spaces: Iterable[Space]) -> None:
        """Add the floor loads in the properties of slabs and spaces.

        An action outranks a property where both lie; of a slab and its spaces, the heavier counts.
        """
        stated = {slab: self._stated(slab, slab, slab.body.footprint) for slab in self.slabs}
        for space in spaces:
            below = self.neighbours.near(space.outline, space.z - LEVEL_REACH, space.z + _SUNK, Kind.SLAB)
            if not below:
                self.remarks["Spaces that state a floor load stand on no slab"] += 1
            left = space.outline
            for slab in sorted(below, key=lambda each: -each.body.z1):
                stated[slab] += self._stated(space, slab, area_of(left & slab.body.footprint))
                left = area_of(left - slab.body.footprint)
        actions = [load for load in self.loads if load.where.area]
        for slab, loads in stated.items():
            laid = [a for a in actions if abs(a.z - slab.body.z1) < LEVEL_REACH] if loads else []
            for load in sorted(loads, key=lambda each: -each.value):
                covered = shapely.union_all([each.where for each in laid if each.duration is load.duration])
                if (rest := area_of(load.where - covered)).area > _MIN_AREA:
                    laid.append(replace(load, where=rest))
                    self.loads.append(laid[-1])

    def _stated(self, element: Member | Space, slab: Member, area: Area) -> list[AppliedLoad]:
        """Return the loads that an element's properties put on an area of a slab."""
        try:
            found = property_loads(element.properties) if area.area else {}
        except ValueError as error:
            self._assume([slab], str(error))
            return []
        return [
            AppliedLoad(element.name, Duration(kind), area, slab.body.z1, load.value, slab, load.assumed)
            for kind, load in found.items()
        ]

    def _near(self, points: Floats) -> list[Member]:
        """Return the members that a load through these points may lie on."""
        if not len(points):
            return []
        low, high = points[:, 2].min() - LEVEL_REACH, points[:, 2].max() + LEVEL_REACH
        hull = shapely.multipoints(points[:, :2]).convex_hull
        return self.neighbours.near(hull, low, high, reach=_REACH_IN_PLAN)

    def _level_with(self, points: Floats) -> list[Member]:
        """Return where a stray load may belong: the slabs at its level, or else every member."""
        heights = points[:1, 2]
        level = [slab for slab in self.slabs if (abs(heights - slab.body.z1) < LEVEL_REACH).any()]
        return level or list(self.neighbours.members)

    def _assume(self, members: Iterable[Member], what: str) -> None:
        """Keep everything that the members load from passing, for the reason `what`."""
        self.remarks[what] += 1
        self.assumptions.update(dict.fromkeys(members, Assumption("loads", what, _SETTLE)))


def _downward(action: Action) -> Iterator[tuple[Geometry, float, float]]:
    """Yield an action as uniform loads, each a plan shape, a level and a value. The total is kept."""
    points, values = action.points, -action.forces[:, 2]
    if action.distribution is LoadDistribution.POINT:
        yield Point(points[0, :2]), float(points[0, 2]), float(values[0])
    elif action.distribution is LoadDistribution.LINE:
        values = np.broadcast_to(values, len(points))
        for start, end, first, last in zip(points, points[1:], values, values[1:], strict=False):
            steps = 1 if first == last else _STEPS
            cuts = np.linspace(start, end, steps + 1)
            for step in range(steps):
                value = first + (last - first) * (step + 0.5) / steps
                yield _spread_along(cuts[step : step + 2], value * float(np.linalg.norm(end - start)) / steps)
    else:
        yield _spread_over(action, float(values[0]))


def _spread_along(ends: Floats, total: float) -> tuple[Geometry, float, float]:
    """Return a total in N as a uniform load between two points."""
    line = LineString(ends[:, :2])
    if line.length < _STEEP_LINE * np.ptp(ends[:, 2]) + 1:  # down a column: put at its top, to load it all
        return Point(ends[ends[:, 2].argmax(), :2]), float(ends[:, 2].max()), float(total)
    return line, float(ends[:, 2].mean()), float(total / line.length)


def _spread_over(action: Action, value: float) -> tuple[Geometry, float, float]:
    """Return a surface action as a uniform load in plan."""
    points = action.points
    outer, *holes = (float(np.linalg.norm(area_vector(ring))) for ring in (points, *action.holes))
    true_area = outer - sum(holes)
    plan = area_of(shapely.make_valid(Polygon(points[:, :2], [hole[:, :2] for hole in action.holes])))
    if plan.area > _STEEP_AREA * true_area:
        middle = float(points[:, 2].min() + points[:, 2].max()) / 2
        return plan, middle, value * max(true_area / plan.area, 1.0)
    # On a wall: along its top.
    across = points[:, np.ptp(points[:, :2], axis=0).argmax()]
    ends = points[[across.argmin(), across.argmax()]]
    ends[:, 2] = points[:, 2].max()
    return _spread_along(ends, value * true_area)


def _is_self_weight(action: Action, value: float, members: list[Member]) -> bool:
    """Return True if the case is named as self-weight and the value is one of the members' weight."""
    named = not action.case.adds_self_weight and names_self_weight(action.case.name)
    if not named or action.distribution is LoadDistribution.POINT:
        return False
    for member in members:
        body = member.body
        if action.distribution is LoadDistribution.AREA:
            extent = body.footprint.area
        else:
            corners = shapely.get_coordinates(shapely.oriented_envelope(body.footprint))
            extent = float(np.linalg.norm(np.diff(corners, axis=0), axis=1).max())
        if _SELF_WEIGHT[0] < value / (1e-6 * CONCRETE_DENSITY * body.volume / extent) < _SELF_WEIGHT[1]:
            return True
    return False
