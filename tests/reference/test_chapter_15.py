"""The product's shear corrections and buckling at openings against the scalar reference."""

from random import Random

import pytest

from monitor.girder.buckling.s11 import Buckling
from monitor.girder.corrections import formulae
from tests.girder.sections import AMIDSHIPS, TANKER, given, model, plate
from tests.reference import chapter_15 as rule

WALLS = (formulae.SIDE, formulae.INNER_HULL, formulae.BULKHEAD)
TANKS = {"A": "b", "B": "ab", "C": "ac", "D": "bc", "E": "abc"}


def test_alternate_loading():
    draw = Random(7)
    for _ in range(1000):
        k, ratio, along_hold = draw.uniform(0, 3.5) ** 2, draw.uniform(0.2, 2.7), draw.random()
        aft, fore, topside = draw.uniform(-9e4, 9e4), draw.uniform(-9e4, 9e4), draw.uniform(0, 2e4)
        share = formulae.bulkhead_share(k=k, ship_breadth_m=20 * ratio, hold_length_m=20)
        less = formulae.alternate_correction_kn(
            share=share, aft_kn=aft, fore_kn=fore, topside_kn=topside, along_hold=along_hold
        )
        c = rule.alternate_hold_coefficient(k, ratio)
        assert -less == pytest.approx(rule.corrected_shear(0, aft, fore, topside, c, along_hold))


@pytest.mark.parametrize("kind", TANKS)
def test_each_walls_share_and_correction(kind):
    draw = Random(8)
    for _ in range(20):
        a_s, a_l, a_dl = (draw.uniform(0.2, 0.5) for _ in range(3))
        heads, widths = ([draw.uniform(*r) for _ in "abc"] for r in ((-15, 20), (2, 14)))
        girder, sizes = draw.random() < 0.5, {}
        for tank in TANKS[kind]:
            at = "abc".index(tank)
            sizes |= {f"{tank}_m": widths[at], f"head_{tank}_m": heads[at]}
        shares = formulae.force_shares(
            arrangement=kind, side_m2=a_s, bulkhead_m2=a_l, inner_hull_m2=a_dl, hoppers=False
        )
        side, bulkhead, whole = formulae.floor_reactions_kn(
            arrangement=kind, floor_spacing_m=4, centre_girder=girder, **sizes
        )
        alpha = rule.shear_shares(kind, a_s, a_l, a_dl)
        assert [shares.get(wall, 0) for wall in WALLS] == pytest.approx(alpha)
        corrections = [
            formulae.local_correction_kn(
                floors=3, reaction_kn=kn, share=shares[wall], load_kn=whole
            )
            if wall in shares
            else 0
            for wall, kn in zip(WALLS, (side, side, bulkhead), strict=True)
        ]
        assert corrections == pytest.approx(
            rule.local_shear(kind, alpha, 3, 4, heads, widths, girder)
        )


@pytest.mark.parametrize("mm", [7, 22])
@pytest.mark.parametrize(("direction", "side_m"), [("fore and aft", 3.0), ("across", 0.9)])
def test_a_deck_panel_with_an_opening(mm, direction, side_m):
    """The deck of a box 0.9 m wide is one panel, 3 m long."""
    opening = given(**{"Opening major axis (m)": 0.5, "Opening direction": direction})
    rows = [
        plate("Bottom", (-0.45, 0), (0.45, 0), 20, "C"),
        plate("Side", (0.45, 0), (0.45, 2), 20),
        plate("Deck", (-0.45, 2), (0.45, 2), mm, "C", inputs=opening),
    ]
    built = model(rows, AMIDSHIPS, **TANKER | {"depth_m": 2.0, "breadth_m": 0.9})
    panels = Buckling(built, built.as_built_mm)
    deck = built.members["member"].to_numpy()[built.outline.strips.row] == "Deck"
    found = [usage.limit[deck][0] for usage in (panels.plates(1, 1), panels.plates_in_shear(1.0))]
    at = {"t": mm, "short": 900, "yield_stress": 235}
    at["opening"] = rule.opening_factor(0.5, side_m)
    assert found == pytest.approx(
        [rule.plate_in_compression(**at), rule.plate_in_shear(long=3000, **at)]
    )
