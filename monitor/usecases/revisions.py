"""Whether a gauging file is one that is already on record, or revises one."""

from datetime import date
from enum import StrEnum
from typing import Any

import pandas as pd

from monitor.usecases import records
from monitor.usecases.matching import targets
from monitor.usecases.reading_checks import called, listed
from monitor.vocabulary.facts import IN_FORCE, REPLACED, Facts
from monitor.vocabulary.files import SurveyFile
from monitor.vocabulary.inputs import input_key
from monitor.vocabulary.problems import Problem, Severity

SAME_SURVEY_DAYS = 90  # a report reissued with its date corrected by less than this


class Revision(StrEnum):
    """What a file is, beside an earlier one of its survey that gauges the same members."""

    UNSAID = ""
    REPLACE = "replace"
    ADD = "add"


def already_there(facts: Facts, file: SurveyFile, revision: Revision) -> Problem | None:
    same = facts.files[(facts.files.sha256 == file.source.sha256) & (facts.files.kind == "survey")]
    if same.empty:
        return None
    same = same.merge(facts.surveys[["survey_id", "date"]])
    held, replaced = (same[same.state == state] for state in (IN_FORCE, REPLACED))
    if len(held):
        message = (
            f"This file is already imported, as {held.name.iloc[0]} in the survey of "
            f"{held.date.iloc[0]:%Y-%m-%d}. It changes nothing. To import it under another date "
            "or with other options, withdraw it first."
        )
    elif len(replaced) and revision is Revision.UNSAID:
        message = (
            f"This file was imported before, and then {replaced.reason.iloc[-1]}. It changes "
            "nothing. Use --replace to go back to it."
        )
    else:
        return None
    option = "" if len(held) else "revision"
    return Problem(message, file.source.name, severity=Severity.NOTE, option=option)


def superseded_by(
    facts: Facts,
    file: SurveyFile,
    named: pd.DataFrame,
    day: date,
    revision: Revision,
    beside: set[int],
    found: list[Problem],
) -> list[int]:
    """The earlier files that this one revises. Those `beside` it, in one import, it never does."""
    name = file.source.name
    earlier = records.in_force(facts, "survey").merge(facts.surveys[["survey_id", "date"]])
    superseded = []
    olds: list[Any] = list(earlier.itertuples())
    likest = _likest(facts, file, named, day, olds, beside) if revision is Revision.REPLACE else 0
    for old in olds:
        days = abs((old.date.date() - day).days)
        near, same_name = days <= SAME_SURVEY_DAYS, old.name == name
        same_report = _same_report(old.report_no, file.cover.report_no)
        if days and not (same_report or (same_name and near)):
            continue
        gauged, before = _gauged(facts, file, named, old.file_id)
        again = len(before & gauged)
        which = f"{old.name} in the survey of {old.date:%Y-%m-%d}"
        refiled = same_name and not days
        free = old.file_id not in beside and revision is not Revision.ADD
        if revision is Revision.REPLACE:
            revised = old.file_id == likest or refiled or (near and again > 0.5 * len(before))
        else:
            revised = again > 0.8 * len(before) and near and (same_report or refiled)
        if free and revised:
            superseded.append(int(old.file_id))
            message = f"This file replaces {which}, which stays on record."
            found.append(Problem(message, name, severity=Severity.NOTE))
            found += _left_out(facts, before - gauged, old.name, name)
        elif free and again > 0.5 * len(before) and (not days or (same_report and near)):
            message = (
                f"This file gauges {again:,} of the {len(before):,} parts of {which}. Use "
                "--replace if it is a revision of that file, or --add if both are to count."
            )
            found.append(Problem(message, name, option="revision"))
        elif again and (not days or (free and same_report)):
            both = "Both have one report number" if days else "The figures of both files count"
            message = (
                f"{again:,} of its parts are also gauged in {which}. {both}. If this "
                "file corrects that one, withdraw that one."
            )
            found.append(Problem(message, name, severity=Severity.WARNING))
    if revision is Revision.REPLACE and not superseded:
        message = (
            "This file replaces no earlier one: none has its date or report number and gauges "
            "the same parts. If it corrects one, withdraw that one."
        )
        found.append(Problem(message, name, severity=Severity.WARNING))
    return superseded


def _likest(
    facts: Facts,
    file: SurveyFile,
    named: pd.DataFrame,
    day: date,
    olds: list[Any],
    beside: set[int],
) -> int:
    """The file most likely meant by --replace, or 0. Firms use a report number more than once."""
    scores = []
    for old in olds:
        days = abs((old.date.date() - day).days)
        near = days <= SAME_SURVEY_DAYS
        alike = _same_report(old.report_no, file.cover.report_no)
        alike |= near and old.name == file.source.name
        if (alike or not days) and old.file_id not in beside:
            gauged, before = _gauged(facts, file, named, old.file_id)
            if again := len(before & gauged):
                scores.append((near, again / len(before), -days, int(old.file_id)))
    return max(scores)[-1] if scores else 0


def _gauged(
    facts: Facts, file: SurveyFile, named: pd.DataFrame, old_id: int
) -> tuple[set[tuple[int, str]], set[tuple[int, str]]]:
    """The parts and kinds of reading in the new file and in the old one, after matching."""
    target = targets(facts)
    old = facts.readings[facts.readings.file_id == old_id]

    def pairs(ids: "pd.Series[int]", kinds: "pd.Series[str]") -> set[tuple[int, str]]:
        matched = ids.map(target).fillna(ids).astype(int)
        return set(zip(matched.tolist(), kinds.tolist(), strict=True))

    new_ids = file.readings.part_id.map(named.part_id)
    return pairs(new_ids, file.readings.kind), pairs(old.part_id, old.kind)


def _left_out(facts: Facts, lost: set[tuple[int, str]], old: str, new: str) -> list[Problem]:
    parts = facts.parts[facts.parts.index.isin([part_id for part_id, _ in lost])]
    return listed(
        parts.assign(sheet="", cell=""),
        new,
        lambda row: (
            f"{called(row)} had readings in {old} that this revision lacks. They no longer count. "
            "Check that they were left out on purpose."
        ),
    )


def _same_report(one: str, other: str) -> bool:
    """`TM-26` and `TM-26 Rev.1` are one report; `TM-26` and `TM-26/2` are not."""
    first, second = (input_key(number).partition("_rev")[0] for number in (one, other))
    return bool(first) and first == second
