"""The surveys on record: list, withdraw, and fetch their files."""

from datetime import date

import pandas as pd

from monitor.store import ships
from monitor.usecases.records import files as records
from monitor.usecases.records.open_surveys import survey_of
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.facts import IN_FORCE, REPLACED, WITHDRAWN, Facts
from monitor.vocabulary.problems import Refused


def files_on_record(facts: Facts) -> pd.DataFrame:
    """Every file ever imported or issued, with its survey and its readings now in force."""
    surveys = facts.surveys.drop(columns=["report_no", "survey_no"])
    files = facts.files.drop(columns="cover").merge(surveys, how="left", on="survey_id")
    text = [name for name in surveys if surveys[name].dtype == "str"]
    readings = facts.readings.groupby("file_id").gauged_mm.count()
    files["readings"] = readings.reindex(files.file_id, fill_value=0).to_numpy()
    # Nobody signed for a file that was out of force by then.
    files.loc[files.state != IN_FORCE, ["signed_by", "signed_at"]] = None
    return files.fillna(dict.fromkeys(text, ""))


def original(session: Session, ship: str, sha256: str) -> bytes:
    """An imported file, an issued report or a photograph, exactly as it was stored."""
    with session.database.read() as connection:
        content = ships.content(connection, session.find(connection, ship).id, sha256)
    if content is None:
        raise Refused(f"{ship} has no such file on record. Choose one of her files.")
    return content


def survey_files(facts: Facts, day: date) -> pd.DataFrame:
    """Those in force, of all the days of the survey that has this day."""
    files = records.in_force(facts, "survey")
    return files[files.survey_id.isin(survey_of(facts, day).day_ids)]


def withdraw_survey(
    session: Session, ship: str, day: date, reason: str = "", file: str = ""
) -> list[str]:
    """Take a survey, or one file of it, out of force. It stays on record, and a file that it
    replaced counts again. Returns the files that were withdrawn."""
    with session.changing(ship) as change:
        held = survey_files(change.facts, day)
        files = records.chosen(held, file) if file else held
        if files.empty:
            raise Refused(f"That survey has no file '{file}'. It has: {', '.join(held.name)}.")
        every = change.facts.files
        back = every[(every.state == REPLACED) & every.replaced_by.isin(files.file_id)]
        records.require_unsigned(change.facts, [*files.survey_id, *back.survey_id])
        new = records.without_files(change.facts, files.file_id, WITHDRAWN, reason)
        before = {"files": files[["name", "sha256"]].to_dict("records")}
        change.save(
            records.with_files_restored(new, back.file_id),
            AuditEntry(
                "withdrew survey", survey_of(change.facts, day).dates, before, {"reason": reason}
            ),
            *(AuditEntry("restored survey file", name) for name in back.name),
        )
    return files.name.tolist()
