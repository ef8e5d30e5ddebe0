"""Fills the shear procedures with the clauses of EN 1992-1-1:2004."""

from __future__ import annotations

import math

from checks.codes.ec2 import lightweight
from checks.codes.ec2.annex import Annex
from checks.codes.ec2.detailing.beams import rho_w_min
from checks.codes.ec2.materials import f_cd_shear, f_ctd, f_ctk_005, f_yd
from checks.codes.ec2.punching.clauses import COARSE_AGGREGATE, RHO_L_MAX, size_factor, v_min
from checks.codes.ec2.shear import clauses
from checks.common.shear.rules import LinksAt
from checks.common.shear.thin_wall import F_td_torsion, ThinWall, thin_wall
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.strengths import covered_strength
from checks.core.units import Quantity
from checks.core.values import SourcedValue

_CLAUSES = {
    "concrete": "6.2.2",
    "links": "6.2.3",
    "strut": "6.2.3",
    "minimum": "9.2.2(5)",
    "torsion": "6.3.2",
    "flange": "6.2.4",
    "hangers": "9.2.5",
}
_GERMAN_NU, _GERMAN_NU_1, _GERMAN_NU_TORSION = 0.675, 0.75, 0.525
_DANISH_TORSION = 0.7  # on nu


class EN1992Shear:
    """The `ShearRules` of one concrete under one annex."""

    clauses = _CLAUSES
    is_truss = True

    def __init__(
        self, f_ck: SourcedValue[float], aggregate: SourcedValue[float] | None, annex: Annex
    ) -> None:
        self._given = covered_strength(f_ck)
        self.annex = annex = lightweight.annex_for(f_ck, annex)
        self.f_ck = min(f_ck.value, annex.f_ck_max_shear)
        self.f_cd = f_cd_shear(self.f_ck, annex)
        self.f_ctd = f_ctd(f_ctk_005(self.f_ck), annex)
        self._aggregate = aggregate if annex.C_Rd_c_fine_aggregate < annex.C_Rd_c else None
        fine = self._aggregate is not None and self._aggregate.value < COARSE_AGGREGATE
        self.C_Rd_c = (annex.C_Rd_c_fine_aggregate if fine else annex.C_Rd_c_shear) / annex.gamma_c

    def record_concrete(self, record: Record) -> None:
        """Record f_ck, f_cd, and the aggregate where the annex asks for it."""
        annex = self.annex
        record.given("f_ck", self._given, Quantity.STRESS, text="Characteristic strength of the concrete")
        lightweight.record_density(record, self._given, annex, "alpha_lcc", "C_lRd_c")
        strength = formula(f_cd_shear, self.f_ck, annex)
        record.evaluate("f_cd", strength, Quantity.STRESS, "(3.15)", "Design strength of the concrete")
        if self._aggregate:
            record.given("d_g", self._aggregate, Quantity.LENGTH, text="Size of the aggregate")
        record.advise(*annex.advisories("alpha_cc_shear", "C_Rd_c_shear", "cot_theta_max", "nu_rule"))

    def f_ywd(self, f_ywk: float) -> Formula[float]:
        """Return the design strength of the links, by 3.2.7(2)."""
        return formula(f_yd, f_ywk, self.annex)

    def rho_w_min(self, f_ywk: float) -> Formula[float]:
        """Return the minimum ratio of shear reinforcement, by (9.5N)."""
        return formula(rho_w_min, self._given.value, f_ywk, self.annex)

    def V_Rd_c(self, b_w: float, d: float, A_sl: float, sigma_cp: float = 0.0) -> Formula[float]:
        """Return the resistance without links, by (6.2)."""
        annex, rho_l = self.annex, min(A_sl / (b_w * d), RHO_L_MAX)
        k_1 = annex.k1_shear if sigma_cp >= 0 else annex.k1_shear_tension
        least, sigma_cp = v_min(d, self.f_ck, annex), min(sigma_cp, 0.2 * self.f_cd)
        return formula(
            clauses.V_Rd_c, self.C_Rd_c, size_factor(d), rho_l, self.f_ck, least, k_1, sigma_cp, b_w, d
        )

    def V_Rd_c_with_links(
        self, b_w: float, d: float, A_sl: float, sigma_cp: float = 0.0, links: float = math.inf
    ) -> None:
        """Return nothing: by 6.2.3(3) the links carry all the shear."""

    def shortfalls(self, at: LinksAt) -> tuple[()]:
        """Return none: the rules of 9.2.2 hold whatever the shear, and belong to the detailing check."""
        return ()

    def thin_wall(self, b: float, h: float, axis_distance: float) -> ThinWall:
        """Return the thin-walled section of 6.3.2(1)."""
        return thin_wall(b, h, axis_distance)

    def F_td(self, T_Ed: float, wall: ThinWall, cot_theta: float, f_yk: float) -> Formula[float]:
        """Return the force that torsion adds to the longitudinal bars, by (6.28)."""
        return formula(F_td_torsion, T_Ed, wall.u_k, wall.A_k, cot_theta)

    def V_Ed_max(self, b_w: float, d: float) -> Formula[float]:
        """Return the limit on the shear in a member without links, by (6.5)."""
        return formula(clauses.V_Ed_max, b_w, d, self._nu(_GERMAN_NU), self.f_cd)

    def lever_arm(self, d: float, cover: float) -> Formula[float]:
        """Return z, by 6.2.3(1)."""
        if self.annex.shear_strut_rule == "german":
            return formula(clauses.lever_arm_german, d, cover)
        return formula(clauses.lever_arm, d)

    def cot_theta_range(
        self, V_Ed: float, b_w: float, z: float, sigma_cp: float = 0.0
    ) -> tuple[float, float]:
        """Return the limits of cot θ, by 6.2.3(2)."""
        annex = self.annex
        in_tension = sigma_cp < -annex.cot_theta_tension_from * f_ctk_005(self.f_ck)
        most = annex.cot_theta_max_tension if in_tension else annex.cot_theta_max
        if annex.shear_strut_rule == "german":
            most = min(most, clauses.cot_theta_german(V_Ed, b_w, z, self.f_ck, sigma_cp, self.f_cd))
        return 1.0, max(most, 1.0)

    def V_Rd_s(
        self, A_sw_per_s: float, z: float, f_ywd: float, cot_theta: float, alpha: float = 90.0
    ) -> Formula[float]:
        """Return the resistance of the links, by (6.8) or (6.13)."""
        if alpha == 90:
            return formula(clauses.V_Rd_s, A_sw_per_s, z, f_ywd, cot_theta)
        return formula(clauses.V_Rd_s_inclined, A_sw_per_s, z, f_ywd, cot_theta, _cot(alpha))

    def V_Rd_max(
        self, b_w: float, z: float, cot_theta: float, alpha: float = 90.0, sigma_cp: float = 0.0
    ) -> Formula[float]:
        """Return the resistance of the struts, by (6.9) or (6.14)."""
        nu_1 = self._nu(_GERMAN_NU_1)
        if alpha == 90:
            return formula(clauses.V_Rd_max, b_w, z, nu_1, self.f_cd, cot_theta)
        return formula(clauses.V_Rd_max_inclined, b_w, z, nu_1, self.f_cd, cot_theta, _cot(alpha))

    def T_Rd_c(self, wall: ThinWall) -> Formula[float]:
        """Return the torsional cracking moment, by 6.3.2(5)."""
        return formula(clauses.T_Rd_c, wall.A_k, wall.t_ef, self.f_ctd)

    def T_Rd_max(self, wall: ThinWall, cot_theta: float) -> Formula[float]:
        """Return the torsional resistance of the struts, by (6.30)."""
        nu = self._nu(_GERMAN_NU_TORSION) * (_DANISH_TORSION if self.annex.nu_rule == "danish" else 1.0)
        return formula(clauses.T_Rd_max, nu, self.f_cd, wall.A_k, wall.t_ef, cot_theta)

    def v_flange_plain(self) -> Formula[float]:
        """Return the shear stress between web and flange that needs no extra steel, by 6.2.4(6)."""
        return formula(clauses.v_flange_plain, self.f_ctd)

    def v_flange_max(self, cot_theta_f: float) -> Formula[float]:
        """Return the shear stress between web and flange that crushes the struts, by (6.22)."""
        return formula(clauses.v_flange_max, self._nu(_GERMAN_NU_1), self.f_cd, cot_theta_f)

    def _nu(self, german: float) -> float:
        return clauses.nu(self.f_ck, self.annex, german)


def _cot(degrees: float) -> float:
    return 1 / math.tan(math.radians(degrees))
