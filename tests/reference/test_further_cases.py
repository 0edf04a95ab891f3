"""Cases that the separate references leave out, worked from the texts with the code in view."""

from math import sqrt
from random import Random

import numpy as np
import pytest

from monitor.girder.analysis import Analysis
from monitor.girder.buckling.by_s35 import with_effective_flange
from monitor.girder.buckling.plates import Plates, plate_buckling
from monitor.girder.curves import Stiffened
from monitor.rules.holds.bulkheads import described_bulkheads
from monitor.rules.steel import Steel
from tests.girder.sections import AMIDSHIPS, TANKER, model, plate
from tests.reference import buckling, flooding
from tests.rules.flooded_ship import HOLDS, SHIP, STRAKES
from tests.rules.ships import design


def test_panels_with_a_free_edge():
    """Cases 3, 4 and 18 where the free edge is a long one; else 6, 7 and 19. By method B."""
    draw = Random(10)
    for _ in range(150):
        length, breadth, t = draw.uniform(600, 3000), draw.uniform(150, 2500), draw.uniform(8, 40)
        psi, free_most = draw.uniform(-1, 1), draw.random() < 0.5
        b, alpha = min(length, breadth), max(length / breadth, breadth / length)
        long_edge_free = length >= breadth
        even = 0.425 + (1 / alpha**2 if long_edge_free else alpha**2)
        if free_most:
            k = even * (3 - psi) / 2
        elif psi >= 0:
            k = 4 * even / (3 * psi + 1)
        else:
            k = 4 * even * (1 + psi) - 5 * psi * (1 - 3.42 * psi)
        lam = buckling.slenderness(k if long_edge_free else k / alpha**2, b, t, 315)
        k_tau = sqrt(3) * (0.6 + 4 / alpha**2) if long_edge_free else 8
        edges = (100 * psi, 100) if free_most else (100, 100 * psi)
        found = plate_buckling(Plates.of(length, breadth, t, 315, free_edge=True), *edges, 30)
        assert (found.reduction[0], found.shear_reduction[0]) == pytest.approx(
            (
                1 if lam <= 0.7 else 1 / (lam**2 + 0.51),
                min(1, 0.84 / buckling.slenderness(k_tau, b, t, 315)),
            )
        )


def test_a_panel_of_two_strakes():
    """300 mm of 10 mm plate and 600 mm of 16 mm are 300 + 600 (10 / 16)^1.5 mm of the thinner."""
    rows = [
        plate("Bottom", (-0.45, 0), (0.45, 0), 20, "C"),
        plate("Side", (0.45, 0), (0.45, 2), 20),
        plate("Thin", (-0.45, 2), (-0.15, 2), 10, "C"),
        plate("Thick", (-0.15, 2), (0.45, 2), 16, "C"),
    ]
    built = model(rows, AMIDSHIPS, **TANKER | {"depth_m": 2.0, "breadth_m": 0.9, "rule_set": "csr"})
    found = Analysis(built, built.as_built_mm).section_buckling
    panels = found.panels(found.strake_mm)[found.strake_mm < 20]
    assert panels.thickness_mm.tolist() == [10, 10]
    assert panels.breadth_mm == pytest.approx([300 + 600 * (10 / 16) ** 1.5] * 2)


def test_a_slender_flange_counts_twelve_thicknesses_out():
    """Of mild steel, 6 mm thick: 72 mm each side of a tee, and from mid-web of an angle."""
    sizes = [np.full(2, float(mm)) for mm in (800, 14, 300, 10, 200, 6, 235, 235)]
    bars = Stiffened(np.array(["T", "L"]), *sizes[:6], 3000, *sizes[6:])
    assert with_effective_flange(bars).flange_breadth_mm == pytest.approx([144, 77])


def test_the_upper_part_of_an_s18_bulkhead():
    """It needs 75% of the modulus that the bending check needs at mid-span."""
    ship = {**SHIP, "light_cargo_in_alternate_holds": False}
    strakes = [{**strake, "rule": "S18"} for strake in STRAKES]
    (found,) = described_bulkheads(Steel(design(*strakes, ship=ship, spaces=HOLDS)))
    it = flooding.Corrugation(1, 1, 60, 14.327, 235, existing=False)
    load = flooding.Load(20, 5, flooding.cargo_level(12_000, 1.78, 25, 30, 150, 6, 5, 2), 1.78)
    moment = load.force(it.spacing) * it.span / 8
    middle = 1000 * moment / (0.95 * 235) - 0.5 * it.modulus(20, 20, web_share=0.3)
    use = found.bulkhead.upper(np.array([20.0, 18.0, 12.0]))
    assert (use.value, use.limit) == pytest.approx((0.75 * middle, it.modulus(12, 12)))
