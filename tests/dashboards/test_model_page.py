from contextlib import closing

import pytest

import importers
from monitor.usecases.records.particulars import create_ship
from monitor.usecases.session import open_session
from tests.dashboards.headless import labelled, opened, sound, use, words
from tests.dashboards.ships import EXAMPLES
from tests.hull.barge import SHEETS, barge, checked
from tests.support import import_ship, import_survey

pytestmark = pytest.mark.slow


def load(session):
    create_ship(session, {"Name": "New", "Breadth (m)": 18, "Depth (m)": 4})
    import_ship(session, barge())


@pytest.fixture
def database(new_database, monkeypatch):
    return use(new_database("sqlite", load), monkeypatch)


def press(app, label):
    return sound(labelled(app.button, label).click().run())


def test_a_shape_is_saved_only_once_it_is_sized_and_checked(database):
    app = opened("model", ship="New")
    labelled(app.selectbox, "Kind of ship").select("Barge").run()
    labelled(app.text_input, "Frame spacing (mm)").set_value("600")
    labelled(app.text_input, "Bulkheads at frames").set_value("0, 20, 40")
    said = words(press(app, "Draw the shape"))
    assert "Give a thickness or a profile in 6 rows of Panels" in said
    assert labelled(app.button, "Save the model").disabled
    assert "6 rows of Panels" not in words(press(app, "I have checked 6 rows")).split("guesses")[1]

    draft = app.session_state["model draft New"]
    draft.model, draft.round = checked(draft.model), draft.round + 1
    assert "Midship deck" in words(sound(app.run()))
    assert "The model is saved" in words(press(app, "Save the model"))
    assert labelled(app.button, "Save the model").disabled
    with closing(open_session(database)) as session:
        assert "Bulkhead Fr.20" in set(session.facts("New").parts.member)


def test_a_draft_does_not_overwrite_anothers_change(database):
    app = opened("model", ship="Box")
    assert labelled(app.button, "Save the model").disabled
    draft = app.session_state["model draft Box"]
    draft.model = type(draft.model)({**draft.model.tables, "Transverses": ()})
    with closing(open_session(database)) as session:
        import_ship(session, barge(Strakes=SHEETS["Strakes"][:3]))
    assert "Someone else changed her model" in words(press(app.run(), "Save the model"))


def test_her_reports_fill_a_shape_in(database):
    with closing(open_session(database)) as session:
        import_survey(session, importers.load(EXAMPLES / "tm-forms.xlsx"), ship="Handy")
    app = opened("model", ship="Handy")
    given = {"Breadth (m)": "27", "Depth (m)": "13.8", "Frame spacing (mm)": "780"}
    for label, value in (given | {"Bulkheads at frames": "99, 131"}).items():
        labelled(app.text_input, label).set_value(value)
    press(app, "Draw the shape")
    labelled(app.get("button_group"), "From").set_value("Her reports").run()
    assert "Shell plating. 12 strakes" in words(app)
    press(app, "Fill the draft in")
    assert len(app.session_state["model draft Handy"].model.tables["Strakes"]) == 12 + 3
