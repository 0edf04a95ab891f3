"""Keep a ship's own drawings, and place her members on them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from monitor.store import drawings as store
from monitor.store import ships
from monitor.store.database import Connection
from monitor.usecases.assess.assessment import assess_facts
from monitor.usecases.plan import pins as placing
from monitor.usecases.session import Action, Change, Session
from monitor.vocabulary.drawings import Drawing, Pin, Scale
from monitor.vocabulary.files import DrawingFile
from monitor.vocabulary.locations import Location
from monitor.vocabulary.problems import Refused

Point = tuple[float, float]
_LEAST_APART = 0.02  # of the picture, between the two frames of a scale


def drawings(session: Session, ship: str) -> list[Drawing]:
    with session.database.read() as connection:
        return store.drawings(connection, session.find(connection, ship).id)


def pinned_drawings(session: Session, ship: str) -> list[tuple[Drawing, bytes]]:
    """Those on which anything is placed, each with its picture."""
    with session.database.read() as connection:
        ship_id = session.find(connection, ship).id
        found = (one for one in store.drawings(connection, ship_id) if one.pins)
        return [(one, ships.content(connection, ship_id, one.sha256) or b"") for one in found]


def add_drawings(session: Session, ship: str, files: Sequence[DrawingFile]) -> list[int]:
    """Returns the ids of those that she did not have."""
    with _changing(session, ship) as change:
        return keep(session, change.connection, change.facts.ship_id, files)


def keep(
    session: Session, connection: Connection, ship_id: int, files: Iterable[DrawingFile]
) -> list[int]:
    added, held = [], {one.sha256 for one in store.drawings(connection, ship_id)}
    for file in files:
        if (sha256 := file.picture.sha256) not in held:
            held.add(sha256)
            added.append(store.add(connection, ship_id, file))
            session.log(
                connection,
                ship_id,
                "added the drawing",
                file.picture.name,
                None,
                {"sha256": sha256},
            )
    return added


def remove_drawing(session: Session, ship: str, drawing_id: int) -> None:
    with _changing(session, ship) as change:
        drawing = _drawing(change, drawing_id)
        store.remove(change.connection, change.facts.ship_id, drawing_id)
        _log(change, "removed the drawing", drawing.name, pins=len(drawing.pins))


def place(
    session: Session,
    ship: str,
    drawing_id: int,
    part_id: int,
    at: Point,
    location: Location | None = None,
) -> None:
    """Pin a member, or one location on a part of it. Its earlier pin on this drawing moves."""
    _require_on_paper(at)
    with _changing(session, ship) as change:
        _pin(change, drawing_id, part_id, [Pin(part_id, *at, *at, location=location)])


def fix_frames(
    session: Session,
    ship: str,
    drawing_id: int,
    first: tuple[float, Point],
    second: tuple[float, Point],
) -> None:
    """Each is a frame, and a point on its line. Strakes that are placed already stay."""
    (one, here), (other, there) = first, second
    _require_on_paper(here, there)
    if not 0 < abs(one - other) < math.inf:
        raise Refused("Give two different frames, as far apart as the drawing allows.")
    with _changing(session, ship) as change:
        drawing = _drawing(change, drawing_id)
        across, down = abs(here[0] - there[0]), abs(here[1] - there[1])
        axis = int(down * drawing.height_px > across * drawing.width_px)
        if (across, down)[axis] < _LEAST_APART:
            raise Refused("The two points are almost the same. Click two frames far apart.")
        scale = Scale("xy"[axis], one, here[axis], other, there[axis])
        store.set_scale(change.connection, change.facts.ship_id, drawing_id, scale)
        _log(change, "fixed two frames on the drawing", drawing.name, frames=[one, other])


def place_strake(session: Session, ship: str, drawing_id: int, part_id: int, at: Point) -> int:
    """Lay the strake or stiffener of this part along the line through a point.

    Returns how many of its members lie on the drawing.
    """
    _require_on_paper(at)
    with _changing(session, ship) as change:
        scale = _drawing(change, drawing_id).scale
        if scale is None:
            raise Refused("Fix two frames on this drawing first.")
        pins = placing.along_strake(assess_facts(change.facts), part_id, scale, at)
        _pin(change, drawing_id, part_id, pins)
    return len(pins)


def unpin(session: Session, ship: str, drawing_id: int, pin: Pin) -> None:
    with _changing(session, ship) as change:
        drawing = _drawing(change, drawing_id)
        kept = [one for one in drawing.pins if repr(one) != repr(pin)]
        store.set_pins(change.connection, change.facts.ship_id, drawing_id, kept)
        _log(change, "took a pin off the drawing", drawing.name, member=_name(change, pin.part_id))


@contextmanager
def _changing(session: Session, ship: str) -> Iterator[Change]:
    """A drawing decides no verdict, so an owner may work on it as well as a surveyor."""
    action = Action.PLAN if session.may(Action.PLAN) else Action.RECORD
    with session.changing(ship, action) as change:
        yield change


def _drawing(change: Change, drawing_id: int) -> Drawing:
    for drawing in store.drawings(change.connection, change.facts.ship_id):
        if drawing.drawing_id == drawing_id:
            return drawing
    raise Refused("That drawing has been removed. Choose another.")


def _name(change: Change, part_id: int) -> str:
    if part_id not in change.facts.parts.index:
        raise Refused(f"{change.facts.particulars.name} has no such part. Choose a member.")
    return str(change.facts.parts["member"][part_id])


def _pin(change: Change, drawing_id: int, part_id: int, pins: list[Pin]) -> None:
    drawing, name = _drawing(change, drawing_id), _name(change, part_id)
    members = change.facts.parts["member_id"]

    def subject(pin: Pin) -> str:
        return repr((pin.part_id, pin.location) if pin.location else int(members[pin.part_id]))

    moved = set(map(subject, pins))
    kept = [pin for pin in drawing.pins if subject(pin) not in moved]
    store.set_pins(change.connection, change.facts.ship_id, drawing_id, [*kept, *pins])
    _log(change, "placed steel on the drawing", drawing.name, member=name, pins=len(pins))


def _require_on_paper(*points: Point) -> None:
    if not all(0 <= share <= 1 for point in points for share in point):
        raise Refused("That point is off the drawing. Click on the drawing itself.")


def _log(change: Change, action: str, subject: str, **after: Any) -> None:
    change.session.log(change.connection, change.facts.ship_id, action, subject, None, after)
