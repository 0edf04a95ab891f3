"""Dates to enter, and the form that records a repair."""

import math
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

import importers
from dashboards import access, show
from monitor.usecases.intake.renewals import Extent, record_renewal
from monitor.vocabulary.messages import called
from monitor.vocabulary.terms import RepairKind

EARLIEST, LATEST = date(1900, 1, 1), date(2200, 1, 1)


def day_input(words: str, value: date | None, **options: Any) -> date | None:
    """Streamlit's own range is only ten years each way."""
    options = {"min_value": EARLIEST, "max_value": LATEST, "width": 170, **options}
    day = st.date_input(words, value, format="YYYY-MM-DD", **options)
    return day if isinstance(day, date) else None


def day_to_record(words: str) -> date | None:
    """Blank at first: in place of a date that it rejects, the field would send its last one."""
    return day_input(words, None, required=True)


def renewal_form(ship: str, part_id: int, part: "pd.Series[Any]") -> None:
    usual_mm = part.as_built_mm if pd.notna(part.as_built_mm) else None
    with st.form(show.fresh(f"renewal-{part_id}")):
        show.text(f"A repair of {called(part)}")
        with st.container(horizontal=True):
            kinds = [kind.value for kind in RepairKind]
            kind = st.selectbox("Repair", kinds, format_func=str.capitalize, width=170)
            day = day_to_record("Fitted on")
            thickness_mm = st.number_input(
                "Thickness fitted (mm)", value=usual_mm, step=0.5, format="%g", width=190
            )
            grade = st.text_input("Grade", part.grade, width=120)
        show.note(
            "For an insert, say where it lies. With all of these blank, the whole part is new."
        )
        with st.container(horizontal=True):
            point = st.text_input("Point", placeholder="such as aft", width=170)
            sizes = [
                st.number_input(words, value=None, format="%g", width=130)
                for words in ("Frame from", "Frame to", "Length (m)", "Breadth (m)")
            ]
        if st.form_submit_button("Record the repair", type="primary"):
            if day is None or thickness_mm is None:
                st.error("Give the date and the thickness.")
                return
            with show.refusals():
                session = access.session()
                known = (math.nan if size is None else size for size in sizes)
                extent = Extent(importers.parse_location(point), *known)
                warnings = record_renewal(
                    session, ship, part_id, day, thickness_mm, grade, kind, extent
                )
                said = f"The {kind} of {show.day(day)} is on record for {called(part)}."
                show.done(said, warnings, on=day)
