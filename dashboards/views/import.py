"""Drop files, see what was understood, settle what is open, then confirm."""

from collections.abc import Callable
from typing import TypeVar

import pandas as pd
import streamlit as st

import importers
from dashboards import access, downloads, grids, matches, particulars, place, show
from dashboards.questions import Questions
from monitor.reports.templates import ship_template, survey_template
from monitor.usecases.admin.accounts import save_mapping
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.members import verdict_of, worst_first
from monitor.usecases.intake import aliases
from monitor.usecases.intake import renewals as intake_renewals
from monitor.usecases.intake import ship as intake_ship
from monitor.usecases.intake import survey as intake_survey
from monitor.usecases.session import Action
from monitor.vocabulary.files import ShipFile, Source, SurveyFile
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Problem, Refused, errors
from monitor.vocabulary.terms import Status

T = TypeVar("T")
PREVIEWED = [
    "member", "side", "part", "status", "allowance_used", "as_built_mm", "lowest_mm", "renewal_mm",
    "margin_mm", "limit_source", "note",
]  # fmt: skip
LISTS = {
    "Renewals": "Member, Side, Part, Date and New thickness (mm).",
    "Name matches": "Each name in a report, beside the ship's member.",
    "Wastage limits": "The ship's own wastage table, or her owner's stricter limits.",
}


def attempt(action: Callable[[], T]) -> tuple[T | None, list[Problem]]:
    try:
        return action(), []
    except Refused as refusal:
        return None, refusal.problems


def finish(
    ship: str,
    sentence: str,
    warnings: list[Problem] | None = None,
    gauged: pd.DataFrame | None = None,
) -> None:
    def outcome() -> None:
        if gauged is not None:
            verdict(gauged, [], "This survey, as stored. ")
            grids.grid(worst_first(gauged), PREVIEWED, rows=5)
        show.of_the_ship(assess(access.session(), ship), "The ship now: ")
        with st.container(horizontal=True):
            place.link("ship", "Open the ship", ship=ship)
            place.link("reports", "Write the report", ship=ship)

    st.query_params.from_dict({"ship": ship})
    show.done(sentence, warnings or [], outcome)


def read(sources: list[Source], options: importers.Options) -> list[SurveyFile | ShipFile]:
    """A file with no readings, but with a ship's name and members, is a ship workbook."""

    def one(source: Source) -> SurveyFile | ShipFile:
        survey = importers.read_survey(source, options)
        if survey.readings.empty:
            ship = importers.read_ship(source, options)
            if ship.particulars.name and len(ship.parts):
                return ship
        return survey

    basis = ([(source.name, source.sha256) for source in sources], options)
    if st.session_state.get("read", (None,))[0] != basis:
        with st.spinner("Reading"):
            st.session_state["read"] = (basis, [one(source) for source in sources])
    return list(st.session_state["read"][1])


def ship_workbook(file: ShipFile, questions: Questions, last: bool) -> bool:
    """True when there is nothing of it left to store."""
    session = access.session()
    intake, problems = attempt(lambda: intake_ship.import_ship(session, file, dry_run=True))
    if intake and file.source.sha256 in st.session_state.get(show.fresh("stored"), ()):
        return True
    st.subheader("Ship workbook")
    questions.ask(problems)
    show.problems(intake.problems if intake else problems)
    if intake is None:
        return False
    show.text(f"{'A new ship' if intake.created else 'A revision of'}: {intake.ship}")
    show.metrics(
        ("Members", f"{intake.members:,}"),
        ("Parts", f"{intake.parts:,}", f"{intake.changed_parts:,} changed" * (not intake.created)),
        ("Sections", f"{intake.sections}"),
    )
    if st.button("Store the ship", key=f"store-{file.source.sha256}", type="primary"):
        intake_ship.import_ship(session, file)
        if last:
            finish(intake.ship, f"{intake.ship} is stored.")
        st.session_state.setdefault(show.fresh("stored"), []).append(file.source.sha256)
        st.rerun()
    return False


def verdict(parts: pd.DataFrame, lines: list[str], lead: str = "") -> None:
    found = parts.status.value_counts()
    counts = {str(status): int(found.get(status, 0)) for status in Status}
    worst = next((status for status in Status if counts[status]), Status.NOT_GAUGED)
    if worst is Status.NOT_GAUGED and counts[Status.ACCEPTABLE]:
        worst = Status.ACCEPTABLE
    show.verdict(worst, lead + verdict_of(counts), lines)


def readings_of(intake: intake_survey.SurveyIntake) -> str:
    days = " and ".join(map(show.day, intake.dates))
    ship = intake.ship + ", a new ship" * (intake.created and not intake.stored)
    return f"{counted(intake.figures, 'reading')} of {ship}, {days}."


def as_matched(stored: intake_survey.SurveyIntake, files: list[SurveyFile]) -> pd.DataFrame:
    """The survey's parts, now that its readings are on the members that they were matched to."""
    ship = assess(access.session(), stored.ship)
    known, readings = ship.facts.files, ship.readings
    own = known.file_id[known.sha256.isin([file.source.sha256 for file in files])]
    gauged = readings.part_id[readings.file_id.isin(own)]
    return ship.parts[ship.parts.index.isin(gauged) | ship.parts.index.isin(stored.parts.index)]


def preview(intake: intake_survey.SurveyIntake, ticked: int) -> None:
    unjudged = (
        f"This preview does not yet hold your {counted(ticked, 'ticked match', 'ticked matches')}. "
        "A matched reading is judged on its member's limit once it is stored, and may call for "
        "renewal."
    )
    verdict(intake.parts, [readings_of(intake), *[unjudged] * bool(ticked)])
    with st.expander(f"What was understood: {counted(len(intake.tables_read), 'table')}"):
        show.bullets(intake.tables_read)
    if intake.shortfalls:
        with st.expander(f"Against the minimum extent: {counted(len(intake.shortfalls), 'point')}"):
            show.bullets(intake.shortfalls)
    grids.grid(worst_first(intake.parts), PREVIEWED, rows=8)


def survey(files: list[SurveyFile], questions: Questions) -> None:
    session = access.session()

    def run(dry_run: bool) -> intake_survey.SurveyIntake:
        with st.spinner("Checking" if dry_run else "Storing"):
            ship, day, revision = questions.ship, questions.day, questions.revision
            return intake_survey.import_survey(
                session, files, ship=ship, on=day, revision=revision, dry_run=dry_run
            )

    with st.container(horizontal=True):
        questions.ask_ship(may_be_new=True)
        questions.ask_day()
    asking = st.container()
    intake, problems = attempt(lambda: run(dry_run=True))
    problems = intake.problems if intake else problems
    with asking:
        questions.ask(problems, [heading for file in files for heading in file.unknown_headings])
    show.problems(problems)
    if intake is None:
        show.note("Nothing is stored yet. If you mend a file, remove it above and drop it again.")
        if not any(errors(file.problems) for file in files):
            on_their_own(files)
        return
    if not intake.dates:
        return
    above, basis = st.container(), (intake.ship, *(file.source.sha256 for file in files))
    confirmed = matches.editor(intake.assessment, show.fresh(f"matches-{hash(basis)}"))
    with above:
        preview(intake, len(confirmed or ()))
    if st.button("Store the survey", type="primary"):
        stored = run(dry_run=False)
        if questions.mapping:
            save_mapping(session, questions.options.mapping)
        warnings: list[Problem] = []
        if confirmed:
            said, refused = attempt(
                lambda: aliases.confirm_matches(session, stored.ship, confirmed)
            )
            warnings = said or refused
        finish(stored.ship, f"Stored: {readings_of(stored)}", warnings, as_matched(stored, files))


def on_their_own(files: list[SurveyFile]) -> None:
    """A file with no ship or date can still be judged on the limits that it carries."""
    intake, _ = attempt(lambda: intake_survey.check(files))
    if intake is not None and intake.parts.renewal_mm.notna().any():
        st.subheader("On the files' own limits")
        verdict(intake.parts, [f"{counted(intake.figures, 'reading')}."])
        grids.grid(worst_first(intake.parts), PREVIEWED, rows=8)


def a_list(kind: str, source: Source, questions: Questions) -> None:
    session, options = access.session(), questions.options
    reader = {"Renewals": importers.read_renewals, "Name matches": importers.read_aliases}
    file = reader.get(kind, importers.read_wastage)(source, options)
    questions.ask_ship(may_be_new=False)
    ship, problems = questions.ship, file.problems
    if ship and kind == "Renewals":
        intake, problems = attempt(
            lambda: intake_renewals.import_renewals(session, file, ship, dry_run=True)
        )
        problems = intake.problems if intake else problems
    questions.ask(problems)
    show.problems(problems)
    grids.grid(file.rows, list(file.rows.columns), rows=8)
    if ship and not errors(problems) and st.button(f"Store the {kind.lower()}", type="primary"):
        if kind == "Renewals":
            warnings = intake_renewals.import_renewals(session, file, ship).problems
        elif kind == "Name matches":
            warnings = aliases.import_aliases(session, file, ship)
        else:
            warnings = intake_ship.import_wastage(session, file, ship)
        finish(ship, f"The {kind.lower()} are stored for {ship}.", warnings)


def gauging_files(_: None) -> None:
    dropped = st.file_uploader(
        "Gauging reports on TM forms or as plain lists, or a ship workbook",
        accept_multiple_files=True,
        key=show.fresh("files"),
    )
    if not dropped:
        show.note(
            "Excel, OpenDocument or CSV, as the gauging firm delivered them. Drop all the files of "
            "one survey together. Nothing is stored until you confirm."
        )
        with st.container(horizontal=True):
            downloads.button("Empty ship workbook", ship_template, "ship.xlsx")
            downloads.button("Empty survey list", lambda: survey_template(None), "survey.xlsx")
        return
    sources = [Source(file.name, file.getvalue()) for file in dropped]
    questions = Questions(source.sha256 for source in sources)
    files = read(sources, questions.options)
    surveys = [file for file in files if isinstance(file, SurveyFile)]
    ships = [file for file in files if isinstance(file, ShipFile)]
    for file in ships:
        if not ship_workbook(file, questions, last=file is ships[-1] and not surveys):
            return
        show.note(f"{file.source.name} is stored.")
    survey(surveys, questions)


def lists(_: None) -> None:
    kind = st.radio("The file holds", list(LISTS), captions=list(LISTS.values()))
    if dropped := st.file_uploader("File", key=show.fresh("list")):
        source = Source(dropped.name, dropped.getvalue())
        a_list(kind, source, Questions([kind, source.sha256]))


def new_ship(_: None) -> None:
    show.note("Her members can follow, from a ship workbook or from a survey on TM forms.")
    if created := particulars.new_ship_form():
        finish(created[0], f"{created[0]} is created.", created[1])


show.title("Import", "Nothing is stored until you confirm, and then all of it or none.")
show.what_was_done()
if access.session().may(Action.RECORD):
    TABS: dict[str, Callable[[None], None]] = {
        "Survey or ship workbook": gauging_files,
        "Renewals, matches or limits": lists,
    }
    if access.session().may(Action.ADMINISTER):
        TABS["New ship by hand"] = new_ship
    show.tabs(TABS, None)
else:
    show.text("Surveyors and administrators import. Your account reads and plans.")
