"""Which earlier readings a later gauging leaves standing. Pure functions on frames."""

import re

import numpy as np
import pandas as pd

from monitor.condition.belts import in_points
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.terms import SECTION_FORMS, Mark, ReadingKind

_END = re.compile(
    r"(?:(?P<forward>forward|fwd|fore)|aft|after(?=\W*(?:end|\d|$)))(?![a-z])", re.IGNORECASE
)
_COLUMNS = ["part_id", "kind", "date", "point", "place"]


def places_of(rows: pd.DataFrame, named: pd.DataFrame) -> "pd.Series[str]":
    """Where on its member each reading lies, if the next survey can be known to mean the same
    place: a plate's end, or the frame of a transverse section. `named` is the register."""
    ends = {
        point: ("forward" if found["forward"] else "aft") if (found := _END.match(point)) else ""
        for point in rows.point.unique()
    }
    headed = named.frame_from.where(named.form.isin(SECTION_FORMS)).reindex(rows.named_id)
    frame = rows.point.map(in_points(rows.point).frame).fillna(headed.set_axis(rows.index))
    frames = {at: f"frame {at:g}" for at in frame.dropna().unique()}
    return frame.map(frames).astype(str).fillna(rows.point.map(ends))


def left_standing(old: pd.DataFrame, readings: pd.DataFrame, named: pd.DataFrame) -> pd.DataFrame:
    """Of `old` readings, whose parts have been gauged since, those whose own place has not.

    They gain `place`. Any point is one, where a later report lists it as not gauged.
    """
    old = old.assign(place=places_of(old, named))
    unread = readings.part_id[readings.gauged_mm.isna()]
    old = old[(old.place != "") | old.part_id.isin(unread)]
    if old.empty:
        return old
    new = readings[readings.part_id.isin(old.part_id)]
    new = new.assign(place=places_of(new, named), read=new.gauged_mm.notna())
    # Most places are simply gauged again, and need not be paired with each later reading.
    keys = ["part_id", "kind", "place"]
    last = old[keys].merge(new.groupby(keys, as_index=False).date.max(), how="left").date
    old = old[
        (old.date.to_numpy() >= last.fillna(old.date.min()).to_numpy()) | old.part_id.isin(unread)
    ]
    pairs = old[_COLUMNS].reset_index(names="row")
    pairs = pairs.merge(new[[*_COLUMNS, "read"]], on=_COLUMNS[:2], suffixes=("", "_new"))
    pairs = pairs[pairs.date_new > pairs.date]
    same_place = pairs.place == pairs.place_new
    same_point = same_place & (pairs.point == pairs.point_new) & (pairs.point != "")
    seen = {
        "read": pairs.read,
        "again": same_point & pairs.read,
        "missed": same_point & ~pairs.read,
        "there": same_place & (pairs.place != "") & pairs.read,
        "unplaced": pairs.place == "",
        "placed": pairs.place_new != "",
        "gaps": ~pairs.read & (pairs.point_new != ""),
    }
    days = pd.DataFrame(seen).groupby([pairs.row, pairs.date_new]).any()
    whole = days.read & ~days.gaps & (days.unplaced | ~days.placed)
    cleared = days.again | (days.there & ~days.missed) | whole
    left = old[~old.index.isin(days.index[cleared].get_level_values("row"))]
    point = ("point " + left.point).mask(left.point == "", "point not named")
    return left.assign(place=left.place.mask(left.place == "", point))


def renewed_in_part(renewals: pd.DataFrame, readings: pd.DataFrame, named: pd.DataFrame) -> Bools:
    """Which renewals rest on a report's marks that skip a place, of that day or an earlier.

    Told from all that is on record, since an older survey may be imported after a newer one.
    """
    marked = renewals.loc[renewals.gauged_after, ["part_id", "date"]].reset_index(names="row")
    if marked.empty:
        return np.zeros(len(renewals), dtype=bool)
    own = readings[readings.part_id.isin(marked.part_id)]
    own = own.assign(place=places_of(own, named)).merge(marked, on="part_id", suffixes=("", "_new"))
    new = own[(own.date == own.date_new) & (own.kind == ReadingKind.GENERAL)]
    unmarked, new = new.row[new.mark != Mark.RENEWED], new[["row", "place"]]
    old = own[(own.date < own.date_new) & (own.gauged_mm.notna() | (own.mark != ""))]
    old = old[(old.place != "") & ~old.row.isin(new.row[new.place == ""])]
    again = pd.MultiIndex.from_frame(old[list(new)]).isin(pd.MultiIndex.from_frame(new))
    return renewals.index.isin([*old.row[~again], *unmarked])
