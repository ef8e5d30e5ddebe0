"""Curved and swept solids, tessellated by ifcopenshell's geometry kernel.

The kernel can crash or hang on a degenerate solid, so it runs in another process, started only when needed.
"""

from __future__ import annotations

import json
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import numpy as np

from ifc_reader import limits
from ifc_reader.arrays import Floats
from ifc_reader.errors import ShapeError
from ifc_reader.step.index import StepIndex
from ifc_reader.units import Entity

_PROGRAM = Path(__file__).with_name("tessellator.py")
_ANSWER = b"triangles "
_MAX_FAILURES = 3  # crashes or hangs in one file, after which the kernel is not started again
_FILE = """ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('{schema}'));ENDSEC;DATA;
{entities}
ENDSEC;END-ISO-10303-21;
"""


class GeometryKernel:
    """Tessellates the curved solids of one file, in a separate process."""

    def __init__(self, index: StepIndex, schema: str, project: Entity | None) -> None:
        self.index, self.schema = index, schema
        self._project = [] if project is None else [project.id()]  # it holds the units
        self._process: subprocess.Popen[bytes] | None = None
        self._failures = 0
        self._known: dict[int, Floats] = {}

    def triangles(self, item: Entity) -> Floats:
        """Return an item's triangles (n, 3, 3) in mm. Raise ShapeError if the kernel gives none."""
        if item.id() not in self._known:
            entities = self.index.closure([item.id(), *self._project], limits.MAX_FACES)
            if entities is None:
                raise ShapeError(f"its curved solid has more than {limits.MAX_FACES:,} parts")
            text = _FILE.format(schema=self.schema, entities=entities.decode("latin-1"))
            metres, faces = self._ask(text, item.id())
            corners = np.array(faces, dtype=np.intp).reshape(-1, 3)
            self._known[item.id()] = np.reshape(metres, (-1, 3))[corners]
        triangles = self._known[item.id()]
        if not len(triangles) or not self._project:
            raise ShapeError(f"its {item.is_a()} gives no solid")
        limits.require_few_faces(len(triangles))
        return triangles * 1000

    def close(self) -> None:
        """End the kernel's process, if it runs."""
        if self._process is not None:
            self._process.kill()
            with suppress(OSError), self._process:
                self._process = None

    def _ask(self, text: str, item: int) -> list[list[float]]:
        """Return the kernel's vertices and triangles for one item of a small IFC text."""
        if self._failures >= _MAX_FAILURES:
            raise ShapeError("its solid is curved, and the geometry kernel has failed too often on this file")
        with suppress(OSError):
            process = self._process = self._process or subprocess.Popen(
                [sys.executable, *_interpreter_flags(), str(_PROGRAM)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            assert process.stdin is not None and process.stdout is not None
            timer = threading.Timer(limits.MAX_KERNEL_SECONDS, process.kill)
            timer.start()
            try:
                process.stdin.write(json.dumps([text, item]).encode() + b"\n")
                process.stdin.flush()
                for line in process.stdout:
                    if line.startswith(_ANSWER) and line.endswith(b"\n"):
                        return json.loads(line.removeprefix(_ANSWER))
            finally:
                timer.cancel()
        self._failures += 1
        self.close()
        raise ShapeError("the geometry kernel failed on its curved solid, or took too long")


def _interpreter_flags() -> list[str]:
    """Return the flags that make a new Python import what this one does, whatever the environment sets."""
    flags = sys.flags
    passed_on = {"-I": flags.isolated, "-E": flags.ignore_environment, "-s": flags.no_user_site}
    passed_on |= {"-B": flags.dont_write_bytecode, "-Xutf8": flags.utf8_mode}
    return ["-P", *(flag for flag, is_set in passed_on.items() if is_set)]
