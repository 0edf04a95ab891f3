import gc
import hashlib
import json
import zipfile
from datetime import date

import pytest
import sqlalchemy as sa

import importers
from monitor.store import archive, migrate, rows, schema
from monitor.usecases.admin import accounts
from monitor.usecases.admin.backup import backup, check_backup, restore
from monitor.usecases.admin.upgrade import finish_upgrade
from monitor.usecases.assess.assessment import assess
from monitor.usecases.records import signing, surveys
from monitor.usecases.records.particulars import edit_ship
from monitor.vocabulary.problems import Refused
from tests.store.company import (
    ADMIN,
    ALDER,
    BIRCH,
    FLEET,
    IMO,
    ISSUED,
    OWNER,
    SIGNED,
    SURVEYED,
    everything,
    photograph,
    ship_file,
    survey_file,
    tables,
    two_ships,
)
from tests.support import CAPE, DATA, import_ship, import_survey


@pytest.fixture
def zipped(new_session, tmp_path):
    """A backup of two ships and their users."""
    backup(new_session("sqlite", two_ships), tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def entries(path):
    with zipfile.ZipFile(path) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def repack(path, held, *, new_checksums=True, **said):
    manifest = json.loads(held.pop("manifest.json")) | said
    if new_checksums:
        manifest["sha256"] = {name: hashlib.sha256(held[name]).hexdigest() for name in held}
    with zipfile.ZipFile(path, "w") as opened:
        for name, content in {**held, "manifest.json": json.dumps(manifest)}.items():
            opened.writestr(name, content)


def test_every_row_moves_to_the_other_database(new_session, database_kind, tmp_path):
    source = new_session(database_kind, everything)
    target = new_session("sqlite" if database_kind == "postgresql" else "postgresql")
    before = tables(source, "version")
    assert [name for name, held in before.items() if not held] == []
    written = backup(source, tmp_path / "all.zip")
    assert restore(target, tmp_path / "all.zip") == written
    assert (written.ships, written.users) == ([ALDER, BIRCH, CAPE], 3)
    after = tables(target, "version")
    assert [after["trail"].pop()["action"] for _ in written.ships] == ["restored"] * 3
    assert after == before
    assert signing.issued_report(target, ALDER, SIGNED) == ISSUED
    assert [ship.name for ship in target.signed_in(OWNER).ships()] == [ALDER]


def test_a_backup_can_be_read_without_hullmargin(zipped):
    held = entries(zipped)
    names, *lines = map(json.loads, held["tables/readings.jsonl"].splitlines())
    gauged_mm = [line[names.index("gauged_mm")] for line in lines]
    assert gauged_mm == [19.5, 19.4, 19.6, 19.5, 19.0, 15.9, 16.2, 19.1] * 2
    for source, name in ((ship_file(ALDER), "ship.xlsx"), (photograph(), ".._a_crack_1.png")):
        assert held[f"originals/1/{source.sha256}-{name}"] == source.content


def test_a_sold_ship_moves_alone_and_stays_locked(new_session, database_kind, session, tmp_path):
    path = tmp_path / "birch.zip"
    backup(new_session(database_kind, two_ships), path, BIRCH)
    held = b"".join(entries(path).values())
    assert not [word for word in (ALDER, IMO[ALDER], FLEET[ALDER], OWNER) if word.encode() in held]
    for name in ("First", "Second"):  # so that her number is taken
        import_ship(session, ship_file(name))
    assert restore(session, path).summary == f"{BIRCH} (8 readings, 6 original files)"
    parts = assess(session, BIRCH).parts
    assert parts.status.tolist() == ["acceptable", "renew", "substantial", "acceptable"]
    assert assess(session, "Second").counts["not_gauged"] == 4
    actions = accounts.trail(session, BIRCH).action.tolist()
    assert (actions[0], actions[-1], len(actions)) == ("imported ship workbook", "restored", 8)
    with pytest.raises(Refused, match="locked"):
        surveys.withdraw_survey(session, BIRCH, SIGNED)
    assert import_survey(session, survey_file(BIRCH, date(2024, 1, 1), [18.9])).stored


def test_one_ship_is_restored_out_of_a_whole_backup(session, zipped):
    with pytest.raises(Refused, match=r"has no ship 'Cedar'\. It has: Alder, Birch"):
        restore(session, zipped, "Cedar")
    assert restore(session, zipped, IMO[BIRCH]).ships == [BIRCH]
    assert set(accounts.trail(session).ship) == {BIRCH}
    assert accounts.list_users(session).empty


def test_a_backups_users_are_not_let_in_to_other_ships(session, zipped):
    import_ship(session, ship_file("Cedar"))
    assert "users were left out" in restore(session, zipped).notes[0]
    assert session.signed_in(ADMIN).ships() == []


def test_a_user_who_is_there_already_keeps_their_role(session, zipped):
    accounts.add_user(session, OWNER, "administrator")
    restored = restore(session.signed_in(OWNER), zipped)
    assert (restored.users, len(restored.notes)) == (2, 1)
    assert session.signed_in(OWNER).role() == "administrator"


@pytest.mark.parametrize("twin", [{"Name": "M/V ALDER"}, {"IMO number": IMO[ALDER]}], ids=str)
def test_restore_never_overwrites(session, zipped, twin):
    import_ship(session, ship_file("Cedar"))
    edit_ship(session, "Cedar", twin)
    before = tables(session)
    with pytest.raises(Refused, match="Alder is in this database already, as"):
        restore(session, zipped)
    assert tables(session) == before


def test_backup_never_overwrites_and_leaves_nothing_half_written(
    new_session, zipped, monkeypatch, caplog
):
    def no_room(batch):
        if any(15.9 in row for row in batch):  # among the readings
            raise OSError(28, "No space left on device")
        return b""

    session, before = new_session("sqlite", two_ships), zipped.read_bytes()
    with pytest.raises(Refused, match="is there already"):
        backup(session, zipped)
    monkeypatch.setattr(archive, "_lines", no_room)
    with pytest.raises(Refused, match="could not be written: No space left") as refusal:
        backup(session, zipped.with_name("second.zip"))
    session.close()
    del refusal
    gc.collect()
    assert not caplog.text  # a cursor that was left open would complain now
    assert {path: path.read_bytes() for path in zipped.parent.iterdir()} == {zipped: before}


def test_an_empty_database_is_not_taken_for_a_backup(session, tmp_path):
    with pytest.raises(Refused, match=r"has no ships to back up\. Check --db"):
        backup(session, tmp_path / "empty.zip")


def test_a_backup_is_of_one_moment_while_others_write(
    new_session, database_kind, tmp_path, monkeypatch
):
    session, read = new_session(database_kind, two_ships), rows.read
    before = tables(session, "version")

    def interrupted(connection, table, **having):
        if (table, having) == (schema.readings, {"ship_id": 1}):
            import_survey(session, survey_file(ALDER, date(2024, 1, 1), [18.9]))
            surveys.withdraw_survey(session, BIRCH, SURVEYED)
        return read(connection, table, **having)

    with monkeypatch.context() as patched:
        patched.setattr(rows, "read", interrupted)
        backup(session, tmp_path / "busy.zip")
    assert len(tables(session)["trail"]) == len(before["trail"]) + 2
    restore(target := new_session("sqlite"), tmp_path / "busy.zip")
    after = tables(target, "version")
    del after["trail"][-2:]
    assert after == before


def swap(name, old, new):
    return lambda held: held.update({name: held[name].replace(old, new)})


def drop(end):
    return lambda held: held.pop(next(name for name in held if name.endswith(end)))


READINGS = "tables/readings.jsonl"


@pytest.mark.parametrize(
    ("damage", "new_checksums", "said"),
    [
        (swap(READINGS, b"15.9", b"18.9"), False, "readings.jsonl does not match its checksum"),
        (drop(".png"), False, "png is missing"),
        (swap(READINGS, b"15.9", b'"thin"'), True, "gauged_mm holds a value of the wrong type"),
        (swap(READINGS, b"15.9", b"-15.9"), True, "CHECK constraint"),
        (swap(READINGS, b"15.9", b"15,9"), True, "readings.jsonl"),
        (swap(READINGS, b'"point"', b'"point) --"'), True, "does not name the table's columns"),
        (swap("tables/surveys.jsonl", b"2020-03", b"2020-13"), True, "month must be"),
        (drop(".png"), True, "photographs.jsonl: FOREIGN KEY"),
        (drop(READINGS), True, "table readings is missing"),
        (lambda held: held.update({"../outside": b""}), True, "outside is no part of one"),
    ],
)
def test_a_damaged_backup_is_refused_before_anything_is_written(
    new_session, zipped, damage, new_checksums, said
):
    held, session = entries(zipped), new_session("sqlite")
    damage(held)
    repack(zipped, held, new_checksums=new_checksums)
    with pytest.raises(Refused, match=f"backup.zip: This is not a whole .*{said}"):
        restore(session, zipped)
    assert not any(tables(session).values())


def test_other_files_are_refused(zipped):
    zipped.write_bytes(zipped.read_bytes()[:-200])
    for path in (zipped, DATA / "capesize-ship.xlsx", DATA / "capesize-expected.json"):
        with pytest.raises(Refused, match="not a whole Hullmargin backup"):
            check_backup(path)
    with pytest.raises(Refused, match="cannot be read: No such file"):
        check_backup(zipped.with_name("absent.zip"))


@pytest.mark.parametrize("said", [{"revision": "9999"}, {"format_version": 2}], ids=str)
def test_a_newer_backup_is_refused(zipped, said):
    repack(zipped, entries(zipped), **said)
    with pytest.raises(Refused, match="made by a newer Hullmargin"):
        check_backup(zipped)


def test_a_backup_of_an_older_revision_is_migrated(session, zipped):
    then = sa.MetaData()
    with sa.create_engine("sqlite://").connect() as connection:
        migrate.upgrade(connection, "0001")
        then.reflect(connection)
    held = entries(zipped)
    for path in [path for path in held if path.startswith("tables/")]:
        table = then.tables.get(path.removeprefix("tables/").removesuffix(".jsonl"))
        lines = [json.loads(line) for line in held.pop(path).splitlines()]
        if table is not None:
            kept = [lines[0].index(column.name) for column in table.c]
            held[path] = "\n".join(json.dumps([line[at] for at in kept]) for line in lines).encode()
    for name, table in then.tables.items():
        if name != "alembic_version":  # one that a later revision dropped is empty
            held.setdefault(f"tables/{name}.jsonl", json.dumps(table.c.keys()).encode())
    repack(zipped, held, revision="0001")
    assert restore(session, zipped).summary == "2 ships (16 readings, 12 original files)"
    finish_upgrade(session, importers)
    assert assess(session, ALDER).counts["renew"] == 1


def test_the_first_releases_backup_still_restores(session):
    """The file is a backup of `two_ships`. Never make it again: users hold others like it."""
    restore(session, DATA / "backup-0.1.zip")
    finish_upgrade(session, importers)
    assert assess(session.signed_in(OWNER), ALDER).parts.lowest_mm.tolist() == [19, 15.9, 16.2, 20]
    assert signing.issued_report(session, BIRCH, SIGNED) == ISSUED
