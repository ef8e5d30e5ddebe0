"""Finds the levels of a column's links and the bars that they restrain, in the column's own axes."""

from __future__ import annotations

import numpy as np
import shapely

from ifc_reader.arrays import Floats, Indices, Mask
from ifc_reader.bars import Bars
from mapping.inputs.detailing.clusters import clusters, means

_ONE_SET = 30.0  # mm; links nearer to each other than this lie together
_PLAY = 20.0  # mm; a bar that is drawn this clear of a bend is still restrained by it
_NEAR_LEVEL = 450.0  # mm; cross-ties on alternate links still count
_KINK = np.radians(10.0)  # a smaller change of direction is no corner
_SPIRAL_TURNS = 1.9  # a closed link with hooks makes fewer turns


def link_stations(lines: list[Floats], width: float) -> Floats:
    """Return the levels in mm of links and of a spiral's turns.

    Cross-ties and hairpins, which are narrower than half the column, enclose nothing and are left out.
    """
    levels: list[float] = []
    for line in lines:
        plan = line[:, :2] - (line[:, :2].min(axis=0) + line[:, :2].max(axis=0)) / 2
        angle = np.unwrap(np.arctan2(plan[:, 1], plan[:, 0]))
        turns = np.abs(angle - angle[0]) / (2 * np.pi)
        if turns[-1] > _SPIRAL_TURNS and np.ptp(line[:, 2]) > 2 * _ONE_SET:
            levels += np.interp([*np.arange(turns[-1]), turns[-1]], turns, line[:, 2]).tolist()
        elif 4 * np.sqrt(np.linalg.eigvalsh(np.cov(plan.T))[0].clip(0)) > 0.5 * width:
            levels.append((line[:, 2].min() + line[:, 2].max()) / 2)
    values = np.array(levels)
    return means(clusters(values, _ONE_SET), values)


def restrained_bars(
    bars: Bars, link: Indices, lines: list[Floats], level: float, plan: Floats, diameter: Floats
) -> Mask:
    """Return True for each bar of a section in a bend, corner or curve of a link near that level."""
    restrained = np.zeros(len(plan), dtype=bool)
    off = np.array([max(line[:, 2].min() - level, level - line[:, 2].max(), 0.0) for line in lines])
    points = shapely.points(plan)
    for number in np.flatnonzero(off <= off.min(initial=np.inf) + _NEAR_LEVEL).tolist():
        line, bar = lines[number][:, :2], link[number]
        touching = (diameter + bars.diameter[bar]) / 2
        bent = bars.bend_radius[bars.offsets[bar] : bars.offsets[bar + 1] - 1] > 0
        chords = np.stack([line[:-1][bent], line[1:][bent]], axis=1)
        arcs = shapely.multilinestrings(chords) if bent.any() else None
        restrained |= shapely.distance(arcs, points) <= touching + _PLAY
        heading = np.diff(line, axis=0) @ (1, 1j)
        sharp = (np.abs(np.angle(heading[1:] * heading[:-1].conj())) > _KINK) & ~bent[1:] & ~bent[:-1]
        to_corner = np.linalg.norm(plan[:, None] - line[1:-1][sharp], axis=2).min(axis=1, initial=np.inf)
        restrained |= to_corner <= np.sqrt(2) * touching + _PLAY
    return restrained
