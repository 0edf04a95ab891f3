"""The model against simulated ships, whose true thickness is known."""

from dataclasses import replace

import numpy as np
import pytest

from monitor.forecast.curves import CURVES, ONSETS, STRAIGHT
from monitor.forecast.evidence import _invert
from monitor.forecast.fitting import _skewed_points, fit
from monitor.forecast.wastage import BAND
from tests.forecast import simulated
from tests.forecast.simulated import LAWS, at_age, score, simulate


def fitted(ship):
    return fit(ship.design, ship.history, ship.renewals)


@pytest.fixture(scope="module")
def fleet():
    ships = [simulate(law, seed, parts=240, groups=8) for seed, law in enumerate(LAWS, 500)]
    return [(ship, fitted(ship)) for ship in ships]


def test_it_beats_the_better_straight_line_with_an_honest_band(fleet):
    """A guard on one small ship a law. The benchmark holds the score itself."""
    error_mm, line_mm, inside = np.mean([score(*pair, 15, 5) for pair in fleet], axis=0)
    assert error_mm / line_mm < 0.8
    assert 0.85 <= inside <= 0.95


def test_chances_come_true_about_as_often_as_they_say(fleet):
    chances, came_true = [], []
    for ship, wastage in fleet:
        limit_mm = ship.design.parts["as_built_mm"].to_numpy() - 2
        open_ = ~wastage.below(limit_mm)
        chances += list(wastage.chance_below(limit_mm, at_age(20))[open_])
        came_true += list((ship.true_mm(20) < limit_mm)[open_])
    chances, came_true = np.array(chances), np.array(came_true)
    for low, high in ((0, 0.05), (0.05, 0.5), (0.5, 1)):
        among = (low <= chances) & (chances <= high)
        assert came_true[among].mean() == pytest.approx(chances[among].mean(), abs=0.1)


def test_nothing_gains_and_no_risk_falls_with_time(fleet):
    days = [at_age(age) for age in (15, 15.5, 17, 20, 28, 45, 65)]
    for ship, wastage in fleet:
        band = np.array([[wastage.mean_on(day, z) for z in (-BAND, 0, BAND)] for day in days])
        assert (np.diff(band, axis=0) <= 1e-9).all()
        assert (np.diff(band, axis=1) <= 1e-9).all()
        assert band[0, 1] == pytest.approx(ship.history["gauged_mm"].tail(240).to_numpy())
        limit_mm = ship.design.parts["as_built_mm"].to_numpy() - 2
        assert (np.diff([wastage.chance_below(limit_mm, day) for day in days], axis=0) >= 0).all()


def test_the_order_of_readings_and_parts_changes_nothing(fleet):
    ship, wastage = fleet[0]
    design = replace(ship.design, parts=ship.design.parts.iloc[::-1])
    again = fit(design, ship.history.sample(frac=1, random_state=1), ship.renewals)
    assert again.mean_on(at_age(20))[::-1] == pytest.approx(wastage.mean_on(at_age(20)), abs=1e-3)
    assert np.array_equal(fitted(ship).thickness_mm, wastage.thickness_mm)


def test_the_band_narrows_as_surveys_accumulate():
    def width_mm(ages):
        wastage = fitted(simulate(simulated.power_law, 1, parts=120, groups=4, ages=ages))
        return np.mean(wastage.mean_on(at_age(20), -BAND) - wastage.mean_on(at_age(20), BAND))

    assert width_mm((15,)) > 1.1 * width_mm((5, 10, 15))


def test_a_rough_gauge_is_found_out():
    """0.46 mm on top of the simulated 0.2 mm makes 0.5 mm."""
    ship = simulate(simulated.no_coating, 1, parts=200, groups=4)
    rough_mm = ship.history["gauged_mm"] + np.random.default_rng(1).normal(0, 0.46, 600)
    wastage = fit(ship.design, ship.history.assign(gauged_mm=rough_mm), ship.renewals)
    assert wastage.errors.gauge_error_mm == pytest.approx(0.5, abs=0.1)


def test_samples_move_together(fleet):
    """Independent parts would give their mean a spread of 1 / sqrt(240), or 0.065."""
    scores = fleet[0][1].scores(at_age(25), 400)
    assert scores.std() == pytest.approx(1, abs=0.05)
    assert scores.mean(axis=1).std() > 0.3


def test_a_rate_is_the_mean_of_the_first_ten_years():
    assert STRAIGHT.exposure(12.0) == pytest.approx(np.maximum(12 - ONSETS, 0))
    assert [curve.exposure(10.0)[0] for curve in CURVES] == pytest.approx([10] * len(CURVES))


def test_the_band_of_a_skewed_loss_is_that_of_a_gamma_distribution():
    from scipy.stats import pearson3

    skews = np.array([-0.5, 0, 0.8, 1.5])
    expected = pearson3.ppf([0.05, 0.5, 0.95], skews[:, None])
    assert pytest.approx(expected, abs=0.03) == _skewed_points(skews[None])[0].T


def test_sweeping_inverts_as_numpy_does():
    root = np.random.default_rng(0).normal(size=(5, 4, 4))
    matrices = root @ root.transpose(0, 2, 1) + np.eye(4)
    inverse, log_determinant = _invert(matrices)
    assert inverse == pytest.approx(np.linalg.inv(matrices))
    assert log_determinant == pytest.approx(np.linalg.slogdet(matrices)[1])
