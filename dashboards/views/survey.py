"""One survey, from its first reading to its sign-off."""

from collections.abc import Callable

import streamlit as st

from dashboards import access, address, kept, show
from dashboards.dock import decisions, issuing, progress, typing_in
from monitor.surveys.held import Survey
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.records import signing
from monitor.usecases.records.open_surveys import surveys_in_force
from monitor.usecases.session import Action


def as_it_stands(latest: Assessment, survey: Survey) -> Assessment:
    """The latest open survey takes in all that is on record; any other, up to its completion."""
    if survey.last == latest.last_survey and not survey.signed_by:
        return latest
    return signing.draft_of(latest.facts, survey.last).assessment


def words(survey: Survey) -> str:
    return f"{progress.title(survey)}, {'signed off' if survey.signed_by else 'open'}"


latest = address.ship()
address.heading(latest, "Survey")
surveys = surveys_in_force(latest.facts)[::-1]
tabs: dict[str, Callable[[Assessment], None]] = {"Progress": progress.tab}
if access.session().may(Action.RECORD):
    tabs["Type readings"] = lambda _: typing_in.tab(latest)
if surveys:
    tabs["Decisions"] = lambda _: decisions.tab(latest)
    tabs |= {"Summary": issuing.texts_tab, "Sign-off": issuing.sign_off_tab}
    # The latest is left out of the address, so that the page moves on to a new one.
    days = ["", *(survey.first.isoformat() for survey in surveys[1:])]
    asked = st.query_params.get("begun", "")
    at = days.index(asked) if asked in days else 0
    control = kept.following("begun", dict(zip(map(words, surveys), days, strict=True)), days[at])
    st.selectbox("Survey", label_visibility="collapsed", width=520, **control)
    show.tabs(tabs, as_it_stands(latest, surveys[at]))
else:
    tabs["Progress"] = lambda _: show.text("No survey is on record. Import one, or type readings.")
    show.tabs(tabs, latest)
