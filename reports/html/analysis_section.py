"""The section of the page that shows what the built-in analysis assumed."""

from __future__ import annotations

from checks.core import units
from checks.core.analysis_results import AnalysisOverview, FloorDrawing, Symbol
from reports.html.markup import Html, joined, section, tag
from reports.html.structure_figures import ELEVATIONS, OBLIQUE, PLAN, deflected_layers, figure, key, layers_of

_MEANINGS = {
    Symbol.COLUMN: "Column",
    Symbol.BRACED: "Column held by bracing that is stated but not drawn",
    Symbol.WALL: "Wall that bears",
    Symbol.BEAM: "Beam",
    Symbol.SLAB: "Slab",
    Symbol.PRECAST: "Simply supported slab or plank",
    Symbol.FOUNDATION: "Foundation",
    Symbol.SUPPORT: "Support",
    Symbol.HINGE: "Hinge",
    Symbol.TRANSFER: "Stands on a slab or beam",
    Symbol.UNSUPPORTED: "No way to the ground",
}
_POINTS = Symbol.SUPPORT, Symbol.HINGE, Symbol.TRANSFER


def analysis_section(overview: AnalysisOverview | None) -> Html:
    """Return the idealised structure and the deflected shapes; nothing without an analysis."""
    if overview is None:
        return Html()
    floors = overview.floors
    whole = figure(
        [each for floor in floors for each in layers_of(floor.symbols)], OBLIQUE, "The idealised structure"
    )
    winds = [
        figure(
            deflected_layers(shape, shape.lines),
            ELEVATIONS[axis],
            f"Under wind along {'XY'[axis]}, exaggerated: at most {units.length(shape.greatest, 1)}",
        )
        for axis, shape in overview.under_wind.items()
        if shape.lines
    ]
    present = (each for each in _MEANINGS if any(each in floor.symbols for floor in floors))
    legend = tag(
        "p", *(tag("span", key(each, each in _POINTS), _MEANINGS[each]) for each in present), class_="legend"
    )
    worst = max(floors, key=lambda floor: floor.deflected.greatest)
    return section(
        "analysis",
        "The structure as analysed",
        tag("div", whole, legend),
        tag("div", *winds, class_="halves sways"),
        *(_floor(floor, shown=floor is worst) for floor in reversed(floors)),
    )


def _floor(floor: FloorDrawing, shown: bool) -> Html:
    """Return a floor's plan and deflected shape, folded away unless `shown`."""
    shape, title = floor.deflected, floor.loads.name
    # In plan the slab lies under the marks of what carries it.
    layers = sorted(layers_of(floor.symbols), key=lambda each: each[0] not in (Symbol.SLAB, Symbol.PRECAST))
    figures = [
        figure(
            [each for each in layers if each[0] != Symbol.SUPPORT], PLAN, "Plan, with what stands under it"
        )
    ]
    if shape.lines:
        title += f": deflects {units.length(shape.greatest, 1)} at most"
        under = [
            line
            for each in (Symbol.COLUMN, Symbol.BRACED, Symbol.WALL)
            for line in floor.symbols.get(each, ())
        ]
        caption = "Under the quasi-permanent load, from the level as cast, exaggerated"
        figures.append(figure(deflected_layers(shape, under), OBLIQUE, caption))
    parts = joined([tag("summary", title), tag("div", *figures, class_="halves")])
    return tag("details", parts, class_="floor", **({"open": ""} if shown else {}))
