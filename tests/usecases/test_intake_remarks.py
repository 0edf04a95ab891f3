"""Remarks open findings, warnings go once they are cured, and mistakes can be taken back."""

from datetime import date
from pathlib import Path

import pytest

import importers
from monitor.reports.blocks import Table, Text
from monitor.reports.condition import basis, steel
from monitor.reports.inches import in_unit
from monitor.usecases.admin import accounts, backup
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.intake import renewals
from monitor.usecases.intake.aliases import confirm_matches
from monitor.usecases.intake.warnings import open_warnings
from monitor.usecases.records.findings import close_finding, confirm_finding
from monitor.usecases.records.removal import remove_ship
from monitor.usecases.records.surveys import withdraw_survey
from monitor.vocabulary.causes import by_cause
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from tests.support import import_ship, import_survey

LISTS = Path(__file__).parents[1] / "data" / "lists"
HEAD = "Member,Side,As-built (mm),Max diminution,Gauged (mm),Remarks"


def listed(name, text):
    return Source(name, text.encode())


def survey(day, *rows, name="a.csv"):
    return listed(name, "\n".join([f"Ship,T\nSurvey date,{day}\n", HEAD, *rows]))


def warned(session, ship="T"):
    found = open_warnings(assess(session, ship)).values()
    return [(it.code, it.count) for it in by_cause(it for own in found for it in own)]


@pytest.fixture
def session(new_session):
    return new_session("sqlite")


def test_a_hole_in_a_remark_condemns(session):
    import_survey(session, importers.load(LISTS / "holed.csv"))
    ship = assess(session, "T")
    assert ship.parts.status.tolist() == ["renew", "renew"]
    assert ship.location_words(ship.findings) == ["aft", ""]


def test_remarks_open_findings_at_their_locations_until_the_report_is_withdrawn(session):
    text = "Name,Sample Handy\n\nMember,Side,As-built (mm),Max diminution\nB6,P,16,20%\nC6,P,16,20%"
    import_ship(session, listed("ship.csv", text))
    stored = import_survey(session, importers.load(LISTS / "day3.csv"))
    assert [it.cell for it in stored.problems if it.code == "damage-reported"] == ["D12", "D13"]
    ship = assess(session, "Sample Handy")
    assert ship.findings.kind[ship.findings.open].tolist() == ["crack", "buckle"]
    assert ship.location_words(ship.findings) == ["Fr.110", "aft"]
    assert "2 findings are open" in ship_verdict(ship).sentence
    withdraw_survey(session, "Sample Handy", date(2026, 12, 16))
    assert assess(session, "Sample Handy").findings.empty


def test_what_a_surveyor_made_of_a_finding_outlasts_a_revision(session):
    rows = ["A,P,12,20%,11,cracked", "B,P,12,20%,11,dented", "C,P,12,20%,11,no cracks found"]
    import_survey(session, survey("2020-03-10", *rows))
    assert warned(session) == [("damage-reported", 2)]
    confirm_finding(session, "T", 1)
    close_finding(session, "T", 2, date(2020, 3, 11))
    assert warned(session) == []
    import_survey(session, survey("2020-03-10", *rows[:2], "C,P,12,20%,10.9,"))
    findings = assess(session, "T").findings
    assert (findings.open.tolist(), findings.author.iloc[0]) == ([True, False], session.who)


def test_warnings_are_grouped_worst_first_and_go_when_they_are_cured(session):
    import_survey(session, survey("2015-03-10", *[f"M{at},P,12,20%,10.{at}," for at in range(9)]))
    later = [f"M{at},P,12,20%,11.9," for at in range(8)]
    import_survey(session, survey("2020-03-10", *later, "M8,P,12,20%,107,", name="b.csv"))
    assert warned(session) == [("slipped-decimal", 1), ("thickness-gained", 8)]
    (table,) = (it for it in basis.doubts(assess(session, "T")) if isinstance(it, Table))
    assert table.rows.cause.tolist()[1:] == ["Thicker than at another survey (8)"] * 3
    text = "Member,Date,New thickness (mm)\n" + "".join(f"M{at},2018-01-31,12\n" for at in range(8))
    renewals.import_renewals(session, importers.read_renewals(listed("r.csv", text)), "T")
    assert warned(session) == [("slipped-decimal", 1)]


@pytest.mark.parametrize("ticked", [True, False])
def test_an_impossible_reading_on_a_matched_name_is_warned_of(session, ticked):
    text = "Name,Example Bulker\n\nMember,Side,As-built (mm),Max diminution\nA10,P,15,20%"
    import_ship(session, listed("ship.csv", text))
    match = {"Bottom plate A10": "A10"}
    import_survey(session, importers.load(LISTS / "unm.csv"), matches=match if ticked else None)
    if not ticked:
        confirm_matches(session, "Example Bulker", match)
    assert warned(session, "Example Bulker") == [("slipped-decimal", 1)]
    assert assess(session, "Example Bulker").parts.status.iloc[0] == "no_limit"


def test_a_list_that_is_imported_again_restores_its_withdrawn_row(session):
    import_survey(session, survey("2020-03-10", "A,P,12,20%,9,", "B,P,12,20%,9,"))
    text = "Member,Date,New thickness (mm)\nA,2020-04-01,12\nB,2020-04-01,12"
    file = importers.read_renewals(listed("r.csv", text))
    renewals.import_renewals(session, file, "T")
    renewals.withdraw_renewal(session, "T", 1)
    for recorded, code in ((1, "repairs-restored"), (0, "already-imported")):
        again = renewals.import_renewals(session, file, "T")
        assert (again.recorded, [it.code for it in again.problems]) == (recorded, [code])
        assert assess(session, "T").counts["renew"] == 0


def test_a_report_is_not_taken_for_a_ship_workbook(session):
    with pytest.raises(Refused) as refusal:
        import_ship(session, importers.load(LISTS / "gamma-survey.csv"))
    assert [it.code for it in refusal.value.problems] == ["other-kind"]


def test_a_removed_ship_frees_her_name_and_stays_in_a_backup(new_session, database_kind, tmp_path):
    session = new_session(database_kind)
    import_survey(session, survey("2020-03-10", "A,P,12,20%,9,holed"))
    remove_ship(session, "T", "a slip")
    assert session.ships() == []
    import_survey(session, survey("2021-03-10", "B,P,12,20%,11,"))
    backup.backup(session, tmp_path / "all.zip")
    other = new_session("sqlite")
    backup.restore(other, tmp_path / "all.zip")
    assert assess(other, "T").parts.member.tolist() == ["B"]
    assert "Removed the ship T" in " ".join(accounts.trail(other).sentence)


def test_a_barge_is_reported_in_inches(session):
    import_survey(session, importers.load(LISTS / "barge.csv"))
    barge = assess(session, "BB-2301")
    blocks = in_unit(steel.results(barge), barge.particulars)
    table = next(it for it in blocks if isinstance(it, Table) and "lowest_mm" in it.fields)
    assert table.fields["lowest_mm"].heading == "Lowest (in)"
    assert sorted(table.rows.lowest_mm) == pytest.approx([0.270, 0.360])
    assert sorted(table.rows.limit) == ["0.281", "0.375"]
    (said,) = in_unit([Text("It reads 6.858 mm, 1.5 mm from the seam.")], barge.particulars)
    assert said.text == "It reads 6.858 mm (0.270 in), 1.5 mm from the seam."
