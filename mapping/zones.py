"""Places the load zones of the settings on the slabs: under spaces, or between grid lines."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np
import shapely
from shapely import LineString
from shapely.ops import split

from checks.core.values import AssumptionOnPass
from ifc_reader.body import Area
from ifc_reader.elements import Kind, Member
from ifc_reader.mesh import area_of
from ifc_reader.model import Grid, Model, Room
from ifc_reader.selection import wildcards
from mapping.settings.parameters import all_parameters
from mapping.settings.parameters.loads import CATEGORY, LIVE
from mapping.settings.parameters.parameter import Parameter
from mapping.settings.schema import ZoneEntry
from mapping.settings.table import SettingsError
from mapping.structure.parts import Structure

_UNDER_ROOM = 600.0  # mm of finishes between a room's floor and its slab
_SUNK = 100.0  # mm by which a room may be drawn into its slab
_SLIVER = 1e4  # mm²
_REACH = 1e6  # mm beyond its grid that a zone may run
_SETTLE = "Correct the zone, or export the model with its spaces and grids"


@dataclass(frozen=True, eq=False)
class Zone:
    """A zone's stated values in N, mm and MPa, and its area in plan on each slab that it touches."""

    label: str
    values: dict[str, Any]
    areas: dict[Member, Area]
    from_workbook: bool

    def states(self, parameter: Parameter[Any]) -> bool:
        """Return True if the zone has its own value of a load. A category of use gives an imposed load."""
        return parameter.name in self.values or (parameter is LIVE and CATEGORY.name in self.values)


class LoadZones:
    """The zones that lie on slabs, and what must be assumed for those that could not be placed."""

    def __init__(self, entries: Sequence[ZoneEntry], model: Model, structure: Structure) -> None:
        self._model, self._structure = model, structure
        self.placed: list[Zone] = []
        # With the slabs that each may be meant for.
        self.unplaced: dict[AssumptionOnPass, list[Member]] = {}
        for number, entry in enumerate(entries, 1):
            self._place(entry, entry.origin or f"Zone {number}")

    def split(
        self, slabs: Iterable[Member], area: Area, parameter: Parameter[Any]
    ) -> tuple[list[tuple[Zone, Area]], Area]:
        """Return the parts of an area of some slabs in each zone that states a load, and the rest.

        Where zones overlap, the later one counts.
        """
        parts = []
        for zone in reversed(self.placed):
            own = [zone.areas[slab] for slab in slabs if slab in zone.areas] if zone.states(parameter) else []
            if own and (part := area_of(area & shapely.union_all(own))).area > 1:
                parts.append((zone, part))
                area = area_of(area - shapely.union_all(own))
        return parts, area

    def refuse_clashes(self) -> None:
        """Raise SettingsError if the workbook and the settings file give one place different loads."""
        for a, b in combinations(self.placed, 2):
            differing = [key for key, value in a.values.items() if b.values.get(key, value) != value]
            if differing and a.from_workbook != b.from_workbook:
                for slab in a.areas.keys() & b.areas.keys():
                    if (a.areas[slab] & b.areas[slab] & slab.body.footprint).area > _SLIVER:
                        raise SettingsError(
                            f"{b.label} overlaps {a.label} of the settings file, and they state different "
                            f"{differing[0]}. Keep one of them."
                        )

    def _place(self, entry: ZoneEntry, name: str) -> None:
        patterns = entry.storey or ("*",)
        in_storey = wildcards(patterns, keep_case=False)
        slabs = list(self._structure.of_kind(Kind.SLAB))
        own = [slab for slab in slabs if in_storey(slab.storey)]
        if entry.space:
            rooms = [room for room in self._model.rooms if in_storey(room.storey)]
            areas, faults = self._under_rooms(entry.space, rooms)
            storeys = {room.storey for room in rooms if any(_is_named(room, each) for each in entry.space)}
        else:
            areas, faults = self._between_axes(entry.grid or (), own)
            storeys = {slab.storey for slab in areas}
        strays = [each for each in patterns if not any(map(wildcards((each,), False), storeys))]
        if strays and not faults:
            faults.append(
                f"it lies on no slab in the storey {strays[0]}" if entry.storey else "it lies on no slab"
            )
        label = f"{name} ({entry.described})"
        if faults:
            # A room's storey need not be its slab's, and a misspelt storey may mean any.
            meant = own if own and not entry.space and len(patterns) == 1 else slabs
            self.unplaced[AssumptionOnPass("zones", f"{label} cannot be placed: {faults[0]}", _SETTLE)] = (
                meant
            )
        if areas:
            values = {key: all_parameters()[key.lower()].read(value) for key, value in entry.values.items()}
            self.placed.append(Zone(label, values, areas, bool(entry.origin)))

    def _under_rooms(
        self, patterns: Sequence[str], rooms: list[Room]
    ) -> tuple[dict[Member, Area], list[str]]:
        """Return the area of the named rooms on each slab under them, and why any cannot be placed."""
        outlines: dict[Member, list[Area]] = defaultdict(list)
        faults = []
        for pattern in patterns:
            named = [room for room in rooms if _is_named(room, pattern)]
            faults += [] if named else [f"no space is named {pattern}"]
            for room in named:
                name = f"{room.name} {room.long_name}".strip()
                if room.outline.is_empty:
                    faults.append(f"the shape of the space {name} cannot be read")
                    continue
                levels = room.z - _UNDER_ROOM, room.z + _SUNK
                near = self._structure.neighbours.near(room.outline, *levels, Kind.SLAB)
                below = [slab for slab in near if (room.outline & slab.body.footprint).area > _SLIVER]
                faults += [] if below else [f"the space {name} stands on no slab"]
                for slab in below:
                    outlines[slab].append(room.outline)
        return {slab: area_of(shapely.union_all(each)) for slab, each in outlines.items()}, faults

    def _between_axes(
        self, names: Sequence[str], slabs: list[Member]
    ) -> tuple[dict[Member, Area], list[str]]:
        """Return the area between some grid lines on each slab, and why it cannot be placed on any."""
        areas, faults = {}, []
        bay_in = cache(lambda grid: _bay(grid, names))
        for slab in slabs:
            bays = [bay for grid in self._model.grids_of(slab.storey) if (bay := bay_in(grid)) is not None]
            parts = [(bay, part) for bay in bays if (part := bay & slab.body.footprint).area > _SLIVER]
            if not bays:
                faults.append("no grid has these lines, two in each direction")
            elif any((part ^ parts[0][1]).area > _SLIVER for _, part in parts):
                faults.append("several grids have these lines, in different places")
            elif parts:
                areas[slab] = parts[0][0]
        return areas, faults


def _is_named(room: Room, pattern: str) -> bool:
    return any(
        map(wildcards((pattern,), False), (room.name, room.long_name, f"{room.name} {room.long_name}"))
    )


def _bay(grid: Grid, names: Sequence[str]) -> Area | None:
    """Return the area between the named axes, or None unless they are pairs in the grid's directions."""
    wanted = {name.strip().casefold() for name in names}
    named = ([axis for axis in axes if axis.name.casefold() in wanted] for axes in grid.directions)
    pairs = [pair for pair in named if pair]
    found = sorted(axis.name.casefold() for pair in pairs for axis in pair)
    if found != sorted(name.strip().casefold() for name in names) or any(len(pair) != 2 for pair in pairs):
        return None
    x0, y0, x1, y1 = shapely.total_bounds([axis.line for axis in grid.axes])
    plane = shapely.box(x0 - _REACH, y0 - _REACH, x1 + _REACH, y1 + _REACH)
    sides = [_side(plane, a.line, b.line) for pair in pairs for a, b in (pair, pair[::-1])]
    return area_of(shapely.intersection_all(sides))


def _side(plane: shapely.Polygon, axis: LineString, other: LineString) -> Area:
    """Return the side of an axis on which another lies. Axes are often drawn short, so it is extended."""
    points = shapely.get_coordinates(shapely.remove_repeated_points(axis))
    if not axis.is_closed:
        ends, outward = points[[0, -1]], points[[0, -1]] - points[[1, -2]]
        ends = ends + plane.length * outward / np.linalg.norm(outward, axis=1, keepdims=True)
        points = np.vstack([ends[0], points, ends[1]])
    middle = other.interpolate(0.5, normalized=True)
    return min(split(plane, LineString(points)).geoms, key=middle.distance)
