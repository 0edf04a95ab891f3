"""Workbooks in the old .xls format. Read with xlrd, which shows error cells and formats."""

import io
import struct
from collections import defaultdict
from typing import Any

import xlrd

from importers.files import biff, limits
from importers.files.refusals import damaged, locked
from importers.files.sheet import (
    NO_VALUE,
    Looks,
    Sheet,
    error_cell,
    gather,
    is_percent_format,
    make_sheet,
    percent_cell,
)

_FORMULA, _BEGIN, _STRINGS, _STRING_CELL = 0x06, 0x809, 0xFC, 0xFD
_EMPTY_RESULT, _ZERO = b"\x03\0\0\0\0\0\xff\xff", bytes(8)
RowColumn = tuple[int, int]


def read_xls(content: bytes) -> list[Sheet]:
    book, uncalculated = _open(content)
    percent_styles = {
        style.xf_index
        for style in book.xf_list
        if style.format_key in book.format_map
        and is_percent_format(book.format_map[style.format_key].format_str or "")
    }
    struck_fonts = {font.font_index for font in book.font_list if font.struck_out}
    struck_styles = {it.xf_index for it in book.xf_list if it.font_index in struck_fonts}
    allowance = limits.Allowance()
    sheets = []
    for number in range(book.nsheets):
        read = book.sheet_by_index(number)
        places = uncalculated.get(book._sh_abs_posn[number], [])
        sheets.append(_sheet(read, percent_styles, struck_styles, places, allowance))
        book.unload_sheet(number)
    return sheets


def sheet_names(content: bytes) -> list[str]:
    return list(_open(content)[0].sheet_names())


def _open(content: bytes) -> tuple[Any, dict[int, list[RowColumn]]]:
    """The workbook; and its uncalculated formulas, by where their sheet starts in the stream.

    Such a formula is stored as 0 or as empty text, so it shows only if all of them are.
    """
    stream = biff.stream_of(content)
    formulas: dict[int, list[RowColumn]] = defaultdict(list)
    calculated, sheet, strings, count_at = False, 0, 0, 0
    for kind, start, _ in biff.records(stream):
        if kind == _STRING_CELL:
            strings = max(strings, int.from_bytes(stream[start + 6 : start + 10], "little") + 1)
        elif kind == _FORMULA and not calculated:
            calculated = stream[start + 6 : start + 14] not in (_EMPTY_RESULT, _ZERO)
            formulas[sheet].append(struct.unpack_from("<HH", stream, start))
        elif kind == _BEGIN:
            sheet = start - 4
        elif kind == _STRINGS:
            count_at = start + 4
    if count_at:  # some programs miscount their strings, so the count is taken from the cells
        stream = stream[:count_at] + struct.pack("<I", strings) + stream[count_at + 4 :]
    try:
        book = xlrd.open_workbook(
            file_contents=stream,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        raise (locked() if "encrypted" in str(error) else damaged()) from None
    return book, {} if calculated else formulas


def _sheet(
    read: Any,
    percent_styles: set[int],
    struck_styles: set[int],
    uncalculated: list[RowColumn],
    allowance: limits.Allowance,
) -> Sheet:
    rows = {}
    for row in range(read.nrows):
        cells = {
            column: _value(read, row, column, percent_styles)
            for column, kind in enumerate(read.row_types(row))
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
        }
        if cells:
            rows[row] = cells
    for row, column in uncalculated:
        rows[row][column] = NO_VALUE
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
        looks.struck = {
            cell_at for cell_at in places if read.cell_xf_index(*cell_at) in struck_styles
        }
    return make_sheet(read.name, grid, rows, columns, looks)


def _value(read: Any, row: int, column: int, percent_styles: set[int]) -> Any:
    kind, value = read.cell_type(row, column), read.cell_value(row, column)
    if kind == xlrd.XL_CELL_TEXT:
        return value
    if kind == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(value, ""))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if value else "FALSE"
    if kind == xlrd.XL_CELL_DATE and 1 <= value < 2_900_000:
        return xlrd.xldate_as_datetime(value, read.book.datemode)
    return percent_cell(value) if read.cell_xf_index(row, column) in percent_styles else value
