import json
import os
import subprocess
import sys
import tomllib

import pytest

from tests.ferrocheck.commands import one_column, run
from tests.outside import ROOT

OUTPUTS = {"m.checked.ifc", "m.issues.xlsx", "m.results.json", "m.report.html"}


def names_in(folder):
    return {path.name for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("options", "code"), [({}, 0), ({"N_kN": 9000}, 1), ({"material": "Beton"}, 3), ({"material": "S355"}, 3)]
)
def test_the_exit_code_tells_pass_failure_and_open(tmp_path, options, code):
    model = one_column(tmp_path / "m.ifc", **options)
    before = model.read_bytes()
    assert run("check", model).exit_code == code
    assert names_in(tmp_path) == {"m.ifc", *OUTPUTS}
    assert model.read_bytes() == before


def test_settings_beside_the_model_settle_a_guess(tmp_path):
    model = one_column(tmp_path / "m.ifc", material="Beton")
    assert 'concrete = "C30/37"' in run("check", model, "--format", "json").stdout
    (tmp_path / "m.toml").write_text('[defaults]\nconcrete = "C30/37"')
    assert run("check", model, "--format", "JSON").exit_code == 0


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda _: b"A shopping list", lambda whole: whole[: len(whole) // 2], None],
    ids=["empty", "not IFC", "cut off", "absent"],
)
def test_a_bad_model_gets_exit_2_and_nothing_is_written(tmp_path, damage):
    model = one_column(tmp_path / "m.ifc")
    model.write_bytes(damage(model.read_bytes())) if damage else model.unlink()
    outcome = run("check", model, "--out", tmp_path / "out")
    assert (outcome.exit_code, "m.ifc" in outcome.stderr) == (2, True)
    assert names_in(tmp_path) <= {"m.ifc"}


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("--config", "bad.toml", "did you mean 'braced'"),
        ("--config", "absent.toml", "absent.toml"),
        ("--forces", "absent.csv", "absent.csv"),
        ("--baseline", "bad.toml", "bad.toml"),
        ("--with", "absent.ifc", "absent.ifc"),
        ("--format", "doc", "unknown format 'doc'"),
        ("--out", "bad.toml", "bad.toml"),
    ],
)
def test_a_bad_option_gets_exit_2_and_nothing_is_written(tmp_path, monkeypatch, option, value, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.toml").write_text("[defaults]\nbrased = true")
    outcome = run("check", one_column(tmp_path / "m.ifc"), option, value)
    assert outcome.exit_code == 2
    assert cause in outcome.stderr
    assert names_in(tmp_path) == {"m.ifc", "bad.toml"}


def test_a_broken_model_does_not_stop_the_others(tmp_path):
    one_column(tmp_path / "m.ifc")
    (tmp_path / "broken.ifc").write_text("ISO-10303-21;")
    (tmp_path / "m.checked.ifc").write_text("left by an earlier run")
    outcome = run("check", tmp_path / "*.ifc", "--format", "json")
    assert (outcome.exit_code, "broken.ifc" in outcome.stderr) == (2, True)
    assert "m.checked.ifc" not in outcome.stderr
    assert json.loads((tmp_path / "m.results.json").read_text("utf-8"))["results"][0]["status"] == "pass"


def test_models_that_would_write_the_same_files_are_refused(tmp_path):
    outcome = run("check", tmp_path / "a/m.ifc", tmp_path / "b/M.ifc", "--out", tmp_path)
    assert (outcome.exit_code, "same files" in outcome.stderr) == (2, True)


def test_init_writes_files_that_change_no_verdict_and_keeps_the_users_own(tmp_path):
    model = one_column(tmp_path / "m.ifc", material="Beton")
    assert run("init", model).exit_code == 0
    assert tomllib.loads((tmp_path / "m.toml").read_text("utf-8"))["defaults"] == {}
    assert run("check", model, "--format", "json").exit_code == 3
    (tmp_path / "m.toml").write_text("# mine")
    (tmp_path / "m.forces.xlsx").unlink()
    assert "Kept" in run("init", model).stdout
    assert run("init", model).exit_code == 2
    assert (tmp_path / "m.toml").read_text() == "# mine"


def test_explain_prints_the_steps(tmp_path):
    run("check", one_column(tmp_path / "m.ifc"), "--format", "json")
    assert "lambda_lim_y" in run("explain", tmp_path / "m.results.json", "C1").stdout
    assert run("explain", tmp_path / "m.results.json", "C99").exit_code == 2


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True)


def test_a_console_with_few_letters_is_enough(tmp_path):
    model = one_column(tmp_path / "柱 Ø.ifc", N_kN=9000)
    outcome = python("-m", "ferrocheck", "check", model, "--format", "json", PYTHONIOENCODING="cp437")
    assert (outcome.returncode, outcome.stderr) == (1, b"")


def test_help_loads_none_of_the_heavy_libraries():
    imports = python("-X", "importtime", "-m", "ferrocheck", "--help").stderr.decode()
    assert "typer" in imports
    assert not [name for name in ("numpy", "ifcopenshell", "pydantic", "pandas") if name in imports]
