"""A real dashboard process, and a real browser to use it with."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

from playwright.sync_api import expect

OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1[:/])")
WAIT_S = 120  # generous: these tests time nothing, and may share a core


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


@contextmanager
def process(port, *arguments):
    """Run a Python module that listens on `port`. Yields its address; fails if a page did."""
    with tempfile.TemporaryFile("w+") as log:
        command = [sys.executable, "-m", *map(str, arguments)]
        child = subprocess.Popen(
            command, stdout=log, stderr=log, env=os.environ | {"NO_COLOR": "1"}
        )
        try:
            _await(port, child)
            yield f"http://127.0.0.1:{port}"
        finally:
            child.kill()
            child.wait()
            log.seek(0)
            said = log.read()
            print(said)
    assert not re.search("The page .* failed|Uncaught app", said)


def _await(port, child):
    for _ in range(WAIT_S * 10):
        assert child.poll() is None, "the server stopped"
        try:
            socket.create_connection(("127.0.0.1", port)).close()
        except OSError:
            time.sleep(0.1)
        else:
            return
    raise TimeoutError(f"nothing listens on port {port}")


def dashboard(database, *options, port=None):
    port = port or free_port()
    return process(port, "hullmargin", "--db", database, "dashboard", "--port", port, *options)


def chromium(playwright):
    """The system's, else Playwright's own; None if there is neither."""
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    path = next(filter(None, found), None) or shutil.which(playwright.chromium.executable_path)
    return path and playwright.chromium.launch(executable_path=path)


def settled(page):
    """Wait until the page's script has run and its elements are drawn."""
    expect(page.locator("h1").first).to_be_visible(timeout=WAIT_S * 1000)
    page.wait_for_function(
        """() => {
            const busy = !document.querySelector('[data-test-script-state=notRunning]')
                || document.querySelector('[data-stale=true], [data-testid=stSkeleton]');
            window.quietSince = busy ? 0 : window.quietSince || Date.now();
            if (busy || Date.now() - window.quietSince < 400) return false;
            window.quietSince = 0;
            return true;
        }"""
    )


def main(page):
    return page.get_by_test_id("stMain")


def go_to(page, name):
    page.get_by_test_id("stSidebar").get_by_role("link").filter(
        has=page.get_by_text(name, exact=True)
    ).click()
    settled(page)


def choose(page, label, option):
    main(page).get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()
    settled(page)


def type_date(page, label, day, leave=True):
    field = page.get_by_test_id("stDateInput").filter(has_text=label)
    field.get_by_role("spinbutton").first.click()
    page.keyboard.type(day.replace("-", ""))
    if leave:
        page.keyboard.press("Escape")
        page.locator("h1").first.click()
        settled(page)


def click_cell(page, row, x_px=60):
    """The first grid is a canvas, so its cells are found by position."""
    grid = page.get_by_test_id("stDataFrame").first
    grid.scroll_into_view_if_needed()
    grid.click(position={"x": x_px, "y": 35 + 32 * row + 16}, delay=50)


def swipe_up(page, element):
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    finger = page.context.new_cdp_session(page)
    steps = [("touchStart", 0), *(("touchMove", up_px) for up_px in (20, 60, 120, 120))]
    for kind, up_px in steps:
        points = [{"x": x, "y": y - up_px}]
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    page.wait_for_timeout(200)  # a finger that has come to rest does not fling the page
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def downloaded(page, name):
    with page.expect_download() as waiting:
        page.get_by_role("button", name=name).click()
    return waiting.value.path().read_bytes()


def saved(page, name):
    """A download that goes by way of a dialog."""
    page.get_by_role("button", name=name).click()
    content = downloaded(page, "Save the file")
    page.get_by_role("dialog").get_by_role("button", name="Close").click()
    return content
