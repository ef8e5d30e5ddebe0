"""The members, loads and links of the open model as plain data, in mm, kN and MPa."""

from __future__ import unicode_literals

COLUMN, FLOOR, FOUNDATION, BEAM, WALL, BAR = "column", "floor", "foundation", "beam", "wall", "bar"
ARCHITECTURAL_COLUMN = "architectural column"  # exported as IfcColumn too
ROOF, OTHER = "roof", "other"  # they are structure if they are of concrete


class RevitMember(object):
    """A column, floor, foundation, beam, wall, set of bars, or whatever else may get a result."""

    def __init__(self, kind, tag, unique_id, name, guids):
        # type: (str, str, str, str, list[str]) -> None
        self.kind = kind
        self.tag = tag
        self.unique_id = unique_id
        self.name = name
        self.guids = guids  # the GlobalIds that the exporter may give it, the likeliest first
        self.built = True  # in the export's phase, and in no secondary design option
        self.structural = True
        self.box_mm = []  # type: list[list[float]]  # the lowest and the highest corner
        self.volume_m3 = None  # type: float | None
        self.material = ""
        self.covers_mm = {}  # type: dict[str, float]  # by face
        self.cover_mm = None  # type: float | None
        self.concrete_MPa = None  # type: float | None
        self.lightweight = False
        self.nominal_diameter_mm = None  # type: float | None
        self.host = None  # type: str | None  # the tag of a bar's member
        self.group = None  # type: str | None  # the tag of the group that it is in

    @property
    def label(self):
        # type: () -> str
        """Return the name with the element's id."""
        return "{} ({})".format(self.name, self.tag)

    @property
    def expected_in_results(self):
        # type: () -> bool
        """Return True if the results must name this member, as checked or as skipped.

        The checker accounts for every column, slab and bar, but names others only if they have a result.
        """
        return self.built and self.structural and self.kind in (COLUMN, FLOOR, BAR)


class RevitLoad(object):
    """A point, line or area load. `problem` says why it cannot be passed on, if it cannot."""

    def __init__(self, kind, case, nature, host):
        # type: (str, str, str, str | None) -> None
        self.kind = kind
        self.case = case
        self.nature = nature
        self.host = host
        self.loops = []  # type: list[list[list[float]]]  # a point, a polyline, or outlines and holes
        self.forces = []  # type: list[list[float]]
        self.forces_at = []  # type: list[list[float]]  # of an area load that varies
        self.moments = []  # type: list[list[float]]
        self.projected = False
        self.problem = ""


class RevitCombination(object):
    """A load combination, with the factor and the nature of each of its cases by name."""

    def __init__(self, name, limit_state):
        # type: (str, str) -> None
        self.name = name
        self.limit_state = limit_state
        self.factors = {}  # type: dict[str, float]
        self.natures = {}  # type: dict[str, str]


class ModelContent(object):
    """What is read from one model. `others` describes the elements that only weigh or make holes."""

    def __init__(self, members, loads, combinations, others):
        # type: (list[RevitMember], list[RevitLoad], list[RevitCombination], list[list]) -> None
        self.members = members
        self.loads = loads
        self.combinations = combinations
        self.others = others


class RevitLink(object):
    """One placing of a linked model. `problem` says why it cannot be joined, if it cannot."""

    def __init__(self, name, tag, unique_id):
        # type: (str, str, str) -> None
        self.name = name
        self.tag = tag
        self.unique_id = unique_id
        self.origin_mm = [0.0, 0.0, 0.0]
        self.rotation_deg = 0.0
        self.problem = ""
        self.left_out = False  # by the user's choice
        self.content = None  # type: ModelContent | None  # of one that is joined
