"""Readings typed on a page, as a plain list: they are then imported and kept like any report."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass
from datetime import date

from monitor.reports import sheets
from monitor.reports.sheets import Column
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.files import Source

_HEADINGS = (
    *("Member", "Side", "Part", "Point", "Location", "Gauged (mm)"),
    *("Kind", "Intensity (%)", "Extent (mm)", "Remarks"),
)


@dataclass(frozen=True)
class Typed:
    part_id: int
    point: str
    space: str
    gauged_mm: float
    kind: str = ""
    intensity_pct: float | None = None
    extent_mm: float | None = None
    remarks: str = ""


def typed_file(
    assessment: Assessment, day: date, cover: Mapping[str, str], readings: Sequence[Typed]
) -> Source:
    """`cover` goes by the labels of a plain list."""
    workbook = sheets.new_workbook()
    sheet = sheets.new_sheet(workbook, "Readings")
    lines = {"Ship": assessment.particulars.name, "Survey date": day, **cover}
    top = sheets.put_pairs(sheet, 1, [line for line in lines.items() if line[1]]) + 1
    names = assessment.parts[["member", "side", "part"]]
    rows = [(*names.loc[typed.part_id], *astuple(typed)[1:]) for typed in readings]
    sheets.put_table(sheet, top, [Column(heading) for heading in _HEADINGS], rows)
    # A name of its own, or it would be taken for a revision of the last.
    name = f"Typed readings {len(assessment.facts.files) + 1}.xlsx"
    return Source(name, sheets.as_bytes(workbook))
