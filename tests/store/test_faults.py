"""Whatever goes wrong in an import, all of the survey is stored or none of it."""

import random
import socket
import tempfile
import threading
from contextlib import closing, contextmanager, suppress
from datetime import date
from pathlib import Path
from select import select

import pytest
import sqlalchemy as sa

from monitor.store import database
from monitor.usecases.assess.assessment import assess
from monitor.usecases.fleet.summary import fleet
from monitor.usecases.session import open_session
from monitor.vocabulary.problems import Refused
from tests.store import jobs
from tests.store.company import ALDER, ship_file, survey_file, tables
from tests.support import import_ship, import_survey

PLATES = 600


def one_ship(session):
    import_ship(session, ship_file(ALDER, PLATES))


def survey(number):
    return survey_file(ALDER, date(2015, 1, 1 + number), [19.5 - number / 10] * PLATES)


def surveys_held(session):
    """How many there are; fails unless each is whole, with its file and its line in the trail."""
    held = tables(session)
    count = len(held["surveys"])
    assert len(held["readings"]) == count * PLATES
    assert [len(held[name]) - 1 for name in ("files", "contents", "trail")] == [count] * 3
    return count


@pytest.fixture
def ship(new_session, database_kind):
    return new_session(database_kind, one_ship)


@pytest.mark.skipif(not jobs.FORKS, reason="needs SIGKILL")
@pytest.mark.slow
def test_an_import_killed_at_any_moment(ship):
    chance = random.Random(8)
    moments = [(steps, 0) for steps in (1, 4)]
    moments += [(chance.randrange(6), chance.uniform(0, 0.08)) for _ in range(3)]
    moments += [(1000, 0)]  # only once it has committed
    stored = []
    for steps, then_s in moments:
        before = surveys_held(ship)
        arguments = (ship.database.location, survey(before), steps, then_s)
        process = jobs.CONTEXT.Process(target=jobs.killed_importing, args=arguments)
        process.start()
        process.join()
        assert process.exitcode == -9
        with ship.database.write():  # waits for a commit that was already on its way
            pass
        stored.append(surveys_held(ship) - before)
    assert (stored[0], stored[-1]) == (0, 1)


@contextmanager
def full_disk(session):
    """SQLite is held to its size. PostgreSQL raises its own disk_full half way through."""
    if session.database.path:
        with session.database.read() as connection:
            pages = connection.exec_driver_sql("PRAGMA page_count").scalar()
            connection.exec_driver_sql(f"PRAGMA max_page_count = {pages + 5}")
        yield
        session.close()  # the limit goes with the connection
        return
    with session.database.write() as connection:
        connection.exec_driver_sql(
            "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
            "RAISE disk_full USING MESSAGE = 'No space left on device'; END $$; "
            "CREATE TRIGGER no_room BEFORE INSERT ON readings FOR EACH ROW "
            f"WHEN (NEW.position > {PLATES // 2}) EXECUTE FUNCTION no_room()"
        )
    yield
    with session.database.write() as connection:
        connection.exec_driver_sql("DROP TRIGGER no_room ON readings")


def test_a_full_disk(ship):
    before = tables(ship)
    with full_disk(ship), pytest.raises(Refused, match=r"nothing was stored.*disk may be full"):
        import_survey(ship, survey(0))
    assert tables(ship) == before
    assert assess(ship, ALDER).counts["not_gauged"] == PLATES
    import_survey(ship, survey(0))
    assert surveys_held(ship) == 1


@contextmanager
def cut_line(postgres, address, sign, delivered):
    """An address whose line goes dead when the client sends `sign` after starting to store."""
    name = ".s.PGSQL.5432"

    def relay(listener):
        with (
            suppress(OSError),
            listener.accept()[0] as client,
            socket.socket(socket.AF_UNIX) as server,
        ):
            server.connect(str(postgres.folder / name))
            sent = b""
            while True:
                source = select([client, server], [], [])[0][0]
                data = source.recv(1 << 16)
                sent += data * (source is client)
                cut = not data or sign in sent.partition(b"UPDATE ships")[2]
                if delivered or not cut:
                    (server if source is client else client).sendall(data)
                if cut:
                    return

    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(Path(folder) / name))
        listener.listen()
        thread = threading.Thread(target=relay, args=[listener], daemon=True)
        thread.start()
        yield sa.make_url(address).set(query={"host": folder}).render_as_string(False)
        thread.join()


@pytest.mark.parametrize(
    ("sign", "delivered", "stored"),
    [
        (b"INSERT INTO contents", True, 0),
        (b"COPY readings", True, 0),
        (b"\tC300", True, 0),  # among the readings
        (b"COMMIT", False, 0),
        (b"COMMIT", True, 1),  # stored, but the answer is lost
    ],
)
def test_a_dropped_connection(postgres, new_session, sign, delivered, stored):
    ship = new_session("postgresql", one_ship)
    with (
        cut_line(postgres, ship.database.location, sign, delivered) as address,
        closing(open_session(address)) as cut,
        pytest.raises(Refused, match=r"dropped the connection.*run it again"),
    ):
        import_survey(cut, survey(0))
    assert import_survey(ship, survey(0)).stored == (not stored)
    assert surveys_held(ship) == 1


def test_a_connection_dropped_while_idle_is_replaced(postgres, new_session):
    ship = new_session("postgresql", one_ship)
    name = sa.make_url(ship.database.location).database
    postgres.run(
        f"SELECT pg_terminate_backend(pid, 9000) FROM pg_stat_activity WHERE datname = '{name}'"
    )
    assert import_survey(ship, survey(0)).stored


@pytest.mark.slow
def test_eight_imports_at_once_lose_and_double_nothing(ship):
    numbers = [0, 1, 2, 3, 4, 5, 6, 3]
    stored = jobs.at_once(jobs.importing, *((ship.database.location, survey(n)) for n in numbers))
    assert sum(stored) == surveys_held(ship) == 7
    assert stored[3] != stored[7]
    means = assess(ship, ALDER).readings.groupby("date").gauged_mm.mean()
    assert means.tolist() == pytest.approx([19.5, 19.4, 19.3, 19.2, 19.1, 19.0, 18.9])


def test_a_locked_database_says_so_and_can_still_be_read(ship, monkeypatch):
    monkeypatch.setattr(database, "LOCK_WAIT_S", 0.05)
    with ship.database.write(), closing(open_session(ship.database.location)) as other:
        with pytest.raises(Refused, match="is locked by another writer, and nothing was stored"):
            import_survey(other, survey(0))
        assert fleet(other).ships.ship.tolist() == [ALDER]
    assert surveys_held(ship) == 0


def test_an_unreachable_server_says_so(postgres):
    with pytest.raises(Refused, match=r"cannot be reached\. Check that the server runs"):
        open_session(f"postgresql://someone@/ships?host={postgres.folder / 'nothing'}")
