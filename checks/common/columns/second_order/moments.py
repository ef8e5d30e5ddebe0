"""The first-order moments that a code starts from, and the pairs of design moments that act together."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from checks.common.columns.cases import ColumnCase
from checks.common.columns.second_order import formulas
from checks.core.arrays import Floats, Mask

# The second-order moment of a braced column may peak anywhere between these shares of its length.
_MIDDLE = (0.2, 0.8)
# The imperfection acts about y, then about z: (direction, axis, 1).
IMPERFECT = np.eye(2)[:, :, None]


@dataclass(frozen=True, eq=False)
class FirstOrder:
    """The first-order forces and the slenderness limit of the cases. From `M_01` on these are pairs."""

    N: Floats
    n: Floats
    k_sigma: Floats
    phi_ef: Floats
    M_01: Floats  # with the imperfection
    M_02: Floats
    r_m: Floats
    lam_lim: Floats
    slender: Mask


@dataclass(frozen=True, eq=False)
class SecondOrderCase(ColumnCase):
    """The cases with what second-order moments depend on. From `A_c` on, the weakest bars count."""

    omega_segment: Floats  # the mechanical reinforcement ratio of this segment
    d: Floats  # pair: its effective depth
    A_c: Floats
    f_cd: Floats
    f_ck: Floats
    f_yd: Floats
    omega: Floats
    phi: Floats  # the final creep coefficient
    phi_ef_stated: Floats  # nan if it is not
    N_ck: Floats  # the force that stresses the concrete to its strength when it is first loaded
    by_analysis: Floats  # 1 under the general method
    e_i: Floats  # pair: the imperfection

    @property
    def reaches_middle(self) -> Mask:
        """Return whether the segment reaches the part of a braced column where second order may peak."""
        return (self.start < _MIDDLE[1]) & (self.end > _MIDDLE[0])

    def first_order(self, scale: Floats, non_linear: Callable[..., Floats]) -> FirstOrder:
        """Return the forces times `scale`, with no slenderness limit. `non_linear` takes phi and k_sigma."""
        N = self.N * scale
        thrust = np.maximum(N, 0)
        n = formulas.relative_axial_force(N, self.A_c, self.f_cd)
        k_sigma = formulas.k_sigma(self.sustained, thrust, self.N_ck)
        phi_ef = formulas.phi_ef(non_linear(self.phi, k_sigma), self.sustained)
        phi_ef = np.where(np.isnan(self.phi_ef_stated), phi_ef, self.phi_ef_stated)
        M_01, M_02 = (formulas.with_imperfection(M * scale, thrust, self.e_i) for M in self.ordered_ends())
        r_m = np.where((M_02 > 0) & (self.braced > 0), formulas.moment_ratio(M_01, M_02), 1.0)
        return FirstOrder(N, n, k_sigma, phi_ef, M_01, M_02, r_m, np.zeros_like(r_m), self.lam * thrust > 0)

    def ordered_ends(self) -> tuple[Floats, Floats]:
        """Return the lesser and the greater end moment, signed so that the greater is positive."""
        greater = np.maximum(np.abs(self.bottom), np.abs(self.top))
        lesser = np.minimum(np.abs(self.bottom), np.abs(self.top)) * np.sign(self.bottom * self.top)
        return np.where(self.envelope, greater, lesser), greater


def moment_pairs(
    case: SecondOrderCase, scale: Floats, imperfection: Floats, M_0Ed: Floats, M_2: Floats, M_min: Floats
) -> Floats:
    """Return (6, 2, cases) moments: at both ends of the segment and within it, for each imperfection.

    `M_0Ed` is the first-order moment that `M_2` is added to. Both may be (direction, axis, cases).
    """
    greater = case.ordered_ends()[1] * scale
    added = imperfection * IMPERFECT
    peak = formulas.M_Ed(greater + added, M_0Ed, M_2)
    applied, sizes = [], []
    for x in (case.start, case.end):
        applied.append(np.where(case.envelope, greater, (case.bottom + (case.top - case.bottom) * x) * scale))
        second = M_2 * np.where(case.braced, np.sin(np.pi * x).round(9), 1.0)
        sizes.append(np.minimum(np.abs(applied[-1]) + added + second, peak))
    in_middle = case.reaches_middle & (M_2 > 0).any(axis=(0, 1))
    within = np.where(case.braced, M_0Ed + M_2, np.maximum(*sizes))
    sizes.append(np.where(in_middle, within, sizes[0]))
    applied.append(np.where(in_middle, (applied[0] + applied[1]) / 2, applied[0]))
    size, first = np.maximum(np.array(sizes), M_min * IMPERFECT), np.array(applied)[:, None]
    # The sign is open where what is added outweighs what is applied.
    known = (2 * np.abs(first) > size) & (case.envelope == 0)
    sign = np.where(case.sense == 0, 1.0, np.where(known, np.sign(first), case.sense))
    return (size * sign).reshape(6, 2, -1)
