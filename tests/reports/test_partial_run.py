"""A run of only some checks claims nothing about the others, and loses nothing that belongs to them."""

import json
import zipfile

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_psets
from openpyxl import load_workbook
from typer.testing import CliRunner

import ferrocheck
from checks.core.check_specs import Check
from ferrocheck.cli import app
from reports.baseline import read_baseline
from reports.explain import explain
from reports.run import Waiver
from reports.terminal import print_summary
from reports.writing import FORMATS, write_reports
from tests.outside import SAMPLES
from tests.reports.runs import (
    BRACED,
    CONCRETE,
    mixed,
    notes,
    printed,
    result,
    rows,
    summary_lines,
    summary_of,
    type_into,
    written,
)

CHOSEN = [Check.SLENDERNESS, Check.DETAILING]
NOT_RUN = "Not run: punching, bending, shear, anchorage, serviceability, fire."


def summary_set(summary, folder, name):
    file = ifcopenshell.open(written(summary, folder, "ifc"))
    (element,) = (each for each in file.by_type("IfcElement") if each.Name == name)
    return get_psets(element)["Ferrocheck_Summary"]


@pytest.fixture
def results(named):
    """Both checks have a failure, and they share one assumption. Punching alone has the other shared rows."""
    punching = {"check": Check.PUNCHING}
    return [
        result(named["C1"], 1.2),
        result(named["C2"], 0.5, CONCRETE),
        result(named["C1"], 1.3, **punching),
        result(named["C2"], 0.5, CONCRETE, BRACED, **punching),
        result(named["C3"], None, message="Give forces.", **punching),
    ]


@pytest.mark.parametrize(
    ("outcome", "verdict", "code"),
    [
        ([(0.5,)], "Passes: 1 result, none resting on an assumption.", 0),
        ([(1.5,)], "Fails: 1 failure in 1 result.", 1),
        ([(0.5, CONCRETE)], "Not settled: 1 of 1 result still open.", 3),
        ([], "Not checked: nothing in this model could be checked.", 3),
    ],
)
def test_every_verdict_names_the_checks_that_were_not_run(model, named, outcome, verdict, code):
    results = [result(named["C1"], *each) for each in outcome]
    partial = summary_of(model, results, checks=CHOSEN)
    assert (partial.verdict, partial.exit_code) == (f"{verdict} {NOT_RUN}", code)
    assert summary_of(model, results).verdict == verdict


def test_every_report_names_the_checks_that_were_not_run(model, tmp_path):
    summary = summary_of(model, mixed(model), checks=CHOSEN)
    book, results_file = written(summary, tmp_path, "xlsx"), written(summary, tmp_path, "json")
    assert (
        summary_lines(book)["Checks not run"] == "punching, bending, shear, anchorage, serviceability, fire"
    )
    assert load_workbook(book).sheetnames[4:7] == ["Slenderness", "Detailing", "Assumptions"]
    assert json.loads(results_file.read_text())["summary"]["checks_not_run"] == [
        "punching",
        "bending",
        "shear",
        "anchorage",
        "serviceability",
        "fire",
    ]
    assert (
        summary_set(summary, tmp_path, "C4")["ChecksNotRun"]
        == "punching, bending, shear, anchorage, serviceability, fire"
    )
    said = printed(lambda console: print_summary(summary, [], console))
    assert " ".join(said.split()).endswith(NOT_RUN)
    assert printed(lambda console: explain(results_file, "C4", console)).endswith(f"{NOT_RUN}\n")
    with zipfile.ZipFile(written(summary, tmp_path, "bcf")) as archive:
        topics = [archive.read(name).decode() for name in archive.namelist() if name.endswith("markup.bcf")]
    assert [NOT_RUN in topic for topic in topics] == [True] * 3


def test_a_full_run_says_nothing_of_it(model, tmp_path):
    summary = summary_of(model, mixed(model))
    assert "Checks not run" not in summary_lines(written(summary, tmp_path, "xlsx"))
    assert "checks_not_run" not in written(summary, tmp_path, "json").read_text()
    assert "ChecksNotRun" not in summary_set(summary, tmp_path, "C4")


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_only_issues_of_the_checks_that_ran_can_be_resolved(model, named, results, tmp_path, kind):
    baseline = read_baseline(written(summary_of(model, results), tmp_path, kind))
    assert len(baseline.issues) == 5
    # The concrete is no longer assumed for slenderness, which does not show that it is not for punching.
    summary = summary_of(model, [result(named["C1"], 0.9), result(named["C2"], 0.5)], baseline, CHOSEN)
    assert [(each.issue.id, each.change.label) for each in summary.changes.closed] == [
        (results[0].id, "Resolved")
    ]
    assert summary.notices == ()


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_a_baseline_of_other_checks_is_named_as_such_and_not_as_another_model(model, results, tmp_path, kind):
    baseline = read_baseline(written(summary_of(model, results, checks=CHOSEN), tmp_path, kind))
    (notice,) = summary_of(model, results, baseline, [Check.PUNCHING]).notices
    assert notice.message.endswith("is of a run without punching, whose issues count as new or worse.")
    assert summary_of(model, results, baseline, CHOSEN).notices == ()


def test_only_waivers_of_the_checks_that_ran_can_be_stale(model, results):
    waivers = (
        Waiver(f" {results[2].id}", "Studs", 1.3),
        Waiver("slenderness:x", "Why"),
        Waiver("typo:x", "Why"),
    )
    summary = summary_of(model, results, checks=CHOSEN, waivers=waivers)
    assert [notice.message for notice in summary.notices] == [
        "The waiver for slenderness:x matches no result.",
        "The waiver for typo:x matches no result.",
    ]


@pytest.mark.parametrize("kind", [None, "json", "xlsx"])
def test_comments_outlast_partial_runs_and_come_back(model, results, tmp_path, kind):
    def run(checks):
        baseline = read_baseline(tmp_path / f"house{FORMATS[kind].suffix}") if kind else None
        summary = summary_of(model, results, baseline, checks)
        assert write_reports(summary, tmp_path, ["json", "xlsx"])[1:] == [book]

    _, book = write_reports(summary_of(model, results), tmp_path, ["json", "xlsx"])
    typed = {row["Issue id"]: ("Designer", f"Note {row['No.']}") for row in rows(book)}
    for issue, (assignee, comment) in typed.items():
        type_into(book, issue, Assignee=assignee, Comment=comment)
    for _ in range(2):
        run(CHOSEN)
        assert notes(book) | notes(book, "Earlier issues") == typed
        assert [(row["Change"], row["Outcome"]) for row in rows(book, "Earlier issues")] == [
            (None, f"May still be open. {NOT_RUN} The row is kept for what was typed in it.")
        ] * 3
    run(Check)
    assert notes(book) == typed
    assert "Earlier issues" not in load_workbook(book).sheetnames


def test_the_checks_that_a_program_chooses_reach_the_verdict():
    report = ferrocheck.check(SAMPLES / "frame.ifc", checks=CHOSEN)
    assert report.digest.verdict.endswith(NOT_RUN)


def test_a_comparison_of_codes_shows_only_the_chosen_checks(tmp_path):
    arguments = ["compare", SAMPLES / "frame.ifc", "--codes", "ec2:EN,ec2:NO", "--out", tmp_path]
    ran = CliRunner().invoke(app, [*map(str, arguments), "--checks", ",".join(CHOSEN)])
    assert NOT_RUN in ran.output
    assert "Slenderness" in ran.output and "Punching" not in ran.output
    for sheet in ("Codes", "Elements"):
        assert {row["Check"] for row in rows(tmp_path / "frame.compare.xlsx", sheet)} == {
            "Slenderness",
            "Detailing",
        }
