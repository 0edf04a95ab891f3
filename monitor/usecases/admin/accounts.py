"""Who may do what, and the trail of what was done."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import pandas as pd

from monitor.store import people, ships
from monitor.store.database import Connection
from monitor.store.replaced import readings_of
from monitor.usecases.admin.sentences import sentence
from monitor.usecases.session import Action, Session, account_name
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


def add_user(
    session: Session, email: str, role: str, ships: Sequence[str] = (), fleets: Sequence[str] = ()
) -> None:
    email = account_name(email)
    with session.database.write() as connection:
        session.require(connection, Action.ADMINISTER)
        if people.users(connection, email):
            raise Refused(f"{email} is a user already. Change their rights instead.")
        _set(session, connection, email, role, ships, fleets)


def set_rights(
    session: Session, email: str, role: str, ships: Sequence[str] = (), fleets: Sequence[str] = ()
) -> None:
    """Give a user exactly these, in place of what they had."""
    with session.database.write() as connection:
        session.require(connection, Action.ADMINISTER)
        _set(session, connection, _existing(connection, email)["email"], role, ships, fleets)


def grant(
    session: Session,
    email: str,
    ships: Sequence[str] = (),
    fleets: Sequence[str] = (),
    role: str | None = None,
) -> None:
    """Give a user further ships and fleets, or another role."""
    with session.database.write() as connection:
        session.require(connection, Action.ADMINISTER)
        user = _existing(connection, email)
        ships, fleets = [*user["ships"], *ships], [*user["fleets"], *fleets]
        _set(session, connection, user["email"], role or user["role"], ships, fleets)


def revoke(
    session: Session, email: str, ships: Sequence[str] = (), fleets: Sequence[str] = ()
) -> None:
    """Take ships and fleets from a user. Refused if they would still see one of those ships."""
    with session.database.write() as connection:
        session.require(connection, Action.ADMINISTER)
        user = _existing(connection, email)
        email, role = user["email"], user["role"]
        if role == Role.ADMINISTRATOR:
            raise Refused(f"{email} is an administrator, and sees every ship. Change the role.")
        taken = [session.find(connection, ship).particulars for ship in ships]
        kept_fleets = [fleet for fleet in user["fleets"] if fleet not in fleets]
        for ship in taken:
            if ship.fleet in kept_fleets:
                raise Refused(
                    f"{email} sees {ship.name} through the fleet '{ship.fleet}'. Revoke that "
                    "fleet, or move the ship to another."
                )
        names = {ship.name for ship in taken}
        if unheld := (names - set(user["ships"])) | (set(fleets) - set(user["fleets"])):
            raise Refused(
                f"{email} was not granted '{min(unheld)}'. `hullmargin user list` shows what was."
            )
        _set(session, connection, email, role, list(set(user["ships"]) - names), kept_fleets)


def remove_user(session: Session, email: str) -> None:
    with session.database.write() as connection:
        session.require(connection, Action.ADMINISTER)
        user = _existing(connection, email)
        _require_other(session, user["email"], "")
        people.remove_user(connection, user["email"])
        session.log(connection, None, "removed user", user["email"], user)


def _existing(connection: Connection, email: str) -> dict[str, Any]:
    found = _described(connection, people.users(connection, account_name(email)))
    if not found:
        raise Refused(f"There is no user {email}. Choose one from the list of users.")
    return found[0]


def _set(
    session: Session,
    connection: Connection,
    email: str,
    role: str,
    ships: Sequence[str],
    fleets: Sequence[str],
) -> None:
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", email):
        raise Refused(f"'{email}' is not an email address. Give the one that they sign in with.")
    if role not in set(Role):
        raise Refused(f"There is no role '{role}'. The roles: {', '.join(Role)}.")
    _require_other(session, email, role)
    before = next(iter(_described(connection, people.users(connection, email))), None)
    known = {ship.particulars.fleet for ship in session.visible(connection)} - {""}
    # A fleet that they hold already may have lost its last ship.
    if unknown := set(fleets) - known - set(before["fleets"] if before else ()):
        raise Refused(
            f"No ship is in a fleet '{min(unknown)}'. The fleets: "
            f"{', '.join(sorted(known)) or 'none yet; set the Fleet of a ship first'}."
        )
    ship_ids = frozenset(session.find(connection, ship).id for ship in ships)
    user = people.User(email, Role(role).value, ship_ids, frozenset(fleets))
    (after,) = _described(connection, [user])
    if after != before:
        people.save_user(connection, user)
        session.log(
            connection, None, "changed user" if before else "added user", email, before, after
        )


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
        rows = [
            {
                **vars(entry),
                "ship": names.get(entry.ship_id or 0, ""),
                "sentence": sentence(entry, partial(readings_of, connection, entry.ship_id or 0)),
            }
            for entry in entries
        ]
    columns = ["at", "who", "ship", "action", "subject", "before", "after", "sentence"]
    return pd.DataFrame(rows, columns=columns)
