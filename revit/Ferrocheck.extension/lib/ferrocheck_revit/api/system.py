"""Starts the checker and tests for locked files through .NET, which takes any letter in a path.

IronPython's own `subprocess` goes through the system's code page.
"""

from __future__ import unicode_literals

import os
import threading
from subprocess import list2cmdline

from pyrevit.framework import IO, Diagnostics, Encoding

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable  # novermin


class RunningProgram(object):
    """A program without a window. `lines` grows with what it prints, on either stream."""

    def __init__(self, command, folder):
        # type: (list[str], str) -> None
        start = Diagnostics.ProcessStartInfo(command[0], list2cmdline(command[1:]))
        start.WorkingDirectory = folder
        start.UseShellExecute = False
        start.CreateNoWindow = True
        # Revit has no console, so all three streams must be given.
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = True
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8
        self._process = Diagnostics.Process.Start(start)
        self._process.StandardInput.Close()
        self.lines = []  # type: list[str]
        streams = (self._process.StandardOutput, self._process.StandardError)
        self._listeners = [threading.Thread(target=self._listen, args=(each.ReadLine,)) for each in streams]
        for listener in self._listeners:
            listener.daemon = True
            listener.start()

    def has_ended(self, milliseconds):
        # type: (int) -> bool
        """Wait for the program, and return True if it ends within that time."""
        return self._process.WaitForExit(milliseconds)

    def close(self):
        # type: () -> int
        """End the program if it still runs, and return its exit code."""
        try:  # noqa: SIM105 (Python 2.7 has no suppress)
            self._process.Kill()
        except Exception:  # it has ended, or is ending
            pass
        self._process.WaitForExit(10000)
        for listener in self._listeners:
            listener.join(10)
        code = self._process.ExitCode
        self._process.Dispose()
        return code

    def _listen(self, read_line):
        # type: (Callable[[], str | None]) -> None
        line = read_line()
        while line is not None:
            self.lines.append(line.rstrip())
            line = read_line()


def is_locked(path):
    # type: (str) -> bool
    """Return True if a file exists and cannot be replaced, as when Excel has it open."""
    if not os.path.exists(path):
        return False
    unshared = getattr(IO.FileShare, "None")
    try:
        IO.File.Open(path, IO.FileMode.Open, IO.FileAccess.ReadWrite, unshared).Dispose()
    except Exception:
        return True
    return False
