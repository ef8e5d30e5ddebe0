import pytest

from mapping.inputs.columns.section import column_geometry
from sample_models.builder import Frustum, Polygon, Prism, Rectangle, box
from tests.building import mapped
from tests.mapping.forces.gravity.analysed import empty


@pytest.mark.parametrize(("left", "slab", "whole"), [(1, False, True), (1, True, False), (80, False, False)])
def test_a_top_that_is_cut_to_a_roof_is_no_section(left, slab, whole):
    """A top that ends in an edge is a bearing face, unless a level slab lies on that edge."""
    b = empty()
    bevel = Frustum(Polygon(box(-100, -100, 100, 100)), Polygon(box(-100, -100, 100, left - 100)), 2700, 2900)
    b.element("IfcColumn", "Post", [Prism(Rectangle(200, 200), 0, 2700), bevel], material="C30/37")
    if slab:
        b.slab("Slab", box(-2000, -2000, 2000, 2000), 3100, 200, material="Precast C30/37")
    building = mapped(b)
    (length,) = building.structure.lengths
    assert (column_geometry(length, building).outline.area == pytest.approx(200**2)) is whole
