from monitor.usecases.plan.saved import open_plan
from tests.dashboards.headless import labelled, opened, sound, tab, use, words
from tests.usecases.long_ship import NAME
from tests.usecases.test_drawings import with_a_deck_plan
from tests.usecases.test_saved_plans import with_a_plan


def test_a_saved_plan_opens_from_its_address_and_takes_a_new_extent(new_session, monkeypatch):
    session = new_session("sqlite", with_a_plan)
    use(session.database.location, monkeypatch)
    app = opened("plan", ship=NAME, plan="spring dock")
    assert "To renew on 1 Jun 2025: 2 inserts, 0.3 t" in words(app)
    labelled(app.number_input, "To frame").set_value(25.0)
    sound(labelled(app.button, "Change the insert").click().run())
    assert "2 inserts, 1.1 t" in words(app)  # 12.8 m and 1.6 m at 78.5 kg
    assert "Save the plan first" in words(tab(app, "Work done"))
    sound(labelled(app.button, "Save").click().run())
    assert open_plan(session, NAME, "Spring dock").draft.rows.frame_to.iloc[0] == 25
    assert "There is no plan 'Autumn'" in words(opened("plan", ship=NAME, plan="Autumn"))


def test_a_drawing_is_shown_with_its_pins(new_database, monkeypatch):
    use(new_database("sqlite", with_a_deck_plan), monkeypatch)
    app = opened("drawings", ship=NAME)
    assert "Deck B2 (C): Renew, 15.0 mm" in str([it.proto for it in app.get("bidi_component")])
