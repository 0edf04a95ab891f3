"""The readings of files that may be out of force, which a ship's facts leave out."""

import pandas as pd
import sqlalchemy as sa

from monitor.store import bulk, schema
from monitor.vocabulary.tables import NUMBER, TEXT

_COLUMNS = {**dict.fromkeys(("member", "side", "part", "kind", "point"), TEXT), "gauged_mm": NUMBER}


def readings_of(connection: sa.Connection, ship_id: int, sha256: str) -> pd.DataFrame:
    """Those of the latest import of the file with this content, in the file's order."""
    files, readings, members = schema.files.c, schema.readings.c, schema.members.c
    file_id = connection.scalar(
        sa.select(sa.func.max(files.file_id)).filter_by(ship_id=ship_id, sha256=sha256)
    )
    named = (members.member, members.side, schema.parts.c.part)
    query = (
        sa.select(*named, readings.kind, readings.point, readings.gauged_mm)
        .select_from(schema.readings.join(schema.parts).join(schema.members))
        .where(readings.ship_id == ship_id, readings.file_id == (file_id or 0))
        .order_by(readings.position)
    )
    return bulk.fetch(connection, query, _COLUMNS)
