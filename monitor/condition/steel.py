"""Which piece of steel a reading was taken on, and whether it has been cut out since.

A renewal with no location and no size renews the whole part. Any other takes in only what surely
lies inside it.
"""

import numpy as np
import pandas as pd

from monitor.condition.records import Records
from monitor.vocabulary.locations import NEAR_FRAMES
from monitor.vocabulary.names import spot_key
from monitor.vocabulary.terms import Mark, ReadingKind, RepairKind

NEW_STEEL_LOSS_MM = 1.0  # a reading further below as built than this is not one of new steel
THICKEST_INSERT = 2.0  # times as built: a marked reading above it is in doubt
# Two files may record one repair.
SAME_REPAIR = ["part_id", "date", "kind", "thickness_mm", "location_id", "length_m", "breadth_m"]
_SAME_SIZE_M = 0.005
# Our own: an insert with under half the length of its frames lies somewhere between them.
_FILLED_SHARE, _CLOSEST_FRAMES_M = 0.5, 0.6
_SITE = ["part_id", "location_id"]


def repairs(records: Records, parts: pd.DataFrame, as_built_mm: "pd.Series[float]") -> pd.DataFrame:
    """The renewals and doublers that count, in order. Each one's index is its `steel_id`, from 1.

    They gain `moment`, `across` (it has the member's whole breadth all along its frames), `whole`,
    `cropped` (it is known to be less than whole), and `run_m`, the length of new steel that it
    makes with the inserts that it meets.
    """
    rows = records.renewals
    if rows.empty:
        flags = np.zeros(0, dtype=bool)
        return rows.assign(moment=rows.date, across=flags, whole=flags, cropped=flags, run_m=np.nan)
    thickness_mm = _as_corrected(rows, records.readings).fillna(rows.part_id.map(as_built_mm))
    rows = rows.assign(thickness_mm=thickness_mm)
    rows = rows[rows.thickness_mm.notna() & ~contradicted(rows, records.readings, as_built_mm)]
    # Steel is gauged first and renewed after, unless the report says otherwise.
    later = np.where(rows.gauged_after, 0, 12).astype("timedelta64[h]")
    rows = rows.assign(moment=(rows.date + later).dt.as_unit("s"))
    # Like inserts in one list are two inserts; the same row in another list is the same one.
    nth = rows.groupby([*SAME_REPAIR, "file_id"], dropna=False).cumcount()
    rows = rows.assign(nth=nth).sort_values("moment", kind="stable")
    rows = rows.drop_duplicates([*SAME_REPAIR, "nth"]).drop(columns="nth")
    rows = rows.sort_values(["moment", "part_id", "thickness_mm"], ascending=[True, True, False])
    rows.index = pd.RangeIndex(1, len(rows) + 1)
    return _with_extent(_with_runs(rows, records.locations), parts, records.locations)


def _with_runs(rows: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """A Point such as `Fr.78-82` gives an insert's frames. A marked reading's frames say only
    where it was taken."""
    point = locations.iloc[rows.point_id].set_axis(rows.index)
    run = is_run(point) & rows.frame_from.isna() & ~rows.gauged_after
    return rows.assign(
        frame_from=rows.frame_from.mask(run, point.at_frame_from),
        frame_to=rows.frame_to.mask(run, point.at_frame_to),
    )


def is_run(locations: pd.DataFrame) -> "pd.Series[bool]":
    return (locations.at_frame_from < locations.at_frame_to) & (locations.at_spot == "")


def _as_corrected(renewals: pd.DataFrame, readings: pd.DataFrame) -> "pd.Series[float]":
    """A mark's renewal is as thick as its readings, which may have been corrected since."""
    if not readings.confirmed.any():
        return renewals.thickness_mm
    keys = ["file_id", "named_id", "given_id"]
    marked = readings[(readings.mark == Mark.RENEWED) & (readings.kind == ReadingKind.GENERAL)]
    read_mm = marked.groupby(keys).gauged_mm.mean().round(6)
    return renewals[keys].join(read_mm, on=keys).gauged_mm.fillna(renewals.thickness_mm)


def contradicted(
    renewals: pd.DataFrame, readings: pd.DataFrame, as_built_mm: "pd.Series[float]"
) -> "pd.Series[bool]":
    """Renewals that rest on a report's marks, where that day's readings show old steel or
    cannot be right."""
    marked = renewals.loc[renewals.gauged_after, [*_SITE, "date"]].reset_index(names="renewal")
    if marked.empty:
        return pd.Series(False, index=renewals.index)
    own = readings[readings.part_id.isin(marked.part_id)]
    own = own[own.kind == ReadingKind.GENERAL]
    built_mm = own.part_id.map(as_built_mm)
    thin = own.gauged_mm < built_mm - NEW_STEEL_LOSS_MM
    slipped = (own.gauged_mm > THICKEST_INSERT * built_mm) & ~own.confirmed
    old = own.loc[thin | slipped | (own.mark != Mark.RENEWED), [*_SITE, "date"]].drop_duplicates()
    there = marked.merge(old)
    anywhere = marked[marked.location_id == 0].merge(old[["part_id", "date"]])
    return pd.Series(renewals.index.isin([*there.renewal, *anywhere.renewal]), renewals.index)


def _with_extent(rows: pd.DataFrame, parts: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    members = parts.loc[rows.part_id].set_axis(rows.index)
    start = np.fmin(members.frame_from, members.frame_to)
    end = np.fmax(members.frame_from, members.frame_to)
    frames = rows.frame_to - rows.frame_from
    spacing_m = (members.length_m / (end - start)).where(members.registered & (start < end))
    fills = ~(rows.length_m < _FILLED_SHARE * frames * spacing_m.fillna(_CLOSEST_FRAMES_M))
    across = fills & (rows.breadth_m.isna() | (rows.breadth_m >= members.breadth_m - _SAME_SIZE_M))
    no_size = rows.length_m.isna() & rows.frame_from.isna() & rows.breadth_m.isna()
    long_enough = rows.length_m >= members.length_m - _SAME_SIZE_M
    # Only a ship model says where a member ends.
    end_to_end = members.registered & (rows.frame_from <= start) & (end <= rows.frame_to)
    short = (rows.length_m < members.length_m - _SAME_SIZE_M) | (start < rows.frame_from)
    short |= rows.frame_to < end
    along = no_size | ((long_enough | end_to_end) & ~short)
    run = _joined_up(rows[across & from_edge_to_edge(rows, locations)]).reindex(rows.index)
    piece_by_piece = members.registered & (run.frame_from <= start) & (end <= run.frame_to)
    own_spacing_m = (rows.length_m / frames.where(frames > 0)).fillna(spacing_m)
    return rows.assign(
        across=across,
        whole=(rows.point_id == 0) & across & along,
        cropped=~(across & along & _may_be_all(rows, locations)) & ~(piece_by_piece & short),
        run_m=((run.frame_to - run.frame_from) * own_spacing_m).fillna(rows.length_m),
    )


def from_edge_to_edge(rows: pd.DataFrame, locations: pd.DataFrame) -> "pd.Series[bool]":
    """As far as their Points tell: the upper or the port half is not a member's whole breadth."""
    point = locations.iloc[rows.point_id].set_axis(rows.index)
    half = point.at_side + point.at_position.str.extract("(upper|lower)")[0].fillna("")
    together = [rows.part_id, rows.date, point.at_frame_from.fillna(rows.frame_from)]
    return (half == "") | (half.groupby(together, dropna=False).transform("nunique") > 1)


def _joined_up(repairs: pd.DataFrame) -> pd.DataFrame:
    """`frame_from` and `frame_to` of the unbroken run of inserts that each one is in."""
    rows = repairs[(repairs.kind == RepairKind.RENEWAL) & (repairs.frame_from < repairs.frame_to)]
    rows = rows.sort_values(["part_id", "frame_from"])
    reached = rows.groupby("part_id").frame_to.cummax().groupby(rows.part_id).shift()
    runs = rows.groupby((~(rows.frame_from <= reached)).cumsum())
    return pd.DataFrame(
        {"frame_from": runs.frame_from.transform("min"), "frame_to": runs.frame_to.transform("max")}
    )


def _may_be_all(rows: pd.DataFrame, locations: pd.DataFrame) -> "pd.Series[bool]":
    """Of their Points. A plate may well be new if both its ends were renewed on one day, or if its
    spots are marked so. One end, one tank or one frame is not all of it."""
    point = locations.iloc[rows.point_id].set_axis(rows.index)
    one_day = [rows.part_id, rows.date, rows.kind]

    def renewed(words: str) -> "pd.Series[bool]":
        return point.at_position.str.contains(words).groupby(one_day).transform("any")

    ends = (renewed("forward") & renewed("aft")) | (renewed("upper") & renewed("lower"))
    spots = rows.gauged_after & (point.at_position == "")
    sides = point.at_side.mask(point.at_side == "").groupby(one_day).transform("nunique")
    along = point.at_frame_from.isna() & (point.at_section == "") & (point.space_no == 0)
    return (rows.point_id == 0) | (along & (sides != 1) & (ends | spots))


def taken_in(
    repairs: pd.DataFrame, sites: pd.DataFrame, locations: pd.DataFrame, near: pd.DataFrame
) -> pd.DataFrame:
    """`steel_id`, `moment`, `part_id`, `location_id`: each renewal with each site inside it.

    `sites` has a `part_id` and a `location_id`, and `near` is `locations.neighbours`.
    """
    if repairs.empty:
        return repairs[["moment", *_SITE]].reset_index(names="steel_id")
    renewals = repairs[repairs.kind == RepairKind.RENEWAL].drop(columns="location_id")
    locations = locations.assign(at_spot=[spot_key(it) for it in locations.at_spot.tolist()])
    sites = sites[sites.part_id.isin(renewals.part_id)].drop_duplicates()
    pairs = renewals.reset_index(names="steel_id").merge(sites, on="part_id")
    site, point = (
        locations.iloc[pairs[name]].set_axis(pairs.index) for name in ("location_id", "point_id")
    )
    inside = (pairs.frame_from <= site.at_frame_from) & (site.at_frame_to <= pairs.frame_to)
    outside = pairs.frame_from.notna() & site.at_frame_from.notna() & ~inside
    at_its_point = (pairs.point_id > 0) & (pairs.location_id == pairs.point_id) & ~outside
    # Where the Point names an end or a spot as well, the insert reaches no other.
    agrees = (point.space_no == 0) | (point.space_no == site.space_no)
    for name in ("at_side", "at_position", "at_spot"):
        agrees &= (point[name] == "") | (point[name] == site[name])
    within_its_frames = inside & pairs.across & agrees
    # A marked reading stands for its location as any later reading does.
    keys = pd.MultiIndex.from_frame(pairs[["part_id", "point_id", "location_id"]])
    near_its_mark = pairs.gauged_after & keys.isin(
        pd.MultiIndex.from_frame(near[["part_id", "later", "earlier"]])
    )
    taken = pairs.whole | at_its_point | within_its_frames | near_its_mark
    return pairs[["steel_id", "moment", *_SITE]][pd.Series(taken)].sort_values("steel_id")


def known_by_inserts_alone(
    parts: pd.DataFrame, observations: pd.DataFrame, repairs: pd.DataFrame
) -> "pd.Index[int]":
    """The parts with old steel beside an insert, and no reading of it in force. A report's mark
    leaves old steel for certain only in a long member."""
    renewals = repairs[(repairs.kind == RepairKind.RENEWAL) & ~repairs.cut_out]
    crops = renewals[renewals.cropped]
    if crops.empty:
        return parts.index[:0]
    own = parts.loc[crops.part_id, ["frame_from", "frame_to"]].set_axis(crops.index)
    long = (own.frame_to - own.frame_from).abs() > NEAR_FRAMES
    patched = pd.Index(crops.part_id[long | ~crops.gauged_after].unique())
    found = observations[observations.part_id.isin(patched)]
    read = found.in_force & found.general & found.gauged_mm.notna()
    read &= ~found.steel_id.isin(crops.index)
    as_fitted = renewals.part_id[~renewals.cropped & ~renewals.gauged]
    known = patched.isin([*found.part_id[read], *as_fitted])
    return parts.index[parts.index.isin(patched[~known])]


def steel_of(
    rows: pd.DataFrame, when: "pd.Series[pd.Timestamp]", taken: pd.DataFrame
) -> pd.DataFrame:
    """For each row at its moment: `steel_id`, 0 for the original steel, and `cut_out` since."""
    steel_id, cut_out = np.zeros(len(rows), dtype=np.int64), np.zeros(len(rows), dtype=bool)
    if len(taken) and len(at := np.flatnonzero(rows.part_id.isin(taken.part_id))):
        own = rows[_SITE].iloc[at].assign(moment=when.iloc[at].dt.as_unit("s"), at=at)
        own = pd.merge_asof(own.sort_values("moment"), taken, on="moment", by=_SITE)
        last = taken.groupby(_SITE, as_index=False).agg(last=("moment", "max"))
        own = own.merge(last, how="left")
        steel_id[own["at"]] = own.steel_id.fillna(0)
        cut_out[own["at"]] = own.moment < own["last"]
    return pd.DataFrame({"steel_id": steel_id, "cut_out": cut_out}, index=rows.index)
