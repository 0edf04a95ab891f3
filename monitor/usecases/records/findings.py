"""A surveyor's remarks, findings and photographs on a part."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from monitor.condition.locations import with_locations
from monitor.usecases.records import files as records
from monitor.usecases.records.photographs import faults_of
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.facts import FINDINGS, PHOTOGRAPHS, UNCONFIRMED, Facts
from monitor.vocabulary.files import Source
from monitor.vocabulary.locations import UNPLACED, Location
from monitor.vocabulary.messages import called
from monitor.vocabulary.problems import Refused, refuse_on_error
from monitor.vocabulary.tables import numbered_locations, stacked, table
from monitor.vocabulary.terms import FindingKind


def add_finding(
    session: Session,
    ship: str,
    part_id: int,
    on: date,
    kind: str,
    text: str,
    photographs: Sequence[Source] = (),
    location: Location = UNPLACED,
) -> None:
    text = _checked(text, photographs, len(photographs))
    with session.changing(ship) as change:
        old = change.facts
        records.require_in_service(old, on)
        if part_id not in old.parts.index:
            raise Refused(f"{old.particulars.name} has no such part. Choose one of its members.")
        finding_id = records.next_id(old.findings.finding_id)
        said = {"date": on.isoformat(), "kind": FindingKind(kind).value, "text": text}
        locations, ids = with_locations(old.locations, numbered_locations(pd.DataFrame([location])))
        said |= {"point": str(location)} if ids[1] else {}
        row = {
            **said,
            "finding_id": finding_id,
            "named_id": part_id,
            "author": session.who,
            "location_id": ids[1],
        }
        new = replace(
            old,
            locations=locations,
            findings=stacked(old.findings, table(FINDINGS, [row])),
            photographs=_with_photographs(old, finding_id, photographs),
        )
        entry = AuditEntry(f"added {kind}", called(old.parts.loc[part_id]), None, said)
        change.save(new, entry, sources=photographs)


def edit_finding(
    session: Session,
    ship: str,
    finding_id: int,
    on: date,
    kind: str,
    text: str,
    photographs: Sequence[Source] = (),
    location: Location | None = None,
) -> None:
    """The photographs are added to those that it has. The trail keeps what it said before."""
    with session.changing(ship) as change:
        old = change.facts
        finding = _finding(old, finding_id)
        held = int((old.photographs.finding_id == finding_id).sum())
        text = _checked(text, photographs, held + len(photographs))
        records.require_in_service(old, on)
        if finding.closed_on < pd.Timestamp(on):
            raise Refused(f"It was closed on {finding.closed_on:%Y-%m-%d}. Give an earlier day.")
        said: dict[str, Any] = {
            "date": on.isoformat(),
            "kind": FindingKind(kind).value,
            "text": text,
        }
        cells, locations = said | {"date": pd.Timestamp(on)}, old.locations
        if location is not None:
            given = numbered_locations(pd.DataFrame([location]))
            locations, ids = with_locations(locations, given)
            said["point"] = str(location)
            cells |= {"point": str(location), "location_id": ids[-1]}
        before = {name: records.plain(finding[name]) for name in said}
        said["photographs added"] = [picture.name for picture in photographs]
        new = replace(
            _with_cells(old, finding_id, cells),
            locations=locations,
            photographs=_with_photographs(old, finding_id, photographs),
        )
        subject = called(old.parts.loc[finding.named_id])
        change.save(
            new, AuditEntry(f"edited {finding.kind}", subject, before, said), sources=photographs
        )


def confirm_finding(session: Session, ship: str, finding_id: int) -> None:
    """A finding that a report's remark opened becomes the surveyor's own. It stays open."""
    with session.changing(ship) as change:
        findings = change.facts.findings
        hit = (findings.finding_id == finding_id) & (findings.author == UNCONFIRMED)
        if not hit.any():
            raise Refused(f"There is no finding number {finding_id} that waits to be confirmed.")
        confirmed = findings.assign(author=findings.author.mask(hit, session.who))
        finding = findings[hit].iloc[0]
        subject = called(change.facts.parts.loc[finding.named_id])
        entry = AuditEntry(f"confirmed {finding.kind}", subject, None, {"text": finding.text})
        change.save(replace(change.facts, findings=confirmed), entry)


def close_finding(session: Session, ship: str, finding_id: int, on: date) -> None:
    """It was repaired, or entered in error. It stays on record."""
    with session.changing(ship) as change:
        finding = _finding(change.facts, finding_id)
        if pd.notna(finding.closed_on):
            raise Refused(f"There is no open finding number {finding_id}. Reload the page.")
        records.require_in_service(change.facts, on)
        if pd.Timestamp(on) < finding.date:
            raise Refused(f"It was seen on {finding.date:%Y-%m-%d}. Give that day or a later one.")
        subject = called(change.facts.parts.loc[finding.named_id])
        entry = AuditEntry(
            f"closed {finding.kind}", subject, {"text": finding.text}, {"on": str(on)}
        )
        change.save(_with_cells(change.facts, finding_id, {"closed_on": pd.Timestamp(on)}), entry)


def reopen_finding(session: Session, ship: str, finding_id: int) -> None:
    with session.changing(ship) as change:
        finding = _finding(change.facts, finding_id)
        if pd.isna(finding.closed_on):
            raise Refused(
                "Nobody closed that finding. If its steel was renewed and the damage is back, add "
                "a new finding."
            )
        subject = called(change.facts.parts.loc[finding.named_id])
        before = {"text": finding.text, "closed_on": records.plain(finding.closed_on)}
        entry = AuditEntry(f"reopened {finding.kind}", subject, before)
        change.save(_with_cells(change.facts, finding_id, {"closed_on": pd.NaT}), entry)


def _finding(facts: Facts, finding_id: int) -> "pd.Series[Any]":
    found = facts.findings[facts.findings.finding_id == finding_id]
    if found.empty:
        raise Refused(f"There is no finding number {finding_id}. Reload the page.")
    return found.iloc[0]


def _with_cells(facts: Facts, finding_id: int, cells: dict[str, Any]) -> Facts:
    rows, hit = facts.findings, facts.findings.finding_id == finding_id
    changed = {name: rows[name].mask(hit, cell) for name, cell in cells.items()}
    return replace(facts, findings=rows.assign(**changed))


def _with_photographs(facts: Facts, finding_id: int, more: Sequence[Source]) -> pd.DataFrame:
    rows = [{"finding_id": finding_id, "name": it.name, "sha256": it.sha256} for it in more]
    return stacked(facts.photographs, table(PHOTOGRAPHS, rows))


def _checked(text: str, new: Sequence[Source], photographs: int) -> str:
    text = text.replace("\x00", "").strip()
    if not text and not photographs:
        raise Refused("There is nothing to save. Write what was seen, or add a photograph.")
    refuse_on_error([fault for picture in new for fault in faults_of(picture)])
    return text
