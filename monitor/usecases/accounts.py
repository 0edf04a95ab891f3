"""Who may do what, the trail of what was done, and each user's saved column mapping."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from monitor.store import people, ships
from monitor.store.database import Connection
from monitor.usecases.session import Action, Session
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import Role


def _described(connection: Connection, users: list[people.User]) -> list[dict[str, Any]]:
    names = {ship.id: ship.particulars.name for ship in ships.all_ships(connection)}
    return [
        {
            "email": user.email,
            "role": user.role,
            "ships": sorted(names[ship_id] for ship_id in user.ship_ids),
            "fleets": sorted(user.fleets),
        }
        for user in users
    ]


def list_users(session: Session) -> pd.DataFrame:
    with session.database.read() as connection:
        session.require(connection, Action.ADMINISTER)
        rows = _described(connection, people.users(connection))
    return pd.DataFrame(rows, columns=["email", "role", "ships", "fleets"])


def set_user(
    session: Session, email: str, role: str, ships: Sequence[str] = (), fleets: Sequence[str] = ()
) -> None:
    """Add a user, or replace all that they may do and see."""
    email = email.strip().casefold()
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", email):
        raise Refused(f"'{email}' is not an email address. Give the one that they sign in with.")
    with session.database.write() as connection:
        session.require(connection, Action.ADMINISTER)
        _require_other(session, email, role)
        known = {ship.particulars.fleet for ship in session.visible(connection)} - {""}
        if unknown := sorted(set(fleets) - known):
            raise Refused(
                f"No ship is in a fleet '{unknown[0]}'. The fleets: "
                f"{', '.join(sorted(known)) or 'none yet; set the Fleet of a ship first'}."
            )
        ship_ids = frozenset(session.find(connection, ship).id for ship in ships)
        user = people.User(email, Role(role).value, ship_ids, frozenset(fleets))
        before = next(iter(_described(connection, people.users(connection, email))), None)
        people.save_user(connection, user)
        session.log(connection, None, "set user", email, before, _described(connection, [user])[0])


def remove_user(session: Session, email: str) -> None:
    email = email.strip().casefold()
    with session.database.write() as connection:
        session.require(connection, Action.ADMINISTER)
        _require_other(session, email, "")
        found = _described(connection, people.users(connection, email))
        if not found:
            raise Refused(f"There is no user {email}. `hullmargin user list` shows them.")
        people.remove_user(connection, email)
        session.log(connection, None, "removed user", email, found[0])


def _require_other(session: Session, email: str, role: str) -> None:
    if email == session.email and role != Role.ADMINISTRATOR:
        raise Refused("You cannot take away your own rights. Ask another administrator.")


def trail(session: Session, ship: str | None = None) -> pd.DataFrame:
    """Oldest first, in UTC. The whole database's trail is for administrators."""
    with session.database.read() as connection:
        if ship is None:
            session.require(connection, Action.ADMINISTER)
        ship_id = None if ship is None else session.find(connection, ship).id
        names = {found.id: found.particulars.name for found in session.visible(connection)}
        entries = people.trail(connection, ship_id)
    rows = [{**vars(entry), "ship": names.get(entry.ship_id or 0, "")} for entry in entries]
    return pd.DataFrame(rows, columns=["at", "who", "ship", "action", "subject", "before", "after"])


def saved_mapping(session: Session) -> dict[str, str]:
    """Heading to meaning. Each user has their own, so nobody changes how another's files read."""
    with session.database.read() as connection:
        return people.mapping(connection, session.email or "")


def save_mapping(session: Session, meanings: Mapping[str, str]) -> None:
    with session.database.write() as connection:
        session.require(connection, Action.RECORD)
        before = people.mapping(connection, session.email or "")
        if before != meanings:
            people.save_mapping(connection, session.email or "", meanings)
            session.log(connection, None, "saved column mapping", "", before, dict(meanings))
