"""Renewals and doublers: from a list, from marks, and by hand."""

from datetime import date

import pytest

from monitor.usecases.assess.assessment import assess, every_repair
from monitor.usecases.intake import renewals as intake_renewals
from monitor.usecases.records import surveys
from monitor.vocabulary.problems import Refused, errors
from tests.small_ship import NAME, load_tern, part, reading, renew, said, survey


def load_wasted(session):
    load_tern(session)
    survey(session, "2020-05-01", reading("Deck 1", "P", 16), reading("Deck 1", "S", 16.5))


@pytest.fixture
def tern(new_session, database_kind):
    return new_session(database_kind, load_wasted)


def test_a_renewal_restarts_the_part_and_keeps_the_limit_of_the_design(tern):
    assert renew(tern, ("DECK No.1", "P", None, "2020-05-01", 22, "DH36")).problems == []
    new = part(tern, "Deck 1", "P")
    assert new[["status", "basis", "renewed_grade"]].tolist() == ["acceptable", "renewal", "DH36"]
    assert (new.gauged_mm, new.renewal_mm, new.readings_mm) == (22, 17, [])
    assert part(tern, "Deck 1", "S").status == "renew"
    assert survey(tern, "2025-05-01", reading("Deck 1", "P", 21.8)).problems == []
    history = assess(tern, NAME).history
    assert history.start_mm[history.part_id == new.name].fillna(0).tolist() == [0, 22]


def test_the_ship_on_an_earlier_day_does_not_know_of_a_renewal(new_session):
    tern = new_session("sqlite", load_wasted)
    renew(tern, ("Deck 1", "P/S", None, "2020-06-01", 20))
    assert assess(tern, NAME, date(2020, 5, 31)).counts["renew"] == 2
    assert assess(tern, NAME, date(2020, 6, 1)).counts["renew"] == 0


def test_steel_that_is_yet_to_be_fitted_clears_no_verdict(new_session):
    tern, ahead = new_session("sqlite", load_wasted), date(date.today().year + 1, 6, 1)
    assert said(renew(tern, ("Deck 1", "P/S", None, str(ahead), 20)).problems, "in the future")
    assert assess(tern, NAME).counts["renew"] == 2
    assert assess(tern, NAME, ahead).counts["renew"] == 0
    assert len(every_repair(assess(tern, NAME))) == 2


def test_a_list_with_faults_is_refused_whole(new_session):
    tern = new_session("sqlite", load_wasted)
    with pytest.raises(Refused) as refusal:
        renew(
            tern,
            ("Deck 1", "P", None, "2020-06-01", 20),
            ("Dek 1", "S", None, "2020-06-01", 20),
            ("Deck L1", "P", None, "2020-06-01", 12),
            ("Deck 1", "S", None, "2009-06-01", 20),
            ("Deck 1", "S", None, "2020-07-01", -2),
        )
    assert sorted(it.cell for it in errors(refusal.value.problems)) == ["A3", "A4", "A5", "E6"]
    assert tern.facts(NAME).renewals.empty


def test_doubtful_inserts_are_warned_of_and_repeats_are_not_doubled(new_session):
    tern = new_session("sqlite", load_wasted)
    rows = ("Deck 1", "P", None, "2020-06-01", 16.5), ("Deck 1", "S", None, "2020-06-01", 20, "A")
    assert renew(tern, *rows, dry_run=True).recorded == 2
    found = renew(tern, *rows).problems
    assert (said(found, "least repair"), said(found, "of grade A")) == (["A2"], ["A3"])
    assert part(tern, "Deck 1", "P").status == "renew"
    again = renew(tern, rows[1], ("Deck 1", "P", None, "2020-06-01", 20))
    assert (again.recorded, said(again.problems, "another thickness")) == (1, ["A3"])


def test_a_doubler_adds_no_thickness_and_goes_with_a_renewal(tern):
    renew(tern, ("Deck 1", "P", None, "2020-06-01", 10, None, "doubler"))
    doubled = part(tern, "Deck 1", "P")
    assert (doubled.status, doubled.gauged_mm, doubled.doubler_mm) == ("renew", 16, 10)
    renew(tern, ("Deck 1", "P", None, "2021-06-01", 20))
    assert part(tern, "Deck 1", "P")[["doubler_mm"]].isna().all()


def test_renewals_are_withdrawn_singly_or_by_the_list(tern):
    port = int(part(tern, "Deck 1", "P").name)
    with pytest.raises(Refused, match="in mm"):
        intake_renewals.record_renewal(tern, NAME, port, date(2020, 6, 1), float("nan"))
    intake_renewals.record_renewal(tern, NAME, port, date(2020, 6, 1), 20)
    renew(tern, ("Deck 1", "S", None, "2020-06-01", 20))
    assert assess(tern, NAME).counts["renew"] == 0
    intake_renewals.withdraw_renewal(tern, NAME, 1)
    assert [part(tern, "Deck 1", side).status for side in "PS"] == ["renew", "acceptable"]
    assert intake_renewals.withdraw_renewals_file(tern, NAME, "renewals.xlsx") == 1
    assert assess(tern, NAME).counts["renew"] == 2


def test_a_mark_records_a_renewal_only_where_the_figures_are_of_new_steel(tern):
    rows = [reading("Deck 1", side, mm, Mark="renewed") for side, mm in (("P", 20.2), ("S", 16.4))]
    assert said(survey(tern, "2021-05-01", *rows).problems, "No renewal is recorded") == ["D9"]
    port, starboard = (part(tern, "Deck 1", side) for side in "PS")
    assert (port.renewed_on.year, port.readings_mm, starboard.status) == (2021, [20.2], "renew")
    surveys.withdraw_survey(tern, NAME, date(2021, 5, 1))
    assert tern.facts(NAME).renewals.empty


def test_a_hole_or_a_pit_stands_until_the_steel_is_renewed(new_session):
    tern = new_session("sqlite", load_wasted)
    keel = "Keel Fr.45-46"
    pit = reading(keel, "C", 10, Kind="pitting", **{"Intensity (%)": 5})
    survey(tern, "2021-05-01", pit, reading("Deck L1", "P", None, "web", Mark="holed"))
    survey(tern, "2022-05-01", reading(keel, "C", 21), {**pit, "Gauged (mm)": "no access"})
    assert part(tern, keel, "C")[["status", "gauged_mm"]].tolist() == ["renew", 21]
    assert part(tern, "Deck L1", "P", "web").status == "renew"
    renew(tern, (keel, None, None, "2022-06-01", 22), ("Deck L1", "P", "web", "2022-06-01", 12))
    assert {part(tern, keel, "C").status, part(tern, "Deck L1", "P", "web").status} == {
        "acceptable"
    }


def test_pitting_that_was_seen_and_not_gauged_is_no_pass(new_session):
    tern = new_session("sqlite", load_wasted)
    pit = reading("Keel Fr.45-46", "C", "no access", Kind="pitting", **{"Intensity (%)": 15})
    survey(tern, "2021-05-01", reading("Keel Fr.45-46", "C", 21), pit)
    assert part(tern, "Keel Fr.45-46", "C").status == "no_limit"
