"""The steel that members with no bars need, on plans of each storey."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from checks.core import units
from checks.core.arrays import Floats
from ifc_reader.elements import Kind, Member
from reports.drawing import svg
from reports.required_steel import SteelRow
from reports.summary import Summary

_WIDTH, _MARGIN = 1000.0, 30.0  # of a drawing
_LETTER = 17.0  # the height of a figure on it
_TALLEST = 1.25  # a drawing's height over its width, which a page can hold
_CONCRETE = 'fill="#f0f2f5" stroke="#b9c1cd"'
# By whether the minimum governs.
_LINES = {False: 'stroke="#1a56a8" stroke-width="4"', True: 'stroke="#8b95a3" stroke-width="2.5"'}
NOTE = (
    "Each line runs along the bars, over the region that needs them. Grey figures are the code's minimum. "
    "Where figures would overlap, the greater is shown; the workbook has them all."
)


def steel_plans(summary: Summary) -> dict[str, dict[str, str]]:
    """Return the plans of each storey that needs steel, lowest first. Each is SVG, under its title."""
    storeys: dict[str, list[SteelRow]] = defaultdict(list)
    for row in summary.required_steel:
        if row.steel.area and row.steel.place.location:
            storeys[row.storey].append(row)
    return {name: _plans(summary, rows) for name, rows in storeys.items()}


def _plans(summary: Summary, rows: Sequence[SteelRow]) -> dict[str, str]:
    """Return one plan of a storey for each kind of member, face and direction of the bars."""
    layers: dict[str, list[SteelRow]] = defaultdict(list)
    for row in rows:
        layers[_layer(row)].append(row)
    members = [each for each in dict.fromkeys(row.element for row in rows) if isinstance(each, Member)]
    points = np.concatenate(
        [*map(_line, rows), *(shapely.get_coordinates(m.body.footprint) for m in members)]
    )
    view = _View(points)
    outlines = [view.outline(each) for each in sorted(members, key=lambda each: each.kind is not Kind.SLAB)]
    return {title: _plan(summary, title, layers[title], view, outlines) for title in sorted(layers)}


def _layer(row: SteelRow) -> str:
    """Return the title of the plan on which an entry is drawn."""
    steel = row.steel
    what = steel.bars_in(row.kind)
    if row.kind in ("slab", "footing") and len(steel.along) > 1:
        x, y = np.abs(np.subtract(steel.along[-1], steel.along[0]))
        what += f" along {'X' if x >= y else 'Y'}"
    return f"{row.kind.capitalize()}s: {what}, {units.unit_of(steel.quantity).symbol}"


def _line(row: SteelRow) -> Floats:
    return np.array(row.steel.along or [(row.steel.place.location or (0, 0))[:2]], dtype=float)


class _View:
    """The scale of a storey's plans."""

    def __init__(self, points: Floats) -> None:
        self._corner, extent = np.array([points[:, 0].min(), points[:, 1].max()]), np.ptp(points, axis=0)
        self._scale = _WIDTH / max(extent.max(), 1.0)
        width, self.height = (extent * self._scale + 2 * _MARGIN).tolist()
        self.width = max(width, self.height / _TALLEST)

    def on_page(self, points: Floats) -> Floats:
        """Return world points on the drawing."""
        return (points - self._corner) * (self._scale, -self._scale) + _MARGIN

    def path(self, points: Floats) -> str:
        """Return the SVG path through world points."""
        return "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in self.on_page(points).tolist()) + "h0"

    def outline(self, member: Member) -> str:
        """Return the SVG path of a member in plan."""
        rings = shapely.get_rings(shapely.get_parts(member.body.footprint.simplify(1 / self._scale)))
        return "".join(self.path(shapely.get_coordinates(ring)) for ring in rings)


def _plan(summary: Summary, title: str, rows: Sequence[SteelRow], view: _View, outlines: list[str]) -> str:
    lines, figures, taken = [], [], np.zeros((0, 4))
    for row in sorted(rows, key=lambda each: -each.steel.area):
        steel, line = row.steel, _line(row)
        text, least = units.figure(steel.area, steel.quantity), steel.minimum_governs
        tip = (
            f"{summary.title(row.element.id)}, {steel.place.label}: {units.text(steel.area, steel.quantity)}"
        )
        ends = view.on_page(line[[0, -1]])
        (x, y), (dx, dy) = ends.mean(axis=0), ends[1] - ends[0]
        # Lines that meet end to end stay apart.
        path = view.path(0.94 * line + 0.06 * line.mean(axis=0))
        lines.append(f'<path d="{path}" {_LINES[least]}><title>{svg.escaped(tip)}</title></path>')
        angle = (math.degrees(math.atan2(dy, dx)) + 91) % 180 - 91
        cos, sin = abs(math.cos(math.radians(angle))), abs(math.sin(math.radians(angle)))
        half = _LETTER / 2 * np.array([0.6 * len(text) * cos + sin, 0.6 * len(text) * sin + cos])
        if not (np.abs(taken[:, :2] - (x, y)) < taken[:, 2:] + half).all(axis=1).any():
            taken = np.vstack([taken, [x, y, *half]])
            turned = f"translate({x:.0f} {y:.0f})" + (f" rotate({angle:.0f})" if round(angle) else "")
            figures.append(
                svg.label(0, -5, text, more=f'transform="{turned}" fill="{svg.MUTED if least else svg.INK}"')
            )
    content = (
        f"<g {_CONCRETE}>" + "".join(f'<path d="{each}"/>' for each in outlines) + "</g>",
        f'<g fill="none" stroke-linecap="round">{"".join(lines)}</g>',
        f'<g font-size="{_LETTER - 1:g}" pointer-events="none">{"".join(figures)}</g>',
    )
    return svg.document(view.width, view.height, content, title)
