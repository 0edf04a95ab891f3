"""Buckling of a drawn section. Its formulae are checked in tests/reference."""

import math
from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest

from monitor.girder.analysis import Analysis
from monitor.girder.buckling import factors
from monitor.girder.buckling.plates import Plates, plate_buckling
from monitor.girder.buckling.section import SectionBuckling
from monitor.girder.buckling.working import buckling_steps, panel_table
from monitor.girder.margins import margin_checks
from tests.girder.sections import AMIDSHIPS, TANKER, box, given, model, tanker

E = 206_000
CSR = TANKER | {"rule_set": "csr"}


def test_a_stocky_panel_yields_and_one_in_tension_follows_von_mises():
    stocky = Plates.of(2400, 800, 40, 315)
    assert plate_buckling(stocky, 315, 315, 0).utilisation == pytest.approx(1)
    assert plate_buckling(stocky, -200, -200, 100).utilisation == pytest.approx(sqrt(7e4) / 315)


@pytest.mark.parametrize("aspect", [1.2, 2.0, 4.0, 9.0])
def test_the_ranges_of_case_2_meet_one_another(aspect):
    """A slip in any of the table's seven formulae would leave a step between two of them."""
    ratio = np.linspace(1, -12, 20_001)
    factor = factors.long_edge_factor(np.full(len(ratio), aspect), ratio)
    assert np.abs(np.diff(np.log(factor))).max() < 0.03


def csr_state(rows=None, **station):
    built = model(rows or tanker(), AMIDSHIPS | station, **CSR)
    return Analysis(built, built.as_built_mm)


def by_name(state):
    return {check.name: check for check in margin_checks(state)}


def test_a_deck_panel_is_loaded_as_the_rule_says():
    """16 mm between bulbs with 11 mm webs, 16/19 m apart: F_long is 1 + 0.3 (11/16)^3."""
    state = csr_state()
    panels = panel_table(state).query("member == 'Deck' and 6 < y_m < 7")
    section, breadth_mm = state.properties, 16_000 / 19
    sagging_mpa = state.loads.moment_knm("sagging") / 1000 / section.z_deck_m3[0]
    sagging_mpa *= (18 - section.neutral_axis_m[0]) / section.deck_lever_m[0]
    factor = 4 * (1 + 0.3 * (11 / 16) ** 3)
    slender = sqrt(315 / (factor * pi**2 * E / 10.92 * (16 / breadth_mm) ** 2))
    in_bending = sagging_mpa / (315 * 1.13 * (1 / slender - 0.22 / slender**2))
    (panel,) = panels.to_dict("records")
    exponent = 2 / (breadth_mm / 16 * sqrt(315 / E)) ** 0.25
    in_shear = panel["shear_mpa"] * sqrt(3) / 315
    expected = (in_bending**exponent + in_shear**exponent) ** (1 / exponent)
    assert (panel["stress_mpa"], panel["utilisation"]) == pytest.approx((sagging_mpa, expected))
    assert panel["load_case"] == "sagging, 100% bending with 70% shear"


@pytest.mark.parametrize("member", ["Deck", "Side", "Deck L9", "Girder L1"])
def test_at_the_thickness_given_the_utilisation_is_one(member):
    """A thinner web also restrains its plating a little less, which the figure leaves out."""
    state = csr_state()
    found, built = state.section_buckling, state.model
    row = panel_table(state).query("member == @member").iloc[0]
    own = (built.parts["member"] == member) & (built.parts["side"] == row.side)
    thinned_mm = state.thickness_mm - own.to_numpy() * (row.thickness_mm - row.buckles_at_mm)
    thinned = SectionBuckling(built, thinned_mm, found.rule, found.stresses)
    usage = thinned.plate_usage if row.part == "plate" else thinned.bar_usage
    chosen = (built.members["part_id"] == row.part_id).to_numpy()[usage.row]
    assert np.abs(usage.value[chosen] - 1).min() < (0.002 if row.part == "plate" else 0.02)


def test_the_least_web_is_set_by_its_slenderness():
    least_mm = panel_table(csr_state()).groupby("member")["least_web_mm"].max()
    expected = np.array([400 / 75, 260 / 45, 200 / 22]) * sqrt(315 / 235)
    assert least_mm[["Bottom L3", "Deck L9", "Girder L1"]].tolist() == pytest.approx(expected)
    assert math.isnan(least_mm["Deck"])


def test_a_given_pressure_bears_on_the_plates_longitudinals():
    pressed = given(**{"Pressure on stiffener side (kN/m2)": 200.0})
    rows = [row | {"inputs": pressed} if row["member"] == "Deck" else row for row in tanker()]
    before, after = (
        panel_table(state).query("member == 'Deck L9'")["utilisation"].max()
        for state in (csr_state(), csr_state(rows))
    )
    assert after > 1.5 * before


def test_a_longitudinal_that_a_full_tank_could_buckle_needs_its_pressures():
    """Over 5.5 m they bear the hull girder's stress, but not with a head of water as well."""

    def check(span_m=5.5, **pressures):
        rows = [row | {"inputs": given(**pressures)} for row in tanker(deck_bar="T 400x12+150x18")]
        rows = [row | {"space_1": "Tank"} for row in rows]
        light = {"swbm_hog_knm": 5e5, "swbm_sag_knm": -1e5, "swsf_kn": 1e4}
        return by_name(csr_state(rows, span_m=span_m, **light))["Buckling of longitudinals"]

    plate_side = {"Pressure on plate side (kN/m2)": 0.0}
    assert check().value < 1
    assert (check().passed, check(**plate_side).passed) == (None, None)
    assert "'Pressure on stiffener side (kN/m2)'" in check().reason
    assert check(**plate_side, **{"Pressure on stiffener side (kN/m2)": 0.0}).passed is True
    assert "Girder" not in check().reason  # it has the same tank on both sides
    assert check(span_m=1.5).passed is True


def test_without_a_shear_force_buckling_can_fail_but_not_pass():
    check = by_name(csr_state(swsf_kn=math.nan))["Plate buckling"]
    assert check.passed is None
    assert check.reason == "The section has no SWSF (kN). Give it on the Sections sheet."
    assert by_name(csr_state(tanker(deck_mm=8), swsf_kn=math.nan))["Plate buckling"].passed is False


def test_a_doubler_resists_no_buckling():
    state = csr_state()
    doubler_mm = np.where(state.model.parts["member"] == "Deck", 6.0, 0.0)
    patched = Analysis(replace(state.model, doubler_mm=doubler_mm), state.thickness_mm)
    assert set(panel_table(patched).query("member == 'Deck'")["thickness_mm"]) == {10}


def test_a_section_with_no_longitudinals_and_one_with_no_span():
    built = model(box(), AMIDSHIPS, **CSR | {"breadth_m": 20, "depth_m": 10})
    state = Analysis(built, built.as_built_mm)
    assert "Buckling of longitudinals" not in by_name(state)
    assert by_name(state)["Plate buckling"].passed is False
    assert (set(panel_table(state)["part"]), len(buckling_steps(state))) == ({"plate"}, 1)
    spanless = csr_state(span_m=math.nan)
    assert "no Span (m)" in by_name(spanless)["Buckling of longitudinals"].reason
    assert panel_table(spanless).empty
