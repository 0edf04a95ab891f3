"""Opening a database, and its transactions."""

import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from monitor.store import migrate
from monitor.vocabulary.problems import Refused

Connection = sa.Connection
LOCK_WAIT_S = 60.0
# With these, a server that has gone silent is given up within about a minute.
_CONNECTING = {
    "connect_timeout": 10,
    "keepalives_idle": 30,
    "keepalives_interval": 10,
    "keepalives_count": 3,
    "client_encoding": "utf8",
    "application_name": "hullmargin",
}
_WRITER_LOCK = 0x48554C4C  # any number, the same in every process


class Database:
    """An SQLite file or a PostgreSQL database, created and migrated on open.

    Readers see one consistent moment, while others write. Writers take turns, on both kinds, so
    what a writer has checked stays true until it commits.
    """

    def __init__(self, location: str | Path) -> None:
        self._url = _url(location)
        self.path = Path(self._url.database or "") if self._url.drivername == "sqlite" else None
        self.name = str(self.path or self._url.set(query={}, drivername="postgresql"))
        self._engine = self._sqlite_engine(self.path) if self.path else self._postgres_engine()
        try:
            self._bring_up_to_date()
        except BaseException:
            self.close()
            raise

    def __repr__(self) -> str:
        return f"Database({self.name!r})"

    @property
    def location(self) -> str:
        """With the password: for handing to another process, never for showing."""
        return str(self.path) if self.path else self._url.render_as_string(hide_password=False)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        with self._explained(), self._engine.connect() as connection:
            # Only a migration or the server's own upkeep can hold a reader up.
            connection.exec_driver_sql(
                "BEGIN"
                if self.path
                else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; "
                f"SET LOCAL lock_timeout = {LOCK_WAIT_S * 1000:.0f}"
            )
            yield connection

    @contextmanager
    def write(self, wait_s: float | None = None) -> Iterator[Connection]:
        """All of what is written inside is stored, or none of it."""
        with self._in_turn(LOCK_WAIT_S if wait_s is None else wait_s) as connection:
            # A newer release may have migrated it since this process opened it.
            migrate.known_revision(connection, self.name)
            yield connection

    @contextmanager
    def _in_turn(self, wait_s: float, *, migrating: bool = False) -> Iterator[Connection]:
        with self._explained(), self._engine.begin() as connection:
            run = connection.exec_driver_sql
            if self.path:
                run(f"PRAGMA foreign_keys = {'OFF' if migrating else 'ON'}")
                run(f"PRAGMA busy_timeout = {wait_s * 1000:.0f}")
                try:
                    run("BEGIN IMMEDIATE")
                finally:
                    run(f"PRAGMA busy_timeout = {LOCK_WAIT_S * 1000:.0f}")
            else:
                # Whatever the server's default, a writer must see what those before it stored.
                run("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
                run(f"SET LOCAL lock_timeout = {wait_s * 1000:.0f}")
                # A connection keeps its plans for checking foreign keys. One made while a table
                # was small would read all of it for every row of a large import.
                run("SET LOCAL enable_seqscan = off; SET LOCAL jit = off")
                run(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")
            yield connection

    def _bring_up_to_date(self) -> None:
        with self.read() as connection:
            if migrate.revision_of(connection, self.name) == migrate.head():
                return
        if self.path:
            self._use_write_ahead_log()
        with self._in_turn(LOCK_WAIT_S, migrating=True) as connection:
            # Asked again, because another process may have migrated it while we waited.
            revision = migrate.revision_of(connection, self.name)
            if revision == migrate.head():
                return
            if self.path and revision:
                migrate.copy_aside(self.path, revision)
            migrate.upgrade(connection)

    def _use_write_ahead_log(self) -> None:
        # This switch ignores the busy timeout, so two first openers need a retry.
        deadline = time.monotonic() + LOCK_WAIT_S
        with self._explained(), self._engine.connect() as connection:
            while True:
                try:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                    return
                except sa.exc.OperationalError as error:
                    if "locked" not in str(error.orig) or time.monotonic() > deadline:
                        raise
                    time.sleep(0.05)

    def _sqlite_engine(self, path: Path) -> sa.Engine:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise Refused(self._explain(error)) from None
        return sa.create_engine(
            self._url,
            connect_args={"timeout": LOCK_WAIT_S, "isolation_level": None},
            max_overflow=-1,
        )

    def _postgres_engine(self) -> sa.Engine:
        settings = {key: value for key, value in _CONNECTING.items() if key not in self._url.query}
        try:
            return sa.create_engine(
                self._url, connect_args=settings, pool_pre_ping=True, max_overflow=-1
            )
        except (sa.exc.ArgumentError, ValueError):
            raise _bad_address() from None
        except ImportError:
            raise Refused(
                "The PostgreSQL driver is not installed. Install Hullmargin with its postgres "
                'extra: pip install ".[postgres]" in its folder.'
            ) from None

    @contextmanager
    def _explained(self) -> Iterator[None]:
        """Turn the drivers' errors into plain words, with no SQL, data or password."""
        try:
            yield
        except (sa.exc.DBAPIError, sqlite3.Error) as error:
            raise Refused(self._explain(getattr(error, "orig", None) or error)) from None
        except Exception as error:
            # Bulk paths use the driver directly, and psycopg may not be there to import.
            if type(error).__module__.partition(".")[0] != "psycopg":
                raise
            raise Refused(self._explain(error)) from None

    def _explain(self, error: BaseException) -> str:
        detail = (str(error).strip().splitlines() or [type(error).__name__])[0]
        advice = next(said for signs, said in _ADVICE if re.search(signs, detail, re.IGNORECASE))
        for secret in (self._url.password, *self._url.normalized_query.get("password", ())):
            if secret:
                detail = detail.replace(secret, "***")
        return f"Database {self.name} {advice} ({detail})"


_ADVICE = (
    (
        "connection failed|connection timeout|failed to resolve|connection is bad",
        "cannot be reached. Check that the server runs, and the address, user and password.",
    ),
    (
        "is locked|lock timeout",
        "is locked by another writer, and nothing was stored. Let that work finish and try again.",
    ),
    (
        "is full|no space left|disk i/o|could not extend|file too large",
        "could not be written, and nothing was stored. Its disk may be full: free some space and "
        "try again.",
    ),
    (
        "not a database|malformed",
        "is not a Hullmargin database, or is damaged. Check --db, or restore a backup.",
    ),
    (
        "unable to open|readonly|read-only|permission denied|not a directory|file exists",
        "cannot be opened for writing. Check what --db names, and your permissions there.",
    ),
    (
        "terminating connection|closed the connection|connection is (lost|closed)|consuming input"
        "|connection socket closed|no connection to|(send|receive) data|EOF detected|no COPY in",
        "dropped the connection. The change is stored whole or not at all: run it again, which "
        "is safe.",
    ),
    ("", "refused the request, and nothing was stored."),
)


def _url(location: str | Path) -> sa.URL:
    text = str(location)
    if "://" in text:
        try:
            url = sa.make_url(text)
        except (sa.exc.ArgumentError, ValueError):
            raise _bad_address() from None
        # An unescaped @ would leave the end of the password in the host's name.
        one_at = text.partition("://")[2].partition(":")[2].count("@") < 2
        # So would a wrong separator leave it in another setting, which messages quote.
        astray = "password=" in f"{url.host} {url.database} {list(url.query.values())}".lower()
        if url.get_backend_name() in ("postgresql", "postgres") and one_at and not astray:
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() != "sqlite" or not url.database:
            raise _bad_address()
        text = url.database
    elif re.search(r"(^|\s)(password|host|dbname)\s*=|^postgres(ql)?:|:[^/\\]*@", text):
        # A mistyped address must not become a file whose name holds the password.
        raise _bad_address()
    return sa.URL.create("sqlite", database=str(Path(text).expanduser().absolute()))


def _bad_address() -> Refused:
    return Refused(
        "The database address is not understood. Give the path of an SQLite file, or "
        "postgresql://user:password@host/name with any @ or / in the password written %40 or %2F."
    )
