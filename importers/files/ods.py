"""OpenDocument workbooks.

The XML is read directly. Calamine would blank the error cells, drop the percent formats, and
write out every repeat of a row or cell, of which one line can ask for billions.
"""

import zipfile
from datetime import date
from typing import Any
from xml.parsers import expat

from importers.files import limits
from importers.files.refusals import damaged, locked
from importers.files.sheet import (
    NO_VALUE,
    Looks,
    Sheet,
    error_cell,
    gather,
    make_sheet,
    percent_cell,
)

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes")
_SPACES = ("text:p", "text:s", "text:tab", "text:line-break")
_TYPED = b"office:value-type"
_WIDEST = 16_384
_MANIFEST = "META-INF/manifest.xml"


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    if _MANIFEST in archive.namelist():
        with archive.open(_MANIFEST) as manifest:
            if b"encryption-data" in manifest.read(limits.MB):
                raise locked()
    _count_rows(archive)
    book = _Book()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = book.start
    parser.EndElementHandler = book.end
    parser.CharacterDataHandler = book.characters
    parser.EntityDeclHandler = _refuse_entity
    with archive.open("content.xml") as content:
        parser.ParseFile(content)
    return book.sheets()


def _count_rows(archive: zipfile.ZipFile) -> None:
    """Parsing a file that is past the limits would take a minute; this takes a second."""
    allowance = limits.Allowance()
    rows = cells = 0
    with archive.open("content.xml") as content:
        while chunk := content.read(limits.MB):
            cells += chunk.count(_TYPED)
            *earlier, last = chunk.split(b"</table:table>")
            for piece in earlier:
                allowance.check("", rows + _filled_rows(piece), 1)
                rows = 0
            rows += _filled_rows(last)
            allowance.check("", rows, 1)
            allowance.check_cells("", cells)


def _filled_rows(xml: bytes) -> int:
    return sum(_TYPED in row for row in xml.split(b"</table:table-row>")[:-1])


def _refuse_entity(*_: object) -> None:
    raise damaged()


class _Book:
    def __init__(self) -> None:
        self._read: list[tuple[Sheet, list[tuple[int, int]]]] = []  # with its formulas stored as 0
        self._calculated = False
        self._allowance = limits.Allowance()
        self._hidden_styles: set[str] = set()
        self._struck_styles: set[str] = set()
        self._style = ""
        self._aside = 0  # depth inside comments and drawings, whose text is not the cell's
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._start_sheet({})
        self._start_row({})

    def sheets(self) -> list[Sheet]:
        """If every formula is stored as 0, none was calculated."""
        return [it if self._calculated else it.without_values(zeros) for it, zeros in self._read]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._aside or tag in _ASIDES:
            self._aside += 1
        elif tag in _CELLS:
            self._cell, self._text = attributes, []
        elif tag in _SPACES:
            self._text.append(" ")
        elif tag == "table:table-row":
            self._start_row(attributes)
        elif tag == "table:table":
            self._start_sheet(attributes)
        elif tag == "table:table-column":
            self._take_columns(attributes)
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false" and tag == "style:table-properties":
            self._hidden_styles.add(self._style)

    def characters(self, text: str) -> None:
        if not self._aside:
            self._text.append(text)

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
        elif tag in _CELLS:
            self._end_cell(covered=tag != _CELLS[0])
        elif tag == "table:table-row":
            self._end_row()
        elif tag == "table:table":
            self._end_sheet()

    def _start_sheet(self, attributes: dict[str, str]) -> None:
        self._name = attributes.get("table:name", "")
        self._looks = Looks(attributes.get("table:style-name") in self._hidden_styles)
        self._rows: dict[int, dict[int, Any]] = {}
        self._columns: set[int] = set()
        self._column_styles: list[str] = []
        self._zeros: list[tuple[int, int]] = []
        self._row = 0

    def _take_columns(self, attributes: dict[str, str]) -> None:
        first = len(self._column_styles)
        repeats = min(int(attributes.get("table:number-columns-repeated", 1)), _WIDEST - first)
        self._column_styles += [attributes.get("table:default-cell-style-name", "")] * repeats
        if attributes.get("table:visibility", "visible") != "visible":
            self._looks.hidden_columns.update(range(first, first + repeats))

    def _start_row(self, attributes: dict[str, str]) -> None:
        self._row_attributes = attributes
        self._cells: dict[int, Any] = {}
        self._column = 0

    def _end_cell(self, *, covered: bool) -> None:
        repeats = int(self._cell.get("table:number-columns-repeated", 1))
        value = "" if covered else _value(self._cell, "".join(self._text))
        if value != "":
            self._allowance.check(self._name, 1, len(self._cells) + repeats)
            self._cells.update(dict.fromkeys(range(self._column, self._column + repeats), value))
            if "table:formula" in self._cell and value in (0, "0%"):
                self._zeros += [(self._row, self._column + it) for it in range(repeats)]
            elif "table:formula" in self._cell:
                self._calculated |= value is not NO_VALUE
            down = int(self._cell.get("table:number-rows-spanned", 1)) - 1
            across = int(self._cell.get("table:number-columns-spanned", 1)) - 1
            if down or across:
                row, column = self._row, self._column
                self._looks.merges.append((row, row + down, column, column + across))
            default = "".join(self._column_styles[self._column : self._column + 1])
            if self._cell.get("table:style-name", default) in self._struck_styles:
                self._looks.struck.update((self._row, self._column + it) for it in range(repeats))
        self._column += repeats

    def _end_row(self) -> None:
        repeats = int(self._row_attributes.get("table:number-rows-repeated", 1))
        if self._cells:
            self._columns.update(self._cells)
            self._allowance.check(self._name, len(self._rows) + repeats, len(self._columns))
            numbers = range(self._row, self._row + repeats)
            self._rows.update(dict.fromkeys(numbers, self._cells))
            if self._row_attributes.get("table:visibility", "visible") != "visible":
                self._looks.hidden_rows.update(numbers)
        self._row += repeats

    def _end_sheet(self) -> None:
        self._allowance.take(self._name, len(self._rows), len(self._columns))
        grid, columns = gather(list(self._rows.values()))
        sheet = make_sheet(self._name, grid, self._rows, columns, self._looks)
        self._read.append((sheet, self._zeros))


def _value(cell: dict[str, str], shown: str) -> Any:
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error":
        return error_cell(shown.strip())
    if kind in ("float", "currency", "percentage") and "office:value" in cell:
        number = float(cell["office:value"])
        return percent_cell(number) if kind == "percentage" else number
    if kind == "date":
        return date.fromisoformat(cell["office:date-value"][:10])
    # LibreOffice stores a formula's empty result as an empty paragraph, with no type.
    if "table:formula" in cell and kind != "string" and not shown:
        return NO_VALUE
    return cell.get("office:string-value") or shown.strip()
