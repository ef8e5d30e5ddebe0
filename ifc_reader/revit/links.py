"""Finds the files of a model that was exported from Revit: its side files, and the exports of its links."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ifc_reader.arrays import Floats
from ifc_reader.elements import ExportFault, Fault
from ifc_reader.geometry.placement import IDENTITY
from ifc_reader.revit.side_file import read_side_file, side_file_beside


@dataclass
class ExportedFiles:
    """The further IFC files of a model with their axes, its side files, and the links that it lacks."""

    parts: list[Path]
    origins: dict[Path, Floats] = field(default_factory=dict)
    # Each with the numbers of the files that it describes, and its axes in the world.
    side_files: list[tuple[Path, range, Floats]] = field(default_factory=list)
    missing: list[ExportFault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def exported_files(model: Path, parts: Sequence[Path]) -> ExportedFiles:
    """Return what belongs to a model and its named parts. Raise ModelError if a side file is faulty."""
    found, path = ExportedFiles(list(parts)), side_file_beside(model)
    if path is None:
        return found
    content = read_side_file(path)
    linked = {(model.parent / link.file).resolve() for link in content.links if link.file}
    found.parts = [each for each in parts if each.resolve() not in linked]
    found.side_files.append((path, range(len(found.parts) + 1), IDENTITY))
    for link in content.links:
        export = model.parent / link.file
        if link.left_out:
            found.warnings.append(f"The linked model {link.name} is left out by choice, and weighs nothing.")
        elif link.problem or not export.is_file():
            why = link.problem or f"has no export {link.file} beside the model"
            found.missing.append(ExportFault(Fault.LINK, link.name, why, loads_below=math.inf))
        else:
            found.parts.append(export)
            found.origins[export] = link.matrix
            found.warnings.append(f"The linked model {link.name} is joined, from {link.file}.")
            if own := side_file_beside(export):
                found.side_files.append((own, range(len(found.parts), len(found.parts) + 1), link.matrix))
    return found
