"""Who is using the pages, and on which database. The use cases decide what they may see."""

import os

import streamlit as st

import importers
from dashboards import show
from dashboards.launch import DATABASE, SIGNED_IN
from monitor.usecases.admin.upgrade import finish_upgrade
from monitor.usecases.session import Session, open_session


@st.cache_resource(show_spinner=False)
def _opened(database: str) -> Session:
    opened = open_session(database or None)
    finish_upgrade(opened, importers)  # each ship's trail says what it changed
    return opened


def needs_sign_in() -> bool:
    return bool(os.environ.get(SIGNED_IN))


def session() -> Session:
    opened = _opened(os.environ.get(DATABASE, ""))
    return opened.signed_in(_email()) if needs_sign_in() else opened


def _email() -> str:
    """Blank, which no account has, unless the provider stands behind the address."""
    if not st.user.get("is_logged_in"):
        return ""
    verified = str(st.user.get("email_verified", True)).casefold() == "true"
    return str(st.user.get("email") or "") if verified else ""


def admit() -> None:
    """Stop here unless the visitor may come in."""
    if not needs_sign_in():
        return
    if not st.user.get("is_logged_in"):
        show.title("Hullmargin", "Thickness surveys, hull-girder margins and steel plans.")
        st.button("Sign in", type="primary", on_click=st.login)
        st.stop()
    if not session().role():
        show.title("No account yet")
        show.text(
            f"Ask an administrator to add {_email()}."
            if _email()
            else "Your sign-in provider gave no verified e-mail address. Ask an administrator."
        )
        st.button("Sign out", on_click=st.logout)
        st.stop()
