"""A web page as one sheet: its tables one under the other, and each other line of text as a row."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import Any

from importers.files import limits
from importers.files.refusals import damaged
from importers.files.sheet import Looks, Sheet, gather, make_sheet

_UNSEEN = ("script", "style", "title", "xml")
_BREAKS = ("p", "div", "br", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
_STRIKES = ("s", "strike", "del")
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_STRUCK_CLASS = re.compile(r"\.([\w-]{1,50})\s*\{[^{}]*line-through")
_SHOWN_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?|#+")
_WIDEST, _DEEPEST = 16_384, 100
Attributes = dict[str, str]


@dataclass
class _Table:
    """Where the parser stands in it."""

    row: int | None = None
    column: int = 0
    cell: Attributes | None = None
    covered: dict[int, int] = field(default_factory=dict)  # column: last row of a tall cell
    row_struck: bool = False


def read_web_page(text: str, name: str, allowance: limits.Allowance) -> Sheet:
    page = _Page(name, allowance)
    page.feed(text)
    if page.tables and not re.search(r"</(?:body|html)>", text[-1000:], re.IGNORECASE):
        raise damaged()
    page.handle_endtag("html")
    allowance.take(name, len(page.rows), len(set().union(*page.rows.values())))
    numbers = sorted(page.rows)
    grid, columns = gather([page.rows[it] for it in numbers])
    return make_sheet(name, grid, numbers, columns, page.looks)


class _Page(HTMLParser):
    def __init__(self, name: str, allowance: limits.Allowance) -> None:
        super().__init__()
        self.rows: dict[int, dict[int, Any]] = {}
        self.looks = Looks()
        self.tables: list[_Table] = []  # a page may be laid out with tables within tables
        self._name, self._allowance = name, allowance
        self._next_row = self._spanned = 0
        self._text: list[str] = []
        self._unseen = ""
        self._struck = False
        self._struck_classes: set[str] = set()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        table = self.tables[-1] if self.tables else None
        if self._unseen == "span" and tag in ("td", "th", "tr"):
            self._unseen = ""
        if tag in _UNSEEN:
            self._unseen = tag
        elif tag == "table":
            self._end_cell()
            self.tables.append(_Table())
            if len(self.tables) > _DEEPEST:
                raise damaged()
        elif table and tag == "tr":
            self._start_row(table, given)
        elif table and tag in ("td", "th"):
            self._start_cell(table, given)
        elif tag in _BREAKS:
            self._break()
        elif tag == "span" and _HIDDEN.search(given.get("style", "")):
            self._unseen = tag  # such as a key to sort by, which would join the reading's digits
        elif tag == "sup":
            self._text.append("^")  # the number of a footnote must not become one more decimal
        else:
            self._struck |= tag in _STRIKES or self._strikes(given)

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        elif tag in _BREAKS:
            self._break()
        elif tag in ("td", "th", "tr", "table", "html"):
            self._end_cell()
            if self.tables and tag == "table":
                self.tables.pop()
                self._next_row += 1
            elif self.tables and tag == "tr":
                self.tables[-1].row = None

    def handle_data(self, data: str) -> None:
        if self._unseen == "style":
            self._struck_classes.update(_STRUCK_CLASS.findall(data))
        elif not self._unseen:
            self._text.append(data)

    def _strikes(self, given: Attributes) -> bool:
        named = not self._struck_classes.isdisjoint(given.get("class", "").split())
        return named or "line-through" in given.get("style", "")

    def _break(self) -> None:
        if self.tables and self.tables[-1].cell is not None:
            self._text.append(" ")
        else:
            self._end_cell()

    def _start_row(self, table: _Table, given: Attributes) -> None:
        self._end_cell()
        table.row, table.column, table.row_struck = self._next_row, 0, self._strikes(given)
        self._next_row += 1
        if "hidden" in given or _HIDDEN.search(given.get("style", "")):
            self.looks.hidden_rows.add(table.row)

    def _start_cell(self, table: _Table, given: Attributes) -> None:
        self._end_cell()
        if table.row is None:
            self._start_row(table, {})
        assert table.row is not None
        while table.covered.get(table.column, -1) >= table.row:
            table.column += 1
        table.cell, self._struck = given, table.row_struck or self._strikes(given)

    def _end_cell(self) -> None:
        """Or the line of text that stands outside any cell."""
        text, self._text = "".join(self._text).strip(), []
        struck, self._struck = self._struck, False
        table = self.tables[-1] if self.tables else None
        if not table or table.cell is None or table.row is None:
            if text:
                self.rows[self._next_row] = {0: text}
                self._next_row += 1
            return
        given, row, column = table.cell, table.row, table.column
        down, across = _span(given.get("rowspan", "")), _span(given.get("colspan", ""))
        table.cell, table.column = None, column + across
        if table.column > _WIDEST:
            self._allowance.check(self._name, 1, table.column)
        if down > 1:
            self._spanned += across * min(down, 1000)
            self._allowance.check_cells(self._name, self._spanned)
            table.covered |= dict.fromkeys(range(column, table.column), row + down - 1)
        if not text:
            return
        self.rows.setdefault(row, {})[column] = _value(text, given)
        if down * across > 1:
            self.looks.merges.append((row, row + down - 1, column, column + across - 1))
        if struck:
            self.looks.struck.add((row, column))
        if _HIDDEN.search(given.get("style", "")):
            self.looks.hidden_columns.add(column)


def _span(given: str) -> int:
    return max(int(given), 1) if given.strip().isdecimal() and len(given) < 8 else 1


def _value(shown: str, given: Attributes) -> Any:
    """Excel and LibreOffice keep the unrounded number beside what a cell shows."""
    exact = given.get("x:num") or given.get("sdval") or ""
    if re.fullmatch(r"-?\d+(?:\.\d+)?", exact) and _SHOWN_NUMBER.fullmatch(shown):
        return float(exact)
    return shown
