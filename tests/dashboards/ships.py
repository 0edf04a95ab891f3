"""Ships of every awkward kind, for the pages to show."""

from datetime import date
from pathlib import Path

import importers
from monitor.usecases.assess.assessment import assess
from monitor.usecases.records.findings import add_finding
from monitor.usecases.records.particulars import create_ship
from tests.support import CAPE, import_ship, import_survey, load_cape, workbook

EXAMPLES = Path(__file__).parents[2] / "examples"
NAMES = ["=1+1", "<b>x</b>", "#x", "*a*", "$x$", ":red[x] :smile:"]
MARKUP = "<i>*Nord*</i> $1$ #2"
FORMS_ONLY, BARE, UNGAUGED = "Forms Only", "Bare", "Ungauged"
SHIPS = [CAPE, FORMS_ONLY, MARKUP, UNGAUGED, BARE]


def register(name, members):
    """10 mm plates that may lose 20%: renewal below 8.0 mm, substantial below 8.5 mm."""
    head = ["Member", "Side", "Category", "Frame from", "Frame to", "Space 1", "As-built (mm)"]
    rows = [[member, "P", "deck plating", 10, 20, member, 10, "20%"] for member in members]
    return workbook(
        f"{name}.xlsx",
        Ship=[["Name", name], ["Delivery date", "2005-06-01"]],
        Members=[[*head, "Max diminution"], *rows],
    )


def survey(ship, day, gauged_mm):
    rows = [[member, "P", value] for member, value in gauged_mm.items()]
    cover = [["Ship", ship], ["Survey date", day], []]
    return workbook(f"{day}.xlsx", Survey=[*cover, ["Member", "Side", "Gauged (mm)"], *rows])


def load_markup(session):
    import_ship(session, register(MARKUP, NAMES))
    gauged_mm = dict(zip(NAMES, [7.5, 7.0, 8.2, 9.1, 9.2, 9.3], strict=True))
    import_survey(session, survey(MARKUP, "2025-03-01", gauged_mm))
    for part_id in assess(session, MARKUP).parts.index:
        add_finding(session, MARKUP, part_id, date(2025, 3, 1), "crack", " ".join(NAMES))


def load_all(session):
    load_cape(session)
    load_markup(session)
    import_survey(session, importers.load(EXAMPLES / "tm-forms.xlsx"), ship=FORMS_ONLY)
    import_ship(session, register(UNGAUGED, ["Deck A 1"]))
    create_ship(session, {"Name": BARE})
