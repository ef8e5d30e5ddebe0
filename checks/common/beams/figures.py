"""Draws a span in elevation with its bars, and the demand against the resistance along it."""

from __future__ import annotations

import numpy as np
import shapely

from checks.common.beams.diagrams import HOGGING, SAGGING
from checks.common.beams.inputs import BeamSpanInput
from checks.common.beams.span import SpanState
from checks.common.beams.truss import Truss
from checks.core import units
from checks.core.arrays import Floats
from checks.core.figures import Figure, Pen, Shape
from checks.core.units import Quantity

_LAYER = 10.0  # mm; bars that differ less in level are drawn as one line
_SIMPLER = 0.003  # of a curve's height, by which the drawn line may leave it


def elevation(span: BeamSpanInput) -> Figure:
    """Return the span from the side, with its supports, its links and the bars in its web."""
    section, x = span.section, span.x
    datum, h = float(section.soffit.min()), float(section.h.max())
    soffit, top = section.soffit - datum, section.top - datum
    outline = np.column_stack([np.append(x, x[::-1]), np.append(soffit, top[::-1])])
    shapes = [Shape(Pen.CONCRETE, _simpler(outline, 1.0))]
    for side, end in enumerate(span.ends):
        if end:
            a, b = x[-side], x[-side] + min(end.width, 2 * h) * (1 if side else -1)
            low, high = soffit[-side] - h / 2 * end.direct, top[-side]
            shapes.append(Shape(Pen.SUPPORT, np.array([(a, low), (b, low), (b, high), (a, high)])))
            shapes.append(Shape(Pen.TEXT, np.array([((a + b) / 2, high + h / 4)]), end.name))
    if span.links and len(at := span.links.x):
        # One line runs up and down through all links, and between them along the main bars.
        inset = span.axis_distance
        ends = np.column_stack([np.interp(at, x, soffit) + inset, np.interp(at, x, top) - inset])
        ends[1::2] = ends[1::2, ::-1]
        shapes.append(Shape(Pen.GUIDE, np.column_stack([at.repeat(2), ends.ravel()])))
    return Figure("The span in elevation", (*shapes, *_bars(span, datum)))


def _bars(span: BeamSpanInput, datum: float) -> list[Shape]:
    """Return a line for each stretch of each layer of bars in the web."""
    bars, shapes = span.bars, []
    assert bars
    in_web = (bars.area > 0) & (np.abs(bars.across) <= span.section.b_w / 2)
    layer = np.round((bars.level - span.section.soffit[:, None]) / _LAYER)
    for each in np.unique(layer[in_web]):
        own = in_web & (layer == each)
        there = np.flatnonzero(own.any(axis=1))
        for run in np.split(there, np.flatnonzero(np.diff(there) > 1) + 1):
            ends = run[[0, -1]]
            level = np.where(own[ends], bars.level[ends], -np.inf).max(axis=1)
            shapes.append(Shape(Pen.BAR, np.column_stack([span.x[ends], level - datum])))
    return shapes


def moments(state: SpanState) -> Figure:
    """Return the shifted moment envelope and the resistance, with sagging drawn downwards."""
    x = state.span.x
    curves = [
        (Pen.GUIDE, "Envelope before the shift", -f(state.diagrams.M, axis=0)) for f in (np.max, np.min)
    ]
    for sense in (SAGGING, HOGGING):
        curves.append((Pen.REQUIRED, "Design moment", -sense * state.demands[sense].M_Ed))
        curves.append((Pen.PROVIDED, "Resistance", -sense * state.chords[sense].resistance.M_Rd))
    return chart("Moments along the span, with hogging upwards", x, curves, "M", Quantity.MOMENT)


def shears(truss: Truss) -> Figure:
    """Return the shear that flows to one end, and the resistance to it."""
    crossing = truss.crossing(truss.best_cot)
    curves = [
        (Pen.GUIDE, "Shear envelope", truss.V),
        (Pen.REQUIRED, "Design shear", crossing.V_Ed),
        (Pen.PROVIDED, "Resistance", np.maximum(crossing.V_Rd, truss.V_Rd_c)),
    ]
    x = truss.span.x[:: -1 if truss.side else 1]
    return chart("Shear along the span", x, curves, "V", Quantity.FORCE)


def torsions(truss: Truss, use: Floats) -> Figure:
    """Return the torsion, and the resistance that the utilisation at each station stands for."""
    twisted = truss.T > 0
    x, T = truss.span.x[:: -1 if truss.side else 1][twisted], truss.T[twisted]
    curves = [(Pen.REQUIRED, "Design torsion", T), (Pen.PROVIDED, "Resistance", T / use[twisted])]
    return chart("Torsion along the span", x, curves, "T", Quantity.MOMENT)


def chart(title: str, x: Floats, curves: list[tuple[Pen, str, Floats]], symbol: str, of: Quantity) -> Figure:
    """Return curves along a span, each with its pen and label. Their values are in N and mm."""
    along, up = units.unit_of(Quantity.PLAN_LENGTH), units.unit_of(of)
    scale = np.array([np.ptp(x), max(np.abs(y).max() for _, _, y in curves)]).clip(1e-9)
    shapes = tuple(
        Shape(
            pen,
            _simpler(np.column_stack([x, y]) / scale, _SIMPLER) * scale * (along.factor, up.factor),
            label,
        )
        for pen, label, y in curves
    )
    return Figure(title, shapes, (f"x ({along.symbol})", f"{symbol} ({up.symbol})"))


def _simpler(points: Floats, tolerance: float) -> Floats:
    if len(points) < 3:
        return points
    return shapely.get_coordinates(
        shapely.simplify(shapely.linestrings(points), tolerance, preserve_topology=False)
    )
