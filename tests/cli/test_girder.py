import csv
import io
import json

import pytest
from typer.testing import CliRunner

from hullmargin.cli.app import app
from tests.support import CAPE, DATA, import_ship, load_cape, workbook
from tests.usecases.test_girder import import_list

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
        assert {key: section[state][key] for key in expected} == pytest.approx(expected, rel=1e-3)
        assert section[state]["shear_centre_m"] < 0 < section[state]["torsion_constant_m4"]
        assert section[state]["warping_constant_m6"] > 0
    worst = next(check for check in section["checks"] if check["name"] == "Plate buckling")
    plates = [panel for panel in section["buckling"] if panel["part"] == "plate"]
    assert plates[0]["utilisation"] == worst["value"]
    assert all(panel["lowest_mm"] <= panel["thickness_mm"] for panel in plates)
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
    result = run(CAPE, "--full")
    in_order = [
        "Sample Cape. Hull girder: Not known. The neutral-axis zone passes by one",
        "In-service criteria: these decide",
        "not known (unchecked)",
        "Engineering margins",
        "Ultimate moment, sagging",
        "Reaches 1 at mm",
        "Working: Buckling of a panel of Hold side",
        "no moment above the approved one is given",
        "Steel that restores the section",
        "Topside slope 3",
    ]
    places = [result.stdout.index(words) for words in in_order]
    assert (result.exit_code, places) == (0, sorted(places))


def _many_sections(session):
    """Ten boxes, of which the last has lost a third of its deck."""
    names = [f"Frame {number}" for number in range(10)]
    plates = {"Deck": (-10, 10, 10, 10), "Bottom": (-10, 0, 10, 0)}
    plates |= {"Port side": (10, 0, 10, 10), "Starboard side": (-10, 0, -10, 10)}
    kinds = {"Deck": "deck plating", "Bottom": "bottom plating"}
    size = {"Rule length (m)": 100, "Breadth (m)": 20, "Depth (m)": 10, "Block coefficient": 0.7}
    every = [(name, plate, f"{plate} {name[6:]}") for name in names for plate in plates]
    sheets = {
        "Ship": [["Name", "Tern"], *map(list, size.items())],
        "Members": [
            ["Member", "Side", "Category", "As-built (mm)", "Grade"],
            *([member, "C", kinds.get(plate, "side shell"), 12, "A"] for _, plate, member in every),
        ],
        "Sections": [
            ["Section", "x (m)", "Span (m)", "SWBM hog (kNm)", "SWBM sag (kNm)"],
            *([name, 50, 0.6, 200_000, -200_000] for name in names),
        ],
        "Geometry": [
            ["Section", "Member", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"],
            *([name, member, *plates[plate]] for name, plate, member in every),
        ],
    }
    import_ship(session, workbook(**sheets))
    import_list(session, [[name, "C", 8 if name == "Deck 9" else 11.9] for *_, name in every])


def test_the_verdict_and_what_decides_it_fit_on_a_screen(run):
    lines = run("Tern", fill=_many_sections).stdout.splitlines()
    assert len(lines) <= 40
    assert lines[0].startswith("Tern. Hull girder: Frame 9: Fails.")
    assert lines[5].startswith("Frame 9  Deck")
    assert "FAILS" in lines[5]
    assert not any("can carry" in line for line in lines)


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
