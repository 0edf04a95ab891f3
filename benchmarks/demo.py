"""How soon the first `hullmargin demo` shows a ship, against building the whole fleet first.

Run as `python -m benchmarks.demo`. Both times run from the start of the command.
"""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from hullmargin.demo.fleet import SHIPS
from tests.dashboards import served

MOST_RATIO = 0.25


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        page, port = served.chromium(playwright).new_page(), served.free_port()
        page.set_default_timeout(900_000)
        command = ("hullmargin", "--db", Path(folder) / "demo.db", "demo", "--port", port)
        began = time.perf_counter()
        with served.process(port, *command) as url:
            open_s = time.perf_counter() - began
            page.goto(url)
            page.get_by_text("Fleet summary as PDF").wait_for()
            shown_s = time.perf_counter() - began
            page.get_by_text("More simulated ships").wait_for(state="detached")
            page.locator(".hm-metric b").first.filter(has_text=str(len(SHIPS))).wait_for()
            whole_s = time.perf_counter() - began
    print(f"The whole fleet is shown after {whole_s:.1f} s. The target is {MOST_RATIO} of that.")
    print(f"The pages answer after {open_s:.1f} s: {open_s / whole_s:.2f}")
    print(f"The first ship is shown after {shown_s:.1f} s: {shown_s / whole_s:.2f}")


if __name__ == "__main__":
    main()
