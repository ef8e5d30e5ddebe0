import pytest

from sample_models.builder import box
from tests.mapping.inputs.beams.drawn import builder, checked, columns


@pytest.mark.parametrize(
    ("material", "count"), [("C30/37 steel fibre", 1), ("Stahlfaserbeton C30/37", 1), ("C30/37", 0)]
)
def test_fibres_are_said_to_be_ignored(material, count):
    b = builder()
    columns(b, (0, 0), (4000, 0), (0, 4000), (4000, 4000), top=2800)
    slab = b.slab("S", box(-200, -200, 4200, 4200), 3000, 200, material=material)
    found = [each.elements for each in checked(b, checks="detailing").notices if "fibres" in each.message]
    assert found == [(slab,)] * count
