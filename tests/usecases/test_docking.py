"""A survey of several days: its files, the surveyor's decisions, her findings and her sign-off."""

import io
from datetime import date, timedelta

import pytest
from PIL import Image

import importers
from importers.locations import parse_location as at
from monitor.reports import ship_reports
from monitor.reports.typed_readings import Typed, typed_file
from monitor.surveys.held import summary_texts
from monitor.usecases.assess import maps
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.comparison import compare_surveys
from monitor.usecases.assess.decisions import not_deferred
from monitor.usecases.assess.members import member_list, status_words
from monitor.usecases.assess.signed import differences
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.fleet.summary import fleet
from monitor.usecases.intake.renewals import Extent, record_renewal
from monitor.usecases.intake.survey import check
from monitor.usecases.plan.docking import plan
from monitor.usecases.plan.points import points_to_gauge, typed_verdict
from monitor.usecases.plan.progress import progress
from monitor.usecases.records import findings, open_surveys, photographs, signing, surveys
from monitor.usecases.records.particulars import edit_ship
from monitor.usecases.records.rulings import decide
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from tests.docking import DAYS, SHIP, gauging, load_docking, part
from tests.reports.odd_ship import pages_of
from tests.store.company import as_issued
from tests.support import DATA, import_survey

FIRST, SECOND, LAST = DAYS
AFTER, DUE = date(2025, 6, 6), date(2025, 12, 1)


@pytest.fixture
def dock(new_session):
    return new_session("sqlite", load_docking)


def days_of(session):
    return [list(it.days) for it in open_surveys.surveys_in_force(session.facts(SHIP))]


def standings(session):
    return assess(session, SHIP).rulings.effect.tolist()


def test_three_days_under_one_report_number_are_one_survey(dock):
    done = progress(assess(dock, SHIP))
    assert (days_of(dock), done.gauged, done.days.readings.tolist()) == ([DAYS], 5, [5, 2, 2])
    assert done.outstanding.member.tolist() == ["Deck 3", "Deck 1"]
    assert done.to_extend[["member", "taken", "points"]].to_numpy().tolist() == [["Deck 4", 1, 5]]
    assert len(surveys.withdraw_survey(dock, SHIP, SECOND, "Wrong ship")) == 3


def test_the_forms_hold_every_day_but_no_reading_that_was_gauged_again(dock):
    forms = Source("forms.xlsx", ship_reports.excel_report(dock, SHIP).content)
    read = check([importers.read_survey(forms)]).parts.set_index("member")
    assert read.lowest_mm.to_dict() == {
        "Deck 1": 15.9, "Deck 2": 19.0, "Deck 3": 15.5, "Deck 4": 16.5, "Bottom 1": 19.5
    }  # fmt: skip


@pytest.mark.parametrize(
    ("file", "options", "joins"),
    [
        (gauging(AFTER, "Deck 4,P,1,17\n", "Other"), {}, False),
        (gauging(AFTER, "Deck 4,P,1,17\n", "Other"), {"into": SECOND}, True),
        (gauging(AFTER, "Deck 4,P,1,17\n", kind="Annual"), {}, False),
        (gauging(date(2025, 11, 1), "Deck 4,P,1,17\n"), {}, False),
    ],
)
def test_which_further_file_joins_it(dock, file, options, joins):
    import_survey(dock, file, **options)
    assert len(days_of(dock)) == (1 if joins else 2)


def test_a_day_is_taken_out_and_joined_again(dock):
    open_surveys.separate_day(dock, SHIP, FIRST)
    assert days_of(dock) == [[FIRST], [SECOND, LAST]]
    open_surveys.write_summary_texts(dock, SHIP, FIRST, {"Memoranda": "One"})
    open_surveys.write_summary_texts(dock, SHIP, LAST, {"Memoranda": "Two"})
    with pytest.raises(Refused, match="Someone else changed Memoranda"):
        open_surveys.write_summary_texts(dock, SHIP, LAST, {"Memoranda": "Three"}, seen={})
    joined = open_surveys.join_surveys(dock, SHIP, FIRST, LAST)
    assert summary_texts(dock.facts(SHIP), joined) == {"Memoranda": "One\nTwo"}
    assert days_of(dock) == [DAYS]


def test_typed_readings_take_the_place_of_those_at_their_points(dock):
    ship, part_id = assess(dock, SHIP), part(dock, "Deck 1").name
    points = points_to_gauge(ship, ship.parts.member[[part_id]].map(lambda _: 3))
    assert sorted(points.point) == ["1", "aft", "forward"]
    verdicts = [typed_verdict(ship, part_id, mm)[0] for mm in (15.9, 16.0, 17.0, 190)]
    assert verdicts == ["renew", "substantial", "acceptable", "no_limit"]
    typed = [Typed(part_id, point, "", 18.0) for point in points.point]
    import_survey(dock, typed_file(ship, AFTER, {}, typed), into=LAST)
    assert (part(dock, "Deck 1").lowest_mm, days_of(dock)) == (18.0, [[*DAYS, AFTER]])


@pytest.mark.parametrize(
    ("later", "standing"),
    [
        ("bellmouth,15.0,pitting,10", "in force"),
        ("bellmouth,14.9,pitting,10", "lapsed"),
        ("bellmouth,15.0,pitting,15", "lapsed"),
        ("fwd,18.0", "in force"),
    ],
)
def test_an_accepted_pit_lapses_when_a_later_reading_there_is_worse(dock, later, standing):
    pitted = part(dock, "Bottom 1")
    assert "no known limit" in ship_verdict(assess(dock, SHIP)).sentence
    decide(dock, SHIP, pitted.name, "accepted", "Isolated", LAST, at("bellmouth"))
    import_survey(dock, gauging(AFTER, f"Bottom 1,P,{later}\n"))
    sentence = ship_verdict(assess(dock, SHIP)).sentence
    assert (standings(dock), part(dock, "Bottom 1").status) == ([standing], "no_limit")
    assert ("1 part is accepted by the surveyor" in sentence) is (standing == "in force")


def test_an_acceptance_says_nothing_of_another_pit(dock):
    decide(dock, SHIP, part(dock, "Bottom 1").name, "accepted", "Isolated", LAST, at("bellmouth"))
    import_survey(dock, gauging(AFTER, "Bottom 1,P,aft,15.5,pitting,5\n"))
    assert "no known limit" in ship_verdict(assess(dock, SHIP)).sentence


@pytest.mark.parametrize(
    ("member", "kind", "reason", "on", "said"),
    [
        ("Deck 1", "accepted", "Looks well", LAST, "The rule condemns"),
        ("Deck 2", "accepted", "Looks well", LAST, "nothing to accept"),
        ("Deck 1", "deferred", "No plate", LAST, "needs a due date"),
        ("Deck 1", "lifted", "Done", LAST, "No decision was in force"),
        ("Deck 2", "condemned", " ", LAST, "needs its reason"),
        ("Deck 2", "condemned", "Laminated", date(2001, 1, 1), "before the ship's delivery"),
    ],
)
def test_a_decision_without_cause_is_refused(dock, member, kind, reason, on, said):
    with pytest.raises(Refused, match=said):
        decide(dock, SHIP, part(dock, member).name, kind, reason, on)


def test_condemned_steel_is_to_be_renewed_until_an_insert_takes_in_its_location(dock):
    part_id = part(dock, "Deck 2").name
    decide(dock, SHIP, part_id, "condemned", "Laminated", LAST, at("Fr.50"))
    assert part(dock, "Deck 2")[["status", "computed_status"]].tolist() == ["renew", "acceptable"]
    record_renewal(dock, SHIP, part_id, AFTER, 20, extent=Extent(frame_from=40, frame_to=44))
    assert part(dock, "Deck 2").status == "renew"
    record_renewal(dock, SHIP, part_id, AFTER, 20, extent=Extent(frame_from=48, frame_to=52))
    assert (part(dock, "Deck 2").status, standings(dock)) == ("acceptable", ["repaired"])


def test_a_condition_of_class_hides_no_verdict_and_falls_due_on_the_fleet(dock):
    for member, point in (("Deck 1", "aft"), ("Deck 3", "aft")):
        decide(dock, SHIP, part(dock, member).name, "deferred", "No plate", LAST, at(point), DUE)
    # Deck 3 fails forward, where nothing is deferred.
    assert not_deferred(assess(dock, SHIP)).member.tolist() == ["Deck 3"]
    decide(dock, SHIP, part(dock, "Deck 3").name, "lifted", "Wrong end", LAST, at("aft"))
    record_renewal(dock, SHIP, part(dock, "Deck 3").name, AFTER, 20)
    assert part(dock, "Deck 1").status == "renew"
    for today, urgency, state in (
        (DUE, "watch", "due"),
        (DUE + timedelta(1), "act now", "overdue"),
    ):
        found = fleet(dock, today)
        assert (found.ships.urgency[0], found.conditions.state.tolist()) == (urgency, [state])


def test_an_open_crack_is_marked_and_can_be_changed(dock):
    part_id, heic = part(dock, "Deck 2").name, importers.load(DATA / "brown.heic")
    record_renewal(dock, SHIP, part_id, LAST, 20, grade="A")
    findings.add_finding(dock, SHIP, part_id, LAST, "crack", "In the new butt", [heic])
    ship = assess(dock, SHIP)
    assert status_words(member_list(ship))[part_id] == "Open crack"
    assert member_list(ship).loc[part_id, ["grade", "lesser_grade"]].tolist() == ["A", "A"]
    assert maps.worst_of(ship.parts.loc[[part_id], []].assign(tile=0), ship.parts).sign[0] == "!"
    with pytest.raises(Refused, match="not a whole JPEG, PNG or HEIC"):
        findings.edit_finding(
            dock, SHIP, 1, LAST, "crack", "", [Source("a.heic", heic.content[:400])]
        )
    findings.edit_finding(dock, SHIP, 1, AFTER, "buckle", "Set in", [heic, heic], at("aft"))
    findings.close_finding(dock, SHIP, 1, AFTER)
    assert part(dock, "Deck 2").finding == ""
    findings.reopen_finding(dock, SHIP, 1)
    assert (part(dock, "Deck 2").finding, len(dock.facts(SHIP).photographs)) == ("buckle", 3)
    assert Image.open(io.BytesIO(photographs.as_jpeg(heic.content))).size == (64, 48)


def test_sign_off_takes_in_the_repairs_and_signs_only_the_draft_that_was_shown(dock):
    shown = signing.draft_of(dock.facts(SHIP), FIRST)
    record_renewal(dock, SHIP, part(dock, "Deck 3").name, AFTER, 20)
    with pytest.raises(Refused, match="changed since the draft"):
        signing.sign_off(dock, SHIP, FIRST, as_issued, shown=shown.code)
    draft = signing.draft_of(dock.facts(SHIP), FIRST)
    assert (draft.issue.completed_on, draft.assessment.counts["renew"]) == (AFTER, 1)
    signing.sign_off(dock, SHIP, FIRST, as_issued, shown=draft.code)
    with pytest.raises(Refused, match="locked"):
        surveys.withdraw_survey(dock, SHIP, SECOND, "Too late")
    record_renewal(dock, SHIP, part(dock, "Deck 1").name, AFTER + timedelta(1), 20)
    assert differences(dock.facts(SHIP)) == []


def test_a_change_to_a_signed_verdict_is_said_and_issued_as_a_revision(dock):
    signing.sign_off(dock, SHIP, LAST, as_issued)
    first = signing.issued_report(dock, SHIP, FIRST)
    record_renewal(dock, SHIP, part(dock, "Deck 3").name, LAST, 20)
    change = "Deck 3 (P, plate): from “renew” to “acceptable”."
    assert differences(dock.facts(SHIP))[0].lines[-1] == change
    again = " ".join(pages_of(ship_reports.condition_report(dock, SHIP, LAST)))
    assert change in again
    assert "signed off" not in again

    assert signing.amend(dock, SHIP, SECOND, "An insert was left out") == 1
    _, summary = ship_reports.issue_report(dock, SHIP, SECOND)
    sheet = pages_of(summary)[0]
    for said in ("Revision 1, signed off", "Reason: An insert was left out.", change):
        assert said in sheet
    assert signing.issued_report(dock, SHIP, LAST, summary=True) == summary.content
    assert signing.issued_report(dock, SHIP, LAST, revision=0) == first
    assert differences(dock.facts(SHIP)) == []


def test_blank_particulars_are_taken_from_a_cover(dock):
    edit_ship(dock, SHIP, {"Port of registry": "Valletta"})
    cover = (
        'Port of registry,Monrovia\nGross tonnage,"43,012"\nDeadweight,81 250.5 t\n'
        "Classification society,ClassNK\nClass identity number,091234\nPage,2\n"
    )
    file = gauging(AFTER, "Deck 4,P,1,17\n")
    said = import_survey(dock, Source(file.name, cover.encode() + file.content)).problems
    assert dock.facts(SHIP).particulars.inputs == {
        "port_of_registry": "Valletta",
        "gross_tonnage": 43012,
        "deadweight_t": 81250.5,
        "classification_society": "ClassNK",
        "class_identity_number": "091234",
    }
    assert any("Monrovia" in problem.message for problem in said)


def test_a_survey_is_compared_with_all_its_days(dock):
    later = date(2026, 6, 4)
    import_survey(dock, gauging(later, "Deck 1,P,fwd,18.5\nDeck 2,P,aft,18.8\n", "Next", "Annual"))
    loss_mm = compare_surveys(assess(dock, SHIP), LAST, later).set_index("member").loss_mm
    assert loss_mm.dropna().to_dict() == {"Deck 1": 0.5, "Deck 2": 0.2}


def test_the_plan_renews_what_she_condemned(dock):
    decide(dock, SHIP, part(dock, "Deck 2").name, "condemned", "Laminated", LAST, at("Fr.50"))
    items = plan(assess(dock, SHIP), AFTER, AFTER + timedelta(30)).items
    (item,) = items[items.member == "Deck 2"].itertuples()
    assert item.frame_from <= 50 <= item.frame_to
