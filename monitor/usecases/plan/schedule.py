"""When a ship's class surveys fall due.

Hullmargin knows only the surveys at which steel was gauged, so it never calls one overdue.
"""

from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

import pandas as pd

from monitor.surveys import calendar
from monitor.surveys.calendar import Window
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.tables import DATE, TEXT, table
from monitor.vocabulary.terms import SurveyType

CALENDAR = {
    "survey": TEXT,
    "kind": TEXT,
    "opens": DATE,
    "due": DATE,
    "closes": DATE,
    "state": TEXT,
    "gauged_on": DATE,
    "rule": TEXT,
}


class State(StrEnum):
    GAUGED = "gauged"  # a gauging on record names this kind of survey
    PAST = "past"  # its window has closed; it may well have been held
    OPEN = "open"
    AHEAD = "ahead"


@dataclass(frozen=True)
class Entry:
    window: Window
    state: State
    gauged_on: date | None  # the latest gauging that belongs to it


@dataclass(frozen=True)
class Schedule:
    """From delivery to the second special survey ahead. `note` says what the dates rest on, or
    why there are none."""

    entries: tuple[Entry, ...]
    note: str
    in_hand: Window | None = None  # the survey of the latest gauging, while it may still go on
    unrecorded: str = ""  # a warning, also in `note`, if the last special survey has no gauging

    def upcoming(self, *kinds: SurveyType) -> Window | None:
        """The first of these kinds to close that is neither past nor gauged."""
        waiting = (e.window for e in self.entries if e.state in (State.OPEN, State.AHEAD))
        return next((window for window in waiting if window.kind in kinds), None)

    def with_open(self, window: Window) -> "Schedule":
        """With a survey that has been gauged in part counted as still to come."""
        entries = (replace(e, state=State.OPEN) if e.window == window else e for e in self.entries)
        return replace(self, entries=tuple(entries))

    @property
    def next_survey(self) -> Window | None:
        return self.upcoming(*SurveyType)

    @property
    def next_gauging(self) -> Window | None:
        """An annual survey has no set extent of gauging, so this is never one."""
        return self.upcoming(SurveyType.INTERMEDIATE, SurveyType.SPECIAL)

    @property
    def table(self) -> pd.DataFrame:
        rows = [
            (
                w.name,
                w.kind.value,
                w.opens,
                w.due,
                w.closes,
                e.state.value,
                e.gauged_on,
                str(w.clause),
            )
            for e in self.entries
            for w in [e.window]
        ]
        return table(CALENDAR, pd.DataFrame(rows, columns=list(CALENDAR)))


def gaugings(assessment: Assessment) -> list[tuple[date, str]]:
    """The day and type of each survey that has readings in force, oldest first."""
    surveys = assessment.surveys
    gauged = surveys[surveys["survey_id"].isin(assessment.readings["survey_id"].unique())]
    return sorted(zip(gauged["date"].dt.date, gauged["survey_type"], strict=True))


def schedule(assessment: Assessment, today: date) -> Schedule:
    particulars = assessment.design.particulars
    anchor, delivery = calendar.anniversary(particulars), particulars.delivery_date
    due = calendar.SPECIAL_DUE
    if anchor is None:
        return Schedule((), f"No survey dates: give the ship's 'Delivery date' or '{due.label}'.")
    held = gaugings(assessment)
    since = delivery or min([today, *(day for day, _ in held)])
    until = calendar.add_months(max(today, since), calendar.PERIOD_MONTHS)
    windows = calendar.windows(anchor, delivery, since, until)
    belongs = [(calendar.window_of(windows, day, kind), day, kind) for day, kind in held]
    entries = []
    for window in windows:
        own = [(day, kind) for found, day, kind in belongs if found is window]
        if any(kind for _, kind in own):
            state = State.GAUGED
        elif today > window.closes:
            state = State.PAST
        else:
            state = State.OPEN if today >= window.opens else State.AHEAD
        entries.append(Entry(window, state, own[-1][0] if own else None))

    if due.of(particulars.inputs):
        note = f"Dates run from '{due.label}', {anchor}."
    else:
        note = f"Dates run from delivery, {anchor}. If class differs, give '{due.label}'."
    stray = [day for found, day, kind in belongs if found is None and kind == SurveyType.SPECIAL]
    if stray and calendar.add_months(stray[-1], calendar.PERIOD_MONTHS) > today:
        note += f" The special survey of {stray[-1]} lies outside its window, so they may be wrong."
    latest = belongs[-1][0] if belongs else None
    in_hand = latest if latest and latest.holds(today) else None
    unrecorded = _unrecorded(entries, stray)
    return Schedule(tuple(entries), f"{note} {unrecorded}".strip(), in_hand, unrecorded)


def _unrecorded(entries: list[Entry], stray: list[date]) -> str:
    """The first special survey asks for no gauging of a sound ship, but each later one does."""
    begun = [
        entry
        for entry in entries
        if entry.window.kind is SurveyType.SPECIAL and entry.state in (State.PAST, State.GAUGED)
    ]
    if not begun or begun[-1].gauged_on or begun[-1].window.period == 1:
        return ""
    window = begun[-1].window
    if stray and stray[-1] > calendar.add_months(window.due, -calendar.PERIOD_MONTHS // 2):
        return ""
    return (
        f"{window.name} was due by {window.due}, and no gauging is on record for it. "
        "Import its report, or ask class whether it is overdue."
    )
