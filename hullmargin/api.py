"""The public Python API: the commands' own use cases, with DataFrames out."""

import datetime
import warnings
from collections.abc import Iterable, Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any, Self

import pandas as pd

import importers
from monitor.usecases.admin.answers import saved_answers
from monitor.usecases.admin.upgrade import finish_upgrade
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import girder
from monitor.usecases.assess.members import member_list
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.fleet.summary import fleet
from monitor.usecases.intake import renewals as intake_renewals
from monitor.usecases.intake import ship as intake_ship
from monitor.usecases.intake import survey as intake_survey
from monitor.usecases.intake.staging import Revision
from monitor.usecases.plan.docking import CONFIDENCE, plan
from monitor.usecases.plan.forecast import forecast
from monitor.usecases.session import open_session
from monitor.vocabulary.answers import SavedAnswers
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Problem, Refused, Severity
from monitor.vocabulary.tables import ANY, FLAG, NUMBER, TEXT, table

Day = datetime.date | str
File = str | Path
_PROBLEMS = dict.fromkeys(("severity", "file", "sheet", "cell", "message"), TEXT)
_CHECKS = {
    "section": TEXT,
    "name": TEXT,
    "value": NUMBER,
    "limit": NUMBER,
    "unit": TEXT,
    "passed": ANY,
    "rule": TEXT,
    "decides": FLAG,
    "margin_pct": NUMBER,
    "unchecked": FLAG,
    "note": TEXT,
    "gauged_area_share": NUMBER,
}
_PLAN_TOTALS = (
    *("mass_kg", "mass_low_kg", "mass_high_kg", "cost", "cost_low", "cost_high"),
    *("unweighed", "never_gauged", "no_limit", "within_limits", "notes"),
    *("mass_reach_kg", "after_docking", "dock_by"),
)


def check(*files: File, **reading: str) -> pd.DataFrame:
    """Assess gauging files on their own, with no database: one row a part."""
    options = _options(reading)
    result = intake_survey.check([importers.read_survey(s, options) for s in _sources(files)])
    _warn(problem for problem in result.problems if problem.severity is Severity.WARNING)
    return _own(member_list(result.assessment, result.parts))


class Database:
    """An SQLite file or a `postgresql://` address, created and migrated on opening.

    With no `location`, the one that the command uses. SHIP is a name or an IMO number, and a day
    is a `date` or ISO text. Bad input raises `Refused`, and then nothing is stored.
    """

    def __init__(self, location: File | None = None) -> None:
        self._session = open_session(location)
        _warn(finish_upgrade(self._session, importers))

    def __repr__(self) -> str:
        return repr(self._session.database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._session.close()

    def import_ship(self, file: File, **reading: str) -> pd.DataFrame:
        """Store a ship workbook, new or revised. Returns the warnings and notes."""
        read = importers.read_ship(importers.load(Path(file)), _options(reading))
        result = intake_ship.import_ship(self._session, read)
        return _problems(result.problems, result.ship)

    def import_survey(
        self,
        *files: File,
        ship: str | None = None,
        date: Day | None = None,
        replace: bool | None = None,
        **reading: str,
    ) -> pd.DataFrame:
        """Store all of the files, or none. Returns the warnings and notes.

        Files that gauge the same members as earlier ones of that day need `replace`: True to
        revise those, False to join them.
        """
        options = _options(reading, saved_answers(self._session), dated=bool(date))
        result = intake_survey.import_survey(
            self._session,
            [importers.read_survey(source, options) for source in _sources(files)],
            ship=ship,
            on=_day_if_any(date),
            revision={None: Revision.UNSAID, True: Revision.REPLACE, False: Revision.ADD}[replace],
        )
        gaps = [Problem(f"Extent: {gap}", severity=Severity.NOTE) for gap in result.shortfalls]
        return _problems([*result.problems, *gaps], result.ship)

    def import_renewals(self, file: File, ship: str, **reading: str) -> pd.DataFrame:
        """Record renewals and doublers from a list. Returns the warnings and notes."""
        read = importers.read_renewals(importers.load(Path(file)), _options(reading))
        result = intake_renewals.import_renewals(self._session, read, ship)
        return _problems(result.problems, result.ship)

    def fleet(self) -> pd.DataFrame:
        """One row a ship, most urgent first."""
        return fleet(self._session).ships

    def members(self, ship: str, on: Day | None = None) -> pd.DataFrame:
        """One row a part, with its limits and status. `attrs` holds the ship's verdict."""
        assessment = assess(self._session, ship, _day_if_any(on))
        verdict = ship_verdict(assessment)
        return _own(member_list(assessment), verdict=verdict.sentence, notes=verdict.gaps)

    def girder(self, ship: str, on: Day | None = None) -> pd.DataFrame:
        """One row a hull-girder check. `passed` is None where it cannot be told."""
        sections = girder(assess(self._session, ship, _day_if_any(on)))
        if not sections:
            _warn(["The ship has no transverse section, so her hull girder is not assessed."])
        rows = [
            {**vars(found), "section": at.section, "gauged_area_share": at.gauged_area_share}
            for at in sections
            for found in at.checks
        ]
        return table(_CHECKS, rows)

    def forecast(self, ship: str, on: Day) -> pd.DataFrame:
        """One row a part: its thickness on that day, and when it will need renewing."""
        result = forecast(assess(self._session, ship), _day(on))
        return _own(result.parts, notes=result.notes)

    def plan(
        self, ship: str, docking: Day, until: Day, confidence: float = CONFIDENCE
    ) -> pd.DataFrame:
        """One row an item to renew at the docking. `attrs` holds the totals."""
        result = plan(
            assess(self._session, ship),
            _day(docking),
            _day(until),
            confidence,
            datetime.date.today(),
        )
        _warn(result.warnings)
        totals = {name: getattr(result, name) for name in _PLAN_TOTALS}
        return _own(result.items, currency=result.tariff.currency, **totals)

    def report(self, ship: str, file: File, on: Day | None = None) -> None:
        """Write the condition report as FILE.pdf, or the readings on TM forms as FILE.xlsx."""
        from monitor.reports import ship_reports

        path, day = Path(file), _day_if_any(on)
        if path.suffix.lower() == ".pdf":
            document = ship_reports.condition_report(self._session, ship, day)
        elif path.suffix.lower() == ".xlsx":
            document = ship_reports.excel_report(self._session, ship, day)
        else:
            raise Refused(f"{path} is no name for a report. End it in .pdf or .xlsx.")
        _warn(document.warnings)
        path.write_bytes(document.content)


def _own(frame: pd.DataFrame, **attrs: Any) -> pd.DataFrame:
    """A copy that the caller may change, down to its lists: the original is cached."""
    own = frame.reset_index(drop=True)
    for name in own.columns[own.dtypes == ANY]:
        own[name] = pd.Series(deepcopy(own[name].tolist()), dtype=object)
    own.attrs = dict(attrs.items())
    return own


def _problems(problems: Iterable[Problem], ship: str) -> pd.DataFrame:
    rows = [{**vars(problem), "severity": problem.severity.value} for problem in problems]
    return _own(table(_PROBLEMS, rows), ship=ship)


def _warn(messages: Iterable[object]) -> None:
    for message in messages:
        warnings.warn(str(message), stacklevel=3)


def _sources(files: tuple[File, ...]) -> list[Source]:
    if not files:
        raise TypeError("Give at least one file.")
    return [importers.load(Path(file)) for file in files]


def _options(
    reading: dict[str, str], saved: Sequence[SavedAnswers] = (), *, dated: bool = False
) -> importers.Options:
    for name, value in reading.items():
        if name not in importers.OPTION_CHOICES:
            known = ", ".join(importers.OPTION_CHOICES)
            raise TypeError(f"There is no argument '{name}'. The reading options: {known}.")
        choices = importers.OPTION_CHOICES[name]
        if value not in choices and name != "encoding":
            raise Refused(f"{name} is '{value}'. Give {' or '.join(choices)}.")
    return importers.Options(**reading, progress=None, mapping={}, saved=saved, date_given=dated)


def _day(day: Day) -> datetime.date:
    # A datetime, such as a Timestamp out of a frame, is a date that compares with no date.
    text = day.isoformat()[:10] if isinstance(day, datetime.date) else str(day)
    try:
        found = datetime.date.fromisoformat(text)
    except ValueError:
        found = datetime.date.min
    if not 1900 <= found.year <= 2200:
        raise Refused(f"'{day}' is not a date. Write it as YYYY-MM-DD.")
    return found


def _day_if_any(day: Day | None) -> datetime.date | None:
    return None if day is None else _day(day)
