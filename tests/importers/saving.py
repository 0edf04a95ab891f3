"""Rows of cells, saved as each kind of file; and shorthand for what was read."""

import csv
import io
import zipfile
from dataclasses import dataclass
from datetime import date
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt
from openpyxl.styles import Font

import importers
from monitor.vocabulary.files import Source

WORKBOOKS = ("xlsx", "xls", "ods")
KINDS = (*WORKBOOKS, "csv")
LIST = ["Member", "Side", "Gauged (mm)"]


@dataclass(frozen=True)
class Styled:
    """A cell that covers `across` columns and `down` rows, or has a format."""

    value: object
    across: int = 1
    down: int = 1
    percent: bool = False
    struck: bool = False


class Hidden(list):
    """A hidden row, or a hidden sheet."""


def _styled(cell):
    return cell if isinstance(cell, Styled) else Styled(cell)


def _cells(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell is not None:
                yield row, column, _styled(cell)


def xlsx(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if isinstance(rows, Hidden) else "visible"
        for row, column, cell in _cells(rows):
            put = sheet.cell(row + 1, column + 1, cell.value)
            if cell.percent:
                put.number_format = "0%"
            if cell.struck:
                put.font = Font(strike=True)
            if cell.across * cell.down > 1:
                sheet.merge_cells(None, row + 1, column + 1, row + cell.down, column + cell.across)
            if isinstance(rows[row], Hidden):
                sheet.row_dimensions[row + 1].hidden = True
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def xls(sheets):
    book = xlwt.Workbook()
    plain, percent = xlwt.easyxf(), xlwt.easyxf(num_format_str="0%")
    day, struck = xlwt.easyxf(num_format_str="yyyy-mm-dd"), xlwt.easyxf("font: struck_out on")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(isinstance(rows, Hidden))
        for row, column, cell in _cells(rows):
            style = percent if cell.percent else struck if cell.struck else plain
            style = day if isinstance(cell.value, date) else style
            if cell.across * cell.down > 1:
                last = row + cell.down - 1, column + cell.across - 1
                sheet.write_merge(row, last[0], column, last[1], cell.value, style)
            else:
                sheet.write(row, column, cell.value, style)
            sheet.row(row).hidden = isinstance(rows[row], Hidden)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _ods_cell(cell):
    if cell.value is None:
        return "<table:table-cell/>"
    if isinstance(cell.value, date):
        typed = f'"date" office:date-value="{cell.value}"'
    elif isinstance(cell.value, str):
        typed = '"string"'
    else:
        typed = f'"{"percentage" if cell.percent else "float"}" office:value="{cell.value}"'
    return (
        f'<table:table-cell office:value-type={typed} table:style-name="struck{cell.struck}" '
        f'table:number-columns-spanned="{cell.across}" table:number-rows-spanned="{cell.down}">'
        f"<text:p>{escape(str(cell.value))}</text:p></table:table-cell>"
    )


def ods_of(tables):
    styles = (
        '<style:style style:name="struckTrue">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style>'
        '<style:style style:name="hiddenTrue"><style:table-properties table:display="false"/>'
        "</style:style>"
    )
    content = f"<office:document-content>{styles}{tables}</office:document-content>"
    return zipped({"content.xml": content})


def ods(sheets):
    tables = ""
    for name, rows in sheets.items():
        hidden = isinstance(rows, Hidden)
        tables += f'<table:table table:name={quoteattr(name)} table:style-name="hidden{hidden}">'
        for row in rows:
            shown = "collapse" if isinstance(row, Hidden) else "visible"
            cells = "".join(_ods_cell(_styled(cell)) for cell in row)
            tables += f'<table:table-row table:visibility="{shown}">{cells}</table:table-row>'
        tables += "</table:table>"
    return ods_of(tables)


def text(rows, separator=",", *, decimal="."):
    def shown(cell):
        words = f"{cell.value:.0%}" if cell.percent else cell.value
        return str(words).replace(".", decimal) if isinstance(words, float) else words

    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=separator)
    writer.writerows([shown(_styled(cell)) for cell in row] for row in rows)
    return buffer.getvalue()


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def saved(sheets, kind="xlsx"):
    """`sheets` is a list of rows, or a dictionary of them; or a file's bytes."""
    if isinstance(sheets, bytes):
        return Source(f"book.{kind}", sheets)
    sheets = sheets if isinstance(sheets, dict) else {"Sheet1": sheets}
    if kind == "csv":
        return Source("book.csv", "\r\n".join(map(text, sheets.values())).encode())
    return Source(f"book.{kind}", {"xlsx": xlsx, "xls": xls, "ods": ods}[kind](sheets))


def survey(sheets, kind="xlsx", **options):
    return importers.read_survey(saved(sheets, kind), importers.Options(**options))


def rows_of(file):
    """Each reading beside its part."""
    return file.readings.join(file.parts.drop(columns=["sheet", "cell"]), on="file_part")


def figures(file, *columns):
    """By default member, side and figure; None for an unknown."""
    rows = rows_of(file)[list(columns or ("member", "side", "gauged_mm"))]
    return [*map(tuple, rows.astype(object).where(rows.notna(), None).to_numpy())]


def said(file, severity=None):
    """Cell and message of each error and warning, or of each problem of one severity."""
    wanted = [severity] if severity else ["error", "warning"]
    return [(it.cell, it.message) for it in file.problems if it.severity in wanted]


def only(file, severity, cell, words):
    """The one problem that there is, which must be as described."""
    assert [(it[0], words in it[1]) for it in said(file)] == [(cell, True)], said(file)
    (problem,) = (it for it in file.problems if it.severity == severity)
    return problem
