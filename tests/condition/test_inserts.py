"""What an insert clears, and what a frame is judged on.

A box of 12 mm plates runs from frame 40 to 200, at 0.8 m a frame, with webs 4 m apart. A plate is
renewed below 9.6 mm. Each strake of her side has a story of its own.
"""

from datetime import date

import pytest

import importers
from monitor.reports.ship_reports import excel_report
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.gauged_sections import gauged_sections, parts_at
from monitor.usecases.assess.girder import girder_verdict, measured_sections
from monitor.usecases.intake import renewals, settling, survey
from monitor.usecases.session import open_session
from monitor.vocabulary.problems import Refused
from tests.condition.test_near_misses import listed
from tests.reports.reading_back import as_file
from tests.support import import_ship, import_survey, workbook

# Gauged in 2020; inserts as Point, frames, length and breadth; gauged in 2025.
# Then its status, and the thickness at which it counts at frame 80.
STORIES = {
    "Run as a Point": ("Fr.80,9|Fr.160,11", "Fr.70-90", "", "acceptable", 12),
    "Two frames": ("Fr.80,9", "Fr.70 & 90", "", "renew", 9),
    "Somewhere in its frames": ("Fr.80,9", ",70,90,2", "", "renew", 9),
    "Old steel unread": ("Fr.80,9", ",75,85", "Fr.80,11.9", "not_gauged", 11.9),
    "Old steel read": ("Fr.80,9", ",75,85", "Fr.160,11", "acceptable", 12),
    "End to end": ("Fr.80,9", ",40,120|,120,200", "", "acceptable", 12),
    "Short": ("Fr.80,9", ",75,84", "Fr.80,11.9", "not_gauged", 9),
    "Read beside": ("Fr.80,9", ",79,81", "Fr.83,11", "acceptable", 11),
    "Long together": ("Fr.80,9", ",75,80|,80,85", "", "not_gauged", 12),
    "Long at a Point": ("Fr.80,9", "Fr.80,,,8", "", "not_gauged", 12),
    "Narrow": ("Fr.80,9", "Fr.80,,,8,0.5", "", "not_gauged", 9),
    "Beside the frame": ("Fr.82,9", ",81,95", "", "not_gauged", 9),
    "No frame that day": ("Fr.80,11.9|aft,10.5", "", "", "acceptable", 10.5),
    "New here alone": ("aft,10.5", ",75,85", "", "acceptable", 12),
    "In a run": ("Fr.70-90,9|Fr.85,9.1", "", "Fr.160,11", "renew", 9),
}
FLANGES = ["Deck,Fr.80,12", "Bottom,Fr.80,12", "Deck,Fr.100-130,10", "Deck,Fr.120-140,11.9"]
FLANGES += ["Deck,Fr.190,10"]


def box(session):
    lines = {"Deck": (0, 15, 10, 15), "Bottom": (0, 0, 10, 0)}
    lines |= {name: (10, at, 10, at + 1) for at, name in enumerate(STORIES)}
    head = ["Member", "Side", "Category", "As-built (mm)", "Max diminution", "Grade"]
    head += ["Frame from", "Frame to", "Length (m)", "Breadth (m)"]
    kinds = {it: "side shell" if it in STORIES else f"{it} plating" for it in lines}
    rows = [[it, "P/S", kind, 12, "20%", "A", 40, 200, 128, 1] for it, kind in kinds.items()]
    drawn = ["Section", "Member", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"]
    ship = workbook(
        Ship=[["Name", "T"], ["Ship type", "oil tanker"], ["Rule set", "gross"]],
        Members=[head, *rows],
        Sections=[["Section", "Frame", "Span (m)"], ["Midship", 80, 4]],
        Geometry=[drawn, *(["Midship", name, *ends] for name, ends in lines.items())],
    )
    import_ship(session, ship)


def told(at):
    return [f"{name},{row}" for name, it in STORIES.items() for row in it[at].split("|") if row]


def gauging(year, rows):
    both = (f"{side},{row}" for row in rows for side in "PS")
    return listed(f"Survey date,{year}-01-01", "Side,Member,Point,Gauged (mm)", *both)


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    session = open_session(tmp_path_factory.mktemp("inserts") / "ship.db")
    box(session)
    surveys = gauging(2020, [*told(0), *FLANGES]), gauging(2025, [*told(2), *FLANGES])
    import_survey(session, *surveys, ship="T")
    head = "Date,Side,New thickness (mm),Member,Point,Frame from,Frame to,Length (m),Breadth (m)"
    file = listed(head, *(f"2020-02-01,P/S,12,{row}" for row in told(1)))
    renewals.import_renewals(session, importers.read_renewals(file), "T")
    yield session
    session.close()


def test_each_strake_has_its_status_and_its_thickness_at_the_section(ship):
    assessment = assess(ship, "T")
    there_mm = parts_at(assessment, gauged_sections(assessment, "Midship")[0]).gauged_mm
    parts = assessment.parts[assessment.parts.member.isin(STORIES)]
    found = {it.member: (it.status, there_mm[it.Index]) for it in parts.itertuples()}
    assert found == {name: story[3:] for name, story in STORIES.items()}
    assert parts.margin_mm[parts.status == "not_gauged"].isna().all()
    notes = measured_sections(assessment)[0].assumptions
    assert "were cut out: Short (P), Short (S)" in notes[0]
    assert "still hold beside it: New here alone (P)" in notes[1]


def test_runs_of_frames_are_judged_where_they_overlap(ship):
    """A deck of 10 mm has lost more than a tenth. It is judged, though it is 2 of 34 members."""
    found = {it.section: it.passed for it in girder_verdict(assess(ship, "T")).sections}
    assert found["Midship"] is True
    assert found["Midship at frame 125"] is found["Midship at frame 190"] is False


def test_inserts_read_back_from_the_excel_report(ship):
    def told(assessment):
        rows = assessment.renewals.join(assessment.parts[["member", "side"]], on="part_id")
        rows = rows.assign(location=assessment.location_words(rows))
        shown = ["member", "side", "date", "location", "length_m", "breadth_m", "thickness_mm"]
        return sorted(rows[shown].fillna(0).to_numpy().tolist())

    report = as_file(excel_report(ship, "T", date(2021, 1, 1)))
    read, held = survey.check([importers.read_survey(report)]), assess(ship, "T", date(2021, 1, 1))
    assert told(read.assessment) == told(held)
    found, known = ({it.member: it.status for it in one.parts.itertuples()} for one in (read, held))
    # The forms do not say that the member ends where its inserts do.
    assert found == known | {"End to end": "not_gauged"}


def test_settling_a_reading_in_a_run_clears_no_other_unasked(ship):
    (number,) = settling.unreached(assess(ship, "T")).query("location == 'Fr.70-90'").number[:1]
    with pytest.raises(Refused, match=r"would also clear .* \(Fr.85\)"):
        settling.record_renewed(ship, "T", [number], date(2021, 1, 1))
