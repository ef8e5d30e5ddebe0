"""Writes NAME.report.pdf. The template gets all text as data, so no name in a model can become markup."""

from __future__ import annotations

import json
from importlib.resources import files
from pathlib import Path

from reports.atomic import Content
from reports.errors import OutputError
from reports.pdf.content import report_content
from reports.pdf.fonts import fonts_for, with_code_points
from reports.summary import Summary


def outputs(summary: Summary, path: Path) -> dict[Path, Content]:
    """Return the content of the PDF, by its path."""
    try:
        import typst
    except ImportError as error:
        raise OutputError(
            f"{path}: the PDF needs the package typst, which is not installed here. Print the page instead."
        ) from error
    data = json.dumps(report_content(summary), ensure_ascii=False, separators=(",", ":"))
    fonts, missing = fonts_for(data)
    inputs = {"report": with_code_points(data, missing), "notice": _notice(missing)}
    template = files("reports.pdf").joinpath("report.typ").read_bytes()
    try:
        # Tags for screen readers would treble the size of the file.
        pdf = typst.Compiler(template, font_paths=fonts, sys_inputs=inputs).compile(pdf_tags=False)
    except typst.TypstError as error:
        raise OutputError(f"{path}: the PDF could not be set ({error}).") from error
    assert isinstance(pdf, bytes)
    return {path: pdf}


def _notice(missing: set[str]) -> str:
    """Return the notice on the characters that no font has, or "" if there are none."""
    if not missing:
        return ""
    example = with_code_points(min(missing), missing)
    return (
        f"No font on this computer has {len(missing):,} of the characters in the names. They are printed as "
        f"their numbers in Unicode, such as {example}. "
        "Install a font for that script, and write the PDF again."
    )
