"""A report's tables in inches, for a ship that is gauged in them."""

from collections.abc import Iterable
from dataclasses import replace

from monitor.reports.blocks import Block, Bullets, Table, Text
from monitor.reports.condition.common import UNCHECKED
from monitor.vocabulary.inch_steps import inches_first
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.units import (
    MM_PER_INCH,
    heading_in_inches,
    inch_decimals,
    unit_of,
    with_inches,
)


def in_unit(blocks: Iterable[Block], ship: Particulars) -> list[Block]:
    return [_in_inches(it, ship) for it in blocks] if unit_of(ship) == "in" else list(blocks)


def _in_inches(block: Block, ship: Particulars) -> Block:
    if isinstance(block, Text):
        return replace(block, text=with_inches(block.text, "in"))
    if isinstance(block, Bullets):
        return replace(block, items=[with_inches(it, "in") for it in block.items])
    return table_in_unit(block, ship) if isinstance(block, Table) else block


def table_in_unit(table: Table, ship: Particulars) -> Table:
    """A column that holds text keeps its unit, and the heading that says so."""
    if unit_of(ship) != "in":
        return table
    fields, rows = dict(table.fields), table.rows.copy()
    for name, field in table.fields.items():
        if name in ("message", "note"):
            rows[name] = rows[name].map(lambda it: with_inches(str(it), "in"), na_action="ignore")
        elif name == "result" and "formula" in table.fields:
            rows[name] = rows[name].map(inches_first)
        heading = heading_in_inches(field.heading)
        if heading == field.heading or field.decimals is None:
            continue
        if name == "limit" and {"renewal_mm", "unchecked"} <= set(rows):
            inches = table.rows["renewal_mm"] / MM_PER_INCH
            written = inches.map("{:.3f}".format, na_action="ignore").astype(str).fillna("–")
            rows[name] = written.mask(rows["unchecked"], UNCHECKED + written)
        elif rows[name].dtype.kind == "f":
            rows[name] = rows[name] / MM_PER_INCH
        else:
            continue
        fields[name] = replace(field, heading=heading, decimals=inch_decimals(field.decimals))
    return replace(table, fields=fields, rows=rows)
