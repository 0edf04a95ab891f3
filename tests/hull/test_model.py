import json
from pathlib import Path

import openpyxl
import pytest

import importers
from monitor.hull.dimensions import Form
from monitor.hull.frames import frames_listed
from monitor.hull.shapes import starting_shape
from monitor.reports.templates import ship_template
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import girder
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import errors
from tests.hull.barge import PANELS, SHEETS, barge, checked, sheets_of
from tests.support import DATA, import_ship, workbook

QUICK = Path(__file__).parents[2] / "examples" / "quick-ship.xlsx"
MEMBERS = [["Member", "Side", "As-built (mm)"], ["Skeg", "C", 15]]


def port_parts(**sheets):
    file = importers.read_ship(barge(**sheets))
    assert file.problems == []
    return file.parts[file.parts.side != "S"].set_index("member")


def test_a_strake_is_parted_at_its_butts_and_takes_what_differs():
    plates = port_parts().loc[["A 1", "A 2", "A 3", "A 4"]]
    assert plates.length_m.tolist() == [5, 15, 10, 10]
    assert plates.breadth_m.tolist() == [2] * 4
    assert plates.as_built_mm.tolist() == [12, 12, 12, 14]
    assert plates.space_1.tolist() == ["No.2 tank"] * 2 + ["No.1 tank"] * 2


def test_a_strake_with_no_butts_or_breadth_takes_the_bulkheads_and_the_rest():
    plates = port_parts().loc[["B 1", "B 2"]]
    assert plates[["frame_to", "breadth_m", "as_built_mm"]].to_numpy().tolist() == [
        [30, 3, 11],
        [50, 3, 11],
    ]


def test_a_transverse_is_made_at_each_frame_with_the_area_of_its_outline():
    webs = port_parts().query("category == 'web frame'")
    assert webs.index.tolist() == [f"Web Fr.{frame}" for frame in (22, 26, 30, 34)]
    assert (webs.length_m * webs.breadth_m).tolist() == [10] * 4


def test_stiffeners_stand_square_on_a_sloping_plate():
    corners = [*SHEETS["Corners"][:3], ["Edge", 4, 4], ["Crown", 0, 7]]  # a 3-4-5 deck
    geometry = importers.read_ship(barge(Corners=corners)).geometry
    second = geometry[geometry.member.str.startswith("Deck L2 ") & (geometry.side == "P")]
    ends = second[["y1_m", "z1_m", "y2_m", "z2_m"]].to_numpy().tolist()
    assert ends == [pytest.approx([1.6, 5.8, 1.54, 5.72])]


@pytest.mark.parametrize(
    ("text", "frames"),
    [
        ("Fr.35, Fr.49 and #63", (35, 49, 63)),
        ("every 4th frame", (10, 14, 18)),
        ("every third from 12", (12, 15, 18)),
        ("none", ()),
    ],
)
def test_frames_are_read_as_drawings_give_them(text, frames):
    assert frames_listed(text, (10, 20)) == frames


@pytest.mark.parametrize(
    ("sheet", "row", "cell", "words"),
    [
        ("Panels", ["Well", "Keel", "Crwon", None, None, None, 9], "C5", "Did you mean 'Crown'"),
        ("Panels", ["Well", "Keel", "Crown"], "G5", "has no thickness"),
        ("Panels", ["Well", "Keel", "Crown", None, "Hold", None, 9], "E5", "no 'Hold'"),
        ("Stiffeners", ["Side", "9 at 800 mm", "FB 100x10"], "B3", "has room for 4"),
        ("Stiffeners", ["Side", "2", "100 by 10"], "C3", "not a profile"),
        ("Strakes", ["Side", "C", 3], "C5", "its girth is 4.00 m"),
        ("Frames", [55, 60, 700], "A4", "ends at 50"),
        ("Transverses", ["Floor", "60", None, 9], "B3", "frames 0 to 60"),
    ],
)
def test_a_fault_is_refused_at_the_cell_that_was_typed(sheet, row, cell, words):
    (found,) = errors(importers.read_ship(barge(**{sheet: [*SHEETS[sheet], row]})).problems)
    assert (found.cell, words in found.message) == (cell, True), found


def test_an_exception_changes_one_side_of_one_member():
    sheet = [["Model member", "Side", "As-built (mm)"], ["A 2", "S", 16]]
    parts = importers.read_ship(barge(Exceptions=sheet)).parts
    assert parts[parts.member == "A 2"].set_index("side").as_built_mm.to_dict() == {
        "P": 12,
        "S": 16,
    }


def test_a_member_that_the_model_makes_cannot_be_listed_again():
    file = importers.read_ship(barge(Members=[MEMBERS[0], ["A 2", "P", 13]]))
    assert [(it.sheet, it.cell) for it in errors(file.problems)] == [("Members", "A2")]


def test_a_mixed_workbook_comes_back_compact_and_changes_nothing(session):
    panels = [[*PANELS, "Max diminution"], *([*row, "20%"] for row in SHEETS["Panels"][1:])]
    import_ship(session, barge(Members=MEMBERS, Panels=panels))
    before = session.facts("Box")
    again = Source("again.xlsx", ship_template(assess(session, "Box")))
    result = import_ship(session, again)
    after = session.facts("Box")
    assert (result.changed_parts, after.model) == (0, before.model)
    assert after.parts.equals(before.parts)
    assert after.geometry.equals(before.geometry)
    assert importers.read_ship(again).parts.query("sheet == 'Members'").member.tolist() == ["Skeg"]


def test_a_plain_workbook_takes_the_model_away_and_says_so(session):
    import_ship(session, barge(Sections=[["Section"]], Panels=[PANELS], Strakes=[], Stiffeners=[]))
    result = import_ship(session, workbook(Ship=SHEETS["Ship"], Members=MEMBERS))
    assert session.facts("Box").model == {}
    assert "loses" in result.problems[0].message


def test_the_quick_ship_is_the_capesize_in_400_cells(session):
    book = openpyxl.load_workbook(QUICK)
    assert sum(cell is not None for sheet in book for row in sheet.values for cell in row) <= 400
    import_ship(session, importers.load(QUICK))
    (section,) = girder(assess(session, "Sample Cape"))
    expected = json.loads((DATA / "capesize-expected.json").read_text())
    for state in ("as_built", "net50"):
        for name, value in expected[state].items():
            assert getattr(section.states[state], name) == pytest.approx(value, rel=0.005)


def test_the_rules_know_where_a_member_lies_away_from_the_section(session):
    """A hold's corrosion addition goes by height, and a tank's by the top 3 m."""
    given = {"Breadth (m)": 32, "Depth (m)": 18, "Frame spacing (mm)": 800}
    shape = starting_shape(Form.BULK_CARRIER, given | {"Bulkheads at frames": "30, 36, 42"})
    ship = [["Name", "Box"], ["Ship type", "bulk carrier"], ["Rule set", "csr"]]
    ship += [["Notation", "BC-A"], ["Rule length (m)", 180], ["Depth (m)", 18]]
    ship += [["Scantling draught (m)", 12], ["Ballast draught (m)", 6]]
    import_ship(session, barge(**sheets_of(checked(shape)) | {"Ship": ship}))
    parts = assess(session, "Box").parts.query("frame_from < frame_to")
    aft, fore = (parts[parts.frame_from == frame].corrosion_addition_mm for frame in (30, 36))
    assert aft.tolist() == fore.tolist()
    assert aft.notna().all()
    assert aft.nunique() > 2
