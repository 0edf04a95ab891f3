"""Plans for steel that more than its own thickness decides. Expected values are by hand."""

from dataclasses import replace

import pandas as pd
import pytest

from monitor.usecases.assess.assessment import assess_facts
from monitor.usecases.plan.docking import plan
from monitor.usecases.plan.forecast import forecast
from monitor.vocabulary import facts
from monitor.vocabulary.tables import stacked, table
from tests.forecast.assessed import assessed, day, plates, wasting
from tests.forecast.boxes import box_ship, flanges_ship
from tests.rules.ships import design
from tests.rules.test_frames import SHIP, WEB, lower_part

DATES = day(2026), day(2031)
FRAME = {**WEB, "space_1": "No.3 hold", "bracket_meets_s12": True, "length_m": 2.0}


def dated(ship):
    return replace(ship, particulars=replace(ship.particulars, delivery_date=day(2010)))


def with_rows(assessment, name, columns, rows):
    more = stacked(getattr(assessment.facts, name), table(columns, rows))
    return assess_facts(replace(assessment.facts, **{name: more}))


def test_the_forecast_looks_ahead_to_the_shear_criterion():
    """t_COAT is 9.3 and t_REN 8.25, until the web is down to t_COAT: then it is 9.25."""
    web = {**FRAME, "as_built_mm": 11.0, "profile": "T 450x11+150x15"}
    ship = dated(design({**web, "shear_renewal_thickness_mm": 9.25}, ship=SHIP))
    gauged = assessed(ship, wasting([0.105], built_mm=11.0))  # 9.425 in 2025, 8.8 in 2031
    assert gauged.parts[["renewal_mm", "status"]].iloc[0].tolist() == [8.25, "acceptable"]
    assert len(plan(gauged, *DATES, 0.5).items) == 1


def test_a_zone_that_is_forecast_for_renewal_takes_the_lower_zone_with_it():
    """Zone C is 9.45 in 2025 and 8.4 in 2031, against 9.0."""
    ship = dated(design(FRAME, {**FRAME, "frame_zone": "C"}, ship=SHIP))
    gauged = assessed(ship, wasting([0.02, 0.17], built_mm=12.0))
    assert forecast(gauged, DATES[1]).parts["status"].tolist() == ["renew", "renew"]
    assert plan(gauged, *DATES).items["reason"].tolist() == ["forecast below limit"] * 2


def test_a_frame_that_fails_in_bending_is_not_said_to_be_cured_by_inserts():
    ship = dated(lower_part(lower_bracket_length_m=0.8))
    result = plan(assessed(ship, {day(2025): [12, 12, 15, 13, 16]}), day(2025), day(2025))
    assert result.items["note"].str.contains("to 1370 cm3").all()
    assert result.within_limits is None


@pytest.mark.parametrize("build", [box_ship, flanges_ship])
def test_a_plan_does_not_count_on_doublers_that_class_has_not_approved(build):
    bare = assessed(*build(0.11))
    deck = bare.parts.index[bare.parts["category"] == "deck plating"]
    doublers = {"named_id": deck, "date": day(2025), "kind": "doubler", "thickness_mm": 15.0}
    doubled = with_rows(bare, "renewals", facts.RENEWALS, pd.DataFrame(doublers))
    with_them, without = (plan(ship, *DATES) for ship in (doubled, bare))
    assert with_them.mass_kg == without.mass_kg > 0


def test_a_pit_that_cannot_be_judged_gives_no_probability_and_is_told():
    ship = assessed(plates(2, rule="gross"), wasting([0.02, 0.02]))
    pit = {"file_id": 3, "named_id": 0, "kind": "pitting", "gauged_mm": 3.0}
    pitted = with_rows(ship, "readings", facts.READINGS, [pit])
    assert forecast(pitted, DATES[1]).parts["probability_renew"].isna().tolist() == [True, False]
    assert any("are not forecast" in note for note in plan(pitted, *DATES).notes)
