"""Where a ratio reaches 1, for many items at once."""

from collections.abc import Callable

import numpy as np

from monitor.vocabulary.arrays import Floats

MOST_USE = 99.0  # stands for a member that fails with no hull-girder load at all


def reaches_one(
    ratio: Callable[[Floats], Floats], safe: Floats, failed: Floats, halvings: int
) -> Floats:
    """Between `safe`, where `ratio` is at most 1, and `failed`, where it is more. Else NaN.

    Both are above nought. The last bracket is closed by a straight line.
    """
    under, over = ratio(safe), ratio(failed)
    bracketed = (under <= 1) & (over > 1)
    for _ in range(halvings):
        trial = np.sqrt(safe * failed)
        found = ratio(trial)
        holds = found <= 1
        safe, under = np.where(holds, trial, safe), np.where(holds, found, under)
        failed, over = np.where(holds, failed, trial), np.where(holds, over, found)
    under, over = np.where(bracketed, under, np.nan), np.where(bracketed, over, np.nan)
    return np.asarray(safe + (failed - safe) * (1 - under) / (over - under))
