"""Workbooks in .xlsx and .xlsm.

Calamine reads the values. It gives error cells and uncalculated formulas as blanks, knows no
formats, and sets aside the whole rectangle out to the farthest cell; when that fails, the process
ends. So each sheet's XML is scanned first, and calamine gets a copy with wide gaps closed.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from xml.etree import ElementTree

import numpy as np
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from importers.files import limits
from importers.files.formulas import RowColumn, work_out
from importers.files.package import Package
from importers.files.sheet import (
    NO_VALUE,
    Sheet,
    column_letters,
    is_percent_format,
    make_sheet,
    percent_cell,
)
from importers.files.xlsx_scan import Scan, Styles, chunks, scan_sheet
from monitor.vocabulary.arrays import Ints

_LARGE_BYTES = 250 * limits.MB
_ROW_GAP, _COLUMN_GAP = 100, 4  # wider gaps are closed
_BUILT_IN_PERCENT = {"9", "10"}
_LINK_TYPE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"

_REFERENCE = re.compile(rb'<c r="([A-Z]+)(\d+)"')
_ERROR_CELL = re.compile(rb'<c r="[^>]* t="e"[^>/]*>.*?</c>', re.DOTALL)
_ASKS_FOR_CALCULATION = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'][^"']*["']""")


def scan_xlsx(package: Package) -> Callable[[], list[Sheet]]:
    """Gives the step that reads the values."""
    archive = package.archive
    shared = {
        kind: path for kind in ("styles", "sharedStrings") if (path := package.beside_main(kind))
    }
    size = sum(map(package.size, [package.main, *shared.values()]))
    limits.check_bytes("The file has more text", size, limits.TEXT_BYTES)
    paths = sheet_paths(package)
    styles = _styles(package.xml(shared["styles"])) if "styles" in shared else Styles()
    allowance = limits.Allowance()
    _count_cells(archive, list(paths.values()), allowance)
    scans = {name: scan_sheet(archive, it, name, styles, allowance) for name, it in paths.items()}
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as packed:
        usual = _write_workbook(packed, package)
        for name, path in paths.items():
            with packed.open(usual[path], "w") as part:
                scan = scans[name]
                part.writelines(_moved(chunks(archive, path, respell=scan.respelt), scan))
        for kind, path in shared.items():
            # Calamine sets aside room for as many strings as the file claims to have.
            packed.writestr(f"xl/{kind}.xml", _STRING_COUNT.sub(b"", archive.read(path), count=1))
    # A program that cannot calculate stores 0 for each formula, and asks Excel to work them out.
    asks = _ASKS_FOR_CALCULATION.search(package.read(package.main))
    if asks or not any(scan.calculated for scan in scans.values()):
        for scan in scans.values():
            scan.formulas |= scan.zeros
    return partial(_sheets, copy, scans)


def _sheets(copy: io.BytesIO, scans: dict[str, Scan]) -> list[Sheet]:
    copy.seek(0)
    book = CalamineWorkbook.from_filelike(copy)
    copy.close()
    for meta in book.sheets_metadata:
        if meta.name in scans:
            scans[meta.name].looks.hidden = meta.visible != SheetVisibleEnum.Visible
    return [_sheet(book, name, scan) for name, scan in scans.items()]


def sheet_paths(package: Package) -> dict[str, str]:
    return package.worksheets(
        [
            (sheet.attrib["name"], next(it for key, it in sheet.items() if key.endswith("}id")))
            for sheet in package.xml(package.main).iterfind("{*}sheets/{*}sheet")
        ]
    )


def _write_workbook(packed: zipfile.ZipFile, package: Package) -> dict[str, str]:
    """With its links to the places where Excel keeps the parts. Gives each part's new path."""
    links = package.links(package.main)
    usual = {it.path: f"xl/{it.kind}s/{at}.xml" for at, it in enumerate(links.values())}
    sheets = [(name, it.kind, usual[it.path]) for name, it in links.items() if "sheet" in it.kind]
    packed.writestr("xl/workbook.xml", package.read(package.main))
    packed.writestr("xl/_rels/workbook.xml.rels", _links(sheets))
    packed.writestr("_rels/.rels", _links([("rId1", "officeDocument", "xl/workbook.xml")]))
    return usual


def _links(links: list[tuple[str, str, str]]) -> bytes:
    listed = ElementTree.Element("Relationships")
    for name, kind, path in links:
        given = {"Id": name, "Type": _LINK_TYPE + kind, "Target": f"/{path}"}
        ElementTree.SubElement(listed, "Relationship", given)
    return ElementTree.tostring(listed)


def _count_cells(archive: zipfile.ZipFile, paths: list[str], allowance: limits.Allowance) -> None:
    """Three times as quick as the scan, for a workbook so large that it may be past the limit."""
    if sum(archive.getinfo(path).file_size for path in paths) > _LARGE_BYTES:
        cells = 0
        for chunk in chain.from_iterable(chunks(archive, it, respell=False) for it in paths):
            cells += chunk.count(b"</v>") or chunk.count(b"</is>")
            allowance.check_cells("", cells)


def _styles(styles: ElementTree.Element) -> Styles:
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

    grid[at(scan.faults)] = list(scan.faults.values())
    if scan.formulas:
        down, across = (
            {it: n for n, it in enumerate(it.tolist())} for it in (scan.rows, scan.columns)
        )

        def stored(place: RowColumn) -> object:
            row, column = place
            return grid[down[row], across[column]] if row in down and column in across else ""

        grid[at(scan.formulas)] = NO_VALUE
        grid[at(scan.formulas)] = list(work_out(scan.formulas, stored).values())
    percents = at(scan.percents)
    grid[percents] = [percent_cell(it) if type(it) in (int, float) else it for it in grid[percents]]
    return make_sheet(name, grid, scan.rows, scan.columns, scan.looks)
