"""Assessments of a very small ship, made without files or a database."""

from datetime import date

import pandas as pd

from monitor.usecases.assess.assessment import assess_facts
from monitor.vocabulary import facts
from monitor.vocabulary.ships import DESIGN_SPACES, Particulars
from monitor.vocabulary.tables import table

DELIVERED = date(2011, 3, 15)
SHIP = {
    "name": "Test Ship",
    "ship_type": "bulk carrier",
    "delivery_date": DELIVERED,
    "inputs": {"cargo_length_from_frame": 0.0, "cargo_length_to_frame": 60.0},
}
SPACES = {"Tank": "ballast tank", "Hold": "dry bulk hold", "Air": "atmosphere"}
# 20 mm, renewed below 16.0, substantial below 17.0.
PLATE = {"side": "P", "part": "plate", "as_built_mm": 20.0, "max_loss_pct": 20.0}
DECK = [
    {
        "member": f"Deck {strake} {number}",
        "category": "deck plating",
        "frame_from": 20 * number - 20,
        "frame_to": 20 * number,
        "space_1": "Tank",
        "space_2": "Air",
    }
    for strake in "AB"
    for number in (1, 2, 3)
]


def every_plate(gauged_mm, but=""):
    return {plate["member"]: gauged_mm for plate in DECK if plate["member"] != but}


def surveyed(*surveys, members=DECK, renewals=(), coating="", **particulars):
    """A survey is (day, type, {member: figure or figures}); a renewal is (member, day)."""
    ids = {member["member"]: at for at, member in enumerate(members, start=1)}
    rows = [PLATE | row | {"member_id": ids[row["member"]], "registered": True} for row in members]
    numbered = list(enumerate(surveys, start=1))
    readings = [
        {"file_id": number, "named_id": ids[member], "gauged_mm": figure, "kind": "general"}
        for number, (_, _, figures) in numbered
        for member, given in figures.items()
        for figure in (given if isinstance(given, list) else [given])
    ]
    held = [{"survey_id": n, "date": day, "survey_type": kind} for n, (day, kind, _) in numbered]
    files = [
        {"file_id": n, "survey_id": n, "kind": "survey", "state": facts.IN_FORCE}
        for n, _ in numbered
    ]
    fitted = [
        {"named_id": ids[member], "date": day, "kind": "renewal", "thickness_mm": 20.0}
        for member, day in renewals
    ]
    coated = [{"file_id": len(surveys), "space": "Tank", "condition": coating}] if coating else []
    return assess_facts(
        facts.Facts(
            Particulars(**SHIP | particulars),
            parts=table(facts.REGISTER, pd.DataFrame(rows, index=list(ids.values()))),
            spaces=table(DESIGN_SPACES, {"space": list(SPACES), "type": list(SPACES.values())}),
            surveys=table(facts.SURVEYS, held),
            files=table(facts.FILES, files),
            readings=table(facts.READINGS, readings),
            renewals=table(facts.RENEWALS, fitted),
            coatings=table(facts.COATINGS, coated),
        )
    )
