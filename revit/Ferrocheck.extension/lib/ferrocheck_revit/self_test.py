"""Tries each step on the open model and reports it. Every change is rolled back."""

from __future__ import unicode_literals

import shutil
import sys
import tempfile
import traceback

from ferrocheck_revit.api import screen
from ferrocheck_revit.api.model import RevitModel
from ferrocheck_revit.api.parameters import ParameterEdit, read_verdicts
from ferrocheck_revit.api.views import Views
from ferrocheck_revit.checker import Checker
from ferrocheck_revit.files import Files
from ferrocheck_revit.problem import Problem, text_of
from ferrocheck_revit.results import MatchedResults
from ferrocheck_revit.snapshot import ModelSnapshot
from ferrocheck_revit.verdicts import NOT_CHECKED, Verdict

_EXPORT_FAULT = "Nothing that depends on them passes."  # ends the notice of each kind of fault


def self_test(model):
    # type: (RevitModel) -> None
    """Run the self-test on the open model, and list the result of each step."""
    window, folder = screen.OutputWindow(model.doc), tempfile.mkdtemp()
    window.heading("Ferrocheck self-test")
    window.paragraph("{}; Python {}".format(model.program, sys.version))
    try:
        with screen.Progress("Self-test") as progress:
            rows = _SelfTest(model, Files(folder, "self-test"), progress).run()
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    window.table(["Step", "Result", "Detail"], [[screen.escaped(cell) for cell in row] for row in rows])
    good = sum(row[1] == "OK" for row in rows)
    window.heading("{} of {} steps work.".format(good, len(rows)))


class _SelfTest(object):
    """The steps of the self-test. Each returns a line of detail, or raises an error."""

    def __init__(self, model, files, progress):
        # type: (RevitModel, Files, screen.Progress) -> None
        self.model, self.files, self.progress = model, files, progress

    def run(self):
        # type: () -> list[tuple[str, str, str]]
        """Return the title, result and detail of each step. One that needs a failed step is not run."""
        steps = [
            ("Start the checker", self.start, []),
            ("Read elements and loads", self.read, []),
            ("Export IFC and the side file", self.export, [self.read]),
            ("Check the export", self.check, [self.start, self.export]),
            ("Match the results to elements", self.match, [self.check]),
            ("Compare the export with the model", self.compare_export, [self.check]),
            ("Write and read back a result", self.write, [self.read]),
            ("Make the view and the schedule", self.show, [self.write]),
            ("Leave the model as it was", self.compare, [self.read]),
        ]
        rows, done = [], []
        for title, step, needs in steps:
            self.progress.show(title)
            if any(need not in done for need in needs):
                rows.append((title, "Not run", "It needs a step that failed."))
                continue
            try:
                rows.append((title, "OK", step()))
                done.append(step)
            except Problem as problem:
                rows.append((title, "FAILED", text_of(problem)))
            except Exception:
                rows.append((title, "FAILED", traceback.format_exc()))
        return rows

    def start(self):
        # type: () -> str
        """Start the checker."""
        self.checker = Checker()
        return "{} in {}".format(self.checker.version(self.progress), self.checker.command[0])

    def read(self):
        # type: () -> str
        """Read the members, the loads and the present verdicts."""
        self.snapshot = ModelSnapshot(self.model, self.files)
        members, loads = self.snapshot.members, self.snapshot.content.loads
        if not members:
            raise Problem("The model has no columns, floors or bars. Open one that has.")
        self.before = read_verdicts(self.model.doc, members)
        return "{} elements, {} with cover and {} with a strength; {} loads, {} not passed on".format(
            len(members),
            sum(bool(each.cover_mm) for each in members),
            sum(bool(each.concrete_MPa) for each in members),
            len(loads),
            sum(bool(each.problem) for each in loads),
        )

    def export(self):
        # type: () -> str
        """Export the model and its side file."""
        self.snapshot.export()
        return "Written to a temporary folder"

    def check(self):
        # type: () -> str
        """Check the export."""
        self.results = self.checker.check(self.files, self.progress)
        return "{} results, without the model's settings".format(len(self.results["results"]))

    def match(self):
        # type: () -> str
        """Match the results to the members."""
        matched = MatchedResults(self.results, self.snapshot.members, self.snapshot.stamp)
        lost = [each.label for each in matched.missing] + [each["guid"] for each in matched.unmatched]
        if lost:
            raise Problem("{} have no match, such as {}.".format(len(lost), ", ".join(lost[:5])))
        return "{} IFC entities matched".format(len(self.results["elements"]))

    def compare_export(self):
        # type: () -> str
        """Report what the checker found changed or missing in the export."""
        faults = [each["message"] for each in self.results["notices"] if _EXPORT_FAULT in each["message"]]
        if faults:
            raise Problem(" ".join(faults))
        members, links = self.snapshot.members, [each for each in self.snapshot.links if each.content]
        return "{} volumes, {} boxes and {} links".format(
            sum(bool(each.volume_m3) for each in members),
            sum(bool(each.box_mm) for each in members),
            len(links),
        )

    def write(self):
        # type: () -> str
        """Write a verdict and read it back."""
        edit = self._sample_edit()
        with self.model.trying("Ferrocheck: self-test"):
            with self.model.changing("Ferrocheck: write"):
                edit.apply()
            read = read_verdicts(self.model.doc, list(edit.changes))
        if edit.locked:
            raise Problem("It could not be written: {}.".format(", ".join(edit.locked.values())))
        if read != edit.changes:
            raise Problem("The parameters read back differently.")
        return self.snapshot.members[0].label

    def show(self):
        # type: () -> str
        """Make the view and the schedule."""
        edit = self._sample_edit()
        with self.model.trying("Ferrocheck: self-test"), self.model.changing("Ferrocheck: views"):
            edit.apply()
            Views(self.model.doc).make(self.snapshot.stamp)
        return "Made and removed again"

    def compare(self):
        # type: () -> str
        """Confirm that the model is as it was before the test."""
        after = ModelSnapshot(self.model, self.files)
        if after.stamp != self.snapshot.stamp:
            raise Problem("The model reads differently than before.")
        if read_verdicts(self.model.doc, self.snapshot.members) != self.before:
            raise Problem("A result was left behind.")
        return "Stamp " + after.stamp

    def _sample_edit(self):
        # type: () -> ParameterEdit
        verdict = Verdict(NOT_CHECKED, "0.50", "Self-test: \u00d816 bars", self.snapshot.stamp, "")
        return ParameterEdit(self.model.doc, {self.snapshot.members[0]: verdict})
