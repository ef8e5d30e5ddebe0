"""The shear of columns, as given or from their end moments. Shears along both axes combine on an ellipse."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checks.common.columns.cages import spread_cage
from checks.common.columns.figures import section_figure
from checks.common.columns.meshes import mesh_name
from checks.common.columns.sheet import AXES
from checks.common.shear.column_inputs import ColumnShearInput
from checks.common.shear.column_webs import web_of
from checks.common.shear.rules import ShearRules, ShearRulesFor
from checks.common.shear.webs import Web, WebResistance, required_links, web_resistance, write_web
from checks.core import units
from checks.core.actions import ColumnLoad, Loading, NoForces
from checks.core.bars import bar_area
from checks.core.bounds import Uncertainty, of_forces, of_values, within_bounds
from checks.core.check_specs import Check
from checks.core.figures import Figure, Pen, Shape
from checks.core.formula import formula
from checks.core.record import UTILISATION_CEILING, Record
from checks.core.required_steel import RequiredSteel
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Source
from checks.section.section import Cage

_LINKS = (
    (8, 250),
    (8, 200),
    (8, 150),
    (10, 200),
    (10, 150),
    (10, 100),
    (12, 100),
    (12, 75),
    (16, 100),
    (16, 75),
)
_ENLARGEMENTS = (50, 100, 150, 200, 300, 400)  # mm, of both sides
_LEAST_STEEL = 0.002  # of the section: the longitudinal steel that is counted on where none is drawn
_AMPLE = 1e3  # mm²/mm: links with which only the struts can govern
_GOVERNS = {"concrete": "of the concrete", "links": "of the links", "strut": "of the struts"}


class _Shear(NamedTuple):
    """The shears of one load, along y and along z."""

    load: ColumnLoad
    V: tuple[float, float]


class _Case(NamedTuple):
    """The resistance to one load."""

    ratio: float
    shear: _Shear
    resistances: list[WebResistance]


def from_end_moments(M_top: float, M_bottom: float, l: float) -> float:
    """Return the shear that balances a column's end moments. Equal signs mean single curvature."""
    return abs(M_top - M_bottom) / l


def combined(V_Ed_y: float, V_Rd_y: float, V_Ed_z: float, V_Rd_z: float) -> float:
    """Return the utilisation under shear along both axes."""
    return math.hypot(V_Ed_y / V_Rd_y, V_Ed_z / V_Rd_z)


def verify_column_shear(inputs: Sequence[ColumnShearInput], rules: ShearRulesFor) -> list[Result]:
    """Return the result of each column with bars, which is final only if it holds at the bounds."""

    def several(some: Sequence[ColumnShearInput]) -> list[Result]:
        return [_verify(each, rules) for each in some]

    def passes(some: Sequence[ColumnShearInput]) -> list[bool | None]:
        return [_governing(each, rules).ratio <= 1 for each in some]

    pairs = zip(inputs, within_bounds(inputs, several(inputs), _uncertainties, several, passes), strict=True)
    return [
        replace(result, remedy=_remedy(each, rules)) if result.fails else result for each, result in pairs
    ]


def design_column_shear(
    inputs: Sequence[ColumnShearInput], rules: ShearRulesFor
) -> list[Result | RequiredSteel]:
    """Return the links that each column without bars needs, or its failure if no links could do."""
    found: list[Result | RequiredSteel] = []
    for column in (each for each in inputs if isinstance(each.forces, Loading)):
        if _governing(ample := replace(column, links=(_AMPLE, _AMPLE)), rules).ratio > 1:
            found += verify_column_shear([ample], rules)
        else:
            found.append(_required(column, rules(column.f_ck, column.aggregate)))
    return found


def _uncertainties(column: ColumnShearInput) -> list[Uncertainty[ColumnShearInput]]:
    paths = "held_y", "held_z", "f_ck", "f_ck.density", "f_yk", "aggregate", *["cover"] * (not column.cage)
    return [*of_forces(column, "forces"), *of_values(column, *paths)]


def _height(column: ColumnShearInput) -> float:
    return getattr(column.forces, "height", None) or column.length


def _end_moments(load: ColumnLoad, axis: int) -> tuple[float, float]:
    """Return the moments at top and bottom for shear along an axis. Those of an envelope are opposed."""
    top, bottom = (load.My_top, load.My_bottom) if axis else (load.Mz_top, load.Mz_bottom)
    return (abs(top), -abs(bottom)) if load.envelope else (top, bottom)


def _shears(column: ColumnShearInput) -> Iterator[_Shear]:
    """Yield the loads that may govern: none has more shear both ways and less compression."""
    assert isinstance(column.forces, Loading)
    height, y, z, kept = _height(column), column.held_y.value, column.held_z.value, list[_Shear]()
    for load in sorted(column.forces.loads, key=lambda each: each.N):
        V_y, V_z = load.shears or (from_end_moments(*_end_moments(load, axis), height) for axis in (0, 1))
        if not any(each.V[0] >= y * V_y and each.V[1] >= z * V_z for each in kept):
            kept.append(_Shear(load, (y * V_y, z * V_z)))
            yield kept[-1]


def _cage(column: ColumnShearInput) -> Cage:
    return column.cage or spread_cage(column.outline, column.cover.value, _LEAST_STEEL * column.outline.area)


def _webs(column: ColumnShearInput) -> list[Web]:
    return [web_of(column.outline, _cage(column), column.links[a], a, column.cover.value) for a in (0, 1)]


def _governing(column: ColumnShearInput, rules_for: ShearRulesFor) -> _Case:
    rules, webs, cases = rules_for(column.f_ck, column.aggregate), _webs(column), []
    f_ywd = rules.f_ywd(column.f_yk.value).evaluate()
    for shear in _shears(column):
        y, z = own = [
            web_resistance(rules, web, f_ywd, shear.load.N, V) for web, V in zip(webs, shear.V, strict=True)
        ]
        cases.append(_Case(combined(shear.V[0], max(y.V_Rd, 1.0), shear.V[1], max(z.V_Rd, 1.0)), shear, own))
    return max(cases, key=lambda case: case.ratio)


def _verify(column: ColumnShearInput, rules_for: ShearRulesFor) -> Result:
    record, forces = Record(Check.SHEAR, column.place), column.forces
    if isinstance(forces, NoForces):
        return record.not_checked(forces.why, forces.supply)
    if not all(math.isfinite(force) for load in forces.loads for force in load[1:6]):
        return record.not_checked("One of the design forces is not a number.", "Correct the forces.")
    rules, (ratio, (load, V), found) = rules_for(column.f_ck, column.aggregate), _governing(column, rules_for)
    a = int(V[1] * found[0].V_Rd >= V[0] * found[1].V_Rd)
    record.step("member", "column", text="Checked as")
    rules.record_concrete(record)
    f_yk = record.given("f_yk", column.f_yk, Quantity.STRESS, text="Yield strength of the bars")
    record.evaluate("f_ywd", rules.f_ywd(f_yk), Quantity.STRESS, text="Design strength of the links")
    _write_forces(record, column, forces, load, a)
    clause = write_web(record, rules, _webs(column)[a], found[a])
    message = f"Along {AXES[a]}: V_Ed = {units.force(V[a])} against V_Rd = {units.force(found[a].V_Rd)}"
    message += f", that {_GOVERNS[found[a].governs]}"
    if ratio > V[a] / max(found[a].V_Rd, 1.0) + 0.005:
        message += f", and {units.force(V[1 - a])} along {AXES[1 - a]} as well"
        for axis, V_Ed, own in zip(AXES, V, found, strict=True):
            record.step(f"V_Ed_{axis}", V_Ed, Quantity.FORCE, text=f"Shear along {axis}")
            record.step(f"V_Rd_{axis}", own.V_Rd, Quantity.FORCE, text=f"Resistance along {axis}")
        both = formula(combined, V[0], max(found[0].V_Rd, 1.0), V[1], max(found[1].V_Rd, 1.0))
        record.evaluate("both_axes", both, text="Utilisation under both shears")
    message = f"{message}." if column.cage else f"No bars are modelled, and no links would do. {message}."
    if factors := [each.bounds.unfavourable for each in (column.held_y, column.held_z) if each.bounds]:
        message += f" A wall holds a part of its height, which may raise its shear {max(factors):.1f} times."
    record.draw(_elevation(column, a), section_figure(column.outline, column.cage or Cage()))
    return record.verdict(min(ratio, UTILISATION_CEILING), clause, message)


def _write_forces(
    record: Record, column: ColumnShearInput, forces: Loading, load: ColumnLoad, a: int
) -> None:
    forces.record_origin(record)
    record.step("combination", load.combination, text="Governing combination", source=forces.source)
    record.step(
        "N_Ed", load.N, Quantity.FORCE, text="Axial force, positive in compression", source=forces.source
    )
    record.step("direction", AXES[a], text="The axis along which the shear governs")
    if load.shears:
        record.step("V_Ed", load.shears[a], Quantity.FORCE, text="Design shear", source=forces.source)
        return
    moments = _end_moments(load, a)
    for name, moment in zip(("top", "bottom"), moments, strict=True):
        record.step(f"M_{name}", moment, Quantity.MOMENT, text=f"Moment at the {name}", source=forces.source)
    l = record.step(
        "l", _height(column), Quantity.LENGTH, text="Length between those moments", source=Source.MODEL
    )
    record.evaluate("V_Ed", formula(from_end_moments, *moments, l), Quantity.FORCE, text="Design shear")


def _elevation(column: ColumnShearInput, a: int) -> Figure:
    """Return the column's clear length with its bars, seen square to the governing shear."""
    edges, l = column.outline.edges[:, a], column.length
    low, high = edges.min(), edges.max()
    shapes = [Shape(Pen.CONCRETE, np.array([(low, 0), (high, 0), (high, l), (low, l)]))]
    bars = np.unique(column.cage.points[:, a].round(-1)) if column.cage else np.zeros(0)
    shapes += [Shape(Pen.BAR, np.array([(at, 0), (at, l)])) for at in bars]
    across = low + column.cover.value, high - column.cover.value
    shapes += [Shape(Pen.PROVIDED, np.column_stack([across, (z, z)]), "Links") for z in column.link_heights]
    return Figure(f"The column in elevation, with {AXES[a]} across", tuple(shapes))


def _remedy(column: ColumnShearInput, rules: ShearRulesFor) -> str:
    """Return the lightest links and the smallest section with which a column passes."""
    outline, options = column.outline, []
    for phi, s in _LINKS if column.cage else ():
        links = 2 * bar_area(phi) / s
        if _governing(replace(column, links=(links, links)), rules).ratio <= 1:
            options.append(f"closed links {mesh_name(phi, s)} over the whole length")
            break
    for added in _ENLARGEMENTS:
        y, z = 1 + added / outline.size_y, 1 + added / outline.size_z
        cage = column.cage and Cage(tuple((y * a, z * b, phi) for a, b, phi in column.cage.bars))
        if _governing(replace(column, outline=outline.scaled(y, z), cage=cage), rules).ratio <= 1:
            size = units.size(outline.size_y + added, outline.size_z + added)
            options.append(f"a section of {size}" + (" with the same bars" if cage else ""))
            break
    return (
        f"It passes with {'; or '.join(options)}."
        if options
        else "Enlarge it and add links, or reduce its end moments."
    )


def _required(column: ColumnShearInput, rules: ShearRules) -> RequiredSteel:
    """Return the links for the resultant shear along either axis, with all that a wall beside it may add."""
    held = {
        name: replace(each, value=each.bounds.unfavourable)
        for name in ("held_y", "held_z")
        if (each := getattr(column, name)).bounds
    }
    f_ywd, needs = rules.f_ywd(column.f_yk.value).evaluate(), []
    per_leg = _webs(replace(column, links=(1.0, 1.0)))
    for load, V in _shears(replace(column, **held)):
        concrete = [max(rules.V_Rd_c(w.b_w, w.d, w.A_sl, load.N / w.A_c).evaluate(), 1.0) for w in per_leg]
        suffices = combined(V[0], concrete[0], V[1], concrete[1]) <= 1
        for web in (web for web, own in zip(per_leg, V, strict=True) if own or not any(V)):
            links = 0.0 if suffices else required_links(rules, web, f_ywd, load.N, math.hypot(*V))[0]
            needs.append((links / web.A_sw_per_s, math.hypot(*V), web.d))
    links, V_Ed, d = max(needs)
    assumed = [*getattr(column.forces, "assumed", ()), *column.f_ck.assumed, *column.f_yk.assumed]
    assumed += [each.bounds.assumption for each in held.values()]
    return RequiredSteel(
        Check.SHEAR,
        replace(column.place, label=f"{column.place.label}, links, all legs each way".lstrip(", ")),
        1000 * links,
        Quantity.AREA_PER_WIDTH,
        rules.clauses["links" if links else "concrete"],
        V_Ed,
        Quantity.FORCE,
        d,
        minimum_governs=not links,
        assumed=tuple(dict.fromkeys(assumed)),
    )
