"""Writing spreadsheets. Every cell goes through `put`, so that users' text stays text."""

import io
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from monitor.reports.scratch import needing_room
from monitor.vocabulary.colours import INK

FONT = "Calibri"  # that of cells with no style
HEADING_FONT = Font(FONT, 11, bold=True, color="FFFFFF")
HEADING_FILL = PatternFill("solid", fgColor=INK[1:])
TITLE_FONT = Font(FONT, 14, bold=True, color=INK[1:])
BOLD = Font(FONT, 11, bold=True)
WRAPPED = Alignment(wrap_text=True, vertical="top")
_LINE_POINTS, _TALLEST_POINTS = 15, 409
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Column:
    heading: str
    width: float = 14
    number_format: str = ""
    wrap: bool = False


def new_workbook() -> Workbook:
    """With no sheet yet."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = "Hullmargin"
    return workbook


def new_sheet(workbook: Workbook, title: str, *, landscape: bool = True) -> Worksheet:
    """Set up to print one A4 page wide, with page numbers."""
    sheet: Worksheet = workbook.create_sheet(re.sub(r"[\[\]:*?/\\']", " ", clean(title))[:31])
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.paperSize = 9
    sheet.page_setup.fitToHeight = 0
    assert sheet.sheet_properties.pageSetUpPr is not None
    assert sheet.oddFooter is not None
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.oddFooter.center.text = "Page &P of &N"
    return sheet


def clean(text: str) -> str:
    return _CONTROL.sub("\ufffd", text)


def put(sheet: Worksheet, row: int, column: int, value: Any, number_format: str = "") -> Cell:
    """Text is never a formula or an error, and an unknown value is an empty cell."""
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, str):
        if value:
            cell.value = clean(str(value))
            cell.data_type = "s"
            # Keeps it text when someone edits the cell, too.
            if value[0] in "=+-@":
                cell.quotePrefix = True
    elif not pd.isna(value):
        if isinstance(value, date):
            value = value.date() if isinstance(value, datetime) else value
            number_format = number_format or "yyyy-mm-dd"
        cell.value = value.item() if hasattr(value, "item") else value
    if number_format:
        cell.number_format = number_format
    return cell


def put_title(sheet: Worksheet, row: int, text: str) -> None:
    put(sheet, row, 1, text).font = TITLE_FONT


def put_pairs(sheet: Worksheet, row: int, pairs: Iterable[tuple[str, Any]]) -> int:
    """Label and value lines. Returns the next free row."""
    left = Alignment(horizontal="left")
    for label, value in pairs:
        put(sheet, row, 1, label).font = BOLD
        put(sheet, row, 2, value).alignment = left
        row += 1
    return row


def put_table(
    sheet: Worksheet,
    row: int,
    columns: Sequence[Column],
    rows: Iterable[Sequence[Any]],
    *,
    main: bool = True,
) -> int:
    """Returns the next free row. A sheet's `main` table freezes and reprints its headings."""
    for at, column in enumerate(columns, 1):
        cell = put(sheet, row, at, column.heading)
        cell.font, cell.fill, cell.alignment = HEADING_FONT, HEADING_FILL, WRAPPED
        size = sheet.column_dimensions[get_column_letter(at)]
        size.width = column.width if main else max(size.width, column.width)
    if main:
        sheet.freeze_panes = f"A{row + 1}"
        sheet.print_title_rows = f"{row}:{row}"
    for values in rows:
        row += 1
        for at, (column, value) in enumerate(zip(columns, values, strict=True), 1):
            cell = put(sheet, row, at, value, column.number_format)
            if column.wrap:
                cell.alignment = WRAPPED
    return row + 1


def fit_row(sheet: Worksheet, row: int, cells: Iterable[tuple[Any, float]]) -> None:
    """Tall enough for each text, wrapped to its width. Not every program sees to that itself."""
    lines = max(
        (
            sum(len(textwrap.wrap(line, max(int(width) - 1, 1))) for line in text.splitlines())
            for text, width in cells
            if isinstance(text, str) and (len(text) >= width or "\n" in text)
        ),
        default=1,
    )
    if lines > 1:
        sheet.row_dimensions[row].height = min(_LINE_POINTS * lines, _TALLEST_POINTS)


def as_bytes(workbook: Workbook) -> bytes:
    buffer = io.BytesIO()
    with needing_room():
        workbook.save(buffer)
    return buffer.getvalue()
