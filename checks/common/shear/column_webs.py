"""A column's section as it resists shear along each of its axes."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
import shapely

from checks.common.shear.webs import Web
from checks.section.outline import Outline, OutlineShape
from checks.section.section import Cage

_HOOP = math.pi / 4  # the mean share of a hoop's force that acts along the shear
_OFF_AXIS = 0.05  # of the depth; a bar that is nearer to the axis of bending is in no tension


@lru_cache(maxsize=4096)
def web_of(outline: Outline, cage: Cage, links: float, axis: int, cover: float) -> Web:
    """Return the web for shear along y (0) or z (1), in the weaker sense. `links` is their A_sw/s.

    d reaches the centroid of the bars in the half that is in tension. A circle has the mean width of its
    concrete down to there, and any other shape its least width.
    """
    edges, bars = outline.edges[:, axis], cage.points
    depth, webs = float(np.ptp(edges)), []
    for sense in (1, -1):
        own = bars[sense * bars[:, axis] > _OFF_AXIS * depth]
        A_sl = float(own[:, 2].sum())
        centroid = float(sense * own[:, axis] @ own[:, 2]) / A_sl if A_sl else 0.0
        webs.append((float((-sense * edges).max()) + centroid, A_sl))
    d, A_sl = min(each[0] for each in webs), min(each[1] for each in webs)
    if outline.form is OutlineShape.CIRCLE:
        above = shapely.clip_by_rect(outline.polygon, -depth, -depth, d - depth / 2, depth)
        return Web(above.area / d, d, outline.area, A_sl, _HOOP * links, cover)
    return Web(_least_width(outline, axis), d, outline.area, A_sl, links, cover)


def _least_width(outline: Outline, axis: int) -> float:
    """Return the least width of concrete over the middle half of the depth."""
    if outline.form is OutlineShape.RECTANGLE:
        return (outline.size_z, outline.size_y)[axis]
    edges, far = outline.edges[:, axis], outline.perimeter
    chords = [[(at, -far), (at, far)] for at in edges.min() + np.ptp(edges) * np.linspace(0.25, 0.75, 11)]
    lines = shapely.linestrings(np.array(chords)[..., :: -1 if axis else 1])
    return max(float(shapely.length(shapely.intersection(lines, outline.polygon)).min()), 1.0)
