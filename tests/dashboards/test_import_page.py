"""The Import page takes any file, shows how it was read, and stores what it showed."""

from contextlib import closing
from pathlib import Path

import pytest

import importers
from monitor.usecases.admin.answers import saved_answers
from monitor.usecases.assess.assessment import assess
from monitor.usecases.session import open_session
from tests.dashboards.headless import labelled, opened, sound, tab, use, words
from tests.support import import_ship

LISTS = Path(__file__).parents[1] / "data" / "lists"
NAMELESS = "Survey date,2026-03-01\n\nMember,Side,As-built (mm),Gauged (mm)\nDeck 1,P,14,12"

pytestmark = pytest.mark.slow


def load_gamma(session):
    import_ship(session, importers.load(LISTS / "gamma-ship.csv"))


@pytest.fixture
def session(new_database, monkeypatch):
    with closing(open_session(use(new_database("sqlite", load_gamma), monkeypatch))) as opened:
        yield opened


def drop(text, app=None, **address):
    """A file's text, or the name of one in LISTS."""
    content = text.encode() if "," in text else (LISTS / text).read_bytes()
    app = app or opened("import", **address)
    return sound(app.file_uploader[0].set_value([("a.csv", content, "text/csv")]).run())


def click(app, start):
    return sound(next(it for it in app.button if it.label.startswith(start)).click().run())


def label(app, letter, meaning):
    box = next(it for it in app.selectbox if it.label.startswith(f"{letter}\\:"))
    return sound(box.select(meaning).run())


def test_an_unknown_column_is_asked_about_and_no_member_is_lost(session):
    app = drop("gamma-survey.csv")
    assert "Your answer is needed" in words(app)
    assert "--" not in words(app)
    assert not any(it.label.startswith("Store") for it in app.button)
    assert "1 to renew" in words(label(app, "E", "Gauged (mm)"))
    click(app, "Store the survey")
    assert assess(session, "Gamma").counts["not_gauged"] == 3


def test_a_saved_answer_is_named_and_can_be_changed_and_deleted(session):
    app = drop("de1.csv")
    meanings = ["Member", "As-built (mm)", "Max diminution", "Not to be read", "Gauged (mm)"]
    for letter, meaning in zip("ABCDE", meanings, strict=True):
        label(app, letter, meaning)
    click(app, "Store the survey")
    said = words(drop("de2.csv", app))
    assert "answers saved for Bauteil | Soll | Zul | Ist | Vorjahr" in said
    assert "'Ist' holds thicknesses that are below the readings" in said
    label(label(app, "D", "Gauged (mm)"), "E", "Not to be read")
    assert "2 to renew" in words(app)
    click(app, "Store the survey")
    (layout,) = saved_answers(session)
    assert layout.meanings["Ist"] == "Gauged (mm)"
    assert "Your answer is needed" in words(drop("Bauteil,Soll,Ist\nA,14,12.5", app))
    labelled(tab(app, "Saved answers").button, "Delete them").click()
    tab(app, "Saved answers")
    assert saved_answers(session) == []


def test_a_revision_that_removes_members_needs_a_yes(session):
    app = drop("Name,Gamma\n\nMember,Side,As-built (mm)\nDeck 1,P,14\nDeck 2,P,14\nDeck 3,P,14")
    assert "Bottom 1 (P), Bottom 2 (P)" in words(app)
    assert labelled(app.button, "Store the ship").disabled
    click(app.checkbox[0].check().run(), "Store the ship")
    assert len(assess(session, "Gamma").parts) == 3


def test_the_sidebars_ship_a_typed_one_and_her_removal(session):
    app = drop(NAMELESS, ship="Gamma")
    assert "1 reading of Gamma" in words(app)
    labelled(app.text_input, "Or a new ship's name").input("Gama").run()
    assert "Stored: 1 reading of Gama" in words(click(app, "Store the survey"))
    app = tab(opened("records", ship="Gama"), "Particulars")
    labelled(app.text_input, "Type her name to confirm").input("Gama")
    labelled(app.button, "Remove the ship").click()
    assert "Gama is removed" in words(tab(app, "Particulars"))
    assert [ship.name for ship in session.ships()] == ["Gamma"]


def test_lists_say_what_they_did_and_can_be_withdrawn(session):
    app = drop("Category,Max diminution\nfloor,25%", ship="Gamma")
    assert "it changes no limit" in words(click(app, "Store the wastage table"))
    drop("Member,Date,New thickness (mm)\nDeck 1,2026-01-31,14", app)
    assert "Recorded for Gamma: 1 repair" in words(click(app, "Store the list of renewals"))
    records = opened("records", ship="Gamma")
    labelled(records.text_input, "Why a list is withdrawn").set_value("Another ship's")
    click(click(records, "Withdraw the list"), "Withdraw the ship's own")
    facts = session.facts("Gamma")
    assert (len(facts.renewals), len(facts.wastage)) == (0, 0)


def test_a_reported_hole_waits_to_be_confirmed(session):
    click(drop("holed.csv"), "Store the survey")
    app = tab(opened("records", ship="T"), "Findings")
    assert app.subheader[0].value == "2 remarks to confirm"
    labelled(app.button, "Confirm").click()
    assert tab(app, "Findings").subheader[0].value == "1 remark to confirm"


def test_a_barge_is_shown_in_inches(session):
    click(drop("barge.csv"), "Store the survey")
    app = opened("member", ship="BB-2301", member="Deck 1", side="S", part="plate")
    assert "0.270 in" in words(app)
    assert "As built 0.375 in" in words(app)
