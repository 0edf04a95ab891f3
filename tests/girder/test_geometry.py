"""The section model. Expected values are hand calculations on thin strips."""

import math

import numpy as np
import pytest

from monitor.girder import review, section_models, section_properties
from monitor.girder.build import unmodelled
from monitor.girder.elements import divide
from monitor.girder.panels import find_panels
from tests.girder.sections import (
    TANKER,
    bar,
    box,
    capesize,
    design,
    given,
    model,
    plate,
    tanker,
    tupper,
)


def figures(built):
    found = section_properties(built, built.as_built_mm)
    names = ("area_m2", "neutral_axis_m", "inertia_m4", "z_deck_m3", "z_bottom_m3")
    return [float(getattr(found, name)[0]) for name in names]


def faults(rows, **particulars):
    return [problem.message for problem in review(design(rows, **particulars))]


def test_tupper_section():
    """Tupper, Introduction to Naval Architecture, Table 7.1, which sums half the section."""
    axis_m = 4.136 / 0.799
    inertia_m4 = 2 * (40.008 + 2.565 - 0.799 * axis_m**2)
    expected = [2 * 0.799, axis_m, inertia_m4, inertia_m4 / (13 - axis_m), inertia_m4 / axis_m]
    # The book rounds each line of its table to three decimals.
    assert figures(tupper()) == pytest.approx(expected, rel=2e-4)
    assert not tupper().faults


def test_box():
    inertia_m4 = 2 * 0.4 * 25 + 2 * 0.02 * 10**3 / 12
    assert figures(model(box())) == pytest.approx([1.2, 5, inertia_m4, *[inertia_m4 / 5] * 2])


def test_two_half_circles_make_a_tube():
    area_m2, axis_m, inertia_m4, *_ = figures(
        model([plate("Shell", (0.001, 0), (0.001, 10), 20, radius_m=5.0)])
    )
    assert area_m2 == pytest.approx(2 * math.pi * 5 * 0.02, rel=2e-4)
    assert axis_m == pytest.approx(5)
    assert inertia_m4 == pytest.approx(math.pi * 5**3 * 0.02, rel=1e-3)


def test_an_arc_bulges_outboard_on_both_sides():
    built = model(tanker(), **TANKER)
    strips = built.outline.strips
    bilge = (built.members["member"] == "Bilge").to_numpy()[strips.row]
    y_m, z_m = strips.start[bilge].T
    assert np.hypot(np.abs(y_m) - 14, z_m - 2) == pytest.approx(2)


@pytest.mark.parametrize(
    ("profile", "area_mm2", "moment_mm3"),
    [
        ("FB 200x18", 3600, 3600 * 110),
        ("T 400x11+150x18", 4400 + 2700, 4400 * 210 + 2700 * 419),
        ("L 300x90x11/16", 3124 + 1440, 3124 * 152 + 1440 * 302),
        # UR S11A Annex 2: a web of 162.43 x 8 and a flange of 32.87 x 17.57.
        ("HP 180x8", 1299.5 + 577.3, 1299.5 * 91.22 + 577.3 * 181.22),
    ],
)
def test_each_profile_stands_on_the_face_of_its_plate(profile, area_mm2, moment_mm3):
    area_m2, axis_m, *_ = figures(model([*box(), bar("L1", (0, 0), (0, 1), profile, "C")]))
    assert 1e6 * (area_m2 - 1.2) == pytest.approx(area_mm2, rel=1e-4)
    assert 1e9 * (area_m2 * axis_m - 6) == pytest.approx(moment_mm3, rel=1e-4)


def test_a_bulb_thins_with_its_web():
    built = model([*box(), bar("L1", (0, 0), (0, 1), "HP 180x8", "C")])
    thinned_mm = built.as_built_mm - (built.parts["part"] == "web").to_numpy()
    before, after = section_properties(built, [built.as_built_mm, thinned_mm]).area_m2
    assert 1e6 * (before - after) == pytest.approx(162.43 + 32.87, rel=1e-4)


def test_openings_and_interrupted_members_are_deducted():
    bottom, side, deck = box()
    rows = [
        bottom,
        side,
        deck | {"inputs": given(**{"Opening (m)": 5.0})},
        bar("Sniped", (0, 0), (0, 1), "FB 200x20", "C", inputs=given(Continuous=False)),
        plate("Corrugation", (5, 0), (5, 10), 15, category="corrugated bulkhead"),
    ]
    assert figures(model(rows))[:2] == pytest.approx([1.1, (0.3 * 10 + 0.4 * 5) / 1.1])


def test_a_continuous_coaming_raises_the_deck_line():
    """UR S5: the lever to its top, times 0.9 + 0.2 x 5 / 20."""
    coaming = plate("Coaming", (5, 10), (5, 12), 20, category="hatch coaming")
    _, axis_m, inertia_m4, z_deck_m3, _ = figures(model([*box(), coaming]))
    assert axis_m == pytest.approx((6 + 0.08 * 11) / 1.28)
    assert z_deck_m3 == pytest.approx(inertia_m4 / (0.95 * (12 - axis_m)))
    stopped = coaming | {"inputs": given(Continuous=False)}
    assert figures(model([*box(), stopped])) == pytest.approx(figures(model(box())))


@pytest.mark.parametrize(("rule_set", "top_m"), [("csr", 10.41), ("gross", None)])
def test_stiffeners_on_top_of_the_deck_raise_the_deck_line_under_csr(rule_set, top_m):
    rows = [*box(), bar("On deck", (9, 10), (0, 1), "FB 400x20")]
    _, axis_m, inertia_m4, z_deck_m3, _ = figures(model(rows, rule_set=rule_set))
    lever_m = (top_m - axis_m) * (0.9 + 0.2 * 9 / 20) if top_m else 10 - axis_m
    assert z_deck_m3 == pytest.approx(inertia_m4 / lever_m)


@pytest.mark.parametrize(
    ("more", "cells"),
    [
        pytest.param([], 1, id="box"),
        pytest.param([plate("Bulkhead", (3, 0), (3, 10), 12)], 3, id="ends-in-mid-plate"),
        pytest.param([plate("Bulkhead", (3, 0.01), (3, 9.99), 12)], 3, id="drawn-to-the-face"),
        pytest.param(
            [plate("Bulkhead", (3, 0), (3, 10), 12), plate("Flat", (-10, 4), (10, 4), 9, "C")],
            6,
            id="drawn-through-each-other",
        ),
    ],
)
def test_junctions_close_cells(more, cells):
    built = model([*box(), *more])
    assert built.strip_count - len(built.outline.degree) + 1 == cells
    assert not built.faults


def test_panels_and_elements_of_a_bottom_with_uneven_spacing():
    bars = [bar(f"L{y}", (y, 0), (0, 1), "FB 200x20", "C") for y in (-1, 0, 0.6)]
    built = model([*box(), *bars])
    breadths_m = sorted(panel.breadth_m for panel in find_panels(built).panels)
    assert breadths_m == pytest.approx([0.6, 1, 9, 9.4, 10, 10, 20])
    # The mean spacing; beside a transversely stiffened panel, that of the other panel.
    elements = divide(built)
    assert elements.plating.total(1.0)[elements.stiffened] == pytest.approx([1000, 800, 600])
    # Eight legs of 20 thicknesses at the four corners.
    areas_m2 = elements.area(built.piece_mm(built.as_built_mm))[0]
    assert areas_m2[elements.plates.stop :].sum() == pytest.approx(8 * 0.4 * 0.02)
    assert areas_m2.sum() == pytest.approx(1.2 + 3 * 0.004)


def test_blank_zones_follow_the_level_of_nine_tenths_of_the_depth():
    """0.9 D is 22.23 m: it cuts the top strakes, and passes 30 mm above Topside slope 2."""
    zones = section_models(capesize())[0].members.groupby("member")["zone"].first()
    in_deck = ["Upper side 3", "Topside slope 1"]
    between = ["Upper side 1", "Upper side 2", "Topside slope 2", "Topside slope 4"]
    assert set(zones[in_deck]) == {"deck"}
    assert set(zones[between]) == {"neutral axis"}


def changed(rows, member, **cells):
    return [row | cells if row["member"] == member else row for row in rows]


def without(rows, member):
    return [row for row in rows if row["member"] != member]


SPLIT_DECK = [
    *box()[:2],
    plate("Stringer plate", (10, 10), (7, 10), 20, category="deck plating"),
    plate("Strake B", (7, 10), (4, 10), 20, category="deck plating"),
    plate("Strake A", (4, 10), (2, 10), 20, category="deck plating"),
]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        pytest.param(
            changed(SPLIT_DECK, "Strake B", ends=(6.9, 10, 4, 10)),
            ["gap of 100 mm", "Stringer plate (P)", "Strake B (P)", "Make them meet"],
            id="gap-at-a-seam",
        ),
        pytest.param(
            without(SPLIT_DECK, "Strake B"),
            ["gap of 3000 mm", "Stringer plate (P)", "Strake A (P)"],
            id="missing-strake",
        ),
        pytest.param(
            [*box(), plate("Girder", (3, 0), (3, 9.3), 12)],
            ["gap of 700 mm", "Girder (P)", "Deck"],
            id="plate-falls-short",
        ),
        pytest.param(
            changed(box(), "Side", ends=(10, 2, 10, 10)), ["gap", "Bottom"], id="no-bilge"
        ),
        pytest.param(
            changed(SPLIT_DECK, "Strake B", ends=(7.5, 10, 4, 10)),
            ["Stringer plate (P) and Strake B (P) overlap by 500 mm"],
            id="overlap",
        ),
        pytest.param(
            [*box(), bar("L7", (3, 0.25), (0, 1), "FB 200x20")],
            ["L7 (P) is floating", "250 mm"],
            id="floating",
        ),
        pytest.param(
            [*box(), *(bar(name, (3, 0), (0, 1), "FB 200x20") for name in ("L1", "L2"))],
            ["L1 (P) and L2 (P) overlap"],
            id="stiffener-twice",
        ),
        pytest.param(
            [*box(), bar("L1", (3, 0), (1, 0), "FB 200x20")],
            ["web of L1 (P) lies along its plate"],
            id="web-along-plate",
        ),
        pytest.param(
            [*box(), plate("Flat", (-2, 5), (2, 5), 10, "C")], ["Nothing joins Flat"], id="island"
        ),
        pytest.param(
            [*box(), plate("Dot", (3, 0), (3, 0), 10, "C")], ["Dot is left out"], id="no-length"
        ),
        pytest.param(
            [*box(), plate("Girder", (3, 0), (3, 10), math.nan)],
            ["Girder (P) is left out", "thickness"],
            id="no-thickness",
        ),
        pytest.param(
            changed(box(), "Side", radius_m=2.0), ["Side (P)", "at least 5.000 m"], id="radius"
        ),
    ],
)
def test_a_fault_is_told_by_member_name(rows, words):
    assert any(all(word in message for word in words) for message in faults(rows)), faults(rows)


def test_half_a_section_and_wrong_units_are_faults():
    half = [row | {"side": "P"} for row in tanker()]
    assert any("Only one side" in message for message in faults(half, **TANKER))
    assert any("depth is 100 m" in message for message in faults(box(), depth_m=100.0))


def test_sound_sections_have_no_faults():
    bilge_keel = plate("Bilge keel", (10, 0), (10.3, -0.3), 12)
    proud_sheer = plate("Sheer top", (10, 10), (10, 10.2), 20, category="sheer strake")
    hatch_girder = plate("Hatch girder", (2, 10), (2, 9), 20)
    assert faults([*SPLIT_DECK, bilge_keel, proud_sheer, hatch_girder]) == []
    assert faults(tanker(), **TANKER) == []
    assert review(capesize()) == []


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        pytest.param([bar("L1", (3, 0), (0, 1), "FB 200x20")], "no plating", id="stiffeners"),
        pytest.param(box()[:1], "no hull", id="bottom-alone"),
        pytest.param([plate("Wall", (0, 0), (0, 10), 20, "C")], "no hull", id="wall-alone"),
        pytest.param(
            [row | {"ends": np.subtract(row["ends"], [0, 5, 0, 5])} for row in box()],
            "from the baseline",
            id="z-from-mid-depth",
        ),
    ],
)
def test_what_is_no_section_has_no_model(rows, words):
    assert section_models(design(rows)) == []
    assert words in unmodelled(design(rows))["Midship"]
