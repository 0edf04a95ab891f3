import numpy as np
import pandas as pd
import pytest

from monitor.girder import ultimate_moments
from monitor.usecases.assess.girder import girder
from monitor.usecases.plan.forecast import wastage_of
from monitor.usecases.plan.outlook import outlook, sections
from monitor.vocabulary.problems import Refused
from tests.forecast.assessed import assessed, day, plates, wasting
from tests.forecast.boxes import box_ship, flanges_ship, undated
from tests.girder.sections import AMIDSHIPS, TANKER, design, tanker


def band(result, quantity):
    return result.bands[result.bands["quantity"] == quantity].reset_index(drop=True)


@pytest.mark.parametrize("build", [box_ship, flanges_ship])
def test_the_year_of_a_criterion_by_hand(build):
    """At 0.11 mm a year from 2010, a tenth of a 20 mm deck is gone in 2028."""
    result = outlook(assessed(*build(deck_rate=0.11)), 10)
    deck, bottom = (row for _, row in result.criteria.iterrows())
    assert deck.margin_pct == pytest.approx(100 * (18.35 / 18 - 1), abs=0.01)
    assert deck.earliest_year < deck.likely_year == 2028
    assert deck.probability > 0.95
    assert pd.isna(bottom.likely_year)
    assert bottom.probability == 0


def test_bands_hold_the_true_area_and_widen():
    area = band(outlook(assessed(*box_ship(0.11)), 10), "Deck flange area")
    true_m2 = 20 * (20 - 0.11 * np.arange(15, 26)) / 1000
    assert ((area["low"] < true_m2) & (true_m2 < area["high"])).all()
    assert (area["high"] - area["low"]).is_monotonic_increasing
    assert area["as_built"][0] == pytest.approx(0.4)


def test_a_criterion_that_fails_as_gauged_is_reached():
    deck = outlook(assessed(*box_ship(0.14))).criteria.iloc[0]
    assert (deck.likely_year, deck.probability, deck.note) == (2025, 1, "Already reached.")


def test_a_flange_with_no_reading_gets_a_reason_and_no_chance():
    deck = outlook(assessed(*box_ship(np.nan))).criteria.iloc[0]
    assert np.isnan(deck.probability)
    assert "No original steel was gauged" in deck.note


@pytest.mark.parametrize("change", [lambda ship: ship, undated])
def test_a_strake_never_gauged_wastes_with_its_neighbours(change):
    ship, surveys = box_ship(0.11)
    for figures in surveys.values():
        figures[4] = np.nan
    ship = assessed(change(ship), surveys)
    states = sections(ship)[0].states(wastage_of(ship), day(2030))
    assert states[:, 4].mean() == pytest.approx(17.8, abs=0.3)
    assert states[:, 4].std() < 1.5


def test_it_starts_from_the_girder_check_and_its_ultimate_moments_are_the_solver_s():
    hull = design(tanker(), AMIDSHIPS, **TANKER)
    built_mm = hull.parts["as_built_mm"].to_numpy()
    rates = np.random.default_rng(0).gamma(4, 0.02, len(built_mm))
    ship = assessed(hull, wasting(rates, [2020, 2025], built_mm))
    result, measured = outlook(ship, 5), girder(ship)[0].measured
    assert band(result, "Deck modulus")["median"][0] == pytest.approx(measured.z_deck_m3, rel=1e-3)
    section = sections(ship)[0]
    states = section.states(wastage_of(ship), result.end)
    solved = np.quantile(ultimate_moments(section.model, states).sag_knm, [0.05, 0.5, 0.95])
    last = band(result, "Ultimate moment, sagging").iloc[-1]
    assert last[["low", "median", "high"]].tolist() == pytest.approx(solved.tolist(), rel=0.002)


def test_refusals():
    with pytest.raises(Refused, match="no section drawn"):
        outlook(assessed(plates(2), wasting([0.1, 0.1])))
    with pytest.raises(Refused, match="Import a survey first"):
        outlook(assessed(box_ship(0.1)[0], {}))
    with pytest.raises(Refused, match="Give 1 to 40"):
        outlook(assessed(*box_ship(0.1)), 0)
