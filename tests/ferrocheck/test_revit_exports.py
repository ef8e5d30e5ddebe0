"""An export is held against what its side file says of the model in Revit."""

import json
import math

import ifcopenshell
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrocheck
from ferrocheck.job import open_building
from ifc_reader.analysis.revit_sidecar import with_sidecar
from ifc_reader.elements import MaterialCategory
from ifc_reader.reading import read_model
from mapping.settings.schema import Settings
from sample_models.builder import Builder, Circle, Rectangle
from tests.ferrocheck.small_models import STATED, joint, lap, punching_by_hand, square
from tests.outside import shared_file

SLAB = {"tag": "S", "name": "Floor", "kind": "slab", "structural": True, "volume_m3": 6 * 6 * 0.25}
SLAB |= {"box_mm": [[-3000, -3000, 3000], [3000, 3000, 3250]]}
NO_FLOOR_LOADS = {"dead_kN_m2": 0.0, "live_kN_m2": 0.0}


def written(folder, builder, name="m", **side):
    (folder / f"{name}.revit.json").write_text(json.dumps({"format": 1, **side}))
    return builder.write(folder / f"{name}.ifc")


def report(path, checks, **defaults):
    stated = {name: value for name, value in (STATED | defaults).items() if value is not None}
    return ferrocheck.check(path, {"defaults": stated}, checks=checks)


def faults(path):
    return open_building(path, Settings(), (), lambda _: None).model.export_faults


def table(name="Sample", tag="S", z=0):
    """Return a 6 m square slab of 250 mm on four columns."""
    builder = Builder(name=name)
    builder.storey("Ground", z)
    for number, (x, y) in enumerate(square(2000)):
        builder.column(f"C{number}", x, y, z, z + 3000, Rectangle(400, 400), tag=f"C{number}")
    builder.slab("S", square(3000), z + 3250, 250, tag=tag)
    return builder


@pytest.mark.parametrize(
    ("in_revit", "words"),
    [
        ({}, ""),
        ({"box_mm": [[-4000, -4000, 0], [4000, 4000, 4000]]}, ""),  # Revit's box may be loose
        ({"volume_m3": 9 - 0.2 * 0.2 * 0.25}, "Floor (S) has 9.000 m³, against 8.990 m³ in Revit"),
        ({"volume_m3": 9.5}, "against 9.500 m³"),
        ({"box_mm": [[-2950, -3000, 3000], [3050, 3000, 3250]]}, "reaches 50 mm beyond its place"),
    ],
    ids=["same", "loose box", "shaft dropped", "part lost", "moved"],
)
def test_a_floor_that_the_export_changed_gets_no_pass(tmp_path, in_revit, words):
    found = report(written(tmp_path, joint(450), elements=[SLAB | in_revit]), "punching")
    [result] = found.results
    assert result.utilisation == pytest.approx(punching_by_hand(450), rel=1e-3)
    assert result.status == ("review" if words else "pass")
    assert [words in each.message for each in found.notices if each.prominent] == [True] * bool(words)


def test_a_failure_stays_final(tmp_path):
    path = written(tmp_path, joint(700), elements=[SLAB | {"volume_m3": 8.0}])
    assert [each.status for each in report(path, "punching").results] == ["fail"]


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.integers(200, 1500), st.integers(12, 60), st.floats(0, 90))
def test_chords_joins_and_pieces_are_no_change(tmp_path_factory, diameter, sides, turn):
    builder, radius = Builder(), 3 * diameter
    # Revit cuts the column at the soffit; the export runs it through the slab, in two pieces.
    builder.column("C", 0, 0, 0, 1000, Circle(diameter), tag="C")
    builder.column("C", 0, 0, 1000, 3250, Circle(diameter), tag="C")
    angles = np.radians(turn) + np.arange(sides) * math.tau / sides
    builder.slab("S", [(radius * math.cos(a), radius * math.sin(a)) for a in angles], 3250, 250, tag="S")
    volumes = {"C": math.pi * diameter**2 / 4 * 3000, "S": math.pi * radius**2 * 250}
    entries = [{"tag": tag, "volume_m3": volume / 1e9} for tag, volume in volumes.items()]
    assert faults(written(tmp_path_factory.mktemp("round"), builder, elements=entries)) == ()


def test_a_sleeve_that_we_cut_ourselves_is_no_change(tmp_path):
    builder = joint(450)
    sleeve = Builder(name="Services")
    sleeve.slab("Opening", [(1000, 1000), (1500, 1000), (1500, 1500), (1000, 1500)], 3300, 400, material=None)
    text = sleeve.write(tmp_path / "voids.ifc").read_text().replace("IFCSLAB(", "IFCBUILDINGELEMENTPROXY(")
    (tmp_path / "voids.ifc").write_text(text.replace(".FLOOR.", "$"))
    path = written(tmp_path, builder, elements=[SLAB])
    model = open_building(path, Settings(), [tmp_path / "voids.ifc"], lambda _: None).model
    assert len(model.voids) == 1 and model.export_faults == ()


@pytest.mark.parametrize(
    ("file", "count", "changed"),
    [("models/revit2022_ifc4_frame_georef_es", 215, 0), ("wild/revit2014_2x3_v_l_constructief", 27, 1)],
)
def test_real_exports_agree_with_the_volumes_that_revit_wrote_into_them(tmp_path, file, count, changed):
    path = shared_file(f"{file}.ifc")
    model, ifc, volumes = read_model(path), ifcopenshell.open(path), {}
    for member in (each for each in model.members if each.material.category is MaterialCategory.CONCRETE):
        for relation in ifc.by_id(member.step_id).IsDefinedBy:
            for one in getattr(getattr(relation, "RelatingPropertyDefinition", None), "HasProperties", ()):
                if one.Name in ("Volume", "Volumen"):
                    volumes[member.tag] = one.NominalValue.wrappedValue
    entries = [{"tag": tag, "volume_m3": volume} for tag, volume in volumes.items()]
    (tmp_path / "m.revit.json").write_text(json.dumps({"format": 1, "elements": entries}))
    assert (len(entries), len(with_sidecar(model, tmp_path / "m.revit.json").export_faults)) == (
        count,
        changed,
    )


def test_a_missing_member_is_not_checked_and_blocks_the_analysis_below_it(tmp_path):
    wall = {
        "tag": "9",
        "guid": "0" * 22,
        "name": "Wall",
        "kind": "wall",
        "structural": True,
        "volume_m3": 3.6,
    }
    wall["box_mm"] = [[-3000, 0, 3250], [3000, 200, 6250]]
    found = report(written(tmp_path, table(), elements=[SLAB, wall]), "slenderness", **NO_FLOOR_LOADS)
    assert sorted(each.status for each in found.results) == ["not_checked", *["review"] * 4]
    assert found.results[0].message == "Wall (9) is missing from the export."
    assert len(found.write(formats="ifc,json,xlsx,html,bcf")) == 5
    # Given forces do not come from the export, but the run is still open.
    stated = report(written(tmp_path, joint(450), elements=[SLAB, wall]), "punching")
    assert [each.status for each in stated.results] == ["not_checked", "pass"] and stated.exit_code == 3


@pytest.mark.parametrize(
    ("bars", "status"),
    [
        ({"tag": "B", "box_mm": [[40, 190, 25], [5960, 830, 41]]}, "pass"),
        ({"tag": "B", "box_mm": [[40, 190, 125], [5960, 830, 141]]}, "review"),
        ({"tag": "lost", "host": "S"}, "review"),
    ],
    ids=["in place", "displaced", "missing"],
)
def test_bars_that_are_displaced_or_missing_block_their_host(tmp_path, bars, status):
    builder = lap(900, tag="B")
    host = read_model(builder.write(tmp_path / "m.ifc")).members[0].guid
    path = written(tmp_path, builder, bars=[bars], elements=[{"tag": "S", "guid": host}])
    assert [each.status for each in report(path, "anchorage").results if each.item == "lap"] == [status]


def ribbed(folder, schema, nominal="", **side):
    """Return a slab with bars that are drawn 19 mm thick, 45 mm from its soffit."""
    builder = Builder(schema=schema)
    builder.slab("S", [(0, 0), (6000, 0), (6000, 1000), (0, 1000)], 250, 250)
    builder.bars("A", [[(50, y, 54.5), (5950, y, 54.5)] for y in range(100, 1000, 200)], 19, tag="B")
    path = written(folder, builder, **side)
    file = ifcopenshell.open(path)
    file.header.file_name.originating_system = "20190808_0900(x64) - Exporter 19.2.0.65"
    for bar in file.by_type("IfcReinforcingBar") if nominal else ():
        bar.NominalDiameter = nominal
    file.write(path)
    return path


@pytest.mark.parametrize(
    ("schema", "nominal", "side", "diameter", "status"),
    [
        ("IFC2X3", 16.0, {}, 16, "pass"),
        ("IFC2X3", 0.016, {}, 19, "pass"),  # in another unit
        ("IFC4", None, {}, 19, "review"),
        ("IFC4", None, {"bars": [{"tag": "B", "nominal_diameter_mm": 16}]}, 16, "pass"),
    ],
)
def test_the_nominal_diameter_is_the_steel_and_the_solid_has_the_cover(
    tmp_path, schema, nominal, side, diameter, status
):
    found = report(ribbed(tmp_path, schema, nominal, **side), "detailing")
    [cover] = [each for each in found.results if each.item == "cover"]
    assert (cover.values["diameter"].value, cover.values["c"].value, cover.status) == (diameter, 45, status)


def test_punching_takes_the_cover_of_the_tension_face(tmp_path):
    entry = {"tag": "S", "cover_mm": 60, "covers_mm": {"top": 30, "bottom": 60}}
    [result] = report(written(tmp_path, joint(450), elements=[entry]), "punching", cover_mm=None).results
    assert result.utilisation == pytest.approx(punching_by_hand(450, d=200), rel=1e-3)


def axial_force(found):
    return max(each.values["N_Ed"].value for each in found.results)


def test_a_heavier_combination_of_the_model_is_used_too(tmp_path):
    side = {"cases": [{"name": "G", "nature": "permanent"}, {"name": "Q", "nature": "imposed"}]}
    side["combinations"] = [
        {"name": "Usual", "factors": {"G": 1.35, "Q": 1.5}},
        {"name": "Blast", "factors": {"G": 2.5}, "limit_state": "accidental"},
        {"name": "Client", "factors": {"G": 1.6, "Q": 1.5}},
    ]
    found = report(written(tmp_path, table(), **side), "slenderness", **NO_FLOOR_LOADS)
    assert axial_force(found) == pytest.approx(1.6 * 25 * (9 / 4 + 0.4 * 0.4 * 3), rel=0.01)
    assert [each.message.split(": ")[1] for each in found.notices if "heavier" in each.message] == ["Client."]


def test_a_link_is_joined_where_it_is_placed_with_its_own_side_file(tmp_path):
    """The link is the storey above, drawn 10 m away, turned by 90° and with the same ids."""
    upper = Builder(name="Upper", offset=(10_000, 0, 0))
    for number, (x, y) in enumerate(square(2000)):
        upper.column(f"U{number}", x, y, 0, 3000, Rectangle(400, 400), tag=f"C{number}")
    upper.slab("Roof", square(3000), 3200, 200, tag="S")
    roof = SLAB | {"volume_m3": 7.2, "box_mm": [[7000, -3000, 3000], [13_000, 3000, 3200]]}
    load = {"case": "G", "kind": "point", "points_mm": [[10_000, 0, 3200]], "forces": [[0, 0, -40]]}
    written(
        tmp_path, upper, "up", elements=[roof], cases=[{"name": "G", "nature": "permanent"}], loads=[load]
    )
    link = {"name": "Upper.rvt", "file": "up.ifc", "origin_mm": [0, -10_000, 3250], "rotation_deg": 90}
    found = report(written(tmp_path, table(), elements=[SLAB], links=[link]), "slenderness", **NO_FLOOR_LOADS)
    assert [each.status for each in found.results] == ["pass"] * 8
    weight = 25 * ((9 + 7.2) / 4 + 2 * 0.4 * 0.4 * 3) + 40 / 4
    assert axial_force(found) == pytest.approx(1.35 * weight, rel=0.01)


@pytest.mark.parametrize(
    ("link", "words", "status"),
    [
        ({"problem": "is not loaded"}, "Upper.rvt is not loaded", "review"),
        ({"file": "gone.ifc"}, "Upper.rvt has no export gone.ifc", "review"),
        ({"left_out": True}, "Upper.rvt is left out by choice", "pass"),
    ],
)
def test_a_link_that_is_not_joined_is_named(tmp_path, link, words, status):
    path = written(tmp_path, table(), links=[{"name": "Upper.rvt"} | link])
    found = report(path, "slenderness", **NO_FLOOR_LOADS)
    assert {each.status for each in found.results} == {status}
    assert any(words in each.message for each in found.notices)


def test_a_link_cannot_name_a_file_in_another_folder(tmp_path):
    path = written(tmp_path, table(), links=[{"name": "L", "file": "../other.ifc"}])
    with pytest.raises(ferrocheck.InputError, match=r"m.revit.json: links\[0\].file"):
        ferrocheck.check(path)
