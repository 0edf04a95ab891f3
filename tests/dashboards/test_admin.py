from contextlib import closing

import pytest

from monitor.usecases.admin import accounts
from monitor.usecases.session import open_session
from tests.dashboards.headless import labelled, opened, sound, tab, use, words
from tests.store.company import ALDER, BIRCH, OWNER, two_ships
from tests.support import DATA

pytestmark = pytest.mark.slow


def test_users_are_added_changed_and_removed(new_database, monkeypatch):
    database = use(new_database("sqlite", two_ships), monkeypatch)
    app = opened("admin")
    labelled(app.text_input, "E-mail address").set_value("new@example.org")
    labelled(app.multiselect, "Ships").set_value([BIRCH])
    sound(labelled(app.button, "Add the user").click().run())
    labelled(app.selectbox, "User").set_value("new@example.org").run()
    app.multiselect[2].set_value([ALDER])
    sound(labelled(app.button, "Save the rights").click().run())
    labelled(app.selectbox, "User").set_value(OWNER).run()
    sound(labelled(app.button, "Remove the user").click().run())
    with closing(open_session(database)) as session:
        users = accounts.list_users(session).set_index("email")
    assert users.ships["new@example.org"] == [ALDER]
    assert OWNER not in users.index


def test_a_backup_is_checked_and_then_restored(new_database, monkeypatch):
    database = use(new_database("sqlite"), monkeypatch)
    app = tab(opened("admin"), "Backup and restore")
    content = (DATA / "backup-0.1.zip").read_bytes()
    app.file_uploader[0].set_value(("old.zip", content, "application/zip"))
    assert "The backup is sound" in words(tab(app, "Backup and restore"))
    labelled(app.button, "Restore").click()
    assert "Restored" in words(tab(app, "Backup and restore"))
    with closing(open_session(database)) as session:
        assert BIRCH in [ship.name for ship in session.ships()]
