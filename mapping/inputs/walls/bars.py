"""Gives each wall pier its bars, as drawn or as stated."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from checks.common.columns.inputs import BarSegment, ColumnReinforcement
from checks.common.columns.meshes import stated_mesh
from checks.common.walls.in_plane import even_bars
from checks.common.walls.inputs import PierBars
from checks.section.outline import Outline
from ifc_reader.elements import Element
from mapping.building import Building
from mapping.idealisation.piers import Pier
from mapping.settings.inputs import ParameterValues
from mapping.settings.parameters.walls import WALL_HORIZONTAL_STEEL, WALL_STEEL


class WallSteel(NamedTuple):
    """A pier's bars."""

    bars: PierBars
    strips: Sequence[tuple[Sequence[int], ColumnReinforcement | None]]  # the numbers of those that are alike
    entities: Sequence[Element] = ()


def stated_steel(pier: Pier, strip: Outline, cover: float, inputs: ParameterValues) -> WallSteel | None:
    """Return the steel that the settings state for a pier, or None."""
    if not (vertical := inputs.get(pier.walls[0], WALL_STEEL)):
        return None
    rho_h = inputs.get_or_default(pier.walls[0], WALL_HORIZONTAL_STEEL, 0.0).value
    bars = even_bars(pier.length, pier.thickness, vertical.value, rho_h, vertical.source)
    mesh = stated_mesh(strip, cover, vertical.value * strip.area)
    own = ColumnReinforcement((BarSegment(mesh),), vertical.source) if vertical.value else None
    return WallSteel(bars, [(range(len(pier.strips)), own)])


def drawn_steel(piers: Sequence[Pier], building: Building) -> dict[Pier, WallSteel]:
    return {}
