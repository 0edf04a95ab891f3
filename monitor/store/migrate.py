"""Bringing a database to the newest revision."""

import shutil
import sqlite3
import threading
from contextlib import closing
from functools import cache
from importlib import resources
from pathlib import Path

import sqlalchemy as sa

from monitor.vocabulary.problems import Refused

_ALEMBIC = threading.Lock()  # it keeps the running migration in module globals


def _folder() -> Path:
    return Path(str(resources.files("migrations")))


@cache
def revisions() -> tuple[str, ...]:
    """Read from the file names, so that opening an up-to-date database never loads Alembic."""
    return tuple(sorted(path.name[:4] for path in (_folder() / "versions").glob("[0-9]*_*.py")))


def head() -> str:
    return revisions()[-1]


def revision_of(connection: sa.Connection, name: str) -> str | None:
    """None for an empty database. One that is not ours, or is newer, is refused."""
    tables = sa.inspect(connection).get_table_names()
    if not tables:
        return None
    if not {"alembic_version", "ships", "readings"} <= set(tables):
        raise Refused(
            f"Database {name} holds tables that are not Hullmargin's, and was left untouched. "
            "Give --db a new file or an empty database."
        )
    return known_revision(connection, name)


def known_revision(connection: sa.Connection, name: str) -> str:
    revision = str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())
    if revision not in revisions():
        raise Refused(
            f"Database {name} was written by a newer Hullmargin (revision {revision}; this one "
            f"knows up to {head()}), and was left untouched. Upgrade Hullmargin to open it."
        )
    return revision


def copy_aside(path: Path, revision: str) -> None:
    """Keep the file as it was before a migration, and never overwrite an earlier copy."""
    copy = path.with_name(f"{path.name}.revision-{revision}.bak")
    number = 1
    while copy.exists():
        number += 1
        copy = path.with_name(f"{path.name}.revision-{revision}.{number}.bak")
    partial = copy.with_suffix(".partial")
    try:
        partial.write_bytes(b"")
        shutil.copymode(path, partial)
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(partial)) as target:
            source.backup(target)
        partial.replace(copy)
    except (OSError, sqlite3.Error) as error:
        raise Refused(
            f"Database {path} needs upgrading, but could not first be copied to {copy.name} "
            f"({error}), and was left untouched. Check that its folder has room for a copy."
        ) from None
    finally:
        partial.unlink(missing_ok=True)


def upgrade(connection: sa.Connection, revision: str = "head") -> None:
    """Runs inside the caller's transaction.

    SQLite alters a table by dropping and rebuilding it, which foreign keys forbid. So the caller
    turns them off before that transaction begins, and they are checked here at the end.
    """
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_folder()).replace("%", "%%"))
    with _ALEMBIC:
        command.upgrade(config, revision)
    if connection.dialect.name != "sqlite":
        return
    if broken := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
        raise sqlite3.IntegrityError(f"a row of {broken[0]} refers to no row of {broken[2]}")
