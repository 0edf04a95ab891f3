"""A bulk carrier's allowable hold loading and bulkheads, and any ship's required scantlings."""

from dataclasses import asdict

import pandas as pd

from monitor.girder.checks import Check
from monitor.reports.blocks import (
    PASSES,
    SHORT_STATUSES,
    Badge,
    Banner,
    Block,
    Field,
    Heading,
    Table,
    Text,
    number,
)
from monitor.usecases.assess import holds as usecase
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.scantlings import SCANTLINGS_STAND, scantlings, scantlings_summary
from monitor.vocabulary.colours import STATUS_COLOURS
from monitor.vocabulary.terms import Status

_MET = {
    True: Badge("Met", STATUS_COLOURS[Status.ACCEPTABLE]),
    False: Badge("Not met", STATUS_COLOURS[Status.SUBSTANTIAL]),
    None: PASSES[None],
}
_LOADINGS = {
    "hold": Field("Hold", 16),
    "allowable_t": Field("May load (t)", 11, 0),
    "manual_t": Field("Loading manual (t)", 12, 0),
    "double_bottom_t": Field("Double bottom (t)", 12, 0),
    "bulkhead_t": Field("Bulkhead (t)", 12, 0),
    "intact_t": Field("Intact limit (t)", 11, 0),
    "steel_products_t": Field("Steel products (t)", 13, 0),
    "rule": Field("Rule", 21),
}
_STRAKES = {
    "member": Field("Strake", 34),
    "side": Field("Side", 6),
    "as_built_mm": Field("As built (mm)", 9, 1),
    "required_net_mm": Field("Required net (mm)", 11, 2),
    "governed_by": Field("Governed by", 19),
    "renewal_mm": Field("Renewal (mm)", 10, 2),
    "lowest_mm": Field("Lowest (mm)", 9, 1),
    "status": Field("Status", 14, badges=SHORT_STATUSES),
}
_CHECKS = {
    "name": Field("Check", 32),
    "value": Field("Value", 10, 0),
    "limit": Field("Limit", 10, 0),
    "unit": Field("Unit", 9),
    "margin_pct": Field("Margin (%)", 9, 1),
    "passed": Field("Result", 14, badges=_MET),
    "rule": Field("Rule", 30),
}
_SCANTLINGS = {
    "member": Field("Member", 25),
    "side": Field("Side", 6),
    "check": Field("Check", 13),
    "required": Field("Required", 11, 1),
    "actual": Field("As gauged", 10, 1),
    "unit": Field("Unit", 6),
    "margin_pct": Field("Margin (%)", 9, 1),
    "met": _CHECKS["passed"],
    "rule": Field("Rule", 24),
}
_TIGHTEST = 15  # of the checks that are met


def required_scantlings(assessment: Assessment) -> list[Block]:
    if (checks := scantlings(assessment)).empty:
        return []
    met, sentence = scantlings_summary(checks)
    results = checks["met"].tolist()
    unknown = checks[[each is None for each in results]]
    known = checks.drop(unknown.index).head(results.count(False) + _TIGHTEST)
    blocks: list[Block] = [
        Heading("Hatches and other required scantlings"),
        Banner(_MET[met], f"{sentence} {SCANTLINGS_STAND}"),
    ]
    if len(known):
        lead = "Every check that is not met, and the tightest of those that are."
        blocks += [
            Text(lead, leads=True),
            Table(_SCANTLINGS, known.assign(unit=known["unit"].map(_raised))),
        ]
    for note, names in unknown.groupby("note", sort=False)["member"].unique().items():
        more = f" and {len(names) - 3} more" * (len(names) > 3)
        blocks.append(Text(f"Not known for {', '.join(names[:3])}{more}. {note}", small=True))
    return blocks


def _raised(unit: str) -> str:
    return unit.replace("2", "²").replace("3", "³")


def holds(assessment: Assessment) -> list[Block]:
    """Nothing, unless the ship's workbook asks for these checks."""
    blocks = [*_loadings(assessment), *_bulkheads(assessment)]
    if blocks and usecase.flooded_girder(assessment):
        blocks.append(Text("The flooded hull girder is among each section's engineering margins."))
    return [Heading("Strength with a hold flooded"), *blocks] if blocks else []


def _loadings(assessment: Assessment) -> list[Block]:
    if not (loadings := usecase.hold_loadings(assessment)):
        return []
    return [
        Heading("Allowable hold loading", 2),
        *(Banner(_MET[hold.met], f"{hold.answer} {hold.note}".strip()) for hold in loadings),
        Table(_LOADINGS, pd.DataFrame(map(asdict, loadings))),
        Text(usecase.LOADING_STANDS, small=True),
    ]


def _bulkheads(assessment: Assessment) -> list[Block]:
    blocks: list[Block] = []
    for found in usecase.bulkheads(assessment):
        blocks.append(Heading(f"{found.name}, under UR {found.rule}", 2))
        if not found.checks:
            blocks.append(Text(f"The required net thickness is not known. {found.note}"))
            continue
        blocks += [Text(usecase.BULKHEADS_STAND, leads=True), Table(_STRAKES, found.strakes)]
        blocks += _margins(found.checks)
    return blocks


def _margins(checks: list[Check]) -> list[Block]:
    rows = [
        asdict(check)
        | {
            name: number(getattr(check, name), 1 if check.unit else 3)
            for name in ("value", "limit")
        }
        | {"unit": _raised(check.unit)}
        for check in checks
    ]
    reasons = dict.fromkeys(check.reason or check.doubt for check in checks)
    notes = [Text(reason, small=True) for reason in reasons if reason]
    return [Table(_CHECKS, pd.DataFrame(rows)), *notes]
