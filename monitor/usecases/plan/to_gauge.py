"""What to gauge at the next survey."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.surveys import calendar
from monitor.surveys.calendar import Window
from monitor.surveys.extent import Outcome
from monitor.surveys.extent_tables import Area, Regime, requirements
from monitor.surveys.patterns import extended_pattern
from monitor.surveys.register import Register, regime_of
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.spaces import space_of
from monitor.usecases.plan.extent import (
    is_wasted,
    register_of,
    shortfall,
    survey_dates,
    unfinished,
    wanted_particulars,
)
from monitor.usecases.plan.forecast import chance_of_renewal, within_horizon
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import NUMBER, TEXT, WHOLE, table
from monitor.vocabulary.terms import Coating, Mark, Part, SpaceType, Status

TO_GAUGE = {
    **dict.fromkeys(("member", "side", "part", "space", "reason", "pattern", "rule"), TEXT),
    "probability_renew": NUMBER,  # by two and a half years after the survey
    "points": WHOLE,  # the readings that its pattern asks for at one location
}

_OPEN_CHANCE, _LIKELY_CHANCE = 0.1, 0.9  # of needing renewal; between them it is open
_MOST_OPEN = 100


@dataclass(frozen=True)
class GaugingList:
    """`parts` is TO_GAUGE by part id. `in_words` is what cannot be put as a list of parts."""

    survey: Window | None
    parts: pd.DataFrame
    in_words: tuple[str, ...]

    @property
    def title(self) -> str:
        if self.survey is None:
            return "Next survey"
        return f"{self.survey.name}, {self.survey.opens} to {self.survey.closes}"

    @property
    def notes(self) -> dict[int, str]:
        """A line for each part, to print beside it on a survey template."""
        lines = (self.parts["reason"] + ". " + self.parts["pattern"]).str.removesuffix(". ")
        return dict(zip(self.parts.index.tolist(), lines, strict=True))


def gauge_next(assessment: Assessment, today: date) -> GaugingList:
    """For the next intermediate or special survey. A part is listed once, for its first reason."""
    return assessment.remember(("gauge next", today), lambda: _gauge_next(assessment, today))


def _gauge_next(assessment: Assessment, today: date) -> GaugingList:
    parts, dates = assessment.parts, survey_dates(assessment, today)
    window, regime = dates.next_gauging, regime_of(assessment.design)
    register = register_of(assessment, is_wasted(parts))
    listed = [_suspect_areas(parts, register, regime or Regime.GENERAL)]
    in_words = [dates.unrecorded] if dates.unrecorded else []
    in_hand, short = unfinished(assessment, today)
    if in_hand:
        reason = f"Still to gauge for the {in_hand.kind} survey in hand"
        listed += [_rows(pd.Index(gap.part_ids, dtype=int), reason, "", gap.rule) for gap in short]
        in_words += [str(gap) for gap in short]
    if window is None or window.period is None or regime is None:
        in_words.append(
            f"The class minimum extent is not included: {wanted_particulars(assessment)}."
        )
    elif window == in_hand:
        open_ended = (gap for gap in shortfall(assessment) if gap.outcome is not Outcome.SHORT)
        in_words += [str(gap) for gap in open_ended if gap.survey.startswith(window.name)]
    else:
        for asked in requirements(regime, window.kind, window.period):
            if asked.area is not Area.SUSPECT and register.applies(asked):
                steel, gap = register.to_gauge(asked)
                listed.append(_rows(parts.index[steel], asked.words, "", str(asked.clause)))
                in_words += [f"{asked.words} ({asked.clause}): {gap}."] if gap else []
    if is_wasted(parts).any():
        in_words.append("Substantial corrosion is due at annual surveys too (IACS UR Z7 3.2.4).")
    in_words += _coatings(assessment, regime or Regime.GENERAL)
    horizon = calendar.add_months(window.closes if window else today, calendar.PERIOD_MONTHS // 2)
    try:
        chance = _chance(assessment, horizon)
    except Refused as refusal:
        chance = pd.Series(np.nan, index=parts.index, name="probability_renew")
        in_words.append(f"Members that the forecast would add are not included. {refusal}")
    rows = pd.concat(listed)
    rows = rows[~rows.index.duplicated()]
    settled = chance.index.isin(rows.index)
    if window and window == in_hand:
        settled |= (parts["gauged_on"] >= pd.Timestamp(window.opens)).to_numpy()
    rows = pd.concat([rows, *_forecast_rows(chance[~settled], horizon)])
    named = parts[["member", "side", "part"]].assign(space=space_of(assessment)).loc[rows.index]
    found = named.join(rows).join(chance)
    found["points"] = list(map(points_asked, found["pattern"], found["part"]))
    return GaugingList(window, table(TO_GAUGE, found), tuple(in_words))


def points_asked(pattern: str, part: str) -> int:
    """At one location. With no pattern, a plate has two points, and a web or a flange one."""
    own = (
        re.search(r"(\d+) (?:on|along|across) the flange", pattern) if part == Part.FLANGE else None
    )
    asked = own or re.search(r"(\d+) points?", pattern)
    return max(int(asked[1]) if asked else 1, 2 if part == Part.PLATE else 1)


def _forecast_rows(chance: "pd.Series[float]", horizon: date) -> list[pd.DataFrame]:
    likely = chance[chance > _LIKELY_CHANCE].sort_values(ascending=False, kind="stable")
    open_ones = chance[chance.between(_OPEN_CHANCE, _LIKELY_CHANCE)]
    open_ones = (open_ones - 0.5).abs().nsmallest(_MOST_OPEN)
    return [
        _rows(likely.index, f"Likely to need renewal by {horizon}", "", ""),
        _rows(open_ones.index, f"May need renewal by {horizon}", "", ""),
    ]


def _rows(index: "pd.Index[int]", reason: object, pattern: object, rule: object) -> pd.DataFrame:
    columns = {"reason": reason, "pattern": pattern, "rule": rule}
    return pd.DataFrame(columns, index=index, dtype=str)  # or an empty list would be of floats


def _suspect_areas(parts: pd.DataFrame, register: Register, regime: Regime) -> pd.DataFrame:
    def rows(chosen: pd.DataFrame, reason: object) -> tuple[pd.DataFrame, list[bool]]:
        patterns = [
            extended_pattern(regime, category, plate=part == Part.PLATE)
            for category, part in zip(chosen["category"], chosen["part"], strict=True)
        ]
        words, rules = [p.words for p in patterns], [str(p.clause) for p in patterns]
        return _rows(chosen.index, reason, words, rules), [p.adjacent for p in patterns]

    wasted = parts[is_wasted(parts)]
    reasons = np.where(wasted["status"] == Status.RENEW, "Below its limit", "Substantial corrosion")
    own, spreads = rows(wasted, reasons)
    doubted = (parts["mark"] == Mark.SUBSTANTIAL) | (parts["defect_status"] == Status.NO_LIMIT)
    queried = parts[(doubted | (parts["defect_status"] == Status.NOT_GAUGED)) & ~is_wasted(parts)]
    why = np.where(
        queried["mark"] == Mark.SUBSTANTIAL, "Marked as substantial", "A defect is not judged"
    )
    own = pd.concat([own, rows(queried, why)[0]])
    centres = parts.index.isin(wasted.index[np.array(spreads, dtype=bool)])
    if not centres.any():
        return own
    near, _ = rows(parts[register.adjacent_plates(centres)], "Next to substantial corrosion")
    near["pattern"] = near["pattern"].str.replace(r", here and on .*", "", regex=True)
    return pd.concat([own, near])


def _chance(assessment: Assessment, day: date) -> "pd.Series[float]":
    within_horizon(assessment, day)
    chance = chance_of_renewal(assessment, day)
    return pd.Series(chance, index=assessment.parts.index, name="probability_renew")


def _coatings(assessment: Assessment, regime: Regime) -> list[str]:
    spaces = assessment.design.spaces
    ballast = spaces.loc[spaces["type"] == SpaceType.BALLAST_TANK, "space"]
    latest = assessment.coatings.sort_values("date").drop_duplicates("space", keep="last")
    failed = [Coating.POOR, Coating.NONE] + [Coating.FAIR] * regime.enhanced
    tanks = sorted(
        latest.loc[latest["space"].isin(ballast) & latest["condition"].isin(failed), "space"]
    )
    if not tanks:
        return []
    clause = regime.clause("2.2.7" if regime is Regime.GENERAL else "2.2.3.1")
    return [
        f"Ballast tanks whose coating can call for a yearly examination ({clause}), and gauging "
        f"as the surveyor asks: {', '.join(tanks)}."
    ]
