"""Columns and walls of plain concrete, by the simplified method of 12.6.5."""

from __future__ import annotations

import math
from typing import NamedTuple

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.columns import clauses
from checks.common.columns.assumptions import conservative_assumptions
from checks.common.columns.cages import describe_cage
from checks.common.columns.figures import section_figure
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.properties import bars_of, depths_of, effective_lengths, loads_of, radii_of
from checks.common.columns.rules import ColumnRules
from checks.common.columns.sheet import AXES, start_record
from checks.common.columns.sizing import cage_candidates, first_passing
from checks.core import units
from checks.core.actions import ColumnLoad, NoForces
from checks.core.formula import Formula, formula
from checks.core.record import UTILISATION_CEILING
from checks.core.results import Result
from checks.core.units import Quantity
from checks.section.outline import OutlineShape
from checks.section.section import Cage

CLAUSE = "12.6.5"
LAMBDA_MAX = 86.0  # 12.6.5.1(5)


class _Bending(NamedTuple):
    """The resistance to one load, with the imperfection about one axis."""

    ratio: float
    axis: str
    e_tot: float
    Phi: float
    N_Rd: float
    load: ColumnLoad
    formulas: tuple[Formula[float] | None, ...] = (None, None, None)  # of e_tot, Phi and N_Rd


def verify_plain(column: ColumnInput, rules: ColumnRules, annex: Annex) -> Result:
    """Return the result of a column without bars, by (12.10) and the limit on slenderness."""
    record = start_record(column, rules)
    record.step("A_s", 0.0, Quantity.AREA, text="Plain concrete", source=bars_of(column).source)
    strength = formula(clauses.f_cd_plain, column.f_ck.value, annex)
    record.evaluate("f_cd", strength, Quantity.STRESS, "12.3.1", "Design strength, plain")
    record.advise(*annex.advisories("alpha_cc_plain"))
    record.draw(section_figure(column.outline, Cage()))
    for axis in AXES:
        record.step(f"lambda_lim_{axis}", LAMBDA_MAX, clause="12.6.5.1(5)", text="Maximum for plain concrete")
    if column.outline.form is not OutlineShape.RECTANGLE:
        why = "The column is of plain concrete, and (12.10) covers rectangles only."
        return record.not_checked(why, "Check it by hand, or reinforce it.", CLAUSE)
    forces = column.forces
    worst, lam = _governing(column, rules, annex)
    if isinstance(forces, NoForces):
        N_Rd = record.step("N_Rd", worst.N_Rd, Quantity.FORCE, "(12.10)")
        why = f"{forces.why} As plain concrete it can carry {units.force(N_Rd)} without end moments."
        return record.not_checked(why, forces.supply, CLAUSE)
    forces.record_origin(record)
    record.step("combination", worst.load.combination, text="Governing combination", source=forces.source)
    record.step("N_Ed", worst.load.N, Quantity.FORCE, text="Axial force", source=forces.source)
    record.step(f"M_Ed_{worst.axis}", worst.load.N * worst.e_tot, Quantity.MOMENT, "(12.12)", "Design moment")
    text = "Resistance about that axis, at the same eccentricity"
    record.step(f"M_Rd_{worst.axis}", worst.N_Rd * worst.e_tot, Quantity.MOMENT, "(12.10)", text)
    text = f"Eccentricity about {worst.axis}, at least 6.1(4)"
    eccentricity, reduction, resistance = worst.formulas
    record.step("e_tot", worst.e_tot, Quantity.LENGTH, "(12.12)", text, by=eccentricity)
    record.step(
        "Phi", worst.Phi, clause="(12.11)", text="Reduction for eccentricity and second order", by=reduction
    )
    text = "Resistance, less the width lost about the other axis"
    record.step("N_Rd", worst.N_Rd, Quantity.FORCE, "(12.10)", text, by=resistance)
    message = f"Plain concrete: N_Ed = {units.force(worst.load.N)} against N_Rd = {units.force(worst.N_Rd)}."
    if lam > LAMBDA_MAX:
        message += f" Its slenderness of {lam:.0f} is above the {LAMBDA_MAX:.0f} allowed."
    utilisation = _utilisation(worst, lam)
    if utilisation <= 1:
        return record.verdict(utilisation, CLAUSE, message)
    record.assume(*conservative_assumptions(column))
    if column.is_strip:  # its loads are those of a cracked wall, and say nothing of the bars that it needs
        return record.verdict(utilisation, CLAUSE, message)
    (cage,) = first_passing([cage_candidates(column, rules)], rules)
    bars = cage and describe_cage(cage, column.outline)
    remedy = f"It passes with bars {bars}." if bars else "Enlarge and reinforce it."
    return record.verdict(utilisation, CLAUSE, message, remedy)


def plain_utilisation(column: ColumnInput, rules: ColumnRules, annex: Annex) -> float:
    """Return the utilisation of a plain rectangular column, which is infinite without forces."""
    return _utilisation(*_governing(column, rules, annex)) if loads_of(column) else math.inf


def _utilisation(worst: _Bending, lam: float) -> float:
    return max(worst.ratio, lam / LAMBDA_MAX if lam > LAMBDA_MAX else 0.0)


def _governing(column: ColumnInput, rules: ColumnRules, annex: Annex) -> tuple[_Bending, float]:
    """Return the worst load, which is a nominal one if there are no forces, and the greater slenderness."""
    lengths, f_cd = effective_lengths(column, rules.concrete), clauses.f_cd_plain(column.f_ck.value, annex)
    loads = loads_of(column) or [ColumnLoad("", 1.0)]
    e_i = [clauses.imperfection(annex.theta_0, each.span.length, each.l0.value) for each in lengths]
    cases = (_bending(column, load, a, lengths[a].l0.value, e_i[a], f_cd) for load in loads for a in (0, 1))
    lam = max(each.l0.value / i for each, i in zip(lengths, radii_of(column), strict=True))
    return max(cases, key=lambda each: each.ratio), lam


def _bending(column: ColumnInput, load: ColumnLoad, a: int, l0: float, e_i: float, f_cd: float) -> _Bending:
    """Return the resistance with the imperfection about axis `a`. Plain concrete carries no tension."""
    moments = max(abs(load.My_top), abs(load.My_bottom)), max(abs(load.Mz_top), abs(load.Mz_bottom))
    if load.N <= 0:
        return _Bending(UTILISATION_CEILING if load.N or any(moments) else 0.0, AXES[a], 0.0, 0.0, 0.0, load)
    h = depths_of(column)
    eccentricity = formula(clauses.e_tot, moments[a], load.N, e_i, h[a])
    reduction = formula(clauses.Phi, e_tot := eccentricity.evaluate(), l0, h[a])
    width = max(h[1 - a] - 2 * moments[1 - a] / load.N, 0.0)
    resistance = formula(clauses.N_Rd_plain, width, h[a], f_cd, Phi := max(reduction.evaluate(), 0.0))
    N_Rd, formulas = resistance.evaluate(), (eccentricity, reduction if Phi else None, resistance)
    return _Bending(load.N / N_Rd if N_Rd else UTILISATION_CEILING, AXES[a], e_tot, Phi, N_Rd, load, formulas)
