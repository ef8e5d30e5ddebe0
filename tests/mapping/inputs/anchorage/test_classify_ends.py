"""A gap between two slabs is an edge only if it is wider than the rounding of a cast joint."""

import pytest

from mapping.inputs.anchorage.classify_ends import BarEndClassifier
from mapping.inputs.anchorage.end_roles import EndRole
from sample_models.builder import box
from tests.building import mapped
from tests.mapping.inputs.anchorage.scenes import new


def roles(gap):
    b = new()
    b.slab("West", box(0, 0, 4000, 3000), 3000, 200)
    b.slab("East", box(4000 + gap, 0, 8000, 3000), 3000, 200)
    b.bars("Bar", [[(30, 500, 2840), (3970, 500, 2840)]], 12)
    return BarEndClassifier(mapped(b)).roles.role.tolist()


@pytest.mark.parametrize(
    ("gap", "at_the_joint"),
    [(0, EndRole.CURTAILED), (11, EndRole.CURTAILED), (14, EndRole.FREE_EDGE), (50, EndRole.FREE_EDGE)],
)
def test_a_gap_over_12_mm_is_an_edge(gap, at_the_joint):
    """The slabs have no supports, so they lie on the ground, where a bar may stop anywhere."""
    assert roles(gap) == [EndRole.FREE_EDGE, at_the_joint]
