"""The shear of columns, from the model to the verdict."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sample_models.builder import Builder, Circle, Rectangle, column_cage
from tests.checks.verified import assumed, value
from tests.ferrocheck.small_models import report_on, square

F_YD = 500 / 1.15
PITCH = 2900 / 15  # of links that are drawn evenly at up to 200
SECTION = Rectangle(300, 500)


def column(My=0, Mz=0, N=500, links=(8, 200), profile=SECTION, **options):
    """Return a column of 3 m in double curvature, with 20 mm bars at 30 mm cover to the links."""
    builder = Builder(**options)
    builder.storey("Ground", 0)
    forces = {"N_kN": N, "My_top_kNm": My, "My_bottom_kNm": -My, "Mz_top_kNm": Mz, "Mz_bottom_kNm": -Mz}
    builder.column("C", 0, 0, 0, 3000, profile, material="C30/37", inputs=forces)
    builder.slab("S", square(3000), 3250, 250, material="C30/37")
    builder.footing("F", 0, 0, 0, 1000, Rectangle(2000, 2000), material="C30/37")
    if links:
        cage = column_cage(0, 0, 0, 3000, profile, 8 if isinstance(profile, Circle) else 4, 20, *links, 30)
        builder.bars("Main", [[(x, y, -900), (x, y, 3220)] for (x, y, _), _ in cage.main], 20)
        builder.bars("Links", cage.links, links[0], cage.link_mandrel)
    return builder


def report(builder):
    return report_on(builder, "shear", dead_kN_m2=1.0, live_kN_m2=1.0)


def shear(builder):
    [result] = (each for each in report(builder).results if value(each, "member") == "column")
    return result


def test_links_carry_the_shear_of_the_end_moments_along_either_axis():
    for moments, d in (({"My": 150}, 452), ({"Mz": 150}, 252)):
        result = shear(column(**moments))
        assert (value(result, "V_Ed"), value(result, "d")) == pytest.approx((100, d), rel=0.01)
        assert value(result, "V_Rd_s") == pytest.approx(
            2 * 50.27 / PITCH * 0.9 * d * F_YD * 2.5 / 1e3, rel=0.02
        )
        assert (result.status, result.item, len(result.figures)) == ("pass", "shear", 2)


@pytest.mark.parametrize("N", [-200, 450, 2000])
def test_the_concrete_resists_with_its_axial_force(N):
    """Compression counts up to 0.2 f_cd = 4 MPa."""
    v = 0.12 * (1 + math.sqrt(200 / 450)) * (100 * 628.3 / (300 * 454) * 30) ** (1 / 3) + 0.15 * min(
        N / 150, 4
    )
    assert value(shear(column(My=30, N=N, links=(6, 400))), "V_Rd_c") == pytest.approx(
        v * 0.3 * 454, rel=0.01
    )


def test_a_round_column_counts_its_hoops_by_their_mean_inclination():
    """Three of the eight bars, on a radius of 202, lie in the half in tension."""
    result = shear(column(My=150, profile=Circle(500)))
    assert 250 + 202 * 0.6 < value(result, "d") < 250 + 202 * 0.81
    assert value(result, "A_sw_per_s") == pytest.approx(math.pi / 4 * 2 * 50.27 / PITCH, rel=0.03)


def test_shears_along_both_axes_combine():
    along_z, along_y, both = (shear(column(*each)).utilisation for each in ((250, 0), (0, 150), (250, 150)))
    assert max(along_y, along_z) < 1 < both == pytest.approx(math.hypot(along_y, along_z))


def test_sparse_links_fail_and_the_remedy_passes():
    result = shear(column(My=400, links=(6, 300)))
    assert result.status == "fail"
    links = tuple(map(int, re.search(r"Ø(\d+) at (\d+)", result.remedy).groups()))
    assert shear(column(My=400, links=links)).status == "pass"


def test_without_bars_it_gets_its_links_and_fails_only_if_the_struts_do():
    found = report(column(My=300, links=None))
    [steel] = (each for each in found.required_steel if found.digest.title(each.place.element) == "C")
    assert steel.area == pytest.approx(1000 * 200e3 / (0.9 * steel.d * F_YD * 2.5))
    assert all(found.digest.title(each.element) != "C" for each in found.results)
    assert shear(column(My=1200, links=None)).status == "fail"


@pytest.mark.parametrize(
    ("gap", "top", "status"), [(0, 2000, "review"), (25, 2000, "pass"), (0, 3000, "pass")]
)
def test_a_wall_that_stops_short_of_the_floor_bounds_the_shear(gap, top, status):
    builder = column(My=150)
    builder.wall("Spandrel", (0, 250 + gap), (0, 2900), 0, top, 200, material="C30/37")
    [result] = (each for each in report(builder).results if each.location[:2] == (0, 0))
    assert (result.status, bool(assumed(result))) == (status, status == "review")


@settings(max_examples=5, deadline=None, derandomize=True, database=None)
@given(st.integers(10, 400), st.integers(0, 200), st.integers(100, 250), st.floats(1, 359))
def test_turning_changes_nothing_and_removing_links_never_helps(My, Mz, spacing, angle):
    upright = shear(column(My, Mz, links=(8, spacing))).utilisation
    assert shear(column(My, Mz, links=(8, spacing), rotation_deg=angle)).utilisation == pytest.approx(
        upright, rel=0.01
    )
    assert shear(column(My, Mz, links=(8, spacing + 80))).utilisation >= upright - 1e-9
