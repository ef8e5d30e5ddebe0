"""Draws a check's figure: to scale, or as a chart where its axes have titles."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import cycle
from typing import NamedTuple

import numpy as np

from checks.core import units
from checks.core.arrays import Floats
from checks.core.figures import Figure, Pen, Shape
from checks.core.units import Quantity
from reports.drawing import svg

WIDTH, FULL_WIDTH = 340, 700  # pixels
_HEIGHT, _PLAN_HEIGHT, _MARGIN = 270, 520, 26
_LARGE = 4000.0  # mm: a drawing of a whole member or floor takes the full width
_FILLED = (Pen.CONCRETE, Pen.SUPPORT, Pen.STEEL, Pen.OPENING, Pen.FIELD)
_WIDTHS = {Pen.EDGE: 1.6, Pen.GUIDE: 0.8, Pen.BAR: 3.0}  # pixels; other lines take 2
_DASHES = {Pen.PROVIDED: ("", "9 3 2 3", "2 3", "12 4"), Pen.REQUIRED: ("6 3", "2 3", "9 3 2 3")}
_DOT_COLOURS = {Pen.BAR: svg.INK, Pen.OTHER_BAR: "#8b95a3", Pen.BAR_AT_FAULT: "#c62828"}
_LIGHTEST, _DARKEST = np.array([234, 241, 251]), np.array([58, 116, 196])


class Drawing(NamedTuple):
    """A figure as SVG. Its title and its legend's words stay text, which the report sets."""

    title: str
    svg: str
    legend: tuple[tuple[str, str], ...]  # a sample as SVG, and what it stands for
    wide: bool  # it takes the sheet's full width


class _Frame(NamedTuple):
    """Turns a figure's points into pixels: point times `scale` plus `shift`."""

    width: float
    height: float
    scale: Floats
    shift: Floats
    behind: str
    pixels_per_mm: float = 0.0  # 0 in a chart


def draw(figure: Figure) -> Drawing:
    """Return the drawing of a figure, without the points that are not finite."""
    shapes = [shape for shape in map(_finite, figure.shapes) if len(shape.points)]
    corners = [shape.points + side * shape.radius for shape in shapes for side in {-1, 1} if shape.radius]
    points = np.concatenate([*corners, *(shape.points for shape in shapes)] or [np.zeros((1, 2))])
    low, high = points.min(axis=0), points.max(axis=0)
    frame = _chart(low, high, figure.axes) if figure.axes else _to_scale(low, high, shapes)
    dashed = list(_with_dashes(shapes))
    drawn = (_drawn(s, s.points * frame.scale + frame.shift, dash, frame.pixels_per_mm) for s, dash in dashed)
    # Of several shapes with one label, a line makes the better sample.
    labelled = (each for each in dashed if each[0].label and each[0].pen is not Pen.TEXT)
    keys: dict[str, str] = {}
    for shape, dash in labelled:
        if shape.label not in keys or not shape.radius:
            keys[shape.label] = _key(shape.pen, bool(shape.radius), shape.shade, dash)
    content = frame.behind, *dict.fromkeys(drawn), *_texts(shapes, frame)
    return Drawing(
        figure.title,
        svg.document(frame.width, frame.height, content, figure.title),
        tuple((sample, words) for words, sample in keys.items()),
        frame.width == FULL_WIDTH,
    )


def _finite(shape: Shape) -> Shape:
    finite = np.isfinite(shape.points)
    return shape if finite.all() else replace(shape, points=shape.points[finite.all(axis=1)])


def _with_dashes(shapes: Sequence[Shape]) -> Iterator[tuple[Shape, str]]:
    """Yield each shape with the dashes that tell its label from others of its pen.

    One without a label continues the one before.
    """
    unused = {pen: cycle(dashes) for pen, dashes in _DASHES.items()}
    given: dict[tuple[Pen, str], str] = {}
    for shape in shapes:
        if shape.pen in _DASHES and shape.label:
            if (shape.pen, shape.label) not in given:
                given[shape.pen, shape.label] = next(unused[shape.pen])
            given[shape.pen, ""] = given[shape.pen, shape.label]
        yield shape, given.get((shape.pen, ""), _DASHES.get(shape.pen, [""])[0])


def _drawn(shape: Shape, pixels: Floats, dash: str, pixels_per_mm: float) -> str:
    """Return a shape as circles, an outline or a line."""
    pen = shape.pen
    if pen is Pen.TEXT:
        return ""
    look = svg.PENS.get(pen, "")
    if pen is Pen.FIELD:
        shade = _LIGHTEST + (_DARKEST - _LIGHTEST) * min(max(shape.shade, 0.0), 1.0)
        look = 'fill="#{:02x}{:02x}{:02x}" stroke="#fff" stroke-width=".5"'.format(*map(round, shade))
    if shape.radius or pen is Pen.LOAD:
        radius = max(shape.radius * pixels_per_mm, 1.2) if shape.radius and pixels_per_mm else 3.5
        look = f'fill="{_DOT_COLOURS[pen]}"' if pen in _DOT_COLOURS else look
        circles = (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.2f}"/>' for x, y in pixels.tolist())
        return f'<g class="pen-{pen}" {look}>{"".join(dict.fromkeys(circles))}</g>'
    if pen not in _FILLED:
        width = (
            max(shape.width * pixels_per_mm, 0.7) if shape.width and pixels_per_mm else _WIDTHS.get(pen, 2.0)
        )
        look += f' stroke-width="{width:.2g}"' + (f' stroke-dasharray="{dash}"' if dash else "")
    return f'<path class="pen-{pen}" d="{svg.line_through(pixels, pen in _FILLED)}" {look}/>'


def _texts(shapes: Sequence[Shape], frame: _Frame) -> Iterator[str]:
    """Yield the texts, each at its point or, where that is taken, just above or below it."""
    labels = svg.Labels()
    for shape in shapes:
        if shape.pen is Pen.TEXT:
            half = len(shape.label) * svg.LETTER_WIDTH / 2
            for x, y in (shape.points * frame.scale + frame.shift).tolist():
                inside = min(max(x, half), frame.width - half)
                places = [(inside, y + rows * svg.FONT_SIZE) for rows in (0, -1, 1, -2, 2)]
                yield labels.place(shape.label, places, f'class="pen-text" fill="{svg.INK}"')


@cache
def _key(pen: Pen, dotted: bool, shade: float, dash: str) -> str:
    """Return a pen's sample for the legend."""
    points = [(4, 1), (22, 1), (22, 9), (4, 9)] if pen in _FILLED else [(1, 5), (25, 5)]
    sample = np.array([(20, 5)] if dotted or pen is Pen.LOAD else points, dtype=float)
    return svg.document(26, 10, [_drawn(Shape(pen, sample, radius=dotted, shade=shade), sample, dash, 0.0)])


def _to_scale(low: Floats, high: Floats, shapes: Sequence[Shape]) -> _Frame:
    """Return the frame of a drawing in mm, with a scale bar and, round a cross-section, its dimensions."""
    across, up = np.maximum(high - low, 1.0).tolist()
    is_plan = any(shape.pen is Pen.FIELD for shape in shapes)
    wide = is_plan or (across > _LARGE and across > 2 * up)
    width, height = (FULL_WIDTH if wide else WIDTH), (_PLAN_HEIGHT if is_plan else _HEIGHT)
    scale = min((width - 2 * _MARGIN) / across, (height - 2 * _MARGIN) / up)
    left, top = (width - across * scale) / 2, _MARGIN - 4
    right, bottom = width - left, top + up * scale
    behind = [svg.scale_bar(4, bottom + _MARGIN, scale)]
    if all(
        s.pen in (Pen.CONCRETE, Pen.STEEL, Pen.OPENING) or (s.pen is Pen.BAR and s.radius) for s in shapes
    ):
        over = f"M{left:.1f} {top - 11}v6m0-3H{right:.1f}m0-3v6"
        behind += [
            svg.thin(f"{over}M{left - 11:.1f} {top}h6m-3 0V{bottom:.1f}m-3 0h6"),
            svg.label(width / 2, top - 12, units.figure(across, Quantity.LENGTH)),
            svg.upright_label(left - 12, (top + bottom) / 2, units.figure(up, Quantity.LENGTH)),
        ]
    shift = np.array([left - low[0] * scale, top + high[1] * scale])
    return _Frame(width, bottom + _MARGIN + 4, np.array([scale, -scale]), shift, svg.scales(behind), scale)


def _ticks(low: float, high: float, count: float) -> list[float]:
    """Return round values that span a range and zero."""
    low, high = min(low, 0.0), max(high, 0.0)
    step = svg.round_step((high - low or 1.0) / count)
    first = math.floor(low / step + 1e-6)
    return [step * each for each in range(first, max(math.ceil(high / step - 1e-6), first + 1) + 1)]


def _chart(low: Floats, high: Floats, axes: tuple[str, str]) -> _Frame:
    """Return the frame of a chart, with its grid. One along a member takes the full width."""
    along_member = axes[0].endswith(f"({units.unit_of(Quantity.PLAN_LENGTH).symbol})")
    width, height = (FULL_WIDTH, 220) if along_member else (WIDTH, _HEIGHT)
    left, right, top, bottom = 56, width - 16, 8, height - 36
    xs, ys = _ticks(low[0], high[0], 3.5 * width / WIDTH), _ticks(low[1], high[1], 3.5)
    scale = np.array([(right - left) / (xs[-1] - xs[0]), (top - bottom) / (ys[-1] - ys[0])])
    shift = np.array([left - xs[0] * scale[0], bottom - ys[0] * scale[1]])
    at_x, at_y = (xs * scale[:1] + shift[0]).tolist(), (ys * scale[1:] + shift[1]).tolist()
    grid = [f"M{x:.1f} {top}V{bottom}" for x in at_x] + [f"M{left} {y:.1f}H{right}" for y in at_y]
    behind = [
        svg.thin("".join(grid), "#e6e9ee"),
        svg.thin(f"M{shift[0]:.1f} {top}V{bottom}M{left} {shift[1]:.1f}H{right}"),
        *(svg.label(x, bottom + 14, f"{value:g}") for x, value in zip(at_x, xs, strict=True)),
        *(svg.label(left - 5, y + 4, f"{value:g}", "end") for y, value in zip(at_y, ys, strict=True)),
        svg.label((left + right) / 2, height - 5, axes[0]),
        svg.upright_label(11, (top + bottom) / 2, axes[1]),
    ]
    return _Frame(width, height, scale, shift, svg.scales(behind))
