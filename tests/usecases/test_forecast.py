from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from monitor.usecases.plan.backtest import backtest
from monitor.usecases.plan.forecast import forecast, part_band, wastage_of
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.ships import DESIGN_SPACES
from monitor.vocabulary.tables import table
from tests.forecast.assessed import assessed, day, plates, wasting

RATES = np.linspace(0.04, 0.18, 15)  # plate 6 loses 0.10 mm a year, and plate 14 loses 0.18
FIGURES = ["rate_mm_per_year", "thickness_mm", "renewal_due", "probability_renew"]


@pytest.fixture(scope="module")
def steady():
    return assessed(plates(15), wasting(RATES))


def test_steady_loss_carries_on(steady):
    parts = forecast(steady, day(2030)).parts
    true_mm = 20 - 20 * RATES
    assert parts["thickness_mm"].to_numpy() == pytest.approx(true_mm, abs=0.15)
    assert (parts["thickness_low_mm"] < true_mm).all()
    assert (parts["thickness_high_mm"] > true_mm).all()
    assert parts["rate_mm_per_year"].to_numpy() == pytest.approx(RATES, abs=0.03)


def test_dates_and_chances(steady):
    """At 0.16 mm a year, 2.5 mm is gone in August 2025 and 3 mm in October 2028."""
    parts = forecast(steady, day(2031)).parts
    part = parts.loc[12]
    assert abs(part.substantial_due - pd.Timestamp(2025, 8, 15)).days < 200
    assert abs(part.renewal_due - pd.Timestamp(2028, 10, 1)).days < 300
    assert part.renewal_earliest < part.renewal_due
    assert (part.status, parts["status"][0]) == ("renew", "acceptable")
    assert parts["probability_renew"][0] < 0.01
    on_the_day = forecast(steady, part.renewal_due.date()).parts.loc[12]
    assert on_the_day.probability_renew == pytest.approx(0.5, abs=0.01)


def test_plain_rates_by_hand():
    """(20 - 18.5) / 15 and (19.5 - 18.5) / 5; then a figure that rose."""
    surveys = {day(2020): [19.5, 19.5, np.nan], day(2025): [18.5, 19.7, 19.4]}
    parts = forecast(assessed(plates(3), surveys), day(2030)).parts
    long, short = (parts[f"{term}_term_rate_mm_per_year"].tolist() for term in ("long", "short"))
    assert long == pytest.approx([0.1, 0.02, 0.04], abs=1e-3)
    assert short == pytest.approx([0.2, -0.04, np.nan], abs=1e-3, nan_ok=True)
    assert (parts["rate_mm_per_year"] >= 0).all()


def test_steel_that_reads_ever_thicker_is_never_forecast_to_gain():
    parts = forecast(assessed(plates(15), wasting(-RATES / 3)), day(2035)).parts
    assert (parts["thickness_mm"] <= parts["gauged_mm"]).all()
    assert (parts["rate_mm_per_year"] >= 0).all()


def test_the_same_figures_mean_more_in_a_wasting_tank():
    rates = np.array([0.1, *[0.03] * 11, 0.1, *[0.2] * 11])
    ship = plates(24, space_1=["Dry"] * 12 + ["Wet"] * 12)
    rate = forecast(assessed(ship, wasting(rates, [2018])), day(2023)).parts["rate_mm_per_year"]
    assert rate[12] > 1.3 * rate[0]


@pytest.mark.parametrize("rate", [0.02, 0.1, 0.3])
def test_exact_straight_lines_stay_straight(rate):
    ship = assessed(plates(40), wasting([rate] * 40, range(2013, 2026, 3)))
    part = forecast(ship, day(2030)).parts.loc[0]
    assert part.thickness_mm == pytest.approx(20 - 20 * rate, abs=0.1)


@pytest.mark.parametrize("fast", [0.25, 0.5])
def test_a_part_s_own_readings_overrule_its_neighbours(fast):
    surveys = wasting([fast, *[0.03] * 29], range(2013, 2026, 3))
    rate = forecast(assessed(plates(30), surveys), day(2030)).parts["rate_mm_per_year"]
    assert rate[0] == pytest.approx(fast, rel=0.1)
    assert rate[1] == pytest.approx(0.03, abs=0.015)


@pytest.mark.parametrize("wrong_mm", [1.9, 14.4, 29.0])
def test_one_wild_figure_leaves_the_others_alone(steady, wrong_mm):
    surveys = wasting(RATES)
    surveys[day(2025)][0] = wrong_mm
    parts = forecast(assessed(plates(15), surveys), day(2030)).parts
    assert parts["thickness_mm"][1:].to_numpy() == pytest.approx(20 - 20 * RATES[1:], abs=0.3)
    assert 0 <= parts["thickness_mm"][0] <= wrong_mm


def test_the_lowest_figure_decides_but_the_mean_is_the_thickness():
    surveys = {day(2025): np.array([[18.5, 19.7, 19.7], [18.5, 17.3, 16.9]])}
    parts = forecast(assessed(plates(3), surveys), day(2027)).parts
    assert parts["thickness_mm"][0] == parts["thickness_mm"][1]
    assert parts["status"].tolist() == ["acceptable", "renew", "renew"]
    assert parts.loc[2, ["renewal_due", "probability_renew"]].tolist() == [pd.Timestamp("2025"), 1]


def test_a_renewal_restarts_the_trend_and_keeps_the_limit():
    surveys = wasting(RATES)
    surveys[day(2025)][13] = 21.8
    renewals = [(14, day(2026), 22.0), (13, day(2021), 22.0)]
    parts = forecast(assessed(plates(15), surveys, renewals), day(2028)).parts
    new, regauged = parts.loc[14], parts.loc[13]
    assert 21.6 < new.thickness_mm <= 22
    assert (new.gaugings, new.renewal_mm, new.probability_renew) == (0, 17, 0)
    assert regauged.long_term_rate_mm_per_year == pytest.approx(0.05, abs=1e-3)  # 0.2 in 4 years
    assert np.isnan(regauged.short_term_rate_mm_per_year)


def test_a_part_that_a_survey_missed_wastes_on_from_its_own_gauging():
    surveys = wasting([0.1] * 10)
    surveys[day(2025)][0] = np.nan
    parts = forecast(assessed(plates(10), surveys), day(2025)).parts
    assert parts["gauged_on"][0] == pd.Timestamp("2020")
    assert parts["thickness_mm"][:2].tolist() == pytest.approx([18.5, 18.5], abs=0.12)


def test_unknowns_stay_unknown():
    ship = plates(3, given_addition_mm=[3, 3, np.nan], space_1="", category="")
    result = forecast(assessed(ship, {day(2025): [19, np.nan, 19]}), day(2030))
    assert result.parts["status"].tolist() == ["acceptable", "not_gauged", "no_limit"]
    assert result.parts.loc[1, FIGURES].isna().all()
    assert result.parts.loc[2, FIGURES].isna().tolist() == [False, False, True, True]
    notes = " ".join(result.notes)
    assert all(words in notes for words in ("one survey", "Never gauged", "No limit known"))


@pytest.mark.parametrize("lacking", [{"delivered": None}, {"as_built_mm": np.nan}])
def test_two_surveys_give_a_rate_without_an_age_or_an_original_thickness(lacking):
    ship = assessed(plates(20, **lacking), wasting([0.1] * 20, [2020, 2025]))
    part = forecast(ship, day(2030)).parts.loc[0]
    assert part.thickness_low_mm < 18 < part.thickness_high_mm < 18.6
    assert part.long_term_rate_mm_per_year == pytest.approx(0.1, abs=1e-3)


def test_the_settings_steer_one_survey_and_fade_with_more():
    def gap(years):
        rates = []
        for typical in (0.02, 0.3):
            ship = plates(5)
            inputs = {"typical_corrosion_rate_mm_year": typical}
            ship = replace(ship, particulars=replace(ship.particulars, inputs=inputs))
            parts = forecast(assessed(ship, wasting([0.1] * 5, years)), day(years[-1] + 5)).parts
            rates.append(parts["rate_mm_per_year"][0])
        return rates[1] - rates[0]

    assert gap([2013]) > 3 * abs(gap([2013, 2016, 2019, 2022, 2025]))


def test_a_space_s_coating_life_delays_its_loss():
    lives = [{"space": name, "inputs": {"space_coating_life_years": life}}
             for name, life in (("Short", 3), ("Long", 15))]  # fmt: skip
    ship = replace(plates(2, space_1=["Short", "Long"]), spaces=table(DESIGN_SPACES, lives))
    parts = forecast(assessed(ship, {day(2012): [20, 20]}), day(2022)).parts
    assert parts["thickness_mm"][0] < 19.8 < parts["thickness_mm"][1]


def test_a_past_day_knows_nothing_of_later_surveys(steady):
    earlier = assessed(plates(15), wasting(RATES, [2015, 2020]))
    on = day(2023)
    pd.testing.assert_frame_equal(forecast(steady, on).parts, forecast(earlier, on).parts)


def test_many_dates_do_not_cost_the_fit(steady):
    fitted, marker = wastage_of(steady), steady.remember("marker", object)
    for days in range(1, 29):
        forecast(steady, date(2030, 1, days)), forecast(steady, date(2031, 1, days))
    assert wastage_of(steady) is fitted
    assert steady.remember("marker", object) is marker


def test_a_part_s_band_agrees_with_the_list(steady):
    band = part_band(steady, 6, day(2030))
    listed = forecast(steady, day(2030)).parts.loc[6]
    assert band.iloc[0][["date", "thickness_mm"]].tolist() == [pd.Timestamp("2025"), 18.5]
    for name in ("thickness_mm", "thickness_low_mm", "thickness_high_mm"):
        assert band[name].iloc[-1] == pytest.approx(listed[name], abs=1e-3)


@pytest.mark.parametrize(
    ("delivered", "years", "on", "reason"),
    [
        (2010, [], 2030, "Import a survey first"),
        (None, [2025], 2030, "Give the delivery date"),
        (2010, [2025], 2020, "before the first survey"),
        (2010, [2025], 2080, "more than 50 years"),
    ],
)
def test_refusals_give_the_reason(delivered, years, on, reason):
    with pytest.raises(Refused, match=reason):
        forecast(assessed(plates(15, delivered), wasting(RATES, years)), day(on))


def test_backtest_lines_by_hand():
    """From 19.8 and 19.0, the lines give 18.5 and 18.2; the hidden figure is 18.3."""
    surveys = {day(2015): [19.8] * 4, day(2020): [19.0] * 4, day(2025): [18.3] * 3 + [20.0]}
    result = backtest(assessed(plates(4), surveys, [(3, day(2023), 20.0)]))
    scores = result.scores.set_index("method")
    assert scores["parts"].tolist() == [3, 3, 3]
    assert scores["bias_mm"].tolist()[1:] == pytest.approx([0.2, -0.1], abs=2e-3)
    assert scores["error_mm"].tolist()[1:] == pytest.approx([0.2, 0.1], abs=2e-3)
    assert result.hidden_on == day(2025)


def test_backtest_does_not_peek_and_warns_of_a_surprise():
    surveys = wasting(RATES)
    calm = backtest(assessed(plates(15), surveys))
    surprised = backtest(assessed(plates(15), surveys | {day(2025): surveys[day(2025)] - 2}))
    assert surprised.parts["predicted_mm"].equals(calm.parts["predicted_mm"])
    assert (calm.scores["coverage"][0], surprised.scores["coverage"][0]) == (1, 0)
    assert "failed its backtest" in " ".join(surprised.notes)


@pytest.mark.parametrize(
    ("delivered", "surveys", "reason"),
    [
        (2010, {}, "has none"),
        (2010, {day(2025): [19, 19], date(2025, 2, 1): [19, 19]}, "has one"),
        (None, {day(2020): [19, 19], day(2025): [18, 18]}, "Give the delivery date"),
        (2010, {day(2020): [19, np.nan], day(2025): [np.nan, 18]}, "nothing to compare"),
    ],
)
def test_backtest_refusals(delivered, surveys, reason):
    with pytest.raises(Refused, match=reason):
        backtest(assessed(plates(2, delivered), surveys))
