"""How far to trust the forecast on this ship: hide its last survey, and predict it."""

from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from monitor.forecast.scoring import trial
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.messages import counted

_FEW_PARTS = 30
_TOO_NARROW = 0.8  # coverage of a 90% band


@dataclass(frozen=True, eq=False)
class Backtest:
    hidden_on: date
    scores: pd.DataFrame  # scoring.SCORES: the forecast, then the two straight lines
    # member, side, part, gauged_mm, predicted_mm, low_mm, high_mm, by part id
    parts: pd.DataFrame = field(repr=False)
    notes: tuple[str, ...]


def backtest(assessment: Assessment) -> Backtest:
    """Refused, with the reason, for a ship that lacks two surveys of the same steel."""
    return assessment.remember("backtest", lambda: _backtest(assessment))


def _backtest(assessment: Assessment) -> Backtest:
    tried = trial(assessment.design, assessment.history)
    notes = [
        f"The survey of {tried.hidden_on} was hidden, and {counted(len(tried.parts))} predicted "
        f"from {counted(tried.surveys_used, 'earlier survey')}.",
        f"The hidden gauging errs too, by about {tried.gauge_error_mm:.2f} mm, so no method can do "
        "better than that. Each band allows for it, and should hold 90%.",
    ]
    if tried.scores["coverage"].iloc[0] < _TOO_NARROW:
        notes.append("The forecast's band held too few: plan at a higher confidence on this ship.")
    if len(tried.parts) < _FEW_PARTS:
        notes.append("So few parts say little about either method.")
    parts = assessment.parts[["member", "side", "part"]].join(tried.parts, how="right")
    return Backtest(tried.hidden_on, tried.scores, parts, tuple(notes))
