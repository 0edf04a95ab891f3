"""Whether a gauging file is one that is already on record, or revises one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from functools import cache, partial
from typing import Any

import pandas as pd

from monitor.condition.locating import Locator
from monitor.condition.locations import with_locations
from monitor.condition.matching import matched_part_ids
from monitor.condition.register import with_reported
from monitor.usecases.assess.assessment import assess_facts
from monitor.usecases.records import files as records
from monitor.usecases.records import open_surveys
from monitor.vocabulary.facts import IN_FORCE, REPLACED, Facts
from monitor.vocabulary.files import SurveyFile
from monitor.vocabulary.messages import called, counted, listed
from monitor.vocabulary.problems import Problem, Severity
from monitor.vocabulary.terms import ONE_SURVEY_DAYS, Status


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
    return Problem(
        message, file.source.name, severity=Severity.NOTE, option=option, code="already-imported"
    )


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
    overlap_with = cache(partial(_overlap, facts, file, named))
    likest = _likest(file, day, olds, beside, overlap_with) if revision is Revision.REPLACE else 0
    for old in olds:
        days = abs((old.date.date() - day).days)
        near, same_name = days <= ONE_SURVEY_DAYS, old.name == name
        same_report = open_surveys.same_report(old.report_no, file.cover.report_no)
        if days and not (same_report or (same_name and near)):
            continue
        overlap = overlap_with(old.file_id)
        again, before = overlap.again, overlap.before
        which = f"{old.name} in the survey of {old.date:%Y-%m-%d}"
        refiled = same_name and not days
        free = old.file_id not in beside and revision is not Revision.ADD
        if revision is Revision.REPLACE:
            revised = old.file_id == likest or refiled or (near and overlap.share > 0.5)
        else:
            revised = overlap.share > 0.8 and near and (same_report or refiled)
            revised = revised and not _failing(facts, old.file_id, overlap.not_named)
        if free and revised:
            superseded.append(int(old.file_id))
            message = f"This file replaces {which}, which stays on record."
            found.append(Problem(message, name, severity=Severity.NOTE, code="revises"))
            found += _left_out(facts, overlap.lost, old.name, name)
        elif (
            free and not revision and again > 0.5 * before and (not days or (same_report and near))
        ):
            message = (
                f"This file gauges {again:,} of the {counted(before, 'location')} of {which}. "
                "Use --replace if it is a revision of that file, or --add if both are to count."
            )
            found.append(Problem(message, name, option="revision", code="revision-unclear"))
        elif (again or (free and refiled and overlap.same_parts)) and (
            not days or (free and same_report)
        ):
            both = "Both have one report number" if days else "The readings of both files count"
            message = (
                f"{counted(overlap.same_parts, 'of its parts is', 'of its parts are')} also gauged "
                f"in {which}. {both}. If this file corrects that one, withdraw that one."
            )
            # Gauging a point again on a later day of a docking is nothing to warn of.
            usual = days and near and not same_name
            found.append(
                Problem(
                    message,
                    name,
                    severity=Severity.NOTE if usual else Severity.WARNING,
                    code="gauged-twice",
                )
            )
    if revision is Revision.REPLACE and not superseded:
        message = (
            "This file replaces no earlier one: none has its date or report number and gauges "
            "the same parts. If it corrects one, withdraw that one."
        )
        found.append(Problem(message, name, severity=Severity.WARNING, code="nothing-replaced"))
    return superseded


def _likest(
    file: SurveyFile,
    day: date,
    olds: list[Any],
    beside: set[int],
    overlap_with: Callable[[int], "_Overlap"],
) -> int:
    """The file most likely meant by --replace, or 0. Firms use a report number more than once."""
    scores = []
    for old in olds:
        days = abs((old.date.date() - day).days)
        near = days <= ONE_SURVEY_DAYS
        alike = open_surveys.same_report(old.report_no, file.cover.report_no)
        alike |= near and old.name == file.source.name
        if (alike or not days) and old.file_id not in beside:
            overlap = overlap_with(old.file_id)
            # From years away, it is the same report under a wrong date only if it is much alike.
            if overlap.same_parts and (near or overlap.share > 0.8):
                same_name = old.name == file.source.name
                scores.append((near, overlap.share, same_name, -days, int(old.file_id)))
    if not scores:
        return 0
    _, share, same_name, _, file_id = max(scores)
    # With its frame number mended, a file shares no place with the one that it revises.
    return file_id if share or same_name or len(scores) == 1 else 0


@dataclass(frozen=True)
class _Overlap:
    """How much of an old file a new one gauges again. Each kind of reading counts on its own."""

    before: int  # its locations: one member at another frame is another reading
    again: int
    same_parts: int
    lost: pd.DataFrame  # its readings at locations that the new file lacks
    not_named: pd.DataFrame  # those, and any that it has only under another name of their member

    @property
    def share(self) -> float:
        return self.again / max(self.before, 1)


def _overlap(facts: Facts, file: SurveyFile, named: pd.DataFrame, old_id: int) -> _Overlap:
    locations, location_ids = with_locations(facts.locations, file.locations)
    both = replace(facts, version="", parts=with_reported(facts.parts, named), locations=locations)
    target = matched_part_ids(facts).reindex(both.parts.index).fillna(both.parts.index.to_series())
    readings = facts.readings[facts.readings.file_id == old_id]
    renumbered = file.readings.assign(
        named_id=file.readings.file_part.map(named.named_id),
        location_id=location_ids[file.readings.location_id],
    )
    together = pd.concat([it[["named_id", "location_id"]] for it in (readings, renumbered)])
    matched = together.named_id.map(target).astype(int)
    together = together.assign(part_id=matched, named_id=matched).reset_index(drop=True)
    locator = Locator(both, target.astype(int), together)

    def sites(rows: pd.DataFrame) -> list[tuple[int, str, int]]:
        rows = rows.assign(part_id=rows.named_id.map(target).astype(int))
        return list(zip(rows.part_id, rows.kind, locator.ids(rows).tolist(), strict=True))

    old, new = sites(readings), set(sites(renumbered))
    same_parts = {site[:2] for site in old} & {site[:2] for site in new}
    lost = readings.loc[[site not in new for site in old]]
    not_named = readings[readings.index.isin(lost.index) | ~readings.named_id.isin(named.named_id)]
    return _Overlap(len(set(old)), len(new.intersection(old)), len(same_parts), lost, not_named)


def _failing(facts: Facts, file_id: int, lost: pd.DataFrame) -> bool:
    """Whether to drop these readings would drop one that is wasted or in doubt."""
    if lost.empty:
        return False
    rows = assess_facts(facts).locations
    rows = rows[(rows.file_id == file_id) & rows.position.isin(lost.position)]
    return bool((rows.status.isin([Status.RENEW, Status.SUBSTANTIAL]) | rows.doubted).any())


def _left_out(facts: Facts, lost: pd.DataFrame, old: str, new: str) -> list[Problem]:
    parts = facts.parts[facts.parts.index.isin(lost.named_id)]
    return listed(
        parts.assign(sheet="", cell=""),
        new,
        lambda row: (
            f"{called(row)} had readings in {old} that this revision lacks. They no longer count. "
            "Check that they were left out on purpose."
        ),
        code="left-out-by-revision",
    )
