"""Drawn container sections against the scalar reference: torsion, supplied warping, whipping."""

from dataclasses import replace
from random import Random

import pytest

from monitor.girder.torsion import inputs
from monitor.girder.torsion.checks import EVALUATED
from monitor.girder.torsion.idealised import idealised
from monitor.girder.whipping import NAME as WHIPPING
from monitor.girder.whipping import whipping_notes
from tests.girder.sections import container_ship, given, model, plate
from tests.girder.test_torsion import boxship, by_name
from tests.reference import container_section as rule
from tests.reference import torsion


def half_section(draw, breadth, depth, d0, d1):
    """By name. The skins change thickness at seams that are not the ends of the rule's ranges."""
    side, inner = breadth / 2, breadth / 2 - d1
    seam, stringer = depth - draw.uniform(1, 4), draw.uniform(d0 + 1, depth - d1 - 1)
    girder = draw.uniform(1, inner - 1)
    lines = {
        "Bottom": ((0, 0), (side, 0), 18, True),
        "Inner bottom": ((0, d0), (inner, d0), 15, True),
        "Side": ((side, 0), (side, seam), 16, True),
        "Sheer": ((side, seam), (side, depth), 45, True),
        "Inner hull": ((inner, d0), (inner, seam), 13, True),
        "Inner top": ((inner, seam), (inner, depth), 45, True),
        "Deck": ((inner, depth), (side, depth), 50, True),
        "Wing girder": ((inner, 0), (inner, d0), 14, False),
        "Girder": ((girder, 0), (girder, d0), 12, False),
        "Wing flat": ((inner, d0), (side, d0), 12, False),
        "Stringer": ((inner, stringer), (side, stringer), 11, False),
    }
    return {
        name: rule.Plate(start, end, mm * draw.uniform(0.7, 1.3), skin)
        for name, (start, end, mm, skin) in lines.items()
    }


@pytest.mark.parametrize("seed", range(12))
def test_the_idealised_section(seed):
    draw = Random(seed)
    breadth, d0, d1 = draw.uniform(22, 50), draw.uniform(1.3, 2.4), draw.uniform(1.2, 2.6)
    depth = breadth * draw.uniform(0.5, 0.62)
    plates = half_section(draw, breadth, depth, d0, d1)
    rows = [plate(name, it.start, it.end, it.t) for name, it in plates.items()]
    built = model(rows, breadth_m=breadth, depth_m=depth)
    found = idealised(built, built.as_built_mm).channel
    assert (found.below_base_m, found.sector_m2, found.warping_m6, found.torsion_m4) == (
        pytest.approx(rule.idealised(list(plates.values()), breadth, depth, d0, d1), rel=1e-4)
    )


@pytest.mark.parametrize("seed", range(6))
def test_supplied_warping_stresses(seed):
    """Each plate of each side has stresses of its own."""
    draw, rows, stresses = Random(seed), [], {}
    for row in (row for row in container_ship() if "profile" not in row):
        y1, z1, y2, z2 = row["ends"]
        for side, sign in (("P", 1), ("S", -1)):
            name, ends = f"{row['member']} {side}", (sign * y1, z1, sign * y2, z2)
            four = [draw.uniform(-120, 120) for _ in inputs.WARPING]
            stresses[name] = (ends, four)
            warping = dict(zip((one.key for one in inputs.WARPING), four, strict=True))
            rows.append(row | {"member": name, "side": side, "ends": ends, "inputs": warping})
    x_m, still = draw.uniform(40, 160), (draw.uniform(0, 1e6), -draw.uniform(0, 1e6))
    state = boxship(rows, {"x_m": x_m, "swbm_hog_knm": still[0], "swbm_sag_knm": still[1]})
    section, wave_knm = state.properties, state.loads.wave_knm
    properties = (section.neutral_axis_m[0], section.inertia_m4[0], section.side_inertia_m4[0])
    loads = (still, (wave_knm["hogging"], -wave_knm["sagging"]))
    loads += (torsion.horizontal_components(200, 12, x_m / 200),)
    expected = max(
        rule.full_check(*point, properties, *loads, four[:2], four[2:], 0.72, "Bottom" in name)
        for name, (ends, four) in stresses.items()
        if name[:-2] in ("Bottom", "Sheer", "Inner top", "Deck")
        for point in (ends[:2], ends[2:])
    )
    check = by_name(state)[EVALUATED]
    assert check.value / check.limit == pytest.approx(expected)


def test_the_approved_whipping_capacity_is_taken_whole_at_net_scantlings():
    rows = [row | {"given_addition_mm": 2.0} for row in container_ship()]
    approved = given(**{"Ultimate moment with lateral loads (kNm)": 3.5e6})
    new = boxship(rows, {"inputs": approved})
    check = by_name(replace(new, thickness_mm=new.model.net50_mm))[WHIPPING]
    assert check.value / check.limit == pytest.approx(
        rule.whipping(1e6, new.loads.wave_knm["hogging"], 3.5e6)
    )


@pytest.mark.parametrize(("length", "breadth"), [(299.9, 32.26), (300, 32.26), (200, 32.27)])
def test_the_ships_that_need_the_whipping_check(length, breadth):
    state = boxship(ship={"rule_length_m": length, "breadth_m": breadth})
    assert any(whipping_notes(state)) == rule.needs_whipping_check(length, breadth)
