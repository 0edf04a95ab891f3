"""Importing surveys: what is stored, what is refused, and corrections."""

import json
from datetime import date

import pytest

import importers
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.comparison import compare_surveys
from monitor.usecases.intake import survey as intake_survey
from monitor.usecases.intake.staging import Revision
from monitor.usecases.records import signing, surveys
from monitor.vocabulary.problems import Refused, errors
from tests.small_ship import IMO, NAME, load_tern, part, reading, said, survey, survey_file
from tests.support import CAPE, DATA, import_survey

DAY = "2020-05-01"
BOTH = reading("Deck 1", "P", 19.0), reading("Deck 1", "S", 16.0)
CORRECTED = reading("Deck 1", "P", 19.0), reading("Deck 1", "S", 18.0)


@pytest.fixture
def tern(new_session, database_kind):
    return new_session(database_kind, load_tern)


def test_the_capesize_sample_gives_the_expected_counts(cape):
    expected = json.loads((DATA / "capesize-expected.json").read_text())
    for year, on in (("2021", date(2026, 3, 9)), ("2026", None)):
        counts = assess(cape, CAPE, on).counts
        assert counts == {"no_limit": 0, "not_gauged": 0, **expected[f"parts_{year}"]}
    assert assess(cape, CAPE, date(2021, 3, 9)).counts["not_gauged"] == 449
    assert cape.facts(CAPE).warnings.empty  # honest data raises no alarm


def test_status_follows_the_lowest_figure_and_spots_are_averaged_first(tern):
    spots = [(1, 16.6), (1, 18.0), (2, 19.0), (None, 18.5), (None, 18.0)]
    file = survey_file(DAY, *(reading("Deck 1", "P", mm, Point=point) for point, mm in spots))
    import_survey(tern, file)
    deck = part(tern, "Deck 1", "P")
    assert deck.readings_mm == [17.3, 19.0, 18.5, 18.0]
    assert deck[["lowest_mm", "gauged_mm", "margin_mm"]].tolist() == [17.3, 18.2, 0.3]
    assert deck.status == "substantial"
    assert assess(tern, NAME).readings.cell.tolist() == ["D8", "D9", "D10", "D11", "D12"]
    assert surveys.original(tern, NAME, file.sha256) == file.content


def test_a_partial_survey_updates_only_what_it_gauged(tern):
    survey(tern, "2022-05-01", reading("Deck 1", "P", 18), reading("Deck 1", "S", "no access"))
    survey(tern, DAY, *BOTH)  # imported late
    port, starboard = (part(tern, "Deck 1", side) for side in "PS")
    assert (port.gauged_mm, port.gauged_on.year) == (18, 2022)
    assert (starboard.status, starboard.gauged_on.year) == ("renew", 2020)
    assert part(tern, "Deck 1", "P", on="2022-04-30").gauged_mm == 19
    assert part(tern, "Keel Fr.45-46", "C").status == "not_gauged"
    compared = compare_surveys(assess(tern, NAME), date(2020, 5, 1), date(2022, 5, 1))
    assert compared.loss_mm.fillna(-1).tolist() == [1, -1]


def test_every_problem_is_listed_in_one_go_and_nothing_is_stored(tern):
    before = tern.facts(NAME).version
    figures = [-3, "thin", 25.0, 1.9]
    bad = survey_file("2009-01-01", *(reading("Deck 1", "P", it) for it in figures), imo="9176187")
    with pytest.raises(Refused) as refusal:
        import_survey(tern, survey_file(DAY, *BOTH), bad, ship=NAME)
    problems = refusal.value.problems
    assert sorted(it.cell for it in errors(problems)) == ["B2", "B3", "D8", "D9"]
    assert {(it.file, it.sheet) for it in errors(problems)} == {(bad.name, "Readings")}
    assert (said(problems, "mill tolerance"), said(problems, "decimal point")) == (["D10"], ["D11"])
    assert tern.facts(NAME).version == before


def test_a_missing_date_is_listed_beside_other_errors(new_session):
    tern = new_session("sqlite", load_tern)
    file = survey_file(None, *BOTH, reading("Deck 1", "P", -1))
    with pytest.raises(Refused) as refusal:
        import_survey(tern, file)
    assert [it.cell or it.option for it in errors(refusal.value.problems)] == ["date", "D10"]


def test_a_dry_run_says_the_same_and_stores_nothing(tern):
    """25 mm cannot be right for a 20 mm plate, so that plate does not pass."""
    before, file = tern.facts(NAME).version, survey_file(DAY, *BOTH, reading("Deck 1", "P", 25))
    dry = import_survey(tern, file, dry_run=True)
    assert (dry.stored, tern.facts(NAME).version) == (False, before)
    assert assess(tern, NAME).counts["renew"] == 0
    real = import_survey(tern, file)
    assert dry.problems == real.problems != []
    assert dry.parts.status.tolist() == real.parts.status.tolist() == ["no_limit", "renew"]


def test_the_same_file_twice_changes_nothing(tern):
    file = survey_file(DAY, *BOTH)
    import_survey(tern, file, file)
    before = tern.facts(NAME)
    again = import_survey(tern, file, on=date(2021, 1, 1))
    assert (again.stored, len(said(again.problems, "already imported"))) == (False, 1)
    assert (tern.facts(NAME).version, len(before.readings)) == (before.version, 2)


@pytest.mark.parametrize(
    ("day", "options"),
    [
        (DAY, {"name": "first.xlsx"}),
        (DAY, {"report": "TM-20 Rev.1"}),
        ("2020-05-10", {"report": "TM-20"}),
        (DAY, {"revision": Revision.REPLACE}),
        ("2019-05-01", {"report": "TM-20", "revision": Revision.REPLACE}),
    ],
)
def test_a_revised_report_replaces_the_earlier_one(new_session, day, options):
    tern = new_session("sqlite", load_tern)
    first = survey_file(DAY, *BOTH, name="first.xlsx", report="TM-20")
    import_survey(tern, first)
    survey(tern, day, *CORRECTED, **options)
    assert part(tern, "Deck 1", "S").readings_mm == [18]
    assert assess(tern, NAME).surveys.date.dt.date.astype(str).tolist() == [day]
    files = surveys.files_on_record(tern.facts(NAME))
    assert files.state.tolist() == ["in force", "replaced", "in force"]
    assert surveys.original(tern, NAME, first.sha256) == first.content
    assert not import_survey(tern, first).stored


def test_a_file_that_may_or_may_not_be_a_revision_is_not_guessed(new_session):
    tern = new_session("sqlite", load_tern)
    survey(tern, DAY, *BOTH)
    with pytest.raises(Refused, match="--replace if it is a revision"):
        survey(tern, DAY, *CORRECTED, name="more.xlsx")
    survey(tern, DAY, *CORRECTED, name="more.xlsx", revision=Revision.ADD)
    assert part(tern, "Deck 1", "S").readings_mm == [16, 18]


def test_a_revision_says_what_it_leaves_out_or_that_it_replaces_nothing(new_session):
    tern = new_session("sqlite", load_tern)
    survey(tern, DAY, *BOTH)
    shorter = survey(tern, DAY, BOTH[0], revision=Revision.REPLACE)
    assert said(shorter.problems, "Deck 1 (S, plate) had readings")
    later = survey(tern, "2024-01-01", *BOTH, revision=Revision.REPLACE)
    assert said(later.problems, "replaces no earlier one")


def test_files_of_one_report_and_reports_of_other_years_all_count(new_session):
    tern = new_session("sqlite", load_tern)
    survey(tern, DAY, BOTH[0], report="1")
    survey(tern, DAY, BOTH[1], report="1", name="starboard.xlsx")
    later = survey(tern, "2024-01-01", BOTH[0], report="1")
    assert said(later.problems, "Both have one report number")
    assert assess(tern, NAME).readings.survey_id.tolist() == [1, 1, 2]


def test_a_withdrawn_survey_stays_on_record_and_can_come_back(tern):
    file = survey_file(DAY, *BOTH, reading("Stray", "P", 9))
    import_survey(tern, file)
    with pytest.raises(Refused, match=f"Its surveys: {DAY}"):
        surveys.withdraw_survey(tern, NAME, date(2020, 5, 2))
    surveys.withdraw_survey(tern, NAME, date(2020, 5, 1), "Gauge out of calibration")
    assessment = assess(tern, NAME)
    assert (assessment.last_survey, set(assessment.parts.status)) == (None, {"not_gauged"})
    assert assessment.unmatched.empty
    kept = surveys.files_on_record(assessment.facts).iloc[-1]
    assert (kept.state, kept.reason) == ("withdrawn", "Gauge out of calibration")
    import_survey(tern, file, on=date(2020, 6, 1))
    assert part(tern, "Deck 1", "S").gauged_on.month == 6


def test_a_signed_survey_is_locked_and_keeps_its_report(tern):
    day = date(2020, 5, 1)
    survey(tern, DAY, *BOTH, report="TM-20")
    signing.sign_off(
        tern,
        NAME,
        day,
        lambda draft: signing.Issued(b"%d to renew" % draft.assessment.counts["renew"], b""),
    )
    for change in (
        lambda: survey(tern, DAY, reading("Keel Fr.45-46", "C", 21), name="more.xlsx"),
        lambda: survey(tern, "2020-05-09", *CORRECTED, report="TM-20"),
        lambda: surveys.withdraw_survey(tern, NAME, day),
        lambda: signing.sign_off(tern, NAME, day, lambda _: b""),
    ):
        with pytest.raises(Refused, match="locked"):
            change()
    survey(tern, "2021-05-01", *CORRECTED)
    assert signing.issued_report(tern, NAME, day) == b"1 to renew"


def test_a_file_with_scantlings_creates_its_ship(session):
    with pytest.raises(Refused, match="no as-built thicknesses"):
        survey(session, DAY, *BOTH)
    rows = (
        reading("A", "P", 16.9, built=20, loss="20%"),
        reading("B", "P", 16.9, built=20, least=16),
    )
    assert survey(session, DAY, *rows).created
    # 3.1 of 4 mm is over 75% of the allowance; 16.9 is above the 0.5 mm band.
    assert assess(session, NAME).parts.status.tolist() == ["substantial", "acceptable"]
    assert set(assess(session, NAME).parts.limit_source) == {"gauging report"}
    with pytest.raises(Refused, match="there is 'Tern'"):
        import_survey(session, survey_file("2021-01-01", *rows, ship="Terne"))
    survey(session, "2022-01-01", *rows, imo=IMO)
    with pytest.raises(Refused, match="not the IMO number of Tern"):
        survey(session, "2023-01-01", *rows, imo="9176187")


def test_a_member_that_a_report_lists_and_leaves_blank_is_not_gauged(new_session):
    session = new_session("sqlite")
    rows = (reading(name, "P", mm, built=20, loss="20%") for name, mm in (("A", None), ("B", 19)))
    assert survey(session, DAY, *rows).parts.status.tolist() == ["not_gauged", "acceptable"]
    assert assess(session, NAME).counts["not_gauged"] == 1


def test_a_list_may_give_a_member_its_rule(new_session):
    """S18: 20 - 3.5 + 0.5."""
    session = new_session("sqlite")
    survey(session, DAY, reading("Corrugation", "C", 16.9, built=20, Rule="S18"))
    assert part(session, "Corrugation", "C")[["renewal_mm", "status"]].tolist() == [17, "renew"]


def test_two_files_that_give_one_name_other_scantlings_are_kept_apart(new_session):
    session = new_session("sqlite")
    thick, thin = (
        survey_file(DAY, reading("Floor", "P", mm - 1, built=mm, loss="20%"), name=f"{mm}.xlsx")
        for mm in (20, 10)
    )
    import_survey(session, thick, thin)
    parts = assess(session, NAME).parts
    assert dict(zip(parts.member, parts.renewal_mm, strict=True)) == {
        "Floor": 16,
        "Floor [10.xlsx]": 8,
    }


def test_check_refuses_what_an_import_would():
    def check(*sources):
        return intake_survey.check([importers.read_survey(source) for source in sources])

    with pytest.raises(Refused, match="before the ship's delivery"):
        check(survey_file(DAY, *BOTH, built="2021-01-01"))
    with pytest.raises(Refused, match="one ship's files at a time"):
        check(survey_file(DAY, *BOTH), survey_file(DAY, *BOTH, ship="Skua"))
    assert check(survey_file(None, *BOTH)).parts.status.tolist() == ["no_limit"] * 2
