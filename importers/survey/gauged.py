"""A table's Gauged columns, with the marks beside them."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from importers import values
from importers.cells import Column, Reader, blanks, each
from importers.files.sheet import Cell, Fault, Objects, objects
from importers.remarks import damage_in, said_of
from importers.survey.layout import Block
from importers.survey.reading_cell import parse_mark, parse_reading
from importers.units import sizes_mm
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.terms import Mark


@dataclass
class ReadingColumn:
    """A Gauged column, for every row of the table."""

    column: Column
    gauged_mm: Floats
    second_mm: Floats  # of a cell such as 12.3/12.1
    mark: Objects
    note: Objects
    filler: Bools
    taken: Bools
    is_range: Bools

    def halved(self, source: Ints, second: Bools) -> "ReadingColumn":
        """For rows that come twice: the second time, with a cell's second figure."""
        second_mm = self.second_mm[source]
        return replace(
            self,
            gauged_mm=np.where(second, second_mm, self.gauged_mm[source]),
            second_mm=second_mm,
            mark=self.mark[source],
            note=self.note[source],
            filler=self.filler[source],
            is_range=self.is_range[source],
            taken=np.where(second, ~np.isnan(second_mm), self.taken[source]),
        )


def read_block(
    reader: Reader,
    block: Block,
    rows: Ints,
    r_means: str,
    remarks: Objects,
    *,
    named: Bools,
    is_member: Bools,
) -> list[ReadingColumn]:
    """`is_member` is false for a form's unused rows, which may be filled with zeros or dashes."""
    columns = [_column(reader, block, column, rows, r_means) for column in block.gauged]
    remarked = remarks != ""
    if remarked.any():
        for it in columns:
            said = _remark_marks(reader, block, rows, remarks, r_means, it.column.side)
            # What could not be reached cannot have been seen to be new.
            unseen = (said == Mark.RENEWED) & it.taken & ~it.filler & np.isnan(it.gauged_mm)
            it.mark = np.where((it.mark == "") & ~unseen, said, it.mark)
    has_reading = np.logical_or.reduce([it.taken & ~it.filler for it in columns])
    for it in columns:
        marked = (it.mark != "") & ~has_reading & (named | is_member)
        it.taken &= ~(it.filler & (has_reading | ~is_member))
        it.taken &= ~np.isnan(it.gauged_mm) | named | is_member | (it.mark != "")
        it.taken |= marked
    if remarked.any():  # damage on a side that was not gauged is kept with that side
        damaged = [_reports_damage(remarks, it.column.side) for it in columns]
        for it, own in zip(columns, damaged, strict=True):
            held = np.any([one.taken & its for one, its in zip(columns, damaged, strict=True)], 0)
            it.taken |= own & is_member & ~held
    # A remark is kept though its row has no reading.
    columns[0].taken |= remarked & is_member & ~np.any([it.taken for it in columns], axis=0)
    return columns


def _reports_damage(remarks: Objects, side: str) -> Bools:
    return np.asarray(each(lambda it: bool(damage_in(said_of(it, side)).kind), remarks), dtype=bool)


def _remark_marks(
    reader: Reader, block: Block, rows: Ints, remarks: Objects, r_means: str, side: str
) -> Objects:
    column = block.columns.get("remarks")
    marks = reader.texts(column, rows, lambda it: _remark_mark(said_of(it, side), r_means))
    ordered = each(lambda it: _orders_renewal(said_of(it, side)), remarks).astype(bool)
    marks = np.where(ordered & (marks == ""), Mark.TO_RENEW.value, marks)
    holed = each(lambda it: damage_in(said_of(it, side)).holed, remarks).astype(bool)
    return np.where(holed, Mark.HOLED.value, marks)


def lowest_readings(
    reader: Reader, block: Block, rows: Ints, columns: list[ReadingColumn]
) -> list[ReadingColumn]:
    """A Lowest column mostly repeats a reading. Where it is below them all, it is one more."""
    column = block.columns.get("lowest")
    if column is None:
        return []
    lowest_mm = sizes_mm(reader, column, rows)
    alike = [it for it in columns if column.side in ("", it.column.side)] or columns
    others_mm = np.fmin.reduce([it.gauged_mm for it in alike])
    taken = ~np.isnan(lowest_mm) & ~(lowest_mm > others_mm - 0.051)
    if taken.any():  # it may repeat a reading from another row of its member
        names = reader.codes(block.columns["member"], rows).tolist()
        read = {pair for it in alike for pair in zip(names, it.gauged_mm.tolist(), strict=True)}
        taken &= [pair not in read for pair in zip(names, settled(lowest_mm).tolist(), strict=True)]
    none, unknown = np.zeros(len(rows), dtype=bool), np.full(len(rows), np.nan)
    blank = blanks(len(rows))
    return [
        ReadingColumn(
            replace(column, side=side),
            settled(lowest_mm),
            unknown,
            blank,
            blank,
            none,
            taken.copy(),
            none,
        )
        for side in dict.fromkeys(it.column.side for it in alike)
    ]


def _orders_renewal(remarks: str) -> bool:
    """For a row's remarks together, since a further column may give the order."""
    return len(remarks) > 2 and _remark_mark(remarks, Mark.RENEWED.value) == Mark.TO_RENEW


def _remark_mark(cell: Cell, r_means: str) -> str:
    """A remark that is a mark's word; or a condemning one among others: `Holed, to be cropped`."""
    if values.plain(cell) == "s":  # as likely to be a side
        return ""
    clauses = [it.strip() for it in re.split(r"[,;()]|\. | - ", values.plain(cell))]
    among = {parse_mark(it, r_means)[0] for it in clauses if len(it) > 2}
    worst = next((mark.value for mark in (Mark.HOLED, Mark.TO_RENEW) if mark in among), "")
    return parse_mark(cell, r_means)[0] or ("" if Mark.RENEWED in among else worst)


def has_size(reader: Reader, block: Block, rows: Ints) -> Bools:
    """Whether each row gives an as-built thickness, or a profile."""
    sized = np.zeros(len(rows), dtype=bool)
    for column in filter(None, map(block.columns.get, ("as_built", "profile"))):
        which, codes = pd.factorize(reader.codes(column, rows))
        digits = [
            not isinstance(cell, Fault) and bool(set(values.text(cell)) & set("123456789"))
            for cell in reader.sheet.values[codes]
        ]
        sized |= np.array(digits, dtype=bool)[which]
    return sized


def _column(
    reader: Reader, block: Block, column: Column, rows: Ints, r_means: str
) -> ReadingColumn:
    parsed, which = reader.distinct(
        column, rows, lambda it: parse_reading(it, column.unit, r_means)
    )
    gauged_mm = np.array([it.gauged_mm for it in parsed], dtype=np.float64)[which]
    second_mm = np.array([it.second_mm for it in parsed], dtype=np.float64)[which]
    mark, note = (
        objects([it.mark for it in parsed])[which],
        objects([it.note for it in parsed])[which],
    )
    filler = np.array([it.filler for it in parsed], dtype=bool)[which]
    is_range = np.array([it.is_range for it in parsed], dtype=bool)[which]
    codes = reader.codes(column, rows)
    taken = codes != 0
    for at in np.flatnonzero(np.isnan(gauged_mm) & taken).tolist():
        note[at] = note[at] or values.text(reader.sheet.values[codes[at]])
    for beside in block.results:
        if beside.meaning == "mark" and beside.side in ("", column.side):
            own, remark = _marks(reader, beside, rows, r_means)
            mark = np.where(own != "", own, mark)
            note = joined(note, remark)
            if beside.side:
                taken |= own != ""
    return ReadingColumn(
        column, gauged_mm, second_mm, mark, note, filler & (mark == ""), taken, is_range
    )


def _marks(reader: Reader, column: Column, rows: Ints, r_means: str) -> tuple[Objects, Objects]:
    def parse(cell: Cell) -> tuple[str, str]:
        # A column with no heading may be a working column; only words in it can be marks.
        return ("", "") if not column.title and values.quantity(cell) else parse_mark(cell, r_means)

    if not column.title and all(
        isinstance(it, Fault) or it == ""
        for it in reader.sheet.values[np.unique(reader.codes(column, rows))]
    ):
        return blanks(len(rows)), blanks(len(rows))
    named = Column(column.at, "mark", column.title or "The mark")
    parsed, which = reader.distinct(named, rows, parse)
    return objects([it[0] for it in parsed])[which], objects([it[1] for it in parsed])[which]


def joined(first: Objects, second: Objects) -> Objects:
    both = np.flatnonzero(second != "")
    notes = first.copy()
    notes[both] = [f"{first[at]}; {second[at]}" if first[at] else second[at] for at in both]
    return notes
