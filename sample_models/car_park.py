"""The post-tensioned roof of a buried car park, based on the Nyhavna slab in Trondheim.

The slab, the columns, the top bars, the force on C1 and the nine variants of its joint are from Viken,
Hansen and Haugen (2022). The grid, the tendons, the pads and column C2 are invented to match, and nothing
has been designed for bending.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from sample_models.builder import (
    Builder,
    Circle,
    Dialect,
    Frustum,
    Prism,
    Rectangle,
    bar_mat,
    box,
    column_cage,
)
from sample_models.builder.shapes import Point2, Point3, rings


class Studs(NamedTuple):
    """The punching studs round a column: their rails, diameter, first distance and spacing, in mm."""

    rails: int
    per_rail: int
    diameter: float
    first: float
    spacing: float


COLUMN = Rectangle(600, 300)


class Variant(NamedTuple):
    """What lies between a column and the soffit, and the studs around it."""

    plan: Rectangle | Circle | None = None
    depth: float = 0
    tapered: bool = False
    studs: Studs | None = None
    column: Rectangle | Circle = COLUMN

    @property
    def is_head(self) -> bool:
        """Return True for a head, from which studs are set out; in a wide panel, they start at the column."""
        return self.tapered or (isinstance(self.plan, Rectangle) and self.plan.width < 1500)


VARIANTS = {
    "plain": Variant(),
    "head1": Variant(Rectangle(1000, 700), 150, True, Studs(18, 5, 10, 90, 170)),
    "head2": Variant(Rectangle(1000, 1000), 200, True, Studs(16, 4, 10, 90, 170)),
    "head3": Variant(Circle(1100), 200, True, Studs(18, 6, 10, 70, 176), Circle(500)),
    "head4": Variant(Rectangle(700, 400), 30, True),
    "panel1": Variant(Rectangle(3600, 2850), 75),
    "panel2": Variant(Rectangle(3600, 2850), 100, studs=Studs(8, 4, 12, 100, 250)),
    "panel3": Variant(Rectangle(980, 680), 100, studs=Studs(18, 5, 10, 90, 170)),
    "panel4": Variant(Rectangle(3000, 2700), 100, studs=Studs(8, 4, 12, 100, 250)),
}

SETTINGS = """\
# Settings for car_park.ifc. The model itself states the concrete class and the steel grade.

[design]
code = "ec2"
annex = "NO"

[defaults]
braced = true        # by the walls on all sides
exposure = "XC3"
aggregate_mm = 22
dead_kN_m2 = 10.0    # soil
live_kN_m2 = 3.5     # snow

# The walls' bars are not drawn, and their design for earth pressure is no part of this sample.
[[rules]]
where = { kind = "wall" }
steel = "B500NC"
wall_steel_percent = 1.1
cover_mm = 35
earth_pressure = false

# The spans are too uneven for the fixed beta, so it is stated.
[[rules]]
where = { name = ["C1", "C2"] }
beta = 1.15
sigma_cp_MPa = 0.8

# Each with a fire engine standing over it.
[[rules]]
where = { name = "C1" }
V_kN = 1592.3
N_kN = 1650

[[rules]]
where = { name = "C2" }
V_kN = 1081
N_kN = 1120
"""

GRID_X, GRID_Y = (0, 10_662, 16_000, 21_338), (0, 8467, 13_593)
C1, C2 = (10_662, 8467), (16_000, 8467)
SOFFIT, FLOOR = -300, -3300
WALL = 250
PAD, PAD_DEPTH = 2200, 900
B35, B500NC = "B35", "B500NC"


def build(variant: Variant = VARIANTS["panel2"]) -> Builder:
    """Return the car park, with the given variant of the joint at C1."""
    b = Builder(dialect=Dialect.TEKLA, name="Car park")
    b.storey("Car park", FLOOR)
    b.storey("Roof", SOFFIT)
    x1, y1 = GRID_X[-1], GRID_Y[-1]
    b.slab("Roof slab", box(-WALL / 2, -WALL / 2, x1 + WALL / 2, y1 + WALL / 2), 0, -SOFFIT, material=B35)
    corners = box(0, 0, x1, y1)
    for side, start, end in zip(
        ("south", "east", "north", "west"), corners, [*corners[1:], corners[0]], strict=True
    ):
        b.wall(f"Wall {side}", start, end, FLOOR, SOFFIT, WALL, material=B35)
    _joint(b, "C1", C1, variant)
    _joint(b, "C2", C2, Variant(Rectangle(2400, 2100), 100))
    for along, z in (("x", -259), ("y", -247)):
        b.bars(f"Bottom {along}", bar_mat(-75, -75, x1 + 75, y1 + 75, z, 200, along), 12, material=B500NC)
    for line in _tendons():
        b.tendon("Tendon", line, 13.82)
    return b


def write(folder: Path) -> None:
    """Write car_park.ifc and its settings into a folder."""
    (folder / "car_park.toml").write_text(SETTINGS, encoding="utf-8", newline="\n")
    build().write(folder / "car_park.ifc")


def _joint(b: Builder, name: str, at: Point2, variant: Variant) -> None:
    x, y = at
    under = SOFFIT - variant.depth
    solids: list[Prism | Frustum] = [Prism(variant.column, FLOOR, under, at)]
    if variant.plan and variant.tapered:
        solids.append(Frustum(variant.column, variant.plan, under, SOFFIT, at))
    elif variant.plan:
        b.element("IfcSlab", f"Panel {name}", [Prism(variant.plan, under, SOFFIT, at)], material=B35)
    b.element("IfcColumn", name, solids, material=B35)
    _pad(b, f"Pad {name}", x, y)
    cage = column_cage(x, y, FLOOR + 35, -85, variant.column, 4, 25, 8, 140, 35)
    main = [[(u, v, FLOOR - PAD_DEPTH + 100), top] for (u, v, _), top in cage.main]
    b.bars(f"{name} main", main, 25, material=B500NC)
    b.bars(f"{name} links", cage.links, 8, cage.link_mandrel, material=B500NC)
    for along, z in (("x", -55), ("y", -75)):
        mat = bar_mat(x - 2500, y - 2500, x + 2500, y + 2500, z, 125, along)
        b.bars(f"{name} top {along}", mat, 20, material=B500NC)
    if studs := variant.studs:
        face, foot = (variant.plan, SOFFIT) if variant.plan and variant.is_head else (variant.column, under)
        for u, v in stud_positions(face, studs):
            b.stud(f"{name} stud", (x + u, y + v, foot + 35), -foot - 80, studs.diameter, material=B500NC)


def _pad(b: Builder, name: str, x: float, y: float) -> None:
    """Add a pad whose mat is bent up at the ends; each layer stays clear of the other's bends."""
    b.footing(name, x, y, FLOOR, PAD_DEPTH, Rectangle(PAD, PAD), material=B35)
    end, side = PAD / 2 - 60, PAD / 2 - 260
    for along, dx, dy, level in (("x", end, side, 60), ("y", side, end, 76)):
        z = FLOOR - PAD_DEPTH + level
        mat = bar_mat(x - dx, y - dy, x + dx, y + dy, z, 105, along, leg=FLOOR - z - 60)
        b.bars(f"{name} bottom {along}", mat, 16, 320, material=B500NC)


def stud_positions(face: Rectangle | Circle, studs: Studs) -> list[list[float]]:
    """Return the studs' places in plan about a face, evenly spaced along each perimeter."""
    outline = shapely.Polygon(rings(face)[0])
    lines = (outline.buffer(studs.first + i * studs.spacing).exterior for i in range(studs.per_rail))
    shares = np.arange(studs.rails) / studs.rails
    return (
        shapely.get_coordinates([line.interpolate(shares, normalized=True) for line in lines])
        .round(1)
        .tolist()
    )


def _tendons() -> Iterator[list[Point3]]:
    """Yield tendons at 750 mm both ways, with one over each column line. 180 kN in each gives 0.8 MPa."""
    for y in _spread(C1[1], GRID_Y[-1]):
        yield [(x, y, z) for x, z in _drape(GRID_X, -100, -230)]
    for x in _spread(C1[0], GRID_X[-1]):
        yield [(x, y, z) for y, z in _drape(GRID_Y, -120, -210)]


def _spread(through: float, width: float) -> list[float]:
    return np.arange(through % 750, width, 750).tolist()


def _drape(grid: tuple[int, ...], high: float, low: float) -> list[Point2]:
    """Return a tendon's profile: from mid-depth at the anchors, in waves that peak over the column lines."""
    peaks = [-150, *[high] * (len(grid) - 2), -150]
    points: list[Point2] = [(grid[0], -150)]
    for (start, end), (before, after) in zip(pairwise(grid), pairwise(peaks), strict=True):
        for share in np.arange(1, 9) / 8:
            peak = before if share < 0.5 else after
            points.append(
                (start + share * (end - start), low + (peak - low) * math.cos(math.pi * share) ** 2)
            )
    return [(round(along, 1), round(z, 1)) for along, z in points]
