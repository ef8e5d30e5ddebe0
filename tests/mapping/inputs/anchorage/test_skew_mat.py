import numpy as np

from sample_models.builder import box
from tests.mapping.inputs.beams.drawn import CONCRETE, builder, checked

BEARING = {"material": "Masonry", "psets": {"Pset_WallCommon": {"LoadBearing": True}}}


def test_the_corner_bars_of_a_skew_mat_share_the_support_with_their_neighbours():
    """The walls take 13.3 kN/m² × 2.25 m = 30 kN/m, which is 44 MPa in Ø12 at 150, far from f_yd."""
    b = builder()
    for x in (0, 4500):
        b.wall(f"W{x}", (x, 0), (x, 3000), 0, 2800, 200, **BEARING)
    b.slab("S", box(-100, 0, 4600, 3000), 3000, 200, **CONCRETE)
    for slope, z in ((1, 2831), (-1, 2843)):
        lines = []
        for start in np.arange(-2900, 4500, 212):
            ends = max(-70, start), min(4570, start + 2940)
            if ends[1] - ends[0] > 300:
                one, other = ((x, 1500 + slope * (x - start - 1470)) for x in ends)
                lines.append([(*one, z + 120), (*one, z), (*other, z), (*other, z + 120)])
        b.bars("mat", lines, 12, as_set=True)
    found = [each for each in checked(b, checks="anchorage").results if "end support" in each.message]
    assert found and {each.status for each in found} == {"pass"}
