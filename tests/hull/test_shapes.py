from datetime import date

import pytest

import importers
from monitor.hull import columns as c
from monitor.hull.dimensions import Form
from monitor.hull.draft_view import Doubt, is_guess, lacks_scantling, strokes_at
from monitor.hull.expansion import expand
from monitor.hull.shapes import starting_shape
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.model_check import check_model
from monitor.usecases.intake.ship import drafted_design
from monitor.usecases.intake.sister import create_sister
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.ships import Particulars
from tests.hull.barge import SHEETS, barge, checked, model, sheets_of
from tests.support import import_ship, import_survey, workbook

GIVEN = {"Frame spacing (mm)": 800, "Bulkheads at frames": "30, 42, 54"}
LARGE = GIVEN | {"Breadth (m)": "32,26", "Depth (m)": 18}


def check_of(source):
    file = importers.read_ship(source)
    design, problems = drafted_design(Particulars(), file)
    assert [it for it in problems if it.severity != "note"] == []
    return check_model(design, file.model)


@pytest.mark.parametrize("form", Form)
def test_a_shape_has_no_scantlings_and_closes_once_it_is_given_them(form):
    shape = starting_shape(form, LARGE)
    headings = {heading for rows in shape.tables.values() for row in rows for heading in row}
    assert not headings & {"As-built (mm)", "Profile", "Grade"}
    found = expand(shape)
    assert {it.doubt for it in strokes_at(shape, found, found.faults, 36)} == {Doubt.GUESS}
    assert check_of(barge(Ship=[["Name", "Shape"]], **sheets_of(checked(shape)))).faults == {
        "Midship": ()
    }


@pytest.mark.parametrize("form", Form)
@pytest.mark.parametrize(("breadth_m", "depth_m"), [(12, 6), (20, 11), (60, 30)])
def test_a_shape_of_any_size_lacks_only_scantlings_and_checks(form, breadth_m, depth_m):
    shape = starting_shape(form, GIVEN | {"Breadth (m)": breadth_m, "Depth (m)": depth_m})
    faults = expand(shape).faults
    assert [it for it in faults if not is_guess(it) and not lacks_scantling(shape, it)] == []


def test_only_the_corners_that_rest_on_a_guess_are_marked():
    shape = starting_shape(Form.TANKER, LARGE | {"Bilge radius (m)": 2})
    marked = {row["Corner"]: row.get("To check", "") for row in shape[c.CORNERS]}
    assert (marked["Bilge top"], marked["Deck edge"]) == ("", "")
    assert marked["Crown"] == "Guessed: Camber (m)"


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"Depth (m)": ""}, r"Depth \(m\) is blank"),
        ({"Breadth (m)": "wide"}, "is 'wide'"),
        ({"Bulkheads at frames": "30"}, "2 to 40 frames"),
        ({"Hopper top above base (m)": 15}, "does not fit with Topside foot"),
        ({"Side girders or bulkheads, y (m)": "3, 14"}, "between 0 and 11.29"),
    ],
)
def test_dimensions_that_cannot_be_are_refused_by_name(given, words):
    with pytest.raises(Refused, match=words):
        starting_shape(Form.BULK_CARRIER, LARGE | given)


def test_the_modulus_is_compared_with_the_approved_one(session):
    """Bottom 0.12, sides 0.08 and deck 0.08 m2: the axis is at 1.714 m, and I is 0.8838 m4."""
    approved = ["Approved Z deck (m3)", "Approved Z bottom (m3)"]
    sections = [SHEETS["Sections"][0] + approved, SHEETS["Sections"][1] + [0.3867, 0.6]]
    source = barge(Sections=sections, Strakes=[], Stiffeners=[])
    assert check_of(source).moduli.model_m3.tolist() == pytest.approx([0.3867, 0.5156], rel=1e-3)
    (warning,) = [it for it in import_ship(session, source).problems if "approved" in it.message]
    assert "at bottom is 0.516 m3, which is -14.1%" in warning.message


def test_a_gap_has_a_point_and_a_faulty_row_is_marked_on_the_drawing():
    corners = [*SHEETS["Corners"], ["Short", 4.9, 4]]
    panels = [*SHEETS["Panels"][:3], ["Deck", "Crown", "Short", *SHEETS["Panels"][3][3:]]]
    faults = check_of(barge(Corners=corners, Panels=panels)).faults["Mid"]
    assert (5, 4) in [fault.at for fault in faults]
    wrong = model(Strakes=[*SHEETS["Strakes"], ["Side", "C", 3]])
    found = expand(wrong)
    strokes = strokes_at(wrong, found, found.faults, 32)
    assert [it.words for it in strokes if it.doubt is Doubt.FAULT] == ["Side"]


def test_a_sister_has_the_model_and_none_of_the_history(session):
    import_ship(session, barge())
    rows = [["Member", "Side", "Gauged (mm)"], ["A 2", "P", 11], ["Stay", "P", 9]]
    import_survey(session, workbook(Readings=rows), ship="Box", on=date(2024, 1, 1))
    create_sister(session, "Box", "Box II", "9000027", date(2020, 5, 1))
    first, sister = assess(session, "Box"), assess(session, "9000027")
    assert sister.facts.model == first.facts.model
    assert sister.facts.geometry.equals(first.facts.geometry)
    assert sister.parts.member.tolist() == first.parts.member[first.parts.registered].tolist()
    assert (set(sister.parts.status), sister.last_survey) == ({"not_gauged"}, None)
    with pytest.raises(Refused, match="is taken"):
        create_sister(session, "Box", "Box II")

    strakes = [SHEETS["Strakes"][0], ["Bottom", "A", 2, None, "5, 10, 30, 40"], ["Bottom", "B"]]
    said = [it.message for it in import_ship(session, barge(Strakes=strakes)).problems]
    assert any("A 2 was at frames 10 to 30 when it was gauged" in words for words in said)
