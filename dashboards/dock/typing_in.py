"""Typing readings straight down the list of what to gauge."""

from datetime import date
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

import importers
from dashboards import access, entries, finder, show
from dashboards.dock.progress import title
from monitor.reports.typed_readings import Typed, typed_file
from monitor.surveys.held import Survey, latest_survey
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.staging import Revision
from monitor.usecases.intake.survey import import_survey
from monitor.usecases.plan.points import points_to_gauge, still_to_gauge, typed_verdict
from monitor.usecases.plan.to_gauge import points_asked
from monitor.usecases.records import open_surveys
from monitor.vocabulary.messages import called, counted
from monitor.vocabulary.problems import Problem, Refused
from monitor.vocabulary.rounding import for_writing
from monitor.vocabulary.terms import ONE_SURVEY_DAYS, ReadingKind, SurveyType

_PARTS_A_PAGE = 10
_MOST_FOUND = 200
_COVER = {"Report no.": "Report no.", "Firm": "Firm", "Place": "Port of survey"}
Draft = dict[tuple[int, str, str], Typed]  # by part, point and space


def tab(latest: Assessment) -> None:
    # Kept apart from the fields, whose values go with another page of the list, or another tab.
    draft: Draft = st.session_state.setdefault(f"typed-{latest.facts.ship_id}", {})
    day, survey, cover = _where(latest)
    search = st.text_input("Another member", placeholder="Search by name", width=340)
    in_hand = survey is not None
    asked = _found(latest, search) if search else still_to_gauge(latest, day, in_hand=in_hand)
    if asked.empty:
        nothing = "This survey lacks no reading that can be listed. For any other, search above."
        show.text("No member has that name." if search else nothing)
    else:
        shown = _page_of(asked, search)
        _fields(
            latest, shown, points_to_gauge(latest, shown["points"], day), draft, day, survey, cover
        )
    if search and len(asked):
        _any_reading(latest, asked.index.tolist(), day, survey, cover)
    if draft and asked.empty:
        _save_button(latest, draft, day, survey, cover)


def _where(latest: Assessment) -> tuple[date, Survey | None, dict[str, str]]:
    """The day, the open survey that the readings join, and a new one's cover."""
    with st.container(horizontal=True):
        day = entries.day_input("Gauged on", date.today(), max_value=date.today()) or date.today()
        survey = latest_survey(latest.surveys)
        if survey and not survey.signed_by and open_surveys.near_enough(survey, [day]):
            choices = [title(survey), "A new survey"]
            recent = open_surveys.days_apart(survey, day) <= ONE_SURVEY_DAYS
            if st.selectbox("They belong to", choices, int(not recent), width=360) == choices[0]:
                return day, survey, {}
        kinds = [kind.value for kind in SurveyType]
        kind = st.selectbox("Survey type", kinds, None, str.capitalize, width=170)
        cover = {line: st.text_input(label, width=170) for line, label in _COVER.items()}
    return day, None, {"Survey type": kind or "", **cover}


def _found(latest: Assessment, search: str) -> pd.DataFrame:
    parts = latest.parts[finder.matching(latest.parts.member, search)].head(_MOST_FOUND)
    return parts.assign(reason="", points=[points_asked("", part) for part in parts.part])


def _page_of(asked: pd.DataFrame, search: str) -> pd.DataFrame:
    starts, total = range(0, len(asked), _PARTS_A_PAGE), len(asked)
    start = 0
    if len(starts) > 1:
        start = st.selectbox(
            "Parts",
            starts,
            format_func=lambda at: f"{at + 1} to {min(at + _PARTS_A_PAGE, total)} of {total:,}",
            key=show.fresh(f"typing-page-{search}-{total}"),
            width=220,
        )
    return asked.iloc[start : start + _PARTS_A_PAGE]


@st.fragment
def _fields(
    latest: Assessment, asked: pd.DataFrame, points: pd.DataFrame, draft: Draft, *where: Any
) -> None:
    """A fragment, so that a reading's verdict comes at once."""
    listed: list[Any] = list(latest.parts.loc[asked.index].itertuples())
    for part in listed:
        limit_mm = show.figure(for_writing("renewal_mm", part.renewal_mm), ".2f", "mm")
        about = f"As built {show.figure(part.as_built_mm, '.1f', 'mm')}, renewal limit {limit_mm}"
        with st.container(border=True, gap="xsmall"):
            under = escape(f"{about}. {asked.reason[part.Index]}")
            st.html(f'<b>{escape(called(part))}</b><p class="hm-note">{under}</p>')
            own = points[points.part_id == part.Index]
            with st.container(horizontal=True):
                for point in own.itertuples():
                    _field(latest, point, draft)
            show.note(
                "Its points were gauged on this day. Correct one on the member's page." * own.empty
            )
    _save_button(latest, draft, *where)


def _field(latest: Assessment, point: Any, draft: Draft) -> None:
    site = int(point.part_id), point.point, point.space
    words = ", ".join(filter(None, site[1:])) or "No location"
    key = show.fresh(f"reading-{site}")
    if site in draft and key not in st.session_state:
        st.session_state[key] = draft[site].gauged_mm
    with st.container(width=165, gap="xxsmall"):
        gauged_mm = st.number_input(
            show.label(f"{'Point ' * point.point.isdigit()}{words} (mm)"),
            value=None,
            step=0.1,
            format="%g",
            key=key,
            placeholder="" if pd.isna(point.last_mm) else f"was {point.last_mm:g}",
        )
        if gauged_mm is None:
            draft.pop(site, None)
        else:
            draft[site] = Typed(*site, gauged_mm)
            st.html(show.badge(*typed_verdict(latest, site[0], gauged_mm)))


def _save_button(latest: Assessment, draft: Draft, *where: Any) -> None:
    show.note(f"Typed and not yet saved: {counted(len(draft), 'reading')}.")
    if st.button("Save the readings", type="primary", key=show.fresh("save readings")):
        with show.refusals():
            warnings = _save(latest, list(draft.values()), *where)
            count = counted(len(draft), "reading is", "readings are")
            draft.clear()
            show.done(f"{count} on record.", warnings)


def _save(
    latest: Assessment,
    readings: list[Typed],
    day: date,
    survey: Survey | None,
    cover: dict[str, str],
) -> list[Problem]:
    if not readings:
        raise Refused("There is nothing to save. Type a reading first.")
    file = importers.read_survey(typed_file(latest, day, cover, readings))
    return import_survey(
        access.session(),
        [file],
        ship=latest.particulars.name,
        revision=Revision.ADD,
        into=survey.last if survey else None,
    ).problems


def _any_reading(latest: Assessment, part_ids: list[int], *where: Any) -> None:
    with st.form(show.fresh("any reading")):
        st.subheader("A pit, a groove or another point")
        with st.container(horizontal=True):
            names = {at: called(latest.parts.loc[at]) for at in part_ids}
            part_id = st.selectbox("Part", part_ids, format_func=names.__getitem__, width=320)
            point = st.text_input("Location", placeholder="Fr.80, aft", width=200)
            kinds = [kind.value for kind in ReadingKind]
            kind = st.selectbox("Kind", kinds, format_func=str.capitalize, width=150)
            gauged_mm, intensity_pct, extent_mm = (
                st.number_input(label, value=None, format="%g", width=150)
                for label in ("Thickness left (mm)", "Pitting intensity (%)", "Extent (mm)")
            )
        remarks = st.text_input("Remarks")
        if st.form_submit_button("Save this reading"):
            sizes = intensity_pct, extent_mm
            typed = (
                [Typed(part_id, point, "", gauged_mm, kind, *sizes, remarks)] if gauged_mm else []
            )
            show.done("The reading is on record.", _save(latest, typed, *where))
