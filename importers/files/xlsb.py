"""Binary workbooks, .xlsb. The records' numbers and fields are those of Microsoft's [MS-XLSB].

Calamine reads the values. As for .xlsx, each sheet is scanned first, for its extent and for the
errors, formats and hidden rows that calamine does not show.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from python_calamine import CalamineWorkbook, SheetVisibleEnum
from xlrd import error_text_from_code

from importers.files import limits
from importers.files.package import Package
from importers.files.refusals import BadFile, damaged
from importers.files.sheet import (
    Fault,
    Looks,
    Sheet,
    error_cell,
    is_percent_format,
    make_sheet,
    percent_cell,
)

_ROW, _COLUMNS, _MERGE, _END_OF_SHEET, _SHEET = 0, 60, 176, 130, 156
_FONT, _FORMAT, _STYLE, _CELL_STYLES = 43, 44, 47, 617
_CELLS, _FORMULAS, _ERRORS, _NUMBER_FORMULA = range(2, 12), range(8, 12), (3, 11), 9
_UNREAD_CELLS = (*range(13, 19), 62)  # short forms and rich text, which calamine passes over
_BUILT_IN_PERCENT = {9, 10}
_LAST_COLUMN = 16_383
_TWO, _FOUR = struct.Struct("<II"), struct.Struct("<IIII")
RowColumn = tuple[int, int]


@dataclass
class _Scan:
    looks: Looks = field(default_factory=Looks)
    faults: dict[RowColumn, Fault] = field(default_factory=dict)
    percents: list[RowColumn] = field(default_factory=list)
    zeros: list[RowColumn] = field(default_factory=list)  # formulas stored as 0
    calculated: bool = False
    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)


def read_xlsb(package: Package, content: bytes) -> list[Sheet]:
    parts = [it for it in package.archive.infolist() if it.filename.lower().endswith(".bin")]
    size = sum(it.file_size for it in parts)
    limits.check_bytes("The binary workbook unpacks to more", size, limits.BINARY_BYTES)
    percent, struck = _styles(package)
    allowance = limits.Allowance()
    scans = {}
    for name, path in sheet_paths(package).items():
        scan = scans[name] = _scan(package.archive.read(path), percent, struck)
        # Calamine sets aside the whole rectangle, blank rows and columns too.
        spans = (max(it) - min(it) + 1 if it else 0 for it in (scan.rows, scan.columns))
        allowance.take(name, *spans)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    shown = {it.name for it in book.sheets_metadata if it.visible == SheetVisibleEnum.Visible}
    calculated = any(scan.calculated for scan in scans.values())
    for name, scan in scans.items():
        scan.looks.hidden = name not in shown
    return [
        _sheet(book, name, it).without_values([] if calculated else it.zeros)
        for name, it in scans.items()
    ]


def sheet_paths(package: Package) -> dict[str, str]:
    named = []
    for kind, fields in _records(package.read(package.main)):
        if kind == _SHEET:
            link = _text(fields, 8)
            named.append((_text(fields, 12 + 2 * len(link)), link))
    return package.worksheets(named)


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Each begins with its kind and its length, seven bits to a byte."""
    at, end = 0, len(part)
    while at < end:
        kind = part[at]
        if kind > 127:
            at += 1
            kind += (part[at] << 7) - 128
        size = shift = 0
        while True:
            at += 1
            size += (part[at] & 127) << shift
            shift += 7
            if part[at] < 128 or shift > 21:
                break
        at += 1 + size
        yield kind, part[at - size : at]


def _text(fields: bytes, at: int) -> str:
    (length,) = struct.unpack_from("<I", fields, at)
    return fields[at + 4 : at + 4 + 2 * length].decode("utf-16-le")


def _styles(package: Package) -> tuple[set[int], set[int]]:
    """The numbers of those in per cent, and of those struck through."""
    path = package.beside_main("styles")
    formats, fonts = set(_BUILT_IN_PERCENT), []
    styles: list[tuple[int, ...]] = []
    for kind, fields in _records(package.read(path) if path else b""):
        if kind == _FORMAT and is_percent_format(_text(fields, 2)):
            formats.add(int.from_bytes(fields[:2], "little"))
        elif kind == _FONT:
            fonts.append(bool(fields[2] & 8))
        elif kind == _CELL_STYLES:
            styles = []  # those before were the named styles
        elif kind == _STYLE:
            styles.append(struct.unpack_from("<HH", fields, 2))
    return (
        {at for at, (number_format, _) in enumerate(styles) if number_format in formats},
        {at for at, (_, font) in enumerate(styles) if any(fonts[font : font + 1])},
    )


def _scan(part: bytes, percent: set[int], struck: set[int]) -> _Scan:
    scan, row = _Scan(), 0
    for kind, fields in _records(part):
        if kind in _CELLS:
            column, style = _TWO.unpack_from(fields)
            scan.rows.add(row)
            scan.columns.add(column)
            if style & 0xFFFFFF in percent:
                scan.percents.append((row, column))
            if style & 0xFFFFFF in struck:
                scan.looks.struck.add((row, column))
            if kind in _ERRORS:
                scan.faults[row, column] = error_cell(error_text_from_code.get(fields[8], ""))
            if kind == _NUMBER_FORMULA and fields[8:16] == bytes(8):
                scan.zeros.append((row, column))
            elif kind in _FORMULAS:
                scan.calculated = True
        elif kind == _ROW:
            row = int.from_bytes(fields[:4], "little")
            if fields[11] & 16:
                scan.looks.hidden_rows.add(row)
        elif kind == _COLUMNS and fields[16] & 1:
            first, last = _TWO.unpack_from(fields)
            scan.looks.hidden_columns.update(range(first, min(last, _LAST_COLUMN) + 1))
        elif kind == _MERGE:
            scan.looks.merges.append(_FOUR.unpack_from(fields))
        elif kind in _UNREAD_CELLS:
            message = "This binary workbook holds cells that cannot be read. Save it as .xlsx."
            raise BadFile("file-kind", message)
        elif kind == _END_OF_SHEET:
            return scan
    raise damaged()


def _sheet(book: CalamineWorkbook, name: str, scan: _Scan) -> Sheet:
    top, left = min(scan.rows, default=0), min(scan.columns, default=0)
    rows = range(top, max(scan.rows, default=-1) + 1)
    columns = range(left, max(scan.columns, default=-1) + 1)
    grid = np.full((len(rows), len(columns)), "", dtype=object)
    read = book.get_sheet_by_name(name)
    if read.start is not None:
        down, across = read.start[0] - top, read.start[1] - left
        grid[down : down + read.height, across : across + read.width] = read.to_python()
    for row, column in scan.percents:
        if type(value := grid[row - top, column - left]) in (int, float):
            grid[row - top, column - left] = percent_cell(value)
    for (row, column), fault in scan.faults.items():
        grid[row - top, column - left] = fault
    return make_sheet(name, grid, rows, columns, scan.looks)
