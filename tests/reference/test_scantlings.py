"""Seeded hatches and ends, described as a user would, against the scalar references."""

from random import Random

import numpy as np
import pytest

from monitor.rules.facts import Site
from monitor.rules.scantlings import hatch_loads
from monitor.rules.scantlings.margins import scantling_margins
from monitor.rules.steel import Steel
from tests.reference import chapter_9, ends, hatches
from tests.rules.ships import design, verdicts

T, Z, A = "Thickness", "Section modulus", "Shear area"
STEELS = {"A": (235, 1.0), "AH32": (315, 0.78), "AH36": (355, 0.72)}
FACES = {"foremost front": "front", "unprotected front": "front", "protected front": "side"}
FACES |= {"side": "side", "aft": "aft"}
ENDS = {True: "clamped", False: "simply supported"}


def agree(ship, cases):
    """Each case is a member, and what the reference requires of it."""
    members = [member for member, _ in cases]
    site = Site(Steel(design(*members, ship=ship)))
    found = [{} for _ in members]
    for margin in scantling_margins(site, np.full(len(members), 10.0), np.full(len(members), 2.0)):
        found[margin.row][margin.kind] = margin.required
    for (member, expected), required in zip(cases, found, strict=True):
        assert required == pytest.approx({k: v for k, v in expected.items() if v}), member


def test_the_loads_on_a_hatch():
    draw = Random(5)
    for _ in range(1500):
        length, x_over_l = draw.uniform(30, 420), draw.random()
        position, reduced = draw.choice(hatch_loads.POSITIONS), draw.random() < 0.5
        assert hatch_loads.vertical_weather_kn_m2(
            freeboard_length_m=length, x_m=x_over_l * length, position=position,
            reduced_freeboard=reduced,
        ) == pytest.approx(
            hatches.weather_pressure(
                length, x_over_l, int(position[0]), reduced, "raised" in position
            )
        )  # fmt: skip
        face, block = draw.choice(list(FACES)), draw.uniform(0.5, 0.9)
        height, ratio, speed = draw.uniform(1, 12), draw.random(), draw.uniform(8, 26)
        at = {"length_m": length, "x_m": x_over_l * length}
        assert hatch_loads.horizontal_weather_kn_m2(
            block=block, height_m=height, breadth_ratio=ratio, face=face, **at
        ) == pytest.approx(
            hatches.horizontal_pressure(FACES[face], length, block, x_over_l, height, ratio)
        )
        assert hatch_loads.cargo_kn_m2(static_kn_m2=30, speed_kn=speed, **at) == pytest.approx(
            hatches.cargo_pressure(30, length, x_over_l, speed)
        )


def hatch_cases(draw, length, bulk, csr, forecastle):
    grade, face = draw.choice(list(STEELS)), draw.choice(list(FACES))
    steel, s, span = STEELS[grade][0], draw.uniform(400, 1100), draw.uniform(1, 4)
    x_over_l, ratio, clamped = draw.random(), draw.uniform(0.5, 1), draw.random() < 0.5
    member = {
        "grade": grade,
        "as_built_mm": 12.0,
        "hatch_x_m": x_over_l * length,
        "hatch_face": face,
    }
    member |= {"stiffener_spacing_m": s / 1000, "stiffener_span_m": span, "hatch_position": "1"}
    member |= {"stiffener_ends": ENDS[clamped], "plate_stress_ratio": ratio, "web_depth_mm": 400}
    member |= {"height_above_load_line_m": 4, "coaming_breadth_ratio": 0.7}
    weather = hatches.weather_pressure(length, x_over_l, reduced_freeboard=bulk)
    sideways = hatches.horizontal_pressure(FACES[face], length, 0.7, x_over_l, 4, 0.7)
    coaming = (
        hatches.bulk_coaming_pressure(face == "foremost front", forecastle) if bulk else sideways
    )
    bar = hatches.cover_stiffener(weather, s, span, steel, clamped, csr=csr)
    coaming_bar = hatches.coaming_stiffener(coaming, s, span, steel, bulk, not clamped)
    required = {
        "top plating": {T: hatches.top_plate(weather, s, steel, ratio)},
        "cover stiffener": dict(zip((Z, A, T), bar, strict=True)),
        "girder web": {T: hatches.girder_web(s, csr)},
        "coaming plate": {T: hatches.coaming_plate(coaming, s, steel, length, bulk, csr)},
        "coaming stiffener": dict(zip((Z, A), coaming_bar, strict=True)),
        "coaming stay": dict(
            zip((Z, T), hatches.coaming_stay(coaming, s, span, 400, steel), strict=True)
        ),
    }
    if not csr:
        required["skirt plate"] = {T: hatches.skirt_plate(sideways, s, steel)}
    yield from (({**member, "hatch_element": name}, each) for name, each in required.items())
    # A heavy ballast or cargo load is held to 0.9 of the yield stress, and not 0.8.
    bar = hatches.cover_stiffener(150, s, span, steel, clamped, weather=False, csr=csr)
    loaded = {**member, "hatch_element": "cover stiffener", "cover_pressure_kn_m2": 150}
    yield loaded, dict(zip((Z, A, T), bar, strict=True))


@pytest.mark.parametrize(("length", "forecastle"), [(95, True), (210, False), (360, True)])
@pytest.mark.parametrize(
    ("kind", "rule_set"),
    [("container ship", "gross"), ("bulk carrier", "gross"), ("bulk carrier", "csr-bc")],
)
def test_hatches(kind, rule_set, length, forecastle):
    bulk, draw = kind == "bulk carrier", Random(length)
    ship = {"ship_type": kind, "rule_set": rule_set, "block_coefficient": 0.7}
    ship |= {"rule_length_m": length, "freeboard_length_m": length, "forecastle": forecastle}
    ship |= {"freeboard_type": "B-60" if bulk else "B"}
    facts = (length, bulk, rule_set == "csr-bc", forecastle)
    agree(ship, [case for _ in range(12) for case in hatch_cases(draw, *facts)])


def end_cases(draw):
    grade, kpa = draw.choice(list(STEELS)), draw.uniform(50, 600)
    (steel, k), s, span = STEELS[grade], draw.uniform(0.5, 0.9), draw.uniform(0.9, 4)
    angle, radius = draw.uniform(40, 90), draw.choice([None, 0.5, 3])
    vertical, between = draw.random() < 0.5, draw.random() < 0.5
    member = {"grade": grade, "as_built_mm": 12.0, "stiffener_spacing_m": s}
    member |= {"stiffener_span_m": span, "intermediate_longitudinals": between}
    bar = {**member, "category": "stiffener", "web_angle_deg": angle, "web_depth_mm": 300}
    for region, pressure in (
        ("fore part", "design"), ("fore part", "bow_flare"), ("fore part", "testing"),
        ("aft part", "design"), ("aft part", "testing"),
    ):  # fmt: skip
        required = ends.stiffener(kpa, s, span, k, vertical, angle, pressure == "testing")
        loaded = {"region": region, f"{pressure}_pressure_kn_m2": kpa}
        yield (
            bar | loaded | {"vertical_stiffener": vertical},
            dict(zip((Z, A), required, strict=True)),
        )
    slammed = {"slamming_pressure_kn_m2": kpa}
    required = ends.slammed_stiffener(kpa, s, span, steel, between, angle)
    yield bar | slammed, dict(zip((Z, A), required, strict=True))
    plate = member | slammed | {"category": "bottom plating"}
    plate |= {"plate_radius_m": radius} if radius else {}
    yield plate, {T: ends.slammed_plating(kpa, s, span, steel, between, radius)}
    yield member | {"fender_zone": True}, {T: ends.least_side_shell(s, 32.2, 14.4, steel)}


def test_the_ends_slamming_and_the_least_side_shell():
    ship = {"ship_type": "bulk carrier", "rule_set": "csr-bc", "rule_length_m": 220.0}
    draw, ship = Random(6), ship | {"breadth_m": 32.2, "draught_m": 14.4}
    agree(ship, [case for _ in range(30) for case in end_cases(draw)])


def test_the_plating_of_the_ends():
    draw, members, expected = Random(9), [], []
    parts = {"bottom plating": "bottom", "side shell": "side", "inner bottom": "inner bottom"}
    parts |= {"deck plating": "deck"}
    for _ in range(60):
        category, grade = draw.choice(list(parts)), draw.choice(list(STEELS))
        s, span, kpa = draw.uniform(0.5, 0.9), draw.uniform(0.9, 4), draw.uniform(20, 500)
        radius, testing = draw.choice([1, 5]), draw.random() < 0.5
        members.append(
            {"category": category, "grade": grade, "as_built_mm": 20.0, "plate_radius_m": radius}
            | {"region": draw.choice(["fore part", "aft part"]), "stiffener_spacing_m": s}
            | {
                "stiffener_span_m": span,
                f"{'testing' if testing else 'design'}_pressure_kn_m2": kpa,
            }
        )
        pressed = ends.plating(kpa, s, span, STEELS[grade][1], radius, testing)
        expected.append(max(pressed, ends.least_plating(parts[category], 120)))
    ship = design(*members, ship={"rule_set": "csr-bc", "rule_length_m": 120.0})
    assert verdicts(ship)["required_net_mm"].tolist() == pytest.approx(expected, abs=0.005)


CSR_BC = {"ship_type": "bulk carrier", "rule_set": "csr-bc", "rule_length_m": 220.0}


def test_a_superstructures_stiffeners():
    draw, cases = Random(11), []
    parts = [  # the reference's name, the category, and the element that it stands on
        ("beam", "longitudinal", "short deckhouse deck"),
        ("girder", "web frame", "short deckhouse deck"),
        ("frame", "stiffener", "superstructure side"),
        ("wall", "stiffener", "lowest tier wall"),
        ("wall", "stiffener", "upper tier wall"),
    ]
    for number, (part, category, element) in enumerate(parts * 16):
        grade, kpa, clamped = draw.choice(list(STEELS)), draw.uniform(5, 90), draw.random() < 0.5
        s, span = draw.uniform(0.5, 2), draw.uniform(1.2, 5)
        steel = {"grade": grade, "as_built_mm": 12.0, "region": "superstructure"}
        member = steel | {"category": category, "attached_plate": f"Plate {number}"}
        member |= {"design_pressure_kn_m2": kpa, "stiffener_ends": ENDS[clamped]}
        member |= {"stiffener_spacing_m": s, "stiffener_span_m": span, "web_depth_mm": 200}
        required = chapter_9.superstructure_stiffener(
            part, kpa, s, span, STEELS[grade][1], not clamped
        )
        cases.append((member, dict(zip((Z, A), required, strict=True))))
        cases.append((steel | {"member": f"Plate {number}", "region_element": element}, {}))
    agree(CSR_BC, cases)


def test_slammed_floors_and_girders():
    draw, cases, deciding = Random(12), [], set()
    for kind in ("floor", "centre girder", "side girder") * 60:
        grade, depth = draw.choice(list(STEELS)), draw.uniform(1.2, 2.6)
        kpa, spacing, span = draw.uniform(100, 1500), draw.uniform(0.8, 4), draw.uniform(0.8, 4)
        a, s1 = depth / draw.randint(1, 3), draw.uniform(0.4, 1.6)
        opening, diameter = draw.choice([0, 0.6 * depth]), draw.uniform(0.6, 1.2)
        reinforced, slot = draw.random() < 0.5, draw.choice([0, draw.uniform(0.1, 0.6)])
        member = {"category": "floor" if kind == "floor" else "longitudinal girder"}
        member |= {"side": "C" if kind == "centre girder" else "P", "as_built_mm": 12.0}
        member |= {"grade": grade, "slamming_pressure_kn_m2": kpa, "web_depth_mm": 1000 * depth}
        member |= {"stiffener_spacing_m": spacing, "stiffener_span_m": span}
        member |= {"web_panel_depth_m": a, "web_panel_length_m": s1, "slot_depth_mm": 1000 * slot}
        member |= {"opening_height_mm": 1000 * opening, "opening_length_mm": 1000 * diameter}
        web = (kpa, spacing, span, depth, s1, STEELS[grade][1])
        holes = {"opening": opening, "bare": diameter if opening and not reinforced else 0, "a": a}
        if kind == "floor":
            required = chapter_9.slammed_floor(*web, slot=slot, **holes)
        else:
            required = chapter_9.slammed_girder(*web, kind == "centre girder", **holes)
        deciding.add((kind, required.index(max(required))))
        cases.append((member | {"opening_reinforced": reinforced}, {T: max(required)}))
    assert len(deciding) == 9  # each of t_1 to t_3, for each kind
    agree(CSR_BC, cases)


@pytest.mark.parametrize("grade", STEELS)
def test_a_covers_flat_bar(grade):
    member = {"hatch_element": "cover stiffener", "profile": "FB 180x12", "part": "web"}
    member |= {"grade": grade, "as_built_mm": 12.0, "design_pressure_kn_m2": 35}
    member |= {"stiffener_spacing_m": 0.7, "stiffener_span_m": 3, "stiffener_ends": "clamped"}
    steel = STEELS[grade][0]
    modulus, area, _ = hatches.cover_stiffener(35, 700, 3, steel, True, csr=True)
    agree(CSR_BC, [(member, {Z: modulus, A: area, T: chapter_9.least_cover_flat_bar(180, steel)})])
