"""The buttons when something is missing or fails. Each public function takes the bench."""

from __future__ import division, unicode_literals

import os

from tests.revit.in_revit import dotnet
from tests.revit.in_revit.basics import RevitError
from tests.revit.in_revit.host import HOST_APP
from tests.revit.in_revit.user import (
    CUBIC_METRE,
    SLAB,
    User,
    read_text,
    user_after_check,
    write_text,
)


def _refused(user, button, words):
    before = user.doc.state(), len(user.doc.undo_list)
    alerts = user.press(button).alerts
    assert len(alerts) == 1 and words in alerts[0], alerts
    assert (user.doc.state(), len(user.doc.undo_list)) == before


def a_missing_checker_changes_nothing(bench):
    user = User(bench)
    user.runs([os.path.join(user.home, "python.exe")])
    _refused(user, "Check", "no longer at")
    user.runs([user.file(".toml")])
    _refused(user, "Check", "cannot be started")
    os.remove(bench["record"])
    _refused(user, "Check", "ferrocheck revit install")


def a_crash_never_passes_for_the_earlier_results(bench):
    user = user_after_check(bench)
    user.runs([bench["python"], "-m", "not_installed"])
    _refused(user, "Check", "No module named not_installed")


def bad_settings_are_reported_in_the_checkers_words(bench):
    user = User(bench)
    write_text(user.file(".toml"), "[defaults]\nbrazed = true\n")
    _refused(user, "Check", "brazed")


def a_failed_export_or_commit_changes_nothing(bench):
    user = user_after_check(bench)
    for user.doc.ifc in (None, RevitError("Disken er full p\u00e5 C")):
        _refused(user, "Check", "IFC export failed")
    user = User(bench)
    user.doc.refuses_commits = True
    _refused(user, "Check", "as it was")


def cancel_stops_the_checker_and_changes_nothing(bench):
    user = User(bench)
    pid_file = os.path.join(user.home, "pid")
    slow = "import os,sys,time; print(os.getpid(), file=open(sys.argv[1], 'w'), flush=True);"
    user.runs(
        [bench["python"], "-c", slow + "print('progress: Slow', flush=True); time.sleep(600)", pid_file]
    )
    user.cancel_at = "Slow"
    _refused(user, "Check", "Cancelled")
    assert not os.path.exists("/proc/" + read_text(pid_file).strip())


def an_open_workbook_is_found_before_the_export(bench):
    user = user_after_check(bench)
    dotnet.File.open_elsewhere.add(user.file(".issues.xlsx"))
    user.doc.export_options = None
    _refused(user, "Check", user.file(".issues.xlsx"))
    assert user.doc.export_options is None and os.path.isfile(user.file(".results.json"))


def any_letter_reaches_the_checker_and_comes_back(bench):
    user = User(bench)
    argument = '\u0141\u00f3d\u017a "\u5317\u4eac" & 100% \\'
    user.runs(
        [bench["python"], "-X", "utf8", "-c", "import sys; sys.exit('Error: ' + sys.argv[1])", argument]
    )
    _refused(user, "Check", "Error: " + argument)


def buttons_say_what_must_come_first(bench):
    user = User(bench)
    for button in ("Show", "Select", "Report"):
        _refused(user, button, "Press Check model first")
    _refused(user, "CheckSelection", "Select some")
    _refused(user, "Clear", "no results")
    user.doc.IsReadOnly = True
    _refused(user, "Check", "read-only")
    user.doc.PathName = os.path.join(user.home, "unplugged", "model.rvt")
    _refused(user, "Check", "cannot be reached")
    user.doc.PathName = ""
    _refused(user, "Check", "Save the model first")
    HOST_APP.uidoc = None
    _refused(user, "Check", "Open a project")


def the_self_test_reports_each_step(bench):
    for year in (2022, 2026):
        user = User(bench, year)
        before = user.doc.state()
        html = user.press("SelfTest").html
        assert "9 of 9 steps work" in html and "Revit {}".format(year) in html, html
        assert user.doc.state() == before and not user.doc.undo_list
    user.element(SLAB).built_in["HOST_VOLUME_COMPUTED"] = 8.75 * CUBIC_METRE
    assert "8 of 9 steps work" in user.press("SelfTest").html
    user.doc.ifc = None
    html = user.press("SelfTest").html
    assert "5 of 9 steps work" in html and (html.count("FAILED"), html.count("Not run")) == (1, 3)
    user.doc.refuses_commits = True
    assert "3 of 9 steps work" in user.press("SelfTest").html
