import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.outside import ROOT
from tests.revit.in_revit import scenarios
from tests.revit.in_revit.play import SCENARIOS
from tests.revit.needs import need


@pytest.mark.parametrize("name", [name for name in SCENARIOS if not name.startswith("trap_")])
def test_scenario(in_revit, name):
    SCENARIOS[name](in_revit)


def test_trap_11_a_column_left_out_is_named_and_loses_its_result(in_revit):
    scenarios.trap_11_a_column_left_out_is_named_and_loses_its_result(in_revit)


def test_trap_12_elements_with_one_guid_get_their_own_results(in_revit):
    scenarios.trap_12_elements_with_one_guid_get_their_own_results(in_revit)


def test_trap_13_results_have_short_names_and_the_docs_say_where_to_look(in_revit):
    scenarios.trap_13_results_have_short_names_of_their_own(in_revit)
    manual = (ROOT / "docs" / "revit.md").read_text(encoding="utf-8")
    for name in ("_Status", "_Utilisation", "_Message", "_Checks", "_Order", "_Stamp", "_Summary.Status"):
        assert f"`Ferrocheck{name}`" in manual


def test_every_scenario_on_python_2_7(bench):
    need(shutil.which("jython"), "jython")
    folder = Path(bench["folder"])
    # The scenarios are short, so Java's optimising compiler would cost more than it saves.
    java = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dpython.cachedir.skip=true"
    run = subprocess.run(
        ["jython", "-B", "-m", "tests.revit.in_revit.play", folder / "bench.json", folder / "outcomes.json"],
        cwd=ROOT,
        env=os.environ | {"JAVA_TOOL_OPTIONS": java, "LC_ALL": "C.UTF-8"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    assert run.returncode == 0, run.stderr.decode(errors="replace")
    outcomes = json.loads((folder / "outcomes.json").read_text())
    assert outcomes.pop("version") == [2, 7]
    assert outcomes.keys() == SCENARIOS.keys()
    faults = [f"{name}\n{outcome}" for name, outcome in outcomes.items() if outcome != "passed"]
    assert not faults, "\n".join(faults)
