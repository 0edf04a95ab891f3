from datetime import date

import pytest

import importers
from tests.importers.saving import KINDS, LIST, only, said, saved

_ = None
MEMBERS = ["Member", "Side", "Category", "Space 1", "As-built (mm)", "Profile", "Max diminution"]
GEOMETRY = ["Section", "Member", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"]


def book():
    return {
        "Ship": [
            ["Name", "Test Trader"],
            ["Ship type", "Bulk Carrier"],
            ["Rule set", "Non-CSR"],
            ["Delivery date", date(2001, 5, 14)],
            ["Breadth (m)", "32,2"],
            ["Flag", "Malta"],
        ],
        "Spaces": [["Space", "Type"], ["No.1 DBT", "WBT"]],
        "Members": [
            MEMBERS,
            ["Keel", "C", "Keel", "no 1 dbt", 20, _, "20%"],
            ["#L1", "P/S", "Bottom longl.", _, _, "T 400x11+150x18", "25%"],
        ],
        "Sections": [["Section", "x (m)", "SWBM hog (MNm)"], ["Midship", 90, 1200]],
        "Geometry": [
            GEOMETRY,
            ["Midship", "Keel", -1, 0, 1, 0],
            ["midship", "#L1", 0.8, 0, 0.8, 1],
        ],
    }


def read(sheets, kind="ods"):
    return importers.read_ship(saved(sheets, kind))


def listed(frame, *columns):
    return [*map(tuple, frame[list(columns)].to_numpy())]


@pytest.mark.parametrize("kind", KINDS)
def test_a_ship_workbook(kind):
    file = read(book(), kind)
    assert file.problems == []
    ship = file.particulars
    assert (ship.name, ship.ship_type, ship.rule_set) == ("Test Trader", "bulk carrier", "gross")
    assert (ship.delivery_date, ship.breadth_m) == (date(2001, 5, 14), 32.2)
    assert listed(file.spaces, "space", "type") == [("No.1 DBT", "ballast tank")]
    assert listed(file.parts, "member", "side", "part", "category", "space_1", "as_built_mm") == [
        ("Keel", "C", "plate", "keel plating", "No.1 DBT", 20),
        ("#L1", "P", "web", "longitudinal", "", 11),
        ("#L1", "P", "flange", "longitudinal", "", 18),
        ("#L1", "S", "web", "longitudinal", "", 11),
        ("#L1", "S", "flange", "longitudinal", "", 18),
    ]
    assert listed(file.sections, "section", "swbm_hog_knm") == [("Midship", 1_200_000)]
    assert listed(file.geometry, "side", "y1_m") == [("C", -1), ("P", 0.8), ("S", -0.8)]
    assert listed(file.extras, "scope", "label", "value") == [("ship", "Flag", "Malta")]


def test_only_a_name_and_one_member_are_needed():
    file = read({"a": [["Ship's name", "Solo"]], "b": [["Item", "Orig. thk. (in)"], ["Deck", 0.5]]})
    assert (file.particulars.name, file.problems) == ("Solo", [])
    assert listed(file.parts, "member", "side", "as_built_mm") == [("Deck", "C", 12.7)]


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "words"),
    [
        ("Ship", "B3", "DNV", "Write one of: csr"),
        ("Ship", "B4", "03/04/2001", "--date-order"),
        ("Ship", "B5", 32200, "outside 2 to 130"),
        ("Spaces", "B2", "garage", "Write one of: ballast tank"),
        ("Members", "B2", "left", "Write one of: P, S, C"),
        ("Members", "D2", "No.9 DBT", "not on the Spaces sheet"),
        ("Members", "E2", _, "has no thickness"),
        ("Members", "E2", -20, "cannot be negative"),
        ("Members", "E3", 14, "does not have that thickness"),
        ("Members", "F3", "T 400", "not a profile"),
        ("Members", "G2", 20, "may be mm or %"),
        ("Members", "G2", "25 mm", "not less than the as-built"),
        ("Sections", "C2", -5, "Give hogging as positive"),
        ("Sections", "C2", "1,200", "--decimal"),
        ("Geometry", "A2", "Aft", "not on the Sections sheet"),
        ("Geometry", "B2", "Kel", "not on the Members sheet"),
        ("Geometry", "D2", _, "z1 is blank"),
        ("Geometry", "E2", 1000, "Give it in metres"),
    ],
)
def test_a_slip_is_refused_with_its_cell_and_its_mend(sheet, cell, value, words):
    sheets = book()
    sheets[sheet][int(cell[1]) - 1]["ABCDEFG".index(cell[0])] = value
    assert only(read(sheets), "error", cell, words).sheet == sheet


def test_what_is_listed_or_drawn_twice_is_refused():
    sheets = book()
    sheets["Members"].append(["KEEL", "C", _, _, 22])
    only(read(sheets), "error", "A4", "listed already, at A2")
    sheets = book()
    sheets["Geometry"].append(sheets["Geometry"][1])
    only(read(sheets), "error", "B4", "drawn twice")


def test_a_limit_for_a_web_and_flange_that_differ_needs_two_figures():
    def with_limit(cell):
        members = [["Member", "Profile", "Renewal thickness"], ["L1", "T 400x11+150x18", cell]]
        return read({"Ship": [["Name", "Solo"]], "Members": members})

    only(with_limit(9), "error", "C2", "web first, like 9.0/15.0")
    assert listed(with_limit("9/15").parts, "part", "given_renewal_mm") == [
        ("web", 9),
        ("flange", 15),
    ]


def test_titles_repeated_headings_and_totals_are_not_members():
    sheets = book()
    head, keel, longitudinal = sheets["Members"]
    sheets["Members"] = [["Scantlings"], [], head, keel, ["Page 1 of 2"], head, longitudinal]
    sheets["Members"] += [["Total", _, _, _, 20], ["# checked", "by the yard"]]
    file = read(sheets)
    assert (len(file.parts), file.problems) == (5, [])


def test_wastage_tables_and_our_own_help_sheet():
    table = [["Category", "Max diminution"], ["Deck", "20%"]]
    help = [["Hullmargin summary: how to fill it in"], ["Name", "The ship's"], ["Depth", "In m"]]
    file = read(book() | {"Wastage table": table, "Owner limits": table, "Help": help})
    assert listed(file.wastage, "purpose", "category") == [
        *(("class", "deck plating"), ("owner", "deck plating"))
    ]
    assert said(file) == []


def test_what_is_not_a_ship_workbook_says_so():
    only(read([LIST, ["A", "P", 9]]), "error", "", "import survey")
    only(read({"Ship": [["Name", "Solo"]]}), "error", "", "No members were found")
    only(read({"Members": book()["Members"]}), "error", "", "has no name")
