"""What to gauge at the next survey, and where the latest one fell short of the class minimum."""

import re
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from monitor.surveys import calendar
from monitor.surveys.calendar import Window
from monitor.surveys.extent import Finding, GaugedPlace, Outcome, check
from monitor.surveys.extent_tables import Area, Regime, requirements
from monitor.surveys.patterns import extended_pattern
from monitor.surveys.register import Register, regime_of
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.gauged_sections import gauged_parts, gauged_sections
from monitor.usecases.assess.spaces import space_of
from monitor.usecases.plan.forecast import chance_of_renewal, within_horizon
from monitor.usecases.plan.schedule import Schedule, gaugings, schedule
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import NUMBER, TEXT, WHOLE, table
from monitor.vocabulary.terms import Coating, Mark, Part, SpaceType, Status, SurveyType

TO_GAUGE = {
    **dict.fromkeys(("member", "side", "part", "space", "reason", "pattern", "rule"), TEXT),
    "probability_renew": NUMBER,  # by two and a half years after the survey
    "points": WHOLE,  # the readings that its pattern asks for at one location
}

_OPEN_CHANCE, _LIKELY_CHANCE = 0.1, 0.9  # of needing renewal; between them it is in doubt
_MOST_IN_DOUBT = 100
_EXTENDED_POINTS = 3  # the fewest in any extended pattern but the single points of wing tanks
_NAMED = 4


@dataclass(frozen=True)
class Shortfall:
    """A requirement that the latest survey did not meet, or is not known to have met."""

    survey: str
    requirement: str
    outcome: Outcome
    detail: str
    rule: str = ""
    part_ids: tuple[int, ...] = ()  # what was not gauged

    def __str__(self) -> str:
        verdict = "falls short" if self.outcome is Outcome.SHORT else "is not shown to be complete"
        cited = f" ({self.rule})" if self.rule else ""
        return f"{self.survey} {verdict}. {self.requirement}{cited}: {self.detail}."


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


def shortfall(assessment: Assessment) -> list[Shortfall]:
    """Short first. Gaugings on earlier days of the same survey's window count towards it."""
    return list(assessment.remember("shortfall", lambda: _shortfall(assessment)))


def unfinished(assessment: Assessment, today: date) -> tuple[Window | None, list[Shortfall]]:
    """A survey that has begun, is still open and falls short; a special one comes first."""
    dates = schedule(assessment, today)
    begun = [
        (entry.window, entry.gauged_on)
        for entry in dates.entries
        if entry.window.kind is SurveyType.SPECIAL
        and entry.gauged_on
        and today <= entry.window.closes
    ]
    if dates.in_hand:
        begun.append((dates.in_hand, gaugings(assessment)[-1][0]))
    for window, day in dict.fromkeys(begun):
        then = assessment if day == assessment.last_survey else assessment.as_of(day)
        if short := [gap for gap in shortfall(then) if gap.outcome is Outcome.SHORT]:
            return window, short
    return None, []


def survey_dates(assessment: Assessment, today: date) -> Schedule:
    """The calendar, in which an unfinished special survey is still the next one."""
    dates, (window, _) = schedule(assessment, today), unfinished(assessment, today)
    return dates.with_open(window) if window and window.kind is SurveyType.SPECIAL else dates


def _shortfall(assessment: Assessment) -> list[Shortfall]:
    held, design = gaugings(assessment), assessment.design
    if not held:
        return []
    day, kind = held[-1]
    regime, delivery = regime_of(design), design.particulars.delivery_date
    if kind == SurveyType.OTHER:
        return []
    window = _survey_of(assessment, delivery, day, kind) if delivery else None
    if regime is None or window is None:
        why = _wanted(assessment) or "it lies in no survey's window, so give its 'Survey type'"
        return [Shortfall(f"The gauging of {day}", "The minimum extent", Outcome.CANNOT_TELL, why)]
    title = f"{window.name} ({day}{'' if kind else ', type taken from the date'})"
    since = _first_day(window, held)
    history = assessment.gaugings
    # New steel need not be gauged in the survey at which it was fitted.
    gauged = assessment.parts.index.isin(history["part_id"][history["date"] >= pd.Timestamp(since)])
    new = (assessment.parts["renewed_on"] >= pd.Timestamp(since)).to_numpy()
    gauged |= new
    register = _register(assessment, _suspect_before(assessment, since, held))
    at_sections = _gauged_places(assessment, since, new)
    findings = [
        check(register, asked, gauged, at_sections)
        for asked in requirements(regime, window.kind, window.period or 1)
        if register.applies(asked)
    ]
    chosen = [one.requirement for one in findings if one.requirement.area is Area.SURVEYORS_CHOICE]
    found = [
        _shown(assessment.parts, title, finding)
        for finding in findings
        if finding.outcome is not Outcome.MET and finding.requirement not in chosen
    ]
    found += _not_extended(assessment, title, regime, gauged)
    if chosen:
        detail = "; ".join(asked.words[0].lower() + asked.words[1:] for asked in chosen)
        rules = "; ".join(dict.fromkeys(str(asked.clause) for asked in chosen))
        words = "Left to the surveyor's choice"
        found.append(Shortfall(title, words, Outcome.CANNOT_TELL, detail, rules))
    return sorted(found, key=lambda one: one.outcome is not Outcome.SHORT)


def _wanted(assessment: Assessment) -> str:
    """The particulars that the minimum extent depends on, and that are not known."""
    labels = ["'Ship type'"] * (regime_of(assessment.design) is None)
    labels += ["'Delivery date'"] * (assessment.particulars.delivery_date is None)
    return f"give the ship's {' and '.join(labels)}" if labels else ""


def _survey_of(assessment: Assessment, delivery: date, day: date, kind: str) -> Window | None:
    """A survey that names its type is held to that type's extent, even outside its window."""
    anchor = calendar.anniversary(assessment.design.particulars) or delivery
    windows = calendar.windows(anchor, delivery, calendar.add_months(day, -12), day)
    found = calendar.window_of(windows, day, kind)
    if found is not None or not kind:
        return found
    opens = calendar.add_months(day, -calendar.SPECIAL_MONTHS)
    period = calendar.special_number(delivery, day)
    return Window(SurveyType(kind), period, opens, day, day, calendar.SPECIAL)


def _first_day(window: Window, held: list[tuple[date, str]]) -> date:
    """UR Z7 2.1.6: one gauging cannot count for both an intermediate and a special survey."""
    larger = {SurveyType.SPECIAL, SurveyType.INTERMEDIATE} - {window.kind}
    others = [day + timedelta(days=1) for day, kind in held[:-1] if kind in larger]
    return min(max([window.opens, *others]), held[-1][0])


def _suspect_before(assessment: Assessment, since: date, held: list[tuple[date, str]]) -> Bools:
    if held[0][0] >= since:
        return np.zeros(len(assessment.parts), dtype=bool)
    earlier = assessment.as_of(since - timedelta(days=1)).parts
    return assessment.parts.index.isin(earlier.index[_wasted(earlier)])


def _wasted(parts: pd.DataFrame) -> Bools:
    return parts["status"].isin([Status.SUBSTANTIAL, Status.RENEW]).to_numpy()


def _gauged_places(assessment: Assessment, since: date, new: Bools) -> list[GaugedPlace]:
    found = []
    for section in assessment.design.geometry["section"].unique():
        for place in gauged_sections(assessment, section):
            if not place.further or (place.gauged_on or date.min) >= since:
                gauged = new | assessment.parts.index.isin(gauged_parts(assessment, place, since))
                found.append(GaugedPlace(place.name, section, place.frame, gauged))
    return found


def _register(assessment: Assessment, suspect: Bools) -> Register:
    return Register(assessment.design, rules=assessment.parts["rule"], suspect=suspect)


def _shown(parts: pd.DataFrame, title: str, finding: Finding) -> Shortfall:
    asked, detail = finding.requirement, finding.detail
    if finding.outcome is Outcome.SHORT and finding.missing:
        missed = parts.loc[list(finding.missing), ["member", "side"]].drop_duplicates()
        names = [f"{member} ({side})" for member, side in missed.head(_NAMED).to_numpy()]
        more = f" and {len(missed) - _NAMED:,} more" if len(missed) > _NAMED else ""
        detail += f"; missed: {', '.join(names)}{more}"
    return Shortfall(
        title, asked.words, finding.outcome, detail, str(asked.clause), finding.missing
    )


def _not_extended(
    assessment: Assessment, title: str, regime: Regime, gauged: Bools
) -> list[Shortfall]:
    """One figure may be the mean of a whole pattern, so too few of them prove nothing."""
    parts = assessment.parts
    found = parts.loc[gauged & (parts["status"] == Status.SUBSTANTIAL), "readings_mm"]
    few = tuple(found.index[found.map(len) < _EXTENDED_POINTS].tolist())
    if not few:
        return []
    clause = regime.clause("Table 2" if regime is Regime.GENERAL else "2.4.2")
    such = counted(len(found), "such part")
    detail = f"under {_EXTENDED_POINTS} readings on {len(few):,} of {such}"
    words = "Extended gauging of substantial corrosion"
    return [Shortfall(title, words, Outcome.CANNOT_TELL, detail, str(clause), few)]


def gauge_next(assessment: Assessment, today: date) -> GaugingList:
    """For the next intermediate or special survey. A part is listed once, for its first reason."""
    return assessment.remember(("gauge next", today), lambda: _gauge_next(assessment, today))


def _gauge_next(assessment: Assessment, today: date) -> GaugingList:
    parts, dates = assessment.parts, survey_dates(assessment, today)
    window, regime = dates.next_gauging, regime_of(assessment.design)
    register = _register(assessment, _wasted(parts))
    listed = [_suspect_areas(parts, register, regime or Regime.GENERAL)]
    in_words = [dates.unrecorded] if dates.unrecorded else []
    in_hand, short = unfinished(assessment, today)
    if in_hand:
        reason = f"Still to gauge for the {in_hand.kind} survey in hand"
        listed += [_rows(pd.Index(gap.part_ids, dtype=int), reason, "", gap.rule) for gap in short]
        in_words += [str(gap) for gap in short]
    if window is None or window.period is None or regime is None:
        in_words.append(f"The class minimum extent is not included: {_wanted(assessment)}.")
    elif window == in_hand:
        open_ended = (gap for gap in shortfall(assessment) if gap.outcome is not Outcome.SHORT)
        in_words += [str(gap) for gap in open_ended if gap.survey.startswith(window.name)]
    else:
        for asked in requirements(regime, window.kind, window.period):
            if asked.area is not Area.SUSPECT and register.applies(asked):
                steel, gap = register.to_gauge(asked)
                listed.append(_rows(parts.index[steel], asked.words, "", str(asked.clause)))
                in_words += [f"{asked.words} ({asked.clause}): {gap}."] if gap else []
    if _wasted(parts).any():
        in_words.append("Substantial corrosion is due at annual surveys too (IACS UR Z7 3.2.4).")
    in_words += _coatings(assessment, regime or Regime.GENERAL)
    horizon = calendar.add_months(window.closes if window else today, calendar.PERIOD_MONTHS // 2)
    try:
        chance = _chance(assessment, horizon)
    except Refused as refusal:
        chance = pd.Series(np.nan, index=parts.index, name="probability_renew")
        in_words.append(f"Members whose verdict is in doubt are not included. {refusal}")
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
    in_doubt = chance[chance.between(_OPEN_CHANCE, _LIKELY_CHANCE)]
    in_doubt = (in_doubt - 0.5).abs().nsmallest(_MOST_IN_DOUBT)
    return [
        _rows(likely.index, f"Likely to need renewal by {horizon}", "", ""),
        _rows(in_doubt.index, f"Verdict in doubt: may need renewal by {horizon}", "", ""),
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

    wasted = parts[_wasted(parts)]
    reasons = np.where(wasted["status"] == Status.RENEW, "Below its limit", "Substantial corrosion")
    own, spreads = rows(wasted, reasons)
    doubted = (parts["mark"] == Mark.SUBSTANTIAL) | (parts["defect_status"] == Status.NO_LIMIT)
    queried = parts[(doubted | (parts["defect_status"] == Status.NOT_GAUGED)) & ~_wasted(parts)]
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
