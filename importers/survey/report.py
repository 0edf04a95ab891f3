"""A gauging file, sheet by sheet."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from importers import members, values, words
from importers.cells import Column, Reader, blanks, extras, quoted
from importers.drawings import read_sketches
from importers.files import open_sheets
from importers.files.limits import NAME_LETTERS
from importers.files.sheet import Sheet
from importers.headings import MEANINGS
from importers.labels import Labelled
from importers.log import Log
from importers.long_names import refuse_long_names, too_long
from importers.members import Arrays
from importers.options import Options
from importers.renewal_checks import lists_repairs
from importers.ship import kind_of_table
from importers.survey import rows as sorting
from importers.survey.as_read import as_guessed, as_read
from importers.survey.cover import LABELS, CoverLines
from importers.survey.finding import find_layouts
from importers.survey.layout import Layout
from importers.survey.paged import refuse_muddled, refuse_unread
from importers.survey.parts import parts_and_readings
from importers.survey.reading_cell import legend
from importers.survey.readings import read_table, stack
from importers.survey.repairs import with_repairs
from importers.survey.stated import find_statements
from importers.survey.strays import (
    check_headings,
    check_notes,
    could_be_thickness,
    unread_pits,
    unread_thicknesses,
)
from importers.survey.strips import strips
from importers.survey.walk import FormWalk
from importers.tables import Table, find_tables, pass_over, visible_readers
from importers.units import sizes
from monitor.vocabulary.answers import ReadTable
from monitor.vocabulary.files import FILE_COATINGS, FILE_EXTRAS, Source, SurveyFile
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.problems import Problem, Severity
from monitor.vocabulary.rule_words import AS_THE_SHIP
from monitor.vocabulary.tables import table as typed

_DEFAULTS = Options()
_COVER_ROWS = 300
_MOST_SHOWN = 40
_COVER_COLUMNS = ("ship", "imo", "survey_type", "firm", "operator", "report_no")
_COATING = re.compile("coating|condition", re.IGNORECASE)
_THINNER_UNCLEAR = (
    "it may be further readings, a limit, or nothing to be read. Give it the heading Gauged (mm) "
    "or Minimum allowed (mm), or remove it."
)
_PITS_UNCLEAR = (
    "may give the depth of pits, or the steel that is left under them. Give depths the heading "
    "Pit depth (mm). Give the steel that is left a row of its own, with pitting under Kind."
)
_UNKNOWN_LAYOUT = (
    "A table needs a column that names the member and one headed Gauged (mm). "
    "For other headings, say what they mean with --column or --mapping."
)


def read_survey(source: Source, options: Options = _DEFAULTS) -> SurveyFile:
    log = Log(source.name)
    readers = [Reader(sheet, options, log) for sheet in open_sheets(source, options, log)]
    if not readers:
        return SurveyFile(source, problems=log.problems())
    texts = (it for reader in readers for it in reader.sheet.values.tolist() if type(it) is str)
    report = _Report(options.r_mark.replace("-", " ") or legend(texts))
    repairs = next(filter(lists_repairs, readers), None)
    readers = [reader for reader in readers if reader is not repairs]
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
        unit="in" if report.units == {"in"} else "mm",
        as_read=report.as_read or report.guessed[:_MOST_SHOWN],
        questions=report.questions,
    )
    if not all(it["blank"].all() for it in report.entries):
        entries = stack(report.entries)
        if report.lines.rules_out_csr():
            rule = entries.get("rule", blanks(len(entries["row"])))
            entries["rule"] = np.where(rule == "", AS_THE_SHIP, rule)
        read: dict[str, Any] = parts_and_readings(entries, report.readers)
        file = replace(file, **read, extras=_owned(report.extras, entries))
        file = with_repairs(file, repairs) if repairs else file
    elif other := _other_kind(readers):
        log = Log(source.name)
        log.add(other, code="other-kind")
    elif report.has_tables and file.coatings.empty:
        log.add(
            "The file's tables have no readings. Fill in the Gauged column.", code="no-readings"
        )
    elif file.coatings.empty and (
        report.unknown_headings or not (cover.ship or cover.imo) or report.suspect
    ):
        guessed = [it.title for table in report.guessed for it in table.columns if not it.meaning]
        titles = file.unknown_headings or [*dict.fromkeys(filter(None, guessed))]
        unknown = ", ".join(map(quoted, titles[:12]))
        named = f" These headings are not known: {unknown}." * bool(unknown)
        message = f"No readings were found.{named} {_UNKNOWN_LAYOUT}"
        log.add(message, option="mapping", code="unknown-layout")
        return replace(file, problems=[it for it in log.problems() if it.code != "figures-ignored"])
    elif file.coatings.empty:
        log.note("The file has a report's particulars, and no readings.", code="no-readings")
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
    as_read: list[ReadTable] = field(default_factory=list)
    guessed: list[ReadTable] = field(default_factory=list)  # shown if nothing else is
    questions: dict[str, Problem] = field(default_factory=dict)
    units: set[str] = field(default_factory=set)  # of its readings
    has_tables: bool = False
    suspect: bool = False  # figures were seen outside any table

    def read_sheet(self, reader: Reader) -> None:
        layouts = find_layouts(reader)
        if not layouts:
            reader, layouts = _across_the_top(reader)
        sheet = reader.sheet
        coated = _coating_tables(reader, layouts)
        for table in coated:
            self._read_coatings(table)
        top = min([it.top for it in layouts] + [it.header for it in coated] + [sheet.height])
        above = sorting.above_tables(reader, min(top, _COVER_ROWS))
        for line in above.lines:
            self.lines.add(reader, line)
        self._name_answers(reader)
        guessed = None if layouts or coated else as_guessed(reader, {it.row for it in above.lines})
        unread = not layouts and not coated and refuse_unread(reader)
        if unread or _holds_numbers(sheet, top) or (guessed and _may_be_readings(guessed)):
            self.suspect = True
            if guessed:
                self.as_read.append(guessed)
                self.unknown_headings += [it.title for it in guessed.columns if not it.meaning]
            elif layouts:
                self.unknown_headings += _headings_over_numbers(reader, top)
            what = "The rows above the first table were" if layouts else "The sheet was"
            message = f"{what} ignored, but may hold readings. {_UNKNOWN_LAYOUT}"
            reader.log.add(
                message,
                sheet.name,
                severity=Severity.WARNING,
                option="mapping",
                code="figures-ignored",
            )
        elif not layouts and not coated:
            self.guessed += [guessed] if guessed else []
            if not (sheet.printed or any(it is reader for it, _ in self.lines.lines)):
                pass_over(sheet, "it has no table of readings", reader.log)
        if layouts:
            self._read_tables(reader, layouts, above)

    def _name_answers(self, reader: Reader) -> None:
        for saved in reader.saved:
            used = {
                title: meaning
                for title, meaning in saved.meanings.items()
                if reader.heading.answer(title) == meaning and title not in reader.options.mapping
            }
            said = "; ".join(
                f"{quoted(title)} is {MEANINGS.get(it, it)}" for title, it in used.items()
            )
            if used:
                message = f"Read with the answers saved for {saved.name}: {said}."
                reader.log.note(message, reader.sheet.name, code="saved-answers")

    def _read_tables(self, reader: Reader, layouts: list[Layout], above: sorting.Rows) -> None:
        self.has_tables = True
        self.walk.start_sheet(above, layouts[0].top)
        heading = self.walk.heading or next(iter(self.walk.header.pieces), "")
        check_headings(reader, layouts)
        check_notes(reader, layouts)
        doubtful = sorting.maybe_not_data(reader)
        count, statements = len(self.entries), find_statements(reader, layouts)
        for layout in layouts:
            refuse_muddled(reader, layout)
            rows = sorting.sort_rows(reader, layout, doubtful, statements)
            for line in rows.lines:
                self.lines.add(reader, line)
            self._read_table(reader, layout, rows)
            if len(self.as_read) < _MOST_SHOWN:
                lines = {it.row for it in above.lines + rows.lines} | {it.row for it in statements}
                lines |= {row for row, it in above.captions if it.casefold() == heading.casefold()}
                shown = as_read(reader, layout, rows.body, lines)
                if not any(
                    (it.sheet, it.columns) == (shown.sheet, shown.columns) for it in self.as_read
                ):
                    self.as_read.append(shown)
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
        self.units.add(_unit(reader, layout, used))
        for column in unread_thicknesses(reader, layout, used):
            if not form or column in unknown:  # forms have working cells beside them
                title = column.title or reader.column_key(column.at)
                self._doubt(reader, layout, replace(column, title=title))
        for column in unread_pits(reader, layout, used):
            self._ask(reader, layout, column, f"{quoted(column.title)} {_PITS_UNCLEAR}")
        _refuse_long_names(reader, entries)
        self.extras += [
            {**extra, "reader": index}
            for extra in extras(reader, Scope.MEMBER, unknown, used, used)
        ]

    def _doubt(self, reader: Reader, layout: Layout, column: Column) -> None:
        said = f"{quoted(column.title)} holds thicknesses that are below the readings"
        if column.meaning == "ignore":
            message = f"{said}, and is ignored, as you chose. Check which column is this survey's."
            reader.warn(message, layout.start - 1, column.at, "thinner-column-ignored")
        else:
            self._ask(reader, layout, column, f"{said}: {_THINNER_UNCLEAR}")

    def _ask(self, reader: Reader, layout: Layout, column: Column, question: str) -> None:
        self.questions[column.title] = Problem(
            f"{question} Or say what it is with --column.",
            sheet=reader.sheet.name,
            cell=reader.sheet.address(layout.start - 1, column.at),
            option="mapping",
            code="column-unclear",
        )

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
        refuse_long_names(self.coatings[-1], "space", table.reader.log)
        self.tables_read.append(f"{table.reader.sheet.name}: coating".lstrip(": "))


def _across_the_top(reader: Reader) -> tuple[Reader, list[Layout]]:
    from importers.survey.turned import turned

    other = turned(reader)
    if other is None or not (layouts := find_layouts(other)):
        return reader, []
    message = "The members stand across the top, so each column is read as one member's row."
    other.note(message, layouts[0].top, layouts[0].label.at, "members-across")
    return other, layouts


def _refuse_long_names(reader: Reader, entries: Arrays) -> None:
    names = entries["member"]
    if max(map(len, names.tolist()), default=0) > NAME_LETTERS:
        for name, row, at in zip(names, entries["row"], entries["name_column"], strict=True):
            if len(name) > NAME_LETTERS:
                reader.report(too_long(name), row, at, code="name-too-long")


def _unit(reader: Reader, layout: Layout, rows: np.ndarray) -> str:
    column = layout.gauged[0]
    own = sizes(reader, column, rows[:50]).unit.tolist()
    return "in" if column.unit in ("in", "mil") or own.count("in") > len(own) / 2 else "mm"


def _may_be_readings(table: ReadTable) -> bool:
    """Whether a table that is not understood has scantlings, and perhaps readings."""
    sized = any(it.meaning.startswith("As-built") for it in table.columns)
    return sized and any(it.title and not it.meaning for it in table.columns)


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
    if not reader.sheet.where(holding=_COATING.pattern).any():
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


def _number_rows(sheet: Sheet, stop: int) -> np.ndarray:
    """Rows with a number that could be a thickness."""
    codes = sheet.codes[: min(stop, 2000)]
    numbers = [it for it in np.unique(codes).tolist() if could_be_thickness(sheet.values[it])]
    return np.flatnonzero(np.isin(codes, numbers).any(axis=1))


def _holds_numbers(sheet: Sheet, stop: int) -> bool:
    rows = _number_rows(sheet, stop)
    wide = (sheet.codes[rows] != 0).sum(axis=1) > 2
    return bool(len(rows) > 4 or wide.sum() > 1)


def _headings_over_numbers(reader: Reader, stop: int) -> list[str]:
    first = int(_number_rows(reader.sheet, stop)[0])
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
    plainly = not any(it.get(of) for it in found for of in ("", "thickness", "diminution"))
    if "members" in kinds and (named or len(kinds) > 1 or plainly):
        return "This is a ship workbook, not a gauging report. Use: hullmargin import ship."
    return ""


def _owned(found: list[dict[str, Any]], entries: Arrays) -> pd.DataFrame:
    """Give each extra cell to the parts of its row; a part keeps the first for each label."""
    if not found:
        return typed(FILE_EXTRAS)
    owners = pd.DataFrame(
        {"reader": entries["reader"], "row": entries["row"], "part": entries["file_part"]}
    )
    owned = pd.DataFrame(found).merge(owners.drop_duplicates(), on=["reader", "row"])
    owned = owned.assign(row=owned["part"]).drop_duplicates(["row", "label"], ignore_index=True)
    return typed(FILE_EXTRAS, owned)
