"""Every page and tab, for every kind of ship, without a browser."""

from contextlib import closing
from datetime import date

import pytest

from monitor.usecases.assess.assessment import assess
from monitor.usecases.session import open_session
from tests.dashboards.headless import APP, labelled, opened, sound, tab, use, words
from tests.dashboards.ships import BARE, MARKUP, SHIPS, UNGAUGED, load_all, survey
from tests.support import CAPE, import_survey, workbook

PAGES = sorted(path.stem for path in APP.with_name("views").glob("[a-z]*.py"))


@pytest.fixture
def database(new_database, monkeypatch):
    return use(new_database("sqlite", load_all), monkeypatch)


@pytest.mark.parametrize(
    "ship",
    [pytest.param(it, marks=[pytest.mark.slow] * (it not in (CAPE, BARE))) for it in SHIPS],
)
@pytest.mark.parametrize("page", PAGES)
def test_every_page_and_tab_opens(database, page, ship):
    app = opened(page, ship=ship)
    assert page in ("admin", "fleet", "import") or ship in words(app)
    for label in [drawn.label for drawn in app.tabs][1:]:
        tab(app, label)


@pytest.mark.parametrize("day", ["1999-01-01", "2022-01-01", "2199-01-01"])
@pytest.mark.parametrize("page", ["ship", "members", "member", "spaces", "girder", "forecast"])
@pytest.mark.slow
def test_any_date_in_the_address_gets_an_answer(database, page, day):
    assert CAPE in words(opened(page, ship=CAPE, on=day))


def test_the_date_moves_the_verdict(database):
    """The sample's counts: all 449 acceptable in 2021; 11 to renew and 7 substantial in 2026."""
    assert "11 parts must be renewed" in words(opened("ship", ship=CAPE))
    assert "449 gauged parts are acceptable" in words(opened("ship", ship=CAPE, on="2022-01-01"))
    ahead = f"{date.today().year + 3}-12-31"
    app = opened("ship", ship=CAPE, on=ahead)
    assert "Forecast By 31 Dec" in words(app)
    assert "FORECAST FOR" in app.get("plotly_chart")[0].proto.spec


def test_the_ship_opens_on_a_picture_with_steel_to_renew_whatever_the_date(database):
    [title] = [it.value for it in opened("ship", ship=CAPE).get("button_group")]
    assert "▲" in title
    earlier = opened("ship", ship=CAPE, on="2022-01-01")
    assert earlier.get("button_group")[0].value == title.partition(" ▲")[0]


def test_the_address_holds_the_survey(database):
    app = opened("survey", ship=CAPE)
    assert "11 parts must be renewed" in words(app)
    surveys = labelled(app.selectbox, "Survey")
    sound(surveys.set_value(surveys.options[1]).run())
    begun = app.query_params["begun"]
    assert "449 gauged parts are acceptable" in words(opened("survey", ship=CAPE, begun=begun))


def test_a_member_keeps_the_date_of_the_forecast(database):
    """8.2 of 10 mm after 20 years, so its limit of 8.0 mm is passed within three more."""
    said = words(opened("member", ship=MARKUP, member="#x", on="2045-12-31"))
    assert "By 31 Dec 2045, with no steel renewed, it is likely to need renewal." in said
    assert "0.20 mm above the renewal limit" in said


def test_a_ship_with_no_register_is_acceptable_only_as_far_as_known(database):
    rows = [["Member", "As-built (mm)", "Max diminution", "Gauged (mm)"], ["Stay", 10, "20%", 9.9]]
    with closing(open_session(database)) as session:
        import_survey(session, workbook(Readings=rows), ship="Few", on=date(2025, 1, 1))
    said = words(opened("ship", ship="Few"))
    assert "Acceptable, as far as known" in said
    assert "Nothing is known of the rest of the hull" in said


@pytest.mark.parametrize("ship", [UNGAUGED, BARE])
def test_an_ungauged_ship_is_never_called_acceptable(database, ship):
    said = words(opened("ship", ship=ship))
    assert "nothing is known" in said
    assert "cceptable" not in said


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ({"ship": "Nobody"}, "There is no ship 'Nobody'"),
        ({"ship": CAPE, "on": "soon"}, "Write it as YYYY-MM-DD"),
        ({"ship": CAPE, "on": "2200-06-01"}, "in a year from 1900 to 2199"),
        ({"ship": CAPE, "member": "Funnel"}, "has no member 'Funnel'"),
    ],
)
def test_a_wrong_address_is_refused_and_nothing_else_is_shown(database, address, message):
    app = opened("member", **address)
    assert message in words(app)
    assert not app.get("plotly_chart")


@pytest.mark.parametrize("colouring", ["Shear stress", "Buckling", "Collapse, sagging"])
def test_the_section_is_coloured_by_each_result(database, colouring):
    app = opened("girder", ship=CAPE)
    by_loss = app.get("plotly_chart")[0].proto.spec
    app.query_params["colouring"] = colouring
    assert sound(app.run()).get("plotly_chart")[0].proto.spec != by_loss


@pytest.mark.parametrize(
    ("tab", "said"), [("Buckling", "no renewal limit"), ("Torsion", "Warping")]
)
def test_buckling_and_torsion_have_their_tabs(database, tab, said):
    app = opened("girder", ship=CAPE)
    app.query_params["tab"] = tab
    assert said in words(sound(app.run()))


def test_filters_narrow_the_members_and_the_worst_come_first(database):
    app = opened("members", ship=MARKUP)
    assert app.dataframe[0].value.lowest_mm.tolist() == [7.0, 7.5, 8.2, 9.1, 9.2, 9.3]
    labelled(app.multiselect, "Status").select("renew").run()
    assert app.dataframe[0].value.member.tolist() == ["<b>x</b>", "=1+1"]
    labelled(app.text_input, "Search").input("1+1").run()
    assert app.dataframe[0].value.member.tolist() == ["=1+1"]


def test_a_change_by_another_process_shows_on_the_next_run(database):
    app = opened("ship", ship=UNGAUGED)
    with closing(open_session(database)) as other:
        import_survey(other, survey(UNGAUGED, "2025-01-01", {"Deck A 1": 7.9}))
    assert "1 part must be renewed" in words(app.run())


def test_a_repair_entered_on_the_page_clears_the_verdict(database):
    app = opened("member", ship=MARKUP, member="=1+1")
    assert "0.50 mm below the renewal limit" in words(app)
    labelled(app.date_input, "Fitted on").set_value(date(2025, 4, 1))
    sound(labelled(app.button, "Record the repair").click().run())
    assert "Renewed at 10.00 mm" in words(app)
    assert "2.00 mm above the renewal limit" in words(app)


def test_a_survey_is_withdrawn_on_the_page(database):
    app = opened("records", ship=MARKUP)
    labelled(app.selectbox, "What to withdraw").select_index(0)
    labelled(app.text_input, "Reason").set_value("Another ship's")
    assert "Withdrawn, and kept" in words(sound(labelled(app.button, "Withdraw").click().run()))
    with closing(open_session(database)) as session:
        assert assess(session, MARKUP).counts["not_gauged"] == 6


def test_particulars_and_settings_are_edited_and_a_bad_one_is_refused(database):
    app = tab(opened("records", ship=UNGAUGED), "Particulars")
    labelled(app.text_input, "Breadth (m)").input("wide")
    labelled(app.text_input, "Delivery date").input("1805-06-01")
    labelled(app.button, "Save the particulars").click()
    assert "Breadth (m) is 'wide'" in words(tab(app, "Particulars"))
    assert "Delivery date is '1805-06-01'" in words(app)
    labelled(app.text_input, "Delivery date").input("2005-06-01")
    labelled(app.text_input, "Breadth (m)").input("32.2")
    labelled(app.button, "Save the particulars").click()
    tab(app, "Particulars")
    tab(app, "Settings")
    labelled(app.text_input, "Tariff currency").input("EUR")
    labelled(app.button, "Save the settings").click()
    tab(app, "Settings")
    with closing(open_session(database)) as session:
        ship = session.facts(UNGAUGED).particulars
    assert (ship.breadth_m, ship.delivery_date) == (32.2, date(2005, 6, 1))
    assert ship.inputs == {"tariff_currency": "EUR"}


def test_a_ship_is_created_by_hand(database):
    app = tab(opened("import"), "New ship by hand")
    labelled(app.text_input, "Name").input("Newcomer")
    labelled(app.button, "Create the ship").click()
    assert "Newcomer is created" in words(tab(app, "New ship by hand"))
