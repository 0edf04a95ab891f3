"""UR S11.5, worked by hand in the rule's own units: cm for sections, and m for spans."""

from math import pi

import numpy as np
import pytest

from monitor.girder import section_properties
from monitor.girder.buckling.s11 import Buckling, critical_mpa, stiffener_elastic_mpa
from monitor.girder.curves import Stiffened
from tests.girder.sections import TANKER, box, given, model, tanker

E = 206_000


def of(built, usage, name):
    """The stress and the limit of a member's most used item."""
    use = np.where(built.members["name"].to_numpy()[usage.row] == name, usage.use, -1)
    return usage.value[use.argmax()], usage.limit[use.argmax()]


def test_plasticity_correction():
    assert critical_mpa([100, 157.5, 315, 630], 315) == pytest.approx([100, 157.5, 236.25, 275.625])


@pytest.mark.parametrize(
    ("kind", "b_f", "t_f", "i_w"),
    [
        ("FB", 0, 0, 300**3 * 12**3 / 36e6),
        ("T", 100, 15, 15 * 100**3 * 300**2 / 12e6),
        ("L", 100, 15, 100**3 * 300**2 / (12e6 * 400**2) * (15 * 430_000 + 36 * 30_000)),
    ],
)
def test_longitudinals(kind, b_f, t_f, i_w):
    """A 300 x 12 web on 800 x 15 plating, over 4 m, at 150 N/mm2."""
    pieces = [(80, 1.5, 0.75), (1.2, 30, 16.5), (b_f / 10, t_f / 10, 31.5 + t_f / 20)]
    area = sum(b * h for b, h, _ in pieces)
    axis = sum(b * h * z for b, h, z in pieces) / area
    i_a = sum(b * h * (h**2 / 12 + (z - axis) ** 2) for b, h, z in pieces)
    i_t = (300 * 12**3 + (b_f * t_f**3 * (1 - 0.63 * t_f / b_f) if b_f else 0)) / 3e4
    i_p = (300**3 * 12 / 3 + 300**2 * b_f * t_f) / 1e4
    k_p = 1 - 150 / (0.9 * 4 * E * (15 / 800) ** 2)
    c = k_p * E * 15**3 / (3 * 0.8 * (1 + 1.33 * k_p * 300 * 15**3 / (800 * 12**3))) / 1e3
    k = c * 4**4 / (pi**4 * E * i_w) * 1e6
    waves = min(m**2 + k / m**2 for m in range(1, 30))
    expected = [
        0.001 * E * i_a / (area * 4**2),
        pi**2 * E * i_w / (1e4 * i_p * 4**2) * waves + 0.385 * E * i_t / i_p,
        3.8 * E * (12 / 300) ** 2,
    ]
    sizes = [np.array([float(figure)]) for figure in (800, 15, 300, 12, b_f, t_f, 315)]
    bars = Stiffened(np.array([kind]), *sizes[:6], 4000, sizes[6], sizes[6])
    assert np.ravel(stiffener_elastic_mpa(bars, 150)) == pytest.approx(expected)


def test_a_gauged_thickness_gets_no_second_deduction():
    """The deck is gauged at 14 mm, between longitudinals 16 / 19 m apart."""
    built = model(tanker(), **TANKER)
    thickness_mm = np.where(built.parts["member"] == "Deck", 14.0, built.as_built_mm)
    section, panels = section_properties(built, thickness_mm), Buckling(built, thickness_mm)
    elastic_mpa = 0.9 * 4 * E * (14 * 19 / 16_000) ** 2
    plates = panels.plates(4e6, 3e6)
    expected = (3e3 / section.z_deck_m3[0], 315 * (1 - 315 / (4 * elastic_mpa)))
    assert of(built, plates, "Deck (P)") == pytest.approx(expected)
    assert of(built, plates, "Bottom (P)")[0] == pytest.approx(4e3 / section.z_bottom_m3[0])


@pytest.mark.parametrize(
    ("frame", "factor"), [(None, 1.05), ("angle or tee", 1.21), ("floor", 1.3)]
)
def test_transversely_framed_plating(frame, factor):
    inputs = given(**{"Frame type": frame}) if frame else None
    built = model(box(frame_spacing_m=0.8, inputs=inputs))
    elastic_mpa = 0.9 * factor * (1 + 0.04**2) ** 2 * E * (20 / 800) ** 2
    stress_mpa, limit_mpa = of(built, Buckling(built, built.as_built_mm).plates(0, 0), "Deck")
    assert stress_mpa == 30
    assert limit_mpa == pytest.approx(235 * (1 - 235 / (4 * elastic_mpa)))


def test_plating_in_shear():
    built = model(box(8.0, frame_spacing_m=1.0))
    usage = Buckling(built, built.as_built_mm).plates_in_shear(np.full(built.strip_count, 50.0))
    assert of(built, usage, "Side (P)") == pytest.approx((50, 0.9 * 5.38 * E * 0.008**2))


def test_a_longitudinal_needs_a_tenth_in_hand():
    built = model(tanker(deck_bar="FB 100x20"), {"span_m": 5.0}, **TANKER)
    plate_cm2, bar_cm2 = 1600 / 19 * 1.6, 20
    area = plate_cm2 + bar_cm2
    i_a = (plate_cm2 * 1.6**2 + bar_cm2 * 10**2) / 12 + plate_cm2 * bar_cm2 / area * 5.8**2
    usage = Buckling(built, built.as_built_mm).longitudinals(1e6, 1e6)
    assert of(built, usage, "Deck L9 (P)")[1] == pytest.approx(0.001 * E * i_a / (area * 25) / 1.1)
