"""Lists the verdict, issues and notices in pyRevit's output window after a check."""

from __future__ import unicode_literals

from collections import Counter

from ferrocheck_revit import verdicts
from ferrocheck_revit.api.screen import OutputWindow, escaped
from ferrocheck_revit.model_data import RevitMember
from ferrocheck_revit.results import MatchedResults

_MAX_ROWS = 300
_ISSUE_HEADINGS = ["Status", "Element", "Utilisation", "Issue", "Remedy"]


def list_results(window, matched):
    # type: (OutputWindow, MatchedResults) -> None
    """List the verdict, the counts, what could not be matched, the issues and the notices."""
    results = matched.results
    window.heading("The check is incomplete." if matched.missing else results["summary"]["verdict"])
    window.paragraph("Elements: {}.".format(_tally(list(matched.verdicts.values()))))
    _list_warnings(window, results)
    if matched.lacks_structure:
        window.paragraph(
            "Columns or floors are missing from the export, so no element is marked as a pass. "
            "The page and the workbook cover only what was exported."
        )
    missing = [[window.link([member], member.label), escaped(member.kind)] for member in matched.missing]
    _table(window, "Missing from the export, and not checked", ["Element", "Kind"], missing)
    unmatched = [
        [escaped(text) for text in (each["name"], each["guid"], verdicts.status_of(each["standing"]))]
        for each in matched.unmatched
    ]
    _table(window, "Checked, but matched to no element", ["Name", "GlobalId", "Status"], unmatched)
    issues = [_issue_row(window, matched, issue) for issue in results["issues"]]
    _table(window, "Issues", _ISSUE_HEADINGS, issues)
    notices = [[escaped(each["message"])] for each in results["notices"] if not each.get("prominent")]
    _table(window, "Notices", ["Notice"], notices)


def list_selection(window, matched, members):
    # type: (OutputWindow, MatchedResults, list[RevitMember]) -> None
    """List the verdicts of some members, the worst first, and the issues that concern them."""
    found, chosen = matched.verdicts, set(members)
    window.heading("Selection: {}.".format(_tally([found[each] for each in members])))
    window.paragraph("The model, the page and the workbook are as they were. Check model updates them.")
    _list_warnings(window, matched.results)
    rows = [
        [window.link([each], each.label), escaped(found[each].status or "No check applies")]
        + [escaped(found[each].checks), escaped(found[each].message)]
        for each in sorted(members, key=lambda each: (verdicts.order_of(found[each]) or "~", each.tag))
    ]
    _table(window, "Selected elements and their bars", ["Element", "Status", "Checks", "Worst result"], rows)
    issues = [each for each in matched.results["issues"] if chosen.intersection(matched.members_of(each))]
    _table(window, "Issues", _ISSUE_HEADINGS, [_issue_row(window, matched, each) for each in issues])


def list_locked(window, locked):
    # type: (OutputWindow, dict[RevitMember, str]) -> None
    """List the elements whose parameters could not be written, each with the reason."""
    members = sorted(locked, key=lambda member: member.tag)
    rows = [[window.link([member], member.label), escaped(locked[member])] for member in members]
    _table(window, "Not written: their parameters may be out of date", ["Element", "Why"], rows)


def _tally(found):
    # type: (list[verdicts.Verdict]) -> str
    counts = Counter(verdict.status for verdict in found)
    tally = ["{} {}".format(counts[each], each.lower()) for each in verdicts.WORST_FIRST if counts[each]]
    return ", ".join(tally) or "none with a result"


def _list_warnings(window, results):
    # type: (OutputWindow, dict) -> None
    """List what every verdict must be read with: a lack of settings, and the prominent notices."""
    if not results["settings_file"]:
        window.paragraph("The model has no settings yet. Press Settings to state the code, annex and loads.")
    for notice in results["notices"]:
        if notice.get("prominent"):
            window.paragraph(notice["message"])


def _issue_row(window, matched, issue):
    # type: (OutputWindow, MatchedResults, dict) -> list[str]
    return [
        escaped(verdicts.status_of(issue["standing"])),
        window.link(matched.members_of(issue), issue["subject"]),
        verdicts.utilisation_text(issue["utilisation"]),
        escaped(issue["message"]),
        escaped(issue["remedy"]),
    ]


def _table(window, title, headings, rows):
    # type: (OutputWindow, str, list[str], list[list[str]]) -> None
    """List a titled table, cut short if it is long. An empty one is left out."""
    if rows:
        window.heading("{} ({})".format(title, len(rows)))
        window.table(headings, rows[:_MAX_ROWS])
    if len(rows) > _MAX_ROWS:
        window.paragraph("Only the first {} are listed here.".format(_MAX_ROWS))
