"""Workbooks that are ready to fill in: a ship's register, a survey, and name matches."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from monitor import rules
from monitor.hull import columns as hull
from monitor.hull.model import Model
from monitor.reports import sheets
from monitor.reports.model_sheets import compact_sheets, with_plain_rows
from monitor.reports.register_sheets import SHEET_COLUMNS, register_sheets
from monitor.reports.sheets import Column
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.inputs import input_groups
from monitor.usecases.intake.aliases import suggest
from monitor.usecases.plan.points import points_to_gauge
from monitor.usecases.plan.to_gauge import GaugingList, points_asked
from monitor.vocabulary import terms
from monitor.vocabulary.colours import STATUS_COLOURS
from monitor.vocabulary.ships import PARTICULAR_LABELS

SPARE_ROWS = 2000
_TO_FILL = PatternFill("solid", fgColor="FFF9E5")
_HEADING_POINTS = 45  # three lines, so that the units show
_SIDES = ("P", "S", "C", "P/S")
_WIDE = (
    *("Member", "Category", "Space", "Type", "Profile", "Section", "Panel", "Corner"),
    *("Transverse", "At frames", "Outline", "Model member", "Butts"),
)
_SHIP_HELP = (
    ("Needed", "The Ship sheet's Name, and steel: on Panels, on Members, or on both."),
    *((table.title, table.help) for table in hull.TABLES),
    ("Members", "Steel that the sheets above do not make: a name with a thickness or a profile."),
    ("Side", "P, S, C, or P/S for two members mirrored about the centreline."),
    ("Profile", "In mm: FB 200x18, T 400x11+150x18, L 300x90x11/16 or HP 240x11."),
    ("Max diminution", "20%, 3.0 mm, or 20% + 1. Values from the drawings win over rule tables."),
    (
        "Geometry",
        "For Members alone. y to port, z up from the baseline. Give a P/S member on the port side.",
    ),
    ("Plates", "From point 1 to point 2 along the mid-plane; an arc if it has a radius."),
    ("Stiffeners", "Stand at point 1 on a plate, with the web pointing towards point 2."),
    ("Moments and forces", "Permissible seagoing still-water values, hogging positive."),
    ("Further inputs", "Add any of those below as a line on Ship, or a column on its sheet."),
)
_SURVEY_COLUMNS = (
    Column("Member", 40),
    Column("Side", 6),
    Column("Part", 8),
    Column("Point", 14),
    Column("Gauged (mm)", 10, "0.0#"),
    Column("As-built (mm)", 10, "0.0#"),
    Column("Renewal thickness (mm)", 11, "0.0#"),
    Column("Substantial thickness (mm)", 12, "0.0#"),
    Column("Rule", 9),
    Column("Kind", 10),
    Column("Intensity (%)", 10),
    Column("Extent (mm)", 9),
    Column("Mark", 11),
    Column("Remarks", 50),
    Column("Location", 20),
)


def _help_sheet(workbook: Workbook, title: str, lines: Iterable[tuple[str, Any]]) -> Worksheet:
    """The importers pass over a sheet that opens with these words."""
    sheet = sheets.new_sheet(workbook, "Help")
    sheets.put_title(sheet, 1, f"Hullmargin summary: {title}")
    sheets.put_pairs(sheet, 3, lines)
    sheet.column_dimensions["A"].width = 38
    return sheet


def _drop_down(sheet: Worksheet, cells: str, choices: Iterable[str], help: Worksheet) -> None:
    """The choices stand on the help sheet, as a list in the rule itself has a length limit."""
    column = max(help.max_column + 1, 8)
    letter, row = get_column_letter(column), 0
    for row, choice in enumerate(choices, 1):
        sheets.put(help, row + 1, column, str(choice))
    help.column_dimensions[letter].hidden = True
    listed = f"{help.title}!${letter}$2:${letter}${row + 1}"
    validation = DataValidation("list", listed, allow_blank=True)
    validation.add(cells)
    sheet.add_data_validation(validation)


def _column_drop_downs(
    sheet: Worksheet, heading_row: int, choices: Mapping[str, Iterable[str]], help: Worksheet
) -> None:
    last = sheet.max_row + SPARE_ROWS
    for at, cell in enumerate(sheet[heading_row], 1):
        if cell.value in choices:
            letter = get_column_letter(at)
            _drop_down(
                sheet, f"{letter}{heading_row + 1}:{letter}{last}", choices[str(cell.value)], help
            )


def _label_lines(
    sheet: Worksheet,
    lines: Mapping[str, Any],
    choices: Mapping[str, Iterable[str]],
    help: Worksheet,
) -> int:
    end = sheets.put_pairs(sheet, 1, lines.items())
    for row, label in enumerate(lines, 1):
        cell = sheet.cell(row, 2)
        cell.fill = _TO_FILL
        if label.endswith("date"):
            cell.number_format = "yyyy-mm-dd"
        if label in choices:
            _drop_down(sheet, f"B{row}", choices[label], help)
    return end


def _ship_sheets(
    assessment: Assessment | None, revised: Model | None
) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    if assessment is None:
        blank = {title: pd.DataFrame(columns=[*it.values()]) for title, it in SHEET_COLUMNS.items()}
        return dict.fromkeys(PARTICULAR_LABELS.values()), compact_sheets(blank, Model(), Model())
    lines, plain = register_sheets(assessment.design)
    stored = Model.from_json(assessment.facts.model)
    if revised and not assessment.parts.registered.any():
        plain["Members"] = plain["Members"].head(0)  # those of reports are matched to the model
    return lines, compact_sheets(plain, stored, revised or with_plain_rows(stored, plain))


def ship_template(assessment: Assessment | None = None, revised: Model | None = None) -> bytes:
    """Empty, or filled with a ship as she stands: her model, and the members outside it.

    A `revised` model takes the place of hers.
    """
    lines, filled = _ship_sheets(assessment, revised)
    workbook = sheets.new_workbook()
    ship = sheets.new_sheet(workbook, "Ship", landscape=False)
    tables = {title: sheets.new_sheet(workbook, title) for title in filled}
    help = _help_sheet(workbook, "how to fill in a ship workbook", _SHIP_HELP)
    sheets.put_table(
        help,
        len(_SHIP_HELP) + 4,
        [Column("Input", 38), Column("Of a", 11), Column("What it is", 100, wrap=True)],
        [
            (given.label, given.scope.value, f"{given.help} {' / '.join(given.choices)}".strip())
            for group in input_groups().values()
            for given in group
        ],
        main=False,
    )
    choices: dict[str, Iterable[str]] = {
        "Ship type": terms.ShipType,
        "Rule set": terms.RuleSet,
        "Wastage table": rules.WASTAGE_TABLES,
        "Type": terms.SpaceType,
        "Side": _SIDES,
        "Category": terms.Category,
        "Rule": rules.MEMBER_RULES,
        "Zone": terms.Zone,
        **{column.heading: column.choices for column in (hull.FACING, hull.NUMBERED)},
    }
    _label_lines(ship, lines, choices, help)
    ship.column_dimensions["A"].width = ship.column_dimensions["B"].width = 28
    for title, rows in filled.items():
        columns = [Column(name, 24 if name.startswith(_WIDE) else 12) for name in rows.columns]
        sheets.put_table(tables[title], 1, columns, rows.to_numpy())
        tables[title].row_dimensions[1].height = _HEADING_POINTS
        _column_drop_downs(tables[title], 1, choices, help)
    return sheets.as_bytes(workbook)


def survey_template(assessment: Assessment | None, listed: GaugingList | None = None) -> bytes:
    """A plain list of a ship's parts, or of those `listed`; with no ship, an empty one.

    A reading turns amber or red as it is typed.
    """
    workbook = sheets.new_workbook()
    sheet, coating = (sheets.new_sheet(workbook, title) for title in ("Readings", "Coating"))
    if listed and listed.in_words:
        _in_words(workbook, listed)
    help = _help_sheet(
        workbook,
        "how to fill in a survey",
        (
            ("Gauged (mm)", "Leave it blank if not measured, or write 'no access'."),
            ("Point", "Copy a row for more readings. Rows that share a Point are averaged."),
            ("Patterns", "The rows are for one location. Copy them for each further bay or band."),
            ("Sections", "For a member gauged at several, write Points such as 'Section Fr.80'."),
            (
                "Kind",
                "Blank for general corrosion. Give pitting its Intensity, others their Extent.",
            ),
            ("Colours", "A guide only: the import applies each rule in full."),
        ),
    )
    cover = dict.fromkeys(
        ("Ship", "IMO number", "Survey date", "Survey type", "Firm", "Report no."), ""
    )
    rows: list[tuple[Any, ...]] = []
    spaces: list[str] = []
    if assessment:
        cover.update(
            {"Ship": assessment.particulars.name, "IMO number": assessment.particulars.imo}
        )
        rows = _survey_rows(assessment, listed)
        outside = (terms.SpaceType.SEA, terms.SpaceType.ATMOSPHERE)
        spaces = assessment.design.spaces.space[
            ~assessment.design.spaces.type.isin(outside)
        ].tolist()
    choices: dict[str, Iterable[str]] = {
        "Survey type": terms.SurveyType,
        "Side": terms.Side,
        "Part": terms.Part,
        "Kind": terms.ReadingKind,
        "Mark": terms.Mark,
        "Coating condition": terms.Coating,
    }
    top = _label_lines(sheet, cover, choices, help) + 1
    for row in range(1, top - 1):
        sheet.merge_cells(f"B{row}:E{row}")
    end = sheets.put_table(sheet, top, _SURVEY_COLUMNS, rows)
    sheet.row_dimensions[top].height = _HEADING_POINTS
    for row in range(top + 1, end):
        sheet.cell(row, 5).fill = _TO_FILL
    _column_drop_downs(sheet, top, choices, help)
    _colour_readings(sheet, top + 1, end + SPARE_ROWS)
    columns = [Column("Space", 40), Column("Coating condition", 18), Column("Remarks", 50)]
    sheets.put_table(coating, 1, columns, [(space, "", "") for space in spaces])
    _column_drop_downs(coating, 1, choices, help)
    return sheets.as_bytes(workbook)


def _in_words(workbook: Workbook, listed: GaugingList) -> None:
    sheet = sheets.new_sheet(workbook, "Also to gauge")
    sheets.put_title(sheet, 1, f"Hullmargin summary: {listed.title}")
    column = Column("Also to be gauged. Add these readings to the Readings sheet", 130, wrap=True)
    sheets.put_table(sheet, 3, [column], [(line,) for line in listed.in_words])
    for row, line in enumerate(listed.in_words, 4):
        sheets.fit_row(sheet, row, [(line, column.width)])


def _survey_rows(assessment: Assessment, listed: GaugingList | None) -> list[tuple[Any, ...]]:
    """A row for each point of a part's pattern."""
    parts = assessment.parts
    usual = pd.Series([points_asked("", part) for part in parts["part"]], parts.index, dtype=int)
    points = points_to_gauge(assessment, listed.parts["points"] if listed else usual)
    notes = listed.notes if listed else {}
    columns = ["member", "side", "part", "as_built_mm", "renewal_mm", "substantial_mm", "band_rule"]
    rows: list[Any] = list(points.join(parts[columns], on="part_id").itertuples())
    return [
        (
            *(row.member, row.side, row.part, _point(row.point), None, row.as_built_mm),
            *(row.renewal_mm, row.substantial_mm, row.band_rule, "", None, None, ""),
            *(notes.get(row.part_id, ""), row.space),
        )
        for row in rows
    ]


def _point(point: str) -> int | str:
    return int(point) if point.isdecimal() else point


def _colour_readings(sheet: Worksheet, first: int, last: int) -> None:
    gauged, renewal, band = f"$E{first}", f"$G{first}", f"$H{first}"
    at_limit = f'AND($I{first}="S31",{gauged}={renewal})'
    for status, test, ink in (
        (terms.Status.RENEW, f"OR({gauged}<{renewal},{at_limit})", "FFFFFF"),
        (terms.Status.SUBSTANTIAL, f"{gauged}<{band}", "000000"),
    ):
        rule = FormulaRule(  # type: ignore[no-untyped-call]
            [f"AND(ISNUMBER({gauged}),{gauged}>0,{test})"],
            stopIfTrue=True,
            font=Font(bold=True, color=ink),
            fill=PatternFill("solid", bgColor=STATUS_COLOURS[status][1:]),
        )
        sheet.conditional_formatting.add(f"E{first}:E{last}", rule)


def alias_template(assessment: Assessment) -> bytes:
    """Member is left blank beside each suggestion, so that no match is made by default."""
    workbook = sheets.new_workbook()
    sheet = sheets.new_sheet(workbook, "Matches")
    columns = [Column("Name in report", 50), Column("Member", 30)]
    for rank in ("1", "2", "3"):
        columns += [Column(f"Suggestion {rank}", 30), Column(f"Why {rank}", 36, wrap=True)]
    rows = []
    for name, offered in suggest(assessment).groupby("name", sort=False):
        cells = [name, "", *offered[["member", "why"]].to_numpy().ravel()]
        rows.append(cells + [""] * (len(columns) - len(cells)))
    end = sheets.put_table(sheet, 1, columns, rows)
    for row in range(2, end):
        sheet.cell(row, 2).fill = _TO_FILL
    return sheets.as_bytes(workbook)
