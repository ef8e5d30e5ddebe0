"""How hard the bars of a beam work at a point, from which their anchorages and laps take their stress."""

from __future__ import annotations

import numpy as np

from checks.common.beams.diagrams import HOGGING, SAGGING
from checks.common.beams.inputs import BeamSpanInput
from checks.core.arrays import Floats
from checks.core.values import SourcedValue
from ifc_reader.elements import Member
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.beams.inputs import beam_inputs

Verified = list[tuple[BeamSpanInput, dict[int, Floats]]]


def stress_ratios(
    building: Building, forces: Forces, beam: Member, points: Floats
) -> SourcedValue[Floats] | None:
    """Return the shifted moment over the resistance of the bars as anchored, at world points (n, 3).

    A point's height chooses the face, and one in a support takes the greater value of the faces beside it.
    None means that the beam's bending is not verified all along.
    """
    spans = forces.once(_verified, building).get(beam.id)
    if not spans:
        return None
    ratios, outside = np.zeros((2, len(spans), len(points)))
    for row, (span, uses) in enumerate(spans):
        x = (points[:, :2] - span.origin) @ span.direction
        upper = 2 * points[:, 2] > np.interp(x, span.x, span.section.top + span.section.soffit)
        ratios[row] = np.where(
            upper, np.interp(x, span.x, uses[HOGGING]), np.interp(x, span.x, uses[SAGGING])
        )
        outside[row] = np.abs(x - x.clip(0, span.length))
    widest = max((end.width for span, _ in spans for end in span.ends if end), default=0.0)
    nearest = outside.min(axis=0)
    beside = outside <= np.where(nearest > 1, nearest + widest, 1)
    assumed = tuple(dict.fromkeys(each for span, _ in spans for each in span.forces.assumed))
    return SourcedValue((ratios * beside).max(axis=0), spans[0][0].forces.source, assumed)


def _verified(building: Building, forces: Forces) -> dict[str, Verified]:
    """Return the spans of each beam to which the rules for beams apply, with their utilisations."""
    along = building.code and building.code.bending_along.get(BeamSpanInput)
    if not along:
        return {}
    spans = forces.once(beam_inputs, building).reinforced
    disturbed = {span.place.element for span in spans if not all(e.weakens for e in span.disturbances)}
    found: dict[str, Verified] = {}
    for span in (span for span in spans if span.place.element not in disturbed):
        found.setdefault(span.place.element, []).append((span, along(span)))
    return found
