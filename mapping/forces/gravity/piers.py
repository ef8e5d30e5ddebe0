"""The design forces of the wall piers in the built-in analysis, with their assumptions and bounds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np

from checks.core.actions import ColumnForces, Loading, NoForces, PierForces
from checks.core.values import Assumption
from mapping.forces.gravity.arrangements import Rows
from mapping.forces.gravity.bounds import Place
from mapping.forces.gravity.design import Design
from mapping.forces.gravity.members import MemberForces
from mapping.forces.gravity.pier_loads import InPlane, PlainStrip, Strips
from mapping.forces.gravity.pier_tables import PierSections, floors_at
from mapping.forces.gravity.solution import BuildingSolution
from mapping.forces.source import WallForces
from mapping.idealisation.assumptions import UNBRACED
from mapping.idealisation.piers import Pier, piers_of
from mapping.settings.parameters.columns import BRACED, BRACING_UNSTATED

_KERN = 0.3  # of a depth: the eccentricity at which a moment weighs as much as the force
_ACROSS = 0.87  # the cosine under which another wall braces a pier out of its plane
_MODELS = 4  # the likeliest, and those that bound it
_FALLEN = NoForces(
    "The wall stands on something that has no way to the ground in the model.",
    "Make the members named in the notices touch their supports.",
)


class AnalysedWalls(WallForces):
    """The piers of the likeliest model. `loading` adds the assumptions and bounds of any other forces."""

    def __init__(
        self, solution: BuildingSolution, forces: MemberForces, loading: Callable[..., Loading[Any]]
    ) -> None:
        self._solution, self._forces, self._loading = solution, forces, loading
        self.piers = piers_of(solution.building, forces.model.layout)
        self.analysed = list(forces.model.layout.panels)
        self._floors = cache(floors_at)
        # Only the last pier's tables are kept, since those of all would take much memory.
        self._sections = lru_cache(_MODELS)(self._sections_in)
        self._axes = defaultdict(list)
        for panel, diaphragm in forces.model.walls.top.items():
            self._axes[diaphragm].append(panel.piece.axis)

    def in_plane(self, pier: Pier) -> PierForces | NoForces:
        """Return the forces on the bottom and the top of a pier, in its plane."""
        return self._picked(pier, InPlane(pier))

    def strips(self, pier: Pier, numbers: Sequence[int], bearing: float) -> ColumnForces | NoForces:
        """Return the forces that may govern any of some strips."""
        return self._picked(pier, Strips(pier, numbers, bearing))

    def plain(self, pier: Pier, bearing: float, hinged: bool = False) -> ColumnForces | NoForces:
        """Return the forces on the most compressed strip of a pier that takes no tension."""
        return self._picked(pier, PlainStrip(pier, bearing), hinged)

    def _sections_in(self, pier: Pier, design: Design) -> PierSections:
        return PierSections(pier, design, self._floors(design.gravity.model))

    def _picked(
        self, pier: Pier, picking: InPlane | Strips | PlainStrip, hinged: bool = False
    ) -> Loading[Any] | NoForces:
        def rows_in(forces: MemberForces) -> Rows:
            sections = self._sections(pier, forces.design)
            table = sections.hinged if hinged else sections.elastic
            return table.rows(picking.governing(table.forces[:, picking.places]), picking.places)

        solution, sections = self._solution, self._sections(pier, self._forces.design)
        if not solution.gravity.fallen.isdisjoint(sections.panels):
            return _FALLEN
        rows = rows_in(self._forces)
        assumed = [each for span in sections.spans for each in solution.about_floor(span, rows.cases)]
        weights = np.tile([1, 1, 1 / _KERN, 1 / (_KERN * pier.thickness)], 4 * len(picking.places))
        return self._loading(rows, rows_in, Place(weights), picking.loads, (*self._bracing(pier), *assumed))

    def _bracing(self, pier: Pier) -> tuple[Assumption, ...]:
        """Return the assumption that the pier needs no wind, unless that is known.

        The columns tell whether the walls brace a floor. Without columns, some wall must run across.
        """
        solution, wall = self._solution, pier.walls[0]
        if found := solution.about_bracing(None, wall):
            return found
        top = self._forces.model.walls.top.get(pier.parts[0].panel)
        if top is None or solution.wind.complete or solution.building.inputs.get(wall, BRACED):
            return ()
        if (np.abs(np.array(self._axes[top]) @ pier.axis) < _ACROSS).any():
            return ()
        return (UNBRACED if solution.wind.cases else BRACING_UNSTATED,)
