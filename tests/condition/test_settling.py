"""Settling old readings and doubts. The plate is 12 mm, to be renewed below 9.6."""

from datetime import date

import pytest

import importers
from monitor.usecases.admin import accounts
from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake import aliases, renewals, settling
from monitor.usecases.intake.renewals import Extent
from monitor.usecases.plan.forecast import forecast
from monitor.usecases.records.findings import add_finding
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from tests.support import import_ship, import_survey

SHIP = b"""Name,T
Delivery date,2010-03-01

Member,Side,Frame from,Frame to,As-built (mm),Max diminution,Length (m),Breadth (m)
Plate,P,40,200,12,20%,100,2
"""


def send(session, year, *rows, head="Member,Side,Point,Gauged (mm)"):
    text = "\n".join([f"Survey date,{year}-03-01", head, *rows])
    return import_survey(session, Source(f"{year}.csv", text.encode()), ship="T")


def plate(session, on=None):
    return assess(session, "T", on).parts.iloc[0]


def with_a_gap(session):
    import_ship(session, Source("ship.csv", SHIP))
    send(session, 2020, "Plate,P,Fr.80,9.0", "Plate,P,Fr.80,9.2", "Plate,P,Fr.120,11.5")
    send(session, 2025, "Plate,P,Fr.120,11.0")


@pytest.fixture
def gap(new_session):
    return new_session("sqlite", with_a_gap)


@pytest.mark.parametrize(
    "step",
    [
        lambda it, numbers: settling.set_aside(it, "T", numbers, "wrong plate"),
        lambda it, numbers: settling.record_whole_gauging(it, "T", numbers),
    ],
)
def test_a_decision_settles_an_unreached_reading_until_it_is_withdrawn(gap, step):
    left = settling.unreached(assess(gap, "T"))
    assert left[["location", "lowest_mm"]].to_numpy().tolist() == [["Fr.80", 9.1]]
    step(gap, left.number.tolist())
    assert (plate(gap).status, plate(gap).lowest_mm) == ("acceptable", 11)
    assert plate(gap, date(2024, 1, 1)).status == "renew"
    assert "recorded decision" in accounts.trail(gap, "T").action.tolist()
    for number in settling.decisions(assess(gap, "T")).decision_id:
        settling.withdraw_decision(gap, "T", number)
    assert plate(gap).lowest_mm == 9.1


@pytest.mark.parametrize("whole", [False, True])
def test_a_renewal_that_had_no_record_settles_it(gap, whole):
    with pytest.raises(Refused, match="gauged on 2020-03-01"):
        settling.record_renewed(gap, "T", ["2.1"], date(2019, 1, 1))
    settling.record_renewed(gap, "T", ["2.1"], date(2021, 1, 1), whole=whole)
    assert plate(gap).status == "acceptable"
    assert (plate(gap).renewed_on == plate(gap).renewed_on) == whole


@pytest.mark.parametrize(
    ("extent", "status"),
    [
        (Extent(frame_from=78, frame_to=82), "acceptable"),
        (Extent(frame_from=78, frame_to=82, breadth_m=2), "acceptable"),
        (Extent(frame_from=78, frame_to=82, breadth_m=1.2), "renew"),
        (Extent(importers.parse_location("frame 80"), length_m=1, breadth_m=1), "acceptable"),
        (Extent(frame_from=81, frame_to=84), "renew"),
        (Extent(length_m=3), "renew"),
        (Extent(length_m=100, breadth_m=2), "acceptable"),
    ],
)
def test_an_insert_takes_in_only_what_surely_lies_inside(gap, extent, status):
    renewals.record_renewal(gap, "T", 1, date(2025, 4, 1), 12, extent=extent)
    assert plate(gap).status == status


def test_an_insert_closes_only_the_findings_inside_it(gap):
    for day, point in ((1, "Fr.80"), (1, "Fr.120"), (1, ""), (9, "Fr.80")):
        where = importers.parse_location(point)
        add_finding(gap, "T", 1, date(2025, 4, day), "crack", "at the toe", location=where)
    renewals.record_renewal(
        gap, "T", 1, date(2025, 4, 9), 12, extent=Extent(frame_from=78, frame_to=82)
    )
    assert assess(gap, "T").findings.open.tolist() == [False, True, True, True]


def test_the_old_steel_beside_an_insert_is_still_forecast(gap):
    """Frame 120 lost 0.1 mm a year, and frame 80 is no part of that rate."""
    renewals.record_renewal(
        gap, "T", 1, date(2025, 4, 1), 12, extent=Extent(frame_from=78, frame_to=82)
    )
    assert 10.2 < forecast(assess(gap, "T"), date(2030, 3, 1)).parts.lowest_mm[1] < 10.8


@pytest.mark.parametrize(("right_mm", "status"), [(9.0, "renew"), (None, "acceptable")])
def test_a_reading_in_doubt_holds_for_a_name_matched_later(new_session, right_mm, status):
    session = new_session("sqlite")
    import_ship(session, Source("ship.csv", SHIP))
    send(session, 2020, "Pl.,P,,14.9")
    aliases.confirm_matches(session, "T", {"Pl.": "Plate"})
    assert plate(session).status == "no_limit"
    assert "2020.csv, cell D3" in plate(session).doubt
    settling.correct_reading(session, "T", "2.1", right_mm, "asked the firm")
    assert (plate(session).status, plate(session).doubt) == (status, "")


@pytest.mark.parametrize(
    ("row", "cell", "kind", "right_mm"),
    [("180,4.25", "B3", "as built", 18), ("18,0.425", "C3", "limit", 13.75)],
)
def test_an_impossible_scantling_blames_its_own_cell(new_session, row, cell, kind, right_mm):
    session = new_session("sqlite")
    send(
        session, 2020, f"A,{row},17.9", head="Member,As-built (mm),Max diminution (mm),Gauged (mm)"
    )
    assert plate(session).status == "no_limit"
    assert assess(session, "T").doubts.cell.tolist() == [cell]
    settling.set_scantling(session, "T", 1, kind, right_mm, "from the drawings")
    assert (plate(session).status, plate(session).renewal_mm) == ("acceptable", 13.75)


def test_a_name_in_several_compartments_is_a_member_of_each(new_session):
    rows = ("Fore peak,Bottom,1,12,20%,9.1", "Aft peak,Bottom,1,12,20%,11.8")
    head = "Location,Member,Point,Original thickness (mm),Max diminution,Gauged (mm)"
    parts = send(new_session("sqlite"), 2020, *rows, head=head).parts
    assert dict(zip(parts.member, parts.status, strict=True)) == {
        "Fore peak / Bottom": "renew",
        "Aft peak / Bottom": "acceptable",
    }
