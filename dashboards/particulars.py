"""Forms for a ship's particulars and settings."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from dashboards import access, show
from monitor.rules import WASTAGE_TABLES
from monitor.usecases.records.particulars import create_ship, edit_ship, settings_of
from monitor.vocabulary.inputs import Input
from monitor.vocabulary.problems import Problem, Refused
from monitor.vocabulary.ships import PARTICULAR_LABELS, Particulars
from monitor.vocabulary.terms import RuleSet, ShipType

_WIDTH = 250
_CHOICES: dict[str, dict[str, str]] = {
    "ship_type": {kind.value: kind.capitalize() for kind in ShipType},
    "rule_set": {
        RuleSet.CSR.value: "Harmonised CSR",
        RuleSet.CSR_BC.value: "CSR for Bulk Carriers, 2006",
        RuleSet.CSR_OT.value: "CSR for Oil Tankers, 2006",
        RuleSet.GROSS.value: "Non-CSR",
    },
    "wastage_table": {name: name for name in WASTAGE_TABLES},
}


def _choice(words: str, choices: dict[Any, str], value: Any, **options: Any) -> Any:
    """None is a choice of its own, so that a value can be cleared."""
    named = {None: "Not given", **choices}
    named.setdefault(value, str(value))
    values = list(named)
    return st.selectbox(
        words, values, values.index(value), named.__getitem__, width=_WIDTH, **options
    )


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


def _field(words: str, value: Any, **options: Any) -> str:
    """Numbers and dates too: text can be cleared, and the use case sees a mistyped one."""
    return str(st.text_input(words, _text(value), width=_WIDTH, **options))


def _particulars(ship: Particulars) -> dict[str, Any]:
    values: dict[str, Any] = {}
    with st.container(horizontal=True):
        for name, words in PARTICULAR_LABELS.items():
            value = getattr(ship, name)
            if name in _CHOICES:
                values[words] = _choice(words, _CHOICES[name], value or None)
            else:
                hint = "YYYY-MM-DD" if name == "delivery_date" else None
                values[words] = _field(words, value, placeholder=hint)
    return values


def _setting(given: Input, ship: Particulars) -> Any:
    words, value, helped = show.label(given.label), given.of(ship.inputs), show.label(given.help)
    if given.kind is bool:
        said = None if value is None else _text(bool(value))
        return _choice(words, {"yes": "Yes", "no": "No"}, said, help=helped)
    if given.choices:
        return _choice(words, {name: name for name in given.choices}, value, help=helped)
    return _field(words, value, help=helped)


def _as_drawn(ship: Particulars, button: str) -> Particulars:
    """The ship that the form was filled in on. Drawn from a newer one, it would lose its edits."""
    key = f"drawn for {button}"
    if not st.session_state.get(button):
        st.session_state[key] = ship
    drawn: Particulars = st.session_state.get(key, ship)
    return drawn


def _save(typed: dict[str, Any], drawn: Particulars, ship: Particulars, what: str) -> None:
    """Only the edits, so that another user's stand and the trail shows real changes alone."""
    was, now = settings_of(drawn), settings_of(ship)
    edits = {label: value for label, value in typed.items() if _text(value) != _text(was[label])}
    clashes = [
        Problem(
            f"Someone else set {label} to '{_text(now[label])}' while this form was open, so "
            "nothing is saved. Reload the page, and make your changes again."
        )
        for label, value in edits.items()
        if _text(now[label]) not in (_text(was[label]), _text(value))
    ]
    if clashes:
        raise Refused(clashes)
    warnings = edit_ship(access.session(), ship.name, edits)
    st.query_params["ship"] = " ".join(edits.get("Name", ship.name).split())
    show.done(f"The {what} are saved." if edits else "Nothing was changed.", warnings)


def new_ship_form() -> tuple[str, list[Problem]] | None:
    """The new ship's name and the warnings, once she is created."""
    with st.form(show.fresh("new ship")):
        values = _particulars(Particulars())
        if st.form_submit_button("Create the ship", type="primary"):
            with show.refusals():
                return " ".join(values["Name"].split()), create_ship(access.session(), values)
    return None


def particulars_form(ship: Particulars, allowed: bool) -> None:
    button = show.fresh("save particulars")
    drawn = _as_drawn(ship, button)
    with st.form(show.fresh("particulars")):
        typed = _particulars(drawn)
        show.note("A change of rule set or table shows at once, in every past survey too.")
        if st.form_submit_button(
            "Save the particulars", key=button, type="primary", disabled=not allowed
        ):
            with show.refusals():
                _save(typed, drawn, ship, "particulars")


def settings_form(ship: Particulars, topic: str, inputs: Sequence[Input], allowed: bool) -> None:
    button = show.fresh(f"save settings-{topic}")
    drawn = _as_drawn(ship, button)
    with st.form(show.fresh(f"settings-{topic}")):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            typed = {given.label: _setting(given, drawn) for given in inputs}
        if st.form_submit_button(
            "Save the settings", key=button, type="primary", disabled=not allowed
        ):
            with show.refusals():
                _save(typed, drawn, ship, "settings")
