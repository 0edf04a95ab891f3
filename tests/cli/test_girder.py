import csv
import io
import json

import pytest
from typer.testing import CliRunner

from hullmargin.cli.app import app
from tests.support import CAPE, DATA, import_ship, load_cape, workbook

EXPECTED = json.loads((DATA / "capesize-expected.json").read_text())


@pytest.fixture
def run(new_database):
    def girder(*arguments, fill=load_cape):
        return CliRunner().invoke(app, ["--db", new_database("sqlite", fill), "girder", *arguments])

    return girder


@pytest.mark.parametrize(
    ("on", "year", "passed"), [([], 2026, None), (["--on", "2023-01-01"], 2021, True)]
)
def test_json_meets_the_separate_calculation(run, on, year, passed):
    (section,) = json.loads(run(CAPE, *on, "--format", "json").stdout)
    for state in ("as_built", "net50", "measured"):
        expected = EXPECTED.get(state) or EXPECTED[f"measured_{year}"]
        assert section[state].pop("max_shear_flow_per_m") > 0
        assert section[state] == pytest.approx(expected, rel=1e-3)
    assert (section["section"], section["gauged_area_share"]) == ("Midship", 1)
    assert (section["passed"], section["gauged_on"]) == (passed, f"{year}-03-10")
    keys = {"name", "value", "limit", "unit", "passed", "rule", "decides"}
    assert all(keys <= check.keys() for check in section["checks"])


def test_before_the_first_survey_nothing_has_passed(run):
    (section,) = json.loads(run(CAPE, "--on", "2020-01-01", "--format", "json").stdout)
    assert (section["measured"], section["passed"], section["gauged_area_share"]) == (None, None, 0)
    assert {check["passed"] for check in section["checks"]} == {None}
    assert "Hull girder: Not known." in run(CAPE, "--on", "2020-01-01").stdout


def test_the_table_keeps_criteria_apart_from_margins(run):
    result = run(CAPE)
    in_order = [
        "In-service criteria: these decide",
        "not known (unchecked)",
        "Engineering margins",
        "Ultimate moment, sagging",
        "Still-water moment that the ship can carry",
        "Steel that restores the section",
        "Topside slope 3",
        "Sample Cape. Hull girder: Not known. The neutral-axis zone passes by one",
    ]
    places = [result.stdout.index(words) for words in in_order]
    assert (result.exit_code, places) == (0, sorted(places))


def test_csv_has_a_row_for_each_check(run):
    rows = list(csv.DictReader(io.StringIO(run(CAPE, "--format", "csv").stdout)))
    assert [row["name"] for row in rows if not row["passed"]] == ["Neutral-axis zone area"]


def _no_sections(session):
    members = [["Member", "As-built (mm)"], ["Plate", 12]]
    import_ship(session, workbook(Ship=[["Name", "Tern"]], Members=members))


def test_a_ship_without_sections_is_told_how_to_get_them(run):
    result = run("Tern", "--format", "json", fill=_no_sections)
    assert (result.exit_code, json.loads(result.stdout)) == (0, [])
    assert "Geometry" in result.stderr
    assert run("Skua", fill=_no_sections).exit_code == 1
