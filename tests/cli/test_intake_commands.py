"""The commands that import, list and correct, as scripts and surveyors call them."""

import csv
import io
import json
import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

from hullmargin.cli import common
from hullmargin.cli.app import app
from monitor.vocabulary.files import Source
from tests.small_ship import (
    DECK,
    IMO,
    NAME,
    load_tern,
    reading,
    renewals_file,
    ship_file,
    survey_file,
)
from tests.support import workbook

DAY = "2020-05-01"
HOSTILE = ["=1+1", "<b>", "[red]x", "@SUM(A1)", "{0} %s '; --"]
PORT = {
    "member": "Deck 1",
    "side": "P",
    "part": "plate",
    "as_built_mm": 20,
    "corrosion_addition_mm": 3,
    "net_mm": 17,
    "renewal_mm": 17,
    "substantial_mm": 17.5,
    "readings_mm": [16.9, 18.1],
    "gauged_mm": 17.5,
    "lowest_mm": 16.9,
    "gauged_on": DAY,
    "margin_mm": -0.1,
    "status": "renew",
    "rule": "IACS CSR Pt 1 Ch 13 Sec 2 [2.1.1], [2.1.3]",
}
FIGURES = [reading("Deck 1", "P", mm) for mm in PORT["readings_mm"]]


@pytest.fixture
def run(new_database, tmp_path):
    """Runs the command on a database that holds Tern. A `Source` is written out first."""
    db = new_database("sqlite", load_tern)

    def call(*arguments, status=0):
        words = []
        for argument in arguments:
            if isinstance(argument, Source):
                (tmp_path / argument.name).write_bytes(argument.content)
                argument = tmp_path / argument.name
            words.append(str(argument))
        result = CliRunner().invoke(app, ["--db", db, *words], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return call


def listed(run, *arguments):
    return json.loads(run(*arguments, "--format", "json").stdout)


def test_members_as_json_has_the_promised_keys_and_null_for_the_unknown(run):
    assert "1 to renew" in run("import", "survey", survey_file(DAY, *FIGURES)).stdout
    port, starboard, *_ = listed(run, "members", IMO)
    assert {key: port[key] for key in PORT} == PORT
    unknown = ("gauged_mm", "lowest_mm", "gauged_on", "margin_mm")
    assert [starboard[key] for key in unknown] == [None] * 4
    assert (starboard["status"], starboard["readings_mm"]) == ("not_gauged", [])
    assert listed(run, "members", NAME, "--on", "2021-05-01")[0]["age_years"] == 1
    assert listed(run, "members", NAME, "--on", "2020-04-30", "--status", "renew") == []
    assert (
        "Nothing has been" in run("members", NAME, "--on", "2019-01-01", "--status", "renew").stdout
    )


def test_check_needs_no_database_and_leaves_none(tmp_path):
    sized = {"As-built (mm)": 20, "Corrosion addition (mm)": 3}
    rows = [{**row, **sized} for row in (*FIGURES, reading("Deck 2", "P", 25))]
    (tmp_path / "a.xlsx").write_bytes(survey_file(DAY, *rows).content)
    command = ["-m", "hullmargin", "--db", tmp_path / "none.db", "check", tmp_path / "a.xlsx"]
    done = subprocess.run(
        [sys.executable, *command, "--format=json"], capture_output=True, check=True
    )
    found = json.loads(done.stdout)
    assert {key: found["members"][0][key] for key in PORT} == PORT
    (warning,) = found["warnings"]
    assert warning == {**warning, "file": "a.xlsx", "sheet": "Readings", "cell": "D10"}
    assert list(warning) == ["file", "sheet", "cell", "message", "code"]
    assert [path.name for path in tmp_path.iterdir()] == ["a.xlsx"]


def test_standard_output_holds_the_data_alone(run):
    file = survey_file(DAY, reading("Deck 9", "P", 25, built=20, least=17), ship=None)
    result = run("import", "survey", file, "--ship", "Skua", "--format", "csv")
    assert [row["member"] for row in csv.DictReader(io.StringIO(result.stdout))] == ["Deck 9"]
    assert "cell D8" in result.stderr
    assert "Created the ship Skua" in result.stderr
    assert "Dry run" in run("import", "survey", file, "--ship", NAME, "--dry-run").stdout
    run("import", "survey", file, "--ship", NAME)
    assert "Nothing changed" in run("import", "survey", file, "--ship", NAME).stdout
    assert "Deck 9 (unmatched)" in run("members", NAME).stdout
    assert not listed(run, "members", NAME)[-1]["registered"]


def test_hostile_names_stay_text(run):
    run("import", "ship", ship_file([{**DECK, "Member": name} for name in HOSTILE]))
    imported = run("import", "survey", survey_file(DAY, *(reading(it, "P", 25) for it in HOSTILE)))
    table = run("members", NAME).stdout
    for name in HOSTILE:
        assert f"\n{name}  " in table
        assert f"{name} (P, plate) reads 25" in imported.stderr
        assert run("explain", NAME, name).stdout.startswith(name)
    assert [row["member"] for row in listed(run, "members", NAME)[::2]] == HOSTILE
    rows = list(csv.DictReader(io.StringIO(run("members", NAME, "--format", "csv").stdout)))
    assert [row["member"] for row in rows[:8:2]] == ["'=1+1", "<b>", "[red]x", "'@SUM(A1)"]
    assert "\x1b" not in run("explain", NAME, "\x1b[2Jx", status=1).stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "missing.xlsx"], "missing.xlsx"),
        (["check", Source("empty.xlsx", b"")], "empty.xlsx"),
        (["check", survey_file(DAY, reading("A", "P", -1))], "sheet Readings, cell D8"),
        (["import", "survey", Source("cut.xlsx", ship_file().content[:900])], "cut.xlsx"),
        (["import", "survey", ship_file()], "import ship"),
        (["import", "survey", survey_file(DAY, *FIGURES, ship=None)], "--ship"),
        (["import", "survey", survey_file(DAY, *FIGURES), "--date", "2001-01-01"], "delivery"),
        (["import", "ship", survey_file(DAY, *FIGURES)], "import survey"),
        (["import", "renewals", Source("empty.csv", b""), "--ship", NAME], "empty.csv"),
        (["import", "aliases", ship_file(), "--ship", NAME], "columns"),
        (["import", "limits", ship_file(), "--ship", NAME], "columns"),
        (["members", "Skua", "--format", "json"], "one of: Tern"),
        (["explain", NAME, "Dek 1"], "Did you mean 'Deck 1'"),
        (["explain", NAME, "Deck 1", "--part", "web"], "P plate, S plate"),
        (["withdraw", NAME, "--date", DAY], "no survey"),
        (["withdraw", NAME, "--renewal", "3"], "no renewal"),
        (["withdraw", NAME, "--limits", "owner"], "no owner limits"),
        (["match", NAME, "--undo", "X"], "No match"),
        (["match", NAME, "-o", "/no/such/folder/m.xlsx"], "could not be written"),
        (["set", NAME, "Name="], "no name"),
    ],
)
def test_a_refusal_is_status_1_with_the_mend_on_standard_error(run, arguments, words):
    result = run(*arguments, status=1)
    assert (result.stdout, result.stderr.count("Error: ")) == ("", 1)
    assert words in result.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ["members"],
        ["members", NAME, "--on", "01/05/2020"],
        ["members", NAME, "--format", "xml"],
        ["import", "renewals", "list.xlsx"],
        ["withdraw", NAME],
        ["set", NAME, "csr"],
        ["match", NAME, "-o", "matches.pdf"],
    ],
)
def test_a_wrong_call_is_status_2(run, arguments):
    assert run(*arguments, status=2).stdout == ""


def test_a_series_is_shown_and_confirmed(run):
    run("import", "survey", survey_file(DAY, reading("Dk 1", "P", 16)))
    (suggestion,) = listed(run, "match", NAME)
    assert (suggestion["rank"], suggestion["series"]) == (1, "Dk 1 is Deck 1")
    assert listed(run, "match", NAME, "--show", "dk")[0]["lowest_mm"] == 16
    assert "No suggested series" in run("match", NAME, "--accept", "keel", status=1).stderr
    assert "Confirmed 1 name in 1 series" in run("match", NAME, "--accept-all").stdout
    assert listed(run, "match", NAME) == []


def test_records_are_listed_and_corrected(run, tmp_path):
    file = survey_file(DAY, reading("Dk 1", "P", 16))
    run("import", "survey", file)
    assert listed(run, "match", NAME)[0]["member"] == "Deck 1"
    matches = workbook("m.xlsx", Matches=[["Name in report", "Member"], ["Dk 1", "Deck 1"]])
    assert "0 parts are unmatched" in run("import", "aliases", matches, "--ship", NAME).stdout
    assert "Dk 1" in run("match", NAME).stdout
    run("import", "renewals", renewals_file(("Dk 1", "P", None, "2020-06-01", 20)), "--ship", NAME)
    assert [row["member"] for row in listed(run, "renewals", NAME)] == ["Deck 1"]
    assert "2020-06-01 (new steel)" in run("members", NAME).stdout
    run("withdraw", NAME, "--file", "renewals.xlsx")
    assert listed(run, "explain", NAME, "deck 1", "--side", "p")[0]["status"] == "renew"
    run("withdraw", NAME, "--date", DAY, "--reason", "Wrong ship")
    states = [row["state"] for row in listed(run, "surveys", NAME)]
    assert states == ["in force", "withdrawn", "in force", "withdrawn"]
    run("surveys", NAME, "--file", 2, "-o", tmp_path / "original")
    assert (tmp_path / "original").read_bytes() == file.content
    run("set", NAME, "Flag=Malta")
    assert {"label": "Flag", "value": "Malta"} in listed(run, "set", NAME)
    assert "Reason: Wrong ship." in run("trail", NAME).stdout


def test_a_long_job_says_what_it_is_doing(monkeypatch, capsys):
    monkeypatch.setattr(common, "PROGRESS_EVERY_S", 0.001)
    with common.progress() as step:
        step("Reading a.xlsx")
        said, deadline = "", time.monotonic() + 30
        while "Reading a.xlsx ..." not in said and time.monotonic() < deadline:
            time.sleep(0.01)
            said += capsys.readouterr().err
        time.sleep(0.05)
    assert (said + capsys.readouterr().err).count("Reading a.xlsx ...") == 1
