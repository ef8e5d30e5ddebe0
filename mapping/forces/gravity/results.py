"""Gathers all that `ferrocheck analyse` reports from a building's likeliest model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from checks.core.analysis_results import AnalysisResults, Deflection, Drift, actions_left_out
from checks.core.loads import LoadFactors, LoadRules
from checks.core.results import Notice
from mapping.building import Building
from mapping.forces.gravity.design import Design
from mapping.forces.gravity.drifts import Storeys
from mapping.forces.gravity.load_cases import load_cases
from mapping.forces.gravity.members import MemberForces
from mapping.forces.gravity.overview import basis_of
from mapping.forces.gravity.solution import BuildingSolution
from mapping.forces.gravity.takedown import Floors
from mapping.idealisation.diagnostics import notices_of, sway_notices
from mapping.idealisation.gravity_cases import GravityCases
from mapping.idealisation.sway import Sway
from mapping.loads.model_loads import model_loads
from mapping.loads.values import Case, case_factors
from mapping.loads.wind import Wind
from structural_analysis.results import Response


def analysis_results(building: Building, rules: LoadRules) -> AnalysisResults | None:
    """Return the analysis of a building under one code's rules, or None if nothing in it carries load."""
    applied = model_loads(building)
    rules = rules.with_service_level_wind() if building.settings.wind else rules
    solution = BuildingSolution(building, applied)
    gravity, wind = solution.gravity, solution.wind
    if not gravity.model.structure.size:
        return None
    floors, actions = Floors(solution), (bool(gravity.loads.total[Case.SNOW]), bool(wind.cases))
    storeys, unstaged = Storeys(solution, floors), gravity.solver.solve(gravity.cases)
    ultimate, service = rules.ultimate(*actions), rules.service(*actions)
    # The imperfection alone shows whether the building is stable along an axis that has no wind.
    calm = np.zeros((len(solution.storeys), 3))
    sway = Sway(
        gravity, solution.storeys, Wind({n: wind.cases.get(n, calm) for n in ("wind_x", "wind_y")}, False)
    )
    amplifications = list(storeys.amplifications(sway, rules, ultimate))
    notices = [
        *sway_notices(gravity, wind, sway.unstable),
        *(Notice(f"{each.what}. {each.settle}.") for each in solution.assumptions),
        *applied.notices,
        *notices_of(gravity, solution.walls, solution.loads),
        *map(Notice, basis_of(gravity)),
        *(Notice(each.text) for each in rules.advisories_with(*actions)),
    ]
    return AnalysisResults(
        cases=load_cases(solution, storeys, unstaged),
        ultimate=ultimate,
        service=service,
        floors=floors.takedown(),
        design_forces=list(_design_forces(solution, rules, sway.unstable)),
        drifts=list(_drifts(solution, storeys, unstaged, service)),
        amplifications=amplifications,
        deflections=_deflections(gravity, floors, [each for each in service if "wind" not in each.name]),
        notices=notices,
        left_out=actions_left_out(bool(wind.cases)),
        stable=not sway.unstable.any(),
        without_support=float(gravity.without_support),
    )


def _design_forces(
    solution: BuildingSolution, rules: LoadRules, unstable: np.ndarray
) -> Iterator[tuple[float, float] | None]:
    """Yield the least and greatest axial force that the checks would take for each column length."""
    forces = MemberForces(Design(*solution.likeliest, rules))
    for element, buckles in zip(solution.skeleton.elements, unstable.tolist(), strict=True):
        rows = forces.column(element)
        N, faulty = rows.forces[:, 0].tolist(), buckles or solution.fault(element, rows.cases)
        yield from [None if faulty else (min(N), max(N))] * len(element.lengths)


def _drifts(
    solution: BuildingSolution, storeys: Storeys, unstaged: Response, service: Sequence[LoadFactors]
) -> Iterator[Drift]:
    """Yield the drifts under each case of wind, then each storey's greatest in each service combination."""
    sway = solution.likeliest.sway
    winds = dict(zip(solution.wind.cases, np.eye(len(solution.wind.cases)), strict=True))
    for name, own in winds.items():
        assert sway
        yield from storeys.drifts(name, [(sway.under_wind, own)])
    for each in service:
        vertical = unstaged, case_factors(each, unstaged.cases)
        if not sway or not each.wind:
            yield from storeys.drifts(each.name, [vertical])
            continue
        ways = (
            storeys.drifts(
                f"{each.name}, {name} {sense}", [vertical, (sway.under_wind, sign * each.wind * own)]
            )
            for name, own in winds.items()
            for sense, sign in (("+", 1), ("−", -1))
        )
        yield from (max(own, key=lambda drift: drift.greatest) for own in zip(*ways, strict=True))


def _deflections(gravity: GravityCases, floors: Floors, service: Sequence[LoadFactors]) -> list[Deflection]:
    """Return each floor's greatest deflection in each combination, with all spans loaded."""
    factors = np.column_stack([case_factors(each, gravity.loads.cases) for each in service])
    found: dict[tuple[int, int], Deflection] = {}
    for deck, own in gravity.loads.on_decks.items():
        totals = own.deflections @ gravity.response.floor(gravity.model.floors[deck]).displacements @ factors
        sags = gravity.sags(deck, gravity.response) @ factors
        on = np.array([-1 if s.members[0] in gravity.unsupported else floors.at(s.z1) for s in deck.spans])[
            own.parts
        ]
        for floor in np.unique(on[on >= 0]).tolist():
            points = np.flatnonzero(on == floor)
            for number, point in enumerate(points[sags[points].argmax(axis=0)]):
                new = Deflection(
                    floors.names[floor],
                    floors.levels[floor],
                    service[number].name,
                    float(sags[point, number]),
                    own.points[point].tolist(),
                    deck.spans[own.parts[point]].members[0].id,
                    float(totals[points, number].max()),
                )
                both = found.get((floor, number), new), new
                worst = max(both, key=lambda each: each.from_supports)
                found[floor, number] = worst._replace(total=max(each.total for each in both))
    return [found[key] for key in sorted(found)]
