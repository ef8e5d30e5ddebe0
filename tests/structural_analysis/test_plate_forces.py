"""A plate's moments and shears on the default grid, against Timoshenko and Woinowsky-Krieger (nu = 0.3)."""

import numpy as np
import pytest
import shapely

from structural_analysis.model import FloorPart, PartType
from structural_analysis.plate_forces import PlateForces
from tests.structural_analysis.test_solve import SPAN, E, OneFloor, wall

Q = 0.01  # MPa
CORNERS = [(0, 0), (SPAN, 0), (SPAN, SPAN), (0, SPAN)]


def forces(sides, clamped, *points):
    """Moments over q a², and shears over q a."""
    part = FloorPart(PartType.SLAB, shapely.Polygon(CORNERS), E, True, 200.0, nu=0.3)
    walls = [wall(CORNERS[i - 1], CORNERS[i], clamped=clamped) for i in sides]
    floor = OneFloor(part, Q * SPAN**2, walls=walls, fineness=1.0)
    found = PlateForces(floor.floor.parts[0], SPAN * np.array(points))(floor.state)[..., 0]
    return found / (Q * SPAN * np.array([SPAN, SPAN, SPAN, 1, 1]))


def test_a_simply_supported_square():
    middle, corner, edge = forces(range(4), False, (0.5, 0.5), (0.1, 0.1), (0, 0.5))
    # Table 8: M = 0.0479 and Q = 0.338.
    assert middle[:2] == pytest.approx([0.0479, 0.0479], rel=0.02)
    m, n = np.meshgrid(*[np.arange(1, 60, 2)] * 2)  # Navier's series for the twisting moment
    terms = np.cos(0.1 * np.pi * m) * np.cos(0.1 * np.pi * n) / (m**2 + n**2) ** 2
    assert corner[2] == pytest.approx(-16 * (1 - 0.3) / np.pi**4 * terms.sum(), rel=0.05)
    assert edge[3] == pytest.approx(0.338, rel=0.1)


def test_a_clamped_square():
    middle, edge = forces(range(4), True, (0.5, 0.5), (0, 0.5))
    assert middle[0] == pytest.approx(0.0231, rel=0.03)  # table 35
    assert edge[0] == pytest.approx(-0.0513, rel=0.03)


def test_a_strip_meets_statics():
    across = (np.arange(24) + 0.5) / 24
    middle, quarter = (forces((0, 2), False, *((x, y) for y in across)).mean(axis=0) for x in (0.5, 0.25))
    assert middle[0] == pytest.approx(1 / 8, rel=0.005)
    assert quarter[0] == pytest.approx(3 / 32, rel=0.005)
