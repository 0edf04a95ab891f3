"""The zones and shear area of the Common Structural Rules. Expected values are hand sums."""

from dataclasses import replace

import numpy as np
import pytest

from tests.girder.sections import box, capesize, design, plate, tanker
from tests.girder.test_service import criteria, measure

NEUTRAL = "Neutral-axis zone area"


def cape(rule_set, **zones):
    """The capesize with `Zone` blank, but for the members whose names start as given."""
    ship = capesize()
    names = ship.geometry["member_id"].map(ship.parts.groupby("member_id")["member"].first())
    zone = names.str.split().str[0].map(lambda first: zones.get(first, ""))
    particulars = replace(ship.particulars, rule_set=rule_set)
    return replace(ship, particulars=particulars, geometry=ship.geometry.assign(zone=zone))


def hold_side_at(ship, share, rest=0.97):
    side = ship.parts["member"].str.fullmatch(r"Hold side \d")
    return criteria(measure(ship, ship.parts["as_built_mm"] * np.where(side, share, rest)))


@pytest.mark.parametrize(("share", "passed"), [(0.70, False), (0.84, False), (0.85, True)])
def test_under_csr_bc_the_neutral_axis_zone_is_the_hold_side_alone(share, passed):
    """Ch 13 Sec 1 [1.2.3], [1.2.5]: two sides of 8 m and 23 mm."""
    zone = hold_side_at(cape("csr-bc"), share)[NEUTRAL]
    assert (zone.value, zone.limit) == pytest.approx((share * 0.368, 0.85 * 0.368), rel=1e-4)
    assert (zone.passed, zone.unchecked) == (passed, False)


def hopper_and_topside(side_zone=""):
    """The side is one plate, of which the 5 m between the two tanks lie in neither."""
    more = {"given_addition_mm": 3.0}
    return [
        *(row | {"zone": side_zone * (row["member"] == "Side")} for row in box(**more)),
        plate("Hopper", (8, 0), (10, 2), 20, category="hopper plating", **more),
        plate("Topside", (10, 7), (6, 10), 20, category="topside plating", **more),
    ]


@pytest.mark.parametrize(("side_zone", "height_m"), [("", 5), ("neutral axis", 10)])
def test_a_strake_is_divided_at_the_tanks_unless_its_zone_is_given(side_zone, height_m):
    ship = design(hopper_and_topside(side_zone), rule_set="csr-bc", ship_type="bulk carrier")
    zone = criteria(measure(ship, [19.0] * 8))[NEUTRAL]
    assert zone.value == pytest.approx(2 * height_m * 0.019)


@pytest.mark.parametrize(
    ("share", "rest", "passed"), [(0.97, 0.97, True), (0.90, 0.97, None), (0.85, 0.85, False)]
)
def test_the_harmonised_zones_decide_only_where_the_definitions_agree(share, rest, passed):
    """The hold side needs 21 of its 23 mm, unless the steel above it may make that up."""
    zone = hold_side_at(cape("csr"), share, rest)[NEUTRAL]
    assert (zone.passed, zone.unchecked) == (passed, True)
    assert ("fails by another" in zone.note) is (passed is None)


@pytest.mark.parametrize(("above", "passed"), [("deck", False), ("neutral axis", True)])
def test_the_zone_column_settles_the_harmonised_zones(above, passed):
    ship = cape("csr", Hold="neutral axis", Upper=above, Topside=above)
    assert hold_side_at(ship, 0.90)[NEUTRAL].passed is passed


def test_a_sloping_plate_is_worked_at_its_breadth_and_at_its_height():
    """The sides are 20 m x 0.5 mm short. Two slopes, 5 m wide and 3 m high, have 1.3 mm spare."""
    more = {"given_addition_mm": 3.0}
    slope = plate("Slope", (10, 4), (6, 7), 20, category="inner hull", **more)
    stay = plate("Flat", (-6, 7), (6, 7), 20, "C", category="tween deck", zone="deck", **more)
    ship = design([*box(**more), slope, stay], rule_set="csr", ship_type="oil tanker")
    zone = criteria(measure(ship, [20, 18, 18, 20, 19.8, 19.8, 20]))[NEUTRAL]
    assert zone.passed is None
    assert "0.5580 m2 against 0.5550" in zone.note
    assert "at their height, 0.4788 m2 against 0.4810" in zone.note


def test_under_csr_ot_other_girders_do_not_make_up_the_shear_area():
    """Sec 4/2.6.4.1. A side has 16 m of shell and inner hull, and 2 m of bilge and girder."""
    girders = [
        plate(f"Extra {y}", (y, 0), (y, 2), 14, category="longitudinal girder", given_addition_mm=3)
        for y in (3.1, 6.7, 10.3)
    ]
    ship = design([*tanker(), *girders], rule_set="csr-ot", ship_type="oil tanker")
    webs = ship.parts["member"].isin(["Side", "Inner hull", "Bilge", "Girder", "Bulkhead"])
    found = criteria(measure(ship, ship.parts["as_built_mm"] - np.where(webs, 1.6, 0.2)))
    built_m2, height_m = (2 * (16 * 15 + 16 * 13 + 2 * 17 + 2 * 13) + 18 * 14) / 1000, 90
    shear = found["Vertical shear area"]
    expected = (built_m2 - height_m * 0.0016, built_m2 - height_m * 0.0015)
    assert (shear.value, shear.limit) == pytest.approx(expected)
    assert (shear.passed, shear.unchecked) == (False, False)
    assert "Left out: Extra 3.1" in shear.note
