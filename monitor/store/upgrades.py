"""Writing what an upgrade has filled in. No other change may rewrite a stored reading."""

from typing import Any

import pandas as pd
import sqlalchemy as sa

from monitor.store import bulk, changes, schema
from monitor.vocabulary.facts import RENEWALS, Facts


def withdrawn_renewals(connection: sa.Connection, ship_id: int) -> pd.DataFrame:
    stored = schema.renewals.c
    query = bulk.select(schema.renewals, RENEWALS)
    return bulk.fetch(
        connection, query.where(stored.ship_id == ship_id, stored.withdrawn), RENEWALS
    )


def last_summary(connection: sa.Connection, facts: Facts) -> Any:
    """The fleet summary that the earlier release worked out from these very records, or None."""
    query = sa.select(schema.summaries.c.summary)
    return connection.scalar(query.filter_by(ship_id=facts.ship_id, version=facts.version))


def save(connection: sa.Connection, old: Facts, new: Facts) -> None:
    """Both hold the rows of every file, in force or not."""
    ship = {"ship_id": changes.save(connection, old, new)}
    reading = ["file_id", "position", "location_id", "point_no"]
    located = new.readings[(new.readings.location_id > 0) | (new.readings.point_no != 0)]
    bulk.update(connection, schema.readings, located[reading], **ship)
    cells = ["file_id", "named_id", "sheet", "cell", "limit_cell"]
    bulk.update(connection, schema.stated, new.stated.loc[new.stated.cell != "", cells], **ship)
    bulk.insert(connection, schema.described, new.described, **ship)
    kept = new.renewals[new.renewals.renewal_id > 0]
    bulk.update(connection, schema.renewals, kept, withdrawn=False, **ship)
    connection.execute(schema.upgrades.delete().filter_by(**ship))
