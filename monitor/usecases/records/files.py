"""The record of the files that a ship's facts came from."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from monitor.condition.descriptions import as_described
from monitor.store.people import now
from monitor.vocabulary.facts import FILES, IN_FORCE, WARNINGS, Facts
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Problem, Refused, Severity
from monitor.vocabulary.tables import TEXT, stacked, table

COVER = ["survey_type", "firm", "operator", "report_no", "place"]


def next_id(ids: "pd.Series[int]") -> int:
    return int(ids.max()) + 1 if len(ids) else 1


def in_force(facts: Facts, kind: str) -> pd.DataFrame:
    return facts.files[(facts.files.state == IN_FORCE) & (facts.files.kind == kind)]


def chosen(files: pd.DataFrame, file: str) -> pd.DataFrame:
    """The one of these files that has that name or number; none if there is no such file."""
    found = files[(files.name == file) | (files.file_id.astype(str) == file)]
    if len(found) > 1:
        numbers = ", ".join(map(str, found.file_id))
        raise Refused(
            f"Files number {numbers} are all named '{file}'. Give the number of the one that is "
            "meant: `hullmargin surveys` lists them."
        )
    return found


def with_file(facts: Facts, source: Source, kind: str, who: str, **more: Any) -> tuple[Facts, int]:
    """The facts with one more file, and its id. They lose their version, as they are not stored."""
    file_id = next_id(facts.files.file_id)
    row = {
        "file_id": file_id,
        "kind": kind,
        "name": source.name,
        "sha256": source.sha256,
        "state": IN_FORCE,
        "imported_by": who,
        "imported_at": now(),
        **more,
    }
    return replace(facts, version="", files=stacked(facts.files, table(FILES, [row]))), file_id


def with_warnings(facts: Facts, file_id: int, problems: Iterable[Problem]) -> Facts:
    """Warnings stay with their file, so that reports can print them."""
    rows = [
        {**vars(problem), "severity": problem.severity.value, "file_id": file_id}
        for problem in problems
        if problem.severity is Severity.WARNING
    ]
    return replace(facts, warnings=stacked(facts.warnings, table(WARNINGS, rows)))


def without_files(
    facts: Facts, file_ids: Iterable[int], state: str, reason: str, replaced_by: int = 0
) -> Facts:
    """Take files out of force. The store keeps them, and all that they held."""
    gone = list(file_ids)
    if not gone:
        return facts
    hit, reason = facts.files.file_id.isin(gone), reason.replace("\x00", "")
    files = facts.files.assign(
        state=facts.files.state.mask(hit, state),
        reason=facts.files.reason.mask(hit, reason),
        replaced_by=facts.files.replaced_by.mask(hit, replaced_by),
    )
    kept: dict[str, Any] = {}
    for name in ("readings", "stated", "coatings", "warnings", "renewals"):
        rows = getattr(facts, name)
        kept[name] = rows[~rows.file_id.isin(gone)].reset_index(drop=True)
    return _as_the_files_say(replace(facts, version="", files=files, **kept), gone)


def with_files_restored(facts: Facts, file_ids: Iterable[int]) -> Facts:
    """Put replaced files back in force. Their readings come with the facts when next loaded."""
    hit = facts.files.file_id.isin(back := list(file_ids))
    files = facts.files.assign(
        state=facts.files.state.mask(hit, IN_FORCE),
        reason=facts.files.reason.mask(hit, ""),
        replaced_by=facts.files.replaced_by.mask(hit, 0),
    )
    return _as_the_files_say(replace(facts, version="", files=files), back)


def _as_the_files_say(facts: Facts, changed: list[int]) -> Facts:
    members = facts.described.member_id[facts.described.file_id.isin(changed)]
    return replace(with_covers(facts), parts=as_described(facts, members))


def with_covers(facts: Facts) -> Facts:
    """Each survey as its files in force describe it: the first stands, and others fill blanks.
    A revision takes the place of the file that it replaced."""
    files = in_force(facts, "survey")
    files = files.iloc[np.argsort(~files.file_id.isin(facts.files.replaced_by), kind="stable")]
    said = pd.DataFrame([cover or {} for cover in files.cover], files.survey_id, columns=COVER)
    covers = said.groupby(level=0).first().reindex(facts.surveys.survey_id)
    live = facts.surveys.survey_id.isin(files.survey_id)
    covers = table(dict.fromkeys(COVER, TEXT), covers.set_axis(facts.surveys.index))
    surveys = facts.surveys.assign(**covers.where(live, facts.surveys[COVER], axis=0))
    return replace(facts, surveys=surveys)


def require_unsigned(facts: Facts, survey_ids: Iterable[int]) -> None:
    surveys = facts.surveys
    signed = surveys[surveys.survey_id.isin(list(survey_ids)) & (surveys.signed_by != "")]
    if len(signed):
        survey = signed.iloc[0]
        raise Refused(
            f"The survey of {survey.date:%Y-%m-%d} was signed off by {survey.signed_by}, and is "
            "locked. To change it, amend it first."
        )


def require_in_service(facts: Facts, day: date) -> None:
    """For something that was seen or decided."""
    delivered = facts.particulars.delivery_date
    if day > date.today():
        raise Refused(f"{day} is in the future. Give the day on which it happened.")
    if delivered and day < delivered:
        raise Refused(f"{day} is before the ship's delivery on {delivered}. Correct the date.")


def plain(value: Any) -> Any:
    """A cell or field as a JSON value."""
    if isinstance(value, dict | list):
        return value
    if pd.isna(value):
        return None
    if hasattr(value, "isoformat"):
        return str(value.isoformat()).removesuffix("T00:00:00")
    return value.item() if hasattr(value, "item") else value
