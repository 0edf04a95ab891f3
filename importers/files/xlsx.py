"""Workbooks in .xlsx and .xlsm.

Calamine reads the values. It gives error cells and uncalculated formulas as blanks, knows no
formats, and sets aside the whole rectangle out to the farthest cell; when that fails, the process
ends. So each sheet's XML is scanned first, and calamine gets a copy with wide gaps closed.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from xml.etree import ElementTree

import numpy as np
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from importers.files import limits
from importers.files.sheet import (
    NO_VALUE,
    Fault,
    Sheet,
    column_letters,
    column_number,
    error_cell,
    is_percent_format,
    make_sheet,
    percent_cell,
)
from importers.log import Unreadable

_CHUNK_BYTES = 4_000_000
_SMALL_PART_BYTES = 30 * limits.MB
_ROW_GAP, _COLUMN_GAP = 100, 4  # wider gaps are closed
_BUILT_IN_PERCENT = {"9", "10"}

_FILLED = re.compile(rb'<c r="([A-Z]{1,3})([1-9]\d{0,7})"[^>]*+(?<!/)>')
_REFERENCE = re.compile(rb'<c r="([A-Z]+)(\d+)"')
_UNUSUAL_CELL = re.compile(rb'<c(?! r="[A-Z]{1,3}[1-9]\d{0,7}"(?: [st]="\w*")*+ ?/?>)[\s/>]')
_PREFIX = re.compile(rb"<(/?)[\w.-]+:(?=\w)")
_TAG = re.compile(rb"<(row|c)(?=[\s/>])([^>]*?)(/?)>")
_ATTRIBUTE = re.compile(rb"""(?<![\w:])(r|s|t|hidden)\s*=\s*["']([^"']*)["']""")
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>/]*>(.*?)</c>', re.DOTALL)
_VALUE = re.compile(rb"<v>([^<]*)")
# A formula whose stored result is empty text has t="str" and an empty value: that is a blank.
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"([^>]*+)>\s*<f(?:[^>]*/>|[^>]*>[^<]*</f>)\s*(<v ?/>|<v></v>)?\s*</c>'
)
_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^>]* hidden="(?:1|true)"')
_MERGE = re.compile(rb'<mergeCell ref="([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'][^"']*["']""")


@dataclass
class _Scan:
    """What a sheet's XML shows. Rows and columns count from 0."""

    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    faults: dict[tuple[int, int], Fault] = field(default_factory=dict)
    percents: list[tuple[int, int]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)


def read_xlsx(archive: zipfile.ZipFile) -> list[Sheet]:
    entries = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    paths = _sheet_paths(archive, entries)
    percent = _percent_cells(archive, entries.get("xl/styles.xml"))
    allowance = limits.Allowance()
    scans = {}
    for name, path in paths.items():
        scans[name] = scan = _scan(name, _chunks(archive, path), percent, allowance)
        allowance.take(name, len(scan.rows), len(scan.columns))
    places = {
        name: (_close_gaps(scan.rows, _ROW_GAP), _close_gaps(scan.columns, _COLUMN_GAP))
        for name, scan in scans.items()
    }
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as packed:
        for name, path in paths.items():
            with packed.open(path, "w") as part:
                part.writelines(_moved(_chunks(archive, path), *places[name]))
        for key, path in entries.items():
            if path not in paths.values() and key.endswith(_NEEDED_PARTS):
                # Calamine sets aside room for as many strings as the file claims to have.
                packed.writestr(path, _STRING_COUNT.sub(b"", archive.read(path), count=1))
    copy.seek(0)
    book = CalamineWorkbook.from_filelike(copy)
    copy.close()
    hidden = {meta.name: meta.visible != SheetVisibleEnum.Visible for meta in book.sheets_metadata}
    return [_sheet(book, name, scans[name], *places[name], hidden[name]) for name in paths]


_NEEDED_PARTS = (".rels", "workbook.xml", "styles.xml", "sharedstrings.xml")


def _small_part(archive: zipfile.ZipFile, path: str) -> ElementTree.Element:
    if archive.getinfo(path).file_size > _SMALL_PART_BYTES:
        raise Unreadable(limits.DAMAGED)
    return ElementTree.fromstring(archive.read(path))


def _sheet_paths(archive: zipfile.ZipFile, entries: dict[str, str]) -> dict[str, str]:
    targets = {
        link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/").lower()
        for link in _small_part(archive, entries["xl/_rels/workbook.xml.rels"])
        if link.get("Type", "").endswith("/worksheet")
    }
    paths: dict[str, str] = {}
    for sheet in _small_part(archive, entries["xl/workbook.xml"]).iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        if link in targets:
            name, target = sheet.attrib["name"], targets.pop(link)
            if name in paths:
                raise Unreadable(limits.DAMAGED)
            paths[name] = entries.get(target) or entries[target.removeprefix("xl/")]
    return paths


def _percent_cells(archive: zipfile.ZipFile, path: str | None) -> re.Pattern[bytes] | None:
    if path is None:
        return None
    styles = _small_part(archive, path)
    formats = _BUILT_IN_PERCENT | {
        entry.get("numFmtId", "")
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        if is_percent_format(entry.get("formatCode", ""))
    }
    numbers = [
        b"%d" % number
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in formats
    ]
    pattern = rb'<c r="([A-Z]+)(\d+)"(?: t="n")? s="(?:%b)"(?: t="n")?>' % b"|".join(numbers)
    return re.compile(pattern) if numbers else None


def _chunks(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    """A sheet's XML in pieces of whole rows, with each cell tag in Excel's own spelling."""
    respell = _Respeller()
    rest = b""
    prefixed = None
    with archive.open(path) as part:
        while True:
            more = part.read(_CHUNK_BYTES)
            chunk = rest + more
            cut = chunk.rfind(b"row>") + 4 if more else len(chunk)
            if more and cut < 4:
                cut = chunk.rfind(b"/>") + 2 if b"/>" in chunk else 0
            chunk, rest = chunk[:cut], chunk[cut:]
            if len(rest) > 4 * _CHUNK_BYTES:
                raise Unreadable(limits.DAMAGED)
            prefixed = prefixed or (b":c" in chunk and re.search(rb":c[\s>]", chunk))
            if prefixed:
                chunk = _PREFIX.sub(rb"<\1", chunk)
            if respell.row or _UNUSUAL_CELL.search(chunk):
                chunk = _TAG.sub(respell, chunk)
            yield chunk
            if not more:
                return


class _Respeller:
    """Other programs order attributes their own way, or leave a cell's place to be counted."""

    def __init__(self) -> None:
        self.row = 0
        self.column = 0

    def __call__(self, tag: re.Match[bytes]) -> bytes:
        given = dict(_ATTRIBUTE.findall(tag[2]))
        place = given.pop(b"r", b"")
        rest = b"".join(b' %b="%b"' % pair for pair in sorted(given.items()))
        if tag[1] == b"row":
            self.row, self.column = int(place or self.row + 1), 0
            return b'<row r="%d"%b%b>' % (self.row, rest, tag[3])
        if not place:
            place = b"%b%d" % (column_letters(self.column).encode(), self.row)
        found = re.fullmatch(rb"([A-Z]{1,3})[1-9]\d{0,7}", place.upper())
        if found is None:
            raise Unreadable(limits.DAMAGED)
        self.column = column_number(found[1].decode()) + 1
        return b'<c r="%b"%b%b>' % (found[0], rest, tag[3])


def _place(letters: bytes, row: bytes) -> tuple[int, int]:
    return int(row) - 1, column_number(letters.decode())


def _scan(
    name: str,
    chunks: Iterator[bytes],
    percent: re.Pattern[bytes] | None,
    allowance: limits.Allowance,
) -> _Scan:
    scan = _Scan()
    closed = False
    for chunk in chunks:
        filled = _FILLED.findall(chunk)
        scan.columns.update(column_number(c.decode()) for c in {cell[0] for cell in filled})
        scan.rows.update(int(row) - 1 for row in {cell[1] for cell in filled})
        allowance.check(name, len(scan.rows), len(scan.columns))
        if b't="e"' in chunk:
            for letters, row, inside in _ERROR.findall(chunk):
                code = b"".join(_VALUE.findall(inside)).decode(errors="replace")
                scan.faults[_place(letters, row)] = error_cell(code[:20])
        if b"<f" in chunk:
            for letters, row, attributes, value in _UNCALCULATED.findall(chunk):
                if not (value and b't="str"' in attributes):
                    scan.faults[_place(letters, row)] = NO_VALUE
        if percent is not None:
            scan.percents += [_place(*cell) for cell in percent.findall(chunk)]
        if b"hidden=" in chunk:
            scan.hidden_rows.update(int(row) - 1 for row in _HIDDEN_ROW.findall(chunk))
        for left, top, right, bottom in _MERGE.findall(chunk):
            (first_row, first), (last_row, last) = _place(left, top), _place(right, bottom)
            scan.merges.append((first_row, last_row, first, last))
        closed = closed or b"</worksheet>" in chunk
    if scan.rows and not closed:
        raise Unreadable(limits.DAMAGED)
    return scan


def _close_gaps(numbers: set[int], gap: int) -> dict[int, int]:
    """Each filled row's, or column's, place in calamine's copy."""
    ordered = np.array(sorted(numbers), dtype=np.int64)
    steps = np.diff(ordered, prepend=-1)
    steps[steps > gap] = 1
    if steps.sum() > 1.2 * len(steps) + gap:
        steps[:] = 1
    return dict(zip(ordered.tolist(), (steps.cumsum() - 1).tolist(), strict=True))


def _moved(
    chunks: Iterator[bytes], rows: dict[int, int], columns: dict[int, int]
) -> Iterator[bytes]:
    new_rows = {b"%d" % (old + 1): b"%d" % (new + 1) for old, new in rows.items() if old != new}
    new_columns = {
        column_letters(old).encode(): column_letters(new).encode()
        for old, new in columns.items()
        if old != new
    }
    pattern = _REFERENCE
    if len(new_rows) + len(new_columns) < 50:  # a few strays: leave all other cells alone
        strays = [old + rb"\d" for old in new_columns] + [b'[A-Z]+%b"' % old for old in new_rows]
        pattern = re.compile(rb'<c r="(?=%b)([A-Z]+)(\d+)"' % b"|".join(strays))

    def move(cell: re.Match[bytes]) -> bytes:
        return b'<c r="%b%b"' % (new_columns.get(cell[1], cell[1]), new_rows.get(cell[2], cell[2]))

    for chunk in chunks:
        # The scan has named the errors; calamine refuses a whole sheet for a kind it does not know.
        known = _ERROR.sub(b"", chunk) if b't="e"' in chunk else chunk
        yield pattern.sub(move, known) if new_rows or new_columns else known


def _sheet(
    book: CalamineWorkbook,
    name: str,
    scan: _Scan,
    rows: dict[int, int],
    columns: dict[int, int],
    hidden: bool,
) -> Sheet:
    shape = (max(rows.values(), default=-1) + 1, max(columns.values(), default=-1) + 1)
    grid = np.full(shape, "", dtype=object)
    read = book.get_sheet_by_name(name)
    if read.start is not None:
        top, left = read.start
        cells = np.fromiter(chain.from_iterable(read.to_python()), dtype=object)
        grid[top : top + read.height, left : left + read.width] = cells.reshape(read.height, -1)
    for row, column in scan.percents:
        value = grid[rows[row], columns[column]]
        if isinstance(value, int | float):
            grid[rows[row], columns[column]] = percent_cell(value)
    for (row, column), fault in scan.faults.items():
        grid[rows[row], columns[column]] = fault
    grid = grid[np.ix_(list(rows.values()), list(columns.values()))]
    return make_sheet(
        name, grid, rows, columns, hidden=hidden, hidden_rows=scan.hidden_rows, merges=scan.merges
    )
