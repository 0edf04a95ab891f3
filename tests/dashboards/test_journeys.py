"""What surveyors and owners do, in a real browser."""

import io
import re
from contextlib import closing
from datetime import date
from urllib.parse import parse_qs, urlencode, urlsplit

import openpyxl
import pytest
from PIL import ExifTags, Image
from playwright.sync_api import expect
from pypdf import PdfReader

from monitor.usecases.assess.assessment import assess
from monitor.usecases.session import open_session
from tests.dashboards.served import (
    choose,
    click_cell,
    dashboard,
    downloaded,
    go_to,
    main,
    saved,
    settled,
    swipe_up,
    type_date,
)
from tests.dashboards.ships import EXAMPLES, MARKUP, NAMES, load_markup, register
from tests.support import CAPE, load_cape


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    database = tmp_path_factory.mktemp("fleet") / "fleet.db"
    with closing(open_session(database)) as session:
        load_cape(session)
        load_markup(session)
    with dashboard(database) as url:
        yield url


@pytest.fixture
def page(new_page):
    yield new_page()
    assert new_page.outside == []


def address(page):
    return {name: value for name, [value] in parse_qs(urlsplit(page.url).query).items()}


def drop(page, *files):
    payloads = [{"name": name, "mimeType": "", "buffer": content} for name, content in files]
    page.locator("input[type=file]").set_input_files(payloads)


def metric(page, name):
    return page.locator(".hm-metric", has=page.get_by_text(name, exact=True)).locator("b")


@pytest.mark.slow
def test_a_surveyor_uploads_tm_forms_into_an_empty_database_and_gets_the_report(page, tmp_path):
    with dashboard(tmp_path / "empty.db") as url:
        page.goto(url)
        page.get_by_role("button", name="Import the first survey").click()
        drop(page, ("tm-forms.xlsx", (EXAMPLES / "tm-forms.xlsx").read_bytes()))
        expect(main(page)).to_contain_text("a new ship")
        with closing(open_session(tmp_path / "empty.db")) as session:
            assert session.ships() == []
            page.get_by_role("button", name="Store the survey").click()
            expect(main(page)).to_contain_text("Stored: ")
            [ship] = session.ships()
        page.get_by_role("link", name="Write the report").click()
        page.get_by_role("button", name="Write the condition report").click()
        report = PdfReader(io.BytesIO(downloaded(page, "Download the condition report")))
    assert ship.name in report.pages[0].extract_text()
    assert len(report.pages) > 3


@pytest.mark.slow
def test_a_surveyor_settles_a_date_and_a_name_before_storing(page, tmp_path):
    ship = register("Nord", ["Deck plate A 1", "Side plate H 7"])
    text = "Ship,Nord\nSurvey date,03/04/2024\n\nMember,Side,Gauged (mm)\nDk plate A 1,P,7.9\n"
    with dashboard(tmp_path / "empty.db") as url:
        page.goto(f"{url}/import")
        drop(page, ("survey.csv", text.encode()), (ship.name, ship.content))
        page.get_by_role("button", name="Store the ship").click()
        expect(main(page)).to_contain_text("Your answer is needed")
        expect(main(page)).not_to_contain_text("--date-order")
        choose(page, "Dates such as 03/04/2024", "Day first")
        expect(main(page)).to_contain_text("3 Apr 2024")
        page.get_by_text("Tick every suggestion").click()
        settled(page)
        page.get_by_role("button", name="Store the survey").click()
        expect(main(page)).to_contain_text("Stored: ")
    with closing(open_session(tmp_path / "empty.db")) as session:
        parts = assess(session, "Nord").parts
    assert dict(zip(parts.member, parts.status, strict=True)) == {
        "Deck plate A 1": "renew",
        "Side plate H 7": "not_gauged",
    }


def test_an_owner_clicks_from_the_fleet_to_the_worst_members_history(page, fleet):
    page.goto(fleet)
    main(page).get_by_role("link", name=CAPE).click()
    expect(main(page)).to_contain_text("11 parts must be renewed")
    settled(page)
    click_cell(page, row=0)
    expect(main(page)).to_contain_text("below the renewal limit")
    expect(page.locator(".js-plotly-plot")).to_contain_text("Mean at a location")
    worst = address(page)
    assert worst["ship"] == CAPE
    expect(page.locator("h1")).to_have_text(worst["member"])
    page.reload()
    expect(page.locator("h1")).to_have_text(worst["member"])
    go_to(page, "Ship")
    page.get_by_role("link", name="The worst member's history").click()
    expect(page.locator("h1")).to_have_text(worst["member"])
    assert address(page) == worst


@pytest.mark.slow
def test_a_click_on_the_picture_opens_that_member(page, fleet):
    page.goto(f"{fleet}/ship?{urlencode({'ship': CAPE})}")
    for picture, point in (("Shell expansion", ".barlayer .point"), ("Section", "path.point")):
        main(page).get_by_text(re.compile(f"^{picture}")).click()
        settled(page)
        page.locator(point).first.hover(force=True)
        name = page.locator(".hovertext tspan[style*=bold]").text_content()
        page.locator(point).first.click(force=True)
        expect(page.locator("h1")).to_have_text(name)
        go_to(page, "Ship")


@pytest.mark.parametrize("width", [820, pytest.param(1024, marks=pytest.mark.slow)])
def test_a_finger_scrolls_sorts_and_opens_the_plate_under_it(new_page, fleet, width):
    page = new_page(width, touch=True)
    page.set_viewport_size({"width": width, "height": 700})
    page.goto(f"{fleet}/ship?{urlencode({'ship': CAPE, 'picture': 'Deck plan'})}")
    tiles = page.locator(".barlayer .point")
    expect(tiles.first).to_be_visible()
    settled(page)
    start, ticks = page.url, page.locator(".ytick").all_text_contents()
    tiles.first.scroll_into_view_if_needed()
    scrolled_px = main(page).evaluate("main => main.scrollTop")
    swipe_up(page, page.locator(".nsewdrag"))
    assert main(page).evaluate("main => main.scrollTop") > scrolled_px + 50
    assert page.locator(".ytick").all_text_contents() == ticks

    grid = page.get_by_test_id("stDataFrame")
    grid.scroll_into_view_if_needed()
    first = grid.get_by_test_id("glide-cell-0-0")
    worst = first.text_content()
    grid.tap(position={"x": 40, "y": 18})
    expect(first).not_to_have_text(worst)
    settled(page)
    assert page.url == start

    names = page.locator(".js-plotly-plot").evaluate("chart => chart.data[0].hovertext")
    for at in (0, 3):
        tiles.nth(at).tap(force=True)
        expect(page.locator("h1")).to_have_text(re.search("<b>(.*)</b>", names[at])[1])
        page.go_back()
        expect(tiles.first).to_be_visible()
        settled(page)
        assert page.url == start


@pytest.mark.slow
def test_a_finger_turns_the_3d_view_and_opens_the_member_under_it(new_page, fleet):
    page = new_page(820, touch=True)
    page.goto(f"{fleet}/solid?{urlencode({'ship': CAPE})}")
    scene = page.locator(".js-plotly-plot canvas").first
    expect(scene).to_be_visible()
    settled(page)
    box, start = scene.bounding_box(), page.url
    assert box["width"] > 1.4 * box["height"]  # a narrower picture would cut off her ends

    def pointed_at(points):
        """By the mouse, the first member that is not the one before."""
        before = "".join(page.locator(".hovertext").all_text_contents())
        for point in points:
            page.mouse.move(*point)
            page.wait_for_timeout(500)
            lines = page.locator(".hovertext tspan.line").all_text_contents()
            if lines and "".join(lines) != before:
                return point, lines[0]
        raise AssertionError("no member was found")

    across = [
        (box["x"] + box["width"] * at / 20, box["y"] + box["height"] / 2) for at in range(7, 14)
    ]
    point, wanted = pointed_at(across)
    _, other = pointed_at(across[::-1])
    assert other != wanted
    page.touchscreen.tap(*point)
    page.wait_for_url("**/member?*")
    assert "{member} {side}, {part}".format(**address(page)) == wanted

    page.go_back()
    expect(scene).to_be_visible()
    settled(page)
    eye = "chart => chart._fullLayout.scene._scene.getCamera().eye"
    before = page.locator(".js-plotly-plot").evaluate(eye)
    swipe_up(page, scene)
    settled(page)
    assert page.locator(".js-plotly-plot").evaluate(eye) != before
    assert page.url == start


@pytest.mark.slow
def test_back_and_a_bookmark_return_to_the_same_view(page, fleet):
    page.goto(f"{fleet}/ship?{urlencode({'ship': CAPE})}")
    page.get_by_role("slider").focus()
    for year in (1, 2):
        page.keyboard.press("ArrowRight")
        expect(main(page)).to_contain_text(f"By 31 Dec {date.today().year + year}")
        settled(page)
    page.go_back()
    expect(page.get_by_role("slider")).to_have_attribute(
        "aria-valuetext", f"Forecast, end of {date.today().year + 1}"
    )
    go_to(page, "Members")
    page.get_by_role("tab", name="Compare two surveys").click()
    settled(page)
    page.get_by_role("textbox", name="Search").fill("bilge")
    page.keyboard.press("Enter")
    settled(page)
    view = main(page).inner_text()
    click_cell(page, row=0)
    expect(page.locator("h1")).to_contain_text("Bilge")
    assert "on" not in address(page)  # the list was as gauged
    for come_back in (page.go_back, page.reload):
        come_back()
        expect(page.get_by_role("textbox", name="Search")).to_have_value("bilge")
        expect(main(page)).to_have_text(view, use_inner_text=True)


@pytest.mark.slow
def test_an_owner_plans_a_docking_and_downloads_the_steel_list(page, fleet):
    page.goto(fleet)
    settled(page)
    click_cell(page, row=0)
    expect(page.locator("h1")).to_have_text(CAPE)
    go_to(page, "Docking plan")
    type_date(page, "Docking", "2030-06-01")
    type_date(page, "Within limits until", "2032-06-01", leave=False)
    listed = steel_list(page)
    expect(main(page)).to_contain_text("on 1 Jun 2032")
    settled(page)
    items, steel = int(metric(page, "Inserts").inner_text()), metric(page, "Steel").inner_text()
    assert items >= 6
    assert any("until 2032-06-01" in str(cell) for row in listed for cell in row)
    grid, banner = page.get_by_test_id("stDataFrame").first, page.locator(".st-key-steady")
    grid.scroll_into_view_if_needed()
    top_px, lines = grid.bounding_box()["y"], banner.locator("li").count()
    click_cell(page, row=0, x_px=45)
    expect(page.get_by_role("button", name="Undo my changes")).to_be_enabled()
    settled(page)
    expect(metric(page, "Inserts")).to_have_text(str(items - 1))
    assert metric(page, "Steel").inner_text() != steel
    assert banner.locator("li").count() > lines
    assert banner.evaluate("banner => banner.scrollHeight <= banner.clientHeight + 1")
    assert grid.bounding_box()["y"] == pytest.approx(top_px, abs=2)
    assert steel_list(page) != listed
    assert any("2030" in str(cell) for row in listed for cell in row)


def steel_list(page):
    book = openpyxl.load_workbook(io.BytesIO(saved(page, "Steel list for the yard")))
    return [row for sheet in book for row in sheet.values]


@pytest.mark.slow
def test_users_text_stays_text(page, fleet):
    page.goto(fleet)
    expect(main(page).get_by_role("link", name="Nord").first).to_be_visible()
    shown = main(page).get_by_role("link", name="Nord").first.locator("p").inner_text()
    assert shown.replace("\u2060", "") == MARKUP
    main(page).get_by_role("link", name="Nord").first.click()
    expect(page.locator("h1")).to_have_text(MARKUP)
    main(page).get_by_text(re.compile("^Spaces")).click()
    expect(page.locator(".ytick")).to_have_count(len(NAMES))
    expect(page.locator(".xtick")).to_have_text(["deck plating"])
    assert {tick.strip() for tick in page.locator(".ytick").all_text_contents()} == set(NAMES)
    go_to(page, "Members")
    page.get_by_role("textbox", name="Search").fill("1+1")
    [_, row] = saved(page, "Download all rows").decode().splitlines()
    assert row.startswith("'=1+1,P,plate,Renew")
    go_to(page, "Member")
    expect(page.locator("h1")).to_have_text("<b>x</b>")
    page.get_by_role("tab", name="Findings").click()
    expect(main(page).get_by_text(" ".join(NAMES), exact=True).first).to_be_visible()


@pytest.mark.slow
def test_a_finding_with_a_photograph_is_added_on_a_tablet(new_page, fleet):
    page = new_page(width=820)
    page.goto(f"{fleet}/member?{urlencode({'ship': MARKUP, 'member': '#x'})}")
    page.get_by_role("tab", name="Findings").click()
    settled(page)
    photograph = io.BytesIO()
    turned = Image.Exif()
    turned[ExifTags.Base.Orientation] = 6
    Image.new("RGB", (640, 480), "sienna").save(photograph, "JPEG", exif=turned)
    type_date(page, "Seen on", "2025-03-02")
    page.get_by_role("textbox", name="What was seen").fill("Paint is breaking down")
    with page.expect_response(re.compile("upload_file")):
        drop(page, ("paint.jpg", photograph.getvalue()))
    settled(page)
    page.get_by_role("button", name="Add to the record").click()
    expect(main(page)).to_contain_text("The remark of 2 Mar 2025 is on record")
    expect(page.locator(".st-key-done .hm-verdict")).to_be_in_viewport()
    shown = main(page).get_by_test_id("stImage").locator("img")
    expect(shown).to_have_js_property("naturalHeight", 426)
    assert main(page).evaluate("main => main.scrollWidth <= main.clientWidth")
