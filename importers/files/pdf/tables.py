"""Follows each table from its headings over the pages, and sets every row under its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from importers.files.page_flaws import Flaws
from importers.files.pdf.columns import Column, Columns, Placed
from importers.files.pdf.heads import could_head, heads_of
from importers.files.pdf.margins import paragraphs, trimmed
from importers.files.pdf.rows import Cell, Page, Row, is_number
from importers.headings import Headings

# Lines of a cover or a certificate, whose numbers are no readings.
_PARTICULAR = re.compile(
    r"(?:\d+\.? )?(?:moulded |summer |gross |net |total |test |sound )?"
    r"(?:length|breadth|beam|depth|draught|draft|dead ?weight|dwt|tonnage|l\.?o\.?a|l\.?b\.?p|lpp"
    r"|frequency|velocity|accuracy|resolution|probe|calibration|block|step|rev(?:ision)?|version"
    r"|report|sheet|page|age|frames? (?:no|number|spacing)|(?:cargo )?hold no|tank no)\b",
    re.IGNORECASE,
)


@dataclass(slots=True)
class Line:
    """With no `columns`, the row's cells stand one after the other."""

    row: Row
    table: Columns | None = None
    columns: tuple[Column, ...] = ()


@dataclass
class Part:
    """What becomes one sheet: tables with the same headings, or text that is no table."""

    headings: tuple[str, ...] = ()
    lines: list[Line] = field(default_factory=list)


def gather(pages: list[Page], headings: Headings, flaws: Flaws) -> list[Part]:
    walk = _Walk(flaws)
    margins: dict[str, Row] = {}
    for before, page in pairwise([[], *pages]):
        heads = heads_of(page, headings)
        rows = trimmed(page, before, heads)
        margins |= {it.text: it for it in page if it not in rows and not it.counts_pages}
        blocks = [page[it.start : it.stop] for it in heads]
        ends = [*(rows.index(it[0]) for it in blocks), len(rows)]
        walk.go_on(rows[: ends[0]], page, before_head=bool(heads), new_page=True)
        for head, (start, stop) in zip(blocks, pairwise(ends), strict=True):
            body = rows[start + len(head) : stop]
            walk.open(head, body)
            walk.go_on(body, page, before_head=stop < len(rows))
    walk.text.lines += [Line(row) for row in sorted(margins.values(), key=lambda it: it.page)]
    return [part for part in (walk.text, *walk.parts) if part.lines]


class _Walk:
    def __init__(self, flaws: Flaws) -> None:
        self.text = Part()
        self.parts: list[Part] = []
        self._flaws = flaws
        self._table: Columns | None = None
        self._head: list[tuple[str, int]] = []
        self._lead: set[str] = set()  # the lines over the last headings
        self._waiting: list[Row] = []  # lines that belong to the next headings
        self._same: dict[tuple[Column, ...], tuple[Column, ...]] = {}

    def open(self, head: Sequence[Row], body: Sequence[Row]) -> None:
        cells = [cell for row in head for cell in row.cells]
        texts = tuple(cell.text for cell in cells)
        places = [(cell.text, round(cell.left)) for cell in cells]
        lead, self._waiting = self._waiting, []
        fresh = [row for row in lead if row.text not in self._lead]
        if places == self._head and not fresh:
            return  # the top of the last page, printed again
        if not self.parts or self.parts[-1].headings != texts or any(it.cells[1:] for it in lead):
            self.parts.append(Part(texts))
        else:
            lead = [row for row in lead if row in fresh or not row.running or ":" in row.text]
        if places != self._head or not self._table:
            self._table = Columns(head, [row for row in body if row.has_numbers][:3])
        self._head = places
        self._lead = {row.text for row in lead}
        for row in [*lead, *head]:
            self._put(row, self._table.place(row, exactly=False))

    def go_on(
        self, rows: list[Row], page: Page, *, before_head: bool, new_page: bool = False
    ) -> None:
        """The rows of a page that lie between two sets of headings."""
        lead: list[Row] = []
        if before_head:
            stop = len(rows)
            while stop and not self._is_data(rows[stop - 1]):
                stop -= 1
            rows, lead = rows[:stop], rows[stop:]
        if new_page and not any(map(self._is_data, rows)) and not self._has_words_of_table(rows):
            self._set_aside(rows)
        elif not self._take(rows):
            for group in _by_headings(paragraphs(rows, page)):
                if not (self._take(group) or self._take_moved(group) or self._open_unknown(group)):
                    self._set_aside(group)
        self._waiting += lead

    def _is_data(self, row: Row) -> bool:
        table = self._table
        if not table or ":" in row.cells[0].text:
            return _has_readings(row) and ":" not in row.cells[0].text
        in_columns = len(row.cells) > 2 and not row.running and table.place(row, exactly=True)
        return bool(
            _has_readings(row) or in_columns or (_has_numbers(row) and table.resembles(row))
        )

    def _has_words_of_table(self, rows: list[Row]) -> bool:
        """A table's last page may hold only a group's name, a remark or a range."""
        table = self._table
        return bool(table and rows and all(table.place(it, exactly=True) for it in rows[:3]))

    def _take(self, rows: list[Row]) -> bool:
        if not self._table:
            return not rows
        numeric = [row for row in rows if _has_numbers(row)]
        placed = self._table.take(numeric) if numeric else []
        if placed is None:
            return False
        found = dict(zip(numeric, placed, strict=True))
        for row in rows:
            cells = found.get(row) or self._table.place(row, exactly=True)
            reads = len(row.cells) > 2 and any(map(_is_reading, row.cells[1:]))
            as_text = len(row.cells) == 1 and " " in row.text and _has_readings(row)
            unplaced = as_text or (reads and not cells)
            if unplaced and ":" not in row.text and not _PARTICULAR.match(row.text):
                self._flaws.add("pdf-table-unread", row.page)
            self._put(
                row, cells or (None if row.has_numbers else self._table.place(row, exactly=False))
            )
        return True

    def _take_moved(self, rows: list[Row]) -> bool:
        numeric = [row for row in rows if _has_numbers(row)]
        if not self._table or _unknown_head(rows) or not self._table.move(numeric):
            return False
        self._head = []
        return self._take(rows)

    def _open_unknown(self, rows: list[Row]) -> bool:
        """The table logic may know the headings after all, or will ask what they mean."""
        head = _unknown_head(rows)
        if not head or not any(map(_has_readings, rows)):
            return False
        self._waiting += rows[: head.start]
        self.open(rows[head.start : head.stop], rows[head.stop :])
        return self._take(rows[head.stop :])

    def _set_aside(self, rows: list[Row]) -> None:
        table = self._table
        for row in rows:
            named = _has_numbers(row) and not is_number(row.cells[0].text)
            if _has_readings(row) or (table and named and table.resembles(row)):
                self._flaws.add("pdf-table-unread", row.page)
        self.text.lines += map(Line, rows)

    def _put(self, row: Row, placed: Placed | None) -> None:
        columns = tuple(column for column, _ in placed or ())
        if placed:
            row.cells = tuple(cell for _, cell in placed)
        self.parts[-1].lines.append(Line(row, self._table, self._same.setdefault(columns, columns)))


def _has_numbers(row: Row) -> bool:
    return row.has_numbers and not (_PARTICULAR.match(row.text) and not _is_wide(row))


def _is_wide(row: Row) -> bool:
    """`Step plate 3 | 12.0 | 11.4` is a member, whatever its name begins with."""
    return any(is_number(a.text) and is_number(b.text) for a, b in pairwise(row.cells[1:]))


def _is_reading(cell: Cell) -> bool:
    return re.match(r"\d{1,2}[.,]\d{1,3}(?![\d.,])", cell.text) is not None


def _has_readings(row: Row) -> bool:
    """Also figures with no names, and a row that was printed as one run of text."""
    if len(row.cells) == 1:
        return re.search(r"(?:^|\d[%\d] |[.,]\d )\d{1,2}[.,]\d{1,3}$", row.text) is not None
    return _has_numbers(row) and any(is_number(it.text) and _is_reading(it) for it in row.cells[1:])


def _unknown_head(rows: list[Row]) -> range:
    """The rows of words just over the first figures."""
    stop = next((at for at, row in enumerate(rows) if _has_numbers(row)), 0)
    while stop and len(rows[stop - 1].cells) == 1:  # a group's name
        stop -= 1
    start = stop
    while start > max(stop - 3, 0) and could_head(rows[start - 1]):
        start -= 1
    return range(start, stop)


def _by_headings(groups: list[list[Row]]) -> list[list[Row]]:
    """A paragraph with no figures goes with the next, which it may head."""
    merged: list[list[Row]] = []
    for group in groups:
        if merged and not any(map(_has_numbers, merged[-1])):
            merged[-1] += group
        else:
            merged.append(group)
    return merged
