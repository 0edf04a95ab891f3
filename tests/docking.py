"""A small ship in dock for three days.

Her plates are 20 mm with 20% allowed: renewal below 16.0 mm, and substantial below 17.0 mm.
"""

from datetime import date

from monitor.usecases.assess.assessment import assess
from monitor.vocabulary.files import Source
from tests.support import import_ship, import_survey, workbook

SHIP = "Dunlin"
DAYS = [date(2025, 6, day) for day in (2, 3, 4)]
_ROWS = [
    "Deck 1,P,fwd,19.0\nDeck 1,P,aft,15.9\nDeck 2,P,fwd,19.1\nDeck 2,P,aft,9.1\n"
    "Deck 3,P,fwd,15.5\n",
    "Deck 2,P,aft,19.0\nDeck 4,P,fwd,16.5\n",
    "Bottom 1,P,fwd,19.5\nBottom 1,P,bellmouth,15.0,pitting,10\n",
]


def gauging(day, rows, report_no="TZ-77", kind="Intermediate"):
    cover = f"Ship,{SHIP}\nSurvey date,{day}\nSurvey type,{kind}\nReport no.,{report_no}\n"
    head = "Member,Side,Point,Gauged (mm),Kind,Intensity (%)\n"
    return Source(f"{day} {len(rows)}.csv", (cover + head + rows).encode())


DAY_FILES = list(map(gauging, DAYS, _ROWS))


def load_ship(session):
    head = ["Member", "Side", "Category", "Frame from", "Frame to", "Space 1", "As-built (mm)"]
    names = [*(f"Deck {number}" for number in (1, 2, 3, 4)), "Bottom 1"]
    rows = [
        [name, "P", f"{name.split()[0]} plating", 40, 60, "Tank", 20, "20%", "AH36", 12, 2.4]
        for name in names
    ]
    book = workbook(
        Ship=[
            ["Name", SHIP],
            ["Ship type", "bulk carrier"],
            ["Delivery date", "2007-09-01"],
            ["Rule set", "gross"],
        ],
        Spaces=[["Space", "Type"], ["Tank", "ballast tank"]],
        Members=[[*head, "Max diminution", "Grade", "Length (m)", "Breadth (m)"], *rows],
    )
    import_ship(session, book)


def load_docking(session):
    load_ship(session)
    for file in DAY_FILES:
        import_survey(session, file)


def part(session, member, on=None):
    parts = assess(session, SHIP, on).parts
    return parts[parts.member == member].iloc[0]
