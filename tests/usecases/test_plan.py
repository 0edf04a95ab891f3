"""A plate of `plates` weighs 4 x 2 x 20 x 7.85 = 1,256 kg."""

from dataclasses import replace

import numpy as np
import pytest

from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.plan.docking import plan, steel_by_year
from monitor.vocabulary.problems import Refused
from tests.forecast.assessed import assessed, day, plates, wasting
from tests.forecast.boxes import box_ship, flanges_ship

# Below its limit in 2025; due in 2027; due in 2031; then sound.
RATES = [0.22, 0.18, 0.142, 0.05, 0.04, 0.03]
DATES = day(2026), day(2029)


@pytest.fixture(scope="module")
def ship():
    return assessed(plates(6), wasting(RATES))


def test_items_mass_and_cost_by_hand(ship):
    """2,512 kg is billed as 2,560 x 1.03 kg, at 3.80 with 20% on floors."""
    result = plan(ship, *DATES, 0.7)
    assert result.items["reason"].to_dict() == {0: "below limit", 1: "forecast below limit"}
    assert (
        result.items[["insert_mm", "grade", "mass_kg"]].to_numpy().tolist() == [[20, "A", 1256]] * 2
    )
    assert (result.mass_kg, result.cost) == (2512, pytest.approx(12_023.81))
    assert 1256 <= result.mass_low_kg <= 2512 <= result.mass_high_kg <= 3768
    assert (result.within_limits, result.after_docking) == (False, True)  # she waits a year
    assert "Below the limit already: 1 part." in result.warnings[0]
    assert "hull girder is not checked" in result.notes[-1]


def test_the_tariff_is_the_ship_s_own():
    design = plates(6)
    inputs = {"tariff_currency": "EUR", "steel_price_per_kg": 2.0, "billing_density_t_m3": 7.85}
    inputs |= {"billing_allowance_pct": 0.0, "internals_surcharge_pct": 0.0}
    design = replace(design, particulars=replace(design.particulars, inputs=inputs))
    result = plan(assessed(design, wasting(RATES)), *DATES, 0.7)
    assert "EUR 5,024" in result.summary[1]


def test_more_confidence_or_more_time_only_adds_steel(ship):
    def listed(until, confidence):
        return set(plan(ship, day(2026), day(until), confidence).items.index)

    assert listed(2029, 0.5) < listed(2029, 0.99) == {0, 1, 2}
    assert listed(2026, 0.5) < listed(2029, 0.5) < listed(2034, 0.5)


def test_totals_add_up_and_leave_out_the_unweighed():
    design = plates(
        4,
        space_1=["Aft", "Aft", "Fore", "Mid"],
        grade=["A", "AH32", "A", "A"],
        as_built_mm=[20, 22, 20, 20],
        length_m=[4, 4, 1, np.nan],
    )
    result = plan(assessed(design, {day(2025): [16] * 4}), *DATES)
    assert (result.mass_kg, result.unweighed) == (2951.6, 1)  # 1,256 + 1,381.6 + 314
    assert result.by_space["mass_kg"].tolist() == pytest.approx([2637.6, 314, np.nan], nan_ok=True)
    assert result.by_grade.set_index("grade")["mass_kg"].to_dict() == {"A": 1570, "AH32": 1381.6}
    assert result.by_thickness[["insert_mm", "items"]].to_numpy().tolist() == [[20, 3], [22, 1]]
    # Billed: 1,318.4 and 329.6 kg at 4.56, 1,450.24 kg at 4.94, and 350 x 0.6704 for the small lot.
    assert result.cost == pytest.approx(14_913.71, abs=0.01)


def test_a_list_with_no_dimensions_has_no_mass():
    result = plan(assessed(plates(2, length_m=np.nan), {day(2025): [16, 20]}), *DATES)
    assert (result.mass_kg, result.cost, result.unweighed) == (None, None, 1)


def test_a_sound_ship_needs_nothing():
    result = plan(assessed(plates(3), wasting([0.01] * 3)), *DATES)
    assert (len(result.items), result.mass_kg, result.cost) == (0, 0, 0)
    assert result.summary[0] == "No steel is listed for 2026-01-01."


def test_steel_never_gauged_is_counted_and_widens_the_range():
    result = plan(assessed(plates(12), wasting([0.22] * 8 + [np.nan] * 4)), *DATES)
    assert (len(result.items), result.never_gauged) == (8, 4)
    assert result.mass_high_kg == 12 * 1256
    assert any("Not gauged, and so not judged: 4 parts. Going by" in n for n in result.notes)


def test_no_forecast_gives_the_steel_below_its_limit_and_no_promise():
    result = plan(assessed(plates(3, None), {day(2025): [16, 17.1, np.nan]}), *DATES)
    assert (result.items.index.tolist(), result.after_docking) == ([0], None)
    assert "Give the delivery date" in result.warnings[0]


def test_no_known_limit_is_no_promise():
    design = plates(2, given_addition_mm=np.nan, category="", space_1="")
    result = plan(assessed(design, {day(2025): [10, 10]}), *DATES)
    assert (result.no_limit, result.within_limits) == (2, None)


def test_new_steel_that_would_not_last_is_said(ship):
    result = plan(assessed(plates(6), wasting([0.4] * 6)), day(2026), day(2046))
    assert result.within_limits is False
    assert "Even new steel" in result.warnings[0]


def test_a_renewed_part_leaves_the_list():
    renewed = assessed(plates(6), wasting(RATES), [(0, day(2026), 20.0)])
    assert plan(renewed, *DATES, 0.7).items.index.tolist() == [1]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((day(2029), day(2026)), "before the docking"),
        ((day(2020), day(2021)), "before the last survey"),
        ((day(2026), day(2090)), "more than 50 years"),
        ((*DATES, 1.0), "Give 0.5 to 0.99"),
        ((*DATES, np.nan), "Give 0.5 to 0.99"),
    ],
)
def test_refusals(ship, arguments, reason):
    with pytest.raises(Refused, match=reason):
        plan(ship, *arguments)


def test_no_survey_is_refused():
    with pytest.raises(Refused, match="Import a survey first"):
        plan(assessed(plates(2), {}), *DATES)


def test_steel_by_year_counts_each_part_once(ship):
    years = steel_by_year(ship, 10, 2025).set_index("year")
    assert years["parts"][2025] >= 1
    assert years["mass_kg"].sum() == pytest.approx(3 * 1256, rel=0.05)


@pytest.mark.parametrize("build", [box_ship, flanges_ship])
def test_the_girder_is_restored_as_the_girder_check_then_finds(build):
    """The deck has lost 12%, though no plate is near its own limit."""
    design, surveys = build(deck_rate=0.16)
    before = assessed(design, surveys)
    assert girder_verdict(before).passed is False
    result = plan(before, day(2025), day(2025), 0.5)
    assert set(result.items["reason"]) == {"hull girder"}
    assert result.items["member"].str.startswith("Deck").all()
    # Of 20 m at 17.6 mm, 3.33 m must be new to reach 18 mm; the narrowest way is 4 m.
    assert result.items["breadth_m"].sum() == 4
    assert result.within_limits is True
    renewals = [(part, day(2025), mm) for part, mm in result.items["insert_mm"].items()]
    assert girder_verdict(assessed(design, surveys, renewals)).passed is True


def test_the_girder_holds_on_the_true_ship_until_the_end():
    design, surveys = box_ship(deck_rate=0.12)
    result = plan(assessed(design, surveys), day(2026), day(2031))
    deck = result.girder.iloc[0]
    assert deck.measured_pct > 0 > deck.without_plan_pct
    assert deck.with_plan_pct >= 0
    # By 2031 old steel has lost 2.52 mm and new steel 0.6 mm, of the 2 mm that the deck may lose.
    new_m = result.items["breadth_m"].sum()
    assert 0.6 * new_m + 2.52 * (20 - new_m) <= 2 * 20
    assert new_m < 20


def test_a_girder_that_fails_as_gauged_is_never_passed_by_luck():
    design, surveys = box_ship(deck_rate=2.001 / 15)
    result = plan(assessed(design, surveys), day(2025), day(2025), 0.5)
    assert len(result.items) == 1


def test_a_flange_with_no_reading_is_not_passed():
    result = plan(assessed(*box_ship(deck_rate=np.nan)), *DATES)
    assert result.girder["passed"].tolist() == [None, True]
    assert result.within_limits is None
