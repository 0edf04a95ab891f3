"""What was signed, and how the records have come to differ from it."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

import pandas as pd

from monitor.surveys.held import survey_numbers
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.assess.decisions import accepted_parts, conditions_of_class
from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.assess.verdict import open_findings, ship_verdict
from monitor.vocabulary.facts import ISSUES, Facts
from monitor.vocabulary.messages import called, counted
from monitor.vocabulary.tables import stacked, table
from monitor.vocabulary.terms import STATUS_WORDS, Status

_MOST_NAMED = 10
Snapshot = dict[str, Any]


@dataclass(frozen=True)
class Issue:
    """One sign-off of a survey. With no `signed_by`, it is a draft."""

    survey_no: int
    revision: int
    reason: str
    completed_on: date
    signed_by: str = ""
    signed_at: datetime | None = None
    report_sha256: str = ""
    summary_sha256: str = ""
    verdict: Snapshot | None = None

    @property
    def name(self) -> str:
        return f"Revision {self.revision}" if self.revision else "First issue"


@dataclass(frozen=True)
class Difference:
    issue: Issue
    lines: tuple[str, ...]
    amending: bool  # its survey is open again, for a revision

    @property
    def sentence(self) -> str:
        return (
            f"The records up to {self.issue.completed_on} no longer give the verdict that "
            f"{self.issue.signed_by} issued on {self.issue.signed_at:%Y-%m-%d}."
        )


def issues_of(facts: Facts, survey_no: int | None = None) -> list[Issue]:
    """Those that are signed, oldest first."""
    rows = stacked(facts.issues, _unlisted(facts))
    rows = rows[(rows.signed_by != "") & ((rows.survey_no == survey_no) | (survey_no is None))]
    rows = rows.assign(completed_on=rows.completed_on.dt.date).drop(columns="issue_id")
    listed: list[Any] = rows.sort_values("revision", kind="stable").to_dict("records")
    return [Issue(**row) for row in listed]


def _unlisted(facts: Facts) -> pd.DataFrame:
    """The first release kept a signature and a report, but no row of `issues`."""
    days = facts.surveys.assign(survey_no=survey_numbers(facts.surveys))
    days = days[(days.signed_by != "") & ~days.survey_no.isin(facts.issues.survey_no)]
    reports = facts.files[facts.files.kind == "report"].groupby("survey_id").sha256.first()
    sha256 = reports.reindex(days.survey_id, fill_value="").to_numpy()
    return table(ISSUES, days.assign(completed_on=days.date, report_sha256=sha256))


def with_every_issue(facts: Facts) -> Facts:
    """For sign-offs that stored no verdict, keep the one that the records give now."""
    rows = _unlisted(facts)
    if rows.empty:
        return facts
    first = len(facts.issues) + 1
    rows = rows.assign(
        issue_id=range(first, first + len(rows)),
        verdict=rows.completed_on.map(lambda day: snapshot(assess_facts(facts, day.date()))),
    )
    return replace(facts, issues=stacked(facts.issues, rows))


def snapshot(assessment: Assessment) -> Snapshot:
    parts = assessment.parts
    wanting = parts[~parts.status.isin([Status.ACCEPTABLE, Status.NOT_GAUGED])]
    return {
        "sentence": ship_verdict(assessment).sentence,
        # Compared in place of the sentence, whose wording a later release may change.
        "tally": [
            *(assessment.counts[status] for status in Status if status is not Status.NOT_GAUGED),
            open_findings(assessment),
            len(accepted_parts(assessment)),
            len(conditions_of_class(assessment)),
            girder_verdict(assessment).passed,
        ],
        "parts": {called(part): str(part.status) for part in wanting.itertuples()},
    }


def differences(facts: Facts, until: date | None = None) -> list[Difference]:
    """For each survey, completed by that day, whose latest issue the records no longer bear out."""
    latest = {issue.survey_no: issue for issue in issues_of(facts)}.values()
    known = (
        issue for issue in latest if issue.verdict and issue.completed_on <= (until or date.max)
    )
    found = ((it, changes_since(it, assess_facts(facts, it.completed_on))) for it in known)
    reopened = set(facts.issues.survey_no[facts.issues.signed_by == ""])
    return [
        Difference(issue, lines, issue.survey_no in reopened) for issue, lines in found if lines
    ]


def changes_since(issue: Issue, assessment: Assessment) -> tuple[str, ...]:
    if not issue.verdict:
        return ()
    then, now = issue.verdict, assessment.remember("snapshot", lambda: snapshot(assessment))
    lines = []
    if then["tally"] != now["tally"]:
        lines += [f"As issued: {then['sentence']}", f"Now: {now['sentence']}"]
    was, is_now = then["parts"], now["parts"]
    names = [name for name in was | is_now if was.get(name) != is_now.get(name)]
    if names:
        statuses = {called(part): str(part.status) for part in assessment.parts.itertuples()}
        for name in names[:_MOST_NAMED]:
            before = STATUS_WORDS.get(was.get(name, ""), "Not listed as wasted").lower()
            after = STATUS_WORDS.get(statuses.get(name, ""), "No longer on record").lower()
            lines.append(f"{name}: from “{before}” to “{after}”.")
    if len(names) > _MOST_NAMED:
        lines.append(f"And {counted(len(names) - _MOST_NAMED, 'more part')}.")
    return tuple(lines)
