"""Finds the part of a composite section that counts, and its plastic resistance by 6.7.3.2.

Values are in N, mm and MPa, with compression positive. An `axis` is 0 for y and 1 for z.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from checks.codes.ec4 import clauses
from checks.common.composite.inputs import CompositeType, composite_type
from checks.common.composite.plastic import bars_within, lever_arms, outline_within
from checks.common.composite.profiles import ISection, RoundTube, SteelProfile, exact_outline, steel_outline
from checks.core.formula import Formula, formula
from checks.section.outline import Outline
from checks.section.section import Cage

_BANDS = np.linspace(0, 1, 201)  # shares of the half depth, between which the neutral axis is interpolated


class MaterialValues(NamedTuple):
    """A strength or a partial factor for each of the three materials."""

    steel: float
    concrete: float
    bars: float


class InteractionPolygon(NamedTuple):
    """The moments of the interaction polygon about one axis, by figure 6.19."""

    M_pl: float
    M_max: float
    h_n: float
    M_pl_a: float  # of the steel alone


@lru_cache(maxsize=1024)
def effective_concrete(profile: SteelProfile, outline: Outline) -> Outline:
    """Return the concrete that counts, by 6.7.3.1(2). The bars are not yet taken out of it."""
    steel = steel_outline(profile)
    if not isinstance(profile, ISection):
        return Outline((steel.rings[1][::-1],))
    box = profile.box()
    if composite_type(profile, outline) is CompositeType.ENCASED:
        box = profile.box(clauses.C_Z_MAX * profile.h, clauses.C_Y_MAX * profile.b)
    pieces = shapely.get_parts((outline.polygon & box) - steel.polygon)
    return exact_outline(shapely.MultiPolygon([piece for piece in pieces if piece.area > 1]))


def effective_cage(cage: Cage, profile: SteelProfile, outline: Outline) -> Cage:
    """Return the bars that lie in the concrete, cut down to the 6 % of 6.7.3.1(3)."""
    concrete = effective_concrete(profile, outline)
    room = outline.polygon - steel_outline(profile).polygon if isinstance(profile, ISection) else None
    inside = shapely.contains_xy(room or concrete.polygon, *cage.points[:, :2].T)
    kept = Cage(tuple(bar for bar, counts in zip(cage.bars, inside, strict=True) if counts))
    maximum = concrete.area * clauses.RHO_S_MAX / (1 + clauses.RHO_S_MAX)
    if kept.area <= maximum:
        return kept
    return Cage(tuple((y, z, diameter * math.sqrt(maximum / kept.area)) for y, z, diameter in kept.bars))


@dataclass(frozen=True, eq=False)
class CompositeSection:
    """The steel, concrete and bars that count, with their characteristic and design strengths."""

    kind: CompositeType
    profile: SteelProfile
    steel: Outline
    concrete: Outline
    cage: Cage
    f_k: MaterialValues
    f_d: MaterialValues

    @cached_property
    def A_c(self) -> float:
        """Return the area of the concrete, less the bars."""
        return self.concrete.area - self.cage.area

    @property
    def rho_s(self) -> float:
        """Return the reinforcement ratio A_s/A_c."""
        return self.cage.area / self.A_c

    @cached_property
    def N_pm_Rd(self) -> float:
        """Return the resistance of the concrete alone, which is point C of figure 6.19."""
        return clauses.N_pm_Rd(self.kind, self.A_c, self.f_d.concrete)

    @cached_property
    def N_t_Rd(self) -> float:
        """Return the resistance of the steel and the bars in tension, as a positive force."""
        return clauses.N_t_Rd(self.steel.area, self.f_d.steel, self.cage.area, self.f_d.bars)

    @cached_property
    def N_pl_Rd(self) -> float:
        """Return the plastic resistance to compression, by (6.30)."""
        return self.plastic_resistance(self.f_d).evaluate()

    @cached_property
    def N_pl_Rk(self) -> float:
        """Return the plastic resistance with characteristic strengths, by 6.7.3.3(2)."""
        return self.plastic_resistance(self.f_k).evaluate()

    def plastic_resistance(self, f: MaterialValues) -> Formula[float]:
        """Return (6.30) for this section, with design or characteristic strengths."""
        return formula(
            clauses.N_pl, self.kind, self.steel.area, f.steel, self.A_c, f.concrete, self.cage.area, f.bars
        )

    @property
    def delta(self) -> float:
        """Return the steel contribution ratio, by (6.38)."""
        return clauses.delta(self.steel.area, self.f_d.steel, self.N_pl_Rd)

    def confined(self, lam: float, e: float) -> tuple[float, float, float]:
        """Return N_pl,Rd, eta_a and eta_c at an eccentricity e, by (6.33) if it gives more than (6.30)."""
        if isinstance(tube := self.profile, RoundTube):
            eta_a, eta_c = clauses.eta(lam, e / tube.d)
            gain = self.N_pm_Rd * eta_c * tube.t / tube.d * self.f_k.steel / self.f_k.concrete
            gain -= (1 - eta_a) * self.steel.area * self.f_d.steel
            if gain > 0:
                return self.N_pl_Rd + gain, eta_a, eta_c
        return self.N_pl_Rd, 1.0, 0.0

    def second_moments(self, axis: int) -> tuple[float, float, float]:
        """Return the second moments of area of the steel, the concrete and the bars."""
        I_a, I_c, I_s = (each.I_z if axis else each.I_y for each in (self.steel, self.concrete, self.cage))
        return I_a, I_c - I_s, I_s

    @cached_property
    def curves(self) -> tuple[clauses.BucklingCurve, ...]:
        """Return the buckling curve about each axis, by table 6.5."""
        if isinstance(self.profile, ISection):
            return clauses.I_SECTION_CURVES[:: -1 if self.profile.strong_axis else 1]
        return (clauses.tube_curve(self.rho_s),) * 2

    @cached_property
    def polygons(self) -> tuple[InteractionPolygon, InteractionPolygon]:
        """Return the interaction polygon about each axis."""
        return self._polygon(0), self._polygon(1)

    def _polygon(self, axis: int) -> InteractionPolygon:
        """Return one polygon. From B to C the band ±h_n turns to compression, and so takes up N_pm."""
        levers = lever_arms(self.cage, axis)
        reach = max(np.abs(each.edges[:, 1 - axis]).max() for each in (self.steel, self.concrete))
        h = np.sort(np.concatenate([reach * _BANDS, levers, levers + 1e-6]))
        steel, bars = outline_within(self.steel, axis, h), bars_within(self.cage, axis, h)
        concrete = outline_within(self.concrete, axis, h) - bars
        f_yd, f_cd, f_sd = self.f_d
        half_force, moment = f_yd * steel + f_sd * bars + clauses.kappa(self.kind) * f_cd * concrete / 2
        M_n, h_n = (float(np.interp(self.N_pm_Rd / 2, half_force, each)) for each in (moment, h))
        M_max = float(moment[-1])
        return InteractionPolygon(M_max - M_n, M_max, h_n, f_yd * float(steel[1, -1]))

    def mu_d(self, N_Ed: float, N_pl_Rd: float) -> float:
        """Return the moment resistance at N_Ed over M_pl,Rd."""
        return clauses.mu_d(N_Ed, N_pl_Rd, self.N_pm_Rd, self.N_t_Rd)


def thickest_plate(profile: SteelProfile) -> float:
    """Return the thickness of a profile's thickest wall, flange or web."""
    return max(profile.t_f, profile.t_w) if isinstance(profile, ISection) else profile.t


@lru_cache(maxsize=4096)
def composite_section(
    profile: SteelProfile, outline: Outline, cage: Cage, grades: MaterialValues, gammas: MaterialValues
) -> CompositeSection:
    """Return the section that counts, with its design strengths. By 2.4.1.2(2), f_cd has no alpha_cc."""
    f_k = grades._replace(steel=clauses.f_y_at(grades.steel, thickest_plate(profile)))
    f_d = MaterialValues(*map(clauses.f_d, f_k, gammas))
    kind, concrete = composite_type(profile, outline), effective_concrete(profile, outline)
    bars = effective_cage(cage, profile, outline)
    return CompositeSection(kind, profile, steel_outline(profile), concrete, bars, f_k, f_d)
