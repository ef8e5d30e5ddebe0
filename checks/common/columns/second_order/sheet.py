"""Records the steps of a column's second-order check, from its forces to its resistance."""

from __future__ import annotations

import math

from checks.common.columns.figures import interaction_figure, pure_bending_resistance
from checks.common.columns.inputs import Method
from checks.common.columns.properties import (
    bars_of,
    effective_depth,
    effective_depths,
    effective_lengths,
    loads_of,
    steel_radii,
)
from checks.common.columns.second_order import formulas
from checks.common.columns.second_order.assessment import SecondOrderAssessment
from checks.common.columns.second_order.clauses import SecondOrderClauses
from checks.common.columns.sheet import AXES
from checks.core import units
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.units import Quantity
from checks.core.values import Source


def write_check(record: Record, assessment: SecondOrderAssessment, rules: SecondOrderClauses) -> None:
    """Record the governing case, and draw all cases on the N-M diagram of the governing axis."""
    _write_axial_force(record, assessment, rules)
    _write_moments(record, assessment, rules)
    _write_resistance(record, assessment, rules)
    a, (N_Ed, *M_Ed) = assessment.governing_axis, assessment.all_forces
    record.draw(interaction_figure(assessment.curves[a], AXES[a], M_Ed[a], N_Ed))


def write_capacity(record: Record, assessment: SecondOrderAssessment, rules: SecondOrderClauses) -> str:
    """Record the capacity of a column whose forces are unknown, and return it in words."""
    text = "Capacity without end moments, with imperfection and second order"
    N_Rd = assessment.load.N / assessment.utilisation
    record.step("N_Rd", N_Rd, Quantity.FORCE, rules.cite("check"), text)
    for axis, curve in zip(AXES, assessment.curves, strict=True):
        M_Rd, text = pure_bending_resistance(curve), f"Resistance about {axis} without axial force"
        record.step(f"M_Rd_{axis}", M_Rd, Quantity.MOMENT, rules.cite("section"), text)
    a, no_forces = assessment.governing_axis, assessment.all_forces[0, :0]
    record.draw(interaction_figure(assessment.curves[a], AXES[a], no_forces, no_forces))
    return f"{units.force(N_Rd)} without end moments (slenderness {max(assessment.case.lam):.0f})"


def write_imperfection(
    record: Record,
    assessment: SecondOrderAssessment,
    a: int,
    rules: SecondOrderClauses,
    clause: str,
    name: str = "e_i",
) -> None:
    """Record the imperfection about axis `a`, under the code's name for it."""
    column, text = assessment.column, "Eccentricity from the imperfection"
    length, d = (
        effective_lengths(column, rules.concrete)[a],
        effective_depths(column, bars_of(column).weakest)[a],
    )
    e_i = assessment.case.e_i[a]
    record.step(f"{name}_{AXES[a]}", e_i, Quantity.LENGTH, clause, text, by=rules.imperfection(length, d))


def write_end_moments(
    record: Record, assessment: SecondOrderAssessment, a: int, clause: str, on_ratio: str
) -> None:
    """Record M_01 and M_02 about axis `a` under `clause`, and their ratio under `on_ratio`."""
    axis, first, e_i = AXES[a], assessment.limit, assessment.case.e_i[a]
    for name, moment, which in (("M_01", first.M_01[a], "Lesser"), ("M_02", first.M_02[a], "Greater")):
        applied = round(moment - first.N * e_i, 3)  # without the rounding error where it is zero
        added = formula(formulas.with_imperfection, applied, first.N, e_i)
        text = f"{which} end moment, with the imperfection"
        record.step(f"{name}_{axis}", moment, Quantity.MOMENT, clause, text, by=added)
    ratio = formula(formulas.moment_ratio, first.M_01[a], first.M_02[a]) if first.r_m[a] != 1 else None
    text = (
        "Moment ratio" if ratio else "Moment ratio: 1 in sway, in an envelope, and for small or equal moments"
    )
    record.step(f"r_m_{axis}", first.r_m[a], clause=on_ratio, text=text, by=ratio)


def write_effective_depth(record: Record, assessment: SecondOrderAssessment, a: int, clause: str) -> None:
    """Record the effective depth for the curvature about axis `a`."""
    axis, h, i_s = AXES[a], assessment.case.h[a], steel_radii(assessment.cage)[a]
    record.step(f"i_s_{axis}", i_s, Quantity.LENGTH, clause, "Radius of gyration of the bars")
    depth = formula(effective_depth, h, i_s)
    record.step(f"d_{axis}", assessment.case.d[a], Quantity.LENGTH, clause, "Effective depth", by=depth)


def write_limit(
    record: Record, assessment: SecondOrderAssessment, a: int, clause: str, limit: Formula
) -> None:
    """Record the slenderness limit about axis `a`, and whether it is met."""
    first = assessment.limit
    text = "Slenderness limit: " + ("exceeded" if first.slender[a] else "met, so second order may be ignored")
    record.step(f"lambda_lim_{AXES[a]}", first.lam_lim[a], clause=clause, text=text, by=limit)


def _write_axial_force(record: Record, assessment: SecondOrderAssessment, rules: SecondOrderClauses) -> None:
    """Record the governing combination and segment, and in compression the creep and the method."""
    column, load, case, cite = assessment.column, assessment.load, assessment.case, rules.cite
    text, source = f"Governing combination, of {len(loads_of(column))}", assessment.force_source
    record.step("combination", load.combination, text=text, source=source)
    if case.start > 0 or case.end < 1:
        heights = units.size(case.start * column.length, case.end * column.length, between=" to ")
        record.step("stretch", heights, text="Where these bars lie, from the foot of the clear length")
    record.step("N_Ed", load.N, Quantity.FORCE, text="Axial force, positive in compression", source=source)
    if load.N > 0:
        n = formula(formulas.relative_axial_force, load.N, case.A_c, case.f_cd)
        record.step("n", assessment.limit.n, clause=cite("n"), text="Relative axial force", by=n)
        omega = formula(
            formulas.mechanical_ratio, bars_of(column).weakest.area, case.f_yd, case.A_c, case.f_cd
        )
        text = "Mechanical reinforcement ratio, in the weakest section"
        record.step("omega", case.omega, clause=cite("n"), text=text, by=omega)
        _write_creep(record, assessment, rules)
        method, why = rules.method(column)
        text = f"Second-order method, since {why}" if why else "Second-order method"
        record.step("method", method, clause=cite("method"), text=text)


def _write_creep(record: Record, assessment: SecondOrderAssessment, rules: SecondOrderClauses) -> None:
    """Record the effective creep ratio, with its derivation unless it is stated."""
    creep, case, cite = assessment.column.creep, assessment.case, rules.cite
    if creep.phi_ef:
        record.given("phi_ef", creep.phi_ef, clause=cite("phi_ef"), text="Effective creep ratio, as stated")
        return
    record.given("RH", creep.humidity, text="Relative humidity, per cent")
    text = f"Age at loading, cement class {creep.cement.value}"
    record.given("t_0", creep.age_at_loading, Quantity.AGE, text=text)
    record.step("h_0", assessment.column.notional_size, Quantity.LENGTH, cite("phi"), "Notional size")
    phi, first = rules.creep(assessment.column)[0], assessment.limit
    record.step("phi", case.phi, clause=cite("phi"), text="Final creep coefficient", by=phi)
    source = Source.DEFAULT if assessment.load.sustained_share is None else Source.DERIVED
    text = "Quasi-permanent over design load, r_qp"
    record.step("sustained", case.sustained, clause=cite("phi_ef"), text=text, source=source)
    text = "Force that stresses the concrete to its strength at loading"
    record.step("N_ck", case.N_ck, Quantity.FORCE, cite("k_sigma"), text)
    ratio = formula(formulas.k_sigma, case.sustained, first.N, case.N_ck)
    record.step("k_sigma", first.k_sigma, clause=cite("k_sigma"), text="Stress-strength ratio", by=ratio)
    raised = rules.non_linear_creep(case.phi, first.k_sigma)
    text = "Creep coefficient under the sustained stress"
    phi_nl = record.step("phi_nl", float(raised.evaluate()), clause=cite("k_sigma"), text=text, by=raised)
    effective = formula(formulas.phi_ef, phi_nl, case.sustained)
    record.step("phi_ef", first.phi_ef, clause=cite("phi_ef"), text="Effective creep ratio", by=effective)


def _write_moments(record: Record, assessment: SecondOrderAssessment, rules: SecondOrderClauses) -> None:
    """Record the end moments, the code's steps, the design moment and the resistance about each axis."""
    case, cite = assessment.case, rules.cite
    with_sway = getattr(assessment.column.forces, "includes_sway", False)
    for a, axis in enumerate(AXES):
        for end, moment in (("bottom", case.bottom[a]), ("top", case.top[a])):
            text = f"First-order moment at the {end}"
            if with_sway:
                text = f"Moment at the {end}, with the frame's sway to second order"
            record.step(f"M{axis}_{end}", moment, Quantity.MOMENT, text=text, source=assessment.force_source)
        greatest = None
        if case.N > 0:
            greatest = rules.write_moments(record, assessment, a)
        else:
            record.step(f"lambda_lim_{axis}", math.inf, clause=cite("n"), text="No limit without compression")
        text = f"Design moment about {axis}"
        if greatest and not greatest.if_it_is(assessment.M_Ed[a]):
            general = assessment.method is Method.GENERAL
            greatest, text = None, text + (", by the general method" if general else ", where these bars lie")
        record.step(f"M_Ed_{axis}", assessment.M_Ed[a], Quantity.MOMENT, cite("method"), text, by=greatest)
        text = f"Resistance about {axis} alone, at N_Ed"
        record.step(f"M_Rd_{axis}", assessment.M_Rd[a], Quantity.MOMENT, cite("section"), text)


def _write_resistance(record: Record, assessment: SecondOrderAssessment, rules: SecondOrderClauses) -> None:
    """Record the section's resistance to both moments at once, and the load factor at failure."""
    cite, N_Ed, utilisation = rules.cite, assessment.load.N, assessment.utilisation
    text = "Resistance of the section under uniform strain"
    record.step("N_Rd_section", assessment.N_Rd, Quantity.FORCE, cite("section"), text)
    order = "first-order " if assessment.method is Method.GENERAL else ""
    for axis, moment in zip(AXES, assessment.M_pair, strict=True):
        text = f"Worst {order}pair at one section, with the imperfection one way: about {axis}"
        record.step(f"M_pair_{axis}", moment, Quantity.MOMENT, cite("M_pair"), text)
    text = "N_Ed and that pair over the resistance"
    record.step("section_ratio", assessment.section_ratio, clause=cite("section_ratio"), text=text)
    text = "Factor on all forces at failure, with second order anew. The utilisation is its inverse"
    record.step("load_factor", 1 / utilisation, text=text)
    record.step("N_Rd", N_Ed / utilisation, Quantity.FORCE, text="The axial force at that factor")
