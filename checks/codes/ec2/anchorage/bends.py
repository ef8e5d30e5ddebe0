"""The mandrel of a bend by 8.3, and the hook at the end of a link by 8.5."""

from __future__ import annotations

import math

from checks.codes.ec2 import lightweight, materials
from checks.codes.ec2.anchorage import advisories, bond, mandrel
from checks.codes.ec2.anchorage.lengths import record_bond_strength
from checks.codes.ec2.annex import Annex
from checks.common.anchorage.clauses import LENGTH_TOLERANCE
from checks.common.anchorage.figures import bend_figure, link_figure
from checks.common.anchorage.inputs import BendInput, BendLoad, LinkInput
from checks.common.anchorage.stress import BarStress, record_stress
from checks.common.detailing.rule_results import MAX_DETAIL_UTILISATION, capped_ratio
from checks.common.detailing.wording import shortfall
from checks.core import units
from checks.core.check_specs import Check
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.results import Result
from checks.core.strengths import dry_density
from checks.core.units import Quantity
from checks.core.values import Assumption, Source

_FAR_FROM_FACE = 150.0  # mm of side cover, from which no bend counts as close to a face
_SHARP_HOOK = Assumption(
    "bend radius",
    "The link's bends are drawn as sharp corners; the minimum mandrel is assumed",
    "Export the bars with their bends",
)


def verify_bend(bend: BendInput, stress: BarStress | None, annex: Annex) -> Result:
    """Return the verdict on a bend's mandrel: for the bar and, if it carries a force, for the concrete."""
    record, phi = Record(Check.ANCHORAGE, bend.place), bend.diameter
    record.step("diameter", phi, Quantity.LENGTH, text="Bar diameter", source=Source.MODEL)
    if bend.mandrel is None:
        why = f"{units.bar(phi)} bars are drawn with sharp corners, so their mandrel is not known."
        supply = "Export the bars with their bends, or check the bending schedule."
        return record.not_checked(why, supply, "8.3")
    phi_m = record.step(
        "mandrel", bend.mandrel, Quantity.LENGTH, text="Mandrel diameter, as drawn", source=Source.MODEL
    )
    table = formula(mandrel.phi_m_table, phi, annex)
    minimum = record.evaluate(
        "mandrel_table", table, Quantity.LENGTH, "table 8.1N", "Minimum mandrel for the bar"
    )
    if bend.lightweight:
        text = "Factor on each mandrel in lightweight concrete"
        minimum *= record.step("mandrel_factor", lightweight.MANDREL_FACTOR, clause="11.8.1", text=text)
        record.advise(lightweight.UNCONFIRMED)
    record.advise(*annex.advisories("mandrel"))
    too_tight = phi_m < minimum - LENGTH_TOLERANCE
    if bend.load and stress and not too_tight:
        return _verify_concrete(record, bend.angle, bend.load, phi, phi_m, stress, annex)
    record.step("mandrel_required", minimum, Quantity.LENGTH, "8.3(2)", "Required mandrel diameter")
    record.draw(bend_figure(phi, phi_m, bend.angle, minimum))
    has, size = _bent_round(phi, phi_m), units.length(minimum)
    if too_tight:
        message = f"{has}, {shortfall(phi_m, minimum)} minimum mandrel."
        return record.verdict(
            minimum / max(phi_m, 1.0), "8.3(2)", message, f"Use a mandrel of {size} or more."
        )
    return record.verdict(min(minimum / phi_m, 1.0), "8.3(2)", f"{has}; the bar needs {size}.")


def _bent_round(phi: float, phi_m: float) -> str:
    """Return the opening of a message on a bend."""
    return f"{units.bar(phi)} bars are bent round {units.length(phi_m)}"


def _bond_in_bend(record: Record, load: BendLoad, phi: float, annex: Annex) -> float:
    """Return the bond stress in MPa that the anchorage length of a bent bar implies, and record f_bd."""
    around, phi_n = load.around, load.bar.phi_n
    f_bd = record_bond_strength(record, load.bar, around, annex)
    c_d = bond.c_d(around.clear_spacing, around.side_cover, around.cover, bent=True)
    return f_bd / (bond.alpha_1(c_d, phi_n, True) * bond.alpha_2(c_d, phi_n, True)) * phi / phi_n


def _verify_concrete(
    record: Record, degrees: float, load: BendLoad, phi: float, phi_m: float, stress: BarStress, annex: Annex
) -> Result:
    """Return the verdict on the concrete inside a bend, by 8.3(3).

    As corrected in 2010, a short tail or a cross bar exempts the bend from (8.1).
    """
    bar, around, angle, clause = load.bar, load.around, math.radians(degrees), "8.3(3)"
    at_face = around.side_cover < min(max(3 * phi, around.clear_spacing / 2), _FAR_FROM_FACE)
    cross_bar, short_tail = load.cross_bar >= phi and not at_face, load.beyond <= 5 * phi + LENGTH_TOLERANCE
    # An exemption by shape alone rests on no material, so their assumptions go to a record that is dropped.
    material_record = Record(Check.ANCHORAGE, record.place) if cross_bar or short_tail else record
    f_bond = _bond_in_bend(material_record, load, phi, annex)
    F_lead = f_bond * math.pi * phi * load.lead
    F_beyond = mandrel.bond_force(f_bond, phi, phi_m, angle, load.beyond)
    F_short = mandrel.bond_force(f_bond, phi, phi_m, angle, 5 * phi)
    F_bt = min(max(stress.tension * bar.area - F_lead, 0.0), F_beyond)
    f_ck = min(bar.f_ck.value, mandrel.F_CK_MAX_BEND)
    strength = formula(materials.f_cd, f_ck, lightweight.annex_for(bar.f_ck, annex))
    distance = formula(mandrel.a_b, around.clear_spacing, around.side_cover, phi)
    f_cd, a_b = strength.evaluate(), distance.evaluate()
    factor = lightweight.MANDREL_FACTOR if dry_density(bar.f_ck) else 1.0
    per_newton = factor * mandrel.phi_m_min(bar.bundle, max(a_b, phi / 2), phi, f_cd)
    by_8_1, minimum = F_bt * per_newton, factor * mandrel.phi_m_table(phi, annex)
    short_tail = short_tail or F_bt <= F_short
    required = minimum if cross_bar or short_tail else max(by_8_1, minimum)
    crushes = required > phi_m + LENGTH_TOLERANCE

    record_stress(material_record, stress, stress.tension, crushes)
    text = f"At the start of the bend, after {units.length(load.lead)} of bond"
    record.step("F_bt", F_bt, Quantity.FORCE, clause, text)
    record.step(
        "a_b", a_b, Quantity.LENGTH, clause, "Half the spacing, or the cover and half the bar", by=distance
    )
    record.step("f_cd", f_cd, Quantity.STRESS, clause, "Design strength, at most that of C55/67", by=strength)
    record.advise(*annex.advisories("alpha_cc", "gamma_c", "gamma_s"))
    bearing = formula(mandrel.phi_m_min, F_bt * bar.bundle, max(a_b, phi / 2), phi, f_cd).if_it_is(by_8_1)
    text = "Minimum mandrel for the concrete inside the bend"
    record.step("mandrel_8_1", by_8_1, Quantity.LENGTH, "(8.1)", text, by=bearing)
    spread = around.clear_spacing * (load.cross_bar >= phi)
    by_bearing = mandrel.phi_m_partial_area(F_bt / bar.area, phi, f_ck, f_cd, spread)
    text = "By a bearing model; for advice only"
    record.step("mandrel_partial_area", max(by_bearing, 0.0), Quantity.LENGTH, "6.7", text)
    record.step("mandrel_required", required, Quantity.LENGTH, clause, "Required mandrel diameter")
    record.advise(*advisories.of_bend(load, phi, phi_m, by_8_1, by_bearing, short_tail, cross_bar))
    record.draw(bend_figure(phi, phi_m, degrees, required))
    if not crushes:
        why = "at most 5 diameters are needed past the bend" if short_tail else "a cross bar lies in the bend"
        exempt = f" (8.1) does not apply, since {why}." if short_tail or cross_bar else ""
        message = f"{_bent_round(phi, phi_m)}, and need {units.length(required)}.{exempt}"
        return record.verdict(min(required / phi_m, 1.0), clause, message)
    allowed = (max(phi_m / per_newton, F_short) + F_lead) / bar.area
    record.step("sigma_developed", allowed, Quantity.STRESS, "(8.1)", "The stress that this bend allows")
    message = (
        f"{_bent_round(phi, phi_m)}, {shortfall(phi_m, required)} that keeps the concrete in the bend from "
        f"crushing at {units.stress(stress.tension)}. It allows {units.stress(allowed)}."
    )
    remedy = (
        f"Use a mandrel of {units.length(math.ceil(required))}, or more cover and spacing across the bend."
    )
    return record.verdict(required / phi_m, clause, message, remedy)


def verify_link(link: LinkInput, annex: Annex) -> Result:
    """Return the verdict on the hook at the end of a link, and on the straight length after it."""
    record, phi, hook = Record(Check.ANCHORAGE, link.place), link.diameter, link.hook
    record.step("diameter", phi, Quantity.LENGTH, text="Link diameter", source=Source.MODEL)
    required = bond.link_tail(phi, hook.angle) if hook else None
    if hook is None or required is None:
        angle, tail = units.text(bond.HOOK_ANGLE, Quantity.ANGLE), bond.hook_tail(phi)
        record.step("l_required", tail, Quantity.LENGTH, "figure 8.5", f"After a hook of {angle}")
        record.step("l_provided", 0.0, Quantity.LENGTH, text="After a hook")
        ends = f"a bend of only {units.text(hook.angle, Quantity.ANGLE)}" if hook else "no hook or bend"
        message = f"{units.bar(phi)} links end with {ends}."
        remedy = f"End the links in hooks of {angle} with {units.length(tail)} after them."
        return record.verdict(MAX_DETAIL_UTILISATION, "8.5", message, remedy)
    record.step("angle", hook.angle, Quantity.ANGLE, text="Angle of the last bend", source=Source.MODEL)
    tail = hook.tail
    if hook.mandrel is None:
        radius = (mandrel.phi_m_table(phi, annex) + phi) / 2
        tail -= radius * math.tan(math.radians(min(hook.angle, bond.HOOK_ANGLE)) / 2)
        if tail < required <= hook.tail:
            record.assume(_SHARP_HOOK)
    record.step(
        "l_required",
        required,
        Quantity.LENGTH,
        "figure 8.5",
        "Straight length after the bend",
        by=formula(bond.link_tail, phi, hook.angle),
    )
    record.step(
        "l_provided", max(tail, 0.0), Quantity.LENGTH, text="Straight length, as drawn", source=Source.MODEL
    )
    record.draw(link_figure(phi, hook, required))
    angle = units.text(hook.angle, Quantity.ANGLE)
    has = f"{units.bar(phi)} links end {units.length(max(tail, 0))} after a bend of {angle}"
    if tail >= required - LENGTH_TOLERANCE:
        record.assume(*link.assumed_if_passing)
        return record.verdict(min(required / tail, 1.0), "8.5", f"{has}, and need {units.length(required)}.")
    message = f"{has}, {shortfall(tail, required)} needed."
    remedy = f"Lengthen the ends by {units.length(math.ceil(required - tail))}."
    return record.verdict(capped_ratio(required, tail), "8.5", message, remedy)
