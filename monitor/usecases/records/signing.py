"""Signing a survey off, amending it, and fetching what was issued."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from datetime import date, timedelta

import pandas as pd

from monitor.store import people
from monitor.surveys.held import Survey
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.assess.signed import Issue, issues_of, snapshot, with_every_issue
from monitor.usecases.records import files as records
from monitor.usecases.records.open_surveys import survey_of, surveys_in_force
from monitor.usecases.records.surveys import original
from monitor.usecases.session import Action, AuditEntry, Session
from monitor.vocabulary.facts import ISSUES, REPLACED, Facts
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import stacked, table
from monitor.vocabulary.terms import ONE_SURVEY_DAYS

_CHANGED = (
    "The ship's records changed since the draft was written, so nothing was signed. Read the new "
    "draft, and sign that."
)


@dataclass(frozen=True)
class Draft:
    """All that a survey's documents are written from."""

    survey: Survey
    issue: Issue
    assessment: Assessment = field(repr=False)  # on the day of completion

    @property
    def code(self) -> str:
        """Names exactly this draft: any change to the ship's records gives another."""
        basis = f"{self.assessment.facts.version} {self.survey.number} {self.issue.completed_on}"
        return hashlib.sha256(basis.encode()).hexdigest()[:10]


@dataclass(frozen=True)
class Issued:
    report: bytes = field(repr=False)
    summary: bytes = field(repr=False)


def draft_of(facts: Facts, day: date | None, completed_on: date | None = None) -> Draft:
    """For a signed survey, it is of the same days as its latest issue."""
    survey = survey_of(facts, day)
    earlier = issues_of(facts, survey.number)
    if earlier and survey.signed_by:
        last = earlier[-1]
        issue = Issue(survey.number, last.revision, last.reason, completed_on or last.completed_on)
    else:
        reason = "".join(_amendment(facts, survey).reason)
        usual = max([_usual_completion(facts, survey), *(it.completed_on for it in earlier)])
        issue = Issue(survey.number, len(earlier), reason, completed_on or usual)
    latest = _latest_completion(facts, survey)
    if completed_on and not survey.last <= completed_on <= latest:
        raise Refused(
            f"The survey cannot have been completed on {completed_on}. Give a day from its last "
            f"gauging, {survey.last}, to {latest}."
        )
    return Draft(survey, issue, assess_facts(facts, issue.completed_on))


def _amendment(facts: Facts, survey: Survey) -> pd.DataFrame:
    return facts.issues[(facts.issues.survey_no == survey.number) & (facts.issues.signed_by == "")]


def _latest_completion(facts: Facts, survey: Survey) -> date:
    """Today, or the eve of the next gauging: that belongs in another report."""
    later = [day for other in surveys_in_force(facts) for day in other.days if day > survey.last]
    return min([max(date.today(), survey.last), *(day - timedelta(days=1) for day in later)])


def _usual_completion(facts: Facts, survey: Survey) -> date:
    until = min(_latest_completion(facts, survey), survey.last + timedelta(days=ONE_SURVEY_DAYS))
    events = pd.concat(
        [
            facts.renewals.date,
            facts.findings.date,
            facts.findings.closed_on,
            facts.decisions.date[~facts.decisions.withdrawn],
        ]
    )
    return max([survey.last, *events[events <= pd.Timestamp(until)].dt.date])


def sign_off(
    session: Session,
    ship: str,
    day: date,
    render: Callable[[Draft], Issued],
    completed_on: date | None = None,
    shown: str = "",
) -> Issued:
    """Lock a survey, and keep what `render` makes of it. `shown` is the code of the draft read."""
    with session.database.read() as connection:
        facts = session.load(connection, session.find(connection, ship))
        session.require(connection, Action.RECORD)
    draft = draft_of(facts, day, completed_on)
    survey = draft.survey
    records.require_unsigned(facts, survey.day_ids)
    if shown and shown != draft.code:
        raise Refused(_CHANGED)
    issue = replace(draft.issue, signed_by=session.who, signed_at=people.now())
    # Rendering is slow, so others may write meanwhile; the version tells whether they did.
    issued = render(replace(draft, issue=issue))
    stem = f"{facts.particulars.name} {survey.last}"
    ending = f"revision {issue.revision}.pdf" if issue.revision else "issued.pdf"
    report = Source(f"{stem} {ending}", issued.report)
    summary = Source(f"{stem} summary {ending}", issued.summary)
    issue = replace(
        issue,
        report_sha256=report.sha256,
        summary_sha256=summary.sha256,
        verdict=snapshot(draft.assessment),
    )
    with session.changing(ship) as change:
        if change.facts.version != facts.version:
            raise Refused(_CHANGED)
        reports = records.in_force(facts, "report")
        earlier = reports.file_id[reports.survey_id.isin(survey.day_ids)]
        new = records.without_files(facts, earlier, REPLACED, f"replaced by {ending[:-4]}")
        for source in (report, summary):
            new, _ = records.with_file(
                new, source, "report", session.who, survey_id=survey.day_ids[-1]
            )
        after = {
            "completed_on": str(issue.completed_on),
            "revision": issue.revision or None,
            "report_sha256": report.sha256,
            "summary_sha256": summary.sha256,
        }
        entry = AuditEntry("signed off survey", survey.dates, None, after)
        change.save(_with_issue(new, survey, issue), entry, sources=[report, summary])
    return issued


def _with_issue(facts: Facts, survey: Survey, issue: Issue) -> Facts:
    """The survey's days are locked by an issue that is signed, and opened by one that is not."""
    in_hand = _amendment(facts, survey)
    issue_id = next(iter(in_hand.issue_id), records.next_id(facts.issues.issue_id))
    row = table(ISSUES, [{**asdict(issue), "issue_id": issue_id}])
    days, own = facts.surveys, facts.surveys.survey_id.isin(survey.day_ids)
    days = days.assign(
        signed_by=days.signed_by.mask(own, issue.signed_by),
        signed_at=days.signed_at.mask(own, row.signed_at.iloc[0]),
    )
    issues = stacked(facts.issues.drop(in_hand.index), row)
    return replace(facts, version="", surveys=days, issues=issues)


def amend(session: Session, ship: str, day: date, reason: str) -> int:
    """Open a signed survey again. Returns the number of the revision that it is to be signed as."""
    if not (reason := " ".join(reason.replace("\x00", "").split())):
        raise Refused("An amendment needs a reason, which its revision will state. Give one.")
    with session.changing(ship) as change:
        facts = with_every_issue(change.facts)
        survey = survey_of(facts, day)
        if not survey.signed_by:
            raise Refused(f"The survey of {survey.dates} is open, so it can be changed as it is.")
        last = issues_of(facts, survey.number)[-1]
        issue = Issue(survey.number, last.revision + 1, reason, last.completed_on)
        after = {"revision": issue.revision, "reason": reason}
        entry = AuditEntry("reopened survey", survey.dates, None, after)
        change.save(_with_issue(facts, survey, issue), entry)
    return issue.revision


def issued_report(
    session: Session, ship: str, day: date, revision: int | None = None, summary: bool = False
) -> bytes:
    """A signed survey's report or summary, byte for byte as issued. By default, the latest."""
    facts = session.facts(ship)
    issues = issues_of(facts, survey_of(facts, day).number)
    if not issues:
        raise Refused(f"The survey of {day} has not been signed off, so no report was issued.")
    if revision is not None and not 0 <= revision < len(issues):
        raise Refused(
            f"The survey of {day} has no revision {revision}. Its first issue is 0, and its latest "
            f"is {len(issues) - 1}."
        )
    issue = issues[-1 if revision is None else revision]
    if summary and not issue.summary_sha256:
        raise Refused("That issue has no summary of its own. Amend the survey to issue one.")
    return original(session, ship, issue.summary_sha256 if summary else issue.report_sha256)
