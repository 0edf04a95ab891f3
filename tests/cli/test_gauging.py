"""The survey commands, on the files in examples/."""

import json
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

import importers
from hullmargin.cli.app import app
from tests.support import import_ship, import_survey, workbook

EXAMPLES = Path(__file__).parents[2] / "examples"
SHIP = "Example Bulker"


def fill(session):
    import_ship(session, importers.load(EXAMPLES / "ship.xlsx"))
    import_survey(session, importers.load(EXAMPLES / "survey-2025.xlsx"))
    members = [["Member", "As-built (mm)", "Space 1"], ["Deck A 1", 20, "No.4 topside tank"]]
    due = [["Name", "Certified"], ["Special survey due", date(2031, 3, 15)]]
    import_ship(session, workbook(Ship=due, Members=members))
    import_ship(session, workbook(Ship=[["Name", "Bare"]], Members=members))


@pytest.fixture
def run(new_database):
    database = new_database("sqlite", fill)

    def invoke(*words):
        result = CliRunner().invoke(app, ["--db", database, *map(str, words)])
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout) if "json" in words else result.stdout

    return invoke


def test_the_calendar(run):
    (second,) = [r for r in run("calendar", SHIP, "--format", "json") if r["gauged_on"]]
    assert (second["survey"], second["due"], second["state"]) == (
        "Special survey No. 2",
        "2025-10-06",
        "gauged",
    )
    assert "1 of 2 sections gauged in full" in run("calendar", SHIP)
    assert "Dates run from 'Special survey due', 2031-03-15." in run("calendar", "Certified")


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("calendar", "give the ship's 'Delivery date'"),
        ("gauge-next", "give the ship's 'Ship type' and 'Delivery date'"),
        ("wastage", "No space is rated"),
    ],
)
def test_a_bare_ship_gets_a_reason(run, command, reason):
    assert reason in run(command, "Bare")
    assert isinstance(run(command, "Bare", "--format", "json"), list)


def test_the_list_is_a_template_that_imports_once_it_is_filled_in(run, tmp_path):
    path = tmp_path / "next.xlsx"
    listed = run("gauge-next", SHIP, "-o", path, "--format", "json")
    assert f"{len(listed)} parts to gauge" in run("gauge-next", SHIP)
    book = openpyxl.load_workbook(path)
    rows = list(book["Readings"].iter_rows())
    top = next(at for at, row in enumerate(rows) if row[0].value == "Member")
    column = {cell.value: at for at, cell in enumerate(rows[top])}
    for row in rows[top + 1 :]:
        if row[0].value:
            row[column["Gauged (mm)"]].value = row[column["As-built (mm)"]].value - 0.5
    book.save(path)
    run("import", "survey", path, "--date", "2025-11-01")
    parts = run("members", SHIP, "--format", "json")

    def names(found):
        return {(part["member"], part["side"], part["part"]) for part in found}

    assert names(part for part in parts if part["gauged_on"] == "2025-11-01") == names(listed)


def test_ratings_follow_the_settings_and_sisters_stand_beside_them(run):
    def topside():
        rows = run("wastage", SHIP, "--format", "json")
        return [(row["ship"], row["rating"]) for row in rows if row["space"] == "No.4 topside tank"]

    run("set", SHIP, "Rating percentile (%)=100", "Sister group=K class")
    run("set", "Bare", "Sister group=K class")
    assert topside() == [(SHIP, 4), ("Bare", None)]
