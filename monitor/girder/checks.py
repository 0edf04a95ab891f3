"""A figure set against its limit."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from monitor.vocabulary.arrays import settled
from monitor.vocabulary.clauses import Clause


@dataclass(frozen=True)
class Figure:
    """One of the ways to meet a check that has several."""

    name: str
    value: float | None
    limit: float | None
    unit: str


@dataclass(frozen=True)
class Check:
    """`passed` is None when it cannot be told, and `note` then says why.

    `margin_pct` is how far the capacity exceeds the need, as a share of the need: 0 on the limit,
    negative beyond it. It can be compared between checks and over time.
    """

    name: str
    value: float | None
    limit: float | None
    unit: str
    passed: bool | None
    rule: str
    decides: bool  # an in-service criterion; otherwise an engineering margin
    at_least: bool  # the limit is a floor; otherwise a ceiling
    margin_pct: float | None
    unchecked: bool  # rests on a value that was not checked against the rule's text
    note: str = ""
    routes: tuple[Figure, ...] = ()  # any one is enough; value and limit are of the best
    reason: str = ""  # the part of the note that says why it cannot be told
    doubt: str = ""  # why it could not pass, however good its figure


def known(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def sentences(*parts: str) -> str:
    return " ".join(dict.fromkeys(filter(None, parts)))


def share_words(share: float) -> str:
    """Rounded down, so that 100% means all."""
    return f"{math.floor(float(settled(100 * share)))}%"


def judge(
    name: str,
    value: float,
    limit: float,
    unit: str,
    clause: Clause,
    *,
    at_least: bool,
    decides: bool = False,
    unknown: str = "",
    doubt: str = "",
    note: str = "",
    routes: tuple[Figure, ...] = (),
) -> Check:
    """`unknown` says why there is no answer; `doubt`, why a failure stands but a pass does not."""
    margin_pct, passed = None, None
    capacity, need = (value, limit) if at_least else (limit, value)
    if not unknown and math.isfinite(capacity) and math.isfinite(need):
        passed = bool(need <= 0 or settled(100 * capacity / need) >= 100)
        margin_pct = float(settled(100 * capacity / need - 100)) if need > 0 else None
        if doubt and passed:
            margin_pct, passed = None, None
    return Check(
        name=name,
        value=known(value),
        limit=known(limit),
        unit=unit,
        passed=passed,
        rule=str(clause),
        decides=decides,
        at_least=at_least,
        margin_pct=margin_pct,
        unchecked=not clause.checked,
        note=sentences(unknown, doubt, note),
        routes=routes,
        reason=sentences(unknown, doubt) if passed is None else "",
        doubt=doubt,
    )


def verdict(checks: Iterable[Check]) -> bool | None:
    """False if an in-service criterion fails; True only if there are some and all pass."""
    results = {check.passed for check in checks if check.decides}
    if False in results:
        return False
    return True if results == {True} else None


def tightest(checks: Iterable[Check]) -> Check | None:
    """The check with the least margin."""
    judged = [check for check in checks if check.margin_pct is not None]
    return min(judged, key=lambda check: check.margin_pct or 0.0, default=None)
