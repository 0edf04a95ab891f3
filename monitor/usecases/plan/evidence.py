"""Each location that a plan may have to crop: where it lies, how it stands, and its forecast."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.forecast.spells import years
from monitor.forecast.tracks import Tracks
from monitor.hull.frames import frame_table
from monitor.hull.model import Model
from monitor.planning.layout import Layout
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.forecast import wastage_of, with_spread
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.tables import DATE, FLAG, NUMBER, TEXT, WHOLE, Columns, stacked, table
from monitor.vocabulary.terms import ReadingKind, Status

_SAMPLES = 200
_NEGLIGIBLE_SCORE = 3.3  # a chance of 1 in 2,000

# The state's rows, in the order of the parts. A part that has none, or is condemned for what no
# location of its own shows, has a row that stands for all of it.
SPOTS: Columns = {
    "row": WHOLE,  # of its part
    "part_id": WHOLE,
    "location_id": WHOLE,
    "steel_id": WHOLE,
    "kind": TEXT,
    "basis": TEXT,
    "date": DATE,
    "status": TEXT,
    "lowest_mm": NUMBER,
    "location": TEXT,
    "aft": NUMBER,  # it lies somewhere between these frames; infinite if the part has none
    "fore": NUMBER,
    "framed": FLAG,  # its report gave the frames
}


@dataclass(frozen=True, eq=False)
class Risk:
    """Samples of which spots prove to be below their limit on a day."""

    spots: Ints  # those for which it is at all likely, gauged or not
    below: Bools  # (those spots, samples)


def layout_of(assessment: Assessment) -> Layout:
    def compute() -> Layout:
        parts, state = assessment.parts, assessment.state.rows
        frames = state.dropna(subset="at_frame_from").groupby("part_id")["at_frame_from"].nunique()
        gauged_along = parts["member_id"].isin(parts["member_id"][frames.index[frames > 1]])
        x_of = frame_table(Model.from_json(assessment.facts.model)).x_of
        return Layout(parts, assessment.design.geometry, x_of, gauged_along.to_numpy())

    return assessment.remember("layout", compute)


def spots(assessment: Assessment) -> pd.DataFrame:
    def compute() -> pd.DataFrame:
        parts, state = assessment.parts, assessment.locations
        condemned = parts.index.isin(state["part_id"][state["status"] == Status.RENEW])
        whole = ~parts.index.isin(state["part_id"]) | (
            (parts["status"] == Status.RENEW) & ~condemned
        )
        rest = parts.loc[whole, ["status", "lowest_mm"]].assign(date=parts["gauged_on"])
        where = {"at_frame_from": NUMBER, "at_frame_to": NUMBER, "at_position": TEXT}
        rows = stacked(
            *(table({**SPOTS, **where}, own) for own in (state, rest.reset_index(names="part_id")))
        )
        rows["row"] = parts.index.get_indexer(pd.Index(rows["part_id"]))
        rows = rows.sort_values("row", kind="stable", ignore_index=True)
        return table(SPOTS, rows.assign(**_where(rows, layout_of(assessment))))

    return assessment.remember("plan spots", compute)


def _where(rows: pd.DataFrame, layout: Layout) -> dict[str, Floats | Bools]:
    """At its frames; else in the half of the member that its position names; else anywhere."""
    row = rows["row"].to_numpy()
    first, last = layout.aft[row], layout.fore[row]
    aft, fore = rows["at_frame_from"].to_numpy(), rows["at_frame_to"].to_numpy()
    framed = layout.along[row] & (first <= aft) & (fore <= last)
    codes, positions = pd.factorize(rows["at_position"])
    ends = [
        next((it for it in words.split() if it in ("forward", "aft")), "") for words in positions
    ]
    end = np.where(layout.framed[row] & np.isnan(aft), np.array([*ends, ""])[codes], "")
    with np.errstate(invalid="ignore"):
        middle = (first + last) / 2
    return {
        "aft": np.select(
            [framed, end == "forward"], [aft, np.maximum(np.floor(middle), first)], first
        ),
        "fore": np.select([framed, end == "aft"], [fore, np.minimum(np.ceil(middle), last)], last),
        "framed": framed,
    }


def _tracks(assessment: Assessment) -> tuple[Tracks, Ints, Floats]:
    """The forecast's tracks; each spot's row among them, or -1; and each track's limit."""
    tracks = wastage_of(assessment).tracks
    assert tracks is not None

    def compute() -> Ints:
        own, known = spots(assessment), tracks.rows.assign(at=np.arange(len(tracks.rows)))
        keys = ["part_id", "location_id", "date"]
        read = assessment.state.observations[[*keys, "in_force"]].assign(track=assessment.tracks[1])
        read = read[read["in_force"]].dropna(subset="track").drop_duplicates(keys)
        by_track = known[known["track"] >= 0].set_index("track")["at"]
        gauged = own[keys].merge(read, how="left")["track"].map(by_track)
        unread = known.loc[known["track"] < 0].drop_duplicates(["part", "steel_id"])
        others = own[["row", "steel_id"]].merge(
            unread.rename(columns={"part": "row"})[["row", "steel_id", "at"]], how="left"
        )
        at = gauged.where(own["basis"] == "gauging", others["at"])
        general = own["kind"].isin([ReadingKind.GENERAL, ""])
        return np.asarray(at.where(general).fillna(-1), dtype=np.int64)

    limit_mm = assessment.parts["renewal_ahead_mm"].to_numpy()[tracks.rows["part"]]
    return tracks, assessment.remember("spot tracks", compute), limit_mm


def _of_spots(assessment: Assessment, by_track: Floats, worse: np.ufunc) -> Floats:
    """A zone of a hold frame takes the worse value of another that takes it with it."""
    values, row = (
        np.append(by_track, np.nan)[_tracks(assessment)[1]],
        spots(assessment)["row"].to_numpy(),
    )
    by_part = np.full(len(assessment.parts), np.nan)
    worse.at(by_part, row, values)
    spread = with_spread(assessment, by_part, worse)
    taken = (spread != by_part) & ~np.isnan(spread)
    return np.where(taken[row], spread[row], values)


def _below(assessment: Assessment) -> Bools:
    return np.asarray(spots(assessment)["status"] == Status.RENEW)


def chance_below(assessment: Assessment, day: date) -> Floats:
    """For each spot; NaN if it was never gauged, has no limit, or is a pit."""
    tracks, _, limit_mm = _tracks(assessment)
    chance = np.where(tracks.wastage.known, tracks.wastage.chance_below(limit_mm, day), np.nan)
    return np.where(_below(assessment), 1.0, _of_spots(assessment, chance, np.fmax))


def due(assessment: Assessment) -> Floats:
    """When each spot is at its limit, at even odds, as `spells.years`."""

    def compute() -> Floats:
        tracks, _, limit_mm = _tracks(assessment)
        reached = np.where(tracks.wastage.known, tracks.wastage.reaches(limit_mm), np.nan)
        found = years(spots(assessment)["date"].fillna(assessment.surveys["date"].max()))
        return np.where(_below(assessment), found, _of_spots(assessment, reached, np.fmin))

    return assessment.remember("spots due", compute)


def risk(assessment: Assessment, day: date) -> Risk:
    tracks, track, limit_mm = _tracks(assessment)
    score = _of_spots(assessment, tracks.wastage.score_at(limit_mm, day), np.fmin)
    score = np.where(_below(assessment), -np.inf, score)
    likely = np.flatnonzero(score < _NEGLIGIBLE_SCORE)
    # The spots of one track share its samples.
    sampled, own = np.unique(np.maximum(track[likely], 0), return_inverse=True)
    return Risk(likely, tracks.wastage[sampled].scores(day, _SAMPLES).T[own] > score[likely, None])
