"""The rules of ACI 318-19 for the punching procedure."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from checks.codes.aci318 import materials
from checks.codes.aci318.materials import psi
from checks.codes.aci318.punching import clauses
from checks.codes.aci318.punching.section_check import TwoWayShear
from checks.codes.aci318.punching.sections import CriticalSection, CriticalSectionBuilder
from checks.common.punching.assessment import assess
from checks.common.punching.depth import depth_without_bars
from checks.common.punching.inputs import Bearing, LegKind, PunchingInput, ShearLayout, Slab
from checks.common.punching.perimeter import perimeter
from checks.common.punching.rules import Loads, PunchingRules
from checks.common.punching.verify import verify_joints
from checks.core import units
from checks.core.actions import JointLoad
from checks.core.bars import INCH, US_BARS, bar_area
from checks.core.results import Result
from checks.core.strengths import covered
from checks.core.units import PSI
from checks.core.values import Source, SourcedValue

_STUDS = tuple(US_BARS[number] for number in (3, 4, 5, 6))  # from 3/8 to 3/4 in
_STUD_STEEL = SourcedValue(51_000 * PSI, Source.DEFAULT)  # the least of ASTM A1044
_MOST_PER_RAIL = 24


def verify(inputs: Sequence[PunchingInput]) -> list[Result]:
    """Return the result of each joint."""
    joints = [covered(each, "slab.f_ck", "confirmed.slab.f_ck", "lightest.f_ck") for each in inputs]
    return verify_joints(joints, AciPunchingRules())


@dataclass(frozen=True)
class AciPunchingRules(PunchingRules[CriticalSection, TwoWayShear]):
    """Two-way shear by 22.6, with the moment transfer of 8.4."""

    group_gap = 1.0  # two sections at d/2 meet within this
    drop_panel_margins = (1.0, 2.0, 3.0, 4.5)
    bounds_assumptions = True
    thickness_step = INCH
    panel_step = 6 * INCH

    def section_builder(self, joint: PunchingInput) -> CriticalSectionBuilder:
        """Return what draws the sections. Bars develop as the largest do in table 25.4.2.3, first row."""
        f_ck, f_y = joint.slab.f_ck, psi(joint.slab.f_yk.value)
        bond = f_y / (20 * materials.lambda_of(f_ck) * materials.root(psi(f_ck.value)))
        return CriticalSectionBuilder(joint.slab, joint.bearing, bond)

    def out_of_scope(self, joint: PunchingInput) -> str:
        """Return why concrete below the minimum strength is not checked."""
        f_c = joint.slab.f_ck.value
        return f"f'c = {units.stress(f_c)} is below the minimum of 19.2.1.1." * (psi(f_c) < materials.F_C_MIN)

    def check(self, joint: PunchingInput, section: CriticalSection, load: JointLoad) -> TwoWayShear:
        """Return the calculation of one section under one load."""
        return TwoWayShear(joint, section, load)

    def check_at_capacity(self, joint: PunchingInput, section: CriticalSection) -> TwoWayShear:
        """Return the calculation at the force that brings the stress to the concrete's design strength."""
        check = TwoWayShear(joint, section, JointLoad("", 0.0))
        check.V = (
            check.phi_v_c * section.length * section.d / max(check.beta - check.soil_share(section.u1), 0.01)
        )
        return check

    def candidates(
        self, joint: PunchingInput, section: CriticalSection, eccentric: Loads, largest: Loads
    ) -> Loads:
        """Return the loads with the greatest stress, the greatest force and the greatest moment each way."""
        transfer = section.transfer
        found = [max(eccentric, key=transfer.stress), max(eccentric, key=lambda load: abs(load.V))]
        found += [max(eccentric, key=lambda load: abs(transfer.M_sc(load)[a])) for a in (0, 1)]
        return largest + list(dict.fromkeys(found))

    def minimum_ratio(self, slab: Slab) -> tuple[float, str]:
        """Return 0.0018 A_g as a share of b d."""
        d = (slab.d or depth_without_bars(slab, Bearing.COLUMN)).value
        return materials.RHO_MIN_SLAB * slab.h / d, "8.6.1.1"

    def steel_ratios(self, joint: PunchingInput, checks: list[TwoWayShear]) -> list[float]:
        """Return the ratios from the minimum upwards."""
        minimum = self.minimum_ratio(joint.slab)[0]
        return [each for each in super().steel_ratios(joint, checks) if each >= minimum]

    def stud_layouts(self, joint: PunchingInput, check: TwoWayShear, first: float) -> Iterator[ShearLayout]:
        """Yield the fewest rails with studs at d/2, each as long as the section beyond them needs."""
        s = max(math.floor(2 * check.d / INCH), 1) / 4 * INCH  # in quarters of an inch
        steel = joint.shear_steel.f_yk if joint.shear_steel else _STUD_STEEL
        root = math.sqrt(check.f_c)
        v_s = max(check.v_u / PSI / materials.PHI_SHEAR - 2 * check.lambda_s * check.lam * root, 2.02 * root)
        line = perimeter(check.section.plan, s, check.section.opening_reach)
        A_v = v_s * check.section.length * s / min(psi(steel.value), clauses.F_YT_MAX)
        A_v *= line.uncut / max(line.length, 1.0)
        rails = max(math.ceil(line.uncut / (2 * check.d)), math.ceil(A_v / bar_area(_STUDS[-1])))
        diameter = next((each for each in _STUDS if rails * bar_area(each) >= A_v), _STUDS[-1])
        longest = ShearLayout(LegKind.STUDS, steel, rails, _MOST_PER_RAIL, diameter, s, s)
        if needed := len(assess(replace(joint, shear_steel=longest), self)[0].rings):
            yield from (replace(longest, per_rail=count) for count in range(needed, needed + 3))
