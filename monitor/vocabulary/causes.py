"""What each problem's code stands for, and problems grouped by it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from monitor.vocabulary.problems import Problem, Severity

# Worst first: what may turn a verdict, then what may lose a reading, then what is only untidy.
# A code is never renamed.
CAUSES = {
    "slipped-decimal": "Slipped decimal point",
    "damage-reported": "Damage reported in a remark",
    "damage-unplaced": "Damage reported outside any row",
    "impossible-scantling": "As-built thickness or limit that cannot be right",
    "unit-unclear": "Unit not clear",
    "limit-unclear": "Limit not clear",
    "column-unclear": "Column not clear",
    "unknown-layout": "Headings not understood",
    "thinner-column-ignored": "A thinner column is ignored",
    "figures-ignored": "Numbers outside any table",
    "no-heading": "Numbers with no heading",
    "no-value": "Error cell, or formula with no value",
    "failure-gone": "Below the limit before, and above it now",
    "too-thick": "Thicker than as built",
    "other-as-built": "As-built thickness differs",
    "other-limit": "Limit differs",
    "allowance-is-thickness": "Allowance read as a least thickness",
    "minimum-is-reading": "Minimum read as the lowest reading",
    "unit-inferred": "Unit taken from the numbers",
    "statement-ignored": "Limits stated in words are ignored",
    "printed-result": "Printed diminution differs from the reading",
    "printed-allowance": "Printed allowances differ",
    "copied-figures": "Readings that may be copied",
    "thickness-gained": "Thicker than at another survey",
    "doubled": "Marked as doubled",
    "mark-unclear": "Marked as renewed, but not wholly",
    "repair-in-part": "Renewed only in part",
    "repair-too-thin": "New steel too thin",
    "repair-lesser-grade": "New steel of a lesser grade",
    "left-out-by-revision": "Left out by the revised report",
    "other-ship": "Another ship's name or number",
    "members-removed": "Members leave the ship model",
    "readings-twice": "Two columns of readings",
    "hidden-sheet": "Hidden sheet with a table",
    "hidden-cells": "Hidden rows or columns",
    "struck-through": "Struck-through cells",
    "two-figures": "Two readings in a cell",
    "no-name": "Reading with no member",
    "repeated-name": "One name for two members",
    "two-locations": "One name under two headings",
    "date-as-name": "A name that became a date",
    "section-unnumbered": "Section with no frame number",
    "limits-unused": "Limits that apply to no member",
    "other-position": "A like name at another position",
    "unmatched": "Not matched to the ship model",
    "other-description": "Described differently in an earlier report",
    "unknown-grade": "Steel grade not known",
    "imo-check-digit": "IMO number fails its check digit",
    "column-ignored": "Column or line ignored",
    "saved-answers": "Saved answers were used",
    "stated-once": "Stated once for many rows",
    "members-across": "Members across the top",
    "name-carried-down": "Name written once for several rows",
    "not-averaged": "Rows of one point kept apart",
    "rows-unfilled": "Rows with no reading",
    "total-ignored": "Totals ignored",
    "sheet-ignored": "Sheets ignored",
    "bad-value": "Cannot be read",
    "listed-twice": "Listed twice",
}
_RANKS = {code: rank for rank, code in enumerate(CAUSES)}
# What differs between two messages of one cause: a part's name, a quotation, a number.
_PARTICULAR = re.compile(r"^.*? \([PSC], \w+\)|'[^']*'|\d+(?:[.,]\d+)*")


@dataclass(frozen=True)
class Cause:
    code: str
    severity: Severity
    problems: list[Problem]

    @property
    def count(self) -> int:
        return sum(problem.count for problem in self.problems)

    @property
    def title(self) -> str:
        """With its count: `Thicker than as built (12)`."""
        words = CAUSES.get(self.code) or self.code.replace("-", " ").capitalize() or "Of one kind"
        return f"{words} ({self.count:,})"


def by_cause(problems: Iterable[Problem]) -> list[Cause]:
    """Errors, warnings and notes, each worst first. With no code, like wording is one cause."""
    causes: dict[tuple[Severity, str], Cause] = {}
    for problem in problems:
        key = problem.severity, problem.code or _PARTICULAR.sub("", problem.message)
        causes.setdefault(key, Cause(problem.code, problem.severity, [])).problems.append(problem)
    # A cause that is not ranked may be a grave one, so it stands before the untidy ones.
    unranked = _RANKS["readings-twice"] - 0.5
    return sorted(
        causes.values(),
        key=lambda it: (list(Severity).index(it.severity), _RANKS.get(it.code, unranked)),
    )
