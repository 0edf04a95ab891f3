"""Signing a survey off, and fetching what was issued."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from monitor.store import people
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.records import files as records
from monitor.usecases.records.surveys import original, survey_files
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused


def sign_off(
    session: Session, ship: str, day: date, render: Callable[[Assessment], bytes]
) -> bytes:
    """Lock a survey, and keep the report that `render` makes of it. Returns that report."""
    with session.changing(ship) as change:
        facts = change.facts
        survey_id = int(survey_files(facts, day).survey_id.iloc[0])
        records.require_unsigned(facts, [survey_id])
    # Rendering is slow, so others may write meanwhile; the version tells whether they did.
    signed = facts.surveys.survey_id == survey_id
    surveys = facts.surveys.assign(
        signed_by=facts.surveys.signed_by.mask(signed, session.who),
        signed_at=facts.surveys.signed_at.mask(signed, people.now()),
    )
    new = replace(facts, version="", surveys=surveys)
    report = Source(f"{facts.particulars.name} {day} issued.pdf", render(assess_facts(new, day)))
    with session.changing(ship) as change:
        if change.facts.version != facts.version:
            raise Refused("The ship's records changed meanwhile. Look at them, and sign off again.")
        new, _ = records.with_file(new, report, "report", session.who, survey_id=survey_id)
        entry = AuditEntry("signed off survey", str(day), None, {"report_sha256": report.sha256})
        change.save(new, entry, sources=[report])
    return report.content


def issued_report(session: Session, ship: str, day: date) -> bytes:
    """The report of a signed survey, byte for byte as it was issued."""
    facts = session.facts(ship)
    reports = records.in_force(facts, "report")
    reports = reports[reports.survey_id.isin(survey_files(facts, day).survey_id)]
    if reports.empty:
        raise Refused(f"The survey of {day} has not been signed off, so no report was issued.")
    return original(session, ship, reports.sha256.iloc[0])
