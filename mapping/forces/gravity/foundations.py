"""The forces that columns and walls put on a foundation, in one model of a building."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from checks.core.actions import FoundationLoad
from ifc_reader.arrays import Floats
from ifc_reader.elements import Kind, Member
from mapping.forces.gravity.arrangements import ALL_SPANS
from mapping.forces.gravity.design import Design, Probe
from mapping.forces.point_loads import as_point_loads, patch_around
from mapping.idealisation.whole_model import WholeModel
from mapping.loads.values import Case
from structural_analysis.results import Response
from structural_analysis.structure import Foundation, Link

_ABOVE = 1000.0  # mm over a foundation, within which a ground beam or a screed passes load to it


def supports_on(model: WholeModel, members: Sequence[Member]) -> list[Foundation | Link]:
    """Return the feet of the columns and walls on some members, also those that stand on a beam over them."""

    def is_over(x: float, y: float, z: float) -> bool:
        bodies = (each.body for each in members)
        return any(
            e.z0 - 1 <= z <= e.z1 + _ABOVE and shapely.intersects_xy(e.footprint, x, y) for e in bodies
        )

    through = {each for member in members for each in model.building.structure.neighbours.touching(member)}
    others = (by for by in model.supports if by in through and by.kind not in (Kind.FOOTING, Kind.SLAB))
    return [
        *(each for member in members for each in model.supports.get(member, ())),
        *(each for by in others for each in model.supports[by] if is_over(*_points(each).mean(axis=0))),
    ]


def _points(support: Foundation | Link) -> Floats:
    return support.point[None] if isinstance(support, Foundation) else support.points


class SolvedFoundation:
    """The loads on some members of one foundation. `cases` are their characteristic totals, (1, cases)."""

    def __init__(self, design: Design, members: Sequence[Member]) -> None:
        supports = supports_on(design.gravity.model, members)
        places = list(map(_points, supports))
        self._patches, underside = [patch_around(p[:, :2]) for p in places], min(m.body.z0 for m in members)

        def measure(response: Response, _: object) -> Floats:
            about = (np.append(patch.mean(axis=0), underside) for patch in self._patches)
            found = np.array([response.reaction(*each) for each in zip(supports, about, strict=True)])
            return found.reshape(-1, 6, response.cases)[:, [2, 4, 3]] * np.array([[1], [-1], [1]])

        self._design, self._effects = design, design.effects(Probe(len(supports), measure, {}))
        self.cases = np.abs(self._effects.cases[:, :1]).sum(axis=0)
        self.sways = design.sway is not None

    def loads(self, *added: Case, without: Case | None = None) -> tuple[FoundationLoad, ...]:
        """Return each combination with all spans loaded, with some cases added to the permanent load."""
        cases, points = self._effects.cases, np.concatenate([np.zeros((0, 2)), *self._patches])
        more = cases[..., list(added)].sum(axis=2) - (0 if without is None else cases[..., without])
        found = []
        for number, state in enumerate(self._design.states):
            totals = self._effects.states[..., number] + state.factors.G * more
            forces = np.concatenate([np.zeros(0), *map(as_point_loads, self._patches, totals)])
            found.append(FoundationLoad(state.name(ALL_SPANS), points, forces))
        return tuple(found)
