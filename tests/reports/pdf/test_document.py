"""The PDF, read back with PDFium."""

import re
import sys
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pypdfium2
import pytest

from checks.core.figures import Figure, Pen, Shape
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.results import Notice, Place, Skipped
from checks.core.units import Quantity
from checks.core.values import Assumption
from reports.calculation import selection
from reports.errors import OutputError
from reports.pdf import content, fonts
from reports.run import Waiver
from reports.tables import Column, Table
from tests.reports.runs import ids, mixed, model_at, result, summary_of, written

HOSTILE = '#panic("x") $a$ *b* <c> @d \\ "e" // f'


def pages_of(summary, folder):
    with pypdfium2.PdfDocument(written(summary, folder, "pdf")) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


def M_Ed(N_Ed, e):
    return N_Ed * e


@pytest.fixture(scope="module")
def pages(model, named, tmp_path_factory):
    record = Record(mixed(model)[0].check, Place(named["C1"], "lower"))
    record.evaluate("M_Ed", formula(M_Ed, 500e3, 20), Quantity.MOMENT, "6.1(4)", "Minimum moment")
    record.draw(Figure("Elevation", (Shape(Pen.TEXT, np.zeros((1, 2)), "4 Ø20"),)))
    results = [*mixed(model), record.verdict(1.3, "6.1", "Too weak."), result(named["C4"], 0.95, key="top")]
    project = {"name": "Harbour house", "number": "4711", "revision": "B", "author": "A. B."}
    waivers = (Waiver(mixed(model)[3].id, "Calculation 14", 1.2),)
    return pages_of(
        summary_of(model, results, project=project, waivers=waivers), tmp_path_factory.mktemp("pdf")
    )


def test_the_first_page_has_the_title_block_the_verdict_and_the_lines_to_sign(pages):
    for words in ("Harbour house", "Project number 4711", "Fails: 1 failure", "Signature", "Prepared A. B."):
        assert words in pages[0]
    assert all(
        f"Page {n} of {len(pages)}" in page and "revision B" in page for n, page in enumerate(pages, 1)
    )


@pytest.mark.parametrize(
    "chapter", ["Design basis", "Issues", "Plans", "Calculations of the governing passes"]
)
def test_the_contents_name_the_page_of_each_chapter(pages, chapter):
    number, page = re.search(rf"(\d) {chapter}[ .]+(\d+)", pages[1]).groups()
    assert f"{number} {chapter}" in pages[int(page) - 1]


def test_every_issue_and_the_governing_pass_have_a_sheet(pages):
    text = " ".join(pages)
    sheets = re.findall(r"Sheet \d+\. (\w+): (C\d)", text)
    assert sorted(name for check, name in sheets if check == "Slenderness") == ["C1", "C1", "C2", "C4"]
    assert "Utilisation 0.95" in text and "Utilisation 0.50" not in text
    assert "Accepted up to 1.20: Calculation 14" in text


def test_a_sheet_has_its_formula_as_symbols_numbers_and_result_and_its_figure(pages):
    sheet = next(page for page in pages if "Minimum moment" in page).replace(" ", "")
    assert "MEd=NEd·e=500×103·20" in sheet and "10kNm" in sheet and "4Ø20" in sheet


def test_no_heading_of_a_table_runs_into_the_next(model, tmp_path, monkeypatch):
    headings = ["Members", "Slenderness", "Serviceability", "Anchorage", "Remarks"]
    columns = [Column(each, 20 if each == "Remarks" else 1) for each in headings]
    monkeypatch.setattr(content, "design_basis", lambda _: [Table("Narrow", columns, [list("12345")])])
    with pypdfium2.PdfDocument(written(summary_of(model, []), tmp_path, "pdf")) as pdf:
        text = pdf[2].get_textpage()
        found = [text.search(each).get_next() for each in headings]
        spans = [
            (text.get_charbox(first)[0], text.get_charbox(first + count - 1)[2]) for first, count in found
        ]
    assert all(right < left for (_, right), (left, _) in pairwise(spans))


def test_users_text_stays_text(tmp_path):
    model = model_at(tmp_path / "a#b$c.ifc", names=[HOSTILE, "Стойка Łódź"])
    first, second = (ids(model)[name] for name in (HOSTILE, "Стойка Łódź"))
    drawn = Figure(HOSTILE, (Shape(Pen.TEXT, np.ones((1, 2)), HOSTILE + "\x01\ud800"),), (HOSTILE, HOSTILE))
    failing = replace(
        result(first, 1.5, Assumption("k", HOSTILE, HOSTILE), message=HOSTILE), figures=(drawn,)
    )
    more = {"notices": (Notice(HOSTILE, (first,)),), "skipped": (Skipped(second, HOSTILE),)}
    pages = pages_of(summary_of(model, [failing], project={"name": HOSTILE}, **more), tmp_path)
    assert all(HOSTILE in page for page in pages)
    assert f"Slenderness: {HOSTILE}" in " ".join(pages) and "Стойка Łódź" in pages[-1]
    assert "No font" not in pages[0]


def test_a_script_without_a_font_gives_a_notice_and_names_stay_apart(tmp_path, monkeypatch):
    own = fonts._fonts(with_installed=False)
    monkeypatch.setattr(fonts, "_fonts", lambda with_installed: own)
    model = model_at(tmp_path / "school.ifc", names=["柱 Ж"])
    pages = pages_of(summary_of(model, [result(ids(model)["柱 Ж"], 1.5)]), tmp_path)
    assert "No font on this computer has 1 of the characters" in pages[0]
    assert "Slenderness: [U+67F1] Ж" in " ".join(pages)


def test_a_list_that_is_cut_short_says_so_and_keeps_a_sheet_of_each_cause(
    model, named, tmp_path, monkeypatch
):
    monkeypatch.setattr(selection, "MAX_IN_FULL", 2)
    results = [result(named[name], 2.0 + n) for n, name in enumerate(("C1", "C2", "C3"))]
    text = " ".join(
        pages_of(summary_of(model, [*results, replace(result(named["C4"], 1.1), clause="6.1")]), tmp_path)
    )
    assert re.findall(r"Sheet \d+\. \w+: (C\d)", text) == ["C3", "C4"]
    assert "2 more calculations" in text


def test_a_run_without_results_still_gives_a_pdf(model, tmp_path):
    assert "Not checked: nothing in this model" in pages_of(summary_of(model, []), tmp_path)[0]


def test_without_typst_the_error_says_what_to_do(model, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    with pytest.raises(OutputError, match="needs the package typst"):
        written(summary_of(model, []), tmp_path, "pdf")
