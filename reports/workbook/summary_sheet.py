"""The first sheet: the verdict, and the counts by check and by storey."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

from reports.display_status import MEANINGS, DisplayStatus
from reports.summary import Summary, Tally
from reports.title_block import run_figures, since_baseline, title_block
from reports.workbook import styles
from reports.workbook.cells import line_count, row_height
from reports.workbook.sheet import Row, Sheet, SheetColumn
from reports.workbook.styles import CellStyle

SUMMARY = "Summary"

_COLUMNS = (SheetColumn("", 24), *[SheetColumn("", 11, styles.COUNT)] * (len(DisplayStatus) + 1))
_LAST = chr(ord("A") + len(_COLUMNS) - 1)
_FACT_WIDTH = sum(column.width for column in _COLUMNS[1:])


class SummaryRows:
    """The rows of the summary sheet, as they are added from the top down."""

    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.merged: list[str] = []
        self.heights: dict[int, float] = {}

    def add(self, row: Row, height: float = 16) -> None:
        """Add a row with a height in points."""
        self.rows.append(row)
        self.heights[len(self.rows)] = height

    def sheet(self) -> Sheet:
        """Return the rows as the sheet Summary."""
        return Sheet(SUMMARY, _COLUMNS, self.rows, merged=self.merged, heights=self.heights)

    def gap(self) -> None:
        """Add an empty row."""
        self.add([(None, styles.CAPTION)], 10)

    def section(self, title: str) -> None:
        """Add the title of a section."""
        self.gap()
        self.add([(title, styles.SECTION)], 19)

    def banner(self, text: str, style: CellStyle) -> None:
        """Add a text across the whole width."""
        lines = line_count(text, _COLUMNS[0].width + _FACT_WIDTH, style)
        self.add([(text, style), *[(None, style)] * (len(_COLUMNS) - 1)], max(36, 1.6 * style.size * lines))
        self.merged.append(f"A{len(self.rows)}:{_LAST}{len(self.rows)}")

    def fact(self, name: str, text: str, style: CellStyle = styles.STRONG) -> None:
        """Add a name and its text. Merged cells do not grow with their text, so the height is set."""
        lines = max(line_count(name, _COLUMNS[0].width, style), line_count(text, _FACT_WIDTH, styles.TEXT))
        self.add([(name, style), (text, styles.TEXT), *[None] * (len(_COLUMNS) - 2)], row_height(lines))
        self.merged.append(f"B{len(self.rows)}:{_LAST}{len(self.rows)}")

    def counts(self, heading: str, tallies: Mapping[str, Tally]) -> None:
        """Add a table with the count of each status for each name."""
        labels = [*(standing.label for standing in DisplayStatus), "Total"]
        self.add([(heading, styles.HEADING), *((label, styles.CENTRED_HEADING) for label in labels)], 30)
        for name, tally in tallies.items():
            cells = ((tally[s], styles.COUNT_STYLES[s] if tally[s] else styles.COUNT) for s in DisplayStatus)
            self.rows.append([name, *cells, (tally.total(), styles.TOTAL)])


def summary_sheet(summary: Summary) -> Sheet:
    """Return the sheet Summary."""
    page = SummaryRows()
    page.add([("Structural model check", styles.TITLE)], 26)
    page.banner(summary.verdict, styles.VERDICTS[summary.standing])
    for warning in summary.warnings:
        page.banner(warning, styles.WARNING)
    page.gap()
    for name, text in _facts(summary):
        page.fact(name, text)
    page.section("Results by check")
    page.counts("Check", {check.capitalize(): tally for check, tally in summary.check_tallies.items()})
    totals = [*(summary.tally[status] for status in DisplayStatus), summary.tally.total()]
    page.add([("All", styles.STRONG), *((total, styles.TOTAL) for total in totals)])
    page.section("Results by storey")
    page.counts("Storey", dict(reversed(list(summary.storey_tallies.items()))))
    if summary.run.facts:
        page.section("Figures of this run")
        for name, text in run_figures(summary):
            page.fact(name, text)
    page.section("What the statuses mean")
    for standing, meaning in MEANINGS.items():
        page.fact(standing.label, meaning, styles.STATUS_STYLES[standing])
    return page.sheet()


def _facts(summary: Summary) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each line under the verdict."""
    yield from title_block(summary)
    if summary.causes:
        tally = Counter(cause.category for cause in summary.causes)
        parts = "; ".join(f"{category.label.lower()} {count:,}" for category, count in tally.items())
        yield "Causes", f"{len(summary.causes):,}, on the sheet Causes: {parts}"
    yield "Issues", f"{len(summary.issues):,}" + (", on the sheet Issues" if summary.issues else "")
    yield from since_baseline(summary)
    if keys := dict.fromkeys(issue.key for issue in summary.assumptions):
        yield "Still assumed", ", ".join(keys)
    if summary.notices:
        yield "Notices", f"{len(summary.notices):,}, on the sheet Notices"
