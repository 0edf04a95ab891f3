"""Finding ships, and loading what is on record for one."""

import dataclasses
import uuid
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import pandas as pd
import sqlalchemy as sa

from monitor.store import bulk, schema
from monitor.vocabulary import facts, tables
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.ships import (
    DESIGN_GEOMETRY,
    DESIGN_SECTIONS,
    DESIGN_SPACES,
    PARTICULAR_LABELS,
    Particulars,
)
from monitor.vocabulary.tables import WHOLE, Columns, table


@dataclass(frozen=True)
class Ship:
    id: int
    version: str
    particulars: Particulars


def all_ships(
    connection: sa.Connection, *, removed: bool = False, **having: str | int
) -> list[Ship]:
    """By name. `having` keeps those with these values, such as an `id` or a `name`."""
    found = []
    for row in connection.execute(sa.select(schema.ships).filter_by(**having)).mappings():
        if row["removed_at"] and not removed:
            continue
        values: dict[str, Any] = {name: row[name] for name in PARTICULAR_LABELS}
        values.update(imo=row["imo"] or "", inputs=row["inputs"] or {})
        found.append(Ship(row["id"], row["version"], Particulars(**values)))
    return sorted(found, key=lambda ship: (ship.particulars.name.casefold(), ship.id))


def next_number(connection: sa.Connection, column: sa.Column[int], ship_id: int = 0) -> int:
    """The next free number, within a ship if one is given. Safe because writers take turns."""
    query = sa.select(sa.func.coalesce(sa.func.max(column), 0) + 1)
    if ship_id:
        query = query.where(column.table.c.ship_id == ship_id)
    return int(connection.execute(query).scalar_one())


def save_ship(connection: sa.Connection, ship_id: int, particulars: Particulars) -> int:
    """Create the ship if its id is 0. Gives it a new version, which outdates every cache."""
    values = dataclasses.asdict(particulars)
    values.update(imo=particulars.imo or None, version=uuid.uuid4().hex)
    if ship_id:
        connection.execute(schema.ships.update().where(schema.ships.c.id == ship_id), values)
        return ship_id
    ship_id = next_number(connection, schema.ships.c.id)
    connection.execute(schema.ships.insert(), {"id": ship_id, **values})
    return ship_id


def remove(connection: sa.Connection, ship_id: int, at: datetime) -> None:
    """Her rows stay, since the trail refers to them. She gives up her name and her IMO number."""
    version, ships = uuid.uuid4().hex, schema.ships
    name = ships.c.name + f" (removed, {version[:8]})"
    changed = {"name": name, "imo": None, "version": version, "removed_at": at}
    connection.execute(ships.update().where(ships.c.id == ship_id).values(changed))
    for of_hers in (schema.user_ships, schema.summaries):
        connection.execute(of_hers.delete().filter_by(ship_id=ship_id))


def content(connection: sa.Connection, ship_id: int, sha256: str) -> bytes | None:
    contents = schema.contents.c
    found: bytes | None = connection.scalar(
        sa.select(contents.content).where(contents.ship_id == ship_id, contents.sha256 == sha256)
    )
    return found


def holdings(connection: sa.Connection, ship_ids: list[int]) -> list[int]:
    """How many readings, and how many original files, these ships have on record."""
    return [
        connection.execute(sa.select(sa.func.count()).where(column.in_(ship_ids))).scalar_one()
        for column in (schema.readings.c.ship_id, schema.contents.c.ship_id)
    ]


def awaiting_upgrade(connection: sa.Connection) -> list[int]:
    """The ids of the ships whose readings have yet to be given their locations."""
    return list(connection.scalars(sa.select(schema.upgrades.c.ship_id).order_by("ship_id")))


def load(connection: sa.Connection, ship: Ship) -> Facts:
    """Without their locations, any reading would clear any other, so such a ship is refused."""
    if connection.scalar(sa.select(schema.upgrades.c.ship_id).filter_by(ship_id=ship.id)):
        raise Refused(
            f"The records of {ship.particulars.name} are part-way through an upgrade. Start "
            "Hullmargin again to finish it."
        )
    return load_as_stored(connection, ship)


def load_as_stored(connection: sa.Connection, ship: Ship, *, every_file: bool = False) -> Facts:
    def rows(source: sa.Table, columns: Columns, *conditions: Any) -> pd.DataFrame:
        query = (
            bulk.select(source, columns)
            .where(source.c.ship_id == ship.id, *conditions)
            .order_by(*source.primary_key)
        )
        return bulk.fetch(connection, query, columns)

    def by_text(frame: pd.DataFrame, *keys: str) -> pd.DataFrame:
        # The two databases collate text differently.
        return frame.sort_values(list(keys), ignore_index=True)

    files = rows(schema.files, facts.FILES)
    live = files.file_id[(files.state == facts.IN_FORCE) | every_file].tolist()
    members = rows(schema.members, facts.REGISTER).set_index("member_id")
    parts = rows(schema.parts, {"part_id": WHOLE, **facts.REGISTER}).set_index("part_id")
    geometry = rows(schema.geometry, DESIGN_GEOMETRY).join(
        members[["member", "side"]], on="member_id"
    )
    renewals = rows(schema.renewals, facts.RENEWALS, sa.not_(schema.renewals.c.withdrawn))
    return Facts(
        particulars=ship.particulars,
        ship_id=ship.id,
        version=ship.version,
        parts=table(facts.REGISTER, parts.join(members, on="member_id")),
        spaces=by_text(rows(schema.spaces, DESIGN_SPACES), "space"),
        sections=rows(schema.sections, DESIGN_SECTIONS),
        geometry=table(DESIGN_GEOMETRY, geometry),
        model=connection.scalar(sa.select(schema.models.c.model).filter_by(ship_id=ship.id)) or {},
        wastage=by_text(rows(schema.wastage, tables.WASTAGE), "purpose", "category", "part"),
        aliases=by_text(rows(schema.aliases, facts.ALIASES), "alias"),
        surveys=rows(schema.surveys, facts.SURVEYS),
        summary_texts=rows(schema.summary_texts, facts.SUMMARY_TEXTS),
        issues=rows(schema.issues, facts.ISSUES),
        files=files,
        locations=tables.numbered_locations(rows(schema.locations, tables.LOCATION)),
        described=rows(schema.described, facts.DESCRIBED),
        readings=rows(schema.readings, facts.READINGS, schema.readings.c.file_id.in_(live)),
        stated=rows(schema.stated, facts.STATED, schema.stated.c.file_id.in_(live)),
        coatings=rows(schema.coatings, facts.COATINGS, schema.coatings.c.file_id.in_(live)),
        warnings=rows(schema.warnings, facts.WARNINGS, schema.warnings.c.file_id.in_(live)),
        renewals=renewals[renewals.file_id.isin([0, *live])].reset_index(drop=True),
        findings=rows(schema.findings, facts.FINDINGS),
        photographs=rows(schema.photographs, facts.PHOTOGRAPHS),
        decisions=rows(schema.decisions, facts.DECISIONS),
    )
