"""A ship model as rows under their headings, and what can be wrong with a cell of it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from monitor.hull import columns as c
from monitor.hull.columns import Column, Kind, Table
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Refused, Severity

FORMAT = 1
Value = str | float
Row = Mapping[str, Value]  # by heading. A blank cell has no key
Span = tuple[float, float]  # first and last frame


class Cell(NamedTuple):
    table: str
    row: int  # from 0; -1 for the table as a whole
    heading: str = ""


@dataclass(frozen=True)
class Fault:
    message: str
    cell: Cell
    severity: Severity = Severity.ERROR


@dataclass(frozen=True)
class Model:
    tables: Mapping[str, tuple[Row, ...]] = field(default_factory=dict)  # by title

    def __getitem__(self, table: Table) -> tuple[Row, ...]:
        return self.tables.get(table.title, ())

    def with_rows(self, table: Table, rows: Iterable[Mapping[Any, Any]]) -> "Model":
        """Keys are columns or headings. Blank cells and blank rows are left out."""
        filled = tuple(row for row in map(_filled, rows) if row)
        tables = {**self.tables, table.title: filled}
        return Model({title: rows for title, rows in tables.items() if rows})

    def adding(self, table: Table, *rows: Mapping[Any, Any]) -> "Model":
        return self.with_rows(table, [*self[table], *rows])

    def keeping_plain(self, earlier: "Model") -> "Model":
        """With the earlier spaces and sections that have no frames, which serve listed members."""
        model = self
        for table in (c.SPACES, c.SECTIONS):
            name = table.needed[0].heading
            own = {name_key(str(row[name])) for row in self[table]}
            plain = [row for row in earlier[table] if c.FRAME_FROM.heading not in row]
            kept = [row for row in plain if name_key(str(row.get(name, ""))) not in own]
            model = model.adding(table, *kept)
        return model

    def as_json(self) -> dict[str, Any]:
        tables = {title: [dict(row) for row in rows] for title, rows in self.tables.items()}
        return {"format": FORMAT, "tables": tables} if tables else {}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Model":
        if stored.get("format", FORMAT) > FORMAT:
            raise Refused("This ship model was saved by a later Hullmargin. Upgrade to open it.")
        return cls({title: tuple(rows) for title, rows in stored.get("tables", {}).items()})


def _filled(row: Mapping[Any, Any]) -> dict[str, Value]:
    cells: dict[str, Value] = {}
    for key, value in row.items():
        heading = key.heading if isinstance(key, Column) else key
        if isinstance(value, bool):
            cells[heading] = "yes" if value else "no"
        elif isinstance(value, str):
            if text := " ".join(value.replace("\x00", "").split()):
                cells[heading] = text
        elif value is not None and math.isfinite(value):
            cells[heading] = float(value)
    return cells


def written(value: Value) -> str:
    return value if isinstance(value, str) else f"{value:.12g}"


@dataclass(frozen=True)
class Said:
    """What one or more rows say of a thing, with the cell that each value came from."""

    values: dict[str, Value]
    cells: dict[str, Cell]
    home: Cell  # where a value that is missing belongs

    def text(self, column: Column) -> str:
        return written(self.values.get(column.heading, ""))

    def number(self, column: Column) -> float:
        """NaN when blank."""
        return float(self.values.get(column.heading, math.nan))

    def has(self, column: Column) -> bool:
        return column.heading in self.values

    def cell(self, column: Column) -> Cell:
        return self.cells.get(column.heading) or self.home._replace(heading=column.heading)

    @property
    def span(self) -> Span | None:
        framed = self.has(c.FRAME_FROM) and self.has(c.FRAME_TO)
        return (self.number(c.FRAME_FROM), self.number(c.FRAME_TO)) if framed else None

    def over(self, under: "Said") -> "Said":
        return Said(under.values | self.values, under.cells | self.cells, self.home)

    def without(self, *columns: Column) -> "Said":
        gone = {column.heading for column in columns}
        values = {heading: value for heading, value in self.values.items() if heading not in gone}
        return Said(values, self.cells, self.home)

    def giving(self, values: Mapping[Column, Value]) -> "Said":
        given = {column.heading: value for column, value in values.items() if value == value != ""}
        return Said(self.values | given, self.cells, self.home)


class Faults:
    """One fault of a kind for a cell, however many members it spoils."""

    def __init__(self) -> None:
        self._found: dict[tuple[Cell, Severity], Fault] = {}

    def add(self, cell: Cell, message: str, severity: Severity = Severity.ERROR) -> None:
        self._found.setdefault((cell, severity), Fault(message, cell, severity))

    def warn(self, cell: Cell, message: str) -> None:
        self.add(cell, message, Severity.WARNING)

    def listed(self) -> list[Fault]:
        order = [table.title for table in c.TABLES]
        return sorted(self._found.values(), key=lambda it: (order.index(it.cell.table), it.cell))


def checked_rows(model: Model, table: Table, faults: Faults) -> list[Said]:
    """The rows that have a name, less the cells that cannot be right."""
    rows = []
    for at, row in enumerate(model[table]):
        cells = {heading: Cell(table.title, at, heading) for heading in row}
        values = dict(row)
        for heading, value in row.items():
            if flaw := _flaw(table.by_heading.get(heading), value):
                faults.add(cells[heading], f"{heading} is '{written(value)}'. {flaw}")
                del values[heading]
        said = Said(values, cells, Cell(table.title, at, table.needed[0].heading))
        if said.has(c.TO_CHECK):
            guess = said.text(c.TO_CHECK).rstrip(".")
            message = f"{guess}. Check that against the drawings, and then clear To check."
            faults.add(said.cell(c.TO_CHECK), message)
        if not said.has(table.needed[0]):
            faults.add(said.home, f"{said.home.heading} is blank. Fill it in, or delete the row.")
        elif _has_sound_frames(said, table, faults):
            rows.append(said)
    return rows


def _flaw(column: Column | None, value: Value) -> str:
    if column is None:
        return ""
    if column.kind is Kind.TEXT:
        listed = not column.choices or column.open or value in column.choices
        return "" if listed else f"Write one of: {', '.join(column.choices)}."
    whole = column.kind is Kind.WHOLE
    if isinstance(value, str) or not column.low <= value <= column.high or (whole and value % 1):
        return f"Write a {'whole ' * whole}number from {column.low:g} to {column.high:g}."
    return ""


def _has_sound_frames(row: Said, table: Table, faults: Faults) -> bool:
    if c.FRAME_FROM not in table.columns:
        return True
    first, last = row.number(c.FRAME_FROM), row.number(c.FRAME_TO)
    if math.isnan(first) != math.isnan(last):
        blank = c.FRAME_FROM if math.isnan(first) else c.FRAME_TO
        faults.add(row.cell(blank), f"{blank.heading} is blank. Give both frames.")
        return False
    if first > last or (first == last and table is not c.TRANSVERSES):
        message = f"Frame to is {last:g}, which is not forward of frame {first:g}. Correct one."
        faults.add(row.cell(c.FRAME_TO), message)
        return False
    return True


def by_name(rows: list[Said], column: Column, faults: Faults) -> dict[str, list[Said]]:
    """By name key: the row that gives a thing, and then those that give what differs elsewhere."""
    named: dict[str, list[Said]] = {}
    for row in rows:
        own = named.setdefault(name_key(row.text(column)), [])
        if own and not row.span:
            faults.add(
                row.cell(column),
                f"'{row.text(column)}' is listed already. Give this row a name of its own, or "
                "the frames for which it differs.",
            )
        else:
            own.append(row)
    return named


def said_at(rows: list[Said], frame: float) -> Said:
    """The first row, overlaid by each later one that holds at the frame."""
    said = rows[0]
    for row in rows[1:]:
        if holds(row, frame):
            said = Said(said.values | row.values, said.cells | row.cells, said.home)
    return said.without(c.FRAME_FROM, c.FRAME_TO, c.TO_CHECK)


def holds(row: Said, frame: float, otherwise: bool = True) -> bool:
    return otherwise if (span := row.span) is None else span[0] <= frame <= span[1]


def names_in(text: str, known: Mapping[str, object]) -> list[str]:
    """Names parted by commas or semicolons, unless the whole is one that is `known` by its key."""
    if name_key(text) in known:
        return [text]
    return [name.strip() for name in text.replace(";", ",").split(",") if name.strip()]


def frames_said(span: Span) -> str:
    return f"frame {span[0]:g}" if span[0] == span[1] else f"frames {span[0]:g} to {span[1]:g}"
