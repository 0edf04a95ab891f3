"""Whole tables as JSON values, which read and write alike on both databases."""

import json
import uuid
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from datetime import date, datetime
from typing import Any

import sqlalchemy as sa

from monitor.store import bulk, schema, ships

BATCH_ROWS = 20_000
Rows = Sequence[Sequence[Any]]
# In an order that satisfies their foreign keys. A new table with a ship_id joins by itself.
OF_A_SHIP = [
    table
    for table in schema.metadata.sorted_tables
    if "ship_id" in table.c and table not in (schema.summaries, schema.trail, schema.user_ships)
]


def read(connection: sa.Connection, table: sa.Table, **having: Any) -> Generator[Rows]:
    """Batches of rows in key order, with dates as ISO text. Close it, as it holds a cursor."""
    query = sa.select(table).filter_by(**having).order_by(*table.primary_key)
    dated = [
        at for at, column in enumerate(table.c) if isinstance(column.type, sa.Date | sa.DateTime)
    ]
    size = 1 if table.name == schema.contents.name else BATCH_ROWS
    with connection.execute(query, execution_options={"yield_per": size}) as result:
        for batch in result.partitions():
            rows = [list(row) for row in batch]
            for row in rows if dated else ():
                for at in dated:
                    row[at] = row[at] and row[at].isoformat()
            yield rows


def add(
    connection: sa.Connection, table: sa.Table, names: Sequence[str], rows: Rows, **constants: Any
) -> None:
    """Store rows as `read` gives them, but for `constants`. ValueError if a value is unfit."""
    if not rows:
        return
    cells = [
        [constants[name]] * len(rows) if name in constants else _stored(table.c[name], values)
        for name, values in zip(names, zip(*rows, strict=True), strict=True)
    ]
    bulk.insert_rows(connection, table, names, zip(*cells, strict=True))


_WRITTEN: dict[type, Callable[[Any], str]] = {
    dict: json.dumps,
    date: lambda text: date.fromisoformat(text).isoformat(),
    datetime: lambda text: datetime.fromisoformat(text).isoformat(" ", "microseconds"),
}
_ACCEPTED: dict[type, set[type]] = {date: {str}, datetime: {str}, float: {float, int}}


def _stored(column: sa.Column[Any], values: Sequence[Any]) -> Sequence[Any]:
    """SQLite would keep text in a column of numbers, so types are checked here."""
    kind = dict if isinstance(column.type, sa.JSON) else column.type.python_type
    if kind is not dict and set(map(type, values)) - {type(None), *_ACCEPTED.get(kind, {kind})}:
        raise ValueError(f"column {column.name} holds a value of the wrong type")
    if written := _WRITTEN.get(kind):
        return [None if value is None else written(value) for value in values]
    return values


def copy_ship(source: sa.Connection, target: sa.Connection, ship_id: int, **changed: Any) -> int:
    """Copy a ship's records, without its trail, under a new id. Returns that id."""
    new_id = ships.next_number(target, schema.ships.c.id)
    # Caches are keyed on the version alone, so two ships must never share one.
    changed.update(id=new_id, version=uuid.uuid4().hex)
    (particulars,) = read(source, schema.ships, id=ship_id)
    add(target, schema.ships, schema.ships.c.keys(), particulars, **changed)
    for table in OF_A_SHIP:
        with closing(read(source, table, ship_id=ship_id)) as batches:
            for batch in batches:
                add(target, table, table.c.keys(), batch, ship_id=new_id)
    return new_id
