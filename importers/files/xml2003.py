"""Workbooks in Excel's XML Spreadsheet 2003 format."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser

from importers.files import limits
from importers.files.refusals import damaged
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

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = f"{{{NAMESPACE}}}"
_WIDEST = 16_384


@dataclass
class _Read:
    """Of one sheet."""

    name: str = ""
    rows: dict[int, dict[int, Any]] = field(default_factory=dict)
    looks: Looks = field(default_factory=Looks)
    zeros: list[tuple[int, int]] = field(default_factory=list)  # formulas stored as 0
    calculated: bool = False
    column_styles: dict[int, str] = field(default_factory=dict)
    next_row: int = 0
    next_column: int = 0


def read_xml2003(text: str, allowance: limits.Allowance) -> list[Sheet]:
    if "<!ENTITY" in text:
        raise damaged()
    styles = _Styles()
    sheets, read = [], _Read()
    for element in _elements(text):
        tag = element.tag.rpartition("}")[2]
        if tag == "Style":
            styles.add(element)
        elif tag == "Column":
            _take_column(read, element)
        elif tag == "Row":
            _take_row(read, element, styles)
            element.clear()
        elif tag == "Visible":
            read.looks.hidden = "Hidden" in (element.text or "")
        elif tag == "Worksheet":
            read.name = _get(element, "Name")
            allowance.take(read.name, len(read.rows), len(set().union(*read.rows.values())))
            sheets.append(read)
            read = _Read()
    calculated = any(it.calculated for it in sheets)
    return [_sheet(it, calculated) for it in sheets]


def _elements(text: str) -> Iterator[Element]:
    """Each as it ends."""
    parser: Any = XMLPullParser()
    for start in range(0, len(text), 100_000):
        parser.feed(text[start : start + 100_000])
        yield from (element for _, element in parser.read_events())
    parser.close()
    yield from (element for _, element in parser.read_events())


def _get(element: Element, name: str) -> str:
    return element.get(_SS + name) or element.get(name, "")


def _count(element: Element, name: str) -> int:
    return max(int(_get(element, name) or 0), 0)


def _index(element: Element, next_free: int) -> int:
    """One that goes back would put a cell over another."""
    index = (_count(element, "Index") or next_free + 1) - 1
    if index < next_free:
        raise damaged()
    return index


class _Styles:
    def __init__(self) -> None:
        self.percent: set[str] = set()
        self.struck: set[str] = set()

    def add(self, style: Element) -> None:
        name, parent = _get(style, "ID"), _get(style, "Parent")
        shapes = [
            shape for it in style.iterfind("{*}NumberFormat") if (shape := _get(it, "Format"))
        ]
        own = any(it == "Percent" or is_percent_format(it) for it in shapes)
        if own or (not shapes and parent in self.percent):
            self.percent.add(name)
        if any(_get(it, "StrikeThrough") == "1" for it in style.iterfind("{*}Font")):
            self.struck.add(name)


def _take_column(read: _Read, column: Element) -> None:
    first = _index(column, read.next_column)
    read.next_column = first + _count(column, "Span") + 1
    numbers = range(first, min(read.next_column, _WIDEST))
    read.column_styles |= dict.fromkeys(numbers, _get(column, "StyleID"))
    if _get(column, "Hidden") == "1":
        read.looks.hidden_columns.update(numbers)


def _take_row(read: _Read, element: Element, styles: _Styles) -> None:
    row, next_column = _index(element, read.next_row), 0
    read.next_row = row + _count(element, "Span") + 1
    if _get(element, "Hidden") == "1":
        read.looks.hidden_rows.add(row)
    row_style = _get(element, "StyleID")
    for cell in element:
        column = _index(cell, next_column)
        down, across = _count(cell, "MergeDown"), _count(cell, "MergeAcross")
        next_column = column + across + 1
        value = _value(cell)
        if _get(cell, "Formula"):
            read.zeros += [(row, column)] * (value == 0)
            read.calculated |= value not in (0, NO_VALUE)
        if value == "":
            continue
        style = _get(cell, "StyleID") or row_style or read.column_styles.get(column)
        percent = style in styles.percent and isinstance(value, float)
        read.rows.setdefault(row, {})[column] = percent_cell(value) if percent else value
        if style in styles.struck:
            read.looks.struck.add((row, column))
        if down or across:
            read.looks.merges.append((row, row + down, column, column + across))


def _value(cell: Element) -> Any:
    data = cell.find(_SS + "Data")  # not a comment's, which lies deeper
    text = "" if data is None else "".join(data.itertext()).strip()
    kind = "" if data is None else _get(data, "Type")
    if not text:
        return NO_VALUE if _get(cell, "Formula") and kind != "String" else ""
    if kind == "Error":
        return error_cell(text)
    if kind == "Boolean":
        return "TRUE" if text == "1" else "FALSE"
    try:
        if kind == "DateTime":
            return date.fromisoformat(text[:10])
        return float(text) if kind == "Number" and "_" not in text else text
    except ValueError:
        return text  # such as 11,4


def _sheet(read: _Read, calculated: bool) -> Sheet:
    grid, columns = gather(list(read.rows.values()))
    return make_sheet(read.name, grid, read.rows, columns, read.looks).without_values(
        [] if calculated else read.zeros
    )
