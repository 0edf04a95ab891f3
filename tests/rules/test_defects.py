"""Pitting, edges and grooves. Expected values are hand calculations from UR Z10.2 and S31."""

import numpy as np
import pytest

from tests.rules.ships import (
    BAND,
    CAPE,
    CSR,
    NO_LIMIT,
    NOT_GAUGED,
    OK,
    RENEW,
    design,
    steps,
    verdict,
)

PLATE = {"as_built_mm": 16.0, "given_addition_mm": 3.0}  # pit: min(11.2, 12.0)
SHELL = {"category": "side shell", "as_built_mm": 18.0, "given_addition_mm": 3.5}
BESIDE = {**SHELL, "pits_beside_frame": True}  # above min(12.6, 14.5)
FRAME = {"category": "hold frame", "part": "web", "as_built_mm": 20.0, "given_addition_mm": 4.0}
BAR = {"profile": "FB 200x15", "part": "web", "as_built_mm": 15.0, "given_addition_mm": 3.0}
TEE = {"profile": "T 300x10+100x15", "part": "web", "as_built_mm": 10.0, "given_addition_mm": 4.0}
FLANGE = {**TEE, "part": "flange", "as_built_mm": 15.0, "given_addition_mm": 3.0}
S31 = {"rule": "S31", "as_built_mm": 12.0, "given_renewal_mm": 9.5, "given_substantial_mm": 10.0}
GROSS = {"rule": "gross", "as_built_mm": 10.0, "max_loss_pct": 20.0}


def pit(gauged_mm, intensity_pct=10.0):
    return {"kind": "pitting", "gauged_mm": gauged_mm, "intensity_pct": intensity_pct}


def edge(gauged_mm, extent_mm):
    return {"kind": "edge", "gauged_mm": gauged_mm, "extent_mm": extent_mm}


def groove(gauged_mm, extent_mm):
    return {"kind": "grooving", "gauged_mm": gauged_mm, "extent_mm": extent_mm}


@pytest.mark.parametrize(
    ("part", "defect", "expected"),
    [
        (PLATE, pit(11.2), OK),
        (PLATE, pit(11.1), RENEW),
        (PLATE, pit(11.2, 19.9), OK),
        (PLATE, pit(12.9, 20), RENEW),
        (PLATE, pit(13.0, 20), BAND),
        (PLATE, pit(13.5, np.nan), OK),
        (PLATE, pit(12.0, np.nan), NO_LIMIT),
        (PLATE, pit(11.1, np.nan), RENEW),
        (PLATE, {**pit(15.0), "mark": "holed"}, RENEW),
        (BESIDE, pit(12.6), RENEW),
        (BESIDE, pit(12.7, 25), OK),
        (SHELL, pit(12.6), NO_LIMIT),
        (SHELL, pit(12.7), OK),
        ({**SHELL, "pits_beside_frame": False}, pit(12.6), OK),
        (FRAME, groove(15.0, 10), RENEW),
        (FRAME, pit(15.1), OK),
        # A groove in a frame must meet 8.4 as well: min(15, 15.5) here, and never under 6 mm.
        ({**FRAME, "web_depth_mm": 400.0}, groove(15.1, 30), OK),
        ({**FRAME, "web_depth_mm": 400.0}, groove(15.1, 31), RENEW),
        (FRAME, groove(15.1, 30), NO_LIMIT),
        ({**TEE, "category": "hold frame", "given_addition_mm": 4.5}, groove(5.9, 20), RENEW),
        ({**TEE, "category": "hold frame", "given_addition_mm": 4.5}, groove(6.0, 20), OK),
        (BAR, edge(10.5, 49), OK),
        (BAR, edge(10.4, 49), RENEW),
        (BAR, edge(10.5, 50), RENEW),
        (FLANGE, edge(10.5, 24), OK),
        (FLANGE, edge(10.5, 25), RENEW),
        ({**PLATE, "opening_size_mm": 400.0}, edge(5.0, 80), OK),
        ({**PLATE, "opening_size_mm": 400.0}, edge(12.9, 81), RENEW),
        (PLATE, edge(12.9, 80), NO_LIMIT),
        (PLATE, edge(12.9, 101), RENEW),
        (TEE, groove(6.0, 30), OK),
        (TEE, groove(5.9, 30), RENEW),
        (TEE, groove(6.0, 31), BAND),
        ({**BAR, "profile": "FB 100x15"}, groove(11.25, 15), OK),
        ({**BAR, "profile": "FB 100x15"}, groove(11.25, 16), RENEW),
        (S31, pit(9.0), OK),
        (S31, groove(8.9, 5), RENEW),
        ({**GROSS, "rule": "S31", "category": "side shell"}, pit(7.0), OK),
        ({**GROSS, "rule": "S31 plating"}, pit(6.9), RENEW),
        (GROSS, pit(8.0), OK),
        (GROSS, pit(7.9), NO_LIMIT),
    ],
)
def test_a_defect_on_sound_steel(part, defect, expected):
    found = verdict(part, CAPE, part["as_built_mm"], [defect])
    assert (found["defect_status"], found["status"]) == (expected, expected)
    assert found["allowance_used"] == 0
    assert (f"The {defect['kind']} reading" in found["note"]) == (expected != OK)


def test_tankers_have_no_rule_for_side_structure():
    found = verdict(SHELL, {**CSR, "ship_type": "oil tanker"}, 18.0, [pit(12.6), pit(12.5)])
    assert (found["status"], found["rule"]) == (RENEW, "IACS UR Z10.4 8.2.1")
    assert found["note"] == "The pitting reading of 12.5 mm fails its limit of 12.6 mm."


def test_a_bulk_hold_shows_side_structure_where_the_ships_type_is_blank():
    part = {**SHELL, "space_1": "dry bulk hold", "space_2": "sea"}
    assert verdict(part, CSR, 18.0, [pit(12.6)])["status"] == NO_LIMIT


def test_a_defect_never_improves_a_verdict():
    assert verdict(PLATE, CSR, 12.9, [pit(12.0)])["status"] == RENEW
    assert verdict(PLATE, CSR, np.nan, [pit(12.0)])["status"] == NOT_GAUGED
    assert verdict(PLATE, CSR, np.nan, [pit(11.0)])["status"] == RENEW
    assert verdict(PLATE, CSR, 13.2, [pit(12.0, np.nan)])["status"] == BAND


def test_a_pit_that_was_seen_but_not_gauged_is_no_pass():
    found = verdict(PLATE, CSR, 16.0, [pit(np.nan)])
    assert (found["defect_status"], found["status"]) == (NOT_GAUGED, NO_LIMIT)


IN_HOLD = {"space_1": "dry bulk hold", "as_built_mm": 14.0, "given_addition_mm": 5.0}


@pytest.mark.parametrize("category", ["bracket", ""])
@pytest.mark.parametrize(
    ("told", "expected"),
    [({}, NO_LIMIT), ({"frame_zone": "A"}, RENEW), ({"pits_beside_frame": False}, OK)],
)
def test_a_pit_in_what_may_be_a_frames_bracket(category, told, expected):
    """8.5 mm meets min(9.8, 8.0) of 8.2.2, and not min(10.5, 9.0) of 8.2.1."""
    part = {**IN_HOLD, "category": category, **told}
    found = verdict(part, CAPE, 14.0, [pit(8.5, 18)])
    assert found["status"] == expected
    assert ("Frame zone" in found["note"]) == (expected == NO_LIMIT)


@pytest.mark.parametrize(
    ("ship", "spaces"), [(CAPE, {"space_1": "void", "space_2": "sea"}), (CSR, {})]
)
def test_shell_that_faces_no_known_hold_may_still_lie_beside_a_frame(ship, spaces):
    """6.8 mm meets min(7.0, 6.5) of 8.2.2, and not the 7.0 of UR Z10.5 8.2.1."""
    part = {**SHELL, "as_built_mm": 10.0, "given_addition_mm": 2.5, **spaces}
    assert verdict(part, ship, 10.0, [pit(6.8)])["status"] == NO_LIMIT


def test_the_edge_of_a_face_plate_is_no_rim_of_an_opening():
    """8.3.1 asks for min(8.4, 7.5)."""
    part = {"category": "web frame", "as_built_mm": 12.0, "given_addition_mm": 3.5}
    part |= {"face_plate": True, "opening_size_mm": 600.0}
    assert verdict(part, CAPE, 12.0, [edge(3.0, 40)])["status"] == RENEW


BC = {**CAPE, "rule_set": "csr-bc"}
FRAME_FLANGE = {**FRAME, "part": "flange", "profile": "T 400x14+160x20", "given_addition_mm": 4.5}


@pytest.mark.parametrize(
    ("part", "defect", "under_csr_bc", "harmonised"),
    [
        # 8.3.1 asks for min(14.0, 14.5); side structure, for more than min(15.0, 15.5).
        (FRAME_FLANGE, edge(15.1, 39), OK, OK),
        (FRAME_FLANGE, edge(15.0, 39), RENEW, NO_LIMIT),
        (FRAME_FLANGE, edge(14.0, 39), RENEW, NO_LIMIT),
        (FRAME_FLANGE, edge(13.9, 39), RENEW, RENEW),
        (FRAME_FLANGE, edge(15.1, 40), RENEW, RENEW),  # a quarter of its breadth: general
        (FRAME_FLANGE, edge(15.0, np.nan), RENEW, NO_LIMIT),
        ({**FRAME, "opening_size_mm": 400.0}, edge(15.0, 20), RENEW, NO_LIMIT),
        ({**BESIDE, "opening_size_mm": 400.0}, edge(12.6, 20), RENEW, NO_LIMIT),
        ({**FRAME_FLANGE, "category": "longitudinal"}, edge(14.0, 39), OK, OK),
    ],
)
def test_an_edge_in_side_structure(part, defect, under_csr_bc, harmonised):
    """CSR-BC Ch 13 Sec 1 [1.2.1] counts an edge as local corrosion. UR Z10.2 does not say."""
    found = [verdict(part, ship, part["as_built_mm"], [defect])["status"] for ship in (BC, CAPE)]
    assert found == [under_csr_bc, harmonised]


def test_the_working_of_a_frames_edge():
    working = steps(design(FRAME_FLANGE, ship=BC), 20.0, [edge(14.0, 20)])
    step = next(s for s in working if s.name == "Thickness to exceed in side structure")
    assert (step.numbers, step.result) == ("min(0.75 x 20, 15.5)", "15 mm")
    assert step.clause == "IACS CSR-BC Ch 13 Sec 2 [1.3.1]"
    assert verdict(FRAME_FLANGE, CAPE, 20.0, [edge(14.0, 20)])["note"] == (
        "The edge reading of 14 mm fails its limit of 15 mm for side structure, if that covers "
        "edges: ask class."
    )


def test_a_defect_names_the_column_that_would_settle_it():
    assert verdict(PLATE, CSR, 16.0, [pit(12.0, np.nan)])["note"] == (
        "The pitting reading of 12 mm cannot be judged yet. Give its 'Intensity (%)' in the "
        "gauging report."
    )


@pytest.mark.parametrize(("table", "limit_mm"), [("kr-i", 14.0), ("kr-ii", 13.0)])
@pytest.mark.parametrize("kind", ["pitting", "edge", "grooving"])
def test_the_korean_registers_limit_for_partial_corrosion(table, limit_mm, kind):
    """30% or 35% of 20 mm."""
    ship = {"rule_set": "gross", "wastage_table": table}
    part = {"category": "bottom plating", "as_built_mm": 20.0}
    found = [
        verdict(part, ship, 20.0, [{"kind": kind, "gauged_mm": mm}])
        for mm in (limit_mm, limit_mm - 0.1)
    ]
    assert [each["status"] for each in found] == [OK, RENEW]
    assert found[1]["rule"] == "KR Guidance Pt 1 Annex 1-5 Table 1"
