"""Allowable diminution: the class tables in `data/wastage/`, and an owner's own tables."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from monitor.rules import asking
from monitor.rules.facts import Site
from monitor.rules.lookup import Amount, Case, Found, Row, Table, first, load, look_up, table_names
from monitor.rules.ship_facts import LAST_OLD_DELIVERY, table_column
from monitor.rules.steel import Steel, Texts, first_known, only
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.inputs import input_key
from monitor.vocabulary.names import name_key
from monitor.vocabulary.ships import Particulars

OWN_TABLE = "Ship's own wastage table"
_KR_CLASS_I = (
    "KR puts a tanker, or a ship of 90 m and over, in Class I if she was built to its rules from "
    "July 1998. If so, write kr-i as the Wastage table: it is stricter."
)
_NOT_LISTED = asking.DIMINUTION.of("this member, which the wastage table does not list")


@dataclass(frozen=True)
class Allowances:
    loss_mm: Floats
    clause: Texts
    unchecked: Bools


def allowable_loss_mm(as_built_mm: ArrayLike, pct: Floats, plus_mm: Floats) -> Floats:
    """A share of the as-built thickness, and a fixed amount. Either may be NaN, but not both."""
    share_mm = np.where(np.isnan(pct), 0.0, np.multiply(as_built_mm, pct) / 100)
    return only(~(np.isnan(pct) & np.isnan(plus_mm)), settled(share_mm + np.nan_to_num(plus_mm)))


def wastage_tables() -> tuple[str, ...]:
    names = []
    for name in table_names("wastage"):
        settings = load("wastage", name).settings
        names += [] if settings.get("needs_column") else [name]
        names += [f"{name}-{column}" for column in settings.get("columns", ())]
    return tuple(names)


def built_in_table(spelling: str) -> Table | None:
    plain = re.sub(r"_|wastage|table|column", "", input_key(spelling))
    for name in table_names("wastage"):
        table = load("wastage", name)
        if re.fullmatch(table.settings["spellings"], plain):
            return table
    return None


def beyond_scope(table: Table, ship: Particulars) -> list[str]:
    """Why the table was not written for this ship."""
    reasons = []
    if ship.ship_type and ship.ship_type not in table.settings.get("ship_types", [ship.ship_type]):
        reasons.append(f"The {table.name} wastage table is for general cargo ships. Ask class.")
    if 0 < (ship.rule_length_m or 0) < (least := table.settings.get("least_length_m", 0)):
        reasons.append(f"The {table.name} wastage table is for ships of {least} m and over.")
    return reasons


def own_table(steel: Steel, purpose: str) -> tuple[Floats, Floats]:
    """Percentage and millimetres. A row that names the category, then the part, wins."""
    pct, plus_mm = steel.everywhere(None), steel.everywhere(None)
    wastage = steel.design.wastage
    if wastage.empty:
        return pct, plus_mm
    rows = wastage[wastage["purpose"] == purpose].to_dict("records")
    category = steel.words("category").reworded(name_key)
    for row in sorted(rows, key=lambda row: (bool(row["category"]), bool(row["part"]))):
        fits = np.ones(steel.count, dtype=bool)
        if row["category"]:
            fits &= category.isin(name_key(row["category"]))
        if row["part"]:
            fits &= steel.words("part").isin(row["part"])
        pct[fits], plus_mm[fits] = row["max_loss_pct"], row["max_loss_mm"]
    return pct, plus_mm


def class_allowances(site: Site, where: Bools, work: Working) -> Allowances:
    """The ship's own table where it lists the category, and the built-in one elsewhere."""
    steel = site.steel
    pct, plus_mm = own_table(steel, "class")
    rest = where & np.isnan(pct) & np.isnan(plus_mm)
    clause = np.full(steel.count, OWN_TABLE, dtype=object)
    unchecked, least_mm = np.zeros(steel.count, dtype=bool), np.zeros(steel.count)
    if table := built_in_table(steel.ship.wastage_table):
        found = look_up(table, _allowance, site, rest)
        found.name_missing(rest, "The limit", work)
        found.show(rest, work)
        work.need(rest & found.not_listed, "The limit", _NOT_LISTED)
        pct, plus_mm = np.where(rest, found.pct, pct), np.where(rest, found.mm, plus_mm)
        least_mm = found.least_mm
        clause[rest] = found.each(lambda each: each.clause)[rest]
        unchecked = found.each(lambda each: not each.checked, bool)
        for reason in beyond_scope(table, steel.ship):
            unchecked |= rest
            work.note(rest & ~np.isnan(found.pct), reason)
        work.warn(rest & _may_be_kr_class_i(table, steel.ship), _KR_CLASS_I)
    else:
        work.need(rest, "The limit", _any_limit(steel.ship))
    loss_mm = only(where, allowable_loss_mm(steel.as_built_mm, pct, plus_mm))
    show_loss(loss_mm >= 0, steel, pct, plus_mm, clause, work)
    allowed_mm = np.maximum(loss_mm, least_mm)
    work.step(
        (least_mm > 0) & (loss_mm >= 0), "Allowable diminution, with the table's least",
        "a = max(a, least)", "max({loss}, {least})", "{allowed} mm", "{source}",
        loss=loss_mm, least=least_mm, allowed=allowed_mm, source=clause,
    )  # fmt: skip
    return Allowances(allowed_mm, clause, unchecked)


def _may_be_kr_class_i(table: Table, ship: Particulars) -> bool:
    """Class II is the laxer. The rules go by the contract, some years before the delivery."""
    in_scope = ship.is_tanker or (ship.rule_length_m or 0) >= 90
    modern = (ship.delivery_date or date.min) >= LAST_OLD_DELIVERY
    return table.name == "kr" and table_column(ship) == "ii" and in_scope and modern


def local_allowance(ship: Particulars) -> Row | None:
    """The row of the ship's wastage table for pits, grooves and edges, if it has one."""
    table, column = built_in_table(ship.wastage_table), table_column(ship)
    if table is None or column is None:
        return None
    return first(table.rows.get("local", ()), {"kr_class": column})


def _any_limit(ship: Particulars) -> asking.Need:
    """The ways to give a limit to a part that no table covers."""
    stated = asking.RENEWAL.otherwise(asking.DIMINUTION)
    if ship.rule_set or ship.wastage_table:
        tables = asking.listed(wastage_tables())
        return stated.otherwise(asking.column("Wastage table", asking.SHIP, tables))
    rule_sets = f"{asking.CSR_RULE_SET.about}; or non-CSR"
    return stated.otherwise(asking.column("Rule set", asking.SHIP, rule_sets))


def show_loss(
    where: Bools, steel: Steel, pct: Floats, plus_mm: Floats, source: Texts, work: Working
) -> None:
    work.step(
        where, "Allowable diminution", "a = share x t_as_built + fixed amount",
        "{pct}% x {built} + {plus}", "{loss} mm", "{source}",
        pct=first_known(pct, 0.0), plus=first_known(plus_mm, 0.0), built=steel.as_built_mm,
        loss=allowable_loss_mm(steel.as_built_mm, pct, plus_mm), source=source,
    )  # fmt: skip


def _allowance(table: Table, case: Case) -> Found:
    row = first(table.rows["allowance"], case)
    if row is None:
        return Found()
    written = f"{row.pct:g}%" + (f" + {row.mm:g} mm" if row.mm else "")
    written += f", or {row.least_mm:g} mm if greater" if row.least_mm else ""
    step = Step("Wastage table", "row", row.name, written, row.clause)
    return Found(Amount(row.mm, row.pct, row.least_mm), row.checked, row.clause, (step,))
