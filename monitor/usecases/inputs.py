"""Every further input that a ship workbook may carry, and the typing of what users wrote."""

import re
from collections import defaultdict
from functools import cache

import pandas as pd

from monitor.vocabulary.inputs import DEADWEIGHT, Input, Scope, Value, input_key
from monitor.vocabulary.messages import nearest
from monitor.vocabulary.problems import Problem, Severity
from monitor.vocabulary.units import THICKNESS_UNIT

SIMULATED = Input("Simulated", Scope.SHIP, "The ship and its readings are not real.", bool)
COVER_INPUTS = (
    Input("Owner", Scope.SHIP, "Printed on reports.", str),
    Input("Flag", Scope.SHIP, "Printed on reports.", str),
    Input("Port of registry", Scope.SHIP, "Printed on reports.", str),
    Input("Classification society", Scope.SHIP, "Printed on reports.", str),
    Input("Class identity number", Scope.SHIP, "Printed on reports.", str),
    Input("Gross tonnage", Scope.SHIP, "Printed on reports.", low=0),
    DEADWEIGHT,
)
SUMMARY_INPUTS = (
    Input("National gross tonnage", Scope.SHIP, "For the Executive Hull Summary.", low=0),
    Input("Date of major conversion", Scope.SHIP, "For the Executive Hull Summary.", str),
    Input("Type of conversion", Scope.SHIP, "For the Executive Hull Summary.", str),
)
Typed = dict[str, dict[int, dict[str, Value]]]  # scope, row, key


@cache
def input_groups() -> dict[str, tuple[Input, ...]]:
    """By the topic under which a page lists them."""
    from monitor import girder, rules
    from monitor.forecast import priors
    from monitor.girder.corrections import inputs as corrections
    from monitor.planning import tariff
    from monitor.rules.holds import inputs as holds
    from monitor.rules.scantlings import inputs as scantlings
    from monitor.surveys import calendar, rating, register

    return {
        "Reports": (*COVER_INPUTS, *SUMMARY_INPUTS, SIMULATED, THICKNESS_UNIT),
        "Renewal limits": rules.INPUTS,
        "Flooded holds": holds.INPUTS,
        "Required scantlings": scantlings.INPUTS,
        "Hull girder": girder.INPUTS,
        "Shear corrections and openings": corrections.INPUTS,
        "Surveys": (*calendar.INPUTS, *register.INPUTS),
        "Planning": (*priors.INPUTS, *tariff.INPUTS, *rating.INPUTS),
    }


@cache
def inputs_of(scope: str) -> dict[str, Input]:
    """By key."""
    groups = input_groups().values()
    return {given.key: given for group in groups for given in group if given.scope == scope}


def find_input(scope: str, label: str) -> Input | None:
    """The unit may be left off, but never be another one."""
    known = inputs_of(scope)
    key = input_key(label)
    bare = [given for given in known.values() if input_key(_less_unit(given.label)) == key]
    return known.get(key) or (bare[0] if len(bare) == 1 else None)


def _less_unit(label: str) -> str:
    return re.sub(r"\s*\([^()]*\)$", "", label)


def typed_inputs(extras: pd.DataFrame, file: str) -> tuple[Typed, list[Problem]]:
    typed: Typed = defaultdict(lambda: defaultdict(dict))
    problems = []
    for _, cells in extras.groupby(["scope", "label"], sort=False):
        scope, label, sheet, cell = cells.iloc[0][["scope", "label", "sheet", "cell"]]
        given = find_input(scope, label)
        if given is None:
            hint = nearest(label, [known.label for known in inputs_of(scope).values()])
            message = f"'{label}' is not a label that Hullmargin knows, and was ignored.{hint}"
            problems.append(
                Problem(message, file, sheet, cell, Severity.WARNING, code="column-ignored")
            )
            continue
        for row, value, sheet, cell in zip(
            cells.row, cells.value, cells.sheet, cells.cell, strict=True
        ):
            try:
                typed[scope][row][given.key] = given.parse(value)
            except ValueError as error:
                problems.append(Problem(str(error), file, sheet, cell, code="bad-value"))
    return typed, list(dict.fromkeys(problems))


def with_inputs(rows: pd.DataFrame, typed: dict[int, dict[str, Value]]) -> pd.DataFrame:
    inputs = [typed.get(row) for row in rows.index.tolist()] if typed else None
    return rows.assign(inputs=pd.Series(inputs, index=rows.index, dtype=object))
