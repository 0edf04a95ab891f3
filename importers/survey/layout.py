"""Where a sheet's tables of readings are, and what each of their columns holds.

Every table has a Gauged heading. Its other headings lie in the rows just above and below. Merges
are not relied on: a heading covers the sub-headings (P, S, mm, %) up to the next heading. A form
that sets several sections, zones or ends of a plate side by side has a block for each.
"""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from importers import values
from importers.cells import Column, Reader
from importers.headings import Heading
from importers.members import DESCRIBING, SCANTLING

_MAYBE_GAUGED = re.compile(
    r"g[au]+g|meas|actual|reading|thk|thick|^(?:ut|t ?[_(]?m)", re.IGNORECASE
)
_TITLES = {
    "end": re.compile(r"(forward|fwd|fore|aft|after)\.?(?: readings?| end)?"),
    "section": re.compile(r"(?:(?:first|second|third|\d+ ?\w\w) )?transverse section\b(.*)"),
    "height": re.compile(r"(upper|mid|middle|lower)(?: part)?"),
    "zone": re.compile(r"zone:? ?\W?([a-d])\W?"),
}
_AT_FRAME = re.compile(r"\bat (?:fr|frame)\b[ .:]*(?:no|number)?[ .:…_]*", re.IGNORECASE)
_FRAMES = re.compile(r"-?\d+(?:[.,]\d+)?(?: ?[-~/] ?\d+(?:[.,]\d+)?)?")
_RESULTS = ("diminution", "remaining")
_FOLLOWING = (*_RESULTS, "mark")  # these belong to the readings on their left
KNOWN = frozenset(
    {"member", "item", "side", "part", "point", "gauged", "kind", "intensity", "extent", "remarks"}
    | {"date", "ignore", "helper", *_FOLLOWING, *DESCRIBING, *SCANTLING}
)
_REACH = 3  # rows of headings on either side of Gauged


@dataclass
class Block:
    gauged: list[Column]
    columns: dict[str, Column] = field(default_factory=dict)  # its own, and those that all share
    results: list[Column] = field(default_factory=list)  # printed results, and marks
    kind: str = ""  # a key of _TITLES
    title: str = ""  # "forward", "upper", "A", or a section's frames
    title_cell: tuple[int, int] = (0, 0)


@dataclass
class Layout:
    top: int
    start: int  # the first row below the headings
    stop: int
    columns: list[Column]
    blocks: list[Block]

    def get(self, meaning: str) -> Column | None:
        return next((column for column in self.columns if column.meaning == meaning), None)

    @property
    def label(self) -> Column:
        return self.blocks[0].columns["member"]

    @property
    def gauged(self) -> list[Column]:
        return [column for block in self.blocks for column in block.gauged]

    @property
    def unknown(self) -> list[Column]:
        return [column for column in self.columns if column.meaning not in KNOWN]


def find_layouts(reader: Reader) -> list[Layout]:
    def names_readings(words: str) -> bool:
        if not (_MAYBE_GAUGED.search(words) or reader.heading.is_own(words)):
            return False
        heading = reader.heading(words)
        return heading is not None and heading.meaning in ("gauged", "thickness")

    layouts: list[Layout] = []
    for anchor in np.flatnonzero(reader.sheet.where(names_readings).any(axis=1)).tolist():
        floor = layouts[-1].start if layouts else 0
        if anchor >= floor and (layout := _layout(reader, anchor, floor)):
            if layouts:
                layouts[-1].stop = layout.top
            layouts.append(layout)
    return [_with_unheaded(reader, layout) for layout in layouts]


def _title(cell: object) -> tuple[str, str] | None:
    if isinstance(cell, str):
        for kind, pattern in _TITLES.items():
            if found := pattern.fullmatch(values.plain(cell)):
                return kind, found[1]
    return None


def _layout(reader: Reader, anchor: int, floor: int) -> Layout | None:
    sheet = reader.sheet
    top, start = anchor, anchor + 1
    while start < min(sheet.height, anchor + 1 + _REACH) and _continues(reader, anchor, start):
        start += 1
    while top > max(floor, anchor - _REACH) and _leads(reader, top - 1, anchor):
        top -= 1
    columns = _with_stand_ins(_columns(reader, top, anchor, start))
    gauged = [column.at for column in columns if column.meaning == "gauged"]
    if not gauged:
        return None
    if not any(column.meaning == "member" for column in columns):
        return None
    # A line such as "Name | Gauging" on a cover is not a table.
    if any(_is_number(cell) for at, cell in sheet.filled(anchor) if at <= gauged[-1]):
        return None
    return Layout(top, start, sheet.height, columns, _blocks(reader, columns, top, anchor))


def _is_number(cell: object) -> bool:
    return isinstance(cell, float | str) and values.quantity(cell) is not None


def _continues(reader: Reader, anchor: int, row: int) -> bool:
    """Whether a row below Gauged is still headings. Working cells to the right do not count."""
    sheet = reader.sheet
    cells = sheet.filled(row)
    heads = {at: str(cell) for at, cell in sheet.filled(anchor)}
    meanings = {at: found.meaning for at, it in heads.items() if (found := reader.heading(it))}
    last = max(at for at, meaning in meanings.items() if meaning in ("gauged", "thickness"))
    counts = [values.text(cell) for at, cell in cells if at >= last]
    if cells[0][0] == last and len(counts) > 1 and counts == [*map(str, range(1, len(counts) + 1))]:
        return True
    subs = 0
    for at, cell in cells:
        above = [values.text(sheet.at(it, at)) for it in range(anchor, row)]
        own = reader.heading(cell) if isinstance(cell, str) and not _is_number(cell) else None
        joined = isinstance(cell, str) and reader.heading(" ".join([*above, cell]).strip())
        if _is_number(cell) or not (own or joined):
            if at <= last + 1 and (_is_number(cell) or at >= last or meanings.get(at) == "member"):
                return False
        elif meanings.get(at) != "side" and not (own and own.meaning and at in heads):
            subs += 1
        elif meanings.get(at) == "member" and cell != heads[at] and not joined:
            return False
    return subs > 0 and (subs > 1 or cells[0][0] > min(heads))


def _leads(reader: Reader, row: int, anchor: int) -> bool:
    """Whether a row above Gauged is already headings."""
    cells = reader.sheet.filled(row)
    if sum(_is_number(cell) for _, cell in cells) > 1 + len(cells) / 2:
        return False
    if any(_title(cell) or _AT_FRAME.search(str(cell)) for _, cell in cells):
        return not any(
            str(cell).endswith(":") and not _AT_FRAME.search(str(cell)) for _, cell in cells[:1]
        ) or bool(_title(cells[0][1]))

    def fits(at: int, cell: object) -> bool:
        below = [
            values.text(reader.sheet.at(it, at))
            for it in range(row + 1, anchor + 2)
            if it < reader.sheet.height
        ]
        return isinstance(cell, str) and any(
            (found := reader.heading(" ".join([cell, *below[:count]]).strip())) and found.meaning
            for count in range(anchor - row, len(below) + 1)
        )

    return len(cells) > 1 and all(fits(at, cell) for at, cell in cells)


def _heading(reader: Reader, stack: list[str]) -> tuple[Heading | None, str]:
    """The heading that a column's cells spell together, from the top down."""
    for skipped in range(len(stack)):
        title = " ".join(stack[skipped:])
        found = reader.heading(title)
        if found and (found.meaning or not skipped):
            return found, title
    for title in stack:
        found = reader.heading(title)
        if found and found.meaning:
            return found, title
    return None, " ".join(stack)


def _columns(reader: Reader, top: int, anchor: int, start: int) -> list[Column]:
    sheet = reader.sheet
    columns: list[Column] = []
    parent: Column | None = None
    for at in range(sheet.width):
        stack = []
        for row in range(top, start):
            cell = sheet.at(row, at)
            caption = row < anchor and (_title(cell) or _AT_FRAME.search(str(cell)))
            figure = _is_number(cell) or values.is_frames(str(cell))
            if cell != "" and not caption and not (figure and row <= anchor):
                stack.append(values.text(cell))
        if not stack:
            continue
        found, title = _heading(reader, list(dict.fromkeys(stack)))
        if found is None and _title(title) and (_title(title) or ("",))[0] == "end":
            found = Heading("", count=title.lower())
        if found is None:
            parent = Column(at, "", title)
            columns.append(parent)
        elif found.meaning or parent is None:
            parent = Column(at, found.meaning, title, found.unit, found.side, found.count)
            columns.append(parent)
        else:
            own_unit = found.unit or parent.unit
            side = found.side or columns[-1].side
            name = re.sub(r" (?:[PSC]|Port|mm|%|1)$", "", parent.title)
            columns.append(
                Column(at, parent.meaning, f"{name} {title}", own_unit, side, found.count)
            )
    return columns


def _with_stand_ins(columns: list[Column]) -> list[Column]:
    """A heading may stand in for one that is missing: Item for Member, Thickness for Gauged."""

    def rename(old: str, new: str, *unless: str) -> None:
        if not {new, *unless} & {column.meaning for column in columns}:
            columns[:] = [replace(it, meaning=new) if it.meaning == old else it for it in columns]

    if any(column.meaning == "gauged" for column in columns):
        rename("thickness", "as_built")
    elif any(column.meaning in ("point", "as_built") for column in columns):
        rename("thickness", "gauged")
    rename("frame", "member")
    rename("item", "member")
    names = [column for column in columns if column.meaning == "member"]
    if len(names) > 1:  # such as Member and Description
        main = next((it for it in names if it.title.casefold() == "member"), None)
        first = main or names[0]
        other = "remarks" if main else "item"
        columns = [
            replace(it, meaning=other) if it in names and it is not first else it for it in columns
        ]
    return columns


def _blocks(reader: Reader, columns: list[Column], top: int, anchor: int) -> list[Block]:
    titles = [
        (at, row, *found)
        for row in range(top, anchor)
        for at, cell in reader.sheet.filled(row)
        if (found := _title(cell))
    ]
    titles.sort()
    starts = {at for at, *_ in titles}
    blocks: list[Block] = []
    previous = None
    for column in columns:
        if column.meaning == "gauged":
            if previous != "gauged" or (column.at in starts and len(blocks) < len(titles)):
                blocks.append(Block([]))
            blocks[-1].gauged.append(column)
        previous = column.meaning
    counts = Counter(column.meaning for column in columns)
    for column in columns:
        before = [block for block in blocks if block.gauged[0].at < column.at]
        if column.meaning in _FOLLOWING:
            shared = column.meaning == "mark" and counts["mark"] == 1
            for block in blocks if shared else before[-1:] or blocks:
                block.results.append(column)
        elif column.meaning in KNOWN and column.meaning != "gauged":
            own = blocks[len(before) : len(before) + 1] or blocks[-1:]
            if counts[column.meaning] == len(blocks):
                own = [next(block for block in blocks if column.meaning not in block.columns)]
            for block in blocks if counts[column.meaning] == 1 else own:
                block.columns.setdefault(column.meaning, column)
    for index, block in enumerate(blocks):
        over = [title for title in titles if title[0] <= block.gauged[0].at]
        if len(titles) == len(blocks) or over:
            at, row, block.kind, block.title = (
                titles[index] if len(titles) == len(blocks) else over[-1]
            )
            block.title_cell = row, at
            if block.kind == "section":
                end = min([it for it in starts if it > at], default=columns[-1].at + 1)
                block.title = _frames(reader, block.title, range(row, anchor), range(at, end))
    return blocks


def _frames(reader: Reader, rest_of_title: str, rows: range, columns: range) -> str:
    cells = [reader.sheet.at(row, at) for row in rows for at in columns][1:]
    words = " ".join([rest_of_title, *(values.plain(cell) for cell in cells if cell != "")])
    named = re.search(r"\bfr|#", words)
    found = _FRAMES.search(words, named.end() if named else len(rest_of_title))
    return found[0].replace(" ", "") if found else ""


def _with_unheaded(reader: Reader, layout: Layout) -> Layout:
    """Give a meaning to filled columns with no heading, by their neighbours."""
    sheet = reader.sheet
    headed = {column.at: column for column in layout.columns}
    filled = (sheet.codes[layout.start : layout.stop] != 0).any(axis=0)
    for at in np.flatnonzero(filled).tolist():
        left = headed.get(max([it for it in headed if it < at], default=-1))
        if at in headed or left is None:
            continue
        right = headed.get(min([it for it in headed if it > at], default=-1))
        touching = sheet.column_numbers[at] - sheet.column_numbers[left.at] == 1
        before = [block for block in layout.blocks if block.gauged[0].at < at]
        after = layout.blocks[len(before) :]
        if right and right.meaning == "as_built" and after and _needs_item(layout, after[0], left):
            column = Column(at, "item", "Item")
            for block in (
                after
                if len(layout.blocks) > 1 and left is layout.label and after[0].kind == "end"
                else after[:1]
            ):
                block.columns["item"] = column
        elif touching and left.meaning == "gauged" and _merged_over(reader, layout, left, at):
            column = replace(left, at=at, count="")
            before[-1].gauged.append(column)
        elif touching and left.meaning in ("gauged", *_RESULTS):
            column = Column(at, "mark", "", side=left.side)
            before[-1].results.append(column)
        else:
            column = Column(at, "helper", "")
        layout.columns.append(column)
        if column.meaning == "gauged":
            headed[at] = column
    return layout


def _needs_item(layout: Layout, block: Block, left: Column) -> bool:
    item = block.columns.get("item")
    borrowed = item is not None and item.at < left.at and block.kind == "section"
    return (item is None and (left is layout.label or block.kind == "section")) or borrowed


def _merged_over(reader: Reader, layout: Layout, left: Column, at: int) -> bool:
    sheet = reader.sheet
    rows = sheet.row_numbers[layout.top], sheet.row_numbers[layout.start - 1]
    return any(
        rows[0] <= first_row <= rows[1] <= last_row
        and first <= sheet.column_numbers[left.at]
        and last >= sheet.column_numbers[at]
        for first_row, last_row, first, last in sheet.looks.merges
    )
