"""Small workbooks for tests, and shorthand for importing them."""

import io
from functools import cache
from pathlib import Path

import openpyxl

import importers
from monitor.usecases.intake import ship as intake_ship
from monitor.usecases.intake import survey as intake_survey
from monitor.vocabulary.files import Source

DATA = Path(__file__).parent / "data"
CAPE = "Sample Cape"


def workbook(name="book.xlsx", **sheets):
    """Each keyword is a sheet, as a list of rows."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(row)
            for cell in sheet[sheet.max_row]:
                if isinstance(cell.value, str):
                    cell.data_type = "s"
    buffer = io.BytesIO()
    book.save(buffer)
    return Source(name, buffer.getvalue())


def import_ship(session, source, **options):
    return intake_ship.import_ship(session, importers.read_ship(source), **options)


def import_survey(session, *sources, **options):
    files = [importers.read_survey(source) for source in sources]
    return intake_survey.import_survey(session, files, **options)


@cache
def _cape_files():
    ship = importers.read_ship(importers.load(DATA / "capesize-ship.xlsx"))
    names = (f"capesize-survey-{year}.xlsx" for year in (2021, 2026))
    return ship, [importers.read_survey(importers.load(DATA / name)) for name in names]


def load_cape(session):
    ship, surveys = _cape_files()
    intake_ship.import_ship(session, ship)
    intake_survey.import_survey(session, surveys)
