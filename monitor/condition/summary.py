"""From the observations in force on a part to the few thicknesses that its verdict rests on.

Old evidence can only make a result worse. The lowest is that of all in force. The mean is the
lowest mean of any one day's gauging of one piece of steel that still has a reading in force,
with each point that has been gauged again at what it reads now.
"""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from monitor.condition.observations import worst_marks
from monitor.condition.state import days_of, ungauged
from monitor.vocabulary.arrays import Floats, Ints, settled
from monitor.vocabulary.numbering import numbered
from monitor.vocabulary.tables import CONDITION, table
from monitor.vocabulary.terms import RepairKind

_USED = ["part_id", "steel_id", "date", "believed_mm", "present_mm", "in_force", "cut_out"]


def condition_of(
    part_ids: "pd.Index[int]",
    observations: pd.DataFrame,
    repairs: pd.DataFrame,
    apart: Ints | int = 0,
) -> pd.DataFrame:
    """CONDITION, from all of a `State`'s observations and repairs or from those at one frame.

    Observations that differ in `apart` are never averaged.
    """
    general = observations[_USED].assign(apart=apart)
    general = general[observations.general & observations.gauged_mm.notna()]
    read = general[general.in_force]
    # An insert says nothing of a part that was never gauged.
    fitted = ungauged(repairs)
    fitted = fitted[~fitted.cropped | fitted.part_id.isin(general.part_id)]
    means = _means_in_force(general[general.date >= read.date.min()])

    def least(*pairs: tuple["pd.Series[int]", "pd.Series[float]"]) -> Floats:
        found = np.full(len(part_ids), np.nan)
        for part_id, values in pairs:
            np.fmin.at(found, part_ids.get_indexer(pd.Index(part_id)), values.to_numpy())
        return found

    as_fitted = (fitted.part_id, fitted.thickness_mm)
    gauged_on, fitted_on = (_latest(rows).reindex(part_ids) for rows in (read, fitted))
    basis = np.select([gauged_on.notna(), fitted_on.notna()], [1, 2], 0)
    marked = observations[observations.in_force & (observations.mark != "")]
    renewed = _renewed(read, repairs).reindex(part_ids)
    doublers = repairs[(repairs.kind == RepairKind.DOUBLER) & ~repairs.cut_out]
    columns = {
        "gauged_mm": least((means.part_id, means.mean_mm), as_fitted),
        "lowest_mm": least((read.part_id, read.believed_mm), as_fitted),
        "gauged_on": gauged_on.fillna(fitted_on),
        "basis": pd.array(["", "gauging", "renewal"], dtype=str).take(basis),
        "mark": worst_marks(marked.mark, marked.part_id.to_numpy()).reindex(part_ids),
        "renewed_on": renewed.date,
        "renewed_mm": renewed.thickness_mm,
        "renewed_grade": renewed.grade,
        "replaced_mm": _replaced_mm(general[general.cut_out]).reindex(part_ids),
        # One doubler is replaced by the next: they are never stacked.
        "doubler_mm": doublers.groupby("part_id").thickness_mm.last().reindex(part_ids),
    }
    return table(CONDITION, pd.DataFrame(columns, index=part_ids))


def _latest(rows: pd.DataFrame) -> "pd.Series[pd.Timestamp]":
    return rows.groupby("part_id").date.max()


def _means_in_force(general: pd.DataFrame) -> pd.DataFrame:
    """`part_id` and `mean_mm` of each gauging that still has a reading in force."""
    keys = ["part_id", "steel_id", "apart"]
    rows = general.loc[general.present_mm.notna(), [*keys, "date", "present_mm", "in_force"]]
    gauging, first = numbered(*(rows[key].to_numpy() for key in keys), days_of(rows))
    mean_mm = settled(np.bincount(gauging, rows.present_mm) / np.bincount(gauging))
    means = pd.DataFrame({"part_id": rows.part_id.to_numpy()[first], "mean_mm": mean_mm})
    return means[np.bincount(gauging, rows.in_force) > 0]


def _renewed(read: pd.DataFrame, repairs: pd.DataFrame) -> pd.DataFrame:
    """By part id, the last renewal of each part that shows no sign of its original steel."""
    renewals = repairs[(repairs.kind == RepairKind.RENEWAL) & ~repairs.cropped]
    with_old_steel = renewals.part_id.isin(read.part_id[read.steel_id == 0])
    renewals = renewals[renewals.whole | ~with_old_steel]
    return renewals.drop_duplicates("part_id", keep="last").set_index("part_id")


def _replaced_mm(cut_out: pd.DataFrame) -> "pd.Series[float]":
    last = cut_out[cut_out.date == cut_out.groupby("part_id").date.transform("max")]
    return last.groupby("part_id").believed_mm.min()


def latest_gauging(condition: pd.DataFrame, observations: pd.DataFrame) -> pd.DataFrame:
    """By part id: `readings_mm`, the point means of its latest gauging, and `latest_mm`, their
    mean. New steel that has not been gauged has its own thickness."""
    rows = observations.loc[
        observations.in_force & observations.general & observations.gauged_mm.notna(),
        ["part_id", "date", "gauged_mm"],
    ]
    at = condition.index.get_indexer(pd.Index(rows.part_id))
    latest = rows.date.to_numpy() == condition.gauged_on.to_numpy()[at]
    at, gauged_mm = at[latest], rows.gauged_mm.to_numpy()[latest]
    counts = np.bincount(at, minlength=len(condition))
    values = gauged_mm[np.argsort(at, kind="stable")].tolist()
    lists: Any = (values[start:end] for start, end in pairwise([0, *counts.cumsum().tolist()]))
    mean_mm = settled(np.bincount(at, gauged_mm, len(condition)) / np.maximum(counts, 1))
    return pd.DataFrame(
        {
            "readings_mm": np.fromiter(lists, object, len(condition)),
            "latest_mm": np.where(counts > 0, mean_mm, condition.gauged_mm),
        },
        index=condition.index,
    )
