"""Correct one reading, or set it aside. Its file and the trail keep the original."""

from typing import Any

import pandas as pd
import streamlit as st

from dashboards import access, show
from monitor.usecases.intake import settling
from monitor.vocabulary.problems import Refused


def form(ship: str, readings: pd.DataFrame) -> None:
    """`readings` are a `PartRecord`'s."""
    rows: list[Any] = list(readings[::-1].itertuples())
    words = {
        row.number: ", ".join(
            filter(
                None,
                [show.day(row.date), row.location, row.kind, show.figure(row.gauged_mm, "g", "mm")],
            )
        )
        + f" (no. {row.number})"
        for row in rows
    }
    with st.form(show.fresh("correct")), show.refusals():
        st.subheader("Correct a reading")
        with st.container(horizontal=True):
            number = st.selectbox("Reading", list(words), None, words.__getitem__, width=400)
            gauged_mm = st.number_input("It should be (mm)", value=None, format="%g", width=170)
        reason = st.text_input("Why")
        with st.container(horizontal=True):
            corrected = st.form_submit_button("Correct it", type="primary")
            set_aside = st.form_submit_button("Set it aside")
        if corrected and number and gauged_mm is not None:
            settling.correct_reading(access.session(), ship, number, gauged_mm, reason)
            show.done(f"The reading is now {gauged_mm:g} mm. The original stays in the trail.")
        elif set_aside and number:
            settling.set_aside(access.session(), ship, [number], reason)
            show.done("The reading no longer counts, and stays on record.")
        elif corrected or set_aside:
            raise Refused("Choose the reading and, to correct it, give its thickness.")
