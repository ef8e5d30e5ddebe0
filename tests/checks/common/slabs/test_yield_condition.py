import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from checks.common.slabs.yield_condition import design_moment, wood_armer, yield_utilisation

MOMENTS, RESISTANCES = st.floats(-100, 100), st.floats(5, 100)


@pytest.mark.parametrize(
    ("m", "bottom", "top", "use"),
    [
        ((30, 20, 10), (40, 30), (0, 0), 0.8736),
        ((30, -25, 10), (34, 0), (0, 28.33), 0.5415),
        ((0, 0, 15), (15, 15), (15, 15), 0.366),
    ],
)
def test_wood_and_armer(m, bottom, top, use):
    """Worked out apart from this code, from the same recalled formulas, with resistances of 60 and 28."""
    for (m_x, m_y, m_xy), expected in ((np.array(m), bottom), (-np.array(m), top)):
        found = wood_armer(m_x, m_y, m_xy), wood_armer(m_y, m_x, m_xy)
        assert np.maximum(found, 0) == pytest.approx(expected, rel=0.01)
    assert yield_utilisation(*m, 60, 28) == pytest.approx(use, rel=0.01)


@seed(17)
@settings(max_examples=60, deadline=None, database=None)
@given(MOMENTS, MOMENTS, MOMENTS, RESISTANCES, RESISTANCES, st.floats(0, 3.14), st.floats(0.6, 2.5))
def test_skew_bars_agree_with_a_search_over_all_yield_lines(m_x, m_y, m_xy, first, second, angle, between):
    ways = np.array([(np.cos(each), np.sin(each)) for each in (angle, angle + between)])
    R = (ways.T * (first, second)) @ ways
    normals = np.array([f(np.linspace(0, np.pi, 4000)) for f in (np.cos, np.sin)])
    moment = (normals * (np.array([[m_x, m_xy], [m_xy, m_y]]) @ normals)).sum(axis=0)
    searched = (moment / ((first, second) @ (ways @ normals) ** 2)).max()
    along_x = design_moment(m_x, m_y, m_xy, R[0, 0], R[1, 1], R[0, 1]) / R[0, 0]
    along_y = design_moment(m_y, m_x, m_xy, R[1, 1], R[0, 0], R[0, 1]) / R[1, 1]
    assert max(along_x, along_y, 0) == pytest.approx(max(searched, 0), rel=1e-3, abs=1e-3)
