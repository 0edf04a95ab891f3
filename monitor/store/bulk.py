"""Frames to and from tables, at the driver's speed."""

import json
from collections.abc import Iterable, Sequence
from contextlib import closing
from itertools import chain, islice, repeat
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from monitor.vocabulary import tables
from monitor.vocabulary.tables import ANY, DATE, FLAG, NUMBER, TEXT, WHOLE, Columns

_CHUNK_ROWS = 100_000
_FEW_ROWS, _FETCH_ROWS = 1_000, 20_000
STORED_AS = {"named_id": "part_id"}  # released databases and backups call it so
_STATEMENT_ROWS = 40  # of up to 24 columns: an old SQLite takes 999 values


def select(table: sa.Table, names: Iterable[str]) -> sa.Select[Any]:
    """Those of a frame's columns that the table has."""
    found = {name: table.c.get(STORED_AS.get(name, name)) for name in names}
    return sa.select(*(it.label(name) for name, it in found.items() if it is not None))


def fetch(connection: sa.Connection, query: sa.Select[Any], columns: Columns) -> pd.DataFrame:
    """Run a query whose parameters are whole numbers, and type its columns by name."""
    first = _fetch(connection, query.limit(_FEW_ROWS), columns)
    if len(first) < _FEW_ROWS:
        return first
    # The time goes by the cell, and most columns of a long table hold one value throughout.
    varying = _varying(connection, query)
    found = _fetch(connection, query.with_only_columns(*varying), columns)
    same = first.drop(columns=found.columns).take(np.zeros(len(found), np.intp))
    return pd.concat([found, same.set_axis(found.index)], axis=1)[first.columns]


def _varying(connection: sa.Connection, query: sa.Select[Any]) -> list[sa.ColumnElement[Any]]:
    """The first column, and each other in which some row differs from the first row."""
    first, *others = query.selected_columns
    rows = connection.execute(query.limit(_FEW_ROWS)).all()
    differences = {
        column: column.is_not(None) if value is None else column.is_distinct_from(value)
        for column, (value, *rest) in zip(others, list(zip(*rows, strict=True))[1:], strict=True)
        if rest.count(value) == len(rest)
        and (value is None or not isinstance(column.type, sa.JSON))
    }
    if not differences:
        return [first, *others]
    counts = (sa.func.count().filter(differs) for differs in differences.values())
    check = query.with_only_columns(*counts).where(sa.or_(*differences.values())).order_by(None)
    differing = dict(zip(differences, connection.execute(check).one(), strict=True))
    return [first, *(column for column in others if differing.get(column, True))]


def _fetch(connection: sa.Connection, query: sa.Select[Any], columns: Columns) -> pd.DataFrame:
    sql = str(query.compile(connection, compile_kwargs={"literal_binds": True}))
    names = list(query.selected_columns.keys())
    # A piece at a time: holding every cell as a Python object at once is much slower.
    pieces: list[pd.DataFrame] = []
    cursor = connection.connection.cursor()
    try:
        cursor.execute(sql)
        while rows := cursor.fetchmany(_FETCH_ROWS):
            cells = np.fromiter(chain.from_iterable(rows), object, len(rows) * len(names))
            typed = {
                name: _typed(cells[at :: len(names)], columns[name])
                for at, name in enumerate(names)
            }
            pieces.append(pd.DataFrame(typed, copy=False))
    finally:
        cursor.close()
    if not pieces:
        return tables.table({name: columns[name] for name in names})
    return pd.concat(pieces, ignore_index=True) if len(pieces) > 1 else pieces[0]


def _typed(values: np.ndarray[Any, Any], dtype: str) -> Any:
    if dtype == TEXT:
        texts = pd.Series(values, dtype=TEXT)
        return (texts.fillna("") if texts.hasnans else texts).array
    if dtype == ANY:
        if any(isinstance(value, str) for value in values):  # PostgreSQL's come parsed
            # One long document is parsed several times quicker than many short ones.
            values = json.loads(f"[{','.join(value or 'null' for value in values)}]")
        return pd.Series(values, dtype=object)
    if dtype == WHOLE:
        try:
            return values.astype(WHOLE)
        except TypeError:  # some are NULL
            return np.nan_to_num(values.astype(NUMBER)).astype(WHOLE)
    assert dtype in (NUMBER, FLAG, DATE)
    return values.astype(dtype)


def insert(
    connection: sa.Connection, table: sa.Table, frame: pd.DataFrame, **constants: Any
) -> None:
    """Add rows. Columns that the table lacks are left out; `constants` fill further ones."""
    if frame.empty:
        return
    frame = frame.rename(columns=STORED_AS)
    # A column that holds one value, or none, costs as much to send as a varied one.
    given = [it for it in table.columns if it.name in frame and it.name not in constants]
    varied = [it for it in given if it.primary_key or _varies(frame[it.name])] or given
    for column in (it for it in given if it not in varied):
        (constants[column.name],) = _plain(frame[column.name].iloc[:1], column)
    for start in range(0, len(frame), _CHUNK_ROWS):
        rows = _rows(frame.iloc[start : start + _CHUNK_ROWS], varied, {})
        insert_rows(connection, table, [column.name for column in varied], rows, **constants)


def _varies(values: "pd.Series[Any]") -> bool:
    if values.hasnans:
        return bool(values.notna().any())
    return bool(values.dtype == object or (values != values.iloc[0]).any())


def insert_rows(
    connection: sa.Connection,
    table: sa.Table,
    names: Sequence[str],
    rows: Iterable[Sequence[Any]],
    **constants: Any,
) -> None:
    """The rows and `constants` hold values that both drivers take as they are."""
    quote, same = connection.dialect.identifier_preparer.quote, list(constants.values())
    target = f"{quote(table.name)} ({', '.join(map(quote, [*constants, *names]))})"
    cursor: Any
    with closing(connection.connection.cursor()) as cursor:
        if connection.dialect.name != "sqlite":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row([*same, *row])
            return
        # Many rows to a statement: SQLite then checks and steps far less often.
        cells, marks = chain.from_iterable(rows), f"({', '.join('?' * len(names))})"
        while batch := list(islice(cells, _STATEMENT_ROWS * len(names))):
            values = ", ".join([marks] * (len(batch) // len(names)))
            chosen = f"SELECT {'?, ' * len(same)}* FROM (VALUES {values})"
            cursor.execute(f"INSERT INTO {target} {chosen}", same + batch)


def update(
    connection: sa.Connection, table: sa.Table, frame: pd.DataFrame, **constants: Any
) -> None:
    """Rewrite the rows whose primary keys the frame and `constants` give."""
    if frame.empty:
        return
    frame = frame.rename(columns=STORED_AS)
    given = [column for column in table.columns if column.name in {*constants, *frame.columns}]
    values = [column for column in given if not column.primary_key]
    keys = list(table.primary_key)
    quote = connection.dialect.identifier_preparer.quote
    mark = "?" if connection.dialect.name == "sqlite" else "%s"
    assignments = ", ".join(f"{quote(column.name)} = {mark}" for column in values)
    match = " AND ".join(f"{quote(column.name)} = {mark}" for column in keys)
    connection.exec_driver_sql(
        f"UPDATE {table.name} SET {assignments} WHERE {match}",
        list(_rows(frame, values + keys, constants)),
    )


def _rows(
    frame: pd.DataFrame, columns: Sequence[sa.ColumnElement[Any]], constants: dict[str, Any]
) -> Iterable[tuple[Any, ...]]:
    cells = [
        repeat(constants[column.name], len(frame))
        if column.name in constants
        else _plain(frame[column.name], column)
        for column in columns
    ]
    return zip(*cells, strict=True)


def _plain(values: "pd.Series[Any]", column: sa.ColumnElement[Any]) -> list[Any]:
    """Python values that both drivers take; whatever is unknown becomes NULL."""
    if isinstance(column.type, sa.JSON):
        return [
            json.dumps(value) if isinstance(value, dict) and value else None for value in values
        ]
    missing = values.isna().to_numpy()
    if isinstance(column.type, sa.Date):
        values = values.dt.strftime("%Y-%m-%d")
    elif isinstance(column.type, sa.DateTime):
        values = values.dt.strftime("%Y-%m-%d %H:%M:%S.%f")
    elif column.nullable and isinstance(column.type, sa.Text | sa.Integer):
        blank = "" if isinstance(column.type, sa.Text) else 0
        missing = missing | (values == blank).to_numpy()
    cells = values.to_numpy(dtype=object, copy=True)
    cells[missing] = None
    return list(cells.tolist())
