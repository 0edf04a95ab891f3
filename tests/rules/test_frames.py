"""UR S31. Expected values are hand calculations, shown in each test."""

import numpy as np
import pandas as pd
import pytest

from monitor.rules.frame_loads import Hull, frame_forces, head_sea_kpa, moment_coefficients
from monitor.rules.frames import coating_allowance_mm
from tests.rules.ships import (
    BAND,
    NO_LIMIT,
    NOT_GAUGED,
    OK,
    RENEW,
    design,
    statuses,
    steps,
    verdict,
    verdicts,
)

SHIP = {"rule_set": "gross", "ship_type": "bulk carrier", "rule_length_m": 180.0}
WEB = {
    "rule": "S31",
    "category": "hold frame",
    "part": "web",
    "space_1": "No.1 hold",
    "grade": "A",
    "profile": "T 450x12+150x15",
    "as_built_mm": 12.0,
    "frame_zone": "B",
    "frame_from": 150,
}
HULL = Hull(200.0, 30.0, 12.0, 0.8, 1.0, 7.5, 3.6)
LOADED = {
    **SHIP,
    "rule_length_m": 200.0,
    "breadth_m": 30.0,
    "draught_m": 12.0,
    "block_coefficient": 0.8,
    "bilge_keel": True,
    "wastage_table": "classnk",
}
LOADS = {
    "frame_x_m": 100.0,
    "frame_foot_m": 6.0,
    "stiffener_span_m": 8.0,
    "stiffener_spacing_m": 0.8,
    "lower_bracket_length_m": 1.0,
    "web_angle_deg": 90.0,
    "integral_bracket": False,
    "scallop_depth_mm": 0.0,
}


def test_web_in_the_foremost_hold():
    """t_S12 = 1.15 x 12.4; t_COAT = 10.695; t_REN = max(7.695, 9.0, 6.92, 8.0)."""
    part = {**WEB, "shear_renewal_thickness_mm": 8.0, "bracket_meets_s12": True}
    found = verdict(part, SHIP, 9.0)
    assert found[["renewal_mm", "substantial_mm", "repair_mm"]].tolist() == [9.0, 10.695, 12.834]
    assert statuses(part, SHIP, 9.0, 9.1, 10.6, 10.695, 10.7) == [RENEW, BAND, BAND, BAND, OK]


@pytest.mark.parametrize(
    ("change", "renewal_mm"),
    [
        ({"as_built_mm": 10.0, "frame_zone": "C"}, 7.695),  # (a) 10.695 - 3
        ({"profile": "T 650x12+150x15"}, 10.0),  # (c) 650 / 65
        ({"profile": "T 650x12+150x15", "frame_zone": "C"}, 9.0),
        ({"profile": "T 650x12+150x15", "tripping_brackets": True}, 9.0),
        ({"profile": "L 565x150x12/15"}, 10.0),  # 550 / 55
        ({"profile": "T 550x12+150x15", "grade": "AH36"}, 9.972),  # 550 / (65 sqrt 0.72)
        ({"shear_renewal_thickness_mm": 9.5}, 9.5),  # (d)
        ({"shear_renewal_thickness_mm": 13.0}, 10.695),  # capped at 0.75 t_S12
    ],
)
def test_each_criterion_can_govern(change, renewal_mm):
    assert verdict({**WEB, **change}, SHIP, 10.5)["renewal_mm"] == pytest.approx(renewal_mm, 1e-4)


def test_shear_counts_only_once_the_lower_part_is_down_to_t_coat():
    found = verdict({**WEB, "shear_renewal_thickness_mm": 9.5}, SHIP, 10.7)
    assert found["renewal_mm"] == 9.0
    assert "raises t_REN to 9.5 mm" in found["note"]


@pytest.mark.parametrize(("built_mm", "renewal_mm"), [(11.0, 8.618), (10.5, 10.0)])
def test_relief_abaft_the_collision_bulkhead(built_mm, renewal_mm):
    """It needs t_AB > 1.65 x 6.4 = 10.56, and is then (10^2 x 6.4)^(1/3)."""
    part = {**WEB, "web_depth_mm": 650.0, "as_built_mm": built_mm}
    part |= {"abaft_collision_bulkhead": True, "shear_renewal_thickness_mm": 6.4}
    assert verdict(part, SHIP)["renewal_mm"] == pytest.approx(renewal_mm, abs=5e-4)


def test_brackets_take_their_own_least_thickness():
    """Hold 3: t_w,min = 12.4. Lower bracket 0.75 x 14.4; upper 0.75 x the fitted web of 13."""
    web = {**WEB, "space_1": "Cargo hold No. 3", "as_built_mm": 13.0}
    ship = design(*({**web, "frame_zone": zone} for zone in "ABD"), ship=SHIP)
    assert verdicts(ship)["substantial_mm"].tolist() == [10.8, 9.75, 9.75]


@pytest.mark.parametrize(("integral", "renewal_mm"), [(True, 11.0), (False, 10.0), (None, np.nan)])
def test_an_integral_bracket_takes_at_least_the_frames_depth_criterion(integral, renewal_mm):
    """Bracket 870 / 87 = 10; frame 715 / 65 = 11."""
    bracket = {**WEB, "frame_zone": "A", "web_depth_mm": 870.0}
    frame = {**WEB, "web_depth_mm": 715.0} | (
        {} if integral is None else {"integral_bracket": integral}
    )
    found = verdicts(design(bracket, frame, ship=SHIP))["renewal_mm"].iloc[0]
    assert found == pytest.approx(renewal_mm, nan_ok=True)


def test_table_1_is_interpolated():
    found = coating_allowance_mm(
        np.array([90, 125, 175, 250.0]), np.array([0, 1, 1, 0.0]), np.array([1, 0, 1, 1], bool)
    )
    assert found.tolist() == [2.5, 2.5, 3.75, 3.0]


def test_forces():
    """C = 9.75; p_11 = 31.2; p_1 = 75.729 at the waterline, 64.929 at 6 m, 60.729 at 14 m.

    c_r = 1.05236; p_2 = 13 (3.75842 + 1.30286 (0.7 + 2 z / T)) = 77.653 at 6 m, 84.590 at 14 m.
    P_S = 0.8 x 6 x 60.3315 / 2.
    """
    x, foot, span, spacing = np.array([[100.0], [6.0], [8.0], [0.8]])
    forces = frame_forces(HULL, x_m=x, foot_m=foot, span_m=span, spacing_m=spacing)
    found = [forces.still_water_kn[0], forces.head_sea_kn[0], forces.beam_sea_kn[0]]
    assert found == pytest.approx([144.80, 402.10, 519.18], abs=0.01)


def test_still_water_on_a_frame_wholly_under_water():
    """0.8 x 4 x 10.05525 x (6 + 2) / 2."""
    x, foot, span, spacing = np.array([[100.0], [6.0], [4.0], [0.8]])
    forces = frame_forces(HULL, x_m=x, foot_m=foot, span_m=span, spacing_m=spacing)
    assert forces.still_water_kn[0] == pytest.approx(128.707, abs=0.001)


def test_head_sea_grows_towards_the_ends():
    """k_s = 1.72797 aft, 1.63125 at 0.8 L and 2.4625 forward; p = 43.875 k_s + 40.629."""
    found = head_sea_kpa(HULL, np.array([0, 160, 200.0]), np.full(3, 12.0))
    assert found == pytest.approx([116.443, 112.200, 148.671], abs=0.001)


def test_table_2_is_interpolated():
    m_a, m_b = moment_coefficients([0.05, 0.09, 0.2], empty_hold=True)
    assert (m_a, m_b.tolist()) == (10, pytest.approx([17, 18, 22]))


def lower_part(**changes):
    zones = {"A": "T 600x12+150x15", "B": "T 350x12+150x15"}
    frame = {**WEB, **LOADS, "space_1": "Hold 3", "attached_plate": "Shell", **changes}
    frame = {key: value for key, value in frame.items() if value is not None}
    flange = {"part": "flange", "as_built_mm": 15.0}
    parts = [
        {**frame, "member": f"Fr 150 {zone}", "frame_zone": zone, "profile": profile, **part}
        for part in ({}, flange)
        for zone, profile in zones.items()
    ]
    shell = {"member": "Shell", "category": "side shell", "as_built_mm": 16.0}
    return design(*parts, shell, ship=LOADED, spaces={"Hold 3": {"empty_when_loaded": False}})


def test_shear_check_from_the_loads():
    """P_a = 663.97, P_b = 497.98 kN. Section b: 600 x 497.98 / (350 x 94) = 9.082 > 7.064."""
    found = verdicts(lower_part(), [11.9, 9.7, 15, 15, 16])
    assert found["renewal_mm"].iloc[1] == pytest.approx(9.082, abs=0.001)
    names = [step.name for step in steps(lower_part(), [11.9, 9.7, 15, 15, 16], part_id=102)]
    assert {"Force at section a", "Shear at section b", "Criterion (d)"} <= set(names)


def test_a_scallop_at_a_separate_bracket_is_taken_off_the_web():
    """600 x 497.98 / ((350 - 20) x 94) = 9.632."""
    gauged = [11.9, 9.6, 15, 15, 16]
    found = verdicts(lower_part(scallop_depth_mm=20.0), gauged).iloc[1]
    assert (found["renewal_mm"], found["status"]) == (pytest.approx(9.632, abs=0.001), RENEW)
    unknown = verdicts(lower_part(scallop_depth_mm=None), gauged).iloc[1]
    assert "Scallop depth (mm)" in unknown["note"]
    assert "may need renewal" in unknown["note"]
    integral = verdicts(lower_part(scallop_depth_mm=None, integral_bracket=True), gauged).iloc[1]
    assert integral["renewal_mm"] == pytest.approx(9.082, abs=0.001)


@pytest.mark.parametrize(
    ("bracket", "frame", "renewal_mm"),
    [
        ("T 803x12+150x15", "L 365x100x12/15", 11.0),  # 803 / 73
        ("L 885x150x12/15", "T 350x12+150x15", 10.0),  # 870 / 87
    ],
)
def test_a_brackets_depth_ratio_goes_by_its_frames_flange(bracket, frame, renewal_mm):
    zones = {**WEB, "frame_zone": "A", "profile": bracket}, {**WEB, "profile": frame}
    assert verdicts(design(*zones, ship=SHIP))["renewal_mm"].iloc[0] == renewal_mm


def test_a_lower_bracket_without_a_flange_is_no_pass():
    bracket = {**WEB, "frame_zone": "A", "profile": "FB 600x12", "bracket_meets_s12": True}
    found = verdicts(design(bracket, WEB, ship=SHIP), [12.2, 12.0])  # t_COAT of zone A is 12.195
    assert found["status"].tolist() == [NO_LIMIT, OK]
    assert "S31.2.1.3" in found["note"].iloc[0]


def test_a_web_near_t_ren_and_above_t_coat_is_pointed_out():
    """t_REN = 0.75 x 16 = 12; three quarters of the 4 mm leave 13."""
    part = {**WEB, "frame_zone": "C", "as_built_mm": 16.0}
    found = [verdict(part, SHIP, each) for each in (12.9, 13.0)]
    assert [(each["status"], "75%" in each["note"]) for each in found] == [(OK, True), (OK, False)]


def test_a_flange_follows_the_class_table():
    found = verdicts(lower_part(), [12, 12, 11.25, 11.2, 16])
    assert found["status"].tolist() == [OK, OK, BAND, RENEW, OK]


@pytest.mark.parametrize(("flange_mm", "expected"), [(15.0, OK), (13.0, RENEW)])
def test_bending_check_of_a_short_bracket(flange_mm, expected):
    """h_B = 0.1 h: Z_b = 1000 x 663.97 x 8 / (22 x 211.5) = 1141.6 cm3.

    On 800 x 16 plating, 350 x 12 + 150 x 15 has 1197 cm3, and with a 13 mm flange 1101 cm3.
    """
    found = verdicts(lower_part(lower_bracket_length_m=0.8), [12, 12, 15, flange_mm, 16])
    assert found["status"].tolist() == [expected] * 4 + [OK]
    assert ("to 1370 cm3" in found["note"].iloc[0]) == (expected == RENEW)


def test_a_bending_check_that_is_due_but_cannot_be_made_is_no_pass():
    found = verdict({**WEB, "bracket_meets_s12": False}, SHIP, 12.0)
    assert found["status"] == NO_LIMIT
    assert "Attached plate" in found["note"]


def test_not_knowing_whether_bending_is_due_is_no_pass():
    found = verdict(WEB, SHIP, 12.0)
    assert (found["status"], found["note"]) == (
        NO_LIMIT,
        "The bending check needs more input. On the Members sheet, give 'Bracket meets S12' "
        "(whether the lower bracket's length and depth meet UR S12: yes or no).",
    )


def test_a_part_that_was_not_gauged_does_not_fail_the_bending_check():
    """Section b passes as built (1197 > 1141.6 cm3), and fails with its flange at its limit."""
    ship = lower_part(lower_bracket_length_m=0.8)
    assert set(verdicts(ship)["status"]) == {NOT_GAUGED}
    found = verdicts(ship, [12, 12, 15, np.nan, 16])
    assert found["status"].tolist() == [NO_LIMIT, NO_LIMIT, NO_LIMIT, NOT_GAUGED, OK]
    assert "readings of zone B's web, flange" in found["note"].iloc[1]


def test_a_short_bracket_is_checked_whatever_is_said_of_it():
    ship = lower_part(lower_bracket_length_m=0.8, bracket_meets_s12=True)
    assert verdicts(ship, [12, 12, 15, 13, 16])["status"].iloc[0] == RENEW


def test_a_zone_that_fails_in_bending_is_not_also_to_be_coated():
    ship = lower_part(lower_bracket_length_m=0.8, integral_bracket=True)
    found = verdicts(ship, [12, 9.7, 15, 13, 16]).iloc[0]
    assert found["status"] == RENEW
    assert "coat" not in found["note"]


def test_a_zone_that_may_go_with_its_neighbour_is_no_pass():
    frame = {**WEB, "bracket_meets_s12": True, "shear_renewal_thickness_mm": 5.0}
    found = verdicts(design({**frame, "frame_zone": "A"}, frame, ship=SHIP), [9.0, 12.0])
    assert found["status"].tolist() == [RENEW, NO_LIMIT]


def test_work_that_spreads_to_a_zone_that_is_not_listed_is_named():
    assert "Renew zone B too" in verdict({**WEB, "frame_zone": "C"}, SHIP, 9.0)["note"]


def test_missing_inputs_leave_only_what_is_certain():
    part = {**WEB, "grade": ""}
    assert statuses(part, SHIP, 9.0, 10.0, 11.9) == [RENEW, BAND, NO_LIMIT]
    assert "may need renewal" in verdict(part, SHIP, 10.0)["note"]
    assert "Foremost hold" in verdict({**WEB, "space_1": "Ore hold"}, SHIP, 11.9)["note"]


def form_frames(*frames, **inputs):
    """Frames as form TM7 S31 gives them: t_REN 9 and t_COAT 10."""
    figures = {"as_built_mm": 12.0, "given_renewal_mm": 9.0, "given_substantial_mm": 10.0}
    return design(
        *(
            {"member": f"{name} zone {zone}", "side": side, "rule": "S31", **figures, **inputs}
            for name, side in frames
            for zone in "ABCD"
        )
    )


@pytest.mark.parametrize(
    ("gauged", "integral", "expected"),
    [
        ([9, 11, 11, 11], True, [RENEW, RENEW, OK, OK]),
        ([11, 9, 11, 11], True, [RENEW, RENEW, OK, OK]),
        ([9, 11, 11, 11], False, [RENEW, OK, OK, OK]),
        ([11, 10, 11, 11], True, [BAND, BAND, OK, OK]),
        ([11, 11, 9, 11], True, [OK, RENEW, RENEW, OK]),
        ([11, 11, 10, 11], False, [OK, BAND, BAND, BAND]),
        ([11, 11, 11, 9], True, [OK, OK, OK, RENEW]),
        ([11, 11, 11, 10], True, [OK, OK, BAND, BAND]),
        ([np.nan, np.nan, 9, 10], True, [NOT_GAUGED, RENEW, RENEW, BAND]),
    ],
)
def test_work_spreads_within_one_frame(gauged, integral, expected):
    ship = form_frames(("Fr 71", "P"), ("Fr 71", "S"), ("Fr 72", "P"), integral_bracket=integral)
    assert verdicts(ship, gauged + [11] * 8)["status"].tolist() == expected + [OK] * 8


def test_spread_names_its_cause_and_what_it_cannot_know():
    found = verdicts(form_frames(("Fr 71", "P")), [9, 11, 11, 10])
    assert "give Integral bracket" in found["note"].iloc[1]
    assert found["note"].iloc[2].startswith("Blast and coat with zone D of this frame.")
    assert found["rule"].iloc[2] == "IACS UR S31 S31.2.2"


def test_frames_that_share_a_holds_range_are_told_apart_by_name():
    ship = form_frames(("Fr 71", "P"), ("Fr 72", "P"), frame_from=60, frame_to=90)
    found = verdicts(ship, [11, 11, 9, 11] + [11] * 4)
    assert found["status"].tolist() == [OK, RENEW, RENEW, OK] + [OK] * 4


def test_a_zone_renewed_since_is_left_alone():
    days = {
        "gauged_on": pd.Timestamp("2026-01-10"),
        "renewed_on": pd.to_datetime([None, "2026-02-01", None, None]),
    }
    found = verdicts(form_frames(("Fr 71", "P")), [11, 12, 9, 11], **days)
    assert found["status"].tolist() == [OK, OK, RENEW, OK]


@pytest.mark.parametrize(
    ("b_gauged", "b_renewed", "status"),
    [
        ("2026-01-10", None, NO_LIMIT),
        ("2026-01-10", "2016-01-10", NO_LIMIT),
        ("2026-01-25", "2026-01-25", OK),
        ("2026-02-02", None, OK),
    ],
)
def test_renewing_zone_c_alone_does_not_clear_zone_b(b_gauged, b_renewed, status):
    days = {
        "gauged_on": pd.to_datetime(["2026-01-10", b_gauged, "2026-02-01", "2026-01-10"]),
        "renewed_on": pd.to_datetime([None, b_renewed, "2026-02-01", None]),
    }
    found = verdicts(form_frames(("Fr 71", "P")), [11, 11, 12, 11], **days)
    assert found["status"].tolist() == [OK, status, OK, OK]


@pytest.mark.parametrize(
    ("renewed", "old_mm", "zone_a"),
    [
        ("B", np.nan, NO_LIMIT),
        ("B", 9.1, OK),
        ("BC", np.nan, OK),
        ("BC", 9.0, NO_LIMIT),
        ("AB", 9.0, OK),
    ],
)
def test_an_integral_bracket_goes_with_a_wasted_zone_b(renewed, old_mm, zone_a):
    new = pd.to_datetime(["2026-02-01" if zone in renewed else None for zone in "ABCD"])
    days = {"gauged_on": new.fillna(pd.Timestamp("2026-01-10")), "renewed_on": new}
    days["replaced_mm"] = [np.nan, old_mm, np.nan, np.nan]
    found = verdicts(form_frames(("Fr 71", "P"), integral_bracket=True), 11.0, **days)
    assert found["status"].tolist() == [zone_a, OK, OK, OK]


BRACKET = {**WEB, "frame_zone": "A", "as_built_mm": 14.0, "space_1": "No.3 hold"}
BRACKET |= {"bracket_meets_s12": True, "symmetric_flange": True, "profile": ""}


@pytest.mark.parametrize("allowance", [{"max_loss_pct": 25.0}, {"max_loss_mm": 3.5}])
def test_a_general_allowance_does_not_switch_the_rule_off(allowance):
    """It leaves 10.5 mm, where a web of 1000 mm needs 1000 / 87 = 11.49."""
    part = {**BRACKET, **allowance, "integral_bracket": False, "frame_web_mm": 12.0}
    assert statuses(part, SHIP, 10.5, 11.4) == [RENEW, NO_LIMIT]
    assert statuses({**part, "web_depth_mm": 1000.0}, SHIP, 11.4, 11.5) == [RENEW, OK]


def test_a_stricter_general_allowance_counts():
    found = verdict({**BRACKET, "web_depth_mm": 1000.0, "max_loss_pct": 10.0}, SHIP, 12.5)
    assert found[["renewal_mm", "status", "limit_source"]].tolist() == [12.6, RENEW, "drawings"]


def test_the_brackets_own_depth_comes_before_its_profiles():
    part = {**BRACKET, "profile": "T 450x14+150x15", "lower_bracket_depth_mm": 1000.0}
    assert verdict(part, SHIP, 11.2)["renewal_mm"] == pytest.approx(1000 / 87)


@pytest.mark.parametrize(("integral", "expected"), [(True, NO_LIMIT), (False, OK)])
def test_a_bracket_that_cannot_be_judged_may_take_the_frame(integral, expected):
    frame = {**WEB, "space_1": "No.3 hold", "integral_bracket": integral}
    found = verdicts(design(BRACKET, frame, ship=SHIP), [11.4, 12.0])
    assert found["status"].tolist() == [NO_LIMIT, expected]
