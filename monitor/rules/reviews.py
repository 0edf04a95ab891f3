"""What is wrong or missing in a design, before any reading."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd

from monitor.rules import inputs
from monitor.rules.bands import MEMBER_RULES
from monitor.rules.facts import Site
from monitor.rules.given import unknown_rule
from monitor.rules.steel import Steel
from monitor.rules.verdicts import run
from monitor.rules.wastage import built_in_table, wastage_tables
from monitor.vocabulary import tables
from monitor.vocabulary.arrays import Bools, Ints
from monitor.vocabulary.problems import Problem, Severity
from monitor.vocabulary.ships import Design
from monitor.vocabulary.terms import CSR_RULE_SETS, Category, RuleSet, ShipType

NAMED = 3  # members named in a warning
_NEW_BULK_CARRIERS = date(1998, 7, 1)


def review(design: Design) -> list[Problem]:
    """Errors for words that are not known, and one warning for each gap or difference."""
    blank = tables.table(tables.CONDITION, pd.DataFrame(index=design.parts.index))
    judged = run(design, blank, tables.table(tables.READING))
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
        problems.append(Problem(f"{_members(steel, rows)}: {text}", severity=Severity.WARNING))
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
        doubts.append("A CSR ship takes a wastage table only for members whose Rule is gross.")
    if table and ship.ship_type not in table.settings.get("ship_types", [ship.ship_type]):
        doubts.append(f"The {table.name} wastage table is for general cargo ships. Ask class.")
    if table and 0 < (ship.rule_length_m or 0) < (least := table.settings.get("least_length_m", 0)):
        doubts.append(f"The {table.name} wastage table is for ships of {least} m and over.")
    if ship.rule_set in CSR_RULE_SETS and ship.ship_type in (ShipType.CONTAINER_SHIP, "other"):
        doubts.append(f"Rule set {ship.rule_set} is for bulk carriers and oil tankers.")
    yield from (Problem(doubt, severity=Severity.WARNING) for doubt in doubts)


def _doubts(steel: Steel) -> Iterator[tuple[str, Ints]]:
    """Inputs that name nothing, and members that a stricter rule may cover."""
    site, ship = Site(steel), steel.ship
    found: dict[str, Bools] = {}
    named = ~steel.choice(inputs.ATTACHED_PLATE).isin("")
    if named.any():
        text = f"{inputs.ATTACHED_PLATE.label} names no plate on the same side."
        found[text] = named & (site.layout.plate_row < 0)
    if ship.rule_set == RuleSet.GROSS and steel.is_bulk_carrier:
        open_ = steel.words("rule").isin("") & np.isnan(steel.figure("given_renewal_mm"))
        newer = ship.delivery_date is None or ship.delivery_date >= _NEW_BULK_CARRIERS
        covers = (Category.HATCH_COVER, Category.HATCH_COVER_STIFFENER)
        for rule, members in {
            "S18 or S19": site.is_a(Category.CORRUGATED_BULKHEAD),
            "S21": site.is_a(*covers) & newer,
            "S31": site.is_a(Category.HOLD_FRAME) & (not newer),
        }.items():
            found[f"If UR {rule} applies, write it as the Rule: it may be stricter."] = (
                open_ & members
            )
    return ((text, np.flatnonzero(rows)) for text, rows in found.items() if rows.any())
