"""The backup archive: a zip of JSON Lines tables and the original files, with their checksums.

An archive is read into a scratch database of the revision that wrote it, which is then migrated.
So the schema checks every row, and the migrations carry old archives into later releases.
"""

import hashlib
import json
import re
import sqlite3
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

import sqlalchemy as sa

from monitor import __version__
from monitor.store import migrate, people, rows, schema
from monitor.vocabulary.problems import Problem, Refused

FORMAT, FORMAT_VERSION = "hullmargin backup", 1
_MANIFEST = "manifest.json"
_TABLE = re.compile(r"tables/(\w+)\.jsonl")
_ORIGINAL = re.compile(r"originals/([0-9]{1,9})/([0-9a-f]{64})-[^/]*")
_LARGEST_BYTES = 1 << 30  # of one file or row: neither database holds more
_ACCOUNTS = (schema.users, schema.user_ships, schema.user_fleets, schema.answers)
_UNREADABLE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError),
    *(ValueError, TypeError, KeyError, OverflowError, sqlite3.IntegrityError),
)


@dataclass(frozen=True)
class Staged:
    """A checked archive, as a database of the newest revision."""

    connection: sa.Connection
    made_at: str


def write(
    connection: sa.Connection, file: IO[bytes], ship_ids: list[int], who: str, *, whole: bool
) -> None:
    """These ships with their trails; if `whole`, also the users and the rest of the trail."""
    filters: dict[sa.Table, list[dict[str, int]]] = {
        schema.ships: [{"id": ship_id} for ship_id in ship_ids],
        **{
            table: [{"ship_id": ship_id} for ship_id in ship_ids]
            for table in (*rows.OF_A_SHIP, schema.trail)
            if table is not schema.contents
        },
    }
    if whole:
        filters |= {table: [{}] for table in (*_ACCOUNTS, schema.trail)}
    checksums = {}
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive, ExitStack() as cursors:

        def read(table: sa.Table, **having: int) -> Iterator[rows.Rows]:
            return cursors.enter_context(closing(rows.read(connection, table, **having)))

        def put(path: str, chunks: Iterable[bytes]) -> None:
            entry, digest = zipfile.ZipInfo(path, people.now().timetuple()[:6]), hashlib.sha256()
            entry.compress_type = zipfile.ZIP_DEFLATED
            with archive.open(entry, "w", force_zip64=True) as stream:
                for chunk in chunks:
                    digest.update(chunk)
                    stream.write(chunk)
            checksums[path] = digest.hexdigest()

        for table, wanted in filters.items():
            batches = (read(table, **having) for having in wanted)
            put(f"tables/{table.name}.jsonl", map(_lines, chain([[table.c.keys()]], *batches)))
        for ship_id in ship_ids:
            names = _file_names(connection, ship_id)
            for ((_, sha256, content),) in read(schema.contents, ship_id=ship_id):
                put(f"originals/{ship_id}/{sha256}-{names.get(sha256, '')}", [content])
        manifest = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "revision": migrate.head(),
            "hullmargin": __version__,
            "made_at": people.now().isoformat(),
            "made_by": who,
            "sha256": dict(checksums),
        }
        put(_MANIFEST, [json.dumps(manifest, indent=1).encode()])


def _lines(batch: rows.Rows) -> bytes:
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
    return "".join(f"{encode(row)}\n" for row in batch).encode(errors="backslashreplace")


def _file_names(connection: sa.Connection, ship_id: int) -> dict[str, str]:
    """By checksum, and safe to unpack on any system."""
    return {
        sha256: re.sub(r"[^\w.-]+", "_", name)[-40:]
        for table in (schema.photographs, schema.files)
        for sha256, name in connection.execute(
            sa.select(table.c.sha256, table.c.name).filter_by(ship_id=ship_id)
        )
    }


@contextmanager
def staged(path: Path) -> Iterator[Staged]:
    """Refused unless every checksum, type and constraint holds."""
    with tempfile.TemporaryDirectory(prefix="hullmargin-restore-") as folder:
        url = sa.URL.create("sqlite", database=str(Path(folder) / "staged.db"))
        with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
            for setting in ("foreign_keys = ON", "synchronous = OFF"):
                connection.exec_driver_sql(f"PRAGMA {setting}")
            yield Staged(connection, _stage(path, connection))


def _stage(path: Path, connection: sa.Connection) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = _manifest(archive, path)
            migrate.upgrade(connection, manifest["revision"])
            _load(archive, list(manifest["sha256"]), connection)
            connection.commit()
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            migrate.upgrade(connection)
            return str(manifest["made_at"])
    except OSError as error:
        message = (
            f"It cannot be read: {error.strerror or error}. Check the path, and that it is whole."
        )
    except (sqlite3.OperationalError, sa.exc.OperationalError):
        message = (
            f"It could not be unpacked for checking in {tempfile.gettempdir()}. Free some space "
            "there, or set TMPDIR to a folder that has room."
        )
    except _UNREADABLE as error:
        message = (
            f"This is not a whole Hullmargin backup ({error}), and nothing was restored. Use "
            "another copy of it."
        )
    raise Refused([Problem(message, path.name)])


def _manifest(archive: zipfile.ZipFile, path: Path) -> dict[str, Any]:
    if _MANIFEST not in archive.namelist():
        raise ValueError(f"it has no {_MANIFEST}")
    if archive.getinfo(_MANIFEST).file_size > _LARGEST_BYTES:
        raise ValueError(f"{_MANIFEST} is too large")
    manifest = dict(json.loads(archive.read(_MANIFEST)))
    if manifest.get("format") != FORMAT:
        raise ValueError(f"its {_MANIFEST} is another program's")
    if manifest["format_version"] > FORMAT_VERSION or manifest["revision"] > migrate.head():
        message = (
            f"This backup was made by a newer Hullmargin ({manifest.get('hullmargin')}; this is "
            f"{__version__}), and nothing was restored. Upgrade Hullmargin to restore it."
        )
        raise Refused([Problem(message, path.name)])
    if manifest["revision"] not in migrate.revisions():
        raise ValueError(f"there is no revision {manifest['revision']}")
    listed = dict(manifest["sha256"])
    held = {name for name in archive.namelist() if not name.endswith("/")} - {_MANIFEST}
    if odd := held ^ set(listed):
        raise ValueError(
            f"{min(odd)} is {'not in the manifest' if min(odd) in held else 'missing'}"
        )
    for name, checksum in listed.items():
        digest = hashlib.sha256()
        with archive.open(name) as stream:
            while chunk := stream.read(1 << 20):
                digest.update(chunk)
        if digest.hexdigest() != checksum:
            raise ValueError(f"{name} does not match its checksum")
    return manifest


def _load(archive: zipfile.ZipFile, names: list[str], connection: sa.Connection) -> None:
    then = sa.MetaData()
    then.reflect(connection)
    tables = {found[1]: name for name in names if (found := _TABLE.fullmatch(name))}
    originals = [found for name in names if (found := _ORIGINAL.fullmatch(name))]
    known = {tables[name] for name in then.tables if name in tables} | {f[0] for f in originals}
    if strange := set(names) - known:
        raise ValueError(f"{min(strange)} is no part of one")
    optional = {"alembic_version", "summaries", "contents", *(table.name for table in _ACCOUNTS)}
    if missing := set(then.tables) - optional - set(tables):
        raise ValueError(f"table {min(missing)} is missing")
    for table in then.sorted_tables:
        if table.name == "contents":
            for found in originals:
                if archive.getinfo(found[0]).file_size > _LARGEST_BYTES:
                    raise ValueError(f"{found[0]} is too large")
                row = (int(found[1]), found[2], archive.read(found[0]))
                rows.add(connection, table, ("ship_id", "sha256", "content"), [row])
        elif table.name in tables:
            try:
                _load_table(archive, tables[table.name], table, connection)
            except _UNREADABLE as error:
                raise ValueError(f"{tables[table.name]}: {error}") from None


def _load_table(
    archive: zipfile.ZipFile, name: str, table: sa.Table, connection: sa.Connection
) -> None:
    with archive.open(name) as stream:
        lines = iter(lambda: stream.readline(_LARGEST_BYTES), b"")
        names = json.loads(next(lines, b"[]"))
        if sorted(names) != sorted(table.c.keys()):
            raise ValueError("its first line does not name the table's columns")
        while batch := b",".join(islice(lines, rows.BATCH_ROWS)):
            rows.add(connection, table, names, json.loads(b"[" + batch + b"]"))
