"""Sharing evidence between like members: parts within a group, groups within the ship.

Each level has an onset and a typical rate. Evidence passes up the tree and beliefs pass
back down. How widely the children scatter, and the gauging errors, are those that best explain a
sample of the ship. All this is done for each curve, and the curves are then weighed.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from monitor.forecast import curves
from monitor.forecast.curves import CURVES, ONSETS, STRAIGHT, TYPICAL_RATES, Curve, Scatter, Weights
from monitor.forecast.evidence import Errors, Evidence, rate_moments
from monitor.forecast.priors import Priors
from monitor.forecast.spells import Spells
from monitor.vocabulary.arrays import Bools, Floats, Ints

_SAMPLE = 1000  # spells from which the scatter and the errors are estimated
_GROUP_SAMPLE = 60  # spells that speak for a group; more would only sharpen the model's own faults
_TRUSTED = 20  # likewise the spells that count against the priors on the errors
_ROUNDS = 3
# The weight of the sample's word on the curve, after one, two and more surveys. It takes three to
# tell a quickening loss from a late onset.
_CURVE_TRUST = (0.0, 1.5, 4.0)
_LEAST_ODDS = 0.08  # a curve less likely than this is left out
_CHUNK = 1024  # spells whose weights fit in the processor's cache

# Choices of scatter. The search starts from, and leans towards, `_USUAL`.
_PART_ONSET_YEARS = (1.0, 1.7, 2.5, 4.0)
_PART_VARIATION = (0.15, 0.25, 0.37, 0.5, 0.65, 0.85, 1.1, 1.5)
_LONG_TAILED = (False, True)
_GROUP_ONSET_YEARS = (0.7, 1.8, 3.5)
_GROUP_LOG_SPREAD = (0.15, 0.3, 0.5, 0.8)
_CHOICES = (_PART_ONSET_YEARS, _PART_VARIATION, _LONG_TAILED, _GROUP_ONSET_YEARS, _GROUP_LOG_SPREAD)
_USUAL = (1, 3, 1, 1, 2)
_SHIP_ONSET_YEARS, _SHIP_LOG_SPREAD, _SPACE_ONSET_YEARS = 3.0, 0.6, 2.0

Choice = tuple[int, ...]


class _Estimate(NamedTuple):
    errors: Errors
    choice: Choice
    score: float  # log probability, up to a constant


@dataclass(frozen=True)
class Pool:
    """What the whole ship says about each group, if its loss follows this curve."""

    curve: Curve
    odds: float
    errors: Errors
    part_scatter: Scatter
    beliefs: Weights  # for each group
    counted: Bools  # groups heard in full

    def posteriors(self, spells: Spells) -> Iterator[tuple[Ints, Evidence, Floats]]:
        """Rows, their evidence and their `rate_moments`, a chunk at a time."""
        order = np.argsort(spells.group, kind="stable")
        counted = self.counted[spells.group[order]]
        for rows in _chunks(order[counted]):
            evidence = Evidence(spells[rows], self.errors, self.curve)
            likelihood, _ = evidence.likelihood()
            # Its own evidence is taken back out of its group's belief, so as to count once.
            others = self.beliefs[spells.group[rows]] / self.part_scatter.up(likelihood)
            yield rows, evidence, rate_moments(likelihood * self.part_scatter.down(others))
        for rows in _chunks(order[~counted]):
            evidence = Evidence(spells[rows], self.errors, self.curve)
            groups, index = np.unique(spells.group[rows], return_inverse=True)
            prior = self.part_scatter.down(self.beliefs[groups])[index]
            yield rows, evidence, rate_moments(evidence.likelihood()[0] * prior)


def pool(spells: Spells, coating_years: Floats, priors: Priors) -> list[Pool]:
    """A pool for each likely curve. `coating_years` is each group's own coating life, or NaN."""
    gauged = np.flatnonzero(spells.gaugings > 0)
    turn, size = _queue(spells, gauged, len(coating_years))
    sample = spells[_sample(spells, gauged, turn, size)]
    start = _Estimate(Errors.expected(priors, int(spells.survey.max()) + 1), _USUAL, 0.0)
    straight = _estimate(sample, STRAIGHT, start, coating_years, priors)
    # In a small sample, no spell may count more than once.
    trust = min(_CURVE_TRUST[sample.depth - 1], max(len(sample) / _TRUSTED, 1))
    estimates = [
        _estimate(sample, curve, straight, coating_years, priors) if trust else straight
        for curve in CURVES
    ]
    scores = trust * np.array([estimate.score for estimate in estimates])
    odds = np.array([curve.odds for curve in CURVES]) * np.exp(scores - scores.max())
    odds[odds < _LEAST_ODDS * odds.sum()] = 0

    heard = gauged[turn < _GROUP_SAMPLE]
    heard = heard[np.argsort(spells.group[heard], kind="stable")]
    ship, pools = _Ship(priors, coating_years), []
    for curve, share, (errors, choice, _) in zip(CURVES, odds / odds.sum(), estimates, strict=True):
        if share == 0:
            continue
        scatter = _part_scatter(choice[:3])
        logs = np.zeros((len(size), len(ONSETS), len(TYPICAL_RATES)), dtype=np.float32)
        for rows in _chunks(heard):
            likelihood, _ = Evidence(spells[rows], errors, curve).likelihood()
            groups, summed = _sum_by_group(np.log(scatter.up(likelihood)), spells.group[rows])
            logs[groups] += summed
        beliefs, _ = ship.beliefs(logs, _group_scatter(choice[3:]))
        pools.append(Pool(curve, share, errors, scatter, beliefs, size <= _GROUP_SAMPLE))
    return pools


def _queue(spells: Spells, rows: Ints, groups: int) -> tuple[Ints, Ints]:
    """Each row's turn in a queue for its group, and the groups' sizes.

    The front of a queue spreads evenly over the group's range of loss, whatever the rows' order.
    """
    group = spells.group[rows]
    size = np.bincount(group, minlength=groups)
    first = np.cumsum(size) - size
    rank, turn = np.empty((2, len(rows)), dtype=np.int64)
    by_loss = np.lexsort((*spells.loss_mm[rows].T, group))
    rank[by_loss] = np.arange(len(rows)) - first[group[by_loss]]
    golden = (np.sqrt(5) - 1) / 2
    queue = np.lexsort(((rank + 1) * golden % 1, group))
    turn[queue] = np.arange(len(rows)) - first[group[queue]]
    return turn, size


def _sample(spells: Spells, rows: Ints, turn: Ints, size: Ints) -> Ints:
    """About `_SAMPLE` rows, sorted by group: from every group if each can give enough."""
    depths = np.arange(_SAMPLE // 50, _SAMPLE + 1, 10)
    enough = np.minimum(size, depths[:, None]).sum(axis=1) >= _SAMPLE
    depth = depths[np.argmax(enough)] if enough.any() else _SAMPLE
    stride = max(int(np.minimum(size, depth).sum()) // _SAMPLE, 1)
    chosen_groups = (np.cumsum(size > 0) - 1) % stride == 0
    sample = rows[(turn < depth) & chosen_groups[spells.group[rows]]]
    return np.asarray(sample[np.argsort(spells.group[sample], kind="stable")])


def _estimate(
    sample: Spells, curve: Curve, start: _Estimate, coating_years: Floats, priors: Priors
) -> _Estimate:
    groups, group = np.unique(sample.group, return_inverse=True)
    ship = _Ship(priors, coating_years[groups])
    weight = min(1, _TRUSTED / len(sample))
    errors, choice, _ = start
    tried = []
    for round_ in range(_ROUNDS):
        evidence = Evidence(sample, errors, curve)
        likelihood, scale = evidence.likelihood()
        if round_ == 1:
            choice = _climb(choice, likelihood, group, ship)
        scatter = _part_scatter(choice[:3])
        upward = scatter.up(likelihood)
        _, logs = _sum_by_group(np.log(upward), group)
        beliefs, fit = ship.beliefs(logs, _group_scatter(choice[3:]))
        surprise, _ = errors.surprise(priors)
        score = weight * (fit + scale) - float(surprise @ surprise) / 2
        tried.append(_Estimate(errors, choice, score))
        if round_ < _ROUNDS - 1:
            moments = rate_moments(likelihood * scatter.down(beliefs[group] / upward))
            errors = evidence.better_errors(moments, priors, weight)
        if sample.depth == 1:  # one survey cannot tell an offset from a loss
            expected = Errors.expected(priors, len(errors.shift_mm))
            errors = replace(
                errors, mill_excess_mm=expected.mill_excess_mm, shift_mm=expected.shift_mm
            )
    return max(tried, key=lambda estimate: estimate.score)


def _climb(choice: Choice, likelihood: Weights, group: Ints, ship: "_Ship") -> Choice:
    """Move each choice of scatter in turn, while the sample grows more probable."""

    @lru_cache
    def logs(part_choice: Choice) -> Weights:
        return _sum_by_group(np.log(_part_scatter(part_choice).up(likelihood)), group)[1]

    @lru_cache
    def score(tried: Choice) -> float:
        unusual = float(np.sum(np.subtract(tried, _USUAL) ** 2))
        return ship.beliefs(logs(tried[:3]), _group_scatter(tried[3:]))[1] - unusual / 2

    for axis in (1, 2, 1, 0, 1, 3, 4):  # a wrong spread of rates would pass for one of onsets
        for step in (-1, 1):
            while 0 <= choice[axis] + step < len(_CHOICES[axis]):
                tried = (*choice[:axis], choice[axis] + step, *choice[axis + 1 :])
                if score(tried) <= score(choice):
                    break
                choice = tried
    return choice


@lru_cache
def _part_scatter(choice: Choice) -> Scatter:
    rates = curves.rates_around_typical(_PART_VARIATION[choice[1]], _LONG_TAILED[choice[2]])
    return Scatter(_PART_ONSET_YEARS[choice[0]], rates)


@lru_cache
def _group_scatter(choice: Choice) -> Scatter:
    rates = curves.typical_rates_around(TYPICAL_RATES, _GROUP_LOG_SPREAD[choice[1]])
    return Scatter(_GROUP_ONSET_YEARS[choice[0]], rates)


class _Ship:
    """The top of the tree."""

    def __init__(self, priors: Priors, coating_years: Floats) -> None:
        onsets = curves.onsets_around(priors.coating_years, _SHIP_ONSET_YEARS)
        rates = curves.typical_rates_around(priors.rate_mm_per_year, _SHIP_LOG_SPREAD)
        self._log_prior = np.log(np.outer(onsets, rates))
        self._own = np.flatnonzero(np.isfinite(coating_years))
        own_onsets = curves.onsets_around(coating_years[self._own], _SPACE_ONSET_YEARS)
        self._own_onsets = own_onsets[:, :, None]

    def beliefs(self, logs: Weights, scatter: Scatter) -> tuple[Weights, float]:
        """From the groups' log likelihoods: beliefs about them, and the log of the evidence."""
        likelihood, scale = _exp(logs)
        heard = likelihood.copy()
        # A group with its own coating life neither learns its onset from the ship nor teaches it.
        heard[self._own] = (heard[self._own] * self._own_onsets).sum(axis=1, keepdims=True)
        upward = np.log(scatter.up(heard))
        whole = self._log_prior + upward.sum(axis=0, dtype=np.float64)
        prior = scatter.down(_exp((whole - whole.max()).astype(np.float32) - upward)[0])
        prior[self._own] = prior[self._own].sum(axis=1, keepdims=True) * self._own_onsets
        beliefs = prior * likelihood
        beliefs /= beliefs.sum(axis=(1, 2), keepdims=True)
        evidence = scale.sum(dtype=np.float64) + np.logaddexp.reduce(whole, axis=None)
        return np.maximum(beliefs, np.float32(1e-20)), float(evidence)


def _exp(logs: Weights) -> tuple[Weights, Weights]:
    peak = logs.max(axis=(1, 2), keepdims=True)
    return np.exp(np.maximum(logs - peak, -40)), peak


def _sum_by_group(values: Weights, group: Ints) -> tuple[Ints, Weights]:
    """`group` is sorted."""
    groups, first = np.unique(group, return_index=True)
    return groups, np.stack([rows.sum(axis=0) for rows in np.split(values, first[1:])])


def _chunks(rows: Ints) -> Iterator[Ints]:
    return (rows[start : start + _CHUNK] for start in range(0, len(rows), _CHUNK))
