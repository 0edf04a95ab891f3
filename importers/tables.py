"""Finding plain tables: one row of headings, then rows of values."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from importers import values
from importers.cells import Column, Parser, Reader, quoted
from importers.files.sheet import Objects, Sheet
from importers.headings import MEANINGS
from importers.limits import settled_limits
from importers.log import Log
from importers.units import settled_units
from monitor.vocabulary.arrays import Floats, Ints
from monitor.vocabulary.messages import counted

# Lines that close a table or a page.
FOOTER = re.compile(
    r"(?:(?:grand |sub ?)?totals?|sum)\b[ :]*$|total(?: \w+)?:"
    r"|(?:page|sheet) \d+(?: ?(?:of|/) ?\d+)?$"
    r"|(?:notes?|remarks?|legend|source) ?:|end of (?:report|list|table)"
    r"|(?:printed|exported|generated|prepared|checked|approved|signed) (?:on|by|at|from)\b"
    r"|(?:\S+ ){0,3}signature\b|#(?! ?\d)|```",
    re.IGNORECASE,
)
SUMMARY = "hullmargin summary"
_TABLE_NAME = re.compile(
    "spaces|members|sections|geometry|wastage table|owner'?s? limits|coatings?", re.IGNORECASE
)


@dataclass(frozen=True)
class Table:
    reader: Reader
    kind: str
    title: str  # the line that names it, else its sheet's name
    header: int
    columns: list[Column]
    rows: Ints

    def get(self, meaning: str) -> Column | None:
        return next((column for column in self.columns if column.meaning == meaning), None)

    def others(self, known: Collection[str]) -> list[Column]:
        return [column for column in self.columns if column.meaning not in known]

    def texts(self, meaning: str, parse: Parser = values.text) -> Objects:
        return self.reader.texts(self.get(meaning), self.rows, parse)

    def numbers(self, meaning: str, parse: Callable[..., float], *settings: str) -> Floats:
        """`parse` gets the cell, the heading's unit and the settings."""
        column = self.get(meaning)
        unit = column.unit if column else ""
        return self.reader.numbers(column, self.rows, lambda cell: parse(cell, unit, *settings))

    def place(self, meaning: str) -> dict[str, Objects | str]:
        column = self.get(meaning) or self.columns[0]
        sheet = self.reader.sheet
        return {"sheet": sheet.name, "cell": sheet.addresses(self.rows, column.at)}

    def refuse(self, where: np.ndarray, meaning: str, message: str) -> None:
        column = self.get(meaning) or self.columns[0]
        for row in self.rows[where].tolist():
            self.reader.report(message, row, column.at)

    def require(self, meaning: str) -> "Table":
        """The table without the rows that leave this column blank, each of which is an error."""
        blank = self.texts(meaning) == ""
        self.refuse(blank, meaning, f"{MEANINGS[meaning]} is blank. Fill it in, or clear the row.")
        return replace(self, rows=self.rows[~blank])

    def checked(self) -> "Table":
        """With each column's unit, and each limit's meaning, checked against the figures."""
        changes = settled_units(self.reader, self.columns, self.rows, self.header)
        columns = [changes.get(it, it) for it in self.columns]
        changes = settled_limits(self.reader, columns, self.rows, self.header)
        return replace(self, columns=[changes.get(it, it) for it in columns])

    def refuse_twins(self, known: Collection[str]) -> None:
        for column in self.columns:
            first = self.get(column.meaning)
            if column.meaning in known and first is not None and first is not column:
                self.reader.report(
                    f"'{first.title}' and '{column.title}' both give {MEANINGS[column.meaning]}. "
                    "Remove or rename one of the two columns.",
                    self.header,
                    column.at,
                    code="column-twice",
                )


def find_tables(reader: Reader, kind_of: Callable[[set[str]], str]) -> list[Table]:
    """`kind_of` names the table that a row's meanings would head, or gives ""."""
    sheet = reader.sheet
    headed = sheet.where(lambda words: (found := reader.heading(words)) and found.meaning)
    heads = []
    for row in np.flatnonzero(headed.sum(axis=1) >= 2).tolist():
        columns = header_columns(reader, row)
        if kind := kind_of({column.meaning for column in columns}):
            heads.append((row, kind, columns))
    lone = (sheet.codes != 0).sum(axis=1) == 1
    named = lone & sheet.where(_TABLE_NAME.fullmatch).any(axis=1)
    closing = sheet.where(FOOTER.match)
    hashed = sheet.where(lambda it: it[:1] == "#" and it[1:2] != " ")
    tables: list[Table] = []
    for at, (row, kind, columns) in enumerate(heads):
        stop = heads[at + 1][0] if at + 1 < len(heads) else sheet.height
        start = row + 1
        if start < stop and (units := _units(reader, start)):
            columns = [replace(it, unit=units.get(it.at, it.unit)) for it in columns]
            start += 1
        rows = np.arange(start, stop)
        filled = sheet.codes[rows][:, [column.at for column in columns]] != 0
        first = (sheet.codes[rows] != 0).argmax(axis=1)
        # A member may be called #A1: a comment is one cell, or has a space after its #.
        closes = closing[rows, first] & ((filled.sum(axis=1) < 2) | ~hashed[rows, first])
        rows = rows[filled.any(axis=1) & ~named[rows] & ~closes]
        title = str(sheet.filled(row - 1)[0][1]) if row and named[row - 1] else sheet.name
        if at and tables and kind == heads[at - 1][1] and not named[row - 1]:
            title = tables[-1].title  # the same headings again, on a new page
        tables.append(Table(reader, kind, title, row, columns, rows))
    return tables


def header_columns(reader: Reader, row: int) -> list[Column]:
    columns = []
    for at, cell in reader.sheet.filled(row):
        title = values.text(cell)
        found = reader.heading(title)
        meaning, unit = (found.meaning, found.unit) if found else ("", "")
        columns.append(reader.with_unit(Column(at, meaning, title, unit)))
    return columns


def _units(reader: Reader, row: int) -> dict[int, str]:
    """The units by column, if the row holds nothing else."""
    units = {}
    for at, cell in reader.sheet.filled(row):
        if values.is_nothing(cell):
            continue
        found = reader.heading(values.text(cell))
        if found is None or found.meaning or not found.unit:
            return {}
        units[at] = found.unit
    return units


def visible_readers(
    readers: list[Reader], looks_wanted: Callable[[Reader], bool]
) -> Iterator[Reader]:
    """Hidden sheets are often a template's leftovers, so they are named and not read."""
    for reader in readers:
        sheet = reader.sheet
        if not sheet.height or values.plain(sheet.filled(0)[0][1]).startswith(SUMMARY):
            pass_over(sheet, "it is one of Hullmargin's own summaries", reader.log)
        elif not sheet.looks.hidden:
            yield reader
        elif looks_wanted(reader):
            reader.log.warn(
                "This sheet holds a table, but was ignored because it is hidden. "
                "Unhide it to have it read.",
                reader.sheet.name,
                code="hidden-sheet",
            )
        else:
            pass_over(reader.sheet, "it is hidden", reader.log)


def pass_over(sheet: Sheet, reason: str, log: Log) -> None:
    log.note(
        f"Ignored: {reason if sheet.height else 'it is empty'}.", sheet.name, code="sheet-ignored"
    )


def _warn_of_dates(reader: Reader, rows: Ints, column: Column) -> None:
    cells = reader.sheet.values[reader.sheet.codes[rows, column.at]].tolist()
    for row in (row for row, cell in zip(rows.tolist(), cells, strict=True) if type(cell) is date):
        reader.warn(
            f"{column.title} is the date {reader.sheet.at(row, column.at)}: the spreadsheet may "
            "have changed a name such as 1-2. Format the cell as text, and type it again.",
            row,
            column.at,
            "date-as-name",
        )


def warn_of_looks(reader: Reader, rows: Ints, columns: Iterable[Column]) -> None:
    """What is hidden or struck through may be cancelled, or may not: it is read, and named."""
    sheet, looks = reader.sheet, reader.sheet.looks
    if not len(rows):
        return
    numbers = sheet.row_numbers[rows].tolist()
    hidden = [
        row for row, it in zip(rows.tolist(), numbers, strict=True) if it in looks.hidden_rows
    ]
    if hidden:
        reader.warn(
            f"{counted(len(hidden), 'hidden or filtered row was', 'hidden or filtered rows were')} "
            "read with the rest, starting here. Delete any that do not belong.",
            hidden[0],
            0,
            "hidden-cells",
        )
    for column in columns:
        number = int(sheet.column_numbers[column.at])
        if number in looks.hidden_columns and sheet.codes[rows, column.at].any():
            message = f"The column {column.title} is hidden, and was read with the rest. "
            reader.warn(
                message + "Delete it if it does not belong.", rows[0], column.at, "hidden-cells"
            )
        if column.meaning in ("member", "item", "alias"):
            _warn_of_dates(reader, rows, column)
        for row, it in zip(rows.tolist(), numbers, strict=True) if looks.struck else ():
            if (it, number) in looks.struck and sheet.codes[row, column.at]:
                reader.warn(
                    f"{quoted(sheet.at(row, column.at))} is struck through, and was read with the "
                    "rest. Delete it if it is cancelled.",
                    row,
                    column.at,
                    "struck-through",
                )
