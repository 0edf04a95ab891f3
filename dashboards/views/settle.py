"""Old failing readings that no survey has reached since, numbers in doubt, and what was decided."""

import pandas as pd
import streamlit as st

from dashboards import access, address, entries, grids, show
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake import settling
from monitor.usecases.session import Action
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import DecisionKind

NAMES = ["member", "side", "part"]
RENEWED_THERE, RENEWED_WHOLE = "The steel there was renewed", "The whole part was renewed"
WHOLE_GAUGING, SET_ASIDE = "The latest gauging was of the whole part", "Set the reading aside"
WORDS = {
    "number": "Reading no.",
    "gauged_since": "Gauged elsewhere",
    "made_at": "Made on",
    "value_mm": "Thickness (mm)",
}
WHAT: dict[str, str] = {
    DecisionKind.CORRECTED: "Reading",
    DecisionKind.AS_BUILT: "As-built thickness",
    DecisionKind.LIMIT: "Renewal thickness",
}


def chosen(rows: pd.DataFrame, columns: list[str], key: str, *, many: bool) -> pd.DataFrame:
    """The rows that are ticked."""
    shown = grids.worded(rows, columns)
    options = {**grids.layout(len(shown), 12), "column_config": grids.config(shown, WORDS)}
    if not may_record:
        st.dataframe(shown, **options)
        return rows[:0]
    ticked = st.dataframe(
        shown,
        key=show.fresh(key),
        on_select="rerun",
        selection_mode="multi-row" if many else "single-row",
        **options,
    )
    return rows.iloc[[at for at in ticked["selection"]["rows"] if at < len(rows)]]


def unreached(latest: Assessment) -> None:
    st.subheader("Failing readings that later surveys did not reach")
    rows = settling.unreached(latest)
    if rows.empty:
        show.text("No failing reading has been left behind by a later survey.")
        return
    show.text(
        "Each of these parts has been gauged since, but not at this location. The part must still "
        "be renewed until the location is gauged again, or someone says what happened."
    )
    columns = [*NAMES, "location", "kind", "date", "lowest_mm", "mark", "renewal_mm"]
    ticked = chosen(rows, [*columns, "gauged_since", "number"], "unreached", many=True)
    if not may_record:
        return
    if st.checkbox(f"All {counted(len(rows), 'reading')}", key=show.fresh("all")):
        ticked = rows
    steps = [RENEWED_THERE, RENEWED_WHOLE, WHOLE_GAUGING, SET_ASIDE]
    step = st.radio("What happened", steps, None, key=show.fresh("step"))
    if step is None:
        return
    renewed = step in (RENEWED_THERE, RENEWED_WHOLE)
    with st.form(show.fresh(f"settle-{step}"), border=False):
        with st.container(horizontal=True):
            if renewed:
                day = entries.day_input("Renewed on", None)
                new_mm = st.number_input(
                    "New thickness (mm)", value=None, format="%g", placeholder="As built", width=190
                )
            else:
                reason = st.text_input("Reason", width=520)
        words = f"Record this for {counted(len(ticked), 'reading')}"
        if not st.form_submit_button(words, type="primary"):
            return
    numbers, warnings = ticked.number.tolist(), []
    with show.refusals():
        if not renewed:
            record = settling.set_aside if step == SET_ASIDE else settling.record_whole_gauging
            record(session, ship, numbers, reason)
        elif day is None:
            st.error("Give the day on which it was renewed.")
            return
        else:
            whole = step == RENEWED_WHOLE
            warnings = settling.record_renewed(session, ship, numbers, day, new_mm, whole=whole)
        show.done(f"That is on record for {counted(len(numbers), 'reading')}.", warnings)


def doubts(latest: Assessment) -> None:
    st.subheader("Numbers in doubt")
    rows = settling.doubts(latest).reset_index(names="part_id")
    if rows.empty:
        show.text("No reading, as-built thickness or limit is in doubt.")
        return
    show.text("None of these parts can be acceptable until its number is corrected or confirmed.")
    show.note("Tick a row to correct or confirm it." * may_record)
    rows = rows.assign(what=rows.about.map(WHAT))
    ticked = chosen(rows, [*NAMES, "what", "value_mm", "reason"], "doubts", many=False)
    for row in ticked.to_dict("records"):
        with st.form(show.fresh(f"doubt-{ticked.index[0]}")):
            show.text(row["reason"])
            with st.container(horizontal=True):
                words = f"{row['what']} (mm)"
                right_mm = st.number_input(words, value=row["value_mm"], format="%g", width=210)
                reason = st.text_input("Reason", width=420)
            if st.form_submit_button("Record this as the right thickness", type="primary"):
                with show.refusals():
                    if row["number"]:
                        settling.correct_reading(session, ship, row["number"], right_mm, reason)
                    else:
                        part_id, kind = row["part_id"], row["about"]
                        settling.set_scantling(session, ship, part_id, kind, right_mm, reason)
                    show.done(f"{right_mm:g} mm is on record, and the original is kept.")


def decisions(latest: Assessment) -> None:
    rows = settling.decisions(latest)[::-1]
    if rows.empty:
        return
    st.subheader("Decisions in force")
    show.note("Tick a decision to withdraw it." * may_record)
    columns = [*NAMES, "location", "kind", "value_mm", "reason", "author", "made_at"]
    for number in chosen(rows, columns, "decisions", many=False).decision_id:
        if st.button("Withdraw this decision", key=show.fresh(f"withdraw-{number}")):
            settling.withdraw_decision(session, ship, number)
            show.done("The decision is withdrawn, and stays in the trail.")


assessment, session = address.ship(), access.session()
ship, may_record = assessment.particulars.name, session.may(Action.RECORD)
address.heading(assessment, "To settle")
unreached(assessment)
doubts(assessment)
decisions(assessment)
