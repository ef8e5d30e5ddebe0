"""What a design code supplies to the shear procedures. Values are in N, mm and MPa.

sigma_cp is the axial stress on the concrete, and compression is positive.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Protocol

from checks.core.formula import Formula
from checks.core.record import Record
from checks.core.values import SourcedValue


class ShearRules(Protocol):
    """One code's clauses on shear and torsion, for one concrete."""

    @property
    def clauses(self) -> Mapping[str, str]:
        """Return the clause on each of: concrete, links, strut, minimum, torsion, flange, hangers."""

    def record_concrete(self, record: Record) -> None:
        """Record the concrete's strengths, with what is assumed about them."""

    def f_ywd(self, f_ywk: float) -> Formula[float]:
        """Return the design strength of the links."""

    def rho_w_min(self, f_ywk: float) -> Formula[float]:
        """Return the minimum ratio of shear reinforcement."""

    def V_Rd_c(self, b_w: float, d: float, A_sl: float, sigma_cp: float = 0.0) -> Formula[float]:
        """Return the resistance without links. A_sl is the tension steel anchored past the section."""

    def V_Ed_max(self, b_w: float, d: float) -> Formula[float]:
        """Return the limit on the unreduced shear in a member without links."""

    def lever_arm(self, d: float, cover: float) -> Formula[float]:
        """Return z for shear. `cover` is that of the bars in the compression zone."""

    def cot_theta_range(
        self, V_Ed: float, b_w: float, z: float, sigma_cp: float = 0.0
    ) -> tuple[float, float]:
        """Return the least and the greatest cot θ that may be chosen."""

    def V_Rd_s(
        self, A_sw_per_s: float, z: float, f_ywd: float, cot_theta: float, alpha: float = 90.0
    ) -> Formula[float]:
        """Return the resistance of the links, which lie at `alpha` degrees to the member."""

    def V_Rd_max(self, b_w: float, z: float, cot_theta: float, alpha: float = 90.0) -> Formula[float]:
        """Return the resistance of the struts."""

    def T_Rd_c(self, A_k: float, t_ef: float) -> Formula[float]:
        """Return the torsional cracking moment."""

    def T_Rd_max(self, A_k: float, t_ef: float, cot_theta: float) -> Formula[float]:
        """Return the torsional resistance of the struts."""

    def v_flange_plain(self) -> Formula[float]:
        """Return the shear stress between web and flange up to which no extra steel is needed."""

    def v_flange_max(self, cot_theta_f: float) -> Formula[float]:
        """Return the shear stress between web and flange that crushes the struts."""


# From f_ck, and the size of the aggregate in mm where it is known.
ShearRulesFor = Callable[[SourcedValue[float], SourcedValue[float] | None], ShearRules]
