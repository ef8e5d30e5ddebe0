"""Draws the buttons' icons, for Revit's light and dark themes: python revit/draw_icons.py"""

import struct
import zlib
from pathlib import Path

import numpy as np
import shapely
from shapely import LineString, Point, Polygon, affinity, box
from shapely.geometry.base import BaseGeometry

PANEL = Path(__file__).parent / "Ferrocheck.extension" / "Ferrocheck.tab" / "Checks.panel"
SIZE = 96
UNITS = 32
SAMPLES = 3

Colour = tuple[int, int, int]
Layers = list[tuple[BaseGeometry, Colour]]

INKS = {"icon.png": (60, 68, 80), "icon.dark.png": (222, 226, 232)}
RED, YELLOW, GREEN, BLUE = (222, 66, 60), (240, 190, 50), (56, 170, 96), (66, 140, 222)


def stroke(*points: tuple[float, float], width: float = 2) -> BaseGeometry:
    """Return a line with a width as an area."""
    return LineString(points).buffer(width / 2)


def icons(ink: Colour) -> dict[str, Layers]:
    """Return the layers of each button's icon, on a square of `UNITS` with y downward."""
    frame = box(2, 3, 26, 8) | box(9, 8, 15, 29)
    tick = stroke((15, 21), (20, 26), (29, 14), width=4)
    cross = stroke((19, 18), (29, 28), width=3.5) | stroke((29, 18), (19, 28), width=3.5)
    pointer = Polygon([(17, 12), (17, 28), (21, 24.5), (24, 31), (27, 29.5), (24, 23.5), (29.5, 23.5)])
    teeth = [affinity.rotate(box(13.3, 2, 18.7, 30), angle, (16, 16)) for angle in (0, 45, 90, 135)]
    gear = shapely.union_all([Point(16, 16).buffer(10.5), *teeth]) - Point(16, 16).buffer(5)
    sheet = stroke((6, 2), (20, 2), (26, 8), (26, 30), (6, 30), (6, 2))
    marks = [(box(9.5, y - 2, 13.5, y + 2), colour) for y, colour in ((11, RED), (17, YELLOW), (23, GREEN))]
    pulse = stroke((6, 17), (11, 17), (14, 10), (18, 23), (21, 16), (26, 16), width=2.5)
    dashes = stroke((3, 3), (22, 3), (22, 29), (3, 29), (3, 3)) - box(10, 0, 15, 32) - box(0, 13, 32, 19)
    columns = [(box(x, 9, x + 6, 29), colour) for x, colour in ((4, GREEN), (13, RED), (22, YELLOW))]
    return {
        "Check": [(frame - tick.buffer(1.5), ink), (tick, GREEN)],
        "CheckSelection": [
            (dashes - tick.buffer(1.5), BLUE),
            (box(9, 8, 15, 24) - tick.buffer(1.5), ink),
            (tick, GREEN),
        ],
        "Show": [(box(2, 3, 30, 8), ink), *columns],
        "Select": [(frame - pointer.buffer(1.5), RED), (pointer, ink)],
        "Report": [(sheet, ink), *marks, *((stroke((16.5, y), (22, y)), ink) for y in (11, 17, 23))],
        "Settings": [(gear, ink)],
        "Clear": [(frame, ink), (cross, RED)],
        "SelfTest": [(Point(16, 16).buffer(14.5) - Point(16, 16).buffer(12.3), ink), (pulse, BLUE)],
    }


def pixels(layers: Layers) -> np.ndarray:
    """Return the layers as a smoothed RGBA image."""
    steps = (np.arange(SIZE * SAMPLES) + 0.5) * UNITS / (SIZE * SAMPLES)
    x, y = np.meshgrid(steps, steps)
    fine = np.zeros((*x.shape, 4))
    for shape, colour in layers:
        fine[shapely.contains_xy(shape, x, y)] = (*colour, 255)
    mean = fine.reshape(SIZE, SAMPLES, SIZE, SAMPLES, 4).mean(axis=(1, 3))
    mean[..., :3] *= 255 / np.maximum(mean[..., 3:], 1)  # an edge keeps its colour, and fades by alpha alone
    return mean.round().astype(np.uint8)


def png(image: np.ndarray) -> bytes:
    """Return an RGBA image as a PNG file."""
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", SIZE, SIZE, 8, 6, 0, 0, 0),
        b"IDAT" + zlib.compress(b"".join(b"\0" + row.tobytes() for row in image), 9),
        b"IEND",
    )
    framed = (
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in chunks
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


if __name__ == "__main__":
    for file_name, theme_ink in INKS.items():
        for button, drawing in icons(theme_ink).items():
            (PANEL / f"{button}.pushbutton" / file_name).write_bytes(png(pixels(drawing)))
