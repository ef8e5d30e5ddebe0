"""Finds the files that belong to a model by their names, in capitals or not, as Windows would."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path


def file_beside(model: Path, suffix: str, *other_names: str) -> Path | None:
    """Return NAME with a suffix beside NAME.ifc or NAME.checked.ifc, or else the first of the other names."""
    listed: dict[str, Path] = {}
    with suppress(OSError):  # a folder may let its files be read, and not be listed
        listed = {each.name.casefold(): each for each in sorted(model.parent.iterdir())}
    names = (model.stem + suffix, model.stem.removesuffix(".checked") + suffix, *other_names)
    paths = (each for name in names for each in (model.parent / name, listed.get(name.casefold())))
    return next((each for each in paths if each and each.is_file()), None)
