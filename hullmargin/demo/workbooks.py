"""Rows into a workbook or a text file, in memory."""

import csv
from collections.abc import Mapping, Sequence
from io import BytesIO, StringIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from monitor.vocabulary.files import Source

Rows = list[list[Any]]
_BOLD = Font(bold=True)


class Heading(str):
    """Text that is set in bold."""


def headed(records: Sequence[Mapping[str, Any]]) -> Rows:
    """A table with a column for each key that any record fills."""
    filled = {key for record in records for key, value in record.items() if value not in ("", None)}
    keys = [
        key for key in dict.fromkeys(key for record in records for key in record) if key in filled
    ]
    return [
        [Heading(key) for key in keys],
        *([record.get(key) for key in keys] for record in records),
    ]


def workbook(name: str, sheets: Mapping[str, Rows]) -> Source:
    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for column, width in enumerate(_widths(rows), start=1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        for row in rows:
            sheet.append([_cell(sheet, value) for value in row])
    return saved(name, book)


def text_file(name: str, rows: Rows) -> Source:
    text = StringIO()
    csv.writer(text).writerows(rows)
    return Source(name, text.getvalue().encode())


def saved(name: str, book: Workbook) -> Source:
    book.properties.creator = "Hullmargin (simulated data)"
    content = BytesIO()
    book.save(content)
    return Source(name, content.getvalue())


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, Heading):
        cell = WriteOnlyCell(sheet, str(value))
        cell.font = _BOLD
        return cell
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value) or None if isinstance(value, str) else value


def _widths(rows: Rows) -> list[int]:
    widths = [8] * max(map(len, rows))
    for row in rows[:20] + rows[20::25]:
        for at, value in enumerate(row):
            widths[at] = max(widths[at], len(str(value or "")) + 3)
    return widths
