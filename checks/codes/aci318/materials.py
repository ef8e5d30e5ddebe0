"""Concrete and reinforcement, by chapters 19 to 22. Clauses are in psi."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from checks.core.bars import INCH, US_BARS
from checks.core.concrete import ConcreteRules
from checks.core.formula import Value
from checks.core.record import Record
from checks.core.strengths import covered_strength, dry_density
from checks.core.units import PSI, Quantity
from checks.core.values import SourcedValue
from checks.section.section import StrengthReduction

TITLE = "ACI 318-19"
E_S = 29_000_000.0  # psi, 20.2.2.2
EPS_CU = 0.003  # 22.2.2.1
F_C_MIN = 2500.0  # psi, 19.2.1.1
PHI_COMPRESSION, PHI_TENSION, PHI_SHEAR = 0.65, 0.9, 0.75  # tables 21.2.1 and 21.2.2, with ties
TRANSITION = 0.003  # the strain beyond yield from which a section is tension-controlled, table 21.2.2
RHO_MIN_SLAB = 0.0018  # of A_g: 7.6.1.1 and 8.6.1.1
F_Y_MAX = 100_000  # psi in flexure and axial force, table 20.2.2.4(a)
PCF = 16.018463  # kg/m³


def psi(strength: float) -> float:
    """Return a strength in MPa in psi. One that was rounded to whole MPa gets its round figure back."""
    exact = strength / PSI
    rounded = round(exact, -2) if exact < 20_000 else round(exact, -3)
    return rounded if abs(exact - rounded) < 0.0015 * exact else exact


def inches(diameter: float) -> float:
    """Return a bar's diameter in mm in inches. A US size that was rounded to a tenth of a mm is restored."""
    return next((each for each in US_BARS.values() if abs(each - diameter) < 0.06), float(diameter)) / INCH


def nominal(strength: SourcedValue[float]) -> SourcedValue[float]:
    """Return a strength in MPa as the clauses take it."""
    return replace(strength, value=psi(strength.value) * PSI)


def E_c(f_c: float) -> float:
    """Return the modulus of normalweight concrete, by (19.2.2.1.b)."""
    return 57_000 * math.sqrt(f_c)


def beta_1(f_c: float) -> float:
    """Return the depth of the stress block over that of the neutral axis, by table 22.2.2.4.3."""
    return min(max(0.85 - 0.05 * (f_c - 4000) / 1000, 0.65), 0.85)


def c_over_d_max(f_y: float) -> float:
    """Return the depth of the neutral axis over d up to which a section is tension-controlled, 21.2.2."""
    return EPS_CU / (EPS_CU + f_y / E_S + TRANSITION)


def rho_tension_controlled(f_c: float, f_y: float) -> float:
    """Return the greatest ratio of steel with which a rectangle is tension-controlled."""
    return 0.85 * beta_1(f_c) * f_c / f_y * c_over_d_max(f_y)


def root(f_c: float) -> float:
    """Return the root of f'c that counts in shear, torsion and bond: 22.5.3.1, 22.6.3.1 and 25.4.1.4."""
    return min(math.sqrt(f_c), 100)


def lambda_s(d: Value) -> Value:
    """Return the size effect factor for a depth in inches, by (22.5.5.1.3)."""
    return np.minimum(np.sqrt(2 / (1 + d / 10)), 1)


def lambda_of(f_ck: SourcedValue[float]) -> float:
    """Return the factor for lightweight concrete: 0.75, as 19.2.4.2 permits whatever its density."""
    return 0.75 if dry_density(f_ck) else 1.0


def _lightweight_modulus(density: float) -> float:
    """Return (19.2.2.1.a) over (19.2.2.1.b), for a density in kg/m³."""
    return 33 * (density / PCF) ** 1.5 / 57_000


CONCRETE = ConcreteRules(
    lambda f_ck: E_c(psi(f_ck)) * PSI,
    {f_c * PSI: f"{f_c} psi" for f_c in (3000, 4000, 5000, 6000, 7000, 8000, 10_000, 12_000)},
    _lightweight_modulus,
)


def f_y(f_y: float, most: float) -> float:
    """Return the yield strength that counts, by table 20.2.2.4(a)."""
    return min(f_y, most)


def strength_reduction(f_y: float) -> StrengthReduction:
    """Return phi for moment and axial force in a section with ties, by table 21.2.2."""
    return StrengthReduction(PHI_COMPRESSION, PHI_TENSION, f_y / E_S, f_y / E_S + TRANSITION)


def record_concrete(record: Record, f_ck: SourcedValue[float]) -> None:
    """Record f'c, and lambda if the concrete is lightweight."""
    record.given("f_c", covered_strength(f_ck), Quantity.STRESS, "19.2.1", "Specified compressive strength")
    if dry_density(f_ck):
        record.step("lambda", lambda_of(f_ck), clause="19.2.4", text="Factor for lightweight concrete")
