"""Gathers the licence texts of everything in the zip."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterable
from importlib.metadata import Distribution
from pathlib import Path

# Texts for wheels that bring none, in a folder with the distribution's name.
SUPPLIED = Path(__file__).parent / "licences"

_LICENCE = re.compile(r"(?i)licen[cs]e|copying|notice")


def copy_licences(distributions: Iterable[Distribution], folder: Path) -> None:
    """Copy each distribution's licence texts into a folder of its own. Raise ValueError if one has none."""
    for each in distributions:
        name, target = each.metadata["Name"], folder / f"{each.metadata['Name']}-{each.version}"
        own = [file for file in each.files or () if file.parts[0].endswith(".dist-info")]
        texts = [file for file in own if _LICENCE.search("/".join(file.parts[1:]))]
        if not texts and not (SUPPLIED / name).is_dir():
            raise ValueError(f"{name} has no licence text; put one in windows/licences/{name}")
        if (SUPPLIED / name).is_dir():
            shutil.copytree(SUPPLIED / name, target)
        for file in texts:
            copy = target.joinpath(*(part for part in file.parts[1:-1] if part != "licenses"), file.name)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(str(file.locate()), copy)
