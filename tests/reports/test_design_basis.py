"""The design basis of a slab on four columns, against loads worked out by hand."""

import json

import pytest
from rich.console import Console

import ferrocheck
from checks.core import units
from ifc_reader.grades import rebar_strength
from reports.design_basis import design_basis
from reports.explain import explain
from reports.title_block import signatories, title_block
from reports.wording import printed_value
from sample_models.builder import Builder, Rectangle, box

CONFIG = {
    "project": {"name": "Shed", "number": 4711, "checker": " C. D. "},
    "design": {"annex": "NO", "checks": ["slenderness", "punching"]},
    "defaults": {"concrete": "C35/45", "steel": "B500B", "braced": True, "live_kN_m2": 5.0, "facade_kN_m": 2},
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    builder = Builder()
    builder.storey("Ground", 0)
    for number, (x, y) in enumerate(((0, 0), (5000, 0), (0, 4000), (5000, 4000))):
        builder.column(f"C{number}", x, y, 0, 3000, Rectangle(300, 400))
    builder.slab("S1", box(-500, -500, 5500, 4500), top=3200, thickness=200)
    return ferrocheck.check(builder.write(tmp_path_factory.mktemp("basis") / "shed.ifc"), config=CONFIG)


@pytest.fixture(scope="module")
def tables(report):
    return {table.title: [list(row) for row in table.rows] for table in design_basis(report.digest)}


def test_the_title_block_starts_with_the_project(report):
    assert list(title_block(report.digest))[:2] == [("Project", "Shed"), ("Project number", "4711")]
    assert signatories(report.digest) == [("Prepared", ""), ("Checked", "C. D."), ("Approved", "")]


def test_the_build_up_names_each_load_and_what_is_assumed(tables):
    # The slab is 6 x 5 m with 22 m of edge. The columns weigh 4 x 0.12 x 3 x 25 kN.
    assert tables["Loads on each floor"][1:] == [
        ["Self-weight", "Slab, 200 mm", "5.00", "30", "150"],
        ["Self-weight", "Columns and walls under it", "", "", "36"],
        ["Permanent", "Floor load (assumed)", "1.50", "30", "45"],
        ["Permanent", "Facade, 2 kN/m", "", "", "44"],
        ["Imposed", "Floor load; ψ_0 = 0.7, ψ_1 = 0.7, ψ_2 = 0.6", "5.00", "30", "150"],
    ]
    assert tables["Load takedown"][-1] == ["Total", "", "186", "89", "150"]


def test_factors_and_combinations_are_the_annexs(tables):
    assert ["α_cc", "0.85"] in [row[1:3] for row in tables["Partial factors and national values"]]
    assert [factors for _, factors in tables["Ultimate load combinations"][:2]] == [
        "1.35 G + 1.5 ψ_0 Q",
        "1.2 G + 1.5 Q",
    ]


def test_it_says_what_was_and_was_not_checked(tables):
    assert tables["What was checked"] == [["Columns", "4", "4", "4"], ["Slabs", "1", "–", "1"]]
    text = " ".join(line for (line,) in tables["What was not checked"])
    assert all(words in text for words in ("Not run: ", "anchorage", "wind and earthquake", "fire"))


def tables_of(report, **config):
    other = ferrocheck.check(report.path, config=config)
    with units.printed_in(other.digest.run.units):
        return {table.title: [list(row) for row in table.rows] for table in design_basis(other.digest)}


def test_stated_bracing_that_the_model_lacks_is_named(tables):
    assert tables["Wind and bracing"] == [
        ["Bracing", "Braced by something that is not in the model: 4 columns", "Settings"]
    ]


def test_it_gives_the_site_of_the_wind_and_the_bracing(report):
    wind, defaults = {"basic_velocity_m_s": 24, "terrain": "II"}, CONFIG["defaults"] | {"braced": False}
    rows = tables_of(report, design={"checks": ["punching"]}, defaults=defaults, wind=wind)[
        "Wind and bracing"
    ]
    assert [row[1:] for row in rows[:3]] == [["24 m/s", "Settings"], ["II", "Settings"], ["1", "Default"]]
    # At 3.2 m, ln(3.2/0.05) = 4.159 and q_p = (1 + 7/4.159) x 0.625 x (0.19 x 4.159 x 24)² = 603 N/m².
    assert rows[-2][1] == "0.60 kN/m²"
    assert rows[-1][1:] == ["Unbraced: 4 columns; their sway is analysed to second order", "Settings"]


def test_with_given_forces_it_gives_the_bracing_that_the_checks_took(report):
    tables = tables_of(report, design={"checks": ["slenderness"]}, defaults={"braced": True, "N_kN": 300})
    assert tables["Bracing"] == [["Braced", "Settings", "4"]]


def test_under_aci_318_it_has_that_codes_materials_and_loads(report):
    design = {"code": "aci318", "units": "US", "checks": ["slenderness", "punching", "bending"]}
    materials = {"steel": "Grade 60", "top_steel_percent": 1, "wind_x_kN": 5}
    rules = [{"where": {"name": "*"}, "concrete": "4000 psi"}]
    tables = tables_of(report, design=design, defaults=CONFIG["defaults"] | materials, rules=rules)
    assert [row[:2] for row in tables["Materials"]] == [
        ["Concrete", "f_c = 4000 psi"],
        ["Reinforcement", "f_y = 60000 psi"],
    ]
    assert tables["Materials"][0][3].startswith("4 columns, 1 slab")
    assert tables["Ultimate load combinations"][1] == ["1.2D + 1.6L", "1.2 D + 1.6 L"]
    assert tables["Loads on each floor"][-1][:2] == ["Live", "Floor load; 60% of it is sustained"]
    assert ["Wind forces along X", "Stated for 1 floor", "Settings"] in tables["Wind and bracing"]
    assert "ψ" not in str(tables)


def test_a_us_grade_prints_as_specified_and_no_other_stress_is_rounded():
    with units.printed_in(units.US):
        assert printed_value(rebar_strength("Grade 60"), "MPa") == (60_000, "psi")
        assert printed_value(500.0, "MPa")[0] == pytest.approx(500 / 0.006894757)
    assert printed_value(414.0, "MPa") == (414, "MPa")


def test_a_punching_sheet_has_the_size_of_its_column(report):
    values = next(each.values for each in report.results if each.check == "punching")
    assert sorted([values["c_1"].value, values["c_2"].value]) == pytest.approx([300, 400])


def test_the_results_file_holds_the_formulas_and_explain_prints_them(report, tmp_path, capsys):
    (path,) = report.write(tmp_path, "json")
    column = next(each for each in json.loads(path.read_text())["results"] if each["check"] == "slenderness")
    assert column["values"]["f_yd"]["formula"] == ["f_yd = f_yk/γ_s = 500/1.15"]
    explain(path, column["id"], Console(width=200))
    assert "f_yd = f_yk/γ_s = 500/1.15" in capsys.readouterr().out
