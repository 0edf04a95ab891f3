"""Files of one table: renewals, aliases, wastage limits and column mappings."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from importers import members, values, words
from importers.cells import Reader, each, quoted
from importers.dates import date_order, parse_date
from importers.files import open_sheets
from importers.headings import MEANINGS, parse_meaning
from importers.locations import located, location_table
from importers.log import Log
from importers.long_names import refuse_long_names
from importers.options import Options
from importers.renewal_checks import check_other_columns, check_remarks, lists_repairs
from importers.tables import Table, find_tables, pass_over, visible_readers, warn_of_looks
from importers.wastage import heads_wastage, wastage_rows
from monitor.vocabulary.files import FILE_ALIASES, FILE_RENEWALS, ListFile, Source
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import refuse_on_error
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.tables import table as typed
from monitor.vocabulary.terms import RepairKind

_DEFAULTS = Options()
_RENEWAL_COLUMNS = (
    "member", "side", "part", "date", "new_thickness", "grade", "kind",
    "point", "frame", "frame_from", "frame_to", "space_1", "length", "breadth", "remarks",
)  # fmt: skip
_NO_MEANING = (
    "is not a heading that Hullmargin knows. Write one of its own, such as Member, Side, "
    "Gauged (mm), Gauged P or As-built (mm); or ignore."
)
_EXTENT = ["frame_from", "frame_to", "length_m", "breadth_m"]


def _tables(
    source: Source, options: Options, log: Log, heads: Callable[[set[str]], bool], needs: str
) -> list[Table]:
    def find(reader: Reader) -> list[Table]:
        return find_tables(reader, lambda meanings: "list" if heads(meanings) else "")

    readers = [Reader(sheet, options, log) for sheet in open_sheets(source, options, log)]
    tables = []
    for reader in visible_readers(readers, lambda it: bool(find(it))):
        found = find(reader)
        if not found and len(readers) > 1:
            pass_over(reader.sheet, f"it does not have the columns {needs}", log)
        for table in found:
            warn_of_looks(reader, table.rows, table.columns)
        tables += found
    if readers and not tables:
        log.add(f"No table was found. The file needs the columns {needs}.", code="no-table")
    elif tables and not any(len(table.rows) for table in tables):
        log.add(
            "The table has headings but no rows. Fill it in.",
            tables[0].reader.sheet.name,
            code="no-rows",
        )
    return tables


def heads_renewals(meanings: set[str]) -> bool:
    thickness = {"new_thickness", "thickness"} & meanings
    return bool({"member", "item"} & meanings and "date" in meanings and thickness)


def renewal_rows(tables: list[Table], options: Options) -> tuple[pd.DataFrame, pd.DataFrame]:
    """FILE_RENEWALS, and their locations."""
    dates = {cell for table in tables for cell in table.texts("date", lambda cell: cell)}
    order = options.date_order or date_order(dates)
    frames = [_renewals(table, order) for table in tables]
    read = (
        pd.concat(frames, ignore_index=True) if frames else pd.DataFrame({"point": [], "space": []})
    )
    ids, locations = location_table(
        located(point, space=space)
        for point, space in zip(read["point"], read["space"], strict=True)
    )
    return typed(FILE_RENEWALS, read.assign(location_id=ids)), locations


def read_renewals(source: Source, options: Options = _DEFAULTS) -> ListFile:
    log = Log(source.name)
    tables = _tables(source, options, log, heads_renewals, "Member, Date and New thickness (mm)")
    rows, locations = renewal_rows(tables, options)
    keys = rows[["side", "part", "date", "kind", "location_id", *_EXTENT]]
    # Two inserts of one size may well go into one member, with nothing to say where.
    repeated = keys.assign(key=rows["member"].map(name_key)).duplicated() & rows["date"].notna()
    for row in rows[repeated & rows[_EXTENT[2:]].isna().all(axis=1)].to_dict("records"):
        message = (
            f"{quoted(row['member'])} is listed twice for one day. Remove one of the rows, or give "
            "each insert its Point or its frames."
        )
        log.add(message, row["sheet"], row["cell"], code="listed-twice")
    return ListFile(source, rows, log.problems(), locations)


def _renewals(table: Table, order: str) -> pd.DataFrame:
    stand_ins = {"item": "member", "thickness": "new_thickness", "type": "kind"}
    usable = {old: new for old, new in stand_ins.items() if table.get(new) is None}
    columns = [replace(it, meaning=usable.get(it.meaning, it.meaning)) for it in table.columns]
    table = replace(table, columns=columns)
    table = table.checked()
    table.refuse_twins(_RENEWAL_COLUMNS)
    table = table.require("member")
    for meaning in ("date", "new_thickness"):
        given = table.texts(
            meaning, lambda it: not values.is_nothing(it) and values.quantity(it) != (0, "")
        )
        table.refuse(~given.astype(bool), meaning, f"{MEANINGS[meaning]} is missing. Fill it in.")
    check_other_columns(table, _RENEWAL_COLUMNS)
    sides = table.texts("side", words.SIDES)
    sized = {it.meaning: it for it in table.columns if it.meaning in _RENEWAL_COLUMNS}
    described = members.describe(table.reader, sized, table.rows)
    rows = pd.DataFrame(
        {
            "member": table.texts("member"),
            "side": each(lambda it: [*it.split("/")] if it == words.BOTH_SIDES else [it], sides),
            "part": table.texts("part", words.PARTS),
            "date": np.array(
                table.texts("date", lambda it: parse_date(it, order)), "datetime64[s]"
            ),
            "kind": table.texts("kind", words.REPAIRS),
            "thickness_mm": table.numbers("new_thickness", values.thickness),
            "point": table.texts("point", members.point_text),
            "space": described.pop("space_1", ""),
            "note": table.texts("remarks", members.optional_text),
            **described,
            **table.place("member"),
        }
    )
    if not lists_repairs(table.reader):
        check_remarks(table, rows)
    return rows.replace({"kind": {"": RepairKind.RENEWAL.value}}).explode("side")


def read_aliases(source: Source, options: Options = _DEFAULTS) -> ListFile:
    log = Log(source.name)
    needed = {"alias", "member"}
    frames = []
    for table in _tables(source, options, log, needed.issubset, "Name in report and Member"):
        table.refuse_twins(needed)
        chosen = replace(table, rows=table.rows[table.texts("member", members.optional_text) != ""])
        chosen = chosen.require("alias")
        names = {"alias": chosen.texts("alias"), "member": chosen.texts("member")}
        frames.append(pd.DataFrame({**names, **chosen.place("member")}))
    rows = typed(FILE_ALIASES, pd.concat(frames, ignore_index=True) if frames else None)
    refuse_long_names(rows, "alias", log)
    keys = rows[["alias", "member"]].map(name_key)
    for row in rows[keys["alias"].duplicated() & ~keys.duplicated()].to_dict("records"):
        message = f"{quoted(row['alias'])} is given two different members. Keep one."
        log.add(message, row["sheet"], row["cell"], code="listed-twice")
    return ListFile(source, rows[~keys.duplicated()].reset_index(drop=True), log.problems())


def read_wastage(source: Source, options: Options = _DEFAULTS) -> ListFile:
    log = Log(source.name)
    tables = _tables(source, options, log, heads_wastage, "Category and Max diminution")
    rows = wastage_rows(tables, log)
    return ListFile(source, rows, log.problems())


def parse_answers(answers: Iterable[str]) -> dict[str, str]:
    """Such as `UT result=Gauged (mm)`, for `Options.mapping`. Raises Refused for a bad one."""
    pairs = [[it.strip() for it in answer.rpartition("=")[::2]] for answer in answers]
    for heading, meaning in pairs:
        if not heading:
            raise refusal(
                "bad-answer", f"{quoted(meaning)} names no heading. Write it as HEADING=MEANING."
            )
        if parse_meaning(meaning) is None:
            raise refusal("bad-answer", f"{quoted(meaning)} {_NO_MEANING}")
    return dict(pairs)


def read_mapping(source: Source) -> dict[str, str]:
    """Heading: meaning, for `Options.mapping`. Raises Refused for a bad one."""
    log = Log(source.name)
    mapping = {}
    for sheet in open_sheets(source, _DEFAULTS, log)[:1]:
        for row in range(sheet.height):
            cells = [(at, values.text(cell)) for at, cell in sheet.filled(row)]
            if len(cells) < 2 or cells[1][1].casefold() == "meaning":
                continue
            (_, heading), (at, meaning) = cells[:2]
            mapping[heading] = meaning
            if parse_meaning(meaning) is None:
                log.add(
                    f"{quoted(meaning)} {_NO_MEANING}",
                    sheet.name,
                    sheet.address(row, at),
                    code="bad-value",
                )
    if not mapping and not log.has_errors:
        log.add("The mapping is empty. It needs two columns: Heading and Meaning.", code="no-rows")
    refuse_on_error(log.problems())
    return mapping
