import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from checks.core.check_specs import Check
from checks.core.results import Notice, Skipped
from reports.run import Waiver
from reports.workbook import sheet
from reports.workbook.cells import line_count
from reports.workbook.saving import workbook_bytes
from reports.workbook.sheet import SheetColumn, table
from reports.workbook.styles import TEXT
from tests.reports.runs import ids, mixed, model_at, result, rows, summary_of, written


@pytest.fixture(scope="module")
def path(model, named, tmp_path_factory):
    more = {
        "skipped": (Skipped(named["S1"], "timber"),),
        "notices": (Notice("Mind this.", (named["C1"],)),),
        "facts": {"bar_ends": {"in_supports": 1200}},
    }
    return written(summary_of(model, mixed(model), **more), tmp_path_factory.mktemp("book"), "xlsx")


def test_sheets_are_set_up_to_filter_and_print(path):
    book = load_workbook(path)
    checks = [check.capitalize() for check in Check]
    assert book.sheetnames == [
        "Summary",
        "Causes",
        "Issues",
        "Waivers",
        *checks,
        "Assumptions",
        "Skipped",
        "Notices",
    ]
    for page in book.worksheets[1:]:
        assert page.freeze_panes.endswith("4")
        assert page.auto_filter.ref == f"A3:{page.dimensions.split(':')[1]}"
        assert (page.print_title_rows, page.sheet_properties.pageSetUpPr.fitToPage) == ("$3:$3", True)


def test_issues_come_worst_first_with_what_it_takes_to_find_them(path, named):
    issues = rows(path)
    assert [row["Status"] for row in issues] == ["Fail", "Review: may fail", "Not checked", "Review"]
    assert list(issues[0].values()) == [
        *(1, "Fail", "C1", "Ground", "300001", "Slenderness", 1.2, "Too much.", "Add bars.", None, None),
        *("5.8.9", "1.00, 2.00, 3.00", None, named["C1"], f"slenderness:{named['C1']}"),
    ]
    assert (issues[3]["Element"], issues[3]["Revit id"]) == ("2 elements", "300002\n300003")


def test_rows_are_tall_enough_for_their_text(path):
    heights = load_workbook(path)["Issues"].row_dimensions
    assert heights[7].height > 1.5 * heights[4].height  # two GlobalIds against one
    # 18 digits wide holds 18 letters.
    texts = ("", "x" * 18, "x" * 37, "twelve-letter " * 3, "a\n\nb")
    assert [line_count(text, 18, TEXT) for text in texts] == [1, 1, 3, 3, 3]


def test_the_bars_of_a_set_share_a_row_when_skipped_and_are_named_when_they_fail(model, named, tmp_path):
    bars = [bar.id for bar in model.bars.entities]
    summary = summary_of(
        model, [result(named["C1"], 2, related=bars)], skipped=[Skipped(bar, "Why") for bar in bars]
    )
    path = written(summary, tmp_path, "xlsx")
    assert [(row["Revit id"], row["Elements"]) for row in rows(path, "Skipped")] == [("300006", 2)]
    assert rows(path)[0]["Related Revit ids"] == "300006"


def test_the_other_sheets(path):
    summary = {row[0]: row[1:] for row in load_workbook(path)["Summary"].iter_rows(values_only=True)}
    assert summary["Slenderness"] == (1, 1, 0, 1, 0, 1, 4)
    assert summary["Ground"] == summary["All"] == (1, 1, 1, 1, 0, 2, 6)
    assert summary["Bar ends"][0] == "in supports: 1200"
    assert [(r["Element"], r["N_Ed (kN)"]) for r in rows(path, "Slenderness")] == [
        (f"C{n}", 1200) for n in "1234"
    ]
    assert [(r["Input"], r["Results"], r["Of which may fail"]) for r in rows(path, "Assumptions")] == [
        ("concrete", 2, 1)
    ]
    assert [(r["Element"], r["Reason"]) for r in rows(path, "Skipped")] == [("S1", "timber")]
    assert [(r["Notice"], r["Concerns"]) for r in rows(path, "Notices")] == [("Mind this.", "C1 (300001)")]


def test_an_accepted_result_is_no_pass(model, named, tmp_path):
    one = result(named["C1"], 1.1)
    path = written(summary_of(model, [one], waivers=(Waiver(one.id, "Stiff walls", 1.1),)), tmp_path, "xlsx")
    assert [(r["Status"], r["What would fix it"]) for r in rows(path)] == [
        ("Accepted", "Accepted: Stiff walls.")
    ]
    assert rows(path, "Slenderness")[0]["Status"] == "Accepted"


def test_names_stay_text(tmp_path):
    names = ["=1+1", "#N/A", "<b>&amp;", "a\x07b"]
    model = model_at(tmp_path / "R&D.ifc", names=names)
    path = written(summary_of(model, [result(ids(model)[name], 2) for name in names]), tmp_path, "xlsx")
    assert {row["Element"] for row in rows(path)} == {*names[:3], "a b"}
    assert {cell.data_type for cell in load_workbook(path)["Issues"]["C"][3:]} == {"s"}


def saved(values):
    return workbook_bytes([table("T", "", [SheetColumn("A", 10)], [[value] for value in values])], "t")


def cells(values):
    return [cell.value for cell in load_workbook(io.BytesIO(saved(values)))["T"]["A"][3:]]


@given(st.text(st.characters(codec=None, exclude_categories=()), min_size=1))
def test_any_text_gives_a_workbook_that_opens(text):
    (back,) = cells([text])
    assert "".join(filter(str.isalnum, back)) == "".join(filter(str.isalnum, text))


def test_limits_of_excel(monkeypatch):
    long, wide, odd = cells(["x" * 40_000, "😀" * 20_000, float("inf")])
    assert (len(long), len(wide), odd) == (32_767, 16_384, None)
    assert b"_x005F_x0041_" in zipfile.ZipFile(io.BytesIO(saved(["_x0041_"]))).read(
        "xl/worksheets/sheet1.xml"
    )
    monkeypatch.setattr(sheet, "MAX_ROWS", 5)
    cut = table("T", "", [SheetColumn("A", 10)], [[n] for n in range(9)])
    assert len(cut.rows) == 5
    assert "Only 2 of 9 rows fit" in cut.rows[1][0][0]
