"""The pages lead to the worst steel, say why it is so, and where it lies."""

from contextlib import closing
from datetime import date

import pytest

from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.maps import maps
from monitor.usecases.assess.members import find_parts
from monitor.usecases.records.findings import add_finding
from monitor.usecases.session import open_session
from tests.dashboards.headless import opened, use, words
from tests.support import import_ship, import_survey, workbook

SHIP, DAY = "Tern", date(2025, 3, 1)
# A pit in a bulk carrier's 20 mm plate may reach the lesser of 0.7 x 20 and 17 - 1.
PIT = "The pitting reading of 9 mm fails its limit of 14 mm."


def load(session):
    head = ["Member", "Side", "Category", "Space 1", "Space 2"]
    members = [
        ["Cover", "C", "hatch cover plating", "Air", "Hold"],
        ["Tank top", "C", "inner bottom plating", "Hold", "Tank"],
        *([f"Floor {number}", "C", "floor", "Tank", "Tank"] for number in range(9)),
    ]
    book = workbook(
        Ship=[
            ["Name", SHIP],
            ["Ship type", "bulk carrier"],
            ["Rule set", "csr"],
            ["Delivery date", "2016-01-01"],
        ],
        Spaces=[
            ["Space", "Type"],
            ["Air", "atmosphere"],
            ["Hold", "dry bulk hold"],
            ["Tank", "ballast tank"],
        ],
        Members=[
            [*head, "As-built (mm)", "Corrosion addition (mm)"],
            *([*member, 20, 3] for member in members),
        ],
    )
    import_ship(session, book)
    readings = [
        ["Member", "Side", "Gauged (mm)", "Kind", "Intensity (%)"],
        ["Cover", "C", 19.5],
        ["Tank top", "C", 19.8],
        ["Tank top", "C", 9, "pitting", 5],
    ]
    import_survey(session, workbook(Readings=readings), ship=SHIP, on=DAY)
    [cover] = find_parts(assess(session, SHIP), "Cover")
    add_finding(session, SHIP, cover, DAY, "crack", "At the hinge")


@pytest.fixture(autouse=True)
def database(new_database, monkeypatch):
    return use(new_database("sqlite", load), monkeypatch)


def test_the_fleets_card_links_the_worst_member_and_the_finding():
    links = [link.proto for link in opened("fleet").get("page_link")]
    named = {
        link.label.replace("\\", "").replace("\u2060", ""): link.query_string
        for link in links
        if "member=" in link.query_string
    }
    assert named == {
        f"Tank top (C, plate) · Renew. {PIT}": "ship=Tern&member=Tank+top&side=C&part=plate",
        "Cover (C, plate) · Open finding: crack.": "ship=Tern&member=Cover&side=C&part=plate",
    }


def test_worst_parts_are_gauged_ones_with_their_reason_and_a_space_inside():
    worst = opened("ship", ship=SHIP).dataframe[0].value
    assert worst[["member", "reason", "space"]].to_numpy().tolist() == [
        ["Tank top", PIT, "Hold"],
        ["Cover", "", "Hold"],
    ]
    assert f"Renew {PIT}" in words(opened("member", ship=SHIP))


def test_the_space_column_shows_the_space_filtered_for():
    rows = opened("members", ship=SHIP, space="Tank").dataframe[0].value
    assert (rows.member.iloc[0], set(rows.space), len(rows)) == ("Tank top", {"Tank"}, 10)


def test_a_part_in_doubt_is_called_so_and_leads_to_its_mend(database):
    with closing(open_session(database)) as session:
        slipped = [["Member", "Side", "Gauged (mm)"], ["Floor 1", "C", 195]]
        import_survey(session, workbook(Readings=slipped), ship=SHIP, on=date(2025, 9, 1))
    app = opened("ship", ship=SHIP)
    assert app.dataframe[0].value.set_index("member").status["Floor 1"] == "In doubt"
    assert "settle" in [link.proto.page for link in app.main.get("page_link")]


def test_a_forecast_still_shows_the_open_crack():
    ahead = f"{date.today().year + 1}-12-31"
    [chart] = opened("ship", ship=SHIP, picture="Spaces", on=ahead).get("plotly_chart")
    assert "Open crack" in chart.proto.spec


def test_a_chart_with_nothing_to_draw_says_why():
    app = opened("spaces", ship=SHIP)
    assert app.get("plotly_chart")
    app.multiselect[0].set_value([]).run()
    assert not app.get("plotly_chart")
    assert "Choose a space above" in words(app)


def test_no_hatch_cover_is_drawn_under_the_air(database):
    session = open_session(database)
    assert [name for _, name in maps(assess(session, SHIP))[-1].y_ticks] == ["Hold", "Tank"]
    session.close()
