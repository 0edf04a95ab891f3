"""From a workbook and a survey to tonnes. The figures are those of tests/rules/test_holds.py."""

import json

import pytest
from typer.testing import CliRunner

from hullmargin.cli.app import app
from monitor.reports.blocks import Banner
from monitor.reports.condition.holds import holds as report_blocks
from monitor.usecases.assess import holds
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.inputs import input_groups
from monitor.vocabulary.ships import PARTICULAR_LABELS
from tests.dashboards.headless import opened, tab, use, words
from tests.rules.flooded_ship import FLOORS, HOLDS, SHIP, STRAKES
from tests.small_ship import NAME, reading, renew, ship_file, survey
from tests.support import import_ship

_LABELS = {each.key: each.label for group in input_groups().values() for each in group}
_LABELS |= {**PARTICULAR_LABELS, "as_built_mm": "As-built (mm)"}
SOUND = (23.0, 21.0, 15.0)


@pytest.fixture
def session(new_session):
    return new_session("sqlite")


def labelled(record):
    return {_LABELS.get(key, key.replace("_", " ")): value for key, value in record.items()}


def load(session, strakes_mm=SOUND, floors_mm=(13.0, 13.0, 13.0)):
    members = [
        {"Member": f"M{at}", "Side": "C", "Max diminution": "25%" if at > 2 else None}
        | labelled(each)
        for at, each in enumerate([*STRAKES, *FLOORS])
    ]
    spaces = [{"Space": name, **labelled(hold)} for name, hold in HOLDS.items()]
    spaces[0]["Hold loading rule"] = "S22"
    import_ship(session, ship_file(members, labelled(SHIP), Spaces=spaces))
    gauged = enumerate([*strakes_mm, *floors_mm])
    survey(session, "2025-01-10", *(reading(f"M{at}", "C", mm) for at, mm in gauged if mm))
    return assess(session, NAME)


def test_the_double_bottom_as_gauged_sets_the_tonnes(session):
    ship = load(session)
    (hold,) = holds.hold_loadings(ship)
    assert hold.allowable_t == pytest.approx(12_260, abs=3)
    assert (hold.limited_by, hold.met, hold.by_rule_t) == ("double bottom", True, hold.allowable_t)
    assert [block.text for block in report_blocks(ship) if isinstance(block, Banner)] == [
        hold.answer
    ]


def test_a_load_below_the_manuals_is_said_in_the_ships_verdict(session):
    """Z falls with the thickness: 12 / 13 of 6.588 m gives 3 x 3910.9 / 1.05 = 11,174 t."""
    ship = load(session, floors_mm=(12.0, None, 12.5))
    (hold,) = holds.hold_loadings(ship)
    assert 11_174 < hold.allowable_t < 11_400
    assert "less than the loading manual" in " ".join(ship_verdict(ship).gaps)


def test_a_wasted_bulkhead_limits_the_load(session):
    ship = load(session, strakes_mm=(16.0, 15.0, 15.0))
    (hold,) = holds.hold_loadings(ship)
    assert (hold.allowable_t, hold.steel_products_t, hold.met) == (0, 0, False)
    assert holds.bulkheads(ship)[0].checks[0].passed is False


@pytest.mark.parametrize(
    "gauged", [{"strakes_mm": (23.0, None, 15.0)}, {"floors_mm": (None, None, None)}]
)
def test_what_is_not_gauged_gives_no_tonnes(session, gauged):
    (hold,) = holds.hold_loadings(load(session, **gauged))
    assert (hold.allowable_t, hold.met) == (None, None)
    assert "gauged" in hold.note


def test_a_floor_renewed_in_a_weaker_steel_gives_no_tonnes(session, monkeypatch):
    monkeypatch.setitem(FLOORS[0], "grade", "AH36")
    load(session)
    renew(session, ("M3", "C", "plate", "2025-02-01", 15, "A"))
    (hold,) = holds.hold_loadings(assess(session, NAME))
    assert hold.allowable_t is None
    assert "weaker steel" in hold.note


def test_the_command_and_the_page_agree(new_database, monkeypatch):
    database = new_database("sqlite", load)

    def run(*more):
        return CliRunner().invoke(app, ["--db", database, "holds", NAME, *more]).stdout

    (hold,) = json.loads(run("--format", "json"))["holds"]
    answer = f"No.1 hold may load {hold['allowable_t']:,.0f} t of ore"
    assert answer in run("--working")
    assert run("--format", "csv").splitlines()[1].startswith("No.1 hold,122")
    use(database, monkeypatch)
    page = opened("holds", ship=NAME)
    assert answer in words(page)
    tab(page, "Bulkheads")
    assert "Bending capacity" in words(page)
