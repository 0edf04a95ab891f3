"""A plan as a workbook that a yard can quote from. It leaves out the owner's cost estimate."""

import pandas as pd
from openpyxl.styles import Alignment, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from monitor import __version__
from monitor.planning import orders
from monitor.reports import sheets
from monitor.reports.sheets import Column
from monitor.reports.yard import wording
from monitor.usecases.inputs import SIMULATED
from monitor.usecases.plan.results import Plan, frame_words, open_end

_KG, _MONEY = "#,##0", "#,##0.00"
_ITEMS = {
    "number": Column("Insert", 7, "0"),
    "space": Column("Space", 18, wrap=True),
    "member": Column("Member", 26, wrap=True),
    "side": Column("Side", 6),
    "part": Column("Part", 8),
    "category": Column("Category", 20, wrap=True),
    "frames": Column("Frames", 11),
    "profile": Column("Profile (mm)", 18),
    "length_m": Column("Length (m)", 8, "0.00"),
    "breadth_m": Column("Breadth (m)", 9, "0.000"),
    "insert_mm": Column("Thickness (mm)", 11, "0.0#"),
    "grade": Column("Grade", 8),
    "mass_kg": Column("Mass (kg)", 10, _KG),
    "rate": Column("Price per kg", 10, _MONEY),
    "price": Column("Price", 13, _MONEY),
    "reason": Column("Reason", 21),
    "note": Column("Note", 44, wrap=True),
}
_TOTALS = {
    "items": Column("Items", 10, _KG),
    "unweighed": Column("Unweighed items", 17, _KG),
    "mass_kg": Column("Mass (kg)", 12, _KG),
    "mass_low_kg": Column("Range from (kg)", 17, _KG),
    "mass_high_kg": Column("Range to (kg)", 15, _KG),
}
_COUNTS = {
    "pieces": Column("Pieces", 9, _KG),
    "unweighed": Column("Unweighed", 12, _KG),
    "mass_kg": Column("Mass (kg)", 12, _KG),
}
_PLATES = {
    "grade": Column("Plate: grade", 16),
    "insert_mm": Column("Thickness (mm)", 20, "0.0#"),
    "area_m2": Column("Area (m2)", 17, "0.00"),
    "longest_m": Column("Longest (m)", 13, "0.00"),
    "broadest_m": Column("Broadest (m)", 13, "0.00"),
    **_COUNTS,
}
_PROFILES = {
    "grade": Column("Profile: grade", 16),
    "profile": Column("Profile (mm)", 20),
    "thickness": Column("Web/flange (mm)", 17),
    "length_m": Column("Length (m)", 13, "0.00"),
    "longest_m": Column("Longest (m)", 13, "0.00"),
    **_COUNTS,
}
_TO_FILL = PatternFill("solid", fgColor="FFF8DC")
_RIGHT = Alignment(horizontal="right", vertical="top", wrap_text=True)
_NOTE_WIDTH = 100


def steel_list(plan: Plan) -> bytes:
    workbook = sheets.new_workbook()
    _items(sheets.new_sheet(workbook, "Steel list"), plan)
    _totals(sheets.new_sheet(workbook, "Totals", landscape=False), plan)
    _orders(sheets.new_sheet(workbook, "Order list"), plan)
    _notes(sheets.new_sheet(workbook, "Notes"), plan)
    return sheets.as_bytes(workbook)


def _heading(sheet: Worksheet, plan: Plan, title: str) -> int:
    imo = f", IMO {plan.ship.imo}" if plan.ship.imo else ""
    sheets.put_title(sheet, 1, f"{title}: {plan.ship.name}{imo}")
    sheet.row_dimensions[1].height = 24
    simulated = ". A simulated ship." if SIMULATED.of(plan.ship.inputs) else ""
    sheets.put(sheet, 2, 1, f"Docking of {plan.docking}{simulated}")
    return 4


def _items(sheet: Worksheet, plan: Plan) -> None:
    items = plan.items
    open_ends = map(open_end, items["gauge_at"], items["reach_from"], items["reach_to"])
    items = items.assign(
        frames=list(map(frame_words, items["frame_from"], items["frame_to"])),
        note=[" ".join(filter(None, said)) for said in zip(items["note"], open_ends, strict=True)],
        rate=None,
        price=None,
    )
    top = _heading(sheet, plan, "Steel renewal list")
    rows = items[list(_ITEMS)].itertuples(index=False)
    end = sheets.put_table(sheet, top, list(_ITEMS.values()), rows)
    column = {name: at for at, name in enumerate(_ITEMS, 1)}
    widths = [shown.width for shown in _ITEMS.values()]
    sheets.fit_row(sheet, top, [(shown.heading, shown.width) for shown in _ITEMS.values()])
    for row in range(top + 1, end):
        cells = [sheet.cell(row, at) for at in column.values()]
        cells[column["rate"] - 1].fill = cells[column["price"] - 1].fill = _TO_FILL
        sheets.fit_row(sheet, row, zip((cell.value for cell in cells), widths, strict=True))
        if sheet.row_dimensions[row].height:  # styling every cell of a long list takes seconds
            for cell in cells:
                cell.alignment = sheets.WRAPPED
    sheet.print_options.gridLines = True
    sheet.page_margins.left = sheet.page_margins.right = 0.3
    sheet.auto_filter.ref = f"A{top}:{get_column_letter(len(_ITEMS))}{end - 1}"
    label = "Total" if len(items) else "No steel is listed"
    unweighed = f", without {plan.unweighed:,} unweighed" if plan.unweighed else ""
    sheets.put(sheet, end + 1, column["space"], label + unweighed).font = sheets.BOLD
    sheets.put(sheet, end + 1, column["mass_kg"], plan.mass_kg, _KG).font = sheets.BOLD
    sheets.put(sheet, end + 1, column["price"], None, _MONEY).fill = _TO_FILL


def _totals(sheet: Worksheet, plan: Plan) -> None:
    row = _heading(sheet, plan, "Totals")
    whole = {name: getattr(plan, name) for name in _TOTALS} | {"items": len(plan.items)}
    thickness = plan.by_thickness["insert_mm"].map("{:g} mm".format, na_action="ignore")
    for heading, names, totals in (
        ("Ship", ["All listed steel"], pd.DataFrame([whole])),
        ("Space", plan.by_space["space"], plan.by_space),
        ("Grade", plan.by_grade["grade"].replace("", "Not known"), plan.by_grade),
        ("Thickness", thickness.astype(object).fillna("Not known"), plan.by_thickness),
    ):
        rows = totals.assign(name=names)[["name", *_TOTALS]].itertuples(index=False)
        columns = [Column(heading, 36, wrap=True), *_TOTALS.values()]
        top, row = row, sheets.put_table(sheet, row, columns, rows, main=False) + 1
        for at in range(2, len(columns) + 1):
            sheet.cell(top, at).alignment = _RIGHT


def _orders(sheet: Worksheet, plan: Plan) -> None:
    row = _heading(sheet, plan, "Order list")
    for columns, summed in ((_PLATES, orders.plates), (_PROFILES, orders.profiles)):
        rows = summed(plan.items)[list(columns)].itertuples(index=False)
        row = sheets.put_table(sheet, row, list(columns.values()), rows, main=False) + 1


def _notes(sheet: Worksheet, plan: Plan) -> None:
    lines = [
        f"Please fill the shaded price columns of the steel list. {wording.TO_QUOTE}",
        *wording.basis(plan),
        "A range runs from the listed steel that is almost sure to be needed, to the whole list "
        "with the extras that are unlikely to be exceeded. Ranges do not add up, since their ends "
        "do not all come at once.",
        *plan.notes,
        *(f"Warning: {warning}" for warning in plan.warnings),
        f"Written by Hullmargin {__version__}.",
    ]
    sheet.column_dimensions["A"].width = _NOTE_WIDTH
    for row, line in enumerate(lines, _heading(sheet, plan, "Notes")):
        sheets.put(sheet, row, 1, line).alignment = sheets.WRAPPED
        sheets.fit_row(sheet, row, [(line, _NOTE_WIDTH)])
