"""Gauging reports: what they say, and the verdict that storing them would give."""

from collections.abc import Mapping
from datetime import date

import streamlit as st

from dashboards import access, grids, matches, show
from dashboards.dock.progress import title
from dashboards.importing.sheet_view import sheets_as_read
from dashboards.importing.steps import attempt, finish, go_on, verdict, worst_parts
from dashboards.questions import Questions
from monitor.usecases.admin.answers import keep_answers
from monitor.usecases.intake.settling import unreached
from monitor.usecases.intake.survey import SurveyIntake, check, import_survey
from monitor.usecases.records.open_surveys import near_enough, surveys_in_force
from monitor.vocabulary.files import SurveyFile
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import errors
from monitor.vocabulary.units import unit_of


def survey(files: list[SurveyFile], questions: Questions, *, last: bool) -> None:
    session = access.session()
    named = next((said for file in files if (said := file.cover.ship or file.cover.imo)), "")
    with st.container(horizontal=True):
        ship = questions.ask_ship(may_be_new=True, named=named)
        questions.ask_day()
        beside_the_day = st.container(width="content")
    into: date | None = None

    def run(ticked: Mapping[str, str], *, dry_run: bool = True) -> SurveyIntake:
        with st.spinner("Checking" if dry_run else "Storing"):
            return import_survey(
                session,
                files,
                ship=ship,
                on=questions.day,
                revision=questions.revision,
                into=into,
                matches=ticked,
                dry_run=dry_run,
            )

    # The matches are ticked further down the page, and all above them depends on them.
    asking, result = st.container(), st.container()
    sheets_as_read(files, questions)
    intake, problems = attempt(lambda: run({}))
    ticked: dict[str, str] = {}
    if intake and intake.dates:
        basis = (intake.ship, *(file.source.sha256 for file in files))
        ticked = matches.editor(intake.assessment, show.fresh(f"matches-{hash(basis)}")) or {}
        with beside_the_day:
            into = _survey_to_join(intake, questions)
    if ticked or into:
        intake, problems = attempt(lambda: run(ticked))
    problems = intake.problems if intake else problems
    with asking:
        questions.ask(problems)
    with result:
        if intake and intake.dates:
            _preview(intake, len(ticked))
        show.problems(problems)
        if intake is None:
            show.note(
                "Nothing is stored yet. If you mend a file, remove it above and drop it again."
            )
            _on_their_own(files)
    if intake is None:
        return
    if not intake.dates:
        if not last:
            go_on(intake.ship, *files)
        return
    _details(intake)
    # A click is for the preview that was on show. One that a last edit overtook is void.
    shown = (intake.ship, *intake.dates, questions.changes, into, *ticked.items())
    if st.button("Store the survey", key=questions.key(f"store-{hash(shown)}"), type="primary"):
        stored = run(ticked, dry_run=False)
        keep_answers(session, files)
        if last:
            finish(stored.ship, f"Stored: {_readings_of(stored)}", gauged=stored.parts)
        go_on(stored.ship, *files)


def _survey_to_join(intake: SurveyIntake, questions: Questions) -> date | None:
    """Offered where an open survey is near, and the files would not join it by themselves."""
    near = {
        title(found): found.last
        for found in surveys_in_force(intake.assessment.facts)[::-1]
        if not (found.signed_by or set(found.days) & set(intake.dates))
        and near_enough(found, intake.dates)
    }
    if not near:
        return None
    key = questions.key(f"into-{intake.ship}")
    chosen = st.selectbox(
        "Add to an open survey", list(near), None, placeholder="No", key=key, width=360
    )
    return near[chosen] if chosen else None


def _readings_of(intake: SurveyIntake) -> str:
    days = " and ".join(map(show.day, intake.dates))
    ship = intake.ship + ", a new ship" * (intake.created and not intake.stored)
    return f"{counted(intake.readings_read, 'reading')} of {ship}, {days}."


def _preview(intake: SurveyIntake, ticked: int) -> None:
    show.use_unit(unit_of(intake.assessment.particulars))
    lines = [_readings_of(intake)]
    if ticked:
        lines.append(f"With your {counted(ticked, 'ticked match', 'ticked matches')}.")
    if (beside := st.query_params.get("ship")) not in (None, intake.ship):
        lines.append(f"It goes to {intake.ship}, not to {beside}, which is chosen in the sidebar.")
    verdict(intake.parts, lines)


def _details(intake: SurveyIntake) -> None:
    st.subheader("What will be stored")
    worst_parts(intake.parts)
    left = unreached(intake.assessment)
    if len(left := left[left.part_id.isin(intake.parts.index)]):
        show.text(
            f"This survey does not reach {counted(len(left), 'earlier failing reading')}. Once it "
            "is stored, say what happened on the To settle page."
        )
        grids.grid(
            left, ["member", "side", "part", "location", "date", "lowest_mm", "mark"], rows=6
        )
    with st.expander(f"What was understood: {counted(len(intake.tables_read), 'table')}"):
        show.bullets(intake.tables_read)
    if intake.shortfalls:
        count = counted(len(intake.shortfalls), "requirement")
        with st.expander(f"Minimum extent: {count} short or not checked"):
            show.bullets(intake.shortfalls)


def _on_their_own(files: list[SurveyFile]) -> None:
    """A file with no ship or date can still be judged on the limits that it carries."""
    if any(errors(file.problems) for file in files):
        return
    intake, _ = attempt(lambda: check(files))
    if intake is not None and intake.parts.renewal_mm.notna().any():
        show.use_unit(unit_of(intake.assessment.particulars))
        st.subheader("On the files' own limits")
        verdict(intake.parts, [f"{counted(intake.readings_read, 'reading')}."])
        worst_parts(intake.parts)
