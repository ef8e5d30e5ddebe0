"""Records a column's calculation, and words its verdict. Steps keep the names that every code shares."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from checks.codes.aci318.columns import clauses
from checks.codes.aci318.columns.assessment import AciAssessment
from checks.codes.aci318.columns.lengths import length_factors, radii, stiffness
from checks.codes.aci318.materials import CONCRETE, nominal, psi
from checks.common.columns.figures import interaction_figure
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.properties import bars_of
from checks.common.columns.rules import ColumnConclusion
from checks.common.columns.sheet import AXES, bars_named
from checks.core import units
from checks.core.annex_file import unconfirmed_rule
from checks.core.bars import INCH
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.results import Advisory
from checks.core.units import POUND, SI, Quantity
from checks.section.section import Cage

_BRACED_CHART = unconfirmed_rule("k", "k follows the equation behind the alignment chart for nonsway frames")
_OWN_STORY = Advisory(
    "story-sums", "The sway magnifier is that of this column alone, which stands for the sums over its story."
)
_SWAY_IN_FORCES = Advisory(
    "second-order-limit",
    "The end moments include sway, so the limit of 1.4 in 6.2.5.3 is checked only between the column's ends.",
)


def axial_strength(column: ColumnInput, cage: Cage) -> tuple[Formula[float], Formula[float]]:
    """Return the clauses for P_o and for the greatest design strength."""
    A_g, A_st = column.outline.area / INCH**2, cage.area / INCH**2
    P_o = formula(clauses.P_o, psi(column.f_ck.value), A_g, psi(column.f_yk.value), A_st).giving(POUND)
    return P_o, formula(clauses.phi_P_n_max, P_o.evaluate() / POUND).giving(POUND)


def write_column(record: Record, column: ColumnInput) -> None:
    """Record the concrete, and the effective length and slenderness about each axis."""
    record.given("f_c", column.f_ck, Quantity.STRESS, "19.2.1", "Specified compressive strength")
    record.step("E_c", CONCRETE.modulus(column.f_ck), Quantity.STRESS, "19.2.2.1", "Modulus of elasticity")
    for axis, length, r in zip(AXES, length_factors(column), radii(column), strict=True):
        span, chart = length.ends.span, "figure R6.2.5.1"
        record.step(
            f"l_{axis}", span.length, Quantity.LENGTH, text=f"Unsupported length, bending about {axis}"
        )
        record.given(f"braced_{axis}", span.braced, text="Both ends are braced against sidesway")
        if span.l0:
            record.given(f"l0_{axis}", span.l0, Quantity.LENGTH, text="Effective length k l_u, as stated")
        else:
            ends = ("bottom", span.bottom, length.psi_bottom), ("top", span.top, length.psi_top)
            for name, end, ratio in ends:
                text = f"Stiffness ratio at the {name}: {end.restrained_by}"
                record.step(f"psi_{name}_{axis}", ratio, clause=chart, text=text)
            record.step(f"k_{axis}", length.kl_u / span.length, clause=chart, text="Effective length factor")
            record.step(f"l0_{axis}", length.kl_u, Quantity.LENGTH, chart, "Effective length k l_u")
            record.assume(*length.ends.l0.assumed)
            record.advise(*[_BRACED_CHART] * span.braced.value)
        record.step(f"r_{axis}", r, Quantity.LENGTH, "6.2.5.2", "Radius of gyration")
        ratio_of = formula(clauses.slenderness, length.kl_u / INCH, r / INCH).giving()
        record.evaluate(f"lambda_{axis}", ratio_of, clause="6.2.5.1", text="Slenderness ratio")


def write_section(record: Record, assessment: AciAssessment) -> None:
    """Record the bars of the governing section, and its axial strength."""
    column, bars = assessment.column, bars_of(assessment.column)
    record.given("f_y", nominal(column.f_yk), Quantity.STRESS, "20.2.2.4", "Specified yield strength")
    if not bars.drawn:
        record.given("cover", column.cover, Quantity.LENGTH, text="Cover to the ties, to place the bars")
    record.step("bars", bars_named(assessment), text="Bars in the governing section", source=bars.source)
    record.step("A_s", assessment.cage.area, Quantity.AREA, text="Steel that counts", source=bars.source)
    record.assume(*bars.assumed)
    P_o, greatest = axial_strength(column, assessment.cage)
    record.evaluate("P_o", P_o, Quantity.FORCE, "(22.4.2.2)", "Nominal strength at zero eccentricity")
    record.evaluate(
        "phi_P_n_max", greatest, Quantity.FORCE, "22.4.2.1", "Greatest design strength, with ties"
    )


def write_check(record: Record, assessment: AciAssessment) -> None:
    """Record the forces, the magnified moments and the design strengths."""
    load = assessment.load
    record.step("combination", load.combination, text="Governing combination")
    record.step("N_Ed", load.N, Quantity.FORCE, text="Factored axial force P_u")
    if assessment.found.slender.any():
        record.step("beta_dns", assessment.beta_dns, clause="6.6.4.4.4", text="Sustained share of P_u")
    top = float(assessment.case.phi_P_n_max) * SI.units[Quantity.FORCE].factor
    for a, axis in enumerate(AXES):
        _write_magnifiers(record, assessment, a)
        M_c, text = abs(assessment.M_c[a]), f"Design strength φM_n at P_u, about {axis} alone"
        record.step(f"M_Ed_{axis}", M_c, Quantity.MOMENT, "6.6.4.5.1", "Factored moment M_c, as magnified")
        record.step(f"M_Rd_{axis}", assessment.phi_M_n[a], Quantity.MOMENT, "22.2, 21.2.2", text)
        curve = replace(assessment.curves[a], points=np.minimum(assessment.curves[a].points, (np.inf, top)))
        record.draw(interaction_figure(curve, axis, np.array([M_c]), np.array([load.N])))
    text = "P_u and both moments over the design strength in their direction"
    record.step("interaction", assessment.interaction, clause="22.4", text=text)


def _write_magnifiers(record: Record, assessment: AciAssessment, a: int) -> None:
    """Record the slenderness limit about axis `a`, and the magnifiers if it is exceeded."""
    found, case, axis = assessment.found, assessment.case, AXES[a]
    record.step(f"M_2_{axis}", found.M_2[a], Quantity.MOMENT, text="Larger end moment")
    record.step(
        f"M_1_{axis}", found.M_1[a], Quantity.MOMENT, text="Smaller one, negative in single curvature"
    )
    record.step(
        f"lambda_lim_{axis}", found.limit[a], clause="6.2.5.1", text="Slenderness that may be neglected"
    )
    if not found.slender[a]:
        return
    P_u, P_c = assessment.load.N / POUND, float(found.P_c[a]) / POUND
    minimum = formula(clauses.M_2_min, P_u, float(case.h[a]) / INCH).giving(POUND * INCH)
    record.evaluate(f"M_2_min_{axis}", minimum, Quantity.MOMENT, "(6.6.4.5.4)", "Minimum moment")
    EI = stiffness(assessment.column, a, assessment.beta_dns)
    record.evaluate(f"EI_eff_{axis}", EI, Quantity.BENDING_STIFFNESS, "6.6.4.4.4", "Effective stiffness")
    critical = formula(clauses.P_c, EI.evaluate() / POUND / INCH**2, float(case.kl_u_braced[a]) / INCH)
    text = "Critical load, with the ends braced"
    record.evaluate(f"P_c_{axis}", critical.giving(POUND), Quantity.FORCE, "(6.6.4.4.2)", text)
    C_m = record.step(f"C_m_{axis}", float(found.C_m[a]), clause="6.6.4.5.3", text="Moment diagram factor")
    by = formula(clauses.delta, C_m, P_u, P_c).giving() if found.stability[a] < 1 else None
    record.step(
        f"delta_{axis}", found.delta[a] if by else math.inf, clause="(6.6.4.5.2)", text="Magnifier", by=by
    )
    if case.magnifies_sway[a]:
        record.step(
            f"P_c_sway_{axis}", found.P_c_sway[a], Quantity.FORCE, "(6.6.4.4.2)", "Critical load in sway"
        )
        by = by and formula(clauses.delta_s, P_u, float(found.P_c_sway[a]) / POUND).giving()
        delta_s = found.delta_s[a] if by else math.inf
        record.step(f"delta_s_{axis}", delta_s, clause="(6.6.4.6.2b)", text="Magnifier for sway", by=by)
        record.advise(_OWN_STORY)
    elif not case.braced[a]:
        record.advise(_SWAY_IN_FORCES)


def conclusion(assessment: AciAssessment) -> ColumnConclusion:
    """Return the governing clause and the words of the verdict."""
    found, P_u = assessment.found, assessment.load.N
    subject = f"With {bars_named(assessment)}, P_u = {units.force(P_u)}"
    if (stability := found.stability.max()) >= 1:
        limit, axis = units.force(P_u / stability), AXES[found.stability.argmax()]
        return ColumnConclusion(
            "6.6.4.5.2", f"{subject} exceeds 0.75 P_c = {limit}: it buckles about {axis}."
        )
    magnifiers, greatest = found.delta * found.delta_s, float(assessment.case.phi_P_n_max)
    magnifier, axis = magnifiers.max(), AXES[magnifiers.argmax()]
    if magnifier > clauses.MAX_MAGNIFIER:
        message = f"{subject} magnifies the moment about {axis} {magnifier:.2f} times, and 1.4 is the limit."
        return ColumnConclusion("6.2.5.3", message)
    relation = "exceeds" if assessment.fails else "is within"
    slender = f"Slenderness magnifies the moment about {axis} {magnifier:.2f} times."
    if magnifier == 1:
        slender = (
            "It is slender, with a magnifier of 1." if found.slender.any() else "Slenderness is negligible."
        )
    if P_u / greatest >= assessment.interaction:
        return ColumnConclusion(
            "22.4.2.1", f"{subject} {relation} φP_n,max = {units.force(greatest)}. {slender}"
        )
    M_y, M_z = (units.moment(abs(each)) for each in assessment.M_c)
    message = f"{subject} with M_y = {M_y} and M_z = {M_z} {relation} the design strength. {slender}"
    return ColumnConclusion("10.5.1.1", message)
