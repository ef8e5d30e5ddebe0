"""The magnified moments of many cases at once, by 6.6.4. Everything is in N and mm."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from checks.codes.aci318.columns import clauses
from checks.common.columns.cases import ColumnCase
from checks.core.arrays import Floats
from checks.core.bars import INCH
from checks.core.units import POUND

_NEARLY_UNSTABLE = 0.999  # of 0.75 P_c: beyond it the magnifier is held, since the column fails anyway
_NO_MOMENT = 0.01  # of M_2,min: smaller end moments are the noise of an analysis, and have no ratio


@dataclass(frozen=True, eq=False)
class AciColumnCase(ColumnCase):
    """A case with what ACI 318 needs beyond the shared fields. All but the last two are pairs."""

    r: Floats
    kl_u_braced: Floats  # the effective length with the ends held against sway
    magnifies_sway: Floats  # 1 where the column sways, and the end moments are of first order
    EI: Floats  # without sustained load
    phi_P_n_max: Floats
    beta_dns: Floats  # as stated, or not a number


class Magnified(NamedTuple):
    """The steps from the end moments to the design moments. Each is a pair: about y, then about z."""

    M_1: Floats  # negative in single curvature
    M_2: Floats  # never negative
    limit: Floats
    slender: NDArray[np.bool_]
    M_2_min: Floats  # 0 where slenderness is neglected
    C_m: Floats
    P_c: Floats
    P_c_sway: Floats
    delta: Floats
    delta_s: Floats
    stability: Floats  # P_u over 0.75 P_c


def magnified(case: AciColumnCase, beta_dns: Floats) -> Magnified:
    """Return the magnifiers of each case. For sway, the column stands for its story."""
    P_u = np.maximum(case.N, 0)
    M_min = clauses.M_2_min(P_u / POUND, case.h / INCH) * POUND * INCH
    ends = np.abs([case.bottom, case.top])
    M_2 = ends.max(axis=0)
    has_ratio = (_NO_MOMENT * M_min < M_2) & (case.envelope == 0)
    M_1 = np.where(has_ratio, -np.sign(case.bottom * case.top) * ends.min(axis=0), -M_2)
    ratio = np.where(has_ratio, M_1 / np.where(has_ratio, M_2, 1), -1.0)
    limit = np.where(case.braced, clauses.braced_limit(ratio, 1), clauses.SWAY_LIMIT)
    slender = (case.l0 / case.r > limit) & (P_u > 0)
    P_c = clauses.P_c(case.EI / (1 + beta_dns), case.kl_u_braced)
    P_c_sway = np.where(case.magnifies_sway, clauses.P_c(case.EI, case.l0), np.inf)
    C_m = clauses.C_m(ratio, 1)
    delta = clauses.delta(C_m, np.minimum(P_u, _NEARLY_UNSTABLE * 0.75 * P_c), P_c)
    delta_s = clauses.delta_s(np.minimum(P_u, _NEARLY_UNSTABLE * 0.75 * P_c_sway), P_c_sway)
    stability = slender * P_u / (0.75 * np.minimum(P_c, P_c_sway))
    delta, delta_s = (np.where(slender, each, 1.0) for each in (delta, delta_s))
    return Magnified(M_1, M_2, limit, slender, M_min * slender, C_m, P_c, P_c_sway, delta, delta_s, stability)


def design_moments(case: AciColumnCase, found: Magnified) -> Floats:
    """Return the moments (6, pair, cases) at both ends of the segment, with the minimum about either axis.

    The real moments act together. The minimum acts about each axis separately, by 6.6.4.5.4, where it
    exceeds the real moment about that axis. A moment that is magnified for curvature may act anywhere along
    the length.
    """
    larger = np.where(np.abs(case.top) > np.abs(case.bottom), case.top, case.bottom)
    anywhere = (found.delta > 1) | (case.envelope > 0)
    sense = np.where(case.sense == 0, 1, case.sense)
    moments = []
    for share in (case.start, case.end):
        M = np.where(anywhere, larger, case.bottom + share * (case.top - case.bottom))
        real = np.where(case.envelope > 0, sense * np.abs(M), M)
        moments.append(real)
        for axis in np.eye(2)[:, :, None]:
            minimum = found.M_2_min * axis
            moments.append(np.where((minimum > np.abs(M)).any(axis=0), sense * minimum, real))
    return np.array(moments) * found.delta * found.delta_s
