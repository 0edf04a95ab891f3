"""Buckling by UR S11A Annex 2 and UR S35, worked by hand in the rules' own units."""

import math
from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from scipy.optimize import brentq

from monitor.girder.analysis import Analysis
from monitor.girder.buckling import factors
from monitor.girder.buckling.by_s11a import ByS11A
from monitor.girder.buckling.by_s35 import ByS35
from monitor.girder.buckling.plates import Plates, plate_buckling
from monitor.girder.buckling.section import SectionBuckling
from monitor.girder.buckling.stiffeners import PLATE_INDUCED, STIFFENER_INDUCED
from monitor.girder.buckling.working import buckling_steps, panel_table
from monitor.girder.curves import Stiffened
from monitor.girder.margins import margin_checks
from tests.girder.sections import AMIDSHIPS, TANKER, box, given, model, tanker

E = 206_000
CSR = TANKER | {"rule_set": "csr"}


def test_a_panel_between_longitudinals():
    """2400 x 800 x 12 of 315 steel: sigma_E 41.89, lambda 1.371, C_x 0.6919.

    In shear K is 10.02 and C 0.9696. With e = 1.574, 150 and 50 N/mm2 use 0.688 and 0.284.
    """
    found = plate_buckling(Plates.of(2400, 800, 12, 315), 150, 150, 50)
    assert found.reduction == pytest.approx(0.6919, abs=1e-4)
    assert found.shear_reduction == pytest.approx(0.9696, abs=1e-4)
    assert found.utilisation == pytest.approx((0.6882**1.574 + 0.2836**1.574) ** (1 / 1.574), 1e-3)


def test_a_panel_between_frames():
    """800 x 2400 x 12: K_y 1.2346, lambda 2.468, F 0.5874, T 3.179, H 1.695."""
    reduction = 1.13 * (1 / 2.468 - (0.22 + 0.5874**2 * (1.695 - 0.22)) / 2.468**2)
    found = plate_buckling(Plates.of(800, 2400, 12, 315), 80, 80, 0)
    assert found.utilisation == pytest.approx(80 / (315 * reduction), rel=1e-3)


def test_a_stocky_panel_yields_and_one_in_tension_follows_von_mises():
    stocky = Plates.of(2400, 800, 40, 315)
    assert plate_buckling(stocky, 315, 315, 0).utilisation == pytest.approx(1)
    assert plate_buckling(stocky, -200, -200, 100).utilisation == pytest.approx(sqrt(7e4) / 315)


def test_a_round_bilge():
    """R 2000, t 10, 2400 long: K = 0.267 x 288 x (3 - 0.0849), and C_ax = 0.65 / lambda^2."""
    slender_2 = 315 / (0.267 * 288 * (3 - 0.0849) * pi**2 * E / 10.92 * (10 / 2400) ** 2)
    bilge = Plates.of(2400, 3142, 10, 315, radius_mm=2000, single_field=True)
    expected = 150 / (315 * min(0.65 / slender_2, 1))
    assert plate_buckling(bilge, 150, 150, 0).utilisation == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("aspect", [1.2, 2.0, 4.0, 9.0])
def test_the_ranges_of_case_2_meet_one_another(aspect):
    """A slip in any of the table's seven formulae would leave a step between two of them."""
    ratio = np.linspace(1, -12, 20_001)
    factor = factors.long_edge_factor(np.full(len(ratio), aspect), ratio)
    assert np.abs(np.diff(np.log(factor))).max() < 0.03


def tee_by_hand(rule, mode, kpa):
    """T 300 x 10 + 100 x 15 on 800 x 14, over 3.6 m, at 180 and 60 N/mm2. C_x is 0.8."""
    s, t_p, span, h_w, t_w, b_f, t_f, sigma, tau = 800, 14, 3600, 300, 10, 100, 15, 180, 60
    a_s, e_f = h_w * t_w + b_f * t_f, h_w + t_f / 2
    b_eff = min(0.8 * s, s * min(1.12 / (1 + 1.75 / (span / sqrt(3) / s) ** 1.6), 1))
    pieces = [(b_eff, t_p, t_p / 2), (t_w, h_w, t_p + h_w / 2), (b_f, t_f, t_p + e_f)]
    axis = sum(b * h * z for b, h, z in pieces) / (b_eff * t_p + a_s)
    i = sum(b * h * (h**2 / 12 + (z - axis) ** 2) for b, h, z in pieces) / 1e4
    z = 10 * i / (axis if mode == PLATE_INDUCED else t_p + h_w + t_f - axis)
    c_i = 1 if mode == PLATE_INDUCED else -1
    sigma_a = sigma * (s * t_p + a_s) / (0.8 * s * t_p + a_s)
    m_1, f_e = c_i * kpa * s * span**2 / 24e3, (pi / span) ** 2 * E * i * 1e4
    i_p = (h_w * t_w * h_w**2 / 3 + b_f * t_f * e_f**2) / 1e4
    i_t = (h_w * t_w**3 * (1 - 0.63 * t_w / h_w) + b_f * t_f**3 * (1 - 0.63 * t_f / b_f)) / 3e4
    i_w = b_f**3 * t_f * e_f**2 / 12e6

    def by_s11a(gamma):
        c_xa = (span / (2 * s) + 2 * s / span) ** 2
        c_f = f_e * (pi / span) ** 2 * (1 + 1 / (1 + 0.91 / c_xa * (12e4 * i / (s * t_p**3) - 1)))
        tau_1 = max(gamma * tau - t_p * sqrt(315 * E * (1.47 / span**2 + 0.49 / s**2)), 0)
        smeared = gamma * sigma * (1 + a_s / (s * t_p))
        p_z = t_p / s * (smeared * (pi * s / span) ** 2 + sqrt(2) * tau_1)
        w = span / 1000 + c_i * kpa * s * span**4 / (384 * E * i) * 1e-7
        fixed = 1 + (span / pi) ** 2 * 1e-3 / sqrt(i_w * (0.75 * s / t_p**3 + h_w / t_w**3))
        sigma_et = E / i_p * (fixed * pi**2 * i_w / span**2 * 100 + 0.385 * i_t)
        tilt = E * b_f / 2 * e_f * span / h_w / 1000 * (pi / span) ** 2
        return f_e * p_z * w / (c_f - p_z), tilt * (1 / (1 - 0.4 * 355 / sigma_et) - 1)

    def by_s35(gamma):
        d_11, d_22, l_2 = E * i * 1e4 / s, E * t_p**3 / 10.92, 6 * s
        h = 0.3 * d_22 + E * t_p**3 / 15.6
        bending = d_11 * l_2**4 + 2 * h * span**2 * l_2**2 + d_22 * span**4
        g_x = pi**2 / (span * l_2) ** 2 * bending / (l_2**2 * sigma * (s * t_p + a_s) / s)
        g_t = (d_11**3 * d_22) ** 0.25 / ((span / 2) ** 2 * tau * t_p)
        g_t *= 8.125 + 5.64 * sqrt(h**2 / (d_11 * d_22)) - 0.6 * h**2 / (d_11 * d_22)
        g_geb = g_t**2 / 2 * (-1 / g_x + sqrt(1 / g_x**2 + 4 / g_t**2))
        c_sl = 1 - (315 / sqrt(sigma**2 + 3 * tau**2) / g_geb) ** 2 / 12
        fixed = 1 / (3 * s / t_p**3 + 2 * h_w / t_w**3)
        waves = [(m * pi / span) ** 2 for m in range(1, 9)]
        sigma_et, m = min(
            (E / i_p * (k * i_w * 100 + i_t / 2.6 + fixed / k / 1e4), m)
            for m, k in enumerate(waves, 1)
        )
        tilt = E * b_f / 2 * e_f * span / (m * h_w) / 1e4 * waves[m - 1]
        m_0 = f_e * c_sl * gamma / (g_geb - gamma) * span / 1000
        return m_0, tilt * (1 / (1 - gamma * sigma_a / sigma_et) - 1)

    def excess(gamma):
        m_0, sigma_w = (by_s11a if rule is ByS11A else by_s35)(gamma)
        stress = gamma * sigma_a + (m_0 + m_1) / (1000 * z)
        return stress - 315 if mode == PLATE_INDUCED else stress + sigma_w - 355

    return 1 / brentq(excess, 0.3, 1.9)


@pytest.mark.parametrize("rule", [ByS11A, ByS35])
@pytest.mark.parametrize(
    ("mode", "kpa"), [(PLATE_INDUCED, 120), (STIFFENER_INDUCED, 0), (STIFFENER_INDUCED, -90)]
)
def test_a_longitudinal(rule, mode, kpa):
    sizes = [np.array([float(figure)]) for figure in (800, 14, 300, 10, 100, 15, 315, 355)]
    bars = Stiffened(np.array(["T"]), *sizes[:6], 3600, *sizes[6:])
    loaded = rule(bars, np.array([640.0]), np.array([180.0]), np.array([60.0]))
    assert loaded.utilisation(mode, kpa) == pytest.approx(tee_by_hand(rule, mode, kpa), rel=1e-5)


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


def test_without_a_shear_force_buckling_can_fail_but_not_pass():
    check = by_name(csr_state(swsf_kn=math.nan))["Plate buckling"]
    assert (check.passed, check.reason) == (None, "The section has no SWSF (kN).")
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
