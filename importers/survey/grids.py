"""Grids: no column is headed Gauged, but each frame, side or point has a column of readings."""

import re
from dataclasses import replace

import numpy as np

from importers import values, words
from importers.cells import HEADING_ROWS, Column, Reader
from importers.files.sheet import Cell
from monitor.vocabulary.locations import POSITION_WORD

_GAUGED = r"(?:(?:gauged|reading|measured|thickness|thk\.?|utm?) (?:at )?)?"
_SIDE = r"(?:[ ,(]*(?P<side>p|s|port|stbd|starboard)\)?)?"
_UNIT = re.compile(r" ?[(\[]?(?<![a-z])(mm|in|inch(?:es)?|cm)[)\]]?$")
_FRAME = re.compile(
    rf"{_GAUGED}(?P<point>(?:frames?|frm?|f|#)[ .]*-?\d+(?:\.\d+)?(?: ?[-~] ?\d+)?){_SIDE}",
    re.IGNORECASE,
)
_POINT = re.compile(r"(?:point|pt|spot|pos|position|loc|station|stn|[a-z])?[ .]*\d{1,3}|[a-h]")
_LANDMARK = re.compile(r"bow|stem|stern|transom|a?midships?|[af]\.?p\.?")
_SIDED_POINT = re.compile(r"([ps]) ?(\d+)")
_NAME = re.compile(r"member|strake|plat(?:e|ing)|item|location|descr|struct|name|element", re.I)


def grid_rows(reader: Reader, *, only_frames: bool) -> dict[int, dict[int, Column]]:
    """Each row that heads a grid, with its columns of readings.

    Beside tables with a Gauged heading, only frames are sure enough to head one.
    """
    sheet = reader.sheet
    framed = sheet.where(lambda it: len(it) < 40 and _FRAME.match(it)).sum(axis=1) > 1
    if only_frames and not framed.any():
        return {}
    named = sheet.where(lambda it: _NAME.match(it) and not re.search(r"\d", it)).any(axis=1)
    rows = framed & (named | np.roll(named, 1))
    if not only_frames:
        rows |= named
    found = {}
    for row in np.flatnonzero(rows[:-1])[: 10 * HEADING_ROWS].tolist():
        if columns := _columns(reader, row, only_frames):
            found[row] = columns
    return found


def _columns(reader: Reader, row: int, only_frames: bool) -> dict[int, Column]:
    sheet = reader.sheet
    cells = sheet.filled(row)
    meanings = {own.meaning for _, cell in cells if (own := reader.heading(values.text(cell)))}
    loose = not only_frames and bool(meanings & {"as_built", "thickness", "renewal"})
    above = [values.plain(it) for _, it in sheet.filled(row - 1)] if row else []
    by_frame = any(re.fullmatch(r"frames?(?: no\.?| numbers?)?:?", it) for it in above)
    sided = {it[1] for _, cell in cells if (it := _SIDED_POINT.fullmatch(values.plain(cell)))}
    columns = {}
    for at, cell in cells:
        answered = reader.heading.answer(values.text(cell)) or reader.heading.answer(
            reader.column_key(at)
        )
        below = sheet.values[sheet.codes[row + 1 : row + 30, at]]
        column = _column(at, cell, loose, by_frame, len(sided) == 2)
        if column and not answered and not any(map(_is_frame, below[:1])):
            columns[at] = column
    under = sheet.values[sheet.codes[row + 1 : row + 4][:, list(columns)]].ravel()
    headed = any(
        isinstance(it, str) and (said := reader.heading(it)) and said.meaning for it in under
    )
    has_numbers = any(values.quantity(it) or values.halves(it) for it in under)
    return columns if len(columns) > 1 and has_numbers and not headed else {}


def with_sub_headings(reader: Reader, row: int, grid: dict[int, Column]) -> dict[int, Column]:
    """The grid's columns with the sides or units in this row; empty if it holds anything else."""
    columns = dict(grid)
    for at, cell in reader.sheet.filled(row) if row < reader.sheet.height else ():
        said = reader.heading(values.text(cell))
        if not said or said.meaning or not (said.side or said.unit):
            return {}
        over = grid.get(max((it for it in grid if it <= at), default=-1))
        if over and (at in grid or not reader.sheet.codes[row - 1, at]):
            side, unit = said.side or over.side, said.unit or over.unit
            columns[at] = replace(over, at=at, title=f"{over.title} {cell}", side=side, unit=unit)
    return columns if columns != grid else {}


def _is_frame(cell: Cell) -> bool:
    return isinstance(cell, str) and _FRAME.fullmatch(cell) is not None


def _column(at: int, cell: Cell, loose: bool, by_frame: bool, sided: bool) -> Column | None:
    title = values.text(cell)
    unit = _UNIT.search(values.plain(cell))
    said = _UNIT.sub("", values.plain(cell))
    point = side = ""
    if found := _FRAME.fullmatch(said):
        point = "Fr." + re.sub(r"^[^\d-]+", "", found["point"])
        side = words.SIDES.find(found["side"] or "")
    elif _LANDMARK.fullmatch(said):
        point = _UNIT.sub("", title)
    elif not loose:
        return None
    elif by_frame and values.is_frames(said):
        point = f"Fr.{said}"
    elif sided and (found := _SIDED_POINT.fullmatch(said)):
        side, point = found[1].upper(), found[2]
    elif POSITION_WORD.fullmatch(said) or _POINT.fullmatch(said):
        point = said
    else:
        first, _, rest = said.partition(" ")
        whole = words.SIDES.find(said)
        side = whole or (words.SIDES.find(first) if POSITION_WORD.fullmatch(rest) else "")
        point = "" if whole else rest
        if side in ("", words.BOTH_SIDES):
            return None
    return Column(
        at, "gauged", title, values.UNIT_WORDS[unit[1]] if unit else "", side, point=point
    )
