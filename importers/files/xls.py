"""Workbooks in the old .xls format. Read with xlrd, which shows error cells and formats."""

import io
import struct
from typing import Any

import xlrd

from importers.files import limits
from importers.files.refusals import damaged, locked
from importers.files.sheet import (
    NO_VALUE,
    Cell,
    Looks,
    Sheet,
    error_cell,
    gather,
    is_percent_format,
    make_sheet,
    percent_cell,
)

_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")
_FORMULA_RECORD = 6
_EMPTY_RESULT = b"\x03\0\0\0\0\0\xff\xff"


def read_xls(content: bytes) -> list[Sheet]:
    if _ENCRYPTED_XLSX in content:
        raise locked()
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        raise (locked() if "encrypted" in str(error) else damaged()) from None
    percent_styles = {
        style.xf_index
        for style in book.xf_list
        if style.format_key in book.format_map
        and is_percent_format(book.format_map[style.format_key].format_str or "")
    }
    struck_fonts = {font.font_index for font in book.font_list if font.struck_out}
    struck_styles = {it.xf_index for it in book.xf_list if it.font_index in struck_fonts}
    allowance = limits.Allowance()
    empty_text = "" if _was_calculated(book) else NO_VALUE
    sheets = []
    for number in range(book.nsheets):
        read = book.sheet_by_index(number)
        sheets.append(_sheet(read, percent_styles, struck_styles, empty_text, allowance))
        book.unload_sheet(number)
    return sheets


def _was_calculated(book: Any) -> bool:
    """An uncalculated formula is stored as empty text, so it shows only if all of them are."""
    at, end, formulas = book.base, book.base + book.stream_len, 0
    while at + 4 <= min(end, len(book.mem)):
        kind, size = struct.unpack_from("<HH", book.mem, at)
        if kind == _FORMULA_RECORD:
            if book.mem[at + 10 : at + 18] != _EMPTY_RESULT:
                return True
            formulas += 1
        at += 4 + size
    return not formulas


def _sheet(
    read: Any,
    percent_styles: set[int],
    struck_styles: set[int],
    empty_text: Cell,
    allowance: limits.Allowance,
) -> Sheet:
    rows = {}
    for row in range(read.nrows):
        cells = {
            column: _value(read, row, column, percent_styles, empty_text)
            for column, kind in enumerate(read.row_types(row))
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
        }
        if cells:
            rows[row] = cells
    allowance.take(read.name, len(rows), len(set().union(*rows.values())))
    grid, columns = gather(list(rows.values()))
    looks = Looks(
        bool(read.visibility),
        {row for row, info in read.rowinfo_map.items() if info.hidden},
        {column for column, info in read.colinfo_map.items() if info.hidden},
        merges=[(top, end - 1, left, stop - 1) for top, end, left, stop in read.merged_cells],
    )
    if struck_styles:
        places = ((row, column) for row, cells in rows.items() for column in cells)
        looks.struck = {place for place in places if read.cell_xf_index(*place) in struck_styles}
    return make_sheet(read.name, grid, rows, columns, looks)


def _value(read: Any, row: int, column: int, percent_styles: set[int], empty_text: Cell) -> Any:
    kind, value = read.cell_type(row, column), read.cell_value(row, column)
    if kind == xlrd.XL_CELL_TEXT:
        return value or empty_text
    if kind == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(value, ""))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if value else "FALSE"
    if kind == xlrd.XL_CELL_DATE and 1 <= value < 2_900_000:
        return xlrd.xldate_as_datetime(value, read.book.datemode)
    return percent_cell(value) if read.cell_xf_index(row, column) in percent_styles else value
