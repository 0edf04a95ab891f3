"""The steel list: tick its inserts, change their extents, add to it, and work it out again."""

import pandas as pd
import streamlit as st

from dashboards import finder, grids, kept, show
from dashboards.planning.desk import Desk
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan import drafts
from monitor.usecases.plan.results import Draft, Plan, by_insert
from monitor.vocabulary.messages import called

LISTED = [
    "number", "member", "side", "frames", "reason", "mass_kg", "length_m", "breadth_m", "thickness",
    "grade", "evidence", "probability_renew", "open_end", "space", "done_on", "note",
]  # fmt: skip
WORDS = {"ticked": "Renew", "number": "No.", "thickness": "Insert (mm)"}
_NEAR = ["member", "side", "part", "found", "lowest_mm", "renewal_mm", "probability_renew"]
_SIZES = ("frame_from", "frame_to", "length_m", "breadth_m")
_MOST_CHOICES = 200


def steel_list(latest: Assessment, desk: Desk, draft: Draft, plan: Plan) -> None:
    inserts = by_insert(draft.rows)
    search = st.text_input("Find on the list", width=320, **kept.bound("find"))
    rows = inserts[finder.matching(inserts.member, search)]
    if rows.empty:
        show.text("No insert has that name." if search.strip() else "No steel is on the list.")
    else:
        _grid(desk, draft, rows)
    with st.container(horizontal=True):
        if st.button("Work the list out again", disabled=desk.draft is None):
            desk.put(*drafts.reworked(latest, draft))
            st.rerun()
        changed = desk.unsaved if desk.saved else desk.draft is not None
        st.button("Undo my changes", on_click=desk.start_afresh, disabled=not changed)
    if desk.difference is not None:
        difference(desk.difference, "Worked out again")
    open_rows = rows[rows.done_on.isna()].head(grids.MOST_ROWS)
    if len(open_rows):
        with st.expander("Change an insert's frames or size"), show.refusals():
            _resize(latest, desk, draft, open_rows)
    with st.expander("Add a member"), show.refusals():
        _add(latest, desk, draft, plan)


def difference(found: drafts.Difference, lead: str) -> None:
    show.text(f"{lead}: {found}." if found else f"{lead}: nothing changes.")
    if found:
        changes = {"dropped": found.dropped, "added": found.added}
        rows = pd.concat(by_insert(own).assign(change=word) for word, own in changes.items())
        rows = rows.sort_values(["member", "side"], kind="stable", ignore_index=True)
        grids.grid(rows, ["change", *LISTED[:10]], rows=8, words=WORDS)


def _grid(desk: Desk, draft: Draft, rows: pd.DataFrame) -> None:
    columns = [name for name in LISTED if name != "done_on" or rows.done_on.notna().any()]
    shown = grids.worded(rows.head(grids.MOST_ROWS), ["ticked", *columns])
    numbers, done = shown.number.tolist(), rows.done_on.notna().tolist()
    # The grid stays scrolled for as long as it keeps its key.
    key = (
        f"inserts-{desk.edition}-{hash((tuple(numbers), tuple(shown.member), tuple(shown.frames)))}"
    )

    def tick() -> None:
        ticked = draft
        for row, change in st.session_state[key]["edited_rows"].items():
            if done[int(row)]:
                desk.edition += 1  # takes the click back
            else:
                ticked = drafts.ticked(ticked, numbers[int(row)], bool(change["ticked"]))
        desk.draft = ticked

    st.data_editor(
        shown,
        key=key,
        disabled=columns,
        column_config=grids.config(shown, WORDS),
        on_change=tick,
        **grids.layout(len(shown), 12),
    )
    if len(rows) > len(shown):
        show.note(f"These are the first {len(shown):,} of {len(rows):,} rows; search for others.")


def _frames(first: float | None, last: float | None) -> tuple[float | None, float | None]:
    return (
        st.number_input("From frame", value=first, step=1.0, format="%g", width=130),
        st.number_input("To frame", value=last, step=1.0, format="%g", width=130),
    )


def _resize(latest: Assessment, desk: Desk, draft: Draft, rows: pd.DataFrame) -> None:
    names = {
        row["number"]: f"{row['number']}: {row['member']} ({row['side']}) {row['frames']}"
        for row in rows.to_dict("records")
    }
    number = st.selectbox("Insert", list(names), format_func=names.__getitem__, width=480)
    row = rows[rows.number == number].iloc[0]
    was = [None if pd.isna(row[name]) else float(row[name]) for name in _SIZES]
    with st.form(f"resize-{desk.edition}-{number}", border=False):
        with st.container(horizontal=True):
            first, last = _frames(*was[:2])
            length_m = st.number_input("Length (m)", value=was[2], format="%g", width=130)
            breadth_m = st.number_input("Breadth (m)", value=was[3], format="%g", width=130)
        show.note("Unless you change the length too, it follows the frames.")
        if st.form_submit_button("Change the insert"):
            moved = [first, last] != was[:2]
            length_m = None if moved and length_m == was[2] else length_m
            frames = (first, last) if moved else None
            desk.put(drafts.resized(latest, draft, number, frames, length_m, breadth_m))
            st.rerun()


def _add(latest: Assessment, desk: Desk, draft: Draft, plan: Plan) -> None:
    search = st.text_input("Find a member", width=320)
    parts = latest.parts
    if search.strip():
        found = parts[finder.matching(parts.member, search)]
    else:
        found = parts.loc[plan.near_misses.index.unique()]
        if len(found):
            show.note("These parts are not on the list, but come nearest to needing renewal.")
            grids.grid(plan.near_misses.reset_index(drop=True), _NEAR, rows=5)
    found = found.drop_duplicates("member_id").head(_MOST_CHOICES)
    if found.empty:
        show.note("No member has that name." if search.strip() else "")
        return
    names = {row.Index: called(row) for row in found.itertuples()}
    with st.form(f"add-{desk.edition}", border=False):
        with st.container(horizontal=True):
            part_id = st.selectbox(
                "Member", found.index.tolist(), format_func=names.__getitem__, width=380
            )
            first, last = _frames(None, None)
        show.note("Leave the frames blank for the whole member.")
        if st.form_submit_button("Add to the list"):
            frames = None if first is None and last is None else (first, last)
            desk.put(drafts.with_member(latest, draft, part_id, frames))
            st.rerun()
