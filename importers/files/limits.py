"""How large a file may be. The numbers are repeated in docs/files.md."""

import zipfile

from importers.files.refusals import BadFile, too_large

MB = 1_000_000
FILE_BYTES = 100 * MB
UNPACKED_BYTES = 600 * MB
TEXT_BYTES = 100 * MB  # a workbook's distinct texts, which are all held at once
BINARY_BYTES = 20 * MB  # an .xlsb, unpacked
MARKUP_BYTES = 50 * MB  # a web page or an XML 2003 workbook
WEB_ARCHIVE_BYTES = 10 * MB
SHEETS = 2_000
ROWS = 1_000_000  # filled rows of one sheet
COLUMNS = 1_000  # filled columns of one sheet
CELLS = 12_000_000  # filled rows times filled columns, over all sheets
MARKUP_CELLS = 500_000
NAME_LETTERS = 500  # as the store allows: PostgreSQL cannot index much more
PAGES = 2_000
PAGE_BYTES = 5 * MB  # the text and lines of one page of a PDF, unpacked
PAGE_WORDS = 10_000
PAGE_PIECES = 5 * PAGE_WORDS  # of text; some programs print each letter by itself
PICTURES = 500
PICTURE_BYTES = 20 * MB
ALL_PICTURES_BYTES = 100 * MB


def check_bytes(what: str, size: int, most: int) -> None:
    """`what` goes on with "than the limit"."""
    if size > most:
        raise too_large(f"{what} than the limit of {most // MB} MB")


def check_unpacked(archive: zipfile.ZipFile) -> None:
    size = sum(entry.file_size for entry in archive.infolist())
    check_bytes("The file unpacks to more", size, UNPACKED_BYTES)


class Allowance:
    """The cells that a file may still use. Asked before any memory is set aside for them."""

    def __init__(self, cells: int | None = None) -> None:
        self._most = self._cells = min(cells or CELLS, CELLS)
        self._sheets = SHEETS

    def check(self, sheet: str, rows: int, columns: int) -> None:
        if rows > ROWS:
            raise too_large(f"{_subject(sheet)} has more than the limit of {ROWS:,} rows")
        if columns > COLUMNS:
            raise BadFile(
                "file-too-large",
                f"{_subject(sheet)} has more than the limit of {COLUMNS:,} filled columns. "
                "Delete those that are not part of a table.",
            )
        self.check_cells(sheet, rows * columns)

    def check_cells(self, sheet: str, cells: int) -> None:
        if cells > self._cells:
            raise too_large(
                f"{_subject(sheet)} passes the limit of {self._most:,} cells (rows times columns)"
            )

    def take(self, sheet: str, rows: int, columns: int) -> None:
        self.check(sheet, rows, columns)
        self._cells -= rows * columns
        self._sheets -= 1
        if self._sheets < 0:
            raise too_large(f"The file has more than the limit of {SHEETS:,} sheets")


def _subject(sheet: str) -> str:
    return f"Sheet '{sheet}'" if sheet else "The file"
