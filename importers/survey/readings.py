"""One table to entries: a row for each reading, with all that is said of its part."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from importers import members, values, words
from importers.cells import Column, Reader, blanks, each
from importers.files.sheet import Cell, Fault, Objects, objects
from importers.members import Arrays
from importers.survey import printed
from importers.survey.figures import parse_figure, parse_mark
from importers.survey.layout import Block, Layout
from importers.survey.rows import Rows
from importers.survey.walk import FormWalk
from importers.tables import warn_of_looks
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.terms import Mark, Part, ReadingKind, Side

_ENDS = {"forward": "forward", "fwd": "forward", "fore": "forward", "aft": "aft", "after": "aft"}


@dataclass
class _Figures:
    """A Gauged column, for every row of the table."""

    column: Column
    gauged_mm: Floats
    mark: Objects
    note: Objects
    filler: Bools
    taken: Bools


def read_table(
    reader: Reader, layout: Layout, rows: Rows, r_means: str, walk: FormWalk | None
) -> tuple[str, Arrays]:
    """The name of the form ("" for a plain list, which has no `walk`) and the entries."""
    body = rows.body
    if walk and layout.get("remaining") and not reader.options.r_mark:
        r_means = r_means or Mark.TO_RENEW.value  # as the notes to the CSR forms lay down
    figures = [
        [_figures(reader, block, column, body, r_means) for column in block.gauged]
        for block in layout.blocks
    ]
    sized = [_has_size(reader, block.columns.get("as_built"), body) for block in layout.blocks]
    _drop_fillers(reader, layout, body, figures, sized, in_form=walk is not None)
    filled = [np.logical_or.reduce([it.taken for it in block]) for block in figures]
    form, names = "", [Arrays() for _ in filled]
    if walk is not None:
        form, names = walk.names(reader, layout, rows, filled, np.logical_or.reduce(filled + sized))
    pieces = []
    for block, its_figures, used, named in zip(layout.blocks, figures, filled, names, strict=True):
        if used.any():
            read = _describe(reader, layout, block, body[used], form, named)
            pieces += [_entries(reader, block, it, used, body, read) for it in its_figures]
    warn_of_looks(reader, body[np.logical_or.reduce(filled)], [layout.label, *layout.gauged])
    entries = stack(pieces)
    if len(pieces) > 1:
        order = np.argsort(entries["row"], kind="stable")
        entries = {name: column[order] for name, column in entries.items()}
    return form, entries


def stack(pieces: list[Arrays]) -> Arrays:
    """End to end. What a piece lacks is blank."""
    pieces = [piece for piece in pieces if piece]
    if len(pieces) == 1:
        return pieces[0]
    kinds = {name: column.dtype for piece in pieces for name, column in piece.items()}

    def of(piece: Arrays, name: str) -> np.ndarray:
        count = len(piece["row"])
        if name in piece:
            return np.asarray(piece[name])
        if kinds[name] == np.int64:
            return np.zeros(count, dtype=np.int64)
        return np.full(count, np.nan) if kinds[name] == np.float64 else blanks(count)

    return {name: np.concatenate([of(piece, name) for piece in pieces]) for name in kinds}


def _has_size(reader: Reader, column: Column | None, rows: Ints) -> Bools:
    if column is None:
        return np.zeros(len(rows), dtype=bool)
    which, codes = pd.factorize(reader.codes(column, rows))
    found = [values.quantity(cell) for cell in reader.sheet.values[codes]]
    return np.array([it is not None and it[0] > 0 for it in found], dtype=bool)[which]


def _figures(reader: Reader, block: Block, column: Column, rows: Ints, r_means: str) -> _Figures:
    parsed, which = reader.distinct(column, rows, lambda it: parse_figure(it, column.unit, r_means))
    gauged_mm, mark, note, filler = (objects([it[at] for it in parsed])[which] for at in range(4))
    gauged_mm = gauged_mm.astype(np.float64)
    codes = reader.codes(column, rows)
    for at in np.flatnonzero(np.isnan(gauged_mm) & (note == "") & (codes != 0)).tolist():
        cell = reader.sheet.values[codes[at]]
        note[at] = cell.what if isinstance(cell, Fault) else values.text(cell)
    taken = codes != 0
    for beside in block.results:
        if beside.meaning == "mark" and beside.side in ("", column.side):
            own, remark = _marks(reader, beside, rows, r_means)
            mark = np.where(own != "", own, mark)
            note = _joined(note, remark)
            if beside.side or len(block.gauged) == 1:
                taken |= own != ""
    return _Figures(column, gauged_mm, mark, note, filler.astype(bool) & (mark == ""), taken)


def _marks(reader: Reader, column: Column, rows: Ints, r_means: str) -> tuple[Objects, Objects]:
    def parse(cell: Cell) -> tuple[str, str]:
        # A column with no heading may be a working column; only words in it can be marks.
        return ("", "") if not column.title and values.quantity(cell) else parse_mark(cell, r_means)

    if not column.title and all(
        isinstance(it, Fault) or it == ""
        for it in reader.sheet.values[np.unique(reader.codes(column, rows))]
    ):
        return blanks(len(rows)), blanks(len(rows))
    named = Column(column.at, "mark", column.title or "The mark")
    parsed, which = reader.distinct(named, rows, parse)
    return objects([it[0] for it in parsed])[which], objects([it[1] for it in parsed])[which]


def _joined(first: Objects, second: Objects) -> Objects:
    joined = np.where(first == "", second, first)
    both = (first != "") & (second != "")
    joined[both] = first[both] + "; " + second[both]
    return joined


def _drop_fillers(
    reader: Reader,
    layout: Layout,
    rows: Ints,
    figures: list[list[_Figures]],
    sized: list[Bools],
    *,
    in_form: bool,
) -> None:
    """A zero or a dash says "not gauged" only of a member that has no other figure in its row."""
    named = reader.codes(layout.label, rows) != 0
    for block, has_size in zip(figures, sized, strict=True):
        said = np.logical_or.reduce([it.taken & ~it.filler for it in block])
        is_member = has_size if in_form and layout.get("as_built") else named
        for it in block:
            it.taken &= ~(it.filler & (said | ~is_member))
            it.taken &= ~np.isnan(it.gauged_mm) | named | has_size | (it.mark != "")


def _describe(
    reader: Reader, layout: Layout, block: Block, rows: Ints, form: str, named: Arrays
) -> Arrays:
    """All that a block's rows say, but for their figures."""
    columns = block.columns
    read = dict(named) if form else {"member": _list_names(reader, layout, block, rows)}
    given = members.describe(reader, columns, rows)
    for name, parse in (("side", words.SIDES), ("part", words.PARTS)):
        if name in columns:
            given[name] = reader.read(columns[name], rows, parse)
    for name, column in given.items():
        known = column != "" if column.dtype == object else ~np.isnan(column)
        read[name] = np.where(known, column, read[name]) if name in read else column
    part = read.get("part", blanks(len(rows)))
    if "profile" in read:
        part = np.where((part == "") & (read["profile"] != ""), Part.WEB.value, part)
    read["part"] = np.where(part == "", blanks(len(rows), Part.PLATE.value), part)
    if form:
        read["form"] = blanks(len(rows), form)
    if block.kind == "zone":
        read["rule"] = blanks(len(rows), "S31")
    read |= members.scantlings(reader, columns, rows, read["part"], read.get("profile"))
    members.check_limits(reader, columns, rows, read)
    printed.check_allowances(reader, layout, block, rows, read)
    _name_the_nameless(reader, layout, rows, read)
    if block.kind == "section" and not block.title:
        message = "This transverse section has no frame number, so it cannot be told from others"
        reader.warn(message + " at the next survey. Fill the frame number in.", *block.title_cell)
    return read | _particulars(reader, block, rows)


def _list_names(reader: Reader, layout: Layout, block: Block, rows: Ints) -> Objects:
    names = reader.texts(layout.label, rows)
    if "item" in block.columns and layout.label.title.casefold() != "member":
        items = reader.texts(block.columns["item"], rows, members.optional_text)
        names = np.where(items == "", names, each(str.strip, names + " " + items))
    return names


def _name_the_nameless(reader: Reader, layout: Layout, rows: Ints, read: Arrays) -> None:
    """In a list, a row with no name goes on from the row above only if its Point shows that."""
    names = read["member"]
    for at in np.flatnonzero(names == "").tolist():
        if at and layout.get("point") and "form" not in read:
            names[at] = names[at - 1]
            for name in ("side", "part"):
                column = layout.get(name)
                if column and not reader.sheet.codes[rows[at], column.at]:
                    read[name][at] = read[name][at - 1]
            message = (
                f"The row names no member, so it is taken as '{names[at]}', like the row above."
            )
        else:
            names[at] = f"Unnamed, row {reader.sheet.row_numbers[rows[at]] + 1}"
            message = f"The row has a reading but names no member. It is kept as '{names[at]}'."
        reader.warn(f"{message} Fill the name in.", rows[at], layout.label.at, "no name")


def _particulars(reader: Reader, block: Block, rows: Ints) -> Arrays:
    """The columns that are about the reading, not the part."""
    columns = block.columns
    read: Arrays = {
        "point": reader.texts(columns.get("point"), rows, members.optional_text),
        "kind": reader.texts(columns.get("kind"), rows, words.KINDS),
        "note": reader.texts(columns.get("remarks"), rows, _remark),
    }
    read["kind"][read["kind"] == ""] = ReadingKind.GENERAL.value
    if "intensity" in columns:
        read["intensity_pct"] = reader.numbers(columns["intensity"], rows, values.percentage)
    if extent := columns.get("extent"):
        read["extent_mm"] = reader.numbers(
            extent, rows, lambda it: values.millimetres(it, extent.unit)
        )
    return read


def _remark(cell: Cell) -> str:
    """A bare number under NOTE is a firm's working code."""
    return "" if values.quantity(cell) else members.optional_text(cell)


def _entries(
    reader: Reader, block: Block, figures: _Figures, used: Bools, body: Ints, read: Arrays
) -> Arrays:
    column, taken = figures.column, figures.taken
    if not taken.any():
        return {}
    rows, own = body[taken], taken[used]
    entries = {name: it[own] for name, it in read.items()}
    entries |= {
        "row": rows,
        "column": np.full(len(rows), column.at),
        "name_column": np.full(len(rows), block.columns["member"].at),
        "size_column": np.full(
            len(rows), block.columns.get("as_built", block.columns["member"]).at
        ),
        "gauged_mm": figures.gauged_mm[taken],
        "mark": figures.mark[taken],
        "note": _joined(figures.note[taken], entries["note"]),
        "side": _sides(reader, block, column, rows, entries.get("side", blanks(len(rows)))),
    }
    if block.kind == "end" or column.count in _ENDS:
        end = _ENDS[block.title if block.kind == "end" else column.count]
        entries["point"] = each(lambda point: f"{end} {point}".strip(), entries["point"])
        entries["own_figure"] = np.where(read["point"][own] == "", 1, 0)
    printed.check_results(reader, block, column, rows, entries["gauged_mm"], entries)
    return entries


def _sides(reader: Reader, block: Block, column: Column, rows: Ints, given: Objects) -> Objects:
    if column.side:  # a form has no column for a centre member: its figure stands under P or S
        central = (given == Side.CENTRE.value) & ("side" in block.columns)
        return np.where(central, given, blanks(len(rows), column.side))
    for row in rows[given == words.BOTH_SIDES].tolist():
        message = (
            "A reading is of one side, not of P/S. Give each side a row or a column of its own."
        )
        reader.report(message, row, block.columns["side"].at)
    return np.where(
        (given == "") | (given == words.BOTH_SIDES), blanks(len(rows), Side.CENTRE.value), given
    )
