"""What a model makes, as Members and Geometry tables that are read like any others.

So both kinds of member pass the same checks. Each cell is traced back to the one that was typed.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from importers.cells import Reader, quoted
from importers.files.sheet import column_number, gather, make_sheet
from importers.headings import parse_heading
from importers.log import Log
from importers.options import Options
from importers.ship.model_sheets import Written
from importers.ship.register import MEMBER_COLUMNS
from importers.tables import Table, header_columns
from monitor.hull import columns as c
from monitor.hull.expansion import MEMBER, expand
from monitor.hull.model import Said
from monitor.vocabulary.names import name_key

_MADE = "/"  # starts the name of a sheet that no file has
SheetCell = tuple[str, str]


class TracingLog(Log):
    def __init__(self, file: str) -> None:
        super().__init__(file)
        self.origins: dict[str, Callable[[str], SheetCell]] = {}

    def origin(self, sheet: str, cell: str) -> SheetCell:
        return self.origins[sheet](cell) if sheet in self.origins else (sheet, cell)

    def add(self, message: str, sheet: str = "", cell: str = "", **more: Any) -> None:
        super().add(message, *self.origin(sheet, cell), **more)

    def traced(self, rows: pd.DataFrame) -> pd.DataFrame:
        if rows.empty or not self.origins:
            return rows
        sheets, cells = zip(*map(self.origin, rows["sheet"], rows["cell"]), strict=True)
        return rows.assign(sheet=list(sheets), cell=list(cells))


def expanded(
    written: Written, sections: pd.DataFrame, options: Options, log: TracingLog
) -> tuple[list[Table], pd.DataFrame]:
    """The tables that the model makes, and the sections with their frames and x filled in."""
    if not written.model.tables:
        return [], sections
    unreadable = {(it.sheet, it.cell) for it in log.problems() if it.severity == "error"}
    expansion = expand(written.model)
    for fault in expansion.faults:
        if (place := written.place(fault.cell)) not in unreadable:
            kind = f"{fault.cell.table} {fault.cell.heading}"
            log.add(fault.message, *place, severity=fault.severity, kind=kind, code="bad-model")
    if not expansion.sound:
        return [], sections
    if len(expansion.stations) == len(sections):
        frames, x_m = (
            [getattr(it, name) for it in expansion.stations] for name in ("frame", "x_m")
        )
        sections = sections.assign(frame=np.array(frames, float), x_m=np.array(x_m, float))

    def made(kind: str, rows: Iterable[Said], takes: Callable[[str], bool]) -> list[Table]:
        return _table(kind, list(rows), takes, written, options, log)

    geometry = ("section", "member", "side", "y1", "z1", "y2", "z2", "radius", "frame_spacing")
    return [
        *made("members", expansion.member_rows(), lambda meaning: meaning != "zone"),
        *made(
            "geometry",
            expansion.geometry_rows(),
            lambda meaning: meaning in geometry or meaning not in MEMBER_COLUMNS,
        ),
    ], sections


def _table(
    kind: str,
    rows: list[Said],
    takes: Callable[[str], bool],
    written: Written,
    options: Options,
    log: TracingLog,
) -> list[Table]:
    if not rows:
        return []
    given = dict.fromkeys([MEMBER.heading, *(heading for row in rows for heading in row.values)])
    headings = [it for it in given if takes(found.meaning if (found := parse_heading(it)) else "")]
    cells = [dict(enumerate(row.values.get(it, "") for it in headings)) for row in rows]
    grid, numbers = gather([dict(enumerate(headings)), *cells])
    sheet = make_sheet(_MADE + kind, grid, range(len(grid)), numbers)

    def origin(address: str) -> SheetCell:
        letters, number = re.findall(r"[A-Z]+|\d+", address)
        heading, at = headings[column_number(letters)], int(number) - 2
        said = rows[at] if at >= 0 else next(row for row in rows if heading in row.values)
        return written.place(said.cell(c.Column(heading, "")))

    log.origins[sheet.name] = origin
    reader = Reader(sheet, Options(decimal=options.decimal), log)
    return [Table(reader, kind, kind, 0, header_columns(reader, 0), np.arange(1, len(grid)))]


def refuse_listed_again(parts: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The parts, less those of Members that the model makes too."""
    made = parts["sheet"].str.startswith(_MADE)
    if made.all() or not made.any():
        return parts
    keys = parts["member"].map(name_key) + " " + parts["side"]
    again = ~made & keys.isin(keys[made])
    for row in parts[again].to_dict("records"):
        log.add(
            f"The ship model makes {quoted(row['member'])} already. Remove this row, and give "
            "what differs for that member on Exceptions.",
            row["sheet"],
            row["name_cell"],
            code="listed-twice",
        )
    return parts[~again].copy()
