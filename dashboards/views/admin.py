"""For administrators: users, backups and the whole trail."""

import tempfile
from pathlib import Path
from typing import Any

import streamlit as st

import importers
from dashboards import access, downloads, grids, show, trail
from monitor.usecases.admin import accounts, backup
from monitor.usecases.admin.upgrade import finish_upgrade
from monitor.usecases.session import Action, Session
from monitor.vocabulary.problems import Problem, Refused, Severity
from monitor.vocabulary.terms import Role

LARGEST_BACKUP_MB = 2000


def rights(session: Session, user: dict[str, Any]) -> tuple[str, list[str], list[str]]:
    ships, roles = session.ships(), [role.value for role in Role]
    fleets = sorted({ship.fleet for ship in ships if ship.fleet} | set(user["fleets"]))
    return (
        st.selectbox("Role", roles, roles.index(user["role"]), str.capitalize),
        st.multiselect("Ships", [ship.name for ship in ships], user["ships"]),
        st.multiselect("Fleets", fleets, user["fleets"]),
    )


def users(session: Session) -> None:
    rows = accounts.list_users(session)
    if not access.needs_sign_in():
        show.note(
            "This dashboard has no sign-in, so everyone is an administrator. The users below "
            "apply once sign-in is set up."
        )
    if len(rows):
        listed = rows.assign(ships=rows.ships.map(", ".join), fleets=rows.fleets.map(", ".join))
        grids.table(listed, words={"email": "E-mail address"})
    left, right = st.columns(2)
    with left, st.form(show.fresh("add user")):
        st.subheader("Add a user")
        email = st.text_input("E-mail address")
        given = rights(session, {"role": Role.OWNER, "ships": [], "fleets": []})
        if st.form_submit_button("Add the user", type="primary"):
            with show.refusals():
                accounts.add_user(session, email, *given)
                show.done(f"{email} may sign in.")
    if len(rows):
        with right, st.container(border=True), show.refusals():
            st.subheader("Change a user")
            if chosen := st.selectbox("User", rows.email.tolist(), None, key=show.fresh("user")):
                change(session, rows[rows.email == chosen].iloc[0].to_dict())


def change(session: Session, user: dict[Any, Any]) -> None:
    email = user["email"]
    with st.form(show.fresh(f"rights {user}"), border=False):
        given = rights(session, user)
        with st.container(horizontal=True):
            saved = st.form_submit_button("Save the rights", type="primary")
            removed = st.form_submit_button("Remove the user")
    if saved:
        accounts.set_rights(session, email, *given)
        show.done(f"The rights of {email} are saved.")
    if removed:
        accounts.remove_user(session, email)
        show.done(f"{email} is removed. What they did stays in the trail.")


def backups(session: Session) -> None:
    if session.ships():
        trail.backup_button("Back up the whole database", None)
    st.subheader("Restore a backup")
    show.note(
        "Its ships are added to this database. One that is here already is never overwritten."
    )
    file = st.file_uploader(
        "Backup", ["zip"], key=show.fresh("backup"), max_upload_size=LARGEST_BACKUP_MB
    )
    if file is None:
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / downloads.file_name("backup", file.name)[-100:]
        try:
            path.write_bytes(file.getvalue())
        except OSError as error:
            raise Refused(f"The backup could not be opened: {error.strerror}.") from None
        if st.session_state.get("checked backup", ("",))[0] != file.file_id:
            with st.spinner("Checking the backup"):
                st.session_state["checked backup"] = file.file_id, backup.check_backup(path)
        held: backup.Contents = st.session_state["checked backup"][1]
        show.text(f"The backup is sound, and holds {held.summary}.")
        ship = st.selectbox("Ship to restore", held.ships, None, placeholder="All of them")
        if st.button("Restore", type="primary", key=show.fresh("restore")):
            with st.spinner("Restoring"):
                restored = backup.restore(session, path, ship)
                said = [*restored.notes, *finish_upgrade(session, importers)]
            notes = [Problem(note, severity=Severity.NOTE) for note in said]
            show.done(f"Restored {restored.summary}.", notes)


show.title("Administration", "Users, backups and the whole trail")
if not access.session().may(Action.ADMINISTER):
    raise Refused("This page is for administrators. Ask one.")
show.what_was_done()
show.tabs(
    {"Users": users, "Backup and restore": backups, "Trail": lambda _: trail.lines(None)},
    access.session(),
)
