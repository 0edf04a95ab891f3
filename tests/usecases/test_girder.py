"""The hull girder of imported ships. Expected values are hand calculations."""

from datetime import date

import pytest

from monitor.girder.flanges import flange_of
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import (
    girder,
    girder_verdict,
    margins_over_life,
    section_outlines,
)
from monitor.vocabulary import tables
from tests.support import CAPE, import_ship, import_survey, load_cape, workbook

SHIP = [["Name", "Tern"], ["Ship type", "oil tanker"], ["Rule set", "gross"]]
HEADINGS = ["Member", "Side", "Category", "As-built (mm)", "Profile", "Breadth (m)", "Frame from"]
MEMBERS = [
    ["Deck strake A", "P/S", "deck plating", 20, None, 3, 100],
    ["Deck strake B", "P/S", "deck plating", 16, None, 2, 100],
    ["Deck longitudinal 1", "P/S", "longitudinal", None, "FB 300x20", None, 100],
    ["Bottom strake A", "P/S", "bottom plating", 18, None, 5, 100],
    ["Inner bottom longitudinal 1", "P/S", "longitudinal", None, "FB 300x20", None, 100],
]
BOX = {
    "Members": [
        ["Member", "Side", "Category", "As-built (mm)", "Grade"],
        ["Floor plate", "C", "bottom plating", 20, "A"],
        ["Wall", "P/S", "side shell", 20, "A"],
        ["Lid", "C", "deck plating", 20, "A"],
    ],
    "Sections": [["Section", "Span (m)"], ["Midship", 3]],
    "Geometry": [
        ["Section", "Member", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"],
        ["Midship", "Floor plate", -10, 0, 10, 0],
        ["Midship", "Wall", 10, 0, 10, 10],
        ["Midship", "Lid", -10, 10, 10, 10],
    ],
}


@pytest.fixture
def empty(new_session):
    return new_session("sqlite")


def form(title, first, rows, frame=100):
    """Each row is a name, the original thickness, and the port and starboard figures."""
    return [
        [title],
        ["Ship's name", "Tern"],
        [first, f"FIRST TRANSVERSE SECTION AT FRAME NUMBER {frame}"],
        [None, "No. or Letter", "Org. Thk. mm", "Max. Alwb. Dim. mm", "Gauged P", "Gauged S"],
        *([name, None, built_mm, 5, *figures] for name, built_mm, *figures in rows),
    ]


def import_forms(session, deck):
    longitudinals = [
        ("Deck longitudinal 1", 20, 18, 18),
        ("Inner bottom longitudinal 1", 20, 15, 15),
    ]
    forms = workbook(
        "forms.xlsx",
        Deck=form("TM2-T(i)", "STRAKE POSITION", deck),
        Shell=form("TM2-T(ii)", "STRAKE POSITION", [("Bottom strake A", 18, 17, 17.4)]),
        Longitudinals=form("TM3-T", "STRUCTURAL MEMBER", longitudinals),
    )
    import_survey(session, forms, ship="Tern", on=date(2026, 1, 5))


def import_list(session, rows):
    head = [["Ship", "Tern"], ["Survey date", "2026-01-05"], [], ["Member", "Side", "Gauged (mm)"]]
    import_survey(session, workbook("list.xlsx", Readings=head + rows))


@pytest.mark.parametrize(("strake_b_mm", "passed"), [(14.4, True), (14.3, False)])
def test_forms_and_breadths_give_the_area_test_without_geometry(empty, strake_b_mm, passed):
    """The deck was 2 x (3 x 20 + 2 x 16 + 0.3 x 20) = 196 m mm."""
    import_ship(empty, workbook(Ship=SHIP, Members=[HEADINGS, *MEMBERS]))
    import_forms(empty, [("Deck strake A", 20, 18, 18), ("Deck strake B", 16, 14.4, strake_b_mm)])
    (section,) = girder(assess(empty, "Tern"))
    deck, bottom = section.checks
    deck_m2 = (6 * 18 + 2 * 14.4 + 2 * strake_b_mm + 0.6 * 18) / 1000
    assert (deck.value, deck.limit) == pytest.approx((deck_m2, 0.9 * 0.196))
    assert (bottom.value, bottom.limit) == pytest.approx((0.172, 0.162))
    assert (section.section, section.passed, section.gauged_area_share) == ("Frame 100", passed, 1)
    assert section.flange_table["as_built_cm2"].tolist() == pytest.approx([1960, 1800])
    assert section.states == {}
    life = margins_over_life(assess(empty, "Tern"))
    assert life["passed"].tolist() == [True, True, passed, True]


def test_a_strake_that_the_form_skipped_counts_as_not_gauged(empty):
    import_ship(empty, workbook(Ship=SHIP, Members=[HEADINGS, *MEMBERS]))
    import_forms(empty, [("Deck strake A", 20, 18, 18)])
    (section,) = girder(assess(empty, "Tern"))
    assert section.checks[0].value == pytest.approx((6 * 18 + 4 * 14 + 0.6 * 18) / 1000)
    assert section.gauged_shares["deck flange"] == pytest.approx(132 / 196)


@pytest.mark.parametrize(
    ("particulars", "deck", "words"),
    [
        ([], [("Deck strake B", 16, 16, 16)], "Only 38% of the deck flange"),
        ([["Breadth (m)", 32]], [("Deck strake A", 20, 20, 20)], "under half of the ship's 32 m"),
    ],
)
def test_a_part_of_a_flange_does_not_pass_for_the_whole(empty, particulars, deck, words):
    import_ship(empty, workbook(Ship=SHIP + particulars, Members=[HEADINGS, *MEMBERS]))
    import_forms(empty, deck)
    (section,) = girder(assess(empty, "Tern"))
    assert (section.passed, section.flange_table["within_limit"].iloc[0]) == (None, None)
    assert words in section.summary


def test_forms_without_breadths_do_not_pass(empty):
    import_forms(empty, [("Deck strake A", 20, 20, 20)])
    found = girder_verdict(assess(empty, "Tern"))
    assert (found.passed, found.margin_pct) == (None, None)
    assert "No Breadth (m)" in found.summary


def test_a_csr_ship_does_not_pass_on_its_flanges_alone(empty):
    csr = [*SHIP[:2], ["Rule set", "csr"]]
    import_ship(empty, workbook(Ship=csr, Members=[HEADINGS, *MEMBERS]))
    import_forms(empty, [("Deck strake A", 20, 20, 20), ("Deck strake B", 16, 16, 16)])
    (section,) = girder(assess(empty, "Tern"))
    assert [check.passed for check in section.checks] == [True, True, None]


@pytest.mark.parametrize(("deck_mm", "passed"), [(18.0, True), (17.0, None)])
def test_a_worn_section_on_forms_is_not_hidden_by_a_sound_drawn_one(empty, deck_mm, passed):
    import_ship(empty, workbook(Ship=SHIP, **BOX))
    import_list(empty, [["Floor plate", "C", 19.5], ["Lid", "C", 19.5]])
    import_forms(empty, [("Deck strake A", 20, 19, deck_mm)])
    assert girder_verdict(assess(empty, "Tern")).passed is passed


def test_a_listed_section_that_is_not_drawn_keeps_the_ship_unknown(empty):
    sections = [*BOX["Sections"], ["Hold 2", 3]]
    import_ship(empty, workbook(Ship=SHIP, **BOX | {"Sections": sections}))
    import_list(empty, [["Floor plate", "C", 19.5], ["Lid", "C", 19.5]])
    found = girder_verdict(assess(empty, "Tern"))
    assert [section.passed for section in found.sections] == [True, None]
    assert found.summary.startswith("Hold 2: Not known. It has no plating.")


def test_a_fault_in_the_geometry_is_told_at_import_and_in_the_result(empty):
    geometry = [*BOX["Geometry"][:3], ["Midship", "Lid", -10, 10, 9.9, 10]]
    intake = import_ship(empty, workbook(Ship=SHIP, **BOX | {"Geometry": geometry}))
    assert any("gap of 100 mm between" in problem.message for problem in intake.problems)
    (section,) = girder(assess(empty, "Tern"))
    assert "Lid" in section.problems[0]
    assert section.as_built.ultimate_hog_knm is None
    assert section.as_built.max_shear_flow_per_m is None


def test_the_capesize_over_its_life(new_session):
    assessment = assess(new_session("sqlite", load_cape), CAPE)
    life = margins_over_life(assessment)
    zone = life[life["check"] == "Neutral-axis zone area"]
    assert zone["event"].tolist() == ["as built", "survey", "survey"]
    assert zone["passed"].tolist() == [True, True, None]
    (section,) = girder(assessment)
    assert section.criteria == girder_verdict(assessment).sections[0].checks
    peaks = section.curves.query("peak and way == 'sagging'")["moment_knm"]
    assert peaks.tolist() == pytest.approx([-18_324_000, -16_700_000, -16_763_000], rel=1e-3)
    drawing = section.drawing.set_index("name")
    assert len(drawing) == len(section_outlines(assessment)[0].drawing) == 275
    assert drawing.loc["Topside slope 3 (P)", "loss_mm"] == pytest.approx(19.5 - 16.45)
    assert drawing["stress_mpa"].max() == pytest.approx(10_277.5 / 46.08, rel=1e-3)


def test_a_section_that_passes_still_tells_of_loads_it_cannot_carry(empty):
    """The deck is one panel, 20 m by 3 m, which buckles near 9 N/mm2: 4.6 m3 x 9 = 41 MN m.

    The sagging wave alone is 0.11 x 7.92 x 100^2 x 20 x 1.4 = 244 MN m.
    """
    size = [["Rule length (m)", 100], ["Breadth (m)", 20], ["Depth (m)", 10]]
    loads = [["Section", "x (m)", "Span (m)", "SWBM hog (kNm)", "SWBM sag (kNm)"]]
    sheets = BOX | {"Sections": [*loads, ["Midship", 50, 3, 100_000, -100_000]]}
    import_ship(empty, workbook(Ship=[*SHIP, *size, ["Block coefficient", 0.7]], **sheets))
    import_list(empty, [["Floor plate", "C", 19.9], ["Lid", "C", 19.9], ["Wall", "P", 19.9]])
    (section,) = girder(assess(empty, "Tern"))
    assert section.passed
    assert "Plate buckling" in section.cautions[0]
    assert "carry 0% of the approved sagging still-water moment" in section.cautions[-1]


@pytest.mark.parametrize(
    ("name", "flange"),
    [
        ("Deck longitudinal topside tank 3", "deck"),
        ("Slop tank deck longitudinal 3", "deck"),
        ("Deck longitudinal 3, port side", "deck"),
        ("Bottom longitudinal 3 in double bottom", "bottom"),
        ("Hopper tank bottom longitudinal 3", "bottom"),
        ("Topside tank bottom longitudinal 3", ""),
        ("Double bottom tank longitudinal 3", ""),
        ("Inner bottom longitudinal 3, double bottom tank", ""),
        ("Side longitudinal 3, topside tank", ""),
    ],
)
def test_a_longitudinal_goes_by_its_plate_and_not_by_its_tank(name, flange):
    parts = tables.table(tables.DESIGN_PARTS, [{"member": name, "category": "longitudinal"}])
    assert flange_of(parts) == [flange]


def test_a_longitudinal_that_cannot_be_placed_is_named(empty):
    stray = ["L12", "P/S", "longitudinal", None, "FB 300x20", None, 100]
    import_ship(empty, workbook(Ship=SHIP, Members=[HEADINGS, *MEMBERS, stray]))
    forms = workbook(
        Deck=form("TM2-T(i)", "STRAKE POSITION", [("Deck strake A", 20, 19, 19)]),
        Longitudinals=form("TM3-T", "STRUCTURAL MEMBER", [("L12", 20, 15, 15)]),
    )
    import_survey(empty, forms, ship="Tern", on=date(2026, 1, 5))
    assert "Hull flange: L12" in girder(assess(empty, "Tern"))[0].checks[0].note
