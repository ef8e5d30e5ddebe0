"""Lets ifcopenshell load its plugins on Windows from a folder with letters outside the code page."""

import locale
import sys
from contextlib import suppress


def allow_any_plugin_path() -> None:
    """Make the C runtime read paths as UTF-8. Python's own encodings do not follow it on Windows."""
    if sys.platform == "win32":
        with suppress(locale.Error):  # Windows before version 10 of 2018 has no such locale
            locale.setlocale(locale.LC_CTYPE, ".UTF-8")
