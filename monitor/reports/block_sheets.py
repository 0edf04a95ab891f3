"""A report's tables and headlines as worksheets, with figures kept as numbers."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.worksheet import Worksheet

from monitor.reports import sheets
from monitor.reports.blocks import Field, Table, lettering

_TITLE = "Hullmargin summary"  # the importer passes over a sheet that starts so
_LABEL_WIDTH, _VALUE_WIDTH = 26, 72
_INDENT = 2  # characters
_RULED = Border(bottom=Side(style="thin", color="C9D0D7"))
_LEFT = Alignment(wrap_text=True, vertical="top", indent=1, horizontal="left")


def _summary_sheet(
    workbook: Workbook, name: str, subject: str, *, landscape: bool = True
) -> Worksheet:
    sheet = sheets.new_sheet(workbook, name, landscape=landscape)
    sheet.sheet_view.showGridLines = False
    sheet.page_margins = PageMargins(0.5, 0.5, 0.6, 0.8, footer=0.35)
    sheets.put_title(sheet, 1, _TITLE if name == "Summary" else f"{_TITLE}: {name.lower()}")
    sheets.put(sheet, 2, 1, subject).font = sheets.BOLD
    return sheet


def headlines_sheet(
    workbook: Workbook, subject: str, groups: Iterable[tuple[str, Sequence[tuple[str, Any]]]]
) -> None:
    """Labels with their values, under headings."""
    sheet = _summary_sheet(workbook, "Summary", subject, landscape=False)
    sheet.column_dimensions["A"].width = _LABEL_WIDTH
    sheet.column_dimensions["B"].width = _VALUE_WIDTH
    row = 2
    for title, pairs in groups:
        row += 2
        for column, text in enumerate((title, ""), 1):
            cell = sheets.put(sheet, row, column, text)
            cell.font, cell.fill = sheets.HEADING_FONT, sheets.HEADING_FILL
        for label, value in pairs:
            row += 1
            for column, said in enumerate((label, value), 1):
                cell = sheets.put(sheet, row, column, said, "#,##0" * isinstance(said, int))
                cell.alignment, cell.border = _LEFT, _RULED
            sheets.fit_row(sheet, row, [(value, _VALUE_WIDTH - _INDENT)])


def table_sheet(workbook: Workbook, name: str, subject: str, table: Table, note: str = "") -> None:
    """`table.by` plays no part: a sheet is sorted and filtered by its reader."""
    sheet = _summary_sheet(workbook, name, subject)
    fields = list(table.fields.values())
    columns = [
        sheets.Column(field.heading, field.width + 5, _number_format(field)) for field in fields
    ]
    last = get_column_letter(len(fields))
    if note:
        sheets.put(sheet, 3, 1, note).alignment = sheets.WRAPPED
        sheet.merge_cells(f"A3:{last}3")
        sheets.fit_row(sheet, 3, [(note, sum(column.width for column in columns))])
    cells = [_values(field, table.rows[name]) for name, field in table.fields.items()]
    end = sheets.put_table(sheet, 4, columns, zip(*cells, strict=True))
    widths = [column.width - _INDENT for column in columns]
    lines = [[column.heading for column in columns], *zip(*cells, strict=True)]
    for row, line in enumerate(lines, 4):
        sheets.fit_row(sheet, row, zip(line, widths, strict=True))
    sheet.auto_filter.ref = f"A4:{last}{end - 1 - table.totals}"
    for at, field in enumerate(fields, 1):
        numeric = field.decimals is not None
        alignment = Alignment("right", "top", wrap_text=True, indent=1) if numeric else _LEFT
        sheet.cell(4, at).alignment = alignment
        styles = {badge.text: coloured(badge.colour) for badge in (field.badges or {}).values()}
        for row, value in enumerate(cells[at - 1], 5):
            cell = sheet.cell(row, at)
            cell.alignment, cell.border = alignment, _RULED
            if value in styles:
                cell.fill, cell.font = styles[value]
            elif row >= end - table.totals:
                cell.font = sheets.BOLD


def coloured(colour: str) -> tuple[PatternFill, Font]:
    """A fill, and lettering that can be read on it."""
    font = Font(sheets.FONT, 11, color=lettering(colour)[1:])
    return PatternFill("solid", fgColor=colour[1:]), font


def _number_format(field: Field) -> str:
    return "" if field.decimals is None else f"#,##0.{'0' * field.decimals}".rstrip(".")


def _values(field: Field, column: "pd.Series[Any]") -> list[Any]:
    if field.badges is None:
        return column.tolist()
    words = {key: badge.text for key, badge in field.badges.items()}
    return [words.get(None if pd.isna(value) else value, "") for value in column.tolist()]
