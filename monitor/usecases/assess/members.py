"""A ship's members as lists, and all that is known of one of them."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from monitor import rules
from monitor.condition import register
from monitor.condition.matching import matched_part_ids
from monitor.usecases.assess.assessment import Assessment, assess_parts
from monitor.usecases.session import Session
from monitor.vocabulary import tables
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.messages import counted, nearest
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import Status

DAYS_PER_YEAR = 365.25
# The keys of `members --format json`. They are released: add to them, never rename.
LISTED = [
    "member", "side", "part", "as_built_mm", "corrosion_addition_mm", "net_mm", "renewal_mm",
    "substantial_mm", "readings_mm", "gauged_mm", "lowest_mm", "gauged_on", "margin_mm", "status",
    "rule", "limit_source", "unchecked", "note", "category", "space_1", "space_2", "grade",
    "voluntary_mm", "gross_offered_mm", "repair_mm", "allowance_used", "basis", "age_years",
    "renewed_on", "doubler_mm", "registered", "defect_status", "owner_limit_mm", "owner_status",
    "required_net_mm", "required_margin_mm",
]  # fmt: skip


def member_list(assessment: Assessment, parts: pd.DataFrame | None = None) -> pd.DataFrame:
    """One row a part. `age_years` is the age of its figure on the assessment's day."""
    parts = assessment.parts if parts is None else parts
    day = pd.Timestamp(assessment.on or date.today())
    age_years = (day - pd.to_datetime(parts.gauged_on)).dt.days / DAYS_PER_YEAR
    return parts.assign(age_years=age_years.clip(lower=0).round(2))[LISTED]


def worst_first(parts: pd.DataFrame) -> pd.DataFrame:
    rank = parts.status.map({status.value: at for at, status in enumerate(Status)})
    return parts.iloc[np.lexsort((-parts.allowance_used.fillna(-np.inf), rank))]


def verdict_of(counts: dict[str, int]) -> str:
    """The local verdicts in one sentence. What is unknown is said, never passed over."""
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
    # READINGS with `file`, `named` (its name there) and `decides` (the verdict rests on it)
    readings: pd.DataFrame
    history: pd.DataFrame
    renewals: pd.DataFrame
    findings: pd.DataFrame


def member_records(
    session: Session, ship: str, member: str, on: date | None = None, side: str = "", part: str = ""
) -> list[PartRecord]:
    """One for each part of a member, without a judgement of the whole ship."""
    facts = session.facts(ship)
    assessment = assess_parts(facts, on, _named(facts, member))
    return [part_record(assessment, at) for at in find_parts(assessment, member, side, part)]


def part_record(assessment: Assessment, part_id: int) -> PartRecord:
    def own(rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows.part_id == part_id]

    facts = assessment.facts
    part = assessment.parts.loc[[part_id]].iloc[0]
    readings = own(assessment.readings).sort_values("date", kind="stable")
    latest = (readings.date == part.gauged_on) & (readings.kind == "general")
    latest &= readings.gauged_mm.notna() & (part.basis == "gauging")
    if part_id in assessment.standing.index:
        old = assessment.standing.loc[[part_id]].iloc[0]
        spots = readings.point == old.point if old.point else readings.cell == old.cell
        same = (readings.file_id == old.file_id) & (readings.named_id == old.named_id)
        latest |= spots & same & (readings.kind == "general")
    condition = assessment.parts[list(tables.CONDITION)]
    return PartRecord(
        part=part,
        steps=rules.explain(assessment.design, condition, assessment.defects, part_id),
        readings=readings.assign(
            file=readings.file_id.map(facts.files.set_index("file_id").name),
            named=facts.parts.member.reindex(readings.named_id).to_numpy(),
            decides=latest | readings.index.isin(assessment.defects.index),
        ),
        history=own(assessment.history),
        renewals=own(assessment.renewals),
        findings=own(assessment.findings),
    )


def compare_surveys(assessment: Assessment, earlier: date, later: date) -> pd.DataFrame:
    """Parts gauged on either day, greatest loss first. Across a renewal there is no loss."""

    def side(day: date, prefix: str) -> pd.DataFrame:
        history = assessment.history
        rows = history[history.date == pd.Timestamp(day)].set_index("part_id")
        then = assessment if day == assessment.last_survey else assessment.as_of(day)
        rows = rows[["gauged_mm", "lowest_mm", "steel_since"]]
        return rows.assign(status=then.parts.status).add_prefix(prefix)

    def compute() -> pd.DataFrame:
        both = side(earlier, "earlier_").join(side(later, "later_"), how="outer")
        renewed = both.later_steel_since.notna() & both.earlier_gauged_mm.notna()
        renewed &= both.later_steel_since != both.earlier_steel_since
        loss_mm = (both.earlier_gauged_mm - both.later_gauged_mm).mask(renewed).round(6)
        years = (later - earlier).days / DAYS_PER_YEAR or np.nan
        both = both.drop(columns=["earlier_steel_since", "later_steel_since"])
        both = both.assign(renewed=renewed, loss_mm=loss_mm, rate_mm_per_year=loss_mm / years)
        names = assessment.parts[["member", "side", "part", "category", "space_1", "as_built_mm"]]
        return names.join(both, how="inner").sort_values("loss_mm", ascending=False, kind="stable")

    return assessment.remember(("compare", earlier, later), compute)
