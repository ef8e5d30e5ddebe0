"""Expands ~, * and ? in the names of files, which Windows' shells leave to the program."""

from __future__ import annotations

import glob
import os


def expanded(name: str) -> list[str]:
    """Return the files that a name stands for, or else the name itself.

    Square brackets are plain letters, since downloads and copies have names such as "A [1].ifc".
    """
    if os.path.lexists(name):
        return [name]
    name = os.path.expanduser(name)  # noqa: PTH111 (a Path would rewrite an argument that is no path)
    is_pattern = "*" in name or "?" in name
    matches = glob.glob(name.replace("[", "[[]"), recursive=True) if is_pattern else []  # noqa: PTH207
    return sorted(matches) or [name]
