"""CSR-BC Ch 9. Expected values are hand calculations for L = 225 m."""

import numpy as np
import pytest

from tests.rules.ships import OK, design, verdict, verdicts

SHIP = {"rule_set": "csr-bc", "rule_length_m": 225.0}
PANEL = {"stiffener_spacing_m": 0.8, "stiffener_span_m": 3.2}  # c_a = 1.05, taken as 1
FORE, AFT, ENGINE, HOUSE = "fore part", "aft part", "machinery space", "superstructure"


def member(region, category, **more):
    figures = {"as_built_mm": 20.0, "given_addition_mm": 2.0, "grade": "A"}
    return {"region": region, "category": category, **figures, **more}


@pytest.mark.parametrize(
    ("part", "net_mm"),
    [
        (member(FORE, "bottom plating"), 12.25),
        (member(AFT, "side shell"), 12.75),
        (member(FORE, "deck plating"), 9.0),
        (member(AFT, "other", region_element="wash bulkhead"), 6.5),
        (member(FORE, "stiffener"), 6.375),
        (member(FORE, "web frame"), 10.5),
        (member(AFT, "floor"), 10.5),
        # 15.8 x 0.8 x sqrt(300 / 211.5), and the same for the flare and the test.
        (member(FORE, "side shell", design_pressure_kn_m2=300.0, **PANEL), 15.054),
        (member(FORE, "side shell", bow_flare_pressure_kn_m2=300.0, **PANEL), 15.054),
        (member(AFT, "side shell", testing_pressure_kn_m2=350.0, **PANEL), 15.054),
        (
            member(FORE, "side shell", design_pressure_kn_m2=300.0, plate_radius_m=4, **PANEL),
            13.549,
        ),
        (member(FORE, "side shell", design_pressure_kn_m2=50.0, **PANEL), 12.75),
        (member(ENGINE, "inner bottom"), 12.0),
        (member(ENGINE, "inner bottom", region_element="margin plate"), 14.5),
        (member(ENGINE, "longitudinal girder", region_element="centre girder"), 12.927),
        (member(ENGINE, "longitudinal girder", region_element="duct keel girder"), 14.5),
        (member(ENGINE, "floor"), 11.340),
        (member(ENGINE, "other", region_element="casing at hold"), 5.5),
        # Gross values, less the 2 mm addition.
        (member(HOUSE, "side shell", region_element="superstructure side"), 10.0),
        (member(HOUSE, "superstructure deck"), 7.5),
        (member(HOUSE, "superstructure deck", design_pressure_kn_m2=100.0, **PANEL), 9.68),
        (member(HOUSE, "other", region_element="short deckhouse deck", **PANEL), 6.4),
        (member(HOUSE, "other", region_element="lowest tier wall"), 5.25),
        (member(HOUSE, "other", region_element="upper tier wall"), 4.25),
        (
            member(
                HOUSE, "other", region_element="upper tier wall", design_pressure_kn_m2=64, **PANEL
            ),
            5.76,
        ),
    ],
)
def test_required_net_thickness(part, net_mm):
    found = verdict(part, SHIP, 19.0)
    assert found["required_net_mm"] == pytest.approx(net_mm, abs=0.001)
    assert found["required_margin_mm"] == pytest.approx(19 - net_mm, abs=0.001)
    assert found["renewal_mm"] == 18.0


def test_a_stiffener_needs_40_per_cent_of_its_plating():
    plate = member(FORE, "side shell", member="Bow")
    ship = design(member(FORE, "stiffener", part="web", attached_plate="bow"), plate, ship=SHIP)
    assert verdicts(ship)["required_net_mm"].iloc[0] == 7.2


def test_it_informs_and_does_not_judge():
    found = verdict(member(FORE, "side shell", as_built_mm=13.0), SHIP, 12.0)
    assert (found["status"], found["required_margin_mm"]) == (OK, -0.75)


@pytest.mark.parametrize(
    ("part", "label"),
    [
        (member(FORE, "side shell", design_pressure_kn_m2=300.0), "Stiffener spacing (m)"),
        (member(ENGINE, "longitudinal girder"), "Region element"),
    ],
)
def test_a_missing_input_is_named(part, label):
    found = verdict(part, SHIP)
    assert np.isnan(found["required_net_mm"])
    assert label in found["note"]


def test_a_stiffener_without_its_plating_says_what_was_left_out():
    assert "40% of its plating needs more input" in verdict(member(AFT, "stiffener"), SHIP).note


def test_a_member_that_its_region_does_not_cover_is_told_the_choices():
    note = verdict(member("machinery space", "bracket"), SHIP).note
    assert "'Region element' (platform, margin plate, centre girder," in note
    assert "'Category' (" in note
    assert "lowest tier wall" not in note
