"""The renewals that a gauging report records, by marking its readings or by listing them."""

from dataclasses import replace
from datetime import date

import pandas as pd

from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.renewals import checked_renewals, with_renewals
from monitor.vocabulary.facts import RENEWALS, Facts
from monitor.vocabulary.messages import called, listed
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.tables import stacked, table
from monitor.vocabulary.terms import Mark, ReadingKind, RepairKind


def marked_renewals(readings: pd.DataFrame, day: date) -> pd.DataFrame:
    """RENEWALS: one at each location that a file marks. The state judges whether it counts."""
    marked = readings[readings.mark == Mark.RENEWED]
    marked = marked[marked.kind == ReadingKind.GENERAL]
    site = ["named_id", "location_id"]
    rows = marked.assign(thickness_mm=marked.groupby(site).gauged_mm.transform("mean").round(6))
    rows = rows.drop_duplicates(site).assign(
        date=pd.Timestamp(day), kind=RepairKind.RENEWAL.value, gauged_after=True, note=""
    )
    return table(RENEWALS, rows)


def with_marked_renewals(facts: Facts, readings: pd.DataFrame, day: date) -> Facts:
    rows = marked_renewals(readings, day)
    return replace(facts, renewals=stacked(facts.renewals, rows)) if len(rows) else facts


def with_listed_repairs(
    facts: Facts, repairs: pd.DataFrame, readings: pd.DataFrame, file: str
) -> Facts:
    """`repairs` are REPORTED_REPAIRS. Raises `Refused` for one that cannot be right."""
    if repairs.empty:
        return facts
    rows = repairs.join(readings[["named_id", "file_id"]], on="reading")
    return with_renewals(facts, checked_renewals(facts, rows, file, []))


def check_marks(assessment: Assessment, file_id: int, file: str) -> list[Problem]:
    """Says where a mark renews nothing, or less than all of its part."""
    marks = assessment.state.records.renewals
    marks = marks[(marks.file_id == file_id) & marks.gauged_after & (marks.note == "")]
    if marks.empty:
        return []
    parts = assessment.parts[["member", "side", "part", "renewed_on"]]
    site = ["part_id", "location_id", "date"]
    counted = assessment.renewals[site].drop_duplicates().assign(counts=True)
    marks = marks.merge(counted, how="left").join(parts, on="part_id")
    counts = marks.counts.notna()
    found = assessment.state.observations
    left = marks.part_id.isin(found.part_id[found.in_force & (found.steel_id == 0)])
    return [
        *listed(
            marks[~counts].drop_duplicates("part_id"),
            file,
            lambda row: (
                f"{called(row)} is marked as renewed, but not all of it reads as new steel. No "
                "renewal is recorded, and its readings count. Record the renewal if it was made."
            ),
            code="mark-unclear",
        ),
        *listed(
            marks[counts & left].drop_duplicates("part_id"),
            file,
            lambda row: (
                f"{called(row)} is marked as renewed, but not at every location where it was "
                "gauged. The other readings stay in force. Record the renewal if the whole part "
                "was renewed."
            ),
            code="mark-unclear",
        ),
        *listed(
            marks[counts & ~left & marks.thickness_mm.isna()].drop_duplicates("part_id"),
            file,
            lambda row: (
                f"{called(row)} is marked as renewed, with no thickness. The renewal is recorded "
                "at the as-built thickness. Record it again if the insert was another thickness."
            ),
            code="mark-unclear",
        ),
    ]
