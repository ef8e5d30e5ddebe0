"""What the PDF costs to write: python -m benchmarks.pdf_speed [MODEL]

Without a model it takes the office sample under so much load that it fills over 200 pages. The time is
CPU seconds for 200 pages, from the results to the file. Exits with 1 if it misses the target.
"""

from __future__ import annotations

import gc
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2

import ferrocheck
import sample_models

PAGES, TARGET = 200, 5.0
_OFFICE = Path(sample_models.__file__).with_name("office.ifc")
_OVERLOADED = {"defaults": {"braced": True, "exposure": "XC4", "dead_kN_m2": 20.0, "live_kN_m2": 30.0}}


def main() -> int:
    report = (
        ferrocheck.check(sys.argv[1]) if len(sys.argv) > 1 else ferrocheck.check(_OFFICE, config=_OVERLOADED)
    )
    gc.disable()  # as the command line does
    with TemporaryDirectory() as folder:
        start = time.process_time()
        (path,) = report.write(folder, "pdf")
        seconds = time.process_time() - start
        with pypdfium2.PdfDocument(path) as pdf:
            pages = len(pdf)
        print(f"{pages} pages, {path.stat().st_size / 1e6:.1f} MB, in {seconds:.2f} s")
    scaled = seconds * PAGES / pages
    print(f"{'met   ' if scaled <= TARGET else 'MISSED'} {PAGES} pages: {scaled:.2f} s (at most {TARGET:g})")
    return int(scaled > TARGET)


if __name__ == "__main__":
    sys.exit(main())
