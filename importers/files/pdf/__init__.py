"""A PDF with a text layer, as sheets. If one page cannot be read, none is taken.

The steps: `document` opens it; `ink`, `phrases` and `rows` turn each page into rows of cells;
`legible` judges the page; `cuts` joins the parts of a wide table; `tables` carries the columns
from page to page; and `sheets` lays them out as a workbook would.
"""

from importers.files import limits
from importers.files.page_flaws import Flaws
from importers.files.pdf import cuts, legible, margins
from importers.files.pdf.document import Document, Oversized
from importers.files.pdf.ink import TooDetailed
from importers.files.pdf.rows import Cell, Page, rows_of
from importers.files.pdf.sheets import as_sheet
from importers.files.pdf.tables import gather
from importers.files.refusals import BadFile
from importers.files.sheet import Sheet
from importers.headings import Headings
from importers.log import Log
from importers.options import Options


def read_pdf(content: bytes, options: Options, log: Log) -> list[Sheet]:
    flaws, headings = Flaws(), Headings(options.mapping)
    pages = _pages(content, options, flaws)
    margins.mark_running(pages)
    if missing := margins.missing_pages(row for page in pages for row in page):
        flaws.add("pdf-pages-missing", *missing)
    parts = gather(cuts.joined(pages, headings, flaws), headings, flaws)
    flaws.report(log)
    allowance = limits.Allowance()
    return [] if flaws.refuse else [as_sheet(part, allowance) for part in parts]


def _pages(content: bytes, options: Options, flaws: Flaws) -> list[Page]:
    pages: list[Page] = []
    same: dict[Cell, Cell] = {}  # figures repeat, so a page that is kept costs little
    allowance, cells = limits.Allowance(), 0
    where = "The file"
    try:
        document = Document(content)
        for number, page in enumerate(document.pages(), 1):
            where = f"Page {number}"
            if options.progress:
                options.progress(f"Reading page {number:,} of {document.length:,}")
            ink = document.ink(page)
            rows = rows_of(ink, number) if ink else []
            if legible.check(ink, rows, number, flaws) and rows:
                for row in rows:
                    row.cells = tuple(map(same.setdefault, row.cells, row.cells))
                    cells += len(row.cells)
                allowance.check_cells("", cells)
                pages.append(rows)
    except (TooDetailed, Oversized):
        raise BadFile(
            "file-too-large",
            f"{where} holds more than the limit of {limits.PAGE_WORDS:,} words or "
            f"{limits.PAGE_BYTES // limits.MB} MB of drawing on one page. Save a copy of the PDF "
            "without its drawings, or ask the gauging firm for the workbook.",
        ) from None
    return pages
