"""Faults to plant in the frame, one at a time, and the one issue that each must raise.

The figures follow from the frame's details by the arithmetic beside them. In C35/45, f_bd = 3.37 MPa.
"""

from collections.abc import Callable
from typing import NamedTuple

from sample_models.builder import Builder
from sample_models.frame.details import SLAB_THICKNESS


class Fault(NamedTuple):
    member: str  # whose details change, and which gets the issue
    change: dict | Callable[[Builder], object]  # or bars to add
    item: str
    figures: dict[str, float]
    uncertain_check: str = ""  # a check that can no longer be sure of something because of this fault


def bars(*lines, diameter=16):
    return lambda b: b.bars("Planted", lines, diameter)


def on(member, change, item, uncertain_check="", **figures):
    return Fault(member, change, item, figures, uncertain_check)


BEAM, ROOF_BEAM, SLAB, WALL = "Beam A First", "Beam B Roof", "First slab", "Wall Ground"

ANCHORAGE = {
    "bottom bars short in an end support": on(BEAM, {"bottom_anchorage": 100}, "end", l_provided=100),
    "bottom bars stop before the support": on(BEAM, {"bottom_anchorage": -150}, "end", l_provided=0),
    "top bars short in a column": on(BEAM, {"top_anchorage": 120}, "end", l_provided=120),
    "cantilever bars too short": on(BEAM, {"cantilever_anchorage": 130}, "end", l_provided=130),
    "short column starters": on("Pad A2", {"starter_depth": 120}, "end", l_provided=120),
    "short wall starters": on("Strip", {"starter_depth": 80}, "end", l_provided=80),
    "column bars short in the roof": on("A1 First", {"head": 110}, "end", l_provided=110),
    "short lap in a column": on("A2 First", {"lap": 200}, "lap", l_provided=200),
    "short lap with the starters": on("B1 Ground", {"lap": 220}, "lap", l_provided=220),
    "short lap in a wall": on("Wall First", {"lap": 150}, "lap", l_provided=150),
    "short lap in a beam": on(ROOF_BEAM, {"bottom_lap": 200}, "lap", l_provided=200),
    "short lap in a slab": on(SLAB, {"lap": 170}, "lap", l_provided=170),
    "column bars that do not meet": on("A1 First", {"lap": -150}, "lap", "slenderness", l_provided=0),
    "couplers left out": on("B2 First", {"coupler_drawn": False}, "lap", l_provided=0),
    # Table 8.1N: 4 diameters.
    "tight mandrel in main bars": on(BEAM, {"top_mandrel": 40}, "bend", mandrel=40, mandrel_required=64),
    "tight mandrel in links": on("A2 Ground", {"link_mandrel": 18}, "bend", mandrel=18, mandrel_required=32),
    # Figure 8.5: 5 diameters and 50 mm after a hook.
    "short hooks on column links": on("B1 First", {"link_tail": 25}, "link", l_provided=25, l_required=50),
    "short hooks on beam links": on(ROOF_BEAM, {"link_tail": 30}, "link", l_provided=30, l_required=50),
}

DETAILING = {
    # XC1: 15 + 10.
    "thin cover in a slab": on(SLAB, {"bottom_cover": 15}, "cover", c=15, c_nom=25),
    "thin cover on beam links": on(BEAM, {"link_cover": 12}, "cover", c=12, c_nom=25),
    "thin cover on column links": on("B1 Ground", {"cover": 32, "link_cover": 19}, "cover", c=19, c_nom=25),
    "thin cover under a pad": on("Pad B2", {"cover": 30}, "cover", c=30, c_nom=40),
    "a bar under the slab": on(
        SLAB, bars([(1500, 900, 2750), (1500, 2700, 2750)]), "outside_concrete", "anchorage", l_outside=1800
    ),
    "a bar drawn twice": on(
        WALL, bars([(61, 1035, 50), (61, 2565, 50)], diameter=8), "duplicate_bars", bars=1
    ),
    # 95 - 67 - 16, against 16 + 5.
    "bars too close in a beam": on(
        BEAM, {"bottom_bars": (-95, 45, 95, -67)}, "clear_spacing", a=12, a_min=21
    ),
    # 2 x 50.3, against 0.26 x 3.21 / 500 x 300 x 501.
    "too little steel in a beam": on(ROOF_BEAM, {"bottom_bar": 8}, "least_steel", A_s=100.5, A_s_min=250.9),
    "too little steel in a slab": on(SLAB, {"bottom_bar": 6}, "least_steel"),
    # Two bars of 6 mm at 296 mm are 191 mm2/m, against 0.002 x 200 x 1000; half at each face.
    "too little steel in a wall": on("Wall First", {"vertical": 6}, "least_steel", A_s=95.5, A_s_min=200),
    # Three lanes of 245 mm.
    "bars missing from a slab": on(SLAB, {"left_out": (11, 12)}, "bar_spacing", s=735, s_max=400),
    # 2700 mm in five spaces.
    "wall bars too far apart": on(
        WALL, {"horizontal_spacing": 600, "horizontal": 10}, "bar_spacing", s=540, s_max=400
    ),
    "column links too thin": on("A2 First", {"link": 5}, "link_size", diameter=5, phi_link_min=6),
    # 1000 mm in two spaces, against 20 x 16.
    "column links too far apart": on("A1 Ground", {"link_spacing": 600}, "link_spacing", s=500, s_max=320),
    "no closer links under a beam": on(
        "A2 Ground", {"head_link_spacing": 300}, "closer_links", s=200, s_max_close=192
    ),
    # 950 mm in four spaces.
    "no closer links along a lap": on(
        "B2 Ground", {"lap_link_spacing": 300}, "closer_links", s=238, s_max_close=192
    ),
    # 3500 mm in seven spaces.
    "beam links too far apart": on(BEAM, {"link_spacing": 500}, "link_spacing", s=500),
    # 2 x 19.6 / (0.08 x sqrt(35) / 500 x 300).
    "too little shear steel": on(ROOF_BEAM, {"link": 5}, "link_spacing", s=250, s_max=138),
    # The middle bars stand 200 - 28 - 8 - 8 from the axis, and the corner bars 2 mm less.
    "bars that no link holds": on("A1 Ground", {"cover": 28}, "bar_restraint", a=154, a_max=150),
    "a corner without a bar": on("A1 First", {"left_out": (0,)}, "corner_bars"),
}

STRENGTH = {
    # 2 x 28.3 x 435 x 500.
    "too few bottom bars in a beam": on(BEAM, {"bottom_bar": 6}, "sagging", M_Rd=12.3),
    # The bars between the beams lie under 30 mm of cover.
    "too few bottom bars in a slab": on("First slab", {"bottom_bar": 6}, "sagging", d=SLAB_THICKNESS - 33),
}
