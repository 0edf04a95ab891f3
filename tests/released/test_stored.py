"""What commit 6031258 stored: an SQLite file, a PostgreSQL dump and a backup, each written by it.

They hold five of the simulated histories in `tests/data/histories`, in each of which it had passed
steel that must be renewed.
"""

import gzip
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest
import sqlalchemy as sa

import importers
from monitor.usecases.admin import accounts, backup
from monitor.usecases.admin.upgrade import finish_upgrade
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.signed import issues_of
from monitor.usecases.records import signing, surveys
from monitor.usecases.session import open_session
from monitor.vocabulary.problems import Refused
from tests.store.company import tables
from tests.store.test_migrations import directly

STORED = Path(__file__).parent / "stored"
TO_RENEW = {"Marked": 3, "Cropped": 1, "Example Bulker": 90, "Revised": 0}


def unpacked(name):
    return gzip.decompress((STORED / name).read_bytes())


def as_written(address):
    with directly(address) as connection:
        then = sa.MetaData()
        then.reflect(connection)
        return {
            name: [dict(row) for row in connection.execute(sa.select(table)).mappings()]
            for name, table in then.tables.items()
            if name not in ("alembic_version", "summaries")
        }


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_released_database_opens_whole_and_says_what_changed(new_database, kind):
    address = new_database(kind)
    if kind == "sqlite":
        Path(address).write_bytes(unpacked("6031258.db.gz"))
    else:
        with directly(address) as connection:
            connection.connection.cursor().execute(unpacked("6031258.sql.gz"))
    before = as_written(address)
    with closing(open_session(address)) as session:
        with pytest.raises(Refused, match="upgrade"):
            assess(session, "T")
        said = finish_upgrade(session, importers)
        for name, rows in tables(session).items():
            for row in before.get(name, []):
                row.pop("version", None)
                assert any(row.items() <= now.items() for now in rows), (name, row)
        assert {ship: assess(session, ship).counts["renew"] for ship in TO_RENEW} == TO_RENEW
        # The frames and sides of the TM forms were never stored, so they come from the originals.
        assert assess(session, "T").parts.query("status == 'renew'").member.nunique() == 4
        assert "Marked: The verdict has changed for 3 parts." in said
        assert any(it.startswith("Example Bulker: The hull girder now fails") for it in said)
        assert any("Deck L2" in it and "Renew" in it for it in said)
        assert not any(it.startswith("Revised") for it in said)
        assert "upgraded" in accounts.trail(session, "Marked").action.tolist()
        assert finish_upgrade(session, importers) == []

        assert signing.issued_report(session, "Revised", date(2018, 3, 10)) == b"%PDF as issued"
        assert [bool(it.verdict) for it in issues_of(session.facts("Revised"))] == [True]
        surveys.withdraw_survey(session, "Revised", date(2020, 3, 11), "wrong")
        assert assess(session, "Revised").counts["renew"] == 1


def test_a_released_backup_is_restored_with_its_locations(new_session):
    session = new_session("sqlite")
    backup.restore(session, STORED / "6031258-backup.zip", "Cropped")
    finish_upgrade(session, importers)
    assert assess(session, "Cropped").locations.location.tolist() == ["Fr.78-82", "Fr.160"]
    assert assess(session, "Cropped").findings.open.tolist() == [True]
