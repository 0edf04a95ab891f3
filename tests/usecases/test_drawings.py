import io
import struct
import zlib
from datetime import date

import openpyxl
import pypdf
import pytest
from openpyxl.drawing.image import Image as SheetPicture
from PIL import Image

import importers
from monitor.reports.condition import pictures
from monitor.reports.yard.package import package
from monitor.usecases.assess.assessment import assess
from monitor.usecases.plan import pins
from monitor.usecases.plan.docking import plan
from monitor.usecases.plan.results import by_insert
from monitor.usecases.records import drawings
from monitor.vocabulary.files import Source
from monitor.vocabulary.locations import Location
from monitor.vocabulary.problems import Refused
from tests.support import import_survey
from tests.usecases import long_ship
from tests.usecases.long_ship import NAME, SURVEYED, gauge, sound


def picture(size=(800, 300), kind="PNG", colour="white"):
    Image.new("RGB", size, colour).save(content := io.BytesIO(), kind)
    return content.getvalue()


def part(session, member):
    parts = session.facts(NAME).parts
    return int(parts.index[parts.member == member][0])


def with_a_deck_plan(session):
    """Frame 10 is at x = 0.2 and frame 50 at 0.8, so a frame is 0.015."""
    long_ship.load(session)
    gauge(session, sound() | {("Deck B2", "plate", "fwd"): 15, ("Longi 1", "web", "Fr.50"): 15})
    drawings.add_drawings(
        session, NAME, [importers.read_drawing(Source("Deck plan.png", picture()))]
    )
    drawings.fix_frames(session, NAME, 1, (10, (0.2, 0.9)), (50, (0.8, 0.88)))
    drawings.place_strake(session, NAME, 1, part(session, "Deck B3"), (0.5, 0.4))
    for frame in (30.0, 50.0):
        at = Location(frame, frame)
        drawings.place(session, NAME, 1, part(session, "Longi 1"), (frame / 100, 0.7), at)


@pytest.fixture
def ship(new_session):
    return new_session("sqlite", with_a_deck_plan)


def test_a_strake_is_placed_at_once_and_pins_take_the_colour_of_any_date(ship):
    (drawing,) = drawings.drawings(ship, NAME)
    rows = pins.pins(assess(ship, NAME), drawing)
    assert rows.member.tolist() == ["Deck B1", "Deck B2", "Deck B3", "Longi 1", "Longi 1"]
    assert [*rows.x0[:3], rows.x1[2], rows.y0[0]] == pytest.approx([0.05, 0.35, 0.65, 0.95, 0.4])
    assert rows.sign.tolist() == ["", "R", "", "", "R"]
    gauge(ship, {("Longi 1", "web", "Fr.31"): 16.5}, date(2026, 1, 1))
    assert pins.pins(assess(ship, NAME), drawing).sign.tolist() == ["", "R", "", "S", "R"]
    assert set(pins.pins(assess(ship, NAME, date(2020, 1, 1)), drawing).status) == {"not_gauged"}


def test_a_pin_moves_and_comes_off(ship):
    drawings.place(ship, NAME, 1, part(ship, "Deck B1"), (0.1, 0.1))
    drawings.unpin(ship, NAME, 1, drawings.drawings(ship, NAME)[0].pins[2])
    assert [pin.y0 for pin in drawings.drawings(ship, NAME)[0].pins] == [0.4, 0.4, 0.7, 0.1]
    with pytest.raises(Refused, match="off the drawing"):
        drawings.place(ship, NAME, 1, part(ship, "Deck B1"), (float("nan"), 0.1))
    drawings.remove_drawing(ship, NAME, 1)
    assert drawings.drawings(ship, NAME) == []


def test_the_package_and_the_report_use_her_drawing(ship):
    assessment, own = assess(ship, NAME), drawings.pinned_drawings(ship, NAME)
    result = plan(assessment, SURVEYED, SURVEYED)
    plate = pins.inserts_on(assessment, own[0][0], by_insert(result.items)).iloc[0]
    assert [plate.x0, plate.x1] == pytest.approx([0.5, 0.65])  # frames 30 to 40
    pages = pypdf.PdfReader(io.BytesIO(package(assessment, result, "", own).content)).pages
    assert "On Deck plan." in pages[1].extract_text()
    on_hers, key = pictures.drawings(assessment, own)[3:5]
    assert on_hers.caption.startswith("Deck plan")
    named = key.rows[["member", "lowest_mm", "location"]].to_numpy().tolist()
    assert named == [["Deck B2", 15, "forward"], ["Longi 1", 15, "Fr.50"]]


def test_a_workbooks_sketches_are_kept_but_not_its_logo(ship):
    book = openpyxl.Workbook()
    for row in (
        ["Survey date", "2026-01-01"],
        ["Member", "Side", "Gauged (mm)"],
        ["Bottom", "C", 19],
    ):
        book.active.append(row)
    book.active.add_image(SheetPicture(io.BytesIO(picture((120, 60)))))
    book.create_sheet("Hold 3").add_image(SheetPicture(io.BytesIO(picture(colour="grey"))))
    book.save(content := io.BytesIO())
    import_survey(ship, Source("TM.xlsx", content.getvalue()), ship=NAME)
    assert [one.name for one in drawings.drawings(ship, NAME)] == ["Deck plan", "TM: Hold 3"]


def test_a_page_of_a_pdf_is_drawn_at_200_dots_an_inch():
    source = Source("Shell.pdf", picture((720, 360), "PDF"))  # ten inches by five
    drawing = importers.read_drawing(source)
    assert (drawing.width_px, drawing.height_px) == (2000, 1000)
    with pytest.raises(Refused, match="1 page, and no page 2"):
        importers.read_drawing(source, 2)


def claiming(side_px):
    """A PNG whose header alone says that it is that large."""
    header = b"IHDR" + struct.pack(">II", side_px, side_px) + picture()[24:29]
    return picture()[:12] + header + struct.pack(">I", zlib.crc32(header)) + picture()[33:]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        pytest.param(lambda: claiming(9000), "over 80 megapixels", id="large"),
        pytest.param(lambda: claiming(90_000), "over 80 megapixels", id="vast"),
        pytest.param(lambda: bytes(25_000_001), "over 25 MB", id="heavy"),
        pytest.param(lambda: picture()[:200], "not a whole", id="cut short"),
        pytest.param(lambda: b"%PDF-1.4 and no more", "damaged", id="damaged"),
    ],
)
def test_what_is_too_large_or_no_drawing_is_refused(content, reason):
    with pytest.raises(Refused, match=reason):
        importers.read_drawing(Source("drawing", content()))
