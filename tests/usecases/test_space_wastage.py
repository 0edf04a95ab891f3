"""By hand: each plate is 20 mm and may lose 4 mm, so each 0.4 mm lost uses 10% of its allowance."""

from datetime import date

import numpy as np

from monitor.usecases.assess.wastage import sisters, wastage_curves
from tests.usecases.surveyed import surveyed

DAY = date(2021, 3, 15)
TEN_FIGURES = {
    "Deck A 1": [20.3, 19.6, 19.6, 19.2, 19.2],
    "Deck A 2": [18.8, 18.4, 18.0, 17.2, 15.6],
}


def test_the_s_curve_and_its_rating():
    found = wastage_curves(surveyed((DAY, "special", TEN_FIGURES)))
    assert found.curves.used_pct.tolist() == [0, 10, 20, 30, 40, 50, 70, 110]
    assert found.curves.cumulative_pct.tolist() == [10, 30, 50, 60, 70, 80, 90, 100]
    (tank,) = found.spaces.itertuples()
    assert (tank.space, tank.rating, tank.used_pct, tank.worst_pct) == ("Tank", 3, 70, 110)
    assert (tank.renew, tank.parts_rated, tank.parts, round(tank.age_years)) == (1, 2, 6, 10)
    assert "not a class society's" in found.note


def test_the_thresholds_are_the_owners_but_must_rise():
    def rated(**inputs):
        return wastage_curves(surveyed((DAY, "special", TEN_FIGURES), inputs=inputs))

    assert rated(rating_2_up_to_pct=70.0).spaces.rating[0] == 2
    assert rated(rating_percentile_pct=100.0).spaces.rating[0] == 4
    muddled = rated(rating_1_up_to_pct=80.0)
    assert np.isnan(muddled.spaces.rating[0])
    assert "must rise" in muddled.note


def test_renewed_steel_counts_as_new():
    ship = surveyed((DAY, "special", TEN_FIGURES), renewals=[("Deck A 2", date(2021, 4, 1))])
    assert wastage_curves(ship).spaces.worst_pct[0] == 20


def test_a_space_that_was_not_gauged_has_no_rating():
    found = wastage_curves(surveyed(delivery_date=None))
    assert (found.spaces.rating.isna().tolist(), len(found.curves)) == ([True], 0)


def test_a_boundary_counts_twice_and_parts_in_no_space_go_by_category():
    members = [
        {"member": "Hopper", "space_1": "Tank", "space_2": "Hold"},
        {"member": "Keel", "category": "keel plating"},
        {"member": "Odd"},
    ]
    ship = surveyed((DAY, "", {"Hopper": 18.0, "Keel": 19.0, "Odd": 19.6}), members=members)
    assert wastage_curves(ship).spaces.set_index("space").used_pct.to_dict() == {
        "Hold": 50,
        "Tank": 50,
        "No space given: keel plating": 25,
        "No space given": 10,
    }


def test_sisters_are_paired_by_space_with_the_worst_first():
    def ship(name, spelling, tank_mm):
        members = [{"member": "A", "space_1": "Hold"}, {"member": "B", "space_1": spelling}]
        return surveyed((DAY, "", {"A": 19.2, "B": tank_mm}), members=members, name=name)

    rows = sisters([ship("One", "No.1 tank", 19.6), ship("Two", "NO.1 TANK", 17.6)])
    assert rows[["space", "ship", "used_pct"]].to_numpy().tolist() == [
        ["No.1 tank", "One", 10],
        ["No.1 tank", "Two", 60],
        ["Hold", "One", 20],
        ["Hold", "Two", 20],
    ]
