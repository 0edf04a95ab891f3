"""Sign-in through a real OpenID Connect provider on loopback."""

import io
import json
import re
from contextlib import closing
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from monitor.usecases.admin.accounts import add_user, remove_user, trail
from monitor.usecases.records.particulars import edit_ship
from monitor.usecases.session import open_session
from tests import docking
from tests.dashboards.served import (
    choose,
    dashboard,
    downloaded,
    free_port,
    go_to,
    main,
    process,
    settled,
    type_date,
)
from tests.dashboards.ships import register, survey
from tests.support import import_ship, import_survey

OWNER, SURVEYOR, LEAVER = "owner@example.com", "surveyor@example.com", "leaver@example.com"
ATTENDING, COLLEAGUE = "attending@example.com", "colleague@example.com"
UNVERIFIED = {"sub": "unverified", "email": OWNER, "email_verified": False}

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def company(tmp_path_factory):
    folder, port, provider_port = tmp_path_factory.mktemp("company"), free_port(), free_port()
    with closing(open_session(folder / "company.db")) as session:
        for ship in ("North", "South"):
            import_ship(session, register(ship, [f"{ship} deck 1"]))
            import_survey(session, survey(ship, "2025-01-01", {f"{ship} deck 1": 7.9}))
            edit_ship(session, ship, {"Fleet": f"{ship} Line"})
        add_user(session, OWNER, "owner", fleets=["North Line"])
        add_user(session, LEAVER, "owner", fleets=["North Line"])
        add_user(session, SURVEYOR, "surveyor", ships=["South"])
        docking.load_ship(session)
        for email in (ATTENDING, COLLEAGUE):
            add_user(session, email, "surveyor", ships=[docking.SHIP])
        settings = folder / "sign-in.toml"
        settings.write_text(
            f"""[auth]
            redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
            cookie_secret = "{"x" * 40}"
            client_id = "hullmargin"
            client_secret = "for tests"
            server_metadata_url = "http://127.0.0.1:{provider_port}/.well-known/openid-configuration"
            """
        )
        provider = (
            "oidc_provider_mock",
            "-p",
            provider_port,
            "--user-claims",
            json.dumps(UNVERIFIED),
        )
        with (
            process(provider_port, *provider),
            dashboard(folder / "company.db", "--sign-in", settings, port=port) as url,
        ):
            yield url, session


def signed_in(page, url, subject):
    page.goto(url)
    page.get_by_role("button", name="Sign in").click()
    page.locator("input[name=sub]").first.fill(subject)
    page.get_by_role("button", name="Authorize", exact=True).click()
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()
    settled(page)
    return page


def test_nothing_is_shown_before_sign_in(new_page, company):
    page = new_page()
    page.goto(f"{company[0]}/members?ship=North")
    expect(page.get_by_role("button", name="Sign in")).to_be_visible()
    assert "North" not in page.locator("body").inner_text()


def test_each_user_sees_their_own_ships_whatever_the_address_or_the_cache_holds(new_page, company):
    url, session = company
    surveyor = signed_in(new_page(), url, SURVEYOR)
    go_to(surveyor, "Member")
    expect(surveyor.locator("h1")).to_have_text("South deck 1")
    surveyor.get_by_role("tab", name="Record a repair").click()
    type_date(surveyor, "Fitted on", "2025-02-01")
    surveyor.get_by_role("button", name="Record the repair").click()
    expect(main(surveyor)).to_contain_text("is on record")
    assert trail(session, "South").who.iloc[-1] == SURVEYOR

    owner = signed_in(new_page(), url, OWNER)
    expect(main(owner).get_by_role("link", name="North").first).to_be_visible()
    assert "South" not in owner.content()
    for name in ("member", "reports"):
        owner.goto(f"{url}/{name}?{urlencode({'ship': 'South'})}")
        expect(main(owner)).to_contain_text("There is no ship 'South'")
        assert "deck 1" not in owner.content()
    go_to(owner, "Import")
    expect(main(owner)).to_contain_text("Your account reads and plans")
    owner.get_by_role("button", name="Sign out").click()
    # The provider may ask whether to end its own session too.
    expect(owner.get_by_role("button", name="Sign out")).to_have_count(0)
    owner.goto(url)
    expect(owner.get_by_role("button", name="Sign in")).to_be_visible()


def test_an_unverified_address_gets_no_account(new_page, company):
    page = signed_in(new_page(), company[0], "unverified")
    expect(main(page)).to_contain_text("no verified e-mail address")
    assert "North" not in page.content()


def test_a_removed_user_loses_a_download_that_is_already_offered(new_page, company):
    url, session = company
    page = signed_in(new_page(), url, LEAVER)
    go_to(page, "Members")
    page.get_by_role("button", name="Download all").click()
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_role("button", name="Save the file")).to_be_visible()
    remove_user(session, LEAVER)
    dialog.get_by_role("button", name="Save the file").click()
    expect(dialog).to_contain_text("Failed to generate")
    dialog.get_by_role("button", name="Close").click()
    go_to(page, "Ship")
    expect(main(page)).to_contain_text(f"Ask an administrator to add {LEAVER}")


def tab(page, name):
    page.get_by_role("tab", name=name).click()
    settled(page)


def press(page, name, said):
    page.get_by_role("button", name=name).click()
    expect(main(page)).to_contain_text(said)
    settled(page)


def upload(page, url, name, content):
    page.goto(f"{url}/import?ship={docking.SHIP}")
    page.locator("input[type=file]").first.set_input_files(
        {"name": name, "mimeType": "", "buffer": content}
    )
    press(page, "Store the survey", "Stored")


def decide(page, part, kind, where, reason, due=""):
    tab(page, "Decisions")
    choose(page, "Part, worst first", part)
    choose(page, "Decision", kind)
    choose(page, "Where", where)
    type_date(page, "Decided on", "2025-06-05")
    if due:
        type_date(page, "Due by", due)
    page.get_by_label("Reason").fill(reason)
    press(page, "Record the decision", "The decision is on record")


def test_two_surveyors_carry_a_three_day_docking_to_its_issued_summary(new_page, company):
    url = company[0]
    first, _, third = docking.DAY_FILES
    page = signed_in(new_page(width=900), url, ATTENDING)
    upload(page, url, first.name, first.content)

    # On the second day, the 9.1 mm that was read on scale is gauged again, on a tablet.
    go_to(page, "Survey")
    tab(page, "Type readings")
    type_date(page, "Gauged on", "2025-06-03")
    page.get_by_label("Another member").fill("Deck 2")
    page.keyboard.press("Enter")
    settled(page)
    page.get_by_role("spinbutton", name=re.compile("^aft")).fill("19")
    page.keyboard.press("Tab")
    expect(main(page).locator(".hm-badge")).to_have_text("Acceptable")
    press(page, "Save the readings", "1 reading is on record")

    upload(page, url, third.name, third.content)
    go_to(page, "Survey")
    decide(
        page,
        "Bottom 1 (P, plate)",
        "Accept what the rule leaves to class",
        "point bellmouth",
        "Isolated pit",
    )
    decide(
        page,
        "Deck 3 (P, plate)",
        "Defer its repair: a condition of class",
        "forward",
        "No plate in stock",
        "2025-12-01",
    )
    tab(page, "Summary")
    page.get_by_label("Close-up survey").fill("All topside tanks")
    press(page, "Save the texts", "are saved")
    tab(page, "Sign-off")
    press(page, "Show the draft", "1 part is neither renewed nor deferred")

    # While she reads the draft, her colleague records the crop.
    other = signed_in(new_page(), url, COLLEAGUE)
    other.goto(f"{url}/member?{urlencode({'ship': docking.SHIP, 'member': 'Deck 1'})}")
    tab(other, "Record a repair")
    type_date(other, "Fitted on", "2025-06-05")
    for label, typed in (("Point", "aft"), ("Length (m)", "1.6"), ("Breadth (m)", "1.2")):
        other.get_by_label(label, exact=True).fill(typed)
    press(other, "Record the repair", "is on record")

    press(page, "Sign off and lock", "records changed since the draft")
    press(page, "Show the draft", "Sign off and lock")
    press(page, "Sign off and lock", "The survey is signed off")
    summary = PdfReader(io.BytesIO(downloaded(page, "Issued summary")))
    said = " ".join(" ".join(sheet.extract_text() for sheet in summary.pages).split())
    for words in (
        "Intermediate survey of 2025-06-02 to 2025-06-04, with the records up to 2025-06-05",
        f"signed off and locked by {ATTENDING}",
        "1 part must be renewed",
        "All topside tanks",
        "Deferred to 2025-12-01 (forward)",
        "Accepted (point bellmouth)",
        "aft, 1.6 x 1.2 m",
    ):
        assert words in said
    assert "DRAFT" not in said
    go_to(other, "Fleet")
    expect(main(other)).to_contain_text("1 condition of class is overdue")
