"""The design moment of one face of a plate, with the twisting moment. Tension in the face is positive."""

from __future__ import annotations

import numpy as np

from checks.core.arrays import Floats


def wood_armer(m_x: Floats, m_y: Floats, m_xy: Floats) -> Floats:
    """Return the design moment for the bars along x, by Wood and Armer. A negative one needs no steel."""
    twist = np.abs(m_xy)
    return m_x + twist**2 / np.maximum(np.maximum(twist, -m_y), 1e-9)


def yield_utilisation(
    m_x: Floats, m_y: Floats, m_xy: Floats, m_Rx: Floats, m_Ry: Floats, m_Rxy: Floats | float = 0.0
) -> Floats:
    """Return the greatest ratio of the moment to the resistance, on a yield line in any direction.

    m_Rxy is the twisting resistance of bars that lie askew. The resistances must be positive.
    """
    a, b = m_Rx * m_Ry - np.square(m_Rxy), (m_x * m_Ry + m_y * m_Rx) / 2 - m_xy * m_Rxy
    return (b + np.sqrt(np.maximum(b**2 - a * (m_x * m_y - m_xy**2), 0))) / a


def design_moment(
    m_x: Floats, m_y: Floats, m_xy: Floats, m_Rx: Floats, m_Ry: Floats, m_Rxy: Floats | float = 0.0
) -> Floats:
    """Return the moment that the bars along x must resist, with those along y taking what twist they can.

    Over its resistance, the greater of this and its like for y is the utilisation by the yield condition.
    """
    use = yield_utilisation(m_x, m_y, m_xy, m_Rx, m_Ry, m_Rxy)
    return np.minimum(wood_armer(m_x, m_y, m_xy - np.maximum(use, 0) * m_Rxy), use * m_Rx)
