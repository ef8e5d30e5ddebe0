"""Verifies a composite column under each of its combinations, by 6.7.3.3 to 6.7.3.7.

Forces are in N and moments in Nmm, with compression positive. An `axis` is 0 for y and 1 for z.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.columns.creep import phi_0
from checks.codes.ec4 import clauses
from checks.codes.ec4.section import MaterialValues, composite_section
from checks.common.columns.effective_length import EffectiveLength, effective_length
from checks.common.columns.inputs import BucklingLength
from checks.common.composite.inputs import CompositeInput
from checks.core.actions import ColumnLoad, Loading
from checks.core.concrete import E_cm
from checks.section.section import Cage

_SEALED = 100.0  # %: the relative humidity in a tube
_CENTRIC = 0.5  # mm: an eccentricity up to this is the noise of an analysis
_NEGLIGIBLE = 1e-150  # a smaller ratio would overflow the search for the load factor
_MINIMUM_FACTOR, _PRECISION = 1e-3, 1e-5  # of the load factor at failure: its lower bound, and relative error


class BendingPlane(NamedTuple):
    """The slenderness, imperfection and end moment about one axis, under one combination."""

    lam: float  # the relative slenderness
    chi: float
    EI_eff_II: float
    N_cr_eff: float
    e_0: float
    M_1: float  # the greater end moment
    beta: float


class CompositeCase(NamedTuple):
    """One combination, with its creep and its bending about each axis."""

    load: ColumnLoad
    phi_ef: float
    planes: tuple[BendingPlane, ...]

    @property
    def lam(self) -> float:
        """Return the greater relative slenderness."""
        return max(plane.lam for plane in self.planes)

    @property
    def centric(self) -> bool:
        """Return True if the combination has no end moments."""
        return all(_CENTRIC * abs(self.load.N) >= plane.M_1 for plane in self.planes)


class CaseVerification(NamedTuple):
    """The resistances and the verifications of one case. Each ratio is 1 at its limit."""

    case: CompositeCase
    N_pl_Rd: float  # with any confinement
    eta_a: float
    eta_c: float
    mu_d: float
    N_b_Rd: float
    M_Ed: list[float]  # about each axis, with the bow and second order
    M_Rd: list[float]
    axial: float
    bending: list[float]
    biaxial: float
    ratio: float  # the greatest of those that apply

    @property
    def governing_axis(self) -> int:
        """Return the axis with the greater ratio in bending."""
        return int(self.bending[1] > self.bending[0])


class CompositeMember:
    """A composite column with its design section, under the partial factors of an annex."""

    def __init__(self, composite: CompositeInput, annex: Annex) -> None:
        column = composite.column
        self.composite, self.annex, self.column = composite, annex, column
        self.cage = column.reinforcement.weakest if column.reinforcement else Cage()
        grades = MaterialValues(composite.f_y.value, column.f_ck.value, column.f_yk.value)
        gammas = MaterialValues(annex.gamma_a, annex.gamma_c, annex.gamma_s)
        self.section = composite_section(composite.profile, column.outline, self.cage, grades, gammas)
        self.E_cm, self.alpha_M = E_cm(column.f_ck.value), clauses.alpha_M(composite.f_y.value)
        self.loads = column.forces.loads if isinstance(column.forces, Loading) else ()
        self.humidity = _SEALED if self.section.kind.filled else column.creep.humidity.value

    @cached_property
    def lengths(self) -> tuple[EffectiveLength, ...]:
        """Return the effective length about each axis."""
        return tuple(self._length(axis, span) for axis, span in enumerate(self.column.spans))

    def _length(self, axis: int, span: BucklingLength) -> EffectiveLength:
        """Return the effective length about one axis.

        The column beyond is known by its concrete alone, so it is taken as stiffened by steel like this one.
        """
        I_a, _, I_s = self.section.second_moments(axis)
        outline = self.column.outline
        plain = self.E_cm * (outline.I_z if axis else outline.I_y)
        EI = plain + (clauses.E_A - self.E_cm) * (I_a + I_s)
        bottom, top = (replace(end, neighbour=end.neighbour * EI / plain) for end in (span.bottom, span.top))
        return effective_length(replace(span, bottom=bottom, top=top), EI)

    @cached_property
    def phi_t(self) -> float:
        """Return the final creep coefficient, by annex B of EN 1992-1-1."""
        creep, outline = self.column.creep, self.column.outline
        h_0 = 2 * self.section.A_c / outline.perimeter
        return phi_0(
            self.column.f_ck.value, self.humidity, h_0, creep.age_at_loading.value, creep.cement.value
        )

    def permanent_share(self, load: ColumnLoad) -> float:
        """Return N_G,Ed/N_Ed of (6.41), with all of the quasi-permanent load taken as permanent."""
        if load.sustained_share is None:
            return 1.0
        gamma_G = max(each.gamma_G for each in self.annex.combinations)
        return min(1.0, max(0.0, gamma_G * load.sustained_share))

    @cached_property
    def cases(self) -> list[CompositeCase]:
        """Return a case for each combination."""
        return [self.case(load) for load in self.loads]

    def case(self, load: ColumnLoad) -> CompositeCase:
        """Return the creep, slenderness and imperfections under one combination."""
        stated = self.column.creep.phi_ef
        phi_ef = stated.value if stated else self.phi_t * self.permanent_share(load)
        E_c_eff = clauses.E_c_eff(self.E_cm, phi_ef)
        return CompositeCase(load, phi_ef, tuple(self._plane(axis, load, E_c_eff) for axis in (0, 1)))

    def _plane(self, axis: int, load: ColumnLoad, E_c_eff: float) -> BendingPlane:
        I_a, I_c, I_s = self.section.second_moments(axis)
        span, l0, curve = self.column.spans[axis], self.lengths[axis].l0.value, self.section.curves[axis]
        EI, EI_II = clauses.EI_eff(I_a + I_s, E_c_eff, I_c), clauses.EI_eff_II(I_a + I_s, E_c_eff, I_c)
        lam = clauses.relative_slenderness(self.section.N_pl_Rk, clauses.N_cr(EI, l0))
        # 6.7.3.4(5) takes the column's own length; the longer l0 of a swaying one brings in the sway.
        L = max(l0, span.length * span.step_factor)
        lesser, greater = sorted(end_moments(load, axis), key=abs)
        beta = clauses.beta(lesser / greater if greater and not load.envelope else 1.0)
        beta = beta if span.braced.value else max(beta, 1.0)
        chi, N_cr_eff = clauses.chi(lam, curve.alpha), clauses.N_cr(EI_II, L)
        return BendingPlane(lam, chi, EI_II, N_cr_eff, L / curve.bow, abs(greater), beta)

    def verify(self, case: CompositeCase, factor: float = 1.0) -> CaseVerification:
        """Return the verifications of a case with all its forces times `factor`, by 6.7.3.5 to 6.7.3.7."""
        section, N_Ed, centric = self.section, factor * case.load.N, case.centric
        N_c = max(N_Ed, 0.0)  # the compression
        k_end = [clauses.k(p.beta, N_c, p.N_cr_eff) for p in case.planes]
        ends = [p.M_1 and k * factor * p.M_1 for k, p in zip(k_end, case.planes, strict=True)]
        bowed = [
            clauses.M_Ed(k, factor * p.M_1, clauses.k(1.0, N_c, p.N_cr_eff), N_c, p.e_0)
            for k, p in zip(k_end, case.planes, strict=True)
        ]
        # 6.7.3.7(1): the bow lies in one plane at a time.
        pairs = (bowed[0], ends[1]), (ends[0], bowed[1])
        e = 0.0 if centric or not N_c else max(math.hypot(*pair) for pair in pairs) / N_c
        N_pl_Rd, eta_a, eta_c = section.confined(case.lam, e)
        N_b_Rd = clauses.N_b_Rd(case.planes[0].chi, case.planes[1].chi, N_pl_Rd)
        mu_d, axial = section.mu_d(N_Ed, N_pl_Rd), abs(N_Ed) / (N_b_Rd if N_c else section.N_t_Rd)
        M_y, M_z = (max(mu_d * polygon.M_pl, 1e-9) for polygon in section.polygons)
        M_Ed, M_Rd = (
            [pairs[0][0], pairs[1][1]],
            [clauses.M_Rd(self.alpha_M, mu_d, p.M_pl) for p in section.polygons],
        )
        bending = [M_Ed[0] / M_y / self.alpha_M, M_Ed[1] / M_z / self.alpha_M]
        biaxial = max(about_y / M_y + about_z / M_z for about_y, about_z in pairs)
        ratio = axial if centric else max(axial, *bending, biaxial)
        ratios = axial, bending, biaxial, ratio
        return CaseVerification(case, N_pl_Rd, eta_a, eta_c, mu_d, N_b_Rd, M_Ed, M_Rd, *ratios)

    def resists(self) -> bool:
        """Return True if the column resists every combination."""
        return all(self.verify(case).ratio <= 1 for case in self.cases)

    def governing(self) -> tuple[CompositeCase, float]:
        """Return the case with the greatest utilisation, and that utilisation."""
        first, *others = sorted(self.cases, key=lambda case: -self.verify(case).ratio)
        worst, utilisation = first, self.utilisation(first)
        for case in others:
            if utilisation and self.verify(case, 1 / utilisation).ratio > 1:
                worst, utilisation = case, max(utilisation, self.utilisation(case))
        return worst, utilisation

    def utilisation(self, case: CompositeCase) -> float:
        """Return 1 over the factor on all of a case's forces at which the column fails.

        A ratio grows at least as fast as the load, so the factor lies between 1 and the ratio's inverse.
        """
        ratio = self.verify(case).ratio
        if case.centric or ratio < _NEGLIGIBLE:
            return ratio
        low, high = sorted((1.0, max(1 / ratio, _MINIMUM_FACTOR)))
        while high > low * (1 + _PRECISION):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if self.verify(case, middle).ratio <= 1 else (low, middle)
        return 1 / low


def end_moments(load: ColumnLoad, axis: int) -> tuple[float, float]:
    """Return the moments about an axis at the bottom, then at the top."""
    return (load.Mz_bottom, load.Mz_top) if axis else (load.My_bottom, load.My_top)
