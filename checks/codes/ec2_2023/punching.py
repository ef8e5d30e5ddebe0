"""Punching to EN 1992-1-1:2023, 8.4 and 12.5.1, in N, mm and MPa.

In the steps, u0 is the code's b_0, u1 its b_0.5, and v its tau.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from checks.codes.ec2_2023.anchorage import l_bd
from checks.codes.ec2_2023.annex import TITLE, Annex
from checks.common.punching.criterion import Criterion, stress_criterion
from checks.common.punching.csct.rules import CsctRules
from checks.common.punching.csct.section_check import CsctSectionCheck
from checks.common.punching.inputs import LegKind, Slab
from checks.common.punching.perimeter import Perimeter, Position
from checks.common.punching.rings import radial_spacing
from checks.common.punching.shapes import width
from checks.common.punching.zones import PerimeterZone
from checks.core import units
from checks.core.annex_file import unconfirmed_rule
from checks.core.arrays import Floats
from checks.core.formula import Formula, formula
from checks.core.units import Quantity
from checks.core.values import Assumption

_F_CK_MAX = 100.0  # MPa: the strongest concrete that the code covers
_EDGE = unconfirmed_rule("e_b_edge", "Two readings of e_b at an edge are in use, and the greater is taken")
_MINIMUM = unconfirmed_rule("tau_Rdc_min", "Punching need not be verified below tau_Rdc,min")
_SHORT_SPAN = unconfirmed_rule("a_p", "a_p is 0.22 of the span, or the distance to a footing's edge")
_STUD_SIZE = unconfirmed_rule("phi_w_max", "A stud is at most 16 √(d/200) mm thick")
_BENT_UP = Assumption("bent-up bars", "Under this code bent-up bars are left out", "Check the joint by hand")


def d_dg(D_lower: float, f_ck: float) -> float:
    """Return the size parameter for the roughness of the crack, by 8.2.1(4)."""
    return min(16 + D_lower * min(60 / f_ck, 1) ** 2, 40)


def e_b(across: float, along: float, position: Position) -> float:
    """Return the eccentricity that counts by table 8.3, from its parts across and along a free edge."""
    resultant = math.hypot(across, along)
    if position is Position.EDGE:
        return max(0.5 * across + along, 0.5 * (across + resultant))
    return resultant if position is Position.INTERIOR else 0.27 * (across + along)


def beta_e(e_b: float, b_b: float) -> float:
    """Return the eccentricity factor, by table 8.3."""
    return max(1 + 1.1 * e_b / b_b, 1.05)


def k_pb(b_0: float, b_05: float) -> float:
    """Return the factor for the gradient of the shear, by (8.96)."""
    return min(max(3.6 * math.sqrt(1 - b_0 / b_05), 1), 2.5)


def tau_Rd_c(k_pb: float, rho_l: float, f_ck: float, d_dg: float, d_v: float, gamma_V: float) -> float:
    """Return the resistance without shear reinforcement, by (8.94)."""
    return min(0.6 * k_pb * math.cbrt(100 * rho_l * f_ck * d_dg / d_v), 0.5 * math.sqrt(f_ck)) / gamma_V


def a_pd(a_p: float, d_v: float) -> float:
    """Return what stands for d_v in (8.94) where the radial moment is zero at a_p, by (8.97)."""
    return min(math.sqrt(max(a_p, d_v) * d_v / 8), d_v)


def tau_Rdc_min(f_ck: float, f_yd: float, d_dg: float, d: float, gamma_V: float) -> float:
    """Return the minimum shear resistance, by (8.20)."""
    return 11 / gamma_V * math.sqrt(f_ck / f_yd * d_dg / d)


def eta_s(d_v: float, phi_w: float, d_dg: float, eta_c: float, k_pb: float) -> float:
    """Return the share of the shear reinforcement's strength that counts, by (8.106)."""
    return min(d_v / (150 * phi_w) + math.sqrt(15 * d_dg / d_v) * math.pow(eta_c * k_pb, -1.5), 0.8)


def eta_sys(b_0: float, d_v: float, kind: LegKind) -> float:
    """Return the maximum factor on tau_Rd,c with shear reinforcement, by (8.110) and (8.111)."""
    return max((0.7 if kind is LegKind.STUDS else 0.5) + 0.63 * math.pow(b_0 / d_v, 0.25), 1)


def tau_Rd_max(eta_sys: float, tau_Rd_c: float, v_Rd_c: float) -> float:
    """Return the maximum resistance by (8.109), but no less than v_Rd,c, which may be that of (8.20)."""
    return max(eta_sys * tau_Rd_c, v_Rd_c)


def rho_w(A_sw: float, s_r: float, u: float) -> float:
    """Return the ratio of shear reinforcement, for rings that are spread over a length u."""
    return A_sw / (s_r * u)


def eta_c(tau_Rd_c: float, v_Ed: float) -> float:
    """Return the share of the concrete's resistance that counts, by (8.105)."""
    return tau_Rd_c / v_Ed


def tau_Rd_cs(eta_c: float, tau_Rd_c: float, eta_s: float, rho_w: float, f_ywd: float) -> float:
    """Return the resistance with shear reinforcement, by (8.104)."""
    return max(eta_c * tau_Rd_c + eta_s * rho_w * f_ywd, rho_w * f_ywd)


def b_05_out(u1: float, d: float, d_out: float, v_Ed: float, v_Rd_c: float) -> float:
    """Return the perimeter that needs no shear reinforcement, by (8.112)."""
    return u1 * (d / d_out * v_Ed / v_Rd_c) ** 2


def punching_rules(annex: Annex) -> CsctRules:
    """Return the rules that this code gives to the shared punching procedure."""
    return CsctRules(TITLE, _F_CK_MAX, partial(_Check, annex), partial(_bond_diameters, annex))


def _bond_diameters(annex: Annex, slab: Slab) -> float:
    """Return l_bd over the diameter, for a Ø20 bar at f_yd in good bond with 1.5 diameters of cover."""
    return l_bd(20, annex.f_yd(slab.f_yk.value), slab.f_ck.value, 30, 1.0, annex) / 20


class _Check(CsctSectionCheck[Annex]):
    """One control section under one load, by 8.4."""

    clause = "(8.94)"
    perimeter_clause = "8.4.2"
    maximum_clause = "(8.109)"
    nearest_leg = 0.3

    def beta_from_eccentricities(self, eccentricities: Floats) -> Formula[float]:
        """Return beta_e, by table 8.3."""
        record, u1 = self.record, self.section.u1
        # Where it is not known which way the edges run, the whole eccentricity counts.
        position = self.position if u1.outward else Position.INTERIOR
        record.advise(*([_EDGE] if position is Position.EDGE else []))
        eccentricity = formula(e_b, float(eccentricities[0]), float(eccentricities[1]), position)
        e = record.evaluate("e_b", eccentricity, Quantity.LENGTH, "table 8.3", "The eccentricity that counts")
        b_b = math.sqrt(math.prod(max(width(u1.lines, axis), 1.0) for axis in self.section.axes))
        return formula(
            beta_e, e, record.step("b_b", b_b, Quantity.LENGTH, "table 8.3", "Mean width of the perimeter")
        )

    def concrete_resistance(self) -> Formula[float]:
        """Return tau_Rd,c of (8.94) in MPa, but no less than tau_Rdc,min of (8.20)."""
        record, section, slab, gamma_V = self.record, self.section, self.joint.slab, self.annex.gamma_V
        by_bond = ("k_lb", "n_sigma", "gamma_s") if section.steel.each_way else ()
        record.advise(*self.annex.advisories("gamma_V", *by_bond))
        f_ck = slab.f_ck.value
        roughness = formula(d_dg, self.aggregate_size(), f_ck)
        self.d_dg = record.evaluate("d_dg", roughness, Quantity.LENGTH, "8.2.1(4)", "Roughness of the crack")
        gradient = formula(k_pb, section.u0, section.length)
        self.k_pb = record.evaluate("k_pb", gradient, clause="(8.96)", text="Gradient of the shear")
        resistance = formula(
            tau_Rd_c, self.k_pb, section.steel.rho.value, f_ck, self.d_dg, self._size(), gamma_V
        )
        self.tau_Rd_c = resistance.evaluate()
        minimum = formula(tau_Rdc_min, f_ck, self.annex.f_yd(slab.f_yk.value), self.d_dg, self.d, gamma_V)
        if self.tau_Rd_c >= minimum.evaluate():
            return resistance
        record.given("f_yk", slab.f_yk, Quantity.STRESS, text="Strength of the bars")
        record.advise(_MINIMUM, *self.annex.advisories("gamma_s"))
        record.evaluate("v_min", minimum, Quantity.STRESS, "(8.20)", "Minimum resistance")
        return minimum

    def maximum_resistance(self, kind: LegKind) -> Formula[float]:
        """Return tau_Rd,max in MPa, by (8.109)."""
        factor, text = formula(eta_sys, self.section.u0, self.d, kind), "For the kind of reinforcement"
        eta = self.record.evaluate("eta_sys", factor, clause="(8.110), (8.111)", text=text)
        return formula(tau_Rd_max, eta, self.tau_Rd_c, self.v_Rd_c)

    def reinforcement_criteria(self, kind: LegKind, f_ywk: float) -> list[Criterion]:
        """Return the conditions of (8.104) and 12.5.1. Bent-up bars are left out."""
        record, rings, d, steel = self.record, self.rings, self.d, self.joint.shear_steel
        if steel is None or kind is LegKind.BENT_UP or not self.tau_Rd_c:
            self.conservative += [_BENT_UP] if kind is LegKind.BENT_UP else []
            return [stress_criterion(self.v_Ed, "at d/2", "v_Rd,c", self.v_Rd_c, self.clause)]
        record.advise(*self.annex.advisories("gamma_s"), *([_STUD_SIZE] if kind is LegKind.STUDS else []))
        spacing = radial_spacing(rings) or d
        s_r = max(rings[0].distance + spacing / 2, spacing)
        area = min(ring.area for ring in rings)
        record.step("A_sw", area, Quantity.AREA, "8.4.4", "Of the weakest ring")
        spread = formula(rho_w, area, s_r, self._ring_length())
        ratio = record.evaluate("rho_w", spread, clause="8.4.4", text="Ratio of shear reinforcement")
        phi_w = record.step("phi_w", float(np.max(steel.diameter)), Quantity.LENGTH, text="The thickest leg")
        of_concrete = formula(eta_c, self.tau_Rd_c, self.v_Ed)
        concrete = record.evaluate("eta_c", of_concrete, clause="(8.105)", text="Share of the concrete")
        of_steel = formula(eta_s, d, phi_w, self.d_dg, concrete, self.k_pb)
        share = record.evaluate("eta_s", of_steel, clause="(8.106)", text="Share of the steel")
        resistance = formula(tau_Rd_cs, concrete, self.tau_Rd_c, share, ratio, self.annex.f_yd(f_ywk))
        text = "Resistance with shear reinforcement"
        v_Rd_cs = record.evaluate("v_Rd_cs", resistance, Quantity.STRESS, "(8.104)", text)
        criteria = [stress_criterion(self.v_Ed, "at d/2", "v_Rd,cs", v_Rd_cs, "(8.104)")]
        thickest = (16 if kind is LegKind.STUDS else 11) * math.sqrt(d / 200)
        if phi_w > thickest:
            text = f"the {kind} are {units.bar(phi_w)}, and {units.length(thickest, 1)} is the maximum"
            criteria.append(Criterion(phi_w / thickest, "12.5.1", text))
        return criteria + self.layout_violations("12.5.1", 0.5, 0.5 if self.joint.bearing.on_ground else 0.75)

    def outer_criterion(self, outer: Perimeter, length: float, d_out: float) -> Criterion:
        """Return the condition that the perimeter outside the reinforcement reaches that of (8.112)."""
        length_needed = formula(b_05_out, self.section.length, self.d, d_out, self.v_Ed, self.v_Rd_c)
        text = "Perimeter that needs no shear reinforcement"
        u_out = self.record.evaluate("u_out", length_needed, Quantity.LENGTH, "(8.112)", text)
        verb = "ends too soon" if u_out > length else "reaches far enough"
        needed, given = units.length(u_out), units.length(length)
        text = f"the reinforcement {verb}: u_out = {needed} is needed and {given} given"
        # u_out grows with the square of the force.
        return Criterion(math.sqrt(u_out / length), "(8.112)", text)

    def _ring_length(self) -> float:
        """Return the length that the legs are spread over. Openings in ineffective parts take nothing."""
        section, solid = self.section, self.section.solid
        return max(section.u1.length, section.length * solid.u1.length / solid.length if solid else 0.0)

    def _size(self) -> float:
        """Return the size in mm for (8.94): a_pd of (8.97) where the spans are known and short, else d_v."""
        record, radii = self.record, self.radii
        size = formula(a_pd, radii.mean, self.d)
        at_column = self.section.zone not in (PerimeterZone.OUTER, PerimeterZone.GROUP)
        if radii.assumed or not at_column or size.evaluate() == self.d:
            return self.d
        record.advise(*([] if self.joint.r_s else [_SHORT_SPAN]))
        text = "To where the radial moment is zero"
        record.step("a_p", radii.mean, Quantity.LENGTH, "(8.97)", text, radii.source)
        return record.evaluate("a_pd", size, Quantity.LENGTH, "(8.97)", "Stands for d_v in (8.94)")
