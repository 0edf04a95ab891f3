"""From readings and renewals to what is known of each part. Pure functions on frames."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from monitor.condition.standing import left_standing
from monitor.vocabulary import tables
from monitor.vocabulary.arrays import Bools, settled
from monitor.vocabulary.tables import table
from monitor.vocabulary.terms import Mark, ReadingKind, RepairKind

_CONDEMNING = [Mark.HOLED, Mark.TO_RENEW]
_WORST_MARK_FIRST = [*_CONDEMNING, Mark.SUBSTANTIAL, Mark.DOUBLER, Mark.RENEWED]


def figures_of(readings: pd.DataFrame) -> pd.DataFrame:
    """General readings as figures, ordered by date and part. Spots of a point are averaged.

    `named_id` keeps apart the like-numbered points of two names that match one part.
    """
    general = readings.loc[
        (readings.kind == ReadingKind.GENERAL) & readings.gauged_mm.notna(),
        ["date", "part_id", "named_id", "file_id", "point", "gauged_mm", "sheet", "cell"],
    ]
    point = np.where(
        general.point == "", -1 - np.arange(len(general)), general.point.factorize()[0]
    )
    keys = [general.file_id.to_numpy(), general.named_id.to_numpy(), point]
    figure = general.groupby(keys, sort=False).ngroup().to_numpy()
    spots = np.bincount(figure)
    first = np.unique(figure, return_index=True)[1]
    means_mm = settled(np.bincount(figure, general.gauged_mm.to_numpy()) / spots)
    figures = general.iloc[first].assign(gauged_mm=means_mm, spots=spots, row=first)
    return figures.iloc[np.lexsort((figures.part_id, figures.date))].reset_index(drop=True)


def history_of(figures: pd.DataFrame, renewals: pd.DataFrame) -> pd.DataFrame:
    gauged = figures.groupby(["date", "part_id"], sort=False).gauged_mm
    history = gauged.agg(gauged_mm="mean", lowest_mm="min", figures="size").reset_index()
    history["gauged_mm"] = settled(history.gauged_mm)
    fitted = _fitted(renewals, RepairKind.RENEWAL)
    if len(fitted) and len(history):
        history = pd.merge_asof(
            history,
            fitted[["part_id", "moment"]].assign(
                steel_since=fitted.date, start_mm=fitted.thickness_mm
            ),
            left_on="date",
            right_on="moment",
            by="part_id",
        )
    return table(tables.HISTORY, history)


def _fitted(renewals: pd.DataFrame, kind: RepairKind) -> pd.DataFrame:
    """In order. Steel is gauged first and renewed after, unless the report says otherwise."""
    fitted = renewals[renewals.kind == kind]
    later = np.where(fitted.gauged_after, 0, 12).astype("timedelta64[h]")
    moment = (fitted.date + later).dt.as_unit("s")
    return fitted.assign(moment=moment).sort_values("moment", kind="stable")


def _last_renewals(renewals: pd.DataFrame) -> pd.DataFrame:
    fitted = _fitted(renewals, RepairKind.RENEWAL)
    return fitted.drop_duplicates("part_id", keep="last").set_index("part_id")


def of_present_steel(rows: pd.DataFrame, renewals: pd.DataFrame) -> Bools:
    """Which dated rows are not about steel that has been renewed since."""
    if rows.empty or renewals.empty:
        return np.ones(len(rows), dtype=bool)
    since = _last_renewals(renewals).moment.reindex(rows.part_id).to_numpy()
    return np.asarray(~(rows.date.to_numpy() < since))


def condition_of(
    part_ids: "pd.Index[int]", readings: pd.DataFrame, history: pd.DataFrame, renewals: pd.DataFrame
) -> pd.DataFrame:
    present = of_present_steel(history, renewals)
    current = history[present]
    latest = current.drop_duplicates("part_id", keep="last").set_index("part_id").reindex(part_ids)
    renewed = _last_renewals(renewals).reindex(part_ids)
    doublers = _fitted(renewals, RepairKind.DOUBLER)
    doublers = doublers[of_present_steel(doublers.assign(date=doublers.moment), renewals)]
    basis = np.select([latest.date.notna(), renewed.date.notna()], ["gauging", "renewal"], "")
    return table(
        tables.CONDITION,
        {
            "gauged_mm": latest.gauged_mm.fillna(renewed.thickness_mm),
            "lowest_mm": latest.lowest_mm.fillna(renewed.thickness_mm),
            "gauged_on": latest.date.fillna(renewed.date),
            "basis": pd.Series(basis, index=part_ids),
            "mark": _marks(readings, latest.date, renewals).reindex(part_ids),
            "renewed_on": renewed.date,
            "renewed_mm": renewed.thickness_mm,
            "renewed_grade": renewed.grade,
            "replaced_mm": history[~present].groupby("part_id").lowest_mm.last().reindex(part_ids),
            # One doubler is replaced by the next: they are never stacked.
            "doubler_mm": doublers.groupby("part_id").thickness_mm.last().reindex(part_ids),
        },
    )


def not_gauged_since(
    rows: pd.DataFrame,
    readings: pd.DataFrame,
    condition: pd.DataFrame,
    named: pd.DataFrame,
    renewals: pd.DataFrame,
) -> pd.DataFrame:
    """Of these figures or marks, those of earlier surveys whose place has not been gauged since."""
    old = rows[rows.date.to_numpy() < condition.gauged_on.reindex(rows.part_id).to_numpy()]
    old = old[of_present_steel(old, renewals)].assign(kind=ReadingKind.GENERAL.value)
    return left_standing(old, readings, named)


def worse_than_latest(
    figures: pd.DataFrame, readings: pd.DataFrame, condition: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The figures and the marks that would worsen their part's condition, each worst first."""
    low = figures[figures.gauged_mm < condition.lowest_mm.reindex(figures.part_id).to_numpy()]
    marked = readings[readings.mark.isin(_CONDEMNING)]
    marked = marked[~marked.part_id.map(condition.mark).isin(_CONDEMNING)]
    return low.sort_values("gauged_mm", kind="stable"), _worst_first(marked)


def _marks(
    readings: pd.DataFrame, gauged_on: "pd.Series[pd.Timestamp]", renewals: pd.DataFrame
) -> "pd.Series[str]":
    """A mark stands, with or without a figure, until the part is gauged again or renewed."""
    marked = readings[readings.mark != ""]
    outdated = marked.date.to_numpy() < gauged_on.reindex(marked.part_id).to_numpy()
    marked = _worst_first(marked[~outdated & of_present_steel(marked, renewals)])
    return marked.drop_duplicates("part_id").set_index("part_id").mark


def _worst_first(marked: pd.DataFrame) -> pd.DataFrame:
    rank = marked.mark.map({mark: at for at, mark in enumerate(_WORST_MARK_FIRST)})
    return marked.assign(rank=rank).sort_values("rank", kind="stable")


def defects_of(readings: pd.DataFrame, named: pd.DataFrame, renewals: pd.DataFrame) -> pd.DataFrame:
    """A pit, edge or groove stands until its kind is gauged again there, or the part is renewed.

    One that was seen and sized, but not gauged, stands too, and ends no other.
    """
    defects = readings[readings.kind != ReadingKind.GENERAL]
    seen = defects.gauged_mm.notna() | (defects.intensity_pct > 0) | (defects.extent_mm > 0)
    defects = defects[seen & of_present_steel(defects, renewals)]
    gauged_on = defects.date.where(defects.gauged_mm.notna())
    latest = gauged_on.groupby([defects.part_id, defects.kind]).transform("max")
    older = defects.date < latest
    if older.any():
        older &= ~defects.index.isin(left_standing(defects[older], readings, named).index)
    return defects[~older]


def latest_figures(figures: pd.DataFrame, condition: pd.DataFrame) -> "pd.Series[Any]":
    """For each part, the figures that its verdict rests on."""
    gauged_on = condition.gauged_on.where(condition.basis == "gauging")
    decides = figures.date.to_numpy() == gauged_on.reindex(figures.part_id).to_numpy()
    latest = figures.loc[decides, ["part_id", "gauged_mm"]]
    at = condition.index.get_indexer(pd.Index(latest.part_id))
    values = latest.gauged_mm.to_numpy()[np.argsort(at, kind="stable")].tolist()
    ends = [0, *np.bincount(at, minlength=len(condition)).cumsum().tolist()]
    lists = (values[start:end] for start, end in pairwise(ends))
    return pd.Series(np.fromiter(lists, object, len(condition)), condition.index)
