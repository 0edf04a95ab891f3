"""The surveys on record: list, withdraw, sign off, and fetch their files."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

import pandas as pd

from monitor.store import people, ships
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.records import files as records
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.facts import WITHDRAWN, Facts
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused


def files_on_record(facts: Facts) -> pd.DataFrame:
    """Every file ever imported or issued, with its survey and its readings now in force."""
    surveys = facts.surveys.drop(columns="report_no")
    files = facts.files.merge(surveys, how="left", on="survey_id")
    text = [name for name in surveys if surveys[name].dtype == "str"]
    readings = facts.readings.groupby("file_id").gauged_mm.count()
    files["readings"] = readings.reindex(files.file_id, fill_value=0).to_numpy()
    return files.fillna(dict.fromkeys(text, ""))


def original(session: Session, ship: str, sha256: str) -> bytes:
    """An imported file, an issued report or a photograph, exactly as it was stored."""
    with session.database.read() as connection:
        content = ships.content(connection, session.find(connection, ship).id, sha256)
    if content is None:
        raise Refused(f"{ship} has no such file on record.")
    return content


def _survey_files(facts: Facts, day: date) -> pd.DataFrame:
    files = records.in_force(facts, "survey").merge(facts.surveys[["survey_id", "date"]])
    if pd.Timestamp(day) not in set(files.date):
        days = ", ".join(sorted(set(files.date.dt.strftime("%Y-%m-%d")))) or "none"
        raise Refused(f"{facts.particulars.name} has no survey on {day}. Its surveys: {days}.")
    return files[files.date == pd.Timestamp(day)]


def withdraw_survey(
    session: Session, ship: str, day: date, reason: str = "", file: str = ""
) -> list[str]:
    """Take a survey, or one file of it, out of force. It stays on record. Returns the files."""
    with session.changing(ship) as change:
        held = _survey_files(change.facts, day)
        files = records.chosen(held, file) if file else held
        if files.empty:
            raise Refused(f"That survey has no file '{file}'. It has: {', '.join(held.name)}.")
        records.require_unsigned(change.facts, files.survey_id)
        new = records.without_files(change.facts, files.file_id, WITHDRAWN, reason)
        before = {"files": files[["name", "sha256"]].to_dict("records")}
        change.save(new, AuditEntry("withdrew survey", str(day), before, {"reason": reason}))
    return files.name.tolist()


def sign_off(
    session: Session, ship: str, day: date, render: Callable[[Assessment], bytes]
) -> bytes:
    """Lock a survey, and keep the report that `render` makes of it. Returns that report."""
    with session.changing(ship) as change:
        facts = change.facts
        survey_id = int(_survey_files(facts, day).survey_id.iloc[0])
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
    reports = reports[reports.survey_id.isin(_survey_files(facts, day).survey_id)]
    if reports.empty:
        raise Refused(f"The survey of {day} has not been signed off, so no report was issued.")
    return original(session, ship, reports.sha256.iloc[0])
