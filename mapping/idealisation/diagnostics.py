"""The notices, facts and assumptions that concern the analysis as a whole."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from checks.core import units
from checks.core.results import Notice
from checks.core.values import Assumption
from ifc_reader.elements import Element, Kind, MaterialCategory, Member
from ifc_reader.material_category import SOIL_NAME
from ifc_reader.wording import listed
from mapping.building import Building
from mapping.idealisation.assumptions import UNBALANCED, UNREAD_WEIGHT
from mapping.idealisation.bearing_walls import BearingWalls
from mapping.idealisation.building_loads import size_of
from mapping.idealisation.gravity_cases import GravityCases
from mapping.idealisation.load_assignment import LoadAssignment
from mapping.idealisation.undrawn_floors import UndrawnFloors
from mapping.loads.wind import Wind
from mapping.materials import material_category
from mapping.settings.parameters.columns import BRACED
from mapping.settings.parameters.materials import STRUCTURAL

_BALANCED = 0.001  # of the load put in
_LIGHT = (MaterialCategory.FINISH, MaterialCategory.OTHER)

_TITLE = "Analysis: "
_BOUNDED_NEARBY = "A column or joint nearby passes only if it could take that load too."
_FAILED = "a floor of {} could not be modelled, and loads the nearest columns and walls. " + _BOUNDED_NEARBY
_UNSUPPORTED = (
    "no way to the ground for {}, with {load}. That load is put on the nearest columns and walls. "
    + _BOUNDED_NEARBY
    + " Make each touch its supports, or set structural = false for it in a rule."
)
_DEFLECTED = "implausible sag in {}: a support may be missing. " + _BOUNDED_NEARBY
_UNDRAWN_FLOOR = (
    "no floor is drawn on the beams of {}. A column under them passes only if it could also carry a solid "
    "concrete floor between them, with the stated floor loads."
)
_UNREAD = "the load of {} is missing, since the shape could not be read. No column passes on these forces."
_BOTH_WAYS = "A verdict is final only if it holds both ways. Set bearing = true or false for them in a rule."
_NEEDED = (
    "walls that may be partitions ({}) had to carry a floor, which does not stand without them. " + _BOTH_WAYS
)
_LIKELY = (
    "walls that stand on a slab or beam, start above the foundations, or are marked as not load-bearing "
    "({}), are taken to carry since they are of thick concrete. " + _BOTH_WAYS
)
_NOT_COUNTED_ON = (
    "walls that may be partitions ({}) are taken to weigh and not to carry. Unless the model marks them as "
    "not load-bearing, a verdict is final only if it holds both ways. Set bearing = true in a rule for those "
    "that do carry."
)
_UNSTABLE = (
    "THE STRUCTURE IS UNSTABLE. Under the design loads it buckles in sway, at the columns of {}. "
    "Brace it, or stiffen those columns and their floors."
)
_NO_BRACING = (
    "NO BRACING IS SHOWN. braced = true is stated, but the walls in the model, if it has any, cannot by "
    "themselves hold the columns of {} against sway and twisting. They are checked as braced, with no moment "
    "from wind. Confirm that something braces them, or take braced out and state the wind."
)
_FOUND_BRACED = "braced is not stated. The walls in the model brace the columns of {}."
_FOUND_UNBRACED = (
    "braced is not stated. No walls in the model brace the columns of {}, which pass only with wind stated."
)
_NO_WIND = "wind is left out, since none is stated. Earthquake is always left out."
_SOME_WIND = (
    "wind is stated for only one direction, or not for every floor, so no unbraced column passes. "
    "State wind_x_kN and wind_y_kN, as 0 where there is none. Earthquake is always left out."
)
_NO_EARTHQUAKE = "wind and sway are included. Earthquake is always left out."
_WEIGHED = (
    "drawn layers, finishes, soil, roofs, panels or objects of {} weigh, in addition to dead_kN_m2 and "
    "facade_kN_m. Those need cover only what is not drawn."
)
_BOUNDED = (
    "no density is stated for the materials of {}: {materials}. A verdict is final only if it holds for a "
    "light and a heavy one. Set density_kN_m3 in a rule where it decides."
)


def imbalance(gravity: GravityCases) -> float:
    """Return the share of the load put in by which the reactions differ from it."""
    load_in, load_out = float(size_of(gravity.loads.total)), float(size_of(gravity.reactions))
    return abs(load_out - load_in) / max(abs(load_in), 1.0)


def facts_of(gravity: GravityCases) -> dict[str, Any]:
    """Return the analysis' own figures for the results file."""
    return {
        "load_in_kN": round(float(size_of(gravity.loads.total)) / 1e3, 1),
        "load_out_kN": round(float(size_of(gravity.reactions)) / 1e3, 1),
        "difference_percent": round(100 * imbalance(gravity), 4),
        "load_without_support_kN": round(gravity.without_support / 1e3, 1),
        "decks": len(gravity.skeleton.decks),
        "decks_solved": len({each.floor for each in gravity.model.floors.values()})
        + len(gravity.model.failed),
    }


def global_assumptions(gravity: GravityCases) -> tuple[Assumption, ...]:
    """Return the assumptions that cannot be placed, and so reach every column."""
    candidates = {
        UNREAD_WEIGHT: bool(_unread(gravity.building)),
        UNBALANCED: not imbalance(gravity) <= _BALANCED,
    }
    return tuple(assumption for assumption, applies in candidates.items() if applies)


def sway_notices(gravity: GravityCases, wind: Wind, unstable: np.ndarray) -> list[Notice]:
    """Return the notices about instability, bracing and the actions that are left out."""
    bracing, inputs = gravity.bracing, gravity.building.inputs
    columns = np.array([each.lengths[0].column for each in gravity.skeleton.elements], dtype=object)
    unstated = (
        np.array([inputs.get(column, BRACED) is None for column in columns], dtype=bool)
        & bracing.ends_in_a_floor
    )
    left_out = _NO_WIND if not wind.cases else _NO_EARTHQUAKE if wind.complete else _SOME_WIND
    return [
        *_about(columns[unstable], _UNSTABLE, prominent=True),
        *_about(columns[bracing.not_shown], _NO_BRACING, prominent=True),
        *_about(columns[unstated & bracing.shown], _FOUND_BRACED),
        *_about(columns[unstated & ~bracing.shown], _FOUND_UNBRACED),
        Notice(_TITLE + left_out),
        *wind.notices,
    ]


def notices_of(gravity: GravityCases, walls: BearingWalls, loads: LoadAssignment) -> list[Notice]:
    """Return the notices about what the analysis could not model, or had to assume."""
    needed = set(walls.needed)
    likely = [wall for wall in walls.doubtful if wall in walls.likeliest and wall not in needed]
    spans = (span for deck in gravity.skeleton.decks for span in deck.spans)
    deflected = [member for span in spans if span in gravity.sagging_spans for member in span.members]
    failed = [member for deck in gravity.model.failed for span in deck.spans for member in span.members]
    materials = listed(
        list(dict.fromkeys(name for each in loads.bounded for name in _bounded_materials(each)))
    )
    notices = [
        *_about(failed, _FAILED),
        *_about(gravity.unsupported, _UNSUPPORTED.replace("{load}", units.force(gravity.without_support))),
        *_about(deflected, _DEFLECTED),
        *_about(_unread(gravity.building), _UNREAD),
        *_about(walls.needed, _NEEDED),
        *_about(likely, _LIKELY),
        *_about((wall for wall in walls.doubtful if wall not in walls.likeliest), _NOT_COUNTED_ON),
        *_about(loads.weighed, _WEIGHED),
        *_about(loads.bounded, _BOUNDED.replace("{materials}", materials)),
    ]
    if cases := ", ".join(sorted(set(loads.unplaced))):
        notices.append(Notice(f"{_TITLE}loads of {cases} lie on no member. {_BOUNDED_NEARBY}"))
    if not imbalance(gravity) <= _BALANCED:
        load_in, load_out = (
            units.force(float(size_of(each))) for each in (gravity.loads.total, gravity.reactions)
        )
        figures = f"{load_in} go in and {load_out} reach the ground"
        notices.append(Notice(f"{_TITLE}{figures}. No column passes on these forces."))
    return notices


def undrawn_floor_notices(undrawn: UndrawnFloors) -> list[Notice]:
    """Return the notice on the beams whose floor is not drawn, and is bounded."""
    return _about((span.members[0] for span in undrawn.loads), _UNDRAWN_FLOOR)


def _about(elements: Iterable[Element], message: str, prominent: bool = False) -> list[Notice]:
    """Return one notice with the number of the elements in its message; none without elements."""
    ids = tuple(dict.fromkeys(element.id for element in elements))
    count = f"{len(ids)} element{'s' * (len(ids) != 1)}"
    return [Notice(_TITLE + message.replace("{}", count, 1), ids, prominent)] if ids else []


def _bounded_materials(element: Member) -> list[str]:
    """Return the names of an element's materials other than concrete and steel."""
    parts = (material for material, _ in (*element.layers, *element.build_up, *element.other_parts))
    exact = (MaterialCategory.CONCRETE, MaterialCategory.STEEL)
    return [each.name or "unnamed" for each in (element.material, *parts) if each.category not in exact]


def _unread(building: Building) -> list[Element]:
    """Return the unread members that would weigh. One with no body is a container, or is not there."""
    members = [
        each.element
        for each in building.model.unread
        if each.kind in (Kind.SLAB, Kind.BEAM, Kind.WALL, Kind.COLUMN)
        and "no body" not in each.reason
        and (material_category(each.element, building.inputs) not in _LIGHT or _is_soil(each.element))
    ]
    others = (each.element for each in building.model.ignored if each.unreadable)
    heavy = [each for each in others if each.ifc_class == "IfcRoof" or _is_soil(each)]
    return [
        each for each in (*members, *heavy) if building.inputs.get_or_default(each, STRUCTURAL, True).value
    ]


def _is_soil(element: Element) -> bool:
    return bool(SOIL_NAME.search(f"{element.name} {element.material.name}"))
