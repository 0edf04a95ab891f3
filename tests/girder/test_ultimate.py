"""The load-end shortening curves, the solver, the order of collapse and residual strength."""

import json
from dataclasses import replace

import numpy as np
import pytest

from monitor.girder import (
    curves,
    measured_state,
    residual,
    section_models,
    section_properties,
    ultimate_moments,
)
from monitor.girder.collapse import collapse
from monitor.girder.elements import divide
from monitor.girder.loads import HOG, SAG
from tests.girder import flow_chart
from tests.girder.sections import (
    DATA,
    TANKER,
    box,
    capesize,
    capesize_condition,
    given,
    model,
    nishihara,
    tanker,
)

EXPECTED = json.loads((DATA / "capesize-expected.json").read_text())


def stiffened(kind, *sizes_mm, span_mm, yields_mpa):
    arrays = [np.array([float(figure)]) for figure in (*sizes_mm, *yields_mpa)]
    return curves.Stiffened(np.array([kind]), *arrays[:6], span_mm, *arrays[6:])


def both_ways(built, thickness_mm=None):
    found = ultimate_moments(built, built.as_built_mm if thickness_mm is None else thickness_mm)
    return float(found.hog_knm[0]), float(found.sag_knm[0])


@pytest.mark.parametrize(
    ("strain", "stiffener_mpa", "plate_mpa"),
    [
        (0.5, (158.62, 151.48, 156.33), 53.80),
        (1.0, (275.51, 258.60, 276.95), 83.97),
        (2.0, (229.78, 203.92, 230.32), 67.47),
    ],
)
def test_curves_of_a_tee_and_a_plate(strain, stiffener_mpa, plate_mpa):
    """UR S11A Annex 3, 2.3, worked separately for 800 x 14 plating and a T 350x11+120x16."""
    tee = stiffened("T", 800, 14, 350, 11, 120, 16, span_mm=4000, yields_mpa=(315, 355))
    assert curves.torsional_buckling_mpa(tee) == pytest.approx(552.5, abs=0.05)
    edge, at = min(strain, 1), np.array([strain])
    found = curves.stiffener_stresses(curves.stiffener_terms(tee), at)
    assert edge * np.ravel(found) == pytest.approx(stiffener_mpa, abs=0.006)
    terms = curves.plate_terms(800, 0.2, np.array([14.0]), np.array([315.0]))
    assert edge * curves.plate_stress(terms, at) == pytest.approx(plate_mpa, abs=0.006)


def test_a_stocky_plate_stays_elastic_at_small_strains():
    """Taken as printed, the rule's curve would turn negative here."""
    terms = curves.plate_terms(700, 0.9, np.array([40.0]), np.array([235.0]))
    assert curves.plate_stress(terms, np.geomspace(1e-9, 1, 50)) == pytest.approx(235)


def test_nishihara_box():
    """A separate calculation with E = 207,000 N/mm2, where the rules take 206,000."""
    built = nishihara()
    section = section_properties(built, built.as_built_mm)
    assert 1e6 * section.area_m2 == pytest.approx(10_614)
    assert 1e12 * section.inertia_m4 == pytest.approx(8.807e8, rel=0.005)
    flat = stiffened("FB", 180, 3.05, 50, 3.05, 0, 0, span_mm=540, yields_mpa=(287, 287))
    at_yield = curves.stiffener_stresses(curves.stiffener_terms(flat), np.ones(1))
    assert np.ravel(at_yield) == pytest.approx([220.3, 225.1, 226.7], rel=0.003)
    # 799.8 kNm, less the 14.2 kNm of the two elements that are lumped on the axis.
    assert flow_chart.plastic_knm(built, built.as_built_mm) == pytest.approx(785.6, rel=1e-3)
    assert both_ways(built) == pytest.approx((654.8, 654.8), rel=0.003)
    assert both_ways(nishihara(0.9)) == pytest.approx((607.6, 607.6), rel=0.003)
    curve = collapse(built, built.as_built_mm, HOG)
    assert curve.curvature_per_m[curve.peak] == pytest.approx(0.0057, rel=0.05)


@pytest.mark.parametrize("state", ["as_built", "net50", "measured_2021", "measured_2026"])
def test_capesize(state):
    built = section_models(capesize())[0]
    if state.startswith("measured"):
        thickness_mm = measured_state(built, capesize_condition(state[-4:])).thickness_mm
    else:
        thickness_mm = getattr(built, f"{state}_mm")
    section, expected = section_properties(built, thickness_mm), dict(EXPECTED[state])
    moments = expected.pop("ultimate_hog_knm"), expected.pop("ultimate_sag_knm")
    assert {key: getattr(section, key)[0] for key in expected} == pytest.approx(expected, rel=2e-4)
    assert both_ways(built, thickness_mm) == pytest.approx(moments, rel=1e-3)


@pytest.mark.parametrize(
    ("scantlings", "span_m", "loss"),
    [
        pytest.param({}, 3.0, 0.2, id="usual"),
        pytest.param({"deck_mm": 9, "deck_bar": "FB 300x10"}, 6.0, 0.6, id="slender-and-wasted"),
        pytest.param({"deck_mm": 35, "grade": "A", "counts": 3}, 2.0, 0.0, id="stocky"),
    ],
)
def test_the_solver_agrees_with_the_flow_chart(scantlings, span_m, loss):
    built = model(tanker(**scantlings), {"span_m": span_m}, **TANKER)
    thickness_mm = built.as_built_mm * np.random.default_rng(5).uniform(
        1 - loss, 1, len(built.parts)
    )
    expected = flow_chart.ultimate_knm(built, thickness_mm)
    assert both_ways(built, thickness_mm) == pytest.approx(expected, rel=0.002)


def test_a_section_too_stocky_to_buckle_reaches_its_plastic_moment():
    """235 N/mm2 x (20 m x 10 m + 2 x 10 m x 10 m / 4) x 0.1 m."""
    built = model(box(100.0, frame_spacing_m=0.2))
    assert both_ways(built) == pytest.approx((5_875_000, 5_875_000), rel=0.002)


def test_many_states_at_once_equal_each_alone_and_an_unknown_spoils_only_itself():
    built = model(tanker(), **TANKER)
    states = built.as_built_mm * np.random.default_rng(1).uniform(0.6, 1, (45, len(built.parts)))
    states[7, 3] = np.nan
    together = ultimate_moments(built, states)
    assert np.flatnonzero(np.isnan(together.hog_knm)).tolist() == [7]
    for at in (0, 8, 44):
        alone = both_ways(built, states[at])
        assert (together.hog_knm[at], together.sag_knm[at]) == pytest.approx(alone, rel=1e-6)


@pytest.mark.parametrize(
    "built",
    [model(box(grade="")), model(box(), {"span_m": np.nan}), model(box()[1:] + box()[2:])],
    ids=["no-grade", "no-span", "deck-drawn-twice"],
)
def test_no_ultimate_moment_without_sound_inputs(built):
    assert np.isnan(both_ways(built)).all()
    assert built.without_panels


@pytest.mark.parametrize(
    ("deck_bar", "span_m", "mode"),
    [
        ("T 120x10+80x12", 6.0, "beam-column buckling"),
        ("L 400x60x12/12", 5.0, "torsional buckling"),
        ("FB 400x12", 2.0, "web buckling"),
        ("T 900x7+300x30", 2.0, "web buckling"),
    ],
)
def test_the_deck_fails_first_in_sagging_by_its_weakest_mode(deck_bar, span_m, mode):
    built = model(tanker(deck_bar=deck_bar), {"span_m": span_m}, **TANKER)
    curve = collapse(built, built.as_built_mm, SAG)
    failures = curve.failures.set_index(built.members["name"])
    assert failures.loc["Deck L9 (P)", "mode"] == mode
    assert failures.loc["Deck L9 (P)", "order"] == failures.loc["Deck L9 (S)", "order"]
    assert failures.loc["Deck L9 (P)", "order"] < failures.loc["Side L15 (P)", "order"]
    assert failures.loc["Deck L9 (P)", "before_peak"]
    assert failures.loc["Bottom L5 (P)", "mode"] in ("", "yield in tension")


def test_the_curve_starts_elastic_and_peaks_at_the_ultimate_moment():
    built = model(tanker(), **TANKER)
    curve = collapse(built, built.as_built_mm, HOG)
    stiffness_knm2 = 206e6 * section_properties(built, built.as_built_mm).inertia_m4[0]
    assert curve.moment_knm[1] / curve.curvature_per_m[1] == pytest.approx(
        stiffness_knm2, rel=0.005
    )
    assert curve.moment_knm.argmax() == curve.peak
    assert curve.moment_knm.max() == pytest.approx(both_ways(built)[0], rel=1e-6)
    assert curve.neutral_axis_m[-1] > curve.neutral_axis_m[0]


def lost_m2(built, damage):
    areas_m2 = divide(built).area(built.piece_mm(built.as_built_mm))[0]
    return areas_m2 @ (1 - residual.intact_share(built, damage))


def test_collision_takes_the_upper_side_and_the_deck_edge():
    """0.75 x 10 m of side and 20 / 16 m of deck, 20 mm thick."""
    built = model(box())
    assert [lost_m2(built, damage) for damage in residual.collisions(built)] == pytest.approx(
        [0.175, 0.175], rel=1e-4
    )


def test_damage_extents_can_be_edited_and_spare_the_inner_bottom():
    extents = given(**{"Grounding damage height (m)": 2.0, "Grounding damage breadth (m)": 4.0})
    built = model(tanker(), **TANKER, inputs=extents)
    damage = next(one for one in residual.groundings(built) if one.y_from_m == -2)
    # Bottom plating, four tees, and 2 m of the centre bulkhead with one flat bar.
    expected_m2 = 4 * 0.018 + 4 * 0.0071 + 2 * 0.014 + 0.004
    assert lost_m2(built, damage) == pytest.approx(expected_m2, rel=1e-3)


def test_residual_strength_is_the_flow_charts_on_what_is_left_of_the_sounder_side():
    built = model(tanker(), **TANKER)
    thickness_mm = built.as_built_mm * np.where(built.parts["side"] == "S", 0.8, 1)
    left = residual.residual_strength(built, thickness_mm, residual.collisions(built), SAG)
    assert left.damage.words.endswith("to port")
    shares = residual.intact_share(built, left.damage).tolist()
    elements = [
        replace(element, area_m2=element.area_m2 * share)
        for element, share in zip(flow_chart.elements_of(built, thickness_mm), shares, strict=True)
    ]
    expected_knm = max(flow_chart.moment_curve(elements, -1, 18, 315))
    assert left.moment_knm == pytest.approx(expected_knm, rel=0.002)


def test_a_transversely_framed_box_divided_by_hand():
    """20 m by 10 m, 20 mm thick, framed at 800 mm. Each hard corner reaches 20 t = 0.4 m."""
    side_z = 0.4 + 9.2 * (np.arange(92) + 0.5) / 92
    z = np.r_[0, 10, 0.2, 9.8, 0, 10, side_z]
    area = 0.02 * np.r_[[0.8] * 4, 19.2, 19.2, [0.2] * 92]
    aspect, corner = 0.8 / np.r_[[20] * 6, [10] * 92], np.arange(98) < 4
    axis = np.linspace(4, 9, 401)[:, None]
    moments = []
    for curvature in np.linspace(1e-4, 3e-4, 101):
        strain = curvature * (axis - z) * 206_000 / 235
        beta = 40 * np.sqrt(strain.clip(1e-9) * 235 / 206_000)
        width = np.where(beta > 1.25, 2.25 / beta - 1.25 / beta**2, 1)
        buckled = (aspect * width + 0.1 * (1 - aspect) * (1 + 1 / beta**2) ** 2).clip(max=1)
        force = 235 * area * strain.clip(-1, 1) * np.where(corner, 1, buckled)
        moments.append(np.interp(0, force.sum(axis=1), 1000 * (force * (axis - z)).sum(axis=1)))
    built = model(box(frame_spacing_m=0.8))
    found_knm = ultimate_moments(built, built.as_built_mm).hog_knm[0]
    assert found_knm == pytest.approx(max(moments), rel=0.001)
