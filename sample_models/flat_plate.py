"""A two-story flat plate to ACI 318, drawn in feet with US bars, and sound but for the faults in `PLANTED`.

Its columns and slabs resist the wind as a frame. Figures here are in inches.
"""

from pathlib import Path
from typing import Any

import numpy as np

from sample_models.builder import Builder, Rectangle, bar_mat, box, closed_link, spaced, stacked
from sample_models.builder.detailing import bar_positions
from sample_models.flat_slab.plan import grid_name
from sample_models.flat_slab.vertical_members import VerticalBars
from sample_models.office import Fault

IN = 25.4
BARS = {3: 0.375, 4: 0.5, 5: 0.625, 6: 0.75, 7: 0.875}

PLANTED = (
    Fault("B2 Ground", "slenderness", "a column 11 in square carries the middle of both floors"),
    Fault("B2 Ground", "punching", "the slab on that column is of 3000 psi concrete, and not of 5000"),
    Fault("A2 Level 2", "anchorage", "No. 6 bars lap by 10 in; the minimum is 12 in"),
    Fault("Footing C1", "anchorage", "dowels reach 5 in into the footing; the minimum is 8 in"),
    Fault("A1 Ground", "detailing", "ties 18 in apart; No. 6 bars allow 12 in"),
    Fault("Roof slab", "detailing", "1/2 in of cover to the bottom bars; 3/4 in is specified"),
)

SETTINGS = """\
# Settings for flat_plate.ifc. The model itself states the concrete's strength and the bars' grade.

[project]
name = "Flat plate sample"

[design]
code = "aci318"
units = "US"

[defaults]
braced = false
exposure = "interior"
aggregate_mm = "0.75 in"
subgrade_MN_m3 = "200 pci"
dead_kN_m2 = "20 psf"
live_kN_m2 = "50 psf"
wind_x_kN = "15 kip"   # on each floor, at strength level
wind_y_kN = "15 kip"

[[rules]]
where = { storey = "Roof" }
live_kN_m2 = "20 psf"
snow_kN_m2 = "25 psf"
wind_x_kN = "8 kip"
wind_y_kN = "8 kip"

[[rules]]
where = { name = "* Level 2 bars" }
stress_ratio = 0.5   # the upper columns use less than half of their strength

[[rules]]
where = { name = "Footing *" }
exposure = "earth"
"""

GRID, OVERHANG, STORY, SLAB, COLUMN = (0, 264, 528), 48, 144, 12, 18
FOOTING, FOOTING_DEPTH = 96, 26
CONCRETE, STEEL = "Concrete, 5000 psi", "ASTM A615 Grade 60"
LAP = 30  # class B needs 20 in
STORIES = ("Ground", "Level 2", "Roof")


def build(faults: bool = True, **builder_options: Any) -> Builder:
    """Return the building. `builder_options` are those of `Builder`, such as schema and dialect."""
    b = Builder(**{"name": "Flat plate", "unit": "ft", **builder_options})
    columns = {grid_name(i, j): (x, y) for i, x in enumerate(GRID) for j, y in enumerate(GRID)}
    for story, name in enumerate(STORIES):
        b.storey(name, story * STORY * IN)
        if story:
            _add_slab(b, name, story * STORY, faults)
        for mark, at in columns.items():
            fault = mark if faults else ""
            if not story:
                _add_footing(b, mark, at, fault)
            if name != "Roof":
                _add_column(b, mark, at, story, fault)
    return b


def write(folder: Path) -> None:
    """Write flat_plate.ifc and its settings into a folder."""
    build().write(folder / "flat_plate.ifc")
    (folder / "flat_plate.toml").write_text(SETTINGS, encoding="utf-8", newline="\n")


def _bars(b: Builder, name: str, lines: Any, size: int, bend: int = 6, **options: Any) -> None:
    """Add bars whose corners are in inches. `bend` is the inside diameter of their bends, in diameters."""
    d_b = BARS[size] * IN
    b.bars(name, np.multiply(lines, IN), d_b, bend * d_b, material=STEEL, **options)


def _size(fault: str) -> int:
    return 11 if fault == "B2" else COLUMN


def _verticals(at: tuple[int, int], size: int) -> VerticalBars:
    """Return the places of a column's No. 6 bars: eight, or four in the small one."""
    profile, count = Rectangle(size * IN, size * IN), 8 if size == COLUMN else 4
    places = np.array(bar_positions(profile, count, BARS[6] * IN, BARS[3] * IN, 1.5 * IN)) / IN
    outward = np.sign(places.round())
    return VerticalBars(places + at, outward / np.linalg.norm(outward, axis=1)[:, None], BARS[6])


def _add_footing(b: Builder, mark: str, at: tuple[int, int], fault: str) -> None:
    name, (x, y), reach = f"Footing {mark}", at, FOOTING / 2 - 3.5
    b.footing(
        name, x * IN, y * IN, 0, FOOTING_DEPTH * IN, Rectangle(FOOTING * IN, FOOTING * IN), material=CONCRETE
    )
    for layer, along in enumerate("xy"):
        z = 3 + (layer + 0.5) * BARS[7] - FOOTING_DEPTH
        _bars(b, f"{name} {along}", bar_mat(x - reach, y - reach, x + reach, y + reach, z, 10, along), 7)
    on_mat = 5.25 - FOOTING_DEPTH
    foot = [(0, -5)] if fault == "C1" else [(12, on_mat), (0, on_mat)]
    _bars(b, f"{mark} dowels", _verticals(at, _size(fault)).lines(*foot, (0, LAP)), 6, object_type="MAIN")


def _add_column(b: Builder, mark: str, at: tuple[int, int], story: int, fault: str) -> None:
    """Add a column whose bars start inside those from below, and are cranked out above the lap."""
    name, size, base, top = f"{mark} {STORIES[story]}", _size(fault), story * STORY, (story + 1) * STORY
    profile = Rectangle(size * IN, size * IN)
    b.column(name, at[0] * IN, at[1] * IN, base * IN, (top - SLAB) * IN, profile, material=CONCRETE)
    corners: list[tuple[float, float]] = [(-0.8, base), (-0.8, base + LAP + 2), (0, base + LAP + 12)]
    if story:
        corners += [(0, top - 2.4), (12, top - 2.4)]
    else:
        corners.append((0, top + (10 if fault == "A2" else LAP)))
    _bars(b, f"{name} bars", _verticals(at, size).lines(*corners), 6, object_type="MAIN")
    tie = closed_link((size - 3) * IN, (size - 3) * IN, BARS[3] * IN, (at[0] * IN, at[1] * IN, 0)) / IN
    levels = spaced(base + 2, top - SLAB - 2, 18.5 if fault == "A1" and not story else min(size, 12) - 1)
    _bars(b, f"{name} ties", stacked(tie, levels), 3, bend=4, mapped=True, object_type="LIGATURE")


def _add_slab(b: Builder, story: str, top: float, faults: bool) -> None:
    """Add a slab with No. 5 bars at 12 in in both faces, and more of them on top over the columns."""
    low, high = -OVERHANG, GRID[-1] + OVERHANG
    outline = box(low * IN, low * IN, high * IN, high * IN)
    predefined = "ROOF" if story == "Roof" else "FLOOR"
    concrete = "Concrete, 3000 psi" if faults and story != "Roof" else CONCRETE
    bottom_cover = 0.5 if faults and story == "Roof" else 0.75
    b.slab(f"{story} slab", outline, top * IN, SLAB * IN, material=concrete, predefined=predefined)
    mat = [(low + 2, high - 2, across) for across in np.arange(low + 3, high, 12).tolist()]
    mat.append((low + 2, high - 2, high - 3))
    through_columns = [(low + 2, high - 2, line - 3) for line in GRID]
    over_columns = [
        (max(along - 96, low + 2), min(along + 96, high - 2), line + offset)
        for along in GRID
        for line in GRID
        for offset in range(-63 if line else -39, 64 if line < GRID[-1] else 40, 12)
    ]
    for axis, letter in enumerate("xy"):
        inside = (axis + 0.5) * BARS[5]
        for face, runs, z in (
            ("bottom", mat + through_columns, top - SLAB + bottom_cover + inside),
            ("top", mat + over_columns, top - 0.75 - inside),
        ):
            lines = np.array([[(start, across, z), (end, across, z)] for start, end, across in runs])
            _bars(b, f"{story} {face} {letter}", lines[:, :, [axis, 1 - axis, 2]], 5)
