"""Users, what they may see, the headings that they mapped, and the trail of what they did."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from monitor.store import schema, ships
from monitor.vocabulary.answers import SavedAnswers
from monitor.vocabulary.terms import Role


@dataclass(frozen=True)
class User:
    email: str
    role: str
    ship_ids: frozenset[int] = frozenset()
    fleets: frozenset[str] = frozenset()

    def sees(self, ship: ships.Ship) -> bool:
        granted = ship.id in self.ship_ids or ship.particulars.fleet in self.fleets
        return granted or self.role == Role.ADMINISTRATOR


@dataclass(frozen=True)
class Entry:
    """One line of the trail. `before` and `after` are JSON values."""

    at: datetime
    who: str
    ship_id: int | None
    action: str
    subject: str
    before: Any = None
    after: Any = None


def now() -> datetime:
    """UTC, to the second."""
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


def users(connection: sa.Connection, email: str | None = None) -> list[User]:
    def rows(table: sa.Table) -> list[sa.Row[Any]]:
        query = sa.select(table)
        return list(connection.execute(query if email is None else query.filter_by(email=email)))

    assigned, fleets = rows(schema.user_ships), rows(schema.user_fleets)
    return [
        User(
            user.email,
            user.role,
            frozenset(row.ship_id for row in assigned if row.email == user.email),
            frozenset(row.fleet for row in fleets if row.email == user.email),
        )
        for user in sorted(rows(schema.users))
    ]


def remove_user(connection: sa.Connection, email: str) -> None:
    for table in (schema.user_ships, schema.user_fleets, schema.users):
        connection.execute(table.delete().filter_by(email=email))


def save_user(connection: sa.Connection, user: User) -> None:
    remove_user(connection, user.email)
    connection.execute(schema.users.insert(), {"email": user.email, "role": user.role})
    for ship_id in user.ship_ids:
        connection.execute(schema.user_ships.insert(), {"email": user.email, "ship_id": ship_id})
    for fleet in user.fleets:
        connection.execute(schema.user_fleets.insert(), {"email": user.email, "fleet": fleet})


def answers(connection: sa.Connection, email: str) -> list[SavedAnswers]:
    rows = connection.execute(sa.select(schema.answers).filter_by(email=email))
    saved = (SavedAnswers(tuple(row.headings), row.meanings) for row in rows)
    return sorted(saved, key=lambda it: it.headings)


def save_answers(connection: sa.Connection, email: str, saved: SavedAnswers) -> None:
    """In place of the earlier ones for that layout."""
    others = [it for it in answers(connection, email) if it.headings != saved.headings]
    connection.execute(schema.answers.delete().filter_by(email=email))
    kept = sorted((it for it in [*others, saved] if it.meanings), key=lambda it: it.headings)
    for position, it in enumerate(kept, 1):
        row = {"headings": list(it.headings), "meanings": dict(it.meanings)}
        connection.execute(schema.answers.insert(), {"email": email, "position": position, **row})


def append(connection: sa.Connection, entry: Entry) -> None:
    number = ships.next_number(connection, schema.trail.c.id)
    connection.execute(schema.trail.insert(), {"id": number, **vars(entry)})


def trail(connection: sa.Connection, ship_id: int | None = None) -> list[Entry]:
    """Oldest first; of one ship, or of the whole database."""
    query = sa.select(*(column for column in schema.trail.c if column.name != "id"))
    if ship_id is not None:
        query = query.where(schema.trail.c.ship_id == ship_id)
    rows = connection.execute(query.order_by(schema.trail.c.id)).mappings()
    return [Entry(**row) for row in rows]
