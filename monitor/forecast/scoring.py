"""Hide a ship's last survey, predict it, and compare."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.forecast.evidence import mean_variance
from monitor.forecast.fitting import fit
from monitor.forecast.spells import survey_numbers, years
from monitor.forecast.wastage import BAND, Wastage
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.ships import Design
from monitor.vocabulary.tables import NUMBER, RENEWALS, TEXT, WHOLE, Columns, table

FORECAST, LONG_TERM, SHORT_TERM = "forecast", "long-term rate", "short-term rate"
# Our own marks of a survey that can test the forecast.
LEAST_PARTS = 10
_LEAST_SHARE = 0.25  # of the most parts that any of her surveys gauged again
SCORES: Columns = {
    "method": TEXT,
    "parts": WHOLE,  # that the method could predict
    "error_mm": NUMBER,  # mean absolute error
    "bias_mm": NUMBER,  # positive if it predicted too thick, which is the unsafe side
    "coverage": NUMBER,  # the share of hidden gaugings within its 90% band
    "forecast_error_ratio": NUMBER,  # the forecast's error over this method's, on the same parts
}


@dataclass(frozen=True)
class Trial:
    hidden_on: date
    surveys_used: int
    scores: pd.DataFrame  # SCORES
    parts: pd.DataFrame  # gauged_mm, predicted_mm, low_mm, high_mm, by part id
    gauge_error_mm: float  # the mean absolute error that the hidden gauging makes on its own
    years_ahead: float  # the mean time from a part's earlier gauging to the hidden one


def until_scored_survey(design: Design, history: pd.DataFrame) -> pd.DataFrame:
    """Without the latest surveys, if they gauged too few parts again to test the forecast.

    A handful of new readings would otherwise wipe out a failed backtest.
    """
    survey = pd.Series(survey_numbers(years(history["date"])), index=history.index)
    again = survey > survey.groupby([history["part_id"], history["track"]]).transform("min")
    if design.particulars.delivery_date is None:
        again &= survey > 1  # one survey alone gives her no rate
    counts = history["part_id"][again].groupby(survey[again]).nunique()
    if counts.empty:
        return history
    most = int(counts.max())
    enough = max(_LEAST_SHARE * most, LEAST_PARTS if most >= LEAST_PARTS else 1)
    return history[survey <= int(counts.index[counts >= enough].max())]


def trial(design: Design, history: pd.DataFrame) -> Trial:
    """The hidden gaugings have errors of their own, so every band is widened by that error."""
    survey = survey_numbers(years(history["date"]))
    if not survey.any():
        raise Refused(
            "A backtest needs two surveys, more than three months apart: one to hide, and one to "
            f"predict it from. This ship has {'one' if len(survey) else 'none'}."
        )
    last = survey == survey.max()
    if survey.max() == 1 and design.particulars.delivery_date is None:
        raise Refused(
            "With its last survey hidden, this ship has one survey and no delivery date, which "
            "gives no rate. Give the delivery date on the Ship sheet."
        )
    hidden_on = history["date"][last].min()
    hidden = history[last].drop_duplicates(["part_id", "track"])
    earlier = history[~last]
    keys = ["part_id", "track"]
    same_steel = pd.MultiIndex.from_frame(hidden[keys]).isin(
        pd.MultiIndex.from_frame(earlier[keys])
    )
    if not same_steel.any():
        raise Refused(
            f"No steel gauged on {hidden_on:%Y-%m-%d} had been gauged before, so there is nothing "
            "to compare. Check that both surveys use the same member names and locations."
        )
    hidden, wastage = _compared(design, earlier, hidden[same_steel])
    gauged_mm, days = hidden["gauged_mm"].to_numpy(), hidden["date"].to_numpy()
    own = mean_variance(wastage.errors.gauge_error_mm, hidden["points"].to_numpy(np.float64))
    noise = own + wastage.priors.survey_shift_mm**2

    predicted_mm = wastage.mean_on(days)
    under, over = (
        np.sqrt((wastage.mean_on(days, score) - predicted_mm) ** 2 + BAND**2 * noise)
        for score in (BAND, -BAND)
    )
    methods = {FORECAST: (predicted_mm, under, over)}
    ahead = years(days) - wastage.since
    for method, line in ((LONG_TERM, wastage.long_term), (SHORT_TERM, wastage.short_term)):
        rate, span = line.T
        # Gauge error alone, carried along the line from both of its ends.
        reach = BAND * np.sqrt(noise * (1 + (1 + ahead / span) ** 2 + (ahead / span) ** 2))
        methods[method] = (wastage.mean_mm - np.maximum(rate, 0) * ahead, reach, reach)
    scores = [_score(name, gauged_mm, predicted_mm, *method) for name, method in methods.items()]
    parts = {
        "gauged_mm": gauged_mm,
        "predicted_mm": predicted_mm,
        "low_mm": predicted_mm - under,
        "high_mm": predicted_mm + over,
    }
    return Trial(
        hidden_on=hidden_on.date(),
        surveys_used=int(survey.max()),
        scores=table(SCORES, scores),
        parts=pd.DataFrame(parts, index=hidden.index),
        years_ahead=float(ahead.mean()),
        gauge_error_mm=float(np.sqrt(2 / np.pi * own).mean()),
    )


def _compared(
    design: Design, earlier: pd.DataFrame, hidden: pd.DataFrame
) -> tuple[pd.DataFrame, Wastage]:
    """By part: the hidden gauging, and the forecast of the very locations that it reached."""
    keys = ["part_id", "track"]
    reached = pd.MultiIndex.from_frame(earlier[keys]).isin(pd.MultiIndex.from_frame(hidden[keys]))
    # Of a part's locations, only those last gauged together have one mean to predict.
    before = earlier[reached].groupby(keys, as_index=False).last()
    before = before[before["date"] == before.groupby("part_id")["date"].transform("max")]
    born = before["steel_since"].fillna(pd.Timestamp(0))
    before = before[born == born.groupby(before["part_id"]).transform("min")]
    hidden = hidden.merge(before[keys].assign(weight=before["points"]))
    chosen = pd.MultiIndex.from_frame(earlier[keys]).isin(pd.MultiIndex.from_frame(hidden[keys]))
    wastage = fit(design, earlier.assign(ended=~chosen), table(RENEWALS))
    parts = hidden.assign(sum_mm=hidden["gauged_mm"] * hidden["weight"]).groupby("part_id")
    found = parts.agg({"date": "max", "points": "sum", "sum_mm": "sum", "weight": "sum"})
    found["gauged_mm"] = found["sum_mm"] / found["weight"]
    return found, wastage[design.parts.index.get_indexer(found.index)]


def _score(
    method: str, gauged_mm: Floats, forecast_mm: Floats, own_mm: Floats, under: Floats, over: Floats
) -> dict[str, object]:
    able = np.isfinite(own_mm)
    if not able.any():
        return {"method": method, "parts": 0}
    error_mm = (own_mm - gauged_mm)[able]
    mean_mm = np.abs(error_mm).mean()
    forecast_error_mm = np.abs(forecast_mm - gauged_mm)[able].mean()
    return {
        "method": method,
        "parts": able.sum(),
        "error_mm": mean_mm,
        "bias_mm": error_mm.mean(),
        "coverage": ((error_mm <= under[able]) & (-error_mm <= over[able])).mean(),
        "forecast_error_ratio": forecast_error_mm / mean_mm if mean_mm > 1e-6 else np.nan,
    }
