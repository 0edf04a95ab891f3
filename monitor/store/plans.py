"""Saved docking plans. They are no part of a ship's facts, so saving one outdates no cache."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import date, datetime
from typing import Any

import sqlalchemy as sa

from monitor.store import schema, ships


@dataclass(frozen=True)
class StoredPlan:
    ship_id: int
    name: str
    docking: date
    until: date
    confidence: float
    girder_excess: float | None
    inserts: dict[str, list[Any]]  # JSON, by column
    saved_by: str
    saved_at: datetime  # UTC
    edition: int  # goes up at every change


def plans(connection: sa.Connection, ship_ids: Collection[int]) -> list[StoredPlan]:
    """The latest saved first."""
    query = sa.select(schema.plans).where(schema.plans.c.ship_id.in_(ship_ids))
    found = [StoredPlan(**row) for row in connection.execute(query).mappings()]
    return sorted(found, key=lambda plan: (plan.saved_at, plan.name), reverse=True)


def save(connection: sa.Connection, plan: StoredPlan) -> None:
    delete(connection, plan.ship_id, plan.name)
    connection.execute(schema.plans.insert(), asdict(plan))


def delete(connection: sa.Connection, ship_id: int, name: str) -> None:
    connection.execute(schema.plans.delete().filter_by(ship_id=ship_id, name=name))


def withdrawn_renewals(connection: sa.Connection, ship_id: int) -> set[int]:
    query = sa.select(schema.renewals.c.renewal_id).filter_by(ship_id=ship_id, withdrawn=True)
    return set(connection.scalars(query))


def next_renewal_id(connection: sa.Connection, ship_id: int) -> int:
    return ships.next_number(connection, schema.renewals.c.renewal_id, ship_id)
