"""Every use case that takes a session, tried by each role on its own ship and on another's."""

import inspect
import pkgutil
from datetime import date
from functools import partial
from importlib import import_module

import pytest

import importers
from monitor import reports, usecases
from monitor.reports import ship_reports
from monitor.usecases.admin import accounts, answers, backup
from monitor.usecases.assess import members, wastage
from monitor.usecases.assess.assessment import assess
from monitor.usecases.fleet.summary import fleet
from monitor.usecases.intake import aliases, sister, work_done
from monitor.usecases.intake import renewals as intake_renewals
from monitor.usecases.intake import ship as intake_ship
from monitor.usecases.intake import survey as intake_survey
from monitor.usecases.plan import results, saved
from monitor.usecases.plan.results import Draft, Terms
from monitor.usecases.records import (
    drawings,
    findings,
    open_surveys,
    particulars,
    removal,
    rulings,
    signing,
    surveys,
)
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import table
from tests.store.company import (
    ADMIN,
    ALDER,
    BIRCH,
    FLEET,
    IMO,
    ISSUED,
    OWNER,
    SIGNED,
    STRANGER,
    SURVEYED,
    SURVEYOR,
    as_issued,
    limits_file,
    photograph,
    renewals_file,
    ship_file,
    survey_file,
    tables,
    two_ships,
)
from tests.support import import_ship, import_survey

NEXT_DAY, LATER = date(2015, 3, 2), date(2024, 3, 1)
ABSENT, ABSENT_IMO = "Cedar", "9000027"
SECRETS = ("Birch", IMO[BIRCH], FLEET[BIRCH])

# Each use case with its arguments, but for the session and the ship.
READING = {
    assess: {},
    members.member_records: {"member": "Plate 1"},
    wastage.with_sisters: {},
    accounts.trail: {},
    surveys.original: {"sha256": photograph().sha256},
    signing.issued_report: {"day": SIGNED},
    backup.backup: {"target_path": "ship.zip"},
}
REPORTING = {
    ship_reports.condition_report: {},
    ship_reports.excel_report: {},
    ship_reports.summary_report: {},
}
RECORDING = {
    intake_survey.import_survey: {
        "files": [importers.read_survey(survey_file("", day, [18.9])) for day in (NEXT_DAY, LATER)]
    },
    intake_ship.import_wastage: {"file": limits_file()},
    intake_renewals.import_renewals: {"file": renewals_file()},
    intake_renewals.withdraw_renewals_file: {"file": "renewals.csv"},
    intake_ship.withdraw_wastage: {"purpose": "class"},
    intake_renewals.record_renewal: {"part_id": 3, "on": LATER, "thickness_mm": 20.0},
    intake_renewals.withdraw_renewal: {"renewal_id": 1},
    aliases.confirm_matches: {"matches": {"Pl. two": "Plate 2"}},
    aliases.import_aliases: {
        "file": importers.read_aliases(Source("names.csv", b"Alias,Member\nPl. three,Plate 3\n"))
    },
    aliases.undo_match: {"alias": "Pl. one"},
    findings.add_finding: {"part_id": 2, "on": LATER, "kind": "remark", "text": "Scale"},
    findings.close_finding: {"finding_id": 1, "on": LATER},
    findings.reopen_finding: {"finding_id": 1},
    findings.edit_finding: {"finding_id": 1, "on": SURVEYED, "kind": "buckle", "text": "Set in"},
    rulings.decide: {"part_id": 2, "kind": "condemned", "reason": "Laminated", "on": LATER},
    particulars.edit_ship: {"values": {"Notation": "BC-A"}},
    surveys.withdraw_survey: {"day": SURVEYED},
    signing.sign_off: {"day": LATER, "render": as_issued},
    signing.amend: {"day": SIGNED, "reason": "A plate was left out"},
    open_surveys.write_summary_texts: {"day": SIGNED, "texts": {"Memoranda": "None"}},
    open_surveys.join_surveys: {"day": SIGNED, "other_day": NEXT_DAY},
    open_surveys.separate_day: {"day": NEXT_DAY},
}
DRAFT = Draft(Terms(LATER, LATER), table(results.DRAFT))
PLANNING = {
    saved.save_plan: {"name": "Dock", "draft": DRAFT},
    saved.saved_plans: {},
    saved.open_plan: {"name": "Dock"},
    saved.delete_plan: {"name": "Dock"},
    work_done.mark_done: {"name": "Dock", "on": LATER},
    drawings.add_drawings: {"files": []},
    drawings.drawings: {},
    drawings.pinned_drawings: {},
    drawings.place: {"drawing_id": 1, "part_id": 1, "at": (0, 0)},
    drawings.place_strake: {"drawing_id": 1, "part_id": 1, "at": (0, 0)},
    drawings.fix_frames: {"drawing_id": 1, "first": (0, (0, 0)), "second": (9, (1, 0))},
    drawings.unpin: {"drawing_id": 1, "pin": None},
    drawings.remove_drawing: {"drawing_id": 1},
}
ISSUING = {ship_reports.issue_report: {"day": SURVEYED}}
ADMINISTERING = {
    accounts.list_users: {},
    accounts.add_user: {"email": "new@example.org", "role": "owner"},
    accounts.grant: {"email": OWNER, "ships": [BIRCH]},
    accounts.set_rights: {"email": OWNER, "role": "owner", "ships": [BIRCH]},
    accounts.revoke: {"email": SURVEYOR, "ships": [ALDER]},
    accounts.remove_user: {"email": SURVEYOR},
    accounts.trail: {},
    sister.create_sister: {"ship": ALDER, "name": "Fir"},
    particulars.create_ship: {"values": {"Name": ABSENT}},
    intake_ship.import_ship: {"file": importers.read_ship(ship_file("Damson"))},
    backup.backup: {"target_path": "whole.zip"},
    backup.restore: {"archive_path": "other.zip"},
}
# These name no ship: a draft comes from facts that the session has already let its user read.
OF_A_DRAFT = {ship_reports.documents_of, ship_reports.draft_report}
TRIED_APART = {*OF_A_DRAFT, fleet, answers.saved_answers, answers.set_answers, answers.keep_answers}
TRIED_APART |= {findings.confirm_finding, removal.remove_ship}


@pytest.fixture
def company(new_session, database_kind, tmp_path, monkeypatch):
    """An administrator has looked at everything, so that every cache is full."""
    monkeypatch.chdir(tmp_path)
    session = new_session(database_kind, two_ships)
    assess(session, ALDER), assess(session, BIRCH)
    return session


def refusal(call, *arguments, **named):
    with pytest.raises(Refused) as refused:
        call(*arguments, **named)
    return " ".join(map(str, refused.value.problems))


def test_no_use_case_is_left_out():
    """One that is handed a connection is a helper, inside another's transaction."""
    modules = (
        import_module(found.name)
        for package in (usecases, reports)
        for found in pkgutil.iter_modules(package.__path__, f"{package.__name__}.")
    )
    public = {
        function
        for module in modules
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if not name.startswith("_")
        and {"session", "connection"} & set(inspect.signature(function).parameters) == {"session"}
    }
    tried = {*READING, *REPORTING, *RECORDING, *ISSUING, *PLANNING, *ADMINISTERING, *TRIED_APART}
    assert sorted(f"{f.__module__}.{f.__name__}" for f in public - tried) == []


@pytest.mark.parametrize("email", [STRANGER, OWNER, SURVEYOR])
def test_anothers_ship_is_answered_as_one_that_does_not_exist(company, email):
    user, before = company.signed_in(email), tables(company)
    for call, given in (READING | REPORTING | RECORDING | ISSUING | PLANNING).items():
        for theirs, absent in (
            (BIRCH, ABSENT),
            (IMO[BIRCH], ABSENT_IMO),
            ("m/v birch ναυς", "m/v x"),
        ):
            said = refusal(call, user, ship=theirs, **given).replace(theirs, absent)
            assert said == refusal(call, user, ship=absent, **given), call
            assert not [secret for secret in SECRETS if secret in said], call
    assert tables(company) == before


def test_files_and_edits_reveal_nothing_of_anothers_ship(company):
    user, before = company.signed_in(SURVEYOR), tables(company)

    def attempts(name, imo):
        survey, numbered = survey_file(name, LATER, [18.9]), survey_file("", LATER, [18.9], imo)
        renamed = ship_file(name, IMO_number=IMO[ALDER], Fleet="")
        said = [
            refusal(import_survey, user, survey),
            refusal(import_survey, user, survey_file(f"{name}s", LATER, [18.9])),  # a near miss
            refusal(import_survey, user, numbered),
            refusal(import_survey, user, numbered, ship=ALDER),
            str(import_survey(user, survey, ship=ALDER, dry_run=True).problems),
            refusal(import_ship, user, ship_file(name, IMO_number=imo)),
            str(import_ship(user, renamed, dry_run=True).problems),
            refusal(particulars.edit_ship, user, ALDER, {"Name": name}),
            refusal(particulars.edit_ship, user, ALDER, {"IMO number": imo}),
        ]
        return [text.replace(name, "NAME").replace(imo, "IMO") for text in said]

    assert attempts(BIRCH, IMO[BIRCH]) == attempts(ABSENT, ABSENT_IMO)
    assert "administrator" in refusal(particulars.edit_ship, user, ALDER, {"Fleet": FLEET[BIRCH]})
    assert tables(company) == before


@pytest.mark.parametrize("email", [OWNER, SURVEYOR])
def test_users_read_their_own_ships_and_are_shown_no_other(company, email):
    user = company.signed_in(email)
    fleet(company)
    results = {call: call(user, ship=ALDER, **given) for call, given in READING.items()}
    summary = fleet(user)
    assert results[signing.issued_report] == ISSUED
    assert set(results[accounts.trail].ship) == {ALDER}
    assert [ship.particulars.name for ship in results[wastage.with_sisters]] == [ALDER]
    assert [ship.name for ship in user.ships()] == [ALDER]
    assert {*summary.ships.ship, *summary.steel.ship, *summary.surveys_due.ship} == {ALDER}
    assert "no such file" in refusal(surveys.original, user, ALDER, ship_file(BIRCH).sha256)


def test_a_stranger_gets_nothing(company):
    fleet(company)
    for email in (STRANGER, "", "ſurveyor@example.org"):  # a long s, which casefolds to s
        user = company.signed_in(email)
        assert (user.role(), user.ships(), len(fleet(user).ships)) == ("", [], 0)
        assert "Ask an administrator" in refusal(assess, user, ALDER)
        assert "may not" in refusal(answers.set_answers, user, ["Dicke"], {"Dicke": "gauged"})


def test_an_owner_plans_but_changes_no_record(company):
    owner, before = company.signed_in(OWNER), tables(company)
    edit = partial(particulars.edit_ship, owner, ALDER)
    for call, given in (RECORDING | ISSUING).items():
        assert "(owner) may not" in refusal(call, owner, ship=ALDER, **given), call
    assert "may not" in refusal(import_ship, owner, ship_file(ALDER, as_built_mm=21))
    assert "may not" in refusal(edit, {"Tariff currency": "EUR", "Rule set": "gross"})
    assert tables(company) == before
    saved.save_plan(owner, ALDER, "Dock", DRAFT)
    assert "(owner) may not" in refusal(work_done.mark_done, owner, ALDER, "Dock", LATER)
    assert "may not" in refusal(saved.delete_plan, company.signed_in(SURVEYOR), ALDER, "Dock")
    edit({"Tariff currency": "EUR"})
    assert set(fleet(owner).steel.currency) == {"EUR"}
    surveyor = company.signed_in(SURVEYOR)
    assert "may not" in refusal(particulars.edit_ship, surveyor, ALDER, {"Tariff currency": "NOK"})


def test_a_surveyor_records_and_each_change_joins_the_trail(company):
    surveyor = company.signed_in(SURVEYOR.upper())
    for call, given in RECORDING.items():
        before = len(accounts.trail(company, ALDER))
        call(surveyor, ship=ALDER, **given)
        assert set(accounts.trail(company, ALDER).who[before:]) == {SURVEYOR}, call
    assert import_ship(surveyor, ship_file(ALDER, as_built_mm=21)).stored


def test_only_an_administrator_administers(company, new_session):
    import_ship(other := new_session("sqlite"), ship_file("Elm"))
    backup.backup(other, "other.zip")
    before = tables(company)
    for email in (STRANGER, OWNER, SURVEYOR):
        for call, given in ADMINISTERING.items():
            assert "administrator" in refusal(call, company.signed_in(email), **given), call
    assert tables(company) == before
    for call, given in ADMINISTERING.items():
        call(company.signed_in(ADMIN), **given)
    assert [ship.name for ship in company.ships()] == [ALDER, BIRCH, ABSENT, "Damson", "Elm", "Fir"]


def test_a_right_taken_away_is_gone_at_once_whatever_is_cached(company):
    owner, surveyor = company.signed_in(OWNER), company.signed_in(SURVEYOR)
    for user in (owner, surveyor):
        assert assess(user, ALDER).counts["renew"] == fleet(user).ships.renew[0] == 1
    accounts.remove_user(company, SURVEYOR)
    particulars.edit_ship(company, ALDER, {"Fleet": FLEET[BIRCH]})  # sold
    for user in (owner, surveyor):
        assert "There is no ship" in refusal(assess, user, ALDER)
        assert fleet(user).ships.empty


def test_an_owner_confirms_no_finding_and_a_surveyor_removes_no_ship(company):
    assert "may not" in refusal(findings.confirm_finding, company.signed_in(OWNER), ALDER, 1)
    assert "may not" in refusal(removal.remove_ship, company.signed_in(SURVEYOR), ALDER)


def test_each_user_has_a_column_mapping_of_their_own(company):
    surveyor = company.signed_in(SURVEYOR)
    answers.set_answers(surveyor, ["Dicke"], {"Dicke": "gauged"})
    assert [it.meanings for it in answers.saved_answers(surveyor)] == [{"Dicke": "gauged"}]
    assert answers.saved_answers(company.signed_in(ADMIN)) == answers.saved_answers(company) == []
