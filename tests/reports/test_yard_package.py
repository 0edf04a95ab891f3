import io

import numpy as np
import openpyxl
import pypdf
import pytest

from monitor.reports.yard.package import package
from monitor.reports.yard.steel_list import steel_list
from monitor.usecases.plan.docking import plan
from tests.forecast.assessed import assessed, day, plates


@pytest.fixture(scope="module")
def planned():
    """A plate of 4 x 2 x 20 x 7.85 = 1,256 kg; a T of 4 x (6 + 2) x 7.85 = 251 kg; one unsized."""
    design = plates(
        4,
        member=["#strong[Deck] 1", "Longitudinal", "Longitudinal", "No size"],
        member_id=[0, 1, 1, 2],
        part=["plate", "web", "flange", "plate"],
        profile=["", "T 300x20+100x20", "T 300x20+100x20", ""],
        category=["deck plating", "longitudinal", "longitudinal", "floor"],
        space_1=["Tank 10", "Tank 10", "Tank 10", "Tank 2"],
        frame_from=[10, 10, 10, 40],
        frame_to=[15, 15, 15, np.nan],
        length_m=[4, 4, 4, np.nan],
    )
    ship = assessed(design, {day(2025): [16, 16, 20, 16]})
    return ship, plan(ship, day(2025), day(2025))


def test_each_space_has_its_sketch_and_items_and_no_price(planned):
    pages = pypdf.PdfReader(io.BytesIO(package(*planned).content)).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert text.index("2 Tank 2") < text.index("3 Tank 10") < text.index("Order list")
    assert "Fr.10-15, 4000 × 2000 × 20, A" in text  # on the sketch
    assert "#strong[Deck] 1 C Fr.10-15 4000 × 2000 × 20 A 1,256" in text
    assert "Longitudinal C Fr.10-15 4000 of T 300x20+100x20 A 251" in text
    assert "Total 3 1 1,507" in text
    assert "USD" not in text


def test_the_workbook_orders_the_same_steel(planned):
    orders = list(openpyxl.load_workbook(io.BytesIO(steel_list(planned[1])))["Order list"].values)
    assert ("A", 20, 8, 4, 2, 2, 1, 1256) in orders
    assert ("A", "T 300x20+100x20", "20/20", 4, 4, 1, 0, 251.2) in orders
