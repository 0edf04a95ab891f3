"""UR S18, S19 and S21. Expected values are hand calculations from their clauses."""

import numpy as np
import pytest

from tests.rules.ships import BAND, CAPE, NO_LIMIT, OK, RENEW, design, statuses, verdict, verdicts

BULK = {"rule_set": "gross", "ship_type": "bulk carrier"}
BOX = {"rule_set": "gross", "ship_type": "container ship"}
GENERAL = {"rule_set": "gross", "ship_type": "other", "hatch_cover_ship_type": "other"}
COVER = {"category": "hatch cover plating", "as_built_mm": 10.0, "rule": "S21"}
INSIDE = {**COVER, "category": "hatch cover stiffener", "hatch_cover_skin": "double"}
COAMING = {**COVER, "category": "hatch coaming"}
S19 = {"rule": "UR S19", "as_built_mm": 18.0, "required_net_thickness_mm": 15.0}


@pytest.mark.parametrize(
    "part",
    [
        {"rule": "S18", "as_built_mm": 18.5},
        {"rule": "S18", "as_built_mm": 19.0, "given_addition_mm": 4.0},
        {"rule": "S18", "given_renewal_mm": 15.5},
        S19,
    ],
)
def test_bulkhead_with_a_net_thickness_of_15(part):
    assert verdict(part, BULK)["net_mm"] == 15.0
    assert statuses(part, BULK, 15.4, 15.5, 16.0, 16.1) == [RENEW, BAND, BAND, OK]


def test_s19_needs_its_net_thickness():
    found = verdict({"rule": "S19", "as_built_mm": 18.0}, BULK, 17.9)
    assert found["status"] == NO_LIMIT
    assert "Required net thickness (mm)" in found["note"]
    assert verdict(S19, BULK)["repair_mm"] == 17.5


@pytest.mark.parametrize(
    ("gauged_mm", "stool_mm", "needed"),
    [(17.0, 13.6, True), (17.0, 13.7, False), (15.0, 14.0, True), (15.0, 14.1, False)],
)
def test_gussets_at_equality_and_on_the_new_thickness(gauged_mm, stool_mm, needed):
    """0.8 x 17.0 = 13.6; a flange to renew counts as 17.5, and 0.8 x 17.5 = 14.0."""
    part = {**S19, "grade": "A", "stool_grade": "A", "stool_thickness_mm": stool_mm}
    assert ("Fit gussets" in verdict(part, BULK, gauged_mm)["note"]) == needed


def test_one_cover_under_three_rules():
    ships = [(COVER, BULK), ({**COVER, "rule": ""}, CAPE), (COVER, BOX)]
    found = [verdict(part, ship, 8.4) for part, ship in ships]
    assert [each["renewal_mm"] for each in found] == [8.5, 8.0, 9.0]
    assert [each["status"] for each in found] == [RENEW, BAND, RENEW]


@pytest.mark.parametrize(
    ("part", "ship", "renewal_mm", "top_mm"),
    [
        (COVER, BULK, 8.5, 9.0),
        (COVER, BOX, 9.0, 9.5),
        ({**COVER, "hatch_cover_skin": "double"}, GENERAL, 9.0, 9.5),
        ({**INSIDE, "hatch_cover_skin": "single"}, BULK, 8.5, 9.0),
        (INSIDE, GENERAL, 9.0, 9.5),
        (COAMING, BULK, 9.0, 9.5),
        (COAMING, {**BOX, "wastage_table": "classnk"}, 9.0, 9.5),
        ({**COAMING, "part_of_hull_girder": False}, GENERAL, 9.0, 9.5),
    ],
)
def test_the_band_includes_both_ends(part, ship, renewal_mm, top_mm):
    figures = (renewal_mm - 0.1, renewal_mm, top_mm, top_mm + 0.1)
    assert statuses(part, ship, *figures) == [RENEW, BAND, BAND, OK]


def test_double_skin_internals_have_no_band():
    assert statuses(INSIDE, BULK, 8.4, 8.5) == [RENEW, OK]


@pytest.mark.parametrize(
    ("table", "renewal_mm"), [("Nippon Kaiji Kyokai", 9.0), ("Tanker limits", np.nan)]
)
def test_only_classnk_ships_take_classnks_coaming_addition(table, renewal_mm):
    found = verdict(COAMING, {**BOX, "wastage_table": table})
    assert found["renewal_mm"] == pytest.approx(renewal_mm, nan_ok=True)


def test_a_net_thickness_for_a_coaming_left_to_class_is_to_be_confirmed():
    found = verdict({**COAMING, "required_net_thickness_mm": 8.0}, BOX)
    assert found["renewal_mm"] == 8.5
    assert "leaves this member to class" in found["note"]


def test_a_coaming_that_s21_leaves_to_class_takes_the_wastage_table():
    found = verdict({**COAMING, "part_of_hull_girder": True}, {**BOX, "wastage_table": "abs"})
    assert (found["renewal_mm"], found["band_rule"]) == (8.0, "gross")


@pytest.mark.parametrize(
    ("part", "ship", "label"),
    [
        (COVER, {"ship_type": "other"}, "Hatch cover ship type"),
        (COVER, GENERAL, "Hatch cover skin"),
        ({**COVER, "category": "hatch cover stiffener", "given_addition_mm": 1.5}, BULK, "skin"),
        (COAMING, GENERAL, "Part of hull girder"),
        ({**COVER, "category": "stiffener"}, {**BULK, "wastage_table": "classnk"}, "Category"),
    ],
)
def test_missing_inputs_are_named(part, ship, label):
    found = verdict(part, ship, 9.9)
    assert found["status"] == NO_LIMIT
    assert label in found["note"]


def test_a_stated_allowance_that_hides_a_stricter_rule_is_pointed_out():
    found = verdict({"rule": "S18", "as_built_mm": 20.0, "max_loss_pct": 25.0}, BULK)
    assert found["renewal_mm"] == 15.0
    assert "Rule gives 17 mm" in found["note"]


def test_a_flange_that_is_marked_for_renewal_counts_as_new_in_the_gusset_test():
    """0.8 x 17.5 = 14.0, though 0.8 x 17.0 = 13.6."""
    part = {**S19, "grade": "A", "stool_grade": "A", "stool_thickness_mm": 14.0}
    assert "Fit gussets" in verdicts(design(part, ship=BULK), 17.0, mark="holed")["note"].iloc[0]


def test_a_percentage_that_may_hide_a_stricter_rule_is_pointed_out():
    found = verdict({"rule": "S19", "as_built_mm": 20.0, "max_loss_pct": 25.0}, BULK, 18.0)
    assert "Rule may be stricter" in found["note"]


@pytest.mark.parametrize(("continuous", "renewal_mm"), [(False, 11.0), (True, 9.6)])
def test_a_drawn_coaming_is_hull_girder_only_if_continuous(continuous, renewal_mm):
    """S21 gives 12 - 1.5 + 0.5. Left to the BV table, it may lose 20%."""
    ship = design(
        {**COAMING, "as_built_mm": 12.0},
        ship={**GENERAL, "wastage_table": "bv"},
        geometry=[("M0", 5.0, 12.0, 5.0, 13.0)],
    )
    ship.geometry["inputs"] = [{"continuous": continuous}]
    assert verdicts(ship)["renewal_mm"].iloc[0] == renewal_mm
