"""Two owners' small simulated ships, their users, and a way to compare whole databases."""

import io
from dataclasses import replace
from datetime import date
from functools import cache

import sqlalchemy as sa
from PIL import Image

import importers
from monitor.store import schema
from monitor.usecases.admin import accounts, answers
from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake import aliases, settling
from monitor.usecases.intake import renewals as intake_renewals
from monitor.usecases.intake import ship as intake_ship
from monitor.usecases.plan import saved
from monitor.usecases.plan.docking import proposed
from monitor.usecases.plan.results import Terms
from monitor.usecases.records import drawings, findings, open_surveys, rulings, signing, surveys
from monitor.vocabulary.files import Source
from monitor.vocabulary.locations import Location
from tests.support import import_ship, import_survey, load_cape, workbook

ALDER, BIRCH = "Alder", "Birch Ναυς"
IMO = {ALDER: "9000003", BIRCH: "9000015"}
FLEET = {ALDER: "North", BIRCH: "Southern"}
ADMIN, OWNER, SURVEYOR, STRANGER = (
    f"{name}@example.org" for name in ("admin", "owner", "surveyor", "stranger")
)
SIGNED, SURVEYED = date(2015, 3, 1), date(2020, 3, 1)
ISSUED = b"%PDF as issued \x00\xff"
AWKWARD = 'Robert\'); DROP TABLE ships; -- "=1+1"\t\\N \\. %s :x\r\n船\u2028end'


@cache  # a workbook's bytes hold the time at which it was written
def ship_file(name, plates=4, as_built_mm=20.0, **particulars):
    """Plates of 2 m by 10 m, to be renewed below 16 mm; substantial corrosion below 16.5 mm."""
    cover = {
        "Name": name,
        "IMO number": IMO.get(name),
        "Fleet": FLEET.get(name),
        "Ship type": "bulk carrier",
        "Rule set": "csr",
        "Delivery date": "2010-03-01",
    } | {label.replace("_", " "): value for label, value in particulars.items()}
    headings = ["Member", "Side", "As-built (mm)", "Renewal thickness (mm)"]
    members = [[f"Plate {at + 1}", "C", as_built_mm, 16.0, 10, 2] for at in range(plates)]
    return workbook(
        "ship.xlsx",
        Ship=[[label, value] for label, value in cover.items() if value],
        Members=[[*headings, "Length (m)", "Breadth (m)"], *members],
    )


def survey_file(name, day, gauged_mm, imo=""):
    lines = [
        f"Ship,{name}",
        *[f"IMO number,{imo}"] * bool(imo),
        f"Survey date,{day}",
        "Member,Side,Gauged (mm)",
        *(f"Plate {at + 1},C,{mm}" for at, mm in enumerate(gauged_mm)),
    ]
    return Source(f"survey-{day}.csv", "\n".join(lines).encode())


def renewals_file():
    rows = b"Member,Side,Date,New thickness (mm)\nPlate 2,C,2021-01-05,20\n"
    return importers.read_renewals(Source("renewals.csv", rows))


def limits_file():
    rows = b"Category,Max diminution\ndeck plating,20%\n"
    return importers.read_wastage(Source("limits.csv", rows))


def photograph():
    buffer = io.BytesIO()
    Image.new("RGB", (4, 4), "brown").save(buffer, "PNG")
    return Source("../a crack: 1.png", buffer.getvalue())


def as_issued(_):
    return signing.Issued(ISSUED, ISSUED + b" summary")


def two_ships(session):
    for name in (ALDER, BIRCH):
        import_ship(session, ship_file(name))
        import_survey(session, survey_file(name, SIGNED, [19.5, 19.4, 19.6, 19.5]))
        import_survey(session, survey_file(name, SURVEYED, [19.0, 15.9, 16.2, 19.1]))
        signing.sign_off(session, name, SIGNED, as_issued)
        findings.add_finding(session, name, 1, SURVEYED, "crack", AWKWARD, [photograph()])
        intake_renewals.record_renewal(session, name, 4, date(2020, 6, 1), 20.0)
        aliases.confirm_matches(session, name, {"Pl. one": "Plate 1"})
    accounts.add_user(session, ADMIN, "administrator")
    accounts.add_user(session, OWNER, "owner", fleets=[FLEET[ALDER]])
    accounts.add_user(session, SURVEYOR, "surveyor", ships=[ALDER])


@cache
def _with_limits_and_coating():
    return workbook(
        "third.xlsx",
        Readings=[
            ["Survey date", "2022-03-01"],
            ["Member", "Side", "As-built (mm)", "Max diminution", "Gauged (mm)", "Point", "Grade"],
            ["Plate 1", "C", 20, "20%", 18.7 + 1 / 3, "Fr.80"],
            ["Plate 3", "C", 20, "20%", 19.9],
            ["Stay", "C", 12, "20%", 11.9, None, "AH36"],
        ],
        Coating=[["Space", "Coating condition"], ["Hold 1", "fair"]],
    )


def everything(session):
    """Rows in every table that holds facts, withdrawn ones among them."""
    two_ships(session)
    load_cape(session)
    intake_ship.import_wastage(session, limits_file(), BIRCH)
    intake_renewals.import_renewals(session, renewals_file(), BIRCH)
    intake_renewals.withdraw_renewal(session, BIRCH, 1)
    import_survey(session, _with_limits_and_coating(), ship=BIRCH)
    settling.set_scantling(session, BIRCH, 1, "limit", 16.5, AWKWARD)
    surveys.withdraw_survey(session, ALDER, SURVEYED, AWKWARD)
    open_surveys.write_summary_texts(session, BIRCH, None, {"Memoranda": AWKWARD})
    rulings.decide(session, BIRCH, 2, "deferred", "No plate", SURVEYED, due=date(2030, 1, 1))
    plan = proposed(assess(session, BIRCH), Terms(SURVEYED, date(2030, 3, 1)))
    saved.save_plan(session, BIRCH, "Dock 船", plan)
    drawings.add_drawings(session, BIRCH, [importers.read_drawing(photograph())])
    drawings.fix_frames(session, BIRCH, 1, (0, (0.1, 0.5)), (10, (0.9, 0.5)))
    drawings.place(session, BIRCH, 1, 1, (0.5, 1 / 3), Location(at_spot="1"))
    answers.set_answers(session, ["Teil", "Dicke"], {"Dicke": "gauged"})
    with session.changing(ALDER) as change:
        change.save(replace(change.facts, model={"note": AWKWARD}))


def tables(session, *without):
    """Every fact, by table and in key order, read by plain SQLAlchemy. `without` names columns."""
    with session.database.read() as connection:
        return {
            table.name: sorted(
                (
                    {name: value for name, value in row.items() if name not in without}
                    for row in connection.execute(sa.select(table)).mappings()
                ),
                key=lambda row, key=table.primary_key: [row.get(column.name, 0) for column in key],
            )
            for table in schema.metadata.sorted_tables
            if table not in (schema.summaries, schema.upgrades)
        }
