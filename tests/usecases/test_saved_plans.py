from datetime import date, timedelta

import pandas as pd
import pytest

from monitor.usecases.admin import backup
from monitor.usecases.assess.assessment import assess
from monitor.usecases.fleet.summary import fleet
from monitor.usecases.intake.renewals import withdraw_renewal
from monitor.usecases.intake.work_done import Fitted, mark_done
from monitor.usecases.plan import drafts, saved
from monitor.usecases.plan.docking import proposed
from monitor.usecases.plan.results import Terms
from monitor.vocabulary.problems import Refused
from tests.usecases import long_ship
from tests.usecases.long_ship import NAME, gauge, sound

DOCKING = date(2025, 6, 1)
TERMS = Terms(DOCKING, date(2027, 6, 1), 0.8)


def with_a_plan(session):
    """Two inserts of 125.6 kg: 1.6 m of a T of 0.01 m2."""
    long_ship.load(session)
    gauge(session, sound() | {("Longi 1", "web", "Fr.10"): 15, ("Longi 2", "web", "Fr.50"): 15})
    saved.save_plan(session, NAME, " Spring  dock ", proposed(assess(session, NAME), TERMS))


@pytest.fixture
def ship(new_session):
    return new_session("sqlite", with_a_plan)


def opened(session):
    return saved.open_plan(session, NAME, "spring dock")


def test_ticks_and_extents_survive_a_backup(new_session, database_kind, tmp_path):
    ship = new_session(database_kind, with_a_plan)
    draft = drafts.ticked(opened(ship).draft, 1, False)
    draft = drafts.resized(assess(ship, NAME), draft, 2, (47, 53))
    saved.save_plan(ship, NAME, "Spring dock", draft, opened(ship))
    backup.backup(ship, tmp_path / "all.zip")
    backup.restore(other := new_session("sqlite"), tmp_path / "all.zip")
    assert (opened(other).name, opened(other).draft.terms) == ("Spring dock", TERMS)
    pd.testing.assert_frame_equal(opened(other).draft.rows, draft.rows, check_names=False)


def test_new_readings_change_nothing_but_show_what_they_would(ship):
    before = opened(ship).draft
    assert not drafts.reworked(assess(ship, NAME), before)[1]
    gauge(
        ship, {("Longi 1", "web", "Fr.10"): 19.4, ("Longi 3", "web", "Fr.20"): 14}, date(2025, 5, 1)
    )
    assert opened(ship).draft.rows.equals(before.rows)
    _, difference = drafts.reworked(assess(ship, NAME), before)
    assert (set(difference.added.member), set(difference.dropped.member)) == (
        {"Longi 3"},
        {"Longi 1"},
    )


def test_nobodys_work_is_saved_over(ship):
    first = opened(ship)
    saved.save_plan(ship, NAME, first.name, drafts.ticked(first.draft, 1, False), first)
    with pytest.raises(Refused, match="after you opened it"):
        saved.save_plan(ship, NAME, first.name, first.draft, first)
    with pytest.raises(Refused, match="this would lose"):
        saved.save_plan(ship, NAME, "SPRING DOCK", first.draft)
    with pytest.raises(Refused, match="Give the plan a name"):
        saved.save_plan(ship, NAME, " ", first.draft)
    saved.delete_plan(ship, NAME, first.name)
    with pytest.raises(Refused, match="She has none"):
        opened(ship)


def test_work_done_is_recorded_as_fitted_and_can_be_withdrawn(ship):
    plan, _ = mark_done(ship, NAME, "Spring dock", DOCKING, [Fitted(2, frames=(46, 54))])
    assert (
        saved.progress(plan) == "Done: 1 of 2 inserts. Planned for those: 0.13 t. Actual: 0.50 t."
    )
    after = assess(ship, NAME)
    assert (
        after.renewals[["frame_from", "frame_to", "length_m"]].to_numpy().tolist()
        == [[46, 54, 6.4]] * 2
    )
    assert after.parts.member[after.parts.status == "renew"].tolist() == ["Longi 1"]
    assert not drafts.reworked(after, opened(ship).draft)[1]
    mark_done(ship, NAME, "Spring dock", DOCKING, [Fitted(1, mass_kg=140)])
    assert saved.listing([opened(ship)]).done_actual_kg[0] == pytest.approx(642.4)
    withdraw_renewal(ship, NAME, 1)
    assert saved.listing([opened(ship)]).done[0] == 1


@pytest.mark.parametrize(
    ("day", "fitted", "reason"),
    [
        (date.today() + timedelta(days=2), None, "in the future"),
        (date(2024, 1, 1), None, "was found below its limit on 2025-01-01"),
        (DOCKING, [Fitted(1), Fitted(1)], "Insert 1 is done"),
        (DOCKING, [Fitted(1, mass_kg=float("nan"))], "in kg"),
    ],
)
def test_work_that_cannot_be_so_is_refused(ship, day, fitted, reason):
    with pytest.raises(Refused, match=reason):
        mark_done(ship, NAME, "Spring dock", day, fitted)
    assert ship.facts(NAME).renewals.empty


def test_the_fleets_budget_follows_the_saved_plan(ship):
    """251.2 kg is billed as 263.68 kg at 3.80 plus 30%, with 257.71 for the small lot."""
    found = fleet(ship, date(2025, 2, 1))
    assert found.steel[["year", "mass_kg", "cost"]].to_numpy()[:2].tolist() == [
        [2025, 251, 1560],
        [2026, 0, 0],
    ]
    assert "By her plan 'Spring dock'" in found.ships.steel_note[0]
