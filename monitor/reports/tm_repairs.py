"""The Excel report's sheet of renewals and doublers, which is read back with its forms."""

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment

from monitor.reports import sheets
from monitor.reports.blocks import day
from monitor.reports.tm_entries import of_the_survey, points_of
from monitor.surveys.held import whole_surveys
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.files import FROM_A_MARK, REPAIRS_TITLE
from monitor.vocabulary.terms import Mark

_LEFT = Alignment("left", "top", wrap_text=True)
_EXTENT = ["frame_from", "frame_to", "length_m", "breadth_m"]
_COLUMNS = {
    "member": sheets.Column("Member", 36, wrap=True),
    "side": sheets.Column("Side", 6),
    "part": sheets.Column("Part", 8),
    "date": sheets.Column("Date", 12),
    "kind": sheets.Column("Kind", 10),
    "thickness_mm": sheets.Column("New thickness (mm)", 14),
    "grade": sheets.Column("Grade", 8),
    "point": sheets.Column("Point", 20, wrap=True),
    "frame_from": sheets.Column("Frame from", 8),
    "frame_to": sheets.Column("Frame to", 8),
    "length_m": sheets.Column("Length (m)", 9),
    "breadth_m": sheets.Column("Breadth (m)", 9),
    "note": sheets.Column("Remarks", 40, wrap=True),
}


def add_repairs(
    workbook: Workbook, assessment: Assessment, entries: pd.DataFrame, defects: pd.DataFrame
) -> None:
    """Of the parts on the forms. A row with no Point, frames or size is of the whole part."""
    rows = _on_the_forms(assessment, entries, defects)
    if rows.empty:
        return
    sheet = sheets.new_sheet(workbook, "Renewals")
    sheets.put_title(sheet, 1, f"{REPAIRS_TITLE}: {assessment.particulars.name}")
    lines = rows[list(_COLUMNS)].itertuples(index=False)
    sheets.put_table(sheet, 3, list(_COLUMNS.values()), lines)
    sheet.row_dimensions[3].height = 30
    wrapped = {name: column.width for name, column in _COLUMNS.items() if column.wrap}
    for row, texts in enumerate(rows[list(wrapped)].itertuples(index=False), 4):
        sheets.fit_row(sheet, row, zip(texts, wrapped.values(), strict=True))
        for cell in sheet[row]:
            cell.alignment = _LEFT


def _on_the_forms(
    assessment: Assessment, entries: pd.DataFrame, defects: pd.DataFrame
) -> pd.DataFrame:
    rows, days = assessment.renewals, pd.to_datetime(whole_surveys(assessment.surveys)[-1].days)
    rows = rows[rows["part_id"].isin([*entries["part_id"], *defects["part_id"]])]
    if rows.empty:
        return rows
    site, readings = ["part_id", "location_id"], of_the_survey(assessment, assessment.readings)
    marks = pd.MultiIndex.from_frame(entries.loc[entries["mark"] == Mark.RENEWED, site])
    marked = rows["gauged_after"] & rows["date"].isin(days) & rows.set_index(site).index.isin(marks)
    # Steel that only an earlier survey gauged would read back as if it were still new.
    as_fitted = ~rows["cut_out"] & ~rows["gauged"]
    told = (rows["date"] >= days[0]) | rows.index.isin(readings["steel_id"]) | as_fitted
    rows = rows[told & ~marked].join(assessment.parts[["member", "side", "part"]], on="part_id")

    # The forms read back with the survey's last day, and a repair must still follow its readings.
    read_on = rows["part_id"].map(readings.groupby("part_id")["date"].max())
    early = (rows["moment"] > read_on) & (rows["date"] < days[-1])
    fitted = [f"Fitted {day(on)}, during the survey" for on in rows["date"]]
    return rows.assign(
        **rows[_EXTENT].mask(rows["whole"], axis=0),
        date=rows["date"].mask(early, days[-1]),
        point=points_of(assessment, rows["point_id"]),
        note=rows["note"].mask(rows["gauged_after"], FROM_A_MARK).mask(early, fitted),
    )
