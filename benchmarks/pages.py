"""Warm page changes and filters in Chromium, on a simulated ship of 50,000 parts and five surveys.

Then the 3D view of a modelled ship of 10,000 parts, beside her Ship page.
Run as `python -m benchmarks.pages`, with `3d` for that alone.
A time runs from the click or key to the page's last change.
"""

import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from urllib.parse import urlencode

from playwright.sync_api import Page, Playwright, sync_playwright

from benchmarks import large_ship, modelled_ship
from monitor.usecases.session import open_session
from tests.dashboards import served

ROUNDS, MOST_RATIO, FLOOR_S = 5, 3, 1.0
PAGES = [
    "Fleet", "Ship", "Members", "Member", "Spaces", "Hull girder", "Forecast", "Docking plan",
    "What to gauge", "Reports", "Records", "Import",
]  # fmt: skip
_WATCH = """
for (const event of ["pointerdown", "keydown"])
    addEventListener(event, () => { window.began = window.changed = performance.now(); }, true);
// A drop-down clears what it said to screen readers seconds later, during some other page's turn.
const announced = change => change.target.closest?.("[data-live-announcer]");
new MutationObserver(changes => changes.every(announced) || (window.changed = performance.now()))
    .observe(document, { subtree: true, childList: true, characterData: true });
"""
_QUIET = """() => document.querySelector("[data-test-script-state=notRunning]")
    && !document.querySelector("[data-stale=true], [data-testid=stSkeleton]")
    && performance.now() - window.changed > 1000"""


def watched(playwright: Playwright) -> Page:
    """A browser's page that `timed` can time."""
    page = served.chromium(playwright).new_page(viewport={"width": 1400, "height": 1000})
    page.add_init_script(_WATCH)
    return page


def timed(page: Page, act: Callable[[], object]) -> float:
    act()
    page.wait_for_function(_QUIET, polling=100, timeout=300_000)
    return float(page.evaluate("window.changed - window.began")) / 1000


def change_s(page: Page, name: str) -> float:
    links = page.get_by_test_id("stSidebar").get_by_role("link")
    return timed(page, links.filter(has=page.get_by_text(name, exact=True)).click)


def baseline_s(page: Page, folder: Path) -> float:
    script, port = folder / "one_line.py", served.free_port()
    script.write_text("import streamlit as st, time; st.button('Again'); st.text(time.time())")
    options = ["--server.address=127.0.0.1", "--server.headless=true", f"--server.port={port}"]
    options += ["--browser.gatherUsageStats=false", "--server.fileWatcherType=none"]
    with served.process(port, "streamlit", "run", script, *options) as url:
        page.goto(url)
        button = page.get_by_role("button", name="Again")
        return median(timed(page, button.click) for _ in range(ROUNDS + 1))


def one_round(page: Page, number: int) -> dict[str, float]:
    times = {}
    for name in [*PAGES[1:], PAGES[0]]:
        times[name] = change_s(page, name)
        if name == "Members":
            search = page.get_by_role("textbox", name="Search")
            search.fill(f"deck 1{number}")
            times["Members, search"] = timed(page, lambda search=search: search.press("Enter"))
            page.get_by_role("combobox", name="Side").click()
            option = page.get_by_role("option", name="Port")
            times["Members, filter"] = timed(page, option.click)
            # The address keeps both, and the next round is to list every member again.
            timed(page, lambda: page.keyboard.press("Backspace"))
            page.keyboard.press("Escape")
            search.fill("")
            timed(page, lambda search=search: search.press("Enter"))
    return times


def in_three_dimensions() -> None:
    with TemporaryDirectory() as name, sync_playwright() as playwright:
        database = Path(name, "ship.db")
        with closing(open_session(database)) as session:
            parts = modelled_ship.load(session)
        page = watched(playwright)
        with served.dashboard(database) as url:
            page.goto(f"{url}/import?{urlencode({'ship': modelled_ship.NAME})}")
            served.settled(page)
            # Each is reached from a light page, so that neither pays for clearing the other away.
            cold, *warm = (
                [change_s(page, name) for name in ("Ship", "Import", "3D view", "Import")][::2]
                for _ in range(ROUNDS + 1)
            )
    ship_s, solid_s = map(median, zip(*warm, strict=True))
    outcome = "met" if solid_s <= MOST_RATIO * ship_s else "MISSED"
    print(
        f"3D view of {parts:,} parts: {solid_s:.2f} s warm, {solid_s / ship_s:.1f} times the Ship "
        f"page's {ship_s:.2f} s: {outcome} ({cold[1]:.1f} s the first time)"
    )


def first_visit_s(page: Page, database: Path, reading_s: float) -> float:
    """Of the Ship page on a new server, after so long on the Import page with the ship chosen."""
    with served.dashboard(database) as url:
        page.goto(f"{url}/import?{urlencode({'ship': large_ship.NAME})}")
        served.settled(page)
        page.wait_for_timeout(1000 * reading_s)
        return change_s(page, "Ship")


def main() -> None:
    with TemporaryDirectory() as name, sync_playwright() as playwright:
        database = Path(name, "ship.db")
        with closing(open_session(database)) as session:
            large_ship.load(session)
        page = watched(playwright)
        base_s = baseline_s(page, Path(name))
        with served.dashboard(database) as url:
            page.goto(f"{url}/import?{urlencode({'ship': large_ship.NAME})}")
            served.settled(page)
            cold, *warm = (one_round(page, number) for number in range(ROUNDS + 1))
        firsts = {
            reading_s: median(first_visit_s(page, database, reading_s) for _ in range(3))
            for reading_s in (0, 3)
        }
    most_s = max(MOST_RATIO * base_s, FLOOR_S)
    print(f"A one-line page's rerun: {base_s:.2f} s. Target: at most {most_s:.2f} s.")
    for step, first_s in cold.items():
        warm_s = median(times[step] for times in warm)
        outcome = "met" if warm_s <= most_s else "MISSED"
        print(f"{step:<16} {warm_s:.2f} s warm: {outcome} ({first_s:.1f} s the first time)")
    for reading_s, first_s in firsts.items():
        ratio = first_s / median(times["Ship"] for times in warm)
        print(
            f"The first visit to Ship, after {reading_s} s on another page: {first_s:.2f} s, "
            f"{ratio:.1f} times the warm one: {'met' if ratio <= MOST_RATIO else 'MISSED'}"
        )


if __name__ == "__main__":
    if sys.argv[1:] != ["3d"]:
        main()
    in_three_dimensions()
