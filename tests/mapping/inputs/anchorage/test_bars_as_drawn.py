"""Hooked U-starters, closed rings, plain bars and the German lap factors."""

import math

import pytest

from checks.codes.ec2.anchorage import bond
from checks.codes.ec2.anchorage.check import verify
from checks.codes.ec2.annex import load_annex
from checks.core.check_specs import Check
from checks.core.registry import load_code
from ifc_reader.reading import read_model
from sample_models.builder import Rectangle, box, closed_link, copies
from tests.mapping.inputs.anchorage.scenes import beam_bars, column_stack, frame, new, run, slab_on_walls

STATED = {"defaults": {"concrete": "C30/37", "steel": "B500B"}}


def stating(**values):
    return {"defaults": STATED["defaults"] | values}


def test_each_leg_of_a_hooked_u_bar_is_a_starter():
    b = new()
    b.footing("Pad", 0, 0, 0, 800, Rectangle(2000, 2000))
    b.column("Pedestal", 0, 0, 0, 1800, Rectangle(500, 500))
    half = [(100, 0, 1050), (100, 0, 1200), (190, 0, 1200), (190, 0, -720)]
    u_bar = [(-x, y, z) for x, y, z in half] + half[::-1]
    b.bars("Starters", copies(u_bar, [(0, -174, 0), (0, 174, 0)]), 16)
    b.bars("Bars", [[(x, y, 0), (x, y, 1750)] for x in (-190, 190) for y in (-190, 190)], 16)
    outcome = run(b, STATED)
    assert "link" not in outcome.roles and outcome.roles["lap"] == 8
    assert outcome.only("vertical", "lap").status == "pass"


def test_closed_loops_that_may_be_starters_give_no_final_failure():
    b = new()
    b.footing("Pad", 0, 0, 0, 800, Rectangle(2000, 2000))
    b.column("Pedestal", 0, 0, 0, 1800, Rectangle(500, 500))
    loop = closed_link(396, 1900, 16)[:, [0, 2, 1]]
    b.bars("Loops", copies(loop, [(0, -174, 230), (0, 174, 230)]), 16)
    b.bars("Bars", [[(x, y, 0), (x, y, 1750)] for x in (-190, 190) for y in (-190, 190)], 16)
    result = run(b, STATED).only("vertical", "lap")
    assert (result.status, result.provisional) == ("review", "fail")


def test_a_beam_bar_that_is_bent_down_a_column_laps_with_its_bar():
    b = frame()
    b.bars("Column bars", [[(-340, y, 50), (-340, y, 2960)] for y in (-116, 116)], 16)
    b.bars("L-bars", [[(-340, y, 1500), (-340, y, 2950), (1000, y, 2950)] for y in (-100, 100)], 16)
    lap = run(b, STATED).only("vertical", "lap")
    assert lap.status == "pass"
    assert lap.values["l_provided"].value == pytest.approx(1450 - 40)  # up to the start of the bend


def test_a_slab_bar_need_not_enter_a_column_that_walls_lead_to():
    b = new()
    b.column("C", 0, 0, 0, 2800, Rectangle(400, 400))
    b.wall("W", (200, 0), (4000, 0), 0, 2800, 200)
    b.slab("Slab", box(-3000, -200, 4000, 3000), 3000, 200)
    b.bars("Edge bar", [[(250, -140, 2960), (3960, -140, 2960)]], 12)
    assert not [each for each in run(b, STATED).results if each.fails]


@pytest.mark.parametrize(("coupled", "statuses"), [(False, ["not_checked"]), (True, [])])
def test_a_closed_ring_may_be_welded(coupled, statuses):
    b = new()
    b.column("C", 0, 0, 0, 3000, Rectangle(400, 400))
    ring = [(160 * math.cos(i * math.pi / 18), 160 * math.sin(i * math.pi / 18), 1500) for i in range(37)]
    b.bars("Ring", [ring], 8, mandrel=0)
    results = run(b, stating(coupled=coupled)).results
    assert [each.status for each in results if each.item == "link"] == statuses


@pytest.mark.parametrize(
    ("material", "values", "f_bd"),
    [("HPB300", {}, 1.352), ("HPB300", {"ribbed": True}, 3.041), ("B500B", {"ribbed": False}, 1.352)],
)
def test_plain_bars_have_their_own_bond(material, values, f_bd):
    """f_ctd = 0.7 x 0.3 x 30^(2/3) / 1.5 = 1.352 MPa, times 2.25 for a ribbed bar."""
    b = frame()
    beam_bars(b, "Bottom", -370, 5970, phi=12, material=material)
    outcome = run(b, {"defaults": {"concrete": "C30/37"} | values})
    results = [each for each in outcome.results if each.item == "end"]
    assert results
    for each in results:
        assert each.values["f_bd"].value == pytest.approx(f_bd, rel=1e-3)
        assert any(a.key == "ribbed" for a in each.assumed) == (f_bd < 2)
    others = load_code("mc2010").verify(Check.ANCHORAGE, outcome.check_inputs.inputs)
    assert all(each.status == "not_checked" for each in others) == (f_bd < 2)


def test_bar_surface_marks_a_plain_bar(tmp_path):
    b = frame()
    beam_bars(b, "Bottom", -370, 5970)
    path = b.write(tmp_path / "plain.ifc")
    lines = path.read_text().splitlines()
    marked = [each.replace(",$);", ",.PLAIN.);") if "=IFCREINFORCINGBAR(" in each else each for each in lines]
    assert not any(each.plain_bar for each in read_model(path).bars.entities)
    path.write_text("\n".join(marked))
    assert all(each.plain_bar for each in read_model(path).bars.entities)


@pytest.mark.parametrize(
    ("share", "phi", "apart", "alpha_6"),
    [
        (1, 16, 0, 2.0),
        (1, 14, 0, 1.4),
        (0.33, 16, 0, 1.4),
        (0.33, 14, 0, 1.2),
        (1, 16, 1, 1.4),
        (1, 14, 1, 1),
    ],
)
def test_the_german_lap_factors(share, phi, apart, alpha_6):
    """Table 8.3DE as recalled; the annex marks it as unconfirmed."""
    assert bond.alpha_6_german(share, phi, 8 * phi if apart else 40, 4 * phi) == alpha_6


def test_a_german_lap_of_thick_bars_is_a_third_longer():
    inputs = run(column_stack(), STATED).check_inputs.inputs
    laps = [each for each in verify(inputs, load_annex("DE")) if each.item == "lap"]
    assert laps and all(each.values["alpha_6"].value == 2.0 for each in laps)


def test_the_outer_wire_of_a_sheet_does_not_lengthen_its_lap():
    b = slab_on_walls()
    for x0, x1, rows in ((-250, 2700, (1000, 1100, 1200)), (2300, 5250, (1108, 1208, 850))):
        b.mesh("Sheet", [[(x0, y, 2830), (x1, y, 2830)] for y in rows], 8)
    assert run(b, STATED).only("bottom", "lap").values["clear_distance"].value == 0
