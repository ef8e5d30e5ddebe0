"""The sway of a building under wind and imperfections, to second order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from checks.core.loads import LoadFactors, LoadRules
from ifc_reader.arrays import Floats
from mapping.idealisation.bracing import inclination_loads, leaning_loads, wall_loads
from mapping.idealisation.gravity_cases import CRACKED, GravityCases
from mapping.idealisation.soft_columns import least_stiffness
from mapping.idealisation.whole_model import Skeleton
from mapping.loads.values import case_factors
from mapping.loads.wind import Storey, Wind
from mapping.structure.supports.spans import SpanningMember
from structural_analysis.conditions import Conditions
from structural_analysis.model import GROSS
from structural_analysis.results import Loads, Response
from structural_analysis.solve import Solver

_ATTEMPTS = 6  # at telling the columns that make the structure unstable from the others


def storeys_of(skeleton: Skeleton) -> dict[SpanningMember, Storey]:
    """Return each diaphragm as a storey, lowest first, by the span that stands for it."""
    spans: dict[SpanningMember, list[SpanningMember]] = defaultdict(list)
    for span, root in skeleton.diaphragm_of.items():
        spans[root].append(span)
    storeys = {}
    for root, own in spans.items():
        level = max(own, key=lambda span: span.outline.area).z1
        outline = shapely.union_all([span.outline for span in own])
        storeys[root] = Storey(
            [m for span in own for m in span.members], outline, level, skeleton.stage_at(level)
        )
    return dict(sorted(storeys.items(), key=lambda each: each[1].level))


def held_storeys(
    gravity: GravityCases, storeys: dict[SpanningMember, Storey]
) -> dict[SpanningMember, Storey]:
    """Return the storeys that have a way to the ground in a model."""
    return {
        root: storey
        for root, storey in storeys.items()
        if root in gravity.model.diaphragms
        and not all(each in gravity.unsupported for each in storey.members)
    }


def _nearest(loose: Storey, held: dict[SpanningMember, Storey]) -> SpanningMember:
    """Return the storey that takes the wind on one without support, as it takes its weight."""
    return min(
        held,
        key=lambda root: np.hypot(held[root].outline.distance(loose.outline), held[root].level - loose.level),
    )


class Sway:
    """A building's response to horizontal load."""

    def __init__(
        self,
        gravity: GravityCases,
        storeys: dict[SpanningMember, Storey],
        wind: Wind,
        soft: LoadRules | None = None,
    ) -> None:
        """With `soft`, the columns and foundations have the least stiffness that those rules give them."""
        self._gravity, self._model, self.wind = gravity, gravity.model, wind
        chosen = gravity.building.settings.analysis.stiffness
        stiffness = GROSS if chosen == "gross" else CRACKED
        cracks = np.array([each.cracks for each in self._model.structure.members], dtype=bool)
        softer = (
            np.where(cracks, self._least_stiffness(soft) / stiffness.column, 1.0)
            if soft and not chosen
            else 1.0
        )
        feet = self._model.softest_feet if soft else {}
        self._conditions = Conditions(stiffness, softer, gravity.bracing.stated, rotational=feet)
        self.unstable = np.zeros(len(cracks), dtype=bool)
        self._wind = np.zeros((self._model.structure.size, len(wind.cases)))
        held = held_storeys(gravity, storeys)
        for number, (root, storey) in enumerate(storeys.items()):
            if held:
                diaphragm = self._model.diaphragms[root if root in held else _nearest(storey, held)]
                x, y = shapely.get_coordinates(storey.outline.centroid)[0] - diaphragm.origin
                own = np.array([forces[number] for forces in wind.cases.values()]).reshape(-1, 3).T
                self._wind[diaphragm.dofs] += np.array([[1, 0, 0], [0, 1, 0], [-y, x, 1]]) @ own
        # The imperfection acts with each case, in the direction of its forces.
        totals = np.array([forces[:, :2].sum(axis=0) for forces in wind.cases.values()]).reshape(-1, 2)
        for total, name in zip(totals, wind.cases, strict=True):
            total[:] = total / np.hypot(*total) if total.any() else np.eye(2)[int(name.startswith("wind_y"))]
        self._leans = totals.T
        self.directions = [f"{name.replace('_', ' ')} {sense}" for name in wind.cases for sense in "+−"]

    @cached_property
    def first_order(self) -> Solver:
        """Return the structure with its stiffness in sway, and no axial force."""
        return Solver(self._model.structure, self._conditions)

    @cached_property
    def under_wind(self) -> Response:
        """Return the first-order response to each of the wind's load cases."""
        return self.first_order.solve(Loads(self._wind))

    def second_order(self, factors: LoadFactors, theta_i: float) -> tuple[Response, Response]:
        """Return a combination's second-order response in each direction, and that to its gravity load alone.

        Their difference is what sway adds. Columns that make the structure unstable are marked, and are then
        taken to first order.
        """
        gravity, count = self._gravity, len(self.directions)
        on_cases = case_factors(factors, gravity.loads.cases)
        N = self._compression @ on_cases
        leaning = leaning_loads(self._model, self._wall_loads @ on_cases)
        inclined = inclination_loads(self._model, N, leaning)
        lateral = factors.wind * self._wind + theta_i * inclined @ self._leans
        vertical = gravity.cases.combined(on_cases[:, None])
        everything = vertical.combined(np.ones((1, count)))
        everything.nodal[:] += np.repeat(lateral, 2, axis=1) * np.tile([1, -1], count // 2)
        for _ in range(_ATTEMPTS):
            try:
                solver = Solver(
                    self._model.structure, replace(self._conditions, N=N * ~self.unstable, leaning=leaning)
                )
                break
            except np.linalg.LinAlgError:
                drifts = np.linalg.norm(self.first_order.solve(Loads(inclined)).members().drift, axis=(1, 2))
                leaning = leaning if drifts[~self.unstable].max(initial=0) > 0.5 else []
                self.unstable |= drifts >= drifts[~self.unstable].max(initial=0) / 2
        else:
            self.unstable[:], solver = True, self.first_order
        return solver.solve(everything), self.first_order.solve(vertical)

    def inclination(self, rules: LoadRules) -> float:
        """Return the building's imperfection in radians."""
        elements, panels = self._model.skeleton.elements, self._model.walls.shells
        levels = [z for each in elements for z in (each.bottom.z, each.top.z)] + [
            z for p in panels for z in (p.z0, p.z1)
        ]
        founded = sum(each.bottom.fixed and not each.bottom.below for each in elements) + len(
            {wall for wall, _ in self._model.walls.on_the_ground}
        )
        return rules.theta_i(float(np.ptp(levels or [0])), founded)

    def _least_stiffness(self, rules: LoadRules) -> Floats:
        """Return each column's least EI over its gross one, under its characteristic load."""
        N, building = self._gravity.total.members().N[:, 0].tolist(), self._gravity.building
        columns = zip(self._model.skeleton.elements, N, strict=True)
        return np.array([least_stiffness(element, own, building, rules) for element, own in columns])

    @cached_property
    def _compression(self) -> Floats:
        return self._gravity.response.members().N

    @cached_property
    def _wall_loads(self) -> Floats:
        return wall_loads(self._model, self._gravity.response)


def can_be_softer(gravity: GravityCases) -> Sequence[bool]:
    """Return whether the columns' stiffness in sway, and whether that of their foundations, is left open."""
    sways = not gravity.bracing.braced.all()
    return sways and not gravity.building.settings.analysis.stiffness, sways and bool(
        gravity.model.softest_feet
    )
