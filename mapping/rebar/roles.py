"""Tells links from main, top and bottom bars, by shape and position in the host. Exporters seldom say."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from ifc_reader.arrays import Floats, Indices, Mask, grouped
from ifc_reader.bars import Bars
from ifc_reader.elements import Kind, Member
from mapping.rebar.legs import STEEP, dot
from mapping.rebar.placed import NO_HOST, BarRole
from mapping.rebar.shapes import BarShapes, tip_distance
from mapping.structure.floors import slab_levels
from mapping.structure.section import section_of
from mapping.structure.selection import mean_thickness

_CLOSED_TURN = math.radians(330)  # a closed link turns a full circle, less what its chords lose
_CLOSED_GAP = 0.2  # of the bar's length, between its ends; a link's hooks meet, and a U-bar's ends do not
_ALL_ROUND = math.radians(358)  # seen from its middle; a closed link's ends may fall just short of meeting
_WOUND_TURN = 4.5 * math.pi  # over two full turns: a spiral, whose ends lie far apart
_U_TURN = 1.1 * math.pi  # two right angles and a margin: a bar with both ends bent up and no hooks
_COLUMN_LINK_PITCH = 4  # diameters of height: a link is flat, except where its hooks pass each other
_COLUMN_LINK_TILT = 0.25  # height over width: a link may tilt, and a main bar is far taller
_WALL_LINK_SIZE = 1.6  # wall thicknesses: a link spans from face to face, and its hooks add to that
_STIRRUP_SPREAD = 0.4  # extent along the beam over the bar's size: a stirrup lies across the beam
_STIRRUP_WIDTH = 0.2  # width over height: a narrower bar is a single leg, which shows no top of the cage
_SLAB_LINK_WIDTH = 1.2  # slab depths: shear reinforcement is compact in plan, unlike the bars of a mat
_SLAB_LINK_HEIGHT = 0.35  # slab depths: it reaches from one mat to the other, even in a thin slab
_ACROSS_FOOTING = 0.5  # of a footing's width: a wider bar spans the footing
_STARTER_PROJECTION = 150.0  # mm: a bar that leaves a slab or beam by more may be a starter
_STARTER_HEIGHT = 0.7  # height over width: a starter is vertical, but may have a long foot


def find_roles(bars: Bars, shapes: BarShapes, host: Indices, hosts: tuple[Member, ...]) -> NDArray[np.int8]:
    """Return the `BarRole` of each bar."""
    height, width = shapes.height, shapes.width
    closed = (shapes.turning > _CLOSED_TURN) & (tip_distance(bars) < _CLOSED_GAP * bars.length)
    looped = closed | (shapes.turning > _WOUND_TURN)
    role = np.zeros(len(bars), dtype=np.int8)
    for number, own in grouped(host):
        if number == NO_HOST:
            role[own] = np.where(looped[own], BarRole.LINK, BarRole.UNKNOWN)
            continue
        member = hosts[number]
        if member.kind is Kind.COLUMN:
            tallest = np.maximum(_COLUMN_LINK_PITCH * bars.diameter[own], _COLUMN_LINK_TILT * width[own])
            link, other = height[own] < tallest, np.full(len(own), BarRole.MAIN)
        elif member.kind is Kind.WALL:
            thickness = 2 * member.body.footprint.area / member.body.footprint.length
            link = np.hypot(width[own], height[own]) < _WALL_LINK_SIZE * thickness
            other = np.where(shapes.steep[own] > STEEP, BarRole.MAIN, BarRole.HORIZONTAL)
        else:
            link, other = _in_horizontal_member(member, own, shapes, height[own], width[own])
        # A hooked U turns as far as a link, but where it passes a joint each of its legs is a starter.
        below = member.body.z0 - shapes.low[own, 2] > _STARTER_PROJECTION
        passes_joint = (other == BarRole.MAIN) & (below | (member.kind not in (Kind.COLUMN, Kind.WALL)))
        for bar in own[passes_joint & closed[own] & ~link].tolist():
            looped[bar] = _encloses_its_middle(bars.line(bar))
        role[own] = np.where(link | looped[own], BarRole.LINK, other)
    return role


def _encloses_its_middle(line: Floats) -> bool:
    """Return True if a centre line runs all the way round the middle of its bounding box."""
    rays = line - (line.min(axis=0) + line.max(axis=0)) / 2
    turns = np.cross(rays[:-1], rays[1:])
    normal = turns.sum(axis=0) / max(float(np.linalg.norm(turns.sum(axis=0))), 1e-9)
    angles = np.arctan2(turns @ normal, dot(rays[:-1], rays[1:]))
    return bool(np.ptp(np.append(0.0, np.cumsum(angles))) > _ALL_ROUND)


def _in_horizontal_member(
    member: Member, own: Indices, shapes: BarShapes, height: np.ndarray, width: np.ndarray
) -> tuple[Mask, np.ndarray]:
    """Return which of the bars of a beam, slab or footing are links, and the role that each has otherwise."""
    body, depth = member.body, mean_thickness(member)
    middles = shapes.flat_middle[own]
    if member.kind is Kind.BEAM:
        along = np.ptp(shapes.samples[own, :, :2] @ section_of(body.footprint).z_axis, axis=1)
        link = along < _STIRRUP_SPREAD * np.maximum(width, height)
        caged = link & (width > _STIRRUP_WIDTH * height)
        bottom, top = body.z0, max(body.z1, shapes.high[own[caged], 2].max(initial=body.z1))
    else:
        link = (width < _SLAB_LINK_WIDTH * depth) & (height > _SLAB_LINK_HEIGHT * depth)
        if member.kind is Kind.FOOTING:
            # Across a narrow footing, a bar with both ends bent up has the proportions of a link.
            across = width > _ACROSS_FOOTING * section_of(body.footprint).size_y
            link &= ~(across & (shapes.turning[own] < _U_TURN))
        bottom, top = slab_levels(member)
    if body.mesh is None:
        upper = middles[:, 2] > (bottom + top) / 2
    else:
        upper = ~body.contains(middles + np.array([0, 0, depth / 2]))
    beyond = np.maximum(shapes.high[own, 2] - max(top, body.z1), body.z0 - shapes.low[own, 2])
    starter = (beyond > _STARTER_PROJECTION) & (height > _STARTER_HEIGHT * width)
    return link & ~starter, np.where(starter, BarRole.MAIN, np.where(upper, BarRole.TOP, BarRole.BOTTOM))
