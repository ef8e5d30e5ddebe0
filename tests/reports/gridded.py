"""A building with a grid, for the tests of locations and plans."""

import math

from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Place
from ifc_reader.reading import read_model
from sample_models.builder import Builder, Rectangle, box
from tests.reports.runs import ids

TURN, SHIFT = math.radians(30), (100_000, 50_000)


def world(x, y):
    return (
        SHIFT[0] + x * math.cos(TURN) - y * math.sin(TURN),
        SHIFT[1] + x * math.sin(TURN) + y * math.cos(TURN),
    )


def gridded_model(folder):
    """A turned building in metres. C1 runs through two storeys; the axes are drawn short."""
    builder = Builder(unit="m", rotation_deg=30, offset=(*SHIFT, 0))
    for name, z in (("Ground", 0), ("Window head", 1200), ("First", 3000), ("Roof", 6000)):
        builder.storey(name, z)
    numbers = {name: [(0, y), (3000, y)] for name, y in (("9", 0), ("10", 6000))}
    builder.grid(numbers, {name: [(x, 0), (x, 3000)] for name, x in (("A", 0), ("C", 10_000), ("B", 5000))})
    builder.column("C1", 5000, 0, -150, 6000, Rectangle(300, 300), storey="Ground")
    builder.slab("S1", box(0, 0, 10_000, 6000), 3000, 250)
    builder.slab("S2", box(0, 0, 10_000, 6000), 6000, 250)
    return read_model(builder.write(folder / "house.ifc"))


def at(model, name, z):
    place = Place(ids(model)[name], str(z), location=(*world(5000, 0), z))
    return Record(Check.SLENDERNESS, place).verdict(1.1, "5.8", "Too much.")
