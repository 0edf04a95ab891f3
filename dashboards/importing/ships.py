"""A ship workbook, new or revised."""

import streamlit as st

from dashboards import access, show
from dashboards.importing.steps import attempt, finish, go_on
from dashboards.questions import Questions
from monitor.usecases.intake.ship import import_ship
from monitor.vocabulary.files import ShipFile
from monitor.vocabulary.messages import counted


def ship_workbook(file: ShipFile, questions: Questions, *, last: bool) -> None:
    session = access.session()
    intake, problems = attempt(lambda: import_ship(session, file, dry_run=True))
    st.subheader("Ship workbook")
    questions.ask(problems)
    show.problems(intake.problems if intake else problems)
    if intake is None:
        return
    show.text(f"{'A new ship:' if intake.created else 'A revision of'} {intake.ship}")
    show.metrics(
        ("Members", f"{intake.members:,}"),
        (
            "Parts",
            f"{intake.parts:,}",
            f"{intake.changed_parts:,} changed or removed" * (not intake.created),
        ),
        ("Sections", f"{intake.sections}"),
    )
    # A yes holds for the members that were on show, and never for others.
    key, agreed = questions.key(f"{file.source.sha256}-{hash(tuple(intake.removed))}"), True
    if removed := intake.removed:
        with st.expander("The members that are removed"), st.container(height=240, border=False):
            show.bullets(removed)
        words = f"Yes, remove {counted(len(removed), 'member')} from {intake.ship}"
        agreed = st.checkbox(show.label(words), key=f"{key}-remove")
    if (
        st.button("Store the ship", key=f"{key}-store", type="primary", disabled=not agreed)
        and agreed
    ):
        import_ship(session, file)
        if last:
            same = any(problem.code == "already-imported" for problem in intake.problems)
            finish(intake.ship, "Nothing changed." if same else f"{intake.ship} is stored.")
        go_on(intake.ship, file)
