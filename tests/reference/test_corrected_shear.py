"""Drawn sections under the corrected shear forces, against the scalar reference."""

from math import dist
from random import Random

import pytest

from monitor.girder.analysis import Analysis
from monitor.girder.corrections.checks import corrected_shear_checks
from tests.girder.sections import AMIDSHIPS, TANKER, box, given, model, plate
from tests.reference import chapter_15
from tests.reference import corrected_shear as rule

WAVES_KN = (19_656, -19_656)  # UR S11, amidships on this ship
GRADES = {"A": 1.0, "AH32": 0.78}


def checked(rows, inputs, depth_m):
    built = model(rows, AMIDSHIPS | {"inputs": given(**inputs)}, **TANKER | {"depth_m": depth_m})
    state = Analysis(built, built.as_built_mm)
    (check,) = corrected_shear_checks(state)
    return state, check.value / check.limit


@pytest.mark.parametrize("seed", range(12))
def test_the_stress_in_alternate_loading(seed):
    """Odd seeds have hoppers, so their stress for each kN is the product's shear flow."""
    draw = Random(seed)
    width, top, tank_top = draw.uniform(2.5, 6), draw.uniform(4, 7), draw.uniform(1.2, 2.5)
    length, along, girth = (
        draw.uniform(12, 40),
        draw.random(),
        rule.hopper_girth(width, top, tank_top),
    )
    aft, fore, topside = draw.uniform(-6e4, 6e4), draw.uniform(-6e4, 6e4), draw.uniform(0, 9e3)
    inputs = {"SWSF at aft bulkhead (kN)": aft, "SWSF at fore bulkhead (kN)": fore}
    inputs |= {"Topside ballast (kN)": topside, "Place in hold": along, "Hold length (m)": length}
    inputs |= {"Hopper girth (m)": girth, "Hopper breadth (m)": width, "Hopper height (m)": top}
    inputs |= {"Double bottom height (m)": tank_top}
    hopper = plate("Hopper", (10 - width, 0), (10, top), 12, category="hopper plating")
    state, found = checked(box() + [hopper] * (seed % 2), inputs, 10.0)

    k = rule.hopper_coefficient(girth, length, width, top, tank_top)
    c = chapter_15.alternate_hold_coefficient(k, 32 / length)
    still = chapter_15.corrected_shear(aft + along * (fore - aft), aft, fore, topside, c, along)
    walls = [(1.25 / (70 / 3) / 20, False)]  # half the box's first moment, over I t
    if seed % 2:
        strips, names = state.model.outline.strips, state.model.members["member"].to_numpy()
        in_tank = (names[strips.row] == "Hopper") | (
            (names[strips.row] == "Side") & (strips.start[:, 1] + strips.end[:, 1] < 2 * top)
        )
        walls = zip(state.flow.stress_mpa(1.0), in_tank, strict=True)
    assert found == pytest.approx(
        max(
            rule.direct_stress(still, WAVES_KN, per_kn) / rule.allowable_stress(1, in_tank)
            for per_kn, in_tank in walls
        ),
        rel=1e-4,
    )


def first_moment_above(lines, axis, z):
    """Of both sides, in m³. A line is its two ends and its thickness."""
    total = 0.0
    for start, end, mm in lines:
        low, high = sorted((start[1], end[1]))
        foot = min(max(z, low), high)
        share = (high - foot) / (high - low) if high > low else float(high > z)
        total += 2 * share * dist(start, end) * mm / 1000 * ((foot + high) / 2 - axis)
    return total


@pytest.mark.parametrize("kind", "CDE")
@pytest.mark.parametrize("seed", range(6))
def test_a_double_side_with_hoppers(seed, kind):
    """Each seed has one thin wall, so that each wall decides in its turn."""
    draw, grade = Random(seed), list(GRADES)[seed % 2]
    hopper, top, floors = draw.uniform(2, 4), draw.uniform(4, 6), draw.uniform(0, 5)
    a, b = {"C": (14, 0), "D": (0, 14), "E": (6, 8)}[kind]
    heads, girder = [draw.uniform(-12, 14) for _ in "abc"], draw.random() < 0.5
    walls = {  # with the index of its share, and whether it forms the hopper
        "Upper side": ((16, top), (16, 18), "side shell", 0, False),
        "Lower side": ((16, 0), (16, top), "side shell", 0, True),
        "Inner hull": ((14, top), (14, 18), "inner hull", 1, False),
        "Hopper": ((14 - hopper, 2), (14, top), "hopper plating", 2, True),
        "Bulkhead": ((a, 0), (a, 18), "longitudinal bulkhead", 3, False),
    }
    mm = {name: 6 if at == seed else draw.uniform(14, 20) for at, name in enumerate(walls)}
    if kind == "C":
        del walls["Bulkhead"]
    flats = {"Bottom": ((0, 0), (16, 0)), "Deck": ((0, 18), (16, 18))}
    flats |= {"Inner bottom": ((0, 2), (14 - hopper, 2)), "Flat": ((14, top), (16, top))}
    rows = [plate(name, *ends, 16, grade=grade) for name, ends in flats.items()]
    lines = [(*ends, 16) for ends in flats.values()]
    for name, (start, end, category, _, _) in walls.items():
        side = "P/S" if start[0] else "C"
        rows.append(plate(name, start, end, mm[name], side, category=category, grade=grade))
        lines.append((start, end, mm[name] if start[0] else mm[name] / 2))
    inputs = {"Bulkhead arrangement": kind, "Floors from mid-tank": floors}
    inputs |= {"Effective centre girder": girder, "Breadth over hopper (m)": hopper}
    inputs |= {"Centre tank half breadth (m)": a or None, "Wing tank breadth (m)": b or None}
    inputs |= {"Double side breadth (m)": 2, "Double side net head (m)": heads[2]}
    inputs |= {"Centre tank net head (m)": heads[0], "Wing tank net head (m)": heads[1]}
    state, found = checked(rows, inputs, 18.0)

    a_s = top * mm["Lower side"] + (18 - top) * mm["Upper side"]
    shares = rule.hopper_shares(kind, a_s, 18 * mm["Bulkhead"], (18 - top) * mm["Inner hull"])
    local = rule.hopper_local_shear(kind, shares, floors, 3, heads, (a, b, 2), hopper, girder)
    axis, inertia = state.properties.neutral_axis_m[0], state.properties.inertia_m4[0]
    stresses = []
    for name, (start, end, _, at, forms_hopper) in walls.items():
        force = max(rule.wall_force(shares[at], kn, WAVES_KN, local[at]) for kn in (4e4, -4e4))
        moment = first_moment_above(lines, axis, min(max(axis, start[1]), end[1]))
        stresses.append(rule.wall_stress(force, moment, inertia, mm[name], forms_hopper))
    # The rule's 0.91 is 100 / 110, rounded.
    assert found == pytest.approx(max(stresses) / rule.allowable_stress(GRADES[grade]), rel=1.1e-3)
