"""Describes a cross-section for the solver: its areas and its bars, each with a stress-strain law."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from checks.core import units
from checks.core.arrays import Floats
from checks.core.bars import bar_area
from checks.section.laws import StressStrainLaw
from checks.section.outline import Outline

_SAME_PLACE = 1.0  # mm: bars that differ by no more in place and diameter mirror one another


@dataclass(frozen=True)
class Cage:
    """The longitudinal bars in a section, as (y, z, diameter) in mm. It may be empty."""

    bars: tuple[tuple[float, float, float], ...] = ()

    @cached_property
    def points(self) -> Floats:
        """Return y, z and the area of each bar, as an array (n, 3)."""
        return np.array([(y, z, bar_area(phi)) for y, z, phi in self.bars]).reshape(-1, 3)

    @cached_property
    def area(self) -> float:
        """Return the area of all the bars."""
        return float(self.points[:, 2].sum())

    @cached_property
    def I_y(self) -> float:
        """Return the bars' second moment of area about y."""
        return float(self.points[:, 2] @ self.points[:, 1] ** 2)

    @cached_property
    def I_z(self) -> float:
        """Return the bars' second moment of area about z."""
        return float(self.points[:, 2] @ self.points[:, 0] ** 2)

    @cached_property
    def centroid(self) -> tuple[float, float]:
        """Return y and z of the bars' centroid, or the origin if there are none."""
        y, z = self.points[:, 2] @ self.points[:, :2] / (self.area or 1.0)
        return float(y), float(z)

    @cached_property
    def mirrored(self) -> bool:
        """Return True if every bar has its like across each axis."""
        bars = np.array(self.bars).reshape(-1, 3)
        gaps = (np.abs(bars[:, None] - bars * flip).max(axis=2) for flip in ((-1, 1, 1), (1, -1, 1)))
        return all((gap <= _SAME_PLACE).any(axis=1).all() for gap in gaps)

    @property
    def label(self) -> str:
        """Return the bars in words, the thickest first, such as "4 Ø25 + 4 Ø16"."""
        counts = sorted(Counter(round(phi, 1) for _, _, phi in self.bars).items(), reverse=True)
        return " + ".join(f"{count} {units.bar(phi)}" for phi, count in counts) or "no bars"


@dataclass(frozen=True)
class Region:
    """An area of one material."""

    outline: Outline
    law: StressStrainLaw


class StrengthReduction(NamedTuple):
    """A factor on the forces at failure, which grows with the tensile strain of the farthest bar."""

    compression: float = 1.0
    tension: float = 1.0
    eps_compression: float = 0.0  # up to this strain the first factor applies
    eps_tension: float = 1.0  # and from this one the second


@dataclass(frozen=True)
class Section:
    """A cross-section, with moments taken about the origin.

    The first region is the concrete, which the strain limits are for. At failure its edge is at `eps_cu`;
    when it is wholly compressed, the plane of strain turns towards a uniform `eps_c`.
    """

    regions: tuple[Region, ...]
    cage: Cage
    steel: StressStrainLaw
    eps_cu: float = 0.0035
    eps_c: float = 0.002
    net: bool = False  # take the concrete that the bars displace out of the first region
    phi: StrengthReduction | None = None
