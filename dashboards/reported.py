"""Findings that a report's remarks opened, for a surveyor to confirm or close."""

from datetime import date

import streamlit as st

from dashboards import access, show
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.records.findings import close_finding, confirm_finding
from monitor.usecases.session import Action
from monitor.vocabulary.facts import UNCONFIRMED
from monitor.vocabulary.messages import counted

_AT_ONCE = 20


def to_confirm(latest: Assessment) -> None:
    session, ship, found = access.session(), latest.particulars.name, latest.findings
    found = found[found.open & (found.author == UNCONFIRMED)]
    if found.empty or not session.may(Action.RECORD):
        return
    st.subheader(f"{counted(len(found), 'remark')} to confirm")
    show.note("Each is an open finding until it is closed or its steel is renewed.")
    rows = found.join(latest.parts[["member", "side", "part"]], on="part_id").head(_AT_ONCE)
    for row in rows.to_dict("records"):
        number = row["finding_id"]
        with st.container(horizontal=True, border=True, vertical_alignment="center"):
            show.text(f"{row['member']} ({row['side']}, {row['part']}): {row['text']}")
            if st.button("Confirm", key=show.fresh(f"confirm-{number}")):
                confirm_finding(session, ship, number)
                show.done("The finding is confirmed, and stays open.")
            if st.button("Close: no damage", key=show.fresh(f"dismiss-{number}")):
                close_finding(session, ship, number, max(date.today(), row["date"].date()))
                show.done("The finding is closed, and stays on record.")
