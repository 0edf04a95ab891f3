"""An owner's tables of allowable diminution by category."""

import numpy as np
import pandas as pd

from importers import values, words
from importers.cells import quoted
from importers.log import Log
from importers.tables import Table
from monitor.vocabulary.files import FILE_WASTAGE
from monitor.vocabulary.tables import table as typed


def heads_wastage(meanings: set[str]) -> bool:
    return {"category", "max_loss"} <= meanings and not {"member", "item"} & meanings


def wastage_rows(tables: list[Table], log: Log) -> pd.DataFrame:
    if not tables:
        return typed(FILE_WASTAGE)
    rows = pd.concat([_read(table) for table in tables], ignore_index=True)
    for row in rows[rows.duplicated(["purpose", "category", "part"])].to_dict("records"):
        message = f"{quoted(row['category'])} has a limit already. Remove one of the two rows."
        log.add(message, row["sheet"], row["cell"], code="listed-twice")
    return typed(FILE_WASTAGE, rows)


def _read(table: Table) -> pd.DataFrame:
    table.refuse_twins(("category", "part", "max_loss"))
    table = table.require("category").require("max_loss")
    column, bare = table.get("max_loss"), table.reader.options.bare_limit
    assert column is not None
    loss_pct, loss_mm = table.reader.pairs(
        column, table.rows, lambda cell: values.max_loss(cell, column.unit, bare)
    )
    table.refuse(
        loss_pct > 50,
        "max_loss",
        f"{column.title} would let over half of the steel go. If it is the share that must be "
        "left, give the share that may be lost: 20% for 80%.",
    )
    for other in table.others(("category", "part", "max_loss", "remarks", "ignore", "rule")):
        if table.reader.codes(other, table.rows).any():
            table.reader.warn(
                f"{quoted(other.title)} is ignored, so each limit holds for its whole category. "
                "Give a limit that holds for only some members in their rows of the ship workbook.",
                table.header,
                other.at,
                "column-ignored",
            )
    rows = pd.DataFrame(
        {
            "purpose": "owner" if "owner" in table.title.casefold() else "class",
            "category": table.texts("category", words.category),
            "part": table.texts(
                "part", lambda it: "" if values.plain(it) == "all" else words.PARTS(it)
            ),
            "max_loss_pct": loss_pct,
            "max_loss_mm": loss_mm,
            **table.place("max_loss"),
        }
    )
    return rows[~(np.isnan(loss_pct) & np.isnan(loss_mm))]
