"""Sorting the rows under a table's headings into readings and everything else."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from importers import values
from importers.cells import Reader
from importers.files.sheet import Cell
from importers.labels import Labelled
from importers.survey.cover import FIELDS, LABELS
from importers.survey.layout import Layout, Page
from importers.survey.reading_cell import says_not_gauged
from importers.survey.stated import Statement
from importers.tables import FOOTER
from monitor.vocabulary.arrays import Bools, Ints

_TOTAL = re.compile(
    r"(?:(?:[a-z]+ ){0,3}(?:sub-?)?totals?|totals? [a-z]+|sum|mean|average)(?: ?\(\w+\))?\W*",
    re.IGNORECASE,
)
_FURNITURE = re.compile(
    r"\W*tm ?\d|.*\b(?:report on|thickness measurements?)\b|\(?(?:r|s|sc)\)? ?[:=] ?\w|notes? to\b",
    re.IGNORECASE,
)
# A cheap first test, so that a long list's names are not each tried against every pattern.
_MAYBE_NOT_DATA = (
    r"[:=#…`]|\.\.\.|total|sign|report|name|page|sheet|class|imo|date|descr|locat|struct|posit"
    r"|survey|firm|compan|operat|place|measur|hold no|(?:fr\.?|frame) ?n| (?:on|by|at|from)\b"
    r"|^(?:tank|hold|cargo (?:hold|tank)|compart|tm|sum|mean|aver|ship|vessel|side$|note|end of)"
)
_WORKING = re.compile(r"%|\b(?:dimin|allow|loss|reduction|wastage|limit)", re.IGNORECASE)
_IS_TOTAL = "This row was ignored as a total."
_NUMBERED = ("imo", "report_no", "class_no", "hold", "frame", "survey_date", "any_date")


@dataclass
class Rows:
    body: Ints  # members, groups and unfilled rows
    lines: list[Labelled] = field(default_factory=list)  # of the cover or a form's header
    captions: list[tuple[int, str]] = field(default_factory=list)  # titles, legends, signatures
    statements: list[Statement] = field(default_factory=list)  # of the whole sheet

    def by_page(self, pages: list[Page]) -> Iterator[tuple[Page, "Rows", slice]]:
        """Each page, with its own rows and the part of `body` that they are."""
        lines, captions = [it.row for it in self.lines], [row for row, _ in self.captions]
        for page in pages:
            body, its_lines, its_captions = (
                slice(bisect_left(rows, page.start), bisect_left(rows, page.stop))
                for rows in (self.body, lines, captions)
            )
            yield (
                page,
                Rows(self.body[body], self.lines[its_lines], self.captions[its_captions]),
                body,
            )


def is_furniture(words: str) -> bool:
    return bool(FOOTER.match(words) or _FURNITURE.match(words))


def maybe_not_data(reader: Reader) -> Bools:
    return np.asarray(reader.sheet.where(holding=_MAYBE_NOT_DATA).any(axis=1))


def above_tables(reader: Reader, stop: int) -> Rows:
    rows = Rows(np.arange(0), list(LABELS.on_rows(reader, stop)))
    taken = {(line.row, line.column) for line in rows.lines}
    for row in range(stop):
        rows.captions += [
            (row, cell)
            for at, cell in reader.sheet.filled(row)
            if isinstance(cell, str) and (row, at) not in taken and not LABELS.split(cell)
        ]
    return rows


def sort_rows(reader: Reader, layout: Layout, doubtful: Bools, statements: list[Statement]) -> Rows:
    sheet = reader.sheet
    keep = np.zeros(layout.stop - layout.start, dtype=bool)
    for page in layout.pages:
        keep[page.start - layout.start : page.stop - layout.start] = True
    for it in statements:  # a line of one cell may also head the rows below it
        if layout.start <= it.row < layout.stop and len(sheet.filled(it.row)) > 1:
            keep[it.row - layout.start] = False
    rows = Rows(np.arange(0), statements=statements)
    gauged = [column.at for column in layout.gauged]
    known: dict[bytes, Rows | None] = {}  # each page has the same title and ship line
    candidates = layout.start + np.flatnonzero(keep & doubtful[layout.start : layout.stop])
    totals = []
    for row in candidates.tolist():
        label = values.text(sheet.at(row, layout.label.at))
        first = int(np.argmax(sheet.codes[row] != 0))
        if _TOTAL.fullmatch(label or values.text(sheet.at(row, first))):
            keep[row - layout.start] = False
            totals.append(row)
            if layout.blocks[0].kind != "section":  # there, the form itself has a total
                reader.note(_IS_TOTAL, row, first, "total-ignored")
            continue
        if (key := sheet.codes[row].tobytes()) not in known:
            known[key] = _as_furniture(reader, layout, row, label)
        if found := known[key]:
            keep[row - layout.start] = False
            rows.lines += [line._replace(row=row) for line in found.lines]
            rows.captions += [(row, words) for _, words in found.captions]
    rows.body = layout.start + np.flatnonzero(keep)
    if layout.blocks[0].kind == "section":
        sums = [_sum_row(reader, it.body, gauged) for _, it, _ in rows.by_page(layout.pages)]
        rows.body = np.setdiff1d(rows.body, sums)
        rows.body = np.setdiff1d(rows.body, _working(reader, layout, rows.body, totals + sums))
    return rows


def _working(reader: Reader, layout: Layout, body: Ints, totals: list[int]) -> list[int]:
    """Rows under a section's total that work out its loss. They have no as-built thickness."""
    sheet = reader.sheet
    sizes = [it.at for it in layout.columns if it.meaning == "as_built"]
    first = min((row for row in totals if row >= 0), default=layout.stop)
    rows = [
        row
        for row in body[body > first].tolist()
        if _WORKING.search(values.text(sheet.at(row, layout.label.at)))
        and not any(values.quantity(sheet.at(row, at)) for at in sizes)
    ]
    for row in rows:
        reader.note(_IS_TOTAL, row, layout.label.at, "total-ignored")
    return rows


def _as_furniture(reader: Reader, layout: Layout, row: int, label: str) -> Rows | None:
    """A row's lines and captions; None if it is a member's."""
    sheet = reader.sheet
    numbers = {it.at for it in layout.gauged if values.quantity(sheet.at(row, it.at))}
    if numbers and label and not LABELS.split(label) and not is_furniture(label):
        return None
    excused = any(says_not_gauged(sheet.at(row, it.at)) for it in layout.gauged)
    if excused and label and not LABELS.split(label):
        return None
    cells = sheet.filled(row)
    lines = [line for line in LABELS.on_row(reader, row) if _is_line(line, layout, cells)]
    if numbers - {line.column for line in lines if line.name in _NUMBERED}:
        return None
    texts = [cell for _, cell in cells if isinstance(cell, str)]
    # A member that was not gauged may have any words beside it.
    if not lines and not any(map(is_furniture, [label] if label else texts)):
        return None
    return Rows(np.arange(0), lines, [(row, words) for words in texts if is_furniture(words)])


def _sum_row(reader: Reader, body: Ints, gauged: list[int]) -> int:
    """The last row, if it adds up those above it, whatever it is called; else -1."""
    for at in gauged:
        cells = zip(body.tolist(), reader.sheet.values[reader.sheet.codes[body, at]], strict=True)
        found = [(row, it[0]) for row, cell in cells if (it := values.quantity(cell)) and it[0]]
        if len(found) > 3:
            *above, (last, last_mm) = found
            if abs(sum(size_mm for _, size_mm in above) - last_mm) > 0.051:
                return -1
            reader.note(_IS_TOTAL, last, at, "total-ignored")
            return int(last)
    return -1


def _is_line(line: Labelled, layout: Layout, cells: list[tuple[int, Cell]]) -> bool:
    """Side, Location and the like may just as well be a member's name or a remark."""
    first = str(cells[0][1])
    if cells[0][0] == layout.label.at and not (LABELS.split(first) or is_furniture(first)):
        return False
    if line.name == "frame" and line.column == layout.label.at and ":" not in first:
        return False  # a group row, or a frame that was not gauged
    if line.name in FIELDS and " " not in line.label:
        return any(str(cell).startswith(line.label) and ":" in str(cell) for _, cell in cells) or (
            line.name == "side" and layout.blocks[0].kind == "zone"
        )
    return True
