"""What a survey has done, what it still needs, and its steel."""

from dataclasses import asdict

import pandas as pd
import streamlit as st

from dashboards import access, address, grids, show
from monitor.surveys.held import Survey
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.spaces import space_of
from monitor.usecases.plan.progress import Progress, progress
from monitor.usecases.records import open_surveys
from monitor.usecases.session import Action
from monitor.vocabulary.messages import counted

_NAME = ["member", "side", "part"]


def tab(assessment: Assessment) -> None:
    done = progress(assessment)
    assert done is not None
    found = done.repaired + len(done.outstanding)
    untold = len(done.gaps) - len(done.short)
    short = f"{len(done.short):,} short" if done.short else "Not known" if untold else "Met"
    show.of_the_ship(assessment)
    show.metrics(
        ("Outstanding", f"{len(done.outstanding):,}", f"of {counted(found)} found"),
        ("Repaired", f"{done.repaired:,}", f"of {counted(found)} found"),
        ("Parts to gauge further", f"{len(done.to_extend):,}", "for substantial corrosion"),
        ("Parts gauged", f"{done.gauged:,}", counted(len(done.readings), "reading")),
        (
            "Minimum extent",
            short,
            f"{counted(untold, 'requirement')} not checked" * bool(untold),
        ),
    )
    st.subheader("Steel outstanding")
    columns = [*_NAME, "lowest_mm", "renewal_mm", "computed_status", "decision", "space", "note"]
    outstanding = done.outstanding.assign(space=space_of(assessment))
    _parts(assessment, outstanding, columns, "outstanding", "No part is left to renew.")
    st.subheader("Substantial corrosion that calls for more readings")
    columns = [*_NAME, "lowest_mm", "taken", "points", "pattern", "rule"]
    _parts(assessment, done.to_extend, columns, "to extend", "None is left.")
    st.subheader("What the minimum extent still needs")
    if done.gaps:
        gaps = pd.DataFrame(map(asdict, done.gaps))
        grids.table(gaps, ["requirement", "outcome", "detail", "rule"])
    else:
        show.text("No shortfall was found.")
    st.subheader("Repairs")
    if len(done.repairs):
        columns = ["date", *_NAME, "extent", "kind", "found_mm", "thickness_mm", "grade"]
        grids.grid(done.repairs, columns, rows=8)
    else:
        show.text("None is on record. Record one on a member's page, or import a list.")
    _days(assessment, done)


def _parts(
    assessment: Assessment, rows: pd.DataFrame, columns: list[str], key: str, nothing: str
) -> None:
    if rows.empty:
        show.text(nothing)
    else:
        address.open_part(
            assessment,
            grids.grid(rows, columns, click=key, rows=8, words={"points": "Points needed"}),
        )


def _days(assessment: Assessment, done: Progress) -> None:
    session, survey, ship = access.session(), done.survey, assessment.particulars.name
    st.subheader("Days of gauging")
    grids.table(done.days)
    if survey.signed_by or not session.may(Action.RECORD):
        return
    others = [
        other
        for other in open_surveys.surveys_in_force(assessment.facts)[::-1]
        if other != survey and not other.signed_by and open_surveys.near_enough(survey, other.days)
    ]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if others:
            other = st.selectbox("Another open survey", others, None, title, width=340)
            if st.button("Join it to this one", disabled=not other) and other:
                joined = open_surveys.join_surveys(session, ship, survey.last, other.last)
                show.done(f"They are one survey now: {title(joined)}.")
        if len(survey.days) > 1:
            day = st.selectbox("A day that does not belong", survey.days, None, show.day, width=220)
            if st.button("Make it a survey of its own", disabled=not day) and day:
                open_surveys.separate_day(session, ship, day)
                show.done(f"{show.day(day)} is a survey of its own.")


def title(survey: Survey) -> str:
    days = " to ".join(dict.fromkeys(map(show.day, (survey.first, survey.last))))
    return survey.title.replace(survey.dates, days)
