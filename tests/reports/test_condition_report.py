import hashlib
import io
import re
from contextlib import closing
from datetime import date

import pytest
from PIL import Image
from pypdf import PdfReader
from typer.testing import CliRunner

from hullmargin.cli.app import app
from monitor import __version__
from monitor.reports.condition import appendix, common
from monitor.reports.ship_reports import condition_report, issue_report
from monitor.usecases.assess.assessment import assess
from monitor.usecases.records import findings, particulars, signing
from monitor.usecases.session import open_session
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from tests.reports.odd_ship import NAMES, ODD, load_odd, pages_of
from tests.support import CAPE, DATA, import_survey, load_cape, workbook

PARTS = [
    "Summary", "Extent of gauging", "Steel to renew", "Substantial corrosion",
    "Readings by location", "Pitting, coating, findings and repairs", "Drawings",
    "Longitudinal strength",
    "Change since the last survey", "Outlook and steel plan",
    "Warnings, assumptions and unchecked values", "Rules, program and source files",
    "Conclusion and signatures",
]  # fmt: skip
DAY = date(2024, 1, 5)


@pytest.fixture(scope="module")
def cape_pages(tmp_path_factory):
    with closing(open_session(tmp_path_factory.mktemp("cape") / "cape.db")) as session:
        load_cape(session)
        return pages_of(condition_report(session, CAPE))


@pytest.fixture
def odd(new_database):
    with closing(open_session(new_database("sqlite", load_odd))) as session:
        yield session


def test_the_contents_give_the_page_of_every_part(cape_pages):
    for number, title in enumerate(PARTS, 1):
        page = re.search(rf"{number} {title}[ .]+(\d+)", cape_pages[1])[1]
        assert f"{number} {title}" in cape_pages[int(page) - 1]


def test_pages_are_numbered_and_claim_no_approval(cape_pages):
    assert "It is not a class certificate" in cape_pages[0]
    for number, page in enumerate(cape_pages[1:], 2):
        assert f"Page {number} of {len(cape_pages)}" in page
        assert "Not a class document" in page


def test_the_summary_is_one_page_with_the_samples_known_verdict(cape_pages):
    assert "11 parts must be renewed, 7 parts show substantial corrosion" in cape_pages[2]
    assert "Not known. The neutral-axis zone passes by one" in cape_pages[2]
    assert "2 Extent of gauging" in cape_pages[3]


def test_the_report_names_its_rules_program_files_and_signatories(cape_pages):
    text = " ".join(cape_pages)
    for name in ("capesize-ship.xlsx", "capesize-survey-2021.xlsx", "capesize-survey-2026.xlsx"):
        assert hashlib.sha256((DATA / name).read_bytes()).hexdigest() in text
    for words in (f"Hullmargin {__version__}", "January 2019", "Deck flange", "(unchecked)"):
        assert words in text
    assert "Completed by" in cape_pages[-1]
    assert "Verified by" in cape_pages[-1]


def test_names_stay_text_and_figures_match_a_hand_calculation(odd):
    document = condition_report(odd, ODD)
    pages = pages_of(document)
    text = " ".join(pages)
    renew, substantial = re.search(
        r"3 Steel to renew Margin(.*)4 Substantial corrosion(.*)5 Pitting", text
    ).groups()
    # 12 x 0.8 = 9.6 mm; 9.0 is 0.6 below it and 25% down, and 10.0 is 0.4 above and 16.7% down.
    for name in NAMES[0::3]:
        assert f"{name} P plate 12.0 9.60 9.00 −0.60 25.0 C" in renew
    for name in NAMES[1::3]:
        assert f"{name} P plate 12.0 9.60 10.00 0.40 16.7 C" in substantial
    assert all(name in text for name in [*NAMES, "=2+2", "=3+3"])
    assert all(ODD in page and "SIMULATED DATA" in page for page in pages)
    assert "Not signed." in pages[-1]
    assert document.warnings == ()


def test_an_earlier_date_knows_nothing_of_later_surveys(odd):
    text = " ".join(pages_of(condition_report(odd, ODD, date(2023, 1, 1))))
    assert "Nothing has been gauged, so nothing is known" in text
    assert "odd.xlsx" not in text
    assert "must be renewed" not in text


def test_a_ship_with_only_a_name_has_every_part(session):
    particulars.create_ship(session, {"Name": "Bare"})
    pages = pages_of(condition_report(session, "Bare", appendix=True))
    assert all(title in " ".join(pages[2:]) for title in PARTS if "location" not in title)
    assert "There are no readings on record" in pages[-1]


def test_pits_coating_findings_photographs_and_change_are_shown(odd):
    rows = [
        ["Survey date", "2026-01-05"],
        ["Member", "Side", "Kind", "Gauged (mm)", "Intensity (%)"],
        ["#x", "P", "general", 10.6, None],
        ["#x", "P", "pitting", 7.7, 5],
    ]
    coating = [["Space", "Coating condition", "Remarks"], ["#x", "poor", "Flaking"]]
    import_survey(odd, workbook(Readings=rows, Coating=coating), ship=ODD)
    picture = io.BytesIO()
    Image.new("RGBA", (2400, 1200), "red").save(picture, "PNG")
    part_id = int(assess(odd, ODD).parts.index[0])
    photograph = Source("toe.png", picture.getvalue())
    findings.add_finding(odd, ODD, part_id, DAY, "crack", "_At_ the toe", [photograph])

    document = condition_report(odd, ODD)
    text = " ".join(pages_of(document))
    assert "#x P plate Pitting 2026-01-05 12.0 7.70 5" in text
    assert "Poor 2026-01-05 Flaking" in text
    assert "Crack _At_ the toe" in text
    assert (
        "mean diminution is 0.40 mm, or 0.200 mm a year" in text
    )  # from 11.0 to 10.6 in two years
    assert "Gauged 2024-01-05" in text  # the verdicts that the later survey left standing
    assert "5 Parts with no known limit" in text  # a pit below the general limit, outside CSR
    pages = PdfReader(io.BytesIO(document.content)).pages
    assert [image.image.size for page in pages for image in page.images] == [(1100, 550)]


def test_the_appendix_holds_every_reading_over_its_pieces(odd, monkeypatch):
    monkeypatch.setattr(appendix, "_ROWS_A_PIECE", 3)
    rows = [["Survey date", "2026-01-05"], ["Member", "Side", "Point", "Gauged (mm)"]]
    rows += [["#x", "P", "a", 10.7], ["#x", "P", "a", 10.5], ["#x", "P", "b", 10.8]]
    import_survey(odd, workbook(Readings=rows), ship=ODD)
    pages = pages_of(condition_report(odd, ODD, appendix=True))
    assert all(f"Page A-{number}" in page for number, page in enumerate(pages[-3:], 1))
    text = " ".join(pages[-3:])
    for at, name in enumerate(NAMES):
        assert text.count(f"{name} P plate 12.0 9.60 {9.0 + at % 3}") == 1
    assert "11.0 10.7/10.5, 10.8" in text


def test_a_list_that_is_cut_short_says_so(odd, monkeypatch):
    monkeypatch.setattr(common, "MOST_ROWS", 2)
    assert "Only the first 2 of 3 are listed" in " ".join(pages_of(condition_report(odd, ODD)))


def test_an_unchecked_limit_is_marked_wherever_it_is_printed(odd):
    parts = common.located(assess(odd, ODD)).head(2).assign(unchecked=[True, False])
    assert common.with_limits(parts)["limit"].tolist() == ["†9.60", "9.60"]


def test_signing_off_keeps_the_report_as_issued(odd):
    document, _ = issue_report(odd, ODD, DAY)
    assert f"signed off and locked by {odd.who}" in pages_of(document)[-1]
    assert signing.issued_report(odd, ODD, DAY) == document.content
    with pytest.raises(Refused, match="signed"):
        issue_report(odd, ODD, DAY)


def test_a_stranger_gets_no_report(odd):
    with pytest.raises(Refused, match="There is no ship"):
        condition_report(odd.signed_in("stranger@example.org"), ODD)


@pytest.mark.parametrize(("suffix", "start"), [("pdf", b"%PDF"), ("xlsx", b"PK")])
@pytest.mark.parametrize("command", [["report", ODD], ["fleet"]], ids=["report", "fleet"])
def test_the_commands_write_both_formats(new_database, tmp_path, command, suffix, start):
    path = tmp_path / f"out.{suffix}"
    words = ["--db", new_database("sqlite", load_odd), *command, "-o", str(path)]
    assert CliRunner().invoke(app, words, catch_exceptions=False).exit_code == 0
    assert path.read_bytes().startswith(start)
