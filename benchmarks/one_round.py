"""Takes DigitalHub from `init` through one round of answers, and counts the results that are still open.

    python -m benchmarks.one_round MODEL [--out DIR]

The answers are plausible values, and not those of the building's design.
"""

from __future__ import annotations

import argparse
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import ferrocheck
from benchmarks.tutorial import type_into
from ferrocheck.init_command import write_starter_files

_QUESTIONS = {
    **{"concrete": "C30/37", "steel": "B500B", "braced": "yes", "dead_kN_m2": "1", "live_kN_m2": "3"},
    **{"cover_mm": "30", "top_steel_percent": "1", "top_bar_mm": "16", "wall_steel_percent": "1"},
    **{"column_steel_percent": "4", "column_bar_mm": "25", "column_link_mm": "8"},
    "wall_horizontal_steel_percent": "0.4",
}
_DENSITIES = {
    **{"Leichtbeton - Mauerwerk": "10", "Fußbodenaufbau": "18", "Dachdeckung - Begrünung": "16"},
    **{"Dachdeckung - Flies": "2", "Dachdeckung - Bitumenbahn": "12", "Trockenbau - Gipsplatte": "9"},
    **{"Trockenbau - Rigips Die Dicke RFI": "9", "Trockenbau - Rigips Die Blaue RFI": "9"},
    **{"Dämmung - hart": "0.5", "Dämmung - weich": "0.3", "Dämmung - Isover Akustik TF": "0.3"},
}
_CONCRETE_WALLS = [f"Basiswand:STB {thickness}" for thickness in (200, 250, 300)]
ANSWERS = [
    *(["Questions", name, "Answer", value] for name, value in _QUESTIONS.items()),
    *(["Materials", name, "density_kN_m3", value] for name, value in _DENSITIES.items()),
    *(["Wall types", name, "bearing", "yes"] for name in _CONCRETE_WALLS),
    *(["Wall types", name, "earth_pressure", "no"] for name in _CONCRETE_WALLS),
    ["Wall types", "Basiswand:Leichtbetonmauerwerk 250", "bearing", "no"],
    ["Floors", "E01_OKRD", "live_kN_m2", "1"],  # its first row is the roof
    ["Slabs", "3BmeJtEDj3AQO77Os2w6hN", "on_ground", "yes"],
    ["Slabs", "3BmeJtEDj3AQO77Os2w6hN", "partly_on_ground", "yes"],
    ["Slabs", "3BmeJtEDj3AQO77Os2w6hN", "top_steel_percent", "1"],
    ["Slabs", "3LJODRGPbDdfXHXShFL8tL", "partly_on_ground", "yes"],
    ["Slabs", "3LF03GdXv2GhSTK1xTZzjV", "structural", "no"],  # a landing that touches nothing
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("--out", type=Path, help="where to write the workbook of issues")
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        model = Path(shutil.copy(arguments.model, folder))
        write_starter_files(model, (), model.parent, lambda _: None)
        type_into(model.with_suffix(".inputs.xlsx"), ANSWERS)
        report = ferrocheck.check(model)
    if arguments.out:
        report.write(arguments.out, "xlsx")
    print(report.digest.verdict)
    for cause in report.digest.causes:
        print(f"{cause.category.label}: {cause.title}, {cause.extent}")


if __name__ == "__main__":
    main()
