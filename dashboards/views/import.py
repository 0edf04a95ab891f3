"""Drop files of any kind, see how they were read, settle what is open, then confirm."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

import importers
from dashboards import access, downloads, particulars, show
from dashboards.importing import lists, saved_answers, ships, surveys
from dashboards.importing.steps import finish, is_stored
from dashboards.questions import Questions
from importers import Kind
from monitor.reports.templates import ship_template, survey_template
from monitor.usecases.session import Action
from monitor.vocabulary.files import Source


def read(sources: list[Source], questions: Questions) -> list[tuple[Kind, Any]]:
    """In the order in which they are to be stored."""
    options, kinds = questions.options, [questions.kind(it.sha256) for it in sources]
    basis = ([(source.name, source.sha256) for source in sources], options, kinds)
    if st.session_state.get("read", (None,))[0] != basis:
        with st.spinner("Reading"):
            said = st.empty()
            telling = replace(options, progress=said.text)
            files = [
                importers.read_any(it, telling, kind)
                for it, kind in zip(sources, kinds, strict=True)
            ]
            said.empty()
        st.session_state["read"] = (basis, files)
    return sorted(st.session_state["read"][1], key=lambda it: list(Kind).index(it[0]))


def kinds(files: list[tuple[Kind, Any]], questions: Questions) -> None:
    taken = " and ".join(dict.fromkeys(f"a {kind}" for kind, _ in files))
    with st.expander(f"Read as {taken}"), st.container(horizontal=True):
        for kind, file in files:
            st.selectbox(
                show.label(f"{file.source.name} is a"),
                [it.value for it in Kind],
                None,
                key=questions.key(f"kind-{file.source.sha256}"),
                placeholder=f"{kind}, by its headings",
                width=320,
            )


def any_files(_: None) -> None:
    dropped = st.file_uploader(
        "Gauging reports, a ship workbook, or a list of renewals, name matches or limits",
        accept_multiple_files=True,
        key=show.fresh("files"),
    )
    if not dropped:
        show.note(
            "Excel, OpenDocument, CSV or PDF, as they were delivered. Drop all the files of one "
            "survey together."
        )
        with st.container(horizontal=True):
            downloads.button("Empty ship workbook", ship_template, "ship.xlsx")
            downloads.button("Empty survey list", lambda: survey_template(None), "survey.xlsx")
        return
    sources = list(
        {(it := Source(file.name, file.getvalue())).sha256: it for file in dropped}.values()
    )
    questions = Questions(source.sha256 for source in sources)
    files = read(sources, questions)
    kinds(files, questions)
    for _kind, file in files:
        if is_stored(file):
            show.note(f"{file.source.name} is stored.")
    waiting = [(kind, file) for kind, file in files if not is_stored(file)]
    if not waiting:
        return
    kind, file = waiting[0]
    if kind is Kind.SURVEY:
        reports = [it for its_kind, it in waiting if its_kind is kind]
        surveys.survey(reports, questions, last=len(reports) == len(waiting))
    elif kind is Kind.SHIP:
        ships.ship_workbook(file, questions, last=len(waiting) == 1)
    else:
        lists.a_list(kind, file, questions, last=len(waiting) == 1)


def new_ship(_: None) -> None:
    show.note("Her members can follow, from the Model page, a ship workbook or TM forms.")
    if created := particulars.new_ship_form():
        finish(created[0], f"{created[0]} is created.", created[1])


show.title("Import", "Nothing is stored until you confirm, and then all of it or none.")
show.what_was_done()
if access.session().may(Action.RECORD):
    TABS: dict[str, Callable[[None], None]] = {
        "Files": any_files,
        "Saved answers": lambda _: saved_answers.editor(),
    }
    if access.session().may(Action.ADMINISTER):
        TABS["New ship by hand"] = new_ship
    show.tabs(TABS, None)
else:
    show.text("Surveyors and administrators import. Your account reads and plans.")
