"""Follows docs/tutorial.md step by step. As a program, it makes the tutorial's pictures.

`python -m benchmarks.tutorial` needs Chromium, LibreOffice and pdftoppm.
"""

from __future__ import annotations

import io
import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from openpyxl import load_workbook
from PIL import Image, ImageOps
from typer.testing import CliRunner

from benchmarks.browser import chromium, open_report
from ferrocheck.cli import app

ROOT = Path(__file__).resolve().parent.parent
TUTORIAL = ROOT / "docs" / "tutorial.md"
_STEP = re.compile(
    r"^    ferrocheck (?P<command>.+)"
    r"|^> (?P<printed>.+)"
    r"|^\| Sheet \| Row .*\n.*\n(?P<typed>(?:\|.*\n)+)"
    r"|^!\[.*\]\(tutorial/(?P<picture>\w+)\.png\)",
    re.MULTILINE,
)
_EMPTY_ROW = "the first empty one"
_WIDTH = 1300  # pixels


class Step(NamedTuple):
    """A step of the tutorial, and what its latest command printed."""

    kind: str
    text: str
    exit_code: int
    output: str


def follow(folder: Path) -> Iterator[Step]:
    """Yield each step, after doing in a folder what it says."""
    shutil.copy(ROOT / "sample_models" / "library.ifc", folder)
    exit_code, output = 0, ""
    for found in _STEP.finditer(TUTORIAL.read_text("utf-8")):
        kind = found.lastgroup or ""
        if kind == "command":
            with chdir(folder):
                ran = CliRunner().invoke(app, found[kind].split(), catch_exceptions=False)
            exit_code, output = ran.exit_code, ran.output
        elif kind == "typed":
            entries = [line.strip("| ").split(" | ") for line in found[kind].splitlines()]
            type_into(folder / f"library.{'issues' if entries[0][0] == 'Causes' else 'inputs'}.xlsx", entries)
        yield Step(kind, found[kind], exit_code, output)


def type_into(path: Path, entries: list[list[str]]) -> None:
    """Type each value into its sheet, in the row that a cell names and under its heading."""
    book = load_workbook(path)
    for sheet, name, heading, value in entries:
        rows = list(book[sheet].iter_rows())
        top, column = next((cell.row, cell.column) for row in rows for cell in row if cell.value == heading)
        wanted = "None" if name == _EMPTY_ROW else name
        row = next(row for row in rows[top:] if wanted in (str(cell.value) for cell in row[:2]))
        row[column - 1].value = float(value) if re.fullmatch(r"[\d.]+", value) else value
    book.save(path)


def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        inputs = folder / "library.inputs.xlsx"
        for step in follow(folder):
            if step.text == "floors":
                _save("questions", _sheets(inputs, "Questions"))
                _save("floors", _sheets(inputs, "Floors", "Zones"))
            elif step.text == "page":
                _save("page", [_page(folder / "library.report.html")])
            elif step.text == "causes":
                _save("causes", _sheets(folder / "library.issues.xlsx", "Causes"))
            elif step.text == "report":
                (cover,) = _pages(folder / "library.report.pdf", 1, 900)
                _save("report", [cover.crop((0, 0, cover.width, round(0.6 * cover.height)))])


def _sheets(path: Path, *names: str) -> list[Image.Image]:
    """Return some sheets of a workbook as LibreOffice prints them, without their empty rows."""
    book = load_workbook(path)
    for other in set(book.sheetnames) - set(names):
        del book[other]
    for sheet in book.worksheets:
        sheet.oddFooter.left.text = sheet.oddFooter.right.text = None
        for row in sheet.iter_rows():
            sheet.row_dimensions[row[0].row].hidden = all(cell.value is None for cell in row)
    book.active = 0
    book.save(copy := path.with_name("picture.xlsx"))
    profile = f"-env:UserInstallation={path.with_name('profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", copy.name]
    subprocess.run(command, cwd=path.parent, check=True, capture_output=True)
    pages = _pages(copy.with_suffix(".pdf"), len(names), 1500)
    return [page.crop(ImageOps.invert(page).getbbox()) for page in pages]


def _pages(pdf: Path, count: int, width: int) -> list[Image.Image]:
    """Return the first pages of a PDF, at a width in pixels."""
    size = ["-scale-to-x", str(width), "-scale-to-y", "-1"]
    commands = (
        ["pdftoppm", "-png", "-f", str(n), "-l", str(n), *size, str(pdf)] for n in range(1, count + 1)
    )
    return [Image.open(io.BytesIO(subprocess.check_output(each))).convert("RGB") for each in commands]


def _page(path: Path) -> Image.Image:
    with chromium() as browser:
        page = browser.new_page(viewport={"width": _WIDTH, "height": 1400})
        open_report(page, path)
        page.add_style_tag(content="#explorer { height: 480px }")
        page.locator(".cause b").first.click()
        box = page.locator("#explorer").bounding_box()
        assert box
        clip = page.screenshot(
            clip={"x": 0, "y": 0, "width": _WIDTH, "height": box["y"] + box["height"] + 12}
        )
        return Image.open(io.BytesIO(clip)).convert("RGB")


def _save(name: str, parts: list[Image.Image]) -> None:
    """Write pictures one above the other, in a frame."""
    gap = 14
    size = max(each.width for each in parts) + 2 * gap, sum(each.height + gap for each in parts) + gap
    picture, top = Image.new("RGB", size, "white"), gap
    for each in parts:
        picture.paste(each, (gap, top))
        top += each.height + gap
    target = TUTORIAL.with_suffix("") / f"{name}.png"
    ImageOps.expand(picture, 1, "#d0d5dd").quantize(128).save(target, optimize=True)
    print(f"Wrote {target}")


if __name__ == "__main__":
    main()
