"""When the next survey falls due, and what to gauge at it."""

from dataclasses import asdict
from datetime import date

import pandas as pd
import streamlit as st

from dashboards import address, downloads, grids, show
from dashboards.charts import base, planning
from monitor.reports.templates import survey_template
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.extent import shortfall, survey_dates
from monitor.usecases.plan.to_gauge import gauge_next
from monitor.vocabulary.messages import counted

LISTED = ["member", "side", "part", "reason", "space", "probability_renew", "pattern", "rule"]


def to_gauge(latest: Assessment) -> None:
    listed = gauge_next(latest, date.today())
    parts = listed.parts
    show.text(f"{show.days_in(listed.title)}: {counted(len(parts))} to gauge.")
    if len(parts):
        name = downloads.file_name(latest.particulars.name, "to gauge")
        downloads.button(
            "Survey template of these parts (Excel)",
            lambda: survey_template(latest, listed),
            f"{name}.xlsx",
            type="primary",
        )
        address.open_part(latest, grids.grid(parts, LISTED, click="to gauge", rows=10))
        reasons = parts.groupby(["reason", "pattern", "rule"], sort=False).size().rename("parts")
        with st.expander("The reasons, with their patterns of readings"):
            grids.table(reasons.reset_index(), ["reason", "parts", "pattern", "rule"])
    if listed.in_words:
        st.subheader("Also to be gauged")
        show.bullets(listed.in_words)


def last_extent(latest: Assessment) -> None:
    if gaps := shortfall(latest):
        rows = pd.DataFrame(map(asdict, gaps))
        grids.table(rows, ["survey", "requirement", "outcome", "detail", "rule"])
    elif latest.last_survey:
        show.text("No shortfall against the minimum extent was found in the latest survey.")
    else:
        show.text("No survey is on record.")


def windows(latest: Assessment) -> None:
    columns = ["survey", "opens", "due", "closes", "state", "gauged_on", "rule"]
    grids.grid(survey_dates(latest, date.today()).table[::-1], columns, rows=20)


latest = address.ship()
address.heading(latest, "What to gauge next")
dates = survey_dates(latest, date.today())
if dates.entries:
    upcoming = {"Next survey": dates.next_survey, "Next with gauging": dates.next_gauging}
    show.metrics(
        *(
            (words, window.name, f"{show.day(window.opens)} to {show.day(window.closes)}")
            for words, window in upcoming.items()
            if window
        )
    )
    base.draw(planning.calendar(dates.table, date.today()))
show.note(show.days_in(dates.note))
show.tabs(
    {"To gauge": to_gauge, "Latest survey's extent": last_extent, "Calendar": windows}, latest
)
