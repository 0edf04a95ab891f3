"""The lightest set of renewals that meets every criterion.

Criteria are nearly linear in the renewals. So a covering problem on their slopes proposes a set,
the full check judges it, and the slopes are taken again where it fell short.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from monitor.planning.covering import Cover
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled

_ATTEMPTS = 12
_SMALL, _SMALL_ATTEMPTS = 18, 100  # so few candidates are searched to the end
_SLACK = 0.15  # the share by which the slopes may err in that search
_LESSONS = 3  # earlier slopes that are kept
_GAP = 0.002  # a larger search stops when it would save less than this share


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
    return _without_spare(choice, _search(choice, best, hopeless), hopeless)


def least_kg(choice: Choice, chosen: Bools) -> float:
    """A floor under the mass of any set that meets the criteria that `chosen` meets.

    Few candidates were searched to the end. For many, it is a bound from covers in which members
    may be renewed in part, on the slopes at `chosen`.
    """
    mass_kg = float(choice.mass_kg[chosen].sum())
    if len(chosen) <= _SMALL or not chosen.any():
        return mass_kg
    margins, slopes = choice.margins(chosen), choice.slopes(chosen)
    met = ~np.isin(choice.criterion, choice.unmet(margins))
    cover = Cover(
        choice.mass_kg, slopes[met], (slopes @ chosen - margins)[met], choice.criterion[met]
    )
    return min(cover.floor_kg(), mass_kg)


def _search(choice: Choice, best: Bools, hopeless: Ints) -> Bools:
    """`best` passes. Returns it, or a lighter set that does."""
    small = len(best) <= _SMALL
    wanted = ~np.isin(choice.criterion, hopeless)
    near = np.zeros_like(best)
    margins, tried = choice.margins(near), [near]
    misses = np.zeros(len(wanted))
    lessons: list[tuple[Floats, Floats, Ints]] = []
    for attempt in range(_SMALL_ATTEMPTS if small else _ATTEMPTS):
        slopes = choice.slopes(near)
        # A small search lets in sets that the slopes just reject; a large one aims ever higher.
        aim = (-_SLACK / 10 if small else 0.02 * misses**2) * np.abs(slopes).max(axis=1)
        if small:
            slopes = slopes + _SLACK * np.abs(slopes) * np.where(near, -1, 1)
        lines = (slopes, slopes @ near - margins + aim, choice.criterion + attempt * len(wanted))
        rows = zip(*lessons, [each[wanted] for each in lines], strict=True)
        cover = Cover(choice.mass_kg, *map(np.concatenate, rows))
        proposed = cover.lightest_untried(tried) if small else cover.light()
        ceiling_kg = choice.mass_kg[best].sum() * (1 - (1e-6 if small else _GAP))
        if proposed is None or choice.mass_kg[proposed].sum() > ceiling_kg:
            break
        # A criterion with a corner, such as the weaker of two sides, needs both of its slopes.
        if attempt and (short := wanted & np.isin(choice.criterion, choice.unmet(margins))).any():
            lessons = [*lessons[-_LESSONS:], (lines[0][short], lines[1][short], lines[2][short])]
        near, margins = proposed, choice.margins(proposed)
        tried.append(near)
        missed = wanted & np.isin(choice.criterion, choice.unmet(margins))
        misses += missed
        if not missed.any():
            best = near
    return best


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
