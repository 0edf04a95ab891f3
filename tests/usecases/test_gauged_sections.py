"""Long members gauged at several sections. Expected values are hand calculations."""

from datetime import date
from functools import cache

import pytest

from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import girder
from monitor.usecases.intake.renewals import record_renewal
from monitor.usecases.intake.revisions import Revision
from monitor.usecases.plan.extent import shortfall
from monitor.usecases.plan.forecast import wastage_of
from monitor.usecases.plan.outlook import sections
from tests.reports.reading_back import as_file, assert_reads_back
from tests.support import import_ship, import_survey, workbook
from tests.usecases.test_girder import SHIP, form, import_list

HEADINGS = ["Member", "Side", "Category", "As-built (mm)", "Grade", "Breadth (m)"]
# Each flange is 20 m of 20 mm: 0.4 m2, and it must keep 0.36.
STRAKES = [
    ["Deck strake A", "P/S", "deck plating", 20, "A", 10, 40, 100],
    ["Bottom strake A", "P/S", "bottom plating", 20, "A", 10, 40, 100],
    ["Side strake A", "P/S", "side shell", 20, "A", 10, 40, 100],
]
LINES = {"Deck strake A": (0, 10, 10, 10), "Bottom strake A": (0, 0, 10, 0)}
LINES["Side strake A"] = (10, 0, 10, 10)


@cache
def loader(*more, **frames):
    """One function for each ship, so that she is imported once and then copied."""
    sheets = {"Members": [[*HEADINGS, "Frame from", "Frame to"], *STRAKES, *map(list, more)]}
    if frames:
        sheets["Sections"] = [["Section", "Frame"], *map(list, frames.items())]
        sheets["Geometry"] = [
            ["Section", "Member", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"],
            *([name, member, *ends] for name in frames for member, ends in LINES.items()),
        ]
    ship = workbook(Ship=[*SHIP, ["Delivery date", "2011-01-05"]], **sheets)
    return lambda session: import_ship(session, ship)


@pytest.fixture
def tern(new_session):
    def build(*more, **frames):
        return new_session("sqlite", loader(*map(tuple, more), **frames))

    return build


def gauge(session, deck_mm, on=date(2026, 1, 5), deck="Deck strake A"):
    """`deck_mm` is by frame. The bottom reads 19.5 mm everywhere."""
    sheets = {}
    for frame, mm in deck_mm.items():
        bottom = [("Bottom strake A", 20, 19.5, 19.5)]
        sheets[f"Deck{frame}"] = form("TM2-T(i)", "STRAKE POSITION", [(deck, 20, mm, mm)], frame)
        sheets[f"Shell{frame}"] = form("TM2-T(ii)", "STRAKE POSITION", bottom, frame)
    import_survey(session, workbook(f"{on}.xlsx", **sheets), ship="Tern", on=on)


def gauge_by_points(session, deck_mm, on="2026-01-05"):
    """The same on a plain list. `deck_mm` is by Point."""
    rows = [["Survey date", on], ["Member", "Side", "Point", "Gauged (mm)"]]
    for point, mm in deck_mm.items():
        figures = {"Deck strake A": mm, "Bottom strake A": 19.5}
        rows += [[name, side, point, own] for name, own in figures.items() for side in "PS"]
    import_survey(session, workbook("list.xlsx", Readings=rows), ship="Tern", revision=Revision.ADD)


def decks(session):
    """Each section's verdict, and its deck flange in cm2."""
    return {
        it.section: (it.passed, round(it.flange_table["measured_cm2"].fillna(0).iloc[0]))
        for it in girder(assess(session, "Tern"))
    }


@pytest.mark.parametrize(
    ("frames", "sound", "worn"),
    [
        ({}, "Frame 60", "Frame 80"),
        ({"Aft": 61, "Fore": 78}, "Aft", "Fore"),
        ({"Aft": 60}, "Aft", "Aft at frame 80"),
        ({"Fore": 80}, "Fore at frame 60", "Fore"),
        ({"Somewhere": None}, "Somewhere", "Somewhere at frame 80"),
        ({"Aft": 60, "Somewhere": None}, "Aft", "Somewhere"),
    ],
)
def test_each_section_is_judged_on_its_own_figures(tern, frames, sound, worn):
    """The mean of the two, 18.25 mm, would pass."""
    session = tern(**frames)
    gauge(session, {60: 19.5, 80: 17.0})
    assert decks(session) == {sound: (True, 3900), worn: (False, 3400)}


@pytest.mark.parametrize("frames", [{}, {"Aft": 60}])
def test_sections_stay_apart_in_the_excel_report(tern, frames):
    session, copy = tern(**frames), tern(**frames)
    gauge(session, {60: 19.5, 80: 17.0})
    import_survey(copy, as_file(assert_reads_back(session, "Tern")), ship="Tern")
    assert list(decks(copy).values()) == [(True, 3900), (False, 3400)]


def test_sections_with_no_frame_number_stay_apart_in_the_excel_report(tern):
    session, copy = tern(Aft=60), tern(Aft=60)
    gauge(session, {"": 19.5})
    gauge_by_points(session, {"Section 1": 17.0})
    import_survey(copy, as_file(assert_reads_back(session, "Tern")), ship="Tern")
    for ship in (session, copy):
        assert sorted(decks(ship).values()) == [(False, 3400), (True, 3900)]


def test_a_point_puts_its_figure_at_a_section(tern):
    session = tern(Aft=60, Fore=80)
    gauge_by_points(session, {"section at frame 60, 1": 19.5, "Transverse section #80-81": 17.0})
    assert decks(session) == {"Aft": (True, 3900), "Fore": (False, 3400)}


@pytest.mark.parametrize(("frame", "lowest_mm"), [(60, 19.0), (80, 17.0)])
def test_a_point_clears_only_the_section_that_it_names(tern, frame, lowest_mm):
    session = tern(Aft=60)
    gauge(session, {60: 17.0}, date(2024, 1, 5))
    gauge_by_points(session, {f"Section Fr.{frame}": 19.0})
    assert assess(session, "Tern").parts["lowest_mm"].min() == lowest_mm


@pytest.mark.parametrize("later", [date(2024, 1, 6), date(2026, 1, 6)])
def test_a_later_gauging_elsewhere_does_not_hide_a_worn_section(tern, later):
    session = tern(Aft=60)
    gauge(session, {60: 17.0}, date(2024, 1, 5))
    gauge(session, {80: 19.5}, later)
    assert decks(session) == {"Aft": (False, 3400), "Aft at frame 80": (True, 3900)}


@pytest.mark.parametrize("point", ["aft", ""])
def test_a_later_gauging_with_no_frame_does_not_clear_a_section(tern, point):
    """It may have been taken anywhere along the strake."""
    session = tern(Aft=60)
    gauge(session, {60: 17.0}, date(2024, 1, 5))
    gauge_by_points(session, {point: 19.5})
    assert decks(session) == {"Aft": (False, 3400)}


@pytest.mark.parametrize(("deck_mm", "passed"), [(19.0, True), (17.0, False)])
def test_a_further_place_is_judged_on_the_flange_that_was_gauged(tern, deck_mm, passed):
    session = tern(Aft=60)
    rows = form("TM2-T(i)", "STRAKE POSITION", [("Deck strake A", 20, deck_mm, deck_mm)], 80)
    import_survey(session, workbook("deck.xlsx", Deck=rows), ship="Tern", on=date(2016, 1, 5))
    gauge(session, {60: 19.5})
    assert decks(session) == {"Aft": (True, 3900), "Aft at frame 80": (passed, 200 * deck_mm)}


@pytest.mark.parametrize("figure", ["no access", 26.2])
def test_a_flange_that_is_listed_at_a_further_place_is_not_left_out(tern, figure):
    session = tern(Aft=60)
    gauge(session, {60: 19.5, 80: figure})
    assert decks(session)["Aft at frame 80"][0] is None


@pytest.mark.parametrize(("section_mm", "whole_mm"), [(18.5, 17.0), (17.0, 19.5)])
def test_a_reading_with_no_frame_can_only_lower_a_section(tern, section_mm, whole_mm):
    session = tern(Aft=60)
    gauge(session, {60: section_mm}, date(2016, 1, 5))
    gauge_by_points(session, {"": whole_mm}, "2021-01-05")
    gauge_by_points(session, {"aft": 19.3})
    assert decks(session) == {"Aft": (False, 3400)}


def test_one_gauging_of_the_shell_does_not_complete_several_sections(tern):
    session = tern(A=60)
    rows = [["Survey type", "special"], ["Member", "Side", "Point", "Gauged (mm)"]]
    rows += [[name, side, None, 19] for name in LINES for side in "PS"]
    rows += [["Deck strake A", "P", f"Section Fr.{at}", 19] for at in (60, 75, 90)]
    import_survey(session, workbook(Readings=rows), ship="Tern", on=date(2026, 1, 4))
    assert any("1 of 2 sections" in gap.detail for gap in shortfall(assess(session, "Tern")))


def test_the_forecast_wastes_a_place_from_its_own_last_gauging(tern):
    """Both frames lost 0.5 mm in five years. Frame 60 went on at that rate, to 18.5 mm."""
    session = tern(Aft=60)
    gauge(session, {60: 19.5, 80: 19.5}, date(2016, 1, 5))
    gauge(session, {60: 18.5})
    assessment = assess(session, "Tern")
    old = sections(assessment)[1]
    now_mm = old.states(wastage_of(assessment), date(2026, 1, 5)).mean(axis=0)
    assert all(18.2 < mm < 19.0 for mm in now_mm[old.model.parts["category"] == "deck plating"])


@pytest.mark.parametrize(
    ("drawn", "frames", "count"),
    [({"A": 60}, (60, 75, 90), "2 of 2"), ({"A": 60, "B": 75, "C": 90}, (60,), "1 of 2")],
)
def test_the_surveys_extent_counts_places(tern, drawn, frames, count):
    session = tern(**drawn)
    rows = [["Survey type", "special"], ["Member", "Side", "Point", "Gauged (mm)"]]
    rows += [
        [name, side, f"Section Fr.{at}", 19] for at in frames for name in LINES for side in "PS"
    ]
    import_survey(session, workbook(Readings=rows), ship="Tern", on=date(2026, 1, 4))
    assert any(f"{count} sections" in gap.detail for gap in shortfall(assess(session, "Tern")))


def test_the_next_survey_may_gauge_a_drawn_section_at_another_frame(tern):
    session = tern(Aft=60)
    gauge(session, {60: 19.5}, date(2025, 3, 5))
    gauge(session, {63: 19.0})
    assert decks(session) == {"Aft": (True, 3800)}


def test_a_section_does_not_pass_on_the_figures_of_another(tern):
    session = tern(Aft=60, Fore=80)
    gauge(session, {60: 19.5})
    assert decks(session) == {"Aft": (True, 3900), "Fore": (None, 0)}


@pytest.mark.parametrize("day", [4, 5])
def test_figures_in_way_of_the_section_come_before_others_of_that_survey(tern, day):
    session = tern(Aft=60)
    gauge(session, {60: 17.0}, date(2026, 1, day))
    import_list(session, [["Deck strake A", side, 20] for side in "PS"])
    assert decks(session) == {"Aft": (False, 3400)}


def test_a_worn_section_is_not_hidden_by_sharing_a_strake_with_a_drawn_one(tern):
    session = tern(["Deck strake B", "P/S", "deck plating", 20, "A", 90, 72, 100], Aft=60)
    gauge(session, {80: 17.0}, deck="Deck strake B")
    assert {name: passed for name, (passed, _) in decks(session).items()} == {
        "Aft": None,
        "Aft at frame 80": False,
    }


def test_figures_with_no_place_are_said_to_count_in_each_section(tern):
    session = tern(Aft=60, Fore=80)
    import_list(session, [["Deck strake A", "P", 19]])
    for section in girder(assess(session, "Tern")):
        assert any("counts in each: Deck strake A (P)." in it for it in section.assumptions)


@pytest.mark.parametrize(("lowest_mm", "passed"), [(18.0, True), (17.9, None)])
def test_no_section_passes_on_a_mean_that_may_be_of_two(tern, lowest_mm, passed):
    session = tern(Aft=60, Fore=80)
    figures = [("Deck strake A", 20), ("Deck strake A", lowest_mm), ("Bottom strake A", 20)]
    import_list(session, [[name, side, mm] for name, mm in figures for side in "PS"])
    for section in girder(assess(session, "Tern")):
        assert (section.passed, section.flange_table["within_limit"].iloc[0]) == (passed, passed)
        assert ("another section" in section.summary) == (passed is None)


def test_a_sound_section_does_not_slow_the_forecast_of_a_worn_one(tern):
    ahead_mm = []
    for sound in ({}, {60: 19.8}):
        session = tern(Aft=60, Fore=80)
        gauge(session, {80: 19.5, **sound}, date(2021, 1, 5))
        gauge(session, {80: 18.5, **sound})
        assessment = assess(session, "Tern")
        fore = sections(assessment)[1]
        ahead_mm.append(fore.states(wastage_of(assessment), date(2031, 1, 5)).mean(axis=0).min())
    assert ahead_mm[1] == pytest.approx(ahead_mm[0], abs=0.25)
    aft = sections(assessment)[0]
    now_mm = aft.states(wastage_of(assessment), date(2026, 1, 5)).mean(axis=0)
    deck = aft.model.parts["category"] == "deck plating"
    assert now_mm[deck] == pytest.approx(19.8, abs=0.1)


def test_a_day_before_the_first_survey_of_a_ship_with_no_register(new_session):
    session = new_session("sqlite")
    gauge(session, {60: 19.5})
    assert girder(assess(session, "Tern", date(2010, 1, 1))) == []


def test_new_steel_that_was_gauged_elsewhere_counts_here_as_fitted(tern):
    session = tern(Aft=60)
    gauge(session, {60: 17.0}, date(2024, 1, 5))
    for part_id in (1, 2):
        record_renewal(session, "Tern", part_id, date(2024, 2, 1), 20)
    gauge(session, {80: 19.5})
    assert decks(session)["Aft"][1] == 4000
