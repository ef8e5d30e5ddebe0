"""The idealised structure, its loads and its deflected shapes, as the report of a check draws them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np
import shapely

from checks.core.analysis_results import AnalysisOverview, Condition, DeflectedShape, FloorDrawing, Symbol
from checks.core.loads import LoadRules
from checks.core.values import Source
from checks.core.wording import counted
from ifc_reader.arrays import Floats
from mapping.forces.gravity.drifts import moved
from mapping.forces.gravity.solution import BuildingSolution
from mapping.forces.gravity.takedown import Floors
from mapping.idealisation.gravity_cases import GravityCases
from mapping.idealisation.sway import held_storeys
from mapping.idealisation.symbols import panel_rings, rings_at, symbols_of
from mapping.loads.values import case_factors
from structural_analysis.mesh import frame_of
from structural_analysis.results import FloorState, Response

_GRID_LINES, _STEPS = 14, 40  # along the longer side of the building: lines on its floors, and points on each
_STIFFNESS = {
    None: "Sections are gross under gravity load, and cracked under wind and in second order.",
    "gross": "Sections are gross in every case.",
    "cracked": "Sections are cracked in every case.",
}
_FOUNDATIONS = {
    "fixed": "Foundations do not settle.",
    "springs": "Foundations settle where subgrade_MN_m3 is stated.",
}


def basis_of(gravity: GravityCases) -> list[str]:
    """Return the choices that hold for a whole analysis, each as a sentence."""
    options = gravity.building.settings.analysis
    return [
        "The analysis is linear elastic, and each floor is rigid in its own plane.",
        "Self-weight acts on each storey as it is built, and all other load on the finished structure.",
        _STIFFNESS[options.stiffness],
        _FOUNDATIONS[options.foundations],
        "Deflections are with all spans loaded, and without creep or shrinkage.",
    ]


def bracing_conditions(solution: BuildingSolution) -> Iterator[Condition]:
    """Yield how the columns are held against sway, with their number, counted storey by storey."""
    bracing = solution.gravity.bracing
    unstated = ~(bracing.stated_braced | bracing.stated_unbraced)
    sway = "their sway is analysed to second order" if solution.wind.cases else "their sway is not analysed"
    for which, text, source in (
        (bracing.stated_braced & ~bracing.not_shown, "Braced: {}", Source.SETTINGS),
        (bracing.not_shown, "Braced by something that is not in the model: {}", Source.SETTINGS),
        (unstated & bracing.shown, "Braced by the walls: {}", Source.MODEL),
        (bracing.stated_unbraced, f"Unbraced: {{}}; {sway}", Source.SETTINGS),
        (unstated & ~bracing.shown, f"Not stated, and no walls brace {{}}; {sway}", Source.MODEL),
    ):
        if which.any():
            yield Condition("Bracing", text.format(counted(int(which.sum()), "column")), source)


def overview_of(solution: BuildingSolution, rules: LoadRules) -> AnalysisOverview:
    """Return what is drawn of a building's likeliest model."""
    gravity, floors, sway = solution.gravity, Floors(solution), solution.likeliest.sway
    symbols: list[dict[Symbol, list[Floats]]] = [defaultdict(list) for _ in floors.levels]
    for symbol, level, points in symbols_of(gravity):
        symbols[floors.at(level)][symbol].append(points)
    quasi_permanent = case_factors(rules.service(snow=True, wind=False)[-1], gravity.loads.cases)
    deflected = _deflected_floors(gravity, floors, quasi_permanent)
    under_wind = {
        axis: _swayed(solution, sway.under_wind, list(sway.wind.cases).index(name))
        for axis, name in enumerate(("wind_x", "wind_y"))
        if sway and np.any(sway.wind.cases.get(name, 0))
    }
    takedown = list(floors.takedown())
    build_up = solution.loads.build_up.by_floor(floors.at, takedown)
    drawings = list(map(FloorDrawing, takedown, map(dict, symbols), deflected, build_up))
    snow, wind = any(each.snow for each in takedown), bool(solution.wind.cases)
    conditions = [*solution.wind.conditions, *bracing_conditions(solution)]
    return AnalysisOverview(
        drawings, under_wind, basis_of(gravity), rules.ultimate(snow, wind), rules.notation, conditions
    )


def _deflected_floors(gravity: GravityCases, floors: Floors, factors: Floats) -> Iterator[DeflectedShape]:
    """Yield each floor's shape in one combination."""
    lines: dict[int, list[Floats]] = defaultdict(list)
    displacements: dict[int, list[Floats]] = defaultdict(list)
    greatest = np.zeros(len(floors.levels))
    size = max((frame_of(hull).size[0] for hull in floors.stacking.hulls), default=0.0)
    grid = cache(lambda outline: _grid_lines(outline, size))
    for deck, own in gravity.loads.on_decks.items():
        placed = gravity.model.floors[deck]
        kept = gravity.response.at(placed.stage, placed.dofs) @ factors[:, None]
        loads = own.with_forces(own.forces @ factors[:, None])
        state = FloorState(placed.floor, gravity.response.factors, kept, loads).displacements
        at_loads = (own.deflections @ state)[:, 0]
        for part, span in enumerate(deck.spans):
            if span.members[0] in gravity.unsupported:
                continue
            floor, (points, starts) = floors.at(span.z1), grid(span.outline)
            down = placed.floor.parts[part].deflection(points).of(state)[:, 0]
            lines[floor] += np.split(np.column_stack([points, np.full(len(points), span.z1)]), starts)
            displacements[floor] += np.split(np.outer(down, (0, 0, -1)), starts)
            greatest[floor] = max(greatest[floor], down.max(), at_loads[own.parts == part].max(initial=0))
    for floor, most in enumerate(greatest.tolist()):
        yield DeflectedShape(lines[floor], displacements[floor], most)


def _grid_lines(outline: shapely.Geometry, size: float) -> tuple[Floats, np.ndarray]:
    """Return the points of an area's edges and of a grid over it, and where they split into lines."""
    frame, lines = frame_of(outline), [shapely.LineString(ring[:, :2]) for ring in rings_at(outline, 0)]
    counts = (frame.size / size * _GRID_LINES).round().astype(int)
    for axis in (0, 1) if counts.min() > 1 else ():
        for share in np.linspace(0, 1, counts[axis] + 1)[1:-1]:
            ends = np.roll([[share, 0], [share, 1]], axis, axis=1) * frame.size
            lines += list(shapely.get_parts(shapely.LineString(frame.world(ends)) & outline))
    fine = shapely.segmentize([each for each in lines if each.length], size / _STEPS)
    points, line = shapely.get_coordinates(fine, return_index=True)
    return points, np.flatnonzero(np.diff(line)) + 1


def _swayed(solution: BuildingSolution, response: Response, case: int) -> DeflectedShape:
    """Return the floors, columns and walls in one case of wind. Each is straight between the floors."""
    gravity, model = solution.gravity, solution.gravity.model
    found = [
        (ring, moved(response, model.diaphragms[root], ring)[..., case])
        for root, storey in held_storeys(gravity, solution.storeys).items()
        for ring in rings_at(storey.outline.convex_hull, storey.level)
    ]
    greatest = max((float(np.linalg.norm(own, axis=1).max()) for _, own in found), default=0.0)
    for element, member in zip(solution.skeleton.elements, model.structure.members, strict=True):
        if element not in gravity.fallen:
            ends = [moved(response, node.diaphragm, member.ends[:1])[0, :, case] for node in member.nodes]
            found.append((member.ends, np.array(ends)))
    for panel, top in model.walls.top.items():
        bottom, z0 = model.walls.bottom_of(panel)
        for ring in panel_rings(panel) if panel not in gravity.fallen else ():
            low, high = (moved(response, each, ring)[..., case] for each in (bottom, top))
            found.append((ring, low + (high - low) * (ring[:, 2:] - z0) / max(panel.z1 - z0, 1.0)))
    return DeflectedShape(
        [line for line, _ in found], [np.pad(own, ((0, 0), (0, 1))) for _, own in found], greatest
    )
