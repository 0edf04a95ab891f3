"""A ship's own drawings, and where her members lie on them."""

from collections.abc import Collection, Iterable
from dataclasses import asdict

import sqlalchemy as sa

from monitor.store import schema, ships
from monitor.vocabulary.drawings import Drawing, Pin, Scale
from monitor.vocabulary.files import DrawingFile
from monitor.vocabulary.locations import Location

_PLACE = ("x0", "y0", "x1", "y1", "frame_from", "frame_to")


def drawings(connection: sa.Connection, ship_id: int) -> list[Drawing]:
    """In the order in which they came."""
    pins: dict[int, list[Pin]] = {}
    query = sa.select(schema.pins).filter_by(ship_id=ship_id).order_by(schema.pins.c.position)
    for row in connection.execute(query).mappings():
        at = None if row["location"] is None else Location(**row["location"])
        pin = Pin(row["part_id"], location=at, **{name: row[name] for name in _PLACE})
        pins.setdefault(row["drawing_id"], []).append(pin)
    table = schema.drawings
    found = connection.execute(
        table.select().filter_by(ship_id=ship_id).order_by(table.c.drawing_id)
    )
    return [
        Drawing(
            row.drawing_id,
            row.name,
            row.sha256,
            row.width_px,
            row.height_px,
            row.scale and Scale(**row.scale),
            tuple(pins.get(row.drawing_id, ())),
        )
        for row in found
    ]


def add(connection: sa.Connection, ship_id: int, file: DrawingFile) -> int:
    picture = file.picture
    if ships.content(connection, ship_id, picture.sha256) is None:
        row = {"ship_id": ship_id, "sha256": picture.sha256, "content": picture.content}
        connection.execute(schema.contents.insert(), row)
    drawing_id = ships.next_number(connection, schema.drawings.c.drawing_id, ship_id)
    connection.execute(
        schema.drawings.insert().values(
            ship_id=ship_id,
            drawing_id=drawing_id,
            name=picture.name,
            sha256=picture.sha256,
            width_px=file.width_px,
            height_px=file.height_px,
        )
    )
    return drawing_id


def remove(connection: sa.Connection, ship_id: int, drawing_id: int) -> None:
    """Its picture stays on record."""
    for table in (schema.pins, schema.drawings):
        connection.execute(table.delete().filter_by(ship_id=ship_id, drawing_id=drawing_id))


def set_scale(connection: sa.Connection, ship_id: int, drawing_id: int, scale: Scale) -> None:
    own = schema.drawings.update().filter_by(ship_id=ship_id, drawing_id=drawing_id)
    connection.execute(own.values(scale=asdict(scale)))


def set_pins(
    connection: sa.Connection, ship_id: int, drawing_id: int, pins: Collection[Pin]
) -> None:
    own = {"ship_id": ship_id, "drawing_id": drawing_id}
    connection.execute(schema.pins.delete().filter_by(**own))
    if pins:
        connection.execute(schema.pins.insert().values(**own), list(_rows(pins)))


def _rows(pins: Iterable[Pin]) -> Iterable[dict[str, object]]:
    for position, pin in enumerate(pins, 1):
        said = None
        if pin.location is not None:
            # JSON has no NaN, and a field that is left out reads back as blank.
            said = {name: it for name, it in pin.location._asdict().items() if it == it}
        yield {**vars(pin), "position": position, "location": said}
