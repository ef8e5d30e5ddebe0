"""The design stress that an end, lap or bend has to carry: as stated, from the forces, or else f_yd."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from checks.common.anchorage.inputs import Bar, BarForces, ColumnSection, SectionStress, SupportShear
from checks.common.anchorage.strains import bar_stresses
from checks.core.record import Record
from checks.core.strengths import AS_NORMAL_WEIGHT, dry_density
from checks.core.units import Quantity
from checks.core.values import Assumption, Source, SourcedValue

_COT_THETA_MAX = 2.5  # the flattest strut, which gives the largest tie force
UNKNOWN_STRESS = Assumption(
    "stress_ratio",
    "The stress in the bars is not known; f_yd is assumed",
    "Set stress_ratio (design stress over f_yd) for these bars or their member, or lengthen them",
)
_FLAT_STRUT = Assumption(
    "cot_theta",
    "The strut inclination of the shear design is not stated; cot θ = 2.5 is assumed",
    "Set cot_theta for the beam",
)


@dataclass(frozen=True)
class BarStress:
    """The design tension and compression in a bar, both positive and in MPa, and where they come from."""

    tension: float
    compression: float
    source: Source
    text: str
    clause: str = ""
    assumed: tuple[Assumption, ...] = ()
    # Set where the stress is an upper bound: a pass on it stands, and a failure rests on this assumption.
    bound: Assumption | None = None
    pressure: float = 0.0  # across the bar, from a direct support


@dataclass(frozen=True)
class StressRules:
    """What a code contributes to the stress in a bar."""

    f_yd: Callable[[float], float]  # from f_yk
    f_cd: Callable[[float], float]  # from f_ck
    theta_0: float  # a column's inclination
    support_clause: str
    section_clause: str
    tie_without_links: float = 1 / 0.9  # the tie force over the shear at an end support
    f_lcd: Callable[[float], float] | None = None  # from f_lck, if the code covers lightweight concrete


def full_stress(rules: StressRules, bar: Bar, share: float = 1.0) -> BarStress:
    """Return a `share` of the stress that is stated, or else of f_yd."""
    ratio = bar.stress_ratio or SourcedValue(1.0, Source.DEFAULT)
    sigma = share * ratio.value * rules.f_yd(bar.f_yk.value)
    text = "stress_ratio times f_yd" if bar.stress_ratio else "f_yd, the most that the bar can carry"
    if share < 1:
        text = f"{share:.2f} of the stress at the column, taken as {text}"
    bound = None if bar.stress_ratio else UNKNOWN_STRESS
    return BarStress(sigma, sigma * bar.reversible, ratio.source, text, "", ratio.assumed, bound)


def calculated_stress(rules: StressRules, forces: BarForces, bar: Bar, hooked: bool) -> BarStress | None:
    """Return the stress from the forces, or None if a column cannot carry them."""
    if isinstance(forces, SectionStress):
        sigma, text = min(forces.sigma, rules.f_yd(bar.f_yk.value)), "From the bending moment at this place"
        return BarStress(sigma, 0.0, Source.DERIVED, text, rules.section_clause, forces.assumed, forces.bound)
    if isinstance(forces, SupportShear):
        return _support_stress(rules, forces, bar)
    return _column_stress(rules, forces, bar, hooked)


def _support_stress(rules: StressRules, support: SupportShear, bar: Bar) -> BarStress:
    """Return the stress from the tie force F_E = V a_l/z at an end support.

    The shift a_l is z cot θ/2 in a member with links, and as a rule d = z/0.9 without.
    """
    cot_theta = support.cot_theta.value if support.cot_theta else _COT_THETA_MAX
    V = abs(support.shear.value)
    F_E = V * (cot_theta / 2 if support.has_links else rules.tie_without_links)
    sigma = min(F_E / support.steel_area, rules.f_yd(bar.f_yk.value))
    text = f"The tie force {F_E / V if V else 0:.2f} V_Ed over the bottom steel that enters the support"
    assumed, bound = (
        support.shear.assumed,
        _FLAT_STRUT if support.has_links and not support.cot_theta else None,
    )
    pressure = V / support.bearing_area if support.bearing_area else 0.0
    return BarStress(sigma, 0.0, Source.DERIVED, text, rules.support_clause, assumed, bound, pressure)


def _column_stress(rules: StressRules, column: ColumnSection, bar: Bar, hooked: bool) -> BarStress | None:
    """Return the stress from the strains at the column's end, or None if the section cannot carry its forces.

    A hook anchors no compression, so hooked bars are asked for none where the concrete can do without.
    """
    concrete, f_yd = column.f_ck, rules.f_yd(bar.f_yk.value)
    f_ck = concrete.bounds.unfavourable if concrete.bounds else concrete.value
    f_lcd = rules.f_lcd if dry_density(concrete) else None
    strengths = f_ck, (f_lcd or rules.f_cd)(f_ck), f_yd
    e_i = rules.theta_0 * column.length / 2  # with l0 = l
    stresses = bar_stresses(column, *strengths, e_i, compression_steel=False) if hooked else None
    text = "From the section's strains" + (", with no steel in compression" if stresses else "")
    stresses = stresses or bar_stresses(column, *strengths, e_i, compression_steel=True)
    if stresses is None:
        return None
    # Thinner starters carry the force of the bars that they lap with.
    area_ratio = max((max(size for _, _, size in column.bars) / bar.diameter) ** 2, 1.0)
    tension, compression = (min(sigma * area_ratio, f_yd) for sigma in stresses)
    of_concrete = tuple(each for each in concrete.assumed if not (f_lcd and each == AS_NORMAL_WEIGHT))
    assumed, bound = column.assumed + of_concrete, UNKNOWN_STRESS if column.composite else None
    return BarStress(
        tension, compression * bar.reversible, Source.DERIVED, text, rules.section_clause, assumed, bound
    )


def record_stress(record: Record, stress: BarStress, sigma: float, decisive: bool) -> None:
    """Record the stress `sigma`. It is `decisive` if the bar fails on it, but might do for less."""
    record.assume(*stress.assumed)
    source = stress.source
    if decisive and stress.bound:
        record.assume(stress.bound)
        source = Source.ASSUMED
    record.step("sigma_sd", sigma, Quantity.STRESS, stress.clause, stress.text, source)
