"""A plate on elastic ground that takes no tension, stiffened along the walls that stand on it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from structural_analysis.arrays import Floats
from structural_analysis.dofs import assembled, stacked
from structural_analysis.mesh import even_lines
from structural_analysis.model import GROSS, FloorPart
from structural_analysis.plate import Plate

_ALONG_A_WALL = 700.0  # mm between the points at which a wall bends with the plate
_LIFTED = 1e-4  # of the subgrade, which is left where the plate lifts, so that the matrix stays regular
_ROUNDS = 12
_SETTLED = 0.002  # of the area; less than this may still change between lifting and bearing


class Stiffener(NamedTuple):
    """A wall that bends with the plate, between two points in plan."""

    start: Floats
    end: Floats
    EI: float


class Raft:
    """A raft. `hard_points` are sets of points, each on one column or wall, through which its grid runs."""

    def __init__(self, part: FloorPart, hard_points: list[Floats], walls: Sequence[Stiffener] = ()) -> None:
        self.plate = plate = Plate(part, 0, hard_points, 1.0)
        self._size, (_, local, self._areas) = plate.grid.count, plate.grid.gauss
        self._on_the_ground = self._deflections(plate.frame.world(local))
        self._stiffness = assembled([plate.stiffness(GROSS)], self._size)
        for start, end, EI in walls:
            length = float(np.hypot(*(end - start)))
            if len(x := even_lines(length, _ALONG_A_WALL)) > 2:
                w = self._deflections(start + np.outer(x / length, end - start))
                curvatures = (w[:-2] - 2 * w[1:-1] + w[2:]) / x[1] ** 2
                self._stiffness = self._stiffness + EI * x[1] * (curvatures.T @ curvatures)

    def displacements(self, points: Floats, forces: Floats, subgrade: float, weight: float) -> Floats:
        """Return the displacements under downward forces (points, cases), on a subgrade in MPa per mm.

        `weight` is the raft's own, in MPa. It bends nothing, until the raft lifts off the ground.
        """
        loads = (
            self._deflections(points).T @ forces + (self._on_the_ground.T @ (weight * self._areas))[:, None]
        )
        found = self._solved(loads, subgrade * self._areas)
        for case in range(loads.shape[1]):
            bears = np.ones(len(self._areas), dtype=bool)
            for _ in range(_ROUNDS):
                now = self._on_the_ground @ found[:, case] >= 0
                if self._areas @ (now != bears) <= _SETTLED * self._areas.sum():
                    break
                bears = now
                found[:, case] = self._solved(
                    loads[:, case], subgrade * self._areas * np.maximum(bears, _LIFTED)
                )
        return found

    def _solved(self, loads: Floats, springs: Floats) -> Floats:
        ground = self._on_the_ground.T @ sparse.diags_array(springs) @ self._on_the_ground
        matrix = sparse.csc_matrix(self._stiffness + ground)
        return splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}).solve(loads)

    def _deflections(self, points: Floats) -> sparse.csr_array:
        return stacked([self.plate.deflection(points)], self._size)
