"""The lightest set of renewals that meets every criterion.

Criteria are nearly linear in the renewals. So an integer programme on their slopes proposes a set,
the full check judges it, and the slopes are taken again where it fell short.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from monitor.vocabulary.arrays import Bools, Floats, Ints, settled

_ATTEMPTS = 12
_SMALL, _SMALL_ATTEMPTS = 20, 60  # so few candidates are searched to the end
_SLACK = 0.15  # of one candidate's gain: how far the slopes may err in that search
_GAP, _NODES = 0.002, 200  # a larger programme stops this near the optimum, or after so much work


@dataclass(frozen=True)
class Choice:
    """A criterion is met when the margin of any one of its routes is not negative."""

    mass_kg: Floats  # of each candidate
    criterion: Ints  # of each route
    margins: Callable[[Bools], Floats]  # the full check: of each route, with these renewed
    slopes: Callable[[Bools], Floats]  # (routes, candidates): the gain of each, near that set

    def unmet(self, margins: Floats) -> Ints:
        return np.setdiff1d(self.criterion, self.criterion[settled(margins) >= 0])


def lightest(choice: Choice) -> Bools:
    """A set that the full check confirms. Criteria that no set can meet are left out of it."""
    nothing = np.zeros(len(choice.mass_kg), dtype=np.bool_)
    failing = choice.unmet(choice.margins(nothing))
    if not len(failing) or not len(nothing):
        return nothing
    # New steel far from a flange can draw the neutral axis away from it, and so do harm.
    helpful = choice.slopes(nothing)[np.isin(choice.criterion, failing)].max(axis=0) > 0
    best = min(helpful, ~nothing, key=lambda most: len(choice.unmet(choice.margins(most))))
    hopeless = choice.unmet(choice.margins(best))
    if np.isin(failing, hopeless).all():
        return nothing
    wanted = ~np.isin(choice.criterion, hopeless)
    small = len(nothing) <= _SMALL

    tried, misses = [nothing], 0
    for _ in range(_SMALL_ATTEMPTS if small else _ATTEMPTS):
        near = tried[-1]
        slopes = choice.slopes(near)[wanted]
        needs = slopes @ near - choice.margins(near)[wanted]
        # A small search lets in sets that the slopes just reject; a large one aims ever higher.
        needs += (-_SLACK if small else 0.02 * misses**2) * np.abs(slopes).max(axis=1)
        ceiling_kg = choice.mass_kg[best].sum() * (1 - (1e-6 if small else _GAP))
        proposed = _solve(choice.mass_kg, slopes, needs, choice.criterion[wanted], tried, small)
        if proposed is None or choice.mass_kg[proposed].sum() > ceiling_kg:
            break
        tried.append(proposed)
        if np.isin(choice.unmet(choice.margins(proposed)), hopeless).all():
            best = proposed
        else:
            misses += 1
    return _without_spare(choice, best, hopeless)


def _without_spare(choice: Choice, chosen: Bools, hopeless: Ints) -> Bools:
    """Drop, heaviest first, whatever the full check can do without."""
    slopes, margins = choice.slopes(chosen), choice.margins(chosen)
    for at in np.argsort(-choice.mass_kg, kind="stable"):
        if not chosen[at] or not np.isin(choice.unmet(margins - slopes[:, at] / 2), hopeless).all():
            continue
        fewer = chosen & (np.arange(len(chosen)) != at)
        left = choice.margins(fewer)
        if np.isin(choice.unmet(left), hopeless).all():
            chosen, margins = fewer, left
    return chosen


def _solve(
    mass_kg: Floats, slopes: Floats, needs: Floats, criterion: Ints, tried: list[Bools], exact: bool
) -> Bools | None:
    """The variables are the candidates, then whether each route is the one relied on."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    routes, count = slopes.shape
    scale = np.maximum(np.abs(slopes).max(axis=1), 1e-12)
    slopes, needs = slopes / scale[:, None], needs / scale
    worst = np.minimum(slopes, 0).sum(axis=1)
    same = (np.unique(criterion)[:, None] == criterion).astype(np.float64)
    earlier = np.array(tried)
    rules = [
        LinearConstraint(np.hstack([slopes, np.diag(worst - needs)]), lb=worst),
        LinearConstraint(np.hstack([np.zeros((len(same), count)), same]), lb=1),
        # Unlike each set already tried, by one candidate at least.
        LinearConstraint(
            np.hstack([1.0 - 2 * earlier, np.zeros((len(earlier), routes))]),
            lb=1 - earlier.sum(axis=1),
        ),
    ]
    solved = milp(
        np.concatenate([mass_kg, np.zeros(routes)]),
        constraints=rules,
        integrality=np.ones(count + routes, dtype=np.int64),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0.0} if exact else {"mip_rel_gap": _GAP, "node_limit": _NODES},
    )
    return None if solved.x is None else np.asarray(solved.x[:count] > 0.5)
