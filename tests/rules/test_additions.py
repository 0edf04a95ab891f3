"""Corrosion additions. Expected values are hand sums of the one-side values in each test's id."""

import numpy as np
import pytest

from monitor.rules.lookup import load, table_names
from tests.rules.ships import (
    BAND,
    CAPE,
    CSR,
    NO_LIMIT,
    OK,
    RENEW,
    between,
    design,
    statuses,
    steps,
    verdict,
    verdicts,
)

BALLAST, HOLD, OIL, AIR = "ballast tank", "dry bulk hold", "cargo oil tank", "atmosphere"
BC, OT = {**CAPE, "rule_set": "csr-bc"}, {"rule_set": "csr-ot"}
BOX = {"rule_set": "gross", "ship_type": "container ship"}
SPACES = {
    "hot fuel": {"type": "fuel oil tank", "heated": True},
    "cold fuel": {"type": "fuel oil tank", "heated": False},
    "hot lube": {"type": "lube oil tank", "heated": True},
    "hot cargo": {"type": OIL, "heated": True},
    "hot slop": {"type": "slop tank", "heated": True},
    "cold slop": {"type": "slop tank", "heated": False},
    "ceiled": {"type": HOLD, "wooden_ceiling": True},
    "low tank": {"type": BALLAST, "top_at_weather_deck": False},
}
TOP, LOW = {"top_3_m": True}, {"top_3_m": False}
CASES = {
    "1.2+1.0": (CSR, between("bottom plating", BALLAST, "sea"), 3.0),
    "1.2+1.5": (CSR, between("side shell", "low tank", "sea", wind_and_water=True), 3.5),
    "1.5+1.5 stays 3.0": (CSR, between("web frame", BALLAST, part="flange", **LOW), 3.5),
    "2.0+2.0": (CSR, between("web frame", BALLAST, part="flange", **TOP), 4.5),
    "1.7+1.7 stiffener flange": (CSR, between("longitudinal", BALLAST, part="flange", **TOP), 4.0),
    "1.5+1.5 heated": (CSR, between("longitudinal", "low tank", on_heated_boundary=True), 3.5),
    "1.2+0.7+0.7": (CSR, between("floor", BALLAST, "hot fuel"), 3.5),
    "1.2+0.7": (CSR, between("floor", BALLAST, "cold fuel"), 2.5),
    "1.0+1.0 oil": (CSR, between("web frame", OIL, **LOW), 2.5),
    "1.4+1.4": (CSR, between("web frame", OIL, face_plate=True, **LOW), 3.5),
    "1.2+1.0+0.7": (CSR, between("other", "chain locker", "void", chain_locker_bottom=True), 3.5),
    "1.2+1.0 tunnel": (CSR, between("keel plating", "pipe tunnel", "sea"), 3.0),
    "0.5+0.5 internal": (CSR, between("web frame", "machinery space"), 1.5),
    "0.5+0.5 raised to 2": (CSR, between("tween deck", "machinery space", "pump room"), 2.0),
    "clad 0+1.2": (CSR, between("floor", "void", BALLAST, material="clad in space 1"), 2.0),
    "stainless by grade": (CSR, {"grade": "316L", "as_built_mm": 10.0}, 0.5),
    "3.7+1.2": (CAPE, between("inner bottom", HOLD, BALLAST), 5.5),
    "3.0+3.0": (CAPE, between("corrugated bulkhead", HOLD, HOLD, hold_zone="middle"), 6.5),
    "2.4+2.4": (CAPE, between("corrugated bulkhead", HOLD, HOLD, hold_zone="upper"), 5.5),
    "2.2+2.2": (CAPE, between("hold frame", HOLD, member="Fr 71 zone A"), 5.0),
    "2.0+2.0 frame": (CAPE, between("hold frame", HOLD, frame_zone="C"), 4.5),
    "1.8+1.0": (CAPE, between("hatch coaming", HOLD, AIR), 3.5),
    "cover": (CAPE, {"category": "hatch cover plating", "as_built_mm": 10.0}, 2.0),
    "cover internals": (BC, between("hatch cover stiffener", "", hatch_cover_skin="double"), 1.5),
    "2.0+1.2 ceiling": (BC, between("inner bottom", "ceiled", BALLAST), 4.0),
    "1.7+0.5 horizontal": (BC, between("superstructure deck", AIR, "accommodation"), 3.0),
    "0.5+0.5 stiffener": (BC, between("stiffener", "dry space"), 1.5),
    "0.5+0.5 web": (BC, between("web frame", "dry space"), 2.0),
    "0.5+0.5 bilge tank, raised to 2": (BC, between("floor", "bilge tank"), 2.0),
    "0.5+0.5 chain locker": (BC, between("stiffener", "chain locker"), 1.5),
    "1.2+1.0 tunnel as ballast": (BC, between("keel plating", "pipe tunnel", "sea"), 3.0),
    "aluminium has none": (BC, between("stiffener", "void", material="aluminium"), 0.0),
    "1.2+1.2 chain locker": (OT, between("stiffener", "chain locker"), 3.0),
    "0.7+1.0 tunnel as a void": (OT, between("keel plating", "pipe tunnel", "sea"), 2.5),
    "1.2+0.7+0.7 fuel": (OT, between("floor", BALLAST, "hot fuel"), 3.5),
    "1.2+0.7 lube oil": (OT, between("floor", BALLAST, "hot lube"), 2.5),
    "1.2+0.5+1.0 slop": (OT, between("inner hull", BALLAST, "hot slop", **LOW), 3.5),
    "1.2+1.0 slop": (OT, between("inner hull", BALLAST, "cold slop", **LOW), 3.0),
    "1.2+0.5+1.0 any slop": (CSR, between("inner hull", BALLAST, "cold slop", **LOW), 3.5),
    "rule change notice, top": (OT, between("web frame", BALLAST, part="flange", **TOP), 4.5),
    "rule change notice": (OT, between("web frame", BALLAST, part="flange", **LOW), 3.5),
    "1.2+1.5 quay": (OT, between("side shell", "low tank", "sea", quay_contact=True), 3.5),
    "1.0+1.0 tank top": (OT, between("stiffener", "cold fuel", tank_top=True), 2.5),
    "1.0+1.0 box": (BOX, between("bottom plating", BALLAST, "sea"), 2.5),
    "0+0.5 box": (BOX, between("tween deck", "accommodation", "void"), 1.0),
}


@pytest.mark.parametrize(("ship", "part", "expected"), CASES.values(), ids=CASES)
def test_addition(ship, part, expected):
    assert verdict(part, ship, spaces=SPACES)["computed_addition_mm"] == expected


def test_slop_tank_bottom_matches_the_technical_background():
    """Pt 1 Ch 3 Sec 3 [1.2.4]: 2.1 + 1.2 + 0.5, rounded up, + 0.5 = 4.5 mm."""
    part = between("inner bottom", "slop tank", BALLAST, 18.0)
    found = verdict(part, CSR)
    assert (found["corrosion_addition_mm"], found["renewal_mm"]) == (4.5, 13.5)
    assert (found["unchecked"], found["limit_source"]) == (False, "rule table")
    assert statuses(part, CSR, 13.4, 13.5, 13.9, 14.0) == [RENEW, BAND, BAND, OK]


def test_voluntary_addition_lowers_the_limit_and_the_insert():
    """1.7 + 1.7 gives 4.0; 25 - 1 - 4 = 20."""
    part = between("deck plating", BALLAST, AIR, 25.0, voluntary_mm=1.0)
    found = verdict(part, CSR)
    assert found[["gross_offered_mm", "net_mm", "repair_mm"]].tolist() == [24.0, 20.0, 24.0]
    assert (found["unchecked"], found["limit_source"]) == (True, "rule table, unchecked")
    assert "(unchecked)" in found["rule"]
    assert statuses(part, CSR, 19.9, 20.0, 20.5) == [RENEW, BAND, OK]


def test_stainless_steel_has_only_the_reserve():
    part = {"as_built_mm": 10.0, "material": "stainless steel"}
    assert statuses(part, CSR, 9.4, 9.5, 9.9, 10.0) == [RENEW, BAND, BAND, OK]


@pytest.mark.parametrize(("length_m", "renewal_mm", "status"), [(150, 13.5, OK), (149, 16, RENEW)])
def test_lower_stool_depends_on_the_ship(length_m, renewal_mm, status):
    """5.2 + 0.7 gives 6.5; 2.6 + 0.7 gives 4.0."""
    found = verdict(between("lower stool", HOLD, "void"), {**CAPE, "rule_length_m": length_m}, 15)
    assert (found["renewal_mm"], found["status"]) == (renewal_mm, status)


def test_tanker_rules_of_2006():
    """t_was = 2.5; t_annual = 17 - 0.5 - 2.5 = 14.0."""
    part = between("bottom plating", BALLAST, "sea", 17.0, voluntary_mm=0.5)
    assert statuses(part, OT, 14.0, 13.9, 13.5, 13.4) == [OK, BAND, BAND, RENEW]


@pytest.mark.parametrize(
    ("ship", "part", "label"),
    [
        (CSR, between("longitudinal", BALLAST), "Top 3 m"),
        (CSR, between("side shell", "low tank", "sea"), "Wind and water"),
        (CSR, between("inner bottom", HOLD, BALLAST), "Notation"),
        (CSR, between("floor", BALLAST, "fuel oil tank"), "'Heated' for its Space 2"),
        (CSR, between("deck plating", BALLAST), "Space 2"),
        (CSR, between("deck plating", "No.9 tank", AIR), "each space's 'Type' (ballast tank, "),
        (CSR, between("longitudinal", HOLD, BALLAST), "leave Space 2 blank"),
        (CSR, between("floor", "container hold"), "Corrosion addition (mm)"),
        (CAPE, between("corrugated bulkhead", HOLD, HOLD), "Hold zone"),
        (CAPE, between("my own", HOLD, "void"), "Category"),
        (CAPE, between("hold frame", HOLD), "Frame zone"),
        (OT, between("inner hull", "low tank", "slop tank", **LOW), "'Heated' for its Space 2"),
        (
            OT,
            between("floor", "bilge tank"),
            "from class or the drawings, since IACS CSR-OT Sec 12",
        ),
        (OT, between("floor", "void", material="aluminium"), "Sec 6 [3.1.1.2] gives none"),
        (OT, between("floor", "void", grade="316L"), "Sec 6 [3.1.1.2] gives none"),
        (BC, between("floor", "void", grade="316L"), "Ch 3 Sec 3 [1.1.1] gives none"),
        (BC, between("floor", "void", BALLAST, material="clad in space 2"), "clad steel"),
        (CAPE, between("hatch cover stiffener", HOLD), "Hatch cover skin"),
    ],
)
def test_a_missing_position_is_named_and_never_assumed(ship, part, label):
    found = verdict(part, ship, 19.9, spaces=SPACES)
    assert found["status"] == NO_LIMIT
    assert label in found["note"]


@pytest.mark.parametrize("ship", [BC, OT])
def test_what_is_left_to_class_is_judged_once_class_has_given_it(ship):
    part = between("floor", "void", built=12.0, grade="316L", given_addition_mm=0.5)
    assert statuses(part, ship, 11.4, 12.0) == [RENEW, OK]


@pytest.mark.parametrize(
    ("ship", "behind", "expected"),
    [(OT, "hot cargo", 3.5), (OT, "hot fuel", 3.0), (OT, "hot lube", 3.0), (CSR, "hot fuel", 3.5)],
)
@pytest.mark.parametrize("told", [{"attached_plate": "wall"}, {"on_heated_boundary": True}])
def test_csr_ot_adds_to_a_stiffener_for_heated_cargo_alone(ship, behind, expected, told):
    """Table 12.1.2, note 3: 2 x (1.2 + 0.3) + 0.5, or else Roundup0.5(2 x 1.2) + 0.5."""
    wall = between("inner hull", "low tank", behind, member="wall")
    stiffener = between("longitudinal", "low tank", part="web", **told)
    found = verdicts(design(stiffener, wall, ship=ship, spaces=SPACES))
    assert found["computed_addition_mm"].iloc[0] == expected


@pytest.mark.parametrize(("ship", "unchecked"), [(BC, False), (OT, False), (CSR, True)])
def test_only_the_harmonised_table_is_unchecked(ship, unchecked):
    found = verdict(between("bottom plating", BALLAST, "sea"), ship)
    assert (found["unchecked"], "unchecked" in found["rule"]) == (unchecked, unchecked)


def test_a_position_that_changes_nothing_is_not_asked_for():
    """1.8 + 1.0 and 2.0 + 1.0 both round up to 3.0."""
    found = verdict(between("side shell", HOLD, "sea", wind_and_water=False), CAPE)
    assert (found["corrosion_addition_mm"], found["note"]) == (3.5, "")


def test_the_drawing_wins_and_the_difference_is_told():
    found = verdict(between("bottom plating", BALLAST, "sea", given_addition_mm=3.5), CSR)
    assert found[["renewal_mm", "computed_addition_mm"]].tolist() == [16.5, 3.0]
    assert (found["limit_source"], found["unchecked"]) == ("drawings", False)
    assert "3.5 mm, is used; the rule table gives 3 mm (unchecked)" in found["note"]


@pytest.mark.parametrize("rule_set", ["gross", ""])
@pytest.mark.parametrize("given_mm", [np.nan, 2.5])
def test_a_container_ships_addition_gives_no_limit(rule_set, given_mm):
    part = between("bottom plating", BALLAST, "sea", given_addition_mm=given_mm)
    found = verdict(part, {**BOX, "rule_set": rule_set}, 19.0)
    assert (found["net_mm"], found["status"]) == (17.5, NO_LIMIT)


def test_geometry_settles_positions():
    """A wing tank 20 m deep, with a heated fuel tank behind its lower bulkhead."""
    parts = {
        "deck": (between("deck plating", BALLAST, AIR), (10, 20, 16, 20), 4.0),
        "sheer": (between("side shell", BALLAST, "sea"), (16, 16, 16, 20), 3.5),  # 1.7 + 1.0
        "belt": (between("side shell", BALLAST, "sea"), (16, 6, 16, 16), 3.5),  # 1.2 + 1.5
        "foot": (between("side shell", BALLAST, "sea"), (16, 0, 16, 6), 3.0),
        "wall": (between("inner hull", BALLAST, "hot fuel"), (10, 0, 10, 9), 3.5),
        "high": (between("longitudinal", BALLAST, part="web"), (16, 17.1, 15, 17.1), 4.0),
        "low": (between("longitudinal", BALLAST, part="web"), (16, 16.9, 15, 19), 3.0),
        "warm": (between("longitudinal", BALLAST, part="web"), (10, 5, 11, 5), 3.5),
    }
    ship = design(
        *({"member": name, **part} for name, (part, _, _) in parts.items()),
        ship={**CSR, "draught_m": 14.0, "ballast_draught_m": 6.0},
        spaces=SPACES,
        geometry=[(name, *ends) for name, (_, ends, _) in parts.items()],
    )
    assert verdicts(ship)["computed_addition_mm"].tolist() == [mm for *_, mm in parts.values()]


@pytest.mark.parametrize("folder", ["additions", "wastage"])
def test_every_table_asks_only_for_known_facts(folder):
    assert all(load(folder, name).facts for name in table_names(folder))


@pytest.mark.parametrize(
    ("grade", "addition_mm"),
    [
        *((grade, 3.0) for grade in ("", "KA32", "EH36-TM Z35", "AH")),
        *((grade, 0.5) for grade in ("316", "SUS304", "Duplex 2205")),
        *((grade, None) for grade in ("5083-H116", "1.4404", "AH36 + 316L", "316L clad")),
    ],
)
def test_a_grade_is_not_taken_for_carbon_steel_unless_it_is_a_hull_steel(grade, addition_mm):
    """A floor in a ballast tank: Roundup0.5(2 x 1.2) + 0.5."""
    found = verdict(between("floor", "ballast tank", grade=grade), CSR, 19.9)
    if addition_mm is None:
        assert found["status"] == "no_limit"
        assert "Material" in found["note"]
    else:
        assert found["corrosion_addition_mm"] == addition_mm


@pytest.mark.parametrize(
    ("rule_set", "clause"),
    [("csr", "IACS CSR Pt 1 Ch 13 Sec 2 [2.1.2]"), ("csr-ot", "IACS CSR-OT Sec 12 [1.4.2.5]")],
)
def test_new_steel_cites_the_ships_own_rule_set(rule_set, clause):
    working = steps(design(between("floor", "ballast tank"), ship={"rule_set": rule_set}))
    assert [s.clause for s in working if s.name == "Least repair thickness"] == [clause]


@pytest.mark.parametrize("part", ["plate", "web", "flange"])
def test_a_corrugation_needs_the_space_on_its_other_side(part):
    bulkhead = between("corrugated bulkhead", "dry bulk hold", part=part, hold_zone="middle")
    found = verdict(bulkhead, CAPE, 15.0)
    assert found["status"] == "no_limit"
    assert "Space 2" in found["note"]
