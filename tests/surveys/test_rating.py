"""Expected values are worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from monitor.surveys import rating
from monitor.vocabulary.ships import Particulars


def test_share_of_the_allowance():
    used = rating.allowance_used_pct(
        as_built_mm=12.0,
        renewal_mm=[9.6, 9.6, 9.6, 12.0, np.nan],
        gauged_mm=[12.3, 10.8, 9.6, 9, 9],
    )
    np.testing.assert_array_equal(used, [0, 50, 100, np.nan, np.nan])


def test_the_ninth_of_ten_figures_sets_the_rating():
    used = rating.at_percentile(np.array([5.0, 10, 10, 20, 25, 30, 40, 55, 70, 105]), 90)
    assert used == 70
    assert rating.rating(used, rating.thresholds_pct({})) == 3
    assert rating.rating(used, rating.thresholds_pct({"rating_2_up_to_pct": 75.0})) == 2


@pytest.mark.parametrize(
    ("used_pct", "expected"),
    [(33, 1), (33.1, 2), (67, 2), (67.1, 3), (100, 3), (100.1, 4), (np.nan, None)],
)
def test_a_threshold_takes_the_better_rating(used_pct, expected):
    assert rating.rating(used_pct, rating.thresholds_pct({})) == expected


def test_sisters():
    ship = Particulars(ship_type="bulk carrier", rule_length_m=220, breadth_m=32.26, depth_m=20)
    assert rating.are_sisters(ship, replace(ship, rule_length_m=220.6))
    assert not rating.are_sisters(ship, replace(ship, depth_m=18.5))
    assert not rating.are_sisters(ship, replace(ship, ship_type="oil tanker"))
    assert not rating.are_sisters(Particulars(), Particulars())
    named = replace(ship, inputs={"sister_group": "K class"})
    assert not rating.are_sisters(ship, named)
    assert rating.are_sisters(named, Particulars(inputs={"sister_group": "k Class"}))
