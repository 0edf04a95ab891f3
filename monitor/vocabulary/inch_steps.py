"""A rule's working for a ship that is gauged in inches.

The arithmetic stays in millimetres, because the rules' constants are in them.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from monitor.vocabulary.clauses import Step
from monitor.vocabulary.units import MM_PER_INCH

_MILLIMETRES = re.compile(r"(?<![\w.,])(-?\d+(?:\.\d+)?) mm\b(?![/²³^])")
_ARITHMETIC = Step("Units", "", "", "Results are in inches. The rules work in millimetres.")


def inches_first(words: str) -> str:
    """`0.375 in (9.525 mm)` for `9.525 mm`."""
    return _MILLIMETRES.sub(lambda it: f"{float(it[1]) / MM_PER_INCH:.3f} in ({it[0]})", words)


def steps_in_unit(steps: Sequence[Step], unit: str) -> list[Step]:
    if unit != "in" or not steps:
        return list(steps)
    return [_ARITHMETIC, *(replace(it, result=inches_first(it.result)) for it in steps)]
