"""Forms for a ship's particulars and settings."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from dashboards import access, entries, show
from monitor.rules import WASTAGE_TABLES
from monitor.usecases.particulars import create_ship, edit_ship
from monitor.vocabulary.inputs import Input
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.ships import PARTICULAR_LABELS, Particulars
from monitor.vocabulary.terms import RuleSet, ShipType

_WIDTH = 250
_CHOICES: dict[str, dict[str, str]] = {
    "ship_type": {kind.value: kind.capitalize() for kind in ShipType},
    "rule_set": {
        RuleSet.CSR.value: "Harmonised CSR",
        RuleSet.CSR_BC.value: "CSR for Bulk Carriers, 2006",
        RuleSet.CSR_OT.value: "CSR for Oil Tankers, 2006",
        RuleSet.GROSS.value: "Not CSR: gross scantlings",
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


def _number(words: str, value: Any, **options: Any) -> str:
    """As text, which can be cleared; the use case checks it."""
    shown = "" if value is None else f"{value:.12g}"
    return str(st.text_input(words, shown, width=_WIDTH, **options))


def _particulars(ship: Particulars) -> dict[str, Any]:
    values: dict[str, Any] = {}
    with st.container(horizontal=True):
        for name, words in PARTICULAR_LABELS.items():
            value = getattr(ship, name)
            if name in _CHOICES:
                values[words] = _choice(words, _CHOICES[name], value or None)
            elif name == "delivery_date":
                values[words] = entries.day_input(words, value, width=_WIDTH)
            elif isinstance(value, str):
                values[words] = st.text_input(words, value, width=_WIDTH)
            else:
                values[words] = _number(words, value)
    return values


def _setting(given: Input, ship: Particulars) -> Any:
    words, value, helped = show.label(given.label), given.of(ship.inputs), show.label(given.help)
    if given.kind is bool:
        said = {None: None, True: "yes", False: "no"}[None if value is None else bool(value)]
        return _choice(words, {"yes": "Yes", "no": "No"}, said, help=helped)
    if given.choices:
        return _choice(words, {name: name for name in given.choices}, value, help=helped)
    if given.kind is float:
        return _number(words, value, help=helped)
    return st.text_input(words, str(value or ""), help=helped, width=_WIDTH)


def _is_change(given: Input, typed: Any, ship: Particulars) -> bool:
    """A default that was left alone is not stored, so that the trail shows real changes alone."""
    try:
        value = None if typed in (None, "") else given.parse(typed)
    except ValueError:
        return True
    return value != given.of(ship.inputs)


def new_ship_form() -> tuple[str, list[Problem]] | None:
    """The new ship's name and the warnings, once she is created."""
    with st.form(show.fresh("new ship")):
        values = _particulars(Particulars())
        if st.form_submit_button("Create the ship", type="primary"):
            with show.refusals():
                return " ".join(values["Name"].split()), create_ship(access.session(), values)
    return None


def particulars_form(ship: Particulars, allowed: bool) -> None:
    with st.form(show.fresh(f"particulars-{ship.name}")):
        values = _particulars(ship)
        show.note("A change of rule set or table shows at once, in every past survey too.")
        if st.form_submit_button("Save the particulars", type="primary", disabled=not allowed):
            with show.refusals():
                warnings = edit_ship(access.session(), ship.name, values)
                st.query_params["ship"] = " ".join(values["Name"].split())
                show.done("The particulars are saved.", warnings)


def settings_form(ship: Particulars, topic: str, inputs: Sequence[Input], allowed: bool) -> None:
    with st.form(show.fresh(f"settings-{ship.name}-{topic}")):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            typed = {given: _setting(given, ship) for given in inputs}
        if st.form_submit_button("Save the settings", type="primary", disabled=not allowed):
            changed = {
                given.label: value
                for given, value in typed.items()
                if _is_change(given, value, ship)
            }
            with show.refusals():
                show.done(
                    "The settings are saved.", edit_ship(access.session(), ship.name, changed)
                )
