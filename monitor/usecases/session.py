"""A database and the person using it. Every use case reaches a ship through here.

That is what enforces access: it is checked against the database at each call, before any cache.
"""

import getpass
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from monitor.store import changes, people, ships
from monitor.store.database import Connection, Database
from monitor.store.ships import Ship
from monitor.vocabulary.cache import LruCache
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.files import Source
from monitor.vocabulary.names import ship_key
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.terms import Role


class Action(Enum):
    READ = "read this ship"
    PLAN = "change a ship's planning settings"
    RECORD = "import or change a ship's records"
    ADMINISTER = "do this"


_ALLOWED: dict[str, set[Action]] = {
    Role.ADMINISTRATOR: set(Action),
    Role.SURVEYOR: {Action.READ, Action.RECORD},
    Role.OWNER: {Action.READ, Action.PLAN},
}
_FACTS: LruCache[Facts] = LruCache(4)


@dataclass(frozen=True)
class Session:
    """`email` is that of a signed-in user. None is whoever holds the database itself."""

    database: Database
    email: str | None = None
    # The ships with a signed survey that it has changed, whose user is to be told what that did.
    changed_since_signing: set[str] = field(default_factory=set, compare=False, repr=False)

    @property
    def who(self) -> str:
        return _local_user() if self.email is None else self.email

    def close(self) -> None:
        self.database.close()

    def signed_in(self, email: str) -> "Session":
        return Session(self.database, account_name(email))

    def role(self) -> str:
        """Blank for someone who has no account."""
        with self.database.read() as connection:
            return self._user(connection).role

    def may(self, action: Action) -> bool:
        return action in _ALLOWED.get(self.role(), ())

    def awaits_upgrade(self) -> bool:
        """If so, call `admin.upgrade.finish_upgrade`."""
        with self.database.read() as connection:
            return bool(ships.awaiting_upgrade(connection))

    def ships(self) -> list[Particulars]:
        with self.database.read() as connection:
            return [ship.particulars for ship in self.visible(connection)]

    def facts(self, ship: str) -> Facts:
        with self.database.read() as connection:
            return self.load(connection, self.find(connection, ship))

    @contextmanager
    def changing(self, ship: str, action: Action = Action.RECORD) -> Iterator["Change"]:
        with self.database.write() as connection:
            found = self.find(connection, ship)
            self.require(connection, action)
            yield Change(self, connection, self.load(connection, found))

    def require(self, connection: Connection, action: Action) -> None:
        role = self._user(connection).role
        if action not in _ALLOWED.get(role, ()):
            raise Refused(
                f"{self.who} ({role or 'no account'}) may not {action.value}. Ask an administrator."
            )

    def visible(self, connection: Connection) -> list[Ship]:
        user = self._user(connection)
        return [ship for ship in ships.all_ships(connection) if user.sees(ship)]

    def find(self, connection: Connection, ship: str) -> Ship:
        """Another owner's ship gets the same answer as one that does not exist."""
        user = self._user(connection)
        # Pages give the exact name, which is found without reading the list of ships.
        exact = ships.all_ships(connection, name=ship) if ship.isprintable() else []
        if exact and user.sees(exact[0]):
            return exact[0]
        visible = self.visible(connection)
        if found := named(visible, ship):
            return found
        names = [ship.particulars.name for ship in visible]
        if names:
            known = ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
            mend = f"Give the name or IMO number of one of: {known}."
        elif user.role == Role.ADMINISTRATOR:
            mend = "Import one first."
        else:
            mend = "You have been given no ships yet. Ask an administrator."
        raise Refused(f"There is no ship '{ship}'. {mend}")

    def load(self, connection: Connection, ship: Ship) -> Facts:
        return _FACTS.get(ship.version, lambda: ships.load(connection, ship))

    def log(
        self,
        connection: Connection,
        ship_id: int | None,
        action: str,
        subject: str,
        before: Any = None,
        after: Any = None,
    ) -> None:
        entry = people.Entry(people.now(), self.who, ship_id, action, subject, before, after)
        people.append(connection, entry)

    def _user(self, connection: Connection) -> people.User:
        if self.email is None:
            return people.User("", Role.ADMINISTRATOR)
        return next(iter(people.users(connection, self.email)), people.User(self.email, ""))


@dataclass(frozen=True)
class AuditEntry:
    """What the trail is to say of a change. `before` and `after` are JSON values."""

    action: str
    subject: str
    before: Any = None
    after: Any = None


@dataclass(frozen=True)
class Change:
    """One ship's facts, held steady until the transaction ends."""

    session: Session
    connection: Connection
    facts: Facts

    def save(self, new: Facts, *entries: AuditEntry, sources: Iterable[Source] = ()) -> None:
        if (self.facts.surveys.signed_by != "").any():
            self.session.changed_since_signing.add(new.particulars.name)
        ship_id = changes.save(self.connection, self.facts, new, sources)
        for entry in entries:
            self.session.log(self.connection, ship_id, **vars(entry))


def account_name(email: str) -> str:
    """Only A to Z are folded: folding more would let `straße@` sign in as `strasse@`."""
    return re.sub("[A-Z]", lambda letter: letter[0].lower(), email.strip())


def named(candidates: list[Ship], ship: str) -> Ship | None:
    """The ship with this name or IMO number."""
    imo = re.sub(r"^imo|\s", "", ship.casefold())
    matches = (
        [found for found in candidates if found.particulars.name == ship]
        or [found for found in candidates if imo and found.particulars.imo == imo]
        or [found for found in candidates if ship_key(found.particulars.name) == ship_key(ship)]
    )
    return matches[0] if matches else None


def data_folder() -> Path:
    return user_data_path("hullmargin", appauthor=False)


def open_session(db: str | Path | None = None) -> Session:
    """`db` is a path or URL; else HULLMARGIN_DB; else a file in the user's data folder."""
    return Session(
        Database(db or os.environ.get("HULLMARGIN_DB") or data_folder() / "hullmargin.db")
    )


def _local_user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        return "local user"
