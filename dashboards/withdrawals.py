"""Taking back a list of renewals, a table of limits, or a whole ship."""

from functools import partial

import streamlit as st

from dashboards import access, address, grids, show
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.renewals import withdraw_renewals_file
from monitor.usecases.intake.ship import withdraw_wastage
from monitor.usecases.records.files import in_force
from monitor.usecases.records.removal import remove_ship
from monitor.usecases.session import Action
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused

_TABLES = {"class": "the ship's own wastage table", "owner": "the owner's limits"}
_LIMIT_WORDS = {"max_loss_pct": "Max diminution (%)", "max_loss_mm": "Plus (mm)"}


def lists_and_limits(latest: Assessment) -> None:
    session, facts, ship = access.session(), latest.facts, latest.particulars.name
    lists = in_force(facts, "renewals")
    if not session.may(Action.RECORD) or (lists.empty and facts.wastage.empty):
        return
    st.subheader("Lists and limits in force")
    now = partial(_verdict_now, ship)
    reason = st.text_input("Why a list is withdrawn", key=show.fresh("why")) if len(lists) else ""
    for file_id, name in zip(lists.file_id, lists.name, strict=True):
        held = counted((facts.renewals.file_id == file_id).sum(), "repair")
        words = show.label(f"Withdraw the list {name}, with its {held}")
        if st.button(words, key=show.fresh(f"withdraw-list-{file_id}")):
            if not reason.strip():
                raise Refused("A withdrawal needs a reason, which the trail keeps. Write one.")
            withdraw_renewals_file(session, ship, str(file_id), reason)
            show.done(f"The list {name} is withdrawn, with its {held}.", outcome=now)
    for purpose, words in _TABLES.items():
        if len(rows := facts.wastage[facts.wastage.purpose == purpose]):
            grids.grid(rows, ["category", "part", *_LIMIT_WORDS], rows=6, words=_LIMIT_WORDS)
            if st.button(f"Withdraw {words}", key=show.fresh(f"withdraw-{purpose}")):
                withdraw_wastage(session, ship, purpose)
                show.done(f"Withdrawn: {words}.", outcome=now)


def _verdict_now(ship: str) -> None:
    show.of_the_ship(address.ship(), f"{ship} now: ")


def ship_removal(latest: Assessment) -> None:
    session, ship = access.session(), latest.particulars.name
    if not session.may(Action.ADMINISTER):
        return
    with st.expander("Remove this ship"), st.form(show.fresh("remove ship"), border=False):
        show.note(
            f"For a ship that was made by mistake. {ship} leaves the fleet with her "
            f"{counted(len(latest.facts.readings), 'reading')}, and her name is free again. The "
            "trail and the backups keep her records."
        )
        typed = st.text_input("Type her name to confirm", width=340)
        reason = st.text_input("Why she is removed", width=340)
        if st.form_submit_button("Remove the ship"):
            if typed.casefold().split() != ship.casefold().split():
                st.error("That is not her name, so nothing was removed. Type it as it is shown.")
                return
            remove_ship(session, ship, reason)
            show.keep(f"{ship} is removed.")
            st.switch_page(address.script("import"), query_params={})
