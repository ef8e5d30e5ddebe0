"""A column's effective lengths, radii of gyration and stiffness, in N and mm."""

from __future__ import annotations

from typing import NamedTuple

from checks.codes.aci318.columns import clauses
from checks.codes.aci318.materials import CONCRETE
from checks.common.columns.effective_length import EffectiveLength
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.properties import bars_of, depths_of, effective_lengths, radii_of
from checks.core.bars import INCH
from checks.core.formula import Formula, formula
from checks.core.units import POUND, PSI
from checks.section.outline import OutlineShape

# An end's flexibility is the gross EI/l of the columns over twice that of the floor. Table 6.6.3.1.1(a) has
# 0.70 I_g for columns and 0.25 I_g for flat plates; beams have 0.35, and are taken as plates.
_PSI_OVER_FLEXIBILITY = 2 * 0.70 / 0.25


class LengthFactor(NamedTuple):
    """The effective length about one axis."""

    ends: EffectiveLength
    psi_bottom: float
    psi_top: float
    kl_u: float
    kl_u_braced: float  # for the magnifier between the ends of a column that sways, 6.6.4.6.4


def length_factors(column: ColumnInput) -> list[LengthFactor]:
    """Return the effective length about y and about z: as stated, or by the alignment charts."""
    found = []
    for ends in effective_lengths(column, CONCRETE):
        span, psi = ends.span, (_PSI_OVER_FLEXIBILITY * ends.k_bottom, _PSI_OVER_FLEXIBILITY * ends.k_top)
        l_u = span.length * span.step_factor
        kl_u = span.l0.value if span.l0 else clauses.k_factor(*psi, span.braced.value) * l_u
        held = kl_u if span.braced.value else min(kl_u, clauses.k_factor(*psi, True) * l_u)
        found.append(LengthFactor(ends, *psi, kl_u, held))
    return found


def radii(column: ColumnInput) -> list[float]:
    """Return the radius of gyration about y and about z, by 6.2.5.2."""
    if column.outline.form is OutlineShape.RECTANGLE:
        return [0.3 * h for h in depths_of(column)]
    return list(radii_of(column))


def stiffness(column: ColumnInput, axis: int, beta_dns: float) -> Formula[float]:
    """Return (EI)_eff about an axis, with the lightest cage along the length."""
    cage = bars_of(column).weakest
    I_g, I_se = radii_of(column)[axis] ** 2 * column.outline.area, (cage.I_y, cage.I_z)[axis]
    E_c = CONCRETE.modulus(column.f_ck) / PSI
    return formula(clauses.EI_eff, E_c, I_g / INCH**4, I_se / INCH**4, beta_dns).giving(POUND * INCH**2)
