"""Column bases, 6.4.4(2): every perimeter within 2d, with the soil pressure inside it deducted."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.punching import clauses
from checks.codes.ec2.punching.clauses import moment_share
from checks.codes.ec2.punching.eccentricity import minimum_beta
from checks.codes.ec2.punching.sections import Ec2Section
from checks.common.punching.criterion import Criterion, design_stress, stress_criterion
from checks.common.punching.inputs import Bearing, PunchingInput
from checks.common.punching.perimeter import Perimeter, perimeter, whole_ring
from checks.common.punching.position import beta_is_from_moment
from checks.common.punching.section_check import SectionCheck
from checks.common.punching.shapes import across, centre_of, width
from checks.core import units
from checks.core.actions import JointLoad
from checks.core.arrays import Floats
from checks.core.formula import formula
from checks.core.units import Quantity


class _BasePerimeters(NamedTuple):
    """The perimeters within 2d of a column base, with one row of figures for each."""

    perimeters: list[Perimeter]
    a: Floats
    length: Floats
    enclosed: Floats
    moduli: Floats  # W of (6.51), along either of `axes`
    shares: Floats  # and k, which is the same for every perimeter
    axes: Floats
    centre: Floats  # of the loaded area

    def outside(self, joint: PunchingInput) -> Floats:
        """Return the share of the soil's reaction that lies outside each perimeter."""
        if joint.soil is None:
            return np.ones(len(self.a))
        return clauses.V_Ed_red(1.0, self.enclosed, joint.soil.area)

    def moments(self, loads: list[JointLoad]) -> Floats:
        """Return each load's moments about the loaded area's centre, for an eccentricity along `axes`."""
        about = [load.moment - load.V * self.centre if load.moment else (0.0, 0.0) for load in loads]
        return np.array(about) @ self.axes.T

    def shear_flows(self, joint: PunchingInput, loads: list[JointLoad]) -> Floats:
        """Return v_Ed d of (6.51) in N/mm, with a row for each load and a column for each perimeter."""
        V_red = np.abs([load.V for load in loads])[:, None] * self.outside(joint)
        (k_1, k_2), (M_1, M_2), (W_1, W_2) = self.shares, self.moments(loads).T[:, :, None], self.moduli.T
        return clauses.v_Ed_base(V_red, self.length, 1.0, k_1, M_1, W_1, k_2, M_2, W_2)


def governing_base_load(joint: PunchingInput, section: Ec2Section, loads: list[JointLoad]) -> JointLoad:
    """Return the load that comes nearest to the resistance of (6.50) on any perimeter."""
    base = _base_perimeters(section, joint.bearing)
    return loads[int((base.shear_flows(joint, loads) * base.a).max(axis=1, initial=0.0).argmax())]


def critical_perimeter(
    check: SectionCheck[Annex, Ec2Section], v_Rd_c: float
) -> tuple[Perimeter, float, Criterion]:
    """Return the perimeter that governs, its stress times a/2d to compare with v_Rd,c, and its criterion."""
    record, joint, section, load, d = check.record, check.joint, check.section, check.load, check.d
    base = _base_perimeters(section, joint.bearing)
    if not base.perimeters:
        record.step("v_Ed", 0.0, Quantity.STRESS, "(6.49)", "No control perimeter lies within the footing")
        return section.u1, 0.0, Criterion(0.0, "6.4.4(2)", "no control perimeter lies within the footing")
    eccentric = beta_is_from_moment(joint, section.u1, load)
    even = JointLoad("", (minimum_beta(joint, section, check.annex) if eccentric else check.beta) * load.V)
    flows = base.shear_flows(joint, [load, even] if eccentric else [even])
    stresses = flows.max(axis=0) / d
    worst = int((stresses * base.a).argmax())
    if eccentric and flows[1, worst] > flows[0, worst]:
        record.step("beta_least", even.V / load.V, clause="6.4.3", text="Gives more than (6.51) does")
        eccentric = False
    a, v_Ed = float(base.a[worst]), float(stresses[worst])
    pressure = check.V / joint.soil.area if joint.soil else 0.0
    text = "Net soil pressure, taken as uniform"
    record.step("soil_pressure", pressure, Quantity.STRESS, "6.4.4(2)", text)
    record.step("a", a, Quantity.LENGTH, "6.4.4(2)", "Distance of the perimeter that governs")
    record.step("u1", base.length[worst], Quantity.LENGTH, "6.4.4(2)", "Control perimeter, at a")
    reduced = None
    if joint.soil:
        record.step("A_soil", joint.soil.area, Quantity.AREA, text="Area of ground that bears the column")
        record.step("A_1", base.enclosed[worst], Quantity.AREA, "6.4.4(2)", "Area inside that perimeter")
        reduced = formula(clauses.V_Ed_red, check.V, base.enclosed[worst], joint.soil.area)
    V_red, text = check.V * base.outside(joint)[worst], "Shear force, less the soil's reaction inside it"
    record.step("V_Ed_red", V_red, Quantity.FORCE, "(6.48)", text, by=reduced)
    u1 = base.length[worst]
    stress = formula(design_stress, even.V / load.V if load.V else 1.0, V_red, u1, d).with_symbols(
        V_Ed="V_Ed_red", u="u1"
    )
    if eccentric:
        (k_1, k_2), (W_1, W_2) = base.shares, base.moduli[worst]
        M_1, M_2 = np.abs(base.moments([load])[0])
        stress = formula(clauses.v_Ed_base, V_red, u1, d, k_1, M_1, W_1, k_2, M_2, W_2)
    record.step(
        "v_Ed", v_Ed, Quantity.STRESS, "(6.51)" if eccentric else "(6.49)", "Shear stress on it", by=stress
    )
    resistance = formula(clauses.v_Rd_base, v_Rd_c, d, a)
    v_Rd = record.evaluate("v_Rd", resistance, Quantity.STRESS, "(6.50)", "Resistance on it")
    criterion = stress_criterion(v_Ed, f"{units.length(a)} from the face", "v_Rd", v_Rd, "6.4.4(2)")
    return base.perimeters[worst], v_Ed * a / (2 * d), criterion


def base_capacity(joint: PunchingInput, section: Ec2Section, v_Rd_c: float) -> tuple[float, Perimeter]:
    """Return the largest beta V_Ed that (6.50) allows, in N, and the perimeter that sets it."""
    base = _base_perimeters(section, joint.bearing)
    per_force = base.outside(joint) / base.length * base.a / (2 * section.d**2)
    if not per_force.any():
        return math.inf, section.u1
    return v_Rd_c / float(per_force.max()), base.perimeters[int(per_force.argmax())]


def _distances(d: float) -> list[float]:
    """Return distances up to 2d in round steps of at most d/8, which footings of another depth then share."""
    step = 25 * 2 ** math.floor(math.log2(d / 200))
    return [*np.arange(step, 2 * d - 1, step, dtype=float).tolist(), 2 * d]


@lru_cache(maxsize=512)
def _base_perimeters(section: Ec2Section, bearing: Bearing) -> _BasePerimeters:
    plan, pad = section.plan, bearing is Bearing.PAD
    axes = np.array([plan.axis, across(plan.axis)])
    shares = [moment_share(width(plan.loaded, axis), width(plan.loaded, across(axis))) for axis in axes]
    perimeters, rows = [], []
    for a in _distances(section.d):
        line = perimeter(plan, a, section.opening_reach, not pad)
        if line.length <= 1:
            break
        # What a pad's edges leave of a wide perimeter is too little to set the moment against.
        resisting = whole_ring(plan, a) if pad else line
        moduli = [resisting.central_modulus(axis, a) for axis in axes]
        perimeters.append(line)
        rows.append((a, line.length, line.enclosed, *moduli))
    table = np.array(rows).reshape(-1, 5)
    distances, lengths, enclosed = table[:, :3].T
    return _BasePerimeters(
        perimeters, distances, lengths, enclosed, table[:, 3:], np.array(shares), axes, centre_of(plan.loaded)
    )
