"""UR S18, S19, S20 and S22. No worked example is published: expected values are by hand."""

import math

import numpy as np
import pytest

from monitor.rules.holds import corrugation, double_bottom, flooding
from monitor.rules.holds.bulkheads import described_bulkheads
from monitor.rules.holds.loading import described_holds, net_in_service_mm
from monitor.rules.steel import Steel
from tests.rules.flooded_ship import FLOORS, HOLDS, SHIP, STRAKES
from tests.rules.ships import BAND, NO_LIMIT, OK, RENEW, design, steps, verdicts

ORE = {"density_t_m3": 3.0, "repose_deg": 35.0}  # tan^2(27.5) = 0.27099


def ship_with(strakes=STRAKES, ship=SHIP, spaces=HOLDS, **changed):
    return design(*({**strake, **changed} for strake in strakes), ship=ship, spaces=spaces)


def without(record, *keys):
    return {key: value for key, value in record.items() if key not in keys}


@pytest.mark.parametrize(
    ("foremost", "small", "light", "share"),
    [
        (1, 0, 0, 1),
        (0, 0, 0, 0.9),
        (1, 0, 1, 0.95),
        (0, 1, 0, 0.85),
        (1, 1, 1, 0.9),
        (0, 1, 1, 0.8),
    ],
)
def test_flood_level(foremost, small, light, share):
    found = flooding.flood_level_m(
        depth_m=20, foremost=foremost, small_type_b=small, light_cargo=light
    )
    assert found == pytest.approx(20 * share)


@pytest.mark.parametrize(
    ("flood_m", "cargo_m", "pressure", "force"),
    [
        # 10.055 x 15 + 2.2825 x 9.81 x 5 x 0.27099; 1.5 (502.76 + (100.55 + 181.17) / 2 x 5)
        (20, 10, 181.17, 1810.6),
        # 10.055 x 5 + (45 - 3.5875) x 2.6584; 1.5 (398.76 + (79.75 + 160.37) / 2 x 5)
        (10, 20, 160.37, 1498.6),
        (20, 0, 150.83, 1696.8),  # water alone
        (20, 4, 150.83, 1696.8),  # cargo that stays below the stool's top
    ],
)
def test_flooded_hold(flood_m, cargo_m, pressure, force):
    at = {"flood_level_m": flood_m, "cargo_level_m": cargo_m, **ORE}
    assert flooding.flooded_pressure_kn_m2(level_m=5, **at) == pytest.approx(pressure, rel=1e-4)
    assert flooding.flooded_force_kn(foot_m=5, spacing_m=1.5, **at) == pytest.approx(
        force, rel=1e-4
    )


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


def test_credits_and_shear_buckling():
    assert corrugation.web_share(bracketed=False, stool_slope_deg=22.5) == pytest.approx(0.65)
    assert corrugation.shedder_area_cm2(flange_m=1, flange_mm=16, shedder_mm=9) == 30
    assert corrugation.shedder_area_cm2(flange_m=1, flange_mm=16, shedder_mm=25) == 40
    gusset = corrugation.gusset_area_cm2(height_m=2, width_m=0.7, gusset_mm=20, flange_mm=16)
    assert gusset == pytest.approx(112)
    # tau_E = 1.17544 t^2 on a web of 1 m: 57.6 at 7 mm, and 264.47 at 15 mm. tau_F is 135.68.
    critical = [corrugation.critical_shear_mpa(web_m=1, web_mm=t, yield_mpa=235) for t in (7, 15)]
    assert critical == pytest.approx([57.60, 118.28], rel=1e-3)


def test_wider_plate_makes_up_for_the_narrower():
    """14.9 sqrt(150 / 235) = 11.904, and sqrt(440 x 150 / 235 - 81) = 14.137."""
    at = {"width_m": 1, "pressure_kn_m2": 150, "yield_mpa": 235, "factor": 1}
    found = [corrugation.wider_thickness_mm(narrower_mm=mm, **at) for mm in (9, 20)]
    assert found == pytest.approx([14.137, 11.904], rel=1e-4)


def by_hand_ratio(lower_mm, middle_mm):
    """S19.4.2 for the small ship, with its areas summed about the tension flange."""

    def modulus(t, webs):
        beta = 1000 / t * math.sqrt(235 / 206_000)
        top, bottom, web, d = 5 * t * (2.25 / beta - 1.25 / beta**2), 5 * t, 10 * t * webs, 86.603
        axis = (top * d + web * d / 2) / (top + bottom + web)
        inertia = top * (d - axis) ** 2 + bottom * axis**2 + web * (d**2 / 12 + (d / 2 - axis) ** 2)
        return inertia / (d - axis)

    lower = modulus(lower_mm, 0.3)
    return 1000 * 3217.2 / (235 * (0.5 * lower + min(modulus(middle_mm, 1), 1.15 * lower)))


def test_s19_net_thickness_from_the_loads():
    """12,000 t at 1.78 t/m3 stands at 8.9888 + 0.2 + 0.6667 + 2 = 11.855 m, and governs.

    F = 1.5 (10.055 x 15^2 + 1.0625 x 2.6584 x 6.855^2) / 2 = 1796.4 kN, and M = 14.327 F / 8.
    The upper strake has 10.055 x 4.5 = 45.25 kN/m2, and needs 14.9 sqrt(45.25 / 235) = 6.54 mm.
    """
    (found,) = described_bulkheads(Steel(ship_with()))
    assert found.bulkhead.force_kn(found.bulkhead.heaviest) == pytest.approx(1796.4, rel=1e-4)
    lower, middle, upper = found.net.mm
    assert by_hand_ratio(lower, middle) == pytest.approx(1, abs=2e-3)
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


def test_a_stated_net_thickness_wins_and_is_queried():
    found = verdicts(ship_with(required_net_thickness_mm=10.0), 15.0).iloc[0]
    assert (found["renewal_mm"], found["status"]) == (10.5, OK)
    assert "flooding loads need" in found["note"]


def test_s18_loads_raise_the_limit_and_never_lower_it():
    ship = {**SHIP, "light_cargo_in_alternate_holds": False}
    thin, thick = (ship_with(ship=ship, rule="S18", as_built_mm=mm) for mm in (20.0, 30.0))
    lower, middle, _ = verdicts(thin)["net_mm"]
    assert by_hand_ratio(lower, middle) == pytest.approx(0.95, abs=2e-3)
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


def test_s20_allows_for_buckling_except_next_to_a_stool():
    """162 x 235^0.6 / (1200 / 12.5)^0.8 = 111.27 N/mm2."""
    found = double_bottom.allowable_shear_mpa(yield_mpa=235, spacing_mm=1200, net_mm=12.5)
    assert found == pytest.approx(111.27, rel=1e-3)
    beside, between, _ = (ends.strengths_kn(12.5)[0] for ends in bottom("S20").bottom.ends)
    assert (beside, between) == pytest.approx((25 * 135.68 / 1.1, 25 * 111.27 / 1.1), rel=1e-3)


def test_a_strong_bottom_is_limited_by_x2():
    """X_1 = 900 / 0.76083 = 1183, and X_2 = 900 + 10.055 x (18 - 5.4) = 1026.7."""
    found = double_bottom.bearable_pressure_kn_m2(
        capacity_kn_m2=900, depth_m=20, flood_level_m=20, double_bottom_m=2, density_t_m3=3
    )
    assert found == pytest.approx(1026.7, rel=1e-4)


def test_floors_left_out_lower_the_load_and_too_many_are_refused():
    whole, fewer = (bottom(floors=each).bottom for each in (FLOORS, FLOORS[1:]))
    assert fewer.allowed(np.full(2, 13.0)).ore_t < whole.allowed(np.full(3, 13.0)).ore_t
    assert "cannot have 24 ends" in bottom(floors=[*FLOORS, FLOORS[0]]).reason


@pytest.mark.parametrize(("rule", "net_mm"), [("S22", [14, 12, 12]), ("S20", [12.5, 12, 12])])
def test_a_good_reading_counts_only_under_s22_and_for_its_own_end(rule, net_mm):
    single = bottom(rule, [{**FLOORS[0], "ends_carried": 1}, *FLOORS[1:]]).bottom
    built_mm = np.full(3, 15.0)
    assert net_in_service_mm(single, built_mm, np.array([14, 12, np.nan])).tolist() == net_mm
    assert net_in_service_mm(single, built_mm, np.full(3, 14.5))[1] <= 13
