"""The tutorial's model: a small flat-slab building as Revit exports it, with grids and rooms but no bars.

It has no settings file and its concrete names no class, since the tutorial states them.
"""

from pathlib import Path

from sample_models.builder import Builder, Rectangle, box

_X = {"1": 0, "2": 5400, "3": 10_800}
_Y = {"A": 5400, "B": 0}
_LEVELS = {"Ground": 0, "First": 3300, "Roof": 6600}
_SLAB, _EDGE, _PAD = 240, 900, 700  # mm: the slabs' thickness and overhang, and the footings' depth
_CONCRETE = "Concrete, Cast-in-Place gray"


def build() -> Builder:
    """Return the model."""
    b = Builder(name="Library")
    for name, z in _LEVELS.items():
        b.storey(name, z)
    left, right, front, back = -2500, _X["3"] + 2500, -2500, _Y["A"] + 2500
    b.grid(
        {name: [(x, front), (x, back)] for name, x in _X.items()},
        {name: [(left, y), (right, y)] for name, y in _Y.items()},
    )
    places = [(x, y) for y in _Y.values() for x in _X.values()]
    for number, (x, y) in enumerate(places, 1):
        b.footing(f"F{number}", x, y, 0, _PAD, Rectangle(1800, 1800), material=_CONCRETE)
        # One column through both storeys, as Revit models often have.
        top, section = _LEVELS["Roof"] - _SLAB, Rectangle(400, 400)
        b.column(f"C{number}", x, y, 0, top, section, material=_CONCRETE, object_type="Concrete 400 x 400")
    outline = box(-_EDGE, -_EDGE, _X["3"] + _EDGE, _Y["A"] + _EDGE)
    for name in ("First", "Roof"):
        b.slab(f"{name} slab", outline, _LEVELS[name], _SLAB, material=_CONCRETE)
    b.space("101", box(-_EDGE, -_EDGE, _X["2"], _Y["A"] + _EDGE), _LEVELS["First"], "First", "Archive")
    b.space(
        "102", box(_X["2"], -_EDGE, _X["3"] + _EDGE, _Y["A"] + _EDGE), _LEVELS["First"], "First", "Office"
    )
    return b


def write(folder: Path) -> None:
    """Write library.ifc into a folder."""
    build().write(folder / "library.ifc")
