"""A pad is a pad whatever it touches, and whatever its class."""

import pytest
import shapely

from sample_models.builder import Polygon, Prism, Rectangle, box
from tests.checks.verified import values
from tests.mapping.inputs.punching.floors import builder, punching, report_of

N = 600e3


def columns(b, *xs):
    for x in xs:
        b.column("C", x, 0, 0, 3000, Rectangle(300, 300), inputs={"N_kN": N / 1e3})


def bases(b, folder):
    return [(v["bearing"], v["soil_pressure"], v["h"]) for v in map(values, punching(report_of(b, folder)))]


def pad_of(side, depth):
    return "footing", pytest.approx(N / side**2, rel=1e-3), depth


@pytest.mark.parametrize(("side", "depth", "strip", "turn"), [(1800, 240, 600, 0), (2400, 500, 1500, 31)])
@pytest.mark.parametrize("way", ["slabs", "overlapping slabs", "one slab", "one footing"])
def test_pads_on_a_strip_have_only_their_own_soil(tmp_path, way, side, depth, strip, turn):
    b, r, w = builder(rotation_deg=turn), side / 2, strip / 2
    pads = [box(x - r, -r, x + r, r) for x in (0, 6000)]
    strips = [box(r, -w, 6000 - r, w), box(6000 + r, -w, 90_000, w)]
    if way == "overlapping slabs":
        strips = [box(0, -w, 90_000, w)]
    if way.endswith("slabs"):
        for outline in strips + pads if turn else pads + strips:
            b.slab("Base", outline, 0, depth, predefined="BASESLAB")
    else:
        outline = shapely.union_all([shapely.Polygon(each) for each in pads + strips]).exterior.coords[:-1]
        ifc_class, predefined = (
            ("IfcSlab", "BASESLAB") if way == "one slab" else ("IfcFooting", "STRIP_FOOTING")
        )
        b.element(ifc_class, "Base", [Prism(Polygon(outline), -depth, 0)], predefined=predefined)
    columns(b, 0, 6000)
    assert bases(b, tmp_path) == [pad_of(side, depth)] * 2


@pytest.mark.parametrize("way", ["own element", "one body"])
def test_a_pad_in_a_ground_slab_has_only_its_own_soil(tmp_path, way):
    b, ground, pad = builder(), box(-8000, -8000, 8000, 8000), box(-1000, -1000, 1000, 1000)
    if way == "one body":
        solids = [Prism(Polygon(ground), -150, 0), Prism(Polygon(pad), -450, -150)]
        b.element("IfcSlab", "Ground slab", solids, predefined="BASESLAB")
    else:
        b.slab("Ground slab", ground, 0, 150, holes=[pad])
        b.slab("Pad", pad, 0, 450)
    columns(b, 0)
    assert bases(b, tmp_path) == [pad_of(2000, 450)]


def in_bays(depth):
    b = builder()
    for x in (-6000, 0, 6000):
        b.slab("Bay", box(x - 3000, -3000, x + 3000, 3000), 0, depth, predefined="BASESLAB")
    columns(b, 0)
    return b


def test_a_raft_that_is_poured_in_bays_is_still_a_raft(tmp_path):
    assert bases(in_bays(600), tmp_path) == [("raft", pytest.approx(N / 108e6), 600)]


def test_a_bay_of_a_ground_slab_is_no_pad(tmp_path):
    (result,) = punching(report_of(in_bays(150), tmp_path))
    assert result.status == "not_checked" and "no footing" in result.message


@pytest.mark.parametrize(("step", "height", "turn"), [(700, 900, 0), (1200, 500, 48)])
@pytest.mark.parametrize("ifc_class", ["IfcFooting", "IfcBuildingElementProxy"])
def test_the_pad_under_a_pedestal_is_punched_round_it(tmp_path, ifc_class, step, height, turn):
    b = builder(rotation_deg=turn)
    columns(b, 0)
    b.element(ifc_class, "Pedestal", [Prism(Rectangle(step, step), -height, 0)])
    b.footing("Pad", 0, 0, -height, 300, Rectangle(3000, 3000))
    b.footing("Blinding", 0, 0, -height - 300, 200, Rectangle(4000, 4000), material="C12/15")
    (found,) = map(values, punching(report_of(b, tmp_path)))
    assert (found["h"], found["u0"]) == (300, pytest.approx(4 * step, abs=1))


@pytest.mark.parametrize("between", ["grout", "ground beam"])
def test_a_column_punches_the_pad_that_it_does_not_touch(tmp_path, between):
    b = builder(rotation_deg=20)
    columns(b, 0)
    if between == "ground beam":
        b.beam("Beam", (-5000, 0), (5000, 0), 0, 300, 500)
    b.footing("Pad", 0, 0, -100 if between == "grout" else -500, 350, Rectangle(2000, 2000))
    assert bases(b, tmp_path) == [pad_of(2000, 350)]


@pytest.mark.parametrize(("material", "top"), [("C12/15", -300), ("Hardcore", -300), (None, 0)])
def test_thicker_fill_under_a_pad_does_not_stand_for_it(tmp_path, material, top):
    b = builder(rotation_deg=63)
    columns(b, 0)
    b.footing("Fill", 0, 0, top, 900, Rectangle(1900, 1900), material=material)
    b.footing("Pad", 0, 0, 0, 300, Rectangle(1800, 1800))
    assert bases(b, tmp_path) == [pad_of(1800, 300)]


@pytest.mark.parametrize("strip", [1200, 1500])
def test_a_pad_of_its_own_is_a_pad_however_wide_the_strip_at_its_side(tmp_path, strip):
    b = builder()
    b.slab("Pad", box(-800, -800, 800, 800), 0, 300, predefined="BASESLAB")
    b.slab("Strip", box(800, -strip / 2, 90_000, strip / 2), 0, 250, predefined="BASESLAB")
    columns(b, 0)
    assert bases(b, tmp_path) == [pad_of(1600, 300)]
