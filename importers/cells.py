"""Reading a sheet by column, with each problem tied to its cell."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from importers import values
from importers.files.sheet import Cell, Fault, Objects, Sheet, column_letters, objects
from importers.headings import Headings, heading_key
from importers.log import Log, Unreadable
from importers.options import Options
from importers.translations import english_halves
from monitor.vocabulary.answers import SavedAnswers
from monitor.vocabulary.arrays import Floats, Ints
from monitor.vocabulary.problems import Severity

Parser = Callable[[Cell], Any]
_QUOTED = 120
HEADING_ROWS = 300  # how far down a sheet its first headings are looked for
_INCHES = re.compile(
    r"\b(?:(?:thickness(?:es)?|readings|dimensions|values|figures|measurements)(?: \w+){0,2} in"
    r"|units? ?:?) inch(?:es)?\b",
    re.IGNORECASE,
)
_IN_THICKNESS_UNITS = frozenset(
    {"gauged", "thickness", "new_thickness", "as_built", "voluntary", "addition", "renewal"}
    | {"substantial", "diminution", "remaining", "extent", "lowest", "pit_depth", "groove_depth"}
)


@dataclass(frozen=True)
class Column:
    at: int
    meaning: str  # "" if the heading is not known
    title: str
    unit: str = ""
    side: str = ""
    count: str = ""
    point: str = ""  # where on its member, in a grid such as Fr.10, Fr.20


@dataclass(frozen=True, eq=False)
class Reader:
    sheet: Sheet
    options: Options
    log: Log
    _headed: dict[tuple[str, ...], list[int]] = field(default_factory=dict, init=False)
    _carried: dict[int, Any] = field(default_factory=dict, init=False)  # column: its codes

    @cached_property
    def heading(self) -> Headings:
        return Headings(self.answers, english_halves(self.sheet, HEADING_ROWS))

    @property
    def answers(self) -> dict[str, str]:
        saved = {title: it for saved in self.saved for title, it in saved.meanings.items()}
        return saved | dict(self.options.mapping)

    def answer(self, column: Column) -> str:
        """What the user said that a column means, by its letter or its heading; or blank."""
        return self.heading.answer(self.column_key(column.at)) or self.heading.answer(column.title)

    def wording(self, column: Column) -> str:
        """A column's heading in lower-case English: the user's answer, or its English half."""
        return values.plain(
            self.answer(column) or self.heading.halves.get(column.title, column.title)
        )

    @cached_property
    def saved(self) -> list[SavedAnswers]:
        """The saved answers that belong to this sheet's layout."""
        if not self.options.saved:
            return []
        rows = [
            {heading_key(values.text(cell)) for _, cell in self.sheet.filled(row)}
            for row in range(min(self.sheet.height, HEADING_ROWS))
        ]
        return [
            it
            for it in self.options.saved
            if (
                set(map(heading_key, it.headings)) in rows
                if it.headings
                else any(not row.isdisjoint(map(heading_key, it.meanings)) for row in rows)
            )
        ]

    def column_key(self, at: int) -> str:
        """What an answer calls a column that has no heading of its own: `Sheet1 column D`."""
        letters = column_letters(int(self.sheet.column_numbers[at]))
        return f"{self.sheet.name} column {letters}".strip()

    @cached_property
    def decimal(self) -> str:
        return self.options.decimal or values.decimal_sign(self.sheet.values)

    @cached_property
    def _says_inches(self) -> bool:
        rows = range(self.sheet.height)
        lines = (self.sheet.filled(row) for row in {*rows[:15], *rows[-5:]})
        return any(
            _INCHES.search(" ".join(str(it) for _, it in cells))
            for cells in lines
            if len(cells) < 3
        )

    def with_unit(self, column: Column) -> Column:
        """A line such as "All thicknesses in inches" holds for the headings that give no unit."""
        stated = not column.unit and column.meaning in _IN_THICKNESS_UNITS and self._says_inches
        return replace(column, unit="in") if stated else column

    def rows_headed(self, hint: re.Pattern[str], meanings: tuple[str, ...]) -> list[int]:
        """Rows with a heading of these meanings. `hint` spares parsing a long list's names."""

        def heads(words: str) -> bool:
            found = (hint.search(words) or self.heading.is_own(words)) and self.heading(words)
            return bool(found and found.meaning in meanings)

        if meanings not in self._headed:
            headed = self.sheet.where(heads, "" if self.heading.has_answers else hint.pattern)
            self._headed[meanings] = np.flatnonzero(headed.any(axis=1)).tolist()
        return self._headed[meanings]

    def report(
        self,
        message: str,
        row: int,
        column: int,
        severity: Severity = Severity.ERROR,
        code: str = "bad-value",
        option: str = "",
    ) -> None:
        place = self.sheet.name, self.sheet.address(row, column)
        kind = str(column) if severity is Severity.ERROR else ""
        self.log.add(message, *place, severity=severity, kind=kind, option=option, code=code)

    def warn(self, message: str, row: int, column: int, code: str) -> None:
        self.report(message, row, column, Severity.WARNING, code)

    def note(self, message: str, row: int, column: int, code: str) -> None:
        self.report(message, row, column, Severity.NOTE, code)

    def ask(self, message: str, row: int, column: int, code: str, option: str = "mapping") -> None:
        """Two readings of the file stay possible: it is refused until `option` settles which."""
        self.report(message, row, column, Severity.ERROR, code, option)

    def one(self, row: int, column: int, title: str, parse: Parser) -> Any:
        """One cell's value; a blank's value if it cannot be read."""
        return self.read(Column(column, "", title), np.array([row]), parse)[0]

    def read(self, column: Column, rows: Ints, parse: Parser) -> Objects:
        parsed, which = self.distinct(column, rows, parse)
        return parsed[which]

    def numbers(self, column: Column | None, rows: Ints, parse: Parser) -> Floats:
        if column is None:
            return np.full(len(rows), np.nan)
        parsed, which = self.distinct(column, rows, parse)
        return parsed.astype(np.float64)[which]

    def pairs(self, column: Column, rows: Ints, parse: Parser) -> tuple[Floats, Floats]:
        parsed, which = self.distinct(column, rows, parse)
        both = np.array(parsed.tolist(), dtype=np.float64).reshape(-1, 2)[which]
        return both[:, 0], both[:, 1]

    def texts(self, column: Column | None, rows: Ints, parse: Parser = values.text) -> Objects:
        return blanks(len(rows)) if column is None else self.read(column, rows, parse)

    def codes(self, column: Column, rows: Ints) -> Any:
        if column.meaning == "gauged":  # one figure, however many rows its cell covers
            return self.sheet.codes[rows, column.at]
        if column.at in self._carried:
            return self._carried[column.at][rows]
        return self.sheet.merged_down[rows, column.at]

    def carry_down(self, column: Column, rows: Ints, above: Ints) -> None:
        """Let each of `rows` that is blank in this column take the cell of its row in `above`."""
        codes = self._carried.setdefault(column.at, self.sheet.merged_down[:, column.at].copy())
        for row, source in zip(rows.tolist(), above.tolist(), strict=True):
            codes[row] = codes[row] or codes[source]

    def distinct(self, column: Column, rows: Ints, parse: Parser) -> tuple[Objects, Ints]:
        """Each distinct cell parsed once, and for each row the index of its own."""
        which, codes = pd.factorize(self.codes(column, rows))
        parsed = []
        failed: dict[int, Unreadable | None] = {}
        for index, cell in enumerate(self.sheet.values[codes].tolist()):
            try:
                if type(cell) is Fault:
                    failed[index] = None
                    cell = ""
                parsed.append(parse(cell))
            except Unreadable as error:
                failed[index] = error
                parsed.append(parse(""))
        if failed:
            for at in np.flatnonzero(np.isin(which, list(failed))).tolist():
                self._complain(column, rows[at], codes[which[at]], failed[which[at]])
        return objects(parsed), np.asarray(which, dtype=np.int64)

    def _complain(self, column: Column, row: int, code: int, error: Unreadable | None) -> None:
        cell = self.sheet.values[code]
        if error is None:
            message = (
                f"{column.title} holds {cell}, so it has no value. "
                "Type the value in, or recalculate the workbook and save it."
            )
            self.warn(message, row, column.at, "no-value")
        else:
            message = f"{column.title} is {quoted(cell)}{error}"
            cause = error.code or error.option.replace("_", "-") or "bad-value"
            self.report(message, row, column.at, code=cause, option=error.option)


def quoted(cell: Cell) -> str:
    words = values.text(cell)
    return f"'{words[:_QUOTED]}…'" if len(words) > _QUOTED else f"'{words}'"


def blanks(count: int, value: str = "") -> Objects:
    filled = np.empty(count, dtype=object)
    filled.fill(value)
    return filled


def each(function: Callable[[Any], Any], items: Objects) -> Objects:
    """`function` of each item, worked out once for each distinct one."""
    which, distinct = pd.factorize(items)
    return objects([function(item) for item in distinct.tolist()])[which]


def extras(
    reader: Reader, scope: str, columns: Iterable[Column], rows: Ints, owners: Ints
) -> list[dict[str, Any]]:
    """FILE_EXTRAS rows for the filled cells of `columns`; `owners` has each row's record."""
    found = []
    for column in columns:
        cells = reader.read(column, rows, lambda cell: extra_value(cell, reader.decimal))
        filled = cells != ""
        addresses = reader.sheet.addresses(rows[filled], column.at)
        common = {"scope": str(scope), "label": column.title, "sheet": reader.sheet.name}
        found += [
            {**common, "row": owner, "value": value, "cell": cell}
            for owner, value, cell in zip(owners[filled], cells[filled], addresses, strict=True)
        ]
    return found


def extra_value(cell: Cell, decimal: str) -> float | str:
    try:
        found = values.quantity(cell, decimal or ("" if "," in str(cell) else "point"))
    except Unreadable:
        found = None
    return found[0] if found and found[1] in ("", "%") else values.text(cell)
