"""The surveyor's decisions: those on record, and the form that makes one."""

from datetime import date
from typing import Any

import streamlit as st

from dashboards import access, address, entries, grids, show
from importers.locations import parse_location
from monitor.condition.rulings import ACCEPT, CONDEMN, DEFER, LIFT, Effect, said
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.decisions import locations_of, named_rulings, own_location
from monitor.usecases.assess.members import worst_first
from monitor.usecases.records.rulings import decide
from monitor.usecases.session import Action
from monitor.vocabulary.locations import UNPLACED, Location
from monitor.vocabulary.messages import called
from monitor.vocabulary.problems import Refused

_KINDS = {
    ACCEPT: "Accept what the rule leaves to class",
    CONDEMN: "Condemn it",
    DEFER: "Defer its repair: a condition of class",
}
_WHOLE_PART = "The whole part"
_MOST_PARTS = 3000  # a member's own page has the form too


def tab(latest: Assessment) -> None:
    rows = named_rulings(latest)[::-1]
    if rows.empty:
        show.text("No decision is on record.")
    else:
        rows = rows.join(latest.parts.computed_status, on="part_id")
        columns = ["date", "member", "side", "part", "location", "computed_status", "kind", "due"]
        columns += ["effect", "reason", "author"]
        row = grids.grid(rows, columns, click="decisions", words={"effect": "State"})
        address.open_part(latest, None if row is None else int(rows.part_id[row]))
        show.note("Click one to open its member, where it can be lifted.")
    if access.session().may(Action.RECORD) and len(latest.parts):
        st.subheader("Decide")
        parts = latest.remember("worst first", lambda: worst_first(latest.parts)).head(_MOST_PARTS)
        names = dict(zip(parts.index.tolist(), map(called, parts.itertuples()), strict=True))
        key = show.fresh("part to decide")
        part_id = st.selectbox(
            "Part, worst first", list(names), None, names.__getitem__, key=key, width=430
        )
        if part_id is not None:
            of_a_part(latest, part_id)


def of_a_part(latest: Assessment, part_id: int) -> None:
    session, ship = access.session(), latest.particulars.name
    may_record = session.may(Action.RECORD)
    own: list[Any] = list(latest.rulings[latest.rulings.part_id == part_id][::-1].itertuples())
    for ruling in own:
        with st.container(border=True):
            show.note(f"{ruling.effect.capitalize()} · {show.day(ruling.date)} · {ruling.author}")
            show.text(f"{said(ruling)}. {ruling.reason}")
            if may_record and ruling.effect in (Effect.IN_FORCE, Effect.LAPSED):
                with st.form(show.fresh(f"lift-{ruling.decision_id}"), border=False):
                    reason = st.text_input("Why it is lifted")
                    if st.form_submit_button("Lift the decisions at this location"):
                        with show.refusals():
                            where = own_location(latest, ruling.location_id)
                            decide(session, ship, part_id, LIFT, reason, date.today(), where)
                            show.done("The decision is lifted, and stays on record.")
    if may_record:
        with show.refusals():
            _form(latest, part_id)
    elif not own:
        show.text("No decision is on record for this part.")


def _form(latest: Assessment, part_id: int) -> None:
    sites = locations_of(latest, [part_id]).sort_values("lowest_mm", kind="stable")
    if len(sites):
        grids.table(sites, ["location", "kind", "date", "lowest_mm", "status"])
    known = {site.location: Location.of(site) for site in sites.itertuples() if site.location}
    with st.form(show.fresh(f"decide-{part_id}")):
        with st.container(horizontal=True):
            kind = st.selectbox("Decision", list(_KINDS), None, _KINDS.__getitem__, width=340)
            where = st.selectbox(
                "Where", [*known, _WHOLE_PART], None, accept_new_options=True, width=260
            )
            on = entries.day_to_record("Decided on")
            due = entries.day_input("Due by, if deferred", None)
        reason = st.text_input("Reason")
        if st.form_submit_button("Record the decision", type="primary"):
            if not (kind and where and on):
                raise Refused("Choose the decision and where it applies, and give its day.")
            location = (
                UNPLACED if where == _WHOLE_PART else known.get(where) or parse_location(where)
            )
            decide(
                access.session(), latest.particulars.name, part_id, kind, reason, on, location, due
            )
            show.done("The decision is on record, beside the computed verdict.")
