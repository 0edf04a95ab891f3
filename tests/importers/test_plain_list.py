from datetime import date

import pytest

import importers
from monitor.vocabulary.problems import Refused
from tests.importers.saving import LIST, Styled, figures, only, said, saved, survey

_ = None
FULL = ["Member", "Side", "Part", "Point", "Gauged (mm)"]
SIZED = ["Member", "As-built (mm)", "Max diminution", "Gauged (mm)"]


def one(cell, heading="Gauged (mm)", **options):
    return survey([["Member", "Side", heading], ["Deck 1", "P", cell]], "ods", **options)


def test_a_list_gives_its_cover_and_each_readings_cell():
    file = survey(
        [
            ["Ship", "Test Trader"],
            ["IMO number", "IMO 9074729"],
            ["Survey date", date(2026, 3, 10)],
            ["Survey type", "Intermediate survey"],
            [],
            FULL,
            ["Deck 1", "Port", _, 1, 12.3],
            ["deck  1", "p", "Plate", 1, 12.1],
            ["L1", "Stbd", "Face", _, 9.5],
            ["Total", _, _, _, 33.9],
        ]
    )
    assert (file.cover.imo, file.cover.survey_date) == ("9074729", date(2026, 3, 10))
    assert (file.cover.survey_type, file.cells["ship"]) == ("intermediate", ("Sheet1", "B1"))
    assert figures(file, "member", "side", "part", "point", "gauged_mm", "cell") == [
        ("Deck 1", "P", "plate", "1", 12.3, "E7"),
        ("Deck 1", "P", "plate", "1", 12.1, "E8"),
        ("L1", "S", "flange", "", 9.5, "E9"),
    ]
    assert [(it.severity, it.cell) for it in file.problems] == [("note", "A10")]


@pytest.mark.parametrize(
    ("cell", "heading", "gauged_mm", "mark"),
    [
        *[(it, "Reading", 12.3, "") for it in ("12.3", "12,3", " 12.3 mm", "'12.3", "１２．３")],
        (0.5, "Gauged (in)", 12.7, ""),
        ("7/16", "Measured thickness, inches", 11.1125, ""),
        ('1/2"', "UTM", 12.7, ""),
        ("12,3 S", "GAUGED", 12.3, "substantial"),
        ("12.3 (renewed)", "Gauged", 12.3, "renewed"),
        ("12.3*", "Gauged", 12.3, ""),
        ("Holed", "Gauged", None, "holed"),
        *[(it, "Gauged", None, "") for it in ("N/A", "-", "no access", "Inaccessible", 0, "0.0")],
    ],
)
def test_ways_of_writing_a_reading(cell, heading, gauged_mm, mark):
    file = one(cell, heading)
    assert (figures(file, "gauged_mm", "mark"), said(file)) == ([(gauged_mm, mark)], [])


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (-1.5, "cannot be negative"),
        *[(it, "not a number") for it in ("thin", "12..3", "12.3 12.1", "<5", "11/16", "12-5")],
        (Styled(0.2, percent=True), "not a number"),
        (date(2026, 3, 12), "a date: the spreadsheet has changed"),
        (46093, "far too much"),
    ],
)
def test_what_is_not_a_thickness_is_refused(cell, words):
    only(one(cell), "error", "C2", words)


def test_true_is_not_one_millimetre():
    only(survey([FULL, ["Deck 1", "P", _, 1, True]]), "error", "E2", "TRUE")


def test_all_problems_come_in_one_go_and_a_flood_is_counted():
    file = survey([LIST, ["A", "left", 1.5], *[[f"M{at}", "P", "thin"] for at in range(40)]], "csv")
    assert len(said(file)) == 26
    assert "(15 more like it.)" in dict(said(file))["C27"]
    assert "Write one of: P, S, C" in dict(said(file))["B2"]


def test_r_is_settled_by_an_option_or_by_the_files_legend():
    assert only(one("12,3 R"), "error", "C2", "--r-mark").option == "r_mark"
    assert figures(one("12,3 R", r_mark="to-renew"), "gauged_mm", "mark") == [(12.3, "to renew")]
    rows = [[*LIST, "Mark"], ["A", "P", 12.3, "R"], ["R: Renewed; S: Substantial corrosion"]]
    assert figures(survey(rows, "csv"), "mark") == [("renewed",)]


def test_a_remark_that_condemns_a_member_is_kept_with_no_figure():
    rows = [[*LIST, "Remarks"], ["A", "P", _, "Holed"], ["B", "P", 9.1, "near S bracket"]]
    assert figures(survey(rows, "csv"), "member", "mark") == [("A", "holed"), ("B", "")]


def test_two_figures_in_a_cell():
    rows = [
        ["Member", "Side", "As-built", "Profile", "Gauged"],
        ["Deck", "P/S", 13, _, "12.3/12.1"],
        ["L1", "P", "11/18", _, "10,5 / 17,5"],
        ["L2", "P", _, "T 400x11+150x18", "10.4/17.4"],
        ["Keel", "C", 20, _, "19.2/19.1"],
    ]
    file = survey(rows, "csv")
    assert figures(file, "member", "side", "part", "as_built_mm", "gauged_mm") == [
        *(("Deck", "P", "plate", 13, 12.3), ("Deck", "S", "plate", 13, 12.1)),
        *(("L1", "P", "web", 11, 10.5), ("L1", "P", "flange", 18, 17.5)),
        *(("L2", "P", "web", 11, 10.4), ("L2", "P", "flange", 18, 17.4)),
        *(("Keel", "C", "plate", 20, 19.2), ("Keel", "C", "plate", 20, 19.1)),
    ]
    only(file, "warning", "E5", "two readings of one part")


@pytest.mark.parametrize(
    ("cell", "options", "limit"),
    [
        ("20%", {}, (20, None)),
        (Styled(0.2, percent=True), {}, (20, None)),
        ("20% + 1", {}, (20, 1)),
        (3.0, {}, (None, 3)),
        ("3,5 mm", {}, (None, 3.5)),
        (20, {"bare_limit": "percent"}, (20, None)),
        (8, {"bare_limit": "mm"}, (None, 8)),
    ],
)
def test_ways_of_writing_a_limit(cell, options, limit):
    file = survey([SIZED, ["A", 12, cell, 11]], "xls", **options)
    assert (figures(file, "max_loss_pct", "max_loss_mm"), said(file)) == ([limit], [])


@pytest.mark.parametrize("cell", [20, 8, 0.2])
def test_a_bare_limit_that_may_be_a_percentage_names_the_option(cell):
    file = survey([SIZED, ["A", 12, cell, 11]], "csv")
    assert only(file, "error", "C2", "may be mm or %").option == "bare_limit"


def test_a_limit_above_the_as_built_thickness_is_a_slip_except_under_a_later_rule():
    def read(rule):
        return survey([[*LIST, "As-built", "Renewal", "Rule"], ["A", "P", 11, 12, 13, rule]], "csv")

    only(read(_), "error", "E2", "not less than the as-built")
    for rule, word in (("UR S31", "S31"), ("iacs ur-s 31", "S31"), ("s19", "S19")):
        assert (figures(read(rule), "rule"), said(read(rule))) == ([(word,)], [])


def test_inches_may_be_stated_above_the_table():
    rows = [["All thicknesses in inches"], ["Item", "Orig. thk.", "Reading"], ["A", 0.5, 0.25]]
    assert figures(survey(rows, "csv"), "as_built_mm", "gauged_mm") == [(12.7, 6.35)]


@pytest.mark.parametrize(
    "written",
    ["2026-03-25", "25/03/2026", "3/25/26", "25.3.2026", "25-Mar-26", "March 25th, 2026", 46106],
)
def test_ways_of_writing_a_date(written):
    file = survey([["Survey date", written], LIST, ["A", "P", 9]], "ods")
    assert file.cover.survey_date == date(2026, 3, 25)


def test_a_date_that_reads_two_ways_names_the_option():
    rows = [["Survey date", "03/04/2024"], LIST, ["A", "P", 9]]
    only(survey(rows, "csv"), "error", "B1", "3 April or 4 March. Give --date-order")
    assert survey(rows, "csv", date_order="mdy").cover.survey_date == date(2024, 3, 4)
    assert said(survey(rows, "csv", date_given=True)) == []


def test_the_ship_and_the_date_may_stand_on_each_row():
    rows = [["Ship", "Date", *LIST], *[["Solo", "2026-03-10", name, "P", 9] for name in "AB"]]
    file = survey(rows, "csv")
    assert (file.cover.ship, file.cover.survey_date) == ("Solo", date(2026, 3, 10))
    assert (file.unknown_headings, said(file)) == ([], [])
    only(survey([*rows, ["Other", _, "C", "P", 9]], "csv"), "warning", "A4", "of one ship")
    only(survey([*rows, [_, "2021-01-01", "C", "P", 9]], "csv"), "error", "B4", "too far apart")


def test_a_member_may_be_named_like_a_title_or_a_label():
    rows = [["Side", "P", 9.2], ["TM1 plate", "P", "N/A"], ["#A1", "P", "-"], ["Report", "P", 9.4]]
    assert figures(survey([LIST, *rows], "csv"), "member") == [(row[0],) for row in rows]


def test_imo_numbers_are_checked():
    table = [LIST, ["A", "P", 9]]
    only(survey([["IMO", 9074728], *table], "csv"), "warning", "B1", "check digit")
    only(survey([["IMO", 9074729], ["IMO", 9176187], *table], "csv"), "error", "B2", "differs")


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        (["Port", "Starboard"], None),
        (["Gauged P", "Gauged Stbd"], [("P", ""), ("S", "")]),
        (["Reading 1", "Reading 2"], [("C", ""), ("C", "")]),
        (["Gauged fwd", "Aft reading"], [("C", "forward"), ("C", "aft")]),
    ],
)
def test_several_readings_on_a_row(headings, expected):
    file = survey([["Member", *headings, "Mean"], ["A", 9.1, 9.3, 9.2]], "csv")
    if expected:
        assert (figures(file, "side", "point"), said(file)) == (expected, [])
    else:
        assert "--mapping" in said(file, "error")[0][1]


@pytest.mark.parametrize("lower", [0, 2])
@pytest.mark.parametrize("gap", [[], [_]])
def test_tables_side_by_side(gap, lower):
    left = [["No.", *LIST], [1, "A", "P", 9.1], [2, "B", "P", 9.2], [3, "C", "P", 9.3]]
    right = [[]] * lower + [["No.", *LIST], [4, "D", "S", 7.4]] + [[]] * (2 - lower)
    file = survey([[*one, *gap, *two] for one, two in zip(left, right, strict=True)], "csv")
    assert figures(file) == [("A", "P", 9.1), ("B", "P", 9.2), ("C", "P", 9.3), ("D", "S", 7.4)]
    assert said(file) == []


@pytest.mark.parametrize(
    ("rows", "severity", "cell", "words"),
    [
        ([LIST, ["A", "P", 9.1, 8.2]], "warning", "D2", "no heading"),
        ([LIST, ["A", "P", 9.1], ["B", "P", None, 7]], "warning", "D3", "no heading"),
        ([[*LIST, "Remarks"], ["A", "P", 9, 1, _]], "error", "", "9,1 is split at its comma"),
        ([[*LIST, "Actual"], ["A", "P", 9.1, 8.2]], "warning", "D1", "second column of readings"),
        ([[*SIZED, "Original"], ["A", 12, 3, 11, 14]], "error", "E2", "both give As-built"),
        ([LIST, ["A", "P", 9.1], [], [_, "P", 8.2]], "warning", "A4", "names no member"),
        ([LIST, ["A", "P/S", 9.1]], "error", "B2", "one side"),
        (
            [LIST, ["A", "P", 9], [_, _, _, "Wat", "Gauged"], [_, _, _, "B", 8.2]],
            "error",
            "E3",
            "heads",
        ),
    ],
)
def test_no_figure_is_passed_over_quietly(rows, severity, cell, words):
    assert words in dict(said(survey(rows, "csv"), severity))[cell]


def test_a_name_that_became_a_date_is_warned_of():
    only(survey([LIST, [date(2026, 2, 1), "P", 9.1]]), "warning", "A2", "a name such as 1-2")


def test_dittos_and_merged_names_go_on_from_above():
    rows = [LIST, [Styled("A", down=2), "P", 9.1], [_, "S", 9.2], ["B", "P", 9.3], ['"', "S", 9.4]]
    assert figures(survey(rows), "member") == [("A",), ("A",), ("B",), ("B",)]


def test_one_name_with_two_thicknesses_is_two_members():
    file = survey([SIZED, ["A", 12, 3, 11], ["A", 16, 4, 11]], "csv")
    only(file, "warning", "A3", "other scantlings")
    assert figures(file, "member", "as_built_mm") == [("A", 12), ("A (2)", 16)]


@pytest.mark.parametrize(
    "book",
    [
        [FULL, ["Hold 1"], ["A", "P", _, 1, 12.0], ["Hold 2"], ["A", "P", _, 1, 8.0]],
        [FULL, ["A", "P", _, 1, 12.0], ["Tank: Fore peak"], ["A", "P", _, 1, 8.0]],
        [[*FULL, "Tank"], ["A", "P", _, 1, 12.0, "No.1"], ["A", "P", _, 1, 8.0, "No.2"]],
        {"Hold 1": [FULL, ["A", "P", _, 1, 12.0]], "Hold 2": [FULL, ["A", "P", _, 1, 8.0]]},
    ],
)
def test_one_point_in_two_places_is_not_averaged(book):
    file = survey(book, "ods")
    assert (file.readings.location_id.nunique(), (file.readings.point_no > 0).sum()) == (2, 0)


def test_a_member_with_scantlings_and_no_reading_stays_known():
    file = survey([SIZED, ["A", 12, 3, 11], ["B", 12, 3, _]], "csv")
    assert (file.parts.member.tolist(), figures(file, "member")) == (["A", "B"], [("A",)])
    only(survey([SIZED, ["B", 12, 3, _]], "csv"), "error", "", "no readings")


def test_pits_coatings_and_further_inputs():
    rows = [
        [*LIST, "Kind", "Intensity (%)", "Design pressure (kN/m2)"],
        ["A", "P", 6.5, "Pits", Styled(0.15, percent=True), "120,5"],
        [],
        ["Space", "Coating condition", "Remarks"],
        ["Fore peak", "POOR", "blisters"],
    ]
    file = survey(rows)
    assert figures(file, "kind", "intensity_pct") == [("pitting", 15)]
    assert file.coatings.iloc[0].tolist() == ["Fore peak", "poor", "blisters", "Sheet1", "A5"]
    assert file.extras[["label", "value"]].iloc[0].tolist() == ["Design pressure (kN/m2)", 120.5]


def test_our_own_summary_sheets_are_not_read_again():
    table = [LIST, ["A", "P", 9.1]]
    file = survey({"Worst": [["Hullmargin summary: worst members"], *table], "All": table})
    assert (figures(file, "sheet"), said(file)) == ([("All",)], [])


def test_an_unknown_layout_is_mapped_once():
    rows = [
        ["Bauteil", "Soll", "Ist Bb", "Ist Stb", "Alt"],
        *[[f"A{at}", 12, 11.1, 11.2, 11.9] for at in (1, 2)],
    ]
    unknown = survey(rows, "csv")
    assert unknown.unknown_headings == rows[0]
    assert [it.option for it in unknown.problems if it.severity == "error"] == ["mapping"]
    meanings = ["Member", "As-built (mm)", "Gauged P", "Gauged S", "ignore"]
    lines = [["Heading", "Meaning"], *zip(rows[0], meanings, strict=True)]
    file = survey(rows, "csv", mapping=importers.read_mapping(saved(lines, "csv")))
    assert (figures(file)[:2], said(file)) == ([("A1", "P", 11.1), ("A1", "S", 11.2)], [])
    with pytest.raises(Refused, match="cell B1: 'Dicke' is not a heading"):
        importers.read_mapping(saved([["Ist", "Dicke"]], "csv"))


@pytest.mark.parametrize(
    ("rows", "command"),
    [
        ([["Member", "As-built (mm)"], ["A", 12]], "import ship"),
        ([["Member", "Thickness"], ["A", 12]], "--mapping"),
        ([["Member", "Date", "New thickness (mm)"], ["A", "2026-01-31", 12]], "import renewals"),
    ],
)
def test_another_kind_of_file_names_its_command(rows, command):
    only(survey(rows, "csv"), "error", "", command)
