"""One table to entries: a row for each reading, with all that is said of its part."""

from dataclasses import replace

import numpy as np
import pandas as pd

from importers import members, values, words
from importers.cells import Column, Reader, blanks, each, quoted
from importers.files.sheet import Cell, Objects
from importers.limits import settled_limits
from importers.members import Arrays
from importers.survey import depths, gauged, handmade, printed, strays
from importers.survey.forms import is_form
from importers.survey.gauged import ReadingColumn
from importers.survey.layout import Block, Layout
from importers.survey.naming import DITTO, ENDS
from importers.survey.rows import Rows
from importers.survey.stand_ins import with_positions, with_remarks
from importers.survey.stated import apply_statements
from importers.survey.walk import FormWalk
from importers.tables import warn_of_looks
from importers.units import settled_units
from monitor.vocabulary.arrays import Bools, Ints
from monitor.vocabulary.messages import counted
from monitor.vocabulary.rule_words import Rule
from monitor.vocabulary.terms import Mark, Part, ReadingKind, Side


def _settle_columns(reader: Reader, layout: Layout, rows: Ints, *, in_form: bool) -> None:
    """Check what the headings were taken for against the figures beneath them."""
    layout.relabel(with_remarks(reader, layout.columns, rows))
    if not in_form:
        layout.relabel(with_positions(reader, layout.columns, rows))
        handmade.carry_names_down(reader, layout, rows)
    layout.relabel(settled_units(reader, layout.columns, rows, layout.start - 1))
    layout.relabel(settled_limits(reader, layout.columns, rows, layout.start - 1))


def read_table(reader: Reader, layout: Layout, rows: Rows, r_means: str, walk: FormWalk) -> Arrays:
    """An entry that is `blank` only lists a part: its Gauged cell is empty."""
    in_form = is_form(layout, walk.header)
    if len(rows.body):
        _settle_columns(reader, layout, rows.body, in_form=in_form)
    if in_form and layout.get("remaining") and not reader.options.r_mark:
        r_means = r_means or Mark.TO_RENEW.value  # as the notes to the CSR forms lay down
    named = reader.codes(layout.label, rows.body) != 0
    sized = [gauged.has_size(reader, block, rows.body) for block in layout.blocks]
    by_size = in_form and layout.get("as_built")
    readings = []
    for block, size in zip(layout.blocks, sized, strict=True):
        remarks, is_member = _remarks(reader, layout, block, rows.body), size if by_size else named
        own = gauged.read_block(
            reader, block, rows.body, r_means, remarks, named=named, is_member=is_member
        )
        readings.append(own + gauged.lowest_readings(reader, block, rows.body, own))
    columns = [it for block in readings for it in block]
    has_size = np.any(sized, axis=0)
    pitted = depths.has_depth(reader, layout, rows.body)
    blank = (has_size | pitted) & ~np.any([it.taken for it in columns], axis=0)
    if in_form:
        _note_unfilled(reader, layout, rows.body[blank & ~pitted])
    blank &= (named & (not in_form)) | pitted
    for it in columns:
        it.taken |= blank
    paired = np.any([~np.isnan(it.second_mm) for it in columns], axis=0)
    source = np.repeat(np.arange(len(paired)), 1 + paired)
    half = paired[source] * (1 + (np.diff(source, prepend=-1) == 0))  # 0, or which of two figures
    ranged = np.any([it.is_range for it in columns], axis=0)[source]
    if paired.any():
        readings = [[it.halved(source, half == 2) for it in block] for block in readings]
    rows = replace(rows, body=rows.body[source])
    filled = [np.any([it.taken for it in block], axis=0) for block in readings]
    anywhere = np.any(filled, axis=0)
    if in_form:
        names = walk.names(reader, layout, rows, filled, anywhere | has_size[source])
    else:
        headings = walk.headings(reader, layout, rows)
        names = [
            {
                "member": _list_names(reader, layout, block, rows.body[used]),
                "heading": headings[used],
            }
            for block, used in zip(layout.blocks, filled, strict=True)
        ]
    pieces = []
    for block, its_columns, used, read in zip(layout.blocks, readings, filled, names, strict=True):
        if used.any():
            read |= {"half": half[used], "blank": blank[source][used].astype(np.int64)}
            read["stands_alone"] = ranged[used].astype(np.int64)
            read = _describe(reader, layout, block, rows.body[used], read)
            apply_statements(reader, layout, rows.statements, rows.body[used], read)
            pieces += [_entries(reader, block, it, used, rows.body, read) for it in its_columns]
    shown = [it for it in layout.columns if it.meaning in ("member", "item", "gauged")]
    warn_of_looks(reader, rows.body[anywhere & (half < 2)], shown)
    strays.check_columns(reader, layout, rows.body, in_form=in_form)
    entries = stack(pieces)
    if defects := depths.defect_entries(reader, layout, entries):
        entries = stack([entries, *defects])
    if len(pieces) + len(defects) > 1 and entries:
        order = np.argsort(entries["row"], kind="stable")
        entries = {name: column[order] for name, column in entries.items()}
    return entries


def _note_unfilled(reader: Reader, layout: Layout, rows: Ints) -> None:
    """Firms keep a form's rows from job to job, so such a row may not be of this ship at all."""
    if len(rows):
        message = f"{counted(len(rows), 'row has', 'rows have')} a thickness but no reading, "
        reader.note(
            message + "starting here. Such rows are left out.",
            rows[0],
            layout.label.at,
            "rows-unfilled",
        )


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


def _describe(reader: Reader, layout: Layout, block: Block, rows: Ints, read: Arrays) -> Arrays:
    """All that a block's rows say, but for their figures. `read` has their names."""
    columns = block.columns
    given = members.describe(reader, columns, rows)
    for name, parse in (("side", words.SIDES), ("part", words.PARTS)):
        if name in columns:
            given[name] = reader.read(columns[name], rows, parse)
    for name, column in given.items():
        known = column != "" if column.dtype == object else ~np.isnan(column)
        read[name] = np.where(known, column, read[name]) if name in read else column
    if "space_1" in read:
        locates = "space_1" in columns and not columns["space_1"].title.endswith("1")
        read["space_locates"] = np.full(len(rows), locates, dtype=np.int64)
    _share_halves(reader, block, rows, read)
    part = read["part"]
    if "profile" in read:
        part = np.where((part == "") & (read["profile"] != ""), Part.WEB.value, part)
    read["part"] = np.where(part == "", blanks(len(rows), Part.PLATE.value), part)
    if block.kind == "zone":
        read["rule"] = blanks(len(rows), Rule.S31.value)
    read |= members.scantlings(reader, columns, rows, read["part"], read.get("profile"))
    members.with_implied_rule(reader, columns, read)
    members.check_limits(reader, columns, rows, read)
    printed.check_allowances(reader, layout, block, rows, read)
    _name_the_nameless(reader, layout, rows, read)
    if block.kind == "section" and not block.title:
        message = "This transverse section has no frame number, so it cannot be told from others"
        reader.warn(
            message + " at the next survey. Fill the frame number in.",
            *block.title_cell,
            "section-unnumbered",
        )
    read |= _particulars(reader, layout, block, rows)
    if "form" not in read:
        if layout.get("point"):
            read["unread"] = handmade.unread_key(reader, layout, rows)
        if layout.get("position"):
            _lead_points(read, handmade.positions(reader, layout, rows))
    return read


def _lead_points(read: Arrays, words: Objects | str) -> None:
    """Put words before each Point. Rows with no Point of their own are still not averaged."""
    point = read["point"]
    read["stands_alone"] = read["stands_alone"] | (point == "")
    read["point"] = each(lambda it: it.strip(", "), words + (", " + point))


def _share_halves(reader: Reader, block: Block, rows: Ints, read: Arrays) -> None:
    """Two figures in a cell are of port and starboard, or web and flange, if the row says so."""
    read.setdefault("part", blanks(len(rows)))
    for at in np.flatnonzero(read["half"] * (1 - read["stands_alone"])).tolist():
        second, size = read["half"][at] == 2, block.columns.get("as_built")
        part = read["part"]
        profile = read["profile"][at] if "profile" in read else ""
        flanged = not np.isnan(members.profile_thicknesses(profile)[1])
        if "side" in read and read["side"][at] == words.BOTH_SIDES:
            read["side"][at] = (Side.STARBOARD if second else Side.PORT).value
        elif not part[at] and (
            flanged or (size and values.halves(reader.sheet.at(rows[at], size.at)))
        ):
            part[at] = (Part.FLANGE if second else Part.WEB).value
        else:
            for column in block.gauged:
                if values.halves(cell := reader.sheet.at(rows[at], column.at)):
                    reader.warn(
                        f"{quoted(cell)} is taken as two readings of one part. If they are of two "
                        "sides, or of a web and a flange, give each a row of its own.",
                        rows[at],
                        column.at,
                        "two-figures",
                    )


def _list_names(reader: Reader, layout: Layout, block: Block, rows: Ints) -> Objects:
    names = reader.texts(layout.label, rows)
    dittos = {name for name in pd.unique(names) if len(name) < 7 and DITTO.fullmatch(name)}
    for at in range(len(names)) if dittos else ():
        if names[at] in dittos:
            names[at] = names[at - 1] if at else ""
    if "item" in block.columns and reader.wording(layout.label) != "member":
        items = reader.texts(block.columns["item"], rows, members.optional_text)
        names = np.where(items == "", names, each(str.strip, names + " " + items))
    return names


def _name_the_nameless(reader: Reader, layout: Layout, rows: Ints, read: Arrays) -> None:
    names = read["member"]
    for at in np.flatnonzero(names == "").tolist():
        names[at] = f"Unnamed, row {reader.sheet.row_numbers[rows[at]] + 1}"
        message = f"The row has a reading but names no member. It is kept as '{names[at]}'."
        reader.warn(f"{message} Fill the name in.", rows[at], layout.label.at, "no-name")


def _particulars(reader: Reader, layout: Layout, block: Block, rows: Ints) -> Arrays:
    """The columns that are about the reading, not the part."""
    columns = block.columns
    read: Arrays = {
        "point": reader.texts(columns.get("point"), rows, members.point_text),
        "kind": reader.texts(columns.get("kind"), rows, words.KINDS),
        "note": _remarks(reader, layout, block, rows),
    }
    read["kind"][read["kind"] == ""] = ReadingKind.GENERAL.value
    if "intensity" in columns:
        read["intensity_pct"] = reader.numbers(columns["intensity"], rows, values.percentage)
    if extent := columns.get("extent"):
        read["extent_mm"] = reader.numbers(
            extent, rows, lambda it: values.millimetres(it, extent.unit)
        )
    return read


def _remarks(reader: Reader, layout: Layout, block: Block, rows: Ints) -> Objects:
    """A block's own column of remarks, and any further one that no block has."""
    owned = [it.columns.get("remarks") for it in layout.blocks if it is not block]
    said = blanks(len(rows))
    for column in layout.columns:
        mine = column == block.columns.get("remarks")
        if column.meaning == "remarks" and (mine or column not in owned):
            said = gauged.joined(said, reader.texts(column, rows, _remark))
    return said


def _remark(cell: Cell) -> str:
    """A bare number under NOTE is a firm's working code."""
    return "" if values.quantity(cell) else members.optional_text(cell)


def _entries(
    reader: Reader, block: Block, readings: ReadingColumn, used: Bools, body: Ints, read: Arrays
) -> Arrays:
    column, taken = readings.column, readings.taken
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
        "limit_column": np.full(len(rows), _limit_column(block)),
        "gauged_mm": readings.gauged_mm[taken],
        "mark": readings.mark[taken],
        "note": gauged.joined(readings.note[taken], entries["note"]),
        "side": _sides(reader, block, column, rows, entries.get("side", blanks(len(rows)))),
    }
    for other in block.gauged:  # one cell across P and S is a centre member's
        if (column.side, other.side, other.at) == (Side.PORT, Side.STARBOARD, column.at + 1):
            entries["side"][reader.sheet.merged_across(rows, column.at, other.at)] = (
                Side.CENTRE.value
            )
    if block.kind == "end" or column.count in ENDS:
        end = ENDS[block.title if block.kind == "end" else column.count]
        entries["point"] = each(lambda point: f"{end} {point}".strip(), entries["point"])
        entries["stands_alone"] = entries["stands_alone"] | (read["point"][own] == "")
    if column.side:
        entries["column_side"] = blanks(len(rows), column.side)
    if column.point:
        _lead_points(entries, column.point)
    if column.meaning == "lowest":
        entries["stands_alone"] = np.ones(len(rows), dtype=np.int64)
        return entries
    single_mm = np.where(entries["half"], np.nan, entries["gauged_mm"])
    printed.check_results(reader, block, column, rows, single_mm, entries)
    return entries


def _sides(reader: Reader, block: Block, column: Column, rows: Ints, given: Objects) -> Objects:
    if column.side:  # a form has no column for a centre member: its figure stands under P or S
        central = (given == Side.CENTRE.value) & ("side" in block.columns)
        return np.where(central, given, blanks(len(rows), column.side))
    for row in rows[given == words.BOTH_SIDES].tolist():
        message = (
            "The side is P/S, but a reading belongs to one side. Give each side a row or a column "
            "of its own."
        )
        reader.report(message, row, block.columns["side"].at)
    return np.where(
        (given == "") | (given == words.BOTH_SIDES), blanks(len(rows), Side.CENTRE.value), given
    )


def _limit_column(block: Block) -> int:
    """The column to blame for a limit that cannot be right, or -1."""
    limits = (block.columns.get(it) for it in ("renewal", "max_loss", "least_share", "addition"))
    return next((column.at for column in limits if column), -1)
