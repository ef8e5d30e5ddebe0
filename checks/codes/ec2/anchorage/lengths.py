"""What ends, laps and bends share: the bond strength, the credit for transverse bars, and a case's steps."""

from __future__ import annotations

from collections.abc import Callable

from checks.codes.ec2 import lightweight, materials
from checks.codes.ec2.anchorage import bond
from checks.codes.ec2.annex import Annex
from checks.common.anchorage.inputs import Bar, Surroundings
from checks.common.anchorage.length_cases import LengthCase, record_bond
from checks.common.anchorage.stress import BarStress, record_stress
from checks.core.bond import PLAIN_BARS
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.units import Quantity
from checks.core.values import Source

_ALPHAS = {
    "alpha_1": ("table 8.2", "Shape of the end"),
    "alpha_2": ("table 8.2", "Cover"),
    "alpha_3": ("table 8.2", "Transverse bars"),
    "alpha_4": ("table 8.2", "Welded cross wire"),
    "alpha_5": ("table 8.2", "Transverse pressure"),
    "alpha_6": ("8.7.3(1)", "Share lapped at one section"),
}


def record_bond_strength(record: Record, bar: Bar, around: Surroundings, annex: Annex) -> float:
    """Return f_bd in MPa, and record it with the bar and the materials."""
    record.step("diameter", bar.diameter, Quantity.LENGTH, text="Bar diameter", source=Source.MODEL)
    if bar.bundle > 1:
        record.step("phi_n", bar.phi_n, Quantity.LENGTH, "(8.14)", f"Bundle of {bar.bundle}")
    f_ck = record.given("f_ck", bar.f_ck, Quantity.STRESS, text="Concrete strength")
    record.given("f_yk", bar.f_yk, Quantity.STRESS, text="Yield strength of the bars")
    lightweight.record_density(record, bar.f_ck, annex, "alpha_lct")
    tensile = formula(_f_ctd, min(f_ck, bond.F_CK_MAX_BOND), lightweight.annex_for(bar.f_ck, annex))
    text = "Design tensile strength, at most that of C60/75"
    f_ctd = record.evaluate("f_ctd", tensile, Quantity.STRESS, "(3.16)", text)
    etas = bond.eta_1(record_bond(record, around.pour, "figure 8.2")), bond.eta_2(bar.phi_n)
    record.advise(*annex.advisories("alpha_ct", "gamma_c_tension", "gamma_s"))
    if bar.plain:
        record.assume(PLAIN_BARS)
        plain = formula(bond.f_bd_plain, *etas, f_ctd)
        return record.evaluate("f_bd", plain, Quantity.STRESS, "fib Bulletin 43", "Bond strength, plain bar")
    ribbed = formula(bond.f_bd, *etas, f_ctd)
    return record.evaluate("f_bd", ribbed, Quantity.STRESS, "(8.2)", "Ultimate bond stress")


def _f_ctd(f_ck: float, annex: Annex) -> float:
    return materials.f_ctd(materials.f_ctk_005(f_ck), annex)


def shortest_length(stations: tuple[float, ...], required: Callable[[int], float]) -> tuple[float, int]:
    """Return the shortest length in mm that is enough, and how many transverse bars lie within it.

    `required` gives the length for a number of transverse bars. Only those within a length shorten it.
    """
    options = [(required(0), 0)]
    for count, station in enumerate(stations, 1):
        if station >= min(options)[0]:
            break
        options.append((max(station, required(count)), count))
    return min(options)


def record_case(
    record: Record, case: LengthCase, stress: BarStress, too_short: bool, phi: float, f_bd: float
) -> None:
    """Record a case's stress, basic length and factors. No stress saves a bar that is `too_short`."""
    record.step("governs", case.mode.loading, text="The governing case")
    record_stress(record, stress, case.sigma, decisive=case.utilisation > 1 and not too_short)
    basic = formula(bond.l_b_rqd, phi, case.sigma, f_bd)
    record.evaluate("l_b_rqd", basic, Quantity.LENGTH, "(8.3)", "Basic required anchorage length")
    if case.c_d is not None:
        record.step(
            "c_d",
            case.c_d,
            Quantity.LENGTH,
            "figure 8.3",
            "Cover or half the clear spacing, if less",
            by=case.formulas.get("c_d"),
        )
    for name, value in case.alphas:
        record.step(name, value, Quantity.NONE, *_ALPHAS[name], by=case.formulas.get(name))
