"""Sign-in through a real OpenID Connect provider on loopback."""

import json
from contextlib import closing
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from monitor.usecases.admin.accounts import add_user, remove_user, trail
from monitor.usecases.records.particulars import edit_ship
from monitor.usecases.session import open_session
from tests.dashboards.served import dashboard, free_port, go_to, main, process, settled, type_date
from tests.dashboards.ships import register, survey
from tests.support import import_ship, import_survey

OWNER, SURVEYOR, LEAVER = "owner@example.com", "surveyor@example.com", "leaver@example.com"
UNVERIFIED = {"sub": "unverified", "email": OWNER, "email_verified": False}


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
    expect(main(owner).get_by_role("link", name="North")).to_be_visible()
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
