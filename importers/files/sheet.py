"""A sheet's cells, whatever kind of file they came from."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from monitor.vocabulary.arrays import Bools, Ints


@dataclass(frozen=True)
class Fault:
    """A cell with no value to read: an error, or a formula that was never calculated."""

    what: str

    def __str__(self) -> str:
        return self.what


NO_VALUE = Fault("a formula with no stored value")
# A cell formatted as percent is held as the text that it shows, such as "20%".
Cell = str | float | date | Fault
Objects = NDArray[np.object_]
Merge = tuple[int, int, int, int]  # first row, last row, first column, last column; from 0

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b\u200e\u200f\u2060\ufeff]|_x000[9AD]_"
)
_FORMAT_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]')
_ERRORS = frozenset(
    {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!"}
)


@dataclass
class Looks:
    """What a sheet shows beyond its values. Rows and columns are the file's own, from 0."""

    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Printed:
    """Where a sheet's cells stand in a PDF. Indexed by the sheet's row and column numbers."""

    pages: NDArray[np.int16]  # row, column: a wide table's row runs over several pages
    rows: Ints  # counted from the top of the page, from 1
    is_table: bool  # else it is the text around the tables


@dataclass(frozen=True, eq=False)
class Sheet:
    """Only filled rows and columns are held, and each distinct value only once.

    So a column is parsed in the time that its distinct values take, and a far cell is just one
    more row and column.
    """

    name: str
    codes: NDArray[np.int32]  # row, column: index into `values`; 0 is blank
    values: Objects
    row_numbers: Ints  # where each row and column is in the file, from 0
    column_numbers: Ints
    looks: Looks
    printed: Printed | None = None

    @property
    def height(self) -> int:
        return len(self.row_numbers)

    @property
    def width(self) -> int:
        return len(self.column_numbers)

    def at(self, row: int, column: int) -> Cell:
        value: Cell = self.values[self.codes[row, column]]
        return value

    def filled(self, row: int) -> list[tuple[int, Cell]]:
        codes = self.codes[row].tolist()
        return [(column, self.values[code]) for column, code in enumerate(codes) if code]

    def address(self, row: int, column: int) -> str:
        return str(self.addresses(np.array([row]), column)[0])

    def addresses(self, rows: Ints, columns: Ints | int) -> Objects:
        """Such as C12; in a PDF, "page 2, row 12, column 3"."""
        down = self.row_numbers[rows]
        across = np.broadcast_to(self.column_numbers[columns], down.shape)
        if self.printed is None:
            cells = zip(map(column_letters, across.tolist()), (down + 1).tolist(), strict=True)
            return objects([f"{letters}{row}" for letters, row in cells])
        places = np.c_[self.printed.pages[down, across], self.printed.rows[down], across + 1]
        return objects(["page {}, row {}, column {}".format(*it) for it in places.tolist()])

    def where(self, test: Callable[[str], object] = bool, holding: str = "") -> Bools:
        """For each cell, whether it is text that passes the test.

        `holding` is a pattern to find in it first, in any case. That is far quicker than a test.
        """
        texts = self._texts
        if holding:
            texts = texts[texts.str.contains(holding, case=False)]
        passed = np.zeros(len(self.values), dtype=bool)
        passed[texts.index] = [bool(test(text)) for text in texts.tolist()]
        return passed[self.codes]

    @cached_property
    def _texts(self) -> "pd.Series[str]":
        """By code."""
        codes = [at for at, it in enumerate(self.values.tolist()) if at and type(it) is str]
        return pd.Series(self.values[codes], pd.Index(codes, dtype=int), dtype=str)

    def strip(self, start: int, stop: int) -> "Sheet":
        """Some of the columns, as a sheet of their own."""
        codes = self.codes[:, start:stop]
        rows = codes.any(axis=1)
        numbers = self.row_numbers[rows], self.column_numbers[start:stop]
        return replace(self, codes=codes[rows], row_numbers=numbers[0], column_numbers=numbers[1])

    def without_values(self, formulas: Sequence[tuple[int, int]]) -> "Sheet":
        """With these cells, by the file's own rows and columns, marked as never calculated."""
        if not formulas:
            return self
        rows, columns = np.array(formulas).T
        codes = self.codes.copy()
        codes[self.row_numbers.searchsorted(rows), self.column_numbers.searchsorted(columns)] = len(
            self.values
        )
        return replace(self, codes=codes, values=objects([*self.values, NO_VALUE]))

    @cached_property
    def merged_down(self) -> NDArray[np.int32]:
        """The codes, with each merged cell repeated in all the rows that it covers."""
        tall = [merge for merge in self.looks.merges if merge[1] > merge[0]]
        codes = self.codes.copy() if tall else self.codes
        columns = {number: at for at, number in enumerate(self.column_numbers.tolist())}
        for first, last, number, _ in tall:
            start, stop = self.row_numbers.searchsorted([first, last + 1])
            if number in columns and start < stop and self.row_numbers[start] == first:
                codes[start:stop, columns[number]] = codes[start, columns[number]]
        return codes

    def merged_across(self, rows: Ints, left: int, right: int) -> Bools:
        """For each row, whether a merged cell starts in the column `left` and covers `right`."""
        wide = self._merges_by_column.get(int(self.column_numbers[left]), [])
        last = self.column_numbers[right]
        return np.isin(self.row_numbers[rows], [merge[0] for merge in wide if merge[3] >= last])

    @cached_property
    def _merges_by_column(self) -> dict[int, list[Merge]]:
        merges = defaultdict(list)
        for merge in self.looks.merges:
            merges[merge[2]].append(merge)
        return merges


def objects(items: Collection[Any]) -> Objects:
    """A one-dimensional array, even of tuples."""
    return np.fromiter(items, dtype=object, count=len(items))


def make_sheet(
    name: str,
    grid: Objects,
    row_numbers: Iterable[int],
    column_numbers: Iterable[int],
    looks: Looks | None = None,
) -> Sheet:
    """From a rectangle of raw values in which blank is ""."""
    raw_codes, distinct = pd.factorize(grid.ravel(), use_na_sentinel=False)
    known: dict[Cell, int] = {"": 0}
    recode = [known.setdefault(_clean(value), len(known)) for value in distinct.tolist()]
    codes = np.array(recode, dtype=np.int32)[raw_codes].reshape(grid.shape)
    # To Python, TRUE is 1 and FALSE is 0.
    bits = [at for at, value in enumerate(distinct.tolist()) if value in (0, 1)]
    doubtful = np.flatnonzero(np.isin(raw_codes, bits))
    if bool in set(map(type, grid.ravel()[doubtful])):
        for at in doubtful.tolist():
            codes.flat[at] = known.setdefault(_clean(grid.flat[at]), len(known))
    rows, columns = codes.any(axis=1), codes.any(axis=0)
    return Sheet(
        name,
        codes[rows][:, columns],
        objects(known),
        np.fromiter(row_numbers, np.int64)[rows],
        np.fromiter(column_numbers, np.int64)[columns],
        looks or Looks(),
    )


def gather(rows: Sequence[dict[int, Any]]) -> tuple[Objects, list[int]]:
    """Rows of {column number: value} as a rectangle, and the numbers of its columns."""
    numbers = sorted(set().union(*rows))
    grid = np.empty((len(rows), len(numbers)), dtype=object)
    for at, number in enumerate(numbers):
        grid[:, at] = objects([row.get(number, "") for row in rows])
    return grid, numbers


def _clean(value: Any) -> Cell:
    if isinstance(value, str):
        if not value.isprintable() or "_x0" in value:
            value = _INVISIBLE.sub(lambda found: " " * found[0].startswith("_"), value)
        if not value.isascii():
            value = unicodedata.normalize("NFC", value.encode(errors="replace").decode())
        text = " ".join(value.split())
        return error_cell(text) if text in _ERRORS else text
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return float(value) if math.isfinite(value) else error_cell("#NUM!")
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    return str(value) if isinstance(value, time | timedelta) else value


def error_cell(code: str) -> Fault:
    return Fault(f"the error {code}".strip())


def percent_cell(fraction: float) -> str:
    return f"{round(fraction * 100, 9):.12g}%"


def is_percent_format(number_format: str) -> bool:
    """A % sign in quotes is only printed, and does not scale the number."""
    return "%" in _FORMAT_LITERAL.sub("", number_format)


@lru_cache(maxsize=1024)
def column_letters(number: int) -> str:
    before, last = divmod(number, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
