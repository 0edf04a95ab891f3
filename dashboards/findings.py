"""A part's findings with their photographs, and the forms that add and change them."""

from datetime import date
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dashboards import access, downloads, entries, show
from importers.locations import parse_location
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.records import findings, photographs
from monitor.usecases.records.surveys import original
from monitor.usecases.session import Action
from monitor.vocabulary.files import Source
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import FindingKind

_PHOTOGRAPH_PX = 320
# Over our own limit, and for any type of file: what the field itself turns away is easily missed,
# and the finding would be saved without it.
_LARGEST_UPLOAD_MB = 200


def listed(assessment: Assessment, rows: pd.DataFrame) -> None:
    ship = assessment.particulars.name
    for finding in rows[::-1].to_dict("records"):
        with st.container(border=True):
            state = (
                "open" if finding["open"] else "steel renewed" if finding["cut_out"] else "closed"
            )
            about = (finding["point"], show.day(finding["date"]), finding["author"])
            show.note(
                " · ".join([f"{finding['kind'].capitalize()}, {state}", *filter(None, about)])
            )
            show.text(finding["text"])
            _photographs(assessment, finding["finding_id"])
            if access.session().may(Action.RECORD):
                with show.refusals():
                    _changes(ship, finding)


def _photographs(assessment: Assessment, finding_id: int) -> None:
    session, ship, rows = (
        access.session(),
        assessment.particulars.name,
        assessment.facts.photographs,
    )
    with st.container(horizontal=True):
        for at, shot in rows[rows.finding_id == finding_id].iterrows():
            fetch = partial(original, session, ship, shot.sha256)
            with st.container(width=_PHOTOGRAPH_PX, gap="xxsmall"):
                st.image(photographs.as_jpeg(fetch(), 2 * _PHOTOGRAPH_PX), width=_PHOTOGRAPH_PX)
                if st.button("Full size", key=f"photograph-{at}"):
                    _full_size(fetch(), shot["name"])


@st.dialog("Photograph", width="large")
def _full_size(content: bytes, name: str) -> None:
    st.image(photographs.as_jpeg(content), width="stretch")
    downloads.button("The original file", lambda: content, downloads.file_name(name))


def _changes(ship: str, finding: dict[Any, Any]) -> None:
    session, number = access.session(), finding["finding_id"]
    if st.toggle("Edit it, or add photographs", key=show.fresh(f"editing-{number}")):
        with st.form(show.fresh(f"edit-{number}")):
            kind, day, where, words, files = _fields(finding)
            if st.form_submit_button("Save the changes") and day:
                location = None if where == finding["point"] else parse_location(where)
                findings.edit_finding(session, ship, number, day, kind, words, files, location)
                show.done(f"The finding is changed{_stored(files)}.", on=day)
    if pd.notna(finding["closed_on"]):
        if st.button("Open it again", key=show.fresh(f"reopen-{number}")):
            findings.reopen_finding(session, ship, number)
            show.done("The finding is open again.")
    elif finding["open"]:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            day = entries.day_input("Closed on", date.today(), key=show.fresh(f"closed-{number}"))
            if st.button("Close this finding", key=show.fresh(f"close-{number}")) and day:
                findings.close_finding(session, ship, number, day)
                show.done(
                    f"The finding is closed from {show.day(day)}, and stays on record.", on=day
                )


def _fields(finding: dict[Any, Any]) -> tuple[str, date | None, str, str, list[Source]]:
    with st.container(horizontal=True):
        kinds = [kind.value for kind in FindingKind]
        at = kinds.index(finding.get("kind", kinds[0]))
        kind = st.selectbox("Kind", kinds, at, str.capitalize, width=170)
        if finding:
            day = entries.day_input("Seen on", finding["date"].date(), required=True)
        else:
            day = entries.day_to_record("Seen on")
        where = st.text_input(
            "Where", finding.get("point", ""), placeholder="Fr.80, aft", width=220
        )
    words = st.text_area("What was seen", finding.get("text", ""))
    files = st.container(key=f"photographs-{finding.get('finding_id')}").file_uploader(
        f"Photographs: JPEG, PNG or HEIC, up to {photographs.LARGEST_MB} MB each",
        accept_multiple_files=True,
        max_upload_size=_LARGEST_UPLOAD_MB,
    )
    return kind, day, where, words, [Source(file.name, file.getvalue()) for file in files]


def _stored(files: list[Source]) -> str:
    """Always said, so that an upload that broke off is noticed."""
    return f", with {counted(len(files), 'new photograph') if files else 'no new photograph'}"


def form(ship: str, part_id: int) -> None:
    with st.form(show.fresh(f"finding-{part_id}")), show.refusals():
        kind, day, where, words, files = _fields({})
        if st.form_submit_button("Add to the record", type="primary"):
            if day is None:
                st.error("Give the date on which it was seen.")
                return
            location = parse_location(where)
            findings.add_finding(access.session(), ship, part_id, day, kind, words, files, location)
            show.done(f"The {kind} of {show.day(day)} is on record{_stored(files)}.", on=day)
