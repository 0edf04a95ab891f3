"""The trail and the backup, of one ship or of the whole database."""

import tempfile
from pathlib import Path

import streamlit as st

from dashboards import access, downloads, grids, show
from monitor.usecases.admin import accounts
from monitor.usecases.admin.backup import backup

_SHOWN = 200


def lines(ship: str | None) -> None:
    rows = accounts.trail(access.session(), ship)[::-1]
    rows = rows.assign(at=rows["at"].map("{:%d\u00a0%b\u00a0%Y,\u00a0%H:%M}".format))
    if wanted := st.text_input("Search the trail", placeholder="A member, a file or a user"):
        said = rows["who"] + " " + rows["ship"] + " " + rows["sentence"]
        rows = rows[[wanted.casefold() in line.casefold() for line in said]]
    columns = ["at", "who", *["ship"] * (ship is None), "sentence"]
    grids.table(rows.head(_SHOWN), columns, {"at": "When (UTC)", "sentence": "What"})
    if len(rows) > _SHOWN:
        show.note(f"These are the latest {_SHOWN} of {len(rows):,}. Search for earlier ones.")


def backup_button(words: str, ship: str | None) -> None:
    session = access.session()

    def archive() -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            backup(session, Path(folder) / "backup.zip", ship)
            return (Path(folder) / "backup.zip").read_bytes()

    downloads.button(words, archive, f"{downloads.file_name(ship or 'hullmargin')}.zip")
