"""How any engineering margin is judged, whichever rule sets it."""

import math

from monitor.girder.analysis import Analysis
from monitor.girder.checks import Check, judge, sentences
from monitor.girder.measured import WHOLE_SECTION
from monitor.girder.service import few_readings, no_readings, unchecked_if
from monitor.girder.usage import Usage
from monitor.vocabulary.clauses import Clause

BOTH_FLANGES = ("deck zone", "bottom zone")
NEUTRAL = ("neutral-axis zone",)


def margin(
    state: Analysis,
    name: str,
    figures: tuple[float, float, str],
    clause: Clause,
    regions: tuple[str, ...],
    *unknown: str,
    at_least: bool = False,
    doubt: str = "",
    note: str = "",
) -> Check:
    """`figures` are the value, the limit and their unit. `regions` must have readings."""
    value, limit, unit = figures
    blind = no_readings(state.measured, regions)
    if blind and unit == "kNm":  # there the limit is what comes from the steel
        limit = math.nan
    elif blind:
        value = math.nan
    # Every stress and capacity rests on the whole section's inertia and neutral axis.
    thin = "" if blind else few_readings(state.measured, (*regions, WHOLE_SECTION))
    reasons = sentences(blind, *unknown)
    doubts = (state.model.steel_in_doubt, thin, doubt)
    return judge(
        name,
        value,
        limit,
        unit,
        clause,
        at_least=at_least,
        unknown=reasons,
        doubt=sentences(*(one for one in doubts if one not in reasons)),
        note=note,
    )


def with_loads(state: Analysis, clause: Clause, *ways: str) -> Clause:
    """A check on the rule's least still-water moment rests on unchecked values."""
    return unchecked_if(clause, any(way in state.loads.rule_minimum for way in ways))


def worst(
    state: Analysis, usage: Usage | None, unit: str = "N/mm2"
) -> tuple[tuple[float, float, str], str]:
    """The figures of the most used item, and a note that names it."""
    if usage is None or (at := usage.worst) is None:
        return (math.nan, math.nan, unit), ""
    name = state.model.members["name"].iloc[usage.row[at]]
    over = len(set(usage.row[usage.use > 1 + 1e-8].tolist()))
    note = f"Worst in {name}{f': {usage.mode[at]}' if usage.mode[at] else ''}."
    note += f" {over} members are over their limit." if over > 1 else ""
    return (usage.value[at], usage.limit[at], usage.unit), note
