"""The plan that the visitor is working on. It is kept for each ship while the tab is open."""

from dataclasses import dataclass, replace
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


@dataclass
class Desk:
    # The terms that were typed. The others follow the ship.
    docking: date | None = None
    until: date | None = None
    confidence: float = CONFIDENCE
    draft: Draft | None = None  # once she has touched the list, it changes only at her word
    difference: Difference | None = None  # made by working it out again
    edition: int = 0  # goes up when rows come or go

    def shown(self, latest: Assessment, terms: Terms) -> Draft:
        return proposed(latest, terms) if self.draft is None else replace(self.draft, terms=terms)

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
    with st.container(horizontal=True, gap="medium"):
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
            width=280,
        )
    return terms
