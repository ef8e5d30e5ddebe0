"""Treats a slab or wall as a flat panel, and measures the steel and the gaps of each layer of its bars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from checks.common.detailing.inputs import BarLocations, Face, PanelLayer
from checks.common.detailing.rule_results import whole_mm
from ifc_reader.arrays import Floats, Mask
from ifc_reader.body import Area
from mapping.inputs.detailing.context import DetailingContext
from mapping.inputs.detailing.layers import WIDTH, LayerScan, ScanLines

EDGE_ZONE = 100.0  # mm; bars stop at their cover, or start on a kicker
_ALONG = np.cos(np.radians(25.0))  # cosine; a bar at a wider angle belongs to another layer or is a diagonal
IN_PLANE = 0.2  # the sine of 12°; a leg that leaves the panel's plane more steeply is no part of a mat
_CENTRAL = 0.12  # of the thickness either side of the middle, where a bar belongs to neither face
SOLID_SHARE = 0.8  # of area times thickness; a panel with less volume is ribbed, hollow or tapered


@dataclass(frozen=True, eq=False)
class Panel:
    """The middle plane of a slab or wall, in mm."""

    origin: Floats  # in the middle of the thickness
    axes: Floats  # as rows: two in its plane, and the normal
    thickness: float
    region: Area  # where it needs bars, in its own axes

    def turned(self, angle: float) -> Panel:
        """Return the panel with its axes turned about the normal, by an angle in radians."""
        c, s = np.cos(angle), np.sin(angle)
        turn = np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])
        region = shapely.transform(self.region, lambda points: points @ turn[:2, :2].T)
        return Panel(self.origin, turn @ self.axes, self.thickness, region)


class BarLayer:
    """The bars that run along a panel's first axis, where they cross its scan lines.

    `offset` is each crossing's distance from the middle plane, and `within` limits that.
    """

    def __init__(
        self, context: DetailingContext, panel: Panel, number: int, within: tuple[float, float] | None = None
    ) -> None:
        self._panel, self._number, self._lines = panel, number, ScanLines(panel.region)
        (_, low, _, high), half = panel.region.bounds, panel.thickness / 2
        plane = panel.origin, panel.axes[0], panel.axes[1], (low - EDGE_ZONE, high + EDGE_ZONE)
        cut = context.cuts.series(*plane, within or (-half, half), self._lines.u, _ALONG, links=False)
        position = self._lines.positions(cut.plane, cut.u)
        order = np.argsort(position, kind="stable")
        order = order[np.abs(cut.direction[order] @ panel.axes[2]) < IN_PLANE]
        self._position, self._bar = position[order], cut.bar[order]
        self._diameter, self._ids = context.diameter[self._bar], context.ids
        self._heading = round(np.degrees(np.arctan2(panel.axes[0, 1], panel.axes[0, 0]))) % 180
        self.offset: Floats = (cut.point[order] - panel.origin) @ panel.axes[2]
        self.upper: Mask = self.offset > _CENTRAL * panel.thickness
        self.lower: Mask = self.offset < -_CENTRAL * panel.thickness

    def scan(self, which: Mask) -> LayerScan:
        """Return the scan across the chosen bars."""
        return LayerScan.of(self._lines, self._position[which], self._diameter[which], self._bar[which])

    def world(self, positions: Floats) -> Floats:
        """Return the world points of positions on the scan lines."""
        return self._panel.origin + self._lines.points(positions) @ self._panel.axes[:2]

    def layer(self, face: Face, which: Mask, scan: LayerScan, exempt: Mask, bare: Mask) -> PanelLayer:
        """Return the input for the chosen bars. `exempt` gaps need no bars, and `bare` ones may need none."""
        weight = self._diameter[which] ** 2
        offset = np.abs(self.offset[which]) @ weight / weight.sum() if which.any() else 0.0
        d = round(self._panel.thickness / 2 + offset, 1)
        # A layer with no bars at all fails on its steel, which says enough.
        gaps = np.flatnonzero(~exempt & bool(len(scan.position)))
        beside = scan.beside(gaps)
        locations = BarLocations(np.where(beside < 0, "", self._ids[beside]), self.world(scan.middle[gaps]))
        density, first, last = scan.densities(~exempt & ~bare & (scan.size <= WIDTH))
        if not len(density):
            density, first, last = scan.densities(~exempt)
        if len(density):
            lowest = int(np.argmin(np.round(density, 4)))
            bars, at = scan.bar[first[lowest] : last[lowest] + 1], self.world(scan.position[first[[lowest]]])
            amounts = density[lowest], np.sort(density)[len(density) // 4], density.max()
        else:
            bars, at = scan.bar, self.world(scan.middle[:1])
            amounts = (scan.area.sum() / scan.size.sum(),) * 3
        sizes, weakest = whole_mm(scan.size[gaps]), BarLocations(self._ids[bars][None], at)
        number, heading = self._number, self._heading
        return PanelLayer(face, number, heading, d, sizes, bare[gaps], locations, *amounts, weakest)

    def full_layer(self, face: Face, which: Mask) -> tuple[PanelLayer, LayerScan]:
        """Return the input and the scan for chosen bars that are needed all over the panel."""
        scan = self.scan(which)
        none = np.zeros(len(scan.size), dtype=bool)
        return self.layer(face, which, scan, none, none), scan


def is_partly_reinforced(scans: Sequence[LayerScan]) -> bool:
    """Return True if none of the layers has bars over half of the panel, as where only trimmers are drawn."""
    shares = (s.size[s.size <= 1.5 * WIDTH].sum() / s.size.sum() * bool(len(s.position)) for s in scans)
    return max(shares) < 0.5
