"""Wastage tables and owners' limits. Expected values are hand calculations."""

from datetime import date

import pytest

from tests.rules.ships import (
    BAND,
    NO_LIMIT,
    OK,
    RENEW,
    between,
    design,
    statuses,
    verdict,
    verdicts,
)

NK = {"rule_set": "gross", "wastage_table": "Class NK"}
ABS = {"rule_set": "gross", "wastage_table": "ABS", "ship_type": "bulk carrier"}
BV = {"rule_set": "gross", "wastage_table": "Bureau Veritas"}


def member(category, built=10.0, **more):
    return {"category": category, "as_built_mm": built, **more}


def test_classnk_shell():
    """20% of 15 + 1 = 4.0; three quarters of it leave 12.0."""
    found = statuses(member("side shell", 15.0), NK, 12.0, 11.9, 11.0, 10.9)
    assert found == [OK, BAND, BAND, RENEW]


def test_classnk_tables_own_sample_row():
    found = verdict(member("bottom plating"), NK)
    assert found[["substantial_mm", "renewal_mm"]].tolist() == [7.75, 7.0]
    assert found["limit_source"] == "rule table"


def test_float_noise_does_not_tip_a_plate_on_its_limit():
    """0.8 x 12 is above 9.6 in binary."""
    found = statuses(member("deck plating", 12.0), ABS, 10.2, 10.1, 9.6, 9.5)
    assert found == [OK, BAND, BAND, RENEW]


@pytest.mark.parametrize(
    ("ship", "part", "renewal_mm"),
    [
        (NK, member("floor"), 7.5),
        (NK, member("longitudinal", 20.0, profile="HP 240x20", part="web"), 14.0),
        (NK, member("longitudinal", 20.0, profile="FB 200x20", at_gunwale=True), 15.0),
        (NK, between("transverse bulkhead", "ballast tank", "void", 10.0), 7.0),
        (NK, between("transverse bulkhead", "dry bulk hold", "void", 10.0), 7.5),
        (NK, member("transverse bulkhead", 20.0), None),
        (ABS, member("inner bottom"), 7.0),
        (ABS, member("topside plating", which_strake="top"), 8.0),
        (ABS, member("topside plating", which_strake="other"), 7.5),
        (ABS, member("topside plating"), None),
        ({**ABS, "wastage_table": "abs-iii"}, member("deck plating"), 7.5),
        ({**ABS, "wastage_table": "ABS column 1"}, member("bottom plating"), 8.0),
        ({**ABS, "ship_type": "oil tanker"}, member("bottom plating"), None),
        ({**ABS, "ship_type": "oil tanker"}, member("side shell"), 7.5),
        (BV, member("longitudinal", part="web"), 8.0),
        (BV, member("longitudinal", part="flange"), 8.5),
        (BV, member("longitudinal", face_plate=True), 8.5),
        (BV, member("coaming stay"), 7.5),
        (NK, member("longitudinal", at_gunwale=True), None),
        # Column I has no entry for these.
        ({**ABS, "wastage_table": "abs-i"}, member("tween deck"), None),
        (
            {**ABS, "wastage_table": "abs-i"},
            member("hatch coaming", part_of_hull_girder=True),
            None,
        ),
        (ABS, member("tween deck"), 7.0),
        (ABS, member("hatch coaming", part_of_hull_girder=False), 7.0),
        (BV, member("hopper plating"), None),
        (NK, member("sea chest"), None),
    ],
)
def test_table_rows(ship, part, renewal_mm):
    found = verdict(part, ship, 9.9)
    if renewal_mm is None:
        assert found["status"] == NO_LIMIT
        assert "needs" in found["note"]
    else:
        assert found["renewal_mm"] == renewal_mm


def test_a_table_written_for_other_ships_is_unchecked():
    cargo, tanker = (
        verdict(member("side shell"), {**BV, "ship_type": kind}) for kind in ("other", "oil tanker")
    )
    assert (cargo["unchecked"], tanker["unchecked"]) == (False, True)
    assert "general cargo ships" in tanker["note"]


@pytest.mark.parametrize(
    ("category", "ship_type", "year", "rule"),
    [
        ("corrugated bulkhead", "bulk carrier", 2005, "S18"),
        ("hold frame", "bulk carrier", 1999, "S31"),  # she may have been ordered in 1997
        ("hold frame", "bulk carrier", 2005, ""),
        ("coaming stay", "bulk carrier", 2005, "S21"),
        ("hatch cover plating", "container ship", 2015, "S21"),
        ("hatch cover plating", "container ship", 2005, ""),
        ("coaming stay", "container ship", 2015, ""),
    ],
)
def test_a_members_note_names_a_stricter_rule_that_may_apply(category, ship_type, year, rule):
    ship = {**NK, "ship_type": ship_type, "delivery_date": date(year, 3, 1)}
    note = verdict(between(category, "void", "void"), ship, 19.0)["note"]
    assert note.startswith(f"If UR {rule}") if rule else not note


def test_geometry_shows_the_top_strake_and_the_gunwale():
    bar = {"profile": "FB 200x10", "part": "web"}
    parts = [
        member("topside plating", member="foot"),
        member("topside plating", member="head"),
        member("deck plating", member="inner"),
        member("deck plating", member="stringer"),
        member("longitudinal", 20.0, member="L1", **bar),
        member("longitudinal", 20.0, member="L2", **bar),
    ]
    geometry = [
        ("foot", 16, 12, 13, 14),
        ("head", 13, 14, 10, 16),
        ("inner", 10, 17, 13, 17),
        ("stringer", 13, 17, 16, 17),
        ("L1", 11, 17, 11, 16),
        ("L2", 15, 17, 15, 16),
    ]
    by_abs, by_nk = (verdicts(design(*parts, ship=s, geometry=geometry)) for s in (ABS, NK))
    assert by_abs["renewal_mm"].tolist()[:2] == [7.5, 8.0]
    assert by_nk["renewal_mm"].tolist()[4:] == [14.0, 15.0]


def test_the_ships_own_table_comes_before_a_built_in_one():
    own = [
        {"purpose": "class", "category": "Sea Chest", "part": "flange", "max_loss_mm": 1.0},
        {"purpose": "class", "category": "sea chest", "max_loss_pct": 10.0, "max_loss_mm": 0.5},
        {"purpose": "class", "category": "floor", "max_loss_pct": 20.0},
    ]
    parts = [member("sea chest"), member("sea chest", part="flange"), member("floor")]
    ship = design(*parts, member("side shell"), ship=NK, wastage=own)
    assert verdicts(ship)["renewal_mm"].tolist() == [8.5, 9.0, 8.0, 7.0]


def test_an_owners_limit_is_shown_apart_and_never_relaxes():
    stricter = [{"purpose": "owner", "category": "floor", "max_loss_pct": 10.0}]
    parts = [member("floor"), member("floor"), member("floor", owner_limit_mm=6.0)]
    ship = design(*parts, member("side shell"), ship=NK, wastage=stricter)
    found = verdicts(ship, [8.9, 9.0, 7.0, 9.0])
    assert found["status"].tolist() == [OK, OK, RENEW, OK]
    assert found["owner_status"].tolist() == [RENEW, OK, RENEW, ""]
    assert found["owner_limit_mm"].tolist()[:3] == [9.0, 9.0, 7.5]


KR_I, KR_II = ({"rule_set": "gross", "wastage_table": name} for name in ("kr-i", "kr-ii"))


@pytest.mark.parametrize(
    ("part", "class_i_mm", "class_ii_mm"),
    [
        *(
            (member(category, 20.0), 16.0, 15.0)  # 20%; 20% + 1
            for category in (
                *("deck plating", "sheer strake", "side shell", "keel plating", "inner bottom"),
                *("hopper plating", "topside plating"),
            )
        ),
        (member("longitudinal", 20.0, on_strength_deck=True), 16.0, 15.0),
        (member("longitudinal", 20.0, member="Deck longitudinal 3"), 16.0, 15.0),
        (between("transverse bulkhead", "fuel oil tank", "void"), 16.0, 15.0),
        (member("floor", 12.0), 9.6, 9.0),  # 20%; 25%
        (member("web frame", 12.0, part="flange"), 9.6, 9.0),
        *(
            (member(category, 20.0), 15.0, 14.0)  # 25%; 30%
            for category in (
                *("tween deck", "superstructure deck", "cross deck", "hatch cover plating"),
                *("hatch cover stiffener", "hatch coaming", "coaming stay", "stiffener"),
            )
        ),
        (member("longitudinal", 20.0, member="Bottom longitudinal 3"), 15.0, 14.0),
        (between("transverse bulkhead", "dry bulk hold", "void"), 15.0, 14.0),
        (between("bracket", "ballast tank"), 15.0, 14.0),
        (member("hold frame", 12.0), 9.6, 9.0),  # 20% or 1.5 mm; 25% or 2.5 mm
        (member("hold frame", 9.0), 7.2, 6.5),
        (member("bracket", 7.0, frame_zone="A"), 5.5, 4.5),
    ],
)
def test_the_korean_registers_table(part, class_i_mm, class_ii_mm):
    """Guidance Pt 1, Annex 1-5, Table 1."""
    found = [verdict(part, ship) for ship in (KR_I, KR_II)]
    assert [each["renewal_mm"] for each in found] == [class_i_mm, class_ii_mm]
    assert not any(each["unchecked"] for each in found)


@pytest.mark.parametrize(
    ("table", "part", "words"),
    [
        ("KR", member("side shell"), "give 'Wastage table' (kr-i for a ship of 90 m"),
        ("kr-i", member("longitudinal", member="Side longitudinal 3"), "give 'On strength deck'"),
        ("Korean Register class 2", member("superstructure bulkhead"), "give 'Max diminution'"),
    ],
)
def test_what_the_korean_registers_table_asks_for(table, part, words):
    found = verdict(part, {**KR_I, "wastage_table": table}, 9.9)
    assert (found["status"], words in found["note"]) == (NO_LIMIT, True)


def test_geometry_shows_which_longitudinals_stand_on_the_strength_deck():
    """A top strake that is listed as side shell may be the sheer strake."""
    plates = {"deck": "deck plating", "top": "side shell", "side": "side shell"}
    parts = [member(category, member=name) for name, category in plates.items()]
    parts += [member("longitudinal", 20.0, member=f"L{n}", part="web") for n in (1, 2, 3)]
    geometry = [
        *(("deck", 10, 17, 16, 17), ("top", 16, 15, 16, 17), ("side", 16, 5, 16, 15)),
        *(("L1", 11, 17, 11, 16), ("L2", 16, 16, 15, 16), ("L3", 16, 8, 15, 8)),
    ]
    found = verdicts(design(*parts, ship=KR_I, geometry=geometry))
    assert found["renewal_mm"].fillna(0).tolist()[3:] == [16.0, 0, 15.0]


@pytest.mark.parametrize(("year", "warned"), [(2001, False), (2003, True)])
def test_class_ii_on_a_ship_that_should_be_class_i_is_queried(year, warned):
    ship = {**KR_II, "rule_length_m": 90.0, "delivery_date": date(year, 1, 1)}
    assert ("write kr-i" in verdict(member("side shell"), ship)["note"]) == warned
