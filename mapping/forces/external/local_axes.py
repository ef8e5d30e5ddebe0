"""Transforms another program's moments into the section's axes. What is not known is tried every way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from checks.core.actions import ColumnLoad
from checks.core.results import Advisory
from mapping.forces.analytical_members import AnalyticalMember
from mapping.forces.external.diagrams import ForceDiagram
from mapping.structure.section import PlanSection

_AXES_UNKNOWN = Advisory(
    "FORCES-1",
    "The table does not say how the column's local axes lie, so its moments are tried about both axes and "
    "with both signs, which is on the safe side. To narrow this, set local_axes under [forces], and "
    "rotation_deg where members are matched by label.",
)
SIGNS_UNKNOWN = Advisory(
    "FORCES-2", "Which face the table's moments compress is not known, so they are tried with both signs."
)
SWAPPED = " (axes swapped)"  # ends the name of a load whose moments are tried about the other axes
_SIGNS = ((1, 1), (-1, 1), (1, -1), (-1, -1))

Matrix = tuple[float, float, float, float]  # by rows, from local (My, Mz) to the section's
_AS_IT_IS: Matrix = (1.0, 0.0, 0.0, 1.0)
_EXCHANGED: Matrix = (0.0, 1.0, 1.0, 0.0)


@dataclass(frozen=True)
class AxisTransform:
    """The possible transformations from a member's local axes to those of the column's section."""

    matrices: dict[str, Matrix]  # by what is added to the combination's name
    signed: bool
    advisories: tuple[Advisory, ...]

    def loads(self, name: str, diagram: ForceDiagram) -> Iterator[ColumnLoad]:
        """Yield a diagram as column loads: one for each possible direction and sign of its moments."""
        stations = diagram.stations
        N_max, N_min = max(each.N for each in stations), min(each.N for each in stations)
        # Where the forces may not occur together, less compression can govern a column in bending.
        axial = [N_max if N_max >= -N_min else N_min] if diagram.ends_known else [N_max, N_min]
        envelope = not (diagram.ends_known and diagram.is_straight)
        if not envelope:
            top, bottom = stations[-1][2:4], stations[0][2:4]
        else:
            top = bottom = (max(abs(each.My) for each in stations), max(abs(each.Mz) for each in stations))
        signs = _SIGNS if envelope or not self.signed else _SIGNS[:1]
        Vy, Vz = max(abs(each.Vy) for each in stations), max(abs(each.Vz) for each in stations)
        found: dict[tuple[float, ...], tuple[str, tuple[float, float] | None]] = {}
        for suffix, (yy, yz, zy, zz) in self.matrices.items():
            shears = (abs(zy) * Vz + abs(zz) * Vy, abs(yy) * Vz + abs(yz) * Vy) if Vy or Vz else None
            for sign_y, sign_z in signs:
                ends = [(sign_y * My, sign_z * Mz) for My, Mz in (top, bottom)]
                moments = [a * My + b * Mz for a, b in ((yy, yz), (zy, zz)) for My, Mz in ends]
                for N in axial:
                    found.setdefault(
                        (N, *(round(each, 3) + 0.0 for each in moments)), (name + suffix, shears)
                    )
        for (N, My_top, My_bottom, Mz_top, Mz_bottom), (title, shears) in found.items():
            yield ColumnLoad(title, N, My_top, My_bottom, Mz_top, Mz_bottom, envelope=envelope, shears=shears)


def axis_transform_for(
    members: list[AnalyticalMember], section: PlanSection, local_axes: str | None
) -> AxisTransform:
    """Return the transformation for a column length's members. `local_axes` is the setting of that name."""
    first = members[0]
    if first.sides is not None and all(member.sides is not None for member in members):
        y, z = (side[:2] / max(float(np.hypot(*side[:2])), 1e-9) for side in first.sides)
        yy, yz, zy, zz = (float(side @ axis) for axis in (section.z_axis, section.y_axis) for side in (z, y))
        signed = all(member.signed for member in members)
        return AxisTransform({"": (yy, yz, zy, zz)}, signed, () if signed else (SIGNS_UNKNOWN,))
    major_first, other = (_EXCHANGED, _AS_IT_IS) if first.major_is_Mz else (_AS_IT_IS, _EXCHANGED)
    if local_axes == "section" and section.size_z - section.size_y > 1:
        return AxisTransform({"": major_first}, False, (SIGNS_UNKNOWN,))
    advisory = SIGNS_UNKNOWN if local_axes == "section" else _AXES_UNKNOWN
    return AxisTransform({"": major_first, SWAPPED: other}, False, (advisory,))


def plan_moment(member: AnalyticalMember, My: float, Mz: float) -> tuple[float, float] | None:
    """Return N times the offset of its resultant along world X and Y; None if axes or signs are unknown."""
    if member.sides is None or not member.signed:
        return None
    x, y = (Mz * member.sides[0, :2] + My * member.sides[1, :2]).tolist()
    return x, y
