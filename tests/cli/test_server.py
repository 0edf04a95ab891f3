import json

import pytest
from typer.testing import CliRunner

from hullmargin.cli.app import app
from tests.store.company import ALDER, BIRCH, two_ships

pytestmark = pytest.mark.slow


@pytest.fixture
def run(new_database, tmp_path, monkeypatch):
    address = new_database("sqlite", two_ships)
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, db=address, status=0):
        result = CliRunner().invoke(app, ["--db", db, *arguments], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.stderr if status else result.stdout

    return invoke


def test_a_user_is_added_granted_revoked_and_removed(run):
    new = "new@example.org"
    assert "sees no ship" in run("user", "add", new, "--role", "owner")
    assert f"sees {ALDER}, {BIRCH}." in run(
        "user", "grant", new, "--fleet", "North", "--ship", BIRCH
    )
    assert f"sees {BIRCH}." in run("user", "revoke", new, "--fleet", "North")
    listed = json.loads(run("user", "list", "--format", "json"))
    assert {"email": new, "role": "owner", "ships": [BIRCH], "fleets": []} in listed
    assert f"{new},owner,{BIRCH}," in run("user", "list", "--format", "csv").splitlines()
    run("user", "remove", new)
    assert new not in run("user", "list")
    assert "There is no user" in run("user", "remove", new, status=1)
    run("user", "grant", new, status=2)
    run("user", "add", new, "--role", "captain", status=2)


def test_a_backup_is_made_checked_and_restored(run, tmp_path):
    held = "2 ships (16 readings, 12 original files, 3 users)"
    run("backup", "-o", "all.db", status=2)
    assert run("backup", "-o", "all.zip") == f"Backed up {held} to all.zip.\n"
    assert held in run("restore", "all.zip", "--check", db="new.db")
    assert not (tmp_path / "new.db").exists()
    assert run("restore", "all.zip", db="new.db") == f"Restored {held}.\n"
    assert "in this database already" in run("restore", "all.zip", db="new.db", status=1)


def test_recompute(run):
    assert run("recompute") == "Recomputed 2 ships.\n"
