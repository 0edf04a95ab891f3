from contextlib import closing
from datetime import datetime

import pandas as pd

import importers
from monitor.reports.ship_reports import excel_report
from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake.renewals import import_renewals
from monitor.usecases.intake.survey import check
from monitor.usecases.records import particulars
from monitor.usecases.session import open_session
from monitor.vocabulary.problems import Severity
from tests.reports.odd_ship import NAMES, ODD, book_of, load_odd, rows_of
from tests.reports.reading_back import as_file, assert_reads_back, results
from tests.support import CAPE, import_ship, import_survey, workbook

COVER = [["Ship", "Small"], ["Survey date", "2024-01-05"], ["Report no.", "R-1"]]


def small_ship(session, *rows, headings=("As-built (mm)", "Max diminution", "Gauged (mm)")):
    table = [*COVER, ["Member", "Side", *headings], *rows]
    import_survey(session, workbook("small.xlsx", Readings=table), ship="Small")


def test_the_sample_reads_back_with_no_warning(cape):
    file = as_file(assert_reads_back(cape, CAPE))
    problems = check([importers.read_survey(file)]).problems
    assert [str(it) for it in problems if it.severity is not Severity.NOTE] == []


def test_importing_a_report_into_its_own_ship_doubles_nothing(cape):
    before = assess(cape, CAPE)
    import_survey(cape, as_file(excel_report(cape, CAPE)))
    after = assess(cape, CAPE)
    assert len(after.point_means) == len(before.point_means)
    pd.testing.assert_frame_equal(results(after.parts), results(before.parts))


def test_names_stay_text_and_make_a_new_ship(session, tmp_path):
    load_odd(session)
    document = assert_reads_back(session, ODD)
    cells = [cell for sheet in book_of(document) for row in sheet for cell in row]
    assert {*NAMES, "=2+2", "=3+3"} <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f"]
    with closing(open_session(tmp_path / "other.db")) as other:
        import_survey(other, as_file(document), ship=ODD)
        assert assess(other, ODD).counts == assess(session, ODD).counts


def test_each_figure_is_marked_on_its_own_and_the_form_prints(session):
    """10 mm with 20% allowed: R below 8.0, S below 8.5 mm."""
    figures = [("P", 7.9), ("S", 8.0), ("P", 8.4), ("S", 8.5)]
    small_ship(session, *(["Stay", side, 10, "20%", mm] for side, mm in figures))
    sheet = book_of(assert_reads_back(session, "Small"))["TM6"]
    first, second = ([cell.value for cell in row[:14]] for row in list(sheet.rows)[-2:])
    assert first == ["Stay", "P/S", "plate", None, 10, 2, 7.9, 8.0, 2.1, 21, 2, 20, "R", "S"]
    assert second == ["Stay", "P/S", "plate", None, 10, 2, 8.4, 8.5, 1.6, 16, 1.5, 15, "S", None]
    assert sheet.print_title_rows == "$1:$5"
    assert sheet.print_area.endswith("$A$1:$O$8")


def test_limits_are_not_rounded(session):
    """11.5 x 0.75 = 8.625 mm: to one decimal, 8.6 would pass."""
    small_ship(session, ["Web", "P", 11.5, "25%", 8.6], ["Web", "S", 11.5, "25%", 8.63])
    assert_reads_back(session, "Small")
    assert assess(session, "Small").parts.status.tolist() == ["renew", "substantial"]


def test_marks_unread_places_and_parts_with_no_limit_read_back(session):
    small_ship(
        session,
        ["Holed", "C", 10, "20%", 9.9, "holed"],
        ["Condemned", "P", 10, "20%", 9.9, "to be renewed"],
        ["Unread", "P", 10, "20%", "no access", None],
        ["Unread", "S", 10, "20%", 9.5, None],
        ["Limitless", "P", 10, None, 9.5, None],
        headings=("As-built (mm)", "Max diminution", "Gauged (mm)", "Mark"),
    )
    read = check([importers.read_survey(as_file(assert_reads_back(session, "Small")))])
    assert read.parts.status.tolist() == ["renew", "renew", "not_gauged", "acceptable", "no_limit"]


def test_plates_gauged_fore_and_aft_go_on_tm1_under_their_own_names(session):
    names = ["Deck A1", "3rd strake", "2nd", "do"]
    rows = [
        [name, "P", "deck plating", point, 10, "20%", mm]
        for name in names
        for point, mm in (("fwd", 9.0), ("aft", 9.4), ("mid", 8.2))
    ]
    headings = ("Category", "Point", "As-built (mm)", "Max diminution", "Gauged (mm)")
    small_ship(session, *rows, headings=headings)
    book = book_of(assert_reads_back(session, "Small"))
    assert rows_of(book["TM1"])[-1][:12] == [
        "Deck A1", "P", "plate", 10, 2, 9.0, 1.0, 10, 9.4, 0.6, 6, 8,
    ]  # fmt: skip
    assert "TM1 further points" in book.sheetnames


def test_a_verdict_from_an_earlier_pit_is_carried_by_a_mark(session):
    """The pit's limit is the lesser of 0.7 x 15 and 12 - 1: 10.5 mm."""
    headings = ("As-built (mm)", "Renewal thickness (mm)", "Kind", "Intensity (%)", "Gauged (mm)")
    small_ship(session, ["Floor", "P", 15, 12, "pitting", 5, 10.0], headings=headings)
    assert check(
        [importers.read_survey(as_file(excel_report(session, "Small")))]
    ).parts.status.tolist() == ["renew"]
    later = [["Survey date", "2025-01-05"], ["Member", "Side", "Gauged (mm)"], ["Floor", "P", 14]]
    import_survey(session, workbook(Readings=later), ship="Small")
    last = rows_of(book_of(assert_reads_back(session, "Small"))["TM6(CSR)"])[-1]
    assert "R" in last
    assert any("pitting reading of 10" in str(cell) for cell in last)


def test_a_limit_above_the_thickness_as_built_reads_back(session):
    """S19 renews below the required net thickness and 0.5 mm: 12.5 mm, on a plate of 12."""
    members = [
        ["Member", "Side", "As-built (mm)", "Rule", "Required net thickness (mm)"],
        ["Corrugation", "P", 12, "S19", 12],
    ]
    import_ship(session, workbook(Ship=[["Name", "Small"]], Members=members))
    small_ship(session, ["Corrugation", "P", 11.9], headings=("Gauged (mm)",))
    assert assess(session, "Small").parts.renewal_mm.tolist() == [12.5]
    assert_reads_back(session, "Small")


def test_older_figures_are_listed_but_never_given_the_new_date(session):
    small_ship(session, ["Old", "P", 10, "20%", 7.0], ["New", "P", 10, "20%", 9.5])
    later = [["Survey date", "2026-01-05"], ["Member", "Side", "Gauged (mm)"], ["New", "P", 9.2]]
    import_survey(session, workbook(Readings=later), ship="Small")
    document = assert_reads_back(session, "Small")
    assert "leave out 1 part" in document.warnings[0]
    assert {"Old", "Renew"} <= set(rows_of(book_of(document)["Other dates"])[-1])


def test_renewed_steel_is_entered_as_gauged_and_its_renewal_is_listed(session):
    small_ship(session, ["Stay", "P", 10, "20%", 7.0])
    renewals = [["Member", "Side", "Date", "New thickness (mm)"], ["Stay", "P", "2024-01-20", 10]]
    import_renewals(session, importers.read_renewals(workbook(Renewals=renewals)), "Small")
    document = assert_reads_back(session, "Small")
    book = book_of(document)
    assert {7, "R", "Since cut out: see the sheet Renewals"} <= set(rows_of(book["TM6"])[-1])
    assert rows_of(book["Renewals"])[-1][3:] == [datetime(2024, 1, 20), "renewal", 10]
    import_survey(session, as_file(document))
    after = assess(session, "Small")
    assert (after.parts.status.tolist(), len(after.renewals)) == (["acceptable"], 1)


def test_a_ship_with_no_survey_gets_a_summary_and_a_warning(session):
    particulars.create_ship(session, {"Name": "Bare"})
    document = excel_report(session, "Bare")
    assert book_of(document)["Summary"]["A1"].value == "Hullmargin summary"
    assert "no TM forms" in document.warnings[0]


def test_a_part_in_doubt_from_an_earlier_survey_does_not_read_back_as_acceptable(session):
    """Outside CSR, a pit below the general limit of 8 mm is for class to judge."""
    headings = ["Member", "As-built (mm)", "Max diminution", "Gauged (mm)", "Kind"]
    for day, *reading in (("2020-01-05", 5.0, "pitting"), ("2024-01-05", 9.5, None)):
        table = [["Survey date", day], headings, ["Floor", 10, "20%", *reading]]
        import_survey(session, workbook(f"{day}.xlsx", Readings=table), ship="Small")
    assert assess(session, "Small").parts.status.tolist() == ["no_limit"]
    read = check([importers.read_survey(as_file(excel_report(session, "Small")))]).parts
    assert (read.status.tolist(), read.gauged_mm.tolist()) == (["no_limit"], [9.5])
