import logging
import traceback
from contextlib import closing
from dataclasses import fields
from datetime import date

import pandas as pd
import pytest
import sqlalchemy as sa

from monitor.store import rows, schema
from monitor.usecases.assess.assessment import assess
from monitor.usecases.fleet.summary import fleet
from monitor.usecases.session import open_session
from monitor.vocabulary.problems import Refused
from tests.postgres import PASSWORD
from tests.store import jobs
from tests.store.company import (
    ALDER,
    AWKWARD,
    OWNER,
    everything,
    ship_file,
    survey_file,
    tables,
    two_ships,
)
from tests.support import import_ship, import_survey

TIMES = ["at", "imported_at", "signed_at", "made_at", "saved_at", "removed_at", "version"]


def test_both_databases_give_the_same_results(new_session):
    one, other = (new_session(kind, everything) for kind in ("sqlite", "postgresql"))
    assert tables(one, *TIMES) == tables(other, *TIMES)
    for ship in one.ships():
        ours, theirs = assess(one, ship.name), assess(other, ship.name)
        assert ours.particulars == theirs.particulars
        for mine, its in ((ours, theirs), (ours.facts, theirs.facts)):
            for name in (field.name for field in fields(mine)):
                if isinstance(frame := getattr(mine, name), pd.DataFrame):
                    frames = (
                        f.drop(columns=TIMES, errors="ignore") for f in (frame, getattr(its, name))
                    )
                    pd.testing.assert_frame_equal(*frames, check_exact=True, obj=name)


def test_text_comes_back_as_it_was_typed(new_session, database_kind):
    facts = new_session(database_kind, everything).facts(ALDER)
    assert facts.findings.text.tolist() == [AWKWARD]
    assert AWKWARD in facts.files.reason.tolist()


def test_a_process_sees_what_another_stored_whatever_it_has_cached(new_session, database_kind):
    session = new_session(database_kind, two_ships)

    def to_renew():
        owner = session.signed_in(OWNER)
        return assess(owner, ALDER).counts["renew"], fleet(owner).ships.renew[0]

    assert to_renew() == (1, 1)
    later = survey_file(ALDER, date(2024, 3, 1), [15.8, 15.7, 15.9])
    assert jobs.at_once(jobs.importing, (session.database.location, later)) == [True]
    assert to_renew() == (3, 3)


@pytest.mark.parametrize(
    "change",
    [
        {"gauged_mm": 0},
        {"kind": "guess"},
        {"part_id": 99},
        {"file_id": 99},
        {"ship_id": 99},
        {"position": 1},
    ],
    ids=str,
)
def test_the_schema_refuses_a_bad_reading(new_session, database_kind, change):
    session = new_session(database_kind, two_ships)
    row = tables(session)["readings"][0] | {"position": 50}
    with pytest.raises(Refused, match="nothing was stored"), session.database.write() as connection:
        connection.execute(schema.readings.insert(), row | change)
    with session.database.write() as connection:
        connection.execute(schema.readings.insert(), row)


def test_the_trail_cannot_be_rewritten(new_session, database_kind):
    session = new_session(database_kind, two_ships)
    before = tables(session)["trail"]
    own = "REPLACE INTO trail SELECT * FROM trail" if session.database.path else "TRUNCATE trail"
    for sql in ("UPDATE trail SET who = 'another'", "DELETE FROM trail", own):
        with pytest.raises(Refused, match="append-only"), session.database.write() as connection:
            connection.exec_driver_sql(sql)
    assert tables(session)["trail"] == before


def test_no_query_for_one_ship_reads_the_rows_of_others(new_session):
    session, plans = new_session("sqlite", two_ships), []
    with session.database.read() as connection:
        driver, asked = connection.connection.driver_connection, []
        driver.set_trace_callback(asked.append)
    import_survey(session, survey_file(ALDER, date(2024, 3, 1), [18.8]))
    assess(session, ALDER)
    driver.set_trace_callback(None)
    for sql in asked:
        if sql.startswith(("SELECT", "UPDATE", "DELETE")):
            plans += [row[3] for row in driver.execute(f"EXPLAIN QUERY PLAN {sql}")]
    assert any(plan.startswith("SEARCH readings") for plan in plans)
    scanned = {plan.split()[1] for plan in plans if plan.startswith("SCAN")}
    assert scanned <= {"ships", "alembic_version"}


def test_a_large_ship_after_a_small_one_is_not_checked_row_against_row(new_session):
    session = new_session("postgresql", two_ships)
    with session.database.write() as connection:
        connection.exec_driver_sql("ANALYZE")
    import_ship(session, ship_file("Cedar", plates=12))  # enough for its plans to be kept
    import_ship(large := new_session("sqlite"), ship_file("Elm", plates=600))
    with large.database.read() as source, session.database.write() as target:
        rows.copy_ship(source, target, 1)
        read = target.exec_driver_sql(
            "SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class "
            "WHERE relname ~ 'members'"
        )
        assert 600 <= read.scalar() < 6000  # row against row would be 600 * 600 / 2


def all_said(address, caplog):
    """The refusal with its traceback, and the libraries' logs at their most talkative."""
    for name in ("sqlalchemy", "psycopg", "alembic"):
        caplog.set_level(logging.DEBUG, name)
    with pytest.raises(Refused) as refusal:
        open_session(address)
    return "".join(traceback.format_exception(refusal.value)) + caplog.text


@pytest.mark.parametrize(
    ("address", "said"),
    [
        ("postgresql://hullmargin:hunter2@/postgres?host={folder}", "authentication failed"),
        ("postgresql://hullmargin@/postgres?host={folder}&password=hunter2", "authentication"),
        ("postgresql://hullmargin:{password}@/absent?host={folder}", "does not exist"),
        ("postgresql://hullmargin:hunter2@/postgres?host={folder}&colour=red", "colour"),
    ],
)
def test_a_refused_connection_never_shows_the_password(postgres, caplog, address, said):
    text = all_said(address.format(folder=postgres.folder, password=PASSWORD), caplog)
    assert said in text
    assert "hunter2" not in text
    assert PASSWORD not in text


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://me:pw@hunter2@/ships",
        "postgresql://me:pw@hunter2?x@/ships",
        "postgresql://me:hunter2/ships",
        "postgresql:/me:hunter2@server/ships",
        "postgresql//me:hunter2@server/ships",
        "me:hunter2@server/ships",
        "mysql://me:hunter2@server/ships",
        "host=server password=hunter2",
        "postgresql://me@/ships&password=hunter2",
        "postgresql://me@/ships?host=/none?password=hunter2",
        "postgresql://me:hunter2@/ships?host=/none&port=x",
    ],
)
def test_a_mistyped_address_is_refused_unquoted(address, caplog, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = all_said(address, caplog)
    assert "address is not understood" in text
    assert "hunter2" not in text
    assert not list(tmp_path.iterdir())


def test_an_open_database_never_shows_the_password(new_database, caplog):
    caplog.set_level(logging.DEBUG, "sqlalchemy")
    with closing(open_session(new_database("postgresql"))) as session:
        with pytest.raises(Refused) as refusal, session.database.read() as connection:
            connection.execute(sa.text("SELECT 1 / 0"))
        assert "hullmargin:***@" in str(refusal.value)
        assert PASSWORD not in f"{session!r} {refusal.value} {caplog.text}"


def test_a_file_that_is_no_database_is_refused_untouched(tmp_path):
    path = tmp_path / "notes.txt"
    path.write_text("Not a database. " * 100)
    with pytest.raises(Refused, match="is not a Hullmargin database"):
        open_session(path)
    assert path.read_text() == "Not a database. " * 100
    for wrong in (tmp_path, path / "inside.db"):
        with pytest.raises(Refused, match="cannot be opened for writing"):
            open_session(wrong)


def test_a_path_may_hold_any_character(tmp_path):
    path = tmp_path / "new folder" / "πλοία 100% #1 a@b.db"
    open_session(path).close()
    assert path.stat().st_size
