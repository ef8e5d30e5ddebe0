"""The anchorage length of a bar end, by 8.4, 8.8, 9.2.1.4, 9.2.1.5, 9.3.1.2 and 9.8.2.2."""

from __future__ import annotations

from bisect import bisect_right

from checks.codes.ec2 import materials
from checks.codes.ec2.anchorage import advisories, bond
from checks.codes.ec2.anchorage.lengths import record_bond_strength, record_case, shortest_length
from checks.codes.ec2.annex import Annex
from checks.common.anchorage.clauses import MAX_KINK, is_standard_hook
from checks.common.anchorage.inputs import EndInput, MemberType, Purpose
from checks.common.anchorage.length_cases import AnchorageMode, LengthCase, record_end
from checks.common.anchorage.stress import BarStress
from checks.common.anchorage.verdicts import end_verdict
from checks.common.detailing.rule_results import capped_ratio
from checks.core import units
from checks.core.bars import bar_area
from checks.core.check_specs import Check
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import Quantity

_CLAUSES = {Purpose.END_SUPPORT: "9.2.1.4", Purpose.INNER_SUPPORT: "9.2.1.5", Purpose.FOOTING_MAT: "9.8.2.2"}


def verify_end(end: EndInput, stress: BarStress, annex: Annex) -> Result:
    """Return the verdict on the anchorage length of a bar end."""
    record, phi = Record(Check.ANCHORAGE, end.place), end.bar.phi_n
    record.step("role", end.purpose, text="What the end is for")
    f_yd, clause = materials.f_yd(end.bar.f_yk.value, annex), _clause(end)
    if end.purpose is Purpose.INNER_SUPPORT:
        case = _record_inner_support(record, end, annex)
        floor = case.minimum
        record_end(record, end, case, clause, "8.4.3(3)")
    else:
        f_bd, floor = record_bond_strength(record, end.bar, end.around, annex), bond.l_b_min(0, phi)
        cases, too_short = _cases(end, stress, f_bd), end.length < floor
        case = cases[0] if too_short and end.hook else max(cases, key=lambda each: each.utilisation)
        record_case(record, case, stress, too_short, phi, f_bd)
        record.step(
            "l_b_min",
            case.minimum,
            Quantity.LENGTH,
            "(8.6), (8.7)",
            "Minimum anchorage length",
            by=case.formulas.get("l_b_min"),
        )
        record_end(record, end, case, "(8.4)", "8.4.3(3)")
        sigma = 0.0 if too_short else min(f_yd, *(each.developed for each in cases))
        record.step("sigma_developed", sigma, Quantity.STRESS, "(8.3)", "The stress that this length anchors")
        record.advise(*advisories.of_end(end, case, f_bd, annex))
    if case.utilisation <= 1 and (failure := _large_bar_failure(record, end, stress, annex)):
        return failure
    return end_verdict(record, end, case, floor, f_yd, clause)


def _cases(end: EndInput, stress: BarStress, f_bd: float) -> list[LengthCase]:
    """Return the case of tension, then any of compression. A hook never makes a straight part worse."""
    hooked = is_standard_hook(end.hook, end.bar.diameter)
    tension = _in_tension(end, stress, f_bd, end.length, hooked)
    if hooked and tension.utilisation > 1:
        straight = _in_tension(end, stress, f_bd, end.straight, bent=False)
        tension = min(tension, straight, key=lambda each: each.utilisation)
    return [tension, _in_compression(end, stress, f_bd)] if stress.compression else [tension]


def _in_tension(end: EndInput, stress: BarStress, f_bd: float, provided: float, bent: bool) -> LengthCase:
    """Return the case of a bent or a straight bar in tension, by (8.4)."""
    around, transverse, phi, A_s = end.around, end.around.transverse, end.bar.phi_n, bar_area(end.bar.phi_n)
    cover = formula(bond.c_d, around.clear_spacing, around.side_cover, around.cover, bent)
    c_d, basic = cover.evaluate(), bond.l_b_rqd(phi, stress.tension, f_bd)
    formulas = {
        "c_d": cover,
        "alpha_1": formula(bond.alpha_1, c_d, phi, bent),
        "alpha_2": formula(bond.alpha_2, c_d, phi, bent),
        "alpha_5": formula(bond.alpha_5, stress.pressure),
        "l_b_min": formula(bond.l_b_min, basic, phi),
    }
    a_1, a_2, a_5, minimum = (
        formulas[name].evaluate() for name in ("alpha_1", "alpha_2", "alpha_5", "l_b_min")
    )
    A_st_min = 0.25 * A_s * (around.member in (MemberType.BEAM, MemberType.COLUMN))

    def a_3(count: int) -> Formula[float]:
        loose = 0 if transverse.welded else count
        return formula(
            bond.alpha_3, bond.K[transverse.confinement], loose * transverse.leg_area, A_st_min, A_s
        )

    def factors(count: int) -> tuple[float, float, float, float, float]:
        return a_1, a_2, a_3(count).evaluate(), _alpha_4(end, count), a_5

    required, count = shortest_length(transverse.stations, lambda n: bond.l_bd(*factors(n), basic, minimum))
    per_MPa = bond.l_bd(*factors(bisect_right(transverse.stations, provided)), bond.l_b_rqd(phi, 1, f_bd), 0)
    developed, values = provided / per_MPa, factors(count)
    formulas |= {"alpha_3": a_3(count), "l_required": formula(bond.l_bd, *values, basic, minimum)}
    alphas = tuple((f"alpha_{number}", value) for number, value in enumerate(values, 1))
    return LengthCase(
        AnchorageMode.TENSION, stress.tension, provided, required, minimum, developed, c_d, alphas, formulas
    )


def _in_compression(end: EndInput, stress: BarStress, f_bd: float) -> LengthCase:
    """Return the case of compression, by 8.4.1(3): a bend anchors none, so only its reach ahead counts."""
    phi, sigma, provided = end.bar.phi_n, stress.compression, end.length
    basic = bond.l_b_rqd(phi, sigma, f_bd)
    formulas = {"l_b_min": formula(bond.l_b_min, basic, phi, compression=True)}
    minimum = formulas["l_b_min"].evaluate()
    if end.hook and end.hook.angle > MAX_KINK:
        provided = min(end.length, end.straight + ((end.hook.mandrel or -phi) + phi) / 2)
        # The fixed part of (8.7) is asked of the whole end, in tension.
        minimum, formulas = 0.6 * basic, {}
    stations = tuple(each for each in end.around.transverse.stations if each <= provided)
    required, count = shortest_length(
        stations, lambda n: bond.l_bd_compression(_alpha_4(end, n), basic, minimum)
    )
    formulas["l_required"] = formula(bond.l_bd_compression, _alpha_4(end, count), basic, minimum)
    developed = provided / _alpha_4(end, len(stations)) / bond.l_b_rqd(phi, 1, f_bd)
    alphas = (("alpha_4", _alpha_4(end, count)),)
    return LengthCase(
        AnchorageMode.COMPRESSION, sigma, provided, required, minimum, developed, None, alphas, formulas
    )


def _alpha_4(end: EndInput, count: int) -> float:
    """Return alpha_4 with the first `count` transverse bars, by figure 8.1e.

    It needs a welded cross wire of 0.6 diameters, at least 5 diameters past the critical section.
    """
    transverse, phi = end.around.transverse, end.bar.diameter
    counts = transverse.welded and count and transverse.diameter >= 0.6 * phi
    return bond.ALPHA_WELDED if counts and transverse.stations[count - 1] >= 5 * phi else 1.0


def _record_inner_support(record: Record, end: EndInput, annex: Annex) -> LengthCase:
    """Return the case of a bottom bar in an inner support, by 9.2.1.5(2), and record its steps.

    It needs 10 diameters, or with a hook the mandrel's diameter, and twice that for bars under 16 mm.
    """
    # This length rests on no material, so their assumptions go to a record that is dropped.
    f_bd = record_bond_strength(Record(Check.ANCHORAGE, end.place), end.bar, end.around, annex)
    record.step("diameter", end.bar.diameter, Quantity.LENGTH, text="Bar")
    record.step("sigma_sd", 0.0, Quantity.STRESS, "9.2.1.5(2)", "Not used: the length is fixed")
    record.step("f_bd", f_bd, Quantity.STRESS, "(8.2)", "Not used")
    phi, hook, required = end.bar.phi_n, end.hook, 10 * end.bar.phi_n
    if hook and hook.mandrel and is_standard_hook(hook, phi) and end.length < required:
        reach = hook.mandrel * (1 if phi >= 16 else 2)
        required = min(required, end.length + reach - (end.straight + hook.mandrel / 2 + phi))
    return LengthCase(AnchorageMode.TENSION, 0.0, end.length, required, required, 0.0)


def _large_bar_failure(record: Record, end: EndInput, stress: BarStress, annex: Annex) -> Result | None:
    """Return the failure of a large bar that lacks links, by 8.8(3) to (6), or else None.

    If it is straight and has no pressure across it, it needs links of a quarter of its area.
    """
    if end.bar.diameter <= annex.phi_large or end.hook or stress.pressure or end.purpose is Purpose.STARTER:
        return None
    transverse = end.around.transverse
    required, provided = 0.25 * end.bar.area, len(transverse.stations) * transverse.leg_area
    if provided >= required:
        return None
    lack = f"{units.area(required)} of transverse steel, and has {units.area(provided)}"
    message = f"A large bar anchored straight needs {lack}."
    remedy = "Confine the anchorage with links, or fit a head."
    utilisation, final = capped_ratio(required, provided), bool(transverse.stations)
    return record.verdict(utilisation, "8.8(6)", message, remedy, fails_whatever_is_assumed=final)


def _clause(end: EndInput) -> str:
    """Return the clause that asks for this anchorage."""
    if end.purpose is Purpose.END_SUPPORT and end.around.member is MemberType.SLAB:
        return "9.3.1.2"
    return _CLAUSES.get(end.purpose, "8.4.4")
