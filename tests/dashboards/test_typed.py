"""What a user types is stored as typed, for the ship that it was typed for, or is refused."""

from contextlib import closing
from datetime import date

import pytest

from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake.renewals import record_renewal
from monitor.usecases.records.findings import add_finding
from monitor.usecases.records.particulars import edit_ship
from monitor.usecases.session import open_session
from tests.dashboards.headless import labelled, opened, sound, tab, use, words
from tests.dashboards.ships import register, survey
from tests.support import import_ship, import_survey

PLATE, OTHER = "Deck plate A 1", "Side plate H 7"
SURVEY_DATE = "Survey date, if not the file's"


def load_sisters(session):
    for ship in ("Alpha", "Beta"):
        import_ship(session, register(ship, [PLATE, OTHER]))
        import_survey(session, survey(ship, "2021-03-01", {PLATE: 9.5, OTHER: 9.6}))
        part_id = assess(session, ship).parts.index[0]
        add_finding(session, ship, part_id, date(2021, 3, 1), "remark", "Rust")
        record_renewal(session, ship, part_id, date(2021, 4, 1), 10)


@pytest.fixture
def session(new_database, monkeypatch):
    with closing(open_session(use(new_database("sqlite", load_sisters), monkeypatch))) as opened:
        yield opened


def moved(app, **address):
    app.query_params.update(address)
    return sound(app.run())


def click(app, label):
    return labelled(app.button, label).click().run()


def drop(app, *members):
    """A file for each, with 7.9 mm: below the limit of 8.0 mm."""
    head = "Ship,Alpha\nSurvey date,2024-01-05\n\nMember,Side,Gauged (mm)\n"
    files = [(f"{name}.csv", f"{head}{name},P,7.9\n".encode(), "text/csv") for name in members]
    return sound(app.file_uploader[0].set_value(files).run())


@pytest.mark.parametrize(
    ("page", "label"),
    [("records", "Surveys and files"), ("records", "Repairs"), ("member", "Findings")],
)
def test_no_draft_selection_or_click_passes_to_a_sister(session, page, label):
    def identities():
        kinds = ("button", "toggle", "text_input", "text_area", "date_input", "number_input")
        widgets = [widget for kind in (*kinds, "dataframe") for widget in app.main.get(kind)]
        widgets += [box for box in app.selectbox if box.form_id]
        return {widget.proto.id for widget in widgets} - {""}

    app = opened(page, ship="Alpha", member=PLATE, side="P", part="plate")
    if label == "Repairs":
        tab(app, label)
    before = identities()
    app.query_params["ship"] = "Beta"
    tab(app, label)
    assert before
    assert not before & identities()


def test_nothing_is_recorded_under_a_date_that_was_not_given(session):
    app, version = opened("member", ship="Alpha", member=PLATE), session.facts("Alpha").version
    labelled(app.text_area, "What was seen").input("A crack")
    for button in ("Add to the record", "Record the repair"):
        assert "Give the date" in click(app, button).error[0].value
    assert session.facts("Alpha").version == version


@pytest.mark.slow
def test_a_match_that_condemns_a_plate_is_told_and_a_later_file_is_not_ticked(session):
    app = drop(opened("import"), "Sd plate H 7")
    app.toggle[0].set_value(True).run()
    assert not drop(app, "Sd plate H 7", "Dk plate A 1").toggle[0].value
    app.toggle[0].set_value(True).run()
    assert "Of 2 parts: 2 to renew." in words(app)
    assert "not matched" not in words(app)
    said = words(sound(click(app, "Store the survey")))
    assert "This survey, as stored. Of 2 parts: 2 to renew." in said
    assert "The ship now: 2 parts must be renewed" in said


def test_the_ship_and_date_of_an_import_outlast_an_added_file_but_not_a_removed_one(session):
    app = drop(opened("import"), PLATE)
    labelled(app.text_input, SURVEY_DATE).input("24-05-01").run()
    assert "The survey date is '24-05-01'" in words(app)
    assert "Store the survey" not in [button.label for button in app.button]
    labelled(app.text_input, SURVEY_DATE).input("2024-05-01")
    labelled(app.selectbox, "Which ship?").select("Alpha").run()
    assert "2 readings of Alpha, 1 May 2024" in words(drop(app, PLATE, OTHER))
    assert labelled(app.selectbox, "Which ship?").value == "Alpha"
    assert "1 reading of Alpha, 5 Jan 2024" in words(drop(app, OTHER))
    assert "were cleared" in app.warning[0].value


def test_a_plans_dates_are_kept_for_its_ship(session):
    def days():
        return [field.value for field in app.date_input]

    app = opened("plan", ship="Alpha")
    usual, year = days(), date.today().year
    app.date_input[0].set_value(date(year + 1, 6, 1)).run()
    assert days()[1] == date(year + 6, 6, 1)
    typed = [date(year + 2, 6, 1), date(year + 9, 6, 1)]
    app.date_input[1].set_value(typed[1]).run()
    app.date_input[0].set_value(typed[0])
    app.slider[0].set_value(80).run()
    assert days() == typed
    app.switch_page("views/spaces.py").run().switch_page("views/plan.py")
    moved(app, ship="Beta")
    assert days() == usual
    moved(app, ship="Alpha")
    assert (days(), app.slider[0].value) == (typed, 80)
    assert f"on 1 Jun {year + 9}" in words(app)


def test_an_edit_is_saved_beside_another_users_and_a_clash_is_told(session):
    def save(theirs, label, ours):
        edit_ship(session, "Alpha", theirs)
        labelled(app.text_input, label).input(ours)
        labelled(app.button, "Save the particulars").click()
        return words(tab(app, "Particulars"))

    app = tab(opened("records", ship="Alpha"), "Particulars")
    assert "are saved" in save({"Depth (m)": 20}, "Breadth (m)", "32")
    assert "Someone else set Depth (m) to '21'" in save({"Depth (m)": 21}, "Depth (m)", "22")
    ship = session.facts("Alpha").particulars
    assert (ship.breadth_m, ship.depth_m) == (32, 21)
