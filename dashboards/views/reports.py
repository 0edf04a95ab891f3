"""Reports and templates to download."""

from collections.abc import Callable, Hashable
from datetime import date
from functools import partial

import streamlit as st

from dashboards import access, address, downloads, show
from dashboards.dock import issuing
from monitor.reports import fleet_summary, ship_reports, templates
from monitor.reports.blocks import Document
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.fleet.summary import Fleet, fleet


def offer(words: str, name: str, basis: Hashable, write: Callable[[], Document]) -> None:
    """Write on a click, then offer the file beside its warnings, for as long as `basis` stands."""
    key, slot = f"report {words}", st.empty()
    kept = st.session_state.get(key)
    if kept is None or kept[0] != basis:
        if not slot.button(f"Write the {words}"):
            return
        with slot, st.spinner("Writing"):
            kept = st.session_state[key] = (basis, write())
    document: Document = kept[1]
    with slot.container():
        downloads.button(f"Download the {words}", lambda: document.content, name, type="primary")
        show.bullets(document.warnings)


def of_the_ship(latest: Assessment, on: date | None) -> None:
    session, ship = access.session(), latest.particulars.name
    stem = downloads.file_name(ship, on or latest.last_survey or "")
    basis = (ship, latest.facts.version, on)
    left, right = st.columns(2, border=True)
    with left, show.refusals():
        st.subheader("Survey condition report")
        show.note("Verdicts, drawings, longitudinal strength and outlook.")
        appendix = st.checkbox("Add every reading as an appendix")
        offer(
            "condition report (PDF)",
            f"{stem}-condition.pdf",
            (*basis, appendix),
            lambda: ship_reports.condition_report(session, ship, on, appendix),
        )
    with right, show.refusals():
        st.subheader("Thickness report")
        show.note("A summary, and the readings on IACS TM forms with R and S marks.")
        offer(
            "TM forms (Excel)",
            f"{stem}-tm-forms.xlsx",
            basis,
            lambda: ship_reports.excel_report(session, ship, on),
        )
    issuing.issued(latest)
    address.link(
        "survey", "The Executive Hull Summary, and sign-off", **address.carried(), tab="Sign-off"
    )


def of_the_fleet() -> None:
    session = access.session()

    def summary(write: Callable[[Fleet], Document]) -> Document:
        return write(fleet(session))

    st.subheader("Fleet summary")
    show.note("Every ship that you may see: verdicts, surveys due, steel and cost by year.")
    with st.container(horizontal=True):
        for words, suffix, write in (
            ("PDF", "pdf", fleet_summary.as_pdf),
            ("Excel", "xlsx", fleet_summary.as_excel),
        ):
            with st.container(width="content"):
                # A new basis on every run: any ship may have changed since the last.
                offer(
                    f"fleet summary ({words})",
                    f"fleet-{date.today()}.{suffix}",
                    object(),
                    partial(summary, write),
                )


def to_fill_in(latest: Assessment) -> None:
    stem = downloads.file_name(latest.particulars.name)
    st.subheader("Workbooks to fill in")
    show.note(
        "A survey with this ship's members and limits; and her ship workbook, to revise and import."
    )
    with st.container(horizontal=True):
        survey, workbook = templates.survey_template, templates.ship_template
        downloads.button("Survey template", lambda: survey(latest), f"{stem}-survey.xlsx")
        downloads.button("Ship workbook", lambda: workbook(latest), f"{stem}-ship.xlsx")


latest = address.ship()
beside = address.heading(latest, "Reports")
of_the_ship(latest, address.dated(latest, beside).on)
left, right = st.columns(2, border=True)
with left, show.refusals():
    of_the_fleet()
with right:
    to_fill_in(latest)
