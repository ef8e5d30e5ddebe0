"""Runs Ferrocheck's command line in a CPython of its own, where it cannot take Revit down."""

from __future__ import unicode_literals

import json
import os

from ferrocheck_revit.api.screen import Progress
from ferrocheck_revit.api.system import RunningProgram
from ferrocheck_revit.files import Files, read_text, remove
from ferrocheck_revit.problem import Problem, text_of
from ferrocheck_revit.results import read_results

RECORD = os.path.join(os.path.dirname(os.path.abspath(__file__)), "checker.json")

_REINSTALL = (
    'Double-click Install in Ferrocheck\'s folder, or run "ferrocheck revit install". Then reload pyRevit.'
)
_STAGE = "progress: "
_CHECKED = (0, 1, 3)  # the exit codes of a check that wrote its results


class Checker(object):
    """The command line that `ferrocheck revit install` recorded."""

    def __init__(self):
        # type: () -> None
        try:
            record = json.loads(read_text(RECORD))
            self.command, self.folder = record["command"], record["folder"]
        except (EnvironmentError, ValueError, KeyError):
            raise Problem("The extension does not know where the checker is. " + _REINSTALL)
        for path in (self.command[0], self.folder):
            if not os.path.exists(path):
                raise Problem("The checker is no longer at {}. {}".format(path, _REINSTALL))

    def version(self, progress):
        # type: (Progress) -> str
        """Return what the checker prints as its version."""
        return " ".join(self._run(["--version"], (0,), progress))

    def init(self, files, progress):
        # type: (Files, Progress) -> None
        """Write those of the questions, the settings file and the force table that do not exist."""
        self._run(["init", files.ifc, "--out", files.shared_folder], (0,), progress)

    def check(self, files, progress, with_reports=True):
        # type: (Files, Progress, bool) -> dict
        """Check the export, and return the content of its results file."""
        # Python also ends with 1 when it crashes, so only a new results file shows that the check ran.
        remove(files.results)
        formats = [] if with_reports else ["--format", "json"]
        output = self._run(["check", files.ifc, "--progress"] + formats, _CHECKED, progress)
        if not os.path.isfile(files.results):
            raise _stopped(output)
        progress.show("Reading the results")
        return read_results(files.results)

    def _run(self, arguments, good_codes, progress):
        # type: (list[str], tuple[int, ...], Progress) -> list[str]
        """Run a command, and return the lines that it printed apart from its stages."""
        try:
            program = RunningProgram(self.command + arguments, self.folder)
        except Exception as error:
            raise Problem("The checker cannot be started: {}. {}".format(text_of(error), _REINSTALL))
        try:
            while not program.has_ended(100):
                stages = [line[len(_STAGE) :] for line in program.lines[:] if line.startswith(_STAGE)]
                progress.show(stages[-1] if stages else "Starting the checker")
        finally:
            code = program.close()
        output = [line for line in program.lines if line and not line.startswith(_STAGE)]
        if code not in good_codes:
            raise _stopped(output)
        return output


def _stopped(output):
    # type: (list[str]) -> Problem
    """Return the problem of a checker that gave no result, with its error message or its last lines."""
    starts = [number for number, line in enumerate(output) if line.startswith("Error: ")]
    why = "\n".join(output[starts[0] :] if starts else output[-3:])
    return Problem("The checker stopped without a result.\n\n" + (why or "It gave no reason."))
