"""Waivers for a rule and a selection of elements, from the settings and from the workbook."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from ferrocheck import InputError, check
from mapping.settings.loading import settings_from
from mapping.settings.table import SettingsError
from reports.baseline import read_baseline, typed_waivers
from reports.errors import ReportError
from reports.run import Waiver
from reports.workbook.sheet import HEADING_ROW
from sample_models.builder import Builder, Rectangle
from tests.reports.runs import mixed, notes, result, rows, summary_of, type_into, written

COLUMNS = "cause:slenderness:5.8.9"


def accepted(summary):
    return sorted(summary.title(f.result.element) for f in summary.findings if f.waiver)


def type_beside(path, row_id, sheet="Causes", **typed):
    """Type into the first row that has this id, or none."""
    book = load_workbook(path)
    headings, *body = book[sheet].iter_rows(min_row=HEADING_ROW)
    columns = {cell.value.replace(" ", "_"): index for index, cell in enumerate(headings)}
    row = next(row for row in body if row[columns["Cause_or_result_id"]].value == row_id)
    for heading, value in typed.items():
        row[columns[heading]].value = value
    book.save(path)


@pytest.mark.parametrize(
    ("scope", "limit", "names", "state"),
    [
        ({"check": "slenderness"}, 1.4, ["C1", "C2"], "applied"),
        ({"cause": COLUMNS}, 1.3, ["C1"], "applied"),
        ({"check": "slenderness", "clause": "5.8.*"}, 1.1, [], "lapsed"),
        ({"check": "slenderness", "clause": "6.1"}, 2, [], "unmatched"),
        ({"check": "slenderness", "item": "bend"}, 2, [], "unmatched"),
        ({"check": "slenderness", "where": (("name", ("c2", "C3")),)}, 2, ["C2"], "applied"),
        ({"check": "slenderness", "where": (("storey", ("First",)),)}, 2, [], "unmatched"),
        ({"check": "slenderness"}, None, [], "lapsed"),
        ({"check": "anchorage"}, 2, [], "unneeded"),
        ({"check": "punching"}, 2, [], "lapsed"),
        ({"check": "punching"}, None, ["C4"], "applied"),
    ],
)
def test_what_a_waiver_for_a_rule_accepts(model, scope, limit, names, state):
    summary = summary_of(model, mixed(model), waivers=(Waiver("", "Agreed", limit, **scope),))
    assert (accepted(summary), summary.waivers[0].state) == (names, state)
    assert summary.notices or state == "applied"


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.integers(50, 300), min_size=1, max_size=6), st.integers(100, 300))
def test_no_failure_above_the_limit_is_accepted_or_left_unmentioned(model, named, percents, limit):
    results = [result(named["C1"], each / 100, key=str(n)) for n, each in enumerate(percents)]
    summary = summary_of(model, results, waivers=(Waiver("", "Agreed", limit / 100, check="slenderness"),))
    above = sum(each > limit for each in percents)
    assert (summary.tally["fail"], summary.exit_code) == (above, int(above > 0))
    assert not above or f"does not cover {above} failure" in summary.notices[0].message


@pytest.mark.parametrize(
    ("entry", "why"),
    [
        ({"item": "bend"}, "it needs result"),
        ({"check": "punchin"}, "unknown check"),
        ({"result": "x", "where": {"name": "A"}}, "takes no cause"),
    ],
)
def test_a_waiver_without_one_clear_scope_is_refused(entry, why):
    with pytest.raises(SettingsError, match=why):
        settings_from({"waivers": [{"reason": "Agreed", **entry}]})


def test_a_waiver_typed_beside_a_cause_moves_to_its_sheet_until_it_is_deleted(model, named, tmp_path):
    def run():
        summary = summary_of(model, failing, waivers=typed_waivers(path, None))
        written(summary, tmp_path, "xlsx")
        return accepted(summary)

    path, failing = tmp_path / "house.issues.xlsx", [result(named["C1"], 1.2), result(named["C2"], 1.4)]
    assert run() == []
    type_beside(path, COLUMNS, Accept_up_to="1,25", Accepted_because="See calculation 14")
    assert run() == run() == ["C1"]
    assert rows(path, "Waivers")[0]["Effect"].endswith("does not cover 1 failure of up to 1.40.")
    assert read_baseline(path).waivers == typed_waivers(path, None)
    type_beside(path, COLUMNS, Accept_up_to=1.4, Accepted_because="Calculation 15")
    assert run() == ["C1", "C2"]
    type_beside(path, COLUMNS, "Waivers", Accept_up_to=None, Accepted_because=None)
    type_beside(
        path, None, "Waivers", Accept_up_to=2, Accepted_because="x", check="Slenderness", name="C2; C3"
    )
    assert run() == run() == ["C2"]
    assert [each.name for each in tmp_path.iterdir()] == [path.name]


@pytest.mark.parametrize("typed", [{"Accept_up_to": 1.3}, {"Accept_up_to": 135, "Accepted_because": "x"}])
def test_a_faulty_waiver_is_an_error_that_names_its_row(model, tmp_path, typed):
    path = written(summary_of(model, mixed(model)), tmp_path, "xlsx")
    type_beside(path, COLUMNS, **typed)
    with pytest.raises(ReportError, match=r"house\.issues\.xlsx, sheet Causes, row 5: "):
        typed_waivers(path, None)


def test_a_workbook_with_waivers_that_were_not_read_is_kept(model, tmp_path):
    summary = summary_of(model, mixed(model))
    type_beside(written(summary, tmp_path, "xlsx"), COLUMNS, Accept_up_to=1.3, Accepted_because="x")
    written(summary, tmp_path, "xlsx")
    assert len(typed_waivers(tmp_path / "house.issues.kept-1.xlsx", None)) == 1


def test_a_note_can_be_edited_on_either_sheet(model, named, tmp_path):
    summary, issue = summary_of(model, mixed(model)), f"slenderness:{named['C1']}"

    def comments():
        written(summary, tmp_path, "xlsx")
        on_causes = {row["Cause or result id"]: row["Comment"] for row in rows(path, "Causes")}
        return on_causes[COLUMNS], on_causes[issue], notes(path).get(issue, (None, None))[1]

    path = written(summary, tmp_path, "xlsx")
    type_beside(path, COLUMNS, Comment="Thicken all")
    type_beside(path, issue, Comment="one")
    assert comments() == ("Thicken all", "one", "one")
    type_into(path, issue, Comment="two")
    assert comments() == ("Thicken all", "two", "two")
    type_beside(path, issue, Comment=None)
    assert comments() == ("Thicken all", None, None)
    written(summary_of(model, []), tmp_path, "xlsx")
    assert notes(path, "Earlier issues") == {COLUMNS: (None, "Thicken all")}
    assert comments()[0] == "Thicken all"


def test_check_takes_waivers_from_the_settings_and_the_workbook(tmp_path):
    builder = Builder()
    builder.storey("Ground", 0)
    stated = {"N_kN": 3200, "column_steel_percent": 2, "l0_y_mm": 1500, "l0_z_mm": 1500, "braced": True}
    for n in (1, 2):
        builder.column(f"C{n}", 5000 * n, 0, 0, 3000, Rectangle(300, 300), inputs=stated)
    path = builder.write(tmp_path / "house.ifc")
    waiver = {"check": "slenderness", "where": {"name": "C1"}, "utilisation": 3, "reason": "Propped"}
    config = {"defaults": {"steel": "B500B"}, "waivers": [waiver]}
    report = check(path, config, checks="slenderness")
    book, results = report.write(formats="xlsx,json")
    assert accepted(report.digest) == ["C1"]
    assert json.loads(results.read_text())["waivers"][0]["where"] == {"name": ["C1"]}
    type_beside(book, report.digest.causes[0].id, Accept_up_to=3, Accepted_because="Propped too")
    assert accepted(check(path, config, checks="slenderness").digest) == ["C1", "C2"]
    type_beside(book, report.digest.causes[0].id, Accepted_because=None)
    with pytest.raises(InputError, match="needs its reason"):
        check(path, config)
