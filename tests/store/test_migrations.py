import sqlite3
import uuid
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import importers
from monitor.store import migrate, schema
from monitor.usecases.admin import accounts, answers
from monitor.usecases.admin.upgrade import finish_upgrade
from monitor.usecases.assess.assessment import assess
from monitor.usecases.records import signing, surveys
from monitor.usecases.session import open_session
from monitor.vocabulary.answers import SavedAnswers
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from tests.store import jobs
from tests.store.company import ALDER, BIRCH, SURVEYED, everything, tables, two_ships
from tests.support import CAPE, import_survey


@contextmanager
def directly(address):
    """A transaction that goes past the store, and so migrates nothing."""
    url = address.replace(":", "+psycopg:", 1) if "://" in address else f"sqlite:///{address}"
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
        yield connection


def revision(address):
    with directly(address) as connection:
        return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar_one()


def first_revision(address, held):
    """Fill a blank database with what the first revision can hold of these rows. Returns those."""
    for ship in held.get("ships", ()):
        ship["version"] = uuid.uuid4().hex  # or the cache would answer for the database
    with directly(address) as connection:
        migrate.upgrade(connection, "0001")
        then = sa.MetaData()
        then.reflect(connection)
        written = {}
        for table in then.sorted_tables:
            if table.name in held:
                rows = [{c.name: row[c.name] for c in table.c} for row in held[table.name]]
                for column in table.c:
                    column.type.none_as_null = True
                if rows:
                    connection.execute(table.insert(), rows)
                written[table.name] = rows
    return written


@pytest.fixture
def old(new_database, new_session, database_kind):
    address = new_database(database_kind)
    first_revision(address, tables(new_session("sqlite", two_ships)))
    return address


def test_models_and_migrations_agree(session, new_database, database_kind):
    def described(connection):
        # Alembic compares neither checks nor primary keys.
        found = sa.inspect(connection)
        return {
            name: (
                found.get_pk_constraint(name),
                sorted(found.get_check_constraints(name), key=str),
                session.database.path and found.get_table_options(name),
            )
            for name in schema.metadata.tables
        }

    with session.database.read() as migrated, directly(new_database(database_kind)) as modelled:
        assert compare_metadata(MigrationContext.configure(migrated), schema.metadata) == []
        schema.metadata.create_all(modelled)
        assert described(migrated) == described(modelled)


@pytest.mark.slow
def test_a_database_of_the_first_revision_opens_whole(new_database, new_session, database_kind):
    address = new_database(database_kind)
    written = first_revision(address, tables(new_session("sqlite", everything)))
    assert [name for name, rows in written.items() if not rows] == []
    with closing(open_session(address)) as session:
        held = tables(session)
        for name, rows in written.items():
            assert [{key: row[key] for key in rows[0]} for row in held[name]] == rows
        finish_upgrade(session, importers)
        assert assess(session, CAPE).counts["renew"] == 11  # as in capesize-expected.json
        signing.sign_off(session, BIRCH, SURVEYED, lambda _: signing.Issued(b"report", b"summary"))
        assert accounts.trail(session).action.tolist().count("signed off survey") == 1
    assert revision(address) == migrate.head()


def test_processes_that_open_an_old_database_together_migrate_it_once(old):
    runs, ships = zip(*jobs.at_once(jobs.migrations_run, *[[old]] * 3), strict=True)
    assert sum(runs) == 1
    assert ships == ([ALDER, BIRCH],) * 3
    if "://" not in old:
        assert len(list(Path(old).parent.glob("*.bak"))) == 1


def test_processes_that_open_a_new_database_together_create_it_once(new_database, database_kind):
    opened = jobs.at_once(jobs.migrations_run, *[[new_database(database_kind)]] * 3)
    assert sorted(opened) == [(0, []), (0, []), (1, [])]


def test_a_migration_that_fails_changes_nothing(old):
    with directly(old) as connection:
        connection.exec_driver_sql("CREATE TABLE user_ships (in_the_way INTEGER)")
    with pytest.raises(Refused, match="nothing was stored"):
        open_session(old)
    assert revision(old) == "0001"
    with directly(old) as connection:
        assert "users" not in sa.inspect(connection).get_table_names()


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        return list(connection.iterdump())


def test_an_sqlite_file_is_copied_aside_before_a_migration(new_database, new_session):
    path = new_database("sqlite")
    first_revision(path, tables(new_session("sqlite", two_ships)))
    before, earlier = dump(path), Path(f"{path}.revision-0001.bak")
    earlier.write_text("an earlier copy")
    Path(path).chmod(0o600)
    open_session(path).close()
    copy = Path(f"{path}.revision-0001.2.bak")
    assert dump(copy) == before != dump(path)
    assert copy.stat().st_mode == Path(path).stat().st_mode
    assert earlier.read_text() == "an earlier copy"


def test_a_file_that_cannot_be_copied_aside_is_not_migrated(new_database, monkeypatch):
    def no_room(*_):
        raise OSError("No space left on device")

    path = new_database("sqlite")
    first_revision(path, {})
    monkeypatch.setattr(Path, "write_bytes", no_room)
    with pytest.raises(Refused, match="could not first be copied"):
        open_session(path)
    assert revision(path) == "0001"


def test_a_newer_database_is_refused_untouched(new_session, database_kind):
    session = new_session(database_kind, two_ships)
    before, path = tables(session), session.database.path
    with session.database.write() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(Refused, match="newer Hullmargin"):
        surveys.withdraw_survey(session, ALDER, SURVEYED)  # by a process that had it open
    session.close()
    content = path and path.read_bytes()
    with pytest.raises(Refused, match=r"newer Hullmargin \(revision 9999.*left untouched"):
        open_session(session.database.location)
    assert (path and path.read_bytes()) == content
    assert tables(session) == before


def test_another_programs_database_is_refused_untouched(new_database, database_kind):
    address = new_database(database_kind)
    with directly(address) as connection:
        connection.exec_driver_sql("CREATE TABLE invoices (number INTEGER)")
    with pytest.raises(Refused, match="tables that are not Hullmargin's"):
        open_session(address)
    with directly(address) as connection:
        assert sa.inspect(connection).get_table_names() == ["invoices"]


def test_old_answers_hold_for_any_layout_and_old_remarks_open_findings(new_database, new_session):
    then, address = new_session("sqlite"), new_database("sqlite")
    text = "Ship,T\nSurvey date,2020-03-10\nMember,Original,Gauged,Remarks\nA,12,11,cracked"
    import_survey(then, Source("a.csv", text.encode()))
    mapped = [{"email": "", "heading": "Ist", "meaning": "gauged"}]
    first_revision(address, tables(then) | {"findings": [], "mappings": mapped})
    with closing(open_session(address)) as session:
        finish_upgrade(session, importers)
        assert answers.saved_answers(session) == [SavedAnswers((), {"Ist": "gauged"})]
        assert assess(session, "T").findings.kind.tolist() == ["crack"]
