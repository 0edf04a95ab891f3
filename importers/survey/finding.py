"""Where a sheet's tables of readings are, and what each of their columns holds.

Every table has a Gauged heading. Its other headings lie in the rows just above and below. Merges
are not relied on: a heading covers the sub-headings (P, S, mm, %) up to the next heading. A form
that sets several sections, zones or ends of a plate side by side has a block for each.
"""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from importers import values
from importers.cells import Column, Reader
from importers.headings import Heading
from importers.survey.as_read import likely_header
from importers.survey.cover import LABELS
from importers.survey.grids import grid_rows, with_sub_headings
from importers.survey.layout import FOLLOWING, KNOWN, RESULTS, Block, Layout, Page
from importers.survey.reading_cell import says_not_gauged
from importers.survey.stand_ins import SUMMED_UP, with_stand_ins
from importers.survey.unheaded import with_unheaded
from importers.tables import header_columns

_MAYBE_GAUGED = re.compile(
    r"g[au]+g|meas|actual|reading|thk|thick|current|present|found|ultra|^(?:ut|t ?[_(]?m)",
    re.IGNORECASE,
)
_NTH = r"(?:first|second|third|\d+ ?(?:st|nd|rd|th))"
_TITLES = {
    "end": re.compile(r"(forward|fwd|fore|aft|after)\.?(?: readings?| end)?"),
    "section": re.compile(
        rf"(?:(?:{_NTH} )?(?:tran?s?v\w*|trans)\.? ?sec\w*|{_NTH} sec\w*"
        r"|section(?= (?:(?:no\.? ?)?\d\b|at fr)))\b(.*)"
    ),
    "height": re.compile(r"(upper|mid|middle|lower)(?: part)?"),
    "zone": re.compile(r"zone:? ?\W?([a-d])\W?"),
}
_AT_FRAME = re.compile(r"\bat (?:fr|frame)\b[ .:]*(?:no|number)?[ .:…_]*", re.IGNORECASE)
_FRAME_CAPTION = re.compile(rf"{_AT_FRAME.pattern}|^fr(?:ame)?\b[ .]*(?:no\.? ?)?:", re.IGNORECASE)
_FRAMES = re.compile(r"-?\d+(?:[.,]\d+)?(?: ?[-~/] ?\d+(?:[.,]\d+)?)?")
_ITEM = re.compile(r"(?:no|nr|pos|position|location|letter|ref|id|#)\.?", re.IGNORECASE)
_ABOVE, _BELOW = 3, 5  # rows of headings beside Gauged: some forms give each word a row


def anchors(reader: Reader) -> list[int]:
    """The rows that have a heading such as Gauged."""
    rows = reader.rows_headed(_MAYBE_GAUGED, ("gauged", "thickness"))
    # "Forward reading" is only a title where Gauged stands beneath it.
    return [
        row
        for row, after in zip(rows, [*rows[1:], 0], strict=False)
        if after != row + 1 or not any(_title(cell) for _, cell in reader.sheet.filled(row))
    ]


def find_layouts(reader: Reader) -> list[Layout]:
    headed = anchors(reader)
    layouts = _layouts(reader, headed, grid_rows(reader, only_frames=True))
    return (
        layouts
        or _layouts(reader, _answered_rows(reader), grid_rows(reader, only_frames=False))
        or _layouts(reader, reader.rows_headed(SUMMED_UP, ("ignore", "lowest")), {})
    )


def _answered_rows(reader: Reader) -> list[int]:
    """The likely row of headings, if a column is said to be Gauged by its letter."""
    said = map(reader.heading, map(reader.column_key, range(reader.sheet.width)))
    if not any(it and it.meaning == "gauged" for it in said):
        return []
    header = likely_header(reader)
    return [] if header is None else [header]


def _layouts(
    reader: Reader, headed: list[int], grids: dict[int, dict[int, Column]]
) -> list[Layout]:
    codes = reader.sheet.codes
    layouts: list[Layout] = []
    above = 0  # the last layout's rows of headings over its anchor
    for anchor in sorted({*grids, *(row for row in headed if row + 1 not in grids)}):
        last = layouts[-1].pages[-1] if layouts else Page(0, 0, 0)
        if anchor < last.start:
            continue
        again = Page(anchor - above, anchor - above + last.start - last.top, len(codes))
        headings = codes[last.top : last.start]
        if (
            layouts
            and again.top >= last.start
            and np.array_equal(codes[again.top : again.start], headings)
        ):
            last.stop = again.top
            layouts[-1].pages.append(again)
        elif layout := _layout(reader, anchor, last.start, grids.get(anchor, {})):
            last.stop, above = layout.top, anchor - layout.top
            layouts.append(layout)
    return [with_unheaded(reader, layout) for layout in layouts]


def _title(cell: object) -> tuple[str, str] | None:
    if isinstance(cell, str):
        for kind, pattern in _TITLES.items():
            if found := pattern.fullmatch(values.plain(cell)):
                return kind, found[1]
    return None


def _layout(reader: Reader, anchor: int, floor: int, grid: dict[int, Column]) -> Layout | None:
    sheet = reader.sheet
    top, start = anchor, anchor + 1
    if grid:
        top -= anchor > floor and len(sheet.filled(anchor)) == len(grid)  # its names stand higher
        below = with_sub_headings(reader, start, grid)
        columns = _grid_columns(reader, top, anchor, below or grid)
        if below:
            units = {at: reader.heading(str(it)) for at, it in sheet.filled(start)}
            columns = [
                replace(it, unit=said.unit or it.unit) if (said := units.get(it.at)) else it
                for it in columns
            ]
            start += 1
    else:
        while start < min(sheet.height, anchor + 1 + _BELOW) and _continues(reader, anchor, start):
            start += 1
        while top > max(floor, anchor - _ABOVE) and _leads(reader, top - 1, anchor):
            top -= 1
        columns = _columns(reader, top, anchor, start)
        start += _is_translation(reader, start, columns)
    columns = _with_label(reader, _as_answered(reader, columns), start)
    is_data = not grid and any(_is_number(cell) for _, cell in sheet.filled(anchor))
    columns = _with_items(with_stand_ins(reader, columns, start, any_name=not is_data))
    columns = [reader.with_unit(column) for column in columns]
    gauged = [column.at for column in columns if column.meaning == "gauged"]
    if not gauged:
        return None
    if not any(column.meaning == "member" for column in columns):
        return None
    # A line such as "Name | Gauging" on a cover is not a table.
    if not grid and any(_is_number(cell) for at, cell in sheet.filled(anchor) if at <= gauged[-1]):
        return None
    blocks = _blocks(reader, columns, top, anchor)
    return Layout([Page(top, start, sheet.height)], columns, blocks, bool(grid))


def _grid_columns(reader: Reader, top: int, anchor: int, grid: dict[int, Column]) -> list[Column]:
    """A heading over the whole grid, such as Gauged (in), gives it its unit."""
    over = [values.text(it) for at, it in reader.sheet.filled(max(anchor - 1, 0)) if at in grid]
    unit = next((it.unit for it in map(reader.heading, over) if it and it.unit), "")
    others = {it.at: it for row in (top, anchor) for it in header_columns(reader, row)}
    columns = others | {at: replace(it, unit=it.unit or unit) for at, it in grid.items()}
    return [columns[at] for at in sorted(columns)]


def _is_translation(reader: Reader, row: int, columns: list[Column]) -> bool:
    """The headings again in another language: words, even under the as-built thickness."""
    sizes = [it.at for it in columns if it.meaning in ("as_built", "gauged")]
    if (
        row >= reader.sheet.height
        or len(sizes) < 2
        or not any(it.meaning == "as_built" for it in columns)
    ):
        return False
    cells = [reader.sheet.at(row, at) for at in sizes]
    return all(
        isinstance(it, str) and it and not re.search(r"\d", it) and not says_not_gauged(it)
        for it in cells
    )


def _is_number(cell: object) -> bool:
    return isinstance(cell, float | str) and values.quantity(cell) is not None


def _continues(reader: Reader, anchor: int, row: int) -> bool:
    """Whether a row below Gauged is still headings. Working cells to the right do not count."""
    sheet = reader.sheet
    cells = sheet.filled(row)
    heads = {at: str(cell) for at, cell in sheet.filled(anchor)}
    meanings = {at: found.meaning for at, it in heads.items() if (found := reader.heading(it))}
    last = max((at for at, it in meanings.items() if it in ("gauged", "thickness")), default=-1)
    if last < 0:
        return False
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
        elif meanings.get(at) != "side" and not (
            own and own.meaning and at in heads and not (joined and own.meaning == "max_loss")
        ):
            subs += 1
        elif meanings.get(at) == "member" and cell != heads[at] and not joined:
            return False
    return subs > 0 and (subs > 1 or cells[0][0] > min(heads))


def _leads(reader: Reader, row: int, anchor: int) -> bool:
    """Whether a row above Gauged is already headings."""
    cells = reader.sheet.filled(row)
    if sum(_is_number(cell) for _, cell in cells) > 1 + len(cells) / 2:
        return False
    over = (_title(cell) for _, cell in reader.sheet.filled(row - 1)) if row else ()
    first = str(cells[0][1])
    field = LABELS.split(first)
    if (not field or field[0] == "frame") and any(it and it[0] == "section" for it in over):
        return True  # the sections' frame numbers
    heading = reader.heading(first)
    if len(_frame_captions(reader, row)) > 1:
        return True
    if any(_title(cell) or _AT_FRAME.match(str(cell)) for _, cell in cells):
        if _title(first) or _AT_FRAME.match(first):
            return True
        return ":" not in first and bool(heading or not field)  # not "Location | Aft"
    if len(cells) == 1:  # TM5 heads its first column a line higher than the rest
        below = reader.sheet.codes[row + 1 : anchor + 1, cells[0][0]]
        return bool(heading and heading.meaning == "member" and not below.any())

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

    return all(fits(at, cell) for at, cell in cells)


def _frame_captions(reader: Reader, row: int) -> list[tuple[int, str]]:
    cells = reader.sheet.filled(row)
    return [(at, values.plain(cell)) for at, cell in cells if _FRAME_CAPTION.match(str(cell))]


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
            caption = row < anchor and (_title(cell) or _FRAME_CAPTION.search(str(cell)))
            is_number = _is_number(cell) or values.is_frames(str(cell))
            is_number = is_number and not reader.heading.is_own(values.text(cell))
            if cell != "" and not caption and not (is_number and row <= anchor):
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


def _with_label(reader: Reader, columns: list[Column], start: int) -> list[Column]:
    """A form's first column of words names its members, whatever heads it."""
    meanings = {column.meaning for column in columns}
    printed = meanings & set(RESULTS) and any(column.side for column in columns)
    if meanings & {"member", "frame"} or "as_built" not in meanings:
        return columns
    titles = {column.at: column.title for column in columns}
    known = min(it.at for it in columns if it.meaning not in ("", "ignore"))
    for at in range(known):
        cells = reader.sheet.values[reader.sheet.codes[start : start + 30, at]]
        worded = any(isinstance(it, str) and re.search(r"[^\W\d]{3}", it) for it in cells)
        if worded and (printed or (at not in titles and "item" not in meanings)):
            label = Column(at, "member", titles.get(at, "Structural member"))
            return [label, *(column for column in columns if column.at != at)]
    return columns


def _as_answered(reader: Reader, columns: list[Column]) -> list[Column]:
    """What the user said of a column, by its whole title or by its letter, wins."""
    if not (reader.options.mapping or reader.saved):
        return columns
    answered = {column.at: column for column in columns}
    for at in range(reader.sheet.width):
        old = answered.get(at, Column(at, "", ""))
        key = next(filter(reader.heading.answer, (reader.column_key(at), old.title)), "")
        if key and (said := reader.heading(key)):
            framed = said.meaning == "gauged" and values.frames_named(old.title)
            title = old.title or key
            answered[at] = Column(at, said.meaning, title, said.unit or old.unit, said.side)
            answered[at] = replace(answered[at], count=said.count, point=title if framed else "")
    return [answered[at] for at in sorted(answered)]


def _with_items(columns: list[Column]) -> list[Column]:
    """On a form, a No. or Position between the label and the thickness tells rows apart."""
    if not any(column.meaning == "gauged" and column.side for column in columns) or any(
        it.meaning == "member" and it.title.casefold() == "member" for it in columns
    ):
        return columns
    return [
        replace(column, meaning="item")
        if _ITEM.fullmatch(column.title)
        and column.meaning in ("", "ignore")
        and left
        and left.meaning != "item"
        and right
        and right.meaning == "as_built"
        else column
        for left, column, right in zip(
            [None, *columns], columns, [*columns[1:], None], strict=False
        )
    ]


def _blocks(reader: Reader, columns: list[Column], top: int, anchor: int) -> list[Block]:
    titles = [
        (at, row, *found)
        for row in range(top, anchor)
        for at, cell in reader.sheet.filled(row)
        if (found := _title(cell))
    ]
    for row in range(top, anchor):  # sections that only their frames head
        if not titles and len(captions := _frame_captions(reader, row)) > 1:
            titles = [(at, row, "section", caption) for at, caption in captions]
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
        if column.meaning in FOLLOWING:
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
    words = " ".join(
        [rest_of_title, *(values.plain(it) for it in cells if isinstance(it, str | float))]
    )
    words = re.sub(r"(?<=\d) ?([-~/]) ?fr\w*[. ]*", r"\1", words)
    named = re.search(r"\bfr|#", words)
    found = _FRAMES.search(words, named.end() if named else len(rest_of_title))
    return found[0].replace(" ", "") if found else ""
