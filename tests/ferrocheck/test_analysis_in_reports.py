"""What the reports of a check show of the analysis."""

import json
import re

import openpyxl
import pytest

import ferrocheck
from checks.core.analysis_results import Symbol
from sample_models.builder import Builder, Rectangle, box
from tests.ferrocheck.commands import one_column, run
from tests.flat_slabs import LOADS, add_storey, block

WIND = {"wind_x_kN": 40, "wind_y_kN": 20}


def checked(builder, folder, **defaults):
    settings = {"defaults": LOADS | defaults}
    return ferrocheck.check(builder.write(folder / "m.ifc"), settings, checks="slenderness")


def counts(floor):
    return {symbol: len(own) for symbol, own in floor.symbols.items()}


def section(report, folder):
    (path,) = report.write(folder, "html")
    return re.search(r'<section id="analysis">.*?</section>', path.read_text("utf-8"), re.DOTALL)


def test_a_column_on_a_slab_is_marked_as_a_transfer(tmp_path):
    b = block(1)
    add_storey(b, 2, size=(6000, 6000))
    lower, upper = checked(b, tmp_path).digest.run.analysis.floors
    assert counts(lower) == {Symbol.SUPPORT: 4, Symbol.COLUMN: 4, Symbol.SLAB: 1, Symbol.TRANSFER: 2}
    assert counts(upper) == {Symbol.COLUMN: 4, Symbol.SLAB: 1}


def test_precast_members_are_hinged_and_stated_bracing_is_marked(tmp_path):
    (floor,) = checked(block(1), tmp_path, precast=True, braced=True).digest.run.analysis.floors
    assert counts(floor) == {Symbol.SUPPORT: 4, Symbol.BRACED: 4, Symbol.PRECAST: 1, Symbol.HINGE: 4}


def test_the_deflected_shape_is_that_under_the_quasi_permanent_load(tmp_path):
    b = Builder()
    b.slab("S", box(-100, 0, 6100, 3000), 3000, 200)
    for x in (0, 6000):
        b.wall("W", (x, 0), (x, 3000), 0, 2800, 200, inputs={"precast": True, "bearing": True})
    b.column("C", 9000, 0, 0, 3000, Rectangle(300, 300))
    (floor,) = checked(b, tmp_path).digest.run.analysis.floors
    assert counts(floor)[Symbol.WALL] == counts(floor)[Symbol.HINGE] == 2
    # 5 q L^4 / 384 EI, with q = 5 + 1.5 + 0.3 x 3 kN/m².
    assert floor.deflected.greatest == pytest.approx(
        5 * 7.4e-3 * 6000**4 / (384 * 32_837 * 200**3 / 12), rel=0.04
    )


def test_the_page_shows_the_loads_and_the_shapes_with_names_as_text(tmp_path):
    b = Builder()
    b.storey("<i>Plan & 1", 0)
    add_storey(b, 1)
    report = checked(b, tmp_path, **WIND)
    found = section(report, tmp_path)
    text, page = found.group(), found.string
    assert all(f">{each}</td>" in page for each in ("108", "216"))
    assert "&lt;i&gt;Plan &amp; 1" in page and "<i>Plan" not in page
    assert all(words in text for words in ("wind along X", "wind along Y", "quasi-permanent"))
    assert "The analysis leaves out earthquake." in report.digest.verdict


def test_without_the_analysis_nothing_is_said_of_it(tmp_path):
    report = ferrocheck.check(one_column(tmp_path / "m.ifc"), checks="slenderness")
    assert not section(report, tmp_path) and "analysis" not in report.digest.verdict


def test_missing_bracing_stands_beside_the_verdict_in_every_report(tmp_path):
    (tmp_path / "m.toml").write_text("[defaults]\nbraced = true\n", encoding="utf-8")
    output = " ".join(run("check", block(1).write(tmp_path / "m.ifc")).output.split())
    assert output.count("NO BRACING IS SHOWN") == 1 and output.index("NO BRACING") > output.rindex("Wrote")
    assert output.endswith("The analysis leaves out wind and earthquake.")
    assert re.search('class="warning"[^>]*>[^<]*NO BRACING', (tmp_path / "m.report.html").read_text("utf-8"))
    book = openpyxl.load_workbook(tmp_path / "m.issues.xlsx")
    assert "NO BRACING" in book["Summary"]["A3"].value and book["Notices"]["A4"].value == "Warning"
    first, *others = json.loads((tmp_path / "m.results.json").read_text("utf-8"))["notices"]
    assert first["prominent"] and not any(each["prominent"] for each in others)


def test_a_fault_in_the_drawing_costs_no_result(tmp_path, monkeypatch):
    whole = checked(block(1), tmp_path)
    monkeypatch.delenv("FERROCHECK_DEBUG", raising=False)
    monkeypatch.setattr("mapping.forces.gravity.source.overview_of", lambda *_: 1 / 0)
    report = checked(block(1), tmp_path)
    assert [each.status for each in report.results] == [each.status for each in whole.results]
    assert any("is not drawn in the report" in each.message for each in report.notices)
