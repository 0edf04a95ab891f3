from datetime import date

import pytest

from monitor.usecases.assess.assessment import assess
from tests.support import CAPE, import_ship, import_survey, load_cape, workbook


def test_days_between_two_events_share_tables_but_keep_their_own_date_and_results(session):
    load_cape(session)
    early, late = (assess(session, CAPE, date(year, 6, 1)) for year in (2023, 2024))
    assert early.parts is late.parts
    assert (early.on, late.on) == (date(2023, 6, 1), date(2024, 6, 1))
    assert [it.remember("year", lambda it=it: it.on.year) for it in (early, late)] == [2023, 2024]
    assert len(early.surveys) == 1
    assert len(assess(session, CAPE, date(2026, 6, 1)).surveys) == 2
    assert assess(session, CAPE, date(2000, 6, 1)).surveys.empty


@pytest.mark.parametrize("rule", ["S19", "S31"])
@pytest.mark.parametrize("reported_rule", [None, "gross"])
def test_a_reports_general_allowance_cannot_pass_a_member_with_a_rule_of_its_own(
    new_session, rule, reported_rule
):
    """The report's 25% leaves 15 mm. The members lack the inputs of their own rule."""
    session = new_session("sqlite")
    members = [["Member", "As-built (mm)", "Rule"], ["Thin", 20, rule], ["Fair", 20, rule]]
    import_ship(session, workbook(Ship=[["Name", "Tern"], ["Rule set", "gross"]], Members=members))
    rows = [
        ["Member", "As-built (mm)", "Max diminution (%)", "Rule", "Gauged (mm)"],
        ["Thin", 20, 25, reported_rule, 14.9],
        ["Fair", 20, 25, reported_rule, 17.0],
    ]
    import_survey(session, workbook(Readings=rows), ship="Tern", on=date(2026, 1, 5))
    parts = assess(session, "Tern").parts.set_index("member")
    assert parts.status.to_dict() == {"Thin": "renew", "Fair": "no_limit"}
    assert "needs more input" in parts.note["Fair"]


@pytest.mark.parametrize(("part", "category"), [("flange", "hold frame"), ("plate", "side shell")])
def test_what_s31_does_not_limit_takes_the_reports_allowance(new_session, part, category):
    session = new_session("sqlite")
    members = [
        ["Member", "Part", "Category", "As-built (mm)", "Rule"],
        ["A", part, category, 16, "S31"],
    ]
    import_ship(session, workbook(Ship=[["Name", "Tern"], ["Rule set", "gross"]], Members=members))
    rows = [["Member", "Part", "Max diminution (%)", "Gauged (mm)"], ["A", part, 25, 12.5]]
    import_survey(session, workbook(Readings=rows), ship="Tern", on=date(2026, 1, 5))
    assert assess(session, "Tern").parts.status.tolist() == ["substantial"]
