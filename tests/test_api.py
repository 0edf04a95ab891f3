import json
import re
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import pandas as pd
import pypdf
import pytest

import hullmargin
from tests.support import CAPE

ROOT = Path(__file__).parents[1]
HEADINGS = "Member,Side,As-built (mm),Max diminution,Gauged (mm)\n"


@pytest.fixture
def database(cape):
    with hullmargin.Database(cape.database.location) as opened:
        yield opened


def test_the_documented_example_runs(tmp_path, monkeypatch, capsys):
    (example,) = re.findall("```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    with pytest.warns(UserWarning, match="limit|not met"):  # those of the plan
        exec(example, {})
    assert re.search(r"must be renewed.*likely.*\d+ items", capsys.readouterr().out, re.DOTALL)
    assert "Example Bulker" in pypdf.PdfReader("example.pdf").pages[0].extract_text()


def test_the_package_and_the_command_load_no_heavy_library():
    code = "import json, sys, hullmargin.cli.app; print(json.dumps(list(sys.modules)))"
    loaded = json.loads(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT))
    assert not {"pandas", "numpy", "sqlalchemy"} & set(loaded)


def test_results_are_the_callers_own(database):
    parts = database.members(CAPE)
    figures = list(parts.readings_mm[0])
    parts.readings_mm[0].append(0.0)
    parts.loc[:, "status"] = "acceptable"
    again = database.members(CAPE)
    assert (again.readings_mm[0], (again.status == "renew").sum()) == (figures, 11)


@pytest.mark.parametrize("day", ["2022-01-01", date(2022, 1, 1), pd.Timestamp("2022-01-01 12:00")])
def test_a_day_may_be_given_in_any_usual_way(database, day):
    assert set(database.members(CAPE, on=day).gauged_on.dt.year) == {2021}


def test_the_girder_and_the_fleet_agree(database):
    criteria, (ship,) = database.girder(CAPE).query("decides"), database.fleet().itertuples()
    # One criterion is not known, so the margins of the other two do not stand for the ship's.
    assert criteria.margin_pct.isna().tolist() == [False, False, True]
    assert (ship.girder, pd.isna(ship.girder_margin_pct)) == ("not known", True)


def test_wrong_calls_say_what_is_wrong(database, tmp_path):
    for call, said in (
        (lambda: database.members("Nobody"), "no ship 'Nobody'"),
        (lambda: database.members(CAPE, on="1/2/2022"), "not a date"),
        (lambda: database.members(CAPE, on=pd.NaT), "not a date"),
        (lambda: database.report(CAPE, tmp_path / "report.doc"), "End it in .pdf or .xlsx"),
        (lambda: database.import_ship(tmp_path / "absent.xlsx"), "absent.xlsx"),
        (lambda: hullmargin.check("any.csv", date_order="ymd"), "Give dmy or mdy"),
    ):
        with pytest.raises(hullmargin.Refused, match=said):
            call()
    with pytest.raises(TypeError, match="no argument 'shipp'"):
        database.import_survey("any.csv", shipp=CAPE)


def test_a_file_is_checked_imported_revised_and_repaired(tmp_path):
    """By hand: 20% off 20 mm leaves 16 mm."""
    path, renewals = tmp_path / "list.csv", tmp_path / "renewals.csv"
    path.write_text(f"{HEADINGS}Plate 1,C,20,20%,15.9\n")
    assert hullmargin.check(path)[["renewal_mm", "status"]].to_numpy().tolist() == [[16, "renew"]]
    with hullmargin.Database(tmp_path / "new.db") as database:
        assert database.import_survey(path, ship="Elm", date="2020-05-01").attrs == {"ship": "Elm"}
        path.write_text(f"{HEADINGS}Plate 1,C,20,20%,16.5\n")
        database.import_survey(path, ship="Elm", date="2020-05-01", replace=True)
        assert database.members("Elm").status.tolist() == ["substantial"]
        renewals.write_text("Member,Side,Date,New thickness (mm)\nPlate 1,C,01/06/2020,20\n")
        database.import_renewals(renewals, "Elm", date_order="dmy")
        assert database.members("Elm").renewed_on.tolist() == [pd.Timestamp("2020-06-01")]
        with pytest.warns(UserWarning, match="not assessed"):
            assert database.girder("Elm").empty
