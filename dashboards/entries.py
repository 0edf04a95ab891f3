"""Forms that record something about one part, and the findings that they leave."""

import io
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st
from PIL import Image, ImageOps

from dashboards import access, show
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.renewals import record_renewal
from monitor.usecases.records.findings import LARGEST_PHOTOGRAPH_MB, add_finding, close_finding
from monitor.usecases.records.surveys import original
from monitor.usecases.session import Action
from monitor.vocabulary.files import Source
from monitor.vocabulary.terms import FindingKind, RepairKind

EARLIEST, LATEST = date(1900, 1, 1), date(2200, 1, 1)
_PHOTOGRAPH_PX = 320


def day_input(words: str, value: date | None, **options: Any) -> date | None:
    """Streamlit's own range is only ten years each way."""
    options = {"min_value": EARLIEST, "max_value": LATEST, "width": 170, **options}
    day = st.date_input(words, value, format="YYYY-MM-DD", **options)
    return day if isinstance(day, date) else None


def _day_to_record(words: str) -> date | None:
    """Blank at first: in place of a date that it rejects, the field would send its last one."""
    return day_input(words, None, required=True)


def _upright(content: bytes) -> Image.Image:
    """Streamlit's own shrinking drops the camera's note of which way is up."""
    with Image.open(io.BytesIO(content)) as photograph:
        photograph.thumbnail((2 * _PHOTOGRAPH_PX, 2 * _PHOTOGRAPH_PX))
        return ImageOps.exif_transpose(photograph).convert("RGBA")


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
                    st.image(_upright(original(session, ship, digest)), width=_PHOTOGRAPH_PX)
            closable = finding["open"] and session.may(Action.RECORD)
            key = show.fresh(f"close-{finding['finding_id']}")
            if closable and st.button("Close this finding", key=key):
                with show.refusals():
                    close_finding(session, ship, finding["finding_id"], date.today())
                    show.done("The finding is closed, and stays on record.")


def finding_form(ship: str, part_id: int) -> None:
    with st.form(show.fresh(f"finding-{part_id}")):
        with st.container(horizontal=True):
            kinds = [kind.value for kind in FindingKind]
            kind = st.selectbox("Kind", kinds, format_func=str.capitalize, width=170)
            day = _day_to_record("Seen on")
        words = st.text_area("What was seen")
        files = st.file_uploader(
            "Photographs",
            ["jpg", "jpeg", "png"],
            accept_multiple_files=True,
            max_upload_size=LARGEST_PHOTOGRAPH_MB,
        )
        if st.form_submit_button("Add to the record", type="primary"):
            if day is None:
                st.error("Give the date on which it was seen.")
                return
            with show.refusals():
                photographs = [Source(file.name, file.getvalue()) for file in files]
                add_finding(access.session(), ship, part_id, day, kind, words, photographs)
                show.done(f"The {kind} of {show.day(day)} is on record.")


def renewal_form(ship: str, part_id: int, part: "pd.Series[Any]") -> None:
    usual_mm = part.as_built_mm if pd.notna(part.as_built_mm) else None
    with st.form(show.fresh(f"renewal-{part_id}")):
        with st.container(horizontal=True):
            kinds = [kind.value for kind in RepairKind]
            kind = st.selectbox("Repair", kinds, format_func=str.capitalize, width=170)
            day = _day_to_record("Fitted on")
            thickness_mm = st.number_input(
                "Thickness fitted (mm)", value=usual_mm, step=0.5, format="%g", width=190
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
