"""A ship of a few members, and files for her, written as users write them."""

from datetime import date

import importers
from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake import renewals as intake_renewals
from tests.support import import_ship, import_survey, workbook

NAME, IMO = "Tern", "9074729"
PARTICULARS = {"Name": NAME, "IMO number": IMO, "Rule set": "csr", "Delivery date": "2010-01-15"}
_ADDITION = {"Corrosion addition (mm)": 3}
# Renewal thicknesses, by hand: deck 17, keel 19, web 9 and flange 15 mm.
DECK = {"Member": "Deck 1", "Side": "P/S", "As-built (mm)": 20, "Grade": "AH36", **_ADDITION}
KEEL = {"Member": "Keel Fr.45-46", "Side": "C", "As-built (mm)": 22, **_ADDITION}
TEE = {"Member": "Deck L1", "Side": "P/S", "Profile": "T 400x12+150x18", **_ADDITION}


def lines(rows):
    """Dictionaries as a heading row and the rows under it."""
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    return [headings, *([row.get(heading) for heading in headings] for row in rows)]


def ship_file(members=(DECK, KEEL, TEE), particulars=None, name="ship.xlsx", **sheets):
    said = {**PARTICULARS, **(particulars or {})}
    return workbook(
        name,
        Ship=[[label, value] for label, value in said.items() if value],
        Members=lines(members),
        **{title: lines(rows) for title, rows in sheets.items()},
    )


def load_tern(session):
    import_ship(session, ship_file())


def reading(member, side, gauged_mm, part="plate", **more):
    """Further columns go by heading, or by the short names in `_HEADINGS`."""
    more = {_HEADINGS.get(key, key): value for key, value in more.items()}
    return {"Member": member, "Side": side, "Part": part, "Gauged (mm)": gauged_mm, **more}


_HEADINGS = {"built": "As-built (mm)", "loss": "Max diminution", "least": "Renewal thickness (mm)"}


def survey_file(day, *readings, name=None, **cover):
    """The first reading's figure is in cell D8."""
    said = {"ship": NAME, "imo": None, "report": None, "built": None, **cover}
    top = [
        ["Ship", said["ship"]],
        ["IMO number", said["imo"]],
        ["Survey date", day],
        ["Report no.", said["report"]],
        ["Date of build", said["built"]],
        [],
    ]
    return workbook(name or f"{day}.xlsx", Readings=[*top, *lines(readings)])


def survey(session, day, *readings, **options):
    cover = {key: options.pop(key) for key in ("name", "report", "imo") if key in options}
    return import_survey(session, survey_file(day, *readings, **cover), **options)


def renewals_file(*rows, name="renewals.xlsx"):
    headings = ["Member", "Side", "Part", "Date", "New thickness (mm)", "Grade", "Kind"]
    return workbook(name, Renewals=[headings, *map(list, rows)])


def renew(session, *rows, **options):
    file = importers.read_renewals(renewals_file(*rows))
    return intake_renewals.import_renewals(session, file, NAME, **options)


def part(session, member, side, which="plate", on=None):
    parts = assess(session, NAME, on and date.fromisoformat(on)).parts
    (at,) = parts.index[(parts.member == member) & (parts.side == side) & (parts.part == which)]
    return parts.loc[at]


def said(problems, words):
    """The cells of the problems that hold these words."""
    return [problem.cell for problem in problems if words in problem.message]
