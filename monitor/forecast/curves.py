"""The curves that a part's loss may follow, and how far like members stray from each other.

Loss is nil until an onset, and then grows at a rate that keeps the shape of one of `CURVES`.
Onset, curve and rate each lie on a grid, so every posterior is a finite sum: nothing is sampled.
Weights over the grid are arrays of shape (rows, onsets, rates).
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from monitor.vocabulary.arrays import Floats

Weights = NDArray[np.float32]

ONSETS = np.array([0, 1, 2, 3, 4, 5, 6, 7, 8.5, 10, 12, 15, 19, 25.0])
# A rate is the mean over the ten years after the onset, in mm a year.
RATES = 0.03 * np.expm1(0.1 * np.arange(40))
TYPICAL_RATES = np.geomspace(0.005, 0.6, 24)  # of a group, or of a ship
_RATE_YEARS = 10.0
_STRAY = 0.003  # the share of members, or groups, that are unlike the rest
_PACE_YEARS = (0, 1, 2.5, 5, 10, 15, 25, 50)  # since the onset
_FINE_YEARS = np.arange(0, 300, 0.25)


class Curve:
    def __init__(self, odds: float, paces: tuple[float, ...]) -> None:
        """`odds` are those before any gauging; `paces` are relative rates at `_PACE_YEARS`."""
        self.odds = odds
        steps = np.interp((_FINE_YEARS[:-1] + _FINE_YEARS[1:]) / 2, _PACE_YEARS, paces)
        loss = np.append(0, np.cumsum(steps))
        self._loss = loss * _RATE_YEARS / np.interp(_RATE_YEARS, _FINE_YEARS, loss)

    def exposure(self, age: ArrayLike) -> Floats:
        """Loss at each age for a rate of 1, with a further last axis for the onsets."""
        ages, index = np.unique(np.asarray(age, dtype=np.float64), return_inverse=True)
        loss = np.interp(ages[:, None] - ONSETS, _FINE_YEARS, self._loss)
        return np.asarray(loss[index.reshape(np.shape(age))])


STRAIGHT = Curve(0.45, (1, 1, 1, 1, 1, 1, 1, 1))
# None stops, and none quickens for ever: a few surveys could never vouch for either.
CURVES = (
    Curve(0.04, (4, 1.6, 1.05, 0.75, 0.53, 0.43, 0.35, 0.3)),  # fast at first
    Curve(0.12, (1, 0.92, 0.8, 0.64, 0.41, 0.26, 0.17, 0.15)),  # levelling off
    Curve(0.12, (1.3, 1.05, 0.88, 0.74, 0.62, 0.55, 0.5, 0.45)),  # slowing
    STRAIGHT,
    Curve(0.27, (0.35, 0.48, 0.68, 0.88, 1.04, 1.1, 1.15, 1.15)),  # quickening
)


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
