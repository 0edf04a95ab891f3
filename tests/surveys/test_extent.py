"""Expected extents are read from UR Z7 Table 1 and Table II of each other requirement."""

from dataclasses import replace

import numpy as np
import pytest

from monitor.surveys.extent import check
from monitor.surveys.extent_tables import Area, Regime, requirements
from monitor.surveys.patterns import extended_pattern
from monitor.surveys.register import Register, regime_of
from monitor.vocabulary import ships, tables
from monitor.vocabulary.ships import Design, Particulars
from monitor.vocabulary.tables import table

CARGO = {"cargo_length_from_frame": 20.0, "cargo_length_to_frame": 80.0}


def design(inputs=CARGO, plates=range(5), **changes):
    """Five plates a strake, 20 frames each; sections cut plates 2 (off midships) and 3."""
    rows = [
        {
            "member": f"{strake} {at + 1}",
            "side": "P",
            "part": "plate",
            "category": category,
            "frame_from": 20 * at,
            "frame_to": 20 * at + 20,
            "length_m": 20,
            "space_1": "Hold" if at == 2 else "",
            "registered": True,
            **changes,
        }
        for strake, category in [
            ("Deck A", "deck plating"),
            ("Deck B", "deck plating"),
            ("Side F", "side shell"),
            ("Side G", "side shell"),
            ("Keel K", "keel plating"),
        ]
        for at in plates
    ]
    parts = table(tables.DESIGN_PARTS, rows)
    parts["member_id"] = parts.index
    geometry = [
        {"section": section, "member_id": at}
        for section, number in (("Aft", "2"), ("Midship", "3"))
        for at in parts.index[parts["member"].str.endswith(number)]
    ]
    return Design(
        Particulars(ship_type="bulk carrier", rule_length_m=100, inputs=inputs),
        parts,
        spaces=table(ships.DESIGN_SPACES, [{"space": "Hold", "type": "dry bulk hold"}]),
        sections=table(ships.DESIGN_SECTIONS, {"section": ["Aft", "Midship"], "x_m": [22, 50]}),
        geometry=table(ships.DESIGN_GEOMETRY, geometry),
    )


def named(ship, pattern):
    return ship.parts["member"].str.fullmatch(pattern).to_numpy()


def register(ship, wind="Side G ."):
    if wind != "none":
        stated = [{"wind_and_water": bool(is_so)} for is_so in named(ship, wind)]
        ship = replace(ship, parts=ship.parts.assign(inputs=stated))
    return Register(ship, rules=ship.parts["rule"], suspect=named(ship, "none"))


def requirement(area, regime=Regime.BULK_CARRIER, number=4):
    return next(r for r in requirements(regime, "special", number) if r.area is area)


def outcome(ship, asked, gauged, **options):
    return check(register(ship, **options), asked, named(ship, gauged)).outcome


@pytest.mark.parametrize(
    ("regime", "sections"),
    [
        ("Z7", [0, 0, 2, 3, 3]),
        ("Z10.2", [0, 0, 2, 3, 3]),
        ("Z10.4", [0, 1, 2, 3, 3]),
        ("Z7.1", [0, 0, 2, 3, 3]),
        ("Z7.2", [0, 1, 2, 3, 3]),
        ("Z10.3", [0, 1, 2, 3, 3]),
    ],
)
def test_whole_sections_by_special_survey(regime, sections):
    lists = [requirements(Regime(regime), "special", number) for number in range(1, 6)]
    assert [sum(r.sections for r in one if r.area is Area.SECTIONS) for one in lists] == sections


def test_few_ships_need_more_than_suspect_areas_at_five_years():
    """Z7.2 and Z10.1 by Table II, and Z10.2 by 2.4.6."""
    assert [r for r in Regime if len(requirements(r, "special", 1)) > 1] == [
        "Z7.2",
        "Z10.1",
        "Z10.2",
    ]


def test_past_ten_years_an_intermediate_survey_repeats_the_last_special():
    def words(*survey):
        return [r.words for r in requirements(*survey)]

    tanker = Regime.DOUBLE_HULL_TANKER
    assert words(tanker, "intermediate", 3) == words(tanker, "special", 2)
    assert words(tanker, "intermediate", 6) == words(tanker, "special", 4)
    assert words(tanker, "intermediate", 2) == ["Areas of substantial corrosion"]
    assert words(Regime.GENERAL, "intermediate", 4) == ["Areas of substantial corrosion"]


@pytest.mark.parametrize(
    ("regime", "kind", "period", "areas"),
    [
        ("Z7.1", "special", 2, "deck_sections hatches"),
        ("Z7.1", "special", 3, "sections cargo_deck cargo_wind_and_water hatches"),
        ("Z7.1", "special", 4, "sections cargo_deck cargo_bottom all_wind_and_water hatches"),
        ("Z7.1", "intermediate", 3, ""),
        ("Z7.1", "intermediate", 4, "sections cargo_deck cargo_wind_and_water hatches"),
        ("Z7.1", "intermediate", 5, "sections cargo_deck all_wind_and_water hatches"),
        ("Z7.2", "special", 1, "deck_sections"),
        ("Z7.2", "special", 3, "sections cargo_deck cargo_wind_and_water"),
        ("Z7.2", "special", 4, "sections cargo_deck cargo_bottom all_wind_and_water"),
        ("Z7.2", "intermediate", 5, ""),
        ("Z10.3", "intermediate", 3, "sections cargo_deck"),
        ("Z10.3", "special", 4, "sections cargo_deck cargo_bottom all_wind_and_water"),
    ],
)
def test_dry_cargo_ships_and_gas_and_chemical_carriers(regime, kind, period, areas):
    asked = {r.area for r in requirements(Regime(regime), kind, period)}
    assert asked - {Area.SUSPECT, Area.SURVEYORS_CHOICE} == set(areas.split())


@pytest.mark.parametrize(("regime", "expected"), [("Z7.2", "short"), ("Z10.3", "met")])
def test_a_gas_carrier_s_one_section_must_lie_amidships(regime, expected):
    one = requirement(Area.SECTIONS, Regime(regime), 2)
    assert outcome(design(), one, ".* 2") == expected


@pytest.mark.parametrize(
    ("regime", "clause"),
    [("Z7.1", "Table III"), ("Z7.2", "Table V"), ("Z10.3", "Table IV Sheet 3")],
)
def test_each_requirement_has_its_own_patterns(regime, clause):
    pattern = extended_pattern(Regime(regime), "inner hull", plate=True)
    assert str(pattern.clause) == f"IACS UR {regime} {clause}"


def test_the_regime_follows_type_and_structure_unless_given():
    ship = design()
    assert regime_of(ship) == "Z10.2"
    assert regime_of(design(category="inner hull")) == "Z10.5"
    assert regime_of(design({"survey_requirement": "Z10.1"})) == "Z10.1"
    assert regime_of(replace(ship, particulars=Particulars())) is None


@pytest.mark.parametrize(
    ("ship", "gauged", "expected"),
    [
        pytest.param(design(), "Deck . [234]", "met", id="ends-not-needed"),
        pytest.param(design(), "Deck A .|Deck B [23]", "short", id="one-missed"),
        pytest.param(design({}), "Deck . [234]", "cannot tell", id="no-cargo-length"),
        pytest.param(design({}), "Deck . [24]", "short", id="missed-over-a-hold"),
        pytest.param(design(plates=[1, 3]), ".*", "cannot tell", id="gap-in-register"),
        pytest.param(design(registered=False), ".*", "cannot tell", id="no-register"),
        pytest.param(design(category=""), ".*", "cannot tell", id="no-categories"),
    ],
)
def test_every_deck_plate(ship, gauged, expected):
    assert outcome(ship, requirement(Area.CARGO_DECK), gauged) == expected


def test_a_finding_names_the_parts_that_were_missed():
    ship = design()
    found = check(register(ship), requirement(Area.CARGO_DECK), named(ship, "Deck A .|Deck B [23]"))
    assert found.detail == "5 of 6 parts gauged"
    assert ship.parts.loc[list(found.missing), "member"].tolist() == ["Deck B 4"]


@pytest.mark.parametrize(
    ("ship", "wind", "gauged", "expected"),
    [
        (design(), "Side G .", "Side G .", "met"),
        (design(), "Side G .", "Side G [234]", "short"),
        (design(), "none", "Side G .", "cannot tell"),
        (design(), "none", "Deck.*", "short"),
        (design(), "none", "Side.*", "met"),
        (design(plates=[1, 2, 3]), "Side G .", ".*", "cannot tell"),
    ],
)
def test_wind_and_water_strakes_full_length(ship, wind, gauged, expected):
    assert outcome(ship, requirement(Area.ALL_WIND_AND_WATER), gauged, wind=wind) == expected


def test_sections_count_when_every_member_is_gauged():
    ship, two = design(), requirement(Area.SECTIONS, number=3)
    assert outcome(ship, two, ".* [23]") == "met"
    assert outcome(ship, two, ".* 3|Deck . 2") == "short"
    assert outcome(ship, requirement(Area.SECTIONS), ".*") == "short"
    # UR Z7 wants both within 0.5 L amidships, and the aft one is at 0.22 L.
    assert outcome(ship, requirement(Area.SECTIONS, Regime.GENERAL, 3), ".* [23]") == "short"


def test_longitudinals_gauged_where_no_section_is_drawn_leave_it_open():
    ship = design(category="longitudinal")
    assert outcome(ship, requirement(Area.SECTIONS), ".* [234]") == "cannot tell"


def test_the_list_says_how_many_sections_are_left_to_choose():
    ship = design()
    parts, gap = register(ship).to_gauge(requirement(Area.SECTIONS))
    np.testing.assert_array_equal(parts, named(ship, ".* [23]"))
    assert "choose 1 more" in gap


def test_frames_under_s31_may_be_sampled():
    ship, frames = design(rule="S31"), requirement(Area.S31_FRAMES)
    assert [outcome(ship, frames, g) for g in ("none", "Deck.*", ".*")] == [
        "short",
        "cannot tell",
        "met",
    ]
    assert not register(design()).applies(frames)


def test_adjacent_plates():
    ship = design()
    near = register(ship).adjacent_plates(named(ship, "Deck A 3"))
    assert ship.parts.loc[near, "member"].tolist() == ["Deck A 2", "Deck A 4", "Deck B 3"]


def test_a_pattern_cites_its_sheet_or_the_general_guidance():
    own = extended_pattern(Regime.BULK_CARRIER, "deck plating", plate=True)
    assert (str(own.clause), own.adjacent) == ("IACS UR Z10.2 Table VIII Sheet 3", True)
    other = extended_pattern(Regime.BULK_CARRIER, "my own category", plate=False)
    assert (str(other.clause), other.adjacent) == ("IACS UR Z7 Table 2", False)


def test_a_ship_under_100_m_may_be_let_off_one_section():
    """UR Z7 Table 1, note 3."""
    two = requirement(Area.SECTIONS, Regime.GENERAL, 3)
    for length_m, expected in ((99.9, "cannot tell"), (100, "short")):
        ship = replace(design(), particulars=Particulars(rule_length_m=length_m))
        assert outcome(ship, two, ".* 3") == expected


def test_sections_of_unknown_place_or_make_up_are_neither_short_nor_met():
    ship, two = design(), requirement(Area.SECTIONS, number=3)
    unplaced = replace(ship, sections=ship.sections.assign(x_m=np.nan))
    assert outcome(unplaced, two, ".* [23]") == "cannot tell"
    uncategorised = replace(design(category=""), geometry=ship.geometry[:0])
    assert outcome(uncategorised, two, ".* [23]") == "cannot tell"


def test_a_section_outside_the_cargo_length_or_of_deck_alone_is_not_counted_on():
    ship, two = design(), requirement(Area.SECTIONS, number=3)
    outside = replace(ship, sections=ship.sections.assign(frame=[10.0, 50.0]))
    assert outcome(outside, two, ".* [23]") == "cannot tell"
    assert outcome(design(category="deck plating"), two, ".* [23]") == "cannot tell"
