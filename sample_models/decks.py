"""Four slabs between brick walls: a sound one, and one fault each in cracking, deflection and fire."""

from pathlib import Path
from typing import NamedTuple

from sample_models.builder import Builder, bar_mat, box

SPAN, WIDTH, TOP, WALL = 5000, 3000, 3000, 340


class Deck(NamedTuple):
    """One slab's details in mm, and the check and item that it fails."""

    name: str
    thickness: float
    cover: float
    bar: float
    spacing: float
    fails: tuple[str, str] | None = None


DECKS = (
    Deck("Sound deck", 240, 35, 12, 125),
    Deck("Garage deck", 300, 55, 16, 245, ("serviceability", "crack")),  # thick bars far apart, in salt
    Deck("Thin deck", 160, 25, 12, 100, ("serviceability", "deflection")),
    Deck("Store deck", 240, 25, 12, 125, ("fire", "")),  # 31 mm to its bars, where REI 120 needs 40
)

SETTINGS = """\
# Settings for decks.ifc.

[defaults]
steel = "B500B"
braced = true
exposure = "XC1"
dead_kN_m2 = 2.0
live_kN_m2 = 3.0
one_way = true
fire_minutes = 60

[[rules]]
where = { kind = "wall" }
bearing = true

[[rules]]
where = { name = "Garage deck" }
exposure = "XD3"
dead_kN_m2 = 8.5
live_kN_m2 = 1.0

[[rules]]
where = { name = "Store deck" }
fire_minutes = 120
"""


def build() -> Builder:
    """Return the four decks, side by side and apart."""
    b = Builder(name="Decks")
    b.storey("Ground", 0)
    for number, deck in enumerate(DECKS):
        _add_deck(b, deck, number * (WIDTH + 2000))
    return b


def _add_deck(b: Builder, deck: Deck, y0: float) -> None:
    soffit, y1, x0, x1 = TOP - deck.thickness, y0 + WIDTH, -WALL / 2, SPAN + WALL / 2
    for x in (0, SPAN):
        b.wall(f"Wall under {deck.name}", (x, y0), (x, y1), 0, soffit, WALL, material="Brick masonry")
    b.slab(deck.name, box(x0, y0, x1, y1), TOP, deck.thickness, material="C30/37")
    inset, z = deck.cover + deck.bar, soffit + deck.cover + deck.bar / 2
    mat = x0 + inset, y0 + inset, x1 - inset, y1 - inset
    b.bars(f"{deck.name} main", bar_mat(*mat, z, deck.spacing, "x"), deck.bar, as_set=True)
    b.bars(f"{deck.name} secondary", bar_mat(*mat, z + deck.bar / 2 + 5, 250, "y"), 10, as_set=True)


def write(folder: Path) -> None:
    """Write decks.ifc and its settings into a folder."""
    build().write(folder / "decks.ifc")
    (folder / "decks.toml").write_text(SETTINGS, encoding="utf-8", newline="\n")
