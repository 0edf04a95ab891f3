"""The lists that follow the summary: the extract of thickness measurements, and the steel."""

from dataclasses import replace

import numpy as np
import pandas as pd

from monitor.reports.blocks import Block, Field, Heading, Table, Text
from monitor.reports.condition import common
from monitor.reports.condition.common import AS_BUILT, LIMIT, LOWEST, MARGIN, NAME
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.decisions import locations_of
from monitor.usecases.assess.members import worst_first
from monitor.usecases.plan.progress import Progress
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import CSR_RULE_SETS, FindingKind, ReadingKind, Status

EXTRACT = "Extract of thickness measurements"
REPAIRED, OUTSTANDING, FINDINGS = "Steel repaired", "Steel still to renew", "Open findings"
# The note to UR Z10.2 Table VII (iii) A, which is for bottom plating. We apply it to all steel.
_NOTED_INTENSITY_PCT, _NOTED_DEPTH_SHARE = 20, 1 / 3


def _deep_pits(assessment: Assessment) -> pd.DataFrame:
    """The deepest of each part. One that no rule has passed is noted too."""
    pits = assessment.defects[assessment.defects["kind"] == ReadingKind.PITTING]
    parts = assessment.parts.loc[pits["part_id"]].set_axis(pits.index)
    plate_mm = parts["gauged_mm"].fillna(parts["as_built_mm"])
    noted = (
        (pits["intensity_pct"] >= _NOTED_INTENSITY_PCT)
        | ((plate_mm - pits["gauged_mm"]) / plate_mm >= _NOTED_DEPTH_SHARE - 1e-9)
        | (parts["status"] == Status.SUBSTANTIAL)
        | (parts["defect_status"] != Status.ACCEPTABLE)
    )
    return pits[noted].sort_values("gauged_mm").drop_duplicates("part_id").set_index("part_id")


def extract_words(assessment: Assessment) -> str:
    substantial, pitted = assessment.counts[Status.SUBSTANTIAL], len(_deep_pits(assessment))
    if not (substantial or pitted):
        return "No substantial corrosion and no deep pitting is on record."
    return (
        f"{counted(substantial)} with substantial corrosion, and {pitted:,} with deep pitting: see "
        f"“{EXTRACT}”."
    )


def _lowest_at(assessment: Assessment, parts: pd.DataFrame) -> "pd.Series[str]":
    """By part id, for those whose lowest reading has a location."""
    sites = locations_of(assessment, parts.index)
    sites = sites[sites["kind"] == ReadingKind.GENERAL].sort_values("lowest_mm", kind="stable")
    where = sites.drop_duplicates("part_id").set_index("part_id")["location"]
    return "Lowest: " + where[where != ""]


def _extract(assessment: Assessment, done: Progress) -> list[Block]:
    parts, pits = common.located(assessment), _deep_pits(assessment)
    rows = worst_first(
        parts[(parts["status"] == Status.SUBSTANTIAL) | parts.index.isin(pits.index)]
    )
    if rows.empty:
        return []
    pitted, corroded = rows.index.isin(pits.index), rows["lowest_mm"] < rows["substantial_mm"]
    pit_words = [
        f"{left_mm:g} mm left in the pit" * (not pd.isna(left_mm))
        + f" ({where})" * bool(where)
        + f", intensity {pct:g}%" * (not pd.isna(pct))
        for left_mm, pct, where in zip(
            pits["gauged_mm"], pits["intensity_pct"], assessment.location_words(pits), strict=True
        )
    ]
    older = rows["gauged_on"] < pd.Timestamp(done.survey.first)
    remarks = pd.DataFrame(
        {
            "where": _lowest_at(assessment, rows[corroded]),
            "pit": pd.Series(pit_words, pits.index, dtype=str),
            "older": rows["gauged_on"][older].dt.strftime("Gauged on %Y-%m-%d"),
            "renew": pd.Series("To be renewed", rows.index[rows["status"] == Status.RENEW]),
        },
        index=rows.index,
    )
    rows = common.with_limits(rows).assign(
        loss_pct=100 * (1 - rows["lowest_mm"] / rows["as_built_mm"]),
        pattern=np.select([corroded & pitted, pitted], ["C, P", "P"], "C"),
        remarks=[". ".join(own.dropna()) for _, own in remarks.iterrows()],
    )
    csr = assessment.particulars.rule_set in CSR_RULE_SETS
    fields = {
        **NAME,
        "member": Field("Position", 26),
        "as_built_mm": AS_BUILT,
        "limit": LIMIT,
        "lowest_mm": LOWEST,
        **({"margin_mm": Field("tm − tren (mm)", 10, 2)} if csr else {}),
        **({} if csr else {"loss_pct": Field("Diminution (%)", 11.5, 1)}),
        "pattern": Field("Corrosion pattern", 11),
        "remarks": Field("Remarks", 22),
    }
    band = (
        "a measured thickness tm within 0.5 mm above the renewal thickness tren"
        if csr
        else "75 to 100% of the allowed diminution"
    )
    key = (
        f"From thickness measurement report {done.survey.report_no or '(no number)'}. Substantial "
        f"corrosion is {band}, unless a member has a rule of its own. C is corrosion in general, "
        "and P is pitting. Pitting is noted from an intensity of 20% or a depth of a third of the "
        "thickness, on a substantially corroded part, and wherever no rule passes it."
    )
    return [
        Heading(EXTRACT),
        Text(key, small=True, leads=True),
        *common.listed(Table(fields, rows, by="space"), ""),
    ]


def _repaired(assessment: Assessment, done: Progress) -> list[Block]:
    rows = done.repairs.assign(
        space=done.repairs["part_id"].map(common.located(assessment)["space"]),
        kind=done.repairs["kind"].str.capitalize(),
    )
    fields = {
        **NAME,
        "member": Field("Member", 22),
        "extent": Field("Extent", 17),
        "date": Field("Date", 11),
        "kind": Field("Repair", 9),
        "as_built_mm": AS_BUILT,
        "found_mm": Field("Lowest found (mm)", 8, 2),
        "thickness_mm": Field("Fitted (mm)", 7, 1),
        "grade": Field("Grade", 8),
    }
    return _list(REPAIRED, Table(fields, rows, by="space"))


def _outstanding(assessment: Assessment, done: Progress) -> list[Block]:
    rows = common.with_limits(common.located(assessment).loc[done.outstanding.index])
    said = pd.DataFrame(
        {
            "where": _lowest_at(assessment, rows[rows["margin_mm"] <= 0]),
            "why": rows["note"].str.rstrip("."),
            "decided": rows["decision"].where(rows["decision"].str.contains("Deferred")),
        },
        index=rows.index,
    )
    rows["note"] = [". ".join(filter(None, own.dropna())) for _, own in said.iterrows()]
    fields = {
        **NAME,
        "member": Field("Member", 22),
        "as_built_mm": AS_BUILT,
        "limit": LIMIT,
        "lowest_mm": LOWEST,
        "margin_mm": MARGIN,
        "note": Field("Remarks", 30),
    }
    return _list(OUTSTANDING, Table(fields, rows, by="space"))


def _findings(assessment: Assessment) -> list[Block]:
    rows = common.named(assessment, assessment.findings, "space")
    rows = rows[rows["open"] & (rows["kind"] != FindingKind.REMARK)]
    fields = {
        **NAME,
        "member": Field("Member", 22),
        "date": Field("Seen on", 11),
        "kind": Field("Kind", 10),
        "text": Field("What was seen", 40),
    }
    return _list(FINDINGS, Table(fields, rows.assign(kind=rows["kind"].str.capitalize()), "space"))


def _list(title: str, table: Table) -> list[Block]:
    return [Heading(title), *common.listed(table, "")] if len(table.rows) else []


def steel_lists(assessment: Assessment, done: Progress) -> list[Block]:
    blocks = [
        *_extract(assessment, done),
        *_repaired(assessment, done),
        *_outstanding(assessment, done),
        *_findings(assessment),
    ]
    return [replace(it, new_page=True) for it in blocks[:1] if isinstance(it, Heading)] + blocks[1:]
