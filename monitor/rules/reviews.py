"""What is wrong or missing in a design, before any reading."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from monitor.rules import inputs
from monitor.rules.bands import MEMBER_RULES
from monitor.rules.facts import Site
from monitor.rules.given import unknown_rule
from monitor.rules.steel import Steel
from monitor.rules.verdicts import run
from monitor.rules.wastage import beyond_scope, built_in_table, wastage_tables
from monitor.vocabulary import tables
from monitor.vocabulary.arrays import Ints
from monitor.vocabulary.names import name_key
from monitor.vocabulary.problems import Problem, Severity
from monitor.vocabulary.ships import Design
from monitor.vocabulary.terms import CSR_RULE_SETS, Category, ShipType

NAMED = 3  # members named in a warning


def review(design: Design) -> list[Problem]:
    """Errors for words that are not known, and one warning for each gap or difference."""
    blank = tables.table(tables.CONDITION, pd.DataFrame(index=design.parts.index))
    judged = run(design, blank, tables.table(tables.DEFECTS))
    steel = judged.steel
    words = steel.words("rule")
    problems = [
        Problem(
            f"{_members(steel, np.flatnonzero(words.isin(word)))}: Rule is '{word}'. "
            f"Leave it blank, or write one of: {', '.join(MEMBER_RULES)}."
        )
        for word in dict.fromkeys(words.texts[unknown_rule(steel)])
    ]
    problems += _wastage_table(design)
    for text, rows in [*judged.work.warnings(), *_doubts(steel)]:
        problems.append(
            Problem(
                f"{_members(steel, rows)}: {text}", severity=Severity.WARNING, code="rule-caution"
            )
        )
    return problems


def _members(steel: Steel, rows: Ints) -> str:
    names = steel.parts["member"].iloc[rows].unique()
    more = f" and {len(names) - NAMED} more" if len(names) > NAMED else ""
    return ", ".join(names[:NAMED]) + more


def _wastage_table(design: Design) -> Iterator[Problem]:
    ship = design.particulars
    has_own = bool((design.wastage["purpose"] == "class").any())
    table = built_in_table(ship.wastage_table)
    if ship.wastage_table and table is None and not has_own:
        yield Problem(
            f"Wastage table is '{ship.wastage_table}'. Write one of: "
            f"{', '.join(wastage_tables())}, or give the ship's own table in the workbook."
        )
        return
    doubts = []
    if ship.rule_set in CSR_RULE_SETS and (table or has_own):
        doubts.append("A CSR ship takes a wastage table only for members whose Rule is non-CSR.")
    if table:
        doubts += beyond_scope(table, ship)
    if ship.rule_set in CSR_RULE_SETS and ship.ship_type in (ShipType.CONTAINER_SHIP, "other"):
        doubts.append(
            f"Rule set {ship.rule_set} is for bulk carriers and oil tankers. "
            "Check the ship's type and her rule set."
        )
    in_use = {name_key(category) for category in (*Category, *design.parts["category"].unique())}
    doubts += [
        f"The ship's own wastage table has the category '{category}', which no member has, so "
        "that row is not used. Spell it as on the Members sheet."
        for category in design.wastage["category"].unique()
        if category and name_key(category) not in in_use
    ]
    yield from (
        Problem(doubt, severity=Severity.WARNING, code="rule-set-doubtful") for doubt in doubts
    )


def _doubts(steel: Steel) -> Iterator[tuple[str, Ints]]:
    named = ~steel.choice(inputs.ATTACHED_PLATE).isin("")
    if named.any() and (astray := named & (Site(steel).layout.plate_row < 0)).any():
        text = f"{inputs.ATTACHED_PLATE.label} names no plate on the same side. Name one that is."
        yield text, np.flatnonzero(astray)
