"""What a later report may and may not clear. Each plate is 12 mm, to be renewed below 9."""

from datetime import date

import pytest

from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.members import part_record
from monitor.usecases.assess.wastage import wastage_curves
from monitor.usecases.intake.revisions import Revision
from monitor.usecases.plan.docking import plan
from monitor.usecases.plan.forecast import forecast
from tests.support import import_ship, import_survey, workbook
from tests.usecases.test_girder import form

FIRST, SECOND = date(2021, 3, 1), date(2024, 3, 1)
LIST = ["Member", "Point", "As-built (mm)", "Max diminution (%)", "Gauged (mm)", "Remarks"]
TM4 = [
    ["TANK DESCRIPTION:", "Fore peak"],
    [
        "STRUCTURAL MEMBER",
        "ITEM",
        "Org. Thk. mm",
        "Max. Alwb. Dim. mm",
        "Gauged P",
        "Gauged S",
        "Remarks",
    ],
]


@pytest.fixture
def tern(new_session):
    return new_session("sqlite")


def send(session, on, rows, name="", **options):
    import_survey(
        session, workbook(name or f"{on}.xlsx", Sheet=rows), ship="Tern", on=on, **options
    )


def points(**figures):
    return [LIST, *(["Plate", point, 12, 25, figure] for point, figure in figures.items())]


def statuses(session, on=None):
    parts = assess(session, "Tern", on).parts
    return {(row.member.split(" / ")[-1], row.side): row.status for row in parts.itertuples()}


def register(session, *rows):
    head = [
        "Member",
        "Side",
        "As-built (mm)",
        "Max diminution (%)",
        "Frame from",
        "Frame to",
        "Space 1",
    ]
    import_ship(session, workbook(Ship=[["Name", "Tern"]], Members=[head, *rows]))


@pytest.mark.parametrize(
    ("before", "after", "lowest_mm"),
    [
        ({"forward": 9.1, "aft": 11}, {"aft": 10.9}, 9.1),
        ({"forward": 9.1, "aft": 11}, {"forward": "no access", "aft": 10.9}, 9.1),
        ({"forward": 9.1, "aft": 11}, {"forward": 9.8, "aft": 10.9}, 9.8),
        ({"forward": 9.1, "aft": 11}, {"": 10.9}, 9.1),  # it may have been read aft
        ({"1": 9.1, "2": 11}, {"1": "no access", "2": 10.9}, 9.1),
        ({"1": 9.1, "2": 11}, {"2": 10.9}, 9.1),  # point 1 was not read again
        ({"fwd": 9.1, "aft": 11}, {"aft": 10.9}, 9.1),
        ({"forward": 9.1, "aft": 11}, {"Fore": 9.8, "aft": 10.9}, 9.8),
        ({"fwd 1": 9.1, "fwd 2": 11}, {"fwd 1": "no access", "fwd 2": 10.9}, 9.1),
        ({"": 9.1}, {"forward": "no access", "aft": 10.9}, 9.1),
        ({"": 9.1}, {"forward": 10.9, "aft": 10.9}, 9.1),  # it may lie between the ends
        ({"": 9.1}, {"": 10.9}, 10.9),
    ],
)
def test_a_figure_stands_until_its_place_is_gauged_again(tern, before, after, lowest_mm):
    send(tern, FIRST, points(**before))
    send(tern, SECOND, points(**after))
    part = assess(tern, "Tern").parts.iloc[0]
    assert part.lowest_mm == lowest_mm
    assert (part.status == "substantial") == ("of 2021-03-01" in part.note) == (lowest_mm == 9.1)


@pytest.mark.parametrize(
    ("after", "status"),
    [
        ({"forward": "12 (renewed)", "aft": "12 (renewed)"}, "acceptable"),
        ({"forward": "no access", "aft": "12 (renewed)"}, "renew"),
        ({"aft": "12 (renewed)"}, "renew"),
        ({"after repair": "12 (renewed)"}, "renew"),  # a Point names one spot
        ({"": "12 (renewed)"}, "acceptable"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_mark_at_one_end_does_not_renew_the_plate(tern, after, status, order):
    for on, figures in [(FIRST, {"forward": 8.5, "aft": 8.6}), (SECOND, after)][::order]:
        send(tern, on, points(**figures))
    assert statuses(tern) == {("Plate", "C"): status}


@pytest.mark.parametrize(
    ("first", "after", "status"),
    [
        ("holed", {"forward": "no access", "aft": 11.4}, "renew"),
        ("11.5 (to renew)", {"aft": 11.4}, "renew"),
        ("holed", {"forward": 11.4}, "acceptable"),
    ],
)
def test_a_condemning_mark_stands_until_its_place_is_gauged(tern, first, after, status):
    send(tern, FIRST, points(forward=first, aft=11.5))
    send(tern, SECOND, points(**after))
    assert statuses(tern) == {("Plate", "C"): status}


@pytest.mark.parametrize(("point", "pits_mm"), [("aft", [3, 10.8]), ("forward", [10.8])])
def test_a_pit_stands_until_its_place_is_gauged(tern, point, pits_mm):
    for on, at, pit_mm in ((FIRST, "forward", 3), (SECOND, point, 10.8)):
        send(tern, on, [[*LIST, "Kind"], ["Plate", at, 12, 25, pit_mm, None, "pitting"]])
    assert assess(tern, "Tern").defects.gauged_mm.tolist() == pits_mm


def test_a_figure_left_standing_reaches_the_working_the_rating_and_the_forecast(tern):
    """Forward lost 2.4 mm in 12 years, so it is 9.0 after three more, and falls on from there."""
    members = [["Member", "As-built (mm)", "Max diminution (%)"], ["Plate", 12, 25]]
    ship = [["Name", "Tern"], ["Delivery date", "2009-03-01"]]
    import_ship(tern, workbook(Ship=ship, Members=members))
    send(tern, FIRST, points(forward=9.6, aft=11.5))
    send(tern, SECOND, points(forward="no access", aft=11.4))
    assessment = assess(tern, "Tern")
    readings = part_record(assessment, assessment.parts.index[0]).readings
    assert readings.gauged_mm[readings.decides].tolist() == [9.6, 11.4]
    assert wastage_curves(assessment).spaces.worst_pct.tolist() == [80]
    assert forecast(assessment, SECOND).parts.lowest_mm[1] == pytest.approx(9.0, abs=0.1)
    assert len(plan(assessment, SECOND, date(2026, 3, 1)).items) == 1
    send(tern, SECOND, points(forward="no access", aft=9.5))
    assert forecast(assess(tern, "Tern"), SECOND).parts.lowest_mm.iloc[0] <= 9.0


def test_files_of_two_sections_do_not_replace_each_other(tern):
    register(tern, ["Deck longitudinal 1", "P", 12, 25, 60, 140])

    def section(frame, figure, on=SECOND, **options):
        rows = form("TM3", "STRUCTURAL MEMBER", [("Deck longitudinal 1", 12, figure)], frame)
        send(tern, on, [["Report number", f"TM-{on.year}"], *rows], f"{frame}.xlsx", **options)

    section(116, 11.9, FIRST)
    section(91, 8.9)
    section(116, 11.4)
    section(116, 11.3, revision=Revision.REPLACE)
    assert sorted(assess(tern, "Tern").point_means.gauged_mm) == [8.9, 11.3, 11.9]


def test_a_file_with_its_frame_mended_replaces_only_itself(tern):
    register(tern, ["Deck longitudinal 1", "P", 12, 25, 60, 140])
    for on, name, frame, figure, revision in (
        (FIRST, "old", 120, 11.9, Revision.ADD),
        (SECOND, "fore", 116, 11.4, Revision.ADD),
        (SECOND, "aft", 91, 8.9, Revision.ADD),
        (SECOND, "fore", 120, 11.3, Revision.REPLACE),
    ):
        rows = form("TM3", "STRUCTURAL MEMBER", [("Deck longitudinal 1", 12, figure)], frame)
        send(tern, on, rows, f"{name}.xlsx", revision=revision)
    assert sorted(assess(tern, "Tern").point_means.gauged_mm) == [8.9, 11.3, 11.9]


def test_a_renewed_mark_clears_no_pit_at_the_other_end(tern):
    send(tern, FIRST, [[*LIST, "Kind"], ["Plate", "forward", 12, 25, 3, None, "pitting"]])
    send(tern, SECOND, points(aft="12 (renewed)"))
    assert assess(tern, "Tern").defects.gauged_mm.tolist() == [3]


def test_a_renewed_mark_clears_no_point_that_another_file_could_not_reach(tern):
    send(tern, FIRST, points(one=8.5, two=8.6))
    send(tern, SECOND, points(one="no access"), "a.xlsx")
    send(tern, SECOND, points(two="12 (renewed)"), "b.xlsx", revision=Revision.ADD)
    assert statuses(tern) == {("Plate", "C"): "renew"}


def test_replace_spares_an_old_survey_that_is_little_alike(tern):
    for on, names, revision in ((FIRST, "ABC", Revision.UNSAID), (SECOND, "A", Revision.REPLACE)):
        rows = [["Report number", "TM-1"], LIST, *([name, None, 12, 25, 8] for name in names)]
        send(tern, on, rows, revision=revision)
    assert len(assess(tern, "Tern").point_means) == 4


@pytest.mark.parametrize("later", [11.4, "12 (renewed)"])
def test_another_frame_does_not_clear_a_long_member(tern, later):
    register(tern, ["Deck longitudinal 1", "P", 12, 25, 60, 140])
    for on, frame, figure in ((FIRST, 91, 8.9), (SECOND, 116, later)):
        send(
            tern, on, form("TM3", "STRUCTURAL MEMBER", [("Deck longitudinal 1", 12, figure)], frame)
        )
    assert statuses(tern) == {("Deck longitudinal 1", "P"): "renew"}


def test_a_remark_does_not_renew_the_side_that_could_not_be_reached(tern):
    send(tern, FIRST, [*TM4, ["Plating", None, 12, 3, 8, 8.2]])
    send(tern, SECOND, [*TM4, ["Plating", None, 12, 3, 12, "no access", "Renewed"]])
    assert statuses(tern) == {("Plating", "P"): "acceptable", ("Plating", "S"): "renew"}


def test_a_row_that_was_not_gauged_does_not_loosen_an_old_figures_limit(tern):
    send(tern, FIRST, [*TM4, ["Plating", None, 16, 4, 11.8]])
    send(tern, SECOND, [*TM4, ["Plating", None, 12, 3, "no access"], ["Stay", None, 12, 3, 11]])
    assert statuses(tern)["Plating", "P"] == "renew"


def test_the_second_of_two_like_names_keeps_its_own_history(tern):
    send(tern, FIRST, [*TM4, ["Bracket", None, 16, 4, 11.5], ["Bracket", None, 12, 3, 11.6]])
    send(tern, SECOND, [*TM4, ["Bracket", None, 16, 4], ["Bracket", None, 12, 3, 11.4]])
    assert statuses(tern) == {("Bracket", "P"): "renew", ("Bracket (2)", "P"): "acceptable"}


@pytest.mark.parametrize(
    ("member", "row"),
    [
        (["S1", "P", 12, 25, 80, 100], ["Stiffener", "S1", 12, 3, 11.8]),
        (["Bracket", "P", 10, 25, 92, 92, "Hold 4"], ["Bracket", None, 14, 3.5, 10.1]),
    ],
)
def test_a_row_is_not_matched_to_other_steel_of_a_like_name(tern, member, row):
    register(tern, member)
    send(tern, FIRST, [*TM4, ["Floor Fr.92"], row])
    assert len(assess(tern, "Tern").unmatched) == 1


def test_replace_spares_an_old_survey_with_the_same_report_number(tern):
    for on, name, figure in ((FIRST, "a", 8.2), (SECOND, "b", 8.1), (SECOND, "c", 8.0)):
        revision = Revision.REPLACE if name == "c" else Revision.UNSAID
        send(
            tern,
            on,
            [["Report number", "TM-1"], *points(one=figure)],
            f"{name}.xlsx",
            revision=revision,
        )
    assert assess(tern, "Tern").history.gauged_mm.tolist() == [8.2, 8.0]
