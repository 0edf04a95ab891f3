"""What to renew at a docking. Tick items in or out, and the tonnes and margins follow."""

from datetime import date

import pandas as pd
import streamlit as st

from dashboards import downloads, entries, finder, grids, place, show
from dashboards.charts import base, planning
from monitor.reports.steel_list import steel_list
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan import docking as planner
from monitor.usecases.plan.extent import survey_dates
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status

NEAR_MISSES = 30
LISTED = [
    "member", "side", "part", "reason", "probability_renew", "insert_mm", "grade", "mass_kg",
    "space", "lowest_mm", "renewal_mm", "renewal_due", "note",
]  # fmt: skip
MARGINS = ["section", "criterion", "measured_pct", "without_plan_pct", "with_plan_pct", "passed"]


def day_kept(words: str, usual: date, ship: int) -> date:
    """`usual` until a date is typed, which is then kept for this ship, on other pages too."""
    key, typed = f"{words}-{ship}", st.session_state.setdefault("plan dates", {})
    day: date = typed.get(key) or usual
    if st.session_state.get(key) != day:
        st.session_state[key] = day
    entries.day_input(
        words, None, key=key, on_change=lambda: typed.update({key: st.session_state[key]})
    )
    return day


def ask(latest: Assessment) -> tuple[date, date, float]:
    today = date.today()
    window = survey_dates(latest, today).next_gauging
    # Steel that is below its limit does not wait for the next survey.
    usual = max(window.due, today) if window and not latest.counts[Status.RENEW] else today
    ship = latest.facts.ship_id
    with st.container(horizontal=True, gap="medium"):
        docking = day_kept("Docking", usual, ship)
        later = (pd.Timestamp(docking) + pd.DateOffset(years=5)).date()
        until = day_kept("Within limits until", later, ship)
        shares = (planner.LEAST_CONFIDENCE, planner.MOST_CONFIDENCE, planner.CONFIDENCE)
        least, most, start = (round(100 * share) for share in shares)
        confidence = st.slider(
            "Confidence",
            least,
            most,
            start,
            format="%d%%",
            key=f"confidence-{ship}",
            persist_state="session",
            width=280,
        )
    return docking, until, confidence / 100


def result(plan: planner.Plan) -> None:
    status, words = {
        True: (Status.ACCEPTABLE, "Holds"),
        False: (Status.RENEW, "Falls short"),
        None: (Status.NO_LIMIT, "Not known"),
    }[plan.within_limits]
    if plan.within_limits and plan.warnings:
        status, words = Status.SUBSTANTIAL, "Holds, with warnings"
    first, *rest = plan.summary
    show.verdict(status, first, dict.fromkeys([*rest, *plan.warnings]), words)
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
        ("Items", f"{len(plan.items):,}", f"{plan.unweighed:,} unweighed"),
        ("Not judged", f"{plan.never_gauged + plan.no_limit:,}", "never gauged, or with no limit"),
        (
            "Least hull-girder margin",
            show.figure(margins.min(skipna=False), "+.2f", "%"),
            f"on {show.day(plan.until)}",
        ),
    )


def tick(editor: str, part_ids: list[int], ticks: dict[int, bool]) -> None:
    for row, change in st.session_state[editor]["edited_rows"].items():
        ticks[part_ids[int(row)]] = bool(change["ticked"])
    # Rows move when the plan changes, so the editor must forget its edits.
    st.session_state["plan edits"] = st.session_state.get("plan edits", 0) + 1


def items(latest: Assessment, plan: planner.Plan, ticks: dict[int, bool]) -> None:
    search = st.text_input("Find a member, on the list or not", width=320)
    rows = pd.concat(
        [
            plan.left_out.assign(ticked=False, reason="left out: " + plan.left_out.reason),
            plan.items.assign(ticked=True),
            plan.near_misses.head(NEAR_MISSES).assign(ticked=False, reason="near miss"),
        ]
    )
    if search.strip():
        found = latest.parts[finder.matching(latest.parts.member, search)]
        others = found.loc[~found.index.isin(rows.index), ["member", "side", "part"]]
        rows = pd.concat([rows[rows.index.isin(found.index)], others.assign(ticked=False)])
    if rows.empty:
        show.text("No member has that name." if search.strip() else "Nothing needs renewing.")
        return
    shown = grids.worded(rows.head(grids.MOST_ROWS), ["ticked", *LISTED])
    editor = f"items-{st.session_state.get('plan edits', 0)}-{hash(tuple(shown.index))}"
    st.data_editor(
        shown,
        key=editor,
        disabled=LISTED,
        column_config=grids.config(shown, {"ticked": "Renew"}),
        on_change=tick,
        args=(editor, shown.index.tolist(), ticks),
        **grids.layout(len(shown), 12),
    )
    if len(rows) > len(shown):
        show.note(f"These are the first {len(shown):,} of {len(rows):,} rows; search for others.")
    if ticks:
        st.button(f"Undo my ticks ({len(ticks)})", on_click=ticks.clear)


def totals(plan: planner.Plan) -> None:
    if plan.items.mass_kg.notna().any():
        base.draw(planning.masses(plan.by_space))
    columns = ["items", "unweighed", "mass_kg", "mass_low_kg", "mass_high_kg", "cost"]
    for rows in (plan.by_space, plan.by_grade, plan.by_thickness):
        rows = rows.sort_values("mass_kg", ascending=False, na_position="first")
        grids.table(rows, [rows.columns[0], *columns], {"cost": f"Cost ({plan.tariff.currency})"})


def girder(plan: planner.Plan) -> None:
    if plan.girder.empty:
        show.text("No section is drawn or gauged, so the hull girder is not in this plan.")
    else:
        grids.table(plan.girder, [*MARGINS, "note"])


def basis(plan: planner.Plan) -> None:
    show.bullets(plan.notes)
    place.link("records", "Change the yard tariff under Records, Settings")


latest = place.ship()
place.heading(latest, "Docking plan")
docking, until, confidence = ask(latest)
kept = st.session_state.setdefault(f"ticks-{latest.facts.ship_id}", {})
ticked = {part: on for part, on in kept.items() if part in latest.parts.index}
with st.spinner("Planning"):
    plan = planner.plan(
        latest,
        docking,
        until,
        confidence,
        include=[part for part, on in ticked.items() if on],
        exclude=[part for part, on in ticked.items() if not on],
    )
result(plan)
name = downloads.file_name(latest.particulars.name, "steel list", docking)
downloads.as_shown(
    "Steel list for the yard (Excel)",
    f"{latest.particulars.name}: {counted(len(plan.items), 'item')} for the docking of "
    f"{show.day(docking)}, to stay within limits until {show.day(until)}.",
    lambda: steel_list(plan),
    f"{name}.xlsx",
    type="primary",
)
show.tabs(
    {
        "Steel list": lambda plan: items(latest, plan, kept),
        "Totals": totals,
        "Hull girder": girder,
        "What it rests on": basis,
    },
    plan,
)
