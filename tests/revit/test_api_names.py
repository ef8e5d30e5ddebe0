import ast
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.revit.bench import EXTENSION
from tests.revit.needs import need
from tests.revit.stubs import check_against

LIBRARY = EXTENSION / "lib"

# Checked along with the extension, to show that the check can fail.
WRONG = """
from Autodesk.Revit import DB


def wrong(doc, element_id, untyped):
    # type: (DB.Document, DB.ElementId, dict) -> None
    doc.GetElement(element_id).get_Parameter(DB.BuiltInParameter.IFC_GUID).AsText()
    DB.OverrideGraphicSettings().SetProjectionFillColor(DB.Color(0, 0, 0))
    DB.Transaction(doc, DB.BuiltInCategory.OST_Floors)
    print(DB.BuiltInCategory.OST_Slabs, element_id.Value, element_id.IntegerValue, untyped[0].Unseen)
"""
WRONG_IN_ALL = {"AsText", "SetProjectionFillColor", "Transaction", "OST_Slabs"}
WRONG_IN = {"22": {"Value"}, "26": {"IntegerValue"}}

# What `versions.py` calls only in the other release, and what hangs on those calls.
ABSENT = {
    "22": ["CreateEqualsRule", "AnalyticalToPhysicalAssociationManager"],
    "26": ["CreateEqualsRule", "AnalyticalModel"],
}
BEHIND_ABSENT = {
    "22": {"GetAnalyticalToPhysicalAssociationManager", "GetAssociatedElementId", "GetAssociatedElementIds"},
    "26": {"GetElementId"},
}
NOT_REVIT = {
    *(
        "ProgressBar",
        "AddReference",
        "File",
        "Open",
        "FileMode",
        "FileAccess",
        "FileShare",
        "ReadWrite",
        "UTF8",
    ),
    *("Process", "ProcessStartInfo", "Start", "UseShellExecute", "WorkingDirectory", "CreateNoWindow"),
    *(f"{each}Standard{stream}" for each in ("", "Redirect") for stream in ("Input", "Output", "Error")),
    *(
        "StandardOutputEncoding",
        "StandardErrorEncoding",
        "ReadLine",
        "Close",
        "WaitForExit",
        "Kill",
        "ExitCode",
    ),
    *("IFCLinkDocumentExportScope", "Dispose"),  # the stubs lack RevitAPIIFC
}


def stubs_of(year):
    folder = Path(sys.prefix, "revit-stubs", year)
    need(folder.is_dir(), f"pyrevit-stubs-{year}")
    return folder


def culprit(complaint):
    return re.search(r'(?:has no attribute|variant of) "(\w+)"', complaint)[1]


@pytest.mark.parametrize("year", ["22", "26"])
def test_every_revit_name_and_overload_is_in_the_stubs(year, tmp_path):
    stubs, library = stubs_of(year), shutil.copytree(LIBRARY, tmp_path / "lib")
    (library / "wrong.py").write_text(WRONG)
    complaints, unchecked = check_against(stubs, library, tmp_path / "stubs")
    assert [each for each in complaints if each[0] not in ("wrong.py", "versions.py")] == []
    assert [culprit(text) for file, text in complaints if file == "versions.py"] == ABSENT[year]
    assert {culprit(text) for file, text in complaints if file == "wrong.py"} == WRONG_IN_ALL | WRONG_IN[year]
    assert unchecked == NOT_REVIT | BEHIND_ABSENT[year] | {"Unseen"}


def test_pyrevit_has_the_calls_and_keywords_that_we_use():
    library = stubs_of("26") / "pyrevit"
    homes = {
        "forms": "forms/__init__.py",
        "self._bar": "forms/__init__.py",
        "script": "script.py",
        "self._output": "output/__init__.py",
        "HOST_APP": "__init__.py",
    }
    texts = {owner: (library / file).read_text(encoding="utf-8") for owner, file in homes.items()}
    nodes = list(ast.walk(ast.parse((LIBRARY / "ferrocheck_revit" / "api" / "screen.py").read_text())))
    used = [(ast.unparse(node.value), node.attr) for node in nodes if isinstance(node, ast.Attribute)]
    used = [(owner, name) for owner, name in used if owner in homes]
    assert {owner for owner, _ in used} == set(homes)
    for owner, name in used:
        assert re.search(rf"(def |class |self\.){name}\b", texts[owner]), name
    for call in nodes:
        if isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute) and call.keywords:
            text = texts[ast.unparse(call.func.value)]
            definition = re.search(
                rf"(?s)(def {call.func.attr}\(.*?\):|class {call.func.attr}\(.*?\nclass )", text
            )
            assert all(re.search(rf'\b{each.arg}["=]', definition[0]) for each in call.keywords)
    framework = (library / "framework.py").read_text(encoding="utf-8").splitlines()
    for line in ("System import Diagnostics", "System import IO", "System.Text import Encoding"):
        assert f"from {line}" in framework


def test_vermin_holds_the_extension_to_2_7_and_3_4(tmp_path):
    def vermin(path):
        command = [sys.executable, "-c", "import vermin; vermin.main()", "--no-config-file", "-p=1"]
        return subprocess.run(
            [*command, "--violations", "-t=2.7-", "-t=3.4-", path], capture_output=True, text=True
        )

    run = vermin(EXTENSION)
    assert run.returncode == 0 and "2.7" in run.stdout, run.stdout
    (tmp_path / "new.py").write_text("import os\nos.makedirs('a', exist_ok=True)\n")
    assert vermin(tmp_path / "new.py").returncode == 1


@pytest.mark.parametrize("path", sorted(LIBRARY.rglob("*.py")), ids=lambda path: path.name)
def test_what_vermin_cannot_see(path):
    """IronPython 2.7 refuses other letters without a coding line, and floors a division of integers."""
    text = path.read_text(encoding="ascii")
    if any(isinstance(node, ast.Div) for node in ast.walk(ast.parse(text))):
        assert "from __future__ import division" in text
    if path.parent.name != "api":
        assert not re.search(r"(?m)^\s*(from|import) (Autodesk|pyrevit|System)\b", text)
