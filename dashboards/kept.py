"""Choices that are kept in the page's address, so that Back and bookmarks return to them."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st


def bound(name: str) -> dict[str, Any]:
    """Arguments for a filter. Its `name` must mean the same on every page that uses it."""
    return {"key": name, "bind": "query-params"}


def following(name: str, values: Mapping[str, str], current: str) -> dict[str, Any]:
    """Arguments for a control that shows the address's `name`, and moves it.

    `values` gives the address's value for the words of each choice, and "" to leave it out.
    The key never changes, so the control keeps the keyboard's focus.
    """
    key = f"address-{name}"
    words = next(words for words, value in values.items() if value == current)
    if st.session_state.get(key) != words:
        st.session_state[key] = words

    def move() -> None:
        if value := values.get(st.session_state[key], current):
            st.query_params[name] = value
        else:
            st.query_params.pop(name, None)

    return {"options": list(values), "key": key, "on_change": move}


def one_of(name: str, choices: Sequence[str], usual: str = "") -> tuple[str, dict[str, Any]]:
    """The address's choice, else the `usual` or the first; and the arguments for its control."""
    asked = st.query_params.get(name, "")
    chosen = asked if asked in choices else usual or choices[0]
    return chosen, following(name, {choice: choice for choice in choices}, chosen)


def tabs(names: Sequence[str]) -> Sequence[Any]:
    _, control = one_of("tab", names)
    return st.tabs(control.pop("options"), **control)
