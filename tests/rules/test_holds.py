"""UR S18, S19, S20 and S22. Their formulae are checked in tests/reference."""

import numpy as np
import pytest

from monitor.rules.holds import corrugation
from monitor.rules.holds.bulkheads import described_bulkheads
from monitor.rules.holds.loading import described_holds, net_in_service_mm
from monitor.rules.reviews import review
from monitor.rules.steel import Steel
from tests.reference import flooding as reference
from tests.rules.flooded_ship import FLOORS, HOLDS, SHIP, STRAKES
from tests.rules.ships import BAND, NO_LIMIT, OK, RENEW, design, steps, verdicts


def ship_with(strakes=STRAKES, ship=SHIP, spaces=HOLDS, **changed):
    return design(*({**strake, **changed} for strake in strakes), ship=ship, spaces=spaces)


def without(record, *keys):
    return {key: value for key, value in record.items() if key not in keys}


def test_section_modulus():
    """A stocky corrugation has the textbook d (3 a t_f + c t_w) / 6 = 86.6 x (300 + 150) / 6.

    With 1 m x 15 mm flanges, beta is 2.2517 and C_e 0.7527. The areas are 56.45 and 75 cm2, and
    45 for a web at 30%. The axis is 47.853 cm from the compression flange, and I is 270,940 cm4.
    """
    at = {"web_m": 1.0, "angle_deg": 60, "web_mm": 15, "yield_mpa": 235}
    stocky = corrugation.section_modulus_cm3(flange_m=0.5, flange_mm=20, **at)
    assert stocky == pytest.approx(6495.2, rel=1e-4)
    slender = corrugation.section_modulus_cm3(flange_m=1, flange_mm=15, web_share=0.3, **at)
    assert slender == pytest.approx(270_940 / 47.853, rel=1e-3)


def bending_ratio(lower_mm, middle_mm):
    """Of the small ship, with 12,000 t of the lightest ore."""
    load = reference.Load(df=20, foot=5, d1=11.855, density=1.78)
    it = reference.Corrugation(1, 1, 60, 14.327, 235, existing=True)
    return it.bending(load, (lower_mm, lower_mm), (middle_mm, middle_mm))


def test_s19_net_thickness_from_the_loads():
    """12,000 t at 1.78 t/m3 stands at 8.9888 + 0.2 + 0.6667 + 2 = 11.855 m, and governs.

    F = 1.5 (10.055 x 15^2 + 1.0625 x 2.6584 x 6.855^2) / 2 = 1796.4 kN, and M = 14.327 F / 8.
    The upper strake has 10.055 x 4.5 = 45.25 kN/m2, and needs 14.9 sqrt(45.25 / 235) = 6.54 mm.
    """
    (found,) = described_bulkheads(Steel(ship_with()))
    assert found.bulkhead.force_kn(found.bulkhead.heaviest) == pytest.approx(1796.4, rel=1e-4)
    lower, middle, upper = found.net.mm
    assert bending_ratio(lower, middle) == pytest.approx(1, abs=2e-3)
    assert middle / lower == pytest.approx(22 / 24, abs=1e-3)
    assert upper == 6.54
    # 0.8 F / (sin 60 x 117.5) = 14.123
    assert found.net.by_criterion["Shear stress"].tolist() == [14.13, 0, 0]


def test_s19_needs_no_typed_net_thickness_and_keeps_the_class_limit():
    ship = ship_with()
    net_mm = described_bulkheads(Steel(ship))[0].net.mm[0]
    for above_mm, status in ((0.49, RENEW), (0.5, BAND), (1.01, OK)):
        assert verdicts(ship, net_mm + above_mm)["status"].iloc[0] == status
    upper = verdicts(ship, 11.9).iloc[2]
    assert (upper["renewal_mm"], upper["status"], upper["repair_mm"]) == (12, RENEW, 16)
    assert "Thickness for bending capacity" in [step.name for step in steps(ship, 22.0)]


def test_without_a_class_limit_s19_condemns_but_does_not_pass():
    bare = design(*STRAKES, ship=without(SHIP, "wastage_table"), spaces=HOLDS)
    assert verdicts(bare, 15.0)["status"].tolist() == [RENEW, RENEW, NO_LIMIT]


def test_without_its_loads_the_class_limit_condemns_but_does_not_pass():
    """25% of 24, 22 and 16 mm leaves 18, 16.5 and 12."""
    ship = ship_with(ship=without(SHIP, "deadweight_t"))
    found = verdicts(ship, [17.9, 21.9, 12.0])
    assert found["status"].tolist() == [RENEW, NO_LIMIT, NO_LIMIT]
    assert found["note"].str.contains("'Freeboard type'").all()
    assert [step.result for step in steps(ship, 17.9) if step.name == "Class limit"] == ["18 mm"]


def test_one_missing_input_is_one_warning():
    bar = {"hatch_element": "top plating", "as_built_mm": 10.0, "member": "Cover"}
    ship = design(bar | {"side": "P"}, bar | {"side": "S"}, ship=SHIP)
    said = [problem.message for problem in review(ship) if "thickness check" in problem.message]
    assert len(said) == 1


def test_a_stated_net_thickness_wins_and_is_queried():
    found = verdicts(ship_with(required_net_thickness_mm=10.0), 15.0).iloc[0]
    assert (found["renewal_mm"], found["status"]) == (10.5, OK)
    assert "flooding loads need" in found["note"]


def test_s18_loads_raise_the_limit_and_never_lower_it():
    ship = {**SHIP, "light_cargo_in_alternate_holds": False}
    thin, thick = (ship_with(ship=ship, rule="S18", as_built_mm=mm) for mm in (20.0, 30.0))
    lower, middle, _ = verdicts(thin)["net_mm"]
    assert bending_ratio(lower, middle) == pytest.approx(0.95, abs=2e-3)
    assert verdicts(thick)["net_mm"].tolist() == [26.5] * 3


@pytest.mark.parametrize(
    ("ship", "said"),
    [
        (ship_with(ship=without(SHIP, "deadweight_t")), "'Freeboard type' (under"),
        (ship_with(spaces={}), "'Hold length (m)' for No.1 hold and No.2 hold"),
        (ship_with([STRAKES[0], STRAKES[2]]), "just above 8 m"),
        (ship_with(corrugation_plate="flange"), "listed for the web"),
        (ship_with(grade=""), "'Grade' for M0, M1 and M2"),
        (ship_with(foot_plates="gussets"), "'Gusset width (m)'"),
        (ship_with([*STRAKES[:2], {**STRAKES[2], "corrugation_web_m": 2.0}]), "differ in"),
        (ship_with(space_2=""), "Name the hold on each face"),
    ],
)
def test_what_is_missing_is_named(ship, said):
    found = verdicts(ship, 23.0).iloc[0]
    assert found["status"] == NO_LIMIT
    assert said in found["note"]


@pytest.mark.parametrize(
    ("plates", "net_mm", "height_m", "said"),
    [
        ("shedders", 15.3, 0.8, "from a net thickness of 15.38 mm"),
        ("shedders", 15.4, 0.4, ""),
        ("gussets", 20.4, 0.8, "from a net thickness of 20.50 mm"),
        ("gussets", 20.5, 0.4, "half as high as a flange is wide"),
        ("gussets", 20.5, 0.5, ""),
    ],
)
def test_s18_gives_no_credit_for_foot_plates_that_are_too_small(plates, net_mm, height_m, said):
    """The flange is 1 m wide, and 24 - 3.5 mm net."""
    fitted = {"foot_plates": plates, "foot_plate_net_thickness_mm": net_mm, "gusset_width_m": 1}
    fitted |= {"foot_plate_height_m": height_m, "rule": "S18"}
    strakes = [
        {**STRAKES[0], "strake_top_m": 7.2},
        {**STRAKES[1], "strake_foot_m": 7.2},
        STRAKES[2],
    ]
    ship = ship_with(strakes, {**SHIP, "light_cargo_in_alternate_holds": False}, **fitted)
    (found,) = described_bulkheads(Steel(ship))
    assert said in found.reason
    assert (found.bulkhead is None) == bool(said)


def bottom(rule="S22", floors=FLOORS):
    spaces = {**HOLDS, "No.1 hold": {**HOLDS["No.1 hold"], "hold_loading_rule": rule}}
    return described_holds(Steel(design(*floors, ship=SHIP, spaces=spaces)))[0]


def test_allowable_load_under_s22():
    """At 13 mm, with tau_a = 135.68: a floor's end has 3206.9 and 2204.8 kN, a girder's 2300.6.

    C_h = 18 x 2204.8 + 10 x 2300.6 = 62,692 on 10 x 2.5 x 17 m2, so Z_1 = 147.51.
    C_e = 80,731 on 10 x 2.5 x 19.2 m2, so Z_2 = 168.19. E = h_f = 18, so X_1 = 147.51 / 0.76083.
    h_1 = 6.588 m, V = 750 x 6.588 - 150 - 500 = 4290.9 m3, and W = 3 V / 1.05.
    Steel: X = 169.67 and h_1 = 2.2032 m, so V = 25 (66.097 - 15.964) - 150 = 1103.3 m3.
    """
    allowed = bottom().bottom.allowed(np.full(3, 13.0))
    assert allowed.ore_t == pytest.approx(12_260, rel=2e-4)
    assert allowed.steel_products_t == pytest.approx(7.85 * 1103.3, rel=2e-4)


def test_floors_left_out_lower_the_load_and_too_many_are_refused():
    whole, fewer = (bottom(floors=each).bottom for each in (FLOORS, FLOORS[1:]))
    assert fewer.allowed(np.full(2, 13.0)).ore_t < whole.allowed(np.full(3, 13.0)).ore_t
    assert "cannot have 24 ends" in bottom(floors=[*FLOORS, FLOORS[0]]).reason


def test_the_floors_next_to_the_stools_cannot_count_in_full():
    floors = [{**FLOORS[1], "ends_carried": 20}, FLOORS[2]]
    assert "'Next to stool' set to yes" in bottom(floors=floors).reason


@pytest.mark.parametrize(("rule", "net_mm"), [("S22", [14, 12, 12]), ("S20", [12.5, 12, 12])])
def test_a_good_reading_counts_only_under_s22_and_for_its_own_end(rule, net_mm):
    single = bottom(rule, [{**FLOORS[0], "ends_carried": 1}, *FLOORS[1:]]).bottom
    built_mm = np.full(3, 15.0)
    assert net_in_service_mm(single, built_mm, np.array([14, 12, np.nan])).tolist() == net_mm
    assert net_in_service_mm(single, built_mm, np.full(3, 14.5))[1] <= 13
