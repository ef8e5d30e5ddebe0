"""Cuts through a 300 x 500 beam of C30/37 with B500 bars.

f_bd = 2.25 x 0.7 x 0.3 x 30^(2/3) / 1.5 = 3.041 MPa. A Ø16 bar with 42 mm of cover has
alpha_2 = 1 - 0.15 (42 - 16) / 16 = 0.756, so it gains 4 x 3.041 / 16 / 0.756 = 1.005 MPa per mm.
"""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.core.concrete import EN_1992_CONCRETE
from checks.core.registry import load_code
from ferrocheck.job import open_building, settings_for
from sample_models.builder import closed_link, copies
from tests.mapping.inputs.anchorage.scenes import new

GAIN, F_YD, AREA = 1.005, 434.8, 201.06
CONFIG = {
    "defaults": {"concrete": "C30/37", "steel": "B500B"},
    "rules": [{"where": {"name": "Spacer"}, "structural": False}],
}
LINES = {
    "single": [[(0, 0, 50), (6000, 0, 50)]],
    "top": [[(0, 0, 450), (6000, 0, 450)]],
    "lap": [[(0, 0, 50), (3800, 0, 50)], [(3000, 16, 50), (6000, 16, 50)]],
    "short lap": [[(0, 0, 50), (3300, 0, 50)], [(3000, 16, 50), (6000, 16, 50)]],
    "in line": [[(0, 0, 50), (4500, 0, 50)], [(1500, 0, 50), (6000, 0, 50)]],
    "copy": [[(0, 0, 50), (6000, 0, 50)], [(3, 3, 50), (6003, 3, 50)]],
    "sunk": [[(0, 0, 50), (6000, 0, 50)], [(0, 0, 60), (6000, 0, 60)]],
    "bundle": [[(0, 0, 50), (6000, 0, 50)], [(0, 16, 50), (6000, 16, 50)]],
    "butted": [[(0, 0, 50), (3000, 0, 50)], [(3000, 0, 50), (6000, 0, 50)]],
    "coupled": [[(0, 0, 50), (3000, 0, 50)], [(3000, 0, 50), (6000, 0, 50)]],
    "hairpin": [[(2000, -100, 50), (0, -100, 50), (0, 100, 50), (2000, 100, 50)]],
    "hooked": [[(0, 0, 300), (0, 0, 50), (6000, 0, 50)]],
    "Spacer": [[(0, 0, 50), (6000, 0, 50)]],
    "link": [],
    "mesh": [],
    "narrow": [[(6000, -40, 50), (0, -40, 50), (0, 40, 50), (6000, 40, 50)]],
}
Y = {name: 2000 * number for number, name in enumerate(LINES)}


@pytest.fixture(scope="module")
def building(tmp_path_factory):
    b = new()
    for name, y in Y.items():
        b.beam(f"Beam {name}", (-100, y), (6100, y), 500, 300, 500)
        for line in LINES[name]:
            b.bars(name, copies(line, [(0, y, 0)]), 16)
    wires = [[(0, 0, 50), (6000, 0, 50)], *([(x, -100, 66), (x, 100, 66)] for x in (100, 5900))]
    b.mesh("Mesh", [[(x, y + Y["mesh"], z) for x, y, z in each] for each in wires], 16)
    b.coupler("Coupler", (2950, Y["coupled"], 50), (3050, Y["coupled"], 50), 28)
    b.bars("Link", [[(1000, Y["link"] + x, 250 + y) for x, y, _ in closed_link(240, 440, 8)]], 8)
    path = b.write(tmp_path_factory.mktemp("cut") / "beams.ifc")
    return open_building(path, settings_for(path, CONFIG), [], lambda _: None)


def cut(building, name, *stations):
    return building.section_cuts.series(
        (0, Y[name], 0), (1, 0, 0), (0, 1, 0), (-150, 150), (0, 500), stations
    )


def bars_at(building, name, *stations):
    found = cut(building, name, *stations)
    return np.bincount(found.plane, found.developed_area, len(stations)) / AREA


def test_the_stress_rises_from_each_end(building):
    found = cut(building, "single", 5800, 100)
    assert found.plane.tolist() == [0, 1]
    assert found.behind == pytest.approx([5800 * GAIN, 100 * GAIN], rel=2e-3)
    assert found.ahead == pytest.approx([200 * GAIN, 5900 * GAIN], rel=2e-3)
    assert found.point == pytest.approx(np.array([[5800, 0, 50], [100, 0, 50]]))
    assert (found.f_yk[0], found.f_yd[0], found.v[0]) == pytest.approx((500, F_YD, 50), rel=1e-3)


def test_a_top_bar_has_poor_bond(building):
    assert cut(building, "top", 100).stress == pytest.approx([0.7 * 100 * GAIN], rel=2e-3)


def test_bond_follows_the_annex(building):
    norwegian = building.under(EN_1992_CONCRETE, load_code("ec2", "NO"))
    assert cut(norwegian, "single", 100).stress == pytest.approx([0.85 * 100 * GAIN], rel=2e-3)


def test_a_hook_counts_along_the_bar(building):
    # c_d = 142 > 3 diameters gives alpha_1 = alpha_2 = 0.7. The bend of radius 40 cuts 17 mm off the corner.
    assert cut(building, "hooked", 100).stress == pytest.approx([333 * 4 * 3.041 / 16 / 0.49], rel=5e-3)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.floats(500, 5500), st.sampled_from(["lap", "in line", "copy", "coupled"]))
def test_a_full_splice_is_one_bar_everywhere(building, station, name):
    assert bars_at(building, name, station) == pytest.approx([1.0], rel=1e-3)


def test_a_short_lap_carries_its_share(building):
    assert bars_at(building, "short lap", 3001, 3150, 3299) == pytest.approx(
        300 * GAIN / 1.5 / F_YD, rel=5e-3
    )


@pytest.mark.parametrize(
    ("name", "station", "bars"),
    [("bundle", 3000, 2), ("hairpin", 1000, 2), ("butted", 3000, 0), ("Spacer", 3000, 0)],
)
def test_legs_count_by_force(building, name, station, bars):
    assert bars_at(building, name, station) == pytest.approx([bars], abs=1e-3)


def test_a_level_cut_finds_both_legs_of_a_link_anchored(building):
    found = building.section_cuts.at((1000, Y["link"], 250), (0, 0, 1), (1, 0, 0), (-99, 99), (-150, 150))
    assert found.is_link.tolist() == [True, True]
    assert np.isinf(found.stress).all()


def test_bar_ends_are_listed(building):
    box = (0, Y["lap"], 0), (1, 0, 0), (0, 1, 0), (-150, 150), (0, 500), (100, 5900)
    assert building.section_cuts.bar_ends(*box).tolist() == [3000, 3800]


@pytest.mark.parametrize(("name", "count"), [("lap", 1), ("bundle", 2)])
def test_a_lap_can_be_counted_once_without_bond(building, name, count):
    found = cut(building, name, 3400)
    assert (len(found), found.lapped_once.sum()) == (2, count)


def test_bars_that_overlap_in_the_section_count_once(building):
    """The copy lies 10 mm above a Ø16 bar. The one with the shorter lever arm stays."""
    assert cut(building, "sunk", 3000).v == pytest.approx([60])


def test_a_welded_cross_wire_counts_from_five_diameters_past_it(building):
    assert cut(building, "mesh", 170, 190).stress == pytest.approx([170 * GAIN, 190 * GAIN / 0.7], rel=2e-3)


def test_the_tips_of_a_long_narrow_hairpin_are_not_anchored(building):
    assert cut(building, "narrow", 5900).stress == pytest.approx([100 * GAIN] * 2, rel=2e-3)
