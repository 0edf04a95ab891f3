import pandas as pd
import pytest

from monitor.reports import pdf
from monitor.reports.blocks import STATUSES, Field, Page, Table, Text, number
from tests.reports.odd_ship import pages_of

PAGE = Page("Title", "Subject", "Footer")


def test_headings_repeat_on_every_page_of_a_table():
    rows = pd.DataFrame({"name": [f"Plate {at}" for at in range(150)], "space": "Hold 1"})
    fields = {"name": Field("Member name"), "status": Field("Status", badges=STATUSES)}
    pages = pages_of(pdf.as_pdf(PAGE, [Table(fields, rows.assign(status="renew"), by="space")]))
    assert len(pages) > 2
    assert all("Member name Status Hold 1" in page for page in pages)
    assert " ".join(pages).count("Renew") == 150


def test_a_script_with_no_font_is_warned_of(monkeypatch):
    monkeypatch.setattr(pdf, "_system_fonts", list)
    document = pdf.as_pdf(PAGE, [Text("Deck 甲板")])
    assert "板 甲" in document.warnings[0]
    assert "no font was found" in pages_of(document)[0]


def test_a_system_font_spares_the_warning(monkeypatch):
    """STIX has the mathematical bold A, and DejaVu Sans does not."""
    stix = pdf._FONTS[0].with_name("STIXGeneral.ttf")
    monkeypatch.setattr(pdf, "_system_fonts", lambda: [stix])
    assert pdf.as_pdf(PAGE, [Text("\U0001d400")]).warnings == ()


def test_control_characters_do_not_stop_a_report():
    document = pdf.as_pdf(PAGE, [Text("a\x00b\ud800c")])
    assert "a\ufffdb\ufffdc" in pages_of(document)[0]


@pytest.mark.parametrize(
    ("value", "written"),
    [(1234.5, "1,234.50"), (-0.001, "−0.00"), (-0.0, "0.00"), (None, "–"), (float("nan"), "–")],
)
def test_a_number_keeps_its_sign_and_an_unknown_is_a_dash(value, written):
    assert number(value, 2) == written
