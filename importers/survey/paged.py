"""What is asked of a PDF beyond a workbook, since its cells were told apart by their places."""

from collections import Counter

import numpy as np

from importers.cells import Column, Reader
from importers.files.page_flaws import MEND, pages_named
from importers.survey.layout import Layout
from importers.survey.strays import could_be_thickness
from monitor.vocabulary.arrays import Bools, Ints


def refuse_unread(reader: Reader) -> bool:
    """For a sheet in which no table was understood. Says whether it holds figures."""
    sheet = reader.sheet
    if sheet.printed is None or not sheet.printed.is_table:
        return False
    numbers = np.array([could_be_thickness(it) for it in sheet.values.tolist()])[sheet.codes]
    rows = sheet.row_numbers[numbers.any(axis=1)]
    if len(rows):
        pages = pages_named(sheet.printed.pages[rows, 0].tolist())
        reader.log.add(
            f"The headings of the table on {pages} are not understood. Say what they mean. "
            + MEND.format(pages=pages),
            option="mapping",
            code="pdf-table-unknown",
        )
    return bool(len(rows))


def refuse_muddled(reader: Reader, layout: Layout) -> None:
    """Headings that overlap, or stand between their columns, are put together wrongly."""
    sheet = reader.sheet
    if sheet.printed is None:
        return
    sides = [(at, it.side, it.count) for at, b in enumerate(layout.blocks) for it in b.gauged]
    twice = any(side and count > 1 for (_, side, _), count in Counter(sides).items())
    body = sheet.codes[layout.start : layout.stop]
    titled = {column.at for column in layout.columns if column.title}
    unheaded = any(
        could_be_thickness(value)
        for at in range(min(layout.gauged[-1].at + 2, sheet.width))
        if at not in titled
        for value in sheet.values[np.unique(body[:, at])]
    )
    # A form that prints diminutions has the thickness that they were worked out from.
    unfounded = layout.get("diminution") and not layout.get("as_built") and layout.unknown
    if twice or unheaded or (unfounded and layout.gauged[0].side):
        pages = pages_named([sheet.printed.pages[sheet.row_numbers[layout.top], 0]])
        reader.log.add(
            f"The headings on {pages} cannot be paired with their columns for certain. Nothing "
            "was taken from the file. Ask the gauging firm for the workbook.",
            code="pdf-headings-unclear",
        )


def refuse_misread(
    reader: Reader, column: Column, rows: Ints, checked: Bools, wrong: Bools
) -> None:
    """One diminution that does not fit is the firm's slip. Most of a page's is a misreading."""
    sheet = reader.sheet
    if sheet.printed is None or not wrong.any():
        return
    page = sheet.printed.pages[sheet.row_numbers[rows], sheet.column_numbers[column.at]]
    misfits, counts = np.bincount(page, wrong), np.bincount(page, checked)
    misread = np.flatnonzero((misfits > 1) & (2 * misfits > counts))
    if len(misread):
        reader.log.add(
            f"Most of the diminutions printed on {pages_named(misread.tolist())} do not follow "
            "from the thicknesses as they were read. Nothing was taken from the file. Ask the "
            "gauging firm for the workbook.",
            code="pdf-diminutions-differ",
        )
