"""Engineering margins and advice. Loads are the hand calculations of `test_loads`."""

import math
from dataclasses import replace

import pytest

from monitor.girder import EDITIONS, measured_state, section_models
from monitor.girder.analysis import Analysis
from monitor.girder.loads import HOG, SAG
from monitor.girder.margins import margin_checks
from monitor.girder.service import service_checks
from monitor.girder.still_water import still_water
from tests.girder.sections import (
    AMIDSHIPS,
    TANKER,
    condition,
    design,
    given,
    model,
    tanker,
)

BULKER = {"rule_set": "csr", "ship_type": "bulk carrier"}
BOXSHIP = {
    "ship_type": "container ship",
    "rule_length_m": 300.0,
    "breadth_m": 45.0,
    "draught_m": 14.0,
    "block_coefficient": 0.65,
    "inputs": given(**{"Waterplane coefficient": 0.85, "Bow flare coefficient": 1.5}),
}


def as_built(station=None, **particulars):
    built = model(tanker(), AMIDSHIPS | (station or {}), **TANKER | particulars)
    return Analysis(built, built.as_built_mm)


def by_name(state):
    return {check.name: check for check in margin_checks(state)}


@pytest.mark.parametrize(
    ("ship", "modulus_m3", "inertia_m4", "moment_knm", "bending_mpa", "force_kn", "shear_mpa"),
    [
        pytest.param({}, 18.72, 112.32, 3_196_960, 175, 59_656, 110, id="S11"),
        pytest.param(BULKER, 16.848, 101.088, 3_291_808, 190, 59_079.4, 120, id="CSR"),
        pytest.param(BOXSHIP, 58.776, 499.77, 10_747_751, 189.516, 95_849, 120.068, id="S11A"),
    ],
)
def test_each_rules_limits(
    ship, modulus_m3, inertia_m4, moment_knm, bending_mpa, force_kn, shear_mpa
):
    state = as_built({"x_m": 135.0} if ship is BOXSHIP else None, **ship)
    found = by_name(state)
    names = ("Minimum deck modulus", "Minimum inertia", "Deck bending stress", "Shear stress")
    limits = [0.78 * modulus_m3, inertia_m4, bending_mpa / 0.78, shear_mpa / 0.78]
    assert [found[name].limit for name in names] == pytest.approx(limits, rel=1e-4)
    stress_mpa = moment_knm / 1000 / state.properties.z_deck_m3[0]
    assert found["Deck bending stress"].value == pytest.approx(stress_mpa)
    assert state.loads.shear_kn == pytest.approx(force_kn, rel=1e-5)
    checks = [*found.values(), *service_checks(state.model, state.thickness_mm)]
    assert not any(check.decides for check in found.values())
    assert all(check.rule.startswith(tuple(f"{name} " for name in EDITIONS)) for check in checks)


@pytest.mark.parametrize(
    ("ship", "station", "wave_knm", "divisor"),
    [
        ({}, {}, 1_896_960, 1.05 * 1.1),
        ({"rule_set": "csr"}, {}, 1.05 * 1_896_960, 1.1 * 1.1),
        (BULKER | {"notation": "BC-B"}, {}, 1.05 * 1_896_960, 1.1 * 1.1),
        (BULKER | {"notation": "BC-A"}, {}, 1.05 * 1_896_960, 1.1 * 1.25),
        (BULKER | {"notation": "ESP, GRAB"}, {}, 1.05 * 1_896_960, 1.1 * 1.25),
        (
            BULKER | {"notation": "BC-A"},
            {"inputs": given(**{"Empty hold": False})},
            1.05 * 1_896_960,
            1.1 * 1.1,
        ),
        (BOXSHIP, {"x_m": 135.0}, 5_425_506, 1.05 * 1.15),
    ],
)
def test_the_ultimate_criterion_in_hogging(ship, station, wave_knm, divisor):
    state = as_built(station, **ship)
    check = by_name(state)["Ultimate moment, hogging"]
    expected = (1.3e6 + 1.2 * wave_knm, state.ultimate_knm[HOG] / divisor)
    assert (check.value, check.limit) == pytest.approx(expected)


def test_the_further_loads_of_csr():
    moments = {
        "SWBM sag full load (kNm)": -8e5,
        "SWBM hog harbour (kNm)": 2e6,
        "SWBM sag flooded (kNm)": -1.5e6,
    }
    state = as_built({"inputs": given(**moments)}, rule_set="csr")
    found = by_name(state)
    loads = {
        "Ultimate moment, sagging in full load": 8e5 + 1.3 * 1.05 * 2_062_944,
        "Ultimate moment, hogging in harbour": 2e6 + 1.2 * 0.4 * 1_896_960,
        "Ultimate moment, sagging when flooded": 1.5e6 + 1.2 * 0.8 * 2_062_944,
        "Residual strength after collision, sagging": 1.1e6 + 0.67 * 2_062_944,
    }
    assert {name: found[name].value for name in loads} == pytest.approx(loads)
    assert all(found[name].unchecked for name in [*loads, "Ultimate moment, hogging"])
    assert "(unchecked)" in still_water(state, HOG).note
    left_knm = {(one.damage.kind, one.way): one.moment_knm for one in state.residuals}
    for kind, rotation in (("collision", 1.1), ("grounding", 1.0)):
        limit_knm = found[f"Residual strength after {kind}, sagging"].limit
        assert limit_knm == pytest.approx(left_knm[kind, SAG] / rotation)


def test_a_weaker_steel_near_the_deck_is_found_by_name():
    rows = [row | {"grade": "A"} if row["member"] == "Side L19" else row for row in tanker()]
    built = model(rows, AMIDSHIPS, **TANKER)
    check = by_name(Analysis(built, built.as_built_mm))["Bending stress in any member"]
    assert (check.limit, check.note[:17]) == (175, "Worst in Side L19")


@pytest.mark.parametrize("rule_set", ["gross", "csr"])
def test_no_margin_is_met_without_readings(rule_set):
    ship = design(tanker(), AMIDSHIPS, **TANKER | {"rule_set": rule_set})
    state = Analysis.of(measured_state(section_models(ship)[0], condition(ship, math.nan)))
    told = [check.name for check in margin_checks(state) if check.passed is not None]
    assert told in ([], ["Slenderness of flanges and flat bars"])
    assert still_water(state, HOG).capacity_knm is None


def test_a_few_readings_give_no_margin_and_no_moment_to_carry():
    ship = design(tanker(), AMIDSHIPS, **TANKER)
    few = ship.parts["member"].isin(["Deck L1", "Bottom L1", "Side"])
    gauged = condition(ship, ship.parts["as_built_mm"].where(few))
    state = Analysis.of(measured_state(section_models(ship)[0], gauged))
    assert by_name(as_built())["Ultimate moment, hogging"].passed is True
    assert by_name(state)["Ultimate moment, hogging"].passed is None
    assert still_water(state, HOG).capacity_knm is None


def test_a_margin_without_its_load_is_unknown_and_says_why():
    found = by_name(as_built({"swbm_sag_knm": math.nan, "swsf_kn": math.nan}))
    assert found["Ultimate moment, hogging"].passed is True
    for name in ("Deck bending stress", "Plate buckling", "Ultimate moment, sagging"):
        assert (found[name].passed, found[name].reason) == (
            None,
            "The section has no SWBM sag (kNm). Give it on the Sections sheet.",
        )
    assert found["Shear buckling"].passed is None


@pytest.mark.parametrize(("ship", "way"), [({}, HOG), ({}, SAG), (BULKER, HOG), (BULKER, SAG)])
def test_the_moment_that_the_ship_can_carry_brings_a_margin_to_zero(ship, way):
    state = as_built(**ship)
    carried = still_water(state, way)
    assert carried.share_pct == pytest.approx(carried.capacity_knm / {HOG: 1.3e4, SAG: 1e4}[way])
    moments = {
        "swbm_hog_knm": 0.0,
        "swbm_sag_knm": 0.0,
        f"swbm_{way[:3]}_knm": carried.capacity_knm,
    }
    loaded = replace(state.model, station=replace(state.model.station, **moments))
    found = by_name(Analysis(loaded, state.thickness_mm))
    names = ["Bending stress in any member", f"Ultimate moment, {way}"]
    names += ["Plate buckling", "Buckling of longitudinals"]
    assert max(found[name].value / found[name].limit for name in names) == pytest.approx(
        1, abs=5e-5
    )
    assert ("may allow less" in carried.note) == (found[names[-1]].passed is None)


def test_a_girder_that_has_not_passed_is_told_of_no_strength_to_spare():
    spare = still_water(as_built({"swbm_hog_knm": 1e5}), HOG)
    short = still_water(as_built({"swbm_hog_knm": 9e6}), HOG)
    assert short.share_pct < 100 < spare.share_pct
    assert (spare.given(True), short.given(None)) == (spare, short)
    for withheld in (spare.given(False), spare.given(None), short.given(False)):
        assert (withheld.capacity_knm, withheld.share_pct) == (None, None)
        assert not withheld.by_criterion_knm
    assert "fails an in-service criterion" in spare.given(False).note


def test_a_container_ships_stiffness_limits_what_she_can_carry():
    """S11A.3.2: at that moment the least inertia is just what she has."""
    ship = BOXSHIP | {"rule_length_m": 200.0}
    stiff_knm = still_water(as_built(**ship), HOG).by_criterion_knm["stiffness"]
    loaded = as_built({"swbm_hog_knm": stiff_knm, "swbm_sag_knm": 0.0}, **ship)
    moment_knm = loaded.loads.moment_knm(HOG)
    assert 1.55e-7 * 200 * moment_knm == pytest.approx(loaded.properties.inertia_m4[0])


def test_no_margin_is_met_on_a_section_that_is_mostly_estimated():
    ship = design(tanker(), AMIDSHIPS, **TANKER)
    deck_mm = ship.parts["as_built_mm"].where(ship.parts["member"].str.startswith("Deck"))
    state = Analysis.of(measured_state(section_models(ship)[0], condition(ship, deck_mm)))
    assert by_name(state)["Minimum deck modulus"].passed is None


def test_the_tanker_rules_make_a_tanker_where_the_type_is_blank():
    assert "Ultimate moment, sagging in full load" in by_name(
        as_built(rule_set="csr-ot", ship_type="")
    )
