"""The shared procedure, under a made-up code that supplies only what the rules interface requires."""

import math
import re
from dataclasses import dataclass, replace
from typing import ClassVar

import pytest
import shapely
from pytest import approx

from checks.codes.ec2.annex import load_annex
from checks.common.punching.criterion import shear_stress, stress_criterion
from checks.common.punching.inputs import Neighbour, Thickening
from checks.common.punching.perimeter import perimeter
from checks.common.punching.rules import PunchingRules
from checks.common.punching.section_check import SectionCheck
from checks.common.punching.sections import ControlSection, SectionBuilder
from checks.common.punching.verify import verify_joints
from checks.common.punching.zones import PerimeterZone, steel_at
from checks.core import units
from checks.core.actions import JointLoad, NoForces
from checks.core.units import US
from tests.checks.common.punching.joints import joint, loading, rectangle, slab, stated, studs
from tests.checks.verified import under, values
from tests.other_units import METRIC

# The made-up code allows 1 MPa on the perimeter at d. The column is 400 x 400, and d = 250.
U1 = 1600 + 500 * math.pi
CAPACITY = U1 * 250 / 1.15 / 1e3


class SectionAtD(ControlSection):
    opening_reach_over_d = 5.0


class BuilderAtD(SectionBuilder):
    head_spread = 1.0

    def section(self, zone, plan, thickening):
        steel = steel_at(self.slab, self.bearing, plan, thickening, self.bond_diameters)
        return SectionAtD(zone, plan, self.thickness(thickening), steel, perimeter(plan, steel.d.value, 0))


class CheckAtD(SectionCheck):
    clause = perimeter_clause = "1"
    step_clauses: ClassVar = {}
    perimeter_label = "At d"
    where_at_column: ClassVar = dict.fromkeys(PerimeterZone, "at d")

    def __init__(self, joint, section, load):
        super().__init__(load_annex("EN"), joint, section, load)
        self.record_section(section.plan.loaded.length)
        self.record_load()
        self.beta = self.record_beta()
        v_Ed = shear_stress(self.beta * self.V, section.length, self.d)
        self.criteria = [stress_criterion(v_Ed, self.where, "v_Rd", 1.0, self.clause)]
        self.best_utilisation = self.utilisation

    def beta_from_moment(self):
        return 2.0

    def reversed_resistance(self):
        return 0.0

    def summarise(self, record):
        record.step(f"utilisation_{self.section.zone}", self.utilisation)


@dataclass(frozen=True)
class RulesAtD(PunchingRules):
    group_gap = 2.0

    def section_builder(self, joint):
        return BuilderAtD(joint.slab, joint.bearing, 40)

    def check(self, joint, section, load):
        return CheckAtD(joint, section, load)

    def check_at_capacity(self, joint, section):
        per_newton = self.check(joint, section, JointLoad("", 1.0)).utilisation
        return self.check(joint, section, JointLoad("", 1 / per_newton))

    def candidates(self, joint, section, eccentric, largest):
        return eccentric + largest

    def stud_layouts(self, joint, check, first):
        return ()


def verified(subject):
    return verify_joints([subject], RulesAtD())[0]


def test_a_failure_gets_the_thinnest_slab_that_passes():
    """beta V = 1.2 U1 250 = 951 kN. With d = 275 the slab carries 915 kN, and with d = 300, 1045 kN."""
    result = verified(joint(1.2 * CAPACITY))
    assert (result.status, result.utilisation) == ("fail", approx(1.2, rel=1e-3))
    assert result.remedy == "Provide a 350 mm slab at the same force."


def test_without_forces_it_gives_the_capacity():
    result = verified(replace(joint(), forces=NoForces("No forces.", "Give some.")))
    assert (result.status, values(result)["V_Rd"]) == ("not_checked", approx(CAPACITY, rel=1e-3))


def test_a_lighter_eccentric_combination_can_govern():
    """1.15 x 500 = 575 kN with the fixed beta, against 2 x 300 = 600 kN."""
    loads = (JointLoad("light", 400e3), JointLoad("heavy", 500e3), JointLoad("eccentric", 300e3, (1e7, 0)))
    result = verified(replace(joint(beta=None), forces=replace(loading(0), loads=loads)))
    assert (result.status, values(result)["combination"]) == ("pass", "eccentric")


def test_a_panel_and_a_close_column_each_get_their_section():
    panelled = values(verified(joint(500, slab(thickenings=(Thickening(rectangle(2000, 2000), 100),)))))
    assert panelled["utilisation_inner"] == approx(575e3 / (1600 + 700 * math.pi) / 350, rel=1e-3)
    assert panelled["utilisation_outer"] == approx(575e3 / (8000 + 500 * math.pi) / 250, rel=1e-3)
    twin = Neighbour(shapely.box(600, -200, 1000, 200), (800, 0), loading(500))
    result = verified(joint(500, neighbours=(twin,)))
    assert result.utilisation == approx(1150e3 / (U1 + 1600) / 250, rel=1e-3)


@pytest.mark.parametrize("code", ["ec2", "ec2-2023", "mc2010"])
@pytest.mark.parametrize(
    "subject",
    [
        joint(950, shear_steel=studs(6, 3, 6, 200, 240)),
        joint(450, slab(h=190, d=150), shear_steel=studs(20, 5, 10, 60, 110)),
        joint(600, slab(ratio=None)),
        replace(joint(), forces=NoForces("No forces.", "Give some.")),
    ],
)
def test_messages_remedies_and_labels_follow_the_chosen_units(code, subject):
    subject = replace(subject, slab=replace(subject.slab, aggregate=stated(16)))
    with units.printed_in(US):
        result = under(code, subject)
    assert re.search(r"\d (psi|kip|in)\b", result.message)
    texts = (result.message, result.remedy, *(each.text for each in (*result.steps, *result.advisories)))
    assert not [text for text in texts if METRIC.search(text)]
