"""Rows that stand under their columns, as a sheet that knows each cell's page."""

from dataclasses import replace

import numpy as np

from importers.files import limits
from importers.files.pdf.columns import NEAR
from importers.files.pdf.tables import Line, Part
from importers.files.sheet import Looks, Printed, Sheet, make_sheet


def as_sheet(part: Part, allowance: limits.Allowance) -> Sheet:
    lines = part.lines
    width = max(max(len(it.row.cells), len(it.table.all) if it.table else 0) for it in lines)
    allowance.take("", len(lines), width)
    grid = np.full((len(lines), width), "", dtype=object)
    pages = np.empty(grid.shape, dtype=np.int16)
    looks = Looks()
    for at, line in enumerate(lines):
        pages[at] = line.row.page
        for column, cell in zip(_places(line), line.row.cells, strict=True):
            grid[at, column] = cell.text
            pages[at, column] += cell.later
            if cell.struck:
                looks.struck.add((at, column))
            if cell.ruled and line.table and line.columns:
                down = _last_row(lines, at, line.row.top + cell.height)
                across = column
                while across + 1 < len(line.table.all):
                    if line.table.all[across + 1].right > cell.right + NEAR:
                        break
                    across += 1
                if (down, across) != (at, column):
                    looks.merges.append((at, down, column, across))
    printed = Printed(pages, np.array([it.row.number for it in lines]), bool(part.headings))
    return replace(make_sheet("", grid, range(len(lines)), range(width), looks), printed=printed)


def _places(line: Line) -> list[int]:
    if line.table and line.columns:
        return [line.table.all.index(column) for column in line.columns]
    return list(range(len(line.row.cells)))


def _last_row(lines: list[Line], at: int, bottom: float) -> int:
    """That a ruled cell covers."""
    page = lines[at].row.page
    while at + 1 < len(lines):
        row = lines[at + 1].row
        if row.page != page or row.top > bottom - 2 * NEAR:
            break
        at += 1
    return at
