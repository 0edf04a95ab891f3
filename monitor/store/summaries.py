"""Stored fleet summaries, so that the fleet page never reads readings."""

from typing import Any

import sqlalchemy as sa

from monitor.store import schema


def fresh(connection: sa.Connection, rule_version: str) -> dict[int, Any]:
    """By ship id: the summaries that still match their ship's data and the rules."""
    stored, ships = schema.summaries.c, schema.ships.c
    query = sa.select(stored.ship_id, stored.summary).where(
        stored.ship_id == ships.id,
        stored.version == ships.version,
        stored.rule_version == rule_version,
    )
    return {row.ship_id: row.summary for row in connection.execute(query)}


def save(
    connection: sa.Connection, ship_id: int, version: str, rule_version: str, summary: Any
) -> None:
    connection.execute(schema.summaries.delete().filter_by(ship_id=ship_id))
    connection.execute(
        schema.summaries.insert(),
        {"ship_id": ship_id, "version": version, "rule_version": rule_version, "summary": summary},
    )
