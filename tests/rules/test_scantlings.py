"""UR S21 and CSR-BC Ch 9. The cases here are by hand; most formulae are in tests/reference."""

import numpy as np
import pytest

from monitor.rules.facts import Site
from monitor.rules.scantlings import end_formulae
from monitor.rules.scantlings.margins import scantling_margins
from monitor.rules.steel import Steel
from tests.rules.ships import design, steps, verdicts

SIZES = {"rule_length_m": 200.0, "breadth_m": 32.0, "draught_m": 12.5, "block_coefficient": 0.85}
BULK = {"rule_set": "gross", "ship_type": "bulk carrier", "freeboard_length_m": 200, **SIZES}
BOX = {**BULK, "ship_type": "container ship", "speed_kn": 20}
CSR_BC = {**BULK, "rule_set": "csr-bc"}
PLATE = {"member": "Plate", "as_built_mm": 12.0, "grade": "A", "stiffener_spacing_m": 0.6}
AMIDSHIPS = {"hatch_x_m": 100, "hatch_position": "1"}  # 34.335 kN/m2
TOP = {**PLATE, **AMIDSHIPS, "hatch_element": "top plating", "plate_stress_ratio": 0}
BAR = {**PLATE, "member": "Bar", "part": "web", "profile": "FB 150x12", "attached_plate": "Plate"}
BAR |= {"stiffener_span_m": 3, "stiffener_ends": "clamped", "category": "stiffener"}
COVER_BAR = {**BAR, **AMIDSHIPS, "hatch_element": "cover stiffener"}
# P_A = 18.333 x 0.86 x (1.00375 x 9.75 - 6) = 59.702 kN/m2
SIDE = {"hatch_face": "side", "hatch_x_m": 100, "height_above_load_line_m": 6}
SIDE |= {"coaming_breadth_ratio": 0.8}
COAMING = {**PLATE, **SIDE, "hatch_element": "coaming plate"}
COAMING_BAR = {**BAR, **SIDE, "hatch_element": "coaming stiffener"}
SLAMMED = {"slamming_pressure_kn_m2": 400, "intermediate_longitudinals": False}
SLAMMED |= {"stiffener_span_m": 2.4}
FLOOR = {"category": "floor", "web_depth_mm": 2000, "opening_height_mm": 0, "slot_depth_mm": 0}
FLOOR |= {"web_panel_depth_m": 2, "web_panel_length_m": 0.8}
T, Z, A = "Thickness", "Section modulus", "Shear area"


def margins(member, ship, lowest_mm=10.0, plate=PLATE):
    parts = [member] if member["member"] == "Plate" else [member, plate]
    site = Site(Steel(design(*parts, ship=ship)))
    found = scantling_margins(site, np.zeros(len(parts)) + lowest_mm, np.full(len(parts), 2.0))
    return {margin.kind: margin for margin in found}


@pytest.mark.parametrize(
    ("member", "ship", "required"),
    [
        # F = 0.15556 and m = 1, so 69.334 kN/m2.
        ({**TOP, "cover_cargo_kn_m2": 60}, BOX, {T: 7.925}),
        # At rest 60 / 0.72 is more than 69.334 / 0.9.
        ({**COVER_BAR, "cover_cargo_kn_m2": 60}, BOX, {T: 4, Z: 159.57, A: 5.553}),
        (COVER_BAR, CSR_BC, {T: 10, Z: 82.185, A: 2.8586}),  # a flat bar needs 150 / 15
        ({**PLATE, **SLAMMED, **FLOOR}, CSR_BC, {T: 6.8}),  # t_3 = 8.5 x 0.8
    ],
)  # fmt: skip
def test_required_scantlings(member, ship, required):
    found = {kind: margin.required for kind, margin in margins(member, ship).items()}
    assert found == pytest.approx(required, rel=5e-4)


@pytest.mark.parametrize(
    ("kind", "opening_m", "thickness_mm"),
    [
        # t_1 = 0.5 x 400 x 6 / (2 x 1.5 x 135.68) = 2.948, and S_1 / a = 0.4.
        ("centre girder", 0, 10.8),  # t_3 = 5.4 x 2
        ("side girder", 0, 8.8),
        ("floor", 0, 6.8),  # t_3 = 8.5 x 0.8
        ("floor", 1, 7.066),  # t_2 = 1.75 (2.5^2 x 135.68 / 38 x 2.948)^(1/3)
    ],
)
def test_slammed_floors_and_girders(kind, opening_m, thickness_mm):
    found = end_formulae.slamming_web_mm(
        kind=kind, pressure_kn_m2=400, spacing_m=2, span_m=3, k=1, depth_m=2, opening_height_m=0.5,
        panel_depth_m=2, panel_length_m=0.8, opening_length_m=opening_m,
    )  # fmt: skip
    assert found == pytest.approx(thickness_mm, rel=5e-4)


def test_the_modulus_is_of_the_gauged_web_and_plating():
    """600 x 10 with 150 x 10: the axis is at 21 mm and I is 1,054.25 cm4, so Z = I / 13.9."""
    found = margins(COVER_BAR, BULK, 10.5)
    assert (found[Z].actual, found[A].actual) == pytest.approx((75.845, 15), rel=1e-4)
    assert [margin.met for margin in found.values()] == [True, False, True]


@pytest.mark.parametrize(
    ("member", "ship", "counted_mm"),
    [
        (TOP, BULK, 5.9),
        (TOP, CSR_BC, 6.4),
        ({**COVER_BAR, "hatch_cover_skin": "double"}, BULK, 6.4),
    ],
)
def test_s21_keeps_half_a_millimetre_above_the_net_thickness(member, ship, counted_mm):
    """UR S21 7.2, which spares the inside of a double skin. CSR-BC renews at the net thickness."""
    assert margins(member, ship, 6.4)[T].actual == pytest.approx(counted_mm)


def test_ungauged_plating_can_fail_a_stiffener_and_cannot_pass_it():
    assert margins(COVER_BAR, BULK, [12, np.nan])[Z].met is None
    assert margins(COVER_BAR, BULK, [9, np.nan])[Z].met is False


def test_a_superstructure_is_judged_gross():
    """0.55 x 20 x 0.6 x 9; m_a = 0.16157, so 0.05 x 0.868 x 36. The web counts as 10 + 2 mm."""
    beam = {**BAR, "region": "superstructure", "design_pressure_kn_m2": 20}
    found = margins(beam, CSR_BC, plate={**PLATE, "category": "superstructure deck"})
    figures = (found[Z].required, found[A].required, found[A].actual)
    assert figures == pytest.approx((59.4, 1.5624, 18), rel=1e-4)


def test_the_margin_is_shown_and_changes_no_status():
    ship = design({**COVER_BAR, "max_loss_pct": 30.0}, PLATE, ship=BULK)
    found = verdicts(ship, 10.5).iloc[0]
    assert (found["status"], found["required_net_mm"]) == ("acceptable", 4)
    assert "section modulus, 75.8 cm3, is below the required 82.18" in found["note"]
    assert {"Vertical weather load", "Section modulus as gauged"} <= {
        step.name for step in steps(ship, 10.0)
    }


@pytest.mark.parametrize(
    ("member", "ship", "said"),
    [
        ({**PLATE, "hatch_element": "top plating"}, BULK, "1, 1 raised, 2 or 2 raised"),
        ({**TOP, "hatch_x_m": 180}, BULK, "'Freeboard type'"),
        ({**TOP, "hatch_x_m": 280}, BULK, "beyond the bow"),
        ({**TOP, "cover_cargo_kn_m2": 30}, CSR_BC, "'Cover pressure (kN/m2)'"),
        (COAMING, {**BULK, "ship_type": "other"}, "'Hatch cover ship type'"),
        ({**COAMING_BAR, "attached_plate": "Nothing"}, BULK, "'Attached plate'"),
        ({**PLATE, **SLAMMED}, CSR_BC, "'Category'"),
    ],
)
def test_what_is_missing_is_named(member, ship, said):
    (found,) = margins(member, ship).values()
    assert found.met is None
    assert said in found.note
