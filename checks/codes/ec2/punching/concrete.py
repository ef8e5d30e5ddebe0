"""The resistance of a control section without shear reinforcement (6.4.4), and the uplift of tendons."""

from __future__ import annotations

from dataclasses import dataclass

from checks.codes.ec2 import lightweight
from checks.codes.ec2.annex import Annex
from checks.codes.ec2.punching import clauses
from checks.codes.ec2.punching.sections import Ec2Section
from checks.common.punching import tendons
from checks.common.punching.inputs import PunchingInput
from checks.common.punching.perimeter import Position
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.strengths import dry_density
from checks.core.units import Quantity
from checks.core.values import Source


@dataclass(frozen=True)
class ConcreteResistance:
    """v_Rd,c of (6.47) and the values that it comes from, in MPa."""

    f_ck: float
    C_Rd_c: float
    prestress: float  # k1 sigma_cp
    v_Rd_c: float
    v_Rd_c_outer: float  # on the perimeter outside shear reinforcement


def concrete_resistance(
    record: Record, joint: PunchingInput, section: Ec2Section, position: Position, annex: Annex
) -> ConcreteResistance:
    """Return the resistance without shear reinforcement by 6.4.4(1), and record its steps."""
    slab, d = joint.slab, section.d
    f_ck = record.given("f_ck", slab.f_ck, Quantity.STRESS, text="Concrete strength")
    used = "C_lRd_c", "v_l_min_factor", "k2_lightweight", "alpha_lcc"
    lightweight.record_density(record, slab.f_ck, annex, *used)
    if f_ck > annex.f_ck_max_shear:
        f_ck = annex.f_ck_max_shear
        record.step("f_ck_shear", f_ck, Quantity.STRESS, "3.1.2", "The maximum that counts in shear")
        record.advise(*annex.advisories("f_ck_max_shear"))
    rho_l = _steel_ratio(record, joint, section, annex)
    gamma_c = record.step(
        "gamma_c", annex.gamma_c, clause="2.4.2.4", text="Partial factor", source=Source.DEFAULT
    )
    national = _coefficient(record, joint, annex)
    outer = clauses.C_Rd_c(min(national, annex.C_Rd_c_outer), gamma_c)
    coefficient = formula(clauses.C_Rd_c, national, gamma_c)
    if annex.C_Rd_c_small_columns and position is Position.INTERIOR and not joint.bearing.on_ground:
        record.advise(*annex.advisories("C_Rd_c_small_columns"))
        coefficient = formula(clauses.C_Rd_c_small_column, national, gamma_c, section.plan.loaded.length, d)
    C = record.evaluate("C_Rd_c", coefficient, clause="6.4.4(1)", text="Coefficient of the resistance")
    record.evaluate("k", formula(clauses.size_factor, d), clause="6.4.4(1)", text="Size factor")
    v_min = formula(clauses.v_min, d, f_ck, annex)
    record.evaluate("v_min", v_min, Quantity.STRESS, "(6.3N)", "Minimum resistance")
    record.advise(*annex.advisories("v_min_factor", *(["v_min_factor_deep"] if d > 600 else [])))
    sigma_cp = _sigma_cp(record, joint, section, annex)
    if sigma_cp:
        record.advise(*annex.advisories("k1_compression" if sigma_cp > 0 else "k1_tension"))
    prestress = clauses.prestress_term(sigma_cp, f_ck, annex)
    resistance, on_outer = (
        formula(clauses.v_Rd_c, each, d, rho_l, f_ck, annex, sigma_cp) for each in (C, outer)
    )
    clause, text = (
        "(11.6.47)" if dry_density(slab.f_ck) else "(6.47)",
        "Resistance without shear reinforcement",
    )
    v_Rd_c, v_outer = (
        record.evaluate("v_Rd_c", resistance, Quantity.STRESS, clause, text),
        on_outer.evaluate(),
    )
    return ConcreteResistance(f_ck, C, prestress, v_Rd_c, v_outer)


def _steel_ratio(record: Record, joint: PunchingInput, section: Ec2Section, annex: Annex) -> float:
    """Return rho_l, up to the maximum that counts, and record it."""
    steel, face = section.steel, joint.bearing.tension_face
    for name, one_way in zip(("rho_ly", "rho_lz"), steel.each_way or (), strict=False):
        text = f"Ratio of anchored {face} bars one way, within 3d of the support"
        record.step(name, one_way, Quantity.NONE, "6.4.4(1)", text, Source.MODEL)
    if annex.rho_l_cap_factor:
        record.advise(*annex.advisories("rho_l_cap_factor"))
        record.given("f_yk", joint.slab.f_yk, Quantity.STRESS, text="Strength of the bars")
    cap = clauses.rho_l_cap(joint.slab.f_ck.value, joint.slab.f_yk.value, annex)
    record.assume(*steel.rho.assumed)
    mean = formula(clauses.mean_steel_ratio, *steel.each_way, cap) if steel.each_way else None
    text = f"Ratio of {face} steel, at most {cap:.3f}"
    return record.step(
        "rho_l", min(steel.rho.value, cap), Quantity.NONE, "6.4.4(1)", text, steel.rho.source, by=mean
    )


def _coefficient(record: Record, joint: PunchingInput, annex: Annex) -> float:
    """Return C_Rd,c for the kind of joint and its aggregate, before it is divided by gamma_c."""
    name = "C_Rd_c_footing" if joint.bearing.on_ground else "C_Rd_c"
    record.advise(*annex.advisories(name, "gamma_c"))
    C, aggregate = float(getattr(annex, name)), joint.slab.aggregate
    if aggregate and annex.C_Rd_c_fine_aggregate < annex.C_Rd_c:
        d_g = record.given("d_g", aggregate, Quantity.LENGTH, text="Aggregate size")
        if d_g < clauses.COARSE_AGGREGATE:
            C = min(C, annex.C_Rd_c_fine_aggregate)
            record.advise(*annex.advisories("C_Rd_c_fine_aggregate"))
    return C


def _sigma_cp(record: Record, joint: PunchingInput, section: Ec2Section, annex: Annex) -> float:
    """Return the mean compression from prestress in MPa, as stated or else from the tendons."""
    prestress = joint.prestress
    if joint.bearing.on_ground:
        return 0.0
    if prestress.sigma_cp:
        text = "Mean compression, as stated"
        return record.given("sigma_cp", prestress.sigma_cp, Quantity.STRESS, "6.4.4(1)", text)
    if not prestress.tendons:
        return 0.0
    force = tendons.compression(prestress.tendons, section.plan, section.u1, joint.spans)
    sigma_cp = _from_tendons(record, joint, force / section.h, annex)
    return record.step("sigma_cp", sigma_cp, Quantity.STRESS, "6.4.4(1)", "Mean compression from the tendons")


def tendon_uplift(record: Record, joint: PunchingInput, section: Ec2Section, annex: Annex) -> float:
    """Return V_pd in N by 6.4.3(9) and 9.4.3(2), or 0 where the forces may include it already."""
    prestress = joint.prestress
    if joint.bearing.on_ground or not (prestress.uplift or prestress.tendons):
        return 0.0
    if prestress.in_forces:
        text = "Not deducted: the forces may include the uplift"
        return record.step("V_pd", 0.0, Quantity.FORCE, "6.4.3(9)", text)
    if prestress.uplift:
        text = "Uplift of the tendons, as stated"
        return record.given("V_pd", prestress.uplift, Quantity.FORCE, "6.4.3(9)", text)
    uplift = tendons.uplift(prestress.tendons, joint.slab.plan, section.u1, 0.5 * section.d)
    V_pd = min(_from_tendons(record, joint, uplift, annex), uplift)
    text = "Uplift of the tendons within d/2 of the column"
    return record.step("V_pd", V_pd, Quantity.FORCE, "9.4.3(2)", text)


def _from_tendons(record: Record, joint: PunchingInput, effect: float, annex: Annex) -> float:
    """Return an effect of the tendons times gamma_P, and record what their forces rest on."""
    for tendon in joint.prestress.tendons:
        record.assume(*tendon.force.assumed)
    record.advise(*annex.advisories("gamma_P_favourable"))
    record.step("gamma_P", annex.gamma_P_favourable, clause="2.4.2.2", text="On favourable prestress")
    return annex.gamma_P_favourable * effect
