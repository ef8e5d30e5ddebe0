"""The rules that EN 1992-1-1:2004 gives to the shared punching procedure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from checks.codes.ec2 import lightweight
from checks.codes.ec2.annex import Annex
from checks.codes.ec2.punching import clauses, sizing
from checks.codes.ec2.punching.advisories import joint_advisories
from checks.codes.ec2.punching.eccentricity import eccentricity_of, face_beta, minimum_beta
from checks.codes.ec2.punching.foundations import governing_base_load
from checks.codes.ec2.punching.section_check import Ec2SectionCheck
from checks.codes.ec2.punching.sections import Ec2Section, Ec2SectionBuilder
from checks.common.bending.block_model import rho_min
from checks.common.punching.inputs import Bearing, PunchingInput, ShearLayout, Slab
from checks.common.punching.rules import Loads, PunchingRules
from checks.common.punching.shapes import sides_along
from checks.common.punching.verify import verify_joints
from checks.core.actions import JointLoad
from checks.core.concrete import f_ctm
from checks.core.results import Advisory, Result
from checks.core.strengths import covered, dry_density
from checks.core.values import Assumption

_LONG_SUPPORT = Assumption(
    "V_kN",
    "The German annex counts only the ends of so long a support, and they do not carry the whole force",
    "Check the ends for punching and the rest for one-way shear by hand",
)


def verify(inputs: Sequence[PunchingInput], annex: Annex) -> list[Result]:
    """Return the punching result of each joint under a national annex."""
    joints = [covered(each, "slab.f_ck", "confirmed.slab.f_ck", "lightest.f_ck") for each in inputs]
    return verify_joints(joints, Ec2PunchingRules(annex))


@dataclass(frozen=True)
class Ec2PunchingRules(PunchingRules[Ec2Section, Ec2SectionCheck]):
    """Punching by 6.4 and 9.4.3, with the values of a national annex."""

    group_gap = 4.0  # two perimeters at 2d meet within this
    drop_panel_margins = (2.0, 3.0, 4.5)  # from the smallest panel that contains its perimeter
    bounds_assumptions = True
    annex: Annex

    @property
    def depends_on_aggregate(self) -> bool:
        """Return True if the annex lowers C_Rd,c for fine aggregate."""
        return self.annex.C_Rd_c_fine_aggregate < self.annex.C_Rd_c

    def _annex(self, joint: PunchingInput) -> Annex:
        return lightweight.annex_for(joint.slab.f_ck, self.annex)

    def section_builder(self, joint: PunchingInput) -> Ec2SectionBuilder:
        """Return what draws the joint's sections at 2d, by 6.4.2."""
        bond = clauses.bond_diameters(joint.slab.f_ck.value, joint.slab.f_yk.value, self._annex(joint))
        return Ec2SectionBuilder(joint.slab, joint.bearing, bond)

    def check(self, joint: PunchingInput, section: Ec2Section, load: JointLoad) -> Ec2SectionCheck:
        """Return the calculation of one section under one load, by 6.4.3(2)."""
        return Ec2SectionCheck(self._annex(joint), joint, section, load).verify()

    def check_at_capacity(self, joint: PunchingInput, section: Ec2Section) -> Ec2SectionCheck:
        """Return the calculation of a section's capacity, by 6.4.4 and 6.4.5(3)."""
        return Ec2SectionCheck(self._annex(joint), joint, section, JointLoad("", 0.0)).find_capacity()

    def contact_length(self, sections: Sequence[Ec2Section]) -> float:
        """Return the shorter of u0 and u1 at the column, in mm."""
        return min(sections[0].u0, sections[0].length)

    def candidates(
        self, joint: PunchingInput, section: Ec2Section, eccentric: Loads, largest: Loads
    ) -> Loads:
        """Return the load with the largest beta V, and any that may govern for another reason."""
        eccentricity, minimum = eccentricity_of(section), minimum_beta(joint, section, self.annex)
        betas = {load: max(eccentricity.governing(load).beta(load)[0], minimum) for load in eccentric}
        candidates = [max(betas, key=lambda load: betas[load] * abs(load.V))]
        if joint.shear_steel:
            # The Norwegian cap on the concrete's share falls as beta grows.
            candidates += [load for load in betas if betas[load] > betas[candidates[0]]]
        if at_face := {load: own.evaluate() for load in eccentric if (own := face_beta(section, load))}:
            candidates.append(max(at_face, key=lambda load: max(at_face[load], minimum) * abs(load.V)))
        if joint.bearing.on_ground:
            candidates.append(governing_base_load(joint, section, eccentric))
            candidates.append(max(eccentric, key=lambda load: abs(load.V)))
        return largest + list(dict.fromkeys(candidates))

    def advisories(self, joint: PunchingInput, innermost: Ec2Section) -> Iterable[Advisory]:
        """Return the notes on edge reinforcement, long supports and small drop panels."""
        return joint_advisories(joint, innermost)

    def assumptions_on_pass(self, joint: PunchingInput, innermost: Ec2SectionCheck) -> Iterator[Assumption]:
        """Yield that a long support passes only on more of its perimeter than the German annex counts."""
        if self.annex.v_Rd_max_rule == "german" and joint.bearing in (Bearing.COLUMN, Bearing.TRANSFER):
            plan = joint.slab.plan
            uncounted = clauses.uncounted_in_germany(innermost.d, *sides_along(plan.loaded, plan.axis))
            if innermost.utilisation > 1 - uncounted / innermost.section.length:
                yield _LONG_SUPPORT

    def minimum_ratio(self, slab: Slab) -> tuple[float, str]:
        """Return the ratio of (9.1N), which 9.3.1.1(1) asks of slabs too."""
        rho = dry_density(slab.f_ck)
        tensile = f_ctm(slab.f_ck.value) * (lightweight.eta_1(rho) if rho else 1.0)
        return rho_min(tensile, slab.f_yk.value), "9.3.1.1(1)"

    def assumed_steel(self, face: str) -> str:
        """Return the words for rho_l at its limit in 6.4.4(1)."""
        return f"the maximum {face} reinforcement that counts"

    def stud_layouts(
        self, joint: PunchingInput, check: Ec2SectionCheck, first: float
    ) -> Iterable[ShearLayout]:
        """Return layouts that give the area of (6.52) and reach the perimeter of (6.54)."""
        return sizing.stud_layouts(check, (joint.shear_steel or joint.slab).f_yk, first)

    def steel_ratios(self, joint: PunchingInput, checks: list[Ec2SectionCheck]) -> list[float]:
        """Return the one ratio at which (6.47) is enough, or none if that is more than counts."""
        return sizing.steel_ratios(checks, self.sections(joint)[-1].d)[:1]

    def proposed_ratios(self, joint: PunchingInput, checks: list[Ec2SectionCheck]) -> list[float]:
        """Return the ratio that does without shear reinforcement, then those that may do with studs."""
        with_studs = sizing.steel_ratios(checks, self.sections(joint)[-1].d, self.annex.k_max_studs)
        return self.steel_ratios(joint, checks) + with_studs
