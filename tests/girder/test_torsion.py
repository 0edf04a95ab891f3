"""Torsion properties against thin-wall theory, and ClassNK's checks worked by hand."""

import math
from dataclasses import replace
from math import hypot, pi

import numpy as np
import pytest

from monitor.girder.analysis import Analysis
from monitor.girder.margins import margin_checks
from monitor.girder.still_water import still_water
from monitor.girder.torsion import formula, inputs
from monitor.girder.torsion.checks import BUCKLING, COMBINED, EVALUATED, torsion_notes
from monitor.girder.torsion.properties import torsion_properties
from monitor.girder.torsion.working import torsion_steps
from monitor.girder.whipping import NAME as WHIPPING
from monitor.girder.whipping import whipping_notes
from tests.girder.sections import TANKER, box, container_ship, given, model, plate

SHIP = TANKER | {"ship_type": "container ship", "block_coefficient": 0.65}
STATION = {"x_m": 100.0, "swbm_hog_knm": 1e6, "swbm_sag_knm": -1e5, "swsf_kn": 30_000.0}
LENGTH = {inputs.CARGO_LENGTH.label: 140.0}


def of(rows):
    built = model(rows)
    return torsion_properties(built, built.as_built_mm)


def test_pilkeys_channel():
    """Analysis and Design of Elastic Beams, example B.2, with walls of 0.01 in place of 1."""
    found = of([plate("Web", (-9, 0), (9, 0), 10, "C"), plate("Flange", (9, 0), (9, 8), 10)])
    figures = (-found.shear_centre_z_m, found.torsion_m4 * 1e6, found.warping_m6 * 100)
    assert figures == pytest.approx((2.9091, 11.3333, 12_567.27), rel=1e-4)
    assert np.abs(found.sector_m2).max() == pytest.approx(9 * (8 - 2.9091), rel=1e-4)


def test_a_box_follows_bredt_and_warps_at_its_corners():
    """20 x 10 x 0.02: omega is b h (b - h) / (4 (b + h)) at each corner."""
    found = of(box())
    assert (found.shear_centre_y_m, found.shear_centre_z_m) == pytest.approx((0, 5), abs=1e-9)
    assert found.torsion_m4 == pytest.approx(4 * 200**2 * 0.02 / 60, rel=1e-5)
    assert found.warping_m6 == pytest.approx((50 / 3) ** 2 * 1.2 / 3)


def test_two_unlike_cells():
    """Cells of 150 and 50 m2: 50 q1 - 10 q2 = 300 t and 30 q2 - 10 q1 = 100 t."""
    found = of([*box(), plate("Bulkhead", (5, 0), (5, 10), 20, "P")])
    flows = np.linalg.solve([[50, -10], [-10, 30]], [6, 2])
    assert found.torsion_m4 == pytest.approx(2 * flows @ [150, 50], rel=1e-5)


def test_a_hatchway_opens_the_cell_and_a_manhole_does_not():
    def opened(metres):
        deck = box()[2] | {"inputs": given(**{"Opening (m)": metres})}
        return of([*box()[:2], deck]).torsion_m4

    assert opened(12) < 0.001 < 50 < opened(1)


def test_the_rules_channel_is_thin_wall_theory():
    """With a hair for a double side and bottom, it is Pilkey's channel with two skins."""
    walls = formula.Walls(0.5, 0.5, 0.5)
    found = formula.channel(18, 8, 1e-9, 1e-9, walls, walls)
    assert (found.below_base_m, found.warping_m6) == pytest.approx((2.9091, 12_567.27), rel=1e-4)


def boxship(rows=None, station=None, ship=None, **labelled):
    shape = {"Waterplane coefficient": 0.85, "Bow flare coefficient": 1.2}
    particulars = SHIP | (ship or {}) | {"inputs": given(**shape, **labelled)}
    built = model(rows or container_ship(), STATION | (station or {}), **particulars)
    return Analysis(built, built.as_built_mm)


def by_name(state):
    return {check.name: check for check in margin_checks(state)}


def test_the_combined_stress_by_hand():
    """Plating alone, 20 mm throughout but for a 40 mm deck box. D_1 is 17 m, and B_1 30 m."""
    thick = ("Sheer", "Inner top", "Deck")
    rows = [
        row | {"as_built_mm": 40 if row["member"] in thick else 20}
        for row in container_ship()
        if "profile" not in row
    ]
    state = boxship(rows, **LENGTH, **{inputs.STILL_TORQUE.label: 50_000.0})
    t_d, t_s, t_b = 0.04, 0.02, 0.02 * (64 + 2 * 2) / 60  # with the girders under the wings
    e_1 = (49 * 2 * t_d + 225 * t_s) / (6 * t_d + 30 * t_s + 10 * t_b)
    omega = 15 * (17 - e_1) + 17 + e_1
    i_d, i_s = (17 - e_1) * (1.5 * (17 - e_1) - 2) + 4 / 3, 15 * (5 - e_1) + e_1**2
    i_w = 900 * (2 * t_d * i_d + 15 * t_s * i_s + 30 * t_b * e_1**2 / 6)
    j = 2 * (64 + 64) ** 2 / (6 / 0.04 + 30 / 0.02 + 30 / 0.02)
    per_knm = 0.000318 * omega * 140 / (i_w + 0.04 * 140**2 * j)
    m_t = 7 * math.sqrt(8 / 9) * 0.85**2 * 32**3 * (1.75 + 1.5 * (e_1 - 1) / 18)
    i_h = 2 * (0.02 * 32**3 / 12 + 0.4 * (16**2 + 14**2) + 0.04 * (16**3 - 14**3) / 3)
    sigma_h = 0.45 * 9.75 * 200**2 * 12 * 0.7 / (1000 * i_h / 14)
    z_v = 1000 * state.properties.z_deck_m3[0]
    expected = max(
        hypot(0.75 * state.loads.wave_knm[way] / z_v, sigma_h, per_knm * m_t) + knm / z_v
        for way, knm in (("hogging", 1e6), ("sagging", 1e5))
    )
    check = by_name(state)[COMBINED]
    assert (check.value, check.limit) == pytest.approx((expected + 5e4 * per_knm, 242.81), 1e-4)
    assert not check.decides
    # The rule's sums stand for the same steel as the drawn section.
    assert (e_1 - 1, i_w) == pytest.approx(
        (-state.torsion.shear_centre_z_m, state.torsion.warping_m6), rel=0.1
    )


def test_torsion_is_asked_for_only_once_it_is_turned_on():
    assert not {COMBINED, EVALUATED, WHIPPING} & by_name(boxship()).keys()
    assert "'Check torsion'" in next(torsion_notes(boxship()))
    found = by_name(boxship(**{"Check torsion": True}))
    assert found[COMBINED].reason == (
        f"The ship has no '{inputs.CARGO_LENGTH.label}'. Give it on the Ship sheet."
    )
    assert (found[EVALUATED].passed, found[BUCKLING].passed) == (None, None)
    assert "Wave warping stress 1" in found[EVALUATED].reason
    assert COMBINED not in by_name(boxship(**LENGTH, **{"Check torsion": False}))


def test_a_single_skin_is_left_to_class():
    check = by_name(boxship(box(), ship={"breadth_m": 20, "depth_m": 10}, **LENGTH))[COMBINED]
    assert check.passed is None
    assert "double side" in check.reason


def warped(*stresses_mpa, but=""):
    stresses = dict(zip((one.key for one in inputs.WARPING), stresses_mpa, strict=False))
    return [
        row if "profile" in row or row["member"] == but else row | {"inputs": stresses}
        for row in container_ship()
    ]


def test_supplied_warping_by_hand():
    """The deck's outer edge decides. At 0.5 L, C_H1 and C_H2 are -cos and +sin of 0.0154 pi."""
    state = boxship(warped(60.0, -40.0, 6.0, 8.0))
    section, m_h = state.properties, 0.32 * 9.75 * 0.9 * 200**2 * 12 * math.sqrt(0.825)
    per_knm = (18 - section.neutral_axis_m[0]) / (1000 * section.inertia_m4[0])
    sigma_h = 16 * m_h / (1000 * section.side_inertia_m4[0])
    first, second = sigma_h * math.cos(0.0154 * pi) + 60, -sigma_h * math.sin(0.0154 * pi) - 40
    expected = max(
        1.05 * (hypot(state.loads.wave_knm[way] * per_knm, first, second) + knm * per_knm + 10)
        for way, knm in (("hogging", 1e6), ("sagging", 1e5))
    )
    found = by_name(state)
    assert (found[EVALUATED].value, found[EVALUATED].limit) == pytest.approx((expected, 200 / 0.72))
    assert COMBINED not in found
    usage = state.section_torsion.buckling(state.loads.still_knm)
    names = state.model.members["member"].to_numpy()[usage.row]
    limits = dict(zip(names[usage.value > 0], usage.limit[usage.value > 0], strict=True))
    members = ("Deck L1", "Inner top", "Bottom", "Bottom L2", "Side", "Inner bottom")
    assert [limits.get(name) for name in members] == [1, 1, 0.9, 0.9, None, None]
    assert EVALUATED in torsion_steps(state)


def test_a_mirrored_member_warps_the_other_way_to_starboard():
    """Else the starboard side would add what the port side takes off."""
    state = boxship(warped(-50, 20, 0, 0))
    usage = state.section_torsion.evaluated(state.loads.still_knm)
    names = state.model.members["name"].to_numpy()[usage.row]
    port, starboard = (usage.value[names == f"Sheer ({side})"].max() for side in "PS")
    assert port == pytest.approx(starboard)


@pytest.mark.parametrize("rows", [warped(5, 5, 0, 0, but="Inner top"), warped(5, 5)])
def test_a_strake_without_all_its_stresses_keeps_the_check_from_passing(rows):
    found = by_name(boxship(rows))
    assert (found[EVALUATED].passed, found[BUCKLING].passed) == (None, None)
    assert by_name(boxship(warped(5, 5, 0, 0)))[EVALUATED].passed is True


def test_supplied_stresses_grow_as_the_steel_wastes():
    new = boxship(warped(0, 0, 50, 0))
    assert Analysis(new.model, 0.8 * new.thickness_mm).section_torsion.warping_growth == (
        pytest.approx(1.25, rel=0.01)
    )


@pytest.mark.parametrize(
    ("more", "names"),
    [(LENGTH, [COMBINED]), ({"rows": warped(40, 30, 10, 0)}, [EVALUATED, BUCKLING])],
)
def test_torsion_limits_the_moment_that_she_can_carry(more, names):
    unloaded = boxship(station={"swbm_hog_knm": math.nan, "swbm_sag_knm": math.nan}, **more)
    knm = still_water(unloaded, "hogging").by_criterion_knm["torsion"]
    found = by_name(boxship(station={"swbm_hog_knm": knm, "swbm_sag_knm": 0.0}, **more))
    assert min(found[name].margin_pct for name in names) == pytest.approx(0, abs=0.01)


def test_whipping():
    """The wave moment is that amidships, wherever the section is."""
    wave_knm = boxship().loads.wave_knm["hogging"]
    approved = given(**{"Ultimate moment with lateral loads (kNm)": 4e6})
    new = boxship(station={"x_m": 130.0, "inputs": approved})
    worn = replace(new, thickness_mm=0.9 * new.thickness_mm)
    check, share = (
        by_name(worn)[WHIPPING],
        worn.ultimate_knm["hogging"] / new.ultimate_knm["hogging"],
    )
    assert (check.value, check.limit) == pytest.approx((1e6 + 1.5 * wave_knm, 4e6 * share))


def test_without_its_capacity_whipping_can_fail_but_not_pass():
    on = {"Check whipping": True}
    assert by_name(boxship(**on))[WHIPPING].passed is None
    assert by_name(boxship(station={"swbm_hog_knm": 9e6}, **on))[WHIPPING].passed is False
    assert "32.2.8-2" in next(whipping_notes(boxship(ship={"breadth_m": 32.3})))
    assert not list(whipping_notes(boxship()))
