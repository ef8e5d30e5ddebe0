"""Slabs from the drawing to the verdict, against statics and the stress block."""

import functools
import re

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from checks.core.registry import load_code
from mapping.forces.priority import ForcePriority
from mapping.inputs.slabs.bar_stress import stress_ratios
from sample_models.builder import Prism, Rectangle, box, copies
from tests.building import mapped, named
from tests.calculator import recompute
from tests.mapping.inputs.slabs.drawn import (
    BEARING,
    CONCRETE,
    DEFAULTS,
    TOP,
    W,
    bottom_mat,
    builder,
    flat_slab,
    layer,
    lines_in,
    m_Rd,
    on_walls,
    per_metre,
    results_of,
    run_of,
)


def simple_span(diameter=12, spacing=150, **options):
    b = on_walls((0, 5000), **options)
    bottom_mat(b, 0, 5000, diameter, spacing)
    return b


@functools.cache
def flat(**changes):
    return run_of(flat_slab(**changes))


def test_a_simple_span_meets_statics():
    run = run_of(simple_span())
    assert {str(each.status) for each in results_of(run)} == {"pass"}
    sagging, shear = results_of(run, "sagging")[0], results_of(run, "shear")[0]
    assert per_metre(sagging, "M_Ed") == pytest.approx(W * 5**2 / 8, rel=0.02)
    assert per_metre(sagging, "M_Rd") == pytest.approx(m_Rd(12, 150, 170), rel=0.01)
    assert per_metre(shear, "V_Ed") == pytest.approx(W * (2.5 - 0.1 - 0.17), rel=0.05)
    assert per_metre(shear, "V_Rd") == pytest.approx(
        0.12 * 2 * (100 * 754 / 170e3 * 30) ** (1 / 3) * 170, rel=0.01
    )
    assert recompute(sagging) and recompute(shear)
    assert len(sagging.figures) == len(shear.figures) == 2


def test_a_light_span_fails_and_passes_with_its_remedy():
    (failure, *_) = results_of(run_of(simple_span(10, 200)), "sagging")
    assert failure.status == "fail"
    assert failure.utilisation == pytest.approx(W * 5**2 / 8 / m_Rd(10, 200, 170), rel=0.03)
    diameter, spacing = map(int, re.search(r"Ø(\d+) at (\d+)", failure.remedy).groups())
    mended = simple_span(10, 200)
    mended.bars(
        "more",
        copies([(0, 0, 2830), (5000, 0, 2830)], [(0, y, 0) for y in range(50, 3000, spacing)]),
        diameter,
    )
    assert {str(each.status) for each in results_of(run_of(mended))} == {"pass"}


def test_bars_that_stop_at_midspan_without_a_lap_fail():
    b = on_walls((0, 5000))
    layer(b, -65, 2390, 170, 12, 150)
    layer(b, 2400, 5065, 170, 12, 150)
    worst = results_of(run_of(b), "sagging")[0]
    assert worst.status == "fail" and worst.utilisation > 10
    assert worst.location[0] == pytest.approx(2400, abs=100)


@pytest.mark.parametrize(("level", "status"), [(30, "pass"), (130, "fail")])
def test_a_cantilever_has_its_real_depth_and_sheds_nothing(level, status):
    b = on_walls((0, 4000), end=6100)
    layer(b, -65, 4100, 170, 12, 150, leg=130)
    layer(b, 1500, 6070, level, 12, 150)
    root = results_of(run_of(b), "hogging")[0]
    assert root.status == status
    assert per_metre(root, "M_Ed") == pytest.approx(W * 2**2 / 2, rel=0.04)
    assert per_metre(root, "M_Rd") == pytest.approx(m_Rd(12, 150, 200 - level), rel=0.01)


@pytest.mark.parametrize(
    ("top", "bottom", "failing"), [(10, 12, set()), (10, 8, {"sagging"}), (8, 12, {"hogging"})]
)
def test_an_inner_support_sheds_moment_as_far_as_the_code_and_the_spans_allow(top, bottom, failing):
    """w l² / 8 is 41.5 kNm/m, and 37.4 at the face. Ø10 at 200 resist 0.76 of that, and Ø8 at 200 0.49."""
    b = on_walls((0, 5000, 10_000))
    bottom_mat(b, 0, 10_000, bottom, 200)
    layer(b, 2500, 7500, 30, top, 200)
    run = run_of(b)
    assert {each.item for each in results_of(run) if each.status != "pass"} == failing
    support = results_of(run, "hogging")[0]
    assert per_metre(support, "M_el") == pytest.approx(W * (25 / 8 - 5 * 5 / 8 * 0.1 + 0.005), rel=0.04)


def test_a_span_designed_as_pinned_needs_only_its_share_of_top_steel_at_cast_walls():
    def verdicts(top):
        b = on_walls((0, 5000), wall="C30/37")
        bottom_mat(b, 0, 5000)
        for x0, x1 in ((-65, 1500), (3500, 5065)) if top else ():
            layer(b, x0, x1, 30, 10, 250, leg=-120)
        return [(each.item, str(each.status)) for each in results_of(run_of(b)) if each.status != "pass"]

    assert verdicts(top=True) == []
    assert verdicts(top=False) == [("hogging", "fail")]


def test_a_mat_at_45_degrees_counts_in_both_of_its_directions():
    """Two equal layers at right angles resist the same in every direction. One alone resists half."""
    outline, found = box(-100, -3000, 5100, 6000), []
    for angles in ((45, 135), (45,)):
        b = builder()
        for x in (0, 5000):
            b.wall(f"W{x}", (x, -3000), (x, 6000), 0, TOP - 200, 200, material="Masonry")
        b.slab("Slab", outline, TOP, 200, **CONCRETE)
        for angle in angles:
            b.bars("bars", lines_in(outline, angle, 150, TOP - 170), 12, as_set=True)
        found.append(results_of(run_of(b), "sagging", "along X")[0])
    assert found[0].utilisation >= W * 5**2 / 8 / m_Rd(12, 150, 170)
    assert found[1].fails and found[1].utilisation > 2 * W * 5**2 / 8 / m_Rd(12, 150, 170)


def test_a_skew_wall_gets_strips_of_its_own():
    """The wall at 45° cuts the corner off a square. Statics put all of the corner's moment on its face."""
    b, outline = builder(), box(0, 0, 6000, 6000)
    b.wall("Skew", (2900, 5900), (5900, 2900), 0, TOP - 200, 200, material="Masonry")
    b.wall("South", (0, 100), (6000, 100), 0, TOP - 200, 200, material="Masonry")
    b.wall("West", (100, 200), (100, 6000), 0, TOP - 200, 200, material="Masonry")
    b.slab("Slab", outline, TOP, 200, **CONCRETE)
    needed = [each for each in run_of(b).required_steel if "Skew, at 45°" in each.place.label]
    reach = 3200 / 2**0.5 - 100
    assert max(each.force for each in needed) / 1e3 >= W * (reach / 1e3) ** 2 / 6


def test_a_secondary_beam_is_a_support_with_its_own_hogging():
    """Four equal spans of 2.4 m on stiff beams: 0.107 w l² over the first inner support, less at its face."""
    b = builder()
    for x in (0, 9600):
        b.wall(f"W{x}", (x, 0), (x, 9000), 0, TOP - 200, 200, material="Masonry")
    for x in (2400, 4800, 7200):
        b.beam(f"B{x}", (x, -400), (x, 9400), TOP - 200, 200, 2000, material="S355")
    for y in (-300, 9300):
        b.wall(f"Under {y}", (0, y), (9600, y), 0, 800, 200, **CONCRETE)
    b.slab("Slab", box(-100, 0, 9700, 9000), TOP, 200, **CONCRETE)
    run = run_of(b, defaults={"dead_kN_m2": 4.833, "live_kN_m2": 0})
    (needed,) = (each for each in run.required_steel if each.place.label == "at B2400, along X")
    assert needed.force / 1e3 == pytest.approx(W * (0.107 * 2.4**2 - 0.536 * 2.4 * 0.1 + 0.005), rel=0.1)


def test_a_sound_flat_slab_passes_every_rule():
    found = results_of(flat())
    assert {str(each.status) for each in found} == {"pass"}
    assert {"6.1", "6.2.2", "9.4.1(2)", "9.4.1(3)", "9.4.2"} <= {each.clause for each in found}
    assert len({each.id for each in found}) == len(found)
    assert all(each.figures and recompute(each) is not None for each in found)


def test_an_edge_column_counts_the_bars_within_b_e():
    """Flush with the edge: b_e = 400 + 400, and M_t,max = 0.17 × 800 × 215² × 30."""
    (edge,) = results_of(flat(), "hogging", "C 5000 0, along X")
    assert edge.values["b_e"].value == pytest.approx(800, abs=20)
    assert edge.values["M_t_max"].value == pytest.approx(188.6, rel=0.03)


def test_a_token_top_mat_fails_at_the_inner_column():
    """94 mm²/m, against a minimum of 0.26 × 2.9 / 500 × 215,000 = 324."""
    found = results_of(flat(top=(6, 300), extra=None), "hogging")
    assert {each.clause for each in found if each.status == "fail"} >= {"6.1", "9.3.1.1(1)", "9.4.1(2)"}
    assert all("Add" in each.remedy for each in found if each.fails)


def test_stated_top_steel_is_one_statement():
    run = run_of(flat_slab(None, None), defaults={"top_steel_percent": 1.0})
    assert [str(each.status) for each in results_of(run, "hogging")] == ["not_checked"]


def test_turning_the_model_changes_no_verdict():
    plain, turned = (results_of(flat(top=(6, 300), extra=None, **o)) for o in ({}, {"rotation_deg": 117}))
    assert sorted(str(each.status) for each in turned) == sorted(str(each.status) for each in plain)
    assert turned[0].utilisation == pytest.approx(plain[0].utilisation, rel=0.01)


@seed(17)
@settings(max_examples=4, deadline=None, database=None)
@given(st.sets(st.integers(0, 19), min_size=1, max_size=8))
def test_removing_bars_never_helps(removed):
    assert _worst_without(frozenset(removed)) >= _worst_without(frozenset()) - 1e-6


@functools.cache
def _worst_without(removed):
    b = on_walls((0, 5000))
    kept = [(0, 75 + 150 * i, 0) for i in range(20) if i not in removed]
    b.bars("bars", copies([(-65, 0, 2830), (5065, 0, 2830)], kept), 12, as_set=True)
    layer(b, 0, 5000, 158, 10, 250, "y")
    return results_of(run_of(b, checks=["bending"]))[0].utilisation


def _few_bars(b):
    b.bars("trimmers", copies([(500, 1400, 2830), (4500, 1400, 2830)], [(0, 0, 0), (0, 100, 0)]), 16)


def _tendon(b):
    bottom_mat(b, 0, 5000)
    b.tendon("Tendon", [(-90, 1500, 2900), (2500, 1500, 2850), (5090, 1500, 2900)], 15)


@pytest.mark.parametrize(
    ("draw", "rule", "words"),
    [
        (_few_bars, {}, "only a part"),
        (_tendon, {}, "post-tensioned"),
        (lambda b: bottom_mat(b, 0, 5000), {"precast": True}, "maker"),
    ],
)
def test_a_slab_outside_the_rules_is_one_statement(draw, rule, words):
    b = on_walls((0, 5000))
    draw(b)
    (only,) = results_of(run_of(b, *[{"where": {"kind": "slab"}, **rule}] * bool(rule), checks=["bending"]))
    assert only.status == "not_checked" and words in only.message


def test_unstated_loads_keep_a_slab_open():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("tests.mapping.inputs.slabs.drawn.DEFAULTS", {"steel": "B500B", "braced": True})
        assert {str(each.status) for each in results_of(run_of(simple_span()))} == {"review"}


def test_a_slab_with_no_bars_gets_its_steel_and_no_result():
    """d = 200 - 25 - 20, so z = 148 and A_s = 41.5e6 / (148 × 435)."""
    run = run_of(on_walls((0, 5000)))
    assert not results_of(run)
    main = max(run.required_steel, key=lambda each: each.area)
    assert (main.place.item, main.d) == ("sagging", 155)
    assert main.area == pytest.approx(645, rel=0.03)


def test_a_slab_that_no_bars_could_save_fails_without_them():
    run = run_of(on_walls((0, 3000), h=120), defaults={"dead_kN_m2": 90})
    assert sorted((str(e.check), str(e.status)) for e in results_of(run)) == [
        ("bending", "fail"),
        ("shear", "fail"),
    ]


def test_identical_floors_need_the_same_steel():
    b = builder()
    for level in range(4):
        for x, y in ((0, 0), (5000, 0), (0, 5000), (5000, 5000)):
            b.column(
                f"C{level} {x} {y}", x, y, 3000 * level, 3000 * level + 2750, Rectangle(400, 400), **CONCRETE
            )
        b.slab(f"S{level}", box(-200, -200, 5200, 5200), 3000 * (level + 1), 250, **CONCRETE)
    run = run_of(b, checks=["bending"])
    names = {each.id: each.name for each in run.model.members}
    areas = {name: [] for name in names.values()}
    for each in run.required_steel:
        areas[names[each.place.element]].append(each.area)
        assert each.place.location[2] == 3000 * int(names[each.place.element][1]) + 2875
        assert all(names[other][1] == names[each.place.element][1] for other in each.place.related)
    assert areas["S0"] == areas["S1"] == areas["S2"] != areas["S3"]


def test_a_drop_panel_deepens_the_section_at_its_column():
    b = flat_slab()
    b.element("IfcSlab", "Panel", [Prism(Rectangle(3000, 3000), TOP - 350, TOP - 250)], **CONCRETE)
    (band,) = results_of(run_of(b, checks=["bending"]), "hogging", "band")
    assert band.values["d"].value in (pytest.approx(315, abs=1), pytest.approx(299, abs=1))


def test_links_carry_the_shear_that_the_concrete_cannot():
    """1.35 × 109 + 1.5 × 40 kN/m² over 1.5 - 0.1 - 0.37 m is 213 kN/m, and V_Rd,c is at most 171."""

    def shear(links):
        b = on_walls((0, 3000), h=400)
        bottom_mat(b, 0, 3000, 16, 150, h=400)
        hooked = [(60, 0, 2700), (60, 0, 2625), (0, 0, 2625), (0, 0, 2970), (60, 0, 2970), (60, 0, 2900)]
        places = [(x, y, 0) for x in range(150, 2900, 200) for y in range(100, 3000, 200)] if links else []
        b.bars("links", copies(hooked, places), 10, as_set=True)
        return results_of(run_of(b, defaults={"dead_kN_m2": 99, "live_kN_m2": 40}), "shear")[0]

    without, with_links = shear(False), shear(True)
    assert without.status == "fail" and "Add" in without.remedy
    assert with_links.status == "pass"


def test_an_inner_support_beside_a_short_span_is_no_end_support():
    """The 1.5 m span hogs all along. Ø8 at 180 resist 20 of 34 kNm/m: enough for a pin, but not for δ."""
    b = on_walls((0, 5000, 6500))
    bottom_mat(b, 0, 6500)
    layer(b, 2500, 6565, 30, 8, 180)
    assert any(each.fails for each in results_of(run_of(b, defaults={"dead_kN_m2": 3.0}), "hogging", "W5000"))


def test_a_slab_that_lacks_a_support_is_one_defect():
    b = on_walls((0, 3000), end=12_000)
    bottom_mat(b, 0, 11_900)
    layer(b, 0, 11_900, 30, 10, 200)
    (only,) = results_of(run_of(b, checks=["bending"], defaults={"partly_on_ground": False}))
    assert only.status == "not_checked" and "support" in only.message


def test_the_strips_beside_an_opening_carry_its_share_too():
    """Bars that do for the whole width, 41.5 of 47 kNm/m, do not for the 1.8 m that an opening leaves."""
    b = builder()
    for x in (0, 5000):
        b.wall(f"W{x}", (x, 0), (x, 3000), 0, TOP - 200, 200, material="Masonry")
    b.slab("Slab", box(-100, 0, 5100, 3000), TOP, 200, holes=[box(2200, 900, 2800, 2100)], **CONCRETE)
    for y in range(85, 3000, 170):
        for x0, x1 in ((-65, 2170), (2830, 5065)) if 870 < y < 2130 else ((-65, 5065),):
            b.bars("bar", [[(x0, y, 2830), (x1, y, 2830)]], 12)
    worst = results_of(run_of(b, checks=["bending"]), "sagging", "along X")[0]
    assert worst.status == "fail"
    # The opening takes away 0.72 m² of load, at a mean lever arm of 1.175 m.
    assert 2 * worst.values["M_Ed"].value == pytest.approx(W * (3 * 5**2 / 8 - 0.72 * 1.175), rel=0.1)


def test_a_bar_works_as_hard_as_its_strip():
    code = load_code("ec2")
    building = mapped(simple_span(), {"defaults": DEFAULTS, "rules": [BEARING]}).under(code.concrete, code)
    forces = ForcePriority(building, []).under(code.loads, code.concrete)
    points, along = np.array([(2500, 1500, 2830), (2500, 1500, 2970.0)]), np.array([(1.0, 0, 0)] * 2)
    bottom, top = stress_ratios(building, forces, named(building, "Slab"), points, along).value
    assert bottom == pytest.approx(W * 5**2 / 8 / m_Rd(12, 150, 170), rel=0.03)
    assert top == 0
