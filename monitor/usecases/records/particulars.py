"""Create a ship, and edit its particulars and settings."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from monitor import rules
from monitor.store import ships
from monitor.store.database import Connection
from monitor.usecases.assess.assessment import assess_facts
from monitor.usecases.inputs import find_input, input_groups, inputs_of
from monitor.usecases.records.files import in_force, plain
from monitor.usecases.session import Action, AuditEntry, Change, Session, named
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.inputs import Input, Scope, input_key
from monitor.vocabulary.messages import nearest
from monitor.vocabulary.names import imo_is_valid, ship_key
from monitor.vocabulary.problems import Problem, Refused, Severity, errors, refuse_on_error
from monitor.vocabulary.ships import PARTICULAR_LABELS, Particulars
from monitor.vocabulary.terms import RuleSet, ShipType

_TYPED = {
    name: Input(PARTICULAR_LABELS[name], Scope.SHIP, "", **limits)
    for name, limits in dict[str, dict[str, Any]](
        ship_type={"kind": str, "choices": tuple(kind.value for kind in ShipType)},
        rule_set={"kind": str, "choices": tuple(kind.value for kind in RuleSet)},
        rule_length_m={"low": 10, "high": 500},
        breadth_m={"low": 2, "high": 100},
        depth_m={"low": 1, "high": 50},
        draught_m={"low": 0.5, "high": 35},
        block_coefficient={"low": 0.3, "high": 1},
    ).items()
}
_FIELDS = {
    input_key(spelling): name
    for name, label in PARTICULAR_LABELS.items()
    for spelling in (name, label, label.removesuffix(" (m)"))
}


def create_ship(session: Session, values: Mapping[str, Any]) -> list[Problem]:
    """A ship with particulars alone; its members come with a workbook or a survey."""
    with session.database.write() as connection:
        session.require(connection, Action.ADMINISTER)
        return _save(Change(session, connection, Facts(Particulars())), values, "created ship")


def edit_ship(session: Session, ship: str, values: Mapping[str, Any]) -> list[Problem]:
    """`values` go by label, as on the Ship sheet. A blank one clears it. Returns warnings."""
    planning = input_groups()["Planning"]
    for_planning = all(find_input(Scope.SHIP, label) in planning for label in values)
    with session.changing(ship, Action.PLAN if for_planning else Action.RECORD) as change:
        return _save(change, values, "edited particulars")


def settings_of(particulars: Particulars) -> dict[str, Any]:
    """Every particular and ship-level input by label, with its default where it is not set."""
    return {
        **{label: getattr(particulars, name) for name, label in PARTICULAR_LABELS.items()},
        **{given.label: given.of(particulars.inputs) for given in inputs_of(Scope.SHIP).values()},
    }


def _save(change: Change, values: Mapping[str, Any], action: str) -> list[Problem]:
    old = change.facts
    particulars, problems = edited_particulars(old.particulars, values)
    problems += check_particulars(change.session, change.connection, old, particulars, {})
    refuse_on_error(problems)
    new = replace(old, version="", particulars=particulars)
    reviewed = rules.review(assess_facts(new).design)
    refuse_on_error(errors(reviewed))
    if reviewed and old.ship_id:
        # A new rule set may need inputs that the old one did not.
        earlier = set(rules.review(assess_facts(old).design))
        problems += [problem for problem in reviewed if problem not in earlier]
    before, after = changed_particulars(old.particulars, particulars)
    if after:
        change.save(
            new, AuditEntry(action, particulars.name, before if old.ship_id else None, after)
        )
    return problems


def edited_particulars(
    old: Particulars, values: Mapping[str, Any]
) -> tuple[Particulars, list[Problem]]:
    fields: dict[str, Any] = {}
    inputs = dict(old.inputs)
    problems = []
    for label, value in values.items():
        blank = value is None or str(value).strip() == "" or value != value
        name, given = _FIELDS.get(input_key(label)), find_input(Scope.SHIP, label)
        try:
            if name:
                fields[name] = getattr(Particulars(), name) if blank else _typed(name, value)
            elif given is None:
                hint = nearest(label, list(settings_of(old)))
                raise ValueError(f"'{label}' is not a particular or a setting of a ship.{hint}")
            elif blank:
                inputs.pop(given.key, None)
            else:
                inputs[given.key] = given.parse(value)
        except ValueError as error:
            problems.append(Problem(str(error)))
    if fields.get("imo") and not imo_is_valid(fields["imo"]):
        message = f"The check digit of IMO number {fields['imo']} is wrong. Check the number."
        problems.append(Problem(message, severity=Severity.WARNING))
    return replace(old, inputs=inputs, **fields), problems


def _typed(name: str, value: Any) -> Any:
    text = " ".join(str(value).replace("\x00", "").split())
    if name == "delivery_date":
        with suppress(ValueError):
            if 1900 <= (day := date.fromisoformat(text)).year <= 2200:
                return day
        raise ValueError(f"Delivery date is '{text}'. Write it as YYYY-MM-DD.")
    if name == "imo":
        digits = re.sub(r"^imo|\s", "", text.casefold())
        if not re.fullmatch(r"[0-9]{7}", digits):
            raise ValueError(f"IMO number is '{text}'. Write its seven digits.")
        return digits
    return _TYPED[name].parse(value) if name in _TYPED else text


def check_particulars(
    session: Session,
    connection: Connection,
    old: Facts,
    new: Particulars,
    cells: Mapping[str, tuple[str, str]],
) -> list[Problem]:
    """What must hold between a ship's new particulars and the rest of the database."""
    was = old.particulars
    renamed = (ship_key(new.name), new.imo) != (ship_key(was.name), was.imo)
    if old.ship_id and (renamed or new.fleet != was.fleet):
        # The fleet decides which owners see the ship, and "taken" would reveal another's ship.
        try:
            session.require(connection, Action.ADMINISTER)
        except Refused:
            raise Refused(
                "Only an administrator may change a ship's name, IMO number or fleet."
            ) from None
    if any(given.of(was.inputs) != given.of(new.inputs) for given in input_groups()["Planning"]):
        session.require(connection, Action.PLAN)
    others = [ship for ship in ships.all_ships(connection) if ship.id != old.ship_id]
    surveys = old.surveys[old.surveys.survey_id.isin(in_force(old, "survey").survey_id)]
    first = min((*surveys.date, *old.renewals.date), default=None)
    faults = {}
    if not new.name:
        faults["name"] = "The ship has no name. Give it one."
    elif named(others, new.name):
        faults["name"] = f"The name '{new.name}' is taken. Give this ship a name of its own."
    if named(others, new.imo):
        faults["imo"] = f"IMO number {new.imo} is taken. Check the number."
    if first and new.delivery_date and first.date() < new.delivery_date:
        faults["delivery_date"] = (
            f"The delivery date, {new.delivery_date}, is after the survey or renewal of "
            f"{first:%Y-%m-%d}. Correct the date, or withdraw that record."
        )
    if (new.draught_m or 0) > (new.depth_m or math.inf):
        faults["draught_m"] = "The scantling draught is greater than the depth. Check both."
    return [Problem(fault, "", *cells.get(name, ("", ""))) for name, fault in faults.items()]


def changed_particulars(
    old: Particulars, new: Particulars
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The earlier and the new values, by label, of those that differ."""
    was, now = settings_of(old), settings_of(new)
    labels = [label for label in now if was[label] != now[label]]
    return (
        {label: plain(was[label]) for label in labels},
        {label: plain(now[label]) for label in labels},
    )
