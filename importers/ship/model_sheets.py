"""The sheets of the ship model: their headings, and their cells as the model holds them."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from importers import members, values, words
from importers.cells import HEADING_ROWS, Column, Parser, Reader, extra_value
from importers.files.sheet import Cell, Sheet
from importers.headings import MEANINGS, Heading, Headings
from importers.log import Log, Unreadable
from importers.ship.register import MEMBER_COLUMNS
from importers.tables import Table
from importers.translations import english_halves
from monitor.hull import columns as c
from monitor.hull import model as hull
from monitor.hull.files import Places

_OWN = {
    "panel": "panels?(?: name)?",
    "corner": "corners?(?: point| name)?",
    "y": "y",
    "z": "z",
    "from_corner": "from corner|corner from|start corner",
    "to_corner": "to corner|corner to|end corner",
    "start": "from",
    "end": "to",
    "plating": "plating",
    "strakes": "(?:(?:no|number) (?:of )?)?strakes",
    "butts": "butts?(?: at)?(?: frames)?",
    "numbered": "numbered|numbering",
    "first_plate": "first plate(?: no| number)?",
    "run": "runs?",
    "first_at": "first at",
    "facing": "facing",
    "series": "series",
    "first_number": "first (?:no|number)",
    "transverse": "transverses?(?: member)?",
    "at_frames": "at frames?",
    "outline": "outline",
    "model_member": "model member",
    "to_check": "to check",
    "spacing": "spacing",
    "approved_deck": "approved (?:z|(?:section )?modulus)(?: at)? deck(?: m 3)?",
    "approved_bottom": "approved (?:z|(?:section )?modulus)(?: at)? (?:bottom|keel)(?: m 3)?",
}
_HEADING = re.compile(
    "(?:{})(?:(?: in)? (?P<unit>mm|cm|m|ft|in))?".format(
        "|".join(f"(?P<{name}>{it})" for name, it in _OWN.items()).replace(" ", " ?")
    )
)
# The meanings of the headings that give each column, the best first.
_MEANINGS: dict[c.Column, tuple[str, ...]] = {
    c.FRAME_FROM: ("frame_from", "start"),
    c.FRAME_TO: ("frame_to", "end"),
    c.SPACING: ("spacing", "frame_spacing"),
    c.FROM_CORNER: ("from_corner", "start"),
    c.TO_CORNER: ("to_corner", "end"),
    c.PANEL: ("panel", "plating"),
    c.SPACE: ("space_1",),
    c.STRAKE: ("member",),
    c.AS_BUILT: ("as_built", "thickness"),
    c.APPROVED_DECK: ("approved_deck",),
    c.APPROVED_BOTTOM: ("approved_bottom",),
}
_PLAIN_KINDS = {c.SPACES: "spaces", c.SECTIONS: "sections"}
_AS_ON_SECTIONS = {
    c.FRAME: "frame",
    c.X: "x_m",
    c.SPAN: "span_m",
    c.SWBM_HOG: "swbm_hog_knm",
    c.SWBM_SAG: "swbm_sag_knm",
    c.SWSF: "swsf_kn",
}
_TITLES = {table.title.casefold(): table for table in c.TABLES}


class _Headings(Headings):
    def __call__(self, words: str) -> Heading | None:
        plain = super().__call__(words)
        if plain or len(words) > 50:
            return plain
        found = _HEADING.fullmatch(" ".join(re.findall(r"[^\W\d_]+|\d+", values.plain(words))))
        if found is None:
            return None
        meaning = next(name for name in _OWN if found[name])
        return Heading(meaning, found["unit"] or "")


class ModelReader(Reader):
    """Knows the model's headings as well."""

    @cached_property
    def heading(self) -> Headings:
        return _Headings(self.answers, english_halves(self.sheet, HEADING_ROWS))


def _meanings(column: c.Column) -> tuple[str, ...]:
    bare = re.sub(r" \(.*", "", column.heading).lower().replace(" ", "_")
    return _MEANINGS.get(column, (bare,))


def kind_of_table(meanings: set[str]) -> str:
    """The title of the model's table that these headings head, or blank."""
    named = meanings & {"member", "item", "section", "space_1", "panel", "transverse", "corner"}
    for table in (c.PANELS, c.STIFFENERS, c.STRAKE_ROWS, c.TRANSVERSES, c.EXCEPTIONS, c.CORNERS):
        given = all(meanings.intersection(_meanings(column)) for column in table.needed)
        if given and (table in (c.STRAKE_ROWS, c.STIFFENERS) or "member" not in meanings):
            return table.title
    framed = all(meanings.intersection(_meanings(column)) for column in c.FRAMES.needed)
    return c.FRAMES.title if framed and not named else ""


def settled(
    tables: list[Table], sheets: list[Sheet], plain_kind: Callable[[set[str]], str], log: Log
) -> list[Table]:
    """With no panels, a table headed Strake is a list of members, whatever else it has."""
    kinds = {table.kind for table in tables}
    if not kinds & {c.PANELS.title, c.CORNERS.title, c.TRANSVERSES.title, c.FRAMES.title}:
        return [replace(it, kind=plain_kind({at.meaning for at in it.columns})) for it in tables]
    for sheet in sheets:
        meant = _TITLES.get(sheet.name.strip().casefold())
        own = {table.kind for table in tables if table.reader.sheet is sheet}
        if meant and meant not in _PLAIN_KINDS and sheet.height > 1 and meant.title not in own:
            needs = ", ".join(column.heading for column in meant.needed)
            message = f"The headings were not found. This sheet needs {needs}."
            log.add(message, sheet.name, sheet.address(0, 0), code="no-table")
    return [_less_next_title(table) for table in tables]


def _less_next_title(table: Table) -> Table:
    """Where tables follow one another on a sheet, the next one's title is no row of this one."""
    cells = table.reader.sheet.filled(table.rows[-1]) if len(table.rows) else []
    titled = len(cells) == 1 and values.plain(cells[0][1]) in _TITLES
    return replace(table, rows=table.rows[:-1]) if titled else table


@dataclass(frozen=True)
class Written:
    model: hull.Model
    places: Places

    def place(self, cell: hull.Cell) -> tuple[str, str]:
        """Of the cell; of its row, if the sheet has no such column; or else of its sheet."""
        return self.places.get(cell) or self.places.get(cell._replace(heading=""), (cell.table, ""))


def _uses_model(table: Table) -> bool:
    if table.kind not in _PLAIN_KINDS.values():
        return table.kind.casefold() in _TITLES and len(table.rows) > 0
    own = ("frame_from", "frame_to", "approved_deck", "approved_bottom", "to_check")
    columns = [column for column in table.columns if column.meaning in own]
    return any(table.reader.codes(column, table.rows).any() for column in columns)


def read_model(tables: list[Table], sections: pd.DataFrame) -> Written:
    """Empty for a workbook that uses nothing of the model. `sections` are already read."""
    if not any(map(_uses_model, tables)):
        return Written(hull.Model(), {})
    model, places = hull.Model(), Places()
    for meant in c.TABLES:
        rows: list[dict[str, Any]] = []
        for table in tables:
            if table.kind == _PLAIN_KINDS.get(meant, meant.title) and len(table.rows):
                rows += _rows(table, meant, len(rows), places, sections)
        model = model.with_rows(meant, rows)
    return Written(model, places)


def _rows(
    table: Table, meant: c.Table, start: int, places: Places, sections: pd.DataFrame
) -> list[dict[str, Any]]:
    reader, read = table.reader, {}
    columns = _columns(table, meant)
    name = columns.get(meant.needed[0].heading, table.columns[0])
    blank = reader.codes(name, table.rows) == 0
    if meant not in _PLAIN_KINDS:
        for row in table.rows[blank].tolist():
            reader.report(f"{name.title} is blank. Fill it in, or clear the row.", row, name.at)
    rows = table.rows[~blank]
    for heading, column in columns.items():
        own = meant.by_heading.get(heading)
        if meant is c.SECTIONS and own in _AS_ON_SECTIONS:
            read[heading] = sections[_AS_ON_SECTIONS[own]].to_numpy()[start : start + len(rows)]
        elif own is c.GRADE:
            read[heading] = members.grades(reader, column, rows)
        elif own:
            read[heading] = reader.read(column, rows, _parser(own, column.unit))
        elif column.meaning in MEMBER_COLUMNS:
            read[heading] = reader.read(column, rows, _as_written)
        else:
            read[heading] = reader.read(column, rows, lambda it: extra_value(it, reader.decimal))
    found = [{heading: cells[at] for heading, cells in read.items()} for at in range(len(rows))]
    kept = np.array([any(it == it != "" for it in row.values()) for row in found], dtype=bool)
    for heading, column in {**columns, "": name}.items():
        for at, address in enumerate(reader.sheet.addresses(rows[kept], column.at), start):
            places[hull.Cell(meant.title, at, heading)] = reader.sheet.name, address
    return [row for row, keep in zip(found, kept, strict=True) if keep]


def _columns(table: Table, meant: c.Table) -> dict[str, Column]:
    """By the heading under which the model keeps each."""
    found: dict[str, Column] = {}
    for own in meant.columns:
        free = [it for it in table.columns if it not in found.values()]
        if given := [it for meaning in _meanings(own) for it in free if it.meaning == meaning]:
            found[own.heading] = given[0]
    for column in table.columns:
        if column in found.values() or column.meaning in ("remarks", "ignore"):
            continue
        heading = _further_heading(column, table.reader)
        twins = [it for it in found.values() if it.meaning == column.meaning != ""]
        if twins or heading in found:
            first = twins[0] if twins else found[heading]
            message = f"'{first.title}' and '{column.title}' give the same. Remove one of the two."
            table.reader.report(message, table.header, column.at)
        elif column.meaning in ("member", "part", "frame") or not meant.further:
            message = f"{meant.title} has no use for '{column.title}'. Remove or rename the column."
            table.reader.report(message, table.header, column.at)
        else:
            found[heading] = column
    return found


def _further_heading(column: Column, reader: Reader) -> str:
    """One that means the same without this file's notes and options."""
    if column.meaning not in (*MEMBER_COLUMNS, "zone"):
        return column.title
    unit = column.unit
    if column.meaning == "max_loss":
        unit = unit or {"mm": "mm", "percent": "%"}.get(reader.options.bare_limit, "")
    usual = MEANINGS[column.meaning]
    return f"{usual.split(' (')[0]} ({unit})" if unit else usual


def _as_written(cell: Cell) -> str | float:
    return cell if isinstance(cell, float) else values.text(cell)


def _parser(column: c.Column, unit: str) -> Parser:
    own: dict[c.Column, Parser] = {
        c.SIDE: words.SIDES,
        c.TYPE: words.SPACE_TYPES,
        c.CATEGORY: words.category,
        c.AS_BUILT: lambda cell: values.thickness(cell, unit),
        c.FRAME_FROM: _one_frame,
        c.FRAME_TO: _one_frame,
    }
    if column in own:
        return own[column]
    if column.heading.endswith("(mm)"):
        return lambda cell: values.millimetres(cell, unit)
    if column.heading.endswith("(m)"):
        sized = values.positive_metres if column.low > 0 else values.metres
        return lambda cell: sized(cell, unit)
    if column.kind is not c.Kind.TEXT:
        return values.number
    if column in (c.BUTTS, c.AT_FRAMES, c.RUN):
        return _undated
    if column.choices:
        return lambda cell: members.optional_text(cell).casefold()
    return values.text if column in (c.STRAKE, c.PANEL, c.CORNER) else members.optional_text


def _one_frame(cell: Cell) -> float:
    first, last = values.frames(cell)
    if first != last and not math.isnan(first):
        raise Unreadable(". Give one frame here, and the other under Frame from or Frame to.")
    return first


def _undated(cell: Cell) -> str:
    if isinstance(cell, date):
        raise Unreadable(", a date: format the cell as text, and type it again.")
    return "none" if values.plain(cell) == "none" else members.optional_text(cell)
