"""Back up the database or one ship, and restore it."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from monitor.store import archive, migrate, people, rows, ships
from monitor.store.database import Connection
from monitor.store.ships import Ship
from monitor.usecases.session import Action, Session, named
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Problem, Refused


@dataclass(frozen=True)
class Contents:
    """What was backed up, checked or restored."""

    ships: list[str]
    readings: int  # those of withdrawn and replaced files too
    originals: int  # workbooks, photographs and issued reports
    users: int
    notes: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        counts = {"reading": self.readings, "original file": self.originals, "user": self.users}
        what = self.ships[0] if len(self.ships) == 1 else counted(len(self.ships), "ship")
        held = [counted(count, noun) for noun, count in counts.items() if count]
        return what + (f" ({', '.join(held)})" if held else "")


def backup(session: Session, target_path: str | Path, ship: str | None = None) -> Contents:
    """The records as they stood at one moment. Others may go on writing.

    Whoever may read a ship may back it up; the whole database is for administrators.
    """
    path = Path(target_path)
    with session.database.read() as connection:
        # A newer release may have added to it since this process opened it.
        migrate.known_revision(connection, session.database.name)
        if ship is None:
            session.require(connection, Action.ADMINISTER)
        chosen = session.visible(connection) if ship is None else [session.find(connection, ship)]
        if not chosen:
            raise Refused(f"Database {session.database.name} has no ships to back up. Check --db.")
        kept = ships.all_ships(connection, removed=True) if ship is None else chosen
        ship_ids = sorted(found.id for found in kept)
        try:
            if path.exists() and path.stat().st_size:
                raise Refused(f"{path} is there already, and was kept. Give the backup a new name.")
            # Under its own name only once it is whole and on the disk.
            with tempfile.TemporaryDirectory(prefix=".partial-", dir=path.parent) as folder:
                partial = Path(folder) / path.name
                partial.touch(0o600)
                with partial.open("wb") as file:
                    archive.write(connection, file, ship_ids, session.who, whole=ship is None)
                    file.flush()
                    os.fsync(file.fileno())
                partial.replace(path)
        except OSError as error:
            raise Refused(
                f"{path} could not be written: {error.strerror}. Check that its folder exists and "
                "has room."
            ) from None
        return _contents(connection, chosen, len(people.users(connection)) if ship is None else 0)


def check_backup(archive_path: str | Path) -> Contents:
    """Prove that an archive can be restored. Needs no database."""
    with archive.staged(Path(archive_path)) as staged:
        source = staged.connection
        return _contents(source, ships.all_ships(source), len(people.users(source)))


def restore(
    session: Session,
    archive_path: str | Path,
    ship: str | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Contents:
    """Add the archive's ships, or one of them: all or none. Nothing is ever overwritten."""
    path = Path(archive_path)
    with session.database.read() as connection:
        session.require(connection, Action.ADMINISTER)
    progress("Checking the backup")
    with archive.staged(path) as staged, session.database.write() as target:
        session.require(target, Action.ADMINISTER)
        source = staged.connection
        chosen, present = _chosen(ships.all_ships(source), ship, path), ships.all_ships(target)
        _refuse_clashes(chosen, present, path)
        new_ids: dict[int, int] = {}
        for found in sorted(chosen, key=lambda found: found.id):
            progress(f"Restoring {found.particulars.name} ({len(new_ids) + 1} of {len(chosen)})")
            new_ids[found.id] = rows.copy_ship(source, target, found.id)
        # Among other ships, the backup's users would be let in to what was never theirs.
        whole = ship is None and not present
        held = {found.particulars.name for found in ships.all_ships(target, removed=True)}
        for found in ships.all_ships(source, removed=True) if whole else ():
            if found.particulars.name not in held:  # removed, but the trail refers to her
                new_ids[found.id] = rows.copy_ship(source, target, found.id)
        for entry in people.trail(source):
            if whole or entry.ship_id in new_ids:
                people.append(target, replace(entry, ship_id=new_ids.get(entry.ship_id or 0)))
        users, notes = _restore_users(source, target, new_ids) if whole else (0, ())
        if not whole and ship is None and people.users(source):
            notes = ("The backup's users were left out, as this database has ships of its own.",)
        notes += () if whole else _seen_by(chosen, people.users(target))
        for found in chosen:
            after = {"file": path.name, "backed_up_at": staged.made_at}
            session.log(target, new_ids[found.id], "restored", found.particulars.name, None, after)
        return replace(_contents(source, chosen, users), notes=notes)


def _seen_by(chosen: list[Ship], users: list[people.User]) -> tuple[str, ...]:
    """Another company's fleet may have the name of one here."""
    return tuple(
        f"{ship.name} is in the fleet '{ship.fleet}', and so is now shown to {', '.join(emails)}."
        for ship in (found.particulars for found in chosen)
        if (emails := [user.email for user in users if ship.fleet in user.fleets])
    )


def _chosen(held: list[Ship], ship: str | None, path: Path) -> list[Ship]:
    if ship is None:
        return held
    if found := named(held, ship):
        return [found]
    names = ", ".join(found.particulars.name for found in held)
    raise Refused([Problem(f"This backup has no ship '{ship}'. It has: {names}.", path.name)])


def _refuse_clashes(chosen: list[Ship], present: list[Ship], path: Path) -> None:
    clashes = [
        Problem(
            f"{ours.name} is in this database already"
            + f", as {twin.particulars.name}" * (twin.particulars.name != ours.name)
            + ", and nothing was restored. Restore into a new database"
            + ", or choose one other ship of the backup" * (len(chosen) > 1)
            + ".",
            path.name,
        )
        for ours in (found.particulars for found in chosen)
        if (twin := named(present, ours.name) or named(present, ours.imo))
    ]
    if clashes:
        raise Refused(clashes)


def _restore_users(
    source: Connection, target: Connection, new_ids: dict[int, int]
) -> tuple[int, tuple[str, ...]]:
    """How many were added, and a note on those who were here already."""
    present = {user.email for user in people.users(target)}
    users = people.users(source)
    for user in users:
        if user.email not in present:
            ship_ids = frozenset(new_ids[ship_id] for ship_id in user.ship_ids)
            people.save_user(target, replace(user, ship_ids=ship_ids))
    for email in ("", *(user.email for user in users)):
        for saved in [*people.answers(source, email), *people.answers(target, email)]:
            people.save_answers(target, email, saved)
    kept = [user.email for user in users if user.email in present]
    notes = tuple(f"{email} is a user here already, and was left unchanged." for email in kept)
    return len(users) - len(kept), notes


def _contents(connection: Connection, chosen: list[Ship], users: int) -> Contents:
    readings, originals = ships.holdings(connection, [ship.id for ship in chosen])
    return Contents([ship.particulars.name for ship in chosen], readings, originals, users)
