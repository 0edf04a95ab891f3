"""A surveyor's remarks, findings and photographs on a part."""

import io
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import pandas as pd

from monitor.condition.locations import with_locations
from monitor.usecases.records import files as records
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.facts import FINDINGS, PHOTOGRAPHS
from monitor.vocabulary.files import Source
from monitor.vocabulary.locations import UNPLACED, Location
from monitor.vocabulary.messages import called
from monitor.vocabulary.problems import Problem, Refused
from monitor.vocabulary.tables import numbered_locations, stacked, table
from monitor.vocabulary.terms import FindingKind

LARGEST_PHOTOGRAPH_MB = 25
LARGEST_PHOTOGRAPH_PIXELS = 80_000_000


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
    text = text.replace("\x00", "").strip()
    if not text and not photographs:
        raise Refused("There is nothing to save. Write what was seen, or add a photograph.")
    if on > date.today():
        raise Refused(f"{on} is in the future. Give the day on which it was seen.")
    for photograph in photographs:
        _require_picture(photograph)
    with session.changing(ship) as change:
        old = change.facts
        if part_id not in old.parts.index:
            raise Refused(f"{old.particulars.name} has no such part. Choose one of its members.")
        finding_id = records.next_id(old.findings.finding_id)
        said = {"date": on.isoformat(), "kind": FindingKind(kind).value, "text": text}
        locations, ids = with_locations(old.locations, numbered_locations(pd.DataFrame([location])))
        said |= {"point": str(location)} if ids[1] else {}
        row = {
            **said,
            "finding_id": finding_id,
            "part_id": part_id,
            "author": session.who,
            "location_id": ids[1],
        }
        pictures = [
            {"finding_id": finding_id, "name": picture.name, "sha256": picture.sha256}
            for picture in photographs
        ]
        new = replace(
            old,
            locations=locations,
            findings=stacked(old.findings, table(FINDINGS, [row])),
            photographs=stacked(old.photographs, table(PHOTOGRAPHS, pictures)),
        )
        entry = AuditEntry(f"added {kind}", called(old.parts.loc[part_id]), None, said)
        change.save(new, entry, sources=photographs)


def close_finding(session: Session, ship: str, finding_id: int, on: date) -> None:
    """It was repaired, or entered in error. It stays on record."""
    with session.changing(ship) as change:
        findings = change.facts.findings
        hit = (findings.finding_id == finding_id) & findings.closed_on.isna()
        if not hit.any():
            raise Refused(f"There is no open finding number {finding_id}.")
        closed = findings.assign(closed_on=findings.closed_on.mask(hit, pd.Timestamp(on)))
        finding = findings[hit].iloc[0]
        subject = called(change.facts.parts.loc[finding.part_id])
        entry = AuditEntry(
            f"closed {finding.kind}", subject, {"text": finding.text}, {"on": str(on)}
        )
        change.save(replace(change.facts, findings=closed), entry)


def _require_picture(source: Source) -> None:
    from PIL import Image

    try:
        with Image.open(io.BytesIO(source.content), formats=["JPEG", "PNG"]) as image:
            small = image.width * image.height <= LARGEST_PHOTOGRAPH_PIXELS
            if small and len(source.content) <= LARGEST_PHOTOGRAPH_MB << 20:
                image.load()
                return
        message = f"The photograph is over {LARGEST_PHOTOGRAPH_MB} MB or 80 megapixels. Shrink it."
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        message = "This is not a whole JPEG or PNG picture. Save it as one, and add it again."
    raise Refused([Problem(message, source.name)])
