"""The geometry kernel's own process: it reads a small IFC text on each line, and prints one item's mesh."""

import json
import runpy
import sys
from pathlib import Path

ANSWER = "triangles "  # marks our lines among whatever the kernel prints


def main() -> None:
    """Answer each request on standard input with the item's vertices, in metres, and its triangles."""
    # By its path, since this process need not find our packages.
    runpy.run_path(str(Path(__file__).parents[1] / "plugin_paths.py"))["allow_any_plugin_path"]()
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    settings.set("mesher-angular-deflection", 0.13)  # gives 96 sides to a circle
    for line in sys.stdin:
        text, item = json.loads(line)
        try:
            file = ifcopenshell.file.from_string(text)
            shape = ifcopenshell.geom.create_shape(settings, file.by_id(item))
            answer = [shape.verts, shape.faces]
        except RuntimeError:
            answer = [[], []]
        print(f"\n{ANSWER}{json.dumps(answer)}", flush=True)


if __name__ == "__main__":
    main()
