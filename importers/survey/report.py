"""A gauging file, sheet by sheet."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from importers import members, values, words
from importers.cells import Column, Reader, extras
from importers.drawings import read_sketches
from importers.files import open_sheets
from importers.files.sheet import Sheet
from importers.labels import Labelled
from importers.log import Log
from importers.members import Arrays
from importers.options import Options
from importers.ship import kind_of_table
from importers.survey import rows as sorting
from importers.survey.cover import LABELS, CoverLines
from importers.survey.figures import legend
from importers.survey.finding import find_layouts
from importers.survey.layout import Layout
from importers.survey.paged import refuse_muddled, refuse_unread
from importers.survey.parts import parts_and_readings
from importers.survey.readings import read_table, stack
from importers.survey.strays import check_headings, could_be_thickness
from importers.survey.strips import strips
from importers.survey.walk import FormWalk
from importers.tables import Table, find_tables, pass_over, visible_readers
from monitor.vocabulary.files import FILE_COATINGS, FILE_EXTRAS, Source, SurveyFile
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.tables import table as typed

_DEFAULTS = Options()
_COVER_ROWS = 300
_COVER_COLUMNS = ("ship", "imo", "survey_type", "firm", "operator", "report_no")
_COATING = re.compile("coating|condition", re.IGNORECASE)
_UNKNOWN_LAYOUT = (
    "A table needs a column that names the member and one headed Gauged (mm). "
    "For other headings, say what they mean with --mapping."
)


def read_survey(source: Source, options: Options = _DEFAULTS) -> SurveyFile:
    log = Log(source.name)
    readers = [Reader(sheet, options, log) for sheet in open_sheets(source, options, log)]
    if not readers:
        return SurveyFile(source, problems=log.problems())
    texts = (it for reader in readers for it in reader.sheet.values.tolist() if type(it) is str)
    report = _Report(options.r_mark.replace("-", " ") or legend(texts))
    for reader in visible_readers(readers, lambda it: bool(find_layouts(it))):
        for strip in strips(reader):
            report.read_sheet(strip)
    cover, cells = report.lines.cover()
    file = SurveyFile(
        source,
        cover,
        cells,
        coatings=typed(
            FILE_COATINGS,
            pd.concat(report.coatings, ignore_index=True) if report.coatings else None,
        ),
        tables_read=list(dict.fromkeys(report.tables_read)),
        unknown_headings=list(dict.fromkeys(report.unknown_headings)),
    )
    if not all(it["blank"].all() for it in report.entries):
        entries = stack(report.entries)
        read: dict[str, Any] = parts_and_readings(entries, report.readers)
        file = replace(file, **read, extras=_owned(report.extras, entries))
    elif other := _other_kind(readers):
        log = Log(source.name)
        log.add(other)
    elif report.has_tables and file.coatings.empty:
        log.add("The file's tables have no readings. Fill in the Gauged column.")
    elif file.coatings.empty and (
        report.unknown_headings or not (cover.ship or cover.imo) or report.suspect
    ):
        log.add(f"No readings were found. {_UNKNOWN_LAYOUT}", option="mapping")
    elif file.coatings.empty:
        log.note("The file has a report's particulars, and no readings.")
    sketches, lost = read_sketches(source)
    return replace(file, sketches=sketches, problems=[*log.problems(), *lost])


@dataclass
class _Report:
    r_means: str
    readers: list[Reader] = field(default_factory=list)  # those with entries
    lines: CoverLines = field(default_factory=CoverLines)
    walk: FormWalk = field(default_factory=FormWalk)
    entries: list[Arrays] = field(default_factory=list)
    extras: list[dict[str, Any]] = field(default_factory=list)
    coatings: list[pd.DataFrame] = field(default_factory=list)
    tables_read: list[str] = field(default_factory=list)
    unknown_headings: list[str] = field(default_factory=list)
    has_tables: bool = False
    suspect: bool = False  # figures were seen outside any table

    def read_sheet(self, reader: Reader) -> None:
        sheet = reader.sheet
        layouts = find_layouts(reader)
        coated = _coating_tables(reader, layouts)
        for table in coated:
            self._read_coatings(table)
        top = min([it.top for it in layouts] + [it.header for it in coated] + [sheet.height])
        above = sorting.above_tables(reader, min(top, _COVER_ROWS))
        for line in above.lines:
            self.lines.add(reader, line)
        if (not layouts and not coated and refuse_unread(reader)) or _holds_figures(sheet, top):
            self.suspect = True
            self.unknown_headings += _headings_over_figures(reader, top)
            what = "The rows above the first table were" if layouts else "The sheet was"
            message = f"{what} passed over, but may hold readings. {_UNKNOWN_LAYOUT}"
            reader.log.warn(message, sheet.name, kind=sheet.name)
        elif not (
            layouts or coated or sheet.printed or any(it is reader for it, _ in self.lines.lines)
        ):
            pass_over(sheet, "it has no table of readings", reader.log)
        if layouts:
            self._read_tables(reader, layouts, above)

    def _read_tables(self, reader: Reader, layouts: list[Layout], above: sorting.Rows) -> None:
        self.has_tables = True
        self.walk.start_sheet(above, layouts[0].top)
        check_headings(reader, layouts)
        doubtful = sorting.maybe_not_data(reader)
        count = len(self.entries)
        for layout in layouts:
            refuse_muddled(reader, layout)
            rows = sorting.sort_rows(reader, layout, doubtful)
            for line in rows.lines:
                self.lines.add(reader, line)
            self._read_table(reader, layout, rows)
        if len(self.entries) == count:
            pass_over(reader.sheet, "its table has no readings", reader.log)

    def _read_table(self, reader: Reader, layout: Layout, rows: sorting.Rows) -> None:
        entries = read_table(reader, layout, rows, self.r_means, self.walk)
        if not entries:
            return
        if reader not in self.readers[-1:]:
            self.readers.append(reader)
        index = len(self.readers) - 1
        entries["reader"] = np.full(len(entries["row"]), index)
        self.entries.append(entries)
        form = "form" in entries
        self.tables_read += [f"{reader.sheet.name}: {it}".lstrip(": ") for it in _about(entries)]
        used = np.unique(entries["row"])
        last = max(column.at for column in layout.gauged)
        known = self._read_cover_columns(reader, layout, used)
        unknown = [
            it
            for it in layout.unknown
            if it not in known and not (form and it.at > last and _is_working(it.title))
        ]
        self.unknown_headings += [column.title for column in unknown]
        self.extras += [
            {**extra, "reader": index}
            for extra in extras(reader, Scope.MEMBER, unknown, used, used)
        ]

    def _read_cover_columns(self, reader: Reader, layout: Layout, rows: np.ndarray) -> set[Column]:
        """A list may give the ship or the date on each row. The rows must then agree."""
        names = {it: LABELS.name_of(it.title) for it in layout.unknown}
        names = {it: name for it, name in names.items() if name in _COVER_COLUMNS}
        names |= {it: "any_date" for it in layout.columns if it.meaning == "date"}
        for column, name in names.items():
            codes, firsts = np.unique(reader.sheet.codes[rows, column.at], return_index=True)
            for row, code in sorted(zip(rows[firsts].tolist(), codes.tolist(), strict=True)):
                value = reader.sheet.values[code]
                self.lines.add(reader, Labelled(name, column.title, value, row, column.at))
        return set(names)

    def _read_coatings(self, table: Table) -> None:
        table = replace(
            table, rows=table.rows[table.texts("condition", members.optional_text) != ""]
        )
        table = table.require("space_1")
        read = {
            "space": table.texts("space_1"),
            "condition": table.texts("condition", words.COATINGS),
            "note": table.texts("remarks"),
        }
        self.coatings.append(pd.DataFrame(read | table.place("space_1")))
        self.tables_read.append(f"{table.reader.sheet.name}: coating".lstrip(": "))


def _about(entries: Arrays) -> list[str]:
    if "form" not in entries:
        return ["plain list"]
    places: dict[str, dict[str, None]] = {}
    for form, group in dict.fromkeys(zip(entries["form"], entries["group"], strict=True)):
        places.setdefault(form, {})[group.split(" / ")[0]] = None
    return [", ".join(filter(None, [form, *list(it)[:3]])) for form, it in places.items()]


def _is_working(title: str) -> bool:
    """A counter, or 1st, 2nd and 3rd."""
    return not re.search(r"[^\W\d]{3}", title)


def _coating_tables(reader: Reader, layouts: list[Layout]) -> list[Table]:
    """Also ends any table of readings where a coating table begins beneath it."""
    if not reader.sheet.where(_COATING.search).any():
        return []

    def kind_of(meanings: set[str]) -> str:
        return (
            "coating" if {"space_1", "condition"} <= meanings and "gauged" not in meanings else ""
        )

    tables, tops = [], [page.top for layout in layouts for page in layout.pages]
    for table in find_tables(reader, kind_of):
        stop = min((it for it in tops if it > table.header), default=reader.sheet.height)
        tables.append(replace(table, rows=table.rows[table.rows < stop]))
        for layout in layouts:
            for page in layout.pages if table.columns[0].at <= layout.gauged[-1].at else ():
                if page.start <= table.header < page.stop:
                    page.stop = table.header
    return tables


def _figure_rows(sheet: Sheet, stop: int) -> np.ndarray:
    """Rows with a number that could be a thickness."""
    codes = sheet.codes[: min(stop, 2000)]
    figures = [it for it in np.unique(codes).tolist() if could_be_thickness(sheet.values[it])]
    return np.flatnonzero(np.isin(codes, figures).any(axis=1))


def _holds_figures(sheet: Sheet, stop: int) -> bool:
    rows = _figure_rows(sheet, stop)
    wide = (sheet.codes[rows] != 0).sum(axis=1) > 2
    return bool(len(rows) > 4 or wide.sum() > 1)


def _headings_over_figures(reader: Reader, stop: int) -> list[str]:
    first = int(_figure_rows(reader.sheet, stop)[0])
    rows = [reader.sheet.filled(row) for row in range(max(0, first - 10), first)]
    wordy = [
        [cell for _, cell in cells if isinstance(cell, str) and not values.quantity(cell)]
        for cells in rows
    ]
    return [it for it in max(wordy, key=len, default=[]) if reader.heading(it) is None]


def _other_kind(readers: list[Reader]) -> str:
    def kind_of(meanings: set[str]) -> str:
        return "renewals" if {"member", "new_thickness"} <= meanings else kind_of_table(meanings)

    if any(find_layouts(reader) for reader in readers):
        return ""
    found = [table for reader in readers for table in find_tables(reader, kind_of)]
    kinds = {table.kind for table in found}
    if "renewals" in kinds:
        return "This is a list of renewals, not a gauging report. Use: hullmargin import renewals."
    named = any(reader.sheet.name.strip().casefold() in ("ship", "members") for reader in readers)
    plainly = not any(it.get("") or it.get("thickness") for it in found)
    if "members" in kinds and (named or len(kinds) > 1 or plainly):
        return "This is a ship workbook, not a gauging report. Use: hullmargin import ship."
    return ""


def _owned(found: list[dict[str, Any]], entries: Arrays) -> pd.DataFrame:
    """Give each extra cell to the parts of its row; a part keeps the first for each label."""
    if not found:
        return typed(FILE_EXTRAS)
    owners = pd.DataFrame(
        {"reader": entries["reader"], "row": entries["row"], "part": entries["part_id"]}
    )
    owned = pd.DataFrame(found).merge(owners.drop_duplicates(), on=["reader", "row"])
    owned = owned.assign(row=owned["part"]).drop_duplicates(["row", "label"], ignore_index=True)
    return typed(FILE_EXTRAS, owned)
