"""From `init` to verdicts, on a slab over four columns with a wall."""

import shutil
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

import ferrocheck
from ferrocheck.job import open_building, settings_for
from mapping.inputs_workbook.asking import OPTIONS, asked_for
from mapping.inputs_workbook.cells import Percentage, value_of
from mapping.inputs_workbook.writing import workbook_bytes
from mapping.settings.loading import chosen_codes
from mapping.settings.parameters import all_parameters
from mapping.settings.parameters.loads import BEARING, LIVE
from mapping.settings.property_values import without_unit
from mapping.settings.table import SettingsError
from sample_models.builder import box
from tests.building import named
from tests.ferrocheck.commands import run
from tests.mapping.forces.gravity.analysed import columns, empty
from tests.mapping.inputs_workbook.answering import answer, table


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    b = empty()
    b.storey("=First", 3250)
    columns(b, (0, 5000), (0, 5000), material="Beton")
    b.slab("Slab", box(-200, -200, 5200, 5200), 3250, 250, material="Beton")
    for name, y in (("100*1000", 2000), ("100x1000", 3000)):
        b.wall(name, (2000, y), (3000, y), 3250, 4250, 100, material="Mauerwerk", object_type=name)
    b.space("1.01", box(0, 0, 2000, 2000), 3250, "=First", "Archive")
    model = b.write(tmp_path_factory.mktemp("init") / "house.ifc")
    assert run("init", model).exit_code == 0
    return model


@pytest.fixture
def model(started, tmp_path):
    shutil.copytree(started.parent, tmp_path, dirs_exist_ok=True)
    return tmp_path / started.name


@pytest.fixture
def book(model):
    return model.with_suffix(".inputs.xlsx")


def opened(model, config=None):
    return open_building(model, settings_for(model, config), (), lambda _: None)


def test_the_questions_come_most_decisive_first_with_lists_and_units(book, model):
    sheets = load_workbook(book)
    rows = {row["Setting"].value: row for row in table(sheets["Questions"]) if row["Setting"].value}
    counts = [row["Open results"].value or 0 for row in list(rows.values())[2:]]
    assert counts == sorted(counts, reverse=True) and counts[0] >= 8
    assert {"design.annex", "concrete", "braced", "live_kN_m2", "column_steel_percent"} <= rows.keys()
    assert rows["live_kN_m2"]["Unit"].value == "kN/m²"
    lists = sheets["Questions"].data_validations.dataValidation
    (cells,) = (each.formula1 for each in lists if rows["concrete"]["Answer"].coordinate in each)
    assert "C30/37" in [cell.value for (cell,) in sheets["Lists"][cells.partition("!")[2].replace("$", "")]]
    (floor,) = table(sheets["Floors"])
    assert (floor["storey"].value, floor["storey"].data_type) == ("=First", "s")
    assert settings_for(model, {}).as_written() == {}


def test_one_round_of_answers_gives_final_verdicts(book, model):
    answers = {"design.annex": "NO", "concrete": "C35/45", "steel": "B500B", "braced": "yes", "cover_mm": 25}
    answers |= {"column_steel_percent": 3, "top_steel_percent": "1,5"}
    answer(book, answers, Floors={"=First": {"dead_kN_m2": 1, "live_kN_m2": "2 kN/m²"}})
    before = book.read_bytes()
    report = ferrocheck.check(model, checks="slenderness,punching")
    assert {each.status for each in report.results} == {"pass"}
    assert report.digest.codes == ("EN 1992-1-1:2004, annex NO",)
    assert report.digest.run.settings["rules"][0]["where"] == {"storey": ["=First"]}
    model.with_suffix(".toml").unlink()
    assert f"Kept {book}" in run("init", model).stdout and book.read_bytes() == before


def test_rows_become_rules_and_zones_and_the_narrower_counts(book, model):
    slab = table(load_workbook(book)["Slabs"])[0]["guid"].value
    answer(
        book,
        {"wind.basic_velocity_m_s": 24, "wind.terrain": 2, "analysis.load_reduction": "yes"},
        Wall_types={"100*1000": {"bearing": "no"}},
        Slabs={slab: {"live_kN_m2": 5}},
        Rules={None: {"kind": "slab; wall", "concrete": "C40/50"}},
        Floors={"=First": {"live_kN_m2": 2}},
        Zones={None: {"space": "Archive", "category": "E"}},
    )
    building = opened(model)
    assert building.inputs.get(named(building, "Slab"), LIVE).value == 5e-3
    assert building.inputs.get(named(building, "100*1000"), BEARING).value is False
    assert building.inputs.get(named(building, "100x1000"), BEARING) is None
    assert (building.settings.wind.terrain, building.settings.analysis.load_reduction) == ("II", True)
    assert [area.area for area in building.zones.placed[0].areas.values()] == [pytest.approx(4e6)]


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ({"defaults": {"concrete": "C35/45"}}, "'Questions', row .* gives concrete = C30/37, .* has C35/45"),
        ({"design": {"annex": "EN"}}, "gives design.annex = NO, .* has EN"),
        ({"rules": [{"where": {"name": "Sl*"}, "live_kN_m2": 3}]}, "'Floors', row 5 gives Slab .* rule 1"),
        ({"zones": [{"space": "1.*", "live_kN_m2": 5}]}, "'Zones', row 5 .* overlaps Zone 1"),
    ],
)
def test_a_clash_with_the_settings_is_an_error(book, model, config, words):
    sheets = {"Floors": {"=First": {"live_kN_m2": 2}}, "Zones": {None: {"space": "Archive", "live_kN_m2": 6}}}
    answer(book, {"concrete": "C30/37", "design.annex": "NO"}, **sheets)
    with pytest.raises(SettingsError, match=words):
        opened(model, config)


def test_the_same_value_twice_or_an_exception_to_a_default_is_no_clash(book, model):
    answer(book, {"concrete": "C30/37", "design.annex": "no"}, Floors={"=First": {"live_kN_m2": 2}})
    building = opened(model, {"design": {"annex": "NO"}, "defaults": {"concrete": 30, "live_kN_m2": 3}})
    assert building.inputs.get(named(building, "Slab"), LIVE).value == 2e-3


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        ("D5", 2000, "row 5: dead_kN_m2: 2000 is implausible"),
        ("D5", datetime(2026, 5, 1), "made a date of it"),
        ("D5", "#DIV/0!", "shows an error"),
        ("D5", "=1+1", "not been calculated"),
        ("D7", 2, "row 7: it needs a storey"),
        ("P5", 2, "under no heading"),
        ("A4", "Level", "headings is missing"),
    ],
)
def test_a_faulty_cell_is_an_error_that_names_it(book, model, cell, value, words):
    sheets = load_workbook(book)
    sheets["Floors"][cell] = value
    sheets.save(book)
    with pytest.raises(SettingsError, match=f"house.inputs.xlsx, sheet 'Floors'.*{words}"):
        settings_for(model, None)


@pytest.mark.parametrize(
    ("answers", "at_fault"),
    [
        ({"wind.terrain": "II", "wind.basic_velocity_m_s": "fast"}, "wind.basic_velocity_m_s"),
        ({"wind.terrain": "V", "wind.basic_velocity_m_s": 24}, "wind.terrain"),
        ({"wind.terrain": "II"}, "wind.terrain"),
        ({"analysis.stiffness": "soft"}, "analysis.stiffness"),
        ({"design.units": "imperial"}, "design.units"),
        ({"design.code": "bs8110", "design.annex": "UK"}, "design.code"),
        ({"design.code": "ec2", "design.annex": "XX"}, "design.annex"),
    ],
)
def test_a_faulty_option_is_an_error_that_names_its_row(book, model, answers, at_fault):
    sheets = load_workbook(answer(book, answers))
    rows = (row for name in ("Questions", "More settings") for row in table(sheets[name]))
    (cell,) = (row["Answer"] for row in rows if row["Setting"].value == at_fault)
    with pytest.raises(SettingsError, match=f"inputs.xlsx, sheet '{cell.parent.title}', row {cell.row}: "):
        chosen_codes(settings_for(model, None))


def test_every_cell_accepts_the_unit_that_it_shows(book, model):
    sheets = load_workbook(book)
    asked = {row["Setting"].value for name in ("Questions", "More settings") for row in table(sheets[name])}
    with_unit = [each for each in all_parameters().values() if asked_for(each).unit and each.name in asked]
    answers = {each.name: f"{each.example} {asked_for(each).unit}" for each in with_unit}
    site = {"wind.basic_velocity_m_s": "24,5", "wind.ground_level_mm": 300}
    answers |= {name: f"{figure} {OPTIONS[name].unit}" for name, figure in site.items()}
    answer(book, answers | {"wind.terrain": "II"})
    found = settings_for(model, None)
    assert {"loading_age_days", "fire_minutes", "subgrade_MN_m3"} <= found.defaults.keys()
    for each in with_unit:
        assert each.read(found.defaults[each.name]) == pytest.approx(each.read(each.example))
    assert (found.wind.basic_velocity_m_s, found.wind.ground_level_mm) == (24.5, 300)


def test_merged_cells_percentages_and_added_columns_are_read_as_shown(book, model):
    sheets = load_workbook(book)
    sheet = sheets["Wall types"]
    sheet["J4"], sheet["J5"], sheet["J5"].number_format = "Humidity_percent (%)", 0.8, "0%"
    sheet.merge_cells("J5:J6")
    sheets.create_sheet("Mine").append(["screed", 0.07, 22])
    sheets.save(book)
    assert [rule.values for rule in settings_for(model, None).rules] == [{"humidity_percent": 80}] * 2


def test_a_roof_in_the_storey_of_the_floor_under_it_has_its_own_row(tmp_path):
    b = empty()
    for name, top, side in (("Floor", 3000, 9000), ("Landing", 4400, 2000), ("Roof", 6000, 9000)):
        b.slab(name, box(0, 0, side, side), top, 200)
    model, book = b.write(tmp_path / "m.ifc"), tmp_path / "m.inputs.xlsx"
    book.write_bytes(workbook_bytes(opened(model), []))
    sheets = load_workbook(book)
    roof, floor = table(sheets["Floors"])
    assert (roof["As modelled"].value, floor["As modelled"].value) == ("81 m² at +6.00 m", "85 m² at +3.00 m")
    roof["live_kN_m2"].value, floor["live_kN_m2"].value = 1, 4
    table(sheets["Slabs"])[-1]["live_kN_m2"].value = 5
    sheets.save(book)
    building = opened(model)
    assert [building.inputs.get(each, LIVE).value for each in building.model.members] == [4e-3, 5e-3, 1e-3]


@settings(max_examples=40, derandomize=True)
@given(st.integers(1, 400))
def test_a_steel_ratio_is_the_same_however_it_is_typed(hundredths):
    steel, percent = all_parameters()["top_steel_percent"], hundredths / 100
    for cell in (percent, Percentage(percent / 100), f" {percent:.2f} %".replace(".", ",")):
        assert steel.read(without_unit(steel.name, value_of(cell, steel.name))) == pytest.approx(
            percent / 100
        )
