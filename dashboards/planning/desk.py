"""The plan that the visitor is working on. It is kept for each ship while the tab is open."""

from dataclasses import astuple, dataclass, replace
from datetime import date

import streamlit as st

from dashboards import entries
from monitor.surveys.calendar import PERIOD_MONTHS, add_months
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.basis import usual_terms
from monitor.usecases.plan.docking import proposed
from monitor.usecases.plan.drafts import Difference
from monitor.usecases.plan.results import (
    CONFIDENCE,
    LEAST_CONFIDENCE,
    MOST_CONFIDENCE,
    Draft,
    Terms,
)
from monitor.usecases.plan.saved import Saved


@dataclass
class Desk:
    # The terms that were typed. The others follow the ship.
    docking: date | None = None
    until: date | None = None
    confidence: float = CONFIDENCE
    draft: Draft | None = None  # once she has touched the list, it changes only at her word
    difference: Difference | None = None  # made by working it out again
    saved: Saved | None = None  # that the draft came from
    edition: int = 0  # goes up when rows come or go

    def shown(self, latest: Assessment, terms: Terms) -> Draft:
        return proposed(latest, terms) if self.draft is None else replace(self.draft, terms=terms)

    @property
    def unsaved(self) -> bool:
        """Whether it differs from the saved plan that it came from."""
        if self.saved is None:
            return False
        was = self.saved.draft
        same_terms = (self.docking, self.until, self.confidence) == astuple(was.terms)
        return not (same_terms and self.draft is not None and self.draft.rows.equals(was.rows))

    def open(self, saved: Saved | None) -> None:
        """None starts a new plan."""
        terms = astuple(saved.draft.terms) if saved else (None, None, CONFIDENCE)
        self.saved, (self.docking, self.until, self.confidence) = saved, terms
        self.put(saved.draft if saved else None)

    def start_afresh(self) -> None:
        """Back to the saved plan, or to the proposal."""
        if self.saved:
            self.open(self.saved)
        else:
            self.put(None)

    def put(self, draft: Draft | None, difference: Difference | None = None) -> None:
        self.draft, self.difference, self.edition = draft, difference, self.edition + 1


def desk_of(latest: Assessment) -> Desk:
    desk: Desk = st.session_state.setdefault(f"plan-{latest.facts.ship_id}", Desk())
    return desk


def ask_terms(latest: Assessment, desk: Desk) -> Terms:
    def kept(name: str, value: object) -> str:
        key = f"{name}-{latest.facts.ship_id}"
        if st.session_state.get(key) != value:
            st.session_state[key] = value
        return key

    def day(words: str, name: str, value: date) -> None:
        key = kept(name, value)
        entries.day_input(
            words, None, key=key, on_change=lambda: setattr(desk, name, st.session_state[key])
        )

    docking = desk.docking or usual_terms(latest, date.today()).docking
    terms = Terms(docking, desk.until or add_months(docking, PERIOD_MONTHS), desk.confidence)
    day("Docking", "docking", terms.docking)
    day("Within limits until", "until", terms.until)
    key = kept("confidence", round(100 * terms.confidence))
    st.slider(
        "Confidence",
        round(100 * LEAST_CONFIDENCE),
        round(100 * MOST_CONFIDENCE),
        format="%d%%",
        key=key,
        on_change=lambda: setattr(desk, "confidence", st.session_state[key] / 100),
        width=200,
    )
    return terms
