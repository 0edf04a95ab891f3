import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.dashboards import served


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        if not (launched := served.chromium(playwright)):
            missing = "Chromium is not installed"
            (pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip)(missing)
        expect.set_options(timeout=served.WAIT_S * 1000)
        yield launched
        launched.close()


@pytest.fixture
def new_page(browser):
    """Each page is a visitor of its own. None may ask the internet for anything."""
    contexts, outside = [], []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    def make(width=1280, touch=False):
        viewport = {"width": width, "height": 1000}
        contexts.append(browser.new_context(viewport=viewport, has_touch=touch, is_mobile=touch))
        contexts[-1].set_default_timeout(served.WAIT_S * 1000)
        contexts[-1].route(served.OUTSIDE, refuse)
        return contexts[-1].new_page()

    make.outside = outside
    yield make
    for context in contexts:
        context.close()
