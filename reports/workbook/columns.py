"""The columns of the workbook's tables.

A workbook is read back by these headings, so one that is reworded stays among `_FORMER_HEADINGS`, and those
whose cells are read never change.
"""

from __future__ import annotations

from checks.core.check_specs import Check
from checks.core.record import UTILISATION_CEILING
from checks.core.units import Quantity, unit_of
from reports.workbook.sheet import SheetColumn
from reports.workbook.styles import COUNT, FIGURE, ID, RATIO, SMALL, TYPED, TYPED_FIGURE, UNBOUNDED, CellStyle

NUMBER = SheetColumn("No.", 7, COUNT)
STATUS = SheetColumn("Status", 18)
CHANGE = SheetColumn("Change", 12)
CHECK = SheetColumn("Check", 13)
ELEMENT = SheetColumn("Element", 36, shrinks=True)
TAG = SheetColumn("Revit id", 12)
RELATED = SheetColumn("Related Revit ids", 26, printed=False)
GUID = SheetColumn("GlobalId", 27, SMALL, printed=False)
STOREY = SheetColumn("Storey", 17, shrinks=True)
LOCATION = SheetColumn("Location x, y, z", 20)  # its unit is added by `location_column`
UTILISATION = SheetColumn("Utilisation", 13, RATIO)
CLAUSE = SheetColumn("Clause", 13)
WRONG = SheetColumn("What is wrong", 56)
REMEDY = SheetColumn("What would fix it", 38)
ASSIGNEE = SheetColumn("Assignee", 14, TYPED)
COMMENT = SheetColumn("Comment", 26, TYPED)
ISSUE_ID = SheetColumn("Issue id", 64, ID, printed=False)

CAUSE = SheetColumn("Cause, and its elements", 40)
GRID = SheetColumn("Grid", 14, shrinks=True)
ACCEPT_UP_TO = SheetColumn("Accept up to", 10, TYPED_FIGURE)
ACCEPTED_BECAUSE = SheetColumn("Accepted because", 28, TYPED)
ROW_ID = SheetColumn("Cause or result id", 64, ID, printed=False)
NOTE_AS_WRITTEN = SheetColumn("Note as written", 12, ID, printed=False, hidden=True)

EFFECT = SheetColumn("Effect", 36)
STATED_IN = SheetColumn("Stated in", 16)
# These are headed by their keys in the settings.
WAIVED_RULE = {key: SheetColumn(key, 14, TYPED) for key in ("check", "item", "clause")}
WAIVED_ELEMENTS = {
    key: SheetColumn(key, 14, TYPED) for key in ("storey", "name", "tag", "type", "material", "kind", "guid")
}

OUTCOME = SheetColumn("Outcome", 40)

PLACE = SheetColumn("Place", 34, shrinks=True)
MESSAGE = SheetColumn("Message", 80)
RESULT_ID = SheetColumn("Result id", 64, ID, printed=False)
SHARED_ISSUES = SheetColumn("Shared issues", 60, ID, printed=False)

KEY = SheetColumn("Input", 22)
ASSUMED = SheetColumn("What is assumed", 55)
SETTLE = SheetColumn("What would settle it", 55)
RESULTS = SheetColumn("Results", 11, COUNT)
MAY_FAIL = SheetColumn("Of which may fail", 12, COUNT)
ELEMENTS = SheetColumn("Elements", 12, COUNT)

REQUIRED = SheetColumn("Required area", 11, FIGURE)
AREA_UNIT = SheetColumn("Area in", 10)
FOR_FORCE = SheetColumn("Needed for", 10)
FORCE = SheetColumn("Design value", 10, FIGURE)
FORCE_UNIT = SheetColumn("Value in", 10)
REMARK = SheetColumn("Remark", 40)

CLASS = SheetColumn("IFC class", 22)
REASON = SheetColumn("Reason", 54)

KIND = SheetColumn("Kind", 34, shrinks=True)
TEXT = SheetColumn("Notice", 100)
CONCERNS = SheetColumn("Concerns", 40)


def utilisation_cell(utilisation: float | None) -> tuple[float | None, CellStyle]:
    """Return a cell that holds the number itself, and shows it as every report words it."""
    if utilisation is not None and utilisation >= UTILISATION_CEILING:
        return utilisation, UNBOUNDED
    return utilisation, RATIO


def location_column() -> SheetColumn:
    """Return the column of locations, with the unit that is printed now in its heading."""
    return LOCATION._replace(heading=f"{LOCATION.heading} ({unit_of(Quantity.PLAN_LENGTH).symbol})")


def value_column(name: str, quantity: Quantity) -> SheetColumn:
    """Return the column of a check's key value, with the unit that is printed now in its heading."""
    unit = unit_of(quantity).symbol
    return SheetColumn(f"{name} ({unit})" if unit else name, max(len(name) + 4, 9), FIGURE)


def is_ours(heading: str) -> bool:
    """Return True if this or an earlier version writes the heading, in whatever units."""
    return heading in _HEADINGS or heading.partition(" (")[0] in _WITH_UNIT


_FORMER_HEADINGS = {"What would mend it"}  # still in users' workbooks
_HEADINGS = _FORMER_HEADINGS | {c.heading for c in list(globals().values()) if isinstance(c, SheetColumn)}
_HEADINGS |= {*WAIVED_RULE, *WAIVED_ELEMENTS}
_WITH_UNIT = {LOCATION.heading, *(name for check in Check for name in check.spec.key_values)}
