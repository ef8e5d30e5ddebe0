"""What happens when models are dropped on the launcher in Windows' Explorer, with no terminal to type in."""

from __future__ import annotations

import sys
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ferrocheck.console import BAD_INPUT, plain_errors, showing_progress, tolerate_any_letter
from ferrocheck.process import tune_process


def main() -> None:
    """Check the models that are named as arguments, and keep the window open until Enter is pressed."""
    tune_process()
    tolerate_any_letter()
    try:
        sys.exit(check_dropped([Path(each) for each in sys.argv[1:]]))
    finally:
        _answer("\nPress Enter to close this window.")


def check_dropped(models: Sequence[Path]) -> int:
    """Check the models and return the exit code. Open each page, and offer settings if there are none."""
    if not models:
        print("Drag an IFC file onto this program to check it. The reports are written beside the file.")
        return BAD_INPUT
    with plain_errors():
        from ferrocheck.batch import Options, check_models
        from ferrocheck.init_command import write_starter_files
        from ferrocheck.job import inputs_beside
        from mapping.settings.loading import settings_beside
        from reports.naming import PAGE

        pages = {model: model.with_name(model.stem + PAGE).absolute() for model in models}
        before = {model: _version(page) for model, page in pages.items()}
        code = check_models(models, Options())
        # A model that was refused still has the page of an earlier check.
        checked = [model for model, page in pages.items() if _version(page) != before[model]]
        for model in checked:
            webbrowser.open(str(pages[model]))
        for model in (each for each in checked if not settings_beside(inputs_beside(each))):
            if _answer(f"\n{model.name} has no settings. Write some to fill in? [y/N] ") in ("y", "yes"):
                with showing_progress() as progress:
                    lines = write_starter_files(model, (), inputs_beside(model).parent, progress)
                print("\n".join([*lines, "Then drop the model on this program again."]))
    return code


def _version(path: Path) -> tuple[int, int] | None:
    """Return what changes when a file is replaced, or None if it does not exist."""
    with suppress(OSError):
        status = path.stat()
        return status.st_ino, status.st_mtime_ns
    return None


def _answer(question: str) -> str:
    with suppress(EOFError, KeyboardInterrupt):
        return input(question).strip().lower()
    return ""
