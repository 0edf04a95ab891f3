"""Ship workbooks, particulars, own tables, findings and the templates."""

import io
from datetime import date

import openpyxl
import pandas as pd
import pytest
from PIL import Image

import importers
from monitor.reports import templates
from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake import aliases
from monitor.usecases.intake import ship as intake_ship
from monitor.usecases.records import findings, surveys
from monitor.usecases.records.particulars import edit_ship
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused, errors
from tests.small_ship import DECK, KEEL, NAME, load_tern, part, reading, said, ship_file, survey
from tests.support import CAPE, import_ship, import_survey, load_cape, workbook

DAY = "2020-05-01"
PLATE = {"Member": "Deck 1", "Side": "P/S", "Category": "deck plating", "As-built (mm)": 20}
GROSS = {"Rule set": "gross", "Ship type": "bulk carrier", "Wastage table": "classnk"}


@pytest.fixture
def tern(new_session, database_kind):
    return new_session(database_kind, load_tern)


def test_a_revised_workbook_updates_scantlings_and_keeps_every_reading(tern):
    survey(tern, DAY, reading("Deck 1", "P", 17.8), reading("Keel Fr.45-46", "C", 18))
    revised = ship_file(
        [{**DECK, "Member": "DECK 1", "As-built (mm)": 21}, {**KEEL, "Member": "K"}]
    )
    assert not import_ship(tern, revised, dry_run=True).stored
    assert part(tern, "Deck 1", "P").status == "acceptable"
    result = import_ship(tern, revised)
    assert said(result.problems, "Keel Fr.45-46 (C, plate) is no longer in the workbook")
    assert part(tern, "DECK 1", "P")[["status", "readings_mm"]].tolist() == ["renew", [17.8]]
    assert assess(tern, NAME).unmatched.status.tolist() == ["renew"]
    aliases.confirm_matches(tern, NAME, {"Keel Fr.45-46": "K"})
    assert (part(tern, "K", "C").gauged_mm, len(assess(tern, NAME).parts)) == (18, 3)
    assert not import_ship(tern, revised).stored


def test_a_workbook_that_comes_after_the_surveys_takes_them_over(session):
    survey(session, DAY, reading("deck no.1", "P", 16.5, built=20, least=15))
    import_ship(session, ship_file())
    assert part(session, "Deck 1", "P")[["status", "limit_source"]].tolist() == [
        "renew",
        "drawings",
    ]


@pytest.mark.parametrize(
    ("members", "particulars", "cells"),
    [
        ([DECK], {"IMO number": "9176187"}, ["B2"]),
        ([DECK], {"Delivery date": "2021-01-01"}, ["B4"]),
        ([DECK], {"Wastage table": "lloyds"}, ["B5"]),
        ([{**DECK, "Top 3 m": "maybe"}, {**KEEL, "As-built (mm)": -1}], {}, ["C3", "F2"]),
    ],
)
def test_a_faulty_workbook_changes_nothing(new_session, members, particulars, cells):
    tern = new_session("sqlite", load_tern)
    survey(tern, DAY, reading("Deck 1", "P", 19))
    before = tern.facts(NAME).version
    with pytest.raises(Refused) as refusal:
        import_ship(tern, ship_file(members, particulars))
    assert sorted(it.cell for it in errors(refusal.value.problems)) == cells
    assert tern.facts(NAME).version == before


def test_a_change_of_table_or_rule_set_shows_at_once_in_past_surveys(session):
    def then():
        found = part(session, "Deck 1", "P", on=DAY)
        return found.fillna(0).renewal_mm, found.status, found.limit_source

    import_ship(session, ship_file([PLATE], GROSS))
    survey(session, DAY, reading("Deck 1", "P", 16.5))
    assert then() == (15, "acceptable", "rule table")  # 20% + 1 mm
    edit_ship(session, NAME, {"Wastage table": "abs"})
    assert then() == (16, "substantial", "rule table, unchecked")  # 20%
    own = workbook(Wastage=[["Category", "Max diminution"], ["deck plating", "15%"]])
    intake_ship.import_wastage(session, importers.read_wastage(own), NAME)
    assert then()[:2] == (17, "renew")
    intake_ship.withdraw_wastage(session, NAME, "class")
    assert then()[0] == 16
    assert said(edit_ship(session, NAME, {"Rule set": "csr"}), "give 'Space 1'")
    assert then() == (0, "no_limit", "")


def test_a_reports_limit_serves_a_member_that_has_none_unless_it_is_of_thinner_steel(new_session):
    session = new_session("sqlite")
    import_ship(session, ship_file([PLATE]))
    rows = [
        reading("Deck 1", side, 15, built=mm, least=mm - 3) for side, mm in (("P", 20), ("S", 16))
    ]
    survey(session, DAY, *rows)
    assert assess(session, NAME).parts.status.tolist() == ["renew", "no_limit"]


def test_particulars_are_checked_together(new_session):
    tern = new_session("sqlite", load_tern)
    wrong = {"Rule set": "dnv", "Delivery date": "0001-01-01", "Deph (m)": 9, "IMO number": "12"}
    with pytest.raises(Refused) as refusal:
        edit_ship(tern, NAME, wrong)
    assert len(refusal.value.problems) == 4
    assert "Did you mean 'Depth (m)'" in str(refusal.value)


def test_a_finding_keeps_its_photograph_and_is_closed(tern):
    Image.new("RGB", (4, 4)).save(picture := io.BytesIO(), "PNG")
    photo, at = Source("crack.png", picture.getvalue()), int(part(tern, "Deck 1", "P").name)
    with pytest.raises(Refused, match="not a whole JPEG, PNG or HEIC"):
        findings.add_finding(tern, NAME, at, date(2020, 5, 1), "crack", "", [Source("a.png", b"x")])
    findings.add_finding(tern, NAME, at, date(2020, 5, 1), "crack", "At the toe", [photo])
    findings.close_finding(tern, NAME, 1, date(2020, 6, 1))
    assert assess(tern, NAME, date(2020, 5, 31)).findings.open.tolist() == [True]
    assert assess(tern, NAME).findings.open.tolist() == [False]
    assert surveys.original(tern, NAME, photo.sha256) == photo.content


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def saved(book):
    book.save(buffer := io.BytesIO())
    return Source("filled.xlsx", buffer.getvalue())


def test_the_survey_template_is_filled_in_and_read_back(new_session):
    session = new_session("sqlite")
    members = [PLATE, {**PLATE, "Member": "=1+1", "Space 1": "Hold 1"}]
    import_ship(session, ship_file(members, GROSS))
    book = opened(templates.survey_template(assess(session, NAME)))
    sheet = book["Readings"]
    assert [cell.value for cell in sheet[9][:8]] == ["Deck 1", "P", "plate", 1, None, 20, 15, 16.25]
    assert (sheet["A13"].value, sheet["A13"].data_type) == ("=1+1", "s")
    lists = {str(it.sqref).split(":")[0] for it in sheet.data_validations.dataValidation}
    assert lists == {"B4", "B9", "C9", "J9", "M9"}
    (coloured,) = sheet.conditional_formatting
    assert ["$E9<$G9" in rule.formula[0] for rule in coloured.rules] == [True, False]
    sheet["B3"], sheet["E9"], sheet["E10"], sheet["E13"] = date(2020, 5, 1), 16.0, 17.0, 14.9
    book["Coating"]["B2"] = "poor"
    result = import_survey(session, saved(book))
    assert [it for it in result.problems if it.severity != "note"] == []
    assessment = assess(session, NAME)
    assert assessment.parts.status.tolist() == ["substantial", "not_gauged", "renew", "not_gauged"]
    assert assessment.coatings[["space", "condition"]].to_numpy().tolist() == [["Hold 1", "poor"]]
    # The template's limits were ours: they must not come back as the gauging firm's.
    edit_ship(session, NAME, {"Wastage table": ""})
    assert part(session, "Deck 1", "P").status == "no_limit"


def test_the_ship_template_reads_back_as_the_same_ship(new_session):
    cape = new_session("sqlite", load_cape)
    before = assess(cape, CAPE)
    result = import_ship(cape, Source("again.xlsx", templates.ship_template(before)))
    after = assess(cape, CAPE)
    assert (result.stored, result.changed_parts) == (True, 0)
    pd.testing.assert_frame_equal(after.parts, before.parts)
    pd.testing.assert_frame_equal(after.design.geometry, before.design.geometry)


def test_the_empty_templates_are_filled_in_and_imported(new_session):
    session = new_session("sqlite")
    book = opened(templates.ship_template())
    book["Ship"]["B1"] = NAME
    for cell, value in {"A2": "Deck 1", "B2": "P", "H2": 20, "M2": "20%"}.items():
        book["Members"][cell] = value
    assert import_ship(session, saved(book)).parts == 1
    book = opened(templates.survey_template(None))
    for cell, value in {"B1": NAME, "B3": DAY, "A9": "Deck 1", "B9": "P", "E9": 15.9}.items():
        book["Readings"][cell] = value
    assert import_survey(session, saved(book)).parts.status.tolist() == ["renew"]


def test_the_sea_needs_no_line_on_the_spaces_sheet(new_session):
    session = new_session("sqlite")
    members = [["Member", "Space 1", "Space 2", "As-built (mm)"], ["Keel", "Tank", "Sea", 20]]
    spaces = [["Space", "Type"], ["Tank", "ballast tank"]]
    import_ship(session, workbook(Ship=[["Name", "Nord"]], Spaces=spaces, Members=members))
    assert session.facts("Nord").parts.space_2.tolist() == ["Sea"]
