"""Tells a bar's nominal diameter from that of its solid, which Revit may draw over the ribs."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ifc_reader.arrays import Floats
from ifc_reader.bars import Bars
from ifc_reader.elements import ExportFault, Fault
from ifc_reader.model import ModelFile

# Of the solid's diameter. Outside this range a file's NominalDiameter is in another unit, or left over.
RIBBED = (0.75, 1.0)
_SAME_SIZE = 0.01  # sizes in inches are rounded by less than this share
_STANDARD_SIZES = np.array(
    [
        *(4, 4.2, 5, 5.5, 6, 6.3, 6.5, 7, 8, 9, 10, 12, 12.5, 14, 16, 18, 20, 22, 24, 25, 26, 28, 30, 32, 36),
        *(40, 50),
        *(11.3, 19.5, 25.2, 29.9, 35.7, 43.7, 56.4),  # Canada
        *(6.35, 9.525, 12.7, 15.875, 19.05, 22.225, 25.4, 28.65, 32.26, 35.81, 43.0, 57.33),  # United States
        *(9.5, 19.1, 28.6, 28.7, 31.8, 32.3, 34.9, 38.1, 41.3),  # the same in mm, and Japan
    ]
)
_REVIT = re.compile(r"(?i)revit| - exporter \d")  # older releases name only their build and their exporter
_ROUNDING = 0.04  # mm


def with_nominal_sizes(bars: Bars, nominal: Floats, limits: tuple[float, float]) -> Bars:
    """Return the bars with each entity's nominal diameter in mm, which is NaN where none is stated.

    It is used where its ratio to the solid's diameter lies within `limits`.
    """
    solid = bars.diameter if bars.solid_diameter is None else bars.solid_diameter
    stated = nominal[bars.entity].round(6)
    ratio = stated / solid
    differs = (limits[0] <= ratio) & (ratio <= limits[1]) & (np.abs(ratio - 1) > _SAME_SIZE)
    if not differs.any():
        return bars
    return replace(bars, diameter=np.where(differs, stated, bars.diameter), solid_diameter=solid)


def doubtful_sizes(bars: Bars, nominal: Floats, files: Sequence[ModelFile]) -> tuple[ExportFault, ...]:
    """Return a fault for each size of Revit's bars that is no standard one, and has no nominal diameter."""
    from_revit = {part for part, file in enumerate(files) if _REVIT.search(file.exporter)}
    unstated = np.isnan(nominal[bars.entity])
    faults = []
    for size in np.unique(bars.diameter[unstated]).tolist() if from_revit else ():
        if np.abs(_STANDARD_SIZES - size).min() > _ROUNDING:
            drawn = _ids(
                bars, np.unique(bars.entity[unstated & (bars.diameter == size)]).tolist(), from_revit
            )
            faults += [ExportFault(Fault.BAR_SIZE, f"{size:.4g} mm", elements=drawn)] if drawn else []
    return tuple(faults)


def _ids(bars: Bars, numbers: list[int], parts: Collection[int]) -> tuple[str, ...]:
    """Return the ids of those entities that are bars, and no meshes, in the given files."""
    entities = (bars.entities[number] for number in numbers)
    return tuple(each.id for each in entities if each.part in parts and each.ifc_class == "IfcReinforcingBar")
