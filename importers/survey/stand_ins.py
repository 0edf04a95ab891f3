"""A heading may stand in for one that is missing: Location for Member, Thickness for Gauged."""

import re
from dataclasses import replace

import numpy as np

from importers import values
from importers.cells import Column, Reader
from importers.headings import heading_key
from importers.locations import names_space
from importers.remarks import damage_in
from importers.survey.reading_cell import parse_mark
from monitor.vocabulary.arrays import Ints
from monitor.vocabulary.terms import Mark

# Where no column is headed Member, the first of these names the steel.
_NAMES = (
    "plates?|plating|panel", "identifier|id|tag|label|ref|reference", "location", "position",
    "area", "zone", "part", "point",
)  # fmt: skip
# A report may give only each member's mean and lowest reading.
SUMMED_UP = re.compile(
    r"(?:mean|average|avg|lowest|min\w*)\.? (?:thick|thk|read|gaug|meas)", re.IGNORECASE
)
_LOGGED = re.compile("identifier|id|tag")
_POSITION = re.compile(
    r"(?:\w+ )?(?:area|bay|position|panel|level|station|ring|belt|room|location)(?: no| name)?"
    r"|(?:section|zone|deck|strake|plate|row|block|cell|grid)(?: no| name| ref)?"
)


def with_stand_ins(
    reader: Reader, columns: list[Column], start: int, *, any_name: bool
) -> list[Column]:
    """Without `any_name`, a word such as Plate names nothing: its row may be one of figures."""
    columns = list(columns)

    def has(*meanings: str) -> bool:
        return any(column.meaning in meanings for column in columns)

    def rename(old: str, new: str) -> None:
        if not has(new):
            columns[:] = [replace(it, meaning=new) if it.meaning == old else it for it in columns]

    logged = any(_LOGGED.fullmatch(heading_key(it.title)) for it in columns)
    if has("gauged"):
        rename("thickness", "as_built")
    elif has("point", "as_built", "units") or (logged and not has("member", "item")):
        rename("thickness", "gauged")
    if not has("gauged"):
        summed = [
            it for it in columns if it.meaning in ("ignore", "lowest") and SUMMED_UP.match(it.title)
        ]
        for column in sorted(summed, key=lambda it: it.meaning)[:1]:  # the mean, if there is one
            columns[columns.index(column)] = replace(column, meaning="gauged")
    if any_name and not has("member") and (name := _name(reader, columns, start)):
        columns[columns.index(name)] = replace(name, meaning="member")
    rename("frame", "member")
    rename("item", "member")
    return _with_one_name(reader, columns)


def _name(reader: Reader, columns: list[Column], start: int) -> Column | None:
    def texts(column: Column) -> list[str]:
        codes = reader.sheet.codes[start : start + 30, column.at]
        return [values.text(it) for it in reader.sheet.values[codes[codes != 0]]]

    free = [it for it in columns if not reader.answer(it)]
    ranked = (
        it
        for name in _NAMES
        for it in free
        if re.fullmatch(f"(?:{name})(?: name| id| no)?", heading_key(reader.wording(it)))
    )
    found = next(ranked, None)
    if found is None:
        return None
    for other in columns:
        weak = found.meaning in ("part", "point") or any(map(names_space, texts(found)))
        if other.meaning == "frame" and weak:
            return None
        if other.meaning == "item" and not all(map(values.quantity, texts(other))):
            return None
    return found


def _with_one_name(reader: Reader, columns: list[Column]) -> list[Column]:
    """Of Member and Description, or Member and Strake, one names the steel."""
    names = [column for column in columns if column.meaning == "member"]
    main = next((it for it in names if reader.wording(it) == "member"), None)

    def other(column: Column) -> Column:
        located = _POSITION.fullmatch(heading_key(column.title))
        return replace(column, meaning=("position" if located else "remarks") if main else "item")

    return [other(it) if it in names and it is not (main or names[0]) else it for it in columns]


def with_positions(reader: Reader, columns: list[Column], rows: Ints) -> dict[Column, Column]:
    """In a list, the further columns that say where a reading was taken, or what was seen."""
    spaces = [it for it in columns if it.meaning == "space_1"]
    changes = {it: replace(it, meaning="position") for it in spaces[1:]}
    for column in columns:
        key = heading_key(reader.wording(column))
        free = column.meaning in ("", "section", "zone")
        if free and not spaces and _lists_spaces(reader, column, rows):
            spaces = [column]
            changes[column] = replace(column, meaning="space_1")
        elif free and _POSITION.fullmatch(key):
            changes[column] = replace(column, meaning="position")
        elif (not column.meaning and _orders_renewal(reader, column, rows)) or (
            column.meaning == "condition" and "coating" not in key
        ):
            changes[column] = replace(column, meaning="remarks")
    return changes


def with_remarks(reader: Reader, columns: list[Column], rows: Ints) -> dict[Column, Column]:
    """A column in which damage is reported holds remarks, whatever heads it."""
    return {
        column: replace(column, meaning="remarks")
        for column in columns
        if column.meaning in ("", "helper", "ignore")
        and not reader.answer(column)
        and any(
            isinstance(cell, str) and damage_in(cell).kind
            for cell in reader.sheet.values[np.unique(reader.codes(column, rows))]
        )
    }


def _orders_renewal(reader: Reader, column: Column, rows: Ints) -> bool:
    """Under Action, "new plate" is still to be fitted. So only orders to renew are sure."""
    cells = reader.sheet.values[np.unique(reader.codes(column, rows))]
    marks = {parse_mark(it, Mark.RENEWED.value)[0] for it in cells if isinstance(it, str)}
    return marks - {""} == {Mark.TO_RENEW}


def _lists_spaces(reader: Reader, column: Column, rows: Ints) -> bool:
    """Whether most of a column's cells are short, and name a tank, a hold or a room."""
    cells = reader.sheet.values[np.unique(reader.codes(column, rows[:500]))]
    said = [values.text(it) for it in cells if it != ""]
    return sum(names_space(it) and len(it.split()) < 6 for it in said) > len(said) / 2
