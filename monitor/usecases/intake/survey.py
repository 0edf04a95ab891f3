"""Take in a survey, or assess gauging files on their own."""

import difflib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
import pandas as pd

from monitor.store.database import Connection
from monitor.store.ships import Ship, all_ships
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.inputs import find_input
from monitor.usecases.intake.aliases import with_matches
from monitor.usecases.intake.covers import with_stated_particulars
from monitor.usecases.intake.staging import Revision, Staged, stage
from monitor.usecases.plan.extent import shortfall
from monitor.usecases.records.particulars import changed_particulars
from monitor.usecases.session import Action, AuditEntry, Change, Session, named
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.files import SurveyFile
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.messages import counted
from monitor.vocabulary.names import imo_is_valid, ship_key
from monitor.vocabulary.problems import Problem, Refused, Severity, errors, refuse_on_error
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.terms import Status
from monitor.vocabulary.units import THICKNESS_UNIT

Progress = Callable[[str], None]


@dataclass(frozen=True)
class SurveyIntake:
    """What an import did, or would do."""

    ship: str
    created: bool
    stored: bool
    dates: list[date]
    readings_read: int  # readings with a thickness
    assessment: Assessment = field(repr=False)  # the ship with these files in it
    parts: pd.DataFrame = field(repr=False)  # its parts that these files name
    tables_read: list[str]
    problems: list[Problem]  # warnings and notes
    shortfalls: list[str]  # where the survey falls short of the minimum extent


def check(files: Sequence[SurveyFile]) -> SurveyIntake:
    """Assess files with no database. Undated files count as part of the latest survey."""
    problems = [*_one_ship(files), *_open_questions(files)]
    days = [file.cover.survey_date for file in files if file.cover.survey_date]
    latest = max(days, default=date.today())
    dated = [(file, file.cover.survey_date or latest) for file in files]
    facts = Facts(_by_covers(files, _said(files, "ship")))
    if days:
        _dated([file for file in files if file.cover.survey_date], None, facts, problems)
    staged, assessment = stage(facts, dated, Revision.ADD, "")
    problems += [*staged.problems, *_nothing_gauged(files)]
    refuse_on_error(problems)
    result = _result(staged, assessment, problems, stored=False)
    if days:
        return result
    return replace(result, dates=[], parts=result.parts.assign(gauged_on=np.datetime64("NaT", "s")))


def import_survey(
    session: Session,
    files: Sequence[SurveyFile],
    *,
    ship: str | None = None,
    on: date | None = None,
    revision: Revision = Revision.UNSAID,
    into: date | None = None,
    matches: Mapping[str, str] | None = None,
    dry_run: bool = False,
    progress: Progress = lambda _: None,
) -> SurveyIntake:
    """One transaction: every file is stored, or none. Raises `Refused` with every problem.

    `into` is a day of the open survey that the files are to join.
    `matches`, from a report's name to a member's, are confirmed with the files.
    """
    if not files:
        raise refusal("no-file", "No file was given. Choose the gauging firm's files.")
    database = session.database
    with database.read() if dry_run else database.write() as connection:
        session.require(connection, Action.RECORD)
        progress("Loading the ship")
        problems = [*_one_ship(files), *_open_questions(files)]
        facts = _ship_for(session, connection, files, ship, problems)
        dated = _dated(files, on, facts, problems)
        known = _with_unit(_with_imo(connection, facts, files, problems), files, problems)
        known = with_stated_particulars(known, files, problems)
        progress("Matching and checking readings")
        staged, assessment = stage(known, dated, revision, session.who, into)
        matched: list[AuditEntry] = []
        if matches:
            known, matched = with_matches(known, matches, assessment)
            staged, assessment = stage(known, dated, revision, session.who, into)
        problems += [*staged.problems, *_nothing_gauged(files)]
        refuse_on_error(problems)
        store = bool(staged.added) and not dry_run
        result = _result(staged, assessment, problems, stored=store)
        if staged.added:
            result = replace(result, shortfalls=_shortfalls(assessment, result.dates[-1]))
        if store:
            progress(f"Storing {counted(result.readings_read, 'reading')}")
            sources = [file.source for file in staged.added.values()]
            entries = [*_audit_entries(staged), *matched]
            if known.particulars != facts.particulars:
                changed = changed_particulars(facts.particulars, known.particulars)
                entries.append(AuditEntry("edited particulars", result.ship, *changed))
            Change(session, connection, facts).save(staged.facts, *entries, sources=sources)
            if sketches := [one for file in staged.added.values() for one in file.sketches]:
                from monitor.usecases.records import drawings  # slow to load, and seldom needed

                drawings.keep(
                    session, connection, session.find(connection, result.ship).id, sketches
                )
    return result


def _shortfalls(assessment: Assessment, day: date) -> list[str]:
    then = assessment if assessment.last_survey == day else assessment.as_of(day)
    return [str(gap) for gap in shortfall(then)]


def _result(
    staged: Staged, assessment: Assessment, problems: list[Problem], *, stored: bool
) -> SurveyIntake:
    facts = staged.facts
    readings = assessment.readings[assessment.readings.file_id.isin(list(staged.added))]
    survey_ids = facts.files.survey_id[facts.files.file_id.isin(list(staged.added))]
    days = facts.surveys.date[facts.surveys.survey_id.isin(survey_ids)]
    parts = assessment.parts
    listed = facts.stated.named_id[facts.stated.file_id.isin(list(staged.added))]
    left_blank = parts.index.isin(listed) & ~parts.registered & (parts.status == Status.NOT_GAUGED)
    return SurveyIntake(
        ship=facts.particulars.name,
        created=not facts.ship_id,
        stored=stored,
        dates=sorted(day.date() for day in days),
        readings_read=int(readings.gauged_mm.count()),
        assessment=assessment,
        parts=parts[parts.index.isin(readings.part_id) | left_blank],
        tables_read=[
            f"{file.source.name}, {read}"
            for file in staged.added.values()
            for read in file.tables_read
        ],
        problems=problems,
        shortfalls=[],
    )


def _audit_entries(staged: Staged) -> list[AuditEntry]:
    files = staged.facts.files.merge(staged.facts.surveys[["survey_id", "date"]])
    known = {
        file_id: {"file": name, "sha256": sha256, "survey": f"{day:%Y-%m-%d}"}
        for file_id, name, sha256, day in zip(
            files.file_id, files.name, files.sha256, files.date, strict=True
        )
    }
    return [
        *(
            AuditEntry("imported survey", known[new]["file"], None, known[new])
            for new in staged.added
        ),
        *(
            AuditEntry("replaced survey file", known[old]["file"], known[old], known[new])
            for old, new in staged.replaced.items()
        ),
    ]


def _said(files: Sequence[SurveyFile], name: str) -> str:
    return next((said for file in files if (said := getattr(file.cover, name))), "")


def _by_covers(files: Sequence[SurveyFile], name: str) -> Particulars:
    delivered = next((day for file in files if (day := file.cover.delivery_date)), None)
    inches = all(file.unit == "in" for file in files if len(file.readings))
    inches &= any(file.unit == "in" for file in files)
    inputs = {THICKNESS_UNIT.key: "in"} if inches else {}
    return Particulars(name=name, imo=_said(files, "imo"), delivery_date=delivered, inputs=inputs)


def _with_unit(facts: Facts, files: Sequence[SurveyFile], problems: list[Problem]) -> Facts:
    """A ship whose first survey is in inches is shown in inches."""
    ship, inputs = facts.particulars, _by_covers(files, "").inputs
    if not inputs or len(facts.readings) or (facts.ship_id and THICKNESS_UNIT.of(ship.inputs)):
        return facts
    message = (
        "This ship is gauged in inches, so her thicknesses will be shown in inches. To change "
        "that, set her Thickness unit."
    )
    problems.append(Problem(message, severity=Severity.NOTE, code="shown-in-inches"))
    return replace(facts, version="", particulars=replace(ship, inputs={**ship.inputs, **inputs}))


def _open_questions(files: Sequence[SurveyFile]) -> list[Problem]:
    """A column that the importer doubts may be one of the further inputs, which it cannot know."""
    return [
        replace(question, file=file.source.name)
        for file in files
        for heading, question in file.questions.items()
        if find_input(Scope.MEMBER, heading) is None
    ]


def _at(file: SurveyFile, name: str, message: str, severity: Severity = Severity.ERROR) -> Problem:
    code = "survey-date" if name == "survey_date" else "other-ship"
    place = file.cells.get(name, ("", ""))
    return Problem(message, file.source.name, *place, severity=severity, code=code)


def _nothing_gauged(files: Sequence[SurveyFile]) -> list[Problem]:
    if any(len(file.readings) or len(file.coatings) or errors(file.problems) for file in files):
        return []
    names = ", ".join(file.source.name for file in files)
    return [
        Problem(
            "No readings were found. Give the files that hold them.",
            names,
            code="no-readings",
        )
    ]


def _one_ship(files: Sequence[SurveyFile]) -> list[Problem]:
    imo, ship = _said(files, "imo"), _said(files, "ship")
    problems = []
    for file in files:
        if file.cover.imo not in ("", imo):
            message = f"This file is for IMO {file.cover.imo}, and another for IMO {imo}."
            problems.append(_at(file, "imo", f"{message} Give one ship's files at a time."))
        elif file.cover.ship and not file.cover.imo and not _alike(file.cover.ship, ship):
            message = f"This file is for '{file.cover.ship}', and another for '{ship}'."
            problems.append(_at(file, "ship", f"{message} Give one ship's files at a time."))
    return problems


def _alike(one: str, other: str) -> bool:
    return ship_key(one).replace(" ", "") == ship_key(other).replace(" ", "")


def _ship_for(
    session: Session,
    connection: Connection,
    files: Sequence[SurveyFile],
    wanted: str | None,
    problems: list[Problem],
) -> Facts:
    """The ship that the files belong to; a new one if it is not there yet."""
    visible = session.visible(connection)
    imo, name = _said(files, "imo"), _said(files, "ship")
    found = named(visible, wanted) if wanted else named(visible, imo) or named(visible, name)
    if found is None:
        return _new_ship(session, connection, files, wanted, visible, problems)
    for file in files:
        problems += _other_ship(file, found, visible)
    return session.load(connection, found)


def _with_imo(
    connection: Connection, facts: Facts, files: Sequence[SurveyFile], problems: list[Problem]
) -> Facts:
    """A ship with no IMO number takes that of a report in its name, to tell later ones by."""
    ship, imo = facts.particulars, _said(files, "imo")
    if ship.imo or not imo_is_valid(imo) or not _alike(_said(files, "ship"), ship.name):
        return facts
    held = all(file.source.sha256 in set(facts.files.sha256) for file in files)
    if held or errors(problems) or named(all_ships(connection), imo):
        return facts
    message = f"{ship.name} had no IMO number, and takes the report's: {imo}."
    problems.append(Problem(message, severity=Severity.NOTE, code="imo-taken"))
    return replace(facts, version="", particulars=replace(ship, imo=imo))


def _other_ship(file: SurveyFile, ship: Ship, visible: list[Ship]) -> list[Problem]:
    cover, ours = file.cover, ship.particulars
    if cover.imo and cover.imo == ours.imo:
        return []
    if cover.imo and (ours.imo or named(visible, cover.imo)):
        message = (
            f"This file is for IMO {cover.imo}, which is not the IMO number of {ours.name}"
            f"{f' ({ours.imo})' if ours.imo else ''}. Choose the right ship, or correct the cell."
        )
        return [_at(file, "imo", message)]
    if not cover.ship or _alike(cover.ship, ours.name):
        return []
    if named(visible, cover.ship):
        message = (
            f"This file is for {cover.ship}, another ship in the database, and not for "
            f"{ours.name}. Choose the right ship, or correct the cell."
        )
        return [_at(file, "ship", message)]
    message = f"This file names the ship '{cover.ship}'. Check that it is meant for {ours.name}."
    return [_at(file, "ship", message, Severity.WARNING)]


def _new_ship(
    session: Session,
    connection: Connection,
    files: Sequence[SurveyFile],
    wanted: str | None,
    visible: list[Ship],
    problems: list[Problem],
) -> Facts:
    imo = _said(files, "imo")
    name = " ".join((wanted or "").split())
    if not name or (name == imo and _said(files, "ship")):
        name = _said(files, "ship")
    first = files[0]
    known = {ship_key(ship.particulars.name): ship.particulars.name for ship in visible}
    close = difflib.get_close_matches(ship_key(name), known, n=1, cutoff=0.85)
    readable = not any(errors(file.problems) for file in files)
    if not name:
        message = "The file does not name its ship. Say which with --ship NAME."
        if readable or any(len(file.readings) for file in files):
            problems.append(Problem(message, first.source.name, option="ship", code="no-ship-name"))
    elif holder := named(visible, imo) or named(visible, name):
        message = f"This file is for {holder.particulars.name}, not for a new ship '{name}'."
        problems.append(_at(first, "imo", f"{message} Choose that ship, or correct the cell."))
    elif close and not wanted:
        message = (
            f"There is no ship '{name}', but there is '{known[close[0]]}'. Say which ship is "
            "meant with --ship NAME; a new name creates a ship."
        )
        problems.append(replace(_at(first, "ship", message), option="ship"))
    elif readable and not any(file.parts.as_built_mm.notna().any() for file in files):
        message = (
            f"There is no ship '{name}', and the file has no as-built thicknesses to create it "
            "from. Import the ship workbook first. Or choose another ship with --ship NAME."
        )
        problems.append(replace(_at(first, "ship", message), option="ship"))
    else:
        try:
            session.require(connection, Action.ADMINISTER)
        except Refused:
            message = f"There is no ship '{name}' among yours. Ask an administrator to add her."
            raise refusal("no-such-ship", message) from None
    return Facts(_by_covers(files, name))


def _date_unknown_for_error(file: SurveyFile) -> bool:
    """The file could not be read at all, or its date could not: that is already said."""
    return any(
        file.readings.empty or "date" in f"{error.option} {error.message}".casefold()
        for error in errors(file.problems)
    )


def _dated(
    files: Sequence[SurveyFile], given: date | None, facts: Facts, problems: list[Problem]
) -> list[tuple[SurveyFile, date]]:
    """A file with no date of its own takes that of the others, if they agree."""
    days = {file.cover.survey_date for file in files} - {None}
    common = next(iter(days)) if len(days) == 1 else None
    delivered = facts.particulars.delivery_date or _by_covers(files, "").delivery_date
    dated = []
    for file in files:
        own = file.cover.survey_date
        day = given or own or common
        if day is None and not _date_unknown_for_error(file):
            message = "The file gives no survey date. Give it with --date YYYY-MM-DD."
            problems.append(Problem(message, file.source.name, option="date", code="survey-date"))
        elif day and delivered and day < delivered:
            message = (
                f"The survey date, {day}, is before the ship's delivery on {delivered}. "
                "Correct whichever is wrong. Or give the date with --date."
            )
            problems.append(replace(_at(file, "survey_date", message), option="date"))
        elif own and day != own:
            message = f"The file is dated {own}. The date that you gave, {day}, is used."
            problems.append(_at(file, "survey_date", message, Severity.WARNING))
        elif day and day > date.today():
            message = f"The survey date, {day}, is in the future. Check it."
            problems.append(_at(file, "survey_date", message, Severity.WARNING))
        # An undated file is still checked, so that all its problems are listed in one go.
        dated.append((file, day or date.today()))
    return dated
