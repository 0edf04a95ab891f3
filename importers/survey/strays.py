"""Figures that a table holds outside the columns that are read. None is ignored quietly."""

import re
from collections import Counter

import numpy as np

from importers import values
from importers.cells import Column, Reader, quoted
from importers.headings import MEANINGS
from importers.members import DESCRIBING, SCANTLING
from importers.remarks import damage_in
from importers.survey.finding import anchors
from importers.survey.layout import RESULTS, Layout
from monitor.vocabulary.arrays import Floats, Ints
from monitor.vocabulary.terms import FindingKind

_ONCE = frozenset({"side", "part", "point", "kind", *DESCRIBING, *SCANTLING})
_COUNTED = (
    r"(?i)\b(?:no|nr|num\w*|id|count|qty|quantity|pcs|page|sheet|sketch|photo|row|col\w*|bay|day|week"
    r"|age|years?|temp\w*|diam\w*|density)\b|[#%°]"
)
_DEPTH = (
    "(?i)tiefe|diepte|profond|profundid|dybde|djup|głęboko|глубин|βάθος|derinli|độ sâu"
    "|深さ|깊이|深度"
)


def could_be_thickness(cell: object) -> bool:
    """Whole numbers are more often counts, codes and item numbers."""
    found = values.quantity(cell) if isinstance(cell, float | str) else None
    return found is not None and found[1] != "%" and 2 < found[0] < 100 and found[0] % 1 != 0


def check_columns(reader: Reader, layout: Layout, rows: Ints, *, in_form: bool) -> None:
    _check_readings_twice(reader, layout)
    _check_sides(reader, layout)
    used = {column.at for block in layout.blocks for column in block.columns.values()}
    gauged = {column.at for column in layout.gauged}
    for column in layout.columns:
        if column.meaning in _ONCE and column.at not in used:
            _check_twin(reader, layout, column, rows)
        elif not column.title and (column.at - 1 in gauged or not in_form):
            _check_unheaded(reader, layout, column, rows)


def _check_readings_twice(reader: Reader, layout: Layout) -> None:
    seen: Counter[tuple[str, ...]] = Counter()
    for block in layout.blocks:
        for column in block.gauged:
            key = (block.kind and str(block.title_cell), column.side, column.count, column.point)
            seen[key] += bool(reader.sheet.codes[layout.top : layout.start, column.at].any())
            if seen[key] > 1:
                reader.warn(
                    f"{quoted(column.title)} is a second column of readings, and both are taken as "
                    "this survey's. If one is an earlier survey's, delete or rename it.",
                    layout.start - 1,
                    column.at,
                    "readings-twice",
                )


def _check_sides(reader: Reader, layout: Layout) -> None:
    """A result for a side that has no Gauged column shows that the headings were misread."""
    for block in layout.blocks:
        alike = (it for it in layout.blocks if it.title_cell == block.title_cell)
        sides = {gauged.side for it in alike for gauged in it.gauged}
        lone = [it for it in block.results if it.side and not sides & {"", it.side}]
        for column in [it for it in lone if it.meaning in RESULTS][:1]:
            reader.report(
                f"The table has {quoted(column.title)}, but no Gauged column for that side was "
                f"found. Give that column the heading Gauged {column.side}.",
                layout.start - 1,
                column.at,
                code="unknown-layout",
            )


def _check_twin(reader: Reader, layout: Layout, column: Column, rows: Ints) -> None:
    first = max(
        (it for it in layout.columns if it.meaning == column.meaning and it.at < column.at),
        key=lambda it: it.at,
        default=column,
    )
    own, other = reader.codes(column, rows), reader.codes(first, rows)
    differs = rows[(own != 0) & (own != other)]
    if len(differs) and (column.unit == "%") == (first.unit == "%"):
        reader.report(
            f"{quoted(first.title)} and {quoted(column.title)} both give "
            f"{MEANINGS[column.meaning]}, and differ. Remove or rename one of the two columns.",
            differs[0],
            column.at,
            code="column-twice",
            option="mapping",
        )


def _numbers(reader: Reader, column: Column, rows: Ints) -> Floats:
    """NaN for what is no thickness, with no complaint."""
    codes, which = np.unique(reader.sheet.codes[rows, column.at], return_inverse=True)
    found = map(values.quantity, reader.sheet.values[codes])
    return np.array([it[0] if it and it[0] > 0 and it[1] != "%" else np.nan for it in found])[which]


def _lowest_read(reader: Reader, layout: Layout, rows: Ints) -> Floats:
    return np.asarray(np.fmin.reduce([_numbers(reader, it, rows) for it in layout.gauged]))


def _check_unheaded(reader: Reader, layout: Layout, column: Column, rows: Ints) -> None:
    numbers = _numbers(reader, column, rows)
    likely = numbers % 1 != 0
    if column.at - 1 in {it.at for it in layout.gauged}:  # a reading typed one cell too far
        likely |= np.isnan(_lowest_read(reader, layout, rows))
    for row in rows[likely & (numbers > 2) & (numbers < 100)][:1].tolist():
        reader.warn(
            f"This column has numbers such as {quoted(reader.sheet.at(row, column.at))}, but no "
            "heading, so it was ignored. If they are readings, give it the heading "
            "Gauged (mm).",
            row,
            column.at,
            "no-heading",
        )


def unread_thicknesses(reader: Reader, layout: Layout, rows: Ints) -> list[Column]:
    """Unread columns whose figures lie just below the readings: further readings, or limits."""
    unread = [
        it
        for it in layout.columns
        if it in layout.unknown or not it.title or (it.meaning == "ignore" and reader.answer(it))
    ]
    if not unread or not len(rows):
        return []
    lowest = _lowest_read(reader, layout, rows)
    if not np.isnan(lowest).all():  # a row may have its only reading in such a column
        lowest = np.where(np.isnan(lowest), np.nanmedian(lowest), lowest)
    found = []
    for column in unread:
        numbers = _numbers(reader, column, rows)
        share = (numbers / lowest)[~np.isnan(numbers + lowest)]
        alike = len(share) and ((share > 0.4) & (share < 1.5)).mean() >= 0.5
        if alike and (share < 0.99).any() and not _counts(column, numbers):
            found.append(column)
    return found


def _counts(column: Column, numbers: Floats) -> bool:
    """Whole numbers that run on, or stand under a heading that counts something."""
    given = numbers[~np.isnan(numbers)]
    runs_on = len(given) > 2 and (np.diff(given) == 1).all()
    return not (given % 1).any() and bool(runs_on or re.search(_COUNTED, column.title))


def unread_pits(reader: Reader, layout: Layout, rows: Ints) -> list[Column]:
    """Unknown columns of numbers about pits or grooves: their depths, or the steel under them."""
    return [
        it
        for it in layout.unknown
        if damage_in(it.title).kind == FindingKind.PITTING or re.search(_DEPTH, it.title)
        if not re.search(_COUNTED, it.title) and not np.isnan(_numbers(reader, it, rows)).all()
    ]


def check_notes(reader: Reader, layouts: list[Layout]) -> None:
    """A line of its own among the rows belongs to no member, so it can open no finding."""
    sheet, start = reader.sheet, layouts[0].start
    lone = start + np.flatnonzero((sheet.codes[start:] != 0).sum(axis=1) == 1)
    for row in lone.tolist():
        ((at, cell),) = sheet.filled(row)
        if isinstance(cell, str) and damage_in(cell).kind in (FindingKind.HOLE, FindingKind.CRACK):
            reader.warn(
                f"{quoted(cell)} seems to report damage, but stands on no member's row. Move it "
                "to that row, under Remarks, or record a finding on the Member page.",
                row,
                at,
                "damage-unplaced",
            )


def check_headings(reader: Reader, layouts: list[Layout]) -> None:
    """Refuse a Gauged heading amid a table: the rows below it would be read as that table's."""
    sheet = reader.sheet
    pages = [page for layout in layouts for page in layout.pages]
    starts = np.array([page.start for page in pages])
    for row in anchors(reader):
        page = pages[int(starts.searchsorted(row, "right")) - 1]
        if not page.start <= row < page.stop - 1:
            continue
        for at, cell in sheet.filled(row):
            heading = reader.heading(str(cell))
            below = sheet.values[sheet.codes[row + 1 : row + 5, at]]
            if heading and heading.meaning == "gauged" and any(map(could_be_thickness, below)):
                reader.report(
                    f"{quoted(cell)} heads readings, but their table is not understood. Put it on "
                    "a sheet of its own. Or say what its headings mean with --mapping.",
                    row,
                    at,
                    code="unknown-layout",
                    option="mapping",
                )
