"""The length in mm that an end or a lap needs, by 25.4 and 25.5."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from checks.codes.aci318 import materials
from checks.codes.aci318.anchorage import clauses
from checks.codes.aci318.materials import inches, psi
from checks.common.anchorage.clauses import ANGLE_TOLERANCE, LENGTH_TOLERANCE, STEEP
from checks.common.anchorage.inputs import Bond, Confinement, EndInput, Hook, LapInput, MemberType, Purpose
from checks.common.anchorage.length_cases import AnchorageMode
from checks.common.anchorage.lengths import BarDemand, LengthRules
from checks.common.anchorage.stress import StressRules
from checks.core.annex_file import unconfirmed_rule
from checks.core.bars import INCH
from checks.core.bond import Embedment
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.units import PSI, Quantity
from checks.core.values import Assumption, AssumptionOnPass

_NO_STRESS = 1.0  # MPa
_HEADS = unconfirmed_rule("headed_bars", "The development length of a headed bar follows 25.4.4 as recalled")
_TIES_AT_HOOK = Assumption(
    "a waiver",
    "The hooks are closer than 6 d_b, and the ties round them are not counted",
    "Waive the result if the ties have 0.4 of the hooked bars' area (25.4.3.3), or lengthen the bars",
)
_HIGH_GRADE = AssumptionOnPass(
    "a waiver",
    "Bars of Grade 80 or more that are closer than 6 in need K_tr of half a diameter, which is not found",
    "Check the transverse reinforcement by hand (25.4.2.2), and waive the result",
)


def f_yd(f_yk: float) -> float:
    """Return the yield strength in MPa. No phi applies to development, 25.4.1.3."""
    return psi(f_yk) * PSI


def hook_angle(hook: Hook | None) -> int:
    """Return the standard angle that a bend reaches: 90, 135 or 180, or else 0."""
    return next((each for each in (180, 135, 90) if hook and hook.angle >= each - ANGLE_TOLERANCE), 0)


def _at_least(length: float, limit: float) -> bool:
    """Return True if a measured length in mm reaches a limit."""
    return length >= limit - LENGTH_TOLERANCE


class AciLengthRules(LengthRules):
    """The lengths of ends and laps."""

    title = materials.TITLE
    end_clause, lap_clause = "25.4", "25.5"
    counts_length_after_bend = False
    unstressed = (Purpose.INNER_SUPPORT, Purpose.END_SUPPORT)

    def __init__(self) -> None:
        block = 0.85 * materials.PHI_COMPRESSION
        self.stress_rules = StressRules(
            f_yd, lambda f_ck: block * f_ck, 0.0, "9.7.3.8", "22.2", f_lcd=lambda f_ck: block * f_ck
        )

    def is_hook(self, end: EndInput) -> bool:
        """Return True for a standard hook of table 25.3.1."""
        if not end.hook or not (angle := hook_angle(end.hook)):
            return False
        return _at_least(end.hook.tail, clauses.extension(inches(end.bar.diameter), angle, False) * INCH)

    def minimum(self, each: EndInput | LapInput) -> float:
        """Return the least of the minimum lengths that can apply."""
        if isinstance(each, LapInput):
            return clauses.LAP_MIN * INCH
        return (clauses.L_DC_MIN if each.bar.reversible else clauses.L_DH_MIN) * INCH

    def at_inner_support(self, record: Record, end: EndInput) -> float:
        """Return the 6 in that bottom bars run into any support: 7.7.3.8.1, 8.7.4.1.1 and 9.7.3.8.1."""
        return clauses.INTO_SUPPORT * INCH - LENGTH_TOLERANCE / 5

    def transverse_steel(self, record: Record, lap: LapInput) -> float:
        """Return 0, since K_tr allows for the transverse steel that is there."""
        return 0.0

    def required(self, record: Record, each: EndInput | LapInput, demand: BarDemand) -> float:
        """Return the length for a demand, and record its steps."""
        bar = each.bar
        if bar.reversible and demand.sigma < _NO_STRESS:
            return 0.0
        bundled = clauses.BUNDLE_FACTORS.get(min(bar.bundle, 4), 1.0)
        if isinstance(each, LapInput):
            return bundled * self._lap(record, each, demand)
        if demand.mode is AnchorageMode.HOOKED:
            return bundled * self._hooked(record, each, demand)
        # 25.4.10.2 allows no reduction at a support where the member is not continuous.
        share = 1.0 if each.purpose is Purpose.TOP_IN_SUPPORT else min(demand.sigma / f_yd(bar.f_yk.value), 1)
        record.step("k_excess", share, clause="25.4.10.1", text="Required over provided reinforcement")
        if demand.mode is AnchorageMode.COMPRESSION:
            length = formula(clauses.l_dc, *_figures(each), materials.lambda_of(bar.f_ck)).giving(INCH)
            l_dc = record.evaluate("l_dc", length, Quantity.LENGTH, "25.4.9.2", "Development in compression")
            return max(bundled * share * l_dc, clauses.L_DC_MIN * INCH)
        straight = max(bundled * share * self._l_d(record, each, demand), clauses.L_D_MIN * INCH)
        return min(straight, self._headed(record, each)) if _head_counts(each) else straight

    def _l_d(self, record: Record, each: EndInput | LapInput, demand: BarDemand) -> float:
        """Return the development length of a straight bar at f_y, before its minimum."""
        bar, around, pour = each.bar, each.around, each.around.pour
        cover = min(around.cover, around.side_cover)
        c_b = max(min(cover, around.clear_spacing / 2), 0.0) + bar.phi_n / 2
        record.step(
            "c_b", c_b, Quantity.LENGTH, "25.4.2.4", "From the bar's centre to a face, or half the spacing"
        )
        K_tr = _K_tr(record, each, demand.provided)
        on_top = pour.inclination < STEEP and pour.height - bar.diameter / 2 > 12 * INCH + LENGTH_TOLERANCE
        psi_t = 1.3 if (pour.stated.value is Bond.POOR if pour.stated else on_top) else 1.0
        record.step("psi_t", psi_t, clause="25.4.2.5", text="Factor for the fresh concrete below the bar")
        roomy = _at_least(cover, 3 * bar.phi_n) and _at_least(around.clear_spacing, 6 * bar.phi_n)
        psi_e = 1.0 if not bar.epoxy else 1.2 if roomy else 1.5
        record.step("psi_e", psi_e, clause="25.4.2.5", text="Factor for an epoxy coating")
        if psi(bar.f_yk.value) >= 80_000 and around.clear_spacing + bar.diameter < 6 * INCH:
            record.assume(*[_HIGH_GRADE] * (K_tr < bar.diameter / 2))
        # A bundle is confined as one bar of its area is, 25.6.1.6.
        scale = bar.diameter / bar.phi_n / INCH
        length = formula(
            clauses.l_d,
            *_figures(each),
            c_b * scale,
            K_tr * scale,
            materials.lambda_of(bar.f_ck),
            psi_t,
            psi_e,
        )
        return record.evaluate(
            "l_d", length.giving(INCH), Quantity.LENGTH, "(25.4.2.4a)", "Development length"
        )

    def _hooked(self, record: Record, end: EndInput, demand: BarDemand) -> float:
        """Return l_dh, which excess reinforcement does not shorten."""
        psi_r, psi_o = _spacing_and_location(record, end, "psi_r", "25.4.3.2")
        others = materials.lambda_of(end.bar.f_ck), 1.2 if end.bar.epoxy else 1.0
        length = formula(clauses.l_dh, *_figures(end), psi_r, psi_o, *others).giving(INCH)
        l_dh = record.evaluate("l_dh", length, Quantity.LENGTH, "25.4.3.1", "Development length of the hook")
        ties = end.around.transverse
        if ties.links and len(ties.stations) > 1 and l_dh / psi_r <= demand.provided < l_dh:
            record.assume(_TIES_AT_HOOK)
        return l_dh

    def _headed(self, record: Record, end: EndInput) -> float:
        """Return l_dt, with a diameter added for the head, since it runs to the head's bearing face."""
        record.advise(_HEADS)
        factors = *_spacing_and_location(record, end, "psi_p", "25.4.4.3"), 1.2 if end.bar.epoxy else 1.0
        length = formula(clauses.l_dt, *_figures(end), *factors).giving(INCH)
        text = "Development length of the headed bar"
        return record.evaluate("l_dt", length, Quantity.LENGTH, "25.4.4.2", text) + end.bar.diameter

    def _lap(self, record: Record, lap: LapInput, demand: BarDemand) -> float:
        """Return the length of a lap splice. Bars that do not touch lie within a fifth of it, 25.5.1.3."""
        f_y, apart = psi(lap.bar.f_yk.value), 5 * (lap.clear_distance + lap.bar.diameter)
        l_sc = 0.0
        if demand.mode is AnchorageMode.COMPRESSION:
            length = formula(clauses.l_sc, *_figures(lap)).giving(INCH)
            l_sc = record.evaluate("l_sc", length, Quantity.LENGTH, "25.5.5.1", "Lap splice in compression")
            if f_y <= 80_000:
                return l_sc
        class_a = demand.sigma <= f_y * PSI / 2 and lap.share_lapped <= 0.505
        record.step("splice_class", "A" if class_a else "B", clause="25.5.2.1", text="Class of the splice")
        return max((1.0 if class_a else clauses.CLASS_B) * self._l_d(record, lap, demand), l_sc, apart)


def _figures(each: EndInput | LapInput) -> tuple[float, float, float]:
    """Return f_y, f'c and d_b, in psi and inches."""
    return psi(each.bar.f_yk.value), psi(each.bar.f_ck.value), inches(each.bar.diameter)


def _K_tr(record: Record, each: EndInput | LapInput, provided: float) -> float:
    """Return K_tr in mm. Only a bar in the corner of a tie is known to have a leg to itself."""
    ties = each.around.transverse
    stations = [station for station in ties.stations if 0 <= station <= provided]
    if ties.confinement is not Confinement.CORNER or len(stations) < 2:
        return 0.0
    s = float(np.diff([0.0, *stations, provided]).max())
    index = formula(clauses.K_tr, ties.leg_area / INCH**2, s / INCH, 1).giving(INCH)
    return record.evaluate("K_tr", index, Quantity.LENGTH, "(25.4.2.4b)", "Transverse reinforcement index")


def _spacing_and_location(record: Record, end: EndInput, name: str, clause: str) -> tuple[float, float]:
    """Return the factors on a hook or a head for its spacing and for its side cover, and record them."""
    d_b, around = end.bar.phi_n, end.around
    small = end.bar.diameter <= clauses.UP_TO_11 * INCH
    spaced = small and _at_least(around.clear_spacing + d_b, 6 * d_b)
    in_core = around.in_column_core or around.member is MemberType.COLUMN
    covered = small and _has_side_cover(around.side_cover, d_b, in_core)
    return (
        record.step(name, 1.0 if spaced else 1.6, clause=clause, text="Factor for the spacing of the bars"),
        record.step("psi_o", 1.0 if covered else 1.25, clause=clause, text="Factor for the side cover"),
    )


def _has_side_cover(side_cover: float, d_b: float, in_column_core: bool) -> bool:
    """Return True if a side cover in mm gives ψ_o = 1, by table 25.4.3.2."""
    return _at_least(side_cover, 6 * d_b) or (in_column_core and _at_least(side_cover, 2.5 * INCH))


def _head_counts(end: EndInput) -> bool:
    """Return True for a headed bar that meets the conditions of 25.4.4.1."""
    bar, around = end.bar, end.around
    room = _at_least(min(around.cover, around.side_cover, around.clear_spacing), 2 * bar.diameter)
    allowed = bar.diameter <= clauses.UP_TO_11 * INCH and materials.lambda_of(bar.f_ck) == 1
    return bar.headed and not end.hook and bar.bundle == 1 and room and allowed


@dataclass(frozen=True)
class AciBond:
    """The `BondRules`, for the resistance of sections. Ties and heads earn nothing here."""

    def f_yd(self, f_yk: float) -> float:
        """Return the yield strength in MPa."""
        return f_yd(f_yk)

    def anchorage_length(self, bar: Embedment) -> float:
        """Return l_d in mm. A hook gives l_dh and the length of its tail, if that is less."""
        if not bar.hooked:
            return self._l_d(bar)
        small = bar.phi <= clauses.UP_TO_11 * INCH
        spaced = small and _at_least(bar.clear_spacing + bar.phi, 6 * bar.phi)
        covered = small and _has_side_cover(bar.side_cover, bar.phi, bar.in_column_core)
        factors = 1.0 if spaced else 1.6, 1.0 if covered else 1.25, materials.lambda_of(bar.f_ck)
        l_dh = clauses.l_dh(
            psi(bar.f_yk), psi(bar.f_ck.value), bar.phi / INCH, *factors, 1.2 if bar.epoxy else 1
        )
        return min(self._l_d(bar), l_dh * INCH + 12 * bar.phi)

    def lap_length(self, bar: Embedment) -> float:
        """Return the length of a class B splice in mm."""
        return clauses.CLASS_B * self._l_d(bar)

    def _l_d(self, bar: Embedment) -> float:
        c_b = max(min(bar.cover, bar.side_cover, bar.clear_spacing / 2), 0.0) + bar.phi / 2
        factors = materials.lambda_of(bar.f_ck), 1.3 if bar.poor_bond else 1.0, 1.5 if bar.epoxy else 1.0
        return clauses.l_d(psi(bar.f_yk), psi(bar.f_ck.value), bar.phi / INCH, c_b / INCH, 0, *factors) * INCH
