"""What one spell's own gaugings say about each onset and rate.

gauged loss = rate * exposure(age) + wander - mill excess + the survey's shift + gauge error.
All but the first term are Gaussian, so the likelihood is a parabola in the rate for each onset.
"""

from dataclasses import dataclass, replace

import numpy as np

from monitor.forecast.curves import ONSETS, RATES, Curve, Weights
from monitor.forecast.priors import Priors
from monitor.forecast.spells import Spells
from monitor.vocabulary.arrays import Floats

_WANDER = 0.07  # of each step's loss: steel follows no curve exactly
_OLD_WANDER, _RECENT_YEARS = 0.4, 12.0  # and what it lost long ago says little of its rate now
_GRID_SHARE, _GRID_RATE = 0.04, 0.03  # of the steps of `RATES`
_UNKNOWN_START_MM = 5.0
_MISFIT = 12.0  # of chi-square, above the number of gaugings
_SHARED_ERROR = 0.1  # the share of a reading's variance that more readings do not average away
_MILL_SPREAD_MM = 0.1
_POWERS = RATES ** np.arange(4)[:, None]
# How far the estimates may move from the priors: mill excess in mm, then logs of two spreads.
_DOUBT = (0.15, 0.8, 0.3)


@dataclass(frozen=True)
class Errors:
    """What lies between the steel's loss and the readings in a report."""

    mill_excess_mm: float
    mill_spread_mm: float
    gauge_error_mm: float
    shift_mm: Floats  # for each survey; positive if it reads too thin

    @classmethod
    def expected(cls, priors: Priors, surveys: int) -> "Errors":
        return cls(priors.mill_excess_mm, _MILL_SPREAD_MM, priors.gauge_error_mm, np.zeros(surveys))

    def as_vector(self) -> Floats:
        spreads = np.log([self.mill_spread_mm, self.gauge_error_mm])
        return np.concatenate([[self.mill_excess_mm], spreads, self.shift_mm])

    def surprise(self, priors: Priors) -> tuple[Floats, Floats]:
        """How far each entry of the vector is from its prior, in doubts; and those doubts."""
        surveys = len(self.shift_mm)
        doubt = np.concatenate([_DOUBT, np.full(surveys, max(priors.survey_shift_mm, 1e-6))])
        return (self.as_vector() - self.expected(priors, surveys).as_vector()) / doubt, doubt


def mean_variance(gauge_error_mm: float, points: Floats) -> Floats:
    """Of the mean of so many readings."""
    return gauge_error_mm**2 * (_SHARED_ERROR + (1 - _SHARED_ERROR) / np.maximum(points, 1))


class Evidence:
    def __init__(self, spells: Spells, errors: Errors, curve: Curve) -> None:
        self.spells, self.errors, self.curve = spells, errors, curve
        seen = spells.points > 0
        self._noise = mean_variance(errors.gauge_error_mm, spells.points)
        step_mm = np.diff(spells.loss_mm, axis=1, prepend=0)
        # A gain that no error explains is an unrecorded renewal or a wrong reading, not a trend.
        gain = step_mm < -4 * np.sqrt(2 * self._noise + errors.mill_spread_mm**2)
        share = np.where(spells.age[:, -1:] - spells.age > _RECENT_YEARS, _OLD_WANDER, _WANDER)
        wander = np.cumsum(np.where(gain, step_mm, share * np.maximum(step_mm, 0)) ** 2, axis=1)
        start = np.where(spells.start_known, errors.mill_spread_mm, _UNKNOWN_START_MM) ** 2
        columns = np.arange(seen.shape[1])
        real = start[:, None, None] + wander[:, np.minimum.outer(columns, columns)]
        # A true rate lies between those of the grid, which very exact readings would show up.
        between = _GRID_SHARE * (np.maximum(spells.loss_mm, 0) + _GRID_RATE * spells.age)
        real += between[:, :, None] * between[:, None, :]
        both = seen[:, :, None] & seen[:, None, :]
        covariance = real * both
        covariance[:, columns, columns] += np.where(seen, self._noise, 1)
        inverse, log_determinant = _invert(covariance)
        self._precision = inverse * both
        self._last = real[:, -1]
        self._loss = spells.loss_mm + errors.mill_excess_mm - errors.shift_mm[spells.survey]
        self._exposure = curve.exposure(spells.age)
        self._weighted = self._precision @ self._exposure
        self._own = np.einsum("njk,nk->nj", self._precision, self._loss)
        self._square = np.einsum("njc,njc->nc", self._exposure, self._weighted)
        self._linear = np.einsum("nj,njc->nc", self._loss, self._weighted)
        best = np.clip(self._linear / np.maximum(self._square, 1e-9), 0, RATES[-1])
        self._peak = (best * (self._linear - best * self._square / 2)).max(axis=1)
        misfit = (self._own * self._loss).sum(axis=1) - 2 * self._peak
        # A spell that no curve fits, as with a slipped digit, is doubted. Else it alone would
        # choose the whole ship's curve.
        gaugings = seen.sum(axis=1)
        doubt = np.maximum(misfit / (gaugings + _MISFIT), 1)
        wild = np.flatnonzero(doubt > 1)
        for terms in (self._precision, self._weighted, self._own, self._square, self._linear):
            terms[wild] = (terms[wild].T / doubt[wild]).T
        self._peak /= doubt
        self._last = self._last * doubt[:, None]
        self._scale = -0.5 * float(
            (log_determinant + gaugings * np.log(doubt) + misfit / doubt).sum()
        )

    def likelihood(self) -> tuple[Weights, float]:
        """Scaled so that each spell's best state has about 1; and the log of the whole scale."""
        peak, linear, square = self._peak[:, None], self._linear, self._square
        terms = np.empty((len(peak), len(ONSETS), 3), dtype=np.float32)
        terms[..., 0], terms[..., 1], terms[..., 2] = -peak, linear, -square / 2
        logs = terms.reshape(-1, 3) @ _POWERS[:3].astype(np.float32)
        # The floor keeps products clear of subnormal numbers, which are very slow.
        np.clip(logs, -30, 1, out=logs)
        return np.exp(logs, out=logs).reshape(-1, len(ONSETS), len(RATES)), self._scale

    def latest_loss(self) -> tuple[Floats, Floats, Floats]:
        """True loss at the latest gauging is `base + rate * slope[onset]`, with this variance."""
        gain = np.einsum("nj,njk->nk", self._last, self._precision)
        base = np.einsum("nj,nj->n", gain, self._loss) - self.errors.mill_excess_mm
        slope = self._exposure[:, -1] - np.einsum("nj,njc->nc", gain, self._exposure)
        return base, slope, self._last[:, -1] - np.einsum("nj,nj->n", gain, self._last)

    def better_errors(self, moments: Floats, priors: Priors, weight: float) -> Errors:
        """One scoring step (Berndt, Hall, Hall and Hausman) towards the most probable errors."""
        spells, errors = self.spells, self.errors
        own = self._own
        fitted = np.einsum("njc,nc->nj", self._weighted, moments[..., 1])
        residual = own - fitted

        def mean_square(own: Floats, fitted: Floats, weighted: Floats) -> Floats:
            second = np.einsum("n...c,nc->n...", weighted**2, moments[..., 2])
            return np.asarray(own**2 - 2 * own * fitted + second)

        each = mean_square(own, fitted, self._weighted) - np.einsum("njj->nj", self._precision)
        together = mean_square(own.sum(1), fitted.sum(1), self._weighted.sum(1))
        together -= self._precision.sum(axis=(1, 2))
        scores = np.zeros((len(spells), 3 + len(errors.shift_mm)))
        scores[:, 0] = -residual.sum(axis=1)
        scores[:, 1] = np.minimum(errors.mill_spread_mm**2 * together * spells.start_known, 12)
        scores[:, 2] = np.minimum((self._noise * each).sum(axis=1), 12)
        np.add.at(scores, (np.arange(len(spells))[:, None], 3 + spells.survey), residual)

        now = errors.as_vector()
        surprise, doubt = errors.surprise(priors)
        information = weight * self._information(scores) + np.diag(doubt**-2)
        new = now + np.linalg.solve(information, weight * scores.sum(axis=0) - surprise / doubt)
        spreads = np.exp(np.clip(new[1:3], now[1:3] - 0.7, now[1:3] + 0.7))
        return replace(
            errors,
            mill_excess_mm=float(new[0]),
            mill_spread_mm=max(float(spreads[0]), 0.02),
            gauge_error_mm=max(float(spreads[1]), priors.gauge_error_mm / 2),
            shift_mm=new[3:],
        )

    def _information(self, scores: Floats) -> Floats:
        """The scores' own estimate, kept within what the readings can hold.

        Unchecked, it makes steps creep where the gauge is far rougher than was thought, and
        overshoot where the readings all agree.
        """
        sharpness = np.einsum("njj->nj", self._precision)
        information = scores.T @ scores
        diagonal = information.diagonal().copy()
        information[1:3] = information[:, 1:3] = 0  # the spreads say nothing of the offsets
        diagonal[0] = max(diagonal[0], 0.3 * self._precision.sum())
        diagonal[2] = min(diagonal[2], 2 * ((self._noise * sharpness) ** 2).sum())
        by_survey = np.bincount(self.spells.survey.ravel(), sharpness.ravel(), len(diagonal) - 3)
        diagonal[3:] = np.maximum(diagonal[3:], 0.5 * by_survey)
        np.fill_diagonal(information, diagonal)
        return np.asarray(information)


def _invert(matrices: Floats) -> tuple[Floats, Floats]:
    """Inverses and log determinants, by sweeping all at once: LAPACK is slow on tiny matrices."""
    swept = np.ascontiguousarray(matrices.transpose(1, 2, 0))
    log_determinant = np.zeros(len(matrices))
    for k in range(len(swept)):
        pivot, row = swept[k, k].copy(), swept[k] / swept[k, k]
        log_determinant += np.log(pivot)
        swept -= row[:, None] * swept[k]
        swept[k], swept[:, k], swept[k, k] = row, row, -1 / pivot
    return -np.ascontiguousarray(swept.transpose(2, 0, 1)), log_determinant


def rate_moments(posterior: Weights) -> Floats:
    """For each spell and onset: its probability, times the mean of the rate to powers 0 to 3."""
    flat = posterior.reshape(-1, len(RATES)) @ _POWERS.T.astype(np.float32)
    moments = flat.reshape(-1, len(ONSETS), 4).astype(np.float64)
    return np.asarray(moments / moments[..., 0].sum(axis=1)[:, None, None])
