"""A grid with its members across the top is turned, and then read as any other."""

import re
from dataclasses import dataclass, replace

import numpy as np

from importers import values
from importers.cells import HEADING_ROWS, Reader
from importers.files.sheet import Looks, Objects, Sheet, objects
from monitor.vocabulary.arrays import Ints

_SCANTLINGS = ("as_built", "renewal", "max_loss")
_OF_A_LIST = (*_SCANTLINGS, "gauged", "thickness", "lowest")
_OF_A_ROW = (*_OF_A_LIST, "remarks", "mark", "side", "grade", "pit_depth")
_STEEL = re.compile(r"strake|plat|keel|deck|bottom|side|shell|bilge|girder|bulkhead|tank ?top")


@dataclass(frozen=True, eq=False, kw_only=True)
class _TurnedSheet(Sheet):
    source: Sheet
    origin: Ints  # row, column: that cell's row and column in `source`

    def addresses(self, rows: Ints, columns: Ints | int) -> Objects:
        return self.source.addresses(*self.origin[rows, columns].T)


def turned(reader: Reader) -> Reader | None:
    """The sheet with each such grid turned where it stands; None if it has none."""
    sheet = reader.sheet
    if sheet.printed or sheet.height > HEADING_ROWS:
        return None
    grids = _grids(reader)
    if not grids:
        return None
    cells = np.moveaxis(np.indices(sheet.codes.shape), 0, -1)
    codes, texts = sheet.merged_down.copy(), sheet.values.tolist()
    pieces, done = [], 0
    for top, stop in grids:
        used = np.flatnonzero(sheet.codes[top:stop].any(axis=0))
        by_frame = values.plain(sheet.at(top, used[0])).startswith("fr")
        for row in range(top, stop):
            label = values.text(sheet.at(row, used[0]))
            if row == top or (by_frame and values.quantity(label)):
                codes[row, used[0]] = len(texts)
                texts.append("Member" if row == top else f"Fr.{label}")
        pieces += [cells[done:top], cells[top:stop, used].swapaxes(0, 1)]
        done = stop
    pieces.append(cells[done:])
    width = max(it.shape[1] for it in pieces)
    origin = np.concatenate(
        [np.pad(it, ((0, 0), (0, width - it.shape[1]), (0, 0)), "edge") for it in pieces if len(it)]
    )
    inside = (
        np.arange(width) < np.concatenate([np.full(len(it), it.shape[1]) for it in pieces])[:, None]
    )
    moved = codes[origin[..., 0], origin[..., 1]] * inside
    numbers = np.arange(len(moved)), np.arange(width)
    looks = Looks(struck=_struck(sheet, origin))
    made = _TurnedSheet(
        sheet.name, moved, objects(texts), *numbers, looks, source=sheet, origin=origin
    )
    return replace(reader, sheet=made)


def _struck(sheet: Sheet, origin: Ints) -> set[tuple[int, int]]:
    return {
        (row, at)
        for row, at in (np.ndindex(origin.shape[:2]) if sheet.looks.struck else ())
        if (sheet.row_numbers[origin[row, at, 0]], sheet.column_numbers[origin[row, at, 1]])
        in sheet.looks.struck
    }


def _grids(reader: Reader) -> list[tuple[int, int]]:
    """Each grid's row of names, and the row after its last readings."""
    rows = [reader.sheet.filled(row) for row in range(reader.sheet.height)]
    numbered = [any(values.quantity(it) for _, it in cells[1:]) for cells in rows]
    tops = [
        row
        for row, cells in enumerate(rows[:-1])
        if len(cells) > 1 and not numbered[row] and _names_members(reader, row)
    ]
    found = []
    for top, end in zip(tops, [*tops[1:], len(rows)], strict=False):
        body = [row for row in range(top + 1, end) if numbered[row] or _heads_row(reader, row)]
        if body:
            found.append((top, body[-1] + 1))
    return found


def _heads_row(reader: Reader, row: int) -> bool:
    """Whether the row begins as a row of a grid does: `Fr.20`, `Original`, `Remarks`."""
    label = values.text(reader.sheet.filled(row)[0][1])
    heading = reader.heading(label)
    return values.is_frames(label) or bool(heading and heading.meaning in _OF_A_ROW)


def _names_members(reader: Reader, row: int) -> bool:
    """The headings of a list in another language must not be taken for members.

    So the next row must give a scantling for each, or they must be plainly steel, by frame.
    """
    sheet = reader.sheet
    (left, label), *below = sheet.filled(row + 1)
    names = {at: values.plain(cell) for at, cell in sheet.filled(row) if at > left}
    if (
        len(names) < 2
        or _heads_row(reader, row)
        or not below
        or not all(at in names for at, _ in below)
    ):
        return False
    if any((it := reader.heading(name)) and it.meaning in _OF_A_LIST for name in names.values()):
        return False
    heading = reader.heading(values.text(label))
    if heading and heading.meaning in _SCANTLINGS:
        return True
    framed = values.is_frames(values.text(label)) and not (
        values.quantity(label) and not values.plain(sheet.at(row, left)).startswith("fr")
    )
    return framed and all(map(_STEEL.search, names.values()))
