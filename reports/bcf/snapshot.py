"""A picture of a scene, drawn as if the concrete were glass: the issue is never hidden."""

from __future__ import annotations

import io

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from ifc_reader.arrays import Floats
from ifc_reader.elements import Kind
from reports.bcf.scene import Bar, MemberMesh, Scene
from reports.colours import COLOURS

_SIZE = (640, 480)  # pixels
_CONTEXT = (150, 160, 175)
_INK = (27, 36, 48)
_LIGHT = np.array([0.3, -0.5, 0.81])

Colour = tuple[int, ...]


def snapshot(scene: Scene, oversampling: int) -> bytes:
    """Return a scene as a PNG file. It is drawn `oversampling` times as large, and reduced to smooth it."""
    canvas = _Canvas(scene, oversampling)
    colour = ImageColor.getrgb(COLOURS[scene.standing])
    canvas.faces(scene.context, _CONTEXT, 0.25)
    canvas.edges(scene.context, _tint(_CONTEXT, 0.8))
    floors = [solid for solid in scene.solids if solid.member.kind is Kind.SLAB]
    if scene.bars or scene.other_bars:
        # The colour is kept for the bars.
        canvas.faces(scene.solids, _CONTEXT, 0.35)
        canvas.edges(scene.solids, _INK)
    else:
        canvas.faces(floors, colour, 0.2)
        canvas.faces([each for each in scene.solids if each not in floors], colour, 0.75)
        canvas.edges(scene.solids, colour)
    for bar in scene.other_bars:
        canvas.bar(bar._replace(diameter=0.0), _CONTEXT)
    for bar in scene.bars:
        canvas.bar(bar, colour)
    if scene.place is not None:
        canvas.ring(scene.place)
    canvas.caption(scene.standing.label, colour)
    return canvas.png()


def _tint(colour: Colour, strength: float) -> Colour:
    """Return a colour mixed with white, from white at a strength of 0 to the colour itself at 1."""
    return tuple(round(255 - (255 - part) * strength) for part in colour)


class _Canvas:
    """A picture in parallel projection along the camera's direction."""

    def __init__(self, scene: Scene, oversampling: int) -> None:
        self._scene, self._pixel = scene, oversampling
        self._image = Image.new("RGB", (_SIZE[0] * oversampling, _SIZE[1] * oversampling), "white")
        self._draw = ImageDraw.Draw(self._image)
        self._axes = np.column_stack([scene.right, -scene.up]) * self._image.height / (2 * scene.radius)

    def _at(self, points: Floats) -> Floats:
        """Return the pixels at which points in world mm are seen."""
        return (points - self._scene.centre) @ self._axes + np.array(self._image.size) / 2

    def faces(self, solids: list[MemberMesh], colour: Colour, strength: float) -> None:
        """Paint the members' faces, shaded by their angle to the light."""
        if not solids:
            return
        corners = np.concatenate([solid.corners for solid in solids])
        normals, direction = np.concatenate([solid.normals for solid in solids]), self._scene.direction
        lit = np.abs(normals @ _LIGHT)
        # Faces that look away are painted first, and among the rest the farthest.
        order = np.lexsort((-corners.mean(axis=1) @ direction, normals @ direction < 0))
        for triangle, light in zip(self._at(corners[order]).reshape(-1, 6).tolist(), lit[order], strict=True):
            self._draw.polygon(triangle, _tint(colour, strength * (1.15 - 0.55 * light)))

    def edges(self, solids: list[MemberMesh], colour: Colour) -> None:
        """Draw the members' sharp edges."""
        for solid in solids:
            for ends in self._at(solid.sharp_edges).reshape(-1, 4).tolist():
                self._draw.line(ends, colour, self._pixel)

    def bar(self, bar: Bar, colour: Colour) -> None:
        """Draw a bar at its true thickness, but at least a pixel wide."""
        width = round(bar.diameter * self._image.height / (2 * self._scene.radius))
        self._draw.line(self._at(bar.line).ravel().tolist(), colour, max(width, self._pixel))

    def ring(self, point: Floats) -> None:
        """Draw a ring round a point."""
        centre, radius = self._at(point), 24 * self._pixel
        self._draw.ellipse([*(centre - radius), *(centre + radius)], outline=_INK, width=2 * self._pixel)

    def caption(self, text: str, colour: Colour) -> None:
        """Write a text in the top left corner."""
        pixel = self._pixel
        font = ImageFont.load_default(18 * pixel)
        self._draw.rectangle([0, 0, font.getlength(text) + 30 * pixel, 34 * pixel], "white")
        self._draw.rectangle([0, 0, 8 * pixel, 34 * pixel], colour)
        self._draw.text((18 * pixel, 6 * pixel), text, _INK, font)

    def png(self) -> bytes:
        """Return the picture as a PNG file."""
        content = io.BytesIO()
        self._image.reduce(self._pixel).save(content, "PNG", compress_level=3)
        return content.getvalue()
