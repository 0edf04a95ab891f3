"""From readings to observations, and which of them are still in force.

An observation is a point mean, a pit, edge or groove, or a mark with no thickness. It stays in
force until a later one of its kind covers it, its steel is cut out, or a surveyor decides so.
"No access" is no observation, and covers nothing.
"""

import numpy as np
import pandas as pd

from monitor.vocabulary.arrays import Bools, Ints, settled
from monitor.vocabulary.numbering import numbered
from monitor.vocabulary.tables import DATE, FLAG, NUMBER, TEXT, WHOLE, Columns, checked
from monitor.vocabulary.terms import DecisionKind, Mark, ReadingKind

CONDEMNING = [Mark.HOLED, Mark.TO_RENEW]
WORST_MARK_FIRST = [*CONDEMNING, Mark.SUBSTANTIAL, Mark.DOUBLER, Mark.RENEWED]

OBSERVATIONS: Columns = {
    "row": WHOLE,  # of its first spot among the readings
    "file_id": WHOLE,
    "part_id": WHOLE,
    "location_id": WHOLE,
    "steel_id": WHOLE,
    "general": FLAG,  # else it is a pit, an edge or a groove
    "date": DATE,
    "gauged_mm": NUMBER,  # as read; NaN for a mark, or a defect that was only seen
    "believed_mm": NUMBER,  # NaN too if it is in doubt, or was set aside
    "spots": WHOLE,
    "mark": TEXT,
    "doubted": FLAG,
    "cut_out": FLAG,
    "superseded": FLAG,  # by a later one on its own steel, or by a surveyor's decision
    "in_force": FLAG,
    "line": WHOLE,  # the same for observations that follow one another at a location
    "present_mm": NUMBER,  # what its line reads now; NaN if nothing on it is in force
}
_NEVER = np.iinfo(np.int64).min


def observations_of(
    readings: pd.DataFrame, near: pd.DataFrame, decisions: pd.DataFrame
) -> tuple[pd.DataFrame, Ints]:
    """OBSERVATIONS, and for each reading the observation that it is a spot of, or -1.

    `readings` have `steel_id`, `cut_out`, `doubted` and `set_aside`. `near` is
    `locations.neighbours`.
    """
    kind = pd.factorize(readings.kind)[0]
    found, of_reading = _point_means(readings)
    line, covered = _covered(found, kind[found.row], near)
    found["superseded"] = covered | found.set_aside | _gauged_whole_since(found, decisions)
    ended = found.superseded | found.cut_out
    now_mm = found.believed_mm.where(~ended)
    read = np.bincount(line, now_mm.notna())
    line_mm = pd.Series((np.bincount(line, now_mm.fillna(0)) / np.where(read, read, np.nan))[line])
    gone = found.cut_out | found.believed_mm.isna()
    found = found.assign(in_force=~ended, line=line, present_mm=now_mm.fillna(line_mm.where(~gone)))
    return checked(OBSERVATIONS, found), of_reading


def _point_means(readings: pd.DataFrame) -> tuple[pd.DataFrame, Ints]:
    """The spots of a point are averaged, but for one that is in doubt or set aside."""
    general = (readings.kind == ReadingKind.GENERAL).to_numpy()
    gauged_mm, marked = readings.gauged_mm.to_numpy(), (readings.mark != "").to_numpy()
    read = ~np.isnan(gauged_mm)
    sized = ((readings.intensity_pct > 0) | (readings.extent_mm > 0)).to_numpy()
    seen = read | marked | (sized & ~general)
    believed = read & ~readings.doubted.to_numpy() & ~readings.set_aside.to_numpy()

    first_spot = np.arange(len(readings))
    spots = np.flatnonzero(general & believed & _may_share_a_point(readings))
    site = (readings[name].to_numpy()[spots] for name in ("part_id", "location_id", "survey_id"))
    which, first = numbered(*site, np.abs(readings.point_no.to_numpy()[spots]))
    first_spot[spots] = spots[first][which]
    rows = np.flatnonzero(seen & (first_spot == np.arange(len(readings))))
    number = np.full(len(readings), -1)
    number[rows] = np.arange(len(rows))
    of_reading = number[first_spot]

    count = np.bincount(of_reading[seen], minlength=len(rows))
    mean_mm = settled(np.bincount(of_reading[seen], gauged_mm[seen], len(rows)) / count)
    kept = ["file_id", "part_id", "location_id", "steel_id", "date", "mark", "doubted", "cut_out"]
    found = readings[[*kept, "set_aside"]].iloc[rows].reset_index(drop=True)
    if len(marked_spots := spots[marked[spots]]):
        marks = worst_marks(readings.mark.iloc[marked_spots], of_reading[marked_spots])
        found["mark"] = marks.reindex(found.index).fillna(found.mark)
    doubled, at = np.zeros(len(rows), dtype=bool), np.flatnonzero(marked)
    doubled[of_reading[at[(readings.mark.iloc[at] == Mark.DOUBLER).to_numpy()]]] = True
    found = found.assign(
        row=rows,
        general=general[rows],
        gauged_mm=mean_mm,
        believed_mm=np.where(believed[rows], mean_mm, np.nan),
        spots=count,
        doubled=doubled,
    )
    return found, of_reading


def _may_share_a_point(readings: pd.DataFrame) -> Bools:
    """With another row of their own file, or with one of another file of that day."""
    point_no, survey_id = readings.point_no.to_numpy(), readings.survey_id.to_numpy()
    of_files = survey_id[np.flatnonzero(np.diff(readings.file_id.to_numpy(), prepend=-1))]
    in_several_files = np.flatnonzero(np.bincount(of_files) > 1)
    if not len(in_several_files):
        return np.asarray(point_no > 0)
    return np.asarray((point_no > 0) | ((point_no < 0) & np.isin(survey_id, in_several_files)))


def worst_marks(marks: "pd.Series[str]", groups: Ints) -> "pd.Series[str]":
    """By group. None of the marks is blank."""
    order = np.argsort(pd.Index(WORST_MARK_FIRST).get_indexer(pd.Index(marks)), kind="stable")
    ordered = marks.set_axis(groups).iloc[order]
    return ordered[~ordered.index.duplicated()]


def _covered(found: pd.DataFrame, kind: Ints, near: pd.DataFrame) -> tuple[Ints, Bools]:
    """Each observation's line, and whether a later one on the same steel covers it."""
    keys = found[["part_id", "location_id", "steel_id"]].assign(kind=kind)
    site, first = numbered(*(keys[name].to_numpy() for name in keys))
    day, believed = found.date.to_numpy().view(np.int64), found.believed_mm.notna().to_numpy()
    # A reading that is marked as doubled may be of the doubler.
    covering = believed & ~found.doubled.to_numpy()
    last_read = np.full(len(first), _NEVER)
    np.maximum.at(last_read, site[covering], day[covering])

    successor = np.arange(len(first))
    if len(near):
        sites = keys.iloc[first].assign(site=successor, last_read=last_read)
        pairs = sites.rename(columns={"location_id": "earlier"}).merge(near)
        pairs = pairs.merge(
            sites.rename(columns={"location_id": "later"}),
            on=["part_id", "later", "steel_id", "kind"],
            suffixes=("", "_later"),
        )
        pairs = pairs[pairs.last_read_later > pairs.last_read].sort_values("last_read_later")
        pairs = pairs.drop_duplicates("site", keep="last")
        successor[pairs.site] = pairs.site_later
    covered = day < last_read[successor][site]
    line = successor
    while (line != line[line]).any():
        line = line[line]
    return line[site], covered


def _gauged_whole_since(found: pd.DataFrame, decisions: pd.DataFrame) -> Bools:
    """A surveyor has recorded that a later gauging, which is still on record, was of all of it."""
    whole = decisions.loc[decisions.kind == DecisionKind.WHOLE_GAUGING, ["part_id", "date"]]
    if whole.empty:
        return np.zeros(len(found), dtype=bool)
    gauged = found[found.general & found.believed_mm.notna() & found.part_id.isin(whole.part_id)]
    since = whole.merge(gauged[["part_id", "date"]]).groupby("part_id").date.max()
    return np.asarray(found.date.to_numpy() < since.reindex(found.part_id).to_numpy())
