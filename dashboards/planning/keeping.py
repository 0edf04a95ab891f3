"""Open, save and delete plans, and mark their work as done."""

from datetime import date

import pandas as pd
import streamlit as st

from dashboards import access, entries, grids, show
from dashboards.planning import steel
from dashboards.planning.desk import Desk
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.work_done import Fitted, mark_done
from monitor.usecases.plan import drafts, saved
from monitor.usecases.plan.results import Draft, by_insert
from monitor.usecases.session import Action
from monitor.vocabulary.messages import counted

_NEW = ""
_FITTED = ["frame_from", "frame_to", "length_m", "breadth_m"]


def choose(latest: Assessment, desk: Desk) -> None:
    """The address names the saved plan. Opening another drops what was not saved."""
    held = saved.saved_plans(access.session(), latest.particulars.name)
    # Someone else may have deleted the one that was open.
    last = next((one.name for one in held if desk.saved and one.name == desk.saved.name), _NEW)
    asked = st.query_params.get("plan", last)
    current = saved.named(held, asked) if asked else None
    if current:
        st.query_params["plan"] = current.name
    theirs = desk.saved and current and current.edition != desk.saved.edition
    if (current and current.name) != (desk.saved and desk.saved.name) or (
        theirs and not desk.unsaved
    ):
        desk.open(current)
    if not held:
        return
    names = [_NEW, *(one.name for one in held)]
    name = current.name if current else _NEW
    picked = st.selectbox(
        "Plan", names, names.index(name), lambda it: it or "A new plan", width=260
    )
    if picked != name:
        _go_to(desk, saved.named(held, picked) if picked else None)
        st.rerun()


def _go_to(desk: Desk, plan: saved.Saved | None) -> None:
    desk.open(plan)
    if plan:
        st.query_params["plan"] = plan.name
    else:
        st.query_params.pop("plan", None)


def save(latest: Assessment, desk: Desk, draft: Draft) -> None:
    session, ship, opened = access.session(), latest.particulars.name, desk.saved
    if not session.may(Action.PLAN):
        return
    words = (
        "Save the changes"
        if opened and desk.unsaved
        else "Save or delete"
        if opened
        else "Save the plan"
    )
    with st.popover(words, icon=":material/save:", key=show.fresh("saving")), show.refusals():
        with st.form(show.fresh("save plan"), border=False):
            usual = opened.name if opened else f"Docking {draft.terms.docking.year}"
            name = st.text_input("Name", usual, max_chars=saved.LONGEST_NAME)
            if st.form_submit_button("Save", type="primary"):
                _go_to(desk, saved.save_plan(session, ship, name, draft, opened))
                # No banner: when it went, the list would move under the pointer.
                show.start_afresh()
                st.rerun()
        if opened and st.button("Delete this plan"):
            saved.delete_plan(session, ship, opened.name)
            _go_to(desk, None)
            show.done(f"The plan '{opened.name}' is deleted.")
    if opened and not desk.unsaved:
        show.note(f"Saved by {opened.saved_by} on {show.day(opened.saved_at)}.")


def drift(latest: Assessment, desk: Desk) -> None:
    """What her records now call for, that the saved plan does not have."""
    plan = desk.saved
    if plan is None or plan.draft.terms.until < (latest.last_survey or date.min):
        return
    key = ("drift", plan.name, plan.edition, plan.saved_at)
    reworked, difference = latest.remember(key, lambda: drafts.reworked(latest, plan.draft))
    if not difference:
        return
    with st.expander(f"Worked out again on her records today: {difference}"):
        steel.difference(difference, "The saved plan has not changed. It would have")
        if st.button("Take these changes", disabled=desk.unsaved):
            desk.put(reworked)
            st.rerun()


def work_done(latest: Assessment, desk: Desk) -> None:
    session, ship = access.session(), latest.particulars.name
    if desk.saved is None or desk.unsaved:
        show.text("Save the plan first. Its inserts can then be marked as done.")
        return
    rows = desk.saved.draft.rows
    inserts = by_insert(rows[rows.ticked])
    done, left = inserts[inserts.done_on.notna()], inserts[inserts.done_on.isna()]
    if len(done):
        show.text(saved.progress(desk.saved))
        columns = ["number", "member", "side", "frames", "done_on", "mass_kg", "actual_kg"]
        grids.grid(done, columns, rows=6, words=steel.WORDS | {"mass_kg": "Planned (t)"})
    if left.empty:
        return
    if not session.may(Action.RECORD):
        show.text("Marking work as done records renewals, which takes a surveyor's account.")
        return
    left = left.head(grids.MOST_ROWS)
    every = st.checkbox("Tick all that are left")
    offered = left[["number", "member", "side", *_FITTED]].assign(weighed_kg=float("nan"))
    offered.insert(0, "done", every)
    with st.form(show.fresh(f"done-{desk.saved.edition}-{every}"), border=False):
        show.note("Tick what was fitted. Correct any frames or sizes that came out otherwise.")
        typed = st.data_editor(
            offered,
            disabled=["number", "member", "side"],
            column_config=grids.config(offered, steel.WORDS | {"weighed_kg": "Yard's weight (kg)"}),
            **grids.layout(len(offered), 10),
        )
        day = entries.day_input("Fitted on", None, max_value=date.today(), required=True)
        if st.form_submit_button("Record the renewals", type="primary"):
            ticked = typed.index[typed.done]
            if day is None or ticked.empty:
                st.error("Tick the inserts that were fitted, and give the date.")
                return
            fitted = [_fitted(offered.loc[at], typed.loc[at]) for at in ticked]
            plan, warnings = mark_done(session, ship, desk.saved.name, day, fitted, desk.saved)
            desk.open(plan)
            show.done(
                f"Recorded {counted(len(fitted), 'insert')}. {saved.progress(plan)}", warnings
            )


def _fitted(planned: "pd.Series[float]", typed: "pd.Series[float]") -> Fitted:
    def given(name: str) -> float | None:
        return None if pd.isna(typed[name]) else float(typed[name])

    def changed(name: str) -> float | None:
        return given(name) if typed[name] != planned[name] else None

    moved = changed("frame_from") is not None or changed("frame_to") is not None
    frames = (given("frame_from"), given("frame_to")) if moved else None
    return Fitted(
        int(typed["number"]), frames, changed("length_m"), changed("breadth_m"), given("weighed_kg")
    )
