"""The flexural reinforcement that a joint needs within b_slab, by 8.4.2.2.3 and 8.6.1.2."""

from __future__ import annotations

import math
from typing import Protocol

from checks.codes.aci318 import materials
from checks.codes.aci318.materials import psi
from checks.codes.aci318.punching import clauses
from checks.codes.aci318.punching.sections import SLAB_BESIDE_COLUMN, CriticalSection
from checks.common.punching.criterion import Criterion
from checks.common.punching.inputs import Bearing, PunchingInput
from checks.common.punching.position import beta_is_from_moment
from checks.common.punching.shapes import centre_of, extent, slab_width
from checks.common.punching.zones import PerimeterZone
from checks.core import units
from checks.core.actions import JointLoad
from checks.core.bars import INCH
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.units import POUND, PSI, Quantity


class _Shear(Protocol):
    """What is known of a section once its shear stress is found. Stresses are in psi, but v_uv in MPa."""

    record: Record
    joint: PunchingInput
    section: CriticalSection
    load: JointLoad
    f_c: float
    f_pc: float
    lam: float
    lambda_s: float
    alpha_s: int
    v_uv: float


def top_steel_violations(shear: _Shear) -> list[Criterion]:
    """Return the conditions that the tension steel over a column breaks. Tendons have rules of their own."""
    record, section, joint = shear.record, shear.section, shear.joint
    at_column = section.zone not in (PerimeterZone.OUTER, PerimeterZone.GROUP)
    if (
        not at_column
        or joint.bearing not in (Bearing.COLUMN, Bearing.TRANSFER)
        or shear.f_pc >= clauses.F_PC_MIN
    ):
        return []
    rho = record.given("rho_l", section.steel.rho, text="Ratio of tension steel within b_slab")
    record.given("f_y", materials.nominal(joint.slab.f_yk), Quantity.STRESS, text="Its yield strength")
    violations = []
    for a, along in enumerate(section.axes):
        # The first of the layers is that which runs nearer to X.
        ratio = section.steel.each_way[int(abs(along[1]) > abs(along[0]))] if section.steel.each_way else rho
        side, beside = section.axes[1 - a], SLAB_BESIDE_COLUMN * section.h
        low, high = extent(section.plan.loaded, side)
        low, high = slab_width(
            section.plan.slab, side, low - beside, high + beside, centre_of(section.plan.loaded)
        )
        text = f"Effective width for the bars {section.axis_names[a]}"
        b_slab = record.step(f"b_slab_{a + 1}", high - low, Quantity.LENGTH, "8.4.2.2.3", text)
        A_s = record.step(f"A_s_{a + 1}", ratio * b_slab * section.d, Quantity.AREA, text="Steel within it")
        violations += [*_minimum(shear, a, b_slab, A_s), *_flexure(shear, a, b_slab, A_s)]
    return [each for each in violations if each.ratio > 1]


def _minimum(shear: _Shear, a: int, b_slab: float, A_s: float) -> list[Criterion]:
    """Return the condition of 8.6.1.2 on the bars along axis `a`, where the stress is high enough for it."""
    v_uv, f_y = shear.v_uv / PSI, psi(shear.joint.slab.f_yk.value)
    if v_uv <= clauses.phi_v_n(clauses.v_c_reduced(shear.f_c, shear.lam, shear.lambda_s)):
        return []
    minimum = formula(clauses.A_s_min, v_uv, b_slab / INCH, shear.section.length / INCH, shear.alpha_s, f_y)
    text = "Minimum steel under a high shear stress"
    A_s_min = shear.record.evaluate(
        f"A_s_min_{a + 1}", minimum.giving(INCH**2), Quantity.AREA, "(8.6.1.2)", text
    )
    steel = f"the {units.area(A_s)} of steel {shear.section.axis_names[a]} within b_slab"
    text = f"{steel} is less than the minimum of {units.area(A_s_min)}"
    return [Criterion(A_s_min / A_s if A_s else math.inf, "8.6.1.2", text)]


def _flexure(shear: _Shear, a: int, b_slab: float, A_s: float) -> list[Criterion]:
    """Return the condition that b_slab resists the moment that flexure transfers along axis `a`."""
    section, f_y = shear.section, psi(shear.joint.slab.f_yk.value)
    if not beta_is_from_moment(shear.joint, section.u1, shear.load):
        return []
    M = float((1 - section.transfer.gamma_v[a]) * abs(section.transfer.M_sc(shear.load)[a]))
    b, d = b_slab / INCH, section.d / INCH
    counted = min(A_s / INCH**2, materials.rho_tension_controlled(shear.f_c, f_y) * b * d)
    strength = formula(clauses.phi_M_n, counted, f_y, d, shear.f_c, b).giving(POUND * INCH)
    text = "Design strength of b_slab, against γ_f M_sc"
    phi_M_n = shear.record.evaluate(f"phi_M_n_{a + 1}", strength, Quantity.MOMENT, "8.4.2.2.3", text)
    bars = f"the bars {section.axis_names[a]} within b_slab"
    text = f"γ_f M_sc = {units.moment(M)} exceeds φM_n = {units.moment(phi_M_n)} of {bars}"
    return [Criterion(M / max(phi_M_n, 1.0), "8.4.2.2.3", text)]
