"""OpenDocument workbooks.

The XML is read directly. Calamine would blank the error cells, drop the percent formats, and
write out every repeat of a row or cell, of which one line can ask for billions.
"""

import zipfile
from datetime import date
from typing import Any
from xml.parsers import expat

from importers.files import limits
from importers.files.sheet import (
    NO_VALUE,
    Merge,
    Sheet,
    error_cell,
    gather,
    make_sheet,
    percent_cell,
)
from importers.log import Unreadable

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes")
_SPACES = ("text:p", "text:s", "text:tab", "text:line-break")
_MANIFEST = "META-INF/manifest.xml"


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    if _MANIFEST in archive.namelist():
        with archive.open(_MANIFEST) as manifest:
            if b"encryption-data" in manifest.read(limits.MB):
                raise Unreadable(limits.LOCKED)
    book = _Book()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = book.start
    parser.EndElementHandler = book.end
    parser.CharacterDataHandler = book.characters
    parser.EntityDeclHandler = _refuse_entity
    with archive.open("content.xml") as content:
        parser.ParseFile(content)
    return book.sheets


def _refuse_entity(*_: object) -> None:
    raise Unreadable(limits.DAMAGED)


class _Book:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._allowance = limits.Allowance()
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._aside = 0  # depth inside comments and drawings, whose text is not the cell's
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._start_sheet({})
        self._start_row({})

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
        self._hidden = attributes.get("table:style-name") in self._hidden_styles
        self._rows: dict[int, dict[int, Any]] = {}
        self._columns: set[int] = set()
        self._hidden_rows: set[int] = set()
        self._merges: list[Merge] = []
        self._row = 0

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
            down = int(self._cell.get("table:number-rows-spanned", 1)) - 1
            across = int(self._cell.get("table:number-columns-spanned", 1)) - 1
            if down or across:
                row, column = self._row, self._column
                self._merges.append((row, row + down, column, column + across))
        self._column += repeats

    def _end_row(self) -> None:
        repeats = int(self._row_attributes.get("table:number-rows-repeated", 1))
        if self._cells:
            self._columns.update(self._cells)
            self._allowance.check(self._name, len(self._rows) + repeats, len(self._columns))
            numbers = range(self._row, self._row + repeats)
            self._rows.update(dict.fromkeys(numbers, self._cells))
            if self._row_attributes.get("table:visibility", "visible") != "visible":
                self._hidden_rows.update(numbers)
        self._row += repeats

    def _end_sheet(self) -> None:
        self._allowance.take(self._name, len(self._rows), len(self._columns))
        grid, columns = gather(list(self._rows.values()))
        self.sheets.append(
            make_sheet(
                self._name,
                grid,
                self._rows,
                columns,
                hidden=self._hidden,
                hidden_rows=self._hidden_rows,
                merges=self._merges,
            )
        )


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
