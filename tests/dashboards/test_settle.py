from contextlib import closing

from monitor.usecases.session import open_session
from tests.condition.test_settling import plate, with_a_gap
from tests.dashboards.headless import labelled, opened, sound, use, words


def test_an_unreached_reading_is_shown_by_location_and_settled(new_database, monkeypatch):
    database = use(new_database("sqlite", with_a_gap), monkeypatch)
    member = words(opened("member", ship="T", member="Plate", side="P", part="plate"))
    assert "Lowest reading 9.10 mm (Fr.80) on 1 Mar 2020" in member
    assert "Fr.120 general 1 Mar 2025 11.00" in member
    app = opened("settle", ship="T")
    sound(labelled(app.checkbox, "All 1 reading").check().run())
    sound(app.main.radio[0].set_value("Set the reading aside").run())
    assert "Give a reason" in words(labelled(app.button, "Record this for 1 reading").click().run())
    labelled(app.text_input, "Reason").set_value("Another plate")
    sound(labelled(app.button, "Record this for 1 reading").click().run())
    with closing(open_session(database)) as session:
        assert plate(session).status == "acceptable"
