"""Settle what a report left in question: an old reading that no survey has reached since, or a
thickness that cannot be right. Each step is a fact with an author, and can be withdrawn."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from monitor.condition.observations import CONDEMNING
from monitor.condition.steel import is_run
from monitor.condition.verdicts import judged_locations
from monitor.store.people import now
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.assess.members import reading_numbers
from monitor.usecases.intake.renewals import THICKEST_MM, checked_renewals, with_renewals
from monitor.usecases.records import files as records
from monitor.usecases.session import AuditEntry, Change, Session
from monitor.vocabulary.facts import DECISIONS
from monitor.vocabulary.files import FILE_RENEWALS
from monitor.vocabulary.messages import called
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.tables import stacked, table
from monitor.vocabulary.terms import DecisionKind, ReadingKind, RepairKind, Status

_NAMES = ["member", "side", "part"]


def unreached(assessment: Assessment) -> pd.DataFrame:
    """The failing observations on parts that have since been gauged, but not there.

    They are rows of `Assessment.locations`, with their part's names, `number` and `gauged_since`.
    """

    def compute() -> pd.DataFrame:
        parts, found = assessment.parts, assessment.state.observations
        failing = parts.index[parts.status == Status.RENEW]
        own = found[found.part_id.isin(failing)]
        since = own[own.general & own.believed_mm.notna()].groupby("part_id").date.max()
        own = own[own.date < since.reindex(own.part_id).to_numpy()]
        state = assessment.state
        rows = judged_locations(state.rows_of(own, state.repairs[:0]), parts)
        rows = rows[rows.status == Status.RENEW].join(parts[[*_NAMES, "renewal_mm"]], on="part_id")
        return rows.assign(
            number=reading_numbers(rows), gauged_since=since.reindex(rows.part_id).to_numpy()
        )

    return assessment.remember("unreached", compute)


def doubts(assessment: Assessment) -> pd.DataFrame:
    """With its part's names, and its `number` if it is about a reading."""
    rows = assessment.doubts.join(assessment.parts[_NAMES], on="part_id")
    rows = rows.assign(number=reading_numbers(rows).where(rows.position > 0, ""))
    return rows[["number", *_NAMES, "about", "value_mm", "reason"]].set_axis(pd.Index(rows.part_id))


def record_renewed(
    session: Session,
    ship: str,
    numbers: Sequence[str],
    on: date,
    thickness_mm: float | None = None,
    *,
    whole: bool = False,
) -> list[Problem]:
    """The steel at these readings, or the `whole` of their parts, was renewed with no record.
    Without a thickness, it was renewed as built. Returns warnings."""
    _require_thickness(thickness_mm)
    with session.changing(ship) as change:
        assessment = assess_facts(change.facts)
        rows = _chosen(assessment, numbers)
        if not whole:
            _require_nothing_else_cleared(assessment, rows, on)
        if len(late := rows[rows.date > pd.Timestamp(on)]):
            raise refusal(
                "renewed-before-gauged",
                f"{called(late.iloc[0])} was gauged on {late.date.iloc[0]:%Y-%m-%d}, after {on}. "
                "Give the day on which the steel was renewed.",
            )
        rows = rows.assign(thickness_mm=thickness_mm or rows.as_built_mm)
        if len(unknown := rows[rows.thickness_mm.isna()]):
            raise refusal(
                "no-thickness",
                f"{called(unknown.iloc[0])} has no as-built thickness. Give that of the new steel.",
            )
        if whole:
            rows = rows.assign(named_id=rows.part_id, given_id=0, location="")
        rows = rows.drop_duplicates(["named_id", "given_id"])
        said = rows[["thickness_mm"]].assign(
            date=on, kind=RepairKind.RENEWAL.value, point=rows.location
        )
        new = table(FILE_RENEWALS, said).assign(
            named_id=rows.named_id, location_id=rows.given_id, author=session.who
        )
        problems: list[Problem] = []
        new = checked_renewals(change.facts, new, "", problems)
        entries = [
            AuditEntry(
                "recorded renewal",
                called(part),
                None,
                {name: records.plain(value) for name, value in row.items()},
            )
            for part, row in zip(
                rows[~new.repeated].itertuples(),
                said[~new.repeated].to_dict("records"),
                strict=True,
            )
        ]
        change.save(with_renewals(change.facts, new[~new.repeated]), *entries)
    return problems


def _require_nothing_else_cleared(assessment: Assessment, rows: pd.DataFrame, on: date) -> None:
    """The renewal of an unplaced reading can only be of its whole part, and that of one in a run
    of frames only of the whole run."""
    site, where = ["part_id", "location_id"], assessment.state.locations
    vague = rows[site].join(where, on="location_id")
    vague = vague[(vague.location_id == 0) | is_run(vague)]
    if vague.empty:
        return
    others = assessment.locations.merge(vague, on="part_id", suffixes=("", "_run"))
    inside = others.at_frame_from_run <= others.at_frame_from
    inside &= others.at_frame_to <= others.at_frame_to_run
    others = others[(inside | (others.location_id_run == 0)) & (others.date <= pd.Timestamp(on))]
    others = others[others.status.isin([Status.RENEW, Status.SUBSTANTIAL, Status.NO_LIMIT])]
    others = others[~others.set_index(site).index.isin(rows.set_index(site).index)]
    if len(others):
        other = others.join(assessment.parts[_NAMES], on="part_id").iloc[0]
        raise refusal(
            "clears-others",
            f"That reading of {called(other)} has no exact location, so its renewal would also "
            f"clear the reading of {other.date:%Y-%m-%d} ({other.location}). Say that the whole "
            "part was renewed, or set the reading aside.",
        )


def record_whole_gauging(
    session: Session, ship: str, numbers: Sequence[str], reason: str = ""
) -> int:
    """The latest gauging of these readings' parts was of all of each. Returns how many parts."""
    with session.changing(ship) as change:
        assessment = assess_facts(change.facts)
        rows = _chosen(assessment, numbers)
        since = assessment.gaugings.groupby("part_id").date.max().reindex(rows.part_id).to_numpy()
        if len(last := rows[~(rows.date < since)]):
            raise refusal(
                "not-gauged-since",
                f"{called(last.iloc[0])} has not been gauged since that reading. "
                "Record its renewal, or set the reading aside with a reason.",
            )
        rows = rows.assign(date=since, file_id=0, position=0, given_id=0, location="")
        rows = rows.drop_duplicates("part_id")
        decide(change, rows.assign(named_id=rows.part_id), DecisionKind.WHOLE_GAUGING, reason)
    return len(rows)


def set_aside(session: Session, ship: str, numbers: Sequence[str], reason: str) -> int:
    """These readings no longer count, from the day of the latest survey. Returns how many."""
    _require_reason(reason)
    with session.changing(ship) as change:
        assessment = assess_facts(change.facts)
        rows = _chosen(assessment, _with_their_spots(assessment, numbers))
        decide(
            change,
            rows.assign(date=pd.Timestamp(assessment.last_survey or date.today())),
            DecisionKind.SET_ASIDE,
            reason,
        )
    return len(rows)


def correct_reading(
    session: Session, ship: str, number: str, gauged_mm: float | None, reason: str
) -> None:
    """With no thickness, the reading is confirmed as written. The original stays on record."""
    _require_reason(reason)
    _require_thickness(gauged_mm)
    with session.changing(ship) as change:
        rows = _chosen(assess_facts(change.facts), [number])
        rows = rows.assign(value_mm=gauged_mm or rows.gauged_mm)
        if rows.value_mm.isna().any():
            raise refusal(
                "no-thickness", f"Reading {number} has no thickness to confirm. Give one."
            )
        records.require_unsigned(change.facts, rows.survey_id)
        decide(change, rows, DecisionKind.CORRECTED, reason)


def set_scantling(
    session: Session, ship: str, part_id: int, kind: str, thickness_mm: float, reason: str
) -> None:
    """Say what a part's as-built (AS_BUILT) or renewal (LIMIT) thickness is, whatever files say."""
    _require_reason(reason)
    _require_thickness(thickness_mm)
    with session.changing(ship) as change:
        assessment = assess_facts(change.facts)
        if part_id not in assessment.parts.index or assessment.surveys.empty:
            raise refusal(
                "unknown-member",
                f"{assessment.particulars.name} has no such gauged part. Choose one with readings.",
            )
        rows = assessment.parts.loc[[part_id], [*_NAMES, "as_built_mm"]]
        if kind == DecisionKind.LIMIT and thickness_mm >= rows.as_built_mm.iloc[0]:
            raise refusal(
                "limit-too-large",
                f"A renewal thickness of {thickness_mm:g} mm is not below the as-built "
                f"{rows.as_built_mm.iloc[0]:g} mm. Give the least thickness that is allowed.",
            )
        first = assessment.surveys.date.min()
        rows = rows.assign(
            named_id=part_id, given_id=0, location="", date=first, value_mm=thickness_mm
        )
        decide(change, rows, kind, reason)


def decide(change: Change, rows: pd.DataFrame, kind: str, reason: str) -> None:
    """Store a decision for each row: its `named_id`, `given_id`, `location` in words and names,
    with whichever columns of DECISIONS apply."""
    held, reason = change.facts.decisions, reason.replace("\x00", "").strip()
    first = records.next_id(held.decision_id)
    new = rows.assign(
        decision_id=range(first, first + len(rows)),
        location_id=rows.given_id,
        kind=str(kind),
        reason=reason,
        author=change.session.who,
        made_at=now(),
    )
    entries = [
        AuditEntry("recorded decision", called(row), _as_read(row), _decision(row))
        for _, row in new.iterrows()
    ]
    change.save(replace(change.facts, decisions=stacked(held, table(DECISIONS, new))), *entries)


def withdraw_decision(session: Session, ship: str, decision_id: int, reason: str = "") -> None:
    with session.changing(ship) as change:
        held, rows = change.facts.decisions, decisions(assess_facts(change.facts))
        hit = (held.decision_id == decision_id) & ~held.withdrawn
        if not (rows.decision_id == decision_id).any():
            raise refusal(
                "unknown-decision",
                f"{change.facts.particulars.name} has no decision number {decision_id}. "
                "Take the number from her list of decisions.",
            )
        row = rows[rows.decision_id == decision_id].iloc[0]
        if row.kind == DecisionKind.CORRECTED:
            files = change.facts.files
            records.require_unsigned(change.facts, files.survey_id[files.file_id == row.file_id])
        entry = AuditEntry("withdrew decision", called(row), _decision(row), {"reason": reason})
        change.save(
            replace(change.facts, decisions=held.assign(withdrawn=held.withdrawn | hit)), entry
        )


def decisions(assessment: Assessment) -> pd.DataFrame:
    """Those in force, with their part's names and their `location` in words."""
    rows = assessment.state.records.decisions.join(assessment.facts.parts[_NAMES], on="part_id")
    return rows.assign(location=pd.array(assessment.location_words(rows), dtype=str))


def _as_read(row: "pd.Series[Any]") -> dict[str, Any] | None:
    if not row.get("position"):
        return None
    return {"value_mm": records.plain(row.gauged_mm), "mark": row.mark, "cell": row.cell}


def _decision(row: "pd.Series[Any]") -> dict[str, Any]:
    said = {name: row.get(name) for name in ("location", "value_mm", "due", "reason")}
    said = {"number": row.decision_id, "decision": row.kind, "from": row.date, **said}
    return {name: plain for name, value in said.items() if (plain := records.plain(value))}


def _chosen(assessment: Assessment, numbers: Sequence[str]) -> pd.DataFrame:
    """These readings, with their part's names and as-built thickness and their `location`."""
    readings, wanted = assessment.readings, list(dict.fromkeys(numbers))
    files = [int(it.partition(".")[0]) for it in wanted if it.partition(".")[0].isdecimal()]
    readings = readings[readings.file_id.isin(files)]
    rows = readings[reading_numbers(readings).isin(wanted)]
    if not wanted:
        raise refusal("no-reading-chosen", "No reading was chosen. Choose one or more.")
    if unknown := set(wanted) - set(reading_numbers(rows)):
        raise refusal(
            "unknown-reading",
            f"{assessment.particulars.name} has no reading numbered {min(unknown)} in force. A "
            "reading's number is shown beside it, and looks like 3.17.",
        )
    rows = rows.join(assessment.parts[[*_NAMES, "as_built_mm"]], on="part_id")
    return rows.assign(location=assessment.location_words(rows))


def _with_their_spots(assessment: Assessment, numbers: Sequence[str]) -> list[str]:
    """A listed observation stands for every failing reading of that day at its location."""
    readings, found = assessment.readings, assessment.state.observations
    site = ["part_id", "location_id", "kind", "date", "doubted"]
    chosen = _chosen(assessment, numbers)
    listed = chosen[reading_numbers(chosen).isin(unreached(assessment).number)]
    there = readings[readings.observation >= 0].merge(listed[site].drop_duplicates())
    mean_mm = found.gauged_mm.to_numpy()[there.observation]
    below = mean_mm <= assessment.parts.renewal_mm.reindex(there.part_id).to_numpy()
    failing = below | there.mark.isin(CONDEMNING) | (there.kind != ReadingKind.GENERAL)
    return [*numbers, *reading_numbers(there[failing])]


def _require_reason(reason: str) -> None:
    if not reason.strip():
        raise refusal(
            "no-reason", "Give a reason. It is kept with the decision, and printed in reports."
        )


def _require_thickness(thickness_mm: float | None) -> None:
    if thickness_mm is not None and not 0 < thickness_mm <= THICKEST_MM:
        raise refusal(
            "bad-value", f"The thickness is {thickness_mm:g}. Give it in mm, up to {THICKEST_MM:g}."
        )
