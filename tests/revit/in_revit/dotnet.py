"""The stand-in for .NET's processes and files."""

from __future__ import unicode_literals

import os
import re
import subprocess
import time

from tests.revit.in_revit.basics import RevitError, Running, Strict, require

UTF8 = "utf-8"
_PIECE = re.compile(r'(\\*)"|(\s+)|(.)', re.DOTALL)


def split_arguments(line):
    """As a Windows program splits its command line: backslashes count only before a quote."""
    found, quoted, starts = [], False, True
    for match in _PIECE.finditer(line):
        slashes, space, letter = match.groups()
        if space and not quoted:
            starts = True
            continue
        found, starts = found + [""] * starts, False
        if slashes is None:
            found[-1] += space or letter
        else:
            found[-1] += "\\" * (len(slashes) // 2) + '"' * (len(slashes) % 2)
            quoted = quoted if len(slashes) % 2 else not quoted
    return found


class ProcessStartInfo(Strict):
    WorkingDirectory = StandardOutputEncoding = StandardErrorEncoding = None
    CreateNoWindow = RedirectStandardInput = RedirectStandardOutput = RedirectStandardError = False

    def __init__(self, target, arguments):
        self.target, self.arguments = target, arguments
        self.having(UseShellExecute=Running.year < 2025)


def _reader(stream, encoding):
    def read_line():
        line = stream.readline()
        return line.decode(encoding or "cp1252", "replace").rstrip("\r\n") if line else None

    return Strict().having(ReadLine=read_line)


class Process(Strict):
    """A real process, whose streams are all redirected."""

    def __init__(self, info):
        require(not info.UseShellExecute, "streams cannot be redirected through the shell")
        require(info.RedirectStandardInput and info.RedirectStandardError, "Revit has no console")
        require(info.CreateNoWindow, "a console window would open")
        command, pipe = [info.target] + split_arguments(info.arguments), subprocess.PIPE
        self.real = subprocess.Popen(command, cwd=info.WorkingDirectory, stdin=pipe, stdout=pipe, stderr=pipe)
        self.having(
            StandardInput=Strict().having(Close=self.real.stdin.close),
            StandardOutput=_reader(self.real.stdout, info.StandardOutputEncoding),
            StandardError=_reader(self.real.stderr, info.StandardErrorEncoding),
        )

    @property
    def ExitCode(self):
        require(self.real.poll() is not None, "the process must exit first")
        return self.real.returncode

    def WaitForExit(self, milliseconds):
        end = time.time() + milliseconds * 0.001
        while self.real.poll() is None and time.time() < end:
            time.sleep(0.01)
        return self.real.poll() is not None

    def Kill(self):
        require(self.real.poll() is None, "the process has exited")
        self.real.kill()

    def Dispose(self):
        self.real.stdout.close()
        self.real.stderr.close()


class File(object):
    open_elsewhere = set()

    @staticmethod
    def Open(path, mode, access, share):
        if not os.path.isfile(path) or (path in File.open_elsewhere and share == "unshared"):
            raise RevitError("the file is being used by another process")
        return Strict().having(Dispose=lambda: None)


IO = Strict().having(
    File=File,
    FileMode=Strict().having(Open="open"),
    FileAccess=Strict().having(ReadWrite="read and write"),
    FileShare=Strict().having(**{str("None"): "unshared"}),
)
