"""The forces that columns and walls put on a foundation, in one model of a building."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from checks.core.actions import FoundationLoad
from ifc_reader.arrays import Floats
from ifc_reader.elements import Member
from mapping.forces.gravity.arrangements import ALL_SPANS
from mapping.forces.gravity.design import Design, Probe
from mapping.forces.point_loads import as_point_loads, patch_around
from mapping.loads.values import Case
from structural_analysis.results import Response
from structural_analysis.structure import Foundation


class SolvedFoundation:
    """The loads on some members of one foundation. `cases` are their characteristic totals, (1, cases)."""

    def __init__(self, design: Design, members: Sequence[Member]) -> None:
        supports = [each for member in members for each in design.gravity.model.supports.get(member, ())]
        places = [each.point[None] if isinstance(each, Foundation) else each.points for each in supports]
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
