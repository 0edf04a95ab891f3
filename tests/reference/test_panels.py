"""Free edges, panels of two strakes and stiffeners' proportions, against the scalar reference."""

from random import Random

import numpy as np
import pytest

from monitor.girder.analysis import Analysis
from monitor.girder.buckling.by_s35 import ByS35
from monitor.girder.buckling.checks import buckling_checks
from monitor.girder.buckling.plates import Plates, plate_buckling
from monitor.girder.buckling.roots import MOST_USE
from tests.girder.sections import AMIDSHIPS, TANKER, bar, model, plate
from tests.reference import buckling
from tests.reference import panels as rule

GRADES = {"A": 235, "AH32": 315, "AH36": 355}


def test_panels_with_a_free_edge():
    draw, cases, expected = Random(10), [], []
    for _ in range(600):
        along, across = draw.uniform(600, 3000), draw.uniform(150, 2500)
        t, steel = draw.uniform(8, 40), draw.choice(list(GRADES.values()))
        stress, tau = draw.uniform(-100, 250), draw.choice([0, draw.uniform(-99, 99)])
        psi, free_most = draw.uniform(-1, 1) if stress > 0 else 1.0, draw.random() < 0.5
        edges = (stress * psi, stress) if free_most else (stress, stress * psi)
        cases.append((along, across, t, steel, *edges, tau))
        use = rule.free_edge_plate(along, across, t, steel, stress, tau, psi, free_most)
        expected.append(min(use, MOST_USE))
    *sizes, first, second, tau = np.array(cases).T
    found = plate_buckling(Plates.of(*sizes, free_edge=True), first, second, tau)
    assert found.utilisation == pytest.approx(expected)


def box_with(deck, half_m=0.45, span_m=3.0):
    """A CSR box 2 m deep, whose deck is one panel unless it has a longitudinal."""
    rows = [
        plate("Bottom", (-half_m, 0), (half_m, 0), 20, "C"),
        plate("Side", (half_m, 0), (half_m, 2), 20),
        *deck,
    ]
    ship = TANKER | {"depth_m": 2.0, "breadth_m": 2 * half_m, "rule_set": "csr"}
    built = model(rows, AMIDSHIPS | {"span_m": span_m}, **ship)
    return Analysis(built, built.as_built_mm)


@pytest.mark.parametrize("span_m", [3.0, 0.7], ids=["between longitudinals", "between frames"])
@pytest.mark.parametrize("seed", range(6))
def test_a_drawn_panel_of_two_strakes(seed, span_m):
    draw = Random(seed)
    seam_m, grades = draw.uniform(-0.3, 0.3), draw.choices(list(GRADES), k=2)
    deck, strakes = [], []
    for name, grade, (start, end) in zip(
        ("One", "Two"), grades, ((-0.45, seam_m), (seam_m, 0.45)), strict=True
    ):
        mm = draw.uniform(7, 19)
        deck.append(plate(name, (start, 2), (end, 2), mm, "C", grade=grade))
        strakes.append((1000 * (end - start), mm, GRADES[grade]))
    found = box_with(deck, span_m=span_m).section_buckling
    panels = found.panels(found.strake_mm)[found.strake_mm < 20]
    assert plate_buckling(panels, 120, 120, 40).utilisation.max() == pytest.approx(
        rule.two_strakes(1000 * span_m, strakes, 120, 40)
    )


def drawn_profile(draw):
    kind, hw = draw.choice(list(rule.WEB_SLENDERNESS)), draw.randrange(160, 430, 20)
    tw, bf, tf = draw.randint(6, 13), draw.randrange(60, 240, 10), draw.randint(5, 12)
    return kind, hw, tw, bf, tf


def as_written(kind, hw, tw, bf, tf):
    return {
        "flat": f"FB {hw}x{tw}",
        "bulb": f"HP {hw}x{tw}",
        "angle": f"L {hw + tf}x{bf}x{tw}/{tf}",
        "tee": f"T {hw}x{tw}+{bf}x{tf}",
    }[kind]


@pytest.mark.parametrize("seed", range(24))
def test_a_drawn_longitudinals_proportions_and_effective_section(seed):
    draw = Random(seed)
    profile, grade = drawn_profile(draw), draw.choice(list(GRADES))
    if seed == 0:
        profile = ("tee", 420, 13, 60, 12)  # its flange is too narrow, and nothing is too thin
    (kind, hw, tw, bf, tf), steel = profile, GRADES[grade]
    foot_m, span_m = draw.uniform(-0.3, 0.3), draw.uniform(1.2, 5)
    state = box_with(
        [
            plate("Deck", (-0.8, 2), (0.8, 2), 14, "C", grade=grade),
            bar("L1", (foot_m, 2), (0, -1), as_written(*profile), "C", grade=grade),
        ],
        0.8,
        span_m,
    )
    ratios = [rule.least_web(kind, hw, steel) / tw]
    if kind in ("angle", "tee"):
        narrow = rule.least_flange_breadth(hw) / bf
        ratios += [rule.least_flange(kind, bf, tw, steel) / tf, narrow * (narrow > 1)]
    (check,) = (each for each in buckling_checks(state) if each.name.startswith("Slenderness"))
    assert check.value == pytest.approx(max(ratios))

    loaded = state.section_buckling.longitudinals
    assert isinstance(loaded, ByS35)
    if kind in ("angle", "tee"):
        assert loaded.bars.flange_breadth_mm[0] == pytest.approx(
            rule.effective_flange(kind, bf, tf, tw, steel)
        )
    f_long = (1 + buckling.f_long(kind, tw, 14)) / 2  # the box's side restrains nothing
    beside = [
        (mm, buckling.c_x(mm, 14, steel, f_long=f_long))
        for mm in (800 + 1000 * foot_m, 800 - 1000 * foot_m)
    ]
    assert loaded.beam.breadth_mm[:, 0] == pytest.approx(
        [rule.attached_width(1000 * span_m, beside, mpa > 0) for mpa in loaded.stress_mpa[:, 0]]
    )
