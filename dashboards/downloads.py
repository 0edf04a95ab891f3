"""Files that leave the dashboard."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from dashboards import access, show
from monitor.vocabulary.problems import Refused


def file_name(*words: object) -> str:
    return re.sub(r"[^\w.]+", "-", " ".join(map(str, words))).strip("-.").lower()


def button(words: str, content: Callable[[], bytes], name: str, **options: Any) -> None:
    """`content` runs on the click, and only if the visitor may still see all that they could."""
    session = access.session()
    seen = {ship.name for ship in session.ships()} if access.needs_sign_in() else set()

    def checked() -> bytes:
        if seen and not seen <= {ship.name for ship in session.ships()}:
            raise Refused("Your ships have changed since this page was drawn. Reload it.")
        return content()

    st.download_button(
        words, checked, name, on_click="ignore", icon=":material/download:", **options
    )


def as_shown(
    words: str, about: str, content: Callable[[], bytes], name: str, **options: Any
) -> None:
    """For a file that follows typed fields, which a plain download button would run ahead of.

    The click sends the fields first, and the dialog keeps them as they are until it is closed.
    """

    @st.dialog(words)
    def offer() -> None:
        show.text(about)
        button("Save the file", content, name, type="primary")

    if st.button(words, icon=":material/download:", **options):
        offer()
