"""Inserts about located readings. Masses are by hand, at 7.85 t/m3."""

import numpy as np
import pytest

from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.intake.work_done import mark_done
from monitor.usecases.plan.docking import judged, plan, proposed
from monitor.usecases.plan.results import Terms
from monitor.usecases.plan.saved import save_plan
from monitor.usecases.plan.totals import steel_by_year, to_renew_kg
from tests.usecases import long_ship
from tests.usecases.long_ship import NAME, SURVEYED, gauge, sound

SIZES = ["member", "part", "reason", "frame_from", "frame_to", "length_m", "mass_kg"]


@pytest.fixture
def ship(new_session):
    return new_session("sqlite", long_ship.load)


def planned(session, readings):
    gauge(session, sound() | readings)
    return plan(assess(session, NAME), SURVEYED, SURVEYED, 0.5)


def test_one_low_reading_crops_two_frame_spaces_of_a_longitudinal(ship):
    result = planned(ship, {("Longi 2", "web", "Fr.50"): 15})
    assert result.items[SIZES].to_numpy().tolist() == [
        ["Longi 2", "web", "below limit", 49, 51, 1.6, 100.48],  # 1.6 x 0.4 x 20
        ["Longi 2", "flange", "same stiffener", 49, 51, 1.6, 25.12],
    ]
    first = result.items.iloc[0]
    assert (first.reach_from, first.reach_to, first.gauge_at) == (30, 60, "Fr.49 and Fr.51")
    assert result.mass_reach_kg == 1884  # 24 x 0.5 x 20
    assert "under 17.4 mm" in first.note
    assessment = assess(ship, NAME)
    assert to_renew_kg(assessment)[result.items.index[0]] == 100.48
    assert steel_by_year(assessment, 1, 2025).mass_kg[0] == 100


def test_a_plates_failing_end_is_cropped_on_to_sound_steel(ship):
    result = planned(
        ship,
        {
            ("Deck A1", "plate", "aft"): 15,
            ("Deck C2", "plate", "fwd"): 15.9,
            ("Deck C3", "plate", "aft"): 16.9,
        },
    )
    assert result.items[SIZES].to_numpy().tolist() == [
        ["Deck A1", "plate", "below limit", 0, 10, 8, 7536],  # 8 x 6 x 20
        ["Deck C2", "plate", "below limit", 30, 40, 8, 7536],
        ["Deck C3", "plate", "to a sound butt", 40, 50, 8, 7536],
    ]
    assert "Release and reweld Longi 1." in result.items.note.iloc[0]


def test_the_girder_takes_two_web_frame_spacings_about_its_section(ship):
    """The deck has lost 11%; a strake of 6 m is the lightest that brings that under 10%."""
    worn = {(f"Deck {strake}2", "plate", end): 17.6 for strake in "ABC" for end in ("fwd", "aft")}
    result = planned(ship, worn)
    assert result.items[SIZES[2:]].to_numpy().tolist() == [["hull girder", 26, 34, 6.4, 6028.8]]
    assert result.after_docking is True


@pytest.mark.parametrize("seed", range(3))
def test_a_plan_that_is_done_leaves_nothing_to_renew_and_the_girder_as_promised(ship, seed):
    rng = np.random.default_rng(seed)
    frames = rng.choice([3, 10, 14, 27, 33, 50, 58], 3, replace=False)
    readings = {key: round(rng.uniform(15.3, 19.3), 1) for key in sound([30, *frames])}
    gauge(ship, readings | {(rng.choice(long_ship.PLATES), "plate", ""): 15.5})
    before = assess(ship, NAME)
    draft = proposed(before, Terms(SURVEYED, SURVEYED, 0.5))
    promised = judged(before, draft)
    assert before.counts["renew"]
    assert promised.after_docking is True
    save_plan(ship, NAME, "All", draft)
    _, warnings = mark_done(ship, NAME, "All", SURVEYED)

    after = assess(ship, NAME)
    assert (after.counts["renew"], warnings) == (0, [])
    verdict = girder_verdict(after)
    assert verdict.passed is True
    found = {
        (one.section, check.name): check.margin_pct
        for one in verdict.sections
        for check in one.checks
    }
    for row in promised.girder.itertuples():
        assert found[row.section, row.criterion] >= row.with_plan_pct - 1e-4
