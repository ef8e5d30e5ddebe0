"""Joins the template, styles, scripts and data into NAME.report.html."""

from __future__ import annotations

import base64
import json
import zlib
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template

from reports.atomic import Content
from reports.colours import COLOURS
from reports.drawing import marks
from reports.html.analysis_section import analysis_section
from reports.html.appendix import appendix
from reports.html.data import page_data
from reports.html.steel_section import steel_section
from reports.html.summary_section import summary_section
from reports.summary import Summary

_STYLES = ("page", "causes", "explorer", "drawings", "sheet", "analysis", "steel", "print")
# They share one scope, in this order.
_SCRIPTS = (
    *("dom", "data", "state", "symbols"),
    *("sheet", "grids", "plan", "overview", "table", "print", "main"),
)
# Less data than this stays readable text; more is compressed, so that the file can be emailed.
_PLAIN_BYTES = 1_000_000
# Higher levels take twice the time to save a tenth.
_COMPRESSION = 3


def outputs(summary: Summary, path: Path) -> dict[Path, Content]:
    """Return the content of the page, by its path."""
    colours = "".join(f".{standing} {{ --status: {colour}; }}\n" for standing, colour in COLOURS.items())
    with ThreadPoolExecutor(1) as pool:  # zlib lets other threads run
        plotly, data = pool.submit(_plotly), _data(summary)
    page = Template(_asset("page.html")).substitute(
        name=escape(summary.name),
        styles=colours + "\n".join(_asset(f"styles/{name}.css") for name in _STYLES),
        marks=_marks(),
        summary=summary_section(summary),
        steel=steel_section(summary),
        analysis=analysis_section(summary.run.analysis),
        appendix=appendix(summary),
        data=data,
        plotly=plotly.result(),
        scripts="\n".join(_asset(f"scripts/{name}.js") for name in _SCRIPTS),
    )
    return {path: page.encode(errors="replace")}


def _marks() -> str:
    """Return the definitions of the statuses' marks, which the page uses by their ids."""
    symbols = (
        f'<symbol id="mark-{each}" viewBox="0 0 {marks.SIDE} {marks.SIDE}">{marks.paths(each)}</symbol>'
        for each in COLOURS
    )
    return f'<svg class="definitions" aria-hidden="true">{"".join(symbols)}</svg>'


def _asset(name: str) -> str:
    return files("reports.html").joinpath(name).read_text(encoding="utf-8")


def _data(summary: Summary) -> str:
    """Return the script element that holds the page's data."""
    text = json.dumps(page_data(summary), separators=(",", ":"), allow_nan=False, check_circular=False)
    if len(text) > _PLAIN_BYTES:
        return _packed("data", text.encode())
    # No name in the model can then close the script element.
    text = text.replace("<", "\\u003c")
    return f'<script id="data" type="application/json">{text}</script>'


@cache
def _plotly() -> str:
    """Return the script element that holds Plotly, compressed."""
    return _packed("plotly", files("plotly").joinpath("package_data/plotly.min.js").read_bytes())


def _packed(name: str, content: bytes) -> str:
    """Return a script element with compressed content, which the page unpacks."""
    text = base64.b64encode(zlib.compress(content, _COMPRESSION)).decode()
    return f'<script id="{name}" type="application/zlib">{text}</script>'
