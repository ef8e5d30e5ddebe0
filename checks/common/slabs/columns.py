"""The rules on the bars at the inner columns of a flat slab: the band of top bars, and the bottom bars."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from checks.common.bending.resistance import CompressionZone, required_force
from checks.common.slabs import figures
from checks.common.slabs.inputs import ColumnHead, Face
from checks.common.slabs.sections import Section, started
from checks.common.slabs.state import StripState
from checks.core import units
from checks.core.check_specs import Check
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import Quantity


def A_s_band(share: float, A_t: float) -> float:
    """Return the top steel that must lie in a quarter of the panel's width."""
    return share * A_t


def column_results(state: StripState, explained: bool) -> Iterator[Result]:
    """Yield two results for each face of each inner column, of which the worst of each kind is kept."""
    for head in (each for each in state.strips.heads if each.inner):
        section = Section(0, head.region, (head.station, head.strip))
        drawn = [figures.elevation(state.strips, section.at)] if explained else []
        record = Record(
            Check.BENDING, section.place(state.strips, Face.BOTTOM.item, "bars through the column")
        )
        record.draw(*drawn)
        yield _integrity(record, state, head)
        if head.A_s and state.materials.slabs.band_share and state.in_tension[Face.TOP][section.at]:
            place = section.place(state.strips, Face.TOP.item, "band of top bars")
            record = started(Check.BENDING, place, state.materials.slab)
            record.draw(*drawn)
            yield _band(record, state, head)


def _integrity(record: Record, state: StripState, head: ColumnHead) -> Result:
    rules, name = state.materials.slabs, state.strips.name
    clause = rules.clauses["integrity"]
    least = record.step("n_min", rules.bars_through_column, clause=clause, text="Bottom bars, at least")
    record.step("n", head.through, text="Bottom bars that pass through the column")
    message = f"Bottom bars {name} that pass through the column: {head.through}, of the {least} needed."
    remedy = f"Lead {least - head.through} more {name} through the column." if head.through < least else ""
    return record.verdict(least / max(head.through, 0.5), clause, message, remedy)


def _band(record: Record, state: StripState, head: ColumnHead) -> Result:
    strips, materials, i = state.strips, state.materials, head.station
    clause, (low, high) = materials.slabs.clauses["band"], head.panel
    ends = strips.y + np.array([[-0.5], [0.5]]) * strips.widths
    widths = np.diff(np.clip(ends, low, high), axis=0)[0] * (strips.b[i] > 0)
    moments = np.maximum(state.load.moments[Face.TOP, :, 0, i].max(axis=0) - state.added[i], 0)
    materials.bending.record_concrete(record)
    d = record.step(
        "d", state.resistances[Face.TOP].d[i, head.strip], Quantity.LENGTH, text="Effective depth"
    )
    text = "Hogging moment of the two half panels, at the column's face"
    record.step("M_t", moments @ widths, Quantity.MOMENT, clause, text)
    zone, deepest = CompressionZone.rectangle(1.0, d), materials.bending.x_u_over_d_max * d
    forces, _ = required_force(zone, materials.bending.block, d, moments, deepest, 0.0)
    A_t = record.step(
        "A_t", forces @ widths / materials.f_yd, Quantity.AREA, clause, "Top steel that it needs"
    )
    share = formula(A_s_band, materials.slabs.band_share, float(A_t))
    needed = record.evaluate("A_s_band", share, Quantity.AREA, clause, "Of that, in the band over the column")
    record.step("b", head.b, Quantity.LENGTH, clause, "Width of the band: a quarter of the panel")
    record.step("A_s", head.A_s, Quantity.AREA, text="Top bars in the band, as far as bond develops them")
    band = f"{units.text(head.b, Quantity.PLAN_LENGTH, 2)} over the column"
    message = (
        f"The {band} hold {units.area(head.A_s)} of top bars {strips.name}, and need {units.area(needed)}."
    )
    remedy = f"Add {units.area(np.ceil(needed - head.A_s))} of top bars {strips.name} in the {band}."
    return record.verdict(needed / head.A_s, clause, message, remedy if needed > head.A_s else "")
