"""ClassNK Part C Ch 15, by hand, on a box of 20 m by 10 m. The wave shear force is 19,656 kN."""

import pytest

from monitor.girder.analysis import Analysis
from monitor.girder.buckling.s11 import Buckling
from monitor.girder.corrections import formulae
from monitor.girder.corrections.checks import corrected_shear_checks
from tests.girder.sections import AMIDSHIPS, TANKER, box, given, model, plate

ALTERNATE = {"SWSF at aft bulkhead (kN)": -30_000, "SWSF at fore bulkhead (kN)": 40_000}
HOLD = {"Topside ballast (kN)": 0, "Place in hold": 1, "Hold length (m)": 20}
HOLD |= {"Hopper girth (m)": 14, "Hopper breadth (m)": 4, "Hopper height (m)": 5}
HOLD |= {"Double bottom height (m)": 2}
TANKS = {"Bulkhead arrangement": "A", "Floors from mid-tank": 2}
TANKS |= {"Wing tank breadth (m)": 10, "Wing tank net head (m)": 5}
_SIZES = ("{}_m", "head_{}_m")
CENTRE = plate("Bulkhead", (0, 0), (0, 10), 20, "C", category="longitudinal bulkhead")


def check(rows, inputs):
    built = model(rows, AMIDSHIPS | {"inputs": given(**inputs)}, **TANKER | {"depth_m": 10.0})
    (found,) = corrected_shear_checks(Analysis(built, built.as_built_mm))
    return found


def test_alternate_loading():
    """k = 3 and B / l = 1.6, so C = 0.28133 and 19,693 kN comes off the 40,000.

    Each side carries 1.25 / 23.333 of the 39,963 kN, on 20 mm.
    """
    found = check(box(), ALTERNATE | HOLD)
    assert (found.value, found.limit) == pytest.approx((107.04, 110), rel=1e-4)
    assert (found.passed, found.decides) == (True, False)


def test_the_side_in_way_of_a_hopper_is_held_to_90():
    rows = [*box(), plate("Hopper", (6, 0), (10, 9), 4, category="hopper plating")]
    assert check(rows, ALTERNATE | HOLD).limit == 90


def test_a_centre_bulkhead():
    """alpha = 2 x 0.575 / 3; Delta F = 2 (1470 - 0.38333 x 2940) = 686 kN; m / I = 2.75 / 25."""
    found = check([*box(), CENTRE], TANKS)
    assert found.value == pytest.approx((0.38333 * 59_656 + 686) * 0.11 / 20, rel=1e-4)
    assert (found.limit, found.passed) == (pytest.approx(109.89, rel=1e-4), False)


@pytest.mark.parametrize(
    ("arrangement", "walls", "bulkheads", "tanks"),
    [("A", 2, 1, "b"), ("B", 2, 2, "ab"), ("C", 4, 0, "ac"), ("D", 4, 1, "bc"), ("E", 4, 2, "abc")],
)
def test_the_walls_carry_the_whole_force_and_the_whole_floor(arrangement, walls, bulkheads, tanks):
    shares = formulae.force_shares(
        arrangement=arrangement, side_m2=0.3, bulkhead_m2=0.2, inner_hull_m2=0.25, hoppers=False
    )
    sides = shares["side shell"] + shares.get("inner hull", 0)
    assert 2 * sides + bulkheads * shares.get("bulkhead", 0) == pytest.approx(1)
    sizes = {name.format(tank): 3.0 + at for at, tank in enumerate(tanks) for name in _SIZES}
    side, bulkhead, whole = formulae.floor_reactions_kn(
        arrangement=arrangement, floor_spacing_m=3, **sizes
    )
    assert walls * side + bulkheads * bulkhead == pytest.approx(whole)


def test_a_double_side_with_hoppers():
    """A_DL / (A_s + A_DL) = 0.45455. R = 4.9 (5 (3 + 0.7 x 11) - 20) x 3, and f = 19.6 x 50 x 3."""
    shares = formulae.force_shares(
        arrangement="C", side_m2=0.3, bulkhead_m2=0, inner_hull_m2=0.25, hoppers=True
    )
    expected = {"side shell": 0.25455, "inner hull": 0.24545, "hopper": 0.27045}
    assert shares == pytest.approx(expected, rel=1e-4)
    found = formulae.floor_reactions_kn(
        arrangement="C", floor_spacing_m=3, a_m=14, head_a_m=5, c_m=2, head_c_m=-10,
        centre_girder=True, over_hopper_m=3,
    )  # fmt: skip
    assert found == pytest.approx((492.45, 0, 2940))


@pytest.mark.parametrize(
    ("rows", "inputs", "said"),
    [
        (box(), ALTERNATE, "'Hopper girth (m)'"),
        (box(), TANKS, "no plating of the category longitudinal bulkhead"),
        ([*box(), CENTRE], {"Bulkhead arrangement": "B"}, "'Centre tank net head (m)'"),
    ],
)
def test_what_is_missing_is_named(rows, inputs, said):
    found = check(rows, inputs)
    assert found.passed is None
    assert said in found.reason


@pytest.mark.parametrize(("direction", "factor"), [(None, 36 / 49), ("across", 400 / 441)])
def test_an_opening_lowers_the_elastic_stresses(direction, factor):
    """1 m in the side's panel of 3 m by 10 m: 1 / (1 + 1 / 6)^2, or 1 / (1 + 1 / 20)^2."""

    def limits(**inputs):
        bottom, side, deck = box()
        built = model([bottom, {**side, "inputs": given(**inputs)}, deck], AMIDSHIPS, **TANKER)
        panels = Buckling(built, built.as_built_mm)
        at = built.members["member"].to_numpy()[built.outline.strips.row] == "Side"
        return [usage.limit[at][0] for usage in (panels.plates(1, 1), panels.plates_in_shear(1.0))]

    holed = limits(**{"Opening major axis (m)": 1.0, "Opening direction": direction})
    assert holed == pytest.approx([factor * whole for whole in limits()])
