import json
import re
import runpy
import struct
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

from ferrocheck import revit_install
from ferrocheck.cli import app
from tests.revit.bench import EXTENSION

PANEL = Path("Ferrocheck.tab", "Checks.panel")


def install(*arguments, appdata=None):
    return CliRunner().invoke(app, ["revit", "install", *map(str, arguments)], env={"APPDATA": appdata})


def test_it_goes_to_pyrevits_folder_and_records_this_python(tmp_path):
    assert install(appdata=str(tmp_path)).exit_code == 0
    library = tmp_path / "pyRevit" / "Extensions" / "Ferrocheck.extension" / "lib"
    assert (
        json.loads((library / "ferrocheck_revit" / "checker.json").read_text())["command"][0]
        == sys.executable
    )
    assert not list(library.rglob("__pycache__"))


def test_installing_again_leaves_nothing_of_the_old(tmp_path):
    assert "extensions paths add" in install("--to", tmp_path).output
    old_button = tmp_path / "Ferrocheck.extension" / PANEL / "Old.pushbutton"
    old_button.mkdir()
    assert install("--to", tmp_path).exit_code == 0
    assert not old_button.exists() and [each.name for each in tmp_path.iterdir()] == ["Ferrocheck.extension"]


def test_a_failed_copy_keeps_the_earlier_installation(tmp_path, monkeypatch):
    def full_disk(*_, **__):
        raise OSError(28, "No space left on device")

    install("--to", tmp_path)
    before = sorted(tmp_path.rglob("*"))
    monkeypatch.setattr(revit_install.shutil, "copytree", full_disk)
    run = install("--to", tmp_path)
    assert run.exit_code == 2 and "No space left" in run.output
    assert sorted(tmp_path.rglob("*")) == before


def test_it_says_so_if_windows_moves_the_extension_to_a_private_folder(tmp_path, monkeypatch):
    """The Microsoft Store's Python sees its private copy under the name that it asked for."""

    def redirected(source, target):
        (tmp_path / "LocalCache").mkdir()
        target.symlink_to(tmp_path / "LocalCache")

    monkeypatch.setattr(revit_install, "_replace", redirected)
    run = install("--to", tmp_path)
    assert run.exit_code == 2 and "LocalCache, where Revit does not look" in run.output


def test_what_it_refuses(tmp_path, monkeypatch):
    source = tmp_path / "source" / "Ferrocheck.extension"
    (source / revit_install.LIBRARY).mkdir(parents=True)
    monkeypatch.setattr(revit_install, "_shipped", lambda: source)
    (tmp_path / "Ferrocheck.extension").mkdir()
    (tmp_path / "file").touch()
    for arguments, words in (
        ((), "--to DIR"),
        (("--to", tmp_path), "is not Ferrocheck's"),
        (("--to", source.parent), "own source"),
        (("--to", tmp_path / "file"), "cannot be written"),
    ):
        run = install(*arguments)
        assert run.exit_code == 2 and words in run.output


def test_every_button_is_laid_out_with_a_tooltip_and_the_icons_that_our_code_draws():
    drawing = runpy.run_path(str(EXTENSION.with_name("draw_icons.py")))
    layout = re.findall(r"- (\w+)", (EXTENSION / PANEL / "bundle.yaml").read_text())
    assert len(layout) == 8
    assert sorted(layout) == sorted(each.stem for each in (EXTENSION / PANEL).glob("*.pushbutton"))
    for name in layout:
        button = EXTENSION / PANEL / f"{name}.pushbutton"
        assert re.search(r'title: ".+"\ntooltip: >-\n  \w', (button / "bundle.yaml").read_text())
        for file_name, ink in drawing["INKS"].items():
            drawn = drawing["pixels"](drawing["icons"](ink)[name])
            assert np.abs(pixels_of(button / file_name) - drawn.astype(int)).mean() == pytest.approx(
                0, abs=0.1
            )


def pixels_of(path):
    data = path.read_bytes()
    width, height = struct.unpack(">II", data[16:24])
    rows = np.frombuffer(zlib.decompress(data[data.index(b"IDAT") + 4 : -16]), np.uint8).reshape(height, -1)
    return rows[:, 1:].reshape(height, width, 4)
