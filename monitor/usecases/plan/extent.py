"""Where the latest survey fell short of the class minimum."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from monitor.surveys import calendar
from monitor.surveys.calendar import Window
from monitor.surveys.extent import Finding, Outcome, SectionGauged, check
from monitor.surveys.extent_tables import Area, Regime, requirements
from monitor.surveys.register import Register, regime_of
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.schedule import Schedule, gaugings, schedule
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status, SurveyType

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
        why = (
            wanted_particulars(assessment)
            or "it lies in no survey's window, so give its 'Survey type'"
        )
        return [Shortfall(f"The gauging of {day}", "The minimum extent", Outcome.CANNOT_TELL, why)]
    title = f"{window.name} ({day}{'' if kind else ', type taken from the date'})"
    since = _first_day(window, held)
    history = assessment.gaugings
    # New steel need not be gauged in the survey at which it was fitted.
    gauged = assessment.parts.index.isin(history["part_id"][history["date"] >= pd.Timestamp(since)])
    new = (assessment.parts["renewed_on"] >= pd.Timestamp(since)).to_numpy()
    gauged |= new
    register = register_of(assessment, _suspect_before(assessment, since, gauged))
    at_sections = _sections_gauged(assessment, since, new)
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


def wanted_particulars(assessment: Assessment) -> str:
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


def _suspect_before(assessment: Assessment, since: date, gauged: Bools) -> Bools:
    """Worked out only if it could matter: where a part with an earlier record was left out."""
    state = assessment.state
    records = (state.observations, state.repairs, state.findings, state.decisions)
    known = pd.concat([rows.part_id[rows.date < pd.Timestamp(since)] for rows in records])
    if not assessment.parts.index[~gauged].isin(known).any():
        return np.zeros(len(assessment.parts), dtype=bool)
    earlier = assessment.as_of(since - timedelta(days=1)).parts
    return assessment.parts.index.isin(earlier.index[is_wasted(earlier)])


def is_wasted(parts: pd.DataFrame) -> Bools:
    return parts["status"].isin([Status.SUBSTANTIAL, Status.RENEW]).to_numpy()


def _sections_gauged(assessment: Assessment, since: date, new: Bools) -> list[SectionGauged]:
    if assessment.design.geometry.empty:
        return []
    # Only here, so that an import loads the hull girder's code only for a ship that needs it.
    from monitor.usecases.assess.gauged_sections import gauged_parts, gauged_sections

    found = []
    for section in assessment.design.geometry["section"].unique():
        for where in gauged_sections(assessment, section):
            if not where.further or (where.gauged_on or date.min) >= since:
                gauged = new | assessment.parts.index.isin(gauged_parts(assessment, where, since))
                found.append(SectionGauged(where.name, section, where.frame, gauged))
    return found


def register_of(assessment: Assessment, suspect: Bools) -> Register:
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
    """One reading may be the mean of a whole pattern, so too few of them prove nothing."""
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
