"""Punching to Model Code 2010, 7.3.5, at levels I and II.

Forces are given as stresses on u1 d, with beta = 1/k_e.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from checks.codes.mc2010 import bond, rotation
from checks.codes.mc2010.annex import TITLE, Annex
from checks.codes.mc2010.rotation import Strip
from checks.common.anchorage.inputs import Bond
from checks.common.punching.criterion import Criterion, design_stress, stress_criterion
from checks.common.punching.csct.radii import Radii
from checks.common.punching.csct.rules import CsctRules
from checks.common.punching.csct.section_check import CsctSectionCheck
from checks.common.punching.inputs import LegKind, Slab
from checks.common.punching.perimeter import Perimeter, Position
from checks.common.punching.position import keeps_fixed_beta
from checks.common.punching.rings import ROUNDING
from checks.common.punching.zones import PerimeterZone
from checks.core import units
from checks.core.annex_file import unconfirmed_rule
from checks.core.arrays import Floats
from checks.core.formula import Formula, formula
from checks.core.results import Advisory
from checks.core.units import Quantity
from checks.core.values import Assumption, Source, SourcedValue

_F_CK_MAX = 120.0  # MPa: the strongest concrete that the code covers
_F_CK_SMOOTH_CRACK = 70.0  # MPa: in stronger concrete the crack runs through the aggregate
_USUAL_LEVEL = SourcedValue(2, Source.DEFAULT)
_STRIPS = {
    Position.INTERIOR: (Strip.INNER, Strip.INNER),
    Position.EDGE: (Strip.ACROSS_EDGE, Strip.ALONG_EDGE),
    Position.CORNER: (Strip.CORNER, Strip.CORNER),
}
_YIELDS = "The moment in the support strip is above its bending resistance"
_TOO_WEAK_FOR_LEVEL_1 = Assumption(
    "punching_level", f"{_YIELDS}, which level I presumes is not so", "Set punching_level = 2, or add bars"
)
_BENDING = Advisory("support-strip", f"{_YIELDS}: check the slab in bending.")
_AS_AT_THE_COLUMN = Assumption(
    "rotation",
    "Outside a thickening, the thin slab is taken to carry the whole moment over the column",
    "Find the slab's rotation by analysis, and check this section by hand",
)
_STRAIGHT = unconfirmed_rule("straight_sides", "At most 3 d of a straight side of the perimeter counts")
_SMOOTH = unconfirmed_rule("d_g", "Above C70 the crack runs through the aggregate, so d_g = 0")
_LEGS = unconfirmed_rule(
    "shear_steel",
    "The legs from 0.35 d to d off the face count, in two rings or more, at up to 0.75 d by 1.5 d",
)


def punching_rules(annex: Annex) -> CsctRules:
    """Return the rules that this code gives to the shared punching procedure."""
    return CsctRules(TITLE, _F_CK_MAX, partial(_Check, annex), partial(_bond_diameters, annex), _strip_width)


def _strip_width(radii: Radii) -> float:
    """Return the width in mm over which the tension bars count: that of the support strip."""
    return rotation.b_s(radii.mean, radii.max_strip_width)


def _bond_diameters(annex: Annex, slab: Slab) -> float:
    """Return l_b over the diameter, at f_yd in good bond, with 1.5 diameters of cover and 3 beside."""
    etas = bond.ETA_1_RIBBED * bond.eta_2(Bond.GOOD) * bond.eta_4(slab.f_yk.value)
    f_bd = bond.alpha_2(1.5, 3, 1) * bond.f_bd_0(etas, slab.f_ck.value, annex.gamma_c)
    return bond.l_b(1, annex.f_yd(slab.f_yk.value), f_bd)


def _b_u(line: Perimeter) -> float:
    """Return the diameter in mm of a circle with the area inside a perimeter."""
    return math.sqrt(4 * line.enclosed / math.pi)


class _Check(CsctSectionCheck[Annex]):
    """One control section under one load, by 7.3.5."""

    clause = "(7.3-61)"
    perimeter_clause = "7.3.5.2"
    maximum_clause = "(7.3-69)"
    nearest_leg = 0.35

    def fixed_beta(self, kind: str) -> float:
        """Return the inverse of the approximate k_e of 7.3.5.2."""
        return 1 / self.annex_value(f"k_e_{kind}")

    def beta_from_eccentricities(self, eccentricities: Floats) -> Formula[float]:
        """Return the inverse of k_e, by (7.3-59)."""
        b_u = _b_u(self.section.u1)
        self.record.step("b_u", b_u, Quantity.LENGTH, "(7.3-59)", "Of a circle of equal area")
        return formula(rotation.beta, math.hypot(*eccentricities), b_u)

    def concrete_resistance(self) -> Formula[float]:
        """Return V_Rd,c of (7.3-61) as a stress in MPa, at the rotation that this load causes."""
        record, f_ck = self.record, self.joint.slab.f_ck.value
        smooth = f_ck > _F_CK_SMOOTH_CRACK
        record.advise(*self.annex.advisories("alpha_cc", "gamma_c", "gamma_s"))
        record.advise(*([_STRAIGHT] if self.section.ineffective else []), *([_SMOOTH] if smooth else []))
        record.step(
            "k_e", 1 / self.beta, clause="7.3.5.2", text="Coefficient of eccentricity, the inverse of beta"
        )
        text = "Rotation, the greater of both ways"
        self.psi = record.evaluate("psi", self._rotation(), clause="7.3.5.4", text=text)
        d_g = 0.0 if smooth else self.aggregate_size()
        k_dg = record.evaluate("k_dg", formula(rotation.k_dg, d_g), clause="(7.3-62)", text="Aggregate")
        k_psi = formula(rotation.k_psi, k_dg, self.psi, self.d)
        self.k_psi = record.evaluate("k_psi", k_psi, clause="(7.3-63)", text="Crack width")
        v_Rd_c = formula(rotation.v_Rd_c, self.k_psi, f_ck, self.annex.gamma_c)
        V_Rd_c = formula(rotation.V_Rd_c, v_Rd_c.evaluate(), self.section.length, self.d, 1 / self.beta)
        record.evaluate("V_Rd_c", V_Rd_c, Quantity.FORCE, self.clause, "Resistance at that rotation")
        return v_Rd_c

    def maximum_resistance(self, kind: LegKind) -> Formula[float]:
        """Return V_Rd,max of (7.3-69) as a stress in MPa."""
        k_sys = self.annex_value("k_sys_studs" if kind is LegKind.STUDS else "k_sys_links")
        return formula(rotation.v_Rd_max, k_sys, self.k_psi, self.joint.slab.f_ck.value, self.annex.gamma_c)

    def reinforcement_criteria(self, kind: LegKind, f_ywk: float) -> list[Criterion]:
        """Return the conditions on strength (7.3-60), minimum reinforcement (7.3.5.3) and layout."""
        record, d, f_ywd = self.record, self.d, self.annex.f_yd(f_ywk)
        record.advise(_LEGS)
        crossed = [ring for ring in self.rings if ring.distance <= d + ROUNDING]
        area = sum(ring.area for ring in crossed)
        record.step("A_sw", area, Quantity.AREA, "(7.3-64)", "Within d, times sin α")
        # Bond helps a thin leg most, so the thickest stands for all.
        steel = self.joint.shear_steel
        phi_w = float(np.max(steel.diameter)) if steel else 0.0
        stresses = (formula(rotation.sigma_swd, self.psi, ring.angle, d, phi_w, f_ywd) for ring in crossed)
        lowest, text = (
            min(stresses, key=Formula.evaluate, default=None),
            "Stress in the legs at that rotation",
        )
        sigma = record.step(
            "sigma_swd", lowest.evaluate() if lowest else 0.0, Quantity.STRESS, "(7.3-65)", text, by=lowest
        )
        resistance = formula(rotation.v_Rd_cs, self.v_Rd_c, area, sigma, self.section.length, d)
        text = "Resistance with shear reinforcement"
        v_Rd_cs = record.evaluate("v_Rd_cs", resistance, Quantity.STRESS, "(7.3-60)", text)
        criteria = [stress_criterion(self.v_Ed, "at d/2", "v_Rd,cs", v_Rd_cs, "(7.3-60)")]
        least = formula(rotation.A_sw_min, self.v_Ed, self.section.length, d, f_ywd)
        minimum = record.evaluate("A_sw_min", least, Quantity.AREA, "7.3.5.3", "Minimum shear reinforcement")
        if minimum > area:
            text = f"the {kind} within d have {units.area(area)}, and {units.area(minimum)} is the minimum"
            criteria.append(Criterion(minimum / max(area, 1.0), "7.3.5.3", text))
        return criteria + ([] if kind is LegKind.BENT_UP else self.layout_violations("7.13.5", 0.75, 1.5))

    def outer_criterion(self, outer: Perimeter, length: float, d_out: float) -> Criterion:
        """Return the condition of 7.3.5.5 on the stress outside the shear reinforcement."""
        offsets = self.eccentricities(outer)
        beta = self.beta if offsets is None else 1 / rotation.k_e(math.hypot(*offsets), _b_u(outer))
        beta = max(beta, self.beta) if keeps_fixed_beta(self.joint, self.position) else beta
        stress = formula(
            design_stress, beta, self.V, length, d_out, beta * self.V - self.net_force(beta, outer)
        )
        stress = stress.with_symbols(u="u_out_ef", d="d_out", V_pd="V_soil")
        v_out = self.record.evaluate("v_Ed_out", stress, Quantity.STRESS, "7.3.5.5", "Shear stress on it")
        return stress_criterion(v_out, "outside the reinforcement", "v_Rd,c", self.v_Rd_c, "7.3.5.5")

    def _rotation(self) -> Formula[float]:
        """Return the slab's rotation psi in radians at the chosen level, the greater of both directions."""
        record, radii, slab = self.record, self.radii, self.joint.slab
        chosen = self.joint.level or _USUAL_LEVEL
        level = record.given("level", chosen, clause="7.3.5.4", text="Level of approximation")
        f_yd = self.annex.f_yd(record.given("f_yk", slab.f_yk, Quantity.STRESS, text="Strength of the bars"))
        record.assume(*radii.assumed)
        r_s = [radii.towards(axis) for axis in self.section.axes]
        for number, radius in enumerate(r_s, 1):
            text = "To where the radial moment is zero"
            record.step(f"r_s_{number}", radius, Quantity.LENGTH, "7.3.5.4", text, radii.source)
        ratios = self._moment_ratios(f_yd)
        if max(ratios) > 1:
            record.advise(_BENDING)
            record.assume(*([_TOO_WEAK_FOR_LEVEL_1] if level == 1 else []))
        if level == 1:
            return formula(rotation.psi, max(r_s), self.d, f_yd)
        if self.section.zone is PerimeterZone.OUTER:
            self.conservative.append(_AS_AT_THE_COLUMN)
        each_way = (
            formula(rotation.psi, r, self.d, f_yd, ratio) for r, ratio in zip(r_s, ratios, strict=True)
        )
        return max(each_way, key=Formula.evaluate)

    def _moment_ratios(self, f_yd: float) -> list[float]:
        """Return m_Ed/m_Rd each way. Where only beta is known, its eccentricity is taken both ways."""
        record, section = self.record, self.section
        width = formula(rotation.b_s, self.radii.mean, self.radii.max_strip_width)
        b_s = record.evaluate("b_s", width, Quantity.LENGTH, "(7.3-76)", "Width of the support strip")
        offsets = self.eccentricities(section.u1)
        e_u = [(self.beta - 1) * _b_u(section.u1)] * 2 if offsets is None else offsets.tolist()
        strips, f_cd = _STRIPS[self.position], self.annex.f_cd(self.joint.slab.f_ck.value)
        if self.position is Position.EDGE and not section.u1.outward:
            # Which way the edge runs is not known.
            strips = (Strip.ACROSS_EDGE, Strip.ACROSS_EDGE)
            e_u = [max(each, b_s / 8) for each in e_u]
        ratios, per_width = [], Quantity.MOMENT_PER_WIDTH
        for number, (axis, e, strip) in enumerate(zip(section.axes, e_u, strips, strict=True), 1):
            moment, text = formula(rotation.m_Ed, self.V, e, b_s, strip), f"In the strip: {strip}"
            m_Ed = record.evaluate(f"m_Ed_{number}", moment, per_width, "(7.3-71) to (7.3-74)", text)
            resistance = formula(rotation.m_Rd, section.rho_along(axis), self.d, f_yd, f_cd)
            m_Rd = record.evaluate(f"m_Rd_{number}", resistance, per_width, text="Its bending resistance")
            ratios.append(m_Ed / m_Rd if m_Rd else math.inf if m_Ed else 0.0)
        return ratios
