"""Turns a slab's load combinations into the design forces on its strips."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from checks.common.slabs.inputs import StripLoad
from checks.core.actions import PlateLoad
from ifc_reader.arrays import Floats, Mask

# On m_x, m_y, m_xy and v_x: the most sagging with each sense of twist, then hogging, then shear both ways.
_AIMS = np.array(
    [(1, 0, 1, 0), (1, 0, -1, 0), (-1, 0, 1, 0), (-1, 0, -1, 0), (0, 0, 0, 1), (0, 0, 0, -1)], float
)


def strip_load(
    loads: Sequence[PlateLoad], rows: slice, axis: Floats, sections: Mask, at_a_side: Mask
) -> StripLoad:
    """Return the governing forces on the strips along an axis.

    Some `rows` of the loads are those of the `sections`, then of the free sides of those `at_a_side`.
    """
    c, s = axis
    turning = np.array(
        [
            (c * c, s * s, 2 * c * s, 0, 0),
            (s * s, c * c, -2 * c * s, 0, 0),
            (-c * s, c * s, c * c - s * s, 0, 0),
            (0, 0, 0, c, s),
        ]
    )
    count = int(sections.sum())

    def turned(forces: Floats) -> Floats:
        """Return m_x, m_y, m_xy and v_x. Along a free edge the twisting moment runs as a shear force."""
        own = turning @ forces[rows]
        own[:count][at_a_side[sections], 3] += own[count:, 2]
        return own[:count]

    panels = turned(loads[0].panels)
    unloaded, places = _AIMS @ panels < 0, np.arange(len(panels))[:, None]
    lost: dict[bytes, Floats] = {}
    for load in loads:
        if (key := load.imposed.tobytes()) not in lost:
            lost[key] = (unloaded * load.imposed) @ panels.transpose(0, 2, 1)
    best = np.zeros((len(panels), len(_AIMS), 4))
    size, chosen = np.full(best.shape[:2], -np.inf), np.zeros(best.shape[:2], dtype=np.intp)
    for number, load in enumerate(loads):
        own = turned(load.forces[..., None]).swapaxes(1, 2) - lost[load.imposed.tobytes()]
        greater = (measure := np.einsum("naf,af->na", own, _AIMS)) > size + 1e-6
        best[greater], size[greater], chosen[greater] = own[greater], measure[greater], number

    def spread(values: np.ndarray) -> np.ndarray:
        """Return values for the sections, (sections, ...), on the whole grid: (..., stations, strips)."""
        whole = np.zeros((*values.shape[1:], *sections.shape), dtype=values.dtype)
        whole[..., sections] = np.moveaxis(values, 0, -1)
        return whole

    moments = best[:, :4, :3].reshape(-1, 2, 2, 3) * np.array([1.0, -1.0])[:, None, None]
    worse = np.arange(0, len(_AIMS), 2) + size.reshape(-1, 3, 2).argmax(axis=2)
    return StripLoad(
        spread(moments),
        spread(loads[0].forces[rows][:count] @ turning[0]),
        spread(size[:, 4:].max(axis=1)),
        tuple(load.combination for load in loads),
        spread(chosen[places, worse].astype(np.int16)),
    )
