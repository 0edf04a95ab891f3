"""Rows amid a form's table that move it on to other steel."""

import pytest

from tests.importers.saving import figures, said, survey

_ = None
SIZES = ["Org. Thk. mm", "Max. Alwb. Dim. mm", "Gauged P", "Gauged S"]
TM4 = [["TANK DESCRIPTION:", "Ballast"], ["STRUCTURAL MEMBER", "ITEM", *SIZES, "Remarks"]]
TM7 = [
    ["CARGO HOLD NO.:", 4],
    [_, "UPPER PART", _, _, _, "LOWER PART"],
    ["FRAME NUMBER", *SIZES, *SIZES],
]
S31 = [
    ["CARGO HOLD NO.:", 2, _, "Side:", "Port"],
    [_, "ZONE A", _, _, _, "ZONE B"],
    ["FRAME NO", *["Org. Thk.", "tREN", "tCOAT", "tM"] * 2],
]
TM1 = [
    ["STRAKE POSITION", "Bottom"],
    [_, _, _, "Forward Reading", _, "Aft Reading"],
    ["PLATE POSITION", *SIZES, *SIZES[2:]],
]
TM3 = [
    [
        _,
        "FIRST TRANSVERSE SECTION AT FRAME NUMBER 91",
        *[_] * 4,
        "SECOND TRANSVERSE SECTION AT FRAME NUMBER 116",
    ],
    ["STRUCTURAL MEMBER", *["No. or Letter", *SIZES] * 2],
]


def read(rows):
    return survey({"Sheet": rows})


def plating(gauged_mm):
    return ["Plating", 1, 12, 3, gauged_mm]


@pytest.mark.parametrize(
    ("rows", "member", "side"),
    [
        (
            [*TM4, ["Fr.92"], plating(11), ["FORE PEAK"], ["Fr.210"], plating(8)],
            "Ballast / Fore Peak / Fr.210 / Plating 1",
            "P",
        ),
        (
            [
                *TM4,
                ["Floor Fr.92"],
                plating(11),
                ["Floor Fr.96", _, _, _, _, "no access"],
                plating(8),
            ],
            "Ballast / Floor Fr.96 / Plating 1",
            "P",
        ),
        (
            [*TM7, [71, 14, 3, 13], ["NO.5 CARGO HOLD"], [41, 14, 3, 8]],
            "Cargo Hold No. 5 / Frame 41 upper part",
            "P",
        ),
        (
            [*S31, [140, 12, 9, 10, 11], ["STARBOARD"], [140, 12, 9, 10, 8]],
            "Cargo Hold No. 2 / Frame 140 zone A",
            "S",
        ),
        (
            [
                *TM1,
                ["A STRAKE"],
                ["1st forward", 18, 4, 17],
                ["B STRAKE"],
                ["1st forward", 18, 4, 8],
            ],
            "Bottom / B Strake / 1st forward",
            "P",
        ),
        (
            [*TM1, ["B STRAKE"], ["1st aft", 18, 4, 17], ["BILGE STRAKE"], ["2nd aft", 18, 4, 8]],
            "Bottom / Bilge Strake / 2nd aft",
            "P",
        ),
        (
            [*S31, ["STARBOARD"], [140, 12, 9, 10, 11], ["Centre"], [141, 12, 9, 10, 8]],
            "Cargo Hold No. 2 / Frame 141 zone A",
            "C",
        ),
        (
            [
                *TM3,
                ["Deck Longi", "#1", 12, 3, 11, _, _, 12, 3, 11],
                ["Deck Longi", "#2", 12, 3, 11, _, _, 12, 3, 8],
            ],
            "Fr.116 / Deck Longi #2",
            "P",
        ),
    ],
    ids=["tank", "unreached group", "hold", "side", "strake", "bilge", "centre", "item given once"],
)
def test_the_worn_figure_goes_to_its_own_member(rows, member, side):
    assert (member, side, 8) in figures(read(rows), "member", "side", "gauged_mm")


@pytest.mark.parametrize(
    ("strake", "label", "member"),
    [
        ("Bottom", "3rd", "Bottom / 3rd aft"),
        ("Bottom", "7th", "Bottom / 7th"),
        ("Bilge", "3rd", "Bilge / 3rd"),
    ],
)
@pytest.mark.parametrize("new_sheet", [False, True])
def test_ordinals_count_on_over_the_page(strake, label, member, new_sheet):
    first = [*TM1, *([it, 18, 4, 17] for it in ("1st forward", "Amidships", "1st aft", "2nd"))]
    second = [["STRAKE POSITION", strake], *TM1[1:], [label, 18, 4, 8]]
    file = survey({"One": first, "Two": second}) if new_sheet else read([*first, [], *second])
    assert figures(file)[-1] == (member, "P", 8)


def test_rows_of_one_name_with_other_words_between_them_are_kept_apart():
    file = read([*TM4, ["Panel", 1], plating(11), ["Panel", 2], plating(8)])
    assert file.parts.member.tolist() == ["Ballast / Plating 1", "Ballast / Plating 1 (2)"]
    assert said(file)


def test_new_frames_amid_a_sections_rows_are_refused():
    row = ["Deck Longi", "#1", 12, 3, 11]
    ((cell, message),) = said(read([*TM3, row, [_, "at Fr.No.:", 150], row]), "error")
    assert (cell, "Repeat the form's headings" in message) == ("C4", True)


@pytest.mark.parametrize(
    ("remark", "mark"),
    [
        ("Holed, to be cropped", "holed"),
        ("To be renewed (cracked)", "to renew"),
        ("Holed, renewed", ""),
        ("Not holed", ""),
    ],
)
def test_a_remark_that_condemns_among_other_words(remark, mark):
    assert read([*TM4, [*plating(11), _, remark]]).readings.mark.tolist() == [mark]
