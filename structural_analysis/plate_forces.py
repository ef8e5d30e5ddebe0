"""The moments and shears at many points of a slab, recovered from those at the centres of its cells."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from structural_analysis.arrays import Floats, Indices
from structural_analysis.mesh import cell_of
from structural_analysis.model import Stiffness
from structural_analysis.plate import Plate
from structural_analysis.results import FloorState


class PlateForces:
    """Measures a plate's forces at points, or weighted sums of them, in any state of its floor.

    A straight line between the centres of two cells would cut the peak of a span's moment by up to a tenth.
    A parabola through three does not, and its slope is the shear.
    """

    def __init__(self, plate: Plate, points: Floats, weights: sparse.csr_array | None = None) -> None:
        """`points` are in world axes. `weights` (places, points) turns them into the places measured."""
        self._plate, grid = plate, plate.grid
        local = plate.frame.local(points)
        (i, u, du), (j, v, dv) = _parabolas(grid.us, local[:, 0]), _parabolas(grid.vs, local[:, 1])
        pieces = grid.nearest_pieces[i[:, :, None], j[:, None, :]].ravel()
        starts, shape = np.arange(len(points) + 1) * 9, (len(points), len(grid.pieces.areas))

        def matrix(along: Floats, across: Floats) -> sparse.csr_array:
            own = sparse.csr_array(((along[:, :, None] * across[:, None, :]).ravel(), pieces, starts), shape)
            return own if weights is None else sparse.csr_array(weights @ own)

        self._value, self._slopes = matrix(u, v), (matrix(du, v), matrix(u, dv))

    def __call__(self, state: FloorState) -> Floats:
        """Return the forces in a state of the plate's floor, as `of` gives them."""
        return self.of(state.displacements, state.factors)

    def of(self, displacements: Floats, factors: Stiffness) -> Floats:
        """Return m_xx, m_yy, m_xy, v_x and v_y in world axes, per mm of width: (places, 5, cases).

        Sagging is positive, and v_x = dm_xx/dx + dm_xy/dy.
        """
        plate = self._plate
        central = plate.piece_moments(np.arange(self._value.shape[1]), displacements, factors)
        cases = central.shape[2]
        forces = np.empty((self._value.shape[0], 5, cases))
        forces[:, :3] = (self._value @ central.reshape(len(central), -1)).reshape(-1, 3, cases)
        forces[:, 3:] = 0
        for slope, (x, y) in zip(self._slopes, plate.frame.axes.T, strict=True):
            on_the_cut = x * central[:, [0, 2]] + y * central[:, [2, 1]]
            forces[:, 3:] += (slope @ on_the_cut.reshape(len(central), -1)).reshape(-1, 2, cases)
        return forces


def _parabolas(lines: Floats, x: Floats) -> tuple[Indices, Floats, Floats]:
    """Return three cells about each coordinate, and the weights on their centres for a value and a slope.

    Cells grow away from a support, so the third is taken on the side of the larger, clear of the kink there.
    """
    centres, sizes = (lines[:-1] + lines[1:]) / 2, np.diff(lines)
    count = min(len(centres), 3)
    low = cell_of(centres, x)
    backwards = sizes[np.minimum(low + 1, len(sizes) - 1)] < sizes[low] * (1 - 1e-6)
    first = np.clip(low - backwards, 0, len(centres) - count)
    cells = np.arange(len(centres) - count + 1)[:, None] + np.arange(count)
    c = (centres[cells] - centres[cells[:, :1]]) / 1e3
    inverse = np.linalg.inv(np.stack([np.ones_like(c), c, c**2], axis=1)[:, :count])[first]
    t, one = (x - centres[first]) / 1e3, np.ones(len(x))
    powers = np.array([[one, t, t**2], [0 * one, one / 1e3, 2 * t / 1e3]])[:, :count]
    value, slope = np.pad(np.einsum("nck,wkn->wnc", inverse, powers), ((0, 0), (0, 0), (0, 3 - count)))
    return np.minimum(first[:, None] + np.arange(3), len(centres) - 1), value, slope
