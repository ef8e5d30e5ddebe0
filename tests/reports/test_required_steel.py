"""What the reports say of members that have no bars."""

import json
import re

import ifcopenshell
import pypdfium2
import pytest
from ifcopenshell.util.element import get_pset
from openpyxl import load_workbook
from rich.console import Console

from checks.core.units import Quantity
from reports.terminal import print_summary
from reports.workbook.reading import read_workbook
from sample_models.builder import Builder, Rectangle, box
from tests.ferrocheck.small_models import report_on

NAME = "=B<1>"


@pytest.fixture(scope="module")
def report():
    """Return the report on a slab on two beams and four columns, none of which has bars."""
    builder = Builder()
    builder.storey("Ground", 0)
    for y, name in ((0, NAME), (4000, "B2")):
        builder.beam(name, (0, y), (5000, y), 3000, 300, 500)
        for x in (0, 5000):
            builder.column("C", x, y, 0, 2500, Rectangle(300, 300))
    builder.slab("S", box(-150, -150, 5150, 4150), 3200, 200)
    loads = {"concrete": "C30/37", "dead_kN_m2": 1.5, "live_kN_m2": 3.0, "top_steel_percent": None}
    return report_on(builder, "slenderness,bending,shear", **loads)


@pytest.fixture(scope="module")
def written(report, tmp_path_factory):
    return {"".join(path.suffixes): path for path in report.write(tmp_path_factory.mktemp("steel"))}


def test_the_verdict_says_what_is_not_verified_and_the_exit_code_stays(report):
    assert report.exit_code == 0
    said = "Not verified, for lack of bars: bending and shear of 2 beams and 1 slab; shear of 4 columns."
    assert f"Checked: slenderness. {said}" in report.digest.verdict
    console = Console(record=True, width=200)
    print_summary(report.digest, [], console)
    assert len(re.findall("^Required steel: .*4 columns", console.export_text(), re.MULTILINE)) == 1


def test_the_results_file_and_the_workbook_hold_every_entry(report, written):
    data, book = json.loads(written[".results.json"].read_text()), written[".issues.xlsx"]
    areas = sorted(each.area for each in report.required_steel)
    assert len(areas) >= 4
    assert sorted(each["A_s_req"]["value"] for each in data["required_steel"]) == pytest.approx(
        areas, abs=0.1
    )
    assert len(data["not_verified"]) == 7
    headings, *rows = load_workbook(book)["Required steel"].iter_rows(min_row=3, values_only=True)
    assert sorted(row[headings.index("Required area")] for row in rows) == pytest.approx(areas, abs=0.5)
    assert not read_workbook(book, book.read_bytes()).has_additions


def test_the_page_draws_the_steel_on_a_plan(report, written):
    section = written[".report.html"].read_text("utf-8").partition('<section id="steel">')[2]
    greatest = max(each.area for each in report.required_steel if each.quantity is Quantity.AREA)
    assert "Beams: bottom bars, mm²" in section and f">{greatest:.0f}</text>" in section
    assert NAME not in section.partition("</section>")[0]


def test_a_beam_without_bars_does_not_read_as_passed(written):
    model = ifcopenshell.open(written[".checked.ifc"])
    beam, column = (
        get_pset(model.by_type(kind)[0], "Ferrocheck_Summary") for kind in ("IfcBeam", "IfcColumn")
    )
    assert (beam["Status"], beam["NotVerified"], "Passed" in beam) == ("not_checked", "bending, shear", False)
    assert (column["Status"], column["ChecksMade"], column["NotVerified"]) == ("pass", "slenderness", "shear")


def test_the_page_and_the_pdf_show_the_same_plans(report, written, tmp_path):
    page = written[".report.html"].read_text(encoding="utf-8")
    with pypdfium2.PdfDocument(report.write(tmp_path, "pdf")[0]) as pdf:
        text = " ".join(each.get_textpage().get_text_range() for each in pdf)
    greatest = max(
        each.area
        for each in report.required_steel
        if each.place.item == "sagging" and each.quantity.value == "mm²"
    )
    assert "Beams: bottom bars, mm²" in page and f">{greatest:.0f}</text>" in page
    assert f"{greatest:.0f}" in text.partition("Beams: bottom bars, mm²")[2].partition("Beams:")[0]
    assert NAME not in page
