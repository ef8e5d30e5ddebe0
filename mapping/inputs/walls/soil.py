"""Tells which wall piers evidently retain soil, whose pressure the analysis does not know."""

from __future__ import annotations

import shapely

from checks.core.values import Assumption, AssumptionOnPass
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.idealisation.piers import Pier
from mapping.idealisation.wall_lines import THROUGH_A_FLOOR
from mapping.inputs.walls.restraints import sides_covered
from mapping.loads.drawn_weights import is_ground
from mapping.settings.parameters.walls import EARTH_PRESSURE
from mapping.structure.neighbours import Neighbours
from mapping.tolerances import LOWEST_STOREY

_BESIDE = 600.0  # mm from a face, which clears insulation and drainage
_ABOVE_EVERYTHING = 1e12
RETAINS_SOIL = AssumptionOnPass(
    "earth_pressure",
    "The wall seems to retain soil, and the analysis knows no earth or water pressure",
    "Check these walls for earth and water pressure by hand, and then set earth_pressure = false for them",
)


class RetainedSoil:
    """The evidence of soil beside a building's walls."""

    def __init__(self, building: Building) -> None:
        self._building = building
        bodies = (*building.model.non_structural, *building.model.members)
        self._drawn = Neighbours([each for each in bodies if is_ground(each)])

    def assumed(self, pier: Pier) -> tuple[Assumption, ...]:
        """Return the assumption that a pier needs no earth pressure, if it has some or seems to."""
        stated = self._building.inputs.get(pier.walls[0], EARTH_PRESSURE)
        return (RETAINS_SOIL,) if (stated.value if stated else self._retains(pier)) else ()

    def _retains(self, pier: Pier) -> bool:
        """Return True if the ground lies a storey's height above the foot of a pier, on one side alone.

        Drawn soil or a floor on the ground shows that. So does an outer wall that starts so far below zero.
        """
        level, graph = pier.foot + LOWEST_STOREY, self._building.supports
        if pier.soffit < level:
            return False
        neighbours, reach = self._building.structure.neighbours, 2 * _BESIDE

        def slabs(low: float, high: float) -> list[Member]:
            return neighbours.near(pier.outline, low, high, Kind.SLAB, Kind.FOOTING, reach=reach)

        floors = sides_covered(pier, slabs(pier.foot - THROUGH_A_FLOOR, level), _BESIDE)
        higher = slabs(level, _ABOVE_EVERYTHING)
        ground = [each for each in higher if each in graph.spans.grounded or self._lies_on_soil(each, pier)]
        ground += self._drawn.near(pier.outline, level, _ABOVE_EVERYTHING, reach=reach)
        if len(floors) < 2 and sides_covered(pier, ground, _BESIDE) - floors:
            return True
        over = sides_covered(pier, slabs(level, pier.soffit + THROUGH_A_FLOOR), _BESIDE)
        return level <= 0 and len(over | floors) == 1 and self._is_outermost(pier, -next(iter(over | floors)))

    def _lies_on_soil(self, slab: Member, pier: Pier) -> bool:
        graph = self._building.supports
        soil = graph.soil.get(graph.spans.of[slab]) if slab in graph.spans.of else None
        return soil is not None and soil.area.dwithin(pier.outline, _BESIDE)

    def _is_outermost(self, pier: Pier, side: int) -> bool:
        """Return True unless one side of a pier faces a shaft or a well within the floor over it."""
        point = shapely.Point(
            pier.outline.centroid.coords[0] + side * (pier.thickness / 2 + _BESIDE) * pier.normal
        )
        near = self._building.structure.neighbours.near(
            pier.outline, pier.soffit, pier.soffit + THROUGH_A_FLOOR, Kind.SLAB
        )
        floor = shapely.get_parts(shapely.union_all([each.body.footprint for each in near]))
        return not shapely.contains(shapely.polygons(shapely.get_exterior_ring(floor)), point).any()
