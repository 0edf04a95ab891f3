from pathlib import Path

import pytest

import importers
from hullmargin.demo.drawings import draw
from hullmargin.demo.examples import _ON_FORMS
from hullmargin.demo.layout import SHELL
from monitor.hull import columns as c
from monitor.hull.dimensions import Form
from monitor.hull.expansion import expand
from monitor.hull.filling import Bar, Strake, with_longitudinals, with_plates, with_strakes
from monitor.hull.shapes import starting_shape
from monitor.usecases.intake.offers import offers, targets
from tests.hull.barge import SHEETS, model
from tests.support import import_survey

FORMS = Path(__file__).parents[2] / "examples" / "tm-forms.xlsx"


def sizes(made, series):
    pieces = [it for it in expand(made).pieces if it.cut.series == series]
    return [(it.name, it.cut.side, it.cut.said.number(c.AS_BUILT)) for it in pieces]


def test_the_forms_give_back_the_strakes_that_they_were_written_from(session):
    import_survey(session, importers.load(FORMS), ship="Handy")
    given = {"Breadth (m)": 27, "Depth (m)": 13.8, "Frame spacing (mm)": 780}
    made = starting_shape(Form.BULK_CARRIER, given | {"Bulkheads at frames": "99, 131"})
    places = targets(expand(made))
    (own,) = offers(session.facts("Handy")).values()
    for offer in own:
        if target := offer.likeliest(places[offer.kind]):
            made = offer.fill(made, target)
    drawn = [it for it in draw(_ON_FORMS).members if it.section]
    shell = [row for row in made[c.STRAKE_ROWS] if row["Panel"] == "Shell"]
    assert [row["As-built (mm)"] for row in shell] == [
        it.size for it in drawn if it.category in SHELL
    ]
    assert all("its breadth, its butts" in row["To check"] for row in shell)
    panels = {row["Panel"]: row.get("As-built (mm)") for row in made[c.PANELS]}
    assert (panels["Inner bottom"], panels["Hopper"]) == (18, 17)
    (deck,) = [row for row in made[c.STIFFENERS] if row["Panel"] == "Deck"]
    assert deck["Profile"] == "FB ?x20"


def test_a_plate_of_another_thickness_keeps_its_place_when_numbered_from_forward():
    plates_mm = ({"P": 9, "S": 9}, {"P": 8, "S": 8}, {}, {"P": 8, "S": 11})
    made = with_strakes(model(), "Deck", [Strake("UD1", "", plates_mm, 3, c.FROM_FORWARD)])
    assert sizes(made, "UD1") == [
        *(("UD1-6", "P/S", 9), ("UD1-5", "P/S", 8), ("UD1-4", "P/S", 8)),
        *(("UD1-3", "P", 8), ("UD1-3", "S", 11)),
    ]
    assert "leaves out" in made[c.STRAKE_ROWS][-1]["To check"]


def test_what_was_typed_stays_and_a_difference_is_marked():
    side = with_plates(model(), "side shell", [10.5])[c.PANELS][1]
    assert (side["As-built (mm)"], side["To check"]) == (10, "The report gives 10.5 mm")
    (run,) = with_longitudinals(model(), "Deck L", [Bar(12)] * 5)[c.STIFFENERS]
    assert run["Profile"] == "FB 100x10"
    assert "gives FB ?x12. The report lists 5 of this series; the model makes 4" in run["To check"]


@pytest.mark.parametrize(
    ("bars", "profile"), [([Bar(9, 12)] * 3, "T ?x9+?x12"), ([Bar(9), Bar(8)], None)]
)
def test_a_run_takes_the_reports_count_and_only_a_profile_that_all_share(bars, profile):
    unsized = model(Stiffeners=[SHEETS["Stiffeners"][0], ["Deck", "4"]])
    (run,) = with_longitudinals(unsized, "Deck L", bars)[c.STIFFENERS]
    assert (run["Run"], run.get("Profile")) == (str(len(bars)), profile)
