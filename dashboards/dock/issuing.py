"""Writing a survey's summary, reading its draft, signing it off, and amending it."""

from functools import partial

import streamlit as st

from dashboards import access, downloads, entries, show
from monitor.reports import ship_reports
from monitor.reports.hull_summary.sheets import hull_summary
from monitor.reports.pdf import as_pdf, as_pictures
from monitor.surveys.held import Survey, latest_survey, summary_texts
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.signed import issues_of
from monitor.usecases.plan.progress import cautions
from monitor.usecases.records import open_surveys, signing
from monitor.usecases.session import Action
from monitor.vocabulary import summary_texts as fields
from monitor.vocabulary.problems import Problem, Refused, Severity

_MOST_PAGES = 12


def _survey(assessment: Assessment) -> Survey:
    survey = latest_survey(assessment.surveys)
    assert survey is not None
    return survey


def texts_tab(assessment: Assessment) -> None:
    session, survey = access.session(), _survey(assessment)
    stored = summary_texts(assessment.facts, survey)
    key = show.fresh(f"texts-{survey.number}")
    # The fields keep what they first showed, so that another's text never wipes out a draft.
    seen = st.session_state.setdefault(f"{key}-seen", stored)
    locked = bool(survey.signed_by) or not session.may(Action.RECORD)
    typed = {}
    with st.form(key):
        for label, hint in fields.PARAGRAPHS.items():
            if label != fields.PIPING or assessment.particulars.is_tanker or label in stored:
                typed[label] = st.text_area(
                    label, seen.get(label, ""), placeholder=hint, disabled=locked
                )
        for column, who in zip(st.columns(2), fields.SIGNATORIES, strict=True):
            for label in (f"{who}, {line}" for line in fields.SIGNATORY_LINES):
                typed[label] = column.text_input(label, seen.get(label, ""), disabled=locked)
        if st.form_submit_button("Save the texts", type="primary", disabled=locked):
            changed = {label: it for label, it in typed.items() if it != seen.get(label, "")}
            told = st.session_state.get(f"{key}-told", seen)
            st.session_state[f"{key}-told"] = stored
            ship = assessment.particulars.name
            open_surveys.write_summary_texts(session, ship, survey.last, changed, told)
            show.done("The summary's texts are saved.")


def issued(assessment: Assessment, survey_no: int | None = None) -> None:
    """A button for each document that was ever issued."""
    session, ship = access.session(), assessment.particulars.name
    surveys = {it.number: it for it in open_surveys.surveys_in_force(assessment.facts)}
    for issue in reversed(issues_of(assessment.facts, survey_no)):
        if not (survey := surveys.get(issue.survey_no)):
            continue
        show.note(
            f"{survey.title}. {issue.name}, signed off by {issue.signed_by} on "
            f"{show.day(issue.signed_at)}. {issue.reason}"
        )
        with st.container(horizontal=True):
            for what, sha256 in (
                ("summary", issue.summary_sha256),
                ("report", issue.report_sha256),
            ):
                fetch = (session, ship, survey.last, issue.revision, what == "summary")
                if sha256:
                    downloads.button(
                        f"Issued {what}" + f", revision {issue.revision}" * bool(issue.revision),
                        partial(signing.issued_report, *fetch),
                        f"{downloads.file_name(ship, survey.last, what, issue.name)}.pdf",
                        key=f"issued-{survey.number}-{issue.revision}-{what}",
                    )


def sign_off_tab(assessment: Assessment) -> None:
    survey = _survey(assessment)
    issued(assessment, survey.number)
    if not access.session().may(Action.RECORD):
        show.text("Only a surveyor signs a survey off, or amends one.")
    elif survey.signed_by:
        _amendment(assessment, survey)
    else:
        _draft(assessment, survey)


def _amendment(assessment: Assessment, survey: Survey) -> None:
    with st.form(show.fresh("amend")):
        st.subheader("Amend this survey")
        show.note("It is opened again, and then signed as a revision. What was issued is kept.")
        reason = st.text_input("Reason for the amendment")
        if st.form_submit_button("Open it again"):
            ship = assessment.particulars.name
            revision = signing.amend(access.session(), ship, survey.last, reason)
            show.done(f"The survey is open again, for revision {revision}.")


def _draft(assessment: Assessment, survey: Survey) -> None:
    session, facts, ship = access.session(), assessment.facts, assessment.particulars.name
    usual = signing.draft_of(facts, survey.last).issue.completed_on
    key = show.fresh(f"draft-{survey.number}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        completed_on = entries.day_input("Completed on", usual) or usual
        if st.button("Show the draft", type="primary"):
            draft = signing.draft_of(facts, survey.last, completed_on)
            with st.spinner("Writing the draft"):
                st.session_state["draft"] = key, draft, as_pictures(*hull_summary(draft))
    show.note("Repairs, findings and decisions up to that day belong to the survey.")
    kept, draft, pages = st.session_state.get("draft", ("", None, []))
    if kept != key:
        return
    if draft.assessment.facts.version == facts.version and draft.issue.completed_on != completed_on:
        return
    show.problems([Problem(it, severity=Severity.WARNING) for it in cautions(draft.assessment)])
    stem = downloads.file_name(ship, survey.last, "draft")
    with st.container(horizontal=True):
        for words, write in (
            ("condition report", lambda: ship_reports.draft_report(session, draft).content),
            ("summary", lambda: as_pdf(*hull_summary(draft)).content),
        ):
            downloads.button(f"Draft {words} (PDF)", write, f"{stem}-{words.split()[-1]}.pdf")
    for page in pages[:_MOST_PAGES]:
        with st.container(border=True, width=860):
            st.image(page, width="stretch")
    show.note("The rest of its lists of steel is in the PDF." * (len(pages) > _MOST_PAGES))
    if st.button("Sign off and lock", type="primary", key=f"{key}-{draft.code}"):
        try:
            with st.spinner("Issuing the report and the summary"):
                day = draft.issue.completed_on
                ship_reports.issue_report(session, ship, survey.last, day, draft.code)
        except Refused:
            del st.session_state["draft"]
            raise
        del st.session_state["draft"]
        show.done("The survey is signed off. Its report and its summary are kept as issued.")
