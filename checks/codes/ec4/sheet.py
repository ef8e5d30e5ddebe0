"""Records the steps of a composite column's calculation, and words its message and draws its diagram.

An `axis` is 0 for y and 1 for z.
"""

from __future__ import annotations

import math

import numpy as np

from checks.codes.ec4 import clauses
from checks.codes.ec4.member import CaseVerification, CompositeCase, CompositeMember, end_moments
from checks.codes.ec4.scope import cover_to_steel, wall_ratio
from checks.common.columns.cages import cage_name
from checks.common.columns.figures import interaction_figure
from checks.common.columns.sheet import AXES
from checks.common.composite.figures import composite_figure
from checks.common.composite.inputs import CompositeType
from checks.common.composite.profiles import ISection
from checks.core import units
from checks.core.figures import Figure, Pen, Shape
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.units import Quantity
from checks.core.values import Source


def bars_named(member: CompositeMember) -> str:
    """Return the bars of the weakest section in words."""
    bars = member.column.reinforcement
    return (
        cage_name(member.cage, member.column.outline, bars.drawn) if bars and member.cage.bars else "no bars"
    )


def write_section(record: Record, member: CompositeMember) -> None:
    """Record the section, its materials, its plastic resistance and the effective lengths."""
    profile, column, section = member.composite.profile, member.column, member.section
    record.step("member", section.kind, clause="6.7.1", text="Composite column, checked to EN 1994-1-1:2004")
    record.step("profile", str(profile), Quantity.LENGTH, text="The steel", source=Source.MODEL)
    record.step("b", column.outline.size_y, Quantity.LENGTH, text="Size along y", source=Source.MODEL)
    record.step("h", column.outline.size_z, Quantity.LENGTH, text="Size along z", source=Source.MODEL)
    record.given("f_y", member.composite.f_y, Quantity.STRESS, "3.3", "Yield strength of the steel's grade")
    f_k, annex = section.f_k, member.annex
    f_yd = formula(clauses.f_d, f_k.steel, annex.gamma_a).with_symbols(f_k="f_y", gamma="gamma_a")
    record.step(
        "f_yd", section.f_d.steel, Quantity.STRESS, "2.4.1.2", "Its design strength at its thickness", by=f_yd
    )
    record.given("f_ck", column.f_ck, Quantity.STRESS, "3.1", "Concrete strength")
    f_cd = formula(clauses.f_d, f_k.concrete, annex.gamma_c).with_symbols(f_k="f_ck", gamma="gamma_c")
    record.step(
        "f_cd", section.f_d.concrete, Quantity.STRESS, "(2.1)", "Design strength of the concrete", by=f_cd
    )
    bars = column.reinforcement
    origin = bars.source if bars else Source.MODEL
    record.step("bars", bars_named(member), text="Bars in the weakest section", source=origin)
    if bars and section.cage.bars:
        record.given("f_yk", column.f_yk, Quantity.STRESS, "3.2", "Yield strength of the bars")
        f_sd = formula(clauses.f_d, f_k.bars, annex.gamma_s).with_symbols(f_k="f_yk", gamma="gamma_s")
        record.step("f_sd", section.f_d.bars, Quantity.STRESS, "2.4.1.2", "Their design strength", by=f_sd)
        record.assume(*bars.assumed)
    record.step("A_a", section.steel.area, Quantity.AREA, text="Area of the steel")
    record.step("A_c", section.A_c, Quantity.AREA, "6.7.3.1(2)", "Concrete that counts, less steel and bars")
    text = "Bars that count, up to 6 % of it"
    record.step("A_s", section.cage.area, Quantity.AREA, "6.7.3.1(3)", text, origin)
    if isinstance(profile, ISection) and section.kind is CompositeType.ENCASED:
        text = f"Cover to the steel; at least {units.length(clauses.minimum_cover(profile.b))}"
        record.step("c_steel", cover_to_steel(member), Quantity.LENGTH, "6.7.5.1(2)", text)
    else:
        record.step("wall_ratio", wall_ratio(profile), clause="table 6.3", text="Width over thickness")
        limit = formula(clauses.wall_limit, section.kind, section.f_k.steel)
        record.evaluate("wall_limit", limit, clause="table 6.3", text="Its maximum without local buckling")
    record.evaluate(
        "N_pl_Rd",
        section.plastic_resistance(section.f_d),
        Quantity.FORCE,
        "(6.30)",
        "Plastic resistance of the section",
    )
    unfactored = section.plastic_resistance(f_k).with_symbols(f_yd="f_y", f_cd="f_ck", f_sd="f_yk")
    record.evaluate("N_pl_Rk", unfactored, Quantity.FORCE, "6.7.3.3(2)", "The same without partial factors")
    delta = formula(clauses.delta, section.steel.area, section.f_d.steel, section.N_pl_Rd)
    record.evaluate("delta", delta, clause="6.7.3.3(1)", text="Steel contribution ratio; from 0.2 to 0.9")
    for name, length in zip(AXES, member.lengths, strict=True):
        length.write(record, name)
    record.advise(*member.annex.advisories("gamma_a", "gamma_c", "gamma_s"))
    record.draw(composite_figure(column.outline, profile, member.cage))


def write_slenderness(record: Record, member: CompositeMember, case: CompositeCase) -> None:
    """Record the creep, and the stiffness and relative slenderness about each axis, by 6.7.3.3."""
    creep = member.column.creep
    if creep.phi_ef:
        record.given("phi_ef", creep.phi_ef, clause="(6.41)", text="Creep on the permanent share, as stated")
    else:
        age = units.text(creep.age_at_loading.value, Quantity.AGE, None)
        text = f"Creep coefficient at {member.humidity:g} % humidity, loaded at {age}"
        record.step("phi", member.phi_t, clause="5.4.2.2(2)", text=text)
        source = Source.DEFAULT if case.load.sustained_share is None else Source.DERIVED
        share = member.permanent_share(case.load)
        record.step("permanent", share, clause="(6.41)", text="Permanent share of N_Ed", source=source)
        record.step("phi_ef", case.phi_ef, clause="(6.41)", text="Creep on that share")
    modulus = formula(clauses.E_c_eff, member.E_cm, case.phi_ef)
    E_c = record.evaluate("E_c_eff", modulus, Quantity.STRESS, "(6.41)", "Modulus of the concrete")
    for axis, (name, curve) in enumerate(zip(AXES, member.section.curves, strict=True)):
        I_a, I_c, I_s = member.section.second_moments(axis)
        stiffness, text = formula(clauses.EI_eff, I_a + I_s, E_c, I_c), f"Effective stiffness about {name}"
        EI = record.evaluate(f"EI_eff_{name}", stiffness, Quantity.BENDING_STIFFNESS, "(6.40)", text)
        force = formula(clauses.N_cr, EI, member.lengths[axis].l0.value)
        N_cr = record.evaluate(f"N_cr_{name}", force, Quantity.FORCE, "6.7.3.3(2)", "Critical force over l0")
        slenderness = formula(clauses.relative_slenderness, member.section.N_pl_Rk, N_cr)
        lam = record.evaluate(f"lambda_{name}", slenderness, clause="(6.39)", text="Relative slenderness")
        record.step(f"lambda_lim_{name}", clauses.LAMBDA_MAX, clause="(6.28)", text="Its limit in 6.7.3")
        chi, text = formula(clauses.chi, lam, curve.alpha), f"Reduction for buckling, curve {curve.name}"
        record.evaluate(f"chi_{name}", chi, clause="table 6.5", text=text)


def write_resistance(record: Record, member: CompositeMember, verified: CaseVerification) -> None:
    """Record the points of the interaction polygon, and the buckling resistance."""
    if verified.eta_c:
        record.step("eta_a", verified.eta_a, clause="6.7.3.2(6)", text="The tube's loss to hoop tension")
        record.step("eta_c", verified.eta_c, clause="6.7.3.2(6)", text="The concrete's gain from confinement")
        text = "Plastic resistance with confinement"
        record.step("N_pl_Rd_confined", verified.N_pl_Rd, Quantity.FORCE, "(6.33)", text)
    clause = "6.7.3.2(5)"
    concrete = formula(clauses.N_pm_Rd, member.section.kind, member.section.A_c, member.section.f_d.concrete)
    record.evaluate("N_pm_Rd", concrete, Quantity.FORCE, clause, "The concrete alone: point C")
    for name, polygon in zip(AXES, member.section.polygons, strict=True):
        record.step(f"M_max_Rd_{name}", polygon.M_max, Quantity.MOMENT, clause, f"Point D, about {name}")
        record.step(f"h_n_{name}", polygon.h_n, Quantity.LENGTH, clause, "Neutral axis from the centre at B")
        record.step(f"M_pl_Rd_{name}", polygon.M_pl, Quantity.MOMENT, clause, "Points B and C")
    about_y, about_z = verified.case.planes
    buckling = formula(clauses.N_b_Rd, about_y.chi, about_z.chi, verified.N_pl_Rd)
    record.evaluate("N_b_Rd", buckling, Quantity.FORCE, "(6.44)", "Buckling resistance under centric load")


def write_check(record: Record, member: CompositeMember, verified: CaseVerification, source: Source) -> None:
    """Record the verification of the governing combination, whose forces come from `source`."""
    case, load = verified.case, verified.case.load
    text = f"Governing combination, of {len(member.loads)}"
    record.step("combination", load.combination, text=text, source=source)
    record.step("N_Ed", load.N, Quantity.FORCE, text="Axial force, positive in compression", source=source)
    write_slenderness(record, member, case)
    write_resistance(record, member, verified)
    if load.N < 0:
        record.step("N_t_Rd", member.section.N_t_Rd, Quantity.FORCE, text="Steel and bars in tension")
    record.step("axial_ratio", verified.axial, clause="(6.44)", text="N_Ed over its resistance")
    text = "The polygon's moment at N_Ed over M_pl,Rd; at most 1"
    mu_d = formula(clauses.mu_d, load.N, verified.N_pl_Rd, member.section.N_pm_Rd, member.section.N_t_Rd)
    record.step("mu_d", verified.mu_d, clause="6.7.3.6(2)", text=text, by=mu_d)
    alpha_M = formula(clauses.alpha_M, member.composite.f_y.value)
    record.evaluate("alpha_M", alpha_M, clause="6.7.3.6(1)", text="For strains that concrete cannot reach")
    for axis, name in enumerate(AXES):
        moment, text = _write_second_order(record, case, axis, source), f"Design moment about {name}"
        record.step(f"M_Ed_{name}", verified.M_Ed[axis], Quantity.MOMENT, "6.7.3.4", text, by=moment)
        resistance = formula(clauses.M_Rd, member.alpha_M, verified.mu_d, member.section.polygons[axis].M_pl)
        record.step(
            f"M_Rd_{name}",
            verified.M_Rd[axis],
            Quantity.MOMENT,
            "(6.45)",
            "Moment resistance at N_Ed",
            by=resistance,
        )
    if case.centric:
        text = "Without end moments, (6.44) alone decides"
        record.step("method", "buckling curve", clause="6.7.3.5(2)", text=text)
    else:
        text = "Sum of M_Ed/(mu_d M_pl,Rd) about both axes, with the bow in the worse plane"
        record.step("biaxial_ratio", verified.biaxial, clause="(6.47)", text=text)


def _write_second_order(record: Record, case: CompositeCase, axis: int, source: Source) -> Formula[float]:
    """Record the end moments about one axis, the bow and their factors, and return the clause for M_Ed."""
    name, plane, N_Ed = AXES[axis], case.planes[axis], max(case.load.N, 0.0)
    for end, M in zip(("bottom", "top"), end_moments(case.load, axis), strict=True):
        record.step(f"M{name}_{end}", M, Quantity.MOMENT, "", f"First-order moment at the {end}", source)
    text = "Stiffness for second order"
    record.step(f"EI_eff_II_{name}", plane.EI_eff_II, Quantity.BENDING_STIFFNESS, "(6.42)", text)
    text = "Over the longer of l0 and the length"
    record.step(f"N_cr_eff_{name}", plane.N_cr_eff, Quantity.FORCE, "6.7.3.4(5)", text)
    record.step(f"e_0_{name}", plane.e_0, Quantity.LENGTH, "table 6.5", "Bow imperfection")
    k_bow, k_end = (formula(clauses.k, beta, N_Ed, plane.N_cr_eff) for beta in (1.0, plane.beta))
    record.evaluate(f"k_bow_{name}", k_bow, clause="(6.43)", text="Factor on N_Ed e_0")
    if plane.M_1:
        text = "For the end moments; at least 1 in sway"
        record.step(f"beta_{name}", plane.beta, clause="table 6.4", text=text)
        record.evaluate(f"k_end_{name}", k_end, clause="(6.43)", text="Factor on the greater end moment")
    return formula(clauses.M_Ed, k_end.evaluate(), plane.M_1, k_bow.evaluate(), N_Ed, plane.e_0)


def polygon_figure(member: CompositeMember, verified: CaseVerification) -> Figure:
    """Return the polygon A-C-D-B about the governing axis, its usable part, and each combination's point."""
    axis, N_pl_Rd = verified.governing_axis, verified.N_pl_Rd
    section, polygon = member.section, member.section.polygons[axis]
    N_pm, usable = section.N_pm_Rd, member.alpha_M * polygon.M_pl
    whole = [(0, N_pl_Rd), (polygon.M_pl, N_pm), (polygon.M_max, N_pm / 2), (polygon.M_pl, 0)]
    used = [(0, N_pl_Rd), (usable, N_pm), (usable, 0)]
    if any(load.N < 0 for load in member.loads):
        used.append((0, -section.N_t_Rd))
    scale = units.SI.units[Quantity.MOMENT].factor, units.SI.units[Quantity.FORCE].factor
    # A centric load is verified by the buckling curve, so its bow's moment would mislead here.
    moments = np.array([0.0 if case.centric else member.verify(case).M_Ed[axis] for case in member.cases])
    forces = np.array([load.N for load in member.loads])
    resistance = Shape(Pen.PROVIDED, np.multiply(used, scale), f"Resistance about {AXES[axis]}")
    plastic = Shape(Pen.GUIDE, np.multiply(whole, scale), "Plastic polygon A-C-D-B")
    # Both curves pass through the diagram, so that both are in the units of its axes.
    figure, guide = (interaction_figure(each, AXES[axis], moments, forces) for each in (resistance, plastic))
    return Figure(figure.title, (guide.shapes[0], *figure.shapes), figure.axes)


def message(member: CompositeMember, verified: CaseVerification, utilisation: float) -> str:
    """Return the sentence that says whether the column carries its load, with the governing figures."""
    case, axis, N_Ed = verified.case, verified.governing_axis, verified.case.load.N
    outcome = f"carries only {int(100 / utilisation)} % of" if utilisation > 1 else "carries"
    text = f"The {member.section.kind} ({member.composite.profile}, {bars_named(member)}) {outcome} its load"
    text += f": relative slenderness {case.lam:.2f}, N_Ed = {units.force(N_Ed)}"
    if case.centric or verified.axial > 1:
        return f"{text} against {units.force(abs(N_Ed) / verified.axial)}." if N_Ed else f"{text}."
    if math.isinf(verified.M_Ed[axis]):
        return f"{text}, above the critical {units.force(case.planes[axis].N_cr_eff)}."
    text += f", M_Ed = {units.moment(verified.M_Ed[axis], 1)} about {AXES[axis]}"
    text += f" against M_Rd = {units.moment(verified.M_Rd[axis], 1)}"
    if verified.biaxial > max(verified.bending):
        text += f", and {verified.biaxial:.2f} of the resistance about both axes together"
    return f"{text}."
