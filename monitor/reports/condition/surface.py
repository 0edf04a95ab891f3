"""Pitting, coating, findings with their photographs, and repairs."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from monitor.reports.blocks import (
    SHORT_STATUSES,
    Badge,
    Block,
    Field,
    Gallery,
    Heading,
    Picture,
    Table,
    Text,
    day,
)
from monitor.reports.condition import common
from monitor.reports.condition.common import AS_BUILT, NAME
from monitor.surveys.held import whole_surveys
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.records.photographs import as_jpeg
from monitor.vocabulary.colours import STATUS_COLOURS
from monitor.vocabulary.locations import extent_words
from monitor.vocabulary.terms import STATUS_RANK, Coating, Status

Fetch = Callable[[str], bytes]  # a stored file, by its SHA-256
_PHOTOGRAPH_PIXELS = 1100  # over 300 to the inch, at half a page's width
_LISTED = "ballast|hold"
COATINGS = {
    Coating.GOOD.value: Badge("Good", STATUS_COLOURS[Status.ACCEPTABLE]),
    Coating.FAIR.value: Badge("Fair", STATUS_COLOURS[Status.SUBSTANTIAL]),
    Coating.POOR.value: Badge("Poor", STATUS_COLOURS[Status.RENEW]),
    Coating.NONE.value: Badge("No coating", STATUS_COLOURS[Status.NO_LIMIT]),
    "": Badge("Not recorded", STATUS_COLOURS[Status.NOT_GAUGED]),
}


def latest_coatings(assessment: Assessment) -> pd.DataFrame:
    return assessment.coatings.drop_duplicates("space", keep="last")


def surface(assessment: Assessment, fetch: Fetch) -> list[Block]:
    return [
        Heading("Pitting, coating, findings and repairs"),
        Heading("Pitting, grooving and edge corrosion", 2),
        *_defects(assessment),
        Heading("Coating", 2),
        *coating_table(assessment),
        Heading("Findings and photographs", 2),
        *_findings(assessment, fetch),
        Heading("Repairs", 2),
        *_repairs(assessment),
    ]


def _defects(assessment: Assessment) -> list[Block]:
    rows = common.named(assessment, assessment.defects, "space", "as_built_mm", "defect_status")
    rank = rows["defect_status"].map(STATUS_RANK)
    rows = rows.assign(kind=rows["kind"].str.capitalize(), rank=rank)
    fields = {
        **NAME,
        "kind": Field("Kind", 9),
        "date": Field("Gauged on", 11),
        "as_built_mm": AS_BUILT,
        "gauged_mm": Field("Gauged (mm)", 8, 2),
        "intensity_pct": Field("Intensity (%)", 9.5, 0),
        "extent_mm": Field("Extent (mm)", 7.5, 0),
        "defect_status": Field("Part's worst defect", 13, badges=SHORT_STATUSES),
    }
    table = Table(fields, rows.sort_values("rank", kind="stable"), by="space")
    return common.listed(table, "No such readings are on record.", "The appendix lists them all.")


def coating_table(assessment: Assessment) -> list[Block]:
    """UR Z10 lists every ballast tank and hold, so one with no record is shown as such."""
    coatings, spaces = latest_coatings(assessment), assessment.design.spaces
    if coatings.empty and not spaces["type"].str.contains(_LISTED).any():
        return [Text("No coating condition is on record.")]
    rows = spaces[["space", "type"]].merge(coatings, how="outer", on="space")
    due = rows["type"].str.contains(_LISTED, na=False)
    rows = rows[due | rows["condition"].notna()].fillna({"condition": "", "type": ""})
    rows = rows.assign(
        type=rows["type"].str.capitalize(),
        protection=rows["condition"].map({"": "–", Coating.NONE.value: "NP"}).fillna("C"),
    )
    fields = {
        "space": Field("Space", 26),
        "type": Field("Type", 15),
        "protection": Field("Protection", 11),
        "condition": Field("Condition", 14, badges=COATINGS),
        "date": Field("Seen on", 11),
        "note": Field("Remarks", 23),
    }
    return [
        Table(fields, rows.sort_values("space", key=common.in_number_order)),
        Text("Protection: C is a coating, NP is no protection.", small=True),
    ]


def _findings(assessment: Assessment, fetch: Fetch) -> list[Block]:
    rows = common.named(assessment, assessment.findings)
    rows = rows.sort_values("open", ascending=False, kind="stable")
    closed = ("Closed " + rows["closed_on"].map(day).astype(str)).where(
        rows["closed_on"].notna(), "Steel renewed"
    )
    rows = rows.assign(kind=rows["kind"].str.capitalize(), state=closed.mask(rows["open"], "Open"))
    fields = {
        "finding_id": Field("No.", 5, 0),
        **NAME,
        "member": Field("Member", 19),
        "date": Field("Date", 11),
        "kind": Field("Kind", 8.5),
        "text": Field("What was seen", 32),
        "author": Field("By", 11),
        "state": Field("State", 11),
    }
    shots: list[Any] = list(rows.merge(assessment.facts.photographs).itertuples())
    pictures = [
        Picture(
            as_jpeg(fetch(shot.sha256), _PHOTOGRAPH_PIXELS),
            "jpg",
            f"Finding {shot.finding_id}: {shot.kind.lower()}, {shot.member}, {shot.side} "
            f"{shot.part} ({shot.name})",
        )
        for shot in shots
    ]
    blocks = common.listed(Table(fields, rows), "No findings or remarks are on record.", "")
    return [*blocks, Gallery(pictures)] if pictures else blocks


def _repairs(assessment: Assessment) -> list[Block]:
    """Those since the survey before the latest; earlier ones are counted."""
    renewals = assessment.renewals
    days = pd.to_datetime(pd.Series([it.last for it in whole_surveys(assessment.surveys)]))
    recent = renewals[renewals["date"] > days.iloc[-2]] if len(days) > 1 else renewals
    rows = common.named(assessment, recent[::-1], "space", "as_built_mm")
    rows["extent"] = extent_words(rows.assign(location=assessment.location_words(rows)))
    fields = {
        **NAME,
        "date": Field("Date", 11),
        "kind": Field("Repair", 9),
        "extent": Field("Extent", 18),
        "as_built_mm": AS_BUILT,
        "thickness_mm": Field("Fitted (mm)", 8, 1),
        "grade": Field("Grade", 8),
    }
    since = f" since the survey of {day(days.iloc[-2])}" if len(days) > 1 else ""
    table = Table(fields, rows.assign(kind=rows["kind"].str.capitalize()), by="space")
    blocks = common.listed(table, f"No renewals or doublers are on record{since}.", "")
    if len(recent) and since:
        blocks.insert(0, Text(f"Renewals and doublers{since}.", leads=True))
    if earlier := len(renewals) - len(recent):
        blocks.append(Text(f"Earlier repairs on record: {earlier:,}.", small=True))
    return blocks
