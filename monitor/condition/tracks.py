"""How each location has read over the years. No trend joins two different locations."""

import numpy as np
import pandas as pd

from monitor.condition.state import State
from monitor.vocabulary.arrays import settled
from monitor.vocabulary.numbering import numbered
from monitor.vocabulary.tables import HISTORY, checked

_WITHOUT_SPOT = ["at_frame_from", "at_frame_to", "at_section", "space_no", "at_side", "at_position"]


def tracks_of(state: State) -> tuple[pd.DataFrame, "pd.Series[int]"]:
    """HISTORY, and the track of each observation that is in one.

    The spots at a location that were last gauged on one day share a track. Where an earlier day
    had only some of them, the track changes by what those have changed.
    """
    found = state.observations
    found = found[found.general & found.believed_mm.notna()]
    daily = found.groupby(["line", "date"], as_index=False).agg(
        part_id=("part_id", "first"),
        location_id=("location_id", "first"),
        steel_id=("steel_id", "first"),
        gauged_mm=("believed_mm", "mean"),
        lowest_mm=("believed_mm", "min"),
        points=("believed_mm", "size"),
        in_force=("in_force", "any"),
    )
    lines = daily.drop_duplicates("line", keep="last").set_index("line")
    place = state.locations.groupby(_WITHOUT_SPOT, dropna=False).ngroup().to_numpy()
    keys = (lines.part_id, lines.steel_id, place[lines.location_id], lines.in_force)
    lines["track"] = numbered(*map(np.asarray, keys), pd.factorize(lines.date)[0])[0]
    weighed = lines.assign(sum_mm=lines.gauged_mm * lines.points).groupby("track")
    latest_mm = weighed.sum_mm.sum() / weighed.points.sum()

    of_line = lines.loc[daily.line].set_axis(daily.index)
    daily = daily.assign(
        track=of_line.track,
        location_id=of_line.location_id,
        ended=~of_line.in_force,
        change_mm=(daily.gauged_mm - of_line.gauged_mm) * daily.points,
    )
    history = daily.groupby(["date", "track"], as_index=False).agg(
        {"change_mm": "sum", "points": "sum", "lowest_mm": "min"}
        | dict.fromkeys(["part_id", "location_id", "steel_id", "ended"], "first")
    )
    steel = state.repairs.reindex(history.steel_id)
    history = history.assign(
        gauged_mm=settled(history.track.map(latest_mm) + history.change_mm / history.points),
        steel_since=steel.date.to_numpy(),
        start_mm=steel.thickness_mm.to_numpy(),
    )
    return checked(HISTORY, history), found.line.map(lines.track)
