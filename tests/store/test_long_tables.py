from datetime import date

import pytest
import sqlalchemy as sa

from monitor.store import bulk
from monitor.vocabulary.tables import ANY, DATE, FLAG, NUMBER, TEXT, WHOLE
from tests.store.company import AWKWARD

ROWS = 1_500
# Column: its types, the value of nearly every row, and that of the odd row.
COLUMNS = {
    "note": (sa.Text, TEXT, "", "holed"),
    "sheet": (sa.Text, TEXT, AWKWARD, AWKWARD.upper()),
    "cell": (sa.Text, TEXT, "A1", None),
    "extent_mm": (sa.Float, NUMBER, None, 0.0),
    "gauged_mm": (sa.Float, NUMBER, 12.446, 12.445999999999998),
    "location_id": (sa.Integer, WHOLE, None, 3),
    "withdrawn": (sa.Boolean, FLAG, False, True),
    "date": (sa.Date, DATE, date(2024, 3, 1), date(2024, 3, 2)),
    "inputs": (sa.JSON(none_as_null=True), ANY, None, {"zone": "deck"}),
}


@pytest.mark.parametrize("odd_row", [None, 0, ROWS - 1])
def test_one_odd_row_of_a_long_table_is_read_as_it_was_stored(session, odd_row):
    table = sa.Table(
        "long",
        sa.MetaData(),
        sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
        *(sa.Column(name, kind) for name, (kind, *_) in COLUMNS.items()),
    )
    types = {"position": WHOLE} | {name: it[1] for name, it in COLUMNS.items()}
    rows = [
        {"position": at} | {name: it[2 + (at == odd_row)] for name, it in COLUMNS.items()}
        for at in range(ROWS)
    ]
    with session.database.write() as connection:
        table.create(connection)
        connection.execute(table.insert(), rows)
        found = bulk.fetch(connection, sa.select(table).order_by("position"), types)
    found = found.assign(date=found.date.dt.date).fillna({"extent_mm": -1})
    blanks = {"cell": "", "extent_mm": -1, "location_id": 0}
    stored = [row | {name: it for name, it in blanks.items() if row[name] is None} for row in rows]
    assert found.to_dict("records") == stored
    assert list(found.columns) == list(types)
