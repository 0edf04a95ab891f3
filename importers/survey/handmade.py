"""What a list made by hand leaves to its reader: names written once, and columns of its own."""

import re

import numpy as np
import pandas as pd

from importers import members, values
from importers.cells import Column, Reader, blanks, each, quoted
from importers.files.sheet import Objects
from importers.headings import heading_key
from importers.locations import names_space
from importers.survey.layout import Layout
from monitor.vocabulary.arrays import Ints
from monitor.vocabulary.locations import POSITION_WORD
from monitor.vocabulary.messages import counted

_CARRIED = (
    "member", "item", "side", "part", "position", *members.DESCRIBING, *members.SCANTLING,
)  # fmt: skip
_TELLING = ("", "helper", "item", "date", "space_2", "category", "section", "zone", "type")
# These number or time the spots of a point, and tell no steel apart.
_COUNTER = re.compile(r"\b(?:spot|shot|reading|run|pass|trial|seq|index|time|temp\w*|gain)\b")


def carry_names_down(reader: Reader, layout: Layout, rows: Ints) -> None:
    """A row with no name goes on from the row above it, as merged cells do in a CSV file."""
    sheet, label = reader.sheet, layout.label
    above = np.roll(rows, 1)
    follows = sheet.row_numbers[rows] - sheet.row_numbers[above] == 1
    follows |= np.isin(rows, [page.start for page in layout.pages[1:]]) & (rows > above)
    for column in layout.columns:  # a tank written once, to the left of its members
        if column.meaning in ("space_1", "position") and column.at < label.at:
            blank = (reader.codes(column, rows) == 0) & follows
            reader.carry_down(column, rows[blank], above[blank])
    nameless = (rows > above) & (reader.codes(label, rows) == 0)
    nameless &= sheet.codes[rows][:, [it.at for it in layout.gauged]].any(axis=1)
    if not nameless.any():
        return
    reader.carry_down(label, rows[nameless], above[nameless])
    nameless &= reader.codes(label, rows) != 0
    # A flange is not as thick as the web above it.
    part = layout.get("part")
    own_part = reader.codes(part, rows) if part else np.zeros(len(rows), dtype=np.int32)
    for column in sorted(layout.columns, key=lambda it: it.meaning != "part"):
        if column.meaning in _CARRIED and column.meaning != "frame":
            same = nameless
            if part and column.meaning in ("as_built", "renewal", "substantial"):
                same = nameless & ((own_part == 0) | (own_part == reader.codes(part, above)))
            reader.carry_down(column, rows[same], above[same])
    if frame := layout.get("frame"):
        reader.carry_down(frame, rows[nameless], above[nameless])

    def taken_as(row: int) -> str:
        name = sheet.values[reader.codes(label, np.array([row]))[0]]
        return f"The row names no member, so it is taken as {quoted(name)}, like the row above."

    for row in rows[nameless & follows][:1].tolist():
        message = (
            f"{taken_as(row)} {counted(int(nameless.sum()), 'row is', 'rows are')} read this way."
        )
        reader.note(message, row, label.at, "name-carried-down")
    for row in rows[nameless & ~follows].tolist():
        message = f"{taken_as(row)} There is a blank row between the two. Fill the name in."
        reader.warn(message, row, label.at, "no-name")


def positions(reader: Reader, layout: Layout, rows: Ints) -> Objects:
    """The words of the columns that say where on its member a reading lies: `Bay 3`."""
    said = blanks(len(rows))
    for column in layout.columns:
        if column.meaning == "position":
            name = re.sub(r"(?i) (?:no|name|ref)\b\.?$", "", column.title)
            own = reader.texts(column, rows, members.point_text)
            own = each(lambda it, name=name: f"{name} {it}" if _is_mark(it) else it, own)  # type: ignore[misc]
            said = np.where(said == "", own, np.where(own == "", said, said + ", " + own))
    return said


def _is_mark(words: str) -> bool:
    return bool(words) and (len(words) == 1 or values.quantity(words) is not None)


def unread_key(reader: Reader, layout: Layout, rows: Ints) -> Ints:
    """Differs between rows that some other column tells apart, so that they are not averaged.

    It is made of the cells' contents, and so holds between files.
    """
    key = np.zeros(len(rows), dtype=np.uint64)
    for column in layout.columns:
        if _may_tell_apart(reader, column, rows):
            which, codes = pd.factorize(reader.codes(column, rows))
            said = heading_key(column.title) + reader.sheet.values[codes].astype(str).astype(object)
            key += np.where(codes == 0, 0, pd.util.hash_array(said, categorize=False))[which]
    return (key >> np.uint64(33)).astype(np.int64)


def _says_where(remark: str) -> bool:
    return bool(names_space(remark) or values.frames_named(remark) or POSITION_WORD.search(remark))


def _may_tell_apart(reader: Reader, column: Column, rows: Ints) -> bool:
    if column.meaning == "remarks":
        said = map(values.text, reader.sheet.values[np.unique(reader.codes(column, rows))])
        return "desc" in column.title.casefold() or any(map(_says_where, said))
    sketched = column.title.casefold().startswith("sketch")
    if not (column.meaning in _TELLING or sketched) or _COUNTER.search(heading_key(column.title)):
        return False
    numbers = reader.sheet.values[reader.codes(column, rows)[:50]].tolist()
    serial = [values.quantity(it) for it in numbers] == [(at + 1, "") for at in range(len(numbers))]
    return not (serial and column.meaning in ("item", "helper"))
