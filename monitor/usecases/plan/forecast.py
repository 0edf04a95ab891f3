"""Each part's thickness on a day to come, and when it will need renewing."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import TypeVar

import numpy as np
import pandas as pd

from monitor.condition.state import ungauged
from monitor.forecast.fitting import fit
from monitor.forecast.spells import DAYS_A_YEAR, UNDATED_AGE, dates, survey_numbers, years
from monitor.forecast.wastage import BAND, KNOTS, Wastage
from monitor.rules import taken_with
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.backtest import failure
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.cache import LruCache
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import (
    DATE,
    NUMBER,
    RENEWALS,
    TEXT,
    WHOLE,
    Columns,
    stacked,
    table,
)
from monitor.vocabulary.terms import RepairKind, Status

T = TypeVar("T")

HORIZON_YEARS = int(KNOTS[-1])
SCORED_YEARS = 10  # further than this from the gauging, a forecast carries a warning

# By part id. A part that was never gauged or renewed has no values.
FORECAST: Columns = {
    "member": TEXT,
    "side": TEXT,
    "part": TEXT,
    "rate_mm_per_year": NUMBER,  # mean, from its latest gauging to the day
    "thickness_mm": NUMBER,  # median of the mean thickness
    "thickness_low_mm": NUMBER,  # 5%
    "thickness_high_mm": NUMBER,  # 95%
    "renewal_due": DATE,  # even odds; the day it was found, if it is already below its limit
    "probability_renew": NUMBER,  # by the day
    "renewal_earliest": DATE,  # 5% odds
    "substantial_due": DATE,
    "status": TEXT,  # of the median, on the day
    "lowest_mm": NUMBER,  # median of the lowest reading
    "renewal_mm": NUMBER,
    "allowance_used": NUMBER,  # by `lowest_mm`: 0 as built, 1 at the limit
    "long_term_rate_mm_per_year": NUMBER,
    "short_term_rate_mm_per_year": NUMBER,
    "gauged_mm": NUMBER,
    "gauged_on": DATE,
    "gaugings": WHOLE,  # of the steel now in the ship
}
BAND_COLUMNS = ("date", "thickness_mm", "thickness_low_mm", "thickness_high_mm", "lowest_mm")


@dataclass(frozen=True, eq=False)
class Forecast:
    on: date
    parts: pd.DataFrame = field(repr=False)  # FORECAST
    notes: tuple[str, ...]  # what it rests on, and what it leaves out

    @property
    def counts(self) -> dict[str, int]:
        """Parts by forecast status, worst first."""
        found = self.parts["status"].value_counts()
        return {status.value: int(found.get(status.value, 0)) for status in Status}


def wastage_of(assessment: Assessment) -> Wastage:
    """The fitted model, in the order of `assessment.parts`. Refused if there can be none."""

    def compute() -> Wastage:
        fitted = ungauged(assessment.renewals).reset_index(names="steel_id")
        # The old steel beside an insert wastes on, whether or not it has a reading.
        parts, history = assessment.parts, assessment.history
        old = history["part_id"][history["steel_since"].isna() & ~history["ended"]]
        renewals = assessment.renewals[assessment.renewals["kind"] == RepairKind.RENEWAL]
        beside = parts.index[parts.index.isin(renewals["part_id"]) & parts["renewed_on"].isna()]
        unread = table({**RENEWALS, "steel_id": WHOLE}, {"part_id": beside[~beside.isin(old)]})
        return fit(assessment.design, history, stacked(unread, fitted))

    return assessment.remember("wastage", compute)


def remember_few(assessment: Assessment, kind: str, key: Hashable, compute: Callable[[], T]) -> T:
    """For results that change with every date or tick, which would crowd the rest out."""
    few: LruCache[T] = assessment.remember(kind, lambda: LruCache(6))
    return few.get(key, compute)


def last_known(assessment: Assessment) -> date | None:
    """The day of the latest survey or renewal."""
    days = _eventful_days(assessment)
    return days.max().date() if len(days) else None


def _eventful_days(assessment: Assessment) -> "pd.Series[pd.Timestamp]":
    days = (assessment.surveys, assessment.renewals)
    return pd.concat([rows[["date"]] for rows in days])["date"]


def within_horizon(assessment: Assessment, day: date) -> None:
    last = assessment.last_survey
    if last is not None and (day - last).days > HORIZON_YEARS * DAYS_A_YEAR:
        raise Refused(
            f"{day} is more than {HORIZON_YEARS} years after the last survey, of {last}. "
            "Give an earlier date."
        )


def forecast(assessment: Assessment, on: date) -> Forecast:
    """A day before the latest survey is forecast from what was known on that day."""
    last = last_known(assessment)
    if last is not None and on < last:
        first = assessment.surveys["date"].min()
        if pd.Timestamp(on) < first:
            raise Refused(
                f"{on} is before the first survey, of {first:%Y-%m-%d}. Give a later date."
            )
        days = _eventful_days(assessment)
        known = days[days <= pd.Timestamp(on)]
        # Every day between two events shares one fit.
        assessment = assessment.as_of(known.max().date() if len(known) else on)
    within_horizon(assessment, on)
    return remember_few(assessment, "forecasts", on, lambda: _forecast(assessment, on))


def measured(assessment: Assessment) -> Bools:
    """The parts whose thickness is known, by gauging or renewal."""
    return assessment.parts["gauged_mm"].notna().to_numpy()


def chance_of_renewal(assessment: Assessment, by: date) -> Floats:
    """For each part; NaN if it was never gauged or has no limit.

    A part may be condemned for more than its thickness, such as for pitting or a hole.
    """
    parts = assessment.parts
    chance = wastage_of(assessment).chance_below(parts["renewal_ahead_mm"].to_numpy(), by)
    chance = with_spread(assessment, np.where(measured(assessment), chance, np.nan), np.fmax)
    return np.where(parts["status"] == Status.RENEW, 1.0, chance)


def renewal_due(assessment: Assessment, score: float = 0.0) -> Floats:
    """For each part, as `spells.years`."""
    due = _due(assessment, "renewal_ahead_mm", [Status.RENEW], score)
    return with_spread(assessment, due, np.fmin)


def with_spread(assessment: Assessment, values: Floats, worse: np.ufunc) -> Floats:
    """A zone of a hold frame is due as soon as another that takes it with it."""
    first, second = assessment.remember("spread", lambda: taken_with(assessment.design))
    # What is below its limit now has spread already, unless the other zone is new since.
    ahead = (assessment.parts["status"] != Status.RENEW).to_numpy()[first]
    spread = values.copy()
    worse.at(spread, second[ahead], values[first[ahead]])
    return spread


def _due(assessment: Assessment, limit: str, reached: list[Status], score: float) -> Floats:
    parts, wastage = assessment.parts, wastage_of(assessment)
    due = np.where(measured(assessment), wastage.reaches(parts[limit].to_numpy(), score), np.nan)
    found = np.where(measured(assessment), wastage.since, years(assessment.surveys["date"].max()))
    return np.where(parts["status"].isin(reached), found, due)


def _forecast(assessment: Assessment, on: date) -> Forecast:
    parts, wastage, known = assessment.parts, wastage_of(assessment), measured(assessment)
    renewal, earliest, substantial = assessment.remember(
        "due",
        lambda: (
            renewal_due(assessment),
            renewal_due(assessment, BAND),
            _due(assessment, "substantial_mm", [Status.RENEW, Status.SUBSTANTIAL], 0.0),
        ),
    )

    def shown(values: Floats, decimals: int = 3) -> Floats:
        return np.where(known, np.round(values, decimals) + 0.0, np.nan)

    lowest_mm = settled(wastage.lowest_on(on))
    built_mm, limit_mm = parts["as_built_mm"].to_numpy(), parts["renewal_ahead_mm"].to_numpy()
    allowance_mm = np.where(built_mm > limit_mm, built_mm - limit_mm, np.nan)
    margin_mm = np.where(known, lowest_mm - limit_mm, np.nan)
    now = parts["status"].to_numpy(object)
    status = np.select(
        [
            (now == Status.RENEW) | (with_spread(assessment, margin_mm, np.fmin) < 0),
            known & (lowest_mm < parts["substantial_mm"].to_numpy()),
        ],
        [Status.RENEW.value, Status.SUBSTANTIAL.value],
        now,
    )
    # A part in doubt can be forecast to fail, but not to hold.
    told = np.where((now == Status.NO_LIMIT) & (status != Status.RENEW), np.nan, 0.0)
    columns = {
        **{name: parts[name] for name in ("member", "side", "part", "gauged_mm", "gauged_on")},
        "rate_mm_per_year": shown(wastage.rate_until(on), 4),
        "thickness_mm": shown(wastage.mean_on(on)),
        "thickness_low_mm": shown(wastage.mean_on(on, BAND)),
        "thickness_high_mm": shown(wastage.mean_on(on, -BAND)),
        "renewal_due": dates(renewal + told),
        "probability_renew": np.round(chance_of_renewal(assessment, on) + told, 4),
        "renewal_earliest": dates(earliest + told),
        "substantial_due": dates(np.fmin(substantial, renewal)),
        "status": status,
        "lowest_mm": shown(lowest_mm),
        "renewal_mm": limit_mm,
        "allowance_used": shown((built_mm - lowest_mm) / allowance_mm, 4),
        "long_term_rate_mm_per_year": shown(wastage.long_term[:, 0], 4),
        "short_term_rate_mm_per_year": shown(wastage.short_term[:, 0], 4),
        "gaugings": wastage.gaugings,
    }
    notes = [*basis_notes(assessment, on), *_left_out(assessment)]
    return Forecast(on, table(FORECAST, pd.DataFrame(columns, index=parts.index)), tuple(notes))


def basis_notes(assessment: Assessment, day: date) -> list[str]:
    """What a reader must know of any forecast for this ship and day."""
    when = years(assessment.history["date"])
    surveys = int(survey_numbers(when).max()) + 1
    last = f"{assessment.history['date'].max():%Y-%m-%d}"
    notes = [
        f"Forecast from {surveys} surveys, the latest of {last}."
        if surveys > 1
        else f"Forecast from one survey, of {last}. It leans on the unchecked settings for "
        "coating life and typical rate, so its bands are wide."
    ]
    if failed := failure(assessment):
        notes.insert(0, failed.sentence)
    if assessment.particulars.delivery_date is None:
        notes.append(
            "The delivery date is not known, so rates rest on the diminution between surveys "
            f"alone, and the ship is taken as {UNDATED_AGE:g} years old at the first."
        )
    if years(day) - when.max() > SCORED_YEARS:
        notes.append(
            f"It looks more than {SCORED_YEARS} years past the last gauging: take it as a rough "
            "guide."
        )
    if pitted := assessment.defects["part_id"].nunique():
        notes.append(
            "Pits, grooves and edges are not forecast, and may reach their limit sooner. "
            f"They are on record for {counted(pitted)}."
        )
    return notes


def _left_out(assessment: Assessment) -> list[str]:
    parts = assessment.parts
    # A part that is known only by its inserts is not gauged, but is forecast.
    unseen = (parts["status"] == Status.NOT_GAUGED) & parts["gauged_mm"].isna()
    no_limit = assessment.counts[Status.NO_LIMIT]
    counts = {
        "Never gauged, and so not forecast": unseen.sum(),
        "No limit known, and so no date or probability of renewal": no_limit,
    }
    return [f"{why}: {counted(count)}." for why, count in counts.items() if count]


def part_band(assessment: Assessment, part_id: int, until: date | None = None) -> pd.DataFrame:
    """BAND_COLUMNS, quarterly from its latest gauging; for 15 years unless `until` is given.

    Empty for a part that was never gauged.
    """
    if part_id not in assessment.parts.index:
        raise Refused(f"{assessment.particulars.name} has no part number {part_id}.")
    row = assessment.parts.index.get_indexer(pd.Index([part_id]))
    wastage = wastage_of(assessment)
    start = pd.Timestamp(dates(wastage.since[row])[0]).date()
    end = max(until or start + timedelta(days=round(15 * DAYS_A_YEAR)), start)
    within_horizon(assessment, end)
    steps = (end - start).days // 91 + 2 if measured(assessment)[row[0]] else 0
    days = dates(np.linspace(years(start), years(end), steps))
    wastage = wastage[row.repeat(steps)]
    thickness_mm = (wastage.mean_on(days, score) for score in (0, BAND, -BAND))
    columns = (days, *thickness_mm, wastage.lowest_on(days))
    return pd.DataFrame(dict(zip(BAND_COLUMNS, columns, strict=True)))
