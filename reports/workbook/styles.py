"""How cells look. A colour always goes with a word."""

from __future__ import annotations

from dataclasses import dataclass, replace

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from reports.changes import Change
from reports.display_status import DisplayStatus

NAVY, GREY = "1F3552", "595959"


@dataclass(frozen=True, eq=False)
class CellStyle:
    """The font, fill, alignment and number format of a cell."""

    colour: str = "000000"
    fill: str = ""
    size: int = 10
    bold: bool = False
    align: str = "left"
    vertical: str = "top"
    wrap: bool = True
    ruled: bool = True
    number: str = "General"
    indent: int = 1

    def apply(self, cell: Cell) -> None:
        """Give a cell this style."""
        cell.font = Font(name="Arial", size=self.size, bold=self.bold, color=self.colour)
        indent = self.indent if self.ruled and self.align != "center" else 0
        cell.alignment = Alignment(self.align, self.vertical, wrap_text=self.wrap, indent=indent)
        cell.number_format = self.number
        if self.fill:
            cell.fill = PatternFill("solid", start_color=self.fill)
        if self.ruled:
            cell.border = Border(bottom=Side("thin", color="D0D5DD"))


TEXT = CellStyle()
STRONG = CellStyle(bold=True)
SMALL = CellStyle(colour=GREY, size=8)
# Copied or filtered by, but not read: it gives its row no height.
ID = replace(SMALL, wrap=False)
TITLE = CellStyle(colour=NAVY, size=16, bold=True, wrap=False, ruled=False)
SECTION = CellStyle(colour=NAVY, size=12, bold=True, wrap=False, ruled=False)
CAPTION = CellStyle(colour=GREY, wrap=False, ruled=False)
BAND = CellStyle(colour=NAVY, fill="DFE6F0", size=12, bold=True, wrap=False)
UNDER = CellStyle(indent=2)
HEADING = CellStyle(colour="FFFFFF", fill=NAVY, bold=True, vertical="center")
CENTRED_HEADING = replace(HEADING, align="center")
# Text format, so that Excel leaves a comment such as "- see 3/4" as it is typed.
TYPED = CellStyle(fill="FFF8D6", number="@")
TYPED_FIGURE = replace(TYPED, align="center", number="General")
COUNT = CellStyle(align="center", number='#,##0;;"–"')
TOTAL = replace(COUNT, bold=True)
# A failure never reads as 1.00.
RATIO = CellStyle(align="center", bold=True, number="[<=1]0.00;[<1.005]0.000;0.00")
UNBOUNDED = replace(RATIO, number='0"+"')
FIGURE = CellStyle(align="center")

STATUS_STYLES = {
    DisplayStatus.FAIL: CellStyle("FFFFFF", "C62828", bold=True),
    DisplayStatus.PROVISIONAL_FAIL: CellStyle("6B2400", "FFC599", bold=True),
    DisplayStatus.NOT_CHECKED: CellStyle("333333", "E0E0E0", bold=True),
    DisplayStatus.REVIEW: CellStyle("5C4400", "FFEFB0", bold=True),
    DisplayStatus.ACCEPTED: CellStyle("123A6B", "D3E4F8", bold=True),
    DisplayStatus.PASS: CellStyle("14501E", "D5EDD6", bold=True),
}
COUNT_STYLES = {
    each: replace(COUNT, colour=s.colour, fill=s.fill, bold=True) for each, s in STATUS_STYLES.items()
}
VERDICTS = {each: replace(style, size=12, vertical="center") for each, style in STATUS_STYLES.items()}
WARNING = replace(STATUS_STYLES[DisplayStatus.PROVISIONAL_FAIL], vertical="center")
CHANGES = {
    Change.NEW: CellStyle("C62828", bold=True),
    Change.WORSE: CellStyle("C62828", bold=True),
    Change.UNCHANGED: CellStyle(GREY),
    Change.RESOLVED: STATUS_STYLES[DisplayStatus.PASS],
    Change.GONE: STATUS_STYLES[DisplayStatus.NOT_CHECKED],
}
