"""A table as it was read, for a page to show: its cells, and what each column was taken for."""

import re
from collections import Counter
from collections.abc import Collection

import numpy as np

from importers import values
from importers.cells import HEADING_ROWS, Column, Reader
from importers.files.sheet import column_letters
from importers.headings import MEANINGS, heading_key
from importers.survey.layout import KNOWN, RESULTS, Layout, Page
from monitor.vocabulary.answers import ReadColumn, ReadRow, ReadTable
from monitor.vocabulary.arrays import Ints

_ROWS_ABOVE, _ROWS_BELOW = 12, 60
_UNREAD = ("ignore", "helper", *RESULTS)
_WORDS = {**MEANINGS, "least_share": "Minimum allowed (%)", "helper": "Not to be read"}
# What a user may say that a column means. Each is a heading that is understood.
CHOICES = (
    "Not to be read", "Member", "Item", "Side", "Part", "Point", "Frame", "Space 1", "Position",
    "Gauged (mm)", "Gauged P (mm)", "Gauged S (mm)", "Gauged (in)", "Gauged P (in)",
    "Gauged S (in)", "Lowest reading (mm)", "Lowest reading (in)", "As-built (mm)",
    "As-built (in)",
    "Max diminution", "Max diminution (%)", "Max diminution (mm)", "Max diminution (in)",
    "Minimum allowed (mm)", "Minimum allowed (in)", "Minimum allowed (%)",
    "Renewal thickness (mm)", "Corrosion addition (mm)", "Voluntary addition (mm)",
    "Substantial thickness (mm)", "Pit depth (mm)", "Pit depth (in)", "Groove depth (mm)", "Kind",
    "Intensity (%)", "Extent (mm)", "Mark", "Remarks", "Category", "Frame from", "Frame to",
    "Space 2", "Profile", "Grade", "Length (m)", "Breadth (m)", "Rule", "Date",
    "New thickness (mm)", "Name in report",
)  # fmt: skip


def as_read(reader: Reader, layout: Layout, data: Ints, lines: Collection[int]) -> ReadTable:
    """`data` are the rows that gave readings or names; `lines` those with a label and a value."""
    page = layout.pages[0]
    return _table(reader, page, layout.columns, set(data[: _ROWS_BELOW * 2].tolist()), lines)


def likely_header(reader: Reader) -> int | None:
    """The wordiest row that has figures below it."""
    sheet = reader.sheet
    rows = range(min(sheet.height, HEADING_ROWS))
    numbers = [sum(values.quantity(it) is not None for _, it in sheet.filled(row)) for row in rows]
    wordy = [len(sheet.filled(row)) - numbers[row] for row in rows]
    heads = [row for row in rows if wordy[row] > 1 and any(numbers[row + 1 : row + 4])]
    return max(heads, key=lambda row: wordy[row] - numbers[row] / 10, default=None)


def as_guessed(reader: Reader, lines: Collection[int]) -> ReadTable | None:
    """For a sheet with no table that is understood."""
    sheet, header = reader.sheet, likely_header(reader)
    if header is None:
        return None
    columns = []
    for at, cell in sheet.filled(header):
        title = values.text(cell)
        found = reader.heading(reader.column_key(at)) or reader.heading(title)
        said = (found.meaning, title, found.unit, found.side) if found else ("", title)
        columns.append(Column(at, *said))
    page = Page(header, header + 1, sheet.height)
    return _table(reader, page, columns, range(page.start, page.stop), lines)


def _table(
    reader: Reader, page: Page, columns: list[Column], data: Collection[int], lines: Collection[int]
) -> ReadTable:
    sheet = reader.sheet
    rows = range(max(page.top - _ROWS_ABOVE, 0), min(page.start + _ROWS_BELOW, page.stop))
    used = np.flatnonzero(sheet.codes[rows.start : rows.stop].any(axis=0)).tolist()
    by_place, titles = {it.at: it for it in columns}, Counter(it.title for it in columns)
    widest = max(range(page.top, page.start), key=lambda row: len(sheet.filled(row)))

    def role(row: int) -> str:
        if page.top <= row < page.start:
            return "heading"
        return "data" if row in data else "line" if row in lines else "ignored"

    shown = [_column(reader, by_place.get(at, Column(at, "helper", "")), titles) for at in used]
    words = [values.text(it) for row in range(page.top, page.start) for _, it in sheet.filled(row)]
    keys = set(map(heading_key, [*words, *(it.key for it in shown)]))
    return ReadTable(
        sheet.name,
        tuple(values.text(cell) for _, cell in sheet.filled(widest)),
        shown,
        [
            ReadRow(
                int(sheet.row_numbers[row]) + 1,
                [values.text(sheet.at(row, at)) for at in used],
                role(row),
            )
            for row in rows
        ],
        page.stop - rows.stop,
        reader.saved,
        {title: it for title, it in reader.options.mapping.items() if heading_key(title) in keys},
    )


def _column(reader: Reader, column: Column, titles: Counter[str]) -> ReadColumn:
    placed = reader.column_key(column.at)
    own_title = column.title and titles[column.title] == 1 and not reader.heading.answer(placed)
    return ReadColumn(
        column_letters(int(reader.sheet.column_numbers[column.at])),
        column.title,
        column.title if own_title else placed,
        _meaning(reader, column),
        column.meaning in KNOWN and column.meaning not in _UNREAD,
    )


def _meaning(reader: Reader, column: Column) -> str:
    if column.meaning not in KNOWN:
        return ""
    words = _WORDS[column.meaning]
    if column.meaning == "renewal" and "ren" not in reader.wording(column):
        words = "Minimum allowed (mm)"
    name, _, usual = words.partition(" (")
    if column.meaning in ("ignore", "helper", "least_share"):
        return words
    unit = column.unit or re.sub(r"\)$", "", usual)
    return " ".join(filter(None, [name, column.side, f"({unit})" * bool(unit)]))
