"""Short simulated histories. Unless a test says otherwise, steel is 12 mm, renewed below 9.6."""

from datetime import date

import pytest

import importers
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.comparison import compare_surveys
from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.assess.members import location_list
from monitor.usecases.intake import aliases, renewals, survey
from monitor.usecases.records.surveys import withdraw_survey
from monitor.vocabulary.files import Source
from tests.reports.reading_back import as_file, assert_reads_back
from tests.support import DATA, import_ship, import_survey


@pytest.fixture
def session(new_session):
    return new_session("sqlite")


def case(number, name):
    (folder,) = (DATA / "histories").glob(f"{number:02}-*")
    return importers.load(folder / name)


def statuses(session, ship="T"):
    return {(it.member, it.side): it.status for it in assess(session, ship).parts.itertuples()}


def only(session):
    return set(statuses(session).values())


@pytest.mark.parametrize("order", [1, -1])
def test_two_files_of_one_report_add_up(session, order):
    for name in ["hold1.csv", "hold4.csv"][::order]:
        assert all(it.severity == "note" for it in import_survey(session, case(1, name)).problems)
    assert statuses(session) == {("A", "P"): "renew", ("B", "P"): "acceptable"}
    assert len(assess(session, "T").locations) == 4


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("number", [2, 4, 6, 7])
def test_what_is_gauged_or_marked_elsewhere_clears_nothing(session, number, order):
    if number == 7:
        import_ship(session, case(7, "ship.csv"))
    for name in "ab"[::order]:
        import_survey(session, case(number, f"{name}.{'xlsx' if number == 7 else 'csv'}"))
    found = statuses(session)
    renew = {name for (name, _), status in found.items() if status == "renew"}
    assert renew == {name for name, _ in found}
    assert len(renew) == {2: 3, 4: 3, 6: 6, 7: 4}[number]


def test_an_insert_renews_its_own_frames(session):
    import_ship(session, case(3, "ship.csv"))
    import_survey(session, case(3, "a.csv"))
    said = renewals.import_renewals(session, importers.read_renewals(case(3, "r.csv")), "T")
    assert "Fr.160" in said.problems[0].message
    assessment = assess(session, "T")
    rows = location_list(assessment, assessment.parts.index)
    assert rows[["location", "lowest_mm", "status", "cell"]].to_numpy().tolist() == [
        ["Fr.78-82", 12, "acceptable", "A2"],
        ["Fr.160", 9.2, "renew", "G6"],
    ]
    assert only(session) == {"renew"}


def test_the_girder_does_not_pass_on_the_forward_ends_alone(session):
    import_ship(session, case(5, "ship.xlsx"))
    import_survey(session, case(5, "a.csv"))
    before = girder_verdict(assess(session, "Example Bulker"))
    import_survey(session, case(5, "b.csv"))
    after = assess(session, "Example Bulker")
    assert (before.passed, girder_verdict(after).passed) == (False, False)
    assert girder_verdict(after).margin_pct <= before.margin_pct + 0.5
    assert after.counts["renew"] == 90


@pytest.mark.parametrize("matched_first", [True, False])
def test_a_matched_name_keeps_its_end(session, matched_first):
    import_ship(session, case(9, "ship.csv"))
    steps = [
        lambda: aliases.import_aliases(session, importers.read_aliases(case(9, "al.csv")), "T"),
        lambda: import_survey(session, case(9, "a.csv"), case(9, "b.csv")),
    ]
    for step in steps[:: 1 if matched_first else -1]:
        step()
    rows = assess(session, "T").locations
    assert dict(zip(rows.location, rows.lowest_mm, strict=True)) == {"forward": 9.2, "aft": 10.9}
    assert only(session) == {"renew"}


def test_withdrawing_a_revision_restores_what_it_replaced(session):
    import_survey(session, case(10, "z.csv"), case(10, "a.csv"))
    import_survey(session, case(10, "a2.csv"))
    assert statuses(session)["A", "P"] == "acceptable"
    withdraw_survey(session, "T", date(2020, 3, 11), "wrong file")
    assert assess(session, "T").parts.lowest_mm.tolist() == [9.2, 11]


def test_impossible_readings_and_a_disputed_as_built_clear_nothing(session):
    for name in ("a.csv", "b.csv"):
        import_survey(session, case(11, name))
    assessment = assess(session, "T")
    assert assessment.parts.lowest_mm.tolist() == [7.85, 7.9, 9.2]
    assert only(session) == {"renew"}
    blamed = assessment.doubts[["about", "value_mm", "cell"]].to_numpy().tolist()
    assert blamed == [["corrected", 79, "G6"], ["corrected", 79, "G5"], ["as built", 12, "E9"]]


def test_our_excel_report_keeps_a_hole_on_its_own_side(session):
    import_survey(session, case(13, "a.csv"))
    read = survey.check([importers.read_survey(as_file(assert_reads_back(session, "T")))]).parts
    assert dict(zip(read.side, read.status, strict=True)) == {"P": "acceptable", "S": "renew"}


def test_surveys_are_compared_as_the_ship_stood_on_their_days(session):
    import_survey(session, case(10, "z.csv"), case(10, "a.csv"))
    for day in ("2020-03-10", "2020-04-01"):
        rows = f"Member,Side,Date,New thickness (mm)\nA,P,{day},12\n".encode()
        renewals.import_renewals(session, importers.read_renewals(Source(f"{day}.csv", rows)), "T")
        both = compare_surveys(assess(session, "T"), date(2018, 3, 10), date(2020, 3, 10))
        assert both.iloc[0][["member", "later_status", "loss_mm"]].tolist() == ["A", "renew", 1.8]
