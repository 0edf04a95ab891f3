"""A report's remarks of damage, as findings for the surveyor to confirm."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.records.files import next_id
from monitor.vocabulary.facts import FINDINGS, UNCONFIRMED, Facts
from monitor.vocabulary.messages import called, listed
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.tables import stacked, table

_SAME = ["named_id", "location_id", "date", "text"]


def with_findings(facts: Facts, found: pd.DataFrame, readings: pd.DataFrame, day: date) -> Facts:
    """`found` are a file's FILE_FINDINGS and `readings` its readings, both with the ship's ids.

    A revised report repeats its remarks. What the surveyor made of them goes on holding.
    """
    if found.empty:
        return facts
    of_reading = readings[["named_id", "file_id"]].iloc[found.reading].set_axis(found.index)
    rows = table(FINDINGS, found.assign(**of_reading, date=day))
    earlier = facts.findings.drop_duplicates(_SAME, keep="last")
    before = rows[_SAME].merge(earlier, how="left").set_axis(rows.index)
    revised = before.file_id.isin(facts.files.file_id[facts.files.replaced_by > 0])
    rows = rows.assign(
        finding_id=next_id(facts.findings.finding_id) + np.arange(len(rows)),
        author=before.author.where(revised, UNCONFIRMED),
        closed_on=before.closed_on.where(revised),
    )
    return replace(facts, findings=stacked(facts.findings, table(FINDINGS, rows)))


def check_findings(assessment: Assessment, file_id: int, file: str) -> list[Problem]:
    found = assessment.findings
    found = found[(found.file_id == file_id) & found.open & (found.author == UNCONFIRMED)]
    return listed(
        found.join(assessment.parts[["member", "side", "part"]], on="part_id"),
        file,
        lambda row: (
            f"{called(row)} has the remark '{row.text}', which opens a finding. Confirm or close "
            "it under Findings, on the Records page."
        ),
        code="damage-reported",
    )
