"""The effective depth where no bars show it, and what is then assumed."""

from __future__ import annotations

from checks.common.punching.inputs import Bearing, Slab
from checks.core.values import Assumption, Source, SourcedValue

NO_BARS = Assumption(
    "top_steel_percent",
    "No bars are modelled in the slab, so the result gives the steel that is needed",
    "Model the bars, or state top_steel_percent: on the columns, or for a footing in a rule of its own",
)
NO_DEPTH = Assumption(
    "d_mm",
    "The slab's effective depth is not known; a cover of 30 mm (50 mm on the ground) is assumed",
    "Model the slab's bars, or state cover_mm or d_mm",
)
USUAL_COVER, USUAL_COVER_ON_GROUND = 30.0, 50.0  # mm, as NO_DEPTH says
_MIN_COVER, _MIN_DIAMETER = 10.0, 8.0  # mm: no slab is built with less


def usual_bar(h: float) -> float:
    """Return the diameter in mm of the largest tension bar that is usual in a slab of thickness h."""
    return 20.0 if h <= 300 else 25.0 if h <= 600 else 32.0


def bar_of(slab: Slab) -> SourcedValue[float]:
    """Return the diameter in mm of tension bars that are not modelled: as stated, or else the usual one."""
    return slab.bar or SourcedValue(usual_bar(slab.h), Source.DEFAULT)


def mean_depth(h: float, cover: float, diameter: float) -> float:
    """Return the mean effective depth of two layers of bars that cross."""
    return h - cover - diameter


def depth_without_bars(slab: Slab, bearing: Bearing) -> SourcedValue[float]:
    """Return d in mm, for two layers of the stated bar, or else of the usual one."""
    diameter = bar_of(slab).value
    if slab.cover:
        d = max(mean_depth(slab.h, slab.cover.value, diameter), 1.0)
        return SourcedValue(d, Source.DERIVED, slab.cover.assumed)
    cover = USUAL_COVER_ON_GROUND if bearing.on_ground else USUAL_COVER
    return SourcedValue(max(mean_depth(slab.h, cover, diameter), slab.h / 2), Source.ASSUMED, (NO_DEPTH,))


def maximum_depth(slab: Slab) -> float:
    """Return the largest d in mm that the slab can have: with the thinnest bars, and the thinnest cover."""
    return max(slab.h - (slab.cover.value if slab.cover else _MIN_COVER) - _MIN_DIAMETER, 1.0)
