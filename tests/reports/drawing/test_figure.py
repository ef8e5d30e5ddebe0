"""Figures as SVG, and the sections through the model at a bar issue."""

from xml.etree import ElementTree

import numpy as np
import pytest

from checks.core.check_specs import Check
from checks.core.figures import Figure, Pen, Shape
from checks.core.record import Record
from checks.core.results import Place
from ifc_reader.reading import read_model
from reports.drawing.bar_sections import bar_sections
from reports.drawing.figure import draw
from reports.drawing.model_index import ModelIndex
from sample_models.builder import Builder

SQUARE = np.array([(0.0, 0), (1000, 0), (1000, 1000), (0, 1000)])


def drawn(figure, pen):
    return ElementTree.fromstring(draw(figure).svg).findall(f".//*[@class='pen-{pen}']")


def pixels(path):
    return np.array(path.get("d").strip("MZ").split(), dtype=float).reshape(-1, 2)


@pytest.mark.parametrize("axes", [None, ("x (m)", "M (kNm)")])
@pytest.mark.parametrize("pen", Pen)
def test_every_pen_is_drawn_to_scale_and_in_a_chart(pen, axes):
    figure = Figure("<T>", (Shape(pen, SQUARE, "a & \x00b"),), axes)
    assert drawn(figure, pen)
    assert [words for _, words in draw(figure).legend] == ([] if pen is Pen.TEXT else ["a & \x00b"])


def test_a_bar_has_its_true_thickness_and_a_field_its_shade():
    shapes = (
        Shape(Pen.FIELD, SQUARE, shade=0.0),
        Shape(Pen.FIELD, SQUARE / 2, shade=1.0),
        Shape(Pen.BAR_AT_FAULT, SQUARE[:2], width=25),
    )
    (bar,), (light, dark) = (drawn(Figure("", shapes), pen) for pen in (Pen.BAR_AT_FAULT, Pen.FIELD))
    assert np.ptp(pixels(bar)[:, 0]) / float(bar.get("stroke-width")) == pytest.approx(1000 / 25, rel=0.05)
    assert light.get("fill") > dark.get("fill")


def test_a_figure_without_a_finite_point_is_still_drawn():
    assert not drawn(Figure("", (Shape(Pen.BAR, np.full((2, 2), np.nan)),), ("x", "y")), Pen.BAR)


@pytest.mark.parametrize("degrees", [0, 30, 135])
def test_a_section_shows_the_bar_at_fault_in_its_concrete_however_the_beam_is_turned(degrees, tmp_path):
    along = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0])
    aside, up = np.cross((0, 0, 1), along), np.array([0, 0, 1.0])
    builder = Builder()
    builder.storey("Ground", 0)
    corners = [(along * x + aside * y)[:2] for x, y in ((0, -150), (4000, -150), (4000, 150), (0, 150))]
    builder.slab("B1", [tuple(each.tolist()) for each in corners], top=500, thickness=500)
    for name, y, z, diameter in (("Low", -100, 22, 20), ("High", 100, 450, 12)):
        builder.bars(name, [[tuple(along * x + aside * y + up * z) for x in (40, 3960)]], diameter)
    model = read_model(builder.write(tmp_path / "beam.ifc"))
    low = next(each.id for each in model.bars.entities if each.name == "Low")
    place = Place(model.members[0].id, related=(low,), location=tuple(along * 2000 - aside * 100 + up * 22))
    result = Record(Check.DETAILING, place).verdict(2.0, "4.4.1", "Too little cover.")

    lengthwise, across = ({s.pen: s for s in each.shapes} for each in bar_sections(ModelIndex(model), result))
    concrete, bar = across[Pen.CONCRETE].points, across[Pen.BAR_AT_FAULT]
    assert np.ptp(concrete, axis=0) == pytest.approx([300, 500], abs=1)
    assert (bar.radius, across[Pen.OTHER_BAR].radius) == pytest.approx((10, 6), abs=0.1)
    assert bar.points[0, 1] - bar.radius - concrete[:, 1].min() == pytest.approx(12, abs=0.5)
    assert lengthwise[Pen.BAR_AT_FAULT].width == pytest.approx(20, abs=0.1)
    assert Pen.OTHER_BAR not in lengthwise  # it lies 200 mm behind the section
