"""Cover and stray bars, against distances that follow from the coordinates."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from checks.core.check_specs import Check
from checks.core.registry import load_code
from checks.core.results import Status
from mapping.forces.source import Forces
from mapping.inputs.detailing.inputs import build_inputs
from sample_models.builder import (
    Builder,
    Circle,
    Dialect,
    Frustum,
    Prism,
    Rectangle,
    box,
    closed_link,
    column_cage,
    stacked,
)
from tests.building import mapped
from tests.detailed import STATED, detailing, failing, figures


def slab(**options):
    b = Builder(**options)
    b.slab("Slab", box(0, 0, 4000, 4000), 3000, 300, openings=[box(1500, 1500, 2500, 2500)])
    return b


def cover(results, name="Slab"):
    return results[name, "cover"].values["c"].value


@pytest.mark.parametrize(
    ("line", "expected", "face"),
    [
        ([(100, 500, 2960), (3900, 500, 2960)], 40 - 6, "the top"),
        ([(100, 500, 2850), (3900, 500, 2735)], 35 - 6, "the underside"),
        ([(100, 36, 2850), (3900, 36, 2850)], 36 - 6, "a side"),
        ([(28, 500, 2850), (3900, 500, 2850)], 28, "a side"),
        ([(100, 1480, 2850), (3900, 1480, 2850)], 20 - 6, "a side"),
        ([(500, 2450, 2850), (2450, 500, 2850)], 50 / math.sqrt(2) - 6, "a side"),
    ],
    ids=["top", "sloping bar", "edge", "end", "beside an opening", "past an opening's corner"],
)
def test_cover_is_the_least_distance_to_a_face(line, expected, face):
    b = slab()
    b.bars("Bar", [line], 12)
    results = detailing(b)
    assert cover(results) == round(expected)
    assert face in results["Slab", "cover"].message


@given(
    st.tuples(st.integers(150, 1300), st.integers(150, 3800)),
    st.tuples(st.integers(1000, 3800), st.integers(1380, 1480)),
    st.floats(0, 360),
)
def test_cover_to_an_opening_agrees_with_plane_geometry(start, end, turn):
    axis, opening = shapely.LineString([start, end]), shapely.box(1500, 1500, 2500, 2500)
    if axis.length < 100 or not 1 < axis.distance(opening) < 100:
        return
    b = slab(rotation_deg=turn, offset=(3e5, -2e6, 0), unit="m")
    b.bars("Bar", [[(*start, 2850), (*end, 2850)]], 12)
    # The bar's outline in plan has square ends.
    assert cover(detailing(b)) == pytest.approx(axis.buffer(6, cap_style="flat").distance(opening), abs=1.1)


@pytest.mark.parametrize("beam_top", [2700, 3000], ids=["cut at the soffit", "overlapping"])
def test_the_seam_between_a_beam_and_its_slab_is_no_face(beam_top):
    b = slab()
    b.beam("Beam", (0, 700), (4000, 700), beam_top, 300, beam_top - 2300)
    b.bars("In the seam", [[(100, 700, 2695), (3900, 700, 2695)]], 12)
    b.bars("Bottom", [[(100, 700, 2350), (3900, 700, 2350)]], 12)
    assert cover(detailing(b), "Beam") == 44


def test_a_bar_that_crosses_a_beam_has_its_cover_beside_it():
    b = slab()
    b.beam("Beam", (0, 700), (4000, 700), 2700, 600, 400)
    b.bars("Across", [[(500, 200, 2720), (500, 1100, 2720)]], 12)
    assert cover(detailing(b)) == 14


@pytest.mark.parametrize("dialect", list(Dialect))
def test_the_facets_of_a_round_column_take_no_cover(dialect):
    b = Builder(dialect=dialect)
    b.column("C", 0, 0, 0, 3000, Circle(900))
    cage = column_cage(0, 0, 40, 2960, Circle(900), count=12, cover=25)
    b.bars("Links", cage.links, 8, cage.link_mandrel)
    assert cover(detailing(b), "C") == 25


def test_cover_to_a_sloping_face():
    b = Builder()
    b.element("IfcFooting", "Pad", [Frustum(Rectangle(3000, 3000), Rectangle(1000, 1000), 0, 1000)])
    # The face lies at 45 degrees through x = 1000 at this height.
    b.bars("Bar", [[(950, -500, 500), (950, 500, 500)]], 16)
    assert cover(detailing(b), "Pad") == round(50 / math.sqrt(2) - 8)


def test_a_column_on_a_sloping_pad_shares_a_seam_with_it():
    b = Builder()
    b.element("IfcFooting", "Pad", [Frustum(Rectangle(3000, 3000), Rectangle(1000, 1000), 0, 1000)])
    b.column("C", 0, 0, 1000, 3000, Rectangle(400, 400))
    b.bars("Starter", [[(150, 0, 200), (150, 0, 2900)]], 16)
    results = detailing(b)
    assert cover(results, "C") == 42
    assert ("C", "outside_concrete") not in results


def test_a_bar_that_leaves_a_sloping_member_is_outside():
    b = Builder()
    b.element("IfcFooting", "Pad", [Frustum(Rectangle(3000, 3000), Rectangle(1000, 1000), 0, 1000)])
    b.bars("Bar", [[(0, 0, 500), (1300, 0, 500)]], 16)
    assert figures(detailing(b)["Pad", "outside_concrete"], "l_outside") == pytest.approx([300], abs=2)


def test_the_exposure_is_that_of_the_member_whose_face_it_is():
    b = Builder()
    b.footing("Pad", 0, 0, 0, 900, Rectangle(2000, 2000))
    b.column("C", 0, 0, 0, 3000, Rectangle(400, 400))
    b.bars("Starter", [[(160, 0, -800), (160, 0, 300)]], 16)
    harsh_pad = [{"where": {"name": "Pad"}, "exposure": "XS3"}]
    harsh_column = [{"where": {"name": "C"}, "exposure": "XS3"}]
    assert failing(detailing(b, rules=harsh_pad)) == set()
    assert failing(detailing(b, rules=harsh_column)) == {("Pad", "cover")}


def test_a_bar_through_an_opening_is_outside_and_not_short_of_cover():
    b = slab()
    through = b.bars("Through", [[(100, 2000, 2850), (3900, 2000, 2850)]], 12)
    b.bars("Sound", [[(100, 500, 2750), (3900, 500, 2750)]], 12)
    results = detailing(b)
    stray = results["Slab", "outside_concrete"]
    assert results["Slab", "cover"].status is Status.PASS
    assert (stray.status, stray.related) == (Status.FAIL, tuple(through))
    assert figures(stray, "l_outside", "l_bar") == (1000, 3800)
    assert stray.location == pytest.approx((2000, 2000, 2850), abs=2)


def test_a_bar_may_cross_a_grouted_joint():
    b = Builder()
    b.footing("Pad", 0, 0, 0, 900, Rectangle(2000, 2000))
    b.column("C", 0, 0, 30, 3000, Rectangle(400, 400))
    b.bars("Dowel", [[(100, 0, -500), (100, 0, 900)]], 16)
    assert failing(detailing(b)) == set()


@pytest.mark.parametrize(("precast", "expected"), [(True, 14), (False, 94)])
def test_precast_units_need_cover_where_they_touch(precast, expected):
    b = Builder()
    b.wall("One", (0, 0), (2000, 0), 0, 3000, 200)
    b.wall("Other", (2000, 0), (4000, 0), 0, 3000, 200)
    b.bars("Bar", [[(1980, 0, 200), (1980, 0, 2800)]], 12)
    assert cover(detailing(b, {"exposure": "XC1", "precast": precast}), "One") == expected


def test_bars_that_project_from_a_precast_unit_are_left_to_the_engineer():
    b = Builder()
    b.column("C", 0, 0, 0, 3000, Rectangle(400, 400))
    b.bars("Bar", [[(100, 0, 100), (100, 0, 3400)]], 16)
    assert detailing(b, {"precast": True})["C", "outside_concrete"].status is Status.REVIEW


@pytest.mark.parametrize(
    ("low", "high", "footing", "status"),
    [
        (100, 3800, False, Status.NOT_CHECKED),
        (100, 3100, False, Status.FAIL),
        (-550, 2900, False, Status.NOT_CHECKED),
        (-550, 2900, True, Status.FAIL),
    ],
    ids=["for the next pour", "too short for that", "into a missing footing", "through its footing"],
)
def test_starters_may_lead_to_concrete_that_is_not_drawn(low, high, footing, status):
    b = Builder()
    b.column("C", 0, 0, 0, 3000, Rectangle(400, 400))
    if footing:
        b.footing("Pad", 0, 0, 0, 300, Rectangle(1500, 1500))
    b.bars("Bar", [[(100, 0, low), (100, 0, high)]], 16)
    assert detailing(b)["C", "outside_concrete"].status is status


def test_the_foot_of_a_column_whose_cage_goes_on_is_no_face():
    b = Builder()
    b.column("C", 0, 0, 0, 3000, Rectangle(400, 400))
    b.bars("Bar", [[(100, 0, -550), (100, 0, 2900)]], 16)
    b.bars("Links", stacked(closed_link(340, 340, 8), [-130, 20, 170]), 8)
    assert detailing(b, {"exposure": "XC1"})["C", "cover"].status is Status.PASS


def test_a_recess_is_a_face():
    b = Builder()
    guid = b.slab("Slab", box(0, 0, 4000, 4000), 3000, 300)
    b.opening(guid, Prism(Rectangle(200, 200), 2960, 3000, (700, 500)))
    b.bars("Bar", [np.array([(100, 500, 2945), (3900, 500, 2945)])], 12)
    assert cover(detailing(b)) == 9


def test_a_narrow_bare_strip_of_a_sloping_face_is_found():
    """The face x + z = 1500 shows for 40 mm between two blocks, 20/√2 mm from the bar's axis."""
    b = Builder()
    b.element("IfcFooting", "Pad", [Frustum(Rectangle(3000, 3000), Rectangle(1000, 1000), 0, 1000)])
    for y in (-320, 320):
        b.footing(f"Block {y}", 1200, y, 1000, 1000, Rectangle(1400, 600))
    b.bars("Bar", [[(1180, -450, 300), (1180, 450, 300)]], 10)
    assert figures(detailing(b)["Pad", "cover"], "c") == (round(20 / math.sqrt(2) - 5),)


def test_a_notch_between_two_samples_is_found():
    b, wide, waist = Builder(), Rectangle(2000, 2000), Rectangle(400, 400)
    b.element("IfcFooting", "Pad", [Frustum(wide, waist, 0, 550), Frustum(waist, wide, 550, 1100)])
    b.bars("Bar", [[(180, 0, 100), (180, 0, 1000)]], 10)
    assert figures(detailing(b)["Pad", "cover"], "c") == (200 - 180 - 5,)


def test_the_utilisation_of_no_cover_is_two_and_a_second_failure_says_where():
    b = Builder()
    b.footing("Pad", 0, 0, 0, 600, Rectangle(2000, 2000))
    b.bars("Flush", [[(-900, 0, -5), (900, 0, -5)]], 10)
    b.bars("Low", [[(-900, 500, -565), (900, 500, -565)]], 10)
    result = detailing(b)["Pad", "cover"]
    assert result.utilisation == 2
    assert "Also at (0.00, 0.50, -0.56) m: A Ø10 bar has 30 mm of cover to the underside" in result.message


def test_ds411_asks_the_cover_for_a_bars_size_by_its_host():
    """Passive needs 10 + 5 mm, and 1.5 diameters are 30 mm. The bar ends 20 mm from the column's face."""
    b = Builder()
    b.column("Column", 0, 0, 0, 3000, Rectangle(400, 400))
    b.slab("Slab", box(200, -2000, 4000, 2000), 3000, 300)
    b.bars("Bar", [[(-180, 0, 2850), (3900, 0, 2850)]], 20)
    building = mapped(b, {"defaults": STATED})
    results = load_code("ds411", "NORMAL").verify(Check.DETAILING, build_inputs(building, Forces(())).inputs)
    assert [figures(each, "c", "c_nom") for each in results if each.item == "cover"] == [(20, 15)]
