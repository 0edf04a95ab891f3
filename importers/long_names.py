"""A name that the database could not index is refused when it is read, at its cell."""

import pandas as pd

from importers.cells import quoted
from importers.files.limits import NAME_LETTERS
from importers.log import Log


def too_long(name: str) -> str:
    return (
        f"The name {quoted(name)} has {len(name):,} characters. "
        f"Shorten it to {NAME_LETTERS} at most."
    )


def refuse_long_names(rows: pd.DataFrame, column: str, log: Log, cell: str = "cell") -> None:
    """`rows` has each name's sheet, and its cell in the column `cell`."""
    if column in rows and len(rows):
        for row in rows[rows[column].astype(str).str.len() > NAME_LETTERS].to_dict("records"):
            log.add(too_long(row[column]), row["sheet"], row[cell], code="name-too-long")
