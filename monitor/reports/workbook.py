"""The Excel report: summaries, and the latest survey on TM forms that Hullmargin can read back."""

from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment

from monitor import __version__
from monitor.reports import sheets, tm_entries, tm_forms, tm_repairs
from monitor.reports.block_sheets import headlines_sheet, table_sheet
from monitor.reports.blocks import PASSES, SHORT_STATUSES, STATUSES, Document, Field, Table
from monitor.reports.condition import common, front, steel
from monitor.reports.inches import table_in_unit
from monitor.surveys.held import whole_surveys
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.assess.members import worst_first
from monitor.usecases.assess.verdict import ship_verdict
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status

_OTHER_DATES = "Other dates"
_PARTS = {
    "space": Field("Space", 18),
    **common.NAME,
    "member": Field("Member", 24),
    "side": Field("Side", 3),
    "part": Field("Part", 5),
    "as_built_mm": common.AS_BUILT,
    "renewal_mm": common.LIMIT,
    "gauged_mm": Field("Mean (mm)", 6, 2),
    "lowest_mm": common.LOWEST,
    "margin_mm": common.MARGIN,
    "gauged_on": Field("Gauged or renewed", 9),
    "status": Field("Status", 10, badges=SHORT_STATUSES),
    "limit_source": Field("Limit from", 9),
    "note": Field("Remarks", 30),
}
_CRITERIA = {
    "section": Field("Section", 16),
    "name": Field("Criterion", 28),
    "value": Field("Value", 9, 3),
    "limit": Field("Limit", 9, 3),
    "unit": Field("Unit", 5),
    "margin_pct": Field("Margin (%)", 7, 2),
    "passed": Field("Result", 8, badges=PASSES),
    "rule": Field("Rule", 28),
    "note": Field("Remarks", 40),
}


def survey_workbook(assessment: Assessment) -> Document:
    """A TM report has one date. Parts known from other days are listed, but not on the forms."""
    workbook = sheets.new_workbook()
    stamp = common.stamp(assessment)
    subject = ". ".join(
        filter(None, [assessment.particulars.name, front.survey_title(assessment), stamp])
    )
    parts = common.located(assessment)
    entries, defects = tm_entries.general_entries(assessment), tm_entries.defect_entries(assessment)
    entered = parts.index.isin(entries.loc[entries["gauged_mm"].notna(), "part_id"])
    # An earlier pit, or a mark with no figure, gives a part a status too.
    judged = (parts["status"] != Status.NOT_GAUGED) & ~parts.index.isin(entries["part_id"])
    judged &= ~parts.index.isin(defects["part_id"])
    other = parts[(parts["gauged_mm"].notna() & ~entered) | judged]
    left_off = (
        f"The forms hold the {front.survey_title(assessment).lower()}. They leave out "
        f"{counted(len(other))} last gauged or renewed on other days: see the sheet {_OTHER_DATES}."
    ) * bool(len(other))
    headlines_sheet(workbook, subject, _headlines(assessment, left_off))
    wanting = parts[parts["status"].isin([Status.RENEW, Status.SUBSTANTIAL, Status.NO_LIMIT])]
    criteria = [
        {"section": section.section, **vars(check)}
        for section in girder_verdict(assessment).sections
        for check in section.criteria
    ]
    for name, table in (
        ("By space", steel.counts_by(assessment, "space")),
        ("Needing attention", Table(_PARTS, worst_first(wanting))),
        ("Hull girder", Table(_CRITERIA, pd.DataFrame(criteria))),
        (_OTHER_DATES, Table(_PARTS, worst_first(other))),
    ):
        if len(table.rows):
            table_sheet(workbook, name, subject, table_in_unit(table, assessment.particulars))
    if assessment.last_survey is None:
        return Document(
            sheets.as_bytes(workbook), ("No survey is on record, so there are no TM forms.",)
        )
    _survey(workbook, assessment, entries, defects)
    return Document(sheets.as_bytes(workbook), (left_off,) if left_off else ())


def _headlines(assessment: Assessment, left_off: str) -> list[tuple[str, list[tuple[str, Any]]]]:
    verdict = front.banner(assessment)
    notes = [("Not known", gap) for gap in ship_verdict(assessment).gaps]
    notes += [("TM forms", left_off)] * bool(left_off)
    notes += [("Notice", common.NOT_APPROVAL), ("Program", f"Hullmargin {__version__}")]
    return [
        (
            "Verdict",
            [(verdict.badge.text, verdict.text), *front.headlines(assessment)],
        ),
        ("Parts", [(STATUSES[status].text, count) for status, count in assessment.counts.items()]),
        ("Notes", notes),
        ("Ship", [*front.particulars(assessment)]),
    ]


def _survey(
    workbook: Workbook, assessment: Assessment, entries: pd.DataFrame, defects: pd.DataFrame
) -> None:
    ship, held = assessment.particulars, whole_surveys(assessment.surveys)[-1]
    survey = pd.Series({**vars(held), "date": held.last})
    ship_line = (
        f"Ship's name: {ship.name}",
        f"IMO number: {ship.imo}" * bool(ship.imo),
        f"Report no.: {survey['report_no']}" * bool(survey["report_no"]),
    )
    heading = tm_forms.Heading(ship_line, tm_entries.family(assessment), common.stamp(assessment))
    _general_particulars(workbook, assessment, survey)
    tm_forms.add_styles(workbook)
    if len(entries):
        tm_forms.add_forms(workbook, heading, entries)
    if len(defects):
        tm_forms.add_defects(workbook, heading, defects)
    tm_repairs.add_repairs(workbook, assessment, entries, defects)
    coatings = assessment.coatings[assessment.coatings["survey_id"].isin(held.day_ids)]
    if len(coatings):
        sheet = sheets.new_sheet(workbook, "Coating", landscape=False)
        sheets.put_title(sheet, 1, "Report on the coating of tanks and holds")
        sheets.put(sheet, 2, 1, ship_line[0]).font = sheets.BOLD
        sheets.put(sheet, 1, 3, heading.stamp.upper()).alignment = Alignment("right")
        widths = {"Space": 36, "Coating condition": 18, "Remarks": 40}
        columns = [sheets.Column(name, width, wrap=True) for name, width in widths.items()]
        rows = coatings[["space", "condition", "note"]].itertuples(index=False)
        sheets.put_table(sheet, 4, columns, rows)
        for row, note in enumerate(coatings["note"], 5):
            sheets.fit_row(sheet, row, [(note, widths["Remarks"])])


def _general_particulars(
    workbook: Workbook, assessment: Assessment, survey: "pd.Series[Any]"
) -> None:
    ship = assessment.particulars
    known = {
        label: said for label, said in front.particulars(assessment) if said != front.NOT_GIVEN
    }
    pairs = {
        "Ship's name": ship.name,
        "IMO number": ship.imo,
        "Class identity number": known.get("Class identity number"),
        "Port of registry": known.get("Port of registry"),
        "Gross tonnage": known.get("Gross tonnage"),
        "Deadweight": known.get("Deadweight (t)"),
        "Date of build": ship.delivery_date,
        "Classification society": known.get("Classification society"),
        "Name of company performing the thickness measurement": survey["firm"],
        "Place of measurement": survey["place"],
        "First date of measurement": survey["days"][0],
        "Last date of measurement": survey["date"],
        "Survey type": survey["survey_type"].capitalize(),
        "Report number": survey["report_no"],
        "Name of operator": survey["operator"],
        "Name of surveyor": None,
    }
    sheet = sheets.new_sheet(workbook, "General particulars", landscape=False)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 56, 44
    sheets.put_title(sheet, 1, "Thickness measurement report: general particulars")
    sheets.put(sheet, 2, 1, common.stamp(assessment).upper())
    end = sheets.put_pairs(sheet, 3, pairs.items())
    for row, role in ((end + 1, "Operator"), (end + 4, "Surveyor")):
        sheets.put(sheet, row, 1, f"{role}'s signature and stamp").font = sheets.BOLD
    for row in range(3, end):
        sheet.row_dimensions[row].height = 24
