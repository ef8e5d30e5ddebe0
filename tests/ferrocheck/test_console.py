"""Names and letters as Windows hands them over. `.ci/windows` tries the same under Wine."""

import io
import os
import subprocess
import sys

import pytest

from ferrocheck import cli
from ferrocheck.console import tolerate_any_letter
from ferrocheck.wildcards import expanded
from tests.outside import ROOT


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("A [1].ifc", ["A [1].ifc"]),
        ("B [1].ifc", ["B [1].ifc"]),  # it is missing, and B 1.ifc does not stand in for it
        ("A [1]*", ["A [1].ifc"]),
        ("? 1.ifc", ["A 1.ifc", "B 1.ifc"]),
        ("*.rvt", ["*.rvt"]),
    ],
)
def test_only_stars_and_question_marks_are_wildcards(tmp_path, monkeypatch, written, meant):
    monkeypatch.chdir(tmp_path)
    for name in ("A [1].ifc", "A 1.ifc", "B 1.ifc"):
        (tmp_path / name).touch()
    assert expanded(written) == meant
    given = []
    monkeypatch.setattr(cli, "app", lambda arguments, prog_name: given.extend(arguments))
    monkeypatch.setattr(cli, "tune_process", lambda: None)
    monkeypatch.setattr(sys, "argv", ["ferrocheck", "check", written])
    monkeypatch.setattr(sys, "platform", "win32")
    cli.main()
    assert given == ["check", *meant]


def test_a_pipe_gets_utf_8_whatever_the_code_page(monkeypatch):
    pipe = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", pipe)
    tolerate_any_letter()
    print("Łódź λ", end="", flush=True)
    assert pipe.buffer.getvalue() == "Łódź λ".encode()


def test_the_geometry_kernel_ignores_the_environment_if_we_do(tmp_path):
    """Other add-ins of Revit set PYTHONHOME for Pythons of their own."""
    test = "test_a_revolved_column_is_tessellated_accurately"
    code = f"import pathlib, sys; from tests.ifc_reader.geometry.test_solids import {test} as test; "
    command = [sys.executable, "-E", "-c", code + "test(pathlib.Path(sys.argv[1]))", tmp_path]
    subprocess.run(command, cwd=ROOT, env=os.environ | {"PYTHONHOME": str(tmp_path)}, check=True)
