"""The programs that start the zip's own Python, wherever it is unpacked.

They are no batch files, since cmd.exe would split a dropped path such as R&D\\model.ifc.
"""

from __future__ import annotations

import io
import zipfile
from importlib.resources import files

LAUNCHERS = {"Check model.exe": "ferrocheck.dropped", "ferrocheck.exe": "ferrocheck.cli"}

_SCRIPT = """if __name__ == "__main__":
    from {module} import main

    main()
"""


def launcher(module: str) -> bytes:
    """Return a console program that calls a module's `main`. It is the kind that pip makes for a script."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr(zipfile.ZipInfo("__main__.py"), _SCRIPT.format(module=module))
    program = files("distlib").joinpath("t64.exe").read_bytes()
    return program + b"#!<launcher_dir>\\python\\python.exe\r\n" + script.getvalue()
