from dataclasses import replace
from datetime import date

import pandas as pd

from monitor.reports import fleet_summary
from monitor.usecases.fleet.summary import fleet
from monitor.usecases.records import particulars
from tests.reports.odd_ship import ODD, book_of, load_odd, pages_of, rows_of
from tests.support import import_ship, import_survey, workbook

TODAY = date(2026, 6, 1)


def test_both_formats_list_the_worst_ship_first_and_keep_names_as_text(session):
    particulars.create_ship(session, {"Name": "=1+1", "Delivery date": "2020-03-01"})
    load_odd(session)
    found = fleet(session, TODAY)

    text = " ".join(pages_of(fleet_summary.as_pdf(found)))
    assert text.index(f"{ODD} (simulated)") < text.index("=1+1")
    assert "3 parts must be renewed" in text
    assert "INCLUDES SIMULATED SHIPS" in text
    assert "Special survey No. 2" in text

    book = book_of(fleet_summary.as_excel(found))
    worst, other = rows_of(book["Ships"])[4:]
    assert worst[:8] == [f"{ODD} (simulated)", "Act now", "Renew", 3, 3, 0, 0, 2]
    assert other[0] == "=1+1"
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_a_ship_gauged_long_ago_does_not_read_as_acceptable(session):
    """Delivered in 2000 and gauged in 2005, it has passed four special surveys since."""
    ship = [["Name", "Old"], ["Ship type", "oil tanker"], ["Delivery date", "2000-03-01"]]
    members = [["Member", "Side", "As-built (mm)", "Max diminution"], ["Deck", "P", 30, "50%"]]
    import_ship(session, workbook(Ship=ship, Members=members))
    rows = [["Survey date", "2005-02-01"], ["Member", "Side", "Gauged (mm)"], ["Deck", "P", 30]]
    import_survey(session, workbook("old.xlsx", Readings=rows), ship="Old")
    found = fleet(session, TODAY)
    reason = "No gauging is on record for Special survey No. 5"

    first = pages_of(fleet_summary.as_pdf(found))[0]
    assert f"Not known {reason}" in first
    assert "1 Not known 0 Partly known 0 No action" in first

    book = book_of(fleet_summary.as_excel(found))
    assert ["Not known", 1] in rows_of(book["Summary"])
    _, _, urgency, why, _ = rows_of(book["What needs attention"])[4]
    assert (urgency, why[: len(reason)]) == ("Not known", reason)


def test_costs_are_totalled_by_currency(session):
    for name in "ABC":
        particulars.create_ship(session, {"Name": name})
    steel = pd.DataFrame(
        {"ship": [*"ABC"], "year": 2026, "mass_kg": [1000.0, 2000.0, 500.0]}
        | {"cost": [10.0, 20.0, 7.0], "currency": ["USD", "USD", "EUR"]}
    )
    book = book_of(fleet_summary.as_excel(replace(fleet(session, TODAY), steel=steel)))
    assert rows_of(book["Steel by year (t)"])[-1][1:] == [3.5, 3.5]
    assert [row[1:3] for row in rows_of(book["Cost by year"])[-2:]] == [["EUR", 7], ["USD", 30]]


def test_an_empty_fleet_says_so(session):
    found = fleet(session, TODAY)
    assert "There are no ships yet" in pages_of(fleet_summary.as_pdf(found))[0]
    assert book_of(fleet_summary.as_excel(found)).sheetnames == ["Summary"]
