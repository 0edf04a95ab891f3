"""How far each space has wasted: S-curves, an indicative rating, and sister ships side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.surveys import rating
from monitor.usecases.assess.assessment import Assessment, assess
from monitor.usecases.assess.spaces import spaces_of_parts
from monitor.usecases.session import Session
from monitor.vocabulary.names import name_key
from monitor.vocabulary.tables import DATE, NUMBER, TEXT, WHOLE, table
from monitor.vocabulary.terms import Status

SPACES = {
    "space": TEXT,
    "rating": NUMBER,  # 1 to 4; NaN with no reading that has a limit
    "used_pct": NUMBER,  # of the allowance, at the rating percentile
    "worst_pct": NUMBER,
    "mean_loss_mm": NUMBER,
    "figures": WHOLE,  # how many readings; the name is a released JSON key
    "parts": WHOLE,
    "parts_rated": WHOLE,
    "substantial": WHOLE,
    "renew": WHOLE,
    "gauged_on": DATE,  # the median day of its readings
    "age_years": NUMBER,  # the ship's, on that day
}
CURVES = {"space": TEXT, "used_pct": NUMBER, "cumulative_pct": NUMBER}
SISTERS = {"ship": TEXT, **SPACES}

_YEAR = pd.Timedelta(days=365.25)


@dataclass(frozen=True)
class Wastage:
    """`spaces` is SPACES, worst first. `curves` is CURVES: the share of a space's readings that
    have used no more than so much of their allowance. A boundary counts for both its spaces."""

    spaces: pd.DataFrame
    curves: pd.DataFrame
    thresholds_pct: tuple[float, ...]
    percentile: float
    note: str  # to show wherever a rating is shown


def wastage_curves(assessment: Assessment) -> Wastage:
    return assessment.remember("wastage curves", lambda: _wastage(assessment))


def _wastage(assessment: Assessment) -> Wastage:
    particulars = assessment.design.particulars
    limits, percentile = (
        rating.thresholds_pct(particulars.inputs),
        rating.PERCENTILE.number(particulars.inputs),
    )
    rising = list(limits) == sorted(limits)
    steps = ", ".join(f"{n} up to {limit:g}%" for n, limit in enumerate(limits, start=1))
    note = (
        f"{rating.CAP_STYLE}, not a class society's. It takes the share of the allowance that "
        f"{percentile:g}% of a space's readings stay within: {steps}, 4 beyond."
        if rising
        else f"No ratings: the thresholds must rise, but they are {steps}."
    )
    members, readings = spaces_of_parts(assessment), _readings(assessment.parts)
    by_space = dict(iter(members.join(readings, how="inner").groupby("space")))
    rows, curves = [], [table(CURVES)]
    for space, own in members.groupby("space"):
        row: dict[str, object] = {
            "space": space,
            "parts": len(own),
            "substantial": (own["status"] == Status.SUBSTANTIAL).sum(),
            "renew": (own["status"] == Status.RENEW).sum(),
            "figures": 0,
            "parts_rated": 0,
        }
        if (found := by_space.get(space)) is not None:
            used_pct = np.sort(found["used_pct"].to_numpy())
            rated_pct = rating.at_percentile(used_pct, percentile)
            day = found["gauged_on"].quantile(0.5, interpolation="lower")
            row |= {
                "rating": rating.rating(rated_pct, limits) if rising else None,
                "used_pct": rated_pct,
                "worst_pct": used_pct[-1],
                "mean_loss_mm": found["loss_mm"].mean(),
                "figures": len(found),
                "parts_rated": found.index.nunique(),
                "gauged_on": day,
                "age_years": (day - pd.Timestamp(particulars.delivery_date or pd.NaT)) / _YEAR,
            }
            values, counts = np.unique(used_pct, return_counts=True)
            share = 100 * counts.cumsum() / len(used_pct)
            curves.append(
                table(CURVES, {"space": space, "used_pct": values, "cumulative_pct": share})
            )
        rows.append(row)
    spaces = table(SPACES, rows).sort_values(
        "used_pct", ascending=False, kind="stable", ignore_index=True
    )
    if readings.empty:
        note = "No space is rated: that takes a gauged part with an as-built thickness and a limit."
    return Wastage(spaces, pd.concat(curves, ignore_index=True), limits, percentile, note)


def _readings(parts: pd.DataFrame) -> pd.DataFrame:
    """The readings in force that have a limit, by part id. Renewed steel has its new thickness."""
    known = parts[parts["lowest_mm"].notna()]
    readings = [
        readings if lowest_mm in readings else [*readings, lowest_mm]
        for readings, lowest_mm in zip(known["readings_mm"], known["lowest_mm"], strict=True)
    ]
    rows = known[["as_built_mm", "renewal_mm", "gauged_on", "renewed_on"]].iloc[
        np.repeat(np.arange(len(known)), [len(own) for own in readings]).astype(np.int64)
    ]
    gauged_mm = np.array([reading for own in readings for reading in own], dtype=np.float64)
    built_mm = rows["as_built_mm"].to_numpy()
    found = pd.DataFrame(
        {
            "used_pct": rating.allowance_used_pct(
                as_built_mm=built_mm, renewal_mm=rows["renewal_mm"].to_numpy(), gauged_mm=gauged_mm
            ),
            "loss_mm": np.maximum(built_mm - gauged_mm, 0),
            "gauged_on": rows[["gauged_on", "renewed_on"]].max(axis=1).to_numpy(),
        },
        index=rows.index,
    )
    return found.dropna(subset="used_pct")


def with_sisters(session: Session, ship: str, on: date | None = None) -> list[Assessment]:
    """The ship, and then those of her sisters that this user may see."""
    own = assess(session, ship, on)
    return [own] + [
        assess(session, other.name, on)
        for other in session.ships()
        if other.name != own.particulars.name and rating.are_sisters(own.particulars, other)
    ]


def sisters(assessments: Sequence[Assessment]) -> pd.DataFrame:
    """SISTERS: like-named spaces together, in the first ship's spelling, the most wasted first.

    Compare `used_pct` with `age_years` in mind: sisters are seldom gauged at the same age.
    """
    frames = [
        wastage_curves(ship).spaces.assign(ship=ship.design.particulars.name)
        for ship in assessments
    ]
    rows = table(SISTERS, pd.concat(frames, ignore_index=True) if frames else None)
    keys = pd.factorize(rows["space"].map(name_key))[0]
    rows["space"] = rows.groupby(keys)["space"].transform("first")
    worst_pct = rows.groupby(keys)["used_pct"].transform("max").fillna(-1)
    return rows.iloc[np.lexsort((keys, -worst_pct))].reset_index(drop=True)
