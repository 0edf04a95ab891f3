"""The answers that were saved for each layout, to change or delete."""

import streamlit as st

import importers
from dashboards import access, show
from monitor.usecases.admin.answers import saved_answers, set_answers

_FORGET = "No answer"


def editor() -> None:
    session = access.session()
    layouts = saved_answers(session)
    if not layouts:
        show.text(
            "No answers are saved. They are saved when you store a survey with labels changed."
        )
        return
    show.note(
        "Answers are used for a table with just these headings. Stored surveys stay as they were "
        "read: to read one differently, withdraw it under Records and import it again."
    )
    for at, saved in enumerate(layouts):
        with st.form(show.fresh(f"answers-{at}")):
            show.text(f"For {saved.name}")
            meanings = {}
            with st.container(horizontal=True, gap="xsmall"):
                for heading, meaning in saved.meanings.items():
                    said = importers.MEANINGS.get(meaning, meaning)
                    choices = list(dict.fromkeys([said, _FORGET, *importers.CHOICES]))
                    key = show.fresh(f"answers-{at}-{heading}")
                    chosen = st.selectbox(show.label(heading), choices, key=key, width=195)
                    if chosen != _FORGET:
                        meanings[heading] = meaning if chosen == said else chosen
            with st.container(horizontal=True):
                if st.form_submit_button("Save the answers"):
                    set_answers(session, saved.headings, meanings)
                    show.done(f"The answers for {saved.name} are saved.")
                if st.form_submit_button("Delete them"):
                    set_answers(session, saved.headings, {})
                    show.done(f"The answers for {saved.name} are deleted.")
