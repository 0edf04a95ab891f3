"""The Member and Records pages' share of a docking, without a browser."""

from contextlib import closing
from datetime import date

import pytest

from monitor.usecases.admin.accounts import trail
from monitor.usecases.records.open_surveys import surveys_in_force
from monitor.usecases.session import open_session
from tests.dashboards.headless import labelled, opened, sound, tab, use, words
from tests.docking import SHIP, gauging, load_docking, part


@pytest.fixture
def dock(new_database, monkeypatch):
    with closing(open_session(use(new_database("sqlite", load_docking), monkeypatch))) as session:
        yield session


def test_one_reading_is_corrected_and_the_trail_keeps_the_original(dock):
    app = tab(opened("member", ship=SHIP, member="Deck 3"), "Readings and cells")
    labelled(app.selectbox, "Reading").set_value("2.5")
    labelled(app.number_input, "It should be (mm)").set_value(18.5)
    labelled(app.text_input, "Why").set_value("Misread")
    labelled(app.button, "Correct it").click()
    tab(app, "Readings and cells")
    assert part(dock, "Deck 3").status == "acceptable"
    assert trail(dock, SHIP).sentence.iloc[-1] == (
        "Corrected the reading of Deck 3 (P, plate) at forward on 2025-06-02, from 15.5 mm to "
        "18.5 mm. Reason: Misread."
    )


def test_a_finding_entered_on_a_past_view_is_shown_and_marks_the_list(dock):
    app = opened("member", ship=SHIP, member="Deck 2", on="2025-06-02")
    labelled(app.selectbox, "Kind").set_value("crack")
    labelled(app.date_input, "Seen on").set_value(date(2025, 6, 4))
    labelled(app.text_area, "What was seen").set_value("At the toe")
    said = words(sound(labelled(app.button, "Add to the record").click().run()))
    assert "Open crack" in said
    assert "At the toe" in said
    listed = opened("members", ship=SHIP, only="finding").dataframe[0].value
    assert listed[["member", "status"]].to_numpy().tolist() == [["Deck 2", "! Open crack"]]


def test_one_file_is_withdrawn_only_with_a_reason(dock):
    app = opened("records", ship=SHIP)
    labelled(app.selectbox, "What to withdraw").select_index(3)
    assert "needs a reason" in words(labelled(app.button, "Withdraw").click().run())
    labelled(app.text_input, "Reason").set_value("Another ship's")
    sound(labelled(app.button, "Withdraw").click().run())
    assert dock.facts(SHIP).files.state.tolist() == ["in force"] * 3 + ["withdrawn"]


def test_a_file_of_another_report_number_is_added_to_the_open_survey_by_choice(dock):
    file, app = gauging(date(2025, 6, 6), "Deck 4,P,1,17\n", "Other"), opened("import", ship=SHIP)
    sound(app.file_uploader[0].set_value([(file.name, file.content, "text/csv")]).run())
    sound(labelled(app.selectbox, "Add to an open survey").select_index(0).run())
    sound(labelled(app.button, "Store the survey").click().run())
    assert [len(survey.days) for survey in surveys_in_force(dock.facts(SHIP))] == [4]
