import pytest

from tests.importers import tm_forms as tm
from tests.importers.saving import KINDS, Styled, figures, only, said, survey

_ = None
every_style = pytest.mark.parametrize("style", tm.STYLES)
TANK = [["TANK DESCRIPTION :", _, "NO.2 HOPPER TANK"], ["LOCATION OF STRUCTURE :", _, "WEB FRAME"]]
TM4 = ["STRUCTURAL MEMBER", "ITEM"]
COMPONENT = "STRUCTURAL COMPONENT (PLATING/STIFFENER)"


def clean(sheets, kind="xlsx"):
    file = survey(sheets, kind)
    assert said(file) == []
    assert file.unknown_headings == []
    return file


def names(file):
    return list(dict.fromkeys(file.parts.member))


@every_style
@pytest.mark.parametrize("kind", KINDS)
def test_tm1_gives_each_plate_a_forward_and_an_aft_figure(style, kind):
    rows = [
        (" 21th  forward", _, _),
        (" 1st", "B7", (20, 19.1, 19.2, 19.3, 19.4)),
        (" Amidships", _, _),
        (" 1st", "B6", (16, 15.1, _, 15.3, _)),
        (" 9th After", _, _),
    ]
    file = clean(tm.tm1(style, 'MAIN DECK - "B" STRAKE', rows), kind)
    fore, aft = (f'Main Deck - "B" Strake / {mark}' for mark in ("B7", "B6"))
    assert figures(file, "member", "side", "point", "gauged_mm") == [
        (fore, "P", "forward", 19.1),
        (fore, "S", "forward", 19.2),
        (fore, "P", "aft", 19.3),
        (fore, "S", "aft", 19.4),
        (aft, "P", "forward", 15.1),
        (aft, "P", "aft", 15.3),
    ]
    limit, expected = ("given_renewal_mm", 17) if style == "csr" else ("max_loss_mm", 5)
    assert figures(file, "form", "category", "as_built_mm", limit)[0] == (
        *("TM1", "deck plating", 20, expected),
    )


def test_tm1_plates_with_no_mark_are_named_by_position_strake_by_strake():
    plate = (20, 19.1, _, 19.3, _)
    rows = [
        ("2nd forward", _, plate),
        ("1st", _, plate),
        ("Amidships", _, plate),
        ("1st", _, plate),
    ]
    file = clean(tm.tm1("iacs", "Keel", rows) + tm.tm1("iacs", "Bilge strake", rows))
    places = ("2nd forward", "1st forward", "Amidships", "1st aft")
    assert names(file) == [f"{it} / {place}" for it in ("Keel", "Bilge strake") for place in places]


def deck_section(style, total=("TOPSIDE\nTOTAL",)):
    rows = [
        ("Stringer\nPlate", "M1", (28, 27.1, 27.2), (24, 23.1, 23.2), _),
        ("1st strake\ninboard", "M2", (28, 27.3, 27.4), _, _),
        (" 2nd", "M3", (18, 17.5, 17.6), _, _),
        ("3rd", _, _, _, _),
        ("Centre\nstrake", "M9", (12, 11.7, _), _, _),
        ("Sheer\nstrake", "S1", (26, 25.8, 25.9), _, _),
        (total[0], _, (112, 109.4, 98.1), (24, 23.1, 23.2), _),
        *[(it, _, _, _, _) for it in total[1:]],
    ]
    return tm.sections(style, "TM2(i)", ("91~92", 116, _), rows)


def shell_section(style):
    rows = [
        ("1st below\nsheer strake", "J", (20, 19.1, 19.2), _, _),
        ("2nd", "H", (20, 19.3, 19.4), _, _),
        ("keel strake", "K", (22, 21.5, _), _, _),
        ("BOTTOM TOTAL", _, (62, 59.9, 38.6), _, _),
    ]
    return tm.sections(style, "TM2(ii)", ("91~92", 116, _), rows)


@every_style
@pytest.mark.parametrize("kind", KINDS)
def test_tm2_names_strakes_by_section_and_leaves_out_the_total(style, kind):
    file = clean(deck_section(style), kind)
    assert figures(file, "member", "category", "frame_to", "gauged_mm")[::2] == [
        ("Fr.91~92 / Stringer Plate M1", "deck plating", 92, 27.1),
        ("Fr.116 / Stringer Plate M1", "deck plating", 116, 23.1),
        ("Fr.91~92 / 1st strake inboard M2", "deck plating", 92, 27.3),
        ("Fr.91~92 / 2nd strake inboard M3", "deck plating", 92, 17.5),
        ("Fr.91~92 / Centre strake M9", "deck plating", 92, 11.7),
        ("Fr.91~92 / Sheer strake S1", "sheer strake", 92, 25.9),
    ]
    assert (len(file.readings), set(file.parts.form)) == (11, {"TM2(i)"})


@pytest.mark.parametrize(
    "total", [("Topside Total:",), ("TOP SIDE TOTAL",), ("TOTAL",), ("TOPSIDE", "TOTAL"), (_,)]
)
def test_a_total_is_never_a_reading(total):
    assert len(survey(deck_section("firm", total)).readings) == 11


@every_style
def test_both_sheets_of_tm2_on_one_worksheet_are_told_apart(style):
    file = clean(deck_section(style) + shell_section(style))
    assert figures(file, "form", "member", "gauged_mm")[11::2] == [
        ("TM2(ii)", "Fr.91~92 / 1st below sheer strake J", 19.1),
        ("TM2(ii)", "Fr.91~92 / 2nd below sheer strake H", 19.3),
        ("TM2(ii)", "Fr.91~92 / keel strake K", 21.5),
    ]
    assert figures(file, "form")[10] == ("TM2(i)",)


@pytest.mark.parametrize("corner", ["STRAKE\nPOSITION", "SHELL PLATING"])
def test_tm2_may_have_its_first_heading_in_the_top_corner(corner):
    rows = shell_section("firm")
    rows[0][0], rows[2][0] = corner, _ if "STRAKE" in corner else rows[2][0]
    assert figures(clean(rows)) == figures(clean(shell_section("firm")))


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [(1, 4, "Frame No.:"), (1, 6, "FR.91~FR.92"), (2, 0, "STRAKE / PLATE"), (2, 1, _)],
)
def test_other_wordings_of_tm2s_headings(row, column, words):
    rows = deck_section("firm")
    rows[row][column] = words
    assert figures(clean(rows)) == figures(clean(deck_section("firm")))


def test_a_hold_named_amid_the_rows_keeps_the_header():
    rows = [row for at in (1, 2) for row in [(f"CARGO HOLD NO.{at}",), FLOORS[1]]]
    file = clean(tm.members("firm", "TM6", [["STRUCTURAL MEMBER:", "Coaming"]], TM4, rows))
    assert names(file) == [f"Cargo Hold No. {at} / Coaming / Plating 1" for at in (1, 2)]


@every_style
def test_tm3_takes_rows_of_one_item_as_figures_of_one_member(style):
    rows = [
        ("Bottom Longi", "#1", (12, 11.1, _), (14, 13.1, _), _),
        ("Bottom Longi", "#1", (12, 11.2, _), _, _),
        ("Side Girder", "SG1", _, _, (10, _, 9.3)),
        ("Longi BHD", "WT1", (15, _, _), _, _),
    ]
    file = clean(tm.sections(style, "TM3", (60, 90, 120), rows))
    assert figures(file, "member", "side", "as_built_mm", "gauged_mm") == [
        ("Fr.60 / Bottom Longi #1", "P", 12, 11.1),
        ("Fr.90 / Bottom Longi #1", "P", 14, 13.1),
        ("Fr.60 / Bottom Longi #1", "P", 12, 11.2),
        ("Fr.120 / Side Girder SG1", "S", 10, 9.3),
    ]
    assert len(file.parts) == 3
    assert "1 row has a thickness" in said(file, "note")[0][1]


def test_an_item_that_repeats_its_label_is_named_once():
    rows = [("DL", "DL5", (12, 11.1, _), _, _), ("DL", "6", (12, 11.2, _), _, _)]
    file = clean(tm.sections("firm", "TM3", (60, 90, 120), rows))
    assert names(file) == ["Fr.60 / DL5", "Fr.60 / DL 6"]


def test_a_section_with_no_frame_number_is_warned_of():
    rows = [("Hopper Plate", "HP1", (12, 11.1, _), _, _)]
    only(survey(tm.sections("firm", "TM3", (_, _, _), rows)), "warning", "B1", "no frame number")


FLOORS = [
    ("WEB FRAME FR.92",),
    ("Plating", 1, 10, 9.1, 9.2),
    ("Face plate", "F1", 12, 11.3, _),
    ("WEB FRAME FR.94",),
    ("Plating", 1, 10, 9.4, 9.5),
]


@every_style
@pytest.mark.parametrize("kind", KINDS)
def test_tm4_rows_inherit_their_group(style, kind):
    file = clean(tm.members(style, "TM4", TANK, TM4, FLOORS), kind)
    assert figures(file, "member", "frame_from", "gauged_mm")[::2] == [
        ("No.2 Hopper Tank / Web Frame Fr.92 / Plating 1", 92, 9.1),
        ("No.2 Hopper Tank / Web Frame Fr.92 / F1", 92, 11.3),
        ("No.2 Hopper Tank / Web Frame Fr.94 / Plating 1", 94, 9.5),
    ]
    assert set(figures(file, "form", "space_1")) == {("TM4", "No.2 Hopper Tank")}


@pytest.mark.parametrize("repeat", [[], [FLOORS[0]], [("WEB FRAME FR.92 (cont'd)",)]])
def test_a_group_goes_on_over_the_page(repeat):
    pages = [FLOORS[:2], repeat + FLOORS[2:]]
    paged = [row for page in pages for row in tm.members("iacs", "TM4", TANK, TM4, page)]
    assert figures(clean(paged)) == figures(clean(tm.members("iacs", "TM4", TANK, TM4, FLOORS)))


def test_a_group_that_comes_twice_is_kept_apart():
    file = survey(tm.members("firm", "TM4", TANK, TM4, FLOORS + FLOORS[3:]))
    only(file, "warning", "A10", "second group")
    assert names(file)[-1] == "No.2 Hopper Tank / Web Frame Fr.94 (2) / Plating 1"


def test_a_lesser_heading_does_not_end_a_frame():
    rows = [*FLOORS[:2], ("Brackets",), ("Bracket", 1, 10, 9.0, _), *FLOORS[3:]]
    file = clean(tm.members("firm", "TM4", TANK, TM4, rows))
    assert figures(file, "frame_from") == [(92,), (92,), (92,), (94,), (94,)]


def test_tables_are_told_apart_by_the_line_above_each():
    rows = [
        row
        for hold in ("No.1 hold", "No.2 hold")
        for row in tm.members("firm", "TM4", [[hold]], TM4, FLOORS[1:2])
    ]
    assert names(clean(rows)) == ["No.1 hold / Plating 1", "No.2 hold / Plating 1"]


BULKHEAD = [("Plating", 1, 16, 15.1, 15.2), ("LOWER STOOL",), ("Plating", 1, 18, 17.3, 17.4)]
PLACE = ["LOCATION OF STRUCTURE:", _, "AFT BULKHEAD", _, _, "FRAME NO.:", 88]


@every_style
@pytest.mark.parametrize(
    ("above", "naming"),
    [
        ([PLACE], [COMPONENT, "Item"]),
        ([PLACE], [COMPONENT, _]),
        ([PLACE, [COMPONENT]], [_, "ITEM"]),
        ([PLACE, [COMPONENT + " :"]], [_, _]),
        ([PLACE], [_, "Item No"]),
        ([PLACE], ["STRUCTURAL\nCOMPONENTS\n(PLATING / STIFFENERS)", "ITEM"]),
        ([PLACE], ["Steelwork", "ITEM"]),
        ([["LOCATION OF STRUCTURE: AFT BULKHEAD  FRAME NO.: 88"]], [COMPONENT, "Item"]),
        ([[*PLACE[:5], "FRAME NO. 88"]], ["STRUCTURAL MEMBER", "Item"]),
    ],
)
def test_tm5_however_its_first_columns_are_headed(style, above, naming):
    above = [["TANK/HOLD DESCRIPTION :", _, "CARGO HOLD NO.3"], *above]
    file = clean(tm.members(style, "TM5", above, naming, BULKHEAD, ("Port", "Starboard")))
    place = "Cargo Hold No.3 / Aft Bulkhead / Fr.88"
    assert figures(file) == [
        (f"{place} / Plating 1", "P", 15.1),
        (f"{place} / Plating 1", "S", 15.2),
        (f"{place} / Lower Stool / Plating 1", "P", 17.3),
        (f"{place} / Lower Stool / Plating 1", "S", 17.4),
    ]
    assert set(figures(file, "form", "frame_from")) == {("TM5", 88)}
    assert file.parts.category.tolist()[::2] == ["transverse bulkhead", "lower stool"]


@every_style
@pytest.mark.parametrize("item", ["Item", _])
@pytest.mark.parametrize("colon", [" :", ""])
@pytest.mark.parametrize("location", ["AFT", "C/H NO.1"])
def test_tm6(style, item, colon, location):
    above = [
        [f"STRUCTURAL MEMBER{colon}", _, "HATCH COVER", *[_] * 10, "SKETCH"],
        [f"LOCATION OF STRUCTURE{colon}", _, location],
    ]
    rows = [
        ("PANEL 1",),
        ("Top plate", 1, 9, 8.1, 8.2),
        ("Stiffener", "ST1", 8, 7.3, _),
        ("PANEL 2",),
        ("Top plate", 1, 9, 8.4, 8.5),
    ]
    file = clean(tm.members(style, "TM6", above, ["Description", item], rows))
    place = f"{location.title()} / Hatch Cover"
    assert figures(file, "form", "member", "category", "gauged_mm")[::2] == [
        ("TM6", f"{place} / Panel 1 / Top plate 1", "hatch cover plating", 8.1),
        ("TM6", f"{place} / Panel 1 / Stiffener ST1", "hatch cover stiffener", 7.3),
        ("TM6", f"{place} / Panel 2 / Top plate 1", "hatch cover plating", 8.5),
    ]


@every_style
def test_tm7_with_a_row_for_each_frame(style):
    rows = [(71, (14, 13.1, 13.2), (12, 11.3, _), _), ("FR.72", _, _, (16, _, 15.4))]
    assert figures(clean(tm.tm7(style, 4, rows)), "member", "part", "side", "gauged_mm") == [
        ("Cargo Hold No. 4 / Frame 71 upper part", "web", "P", 13.1),
        ("Cargo Hold No. 4 / Frame 71 upper part", "web", "S", 13.2),
        ("Cargo Hold No. 4 / Frame 71 mid part", "web", "P", 11.3),
        ("Cargo Hold No. 4 / Frame 72 lower part", "web", "S", 15.4),
    ]


def test_tm7_with_web_face_and_shell_under_each_frame():
    rows = [
        ("FRAME 71", (_, 0, 0), (_, 0, 0), (_, 0, 0)),
        ("Web", (14, 13.1, _), _, _),
        ("Face", (18, 17.2, _), _, _),
        ("Side Shell", (24, 23.3, _), _, _),
    ]
    assert figures(clean(tm.tm7("firm", 4, rows)), "member", "part", "category") == [
        ("Cargo Hold No. 4 / Frame 71 upper part", "web", "hold frame"),
        ("Cargo Hold No. 4 / Frame 71 upper part", "flange", "hold frame"),
        ("Cargo Hold No. 4 / Frame 71 / Side Shell upper part", "plate", "side shell"),
    ]


def test_tm7_s31_takes_its_side_from_the_header_and_its_limits_from_each_zone():
    def page(side, gauged_mm):
        zone = [12, 12.4, 12.9, gauged_mm, 12 - gauged_mm, (12 - gauged_mm) / 0.12]
        return [
            ["TM7-BC S31", "Report on THICKNESS MEASUREMENT OF CARGO HOLD SIDE SHELL FRAMES"],
            [_, "CARGO HOLD NO.:", 2, _, _, "Side:", side, _, "(Port / stb.)"],
            [_, *(cell for it in "ABCD" for cell in [f"ZONE {it}", *[_] * 5])],
            ["FRAME\nNO", *["Org.\nThk.", "tREN", "tCOAT", "tM", "Diminution", _] * 4],
            [_, *["mm", "mm", "mm", "mm", "mm", "%"] * 4],
            [140, *zone, *[_] * 12, 10, 7.5, 8, 9.0],
        ]

    file = clean(page("Port", 11.5) + page("stb.", 11.0))
    columns = ("member", "side", "given_renewal_mm", "given_substantial_mm", "gauged_mm")
    assert figures(file, *columns) == [
        ("Cargo Hold No. 2 / Frame 140 zone A", "P", 12.4, 12.9, 11.5),
        ("Cargo Hold No. 2 / Frame 140 zone D", "P", 7.5, 8, 9.0),
        ("Cargo Hold No. 2 / Frame 140 zone A", "S", 12.4, 12.9, 11.0),
        ("Cargo Hold No. 2 / Frame 140 zone D", "S", 7.5, 8, 9.0),
    ]
    assert set(figures(file, "form", "rule", "part")) == {("TM7 S31", "S31", "web")}


@pytest.mark.parametrize("title", ["TM4-G", "TM5-DHT (1July 2006)", "TM5-DSBC(CSR)", "TM5-T"])
def test_a_form_is_known_by_its_columns_in_every_family(title):
    rows = tm.members("iacs", "TM5", [PLACE], [COMPONENT, "Item"], BULKHEAD)
    rows[0][0] = title
    assert set(clean(rows).parts.form) == {"TM5"}


def test_on_a_csr_form_r_means_to_be_renewed_and_s_substantial():
    file = clean(tm.members("csr", "TM4", TANK, TM4, [("Plating", 1, 12, 8.9, 9.2)]))
    assert figures(file, "side", "mark") == [("P", "to renew"), ("S", "substantial")]


def test_a_form_takes_the_optional_columns_of_a_list():
    rows = [
        *TANK,
        [*TM4, "Part", "Profile", "Rule", "Renewal thk.", "Substantial thk.", "Gauged", _],
        [*[_] * 7, "P", "S"],
        ["Frame", 7, "flange", "T 400x11+150x18", "UR S31", 18.5, 19, 17.1, 17.2],
    ]
    columns = ("part", "as_built_mm", "rule", "given_renewal_mm", "given_substantial_mm")
    assert set(figures(clean(rows), *columns)) == {("flange", 18, "S31", 18.5, 19)}


def test_one_cell_across_both_sides_is_a_centre_member():
    rows = tm.members("firm", "TM4", TANK, TM4, [("Centre girder", 1, 14, Styled(13.5, 2), _)])
    assert figures(clean(rows), "side", "gauged_mm") == [("C", 13.5)]


def test_zeros_mean_not_gauged_only_where_a_member_has_no_figure():
    rows = [("Plating", 1, 10, 9.1, 0), ("Plating", 2, 10, 0, "-"), ("Plating", 3, _, 0, 0)]
    file = clean(tm.members("firm", "TM4", TANK, TM4, rows))
    assert figures(file, "item", "gauged_mm") == [("1", 9.1), ("2", None), ("2", None)]


def test_a_printed_result_or_a_code_that_disagrees_is_warned_of():
    rows = tm.members("firm", "TM4", TANK, TM4, [("Plating", at, 10, 9.0, _) for at in (1, 2, 3)])
    rows[4][6] = 0.4
    only(survey(rows), "warning", "G5", "shows 0.4 mm, but the reading of 9 mm gives 1 mm")
    rows[4][6], rows[4][-1] = 1.0, 3
    only(survey(rows), "warning", "P5", "code 3 (30%), but the row allows 2.5 mm")


def test_an_allowance_of_ten_mm_or_more_is_told_by_the_rest_of_its_column():
    rows = [("Coaming", 1, 12, 11.5, _), ("Top plate", 2, 42, 41.5, _)]
    assert figures(clean(tm.members("firm", "TM4", TANK, TM4, rows)), "max_loss_mm") == [
        (3,),
        (10.5,),
    ]


def test_two_forms_side_by_side_keep_their_own_headers():
    left = tm.members("iacs", "TM4", TANK, TM4, FLOORS[:2])
    right = tm.members("iacs", "TM4", [["TANK DESCRIPTION:", "Fore peak"], []], TM4, FLOORS[:2])
    rows = [[*one, *[_] * (12 - len(one)), *two] for one, two in zip(left, right, strict=True)]
    assert figures(clean(rows), "space_1", "cell") == [
        *(("No.2 Hopper Tank", "E8"), ("No.2 Hopper Tank", "F8")),
        *(("Fore peak", "Q8"), ("Fore peak", "R8")),
    ]
