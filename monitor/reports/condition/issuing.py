"""What a document says of itself: its revision, its sign-off and its signatories."""

from collections.abc import Mapping
from datetime import date

from monitor.reports.blocks import Block, Bullets, Heading, Signatures, Text, day
from monitor.surveys.held import latest_survey, summary_texts
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.signed import Issue, changes_since, differences, issues_of
from monitor.vocabulary.summary_texts import SIGNATORIES, SIGNATORY_LINES


def texts_of(assessment: Assessment) -> dict[str, str]:
    survey = latest_survey(assessment.surveys)
    return summary_texts(assessment.facts, survey) if survey else {}


def records_until(assessment: Assessment) -> date:
    return assessment.on or max(date.today(), assessment.last_survey or date.min)


def issue_line(assessment: Assessment, issue: Issue | None) -> str:
    """Only the issued document says that it is signed off."""
    if issue and issue.signed_by:
        return (
            f"{issue.name}, signed off and locked by {issue.signed_by} on {day(issue.signed_at)}."
        )
    survey = latest_survey(assessment.surveys)
    if survey and survey.signed_by:
        return "This is not the issued document, which is kept with the ship's records."
    return f"{issue.name}, in draft. Not signed." if issue else "Not signed."


def what_differs(assessment: Assessment, issue: Issue | None) -> list[Block]:
    """From the issue that this one revises, and from any other that the records contradict."""
    blocks: list[Block] = []
    earlier = issues_of(assessment.facts, issue.survey_no)[: issue.revision] if issue else []
    if issue and earlier:
        last = earlier[-1]
        lines = changes_since(last, assessment)
        said = (
            f"It replaces the {last.name.lower()} of {day(last.signed_at)}. "
            f"Reason: {issue.reason.rstrip('.')}."
        )
        same = " The verdict is unchanged." * bool(last.verdict and not lines)
        blocks += [Heading(issue.name, 3), Text(said + same), Bullets(lines)]
    for found in differences(assessment.facts, assessment.on):
        if found.issue not in earlier:
            title = Heading("How this differs from what was issued", 3)
            blocks += [title, Text(found.sentence, leads=True), Bullets(found.lines)]
    return blocks


def signatures(statement: list[str], texts: Mapping[str, str], issue: Issue | None) -> Signatures:
    """The one who signs off completes it. Whoever verifies it dates and signs by hand."""
    signed = issue if issue and issue.signed_by else None
    roles = []
    for role in SIGNATORIES:
        lines = {line.capitalize(): texts.get(f"{role}, {line}", "") for line in SIGNATORY_LINES}
        lines |= {"Date": "", "Signature": ""}
        if signed and role == SIGNATORIES[0]:
            lines |= {"Name": lines["Name"] or signed.signed_by, "Date": day(signed.signed_at)}
        roles.append((role, list(lines.items())))
    return Signatures(statement, roles)
