"""The length of a lap and the steel across it by 8.7, and the laps of large bars by 8.8(4)."""

from __future__ import annotations

from bisect import bisect_right

from checks.codes.ec2 import materials
from checks.codes.ec2.anchorage import advisories, bond
from checks.codes.ec2.anchorage.lengths import record_bond_strength, record_case, shortest_length
from checks.codes.ec2.annex import Annex
from checks.common.anchorage.clauses import is_standard_hook, lap_extension, needs_transverse_steel
from checks.common.anchorage.inputs import LapInput
from checks.common.anchorage.length_cases import AnchorageMode, LengthCase, record_lap
from checks.common.anchorage.stress import BarStress
from checks.common.anchorage.verdicts import lap_verdict, transverse_steel_failure
from checks.core import units
from checks.core.bars import bar_area
from checks.core.check_specs import Check
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import Quantity

_LARGE_SECTION = 1000.0  # mm, 8.8(4): large bars may lap freely in such a section
_STRESS_TOLERANCE = 1e-6  # MPa: rounding must not fail a stress that is stated as exactly the limit


def verify_lap(lap: LapInput, stress: BarStress, annex: Annex) -> Result:
    """Return the verdict on a lap's length or, if that is enough, on its transverse steel and bar size."""
    record, phi = Record(Check.ANCHORAGE, lap.place), lap.bar.phi_n
    f_bd = record_bond_strength(record, lap.bar, lap.around, annex)
    f_yd = materials.f_yd(lap.bar.f_yk.value, annex)
    cases = [_case(lap, AnchorageMode.TENSION, stress.tension, f_bd, f_yd, annex)]
    if stress.compression:
        cases.append(_case(lap, AnchorageMode.COMPRESSION, stress.compression, f_bd, f_yd, annex))
    case, floor = max(cases, key=lambda each: each.required), bond.l_0_min(0, 1, phi)
    if lap.bar.mesh:
        floor = min(floor, bond.l_0_secondary_wires(lap.bar.diameter))
    too_short = lap.length < floor
    record.step("share_lapped", lap.share_lapped, Quantity.PERCENTAGE, "figure 8.8", "Lapped at this section")
    record.step("clear_distance", lap.clear_distance, Quantity.LENGTH, "8.7.2(3)", "Between the two bars")
    record_case(record, case, stress, too_short, phi, f_bd)
    record.step(
        "l_0_min", case.minimum, Quantity.LENGTH, "(8.11)", "Minimum lap length", by=case.formulas["l_0_min"]
    )
    record_lap(record, lap, case, "(8.10)")
    developed = 0.0 if too_short else min(f_yd, case.developed)
    record.step("sigma_developed", developed, Quantity.STRESS, "(8.3)", "The stress that this lap carries")
    record.advise(*advisories.of_lap(lap), *annex.advisories("lap_rule"))
    if case.utilisation <= 1 and needs_transverse_steel(lap.bar.diameter, lap.share_lapped):
        if failure := transverse_steel_failure(record, lap, lap.bar.area, "8.7.4.1"):
            return failure
        record.advise(*advisories.of_transverse_steel(lap))
    if case.utilisation <= 1 and (failure := _large_bar_failure(record, lap, stress, f_yd, annex)):
        return failure
    return lap_verdict(record, lap, case, floor, f_yd, "8.7.3")


def _case(
    lap: LapInput, mode: AnchorageMode, sigma: float, f_bd: float, f_yd: float, annex: Annex
) -> LengthCase:
    """Return the case of a lap in tension or in compression, by (8.10)."""
    around, transverse, phi, A_s = lap.around, lap.around.transverse, lap.bar.phi_n, bar_area(lap.bar.phi_n)
    tension, bent = mode is AnchorageMode.TENSION, is_standard_hook(lap.hook, lap.bar.diameter)
    cover = formula(bond.c_d, around.clear_spacing, around.side_cover, around.cover, bent)
    c_d, basic = cover.evaluate(), bond.l_b_rqd(phi, sigma, f_bd)
    formulas = {"c_d": cover}
    if tension:
        formulas["alpha_1"] = formula(bond.alpha_1, c_d, phi, bent)
        formulas["alpha_2"] = formula(bond.alpha_2, c_d, phi, bent)
    if annex.lap_rule != "german":
        formulas["alpha_6"] = formula(bond.alpha_6, lap.share_lapped)
    elif tension:
        formulas["alpha_6"] = formula(
            bond.alpha_6_german, lap.share_lapped, phi, around.clear_spacing, around.side_cover
        )
    a_1, a_2, a_6 = (
        formulas[name].evaluate() if name in formulas else 1.0 for name in ("alpha_1", "alpha_2", "alpha_6")
    )
    formulas["l_0_min"] = formula(bond.l_0_min, basic, a_6, phi)
    minimum, extension = formulas["l_0_min"].evaluate(), lap_extension(lap.clear_distance, phi)
    K = bond.K[transverse.confinement] if tension and not lap.bar.mesh else 0.0  # 8.7.5.1(4)

    def a_3(count: int, stress: float = sigma) -> Formula[float]:
        return formula(bond.alpha_3, K, count * transverse.leg_area, A_s * stress / f_yd, A_s)

    def length(count: int) -> Formula[float]:
        return formula(bond.l_0, a_1, a_2, a_3(count).evaluate(), a_6, basic, minimum, extension)

    stations = transverse.stations
    required, count = shortest_length(stations, lambda n: length(n).evaluate())
    in_lap = a_3(bisect_right(stations, lap.length), f_yd).evaluate()
    developed = max(lap.length - extension, 0) / bond.l_0(
        a_1, a_2, in_lap, a_6, bond.l_b_rqd(phi, 1, f_bd), 0
    )
    alphas = (("alpha_1", a_1), ("alpha_2", a_2), ("alpha_3", a_3(count).evaluate()), ("alpha_6", a_6))
    formulas |= {"alpha_3": a_3(count), "l_required": length(count)}
    return LengthCase(
        mode, sigma, lap.length, required, minimum, developed, c_d if tension else None, alphas, formulas
    )


def _large_bar_failure(
    record: Record, lap: LapInput, stress: BarStress, f_yd: float, annex: Annex
) -> Result | None:
    """Return the failure of large bars that lap above 80 % of f_yd in a small section, by 8.8(4), or None."""
    sigma, limit, phi = max(stress.tension, stress.compression), 0.8 * f_yd, lap.bar.diameter
    exempt = phi <= annex.phi_large or lap.around.min_size >= _LARGE_SECTION
    if exempt or sigma <= limit + _STRESS_TOLERANCE:
        return None
    record.advise(*annex.advisories("phi_large"))
    if stress.bound:
        record.assume(stress.bound)
    message = f"{units.bar(phi)} bars may lap up to {units.stress(limit)}, and carry {units.stress(sigma)}."
    return record.verdict(sigma / limit, "8.8(4)", message, "Use couplers, or thinner bars.")
