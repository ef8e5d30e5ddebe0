"""The action of each button on the ribbon."""

from __future__ import unicode_literals

import os
import traceback

from ferrocheck_revit import verdicts
from ferrocheck_revit.api import screen
from ferrocheck_revit.api.members import read_members
from ferrocheck_revit.api.model import RevitModel
from ferrocheck_revit.api.parameters import ParameterEdit, read_verdicts
from ferrocheck_revit.api.views import Views
from ferrocheck_revit.checker import Checker
from ferrocheck_revit.files import files_of
from ferrocheck_revit.links import ask_about_new_links
from ferrocheck_revit.listing import list_locked, list_results, list_selection
from ferrocheck_revit.model_data import RevitMember
from ferrocheck_revit.problem import Problem, text_of
from ferrocheck_revit.results import MatchedResults
from ferrocheck_revit.snapshot import ModelSnapshot
from ferrocheck_revit.verdicts import Verdict

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable  # novermin

_NO_RESULTS = "The model has no results. Press Check model first."
_QUESTIONS, _TEXT, _FORCES = "Questions, in Excel", "Settings, as text", "Force table"
_STALE = "{} elements have results that are out of date. Press Check model again."


def press(button):
    # type: (Callable[[RevitModel], None]) -> None
    """Run a button's action on the open model, and show any error as a message."""
    try:
        button(RevitModel(screen.active_document()))
    except Problem as problem:
        screen.tell(text_of(problem))
    except EnvironmentError as error:
        screen.tell("A file could not be read or written.\n\n" + text_of(error))
    except Exception as error:
        message = "Ferrocheck failed: {}\n\nRun Self-test, and report what it prints."
        screen.tell(message.format(text_of(error)), traceback.format_exc())


def check_model(model):
    # type: (RevitModel) -> None
    """Export and check the model, list the issues, and write each element's verdict to its parameters."""
    snapshot, results = _checked(model, with_reports=True)
    snapshot.record(results)
    matched = MatchedResults(results, snapshot.members, snapshot.stamp)
    window = screen.OutputWindow(model.doc)
    list_results(window, matched)
    edit = ParameterEdit(model.doc, matched.verdicts)
    with model.changing("Ferrocheck: check model"):
        edit.apply()
        Views(model.doc).restamp(snapshot.stamp)
    list_locked(window, edit.locked)


def check_selection(model):
    # type: (RevitModel) -> None
    """List the results of the selected elements and their bars. Nothing is changed or borrowed.

    The whole model is checked, since it loads them.
    """
    tags = model.selected_tags()
    chosen = {each.tag for each in read_members(model.doc) if tags.intersection([each.tag, each.group])}
    if not chosen:
        raise Problem("Select some columns, beams, floors, walls, foundations or bars first.")
    snapshot, results = _checked(model, with_reports=False)
    members = [each for each in snapshot.members if chosen.intersection([each.tag, each.host])]
    matched = MatchedResults(results, snapshot.members, snapshot.stamp)
    list_selection(screen.OutputWindow(model.doc), matched, members)


def show_results(model):
    # type: (RevitModel) -> None
    """Open the 3D view that is coloured by status, and the schedule of issues."""
    snapshot, found = _results_in(model)
    _expire_passes(snapshot, found)
    # It changes only the results of an earlier release, which lack their order in the schedule.
    ordering = ParameterEdit(model.doc, read_verdicts(model.doc, snapshot.members))
    with model.changing("Ferrocheck: show results"):
        ordering.apply()
        views = Views(model.doc).make(snapshot.stamp)
    model.open_views(views)
    _warn_if_stale(snapshot, found)


def select_failing(model):
    # type: (RevitModel) -> None
    """Select the elements that fail or may fail."""
    snapshot, found = _results_in(model)
    _expire_passes(snapshot, found)
    failing = [each for each in snapshot.members if found[each].status in (verdicts.FAIL, verdicts.MAY_FAIL)]
    model.select(failing)
    if not _warn_if_stale(snapshot, found) and not failing:
        still_open = sum(each.status in (verdicts.REVIEW, verdicts.NOT_CHECKED) for each in found.values())
        screen.tell("No element is marked as failing. {} are to review or not checked.".format(still_open))


def open_report(model):
    # type: (RevitModel) -> None
    """Ask which report to open, and warn if the reports may be out of date."""
    snapshot = ModelSnapshot(model, files_of(model.path, model.user))
    reports = {"Page": snapshot.files.page, "Workbook": snapshot.files.workbook}
    written = [name for name in sorted(reports) if os.path.isfile(reports[name])]
    if not written:
        raise Problem("There is no report yet. Press Check model first.")
    found = read_verdicts(model.doc, snapshot.members)
    _expire_passes(snapshot, found)
    question = "Open which report?"
    if not any(verdict.stamp == snapshot.stamp for verdict in found.values()):
        question = "The reports may be out of date: the model holds no current result. " + question
    choice = screen.choose(question, written)
    if choice:
        screen.open_file(reports[choice])


def settings(model):
    # type: (RevitModel) -> None
    """Ask which file of inputs to open, and first make it from the model if it does not exist."""
    files = files_of(model.path, model.user)
    paths = {
        _QUESTIONS: files.questions,
        _TEXT: files.settings_in_use() or files.settings,
        _FORCES: files.forces,
    }
    choice = screen.choose("Open which file?", [_QUESTIONS, _TEXT, _FORCES])
    if not choice:
        return
    if not os.path.isfile(paths[choice]):
        checker = Checker()
        ask_about_new_links(model, files)
        with screen.Progress("Exporting IFC") as progress:
            ModelSnapshot(model, files).export()
            checker.init(files, progress)
    (screen.edit_text if choice == _TEXT else screen.open_file)(paths[choice])


def clear_results(model):
    # type: (RevitModel) -> None
    """Empty Ferrocheck's parameters on every element."""
    edit = ParameterEdit(model.doc, dict.fromkeys(read_members(model.doc), verdicts.NO_VERDICT))
    if not edit.changes and not edit.locked:
        raise Problem("The model has no results to clear.")
    with model.changing("Ferrocheck: clear results"):
        edit.apply()
    if edit.locked:
        list_locked(screen.OutputWindow(model.doc), edit.locked)


def _checked(model, with_reports):
    # type: (RevitModel, bool) -> tuple[ModelSnapshot, dict]
    """Export and check the model, and return its snapshot with the content of the results file."""
    checker, files = Checker(), files_of(model.path, model.user)
    ask_about_new_links(model, files)
    with screen.Progress("Reading the model") as progress:
        snapshot = ModelSnapshot(model, files)
        snapshot.require_unlocked(with_reports)
        progress.show("Exporting IFC")
        snapshot.export()
        results = checker.check(files, progress, with_reports)
        progress.show("Matching the results to the elements")
    return snapshot, results


def _results_in(model):
    # type: (RevitModel) -> tuple[ModelSnapshot, dict[RevitMember, Verdict]]
    """Return the model's snapshot and its elements' verdicts. Raise a `Problem` if it has none."""
    snapshot = ModelSnapshot(model, files_of(model.path, model.user))
    found = read_verdicts(model.doc, snapshot.members)
    if not any(verdict.status for verdict in found.values()):
        raise Problem(_NO_RESULTS)
    return snapshot, found


def _expire_passes(snapshot, found):
    # type: (ModelSnapshot, dict[RevitMember, Verdict]) -> None
    """Mark as out of date each pass whose stamp is not the model's."""
    model, expired = snapshot.model, verdicts.expired(found, snapshot.stamp)
    if not expired or model.read_only:
        return
    edit = ParameterEdit(model.doc, expired)
    with model.changing("Ferrocheck: mark results as out of date"):
        edit.apply()
        Views(model.doc).restamp(snapshot.stamp)
    if edit.locked:
        list_locked(screen.OutputWindow(model.doc), edit.locked)


def _warn_if_stale(snapshot, found):
    # type: (ModelSnapshot, dict[RevitMember, Verdict]) -> bool
    """Return True, after telling the user, if any verdict is out of date."""
    stale = verdicts.stale(found, snapshot.stamp)
    if stale:
        screen.tell(_STALE.format(len(stale)))
    return bool(stale)
