"""Makes docs/report.png from the office sample: python -m benchmarks.report_picture"""

from __future__ import annotations

import io
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

import ferrocheck
from benchmarks.browser import chromium, open_report

ROOT = Path(__file__).resolve().parent.parent
_HEIGHT, _PAGE_WIDTH, _SHEET_WIDTH, _GAP = 860, 1300, 760, 14


def main() -> None:
    with TemporaryDirectory() as folder, chromium() as browser:
        (path,) = ferrocheck.check(ROOT / "sample_models" / "office.ifc").write(folder, "html")
        page = browser.new_page(viewport={"width": _PAGE_WIDTH, "height": _HEIGHT})
        open_report(page, path)
        page.add_style_tag(content="#explorer { height: 96vh; max-height: none; scroll-margin: 2vh }")
        column = page.locator("#rows tbody", has_text="Slenderness").last
        column.click()
        page.locator("#explorer").evaluate("each => each.scrollIntoView()")
        report = page.screenshot()
        column.get_by_text("Calculation").click()
        page.set_viewport_size({"width": _SHEET_WIDTH, "height": _HEIGHT})
        page.add_style_tag(content="#sheet { width: 100vw; height: 100vh; border-radius: 0 }")
        sheet = page.screenshot()
    picture = Image.new("RGB", (_PAGE_WIDTH + _GAP + _SHEET_WIDTH, _HEIGHT), "#1f3552")
    picture.paste(Image.open(io.BytesIO(report)))
    picture.paste(Image.open(io.BytesIO(sheet)), (_PAGE_WIDTH + _GAP, 0))
    target = ROOT / "docs" / "report.png"
    picture.save(target, optimize=True)
    print(f"Wrote {target} ({target.stat().st_size // 1000} kB)")


if __name__ == "__main__":
    main()
