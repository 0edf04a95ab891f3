"""A small ship with awkward names, and helpers that read reports."""

import io

import openpyxl
from pypdf import PdfReader

from tests.support import import_ship, import_survey, workbook

ODD = "Odd $x$ <b> Ελπίδα"
NAMES = ["=1+1", "<b>", "#x", "*a*", "$x$", '"); #panic("', "Έλασμα 1", "Настил палубы"]


def load_odd(session):
    """Each plate is 12 mm with 20% allowed: renewal below 9.6, substantial below 10.2 mm.

    The first three are gauged at 9.0, 10.0 and 11.0 mm, and so on round again.
    """
    members = [["Member", "Side", "Category", "Space 1", "As-built (mm)", "Max diminution"]]
    members += [[name, "P", "deck plating", name, 12, "20%"] for name in NAMES]
    ship = [["Name", ODD], ["Ship type", "oil tanker"], ["Simulated", "yes"], ["Owner", "=2+2"]]
    import_ship(session, workbook(Ship=ship, Members=members))
    rows = [["Survey date", "2024-01-05"], ["Firm", "=3+3"], ["Member", "Side", "Gauged (mm)"]]
    rows += [[name, "P", 9.0 + at % 3] for at, name in enumerate(NAMES)]
    import_survey(session, workbook("odd.xlsx", Readings=rows), ship=ODD)


def pages_of(document):
    """Each page's text, with its line breaks as spaces."""
    pages = PdfReader(io.BytesIO(document.content)).pages
    return [" ".join(page.extract_text().replace("\u200b", "").split()) for page in pages]


def book_of(document):
    return openpyxl.load_workbook(io.BytesIO(document.content))


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]
