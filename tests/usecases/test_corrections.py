"""A correction changes what it is meant to, and nothing else."""

from datetime import date, timedelta

import pytest

import importers
from monitor.usecases.admin import accounts, backup
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.intake import renewals as intake_renewals
from monitor.usecases.intake.aliases import suggest
from monitor.usecases.intake.revisions import Revision
from monitor.usecases.plan.docking import plan
from monitor.usecases.records import particulars, surveys
from monitor.usecases.records.findings import add_finding
from monitor.vocabulary.problems import Refused
from tests.small_ship import (
    DECK,
    IMO,
    NAME,
    TEE,
    load_tern,
    part,
    reading,
    renew,
    renewals_file,
    said,
    ship_file,
    survey,
)
from tests.support import import_ship, import_survey, workbook


@pytest.fixture
def empty(new_session):
    return new_session("sqlite")


@pytest.fixture
def tern(new_session):
    return new_session("sqlite", load_tern)


def plate(session, day, category, gauged_mm, **options):
    row = reading("Plate 7", "P", gauged_mm, built=20, Category=category)
    return survey(session, day, row, ship=NAME, **options)


def test_a_later_report_does_not_change_an_earlier_ones_limit(empty):
    """The table lets deck plating lose 20%, and cross deck 30%."""
    ship = {"Ship type": "bulk carrier", "Rule length (m)": 200, "Delivery date": "2000-01-01"}
    particulars.create_ship(empty, {"Name": NAME, "Wastage table": "abs", **ship})
    plate(empty, "2020-05-01", "deck plating", 15.6)
    later = plate(empty, "2025-05-01", "cross deck", 15.5)
    assert said(later.problems, "'cross deck', but as 'deck plating'")
    surveys.withdraw_survey(empty, NAME, date(2025, 5, 1))
    assert part(empty, "Plate 7", "P")[["renewal_mm", "status"]].tolist() == [16, "renew"]
    plate(empty, "2020-05-01", "cross deck", 15.6)  # a revision of the first
    assert part(empty, "Plate 7", "P").renewal_mm == 14


@pytest.mark.parametrize(
    ("later", "held", "warned"),
    [
        (("Sea", "WBT"), ["Sea", "WBT"], False),
        ((None, "WBT"), ["WBT", ""], False),
        (("Hold", "Sea"), ["WBT", ""], True),
    ],
)
def test_a_members_spaces_are_a_pair(empty, later, held, warned):
    for day, spaces in (("2020-05-01", ("WBT", None)), ("2025-05-01", later)):
        row = reading(
            "Plate", "P", 19, built=20, **dict(zip(("Space 1", "Space 2"), spaces, strict=True))
        )
        problems = survey(empty, day, row, ship=NAME).problems
    assert part(empty, "Plate", "P")[["space_1", "space_2"]].tolist() == held
    assert bool(said(problems, "in an earlier report")) == warned


def test_only_a_revision_changes_the_surveys_cover(tern):
    def send(kind, member, **options):
        cover = [["Ship", NAME], ["Survey date", "2020-05-01"], ["Survey type", kind]]
        rows = [["Member", "Side", "Gauged (mm)"], [member, "P", 19]]
        return import_survey(tern, workbook(f"{member}.xlsx", Sheet=cover + rows), **options)

    send("special", "Deck 1")
    assert said(send("annual", "Deck 2").problems, "another of that day gave special") == ["B3"]
    assert assess(tern, NAME).surveys.survey_type.tolist() == ["special"]
    send("intermediate", "Deck 1", revision=Revision.REPLACE)
    assert assess(tern, NAME).surveys.survey_type.tolist() == ["intermediate"]


def test_a_renewal_counts_while_any_list_holds_it(tern):
    port = ("Deck 1", "P", None, "2020-06-01", 20)
    renew(tern, port, ("Deck 1", "S", None, "2020-06-01", 22))
    revised = renewals_file(port, ("Deck 1", "S", None, "2020-06-01", 21), name="rev1.xlsx")
    assert (
        intake_renewals.import_renewals(tern, importers.read_renewals(revised), NAME).recorded == 1
    )
    assert assess(tern, NAME).renewals.thickness_mm.tolist() == [20, 22, 21]
    intake_renewals.withdraw_renewals_file(tern, NAME, "renewals.xlsx")
    assert assess(tern, NAME).renewals.thickness_mm.tolist() == [20, 21]


def test_a_renewal_that_two_lists_hold_is_withdrawn_from_both(tern):
    port = ("Deck 1", "P", None, "2020-06-01", 20)
    renew(tern, port)
    renew(tern, port, ("Deck 1", "S", None, "2020-06-01", 21))
    intake_renewals.withdraw_renewal(tern, NAME, 1)
    assert assess(tern, NAME).renewals.thickness_mm.tolist() == [21]


def test_of_two_lists_of_one_name_only_the_one_meant_is_withdrawn(tern):
    renew(tern, ("Deck 1", "P", None, "2015-06-01", 20))
    renew(tern, ("Deck 1", "S", None, "2020-06-01", 21))
    with pytest.raises(Refused, match="Files number 2, 3"):
        intake_renewals.withdraw_renewals_file(tern, NAME, "renewals.xlsx")
    intake_renewals.withdraw_renewals_file(tern, NAME, "3", "a \x00 slip")
    assert assess(tern, NAME).renewals.thickness_mm.tolist() == [20]
    assert tern.facts(NAME).files.reason.iloc[-1] == "a  slip"


def test_a_sold_ships_old_workbook_does_not_hand_her_back(tern):
    particulars.edit_ship(tern, NAME, {"Name": "New Dawn", "Fleet": "Buyer"})
    result = import_ship(tern, ship_file([DECK], {"Fleet": "Seller"}))
    assert len(said(result.problems, "as on record")) == 2
    assert [(ship.name, ship.fleet) for ship in tern.ships()] == [("New Dawn", "Buyer")]


def test_a_surveyor_changes_no_planning_setting_by_another_route(tern):
    accounts.add_user(tern, "gauger@example.org", "surveyor", ships=[NAME])
    surveyor, rate = (
        tern.signed_in("gauger@example.org"),
        {"Typical corrosion rate (mm/year)": 0.01},
    )
    with pytest.raises(Refused, match="planning settings"):
        import_ship(surveyor, ship_file(particulars=rate))
    with pytest.raises(Refused, match="planning settings"):
        particulars.edit_ship(surveyor, NAME, {**rate, "Depth (m)": 20})


def test_an_imo_number_taken_from_a_report_is_in_the_trail(empty):
    particulars.create_ship(empty, {"Name": NAME})
    survey(empty, "2020-05-01", reading("Deck 1", "P", 19), imo=IMO)
    assert IMO in str(
        accounts.trail(empty, NAME).query("action == 'edited particulars'").after.tolist()
    )


def test_a_restore_says_who_now_sees_the_ship(tern, empty, tmp_path):
    particulars.edit_ship(tern, NAME, {"Fleet": "Bulkers"})
    particulars.create_ship(empty, {"Name": "Other", "Fleet": "Bulkers"})
    accounts.add_user(empty, "owner@example.org", "owner", fleets=["Bulkers"])
    backup.backup(tern, tmp_path / "tern.zip", NAME)
    assert "owner@example.org" in str(backup.restore(empty, tmp_path / "tern.zip").notes)


def test_a_database_that_a_newer_release_has_migrated_is_not_backed_up(tern, tmp_path):
    with tern.database.write() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(Refused, match="newer Hullmargin"):
        backup.backup(tern, tmp_path / "all.zip")


def test_an_open_crack_is_no_corrosion_and_keeps_a_plan_in_doubt(tern):
    survey(tern, "2020-05-01", reading("Deck 1", "P", 19.9))
    deck, days = part(tern, "Deck 1", "P").name, (date(2021, 1, 1), date(2022, 1, 1))
    assert plan(assess(tern, NAME), *days).within_limits
    with pytest.raises(Refused, match="in the future"):
        add_finding(tern, NAME, deck, date.today() + timedelta(days=2), "crack", "300 mm")
    add_finding(tern, NAME, deck, date(2020, 5, 1), "crack", "300 mm")
    cracked = assess(tern, NAME)
    assert ship_verdict(cracked).words == "Open findings"
    assert plan(cracked, *days).within_limits is None
    assert "Deck 1 (P, plate)" in plan(cracked, *days).warnings[0]


def test_a_plate_is_suggested_before_a_stiffener_of_like_name(empty):
    members = [{**DECK, "Member": "Bottom A 1"}, {**TEE, "Member": "Bottom A L2"}]
    import_ship(empty, ship_file([*members, {**DECK, "Member": "Btm A 2"}]))
    survey(empty, "2020-05-01", reading("Bottom A 2", "P", 19))
    assert suggest(assess(empty, NAME)).member.iloc[0] == "Btm A 2"
