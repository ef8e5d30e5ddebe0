"""Ends and laps that take their stress from the forces, in a 300 x 600 beam and a small slab."""

import pytest

from mapping.inputs.anchorage.column_wall_sections import joint_shares
from sample_models.builder import Rectangle, box, copies, spaced
from tests.building import mapped
from tests.mapping.inputs.beams.drawn import CONCRETE, TOP, builder, cage, checked, columns

Z = TOP - 550


def lapped_beam(lap):
    """The 3 Ø20 bottom bars of a 6 m span lap at its middle, and one more Ø12 stops in the span."""
    b = builder()
    columns(b, (0, 0), (6000, 0))
    b.beam("B", (-200, 0), (6200, 0), TOP, 300, 600, **CONCRETE)
    cage(b, -200, 6200, bottom=(0, 20), top=(3, 16), links=(10, 150))
    across = [(0, y, 0) for y in (-100, -10, 80)]
    b.bars("left", copies([(-155, 0, Z + 350), (-155, 0, Z), (3000 + lap / 2, 0, Z)], across), 20)
    b.bars("right", copies([(3000 - lap / 2, 20, Z), (6155, 20, Z), (6155, 20, Z + 350)], across), 20)
    b.bars("extra", [[(1700, 45, Z), (2300, 45, Z)]], 12)
    return b


def lap_under(moment_kNm, lap=500, checks=("anchorage", "bending")):
    rows = [(x / 4, moment_kNm * (1 - (x / 12 - 1) ** 2), 2 - x / 6) for x in range(25)]
    table = "name,combination,x_m,My_kNm,Vz_kN\n" + "".join(
        f"B,ULS,{x + 0.2},{M},{v * moment_kNm / 3}\n" for x, M, v in rows
    )
    report = checked(lapped_beam(lap), forces=table, checks=checks)
    [result] = [each for each in report.results if each.item == "lap"]
    return report, result


def test_a_short_lap_passes_where_the_moment_is_low():
    """50 kNm on 942 mm² with z of about 535 mm gives 99 MPa, and the lap carries over 200 MPa."""
    report, lap = lap_under(50)
    assert lap.status == "pass"
    assert lap.values["sigma_sd"].value == pytest.approx(99, rel=0.15)
    assert not any("stop within a span" in each.message for each in report.notices)


def test_the_same_lap_fails_for_good_where_it_is_high():
    """180 kNm gives 360 MPa, which needs 1.5 x 20/4 x 360/3.04 = 890 mm less any credit for links."""
    report, lap = lap_under(180, checks=("anchorage",))
    assert lap.status == "fail"
    assert any("stop within a span" in each.message for each in report.notices)


def test_a_slab_end_beside_a_column_takes_the_shear_of_the_plate():
    """q = 1.35 x 5.5 + 1.5 x 3 = 11.9 kN/m² and V = 11.9 x 1.65 = 20 kN/m give 56 MPa in Ø10 at 200."""
    b, corners = builder(), [(0, 0), (3600, 0), (3600, 3600), (0, 3600)]
    columns(b, *corners, top=TOP - 160)
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        b.beam("Beam", start, end, TOP - 160, 300, 400, **CONCRETE)
    b.slab("Slab", box(-150, -150, 3750, 3750), TOP, 160, **CONCRETE)
    b.bars("Bars", [[(-17, y, TOP - 125), (3617, y, TOP - 125)] for y in spaced(300, 3300, 200)], 10)
    ends = [each for each in checked(b, checks=("anchorage",)).results if each.item == "end"]
    assert ends and all(each.status == "pass" for each in ends)
    assert all(25 < each.values["sigma_sd"].value < 110 for each in ends)


def test_a_column_head_takes_the_moment_at_the_soffit():
    """The node lies in the middle of a 250 mm roof: 125 mm above a clear height of 2,750 mm."""
    b = builder()
    b.footing("Pad", 0, 0, 0, 500, Rectangle(1500, 1500))
    columns(b, (0, 0), top=TOP - 250)
    b.slab("Roof", box(-2000, -2000, 2000, 2000), TOP, 250)
    [length] = mapped(b, {}).structure.lengths
    assert joint_shares(length) == pytest.approx((0, 125 / 2875))


@pytest.mark.parametrize(("span", "status"), [(2000, "pass"), (7000, "fail")])
def test_the_top_of_a_wall_takes_the_moment_of_the_roof(span, status):
    """Ø12 at 200 that reach 175 mm into the roof develop about 250 MPa, which resists 20 kNm/m.

    q = 1.35 x 6.5 + 1.5 x 3 = 13.3 kN/m², and q l²/12 is 4 kNm/m over 2 m and 54 kNm/m over 7 m.
    """
    b = builder()
    for x in (0, span):
        b.wall("Wall", (x, 0), (x, 2000), 0, TOP - 200, 200, **CONCRETE)
        b.footing("Strip", x, 1000, 0, 600, Rectangle(800, 2000), **CONCRETE)
        places = [(x + side, y, 0) for side in (-60, 60) for y in spaced(100, 1900, 200)]
        b.bars("Bars", copies([(0, 0, -550), (0, 0, TOP - 25)], places), 12)
    b.slab("Roof", box(-100, 0, span + 100, 2000), TOP, 200, **CONCRETE)
    heads = [each for each in checked(b, checks=("anchorage",)).results if each.place.key.startswith("head")]
    assert heads and all((each.provisional or each.status) == status for each in heads)
    assert all((each.values["sigma_sd"].value < 250) == (status == "pass") for each in heads)


def test_the_mat_of_a_pad_takes_its_share_of_the_moment():
    """300 kN on a 1.4 m pad gives 300/1.4 x 0.5²/2 = 27 kNm at the column: 60 MPa in 7 Ø16 with z = 320 mm.

    At the first crack, 200 mm from the edge, the tie has 200 x 800 / 500² = 0.64 of that. The result may be
    higher, since the bars are not fully anchored at the column, but is far below 0.64 f_yd = 278 MPa.
    """
    b = builder()
    b.footing("Pad", 0, 0, 0, 400, Rectangle(1400, 1400), **CONCRETE)
    columns(b, (0, 0))
    b.bars("X", [[(-650, y, -342), (650, y, -342)] for y in spaced(-600, 600, 200)], 16)
    b.bars("Y", [[(x, -650, -326), (x, 650, -326)] for x in spaced(-600, 600, 200)], 16)
    report = checked(b, {"where": {"kind": "column"}, "N_kN": 300}, checks=("anchorage",))
    [mat] = [each for each in report.results if each.place.key.startswith("footing-mat")]
    assert (mat.provisional or mat.status) == "pass"
    assert 0.64 * 60 * 0.9 < mat.values["sigma_sd"].value < 130
