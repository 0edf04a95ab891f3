"""Thicknesses and limits that cannot be right, as when a decimal point has slipped.

None of them is used. Each keeps its part from being acceptable until someone corrects or
confirms it. The bounds are our own, and no rule's.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.grades import most_rolled_mm
from monitor.vocabulary.tables import CELL, NUMBER, TEXT, WHOLE, Columns, table
from monitor.vocabulary.terms import DecisionKind

DOUBTS: Columns = {
    "part_id": WHOLE,
    "about": TEXT,  # the DecisionKind that settles it
    "value_mm": NUMBER,
    "file_id": WHOLE,  # 0 for the ship model
    "position": WHOLE,  # of a reading in its file
    **CELL,
    "reason": TEXT,
}
NO_DOUBTS = table(DOUBTS)
LIMITS = [
    "given_addition_mm",
    "given_renewal_mm",
    "given_substantial_mm",
    "max_loss_pct",
    "max_loss_mm",
]
USUAL_AS_BUILT_MM = (3.0, 100.0)
SLIPPED = 5.0  # one thickness this many times another has lost or gained a decimal place
MOST_ALLOWANCE = 0.5  # of the as-built thickness
LEAST_ALLOWANCE, LEAST_ALLOWANCE_MM = 0.04, 0.75  # it must be under both to be doubted
MOST_OVER_LIMIT = 3.0  # a reading over its renewal thickness, where no as-built is known


def doubts_of(
    rows: pd.DataFrame, about: str, value: str, say: Callable[[Any], str]
) -> pd.DataFrame:
    """DOUBTS, one for each row. `value` names the column that is doubted."""
    if rows.empty:
        return NO_DOUBTS
    reasons = [say(row) for row in rows.itertuples()]
    return table(DOUBTS, rows.assign(about=str(about), value_mm=rows[value], reason=reasons))


def too_thick(gauged_mm: Floats, new_mm: Floats, limit_mm: Floats) -> Bools:
    """Thicker than the mill could have rolled it."""
    most_mm = np.where(np.isnan(new_mm), MOST_OVER_LIMIT * limit_mm, most_rolled_mm(new_mm))
    return np.asarray(settled(gauged_mm) > most_mm)


def doubted_readings(readings: pd.DataFrame) -> pd.DataFrame:
    """DOUBTS for readings that are `too_thick`. They have `new_mm`."""

    def say(row: Any) -> str:
        known = row.new_mm == row.new_mm
        why = f"steel rolled at {row.new_mm:g} mm" if known else "steel with this limit"
        return f"The reading of {row.gauged_mm:g} mm is too thick for {why}"

    return doubts_of(readings, DecisionKind.CORRECTED, "gauged_mm", say)


def impossible_as_built(rows: pd.DataFrame, readings: pd.DataFrame) -> "pd.Series[bool]":
    """An unusual thickness that is a decimal place away from the part's readings."""
    unusual = rows[rows.as_built_mm.notna() & ~rows.as_built_mm.between(*USUAL_AS_BUILT_MM)]
    if unusual.empty:
        return pd.Series(False, index=rows.index)
    own = readings[readings.part_id.isin(unusual.part_id)]
    ratio = unusual.as_built_mm / unusual.part_id.map(own.groupby("part_id").gauged_mm.max())
    return ((ratio > SLIPPED) | (ratio < 1 / SLIPPED)).reindex(rows.index, fill_value=False)


def doubted_as_built(rows: pd.DataFrame) -> pd.DataFrame:
    def say(row: Any) -> str:
        return f"The as-built thickness of {row.as_built_mm:g} mm does not fit the readings"

    return doubts_of(rows, DecisionKind.AS_BUILT, "as_built_mm", say)


def least_mm(rows: pd.DataFrame) -> "pd.Series[float]":
    """The renewal thickness that a report's own columns amount to."""
    loss_mm = (rows.as_built_mm * rows.max_loss_pct / 100).add(rows.max_loss_mm, fill_value=0)
    loss_mm = loss_mm.fillna(rows.given_addition_mm + rows.voluntary_mm.fillna(0))
    return rows.given_renewal_mm.fillna(rows.as_built_mm - loss_mm)


def impossible_limit(stated: pd.DataFrame) -> "pd.Series[bool]":
    """A renewal thickness may lie near the as-built one, as UR S31's does; an allowance may not."""
    if stated.empty:
        return pd.Series(False, index=stated.index)
    allowance_mm = stated.as_built_mm - stated.voluntary_mm.fillna(0) - least_mm(stated)
    share = allowance_mm / stated.as_built_mm
    too_small = (share < LEAST_ALLOWANCE) & (allowance_mm < LEAST_ALLOWANCE_MM)
    by_allowance = stated.given_renewal_mm.isna() & stated.given_addition_mm.isna()
    return (share.round(6) > MOST_ALLOWANCE) | (too_small & by_allowance)


def doubted_limits(rows: pd.DataFrame) -> pd.DataFrame:
    def say(row: Any) -> str:
        return (
            f"An allowable diminution of {round(row.as_built_mm - row.least_mm, 3):g} mm cannot "
            f"be right for {row.as_built_mm:g} mm steel"
        )

    cell = rows.limit_cell.mask(rows.limit_cell == "", rows.cell)
    rows = rows.assign(least_mm=least_mm(rows), cell=cell)
    return doubts_of(rows, DecisionKind.LIMIT, "least_mm", say)
