"""Fills the wall procedures with chapter 11. Plain concrete (chapter 14) is given no strength."""

from __future__ import annotations

import math
from collections.abc import Sequence

from checks.codes.aci318 import materials
from checks.codes.aci318.bending.rules import AciBending
from checks.codes.aci318.columns import rules as columns
from checks.codes.aci318.columns.clauses import RHO_MAX, RHO_MIN_WALL
from checks.codes.aci318.shear import clauses
from checks.codes.aci318.shear.rules import AciShear
from checks.common.bending.rules import BendingRulesFor
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.rules import ColumnRules
from checks.common.shear.rules import ShearRulesFor
from checks.core.annex_file import unconfirmed_rule
from checks.core.bars import INCH
from checks.core.formula import Formula, constant, formula
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import POUND, PSI
from checks.core.values import SourcedValue

_RHO_T_MIN = 0.0020  # table 11.6.1, for bars up to No. 5 of Grade 60
_CLAUSES = {"beta": "11.5.2", "plain_bending": "", "plain_shear": "", "squat": "11.6.2"}
_CLAUSES |= dict.fromkeys(("vertical", "horizontal"), "11.6.1")


class InPlaneShear(AciShear):
    """The `ShearRules` for a wall's plane, by 11.5.4."""

    def __init__(self, f_ck: SourcedValue[float], aggregate: SourcedValue[float] | None = None) -> None:
        super().__init__(f_ck)
        self.clauses = {**self.clauses, "concrete": "11.5.4.3", "links": "11.5.4.3", "strut": "11.5.4.2"}

    def record_concrete(self, record: Record) -> None:
        """Record f'c and lambda, and that the rule is unconfirmed."""
        super().record_concrete(record)
        record.advise(
            unconfirmed_rule("wall_shear", "The shear in a wall's plane follows 11.5.4 as recalled")
        )

    def V_Rd_c(self, b_w: float, d: float, A_sl: float, sigma_cp: float = 0.0) -> Formula[float]:
        """Return the concrete's share."""
        sizes = b_w / INCH, d / INCH, sigma_cp / PSI
        return formula(clauses.phi_V_n_wall, self.f_c, self.lam, *sizes).giving(POUND)

    def V_Rd_c_with_links(
        self, b_w: float, d: float, A_sl: float, sigma_cp: float = 0.0, links: float = math.inf
    ) -> Formula[float]:
        """Return the same share beside the horizontal bars."""
        return self.V_Rd_c(b_w, d, A_sl, sigma_cp)

    def V_Rd_max(
        self, b_w: float, z: float, cot_theta: float, alpha: float = 90.0, sigma_cp: float = 0.0
    ) -> Formula[float]:
        """Return the limit that the section's size sets."""
        return formula(clauses.phi_V_n_max_wall, self.f_c, b_w / INCH, z / INCH).giving(POUND)


class AciWalls:
    """The `WallRules`."""

    clauses = _CLAUSES

    def __init__(self) -> None:
        self.columns: ColumnRules = columns.AciColumnRules()
        self.bending: BendingRulesFor = AciBending
        self.shear: ShearRulesFor = InPlaneShear

    def beta(self, l_w: float, b: float, sides: int) -> Formula[float]:
        """Return 1: the code gives no credit for cross walls."""
        return constant(1)

    def verify_strips(self, strips: Sequence[ColumnInput]) -> list[Result]:
        """Return the result of each strip as a column, by 11.5.2."""
        return columns.verify(strips)

    def stands_plain(self, strip: ColumnInput) -> bool:
        """Return False."""
        return False

    def rho_limits(self) -> tuple[float, float]:
        """Return the minimum and the maximum ratio of vertical steel."""
        return RHO_MIN_WALL, RHO_MAX

    def rho_h_min(self, rho_v: float, f_ck: float, f_yk: float) -> float:
        """Return the minimum ratio of horizontal steel."""
        return _RHO_T_MIN

    def record_plain(self, record: Record, f_ck: SourcedValue[float]) -> None:
        """Record f'c."""
        materials.record_concrete(record, f_ck)

    def M_Rd_plain(self, N_Ed: float, b: float, h: float, f_ck: SourcedValue[float]) -> Formula[float]:
        """Return no strength."""
        return constant(0)

    def N_Rd_plain(self, b: float, h: float, f_ck: SourcedValue[float]) -> Formula[float]:
        """Return no strength."""
        return constant(0)

    def V_Rd_plain(self, N_Ed: float, A_cc: float, f_ck: SourcedValue[float]) -> Formula[float]:
        """Return no strength."""
        return constant(0)

    def V_Rd_vertical(
        self, rho_v: float, f_yd: float, sigma_cp: float, b_w: float, z: float, cot_theta: float
    ) -> Formula[float]:
        """Return no limit: 11.6.2 asks for vertical steel by a ratio instead."""
        return constant(math.inf)
