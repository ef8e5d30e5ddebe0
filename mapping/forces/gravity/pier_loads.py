"""Picks the loads that may govern a wall pier from its forces in every arrangement.

A section fails on a convex surface, so only the corners of the hull round its forces can govern. Those are
found as the forces that reach furthest in each of a few directions.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from checks.common.walls.inputs import on_strip
from checks.core.actions import ColumnLoad, PierLoad
from ifc_reader.arrays import Floats, Indices
from mapping.forces.gravity.arrangements import Rows, sustained_shares
from mapping.forces.gravity.pier_tables import AXIAL, FOOT, HEAD, IN_PLANE, OUT_OF_PLANE, SHEAR, SILL, SOFFIT
from mapping.idealisation.piers import Pier

# Shares of the depth: the lever on N that is added to a moment. Below 0, N relieves.
_LEVERS = np.array([-10, -0.5, -0.3, 0, 0.15, 0.4, 10])


class InPlane:
    """The loads on the bottom and the top of a whole pier."""

    def __init__(self, pier: Pier) -> None:
        self._length, self.places = pier.length, [0]

    def governing(self, forces: Floats) -> Indices:
        """Return the arrangements that may govern, of forces (arrangements, places, sections, forces)."""
        return np.concatenate([self._at(forces[:, 0, section]) for section in (SILL, HEAD)])

    def loads(self, rows: Rows) -> list[PierLoad]:
        """Return the loads that may govern."""
        forces = rows.forces.reshape(-1, 4, 4)
        return [
            PierLoad(rows.names[i], section == HEAD, N, V, M * self._length)
            for section in (SILL, HEAD)
            for i in self._at(forces[:, section])
            for N, V, M, _ in [forces[i, section].tolist()]
        ]

    @staticmethod
    def _at(forces: Floats) -> Indices:
        V, M = np.abs(forces[:, SHEAR]), forces[:, IN_PLANE]
        return _furthest(forces[:, AXIAL], [M, -M, V, V + np.abs(M)])


class Strips:
    """The loads on some strips of a pier that have the same bars. Bending about z is out of its plane."""

    def __init__(self, pier: Pier, numbers: Sequence[int], bearing: float) -> None:
        """`bearing` is the least eccentricity in mm of the load at the top."""
        self._pier, self._numbers, self._bearing = pier, numbers, bearing
        self.places = [0, *(number + 1 for number in numbers)]

    def governing(self, forces: Floats) -> Indices:
        """Return the arrangements that may govern, of forces (arrangements, places, sections, forces)."""
        return self._picked(forces)[1]

    def loads(self, rows: Rows) -> list[ColumnLoad]:
        """Return the loads that may govern."""
        table, arrangements, strips = self._picked(rows.forces.reshape(len(rows.names), -1, 4, 4))
        shares = sustained_shares(rows)
        return [
            ColumnLoad(on_strip(rows.names[i], self._numbers[strip]), *own, float(shares[i]))  # type: ignore[call-arg]
            for own, i, strip in zip(table.tolist(), arrangements, strips, strict=True)
        ]

    def _picked(self, forces: Floats) -> tuple[Floats, Indices, Indices]:
        """Return rows of N, My and Mz at top and bottom, with the arrangement and the strip of each."""
        pier, axial, forces = self._pier, self._axial(forces), forces[:, 1:]
        across = forces[..., OUT_OF_PLANE]
        top, bottom = (_larger(across[..., a], across[..., b]) for a, b in ((SOFFIT, HEAD), (FOOT, SILL)))
        top = _larger(top, np.where(top < 0, -1, 1) * self._bearing * np.maximum(axial[..., SOFFIT], 0))
        # Among several strips, the moment in the wall's plane is in their axial forces.
        along = forces[..., [HEAD, SILL], IN_PLANE] * pier.length * (len(pier.strips) == 1)
        moments = np.concatenate([along, np.stack([top, bottom], axis=-1)], axis=-1)
        N = np.stack([axial.max(axis=-1), axial.min(axis=-1)])
        table = np.column_stack([N.ravel(), np.tile(moments.reshape(-1, 4), (2, 1))])
        y, z = np.abs(table[:, 1:3]).max(axis=1) / pier.length, table[:, 3:] / pier.thickness
        largest = np.abs(z).max(axis=1)
        measures = [z.max(axis=1), -z.min(axis=1), 0.2 * largest + 0.4 * np.abs(z.sum(axis=1))]
        picked = _furthest(table[:, 0], measures + [y, y + largest] * bool(y.any()))
        _, arrangements, strips = np.unravel_index(picked, N.shape)
        return table[picked], arrangements, strips

    def _axial(self, forces: Floats) -> Floats:
        """Return N in each strip at each section, once the pier has cracked where it is in tension.

        That tension spreads over its vertical bars, which the bending check verifies, and the compression
        draws together into the strip at the other end.
        """
        pier, whole, axial = self._pier, forces[:, :1], forces[:, 1:, :, AXIAL]
        if len(pier.strips) == 1:
            return axial
        share = np.ptp(pier.strips[0]) / pier.length
        N, M = whole[..., AXIAL], whole[..., IN_PLANE]
        compressed = np.where(M > 0, len(pier.strips) - 1, 0) == np.array(self._numbers)[:, None]
        with_bars = 2 * np.abs(M) + N * share
        at_the_end = np.where(with_bars > N, with_bars, N * N * share / np.maximum(N - 2 * np.abs(M), 1e-9))
        return np.maximum(axial, np.where(compressed, at_the_end, np.minimum(N * share, 0)))


class PlainStrip:
    """The loads on the most compressed strip of a pier that takes no tension.

    Such a pier cracks, which spreads the moments out of its plane along it, and draws the axial force
    together towards its resultant. A pier that cannot stand so gets a load in tension.
    """

    def __init__(self, pier: Pier, bearing: float) -> None:
        """`bearing` is the least eccentricity in mm."""
        self._pier, self._bearing, self.places = pier, bearing, list(range(len(pier.strips) + 1))

    def governing(self, forces: Floats) -> Indices:
        """Return the arrangements that may govern, of forces (arrangements, places, sections, forces)."""
        return self._picked(forces)[0]

    def loads(self, rows: Rows) -> list[ColumnLoad]:
        """Return the loads that may govern."""
        found = zip(*self._picked(rows.forces.reshape(len(rows.names), -1, 4, 4)), strict=True)
        return [
            ColumnLoad(on_strip(rows.names[i], strip), float(N), Mz_top=float(M), Mz_bottom=float(M))
            for i, strip, N, M in found
        ]

    def _picked(self, forces: Floats) -> tuple[Indices, Indices, Floats, Floats]:
        """Return the arrangements that may govern, with the strip, its N and its moment in each."""
        pier, whole, strips = self._pier, forces[:, 0], forces[:, 1:, :, AXIAL].max(axis=2)
        total, least = whole[:, SILL, AXIAL], 1e-9
        # The share of the length, about the resultant, that is in compression.
        share = 1 - 2 * np.abs(whole[:, [SILL, HEAD], IN_PLANE]).max(axis=1) / np.maximum(total, least)
        stands = (total > 0) & (share > 0)
        block = total * np.ptp(pier.strips[0]) / pier.length / np.maximum(share, least)
        N = np.where(stands, np.maximum(strips.max(axis=1), block), -np.abs(whole[..., AXIAL]).max(axis=1))
        e = np.abs(whole[..., OUT_OF_PLANE]).max(axis=1) / np.maximum(total, least) * stands
        e = np.maximum(e, self._bearing)
        by_force = np.argsort(-N, kind="stable")
        own = by_force[np.diff(np.maximum.accumulate(e[by_force]), prepend=-1) > 0]
        own = own if (N >= 0).all() else by_force[-1:]
        return own, strips.argmax(axis=1)[own], N[own], (N * e)[own]


def _larger(one: Floats, other: Floats) -> Floats:
    return np.where(np.abs(one) >= np.abs(other), one, other)


def _furthest(N: Floats, moments: Sequence[Floats]) -> Indices:
    """Return the rows in which any of some moments, each over its depth, is greatest with a lever on N."""
    return np.unique((np.array(moments)[:, None] + _LEVERS[:, None] * N).round().argmax(axis=2))
