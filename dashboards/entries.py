"""Forms that record something about one part, and the findings that they leave."""

from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from dashboards import access, show
from monitor.usecases.assessment import Assessment
from monitor.usecases.findings import add_finding, close_finding
from monitor.usecases.intake_renewals import record_renewal
from monitor.usecases.session import Action
from monitor.usecases.surveys import original
from monitor.vocabulary.files import Source
from monitor.vocabulary.terms import FindingKind, RepairKind

EARLIEST, LATEST = date(1900, 1, 1), date(2200, 1, 1)


def day_input(words: str, value: date | None, **options: Any) -> date | None:
    """Streamlit's own range is only ten years each way."""
    options = {"min_value": EARLIEST, "max_value": LATEST, "width": 170, **options}
    day = st.date_input(words, value, format="YYYY-MM-DD", **options)
    return day if isinstance(day, date) else None


def findings(assessment: Assessment, rows: pd.DataFrame) -> None:
    session, ship = access.session(), assessment.particulars.name
    photographs = assessment.facts.photographs
    for finding in rows[::-1].to_dict("records"):
        with st.container(border=True):
            state = "open" if finding["open"] else "closed"
            kind = finding["kind"].capitalize()
            show.note(f"{kind}, {state} · {show.day(finding['date'])} · {finding['author']}")
            show.text(finding["text"])
            with st.container(horizontal=True):
                for digest in photographs.sha256[photographs.finding_id == finding["finding_id"]]:
                    st.image(original(session, ship, digest), width=320)
            closable = finding["open"] and session.may(Action.RECORD)
            if closable and st.button("Close this finding", key=f"close-{finding['finding_id']}"):
                with show.refusals():
                    close_finding(session, ship, finding["finding_id"], date.today())
                    show.done("The finding is closed, and stays on record.")


def finding_form(ship: str, part_id: int) -> None:
    with st.form(show.fresh(f"finding-{part_id}")):
        with st.container(horizontal=True):
            kinds = [kind.value for kind in FindingKind]
            kind = st.selectbox("Kind", kinds, format_func=str.capitalize, width=170)
            day = day_input("Seen on", date.today())
        words = st.text_area("What was seen")
        files = st.file_uploader("Photographs", ["jpg", "jpeg", "png"], accept_multiple_files=True)
        if st.form_submit_button("Add to the record", type="primary"):
            with show.refusals():
                photographs = [Source(file.name, file.getvalue()) for file in files]
                seen = day or date.today()
                add_finding(access.session(), ship, part_id, seen, kind, words, photographs)
                show.done(f"The {kind} is on record.")


def renewal_form(ship: str, part_id: int, part: "pd.Series[Any]") -> None:
    usual_mm = part.as_built_mm if pd.notna(part.as_built_mm) else None
    with st.form(show.fresh(f"renewal-{part_id}")):
        with st.container(horizontal=True):
            kinds = [kind.value for kind in RepairKind]
            kind = st.selectbox("Repair", kinds, format_func=str.capitalize, width=170)
            day = day_input("Fitted on", date.today())
            thickness_mm = st.number_input(
                "Thickness fitted (mm)", value=usual_mm, step=0.5, format="%.1f", width=190
            )
            grade = st.text_input("Grade", part.grade, width=120)
        if st.form_submit_button("Record the repair", type="primary"):
            if day is None or thickness_mm is None:
                st.error("Give the date and the thickness.")
                return
            with show.refusals():
                session = access.session()
                warnings = record_renewal(session, ship, part_id, day, thickness_mm, grade, kind)
                show.done(f"The {kind} of {show.day(day)} is on record.", warnings)
