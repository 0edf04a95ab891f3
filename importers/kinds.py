"""Which kind of file it is, by its tables."""

from collections.abc import Callable
from enum import StrEnum
from typing import Any

from importers.lists import read_aliases, read_renewals, read_wastage
from importers.options import Options
from importers.ship import read_ship
from importers.survey.report import read_survey
from monitor.vocabulary.files import ListFile, ShipFile, Source, SurveyFile

File = SurveyFile | ShipFile | ListFile


class Kind(StrEnum):
    """In the order in which files are stored, since each may rest on those before it."""

    SHIP = "ship workbook"
    LIMITS = "wastage table"
    SURVEY = "gauging report"
    MATCHES = "list of name matches"
    RENEWALS = "list of renewals"


_READERS: dict[Kind, Callable[[Source, Options], Any]] = {
    Kind.SHIP: read_ship,
    Kind.LIMITS: read_wastage,
    Kind.SURVEY: read_survey,
    Kind.MATCHES: read_aliases,
    Kind.RENEWALS: read_renewals,
}
_NO_SURVEY = {"other-kind", "unknown-layout", "no-readings", "figures-ignored", "sheet-ignored"}


def read_any(source: Source, options: Options, kind: Kind | None = None) -> tuple[Kind, File]:
    """In doubt it is a gauging report, whose reader asks about what it does not understand."""
    if kind:
        return kind, _READERS[kind](source, options)
    survey = read_survey(source, options)
    codes = {problem.code for problem in survey.problems}
    if len(survey.readings) or len(survey.coatings) or not codes & _NO_SURVEY:
        return Kind.SURVEY, survey
    if len((renewals := read_renewals(source, options)).rows) or _has_table(renewals):
        return Kind.RENEWALS, renewals
    ship = read_ship(source, options)
    # A report's first line is Ship, and a ship workbook's is Name.
    listed_only = not ship.model.tables and survey.cover.ship
    if "other-kind" in codes or (len(ship.parts) and ship.particulars.name and not listed_only):
        return Kind.SHIP, ship
    if any(it.code == "bad-model" for it in ship.problems):
        return Kind.SHIP, ship
    for other in (Kind.MATCHES, Kind.LIMITS):
        if _has_table(listed := _READERS[other](source, options)):
            return other, listed
    return Kind.SURVEY, survey


def _has_table(file: ListFile) -> bool:
    return all(problem.code not in ("no-table", "unreadable-file") for problem in file.problems)
