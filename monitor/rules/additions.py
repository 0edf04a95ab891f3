"""Corrosion additions, from the tables in `data/additions/`.

A table has rows of five kinds: `total`, an addition for both sides at once; `one_side`, of which
the first that fits each face counts; `extra`, all of which are added to their face; `clad`, for a
face with stainless cladding; and `minimum`. A row whose value is NaN is left to class.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from monitor.rules.asking import ADDITION, SPACE_TYPE, space
from monitor.rules.facts import Site
from monitor.rules.lookup import (
    Amount,
    Case,
    Findings,
    Found,
    Row,
    Table,
    first,
    load,
    look_up,
    matching,
)
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.clauses import Clause, Step

BY_RULE = "Corrosion addition by rule"


def total_addition_mm(
    one_side_mm: ArrayLike, other_side_mm: ArrayLike, *, round_up: bool, reserve_mm: float
) -> Floats:
    """Both sides, taken up to the next half millimetre if the rule says so, and the reserve."""
    both_mm = settled(np.add(one_side_mm, other_side_mm))
    return settled((np.ceil(2 * both_mm) / 2 if round_up else both_mm) + reserve_mm)


def corrosion_additions(table_name: str, site: Site, where: Bools) -> Findings:
    asked = ("space_1", "space_2", "stiffener", "material")
    return look_up(load("additions", table_name), _addition, site, where, asked)


def _addition(table: Table, case: Case) -> Found:
    if total := first(table.rows.get("total", ()), case):
        if np.isnan(total.mm):
            return _left_to_class(total)
        step = Step(BY_RULE, "t_c", total.name, f"{total.mm:g} mm", total.clause)
        return Found(Amount(total.mm), total.checked, total.clause, (step,))
    if "one_side" not in table.rows:
        return Found()
    if unknown := [space(face) for face in (1, 2) if case[f"space_{face}"] is None]:
        return Found(missing=(*(unknown[:1] if case["stiffener"] else unknown), SPACE_TYPE))

    used: list[Row] = []
    steps, sides_mm = [], []
    for face in (1, 2):
        rows = _one_side(table, case, face)
        if not rows:
            return Found()
        if np.isnan(rows[0].mm):
            return _left_to_class(rows[0])
        used += rows
        sides_mm.append(sum(row.mm for row in rows))
        numbers = " + ".join(f"{row.mm:g} ({row.name})" for row in rows)
        clause = min(rows, key=lambda row: row.checked).clause
        name = f"Addition facing the {case[f'space_{face}']}"
        steps.append(Step(name, f"t_c{face}", numbers, f"{sides_mm[-1]:g} mm", clause))

    settings = table.settings
    round_up, reserve_mm = settings["round_up"], settings["reserve_mm"]
    total_mm = float(total_addition_mm(*sides_mm, round_up=round_up, reserve_mm=reserve_mm))
    rounding = "Roundup0.5" if round_up else ""
    formula = f"{rounding}(t_c1 + t_c2) + t_res"
    numbers = f"{rounding}({sides_mm[0]:g} + {sides_mm[1]:g}) + {reserve_mm:g}"
    least = first(table.rows.get("minimum", ()), case)
    if least and least.mm > total_mm:
        used.append(least)
        total_mm = least.mm
        formula, numbers = f"max({formula}, minimum)", f"max({numbers}, {least.mm:g})"
    checked = all(row.checked for row in used)
    clause = str(Clause(settings["document"], settings["formula_clause"], checked))
    cited = "; ".join(filter(None, [clause, settings.get("rounding_note")]))
    steps.append(Step(BY_RULE, f"t_c = {formula}", numbers, f"{total_mm:g} mm", cited))
    return Found(Amount(total_mm), checked, clause, tuple(steps))


def _left_to_class(row: Row) -> Found:
    why = f"from class or the drawings, since {row.clause} gives none for {row.name}"
    return Found(missing=(replace(ADDITION, about=why),))


def _one_side(table: Table, case: Case, face: int) -> list[Row]:
    if case["material"] == f"clad in space {face}":
        return list(table.rows.get("clad", ()))
    row = first(table.rows["one_side"], case, face)
    return [row, *matching(table.rows.get("extra", ()), case, face)] if row else []
