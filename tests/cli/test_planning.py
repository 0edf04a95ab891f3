import csv
import io
import json

import openpyxl
import pytest
from typer.testing import CliRunner

from hullmargin.cli.app import app
from tests.support import CAPE, load_cape
from tests.usecases.long_ship import NAME
from tests.usecases.test_saved_plans import with_a_plan

PLAN = ("plan", CAPE, "--docking", "2027-03-01", "--until", "2030-03-01")


@pytest.fixture
def run(new_database):
    address = new_database("sqlite", load_cape)
    return lambda *arguments: CliRunner().invoke(app, ["--db", address, *arguments])


def test_forecast_json(run):
    parts = json.loads(run("forecast", CAPE, "--on", "2030-03-01", "--format", "json").stdout)
    assert len(parts) == 449
    assert list(parts[0])[:9] == [
        *("member", "side", "part", "rate_mm_per_year", "thickness_mm", "thickness_low_mm"),
        *("thickness_high_mm", "renewal_due", "probability_renew"),
    ]
    assert all(p["thickness_low_mm"] < p["thickness_mm"] < p["thickness_high_mm"] for p in parts)
    assert sum(part["renewal_due"] == "2026-03-10" for part in parts) >= 11


def test_plan_json_and_workbook(run, tmp_path):
    path = tmp_path / "steel.xlsx"
    result = json.loads(run(*PLAN, "--format", "json", "-o", str(path)).stdout)
    items = {(item["member"], item["side"], item["part"]): item for item in result["items"]}
    assert result["mass_kg"] == pytest.approx(sum(item["mass_kg"] for item in items.values()))
    assert sum(item["reason"] == "below limit" for item in items.values()) == 11
    web = items["Upper side L5", "S", "web"]  # of L 300x90x11/16: 10.8 x 0.284 x 11 x 7.85
    assert (web["insert_mm"], web["grade"], web["mass_kg"]) == (11, "AH36", 264.85)
    assert [check["passed"] for check in result["girder"]] == [True] * 3
    assert openpyxl.load_workbook(path)["Steel list"].max_row == len(items) + 6


@pytest.mark.parametrize(
    ("command", "answer", "long"),
    [
        (("members", CAPE), f"{CAPE}. Of 449 parts: 11 to renew", True),
        (("forecast", CAPE, "--on", "2030-03-01"), "Forecast for 2030-03-01: Renew", True),
        (PLAN, "To renew on 2027-03-01", True),
        (("backtest", CAPE), "The forecast ", False),
        (
            ("outlook", CAPE, "--years", "1"),
            "An in-service criterion may be reached in 2026",
            False,
        ),
        (("wastage", CAPE), f"{CAPE}. Of 449 parts: 11 to renew", False),
    ],
)
def test_the_answer_comes_first_and_again_under_a_long_table(run, command, answer, long):
    first, *rest = run(*command).stdout.splitlines()
    assert first.startswith(answer)
    assert (first in rest) == long


def test_confidence_may_be_a_percentage(run):
    assert "at 95% confidence" in run(*PLAN, "--confidence", "95").stdout


def test_outlook_json_has_null_for_a_year_not_reached(run):
    result = json.loads(run("outlook", CAPE, "--years", "2", "--format", "json").stdout)
    years = {row["criterion"]: row["likely_year"] for row in result["criteria"]}
    assert years["Neutral-axis zone area"] == 2026
    assert years["Deck: modulus or zone area"] is None


@pytest.mark.parametrize(
    ("command", "words", "column"),
    [
        (("forecast", CAPE, "--on", "2030-03-01"), "Forecast from 2 surveys", "thickness_mm"),
        (("backtest", CAPE), "2026-03-10 was hidden", "coverage"),
        (("outlook", CAPE, "--years", "2"), "fails by another.", "median"),
        (PLAN, "To renew on 2027-03-01", "insert_mm"),
    ],
)
def test_tables_explain_and_csv_is_data_alone(run, command, words, column):
    assert words in run(*command).stdout
    rows = list(csv.DictReader(io.StringIO(run(*command, "--format", "csv").stdout)))
    assert all(row[column] is not None for row in rows)
    assert float(rows[0][column]) > 0


@pytest.mark.parametrize(
    ("command", "status"),
    [
        (("forecast", CAPE), 2),
        (("forecast", CAPE, "--on", "2019-01-01"), 1),
        ((*PLAN, "--confidence", "5"), 1),
        ((*PLAN, "-o", "steel.doc"), 2),
    ],
)
def test_bad_calls_print_no_data(run, command, status):
    result = run(*command)
    assert (result.exit_code, result.stdout) == (status, "")
    assert result.stderr


def test_a_plan_is_saved_opened_and_marked_done(new_database):
    address = new_database("sqlite", with_a_plan)

    def run(*arguments):
        return CliRunner().invoke(app, ["--db", address, arguments[0], NAME, *arguments[1:]])

    dates = ("--docking", "2025-06-01", "--until", "2026-06-01")
    first = json.loads(run("plan", *dates, "--save", "June", "--format", "json").stdout)
    again = json.loads(run("plan", "--open", "June", "--format", "json").stdout)
    assert again == first | {"added": [], "dropped": []}
    assert [first["items"][0][end] for end in ("frame_from", "frame_to")] == [9, 11]
    said = run("done", "June", "--on", "2025-06-03", "--insert", "1=150").stdout
    assert "Done: 1 of 2 inserts. Planned for those: 0.13 t. Actual: 0.15 t." in said
    plans = json.loads(run("plans", "--format", "json").stdout)
    assert {one["name"] == "June": one["done"] for one in plans} == {True: 1, False: 0}
    assert [run("plan", *wrong).exit_code for wrong in ((), ("--open", "June", *dates))] == [2, 2]
