"""Record renewals and doublers, from a list or one at a time, and withdraw them."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from monitor.condition import register
from monitor.condition.doubts import SLIPPED
from monitor.condition.locations import with_locations
from monitor.condition.matching import matched_part_ids
from monitor.condition.records import on_record
from monitor.condition.steel import SAME_REPAIR, THICKEST_INSERT
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.records import files as records
from monitor.usecases.session import AuditEntry, Session
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.facts import RENEWALS, WITHDRAWN, Facts
from monitor.vocabulary.files import FILE_RENEWALS, ListFile
from monitor.vocabulary.grades import is_lesser
from monitor.vocabulary.locations import UNPLACED, Location
from monitor.vocabulary.messages import called, counted, listed, nearest
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Problem, Severity, refuse_on_error
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.tables import differing, numbered_locations, stacked, table
from monitor.vocabulary.terms import RepairKind, Status

THICKEST_MM = 150.0


@dataclass(frozen=True)
class Extent:
    """Where an insert lies, and its size. With nothing given, it is the whole part."""

    location: Location = UNPLACED
    frame_from: float = math.nan
    frame_to: float = math.nan
    length_m: float = math.nan
    breadth_m: float = math.nan


WHOLE_PART = Extent()
_SIZE = ["frame_from", "frame_to", "length_m", "breadth_m"]


@dataclass(frozen=True)
class RenewalsIntake:
    ship: str
    recorded: int
    problems: list[Problem]


def import_renewals(
    session: Session, file: ListFile, ship: str, *, dry_run: bool = False
) -> RenewalsIntake:
    name = file.source.name
    with session.changing(ship) as change:
        old = change.facts
        problems, lists = list(file.problems), records.in_force(old, "renewals")
        same = lists.file_id[lists.sha256 == file.source.sha256].tolist()
        withdrawn = len(file.rows) - int(old.renewals.file_id.isin(same).sum())
        if same and withdrawn <= 0:
            message = "This file is already imported. It changes nothing."
            note = Problem(message, name, severity=Severity.NOTE, code="already-imported")
            return RenewalsIntake(old.particulars.name, 0, [note])
        if same:
            restored = counted(withdrawn, "withdrawn repair")
            message = f"This list was imported before. Importing it again restores {restored}."
            problems.append(Problem(message, name, severity=Severity.NOTE, code="repairs-restored"))
            old = records.without_files(old, same, WITHDRAWN, "imported again")
        locations, location_ids = with_locations(old.locations, file.locations)
        rows = file.rows.assign(location_id=location_ids[file.rows.location_id], author=session.who)
        located = replace(old, locations=locations)
        rows = checked_renewals(located, _with_parts(old, rows, name, problems), name, problems)
        # What another list holds too is stored again, so that either list may be withdrawn.
        if len(rows) and not dry_run:
            new, file_id = records.with_file(located, file.source, "renewals", session.who)
            new = records.with_warnings(
                with_renewals(new, rows.assign(file_id=file_id)), file_id, problems
            )
            after = {"sha256": file.source.sha256, "renewals": len(rows)}
            change.save(
                new, AuditEntry("imported renewals", name, None, after), sources=[file.source]
            )
    recorded = int((~rows.repeated).sum())
    return RenewalsIntake(old.particulars.name, min(withdrawn, recorded), problems)


def record_renewal(
    session: Session,
    ship: str,
    part_id: int,
    on: date,
    thickness_mm: float,
    grade: str = "",
    kind: str = RepairKind.RENEWAL,
    extent: Extent = WHOLE_PART,
) -> list[Problem]:
    """Returns warnings."""
    if not 0 < thickness_mm <= THICKEST_MM:
        raise refusal(
            "bad-value", f"The new thickness is {thickness_mm:g}. Give it in mm, up to 150."
        )
    if extent.length_m <= 0 or extent.breadth_m <= 0:
        raise refusal(
            "bad-value",
            "An insert's length and breadth must be over 0 m. Leave blank what is unknown.",
        )
    with session.changing(ship) as change:
        old = change.facts
        parts = assess_facts(old).parts
        if part_id not in parts.index:
            raise refusal(
                "unknown-member",
                f"{old.particulars.name} has no such part. Choose one of its members.",
            )
        row: dict[str, Any] = {
            "date": on,
            "kind": str(kind),
            "thickness_mm": thickness_mm,
            "grade": grade.strip(),
        }
        problems: list[Problem] = []
        locations, ids = with_locations(
            old.locations, numbered_locations(pd.DataFrame([extent.location]))
        )
        located = replace(old, locations=locations)
        row |= {name: size for name in _SIZE if not math.isnan(size := getattr(extent, name))}
        row |= {"point": str(extent.location)} if ids[1] else {}
        rows = table(FILE_RENEWALS, [row]).assign(
            named_id=part_id, location_id=ids[1], author=session.who
        )
        rows = checked_renewals(located, rows, "", problems)
        if not rows.repeated.all():
            after = {name: records.plain(value) for name, value in row.items()}
            entry = AuditEntry(f"recorded {kind}", called(parts.loc[part_id]), None, after)
            change.save(with_renewals(located, rows), entry)
    return problems


def withdraw_renewal(session: Session, ship: str, renewal_id: int, reason: str = "") -> None:
    with session.changing(ship) as change:
        old = change.facts
        hit = old.renewals.renewal_id == renewal_id
        if not hit.any():
            raise refusal(
                "unknown-renewal",
                f"{old.particulars.name} has no renewal number {renewal_id} in force. "
                "Take the number from her list of renewals.",
            )
        renewal = old.renewals[hit].iloc[0]
        # The same repair goes from every other file that records it.
        every = on_record(old, date.max).renewals.set_index("renewal_id")
        same = ~differing(
            every[SAME_REPAIR],
            every.loc[[renewal_id] * len(every), SAME_REPAIR].set_axis(every.index),
        ).any(axis=1)
        twins = every[same & (every.file_id != renewal.file_id)].drop_duplicates("file_id")
        hit |= old.renewals.renewal_id.isin(twins.index)
        files = old.files[old.files.file_id.isin(old.renewals.file_id[hit])]
        records.require_unsigned(old, files.survey_id)
        before = {name: records.plain(renewal[name]) for name in ("date", "thickness_mm", "grade")}
        entry = AuditEntry(
            f"withdrew {renewal.kind}",
            called(old.parts.loc[renewal.named_id]),
            before,
            {"reason": reason},
        )
        change.save(replace(old, renewals=old.renewals[~hit]), entry)


def withdraw_renewals_file(session: Session, ship: str, file: str, reason: str = "") -> int:
    """Take a whole list out of force. Returns how many renewals it held."""
    with session.changing(ship) as change:
        old = change.facts
        lists = records.in_force(old, "renewals")
        hit = records.chosen(lists, file)
        if hit.empty:
            raise refusal(
                "unknown-file",
                f"No list of renewals named '{file}' is in force. The lists in force: "
                f"{', '.join(lists.name) or 'none'}. For a survey's file, give its --date too.",
            )
        new = records.without_files(old, hit.file_id, WITHDRAWN, reason)
        before = {"files": hit[["name", "sha256"]].to_dict("records")}
        change.save(
            new, AuditEntry("withdrew renewals", hit.name.iloc[0], before, {"reason": reason})
        )
    return len(old.renewals) - len(new.renewals)


def with_renewals(facts: Facts, rows: pd.DataFrame) -> Facts:
    return replace(facts, renewals=stacked(facts.renewals, table(RENEWALS, rows)))


def _with_parts(
    facts: Facts, rows: pd.DataFrame, file: str, problems: list[Problem]
) -> pd.DataFrame:
    """Find each row's part. A blank side or part is taken only where it can mean but one."""
    target = matched_part_ids(facts)
    shown = assess_facts(facts).parts
    parts = facts.parts[target.isin(shown.index)]
    by_name: dict[str, list[Any]] = defaultdict(list)
    keys = register.keys_of(parts.member)
    for key, part in zip(keys, parts[["side", "part"]].itertuples(), strict=True):
        by_name[key].append(part)
    for alias, member in zip(facts.aliases.alias, facts.aliases.member, strict=True):
        by_name[name_key(alias)] += by_name[name_key(member)]
    named_ids = []
    listed_rows: list[Any] = list(rows.itertuples())
    for row in listed_rows:
        named = by_name[name_key(row.member)]
        fitting = [
            part.Index
            for part in named
            if row.side in ("", part.side) and row.part in ("", part.part)
        ]
        fits = {target[at] for at in fitting}
        # The name as it was written is kept: `Deck 2 fwd` renews only that end of its member.
        named_ids.append(fitting[0] if len(fitting) == 1 else min(fits) if len(fits) == 1 else 0)
        if len(fits) == 1:
            continue
        if named:
            choices = ", ".join(dict.fromkeys(f"{part.side} {part.part}" for part in named))
            message = f"Say which part of {row.member} is meant, by Side and Part: {choices}."
        else:
            hint = nearest(row.member, shown.member.unique()[:5000].tolist())
            message = f"The ship has no member '{row.member}'. Write it as the ship does.{hint}"
        problems.append(Problem(message, file, row.sheet, row.cell, code="unknown-member"))
    found = rows.assign(named_id=pd.Series(named_ids, index=rows.index, dtype="int64"))
    return found[found.named_id > 0]


def checked_renewals(
    facts: Facts, rows: pd.DataFrame, file: str, problems: list[Problem]
) -> pd.DataFrame:
    """Add to `problems`, refuse on any error, and mark the rows that are on record `repeated`."""
    assessment = assess_facts(facts)
    columns = ["member", "side", "part", "repair_mm", "as_built_mm", "grade"]
    design = assessment.parts[columns].rename(columns={"grade": "was"})
    design = design.assign(
        first_frame=assessment.parts.frame_from,
        last_frame=assessment.parts.frame_to,
        registered=assessment.parts.registered,
        whole_m=assessment.parts.length_m.where(assessment.parts.registered),
    )
    rows = rows.drop(columns=["member", "side", "part"])
    rows = rows.assign(part_id=rows.named_id.map(matched_part_ids(facts))).join(
        design, on="part_id"
    )
    rows = rows.assign(
        kind=rows.kind.replace("", RepairKind.RENEWAL.value),
        least_mm=rows.repair_mm.fillna(rows.as_built_mm),
    )
    delivered = facts.particulars.delivery_date
    renewal = rows.kind == RepairKind.RENEWAL
    weaker = [is_lesser(new, was) for new, was in zip(rows.grade, rows.was, strict=True)]
    numbers = -1 - np.arange(len(rows))
    trial = replace(with_renewals(facts, rows.assign(renewal_id=numbers)), version="")
    every = on_record(trial, date.max).renewals.set_index("renewal_id")
    earlier, new = every[every.index >= 0], every.loc[numbers]

    def on_record_as(keys: list[str]) -> Bools:
        held = earlier[keys].drop_duplicates().assign(held=True)
        return new[keys].merge(held, how="left").held.notna().to_numpy()

    repeated = on_record_as(SAME_REPAIR)
    same_day = on_record_as([key for key in SAME_REPAIR if key != "thickness_mm"])
    first, last = (ends(rows.frame_from, rows.frame_to) for ends in (np.fmin, np.fmax))
    beyond = rows.registered & ((last < rows.first_frame) | (first > rows.last_frame))
    for hit, say, severity, code in (
        (
            rows.date < pd.Timestamp(delivered or "NaT"),
            f"is dated before the ship's delivery on {delivered}. Correct the date.",
            Severity.ERROR,
            "repair-before-delivery",
        ),
        (
            beyond,
            "lies outside the member, which runs from frame {first_frame:g} to {last_frame:g}. "
            "Correct the frames.",
            Severity.ERROR,
            "repair-outside-member",
        ),
        (
            rows.length_m > 2 * rows.whole_m,
            "is {length_m:g} m long, in a member of {whole_m:g} m. Give its length in metres.",
            Severity.ERROR,
            "repair-outside-member",
        ),
        (
            rows.date > pd.Timestamp(date.today()),
            "is dated in the future, and counts only from then. Record steel once it is fitted.",
            Severity.WARNING,
            "repair-in-future",
        ),
        (
            renewal & (rows.thickness_mm < rows.least_mm - 0.001),
            "is thinner than the least repair thickness, {least_mm:g} mm. Check the insert.",
            Severity.WARNING,
            "repair-too-thin",
        ),
        (
            slipped := rows.thickness_mm > SLIPPED * rows.as_built_mm,
            "is {thickness_mm:g} mm thick, but the part is {as_built_mm:g} mm as built. "
            "Correct the thickness.",
            Severity.ERROR,
            "repair-too-thick",
        ),
        (
            (rows.thickness_mm > THICKEST_INSERT * rows.as_built_mm) & ~slipped,
            "is over twice the as-built {as_built_mm:g} mm. Check for a slipped decimal point.",
            Severity.WARNING,
            "repair-too-thick",
        ),
        (
            renewal & pd.Series(weaker, index=rows.index, dtype=bool),
            "is of grade {grade}, which is not known to equal the original {was}. Check it.",
            Severity.WARNING,
            "repair-lesser-grade",
        ),
        (
            same_day & ~repeated,
            "is on record for that day with another thickness. Withdraw the one that is wrong.",
            Severity.WARNING,
            "repair-twice",
        ),
        (repeated, "is already on record, and counts once.", Severity.NOTE, "repair-repeated"),
    ):
        problems += listed(rows[hit].assign(say=say), file, _said, severity, code=code)
    refuse_on_error(problems)
    if rows[_SIZE].notna().any(axis=None) or rows.location_id.any():
        problems += _left_failing(assess_facts(trial), rows[renewal], file)
    return rows.assign(repeated=repeated)


def _left_failing(after: Assessment, rows: pd.DataFrame, file: str) -> list[Problem]:
    """An insert clears only what surely lies inside it, which may be less than its owner thinks."""
    failing = after.locations[after.locations.status == Status.RENEW]
    failing = failing.sort_values("lowest_mm").drop_duplicates("part_id").set_index("part_id")
    rows = rows[rows.date <= pd.Timestamp(date.today())].drop_duplicates("part_id")
    rows = rows.join(failing[["location", "date"]].add_prefix("left_"), on="part_id", how="inner")
    return listed(
        rows,
        file,
        lambda row: (
            f"{called(row)} is renewed only in part, and must still be renewed: the reading of "
            f"{row.left_date:%Y-%m-%d} ({row.left_location or 'no location given'}) is not known "
            "to lie inside the insert. If it does, give the insert that Point, or settle it."
        ),
        code="repair-in-part",
    )


def _said(row: Any) -> str:
    return f"The {row.kind} of {called(row)} {row.say.format(**row._asdict())}"
