"""Columns and walls with their bars.

A vertical bar starts on a kicker, inside the bar that comes from below. Above that lap it is cranked out
to its place, and runs through the slab into the next lap, or is bent outwards into the roof.
"""

import math
from dataclasses import dataclass

import numpy as np

from sample_models.builder import Builder, Circle, Rectangle, closed_link, spaced, stacked
from sample_models.builder.bends import minimum_mandrel
from sample_models.builder.detailing import bar_positions, outer_link
from sample_models.flat_slab.plan import (
    ANCHOR_MANDREL,
    COVER,
    PAD_COVER,
    SLAB_THICKNESS,
    TOP_BARS_UNDERSIDE,
    Column,
    Pad,
    Plan,
    Wall,
)

KICKER = 100
END_LINK = 50
CRANK_SLOPE = 13  # 9.5.3(5): a change of direction below 1 in 12 needs no links of its own
ROOF_LEG_DIAMETERS = 28
FOOT_DIAMETERS = 14
WALL_VERTICAL, WALL_VERTICAL_SPACING = 12, 300
WALL_HORIZONTAL, WALL_HORIZONTAL_SPACING = 10, 350


@dataclass(frozen=True)
class Storey:
    """A storey of the building, with its bottom and top levels."""

    name: str
    number: int
    base: float
    top: float
    under_roof: bool

    @property
    def soffit(self) -> float:
        """Return the level of the underside of the slab above."""
        return self.top - SLAB_THICKNESS


@dataclass(frozen=True)
class VerticalBars:
    """The places of a member's vertical bars in plan, and the unit vectors out of the member."""

    places: np.ndarray
    outward: np.ndarray
    diameter: float

    def lines(self, *corners: tuple[float, float]) -> np.ndarray:
        """Return each bar's line through corners that are given as (distance outwards, height)."""
        heights = np.ones((len(self.places), 1))
        return np.stack([np.hstack([self.places + out * self.outward, z * heights]) for out, z in corners], 1)


def column_bars(column: Column) -> VerticalBars:
    """Return the vertical bars of a column."""
    places = np.array(bar_positions(column.profile, column.count, column.bar, column.link, column.cover))
    outward = places if isinstance(column.profile, Circle) else np.sign(places.round())
    return VerticalBars(places + column.at, outward / np.linalg.norm(outward, axis=1)[:, None], column.bar)


def wall_bars(wall: Wall) -> VerticalBars:
    """Return the vertical bars of a wall."""
    along, across, length = _wall_axes(wall)
    reach = wall.thickness / 2 - COVER - WALL_HORIZONTAL - WALL_VERTICAL / 2
    middles = wall.start + np.outer(spaced(60, length - 60, WALL_VERTICAL_SPACING), along)
    if wall.central:
        return VerticalBars(middles, np.tile(across, (len(middles), 1)), WALL_VERTICAL)
    outward = np.repeat([across, -across], len(middles), axis=0)
    return VerticalBars(np.vstack([middles, middles]) + reach * outward, outward, WALL_VERTICAL)


def add_column(b: Builder, plan: Plan, column: Column, storey: Storey) -> None:
    """Add one storey of a column, with its bars and links, and its starters if it stands on the pad."""
    name, lift, bars = f"{column.name} {storey.name}", column.lift(storey.number), column_bars(column)
    b.column(
        name,
        *column.at,
        storey.base,
        storey.soffit,
        column.profile,
        material=plan.vertical_concrete,
        inputs=lift.inputs,
    )
    full_lap = plan.vertical_lap_diameters * column.bar
    lap = lift.lap or full_lap
    if storey.number == 0:
        _add_starters(b, column.name, bars, column.pad, lap, column.starter_depth)
    _add_verticals(b, name, bars, storey, lap, column.lift(storey.number + 1).lap or full_lap)

    levels = _link_levels(column, storey, lap)
    shape, mandrel = outer_link(column.profile, column.link, column.cover, (*column.at, 0))
    b.bars(
        f"{name} links", stacked(shape, levels), column.link, mandrel, plan.compact, object_type="LIGATURE"
    )
    # 9.5.3(6): no bar may be further than 150 mm from a restrained one.
    if isinstance(column.profile, Rectangle) and column.count == 8 and max(column.size) > 400:
        diamonds = stacked(_diamond_link(column), [z + 2 * column.link for z in levels])
        b.bars(f"{name} inner links", diamonds, column.link, mapped=b.step.lean, object_type="LIGATURE")


def add_wall(b: Builder, plan: Plan, wall: Wall, storey: Storey) -> None:
    """Add one storey of a wall, with its bars, and its starters if it stands on the pad."""
    name, bars = f"{wall.name} {storey.name}", wall_bars(wall)
    b.wall(
        name,
        wall.start,
        wall.end,
        storey.base,
        storey.soffit,
        wall.thickness,
        material=plan.vertical_concrete,
    )
    lap = plan.vertical_lap_diameters * WALL_VERTICAL
    if storey.number == 0:
        _add_starters(b, wall.name, bars, plan.core.pad, lap, None)
    _add_verticals(b, name, bars, storey, lap, lap)

    along, across, _ = _wall_axes(wall)
    ends = np.array([wall.start + COVER * along, wall.end - COVER * along])
    reach = wall.thickness / 2 - COVER - WALL_HORIZONTAL / 2
    levels = spaced(storey.base + END_LINK, storey.soffit - END_LINK, WALL_HORIZONTAL_SPACING)
    offsets = [(WALL_VERTICAL + WALL_HORIZONTAL) / 2] if wall.central else [reach, -reach]
    faces = [np.column_stack([ends + offset * across, [0, 0]]) for offset in offsets]
    b.bars(f"{name} horizontal", [bar for face in faces for bar in stacked(face, levels)], WALL_HORIZONTAL)


def _wall_axes(wall: Wall) -> tuple[np.ndarray, np.ndarray, float]:
    length = math.dist(wall.start, wall.end)
    along = np.subtract(wall.end, wall.start) / length
    return along, np.array([-along[1], along[0]]), length


def _add_starters(
    b: Builder, name: str, bars: VerticalBars, pad: Pad, lap: float, depth: float | None
) -> None:
    on_mat = PAD_COVER + 2 * pad.bar + bars.diameter / 2 + 2 - pad.thickness
    bottom = [(0, -depth)] if depth else [(FOOT_DIAMETERS * bars.diameter, on_mat), (0, on_mat)]
    lines = bars.lines(*bottom, (0, KICKER + lap))
    b.bars(f"{name} starters", lines, bars.diameter, ANCHOR_MANDREL * bars.diameter, object_type="MAIN")


def _add_verticals(
    b: Builder, name: str, bars: VerticalBars, storey: Storey, lap: float, lap_above: float
) -> None:
    inside, start = bars.diameter + 1, storey.base + KICKER
    crank = start + lap + END_LINK
    corners = [(-inside, start), (-inside, crank), (0, crank + CRANK_SLOPE * inside)]
    if storey.under_roof:
        z = storey.top - TOP_BARS_UNDERSIDE - bars.diameter / 2
        corners += [(0, z), (ROOF_LEG_DIAMETERS * bars.diameter, z)]
    else:
        corners.append((0, storey.top + KICKER + lap_above))
    b.bars(
        f"{name} main",
        bars.lines(*corners),
        bars.diameter,
        ANCHOR_MANDREL * bars.diameter,
        object_type="MAIN",
    )


def _link_levels(column: Column, storey: Storey, lap: float) -> list[float]:
    """Return the levels of a column's links.

    They are closer along the lap and next to the slabs, by 9.5.3(3) and (4), with one beyond each lap end, by
    8.7.4.
    """
    widest = 0.95 * min(20 * column.bar, *column.size, 400)
    close = 0.6 * widest
    in_lap = min(close, 150) if column.bar >= 20 else close
    lap_end = storey.base + max(KICKER + lap, *column.size) + END_LINK
    head = storey.soffit - max(column.size) - END_LINK
    return [
        *spaced(storey.base + END_LINK, lap_end, in_lap),
        *spaced(lap_end, head, column.lift(storey.number).link_spacing or widest)[1:-1],
        *spaced(head, storey.soffit - END_LINK, close),
        *([] if storey.under_roof else [storey.soffit + 0.45 * SLAB_THICKNESS]),
    ]


def _diamond_link(column: Column) -> np.ndarray:
    """Return the link round the four middle bars of a square column."""
    mandrel = minimum_mandrel(column.link)
    to_bend_centre = column.size[0] / 2 - column.cover - column.link - mandrel / 2
    side = math.sqrt(2) * to_bend_centre + mandrel + 2 * column.link
    turn = np.array([[1, 1, 0], [-1, 1, 0], [0, 0, math.sqrt(2)]]) / math.sqrt(2)
    return closed_link(side, side, column.link) @ turn + (*column.at, 0)
