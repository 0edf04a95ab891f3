"""Follows the three guides in a browser, each from an empty database, and takes their pictures.

python -m docs.take_pictures [surveyor] [owner] [architect]

It needs the development install, and Chromium.
"""

import io
import os
import sys
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

from tests.dashboards import served
from tests.dashboards.served import choose, go_to, main, settled, type_date

PICTURES = Path(__file__).parent / "pictures"
EXAMPLES = Path(__file__).parents[1] / "examples"
WIDTH_PX, HEIGHT_PX = 1200, 900


def keep(picture: Image.Image, name: str) -> None:
    """A palette makes the file a third of the size."""
    picture.convert("RGB").quantize(255).save(PICTURES / f"{name}.png", optimize=True)
    print(f"Took {name}.png", flush=True)


def take(page: Page, name: str, height_px: int = HEIGHT_PX) -> None:
    page.set_viewport_size({"width": WIDTH_PX, "height": height_px})
    page.mouse.move(0, 0)
    settled(page)
    main(page).evaluate("main => main.scrollTo(0, 0)")
    page.wait_for_timeout(1500)  # charts are drawn after the page has settled
    keep(Image.open(io.BytesIO(page.screenshot())), name)
    page.set_viewport_size({"width": WIDTH_PX, "height": HEIGHT_PX})


def take_pages(pdf: bytes, name: str, numbers: tuple[int, ...]) -> None:
    document = pypdfium2.PdfDocument(pdf)
    pages = [document[number].render(scale=1).to_pil() for number in numbers]
    size = (sum(it.width + 8 for it in pages) + 8, max(it.height for it in pages) + 16)
    sheet, left = Image.new("RGB", size, "lightgrey"), 8
    for it in pages:
        sheet.paste(it, (left, 8))
        left += it.width + 8
    keep(sheet, name)


def press(page: Page, name: str, role: str = "button") -> None:
    page.get_by_role(role, name=name).first.click()
    settled(page)


def fill(page: Page, label: str, text: str) -> None:
    page.get_by_role("textbox", name=label, exact=True).fill(text)


def drop(page: Page, *names: str) -> None:
    go_to(page, "Import")
    page.locator("input[type=file]").set_input_files([EXAMPLES / name for name in names])


def surveyor(page: Page) -> None:
    drop(page, "tm-forms.xlsx")
    expect(page.get_by_role("button", name="Store the survey")).to_be_visible()
    take(page, "import", 940)
    press(page, "Store the survey")
    press(page, "Open the ship", "link")
    press(page, "The worst member's history", "link")
    press(page, "Record a repair", "tab")
    type_date(page, "Fitted on", "2025-05-20")
    take(page, "repair", 1400)
    press(page, "Record the repair")
    expect(main(page)).to_contain_text("is on record")
    go_to(page, "Survey")
    expect(main(page)).to_contain_text("Days of gauging")
    take(page, "progress", 855)
    press(page, "Decisions", "tab")
    main(page).get_by_role("combobox", name="Part, worst first").click()
    page.get_by_role("option", name="Hopper longitudinal L3").first.click()
    settled(page)
    choose(page, "Decision", "Defer its repair: a condition of class")
    choose(page, "Where", "The whole part")
    type_date(page, "Decided on", "2025-05-21")
    type_date(page, "Due by, if deferred", "2025-08-21")
    fill(page, "Reason", "No profile in stock")
    press(page, "Record the decision")
    expect(main(page)).to_contain_text("The decision is on record")
    press(page, "Summary", "tab")
    fill(page, "Close-up survey", "No.3 hold and its double bottom tank.")
    press(page, "Save the texts")
    press(page, "Sign-off", "tab")
    press(page, "Show the draft")
    press(page, "Sign off and lock")
    take_pages(served.downloaded(page, "Issued summary"), "summary", (0, 1))


def bulker(page: Page) -> None:
    drop(page, "ship.xlsx", "survey-2020.csv", "survey-2025.xlsx")
    press(page, "Store the ship")
    press(page, "Store the survey")
    press(page, "Open the ship", "link")


def owner(page: Page) -> None:
    bulker(page)
    take(page, "ship", 1050)
    press(page, "The worst member's history", "link")
    take(page, "member", 920)
    go_to(page, "Forecast")
    go_to(page, "Docking plan")
    type_date(page, "Docking", "2030-09-01")
    type_date(page, "Within limits until", "2033-09-01")
    press(page, "Save the plan")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(main(page)).to_contain_text("Saved by")
    take(page, "plan", 1100)
    served.saved(page, "Steel list for the yard")
    go_to(page, "Reports")
    press(page, "Write the condition report")
    take_pages(served.downloaded(page, "Download the condition report"), "report", (0, 2))


def architect(page: Page) -> None:
    drop(page, "quick-ship.xlsx")
    press(page, "Store the ship")
    go_to(page, "Model")
    take(page, "model", 1150)
    bulker(page)
    go_to(page, "Hull girder")
    take(page, "girder", 1350)
    press(page, "Engineering margins", "tab")
    press(page, "What to do", "tab")
    expect(main(page)).to_contain_text("Steel that restores the section")


GUIDES = {guide.__name__: guide for guide in (surveyor, owner, architect)}

if __name__ == "__main__":
    expect.set_options(timeout=served.WAIT_S * 1000)
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = served.chromium(playwright)
        for name in sys.argv[1:] or GUIDES:
            os.environ["LOGNAME"] = name  # who the pages say has signed or saved
            with served.dashboard(Path(folder) / f"{name}.db") as url:
                page = browser.new_page(viewport={"width": WIDTH_PX, "height": HEIGHT_PX})
                page.set_default_timeout(served.WAIT_S * 1000)
                page.goto(url)
                settled(page)
                GUIDES[name](page)
                page.close()
