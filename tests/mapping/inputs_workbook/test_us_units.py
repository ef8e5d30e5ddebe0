"""The inputs workbook of a model in feet: a slab of 20 × 20 ft over four columns."""

import re
import shutil

import pytest
from openpyxl import load_workbook

from ferrocheck.job import settings_for
from mapping.settings.parameters import all_parameters
from mapping.settings.table import SettingsError
from sample_models.builder import Builder, Rectangle, box
from tests.ferrocheck.commands import run
from tests.mapping.inputs_workbook.answering import answer, table
from tests.other_units import METRIC

FT = 304.8


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    b = Builder(unit="ft")
    b.storey("Ground", 0)
    b.storey("Roof", 12 * FT)
    for x, y in ((1, 1), (1, 19), (19, 1), (19, 19)):
        b.column(f"C{x}-{y}", x * FT, y * FT, 0, 11 * FT, Rectangle(FT, FT), material="Concrete")
    b.slab("Slab", box(0, 0, 20 * FT, 20 * FT), 12 * FT, FT, material="Concrete")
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


def test_the_workbook_shows_no_metric_figure_or_grade(book):
    sheets = load_workbook(book)
    assert table(sheets["Floors"])[0]["As modelled"].value == "400 ft² at +12.00 ft"
    texts = [str(cell) for sheet in sheets for row in sheet.values for cell in row if cell]
    assert not [text for text in texts if METRIC.search(text) or re.search(r"B500|C\d\d/\d\d", text)]
    # The guess of 500 MPa is 500 × 145.04 psi.
    assert any("f_y = 72500 psi is assumed" in text for text in texts)


@pytest.mark.parametrize("config", [None, {}], ids=["with its settings", "alone"])
def test_a_bare_force_is_refused(book, model, config):
    answer(book, Floors={"Roof": {"wind_x_kN": 200}})
    with pytest.raises(SettingsError, match=r"sheet 'Floors', row 5: wind_x_kN: 200 has no unit.* kip"):
        settings_for(model, config)


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("dead_kN_m2", 15),
        ("cover_mm", "1.5"),
        ("column_bar_mm", 8),
        ("concrete", 8),
        ("wind.ground_level_mm", -2),
    ],
)
def test_a_bare_answer_is_refused(book, model, name, typed):
    answer(book, {name: typed})
    with pytest.raises(SettingsError, match=rf"sheet '[\w ]+', row \d+: {name}: {typed} has no unit"):
        settings_for(model, None)


def test_a_metric_workbook_needs_units_once_us_units_are_chosen(book, model):
    book.unlink()
    assert run("init", model, "--units", "SI").exit_code == 0
    answer(book, {"dead_kN_m2": 15})
    assert settings_for(model, {}).defaults == {"dead_kN_m2": 15}
    with pytest.raises(SettingsError, match="15 has no unit"):
        settings_for(model, {"design": {"units": "US"}})
    answer(book, {"design.units": "us"})
    with pytest.raises(SettingsError, match="15 has no unit"):
        settings_for(model, {})


def test_values_with_units_zeros_and_ratios_are_read(book, model):
    answers = {"dead_kN_m2": "15 psf", "live_kN_m2": "2 kN/m²", "snow_kN_m2": 0, "column_steel_percent": 2}
    answer(book, answers | {"wind_x_kN": "200 kip"})
    read = {
        name: all_parameters()[name.lower()].read(v) for name, v in settings_for(model, None).defaults.items()
    }
    # A pound is 4.448222 N.
    in_N_and_mm = {"dead_kN_m2": 15 * 4.448222 / FT**2, "live_kN_m2": 2e-3, "wind_x_kN": 200e3 * 4.448222}
    assert read == pytest.approx(in_N_and_mm | {"snow_kN_m2": 0, "column_steel_percent": 0.02})
