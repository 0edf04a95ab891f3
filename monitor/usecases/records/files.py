"""The record of the files that a ship's facts came from."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import pandas as pd

from monitor.store.people import now
from monitor.vocabulary.facts import FILES, IN_FORCE, WARNINGS, Facts
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Problem, Refused, Severity
from monitor.vocabulary.tables import stacked, table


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


def without_files(facts: Facts, file_ids: Iterable[int], state: str, reason: str) -> Facts:
    """Take files out of force. The store keeps them, and all that they held."""
    gone = list(file_ids)
    if not gone:
        return facts
    hit, reason = facts.files.file_id.isin(gone), reason.replace("\x00", "")
    files = facts.files.assign(
        state=facts.files.state.mask(hit, state), reason=facts.files.reason.mask(hit, reason)
    )
    kept: dict[str, Any] = {}
    for name in ("readings", "stated", "coatings", "warnings", "renewals"):
        rows = getattr(facts, name)
        kept[name] = rows[~rows.file_id.isin(gone)].reset_index(drop=True)
    return replace(facts, version="", files=files, **kept)


def require_unsigned(facts: Facts, survey_ids: Iterable[int]) -> None:
    surveys = facts.surveys
    signed = surveys[surveys.survey_id.isin(list(survey_ids)) & (surveys.signed_by != "")]
    if len(signed):
        survey = signed.iloc[0]
        raise Refused(
            f"The survey of {survey.date:%Y-%m-%d} was signed off by {survey.signed_by}, and is "
            "locked. Import a correction as a new survey, with the date on which it was gauged."
        )


def plain(value: Any) -> Any:
    """A cell or field as a JSON value."""
    if isinstance(value, dict | list):
        return value
    if pd.isna(value):
        return None
    if hasattr(value, "isoformat"):
        return str(value.isoformat()).removesuffix("T00:00:00")
    return value.item() if hasattr(value, "item") else value
