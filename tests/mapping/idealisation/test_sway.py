"""Wind, imperfections and second order, against statics and closed forms. E is 32,837 MPa."""

import math

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

import ferrocheck
from checks.core.actions import NoForces
from checks.core.registry import load_code
from sample_models.builder import Rectangle, box
from tests.mapping.forces.gravity.analysed import Analysed, columns, empty, table

LOADS = {"dead_kN_m2": 1.5, "live_kN_m2": 3.0}
WIND = {"wind_x_kN": 20, "wind_y_kN": 20}
DESIGN = {"concrete": "C30/37", "steel": "B500B", "cover_mm": 35, "column_steel_percent": 2}


def hall(size=400, height=5000):
    """Four cantilevers under a hinged roof of 6.4 m x 6.4 m, which weighs 6.5 kN/m² with its finishes."""
    b = empty()
    columns(b, (0, 6000), (0, 6000), z1=height - 100, size=size, material="Precast C30/37")
    b.slab("Roof", box(-200, -200, 6200, 6200), height + 100, 200)
    return b


def test_cantilevers_under_wind_and_imperfection():
    """Each takes H = 1.5 W / 4 + theta N, and its base moment is H l tan(kl) / kl, with k² = N / 0.7 EI."""
    defaults = {"dead_kN_m2": 1.5, "live_kN_m2": 0, **WIND}
    loads = Analysed(hall(), defaults, factors=load_code("ec2").loads).column("C00").loads
    N = 1.35 * (6.5 * 6.4**2 / 4 + 0.16 * 4.9 * 25 / 2) * 1e3
    theta = 2 / math.sqrt(5) * math.sqrt(0.5 * (1 + 1 / 4)) / 200
    kl = 5000 * math.sqrt(N / (0.7 * 32_837 * 400**4 / 12))
    expected = (1.5 * 20e3 / 4 + theta * N) * 5000 * math.tan(kl) / kl
    assert max(abs(each.My_bottom) for each in loads) == pytest.approx(expected, rel=0.005)
    assert max(abs(each.Mz_bottom) for each in loads) == pytest.approx(expected, rel=0.005)


def test_a_frame_that_buckles_is_said_to_be_unstable():
    """π² 0.7 EI / 4 l² is 67 kN for 150 x 150 over 6 m, and each column carries 136 kN."""
    analysed = Analysed(hall(150, 6000), LOADS | WIND, factors=load_code("ec2").loads)
    assert isinstance(forces := analysed.column("C00"), NoForces)
    assert "unstable" in forces.why
    assert len(analysed.notice("UNSTABLE").elements) == 4


def test_an_unstable_canopy_leaves_the_building_beside_it_alone():
    b = hall(150, 6000)
    columns(b, (20_000, 26_000), (0, 6000), prefix="Far")
    b.slab("Far slab", box(19_800, -200, 26_200, 6200), 3200, 200)
    analysed = Analysed(b, LOADS | WIND, factors=load_code("ec2").loads)
    assert isinstance(analysed.column("C00"), NoForces)
    assert not analysed.keys("Far00")


def with_walls(ends, **site):
    b = table(**site)
    for number, (start, end) in enumerate(ends):
        b.wall(f"Wall {number}", start, end, 0, 3000, 200)
    return b


ALONG_X = [((1500, 0), (4500, 0)), ((1500, 6000), (4500, 6000))]
ALONG_Y = [((0, 1500), (0, 4500))]


@pytest.mark.parametrize("angle", [0, 37])
@pytest.mark.parametrize(
    ("ends", "braced"), [([], False), (ALONG_X + ALONG_Y, True)], ids=["a frame", "three walls"]
)
def test_bracing_is_found_from_the_walls(ends, braced, angle):
    analysed = Analysed(with_walls(ends, rotation_deg=angle), LOADS)
    assert analysed.source.braced(analysed.length("A00")) is braced
    assert analysed.keys("A00") == (set() if braced else {"braced"})


def test_walls_that_all_run_one_way_do_not_brace():
    b = table(4)
    for level in range(4):
        for start, end in ALONG_X:
            b.wall("Wall", start, end, 3200 * level, 3200 * level + 3000, 200, material="Precast C30/37")
    assert Analysed(b, LOADS).keys("A00") == {"braced"}


def test_a_canopy_on_a_braced_building_is_unbraced_by_itself():
    b = with_walls(ALONG_X + ALONG_Y)
    columns(b, (0, 6000), (0, 6000), 3200, 6200, "B")
    b.slab("Canopy", box(-200, -200, 6200, 6200), 6400, 200)
    analysed = Analysed(b, LOADS)
    assert (analysed.keys("A00"), analysed.keys("B00")) == (set(), {"braced"})


def test_stated_bracing_holds_with_a_notice():
    calm, windy = (Analysed(table(), LOADS | {"braced": True} | wind) for wind in ({}, WIND))
    largest = [max(abs(each.My_top) for each in own.column("A00").loads) for own in (calm, windy)]
    assert largest[1] == pytest.approx(largest[0], rel=0.01)
    assert len(windy.notice("NO BRACING").elements) == 4
    assert calm.notice("wind is left out")
    assert not Analysed(with_walls(ALONG_X + ALONG_Y), LOADS | {"braced": True}).notice("NO BRACING")


@pytest.mark.parametrize("wind", [{"wind_x_kN": 20}, {}])
def test_wind_in_one_direction_is_not_enough(wind):
    assert Analysed(table(), LOADS | {"braced": False} | wind).keys("A00") == {"wind"}


def test_wind_must_reach_the_top():
    rules = [{"where": {"name": "Slab 1"}, **WIND}]
    assert Analysed(table(2), LOADS, rules).keys("A00") == {"wind"}


def test_the_pieces_of_a_floor_share_one_storey_force():
    b = empty()
    columns(b, (0, 6000), (0, 6000))
    for x in (-200, 3000):
        b.slab("Pour", box(x, -200, x + 3200, 6200), 3200, 200)
    analysed = Analysed(b, LOADS | WIND)
    assert analysed.analysis.solution.wind.cases["wind_x"].sum() == 20e3
    assert analysed.notice("applied once")


def slenderness(tmp_path, b, defaults, **tables):
    config = {"defaults": LOADS | DESIGN | defaults, **tables}
    report = ferrocheck.check(b.write(tmp_path / "frame.ifc"), config, checks="slenderness")
    return report.results


@pytest.mark.parametrize("braced", [{}, {"braced": False}])
def test_an_unbraced_frame_passes_or_fails_by_its_wind(tmp_path, braced):
    """1.5 x 900 kN / 4 x 3.1 m / 2 = 523 kNm, where 400 x 400 with 2 % of steel takes about 230 kNm."""
    for wind, status in (({}, "review"), (WIND, "pass"), ({"wind_x_kN": 900, "wind_y_kN": 0}, "fail")):
        assert {each.status for each in slenderness(tmp_path, table(), braced | wind)} == {status}


def test_a_hall_passes_only_once_its_feet_are_known_to_be_fixed(tmp_path):
    b = hall()
    for x in (0, 6000):
        b.beam("Beam", (x, 0), (x, 6000), 4900, 200, 400, material="Precast C30/37")
    open_ = slenderness(tmp_path, b, WIND)
    assert {(each.status, each.assumed[0].key) for each in open_} == {("review", "k_foundation")}
    assert {each.status for each in slenderness(tmp_path, b, WIND | {"k_foundation": 0.1})} == {"pass"}


@pytest.mark.parametrize(("wind", "passes"), [(5, True), (27, False)])
def test_lightly_reinforced_cantilevers_sway_at_their_nominal_stiffness(tmp_path, wind, passes):
    """400 x 400 with 1 % of steel takes about 144 kNm under 170 kN, and is 9.3 m long.

    Under 27 kN, M_1 = 1.5 x 27 / 4 x 9.3 = 94 kNm. By 5.8.8, e_2 = 0.00217 / (0.45 x 350) x 18,600² / 10
    = 477 mm, which adds 65 kNm for the roof's 136 kN alone. Under 5 kN, 17 + 65 kNm leaves a wide margin.
    """
    b = hall(height=9300)
    for x in (0, 6000):
        b.beam("Beam", (x, 0), (x, 6000), 9200, 200, 400, material="Precast C30/37")
    stated = {"wind_x_kN": wind, "wind_y_kN": wind, "k_foundation": 0.1, "column_steel_percent": 1}
    stated["column_bar_mm"] = 25  # one in each corner
    assert {each.status == "pass" for each in slenderness(tmp_path, b, stated)} == {passes}


def test_a_failure_on_fixed_and_on_pinned_feet_is_final(tmp_path):
    """Pinned feet double the moment that the slab takes from the wind, so they cannot save a joint."""
    config = {"defaults": LOADS | DESIGN | {"wind_x_kN": 400, "wind_y_kN": 0, "top_steel_percent": 0.5}}
    report = ferrocheck.check(table().write(tmp_path / "frame.ifc"), config, checks="punching")
    assert {each.status for each in report.results} == {"fail"}


def test_a_footing_on_stated_ground_rotates():
    """A fixed cantilever sways H l³ / 3 EI; a pad adds H l² / k I."""
    b = hall()
    for x in (0, 6000):
        for y in (0, 6000):
            b.footing("Pad", x, y, 0, 600, Rectangle(2000, 2000))
    solution = Analysed(b, LOADS | WIND | {"subgrade_MN_m3": 30}).analysis.solution
    drift = solution.likeliest.sway.under_wind.members().drift[0, 0, 0] * 5000
    expected = 5e3 * (5000**3 / (3 * 0.7 * 32_837 * 400**4 / 12) + 5000**2 / (0.03 * 2000**4 / 12))
    assert drift == pytest.approx(expected, rel=0.005)


@seed(1)
@settings(max_examples=4, deadline=None)
@given(st.floats(0, 100), st.floats(1, 100))
def test_more_wind_never_helps(wind, more):
    def moments(force):
        analysed = Analysed(table(2), LOADS | {"wind_x_kN": force, "wind_y_kN": force})
        return np.abs([each[2:6] for each in analysed.column("A00").loads]).max(axis=0)

    assert (moments(wind + more) >= 0.99 * moments(wind)).all()
