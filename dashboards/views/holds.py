"""How much each hold may still load, the ship with a hold flooded, and her hatches."""

from dataclasses import asdict

import pandas as pd
import streamlit as st

from dashboards import address, grids, show
from monitor.girder.checks import Check
from monitor.usecases.assess import holds, scantlings
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.terms import Status

MET = {
    True: (Status.ACCEPTABLE, "Met"),
    False: (Status.SUBSTANTIAL, "Not met"),
    None: (Status.NO_LIMIT, "Not known"),
}
STRAKES = [
    "member", "side", "status", "lowest_mm", "renewal_mm", "as_built_mm", "required_net_mm",
    "governed_by",
]  # fmt: skip
SCANTLINGS = [
    "member", "side", "check", "result", "required", "actual", "unit", "margin_pct", "rule", "note",
]  # fmt: skip


def working(steps: list[Step]) -> None:
    if steps:
        with st.expander("Working"):
            grids.table(pd.DataFrame(map(asdict, steps)), words={"name": "Step"})


def margins(checks: list[Check]) -> None:
    rows = [
        {
            "check": check.name,
            "met": check.passed,
            "value": show.figure(check.value, spec, show.raised(check.unit)),
            "limit": show.figure(check.limit, spec, show.raised(check.unit)),
            "margin_pct": check.margin_pct,
            "rule": check.rule,
            "note": check.note,
        }
        for check in checks
        for spec in [",.1f" if check.unit else ".3f"]
    ]
    if rows:
        grids.table(pd.DataFrame(rows), words={"met": "Result"}, right=("value", "limit"))


def loading(assessment: Assessment) -> None:
    if not (loadings := holds.hold_loadings(assessment)):
        show.text(
            "No hold is described. For a non-CSR bulk carrier, give the hold its 'Hold loading "
            "rule' (S20 or S22) on the Spaces sheet. This page then names what else it needs."
        )
        return
    for hold in loadings:
        status, words = MET[hold.met]
        show.verdict(status, hold.answer, filter(None, [hold.note]), words)
        if hold.steps:
            show.metrics(
                *(
                    (name, show.figure(mass_t, ",.0f", "t"), under)
                    for name, mass_t, under in (
                        ("Ore", hold.allowable_t, f"The manual has {hold.manual_t:,.0f} t"),
                        ("Double bottom", hold.double_bottom_t, hold.rule),
                        ("Bulkhead", hold.bulkhead_t, "As gauged"),
                        ("Intact limit", hold.intact_t, "As designed"),
                        ("Steel products", hold.steel_products_t, "In place of ore"),
                    )
                )
            )
        working(hold.steps)
    show.note(holds.LOADING_STANDS)


def bulkheads(assessment: Assessment) -> None:
    if not (described := holds.bulkheads(assessment)):
        show.text(
            "No bulkhead is described. On the Members sheet, give the strakes of a corrugated "
            "bulkhead the Rule S18 or S19, and their 'Strake foot (m)'."
        )
        return
    show.note(holds.BULKHEADS_STAND)
    for found in described:
        st.subheader(show.label(f"{found.name}, under UR {found.rule}"), anchor=False)
        if not found.checks:
            show.passed(None, "The required net thickness cannot be worked out.", [found.note])
        margins(found.checks)
        address.open_part(assessment, grids.grid(found.strakes, STRAKES, click=found.name, rows=9))
        working(found.steps)


def girder(assessment: Assessment) -> None:
    if not (sections := holds.flooded_girder(assessment)):
        show.text(
            "This is not checked, because no flooded loads are given. For a non-CSR bulk carrier, "
            "give 'SWBM hog flooded (kNm)', 'SWBM sag flooded (kNm)' and 'SWSF flooded (kN)' on "
            "the Sections sheet. A CSR ship's flooded checks are on the Hull girder page."
        )
        return
    show.tally(check.passed for checks in sections.values() for check in checks)
    show.note(holds.GIRDER_STANDS)
    for section, checks in sections.items():
        st.subheader(show.label(section), anchor=False)
        margins(checks)


def hatches(assessment: Assessment) -> None:
    if (checks := scantlings.scantlings(assessment)).empty:
        show.text(
            "No member asks for its required scantlings. On the Members sheet, give a cover's or "
            "coaming's members their 'Hatch element', or a stiffener its 'Region' and pressure."
        )
        return
    met, sentence = scantlings.scantlings_summary(checks)
    show.verdict(MET[met][0], sentence, [scantlings.SCANTLINGS_STAND], MET[met][1])
    rows = checks.assign(result=[MET[each][1] for each in checks["met"]])
    rows = rows.assign(unit=rows.unit.map(show.raised))
    clicked = grids.grid(rows, SCANTLINGS, click="scantlings", words={"actual": "As gauged"})
    address.open_part(assessment, None if clicked is None else checks["part_id"][clicked])
    show.note("Click a row for the member's working.")
    grids.download(rows, SCANTLINGS, "required scantlings")


latest = address.ship()
beside = address.heading(latest, "Holds and hatches")
show.tabs(
    {
        "Allowable loading": loading,
        "Bulkheads": bulkheads,
        "Flooded hull girder": girder,
        "Hatches and other scantlings": hatches,
    },
    address.dated(latest, beside),
)
