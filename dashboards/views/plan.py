"""What to renew at a docking. The tonnes and margins follow the ticks; the rows do not."""

from datetime import date

import streamlit as st

from dashboards import access, address, downloads, grids, show
from dashboards.charts import base, planning
from dashboards.planning import keeping, steel
from dashboards.planning.desk import ask_terms, desk_of
from monitor.reports.yard.steel_list import steel_list
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.docking import judged
from monitor.usecases.plan.results import Plan
from monitor.usecases.records.drawings import pinned_drawings
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status

MARGINS = [
    "section", "criterion", "measured_pct", "at_docking_pct", "without_plan_pct", "with_plan_pct",
    "passed",
]  # fmt: skip


def result(plan: Plan) -> None:
    status, words = {
        True: (Status.ACCEPTABLE, "Holds"),
        False: (Status.RENEW, "Falls short"),
        None: (Status.NO_LIMIT, "Not known"),
    }[plan.within_limits]
    if plan.within_limits and plan.warnings:
        status, words = Status.SUBSTANTIAL, "Holds, with warnings"
    if plan.dock_by and plan.after_docking is not False:
        words = "Dock sooner"
    size, *rest, outcome = plan.summary
    lines = map(show.days_in, dict.fromkeys([size, *plan.warnings, *rest]))
    with st.container(key="steady"):  # browser.js keeps the list still when this grows
        show.verdict(status, show.days_in(outcome), lines, words)
    currency = plan.tariff.currency
    low, high = (show.figure(cost, ",.0f") for cost in (plan.cost_low, plan.cost_high))
    margins = plan.girder.with_plan_pct
    show.metrics(
        (
            "Steel",
            show.tonnes(plan.mass_kg),
            f"likely {show.tonnes(plan.mass_low_kg)} to {show.tonnes(plan.mass_high_kg)}"
            * (plan.mass_kg is not None),
        ),
        (
            "Cost",
            show.figure(plan.cost, ",.0f", currency),
            f"likely {low} to {high}" * (plan.cost is not None),
        ),
        (
            "Inserts",
            f"{plan.items.number.nunique():,}",
            f"{counted(plan.unweighed)} of unknown weight" * bool(plan.unweighed),
        ),
        ("Not judged", f"{plan.never_gauged + plan.no_limit:,}", "not gauged, or no limit"),
        (
            "Least hull-girder margin",
            show.figure(margins.min(skipna=False), "+.2f", "%"),
            f"on {show.day(plan.until)}",
        ),
    )


def for_the_yard(latest: Assessment, plan: Plan, name: str) -> None:
    session = access.session()
    about = (
        f"{plan.ship.name}: {counted(plan.items.number.nunique(), 'insert')} for the docking of "
        f"{show.day(plan.docking)}, to stay within limits until {show.day(plan.until)}."
    )
    file = downloads.file_name(plan.ship.name, "steel list", plan.docking)

    def pdf() -> bytes:
        from monitor.reports.yard.package import package

        return package(latest, plan, name, pinned_drawings(session, plan.ship.name)).content

    downloads.as_shown("Repair specification (PDF)", about, pdf, f"{file}.pdf", type="primary")
    downloads.as_shown(
        "Steel list for the yard (Excel)", about, lambda: steel_list(plan), f"{file}.xlsx"
    )


def totals(plan: Plan) -> None:
    if plan.items.mass_kg.notna().any():
        base.draw(planning.masses(plan.by_space), empty="No steel on the list has a known weight.")
    columns = ["items", *["unweighed"] * bool(plan.unweighed)]
    columns += ["mass_kg", "mass_low_kg", "mass_high_kg", "cost"]
    groups = {"space": plan.by_space, "grade": plan.by_grade, "thickness": plan.by_thickness}
    for by, rows in groups.items():
        st.subheader(f"By {by}")
        rows = rows.sort_values("mass_kg", ascending=False, na_position="first")
        grids.table(rows, [rows.columns[0], *columns], {"cost": f"Cost ({plan.tariff.currency})"})


def girder(plan: Plan) -> None:
    if plan.girder.empty:
        show.text("No section is drawn or gauged, so the hull girder is not in this plan.")
    else:
        grids.table(plan.girder, [*MARGINS, "note"])


def basis(plan: Plan) -> None:
    show.bullets(map(show.days_in, plan.notes))
    address.link(
        "records",
        "Change the yard tariff under Records, Settings",
        **address.carried(),
        tab="Settings",
    )


latest = address.ship()
address.heading(latest, "Docking plan")
desk = desk_of(latest)
with st.container(horizontal=True):
    keeping.choose(latest, desk)
    terms = ask_terms(latest, desk)
with st.spinner("Planning"):
    draft = desk.shown(latest, terms)
    plan = judged(latest, draft, date.today())
result(plan)
with st.container(horizontal=True, vertical_alignment="center"):
    for_the_yard(latest, plan, desk.saved.name if desk.saved else "")
    keeping.save(latest, desk, draft)
keeping.drift(latest, desk)
show.tabs(
    {
        "Steel list": lambda plan: steel.steel_list(latest, desk, draft, plan),
        "Totals": totals,
        "Hull girder": girder,
        "Work done": lambda _: keeping.work_done(latest, desk),
        "What it rests on": basis,
    },
    plan,
)
