"""The ship workbook. Its tables are known by their headings, whatever their sheets are called."""

import re
from collections import defaultdict
from collections.abc import Callable

import numpy as np
import pandas as pd

from importers.cells import HEADING_ROWS, Reader, quoted
from importers.files import open_sheets
from importers.files.sheet import Sheet
from importers.long_names import refuse_long_names
from importers.options import Options
from importers.ship import model_sheets, register, sections
from importers.ship.expanding import TracingLog, expanded, refuse_listed_again
from importers.ship.particulars import ShipLines
from importers.survey.finding import find_layouts
from importers.survey.rows import above_tables
from importers.tables import Table, find_tables, pass_over, visible_readers, warn_of_looks
from importers.units import sizes_mm
from importers.wastage import heads_wastage, wastage_rows
from monitor.hull import columns
from monitor.hull.files import ModelFile
from monitor.vocabulary import files
from monitor.vocabulary.files import Source
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.tables import table as typed

_NEEDS = {
    "members": "Member, and As-built (mm) or Profile",
    "spaces": "Space and Type",
    "sections": "Section, and x (m), Frame, Span (m) or a still-water load",
    "geometry": "Member, y1 (m), z1 (m), y2 (m) and z2 (m)",
    "wastage table": "Category and Max diminution",
    "owner limits": "Category and Max diminution",
}
_MAKE_MEMBERS = ("members", columns.PANELS.title, columns.TRANSVERSES.title)
_AS_SURVEY = "Use: hullmargin import survey."
_OF_A_SURVEY = ("survey_date", "last_date", "any_date", "survey_type", "firm", "report_no")
_SHIP_SHEET = re.compile(r"ship|vessel|(?:(?:ship|general|main) )?particulars", re.IGNORECASE)


def kind_of_table(meanings: set[str]) -> str:
    if {"member", "y1", "z1", "y2", "z2"} <= meanings:
        return "geometry"
    if {"member", "item"} & meanings and {"as_built", "profile", "thickness"} & meanings:
        return "" if {"gauged", "new_thickness"} & meanings else "members"
    if "section" in meanings and {"x", "frame", "span", "swbm_hog", "swbm_sag", "swsf"} & meanings:
        return "sections"
    if {"space_1", "type"} <= meanings:
        return "spaces"
    return "wastage" if heads_wastage(meanings) else ""


def _kind_with_model(meanings: set[str]) -> str:
    return model_sheets.kind_of_table(meanings) or kind_of_table(meanings)


def read_ship(source: Source, options: Options = Options()) -> ModelFile:  # noqa: B008
    log = TracingLog(source.name)
    sheets = open_sheets(source, options, log)
    readers: list[Reader] = [model_sheets.ModelReader(sheet, options, log) for sheet in sheets]
    lines, tables, read = ShipLines(), list[Table](), list[Sheet]()
    for reader in visible_readers(readers, lambda it: bool(find_tables(it, _kind_with_model))):
        tables += _read_sheet(reader, lines)
        read.append(reader.sheet)
    tables = model_sheets.settled(tables, read, kind_of_table, log)
    if not any(table.kind in _MAKE_MEMBERS and len(table.rows) for table in tables):
        if any(find_layouts(Reader(sheet, options, log)) for sheet in sheets):
            log = TracingLog(source.name)
            log.add(
                f"This is a gauging report, not a ship workbook. {_AS_SURVEY}", code="other-kind"
            )
        elif readers:
            log.add(
                f"No members were found. Add a sheet 'Members' with {_NEEDS['members']}, or fill "
                "in the ship model's Panels.",
                code="no-table",
            )
        return ModelFile(source, problems=log.problems())
    if gauged := _gauged_column(tables):
        log = TracingLog(source.name)
        message = f"This looks like a gauging report, with its readings under {quoted(gauged)}."
        log.add(f"{message} {_AS_SURVEY}", code="other-kind")
        return ModelFile(source, problems=log.problems())
    lines.check(log)
    found = lines.extras

    def stack(
        kind: str, read: Callable[[Table, int, register.Extras], pd.DataFrame]
    ) -> pd.DataFrame:
        frames: list[pd.DataFrame] = []
        for table in tables:
            if table.kind == kind and len(table.rows):
                frames.append(read(table, sum(map(len, frames)), found))
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()

    spaces = typed(files.FILE_SPACES, stack("spaces", register.read_spaces))
    cuts = typed(files.FILE_SECTIONS, stack("sections", sections.read_sections))
    register.refuse_repeats(spaces, "space", [], "cell", log)
    register.refuse_repeats(cuts, "section", [], "cell", log)
    written = model_sheets.read_model(tables, cuts)
    made, cuts = expanded(written, cuts, options, log)
    tables = [*made, *tables]
    parts, geometry = (
        stack("members", register.read_members),
        stack("geometry", sections.read_geometry),
    )
    if len(parts):
        sections.settle_sides(parts, geometry)
        parts = refuse_listed_again(parts, log)
        register.refuse_repeats(parts, "member", ["side", "part"], "name_cell", log)
        parts["member"] = register.own_spelling(parts["member"], parts["member"])
        register.link_spaces(parts, spaces, log)
    elif not log.has_errors:
        log.add("The ship model makes no members. Give its panels their frames.", code="bad-model")
    if len(geometry) and len(parts):
        cuts = sections.link_sections(geometry, cuts, log)
        geometry = sections.place_members(geometry, parts, log)
    refuse_long_names(spaces, "space", log)
    refuse_long_names(cuts, "section", log)
    refuse_long_names(parts, "member", log, "name_cell")
    extras = typed(files.FILE_EXTRAS, _follow_geometry(found, geometry.index.to_numpy()))
    return ModelFile(
        source,
        Particulars(**lines.given),
        lines.cells,
        spaces,
        log.traced(typed(files.FILE_PARTS, parts)),
        typed(files.FILE_SECTIONS, cuts),
        log.traced(typed(files.FILE_GEOMETRY, geometry.reset_index(drop=True))),
        wastage_rows([table for table in tables if table.kind == "wastage"], log),
        log.traced(extras),
        log.problems(),
        written.model,
        written.places,
    )


def _gauged_column(tables: list[Table]) -> str:
    """Under a survey's date, a lone table's unknown column of near as-built thicknesses."""
    if len(tables) != 1 or (size := tables[0].get("as_built")) is None:
        return ""
    (table,) = tables
    reader = table.reader
    lines = above_tables(reader, min(table.header, HEADING_ROWS)).lines
    if not any(line.name in _OF_A_SURVEY for line in lines):
        return ""
    for column in (it for it in table.columns if it.meaning in ("", "ignore", "lowest")):
        share = sizes_mm(reader, column, table.rows) / sizes_mm(reader, size, table.rows)
        if np.isfinite(share).any() and 0.4 < np.nanmedian(share) < 1.2:
            return column.title
    return ""


def _read_sheet(reader: Reader, lines: ShipLines) -> list[Table]:
    sheet = reader.sheet
    tables = find_tables(reader, _kind_with_model)
    above = range(tables[0].header if tables else sheet.height)
    named = sheet.name.strip().casefold()
    if named in _NEEDS and not tables and sheet.height > 1:
        message = f"The headings were not found. This sheet needs {_NEEDS[named]}."
        reader.log.add(message, sheet.name, sheet.address(0, 0), code="no-table")
    elif (
        not lines.read(reader, above[:500], sure=bool(_SHIP_SHEET.fullmatch(named))) and not tables
    ):
        pass_over(sheet, "it has none of the ship workbook's tables", reader.log)
    for table in tables:
        warn_of_looks(reader, table.rows, table.columns)
    return tables


def _follow_geometry(found: register.Extras, written_row: np.ndarray) -> register.Extras:
    """A mirrored row of geometry has the extras of the row that it was made from."""
    made_from = defaultdict(list)
    for row, written in enumerate(written_row.tolist()):
        made_from[written].append(row)
    return [
        {**extra, "row": row}
        for extra in found
        for row in (made_from[extra["row"]] if extra["scope"] == Scope.GEOMETRY else [extra["row"]])
    ]
