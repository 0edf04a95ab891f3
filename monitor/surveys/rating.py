"""Wastage S-curves, an indicative rating in the style of a condition assessment, and sisters."""

import math

import numpy as np
from numpy.typing import ArrayLike

from monitor.vocabulary.arrays import Floats, settled
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.inputs import Input, Inputs, Scope
from monitor.vocabulary.names import name_key
from monitor.vocabulary.ships import Particulars

# Each society has its own scale, and these defaults were checked against none of them.
CAP_STYLE = Clause("Indicative CAP-style rating", "", checked=False)
RATING_WORDS = {1: "very good", 2: "good", 3: "satisfactory", 4: "poor"}

THRESHOLDS = tuple(
    Input(
        f"Rating {rating} up to (%)",
        Scope.SHIP,
        f"The most of its allowance that a space may have used to be rated {rating}, "
        f"{RATING_WORDS[rating]}. The default is unchecked.",
        low=1,
        high=100,
        default=default,
    )
    for rating, default in ((1, 33.0), (2, 67.0), (3, 100.0))
)
PERCENTILE = Input(
    "Rating percentile (%)",
    Scope.SHIP,
    "A space is rated on the wastage that this share of its readings stays within. "
    "The default is unchecked.",
    low=50,
    high=100,
    default=90.0,
)
SISTER_GROUP = Input(
    "Sister group",
    Scope.SHIP,
    "Ships with the same words here are sisters. "
    "Without it, ships of one type with the same main dimensions are.",
    kind=str,
)
INPUTS: tuple[Input, ...] = (*THRESHOLDS, PERCENTILE, SISTER_GROUP)

_SAME_DIMENSION = 0.005  # sisters' rule lengths differ a little with the draught assigned


def allowance_used_pct(
    *, as_built_mm: ArrayLike, renewal_mm: ArrayLike, gauged_mm: ArrayLike
) -> Floats:
    """0 at or above the as-built thickness, 100 at the renewal limit; NaN with no allowance."""
    allowance_mm = settled(np.subtract(as_built_mm, renewal_mm))
    loss_mm = np.maximum(np.subtract(as_built_mm, gauged_mm), 0)
    return settled(100 * loss_mm / np.where(allowance_mm > 0, allowance_mm, np.nan))


def at_percentile(ascending: Floats, percentile: float) -> float:
    """The nearest-rank value, which is always a reading that was really gauged."""
    if len(ascending) == 0:
        return math.nan
    return float(ascending[math.ceil(round(percentile * len(ascending) / 100, 6)) - 1])


def thresholds_pct(inputs: Inputs) -> tuple[float, ...]:
    return tuple(threshold.number(inputs) for threshold in THRESHOLDS)


def rating(used_pct: float, limits_pct: tuple[float, ...]) -> int | None:
    """1 to 4. A value on a threshold takes the better rating."""
    if math.isnan(used_pct):
        return None
    return 1 + sum(used_pct > limit for limit in limits_pct)


def are_sisters(one: Particulars, other: Particulars) -> bool:
    groups = [str(SISTER_GROUP.of(ship.inputs) or "") for ship in (one, other)]
    if any(groups):
        return name_key(groups[0]) == name_key(groups[1])
    pairs = (
        (one.rule_length_m, other.rule_length_m),
        (one.breadth_m, other.breadth_m),
        (one.depth_m, other.depth_m),
    )
    return (
        bool(one.ship_type)
        and one.ship_type == other.ship_type
        and all(a and b and math.isclose(a, b, rel_tol=_SAME_DIMENSION) for a, b in pairs)
    )
