"""What a design code supplies to the wall procedures, beyond its rules for columns, bending and shear."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Protocol

from checks.common.bending.rules import BendingRulesFor
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.rules import ColumnRules
from checks.common.shear.rules import ShearRulesFor
from checks.core.formula import Formula
from checks.core.record import Record
from checks.core.results import Result
from checks.core.values import SourcedValue


class WallRules(Protocol):
    """One code's clauses on walls. Values are in N, mm and MPa, and compression is positive."""

    columns: ColumnRules
    bending: BendingRulesFor
    shear: ShearRulesFor

    @property
    def clauses(self) -> Mapping[str, str]:
        """Return the clause on each of: beta, plain_bending, plain_shear, squat, vertical, horizontal."""

    def beta(self, l_w: float, b: float, sides: int) -> Formula[float]:
        """Return the effective over the clear height of a wall that is held at top, bottom and some sides."""

    def verify_strips(self, strips: Sequence[ColumnInput]) -> list[Result]:
        """Return the result of each strip as a column."""

    def stands_plain(self, strip: ColumnInput) -> bool:
        """Return True if a strip carries its loads as plain concrete, more quickly than its check would."""

    def rho_limits(self) -> tuple[float, float]:
        """Return the minimum and the maximum ratio of vertical steel."""

    def rho_h_min(self, rho_v: float, f_ck: float, f_yk: float) -> float:
        """Return the minimum ratio of horizontal steel."""

    def record_plain(self, record: Record, f_ck: SourcedValue[float]) -> None:
        """Record the strengths of plain concrete."""

    def M_Rd_plain(self, N_Ed: float, b: float, h: float, f_ck: SourcedValue[float]) -> Formula[float]:
        """Return the moment that a plain section of depth h resists along with N_Ed."""

    def N_Rd_plain(self, b: float, h: float, f_ck: SourcedValue[float]) -> Formula[float]:
        """Return the resistance of a plain section to centric compression."""

    def V_Rd_plain(self, N_Ed: float, A_cc: float, f_ck: SourcedValue[float]) -> Formula[float]:
        """Return the shear resistance of plain concrete, of which the area A_cc is in compression."""

    def V_Rd_vertical(
        self, rho_v: float, f_yd: float, sigma_cp: float, b_w: float, z: float, cot_theta: float
    ) -> Formula[float]:
        """Return the shear at which a squat wall's struts outweigh its axial force and vertical steel."""
