"""The product's buckling against the scalar reference, over seeded panels and stiffeners."""

from math import pi
from random import Random

import numpy as np
import pytest

from monitor.girder.analysis import Analysis
from monitor.girder.buckling import factors
from monitor.girder.buckling.by_s11a import ByS11A
from monitor.girder.buckling.by_s35 import ByS35
from monitor.girder.buckling.plates import Plates, plate_buckling
from monitor.girder.buckling.roots import MOST_USE
from monitor.girder.buckling.stiffeners import PLATE_INDUCED, STIFFENER_INDUCED
from monitor.girder.buckling.working import panel_table
from monitor.girder.curves import Stiffened
from monitor.vocabulary.profiles import ProfileKind
from tests.girder.sections import AMIDSHIPS, TANKER, container_ship, given, model
from tests.reference import buckling as rule

STEELS = (235, 315, 355, 390)
KINDS = {
    "flat": ProfileKind.FLAT_BAR,
    "bulb": ProfileKind.BULB,
    "angle": ProfileKind.ANGLE,
    "tee": ProfileKind.TEE,
}


def test_every_range_of_case_2():
    aspect, psi = (
        each.ravel() for each in np.meshgrid(np.geomspace(1.01, 30, 40), np.linspace(-9, 1, 97))
    )
    expected = [rule.k_y(*pair) for pair in zip(aspect.tolist(), psi.tolist(), strict=True)]
    assert factors.long_edge_factor(aspect, psi) == pytest.approx(expected)


@pytest.mark.parametrize("framing", ["longitudinal", "transverse", "hold side"])
def test_flat_panels(framing):
    draw, cases, expected = Random(1), [], []
    for _ in range(600):
        b, t, steel = draw.uniform(400, 1000), draw.uniform(5, 45), draw.choice(STEELS)
        a, f_long = b * 12 ** draw.uniform(0.01, 1), draw.uniform(1, 1.4)
        first = draw.uniform(-250, 250)
        second = draw.choice([first, first - draw.uniform(0, 80), first - draw.uniform(0, 500)])
        tau = draw.choice([0, draw.uniform(-130, 130)])
        psi = second / first if first > 0 else 1.0
        if framing == "longitudinal":
            use = rule.plate(a, b, t, steel, sx=first, tau=tau, psi=psi, f_long=f_long)
        elif framing == "transverse":
            use = rule.plate(a, b, t, steel, sy=first, tau=tau, psi=psi)
        else:
            use = rule.plate(a, b, t, steel, sy=(first + second) / 2, tau=tau, single_side=True)
        sides = (a, b) if framing == "longitudinal" else (b, a)
        cases.append((*sides, t, steel, f_long, *draw.sample([first, second], 2), tau))
        expected.append(use)
    *sizes, f_long, first, second, tau = np.array(cases).T
    plates = Plates.of(*sizes, edge_factor=f_long, hold_side=framing == "hold side")
    assert plate_buckling(plates, first, second, tau).utilisation == pytest.approx(expected)


@pytest.mark.parametrize("single_field", [True, False])
def test_curved_panels(single_field):
    draw, cases, expected = Random(2), [], []
    for _ in range(300):
        radius, t = 300 * 40 ** draw.random(), draw.uniform(5, 25)
        length, steel = 700 * 40 ** draw.random(), draw.choice(STEELS)
        arc, sigma, tau = radius * pi / 2, draw.uniform(-100, 250), draw.uniform(1, 120)
        stress = {"sx" if length >= arc else "sy": sigma}
        flat = rule.plate(max(length, arc), min(length, arc), t, steel, tau=tau, **stress)
        curved = rule.curved_plate(length, radius, t, steel, sigma, tau, single_field)
        cases.append((length, arc, t, steel, radius, sigma, tau))
        expected.append(min(flat, curved, MOST_USE))
    *sizes, radius, sigma, tau = np.array(cases).T
    plates = Plates.of(*sizes, radius_mm=radius, single_field=single_field)
    assert plate_buckling(plates, sigma, sigma, tau).utilisation == pytest.approx(expected, 1e-5)


def drawn_stiffener(draw, span):
    kind, s = draw.choice(list(KINDS)), draw.uniform(500, 950)
    hw, tw = draw.uniform(90, 450), draw.uniform(6, 16)
    profile = (hw, tw, draw.uniform(70, 180), draw.uniform(8, 24))
    if kind == "flat":
        profile = (0.7 * hw, 1.6 * tw, 0, 0)
    elif kind == "bulb":
        profile = rule.bulb_as_angle(hw, tw)
    tp, steels = draw.uniform(8, 30), draw.choices(STEELS, k=2)
    return rule.Stiffener(kind, *profile, span, s, tp, *steels, s * rule.c_x(s, tp, steels[0]))


@pytest.mark.parametrize(("method", "by"), [(ByS11A, "s11a"), (ByS35, "s35")])
@pytest.mark.parametrize("span", [1200, 3000, 5500, 9000])
def test_longitudinals(method, by, span):
    """Each is under no pressure, or under one that is applied to both modes of failure."""
    draw = Random(span)
    bars = [drawn_stiffener(draw, span) for _ in range(120)]
    # So slight that the panel takes UR S35's second formula for shear, yet with the least inertia.
    bars[0] = rule.Stiffener("flat", 7, 7, 0, 0, span, 100, 30, 235, 235, 100)
    loads = [
        (draw.uniform(-60, 280), draw.choice([0, draw.uniform(5, 120)]), draw.choice([-1, 0, 1]))
        for _ in bars
    ]
    loads[0] = (0, 60, 0)
    sigma, tau, side = np.array(loads).T
    kpa = side * np.array([draw.uniform(0, 250) for _ in bars])
    expected = np.array(
        [getattr(bar, by)(*load) for bar, *load in zip(bars, sigma, tau, kpa, strict=True)]
    )

    def column(name):
        return np.array([float(getattr(bar, name)) for bar in bars])

    stiffened = Stiffened(
        np.array([KINDS[bar.kind].value for bar in bars]),
        *map(column, ("s", "tp", "hw", "tw", "bf", "tf")),
        span,
        *map(column, ("yield_plate", "yield_stiffener")),
    )
    loaded = method(stiffened, column("b_eff1"), sigma, tau)
    modes = (loaded.utilisation(mode, -kpa) for mode in (STIFFENER_INDUCED, PLATE_INDUCED))
    found = np.max([loaded.overall, *modes], axis=0)
    assert found == pytest.approx(expected.clip(max=MOST_USE), rel=1e-4)


@pytest.mark.parametrize(
    ("ship", "by"), [({"ship_type": "container ship"}, "s11a"), ({"rule_set": "csr"}, "s35")]
)
def test_a_drawn_bottom_from_its_loads(ship, by):
    """T 400 x 11 + 150 x 18, 16/19 m apart on 18 mm, under 12 m of sea, in hogging."""
    shape = given(**{"Waterplane coefficient": 0.85, "Bow flare coefficient": 1.2})
    built = model(
        container_ship(), AMIDSHIPS | {"swbm_sag_knm": -1.0}, **TANKER | ship | {"inputs": shape}
    )
    state, s = Analysis(built, built.as_built_mm), 16_000 / 19
    sigma = state.loads.moment_knm("hogging") / state.properties.z_bottom_m3[0] / 1000
    rows = panel_table(state).query("0 < y_m < 1.3 and z_m < 1")
    panel, bar = (rows[rows["member"] == name].iloc[0] for name in ("Bottom", "Bottom L1"))
    f_long = rule.f_long("tee", 11, 18)
    tee = rule.Stiffener("tee", 400, 11, 150, 18, 3000, s, 18, 355, 355, s * rule.c_x(s, 18, 355))
    # The plating runs across the centreline with no bar there, so that panel is twice as broad.
    tee.b_eff1 = (
        s * rule.c_x(s, 18, 355, 1, f_long) + 2 * s * rule.c_x(2 * s, 18, 355, 1, f_long)
    ) / 2
    tee.s = 1.5 * s
    assert (panel.stress_mpa, bar.stress_mpa) == pytest.approx((sigma, sigma))
    assert bar.utilisation == pytest.approx(
        max(getattr(tee, by)(sigma, bar.shear_mpa, kpa) for kpa in (0, -1.025 * 9.81 * 12)), 1e-4
    )
    assert panel.utilisation == pytest.approx(
        rule.plate(3000, panel.breadth_mm, 18, 355, sigma, tau=panel.shear_mpa, f_long=f_long)
    )
