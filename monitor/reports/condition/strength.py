"""The longitudinal strength of the hull girder."""

from dataclasses import replace

import pandas as pd

from monitor.girder.checks import Check
from monitor.reports.blocks import (
    PASSES,
    Badge,
    Badges,
    Banner,
    Block,
    Bullets,
    Field,
    Heading,
    Table,
    Text,
    number,
)
from monitor.reports.condition.common import girder_summary
from monitor.reports.condition.margins import panel_blocks, torsion_blocks, working_blocks
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import girder, girder_verdict
from monitor.usecases.assess.girder_results import STATE_WORDS, SectionResult
from monitor.vocabulary.colours import STATUS_COLOURS
from monitor.vocabulary.terms import Status

_RESULT = Field("Result", 14.5, badges=PASSES)
# A margin that decides nothing must not read as a failed criterion.
_MET = {
    **PASSES,
    True: replace(PASSES[True], text="Met"),
    False: Badge("Not met", STATUS_COLOURS[Status.SUBSTANTIAL]),
}
_FLANGES = {
    "section": Field("Transverse section", 22),
    "flange": Field("Flange", 14),
    "measured_cm2": Field("Measured (cm²)", 13, 0),
    "as_built_cm2": Field("As built (cm²)", 13, 0),
    "diminution_cm2": Field("Diminution (cm²)", 13, 0),
    "diminution_pct": Field("Diminution (%)", 13, 2),
    "within_limit": Field("Within 10%", 14, badges=PASSES),
}
_MODULI = {
    "section": Field("Transverse section", 17),
    "flange": Field("At", 11),
    "z_act_cm3": Field("Actual modulus (cm³)", 14, 0),
    "z_limit_cm3": Field("Limit (cm³)", 13, 0),
    "remarks": Field("Limit and remarks", 42),
    "within_limit": _RESULT,
}
_LIMIT_NAMES = {
    "Z_req": "Z_req: 90% of the modulus required of a new ship",
    "Z_mc": "Z_mc: 90% of the least modulus of a new ship",
}
_CHECKS = {
    "name": Field("Criterion", 30),
    "value": Field("Value", 12, 0),
    "limit": Field("Limit", 14, 0),
    "unit": Field("Unit", 9.5),
    "margin_pct": Field("Margin (%)", 9, 2),
    "passed": _RESULT,
    "rule": Field("Rule", 33),
}
_PROPERTIES = {
    "area_m2": Field("Area (m²)", 9, 3),
    "neutral_axis_m": Field("Neutral axis (m)", 10, 3),
    "inertia_m4": Field("Inertia (m⁴)", 10, 2),
    "z_deck_m3": Field("Deck modulus (m³)", 11, 3),
    "z_bottom_m3": Field("Bottom modulus (m³)", 11, 3),
    "ultimate_hog_knm": Field("Ultimate moment, hogging (kNm)", 17, 0),
    "ultimate_sag_knm": Field("Ultimate moment, sagging (kNm)", 17, 0),
}
_UNITS = {"m2": "m²", "m3": "m³", "m4": "m⁴", "cm2": "cm²", "cm3": "cm³", "N/mm2": "N/mm²"}


def strength(assessment: Assessment) -> list[Block]:
    sections = (block for section in girder(assessment) for block in _section(section))
    return [Heading("Longitudinal strength"), *evaluation(assessment), *sections]


def evaluation(assessment: Assessment) -> list[Block]:
    """The verdict, and the tables that UR Z10 asks for."""
    verdict, sections = girder_verdict(assessment), girder(assessment)
    result = PASSES[verdict.passed]
    blocks: list[Block] = [
        Banner(result, girder_summary(assessment).removeprefix(f"{result.text}. ")),
    ]
    flanges = [section.flange_table for section in sections if len(section.flange_table)]
    if flanges:
        blocks += [
            Heading("Sectional area of the hull girder flanges", 2),
            Table(_FLANGES, pd.concat(flanges)),
            Text(
                "After Table 1 of IACS UR Z10.4 Annex III. A flange is the plating with its "
                "longitudinals. The results hold only where the fillet welds between them are "
                "sound. A flange that was too thinly gauged, or that needs doublers to be within "
                "10%, is not known. The verdict rests on each section's in-service criteria.",
                small=True,
            ),
        ]
    moduli = [section.modulus_table for section in sections if len(section.modulus_table)]
    if moduli:
        rows = pd.concat(moduli)
        rows = rows.assign(
            remarks=rows["limit_name"].replace(_LIMIT_NAMES) + ". " + rows["remarks"]
        )
        blocks += [Heading("Section modulus of the hull girder", 2), Table(_MODULI, rows)]
    return blocks


def _section(section: SectionResult) -> list[Block]:
    where = "" if section.x_m is None else f"At x = {section.x_m:g} m. "
    share = section.gauged_area_share
    gauged = f"{share:.1%} of its area is gauged or renewed. " if share else ""
    blocks: list[Block] = [
        Heading(f"Section: {section.section}", 2),
        Text(f"{where}{gauged}{section.summary}", leads=True),
        Heading("In-service criteria", 3),
        *_checks(section.criteria, PASSES),
    ]
    if section.states:
        rows = pd.DataFrame([vars(state) for state in section.states.values()])
        rows = (
            rows[list(_PROPERTIES)]
            .astype(float)
            .assign(state=[STATE_WORDS[it] for it in section.states])
        )
        blocks += [
            Heading("Properties", 3),
            Table({"state": Field("State", 11), **_PROPERTIES}, rows),
        ]
    if section.margins and section.measured:
        title = (
            "Engineering margins: newbuilding checks on the measured section, which decide nothing"
        )
        blocks += [Heading(title, 3), *_checks(section.margins, _MET)]
        blocks += [*panel_blocks(section), *torsion_blocks(section), *working_blocks(section)]
    if section.problems:
        blocks += [Heading("Faults in the geometry", 3), Bullets(section.problems, small=True)]
    return blocks


def _checks(found: tuple[Check, ...], results: Badges) -> list[Block]:
    rows = pd.DataFrame(
        {
            "name": check.name,
            "value": _written(check.value, check),
            "limit": ("≥\u00a0" if check.at_least else "≤\u00a0") * (check.limit is not None)
            + _written(check.limit, check),
            "unit": _UNITS.get(check.unit, check.unit),
            "margin_pct": check.margin_pct,
            "passed": check.passed,
            "rule": check.rule,
        }
        for check in found
    )
    by_note: dict[str, list[str]] = {}
    for check in found:
        by_note.setdefault(check.note, []).append(check.name)
    notes = [
        note if len(names) == len(found) else f"{'; '.join(names)}: {note}"
        for note, names in by_note.items()
        if note
    ]
    table = Table(
        _CHECKS | {"passed": replace(_RESULT, badges=results)}, rows.astype({"margin_pct": float})
    )
    return [table, Bullets(notes, small=True)] if notes else [table]


def _written(value: float | None, check: Check) -> str:
    """A value and its limit get the same decimals, to about four figures."""
    size = abs(check.limit or check.value or 0)
    return number(value, sum(size < step for step in (10, 100, 1000)))
