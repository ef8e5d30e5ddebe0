"""The sheet Waivers, and the waivers that people type there or beside a row of the sheet Causes."""

from __future__ import annotations

import re
from collections.abc import Mapping

from checks.core.check_specs import Check
from checks.core.record import UTILISATION_CEILING
from reports.causes import CAUSE
from reports.run import Waiver
from reports.summary import Summary
from reports.workbook import columns as c
from reports.workbook.sheet import Row, Sheet, table
from reports.workbook.styles import TEXT, TYPED

WAIVERS = "Waivers"

_IN_SETTINGS = "Settings"
_CAPTION = (
    "Add a row to accept a check's failures up to a utilisation; narrow it by item, clause or elements, with "
    "* as a wildcard and ; between entries. Delete a row to withdraw it."
)
_EMPTY_ROWS = 5
_COLUMNS = (
    *(c.ACCEPTED_BECAUSE, c.ACCEPT_UP_TO, c.EFFECT, c.STATED_IN),
    c.ROW_ID._replace(width=36, style=TYPED, printed=True),
    *(*c.WAIVED_RULE.values(), *c.WAIVED_ELEMENTS.values()),
)


def waiver_sheet(summary: Summary) -> Sheet | None:
    """Return the sheet Waivers, or None if there is neither a waiver nor an issue."""
    effects = {outcome.waiver: outcome.effect for outcome in summary.waivers}
    rows = [
        _row(each, effects.get(each) or _without_effect(summary, each))
        for each in dict.fromkeys(summary.run.waivers)
    ]
    empty = [[None] * len(_COLUMNS)] * _EMPTY_ROWS
    return table(WAIVERS, _CAPTION, _COLUMNS, [*rows, *empty]) if rows or summary.issues else None


def _without_effect(summary: Summary, waiver: Waiver) -> str:
    return "Its check was not run." if summary.run.omits(waiver.subject) else "A later waiver replaces it."


def _row(waiver: Waiver, effect: str) -> Row:
    where = dict(waiver.where)
    values = (
        *(waiver.reason, waiver.utilisation, effect, "This workbook" if waiver.typed else _IN_SETTINGS),
        waiver.result or waiver.cause,
        *(getattr(waiver, key) for key in c.WAIVED_RULE),
        *("; ".join(where.get(key, ())) for key in c.WAIVED_ELEMENTS),
    )
    return values if waiver.typed else [(value, TEXT) for value in values]


def typed_waiver(record: Mapping[str, str]) -> Waiver | None:
    """Return the waiver in a row, given as its texts by heading, or None. Raises ValueError."""
    reason, limit, name = (record.get(x.heading, "") for x in (c.ACCEPTED_BECAUSE, c.ACCEPT_UP_TO, c.ROW_ID))
    rule = {key: record.get(column.heading, "") for key, column in c.WAIVED_RULE.items()}
    where = tuple(
        (key, entries)
        for key, column in c.WAIVED_ELEMENTS.items()
        if (entries := _entries(key, record.get(column.heading, "")))
    )
    narrowed = bool(where) or any(rule.values())
    if record.get(c.STATED_IN.heading) == _IN_SETTINGS or not (reason or limit):
        return None
    if not reason:
        raise ValueError(f"a waiver needs its reason under {c.ACCEPTED_BECAUSE.heading!r}")
    check = rule["check"].lower()
    if (check or not name) and check not in list(Check):
        raise ValueError(f"a waiver needs a row with an id, or one of these checks: {', '.join(Check)}")
    cause = name if name.startswith(f"{CAUSE}:") else ""
    if name and not cause and narrowed:
        raise ValueError("a waiver for one result takes no check, item, clause or elements")
    result = "" if cause else name
    return Waiver(
        result, reason, _utilisation(limit), cause, check, rule["item"], rule["clause"], where, True
    )


def _entries(key: str, text: str) -> tuple[str, ...]:
    """Return the entries of a cell. Names may hold commas; ids do not, and Revit lists them with commas."""
    parts = re.split(r"[;,\s]" if key in ("tag", "guid") else r"[;\n]", text)
    return tuple(filter(None, map(str.strip, parts)))


def _utilisation(text: str) -> float | None:
    """Return the utilisation in a cell, which may have a decimal comma or be a percentage."""
    if not text:
        return None
    written = re.fullmatch(r"(\d+[.,]?\d*)\s*([%+]?)", text)
    value = float(written[1].replace(",", ".")) / (100 if written[2] == "%" else 1) if written else None
    if value is None or value > UTILISATION_CEILING:
        raise ValueError(f"{text!r} under {c.ACCEPT_UP_TO.heading!r} is no utilisation; write it like 1.05")
    return value
