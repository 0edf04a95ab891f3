"""Other ways in which firms word and arrange the forms. Each must read as the usual one does."""

import pytest

from tests.importers import tm_forms as tm
from tests.importers.saving import figures, said, survey
from tests.importers.test_forms import FLOORS, TANK, TM4, clean, deck_section, names

_ = None


@pytest.mark.parametrize(
    "title",
    ["{nth} TRANSVERSE SECT.", "{nth} Tranverse Section", "{nth} SECTION", "SECTION NO.{at}", _],
)
def test_a_section_under_another_title_or_none(title):
    rows = deck_section("firm")
    for at, nth in enumerate(("1st", "2nd", "3rd")):
        column = rows[0].index(f"{nth} TRANSVERSE SECTION")
        rows[0][column] = title and title.format(nth=nth, at=at + 1)
    assert figures(clean(rows)) == figures(clean(deck_section("firm")))


def test_numbered_strakes_tell_tm2_under_the_heading_of_tm3():
    rows = deck_section("firm")
    rows[2][0] = "STRUCTURAL MEMBER"
    file = clean(rows)
    assert set(file.parts.form) == {"TM2(i)"}
    assert "Fr.91~92 / 2nd strake inboard M3" in names(file)


def test_the_working_under_a_total_is_no_reading():
    rows = [*deck_section("firm"), ["Diminution %", *[_] * 3, 2.3, 2.5]]
    file = survey(rows)
    assert figures(file) == figures(clean(deck_section("firm")))
    assert ("A12", "This row was ignored as a total.") in said(file, "note")


def test_a_member_under_a_total_is_kept():
    rows = [*deck_section("firm"), ["Limit stop", "X1", 12, 3, 11.5]]
    assert figures(clean(rows))[-1] == ("Fr.91~92 / Limit stop X1", "P", 11.5)


@pytest.mark.parametrize("label", ["CARGO TANK :", "TANK OR HOLD DESCRIPTION :", "Space name:"])
def test_other_labels_of_the_space(label):
    above = [[label, _, "NO.2 HOPPER TANK"], ["AREA :", _, "WEB FRAME"]]
    usual = figures(clean(tm.members("firm", "TM4", TANK, TM4, FLOORS)))
    assert figures(clean(tm.members("firm", "TM4", above, TM4, FLOORS))) == usual


@pytest.mark.parametrize("item", ["No.", "Position", "Pos.", "#"])
def test_a_number_between_label_and_thickness_is_the_item(item):
    rows = [("Plating", 1, 10, 9.1, _), ("Plating", 2, 10, 7.0, _)]
    file = clean(tm.members("firm", "TM4", TANK, ["STRUCTURAL MEMBER", item], rows))
    assert [name.rsplit(" / ")[-1] for name in names(file)] == ["Plating 1", "Plating 2"]


def test_a_row_that_says_only_plating_labels_the_row_below():
    rows = [("WEB FRAME FR.92",), ("Plating",), (_, 1, 10, 9.1, _), (_, 2, 10, 9.2, _)]
    assert names(clean(tm.members("firm", "TM4", TANK, TM4, rows))) == [
        f"No.2 Hopper Tank / Web Frame Fr.92 / Plating {item}" for item in (1, 2)
    ]


def test_headings_with_a_row_for_each_word():
    rows = [
        *TANK,
        ["STRUCTURAL MEMBER", "ITEM", "Org.", "Max.", "Gauged", _],
        [_, _, "Thk.", "Alwb.", _, _],
        [_, _, "mm", "Dim.", _, _],
        [_, _, _, "mm", _, _],
        [_, _, _, _, "P", "S"],
        ["Plating", 1, 10, 2.5, 9.1, 9.2],
    ]
    columns = ("side", "as_built_mm", "max_loss_mm", "gauged_mm")
    assert figures(clean(rows), *columns) == [("P", 10, 2.5, 9.1), ("S", 10, 2.5, 9.2)]


def test_sheets_with_no_header_do_not_run_one_member_on():
    def sheet(gauged_mm):
        return tm.members("firm", "TM4", [], TM4, [("Plating", 1, 10, gauged_mm, _)])

    file = survey({"One": sheet(9.1), "Two": sheet(7.0)})
    assert figures(file, "member", "gauged_mm") == [("Plating 1", 9.1), ("Plating 1 (2)", 7.0)]


@pytest.mark.parametrize(
    ("written", "grade"),
    [("12 AH32", "AH32"), ("12,0(DH 36)", "DH36"), ("12 mm D", "D"), ("12*", "")],
)
def test_a_grade_beside_the_as_built_thickness_is_kept(written, grade):
    rows = tm.members("firm", "TM4", TANK, TM4, [("Plating", 1, 12, 11.1, _)])
    rows[-1][2] = written
    assert figures(clean(rows), "as_built_mm", "grade") == [(12, grade)]


def test_an_allowance_formula_that_gives_false_is_no_limit():
    rows = tm.members("firm", "TM4", TANK, TM4, [("Plating", 1, 12, 11.1, _)])
    rows[-1][3], rows[-1][-1] = False, _
    assert figures(clean(rows), "max_loss_mm", "max_loss_pct") == [(None, None)]
