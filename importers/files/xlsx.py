"""Workbooks in .xlsx and .xlsm.

Calamine reads the values. It gives error cells and uncalculated formulas as blanks, knows no
formats, and sets aside the whole rectangle out to the farthest cell; when that fails, the process
ends. So each sheet's XML is scanned first, and calamine gets a copy with wide gaps closed.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator
from itertools import chain
from xml.etree import ElementTree

import numpy as np
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from importers.files import limits
from importers.files.refusals import damaged
from importers.files.sheet import Sheet, column_letters, is_percent_format, make_sheet, percent_cell
from importers.files.xlsx_scan import Scan, Styles, chunks, scan_sheet
from monitor.vocabulary.arrays import Ints

_SMALL_PART_BYTES = 30 * limits.MB
_LARGE_BYTES = 250 * limits.MB
_ROW_GAP, _COLUMN_GAP = 100, 4  # wider gaps are closed
_BUILT_IN_PERCENT = {"9", "10"}
_NEEDED_PARTS = (".rels", "workbook.xml", "styles.xml", "sharedstrings.xml")

_REFERENCE = re.compile(rb'<c r="([A-Z]+)(\d+)"')
_ERROR_CELL = re.compile(rb'<c r="[^>]* t="e"[^>/]*>.*?</c>', re.DOTALL)
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'][^"']*["']""")


def read_xlsx(archive: zipfile.ZipFile) -> list[Sheet]:
    entries = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    needed = [path for key, path in entries.items() if key.endswith(_NEEDED_PARTS)]
    size = sum(archive.getinfo(path).file_size for path in needed)
    limits.check_bytes("The file has more text", size, limits.TEXT_BYTES)
    paths = _sheet_paths(archive, entries)
    styles = _styles(archive, entries.get("xl/styles.xml"))
    allowance = limits.Allowance()
    _count_cells(archive, list(paths.values()), allowance)
    scans = {name: scan_sheet(archive, it, name, styles, allowance) for name, it in paths.items()}
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as packed:
        for name, path in paths.items():
            with packed.open(path, "w") as part:
                scan = scans[name]
                part.writelines(_moved(chunks(archive, path, respell=scan.respelt), scan))
        for path in needed:
            if path not in paths.values():
                # Calamine sets aside room for as many strings as the file claims to have.
                packed.writestr(path, _STRING_COUNT.sub(b"", archive.read(path), count=1))
    copy.seek(0)
    book = CalamineWorkbook.from_filelike(copy)
    copy.close()
    for meta in book.sheets_metadata:
        if meta.name in scans:
            scans[meta.name].looks.hidden = meta.visible != SheetVisibleEnum.Visible
    return [_sheet(book, name, scan) for name, scan in scans.items()]


def _count_cells(archive: zipfile.ZipFile, paths: list[str], allowance: limits.Allowance) -> None:
    """Three times as quick as the scan, for a workbook so large that it may be past the limit."""
    if sum(archive.getinfo(path).file_size for path in paths) > _LARGE_BYTES:
        cells = 0
        for chunk in chain.from_iterable(chunks(archive, it, respell=False) for it in paths):
            cells += chunk.count(b"</v>") or chunk.count(b"</is>")
            allowance.check_cells("", cells)


def _small_part(archive: zipfile.ZipFile, path: str) -> ElementTree.Element:
    if archive.getinfo(path).file_size > _SMALL_PART_BYTES:
        raise damaged()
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
                raise damaged()
            paths[name] = entries.get(target) or entries[target.removeprefix("xl/")]
    return paths


def _styles(archive: zipfile.ZipFile, path: str | None) -> Styles:
    if path is None:
        return Styles()
    styles = _small_part(archive, path)
    percent = _BUILT_IN_PERCENT | {
        entry.get("numFmtId", "")
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        if is_percent_format(entry.get("formatCode", ""))
    }
    struck = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(it.get("val", "1") in ("1", "true") for it in font.iterfind("{*}strike"))
    }

    def using(attribute: str, wanted: set[str]) -> re.Pattern[bytes] | None:
        numbers = [
            b"%d" % number
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if style.get(attribute) in wanted
        ]
        return re.compile(rb' s="(?:%b)"' % b"|".join(numbers)) if numbers else None

    return Styles(using("numFmtId", percent), using("fontId", struck))


def _close_gaps(numbers: Ints, gap: int) -> Ints:
    """Each filled row's, or column's, place in calamine's copy."""
    steps = np.diff(numbers, prepend=-1)
    steps[steps > gap] = 1
    if steps.sum() > 1.2 * len(steps) + gap:
        steps[:] = 1
    return np.asarray(steps.cumsum() - 1)


def _moves(numbers: Ints, gap: int) -> Iterable[tuple[int, int]]:
    places = _close_gaps(numbers, gap)
    moved = places != numbers
    return zip(numbers[moved].tolist(), places[moved].tolist(), strict=True)


def _moved(pieces: Iterator[bytes], scan: Scan) -> Iterator[bytes]:
    rows = {b"%d" % (old + 1): b"%d" % (new + 1) for old, new in _moves(scan.rows, _ROW_GAP)}
    columns = {
        column_letters(old).encode(): column_letters(new).encode()
        for old, new in _moves(scan.columns, _COLUMN_GAP)
    }
    pattern = _REFERENCE
    if len(rows) + len(columns) < 50:  # a few strays: leave all other cells alone
        strays = [old + rb"\d" for old in columns] + [b'[A-Z]+%b"' % old for old in rows]
        pattern = re.compile(rb'<c r="(?=%b)([A-Z]+)(\d+)"' % b"|".join(strays))

    def move(cell: re.Match[bytes]) -> bytes:
        return b'<c r="%b%b"' % (columns.get(cell[1], cell[1]), rows.get(cell[2], cell[2]))

    for chunk in pieces:
        # The scan has named the errors; calamine refuses a whole sheet for a kind it does not know.
        known = _ERROR_CELL.sub(b"", chunk) if scan.has_errors else chunk
        yield pattern.sub(move, known) if rows or columns else known


def _sheet(book: CalamineWorkbook, name: str, scan: Scan) -> Sheet:
    rows, columns = _close_gaps(scan.rows, _ROW_GAP), _close_gaps(scan.columns, _COLUMN_GAP)
    grid = np.full((rows.max(initial=-1) + 1, columns.max(initial=-1) + 1), "", dtype=object)
    read = book.get_sheet_by_name(name)
    if read.start is not None:
        top, left = read.start
        cells = np.fromiter(chain.from_iterable(read.to_python()), object, read.height * read.width)
        grid[top : top + read.height, left : left + read.width] = cells.reshape(read.height, -1)
    grid = grid[np.ix_(rows, columns)]

    def at(places: Iterable[tuple[int, int]]) -> tuple[Ints, Ints]:
        numbers = np.array(list(places), dtype=np.int64).reshape(-1, 2)
        return scan.rows.searchsorted(numbers[:, 0]), scan.columns.searchsorted(numbers[:, 1])

    percents = at(scan.percents)
    grid[percents] = [percent_cell(it) if type(it) in (int, float) else it for it in grid[percents]]
    grid[at(scan.faults)] = list(scan.faults.values())
    return make_sheet(name, grid, scan.rows, scan.columns, scan.looks)
