import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.codes.ec2.punching.check import Ec2PunchingRules
from checks.common.punching.assessment import assess
from checks.common.punching.inputs import Bearing, LegKind, Plan, ShearLegs, Thickening
from checks.common.punching.remedies import remedies
from checks.core.values import Source, SourcedValue
from tests.checks.codes.ec2.punching.test_check import ANNEXES, CAPACITY, U1, V_RD_C, check, close
from tests.checks.common.punching.joints import joint, mat, plan, rectangle, slab, stated, studs
from tests.checks.verified import values

RULES = {name: Ec2PunchingRules(annex) for name, annex in ANNEXES.items()}
V = 1.3 * CAPACITY
PAD = rectangle(3000, 3000)
SOUND = studs(14, 4, 12, 100, 180)


def legs(points, diameter=12, kind=LegKind.LINKS, degrees=90):
    count = len(points)
    angle = np.full(count, math.radians(degrees))
    return ShearLegs(kind, stated(500), np.array(points, dtype=float), np.full(count, diameter), angle)


def turned(points):
    """The same on all four sides."""
    return [each for x, y in points for each in ((x, y), (-y, x), (-x, -y), (y, -x))]


def test_a_sound_layout_passes_on_6_52():
    result = check(joint(V, shear_steel=SOUND))
    v_Rd_cs = 0.75 * V_RD_C + 1.5 * 250 / 180 * 14 * 113.1 * 312.5 / (U1 * 250)
    assert (result.status, values(result)["v_Rd_cs"]) == ("pass", close(v_Rd_cs))
    assert values(result)["u_out"] == close(1.3 * U1)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"first": 160}, "first ring lies 160 mm"),
        ({"spacing": 220}, "rings are 220 mm apart"),
        ({"rails": 10}, "apart along a ring"),
        ({"per_rail": 2}, "end too soon"),
        ({"per_rail": 1}, "two are needed"),
        ({"diameter": 6}, "is the minimum"),
    ],
)
def test_each_rule_of_9_4_3_can_fail(change, words):
    subject = joint(V, shear_steel=replace(SOUND, **change))
    assert check(subject).status == "fail"
    assert any(words in each.text and each.ratio > 1 for each in assess(subject, RULES["EN"])[0].criteria)


def test_no_amount_of_steel_passes_k_max():
    heavy = joint(1.55 * CAPACITY, shear_steel=studs(30, 9, 20, 100, 150))
    assert [check(heavy, annex).status for annex in ("EN", "UK")] == ["fail", "pass"]


def test_a_thin_slab_cannot_be_reinforced():
    result = check(joint(400, slab(h=190, d=150), shear_steel=studs(20, 5, 10, 60, 110)))
    assert result.status == "fail" and "200 mm" in result.message


def test_poor_studs_do_not_fail_a_joint_that_needs_none():
    assert check(joint(0.9 * CAPACITY, shear_steel=studs(2, 1, 6, 300, 400))).status == "pass"


def test_a_stated_layout_does_not_help_outside_a_panel():
    of = slab(thickenings=(Thickening(rectangle(3000, 3000), 350),))
    result = check(joint(2700, of, shear_steel=studs(60, 6, 20, 110, 180)))
    assert (result.status, values(result)["section"]) == ("fail", "outer")


def test_links_on_a_square_grid_are_sorted_into_rings():
    grid = np.array([(x, y) for x in range(-750, 751, 150) for y in range(-750, 751, 150)])
    result = check(joint(V, shear_steel=legs(grid[np.abs(grid).max(axis=1) >= 300], 10)))
    assert result.status == "pass"
    assert values(result)["s_r"] == pytest.approx(150, rel=0.15)


def test_a_cross_of_rails_counts_only_2d_between_its_arms():
    cross = turned([(200 + at, side) for at in range(80, 1200, 130) for side in (-200, 0, 200)])
    result = check(joint(1.45 * CAPACITY, shear_steel=legs(cross)))
    assert result.status == "fail"
    assert values(result)["u_out_ef"] == close(4 * (400 + 500) + math.tau * 375)


def test_studs_in_the_shadow_of_an_opening_do_not_count():
    rails = turned([(200 + at, side) for at in (100, 280, 460) for side in (-200, 0, 200)])
    of = slab(plan(openings=[shapely.box(900, -100, 1100, 100)]))
    assert values(check(joint(V, of, shear_steel=legs(rails))))["A_sw"] == close(11 * 113.1)


def test_one_line_of_bent_up_bars():
    bars = legs(turned([(400, -150), (400, 0), (400, 150)]), 16, LegKind.BENT_UP, 45)
    result = check(joint(1.05 * CAPACITY, shear_steel=bars))
    steel = 1.5 * 0.67 * 12 * 201.06 * 312.5 * math.sqrt(0.5) / (U1 * 250)
    assert (result.status, values(result)["v_Rd_cs"]) == ("pass", close(0.75 * V_RD_C + steel))


def test_a_failure_names_studs_steel_a_panel_and_a_thickness():
    remedy = check(joint(1.2 * CAPACITY)).remedy
    assert all(word in remedy for word in ("rails", "top steel", "drop panel", "mm slab"))
    assert "(1.75 %)" in remedy  # 1 % x 1.2³ = 1.73 %


@settings(max_examples=20)
@given(
    st.sampled_from(list(ANNEXES)),
    st.floats(1.02, 2.2),
    st.sampled_from(
        [plan(), plan(west=0), plan(west=100, south=0), plan(openings=[shapely.box(500, 0, 900, 400)])]
    ),
    st.sampled_from([{}, {"thickenings": (Thickening(rectangle(700, 700), 150, tapered=True),)}]),
)
def test_every_remedy_passes_the_check(annex, overload, where, more):
    of = slab(where, aggregate=stated(22), **more)
    subject = joint(100 * overload / check(joint(100, of), annex).utilisation, of)
    subject = replace(subject, beta=SourcedValue(1.15, Source.MODEL))
    offered = remedies(subject, assess(subject, RULES[annex]), RULES[annex])
    assert offered
    for remedy in offered:
        assert remedy.text in check(subject, annex).remedy
        assert check(remedy.joint, annex).status == "pass"


@pytest.mark.parametrize(
    "subject",
    [
        joint(900, slab(ratio=None, d=None, bars=mat())),
        joint(3000, slab(Plan(rectangle(500, 500), PAD), 500, 430, 0.005), bearing=Bearing.PAD, soil=PAD),
    ],
)
def test_remedies_for_drawn_bars_and_footings_pass_too(subject):
    offered = remedies(subject, assess(subject, RULES["EN"]), RULES["EN"])
    assert check(subject).status == "fail" and offered
    assert {check(remedy.joint).status for remedy in offered} == {"pass"}
