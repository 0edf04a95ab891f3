"""How far to trust the forecast on this ship: hide its last survey, and predict it."""

from dataclasses import dataclass, field, replace
from datetime import date

import pandas as pd

from monitor.forecast.scoring import LEAST_PARTS, Trial, trial, until_scored_survey
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import ONE_SURVEY_DAYS

_FEW_PARTS = 30
# Our own marks for a failed backtest.
_TOO_NARROW = 0.8  # coverage of a 90% band
_TOO_MANY_THINNER = 0.15  # than the band, where 5% should be
_UNSAFE_BIAS_MM = 0.2
_MOST_PARTS = 2000  # of a larger ship, a sample decides, so that no forecast waits for it


@dataclass(frozen=True)
class Failure:
    unsafe: bool  # her steel proved thinner than forecast
    sentence: str


@dataclass(frozen=True, eq=False)
class Backtest:
    hidden_on: date
    scores: pd.DataFrame  # scoring.SCORES: the forecast, then the two straight lines
    # member, side, part, gauged_mm, predicted_mm, low_mm, high_mm, by part id
    parts: pd.DataFrame = field(repr=False)
    notes: tuple[str, ...]
    years_ahead: float
    failure: Failure | None

    @property
    def answer(self) -> str:
        if self.failure:
            return self.failure.sentence
        error_mm, coverage = self.scores[["error_mm", "coverage"]].iloc[0]
        return (
            f"The forecast was out by {error_mm:.2f} mm on average, and its 90% band held "
            f"{coverage:.0%} of the {counted(len(self.parts))} gauged on {self.hidden_on}."
        )


def backtest(assessment: Assessment) -> Backtest:
    """Refused, with the reason, for a ship that lacks two surveys of the same steel."""
    return assessment.remember("backtest", lambda: _backtest(assessment))


def _backtest(assessment: Assessment) -> Backtest:
    tried = _trial(assessment)
    notes = [
        f"The survey of {tried.hidden_on} was hidden, and {counted(len(tried.parts))} predicted "
        f"from {counted(tried.surveys_used, 'earlier survey')}, {tried.years_ahead:.1f} years "
        "ahead. It says nothing of a longer forecast.",
        f"The hidden gauging errs too, by about {tried.gauge_error_mm:.2f} mm, so no method can do "
        "better than that. Each band allows for it, and should hold 90%.",
    ]
    for line in tried.scores.iloc[1:].dropna(subset="forecast_error_ratio").to_dict("records"):
        notes.append(
            f"On the same {counted(line['parts'])}, the forecast's error was "
            f"{line['forecast_error_ratio']:.2f} times that of the {line['method']}."
        )
    failed = failure(assessment)
    if (bias_mm := tried.scores["bias_mm"].iloc[0]) >= 0.005 and not (failed and failed.unsafe):
        notes.append(
            f"On average it predicted {bias_mm:.2f} mm too thick, which is the unsafe side."
        )
    if len(_history(assessment)) < len(assessment.history):
        notes.append("Her later gaugings reached too few of the same parts to test the forecast.")
    if len(tried.parts) < _FEW_PARTS:
        notes.append("With so few parts, these scores say little.")
    if failed:
        notes.insert(1, failed.sentence)
    parts = assessment.parts[["member", "side", "part"]].join(tried.parts, how="right")
    return Backtest(tried.hidden_on, tried.scores, parts, tuple(notes), tried.years_ahead, failed)


def _history(assessment: Assessment) -> pd.DataFrame:
    return assessment.remember(
        "scored history", lambda: until_scored_survey(assessment.design, assessment.history)
    )


def _trial(assessment: Assessment) -> Trial:
    return assessment.remember("trial", lambda: trial(assessment.design, _history(assessment)))


def failure(assessment: Assessment) -> Failure | None:
    """None if the forecast passed its backtest on this ship, or she can have none."""

    def compute() -> Failure | None:
        design, history = assessment.design, _history(assessment)
        try:
            if len(design.parts) <= _MOST_PARTS:
                return _failure(_trial(assessment))
            last = history["date"] >= history["date"].max() - pd.Timedelta(days=ONE_SURVEY_DAYS)
            ids = design.parts.index
            twice = design.parts[
                ids.isin(history["part_id"][last]) & ids.isin(history["part_id"][~last])
            ]
            sample = twice.sample(min(len(twice), _MOST_PARTS), random_state=0).sort_index()
            return _failure(
                trial(replace(design, parts=sample), history[history["part_id"].isin(sample.index)])
            )
        except Refused:
            return None

    return assessment.remember("backtest failure", compute)


def _failure(tried: Trial) -> Failure | None:
    if len(tried.parts) < LEAST_PARTS:
        return None
    coverage, bias_mm = tried.scores[["coverage", "bias_mm"]].iloc[0]
    thinner = (tried.parts["gauged_mm"] < tried.parts["low_mm"]).mean()
    unsafe = bool(thinner > _TOO_MANY_THINNER or bias_mm > _UNSAFE_BIAS_MM)
    if not unsafe and coverage >= _TOO_NARROW:
        return None
    mend = (
        "That is the unsafe side: expect more steel, and sooner, and plan at a higher confidence."
        if unsafe
        else "Take its dates as rough."
    )
    return Failure(
        unsafe,
        f"The forecast failed its backtest on this ship. Its 90% band held {coverage:.0%} of the "
        f"parts gauged on {tried.hidden_on}, and on average it predicted {abs(bias_mm):.2f} mm too "
        f"{'thick' if bias_mm > 0 else 'thin'}. {mend}",
    )
