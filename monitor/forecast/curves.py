"""The curves that a part's loss may follow, and how far like members stray from each other.

Loss is nil until an onset, and then grows at `rate * (1 + years since onset / 5) ** bend`. Onset,
bend and rate each lie on a grid, so every posterior is a finite sum: no sampling is needed.
Weights over the grid are arrays of shape (rows, onsets, rates).
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from monitor.vocabulary.arrays import Floats

Weights = NDArray[np.float32]

ONSETS = np.array([0, 1, 2, 3, 4, 5, 6, 7, 8.5, 10, 12, 15, 19, 25.0])
# From levelling off, through straight, to quickening; with the odds on each before any gauging.
BENDS = {-1.6: 0.08, -0.9: 0.12, -0.4: 0.2, 0.0: 0.45, 0.6: 0.15}
# A rate is the mean over the ten years after the onset, in mm a year.
RATES = 0.03 * np.expm1(0.1 * np.arange(40))
TYPICAL_RATES = np.geomspace(0.005, 0.6, 24)  # of a group, or of a ship
_BEND_YEARS, _RATE_YEARS = 5.0, 10.0
_STRAY = 0.003  # the share of members, or groups, that are unlike the rest


def exposure(age: ArrayLike, bend: float) -> Floats:
    """Loss at each age for a rate of 1, with a further last axis for the onsets."""
    ages, index = np.unique(np.asarray(age, dtype=np.float64), return_inverse=True)
    grown = (1 + np.maximum(ages[:, None] - ONSETS, 0) / _BEND_YEARS) ** (1 + bend) - 1
    loss = _RATE_YEARS * grown / ((1 + _RATE_YEARS / _BEND_YEARS) ** (1 + bend) - 1)
    return np.asarray(loss[index.reshape(np.shape(age))])


def _rows_of_one(weights: Floats, stray: float = _STRAY) -> Floats:
    shares = weights / weights.sum(axis=-1, keepdims=True)
    return np.asarray((1 - stray) * shares + stray / weights.shape[-1])


def onsets_around(centre: ArrayLike, spread_years: float) -> Floats:
    apart = (ONSETS - np.asarray(centre)[..., None]) / spread_years
    return _rows_of_one(np.exp(-0.5 * apart**2) * np.gradient(ONSETS))


def typical_rates_around(centre: ArrayLike, log_spread: float) -> Floats:
    apart = np.log(TYPICAL_RATES / np.asarray(centre)[..., None]) / log_spread
    return _rows_of_one(np.exp(-0.5 * apart**2))


def rates_around_typical(variation: float, long_tailed: bool) -> Floats:
    """A part's rate, given its group's mean: lognormal if long-tailed, else gamma."""
    slices = 8  # each cell is summed in slices, because the lowest cells span a wide ratio
    fine = 0.03 * np.expm1(0.1 * ((np.arange(len(RATES) * slices) + 0.5) / slices - 0.5))
    ratio = np.maximum(fine, 1e-9) / TYPICAL_RATES[:, None]
    if long_tailed:
        log_variance = np.log1p(variation**2)
        density = -((np.log(ratio) + log_variance / 2) ** 2) / (2 * log_variance) - np.log(ratio)
    else:
        density = (np.log(ratio) - ratio) / variation**2 - np.log(ratio)
    density = np.where(fine > 0, density, -np.inf)
    mass = np.exp(density - density.max(axis=1, keepdims=True)) * (fine + 0.03)
    return _rows_of_one(mass.reshape(len(TYPICAL_RATES), -1, slices).sum(axis=2), _STRAY)


class Scatter:
    """The chance of each state of a child (a part, a group), given its parent's state."""

    def __init__(self, onset_years: float, rates: Floats) -> None:
        self._onsets = onsets_around(ONSETS, onset_years).astype(np.float32)
        self._rates = rates.astype(np.float32)

    def up(self, likelihood: Weights) -> Weights:
        """Children's likelihoods, as likelihoods of their parent's state."""
        flat = likelihood.reshape(-1, self._rates.shape[1]) @ self._rates.T
        return self._onsets @ flat.reshape(-1, len(ONSETS), self._rates.shape[0])

    def down(self, belief: Weights) -> Weights:
        """Beliefs about parents, as priors for a child."""
        flat = (self._onsets.T @ belief).reshape(-1, self._rates.shape[0]) @ self._rates
        return flat.reshape(-1, len(ONSETS), self._rates.shape[1])
