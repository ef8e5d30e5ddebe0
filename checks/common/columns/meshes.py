"""The vertical bars of a wall's strip, as one layer at each face."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from checks.core import units
from checks.core.bars import bar_area
from checks.core.units import Quantity
from checks.section.outline import Outline
from checks.section.section import Cage

# Diameter and spacing in mm, lightest first.
USUAL_MESHES = (
    *((8, 250), (8, 200), (8, 150), (10, 200), (10, 150), (12, 150)),
    *((12, 100), (16, 150), (16, 100), (20, 100), (25, 100), (32, 125), (32, 100)),
)
_HORIZONTAL_BAR = 10.0  # mm: the diameter allowed for between the cover and the vertical bars
_USUAL_BAR = 12.0  # mm: the diameter with which a stated area is placed


@dataclass(frozen=True)
class Mesh(Cage):
    """Layers along a strip. Two bars stand for each layer, so their size is no real one."""

    width: float = 1000.0
    size: tuple[float, float] | None = None  # the diameter and the spacing of each layer, of a proposal

    @property
    def label(self) -> str:
        """Return the bars in words, such as "Ø12 at 150 mm at each face"."""
        if self.size:
            return f"{mesh_name(*self.size)} {'at each face' if self.bars[0][0] else 'in the middle'}"
        return f"{units.text(1000 * self.area / self.width, Quantity.AREA_PER_WIDTH)} of vertical bars"


def mesh_name(diameter: float, spacing: float) -> str:
    """Return evenly spaced bars in words."""
    return f"{units.bar(diameter)} at {units.length(spacing)}"


def mesh_of(
    layers: Sequence[tuple[float, float]], width: float, size: tuple[float, float] | None = None
) -> Mesh:
    """Return the mesh of some layers, each as its offset y and its area in the strip's width."""
    bars = (
        (round(y, 1), side * width / 4, math.sqrt(2 * area / math.pi))
        for y, area in layers
        if area > 0
        for side in (-1, 1)
    )
    return Mesh(tuple(bars), width, size)


def stated_mesh(outline: Outline, cover: float, area: float) -> Mesh:
    """Return a strip's stated area of steel, with half of it at each face."""
    offset = _offset(outline, cover, _USUAL_BAR)
    return mesh_of([(-offset, area / 2), (offset, area / 2)], outline.size_z)


@lru_cache(maxsize=1024)
def buildable_meshes(outline: Outline, cover: float) -> tuple[Mesh, ...]:
    """Return the usual meshes that fit a strip, lightest first: at both faces, or else in the middle."""
    width = outline.size_z
    at_faces = tuple(
        mesh_of([(side * offset, bar_area(phi) * width / s) for side in (-1, 1)], width, (phi, s))
        for phi, s in USUAL_MESHES
        if (offset := _offset(outline, cover, phi)) >= phi
    )
    return at_faces or tuple(
        mesh_of([(0.0, bar_area(phi) * width / s)], width, (phi, s)) for phi, s in USUAL_MESHES
    )


def _offset(outline: Outline, cover: float, diameter: float) -> float:
    return max(outline.size_y / 2 - cover - _HORIZONTAL_BAR - diameter / 2, 0.0)
