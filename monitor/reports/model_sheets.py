"""A ship's model as the sheets of a ship workbook, beside the members that it does not make."""

from collections.abc import Iterable

import pandas as pd

from monitor.hull import columns as c
from monitor.hull.expansion import expand
from monitor.hull.model import Model
from monitor.vocabulary.names import name_key


def model_table(model: Model, table: c.Table) -> pd.DataFrame:
    """Under the table's own headings, and then any further ones that its rows fill."""
    rows = model[table]
    headings = dict.fromkeys([*table.by_heading, *(heading for row in rows for heading in row)])
    return pd.DataFrame([dict(row) for row in rows], columns=list(headings))


def with_plain_rows(model: Model, plain: dict[str, pd.DataFrame]) -> Model:
    """With the spaces and the sections of `plain`, if the model has none of its own."""
    for table in (c.SPACES, c.SECTIONS):
        if not model[table] and table.title in plain:
            model = model.with_rows(table, plain[table.title].to_dict("records"))
    return model


def compact_sheets(
    plain: dict[str, pd.DataFrame], stored: Model, model: Model
) -> dict[str, pd.DataFrame]:
    """The sheets of `model`, and the rows of `plain` that the `stored` model did not make."""
    made = {
        (name_key(piece.name), side)
        for piece in expand(stored).pieces
        for side in piece.cut.side.split("/")
    }
    sheets = {table.title: model_table(model, table) for table in c.TABLES}
    for title in ("Members", "Geometry"):
        rows = plain[title]
        sides: Iterable[str] = rows.get("Side", [])
        own = [key not in made for key in zip(rows.Member.map(name_key), sides, strict=True)]
        sheets[title] = rows.loc[own]
    return sheets
