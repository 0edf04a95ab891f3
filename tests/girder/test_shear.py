"""Expected values are hand calculations by the rule's method of slit cells."""

import numpy as np
import pytest

from monitor.girder.shear import shear_flow
from tests.girder.sections import box, given, model, plate

BOX_M4 = 2 * 0.4 * 25 + 2 * 0.02 * 10**3 / 12


def by_member(built, figures):
    names = built.members["name"].to_numpy()[built.outline.strips.row]
    return {name: figures[names == name].max() for name in names}


def test_one_cell():
    """q = S / I: half a deck is 0.2 m2 x 5 m, and half a side adds 0.1 m2 x 2.5 m."""
    built = model(box())
    flow = shear_flow(built, built.as_built_mm)
    peaks = by_member(built, flow.peak_per_m)
    assert (peaks["Deck"], peaks["Side (P)"]) == pytest.approx((1 / BOX_M4, 1.25 / BOX_M4))
    assert flow.stress_mpa(10_000).max() == pytest.approx(10_000 * 1.25 / BOX_M4 / 20)


def test_two_cells():
    """All plates 20 mm. Let q I enter each half deck from the bulkhead, which then carries 2 q I.

    Round a quarter, the sum of q I is (10 q + 5) + (5 q + 5 + 5/6) - (-10 q + 5/6) = 0: q = -0.4.
    """
    built = model([*box(), plate("Bulkhead", (0, 0), (0, 10), 20, "C")])
    inertia_m4 = BOX_M4 + 0.02 * 10**3 / 12
    peaks = by_member(built, shear_flow(built, built.as_built_mm).peak_per_m * inertia_m4)
    assert (peaks["Bulkhead"], peaks["Side (S)"]) == pytest.approx((0.8 + 0.25, 0.6 + 0.25))


def test_an_open_section():
    """With no deck the axis is 2.5 m up, and a side carries 0.02 x 7.5 x 3.75 m3 there."""
    built = model([box()[0], plate("Wall", (10, 0), (10, 10), 20)])
    inertia_m4 = 0.4 * 2.5**2 + 0.4 * (2.5**2 + 100 / 12)
    assert shear_flow(built, built.as_built_mm).peak_per_m.max() == pytest.approx(
        0.5625 / inertia_m4
    )


def test_a_corrugated_bulkhead_carries_shear_but_no_bending():
    """As for two cells, but the bulkhead's flow is even and it counts as 10 mm thick.

    (10 q + 5) + (5 q + 5 + 5/6) + 20 q = 0.
    """
    factor = given(**{"Shear thickness factor": 0.5})
    bulkhead = plate("Bulkhead", (0, 0), (0, 10), 20, "C", category="corrugated bulkhead")
    built = model([*box(), bulkhead | {"inputs": factor}])
    stresses = by_member(built, shear_flow(built, built.as_built_mm).stress_mpa(BOX_M4))
    assert stresses["Bulkhead"] == pytest.approx(2 * (65 / 6) / 35 / 10)


def test_a_gap_leaves_the_flow_unknown():
    built = model([*box(), plate("Bulkhead", (0, 0), (0, 9.9), 20, "C")])
    assert np.isnan(shear_flow(built, built.as_built_mm).peak_per_m).all()
