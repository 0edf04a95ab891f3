"""The memory that `hullmargin check` takes for a long PDF, beside the same readings as CSV.

Run as `python -m benchmarks.long_pdf`, on Linux or macOS.
"""

import tempfile
from pathlib import Path

from benchmarks.importing import cost_of
from tests.importers import printing, saving

PAGES, ROWS = 1_200, 35
MOST_RATIO = 1.25
_HEADINGS = ["Member", "Side", "As-built (mm)", "Max diminution", "Gauged (mm)"]


def _rows(page: int) -> list[list[object]]:
    return [[f"Frame {page} web {at}", "P", 15, "20%", (149 - at) / 10] for at in range(ROWS)]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        pdf, csv = Path(folder, "report.pdf"), Path(folder, "report.csv")
        drawings = (printing.table([_HEADINGS, *_rows(page)]) for page in range(PAGES))
        pdf.write_bytes(printing.pdf(*drawings))
        csv.write_text(saving.text([_HEADINGS, *(it for n in range(PAGES) for it in _rows(n))]))
        printed, listed = (cost_of("-m", "hullmargin", "check", it) for it in (pdf, csv))
    ratio = printed.megabytes / listed.megabytes
    print(
        f"{PAGES:,} pages of {ROWS} readings: {printed.seconds:.0f} s, {printed.megabytes:.0f} MB"
    )
    met = "met" if ratio <= MOST_RATIO else "MISSED"
    print(f"{ratio:.2f} times the memory of the CSV. Target: at most {MOST_RATIO}: {met}")


if __name__ == "__main__":
    main()
