"""A plate of `plates` is 4 m by 2 m by 20 mm, and weighs 314 kg for each metre."""

from datetime import date

import numpy as np
import pytest

from monitor.usecases.plan import drafts
from monitor.usecases.plan.backtest import backtest
from monitor.usecases.plan.basis import usual_terms
from monitor.usecases.plan.docking import judged, plan, proposed
from monitor.usecases.plan.forecast import forecast
from monitor.usecases.plan.girder_repair import girder_repair
from monitor.usecases.plan.results import Terms
from monitor.vocabulary.problems import Refused
from tests.forecast.assessed import assessed, day, plates, wasting
from tests.forecast.boxes import box_ship

NOW = Terms(day(2025), day(2025), 0.5)


@pytest.fixture(scope="module")
def deck():
    """Three plates butted end to end, of which the first is below its limit."""
    frames = {"frame_from": [0, 10, 20], "frame_to": [10, 20, 30], "category": "deck plating"}
    return assessed(plates(3, **frames), {day(2025): [16, 20, 20]})


def test_a_tick_changes_its_own_row_and_no_other():
    ship = assessed(*box_ship(deck_rate=0.16))
    first = proposed(ship, NOW)
    second = drafts.ticked(first, 1, False)
    assert second.rows.drop(columns="ticked").equals(first.rows.drop(columns="ticked"))
    assert judged(ship, second).after_docking is False

    third, difference = drafts.reworked(ship, second)
    assert third.rows[["number", "ticked"]].iloc[0].tolist() == [1, False]
    # Without one 2 m strake, the least that gives 3.33 m is one of 5 m.
    assert (difference.added["breadth_m"].tolist(), difference.dropped["number"].tolist()) == (
        [5],
        [2],
    )
    assert str(difference) == "1 insert (7.8 t) added and 1 insert (3.1 t) dropped"
    assert judged(ship, third).after_docking is True
    assert not drafts.reworked(ship, third)[1]


def test_a_girder_that_the_steel_left_cannot_restore_is_said():
    ship = assessed(*box_ship(deck_rate=0.16))
    draft = proposed(ship, NOW)
    while len(left := draft.rows[draft.rows["ticked"]]):
        for number in left["number"]:
            draft = drafts.ticked(draft, number, False)
        draft, _ = drafts.reworked(ship, draft)
    result = judged(ship, draft)
    assert (result.within_limits, result.girder["passed"][0]) == (False, False)


def test_failing_steel_that_is_unticked_is_named(deck):
    result = judged(deck, drafts.ticked(proposed(deck, NOW), 1, False))
    assert (result.within_limits, result.mass_kg) == (False, 0)
    assert "Plate 0 (C, plate)" in result.warnings[0]


@pytest.mark.parametrize(
    ("change", "mass_kg"), [({"frames": (0, 5)}, 628), ({"breadth_m": 0.5}, 314)]
)
def test_a_smaller_insert_may_miss_an_unplaced_reading(deck, change, mass_kg):
    draft = drafts.resized(deck, proposed(deck, NOW), 1, **change)
    result = judged(deck, draft)
    assert (result.mass_kg, result.within_limits) == (mass_kg, None)
    assert not drafts.reworked(deck, draft)[1]


def test_dimensions_can_be_typed_on_an_item():
    ship = assessed(plates(1, length_m=np.nan, breadth_m=np.nan), {day(2025): [16]})
    result = judged(ship, drafts.resized(ship, proposed(ship, NOW), 1, None, 2.0, 1.0))
    assert (result.mass_kg, result.within_limits) == (314, True)


def test_a_member_is_added_at_the_end(deck):
    items = judged(deck, drafts.with_member(deck, proposed(deck, NOW), 2, (25, 20))).items
    listed = items[["number", "reason", "frame_from", "frame_to", "mass_kg"]].to_numpy().tolist()
    assert listed == [[1, "below limit", 0, 10, 1256], [2, "chosen", 20, 25, 628]]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda *on: drafts.resized(*on, 1, (5, 12)), "runs from frame 0 to 10"),
        (lambda *on: drafts.resized(*on, 1, (5, 5)), "two different frames"),
        (lambda *on: drafts.resized(*on, 1, (5, None)), "both of"),
        (lambda *on: drafts.resized(*on, 1, None, 1200), "in metres"),
        (lambda *on: drafts.resized(*on, 9), "no insert number 9"),
        (lambda *on: drafts.with_member(*on, 0, (2, 4)), "overlaps insert 1"),
        (lambda *on: drafts.with_member(*on, 99), "no part number 99"),
    ],
)
def test_refusals(deck, change, reason):
    with pytest.raises(Refused, match=reason):
        change(deck, proposed(deck, NOW))


def test_a_corroded_neighbour_goes_with_a_failing_plate():
    frames = {"frame_from": [0, 10, 20], "frame_to": [10, 20, 30], "category": "deck plating"}
    ship = assessed(plates(3, delivered=None, **frames), {day(2025): [16, 17.2, 17.6]})
    items = plan(ship, day(2025), day(2025)).items
    assert items["reason"].tolist() == ["below limit", "to a sound butt"]
    assert items["note"].tolist() == ["", ""]  # 20 mm is 13.6% over 17.6


def test_the_time_before_the_docking_counts():
    """The deck loses 0.12 mm a year from 2010, and so its 2 mm by August 2026."""
    ship = assessed(*box_ship(deck_rate=0.12))
    late = plan(ship, day(2028), day(2031), today=day(2025))
    assert (late.within_limits, late.after_docking) == (False, True)
    assert day(2025) < late.dock_by < date(2026, 9, 1)
    assert f"dock by {late.dock_by}" in late.summary[-1]
    assert plan(ship, late.dock_by, day(2031), today=day(2025)).within_limits is True
    assert usual_terms(ship, day(2025)).docking <= date(2026, 9, 1)


def test_a_past_docking_is_queried():
    ship = assessed(plates(3), wasting([0.22, 0.05, 0.05]))
    assert "in the past" in plan(ship, day(2025), day(2030), today=day(2026)).warnings[0]


def test_the_girder_page_gives_the_plans_steel_for_the_criterion_that_fails_first():
    ship, today = assessed(*box_ship(deck_rate=0.12)), day(2025)
    terms = usual_terms(ship, today)
    repair = girder_repair(ship, "Midship", today)
    assert repair.aim == "Deck: flange area or modulus"
    assert set(repair.members["member"]) == set(
        plan(ship, terms.docking, terms.until).items["member"]
    )
    sound = girder_repair(assessed(*box_ship(deck_rate=0.02)), "Midship", today)
    assert sound.members.empty
    assert sound.note.startswith("No steel is needed")


def test_a_failed_backtest_keeps_a_plan_in_doubt():
    surveys = wasting(np.linspace(0.02, 0.04, 15))
    ship = assessed(plates(15), surveys | {day(2025): surveys[day(2025)] - 1})
    result = plan(ship, day(2025), day(2026))
    assert result.within_limits is None
    assert result.warnings[0].startswith("Why it is not known: The forecast failed its backtest")
    assert "too thick" in forecast(ship, day(2026)).notes[0]
    assert backtest(ship).years_ahead == pytest.approx(5, abs=0.01)
    assert plan(assessed(plates(15), surveys), day(2025), day(2026)).within_limits is True


def test_a_few_later_readings_do_not_clear_a_failed_backtest():
    surveys = wasting(np.linspace(0.02, 0.04, 15))
    thin_mm = surveys[day(2025)] - 1
    few_mm = np.where(np.arange(15) < 4, thin_mm, np.nan)
    ship = assessed(plates(15), surveys | {day(2025): thin_mm, day(2026): few_mm})
    tried = backtest(ship)
    assert (tried.hidden_on, len(tried.parts), tried.failure.unsafe) == (day(2025), 15, True)
    assert "too few of the same parts" in " ".join(tried.notes)
    assert plan(ship, day(2026), day(2027)).within_limits is None
