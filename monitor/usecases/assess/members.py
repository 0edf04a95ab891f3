"""A ship's members as lists, and all that is known of one of them."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from monitor import rules
from monitor.condition import register
from monitor.condition.matching import matched_part_ids
from monitor.usecases.assess.assessment import Assessment, assess
from monitor.usecases.session import Session
from monitor.vocabulary import tables
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.messages import counted, nearest
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import STATUS_RANK, STATUS_WORDS, Status

DAYS_PER_YEAR = 365.25
# The keys of `members --format json`. They are released: add to them, never rename.
LISTED = [
    "member", "side", "part", "as_built_mm", "corrosion_addition_mm", "net_mm", "renewal_mm",
    "substantial_mm", "readings_mm", "gauged_mm", "lowest_mm", "gauged_on", "margin_mm", "status",
    "rule", "limit_source", "unchecked", "note", "category", "space_1", "space_2", "grade",
    "voluntary_mm", "gross_offered_mm", "repair_mm", "allowance_used", "basis", "age_years",
    "renewed_on", "doubler_mm", "registered", "defect_status", "owner_limit_mm", "owner_status",
    "required_net_mm", "required_margin_mm", "mean_in_force_mm", "doubt", "finding", "decision",
    "computed_status", "as_built_grade", "lesser_grade",
]  # fmt: skip
LOCATED = [
    "location", "frame_from", "frame_to", "section", "space", "side", "position", "spot", "kind",
    "basis", "gauged_on", "gauged_mm", "lowest_mm", "margin_mm", "status", "mark", "doubted",
    "renewed_on", "number", "file", "sheet", "cell",
]  # fmt: skip


def member_list(assessment: Assessment, parts: pd.DataFrame | None = None) -> pd.DataFrame:
    """One row a part. `age_years` is the age of its thickness on the assessment's day."""
    parts = assessment.parts if parts is None else parts
    day = pd.Timestamp(assessment.on or date.today())
    age_years = (day - pd.to_datetime(parts.gauged_on)).dt.days / DAYS_PER_YEAR
    return parts.assign(
        age_years=age_years.clip(lower=0).round(2),
        gauged_mm=parts.latest_mm,
        mean_in_force_mm=parts.gauged_mm,
        grade=parts.renewed_grade.where(parts.renewed_grade != "", parts.grade),
        as_built_grade=parts.grade,
    )[LISTED]


def location_list(assessment: Assessment, part_ids: "pd.Index[int] | list[int]") -> pd.DataFrame:
    """What is in force at each location on these parts, by part id. The columns are the keys of
    `locations` in JSON: add to them, never rename."""
    rows = assessment.locations
    rows = rows[rows.part_id.isin(part_ids)].set_index("part_id")
    rows = rows.assign(number=reading_numbers(rows).where(rows.position > 0, ""))
    rows = rows.drop(columns="position").rename(
        columns={name: name.removeprefix("at_") for name in tables.LOCATION}
    )
    names = assessment.facts.files.set_index("file_id").name
    return rows.assign(
        file=rows.file_id.map(names).astype(str).fillna(""),
        gauged_on=rows.date,
        renewed_on=rows.steel_since,
    )[LOCATED]


def reading_numbers(rows: pd.DataFrame) -> "pd.Series[str]":
    """What users call a reading by: its file's number and its order in that file, as `3.17`."""
    return rows.file_id.astype(str) + "." + rows.position.astype(str)


def shows_finding(parts: pd.DataFrame) -> "pd.Series[bool]":
    """Open damage takes the place of a status that would read as nothing amiss."""
    return (parts.finding != "") & ~parts.status.isin([Status.RENEW, Status.SUBSTANTIAL])


def status_words(parts: pd.DataFrame) -> "pd.Series[str]":
    """For a table, of an assessment's parts."""
    words = parts.status.map(STATUS_WORDS)
    return words.mask(shows_finding(parts), "Open " + parts.finding) if len(parts) else words


def worst_first(parts: pd.DataFrame) -> pd.DataFrame:
    which, statuses = parts.status.factorize()
    rank = pd.Series(np.take([STATUS_RANK[it] for it in statuses], which), parts.index)
    if "finding" in parts:  # a forecast has none
        just_before_no_limit = 2 * list(Status).index(Status.NO_LIMIT) - 1
        rank = (2 * rank).mask(shows_finding(parts), just_before_no_limit)
    return parts.iloc[np.lexsort((-parts.allowance_used.fillna(-np.inf), rank))]


def gauged_first(assessment: Assessment) -> pd.DataFrame:
    """Her parts, worst first, and last those of which nothing is known."""

    def compute() -> pd.DataFrame:
        parts = worst_first(assessment.parts)
        unknown = (parts.status == Status.NOT_GAUGED) & (parts.finding == "")
        return parts.iloc[np.argsort(unknown, kind="stable")]

    return assessment.remember("gauged first", compute)


def defect_reasons(parts: pd.DataFrame) -> "pd.Series[str]":
    """The sentence of its note for a part whose pit, groove or edge sets its status; else blank."""
    decided = parts[(parts.defect_status == parts.status) & (parts.status != Status.ACCEPTABLE)]
    said = decided.note.str.extract(r"(The \w+ reading .*?\.)(?: |$)", expand=False)
    return said.reindex(parts.index).fillna("")


def verdict_of(counts: dict[str, int]) -> str:
    """The local verdicts in one sentence. What is unknown is said, never left out."""
    total = sum(counts.values())
    if total == counts[Status.NOT_GAUGED]:
        return "Nothing has been gauged yet." if total else "No members are on record yet."
    said = [
        f"{counts[status]:,} {words}"
        for status, words in (
            (Status.RENEW, "to renew"),
            (Status.SUBSTANTIAL, "with substantial corrosion"),
            (Status.NO_LIMIT, "gauged but with no limit known"),
            (Status.NOT_GAUGED, "not gauged"),
            (Status.ACCEPTABLE, "acceptable"),
        )
        if counts[status]
    ]
    return f"Of {counted(total)}: {', '.join(said)}."


def find_parts(assessment: Assessment, member: str, side: str = "", part: str = "") -> list[int]:
    """The ids of a member's parts, by its own name or by one that a report gave it."""
    parts = assessment.parts
    found = parts[parts.index.isin(_named(assessment.facts, member))]
    if found.empty:
        hint = nearest(member, assessment.facts.parts.member.unique()[:5000].tolist())
        raise Refused(
            f"{assessment.particulars.name} has no member '{member}'."
            + (hint or " `hullmargin members` lists them.")
        )
    chosen = found[found.side.str.startswith(side) & found.part.str.startswith(part)]
    if chosen.empty:
        choices = ", ".join(found.side + " " + found.part)
        raise Refused(f"{found.member.iloc[0]} has no such side or part. It has: {choices}.")
    return chosen.index.tolist()


def _named(facts: Facts, member: str) -> list[int]:
    named = facts.parts.member == member
    if not named.any():
        named = register.keys_of(facts.parts.member) == name_key(member)
    return matched_part_ids(facts)[named].tolist()


@dataclass(frozen=True)
class PartRecord:
    """One part's life, and the working behind its verdict."""

    part: "pd.Series[Any]"  # its row of Assessment.parts
    steps: list[Step]
    locations: pd.DataFrame  # LOCATED
    # With `number`, `location`, `file`, `named` (its name there) and `decides` (it is in force)
    readings: pd.DataFrame
    history: pd.DataFrame
    renewals: pd.DataFrame
    findings: pd.DataFrame


def member_records(
    session: Session, ship: str, member: str, on: date | None = None, side: str = "", part: str = ""
) -> list[PartRecord]:
    """One for each part of a member."""
    assessment = assess(session, ship, on)
    return [part_record(assessment, at) for at in find_parts(assessment, member, side, part)]


def part_record(assessment: Assessment, part_id: int) -> PartRecord:
    def own(rows: pd.DataFrame) -> pd.DataFrame:
        rows = rows[rows.part_id == part_id]
        return rows.assign(location=pd.array(assessment.location_words(rows), dtype=str))

    facts, found = assessment.facts, assessment.state.observations
    part = assessment.parts.loc[[part_id]].iloc[0]
    readings = own(assessment.readings).sort_values("date", kind="stable")
    counts = np.append(found.in_force & ~found.doubted, False)
    condition = assessment.parts[list(tables.CONDITION)]
    steps = rules.explain(assessment.design, condition, assessment.defects, part_id)
    if part.doubt or (part.status == Status.NOT_GAUGED and part.basis):
        steps = [step for step in steps if step.name != "Verdict"]
        steps += [
            Step("Doubt", "", "", part.doubt or "The old steel beside the insert has no reading"),
            Step("Verdict", "", "", STATUS_WORDS[part.status]),
        ]
    return PartRecord(
        part=part,
        steps=steps,
        locations=location_list(assessment, [part_id]),
        readings=readings.assign(
            file=readings.file_id.map(facts.files.set_index("file_id").name),
            number=reading_numbers(readings),
            named=facts.parts.member.reindex(readings.named_id).to_numpy(),
            decides=counts[readings.observation],
        ),
        history=own(assessment.history),
        renewals=own(assessment.renewals),
        findings=own(assessment.findings),
    )
