"""The `revit install` command: copies the pyRevit extension, and records which Python runs the checker."""

from __future__ import annotations

import json
import os
import shutil
import sys
from pathlib import Path

from ferrocheck.errors import InputError

NAME = "Ferrocheck.extension"
LIBRARY = Path("lib", "ferrocheck_revit")

_PACKAGE = Path(__file__).resolve().parent


def install_extension(folder: Path | None) -> str:
    """Install the extension and return what to tell the user."""
    source, target = _shipped(), (folder or _pyrevit_folder()).resolve() / NAME
    if target.is_relative_to(source) or target.resolve() == source:
        raise InputError(f"{target} would replace the extension's own source; choose another folder")
    if target.exists() and not (target / LIBRARY).is_dir():
        raise InputError(f"{target} exists and is not Ferrocheck's extension; move it away")
    try:
        _replace(source, target)
    except OSError as error:
        reason = error.strerror or error
        raise InputError(f"{target} cannot be written: {reason}. If Revit is open, close it") from error
    if (written := target.resolve()) != target:
        raise InputError(
            f"Windows has put the extension in {written}, where Revit does not look, as it does for the "
            "Microsoft Store's Python. Name a folder outside AppData with --to DIR, or install from the zip"
        )
    advice = f' Unless pyRevit searches there, run: pyrevit extensions paths add "{target.parent}"'
    return (
        f"Installed {target}.{advice if folder else ''}\n"
        f"It runs the checker with {sys.executable}.\n"
        "Start Revit or reload pyRevit, and press Self-test on the Ferrocheck tab."
    )


def _shipped() -> Path:
    """Return the extension's folder: under revit/ in a checkout, and within this package in a wheel."""
    for place in (_PACKAGE.parent / "revit" / NAME, _PACKAGE / NAME):
        if (place / LIBRARY).is_dir():
            return place
    raise InputError("this installation lacks the Revit extension; install Ferrocheck again")


def _pyrevit_folder() -> Path:
    if not (roaming := os.environ.get("APPDATA")):
        raise InputError("pyRevit's folder is known only on Windows; name one with --to DIR")
    return Path(roaming, "pyRevit", "Extensions")


def _replace(source: Path, target: Path) -> None:
    """Copy the extension. An earlier installation stays whole until the new one is complete."""
    # -E: Revit's other add-ins set PYTHONHOME and PYTHONPATH for Pythons of their own.
    command = [sys.executable, "-E", "-X", "utf8", "-m", "ferrocheck"]
    record = json.dumps({"command": command, "folder": str(_PACKAGE.parent)}, indent=2)
    # Not tempfile's: on Windows its folders are private, and what is moved out of them stays so.
    scratch = target.with_name(f".ferrocheck-install-{os.getpid()}")
    scratch.mkdir(parents=True)
    new, old = scratch / "new", scratch / "old"
    try:
        ignored = shutil.ignore_patterns("__pycache__", "*.class")
        # The contents alone: a read-only source must not give a copy that cannot be replaced.
        shutil.copytree(source, new, ignore=ignored, copy_function=shutil.copyfile)
        (new / LIBRARY / "checker.json").write_text(record, encoding="ascii")
        if target.exists():
            target.rename(old)
        new.rename(target)
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        shutil.rmtree(scratch, ignore_errors=True)
