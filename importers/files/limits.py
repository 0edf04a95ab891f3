"""How large a file may be. The figures are repeated in docs/formats.md."""

from importers.log import Unreadable

MB = 1_000_000
FILE_BYTES = 100 * MB
UNPACKED_BYTES = 600 * MB
TEXT_BYTES = 100 * MB  # a workbook's distinct texts, which are all held at once
SHEETS = 2_000
ROWS = 1_000_000  # filled rows of one sheet
COLUMNS = 1_000  # filled columns of one sheet
CELLS = 12_000_000  # filled rows times filled columns, over all sheets

SPLIT = "Split it into several files; they can be imported together as one survey."
DAMAGED = (
    "The file is damaged or cut short. Ask for it again, or open it in a spreadsheet program "
    "and save a new copy."
)
LOCKED = "The file is protected by a password. Open it, and save a copy with no password."


class Allowance:
    """The cells that a file may still use. Asked before any memory is set aside for them."""

    def __init__(self) -> None:
        self._cells = CELLS
        self._sheets = SHEETS

    def check(self, sheet: str, rows: int, columns: int) -> None:
        subject = f"Sheet '{sheet}'" if sheet else "The file"
        if rows > ROWS:
            raise Unreadable(f"{subject} has more than the limit of {ROWS:,} rows. {SPLIT}")
        if columns > COLUMNS:
            raise Unreadable(
                f"{subject} has more than the limit of {COLUMNS:,} filled columns. "
                "Delete those that are not part of a table."
            )
        self.check_cells(sheet, rows * columns)

    def check_cells(self, sheet: str, cells: int) -> None:
        if cells > self._cells:
            subject = f"Sheet '{sheet}'" if sheet else "The file"
            raise Unreadable(
                f"{subject} passes the limit of {CELLS:,} cells (rows times columns). {SPLIT}"
            )

    def take(self, sheet: str, rows: int, columns: int) -> None:
        self.check(sheet, rows, columns)
        self._cells -= rows * columns
        self._sheets -= 1
        if self._sheets < 0:
            raise Unreadable(f"The file has more than the limit of {SHEETS:,} sheets. {SPLIT}")
