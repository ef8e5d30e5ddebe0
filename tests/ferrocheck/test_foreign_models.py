"""Models that our own builder did not write, from the file to the verdict."""

import re

import pytest

import ferrocheck
from ferrocheck.init_command import write_starter_files
from tests.ferrocheck.drawing import Drawing

SETTINGS = {"defaults": {"braced": True, "steel": "B500B", "exposure": "XC1"}}
COLUMN = {"N_kN": 1200.0, "l0_y_mm": 3000.0, "l0_z_mm": 3000.0, "column_steel_percent": 1.5}


def add_column(drawing, name="C1", x=0, kind="IfcColumn", **inputs):
    return drawing.box(kind, name, (x, 0), (400, 400), 0, 3000, **COLUMN | inputs)


def checked(drawing, folder):
    return ferrocheck.check(drawing.write(folder / "model.ifc"), SETTINGS)


@pytest.mark.parametrize(
    ("unit", "force_prefix", "force", "length", "status"),
    [
        ("m", None, ("IfcForceMeasure", 1.2e6), ("IfcLengthMeasure", 3.0), "pass"),
        ("ft", "KILO", ("IfcForceMeasure", 1200.0), ("IfcPositiveLengthMeasure", 3000 / 304.8), "pass"),
        ("m", "undeclared", ("IfcForceMeasure", 1200.0), ("IfcLengthMeasure", 3000.0), "pass"),
        ("mm", "undeclared", ("IfcForceMeasure", 1.2e6), ("IfcLengthMeasure", 3000.0), "pass"),
        ("mm", None, ("IfcForceMeasure", 1200.0), 3000, "review"),  # 1.2 kN by the file's unit
        ("m", None, "1200 kN", "3000mm", "pass"),
    ],
)
def test_inputs_as_measures_and_as_text(tmp_path, unit, force_prefix, force, length, status):
    drawing = Drawing("IFC4", unit, force_prefix)
    add_column(drawing, N_kN=force, l0_y_mm=length)
    (result,) = checked(drawing, tmp_path).results
    assert (result.values["N_Ed"].value, result.values["l0_y"].value) == pytest.approx((1200, 3000))
    assert result.status == status


def test_an_input_with_a_unit_is_converted_unless_it_is_of_another_quantity(tmp_path):
    force, length = Drawing(), Drawing()
    add_column(force, N_kN="1.2 MN")
    add_column(length, N_kN="1.2 m")
    assert checked(force, tmp_path).results[0].values["N_Ed"].value == pytest.approx(1200)
    report = checked(length, tmp_path)
    assert report.exit_code == 3 and "'1.2 m'" in report.notices[0].message


@pytest.mark.parametrize(
    ("line", "damaged", "status"),
    [
        (r"(IFCCOLUMN\('\w+',)\$", r"\g<1>1.#QNAN", "not_checked"),
        (r"(IFCRELDEFINESBYPROPERTIES\('\w+',)\$", r"\1@?", "pass"),
        (r"(IFCRELASSOCIATESMATERIAL.*,)#\d+", r"\g<1>1.2.3", "review"),
        (r"(IFCRELDEFINESBYTYPE.*,)#\d+", r"\1#9999", "review"),
        (r"(IFCRELDEFINESBYPROPERTIES.*,)#\d+", r"\1#9999", "review"),
        (r"IFCREAL\(400\.\)", "IFCREAL(-1.#IND)", "review"),
    ],
)
def test_a_damaged_line_costs_one_element_and_hides_no_input(tmp_path, line, damaged, status):
    drawing = Drawing()
    first = add_column(drawing, My_top_kNm=400.0 if "400" in line else 0.0, concrete="C30/37")
    drawing.give_type(first, "400 x 400", **COLUMN)
    second = add_column(drawing, "C2", 5000)
    path = drawing.write(tmp_path / "model.ifc")
    path.write_text(re.sub(line, damaged, path.read_text(), count=1))
    report = ferrocheck.check(path, SETTINGS)
    assert {r.element: r.status for r in report.results} == {first.GlobalId: status, second.GlobalId: "pass"}
    assert any("The file" in n.message or "garbled" in n.message for n in report.notices)


def test_a_proxy_shaped_like_a_column_is_checked_or_listed(tmp_path):
    drawing = Drawing()
    named = add_column(drawing, "Concrete column", kind="IfcBuildingElementProxy", N_kN=9000.0)
    unnamed = add_column(drawing, "Generic model", 5000, kind="IfcBuildingElementProxy")
    drawing.box("IfcBuildingElementProxy", "Column head", (9000, 0), (900, 900), 2700, 3000)
    report = checked(drawing, tmp_path)
    assert [(r.element, r.status) for r in report.results] == [(named.GlobalId, "fail")]
    assert [each.element for each in report.skipped] == [unnamed.GlobalId]


def test_a_table_typed_by_hand_may_hold_any_input(tmp_path):
    drawing = Drawing("IFC2X3", "ft")
    add_column(drawing, beta=1.15, d_mm=210.0, top_steel_percent=1.0)
    drawing.box("IfcSlab", "S1", (0, 0), (6000, 6000), 3000, 3250)
    model, table = drawing.write(tmp_path / "model.ifc"), tmp_path / "forces.csv"
    table.write_text("Name;Storey;N_kN;V_kN;beta;l0_y_mm\nC1;Ground;900;500;1,5;4000\n")
    column, joint = ferrocheck.check(model, SETTINGS, table).results
    assert (column.values["l0_y"].value, column.values["l0_y"].source) == (4000, "table")
    # u1 = 1600 + 4 pi 210 = 4239, v_Ed = 1.5 x 500e3 / (4239 x 210); v_Rd,c = 0.12 x 1.976 x 30^(1/3).
    assert (joint.status, joint.utilisation) == ("fail", pytest.approx(0.8425 / 0.7367, abs=1e-3))
    table.write_text("Name,Combination,N_kN,beta\nC1,A,900,1.5\nC1,B,800,1.2\n")
    with pytest.raises(ferrocheck.InputError, match="row 3: beta differs"):
        ferrocheck.check(model, SETTINGS, table)


def test_init_does_not_ask_for_what_the_model_states(tmp_path):
    drawing = Drawing()
    add_column(drawing)
    drawing.box("IfcColumn", "C2", (5000, 0), (400, 400), 0, 3000)
    write_starter_files(drawing.write(tmp_path / "model.ifc"), (), tmp_path, lambda _: None)
    assert "(columns with none: 1)" in (tmp_path / "model.toml").read_text(encoding="utf-8")


def test_a_column_that_is_only_partly_checked_gives_a_notice(tmp_path):
    drawing = Drawing()
    joint = {"V_kN": 300.0, "beta": 1.15, "d_mm": 210.0, "top_steel_percent": 1.0}
    steel = drawing.box("IfcColumn", "Steel", (0, 0), (200, 200), 0, 3000, "S355", **joint)
    drawing.box("IfcSlab", "S1", (0, 0), (6000, 6000), 3000, 3250)
    beside_the_slab = add_column(drawing, x=9000, **joint)
    notices = {n.message[:4]: n.elements for n in checked(drawing, tmp_path).notices}
    del notices["Anal"]  # the analysis, which the slab's required steel starts
    assert notices == {"Only": (steel.GlobalId,), "V_kN": (beside_the_slab.GlobalId,)}


def under_a_slab(**inputs):
    drawing = Drawing()
    stated = {"column_steel_percent": 1.5, "beta": 1.15, "d_mm": 210.0, "top_steel_percent": 1.0}
    drawing.box("IfcColumn", "C1", (0, 0), (400, 400), 0, 3000, **stated | inputs)
    drawing.box("IfcSlab", "S1", (0, 0), (6000, 6000), 3000, 3250)
    return drawing


# Pinned at both ends, l0 = l. As a cantilever with k = 0.1, (5.16) gives 2 (1 + 0.1/1.1) l.
@pytest.mark.parametrize(("own", "l0"), [({"braced": True}, 3000), ({}, 6545.5)])
def test_a_piece_of_slab_on_one_braced_column_passes_on_its_axial_force(tmp_path, own, l0):
    report = checked(under_a_slab(N_kN=500.0, **own), tmp_path)
    column, joint = report.results
    assert column.values["l0_y"].value == pytest.approx(l0, abs=0.1)
    assert joint.values["V_Ed"].value == 500 and report.exit_code == 0


def test_a_column_does_not_pass_on_less_load_than_its_stated_shear(tmp_path):
    drawing = under_a_slab(V_kN=5000.0, braced=True)
    settings = {"defaults": SETTINGS["defaults"] | {"dead_kN_m2": 1, "live_kN_m2": 2}}
    column, _ = ferrocheck.check(drawing.write(tmp_path / "model.ifc"), settings).results
    assert (column.status, [each.key for each in column.assumed]) == ("review", ["N_kN"])


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "m"), ("IFC4", "mm"), ("IFC4X3_ADD2", "ft")])
def test_one_column_with_four_bars_and_its_forces_as_text_on_its_type(tmp_path, schema, unit):
    drawing = Drawing(schema, unit)
    column = drawing.box("IfcColumn", "C1", (0, 0), (400, 400), 0, 3000)
    drawing.give_type(column, "400 x 400", N_kN="1200", My_top_kNm="40", braced="Yes")
    drawing.cage(0, 3000, pitch=200)
    report = checked(drawing, tmp_path)
    # A_s = 4 x 314.2; lambda = 3000 / (400 / sqrt 12).
    values = report.results[0].values
    assert [values[name].value for name in ("A_s", "lambda_y")] == pytest.approx([1256.6, 25.98], abs=0.05)
    assert {r.status for r in report.results if r.item != "bend"} == {"pass"}
