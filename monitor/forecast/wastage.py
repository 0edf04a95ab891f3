"""The forecast of every part's thickness: `fit` once, then ask it about any day."""

from dataclasses import dataclass, fields, replace
from datetime import date
from statistics import NormalDist

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from monitor.forecast.curves import exposure
from monitor.forecast.evidence import Errors, Evidence
from monitor.forecast.lines import long_term_rate, short_term_rate
from monitor.forecast.pooling import pool
from monitor.forecast.priors import Priors
from monitor.forecast.spells import Spells, arrange, like_members, years
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.ships import Design

BAND = NormalDist().inv_cdf(0.95)  # standard scores of the 5% and 95% points
# Years after a part's latest gauging at which its loss is worked out; straight lines join them.
KNOTS = np.array([0, 1, 2.5, 5, 7.5, 10, 15, 20, 30, 50.0])
# The future need not follow the past: doubt about the loss to come, as a share and in mm a year.
_DRIFT, _DRIFT_MM_PER_YEAR = 0.15, 0.005
_SHARED_DRIFT = 0.2  # the error in the loss to come that neighbours have in common
_SHIP_WIDE = 0.6  # of that shared variance; the rest is the group's alone
# The expected gap between the mean and the lowest of 1, 2, 3 ... figures, in standard deviations.
_NOISE_GAP = np.array([0, 0, 0.56, 0.85, 1.03, 1.16, 1.27, 1.35, 1.42, 1.49, 1.54])


@dataclass(frozen=True)
class Wastage:
    """Each array has a row for each part. A `score` is a standard normal deviate: 0 gives the
    median, and a higher one thinner steel."""

    group: Ints
    known: Bools  # gauged or renewed; the others are forecast from like members alone
    since: Floats  # its latest gauging, else the birth of its steel (see `years`)
    mean_mm: Floats  # on that day
    lowest_mm: Floats
    unevenness: Floats  # how much faster than the mean its lowest figure falls, as a share
    thickness_mm: Floats  # by part, then the scores -BAND, 0 and BAND, then KNOTS
    grown_mm: Floats  # median loss since that day, by part and KNOTS
    long_term_mm_per_year: Floats
    short_term_mm_per_year: Floats
    gaugings: Ints  # of the steel now in the ship
    errors: Errors
    priors: Priors

    def __getitem__(self, rows: Ints | Bools) -> "Wastage":
        arrays = (f.name for f in fields(self) if f.name not in ("errors", "priors"))
        return replace(self, **{name: getattr(self, name)[rows] for name in arrays})

    def mean_on(self, day: date, score: ArrayLike = 0.0) -> Floats:
        """Mean thickness. `score` may have a row of parts for each of many samples."""
        thick, median, thin = self._at(self.thickness_mm, day).T
        return np.maximum(_at_score(thick, median, thin, score), 0)

    def lowest_on(self, day: date, score: float = 0.0) -> Floats:
        """The lowest figure, which decides the status."""
        thick, median, thin = self._at(self._lowest(), day).T
        return np.maximum(_at_score(thick, median, thin, score), 0)

    def rate_until(self, day: date) -> Floats:
        """Mean rate from the latest gauging to the day, over a year at least."""
        span = np.maximum(years(day) - self.since, KNOTS[1])
        return _between_knots(self.grown_mm, span) / span

    def chance_below(self, limit_mm: Floats, day: date) -> Floats:
        """That the lowest figure is under the limit: 1 if it already is, NaN with no limit."""
        from scipy.special import ndtr

        chance = ndtr(-self.score_at(limit_mm, day))
        return np.where(self.below(limit_mm), 1.0, chance)

    def score_at(self, limit_mm: Floats, day: date) -> Floats:
        """The score at which the lowest figure is at the limit on the day."""
        lowest = self._lowest()
        thick, median, thin = lowest.transpose(1, 0, 2)
        margin = median - limit_mm[:, None]
        spread = np.where(margin > 0, median - thin, thick - median)
        # Steel that was under its limit does not recover, however the band widens.
        so_far = np.minimum.accumulate(BAND * margin / np.maximum(spread, 1e-3), axis=1)
        knot = np.searchsorted(KNOTS, np.maximum(years(day) - self.since, 0), side="right") - 1
        rows = np.arange(len(knot))
        thick, median, thin = self._at(lowest, day).T
        spread = np.where(median > limit_mm, median - thin, thick - median)
        score = BAND * (median - limit_mm) / np.maximum(spread, 1e-3)
        ahead = so_far[rows, np.minimum(knot + 1, len(KNOTS) - 1)]
        score = np.where(knot + 1 < len(KNOTS), np.maximum(score, ahead), score)
        return np.asarray(np.minimum(score, so_far[rows, knot]))

    def below(self, limit_mm: Floats) -> Bools:
        return self.known & (settled(self.lowest_mm - limit_mm) < 0)

    def reaches(self, limit_mm: Floats, score: float = 0.0) -> Floats:
        """When the lowest figure passes the limit (see `years`); NaN if not within the knots."""
        thick, median, thin = self._lowest().transpose(1, 0, 2)
        margin = settled(_at_score(thick, median, thin, score) - limit_mm[:, None])
        after = np.argmax(margin < 0, axis=1)
        rows, before = np.arange(len(after)), np.maximum(after - 1, 0)
        fall = margin[rows, before] - margin[rows, after]
        share = margin[rows, before] / np.where(fall > 0, fall, np.inf)
        span = KNOTS[before] + share * (KNOTS[after] - KNOTS[before])
        span = np.where(margin[rows, after] < 0, span, np.nan)
        return self.since + np.where(self.below(limit_mm), 0, span)

    def shared_variance(self, day: date) -> Floats:
        """The share of each part's variance that it has in common with other parts."""
        thick, _, thin = self._at(self.thickness_mm, day).T
        grown_mm = self._at(self.grown_mm, day)
        shared = (_SHARED_DRIFT * grown_mm) ** 2 + self.priors.survey_shift_mm**2
        whole = np.maximum((thick - thin) / (2 * BAND), 1e-3) ** 2
        return np.clip(np.nan_to_num(shared / whole), 0, 0.9)

    def scores(self, day: date, samples: int) -> Floats:
        """Correlated scores, a row for each sample. Every day gets the same random numbers."""
        generator = np.random.default_rng(0)
        groups, group = np.unique(self.group, return_inverse=True)
        ship = np.array([NormalDist().inv_cdf((n + 0.5) / samples) for n in range(samples)])
        common = np.sqrt(1 - _SHIP_WIDE) * generator.standard_normal((samples, len(groups)))
        common += np.sqrt(_SHIP_WIDE) * ship[:, None]
        own = generator.standard_normal((samples, len(group)))
        shared = self.shared_variance(day)
        return np.asarray(np.sqrt(shared) * common[:, group] + np.sqrt(1 - shared) * own)

    def _lowest(self) -> Floats:
        gap_mm = (self.mean_mm - self.lowest_mm)[:, None] + self.unevenness[:, None] * self.grown_mm
        return self.thickness_mm - gap_mm[:, None]

    def _at(self, by_knot: Floats, day: date) -> Floats:
        return _between_knots(by_knot, np.maximum(years(day) - self.since, 0))


def fit(design: Design, history: pd.DataFrame, renewals: pd.DataFrame) -> Wastage:
    """Raises Refused, with the reason, where no trend can be drawn."""
    priors = Priors.of(design.particulars.inputs)
    group, coating_years = like_members(design)
    spells = arrange(design, history, renewals, group)
    pools = pool(spells, coating_years, priors)
    steel = spells[: len(group)]
    moments = np.zeros((4, len(steel), len(KNOTS)))
    for pooled in pools:
        for rows, evidence, rates in pooled.posteriors(steel):
            moments[:, rows] += pooled.odds * _moments_ahead(evidence, rates)
    loss_mm = _band(moments, priors)
    grown_mm = np.maximum(loss_mm[:, 1] - loss_mm[:, 1, :1], 0)
    errors = max(pools, key=lambda pooled: pooled.odds).errors

    gauged = steel.gaugings > 0
    known = gauged | steel.renewed
    mean_mm = steel.start_mm - steel.loss_mm[:, -1]
    thickness_mm = np.minimum.accumulate(steel.start_mm[:, None, None] - loss_mm, axis=2)
    # The best estimate may lie above a figure that probably read thin. Nobody should plan on that.
    thickness_mm[:, 1:] = np.minimum(thickness_mm[:, 1:], mean_mm[:, None, None])
    lowest_mm = np.where(gauged, steel.lowest_mm, mean_mm)
    return Wastage(
        group=group,
        known=known,
        since=steel.born + steel.age[:, -1],
        mean_mm=mean_mm,
        lowest_mm=lowest_mm,
        unevenness=_unevenness(steel, mean_mm - lowest_mm, errors),
        thickness_mm=thickness_mm,
        grown_mm=np.maximum.accumulate(grown_mm, axis=1),
        long_term_mm_per_year=long_term_rate(steel),
        short_term_mm_per_year=short_term_rate(steel),
        gaugings=steel.gaugings,
        errors=errors,
        priors=priors,
    )


def _moments_ahead(evidence: Evidence, rates: Floats) -> Floats:
    """At each knot: the first three moments of the loss, and the second of its growth."""
    ages, index = np.unique(evidence.spells.age[:, -1], return_inverse=True)
    ahead = exposure(ages[:, None] + KNOTS, evidence.bend)
    ahead = (ahead - ahead[:, :1])[index]
    base, slope, unexplained = evidence.latest_loss()

    def expected(values: Floats, power: int) -> Floats:
        return np.asarray((values @ rates[:, :, power, None])[..., 0])

    total = ahead + slope[:, None]
    square = total * total
    first, second, third = expected(total, 1), expected(square, 2), expected(square * total, 3)
    base, noise = base[:, None], unexplained[:, None]
    return np.stack(
        [
            base + first,
            base**2 + 2 * base * first + second + noise,
            base * (base**2 + 3 * base * first + 3 * second) + third + 3 * noise * (base + first),
            expected(ahead * ahead, 2),
        ]
    )


def _band(moments: Floats, priors: Priors) -> Floats:
    """The 5%, 50% and 95% points of the loss, by part, point and knot."""
    mean, second, third, growth_square = moments
    drift = _DRIFT**2 * growth_square + (_DRIFT_MM_PER_YEAR * KNOTS) ** 2
    spread = np.sqrt(np.maximum(second - mean**2, 1e-6) + drift + priors.survey_shift_mm**2)
    skew = (third - mean * (3 * second - 2 * mean**2)) / (spread * spread * spread)
    return np.asarray(mean[:, None] + spread[:, None] * _skewed_points(np.clip(skew, -1, 2.5)))


def _skewed_points(skew: Floats) -> Floats:
    """5%, 50% and 95% points of a standardised gamma distribution (Wilson and Hilferty)."""
    sixth = skew[:, None] / 6
    centred = np.array([-BAND, 0, BAND])[:, None] - sixth
    return np.asarray(centred * (1 + sixth * centred * (1 + sixth * centred / 3)))


def _unevenness(steel: Spells, gap_mm: Floats, errors: Errors) -> Floats:
    """A gap beyond what gauge error makes is taken to have grown with the loss."""
    figures = np.minimum(steel.figures[:, -1].astype(np.int64), len(_NOISE_GAP) - 1)
    real_mm = np.maximum(gap_mm - _NOISE_GAP[figures] * errors.gauge_error_mm, 0)
    return np.nan_to_num(np.minimum(real_mm / np.maximum(steel.loss_mm[:, -1], 1.0), 2))


def _at_score(thick: Floats, median: Floats, thin: Floats, score: ArrayLike) -> Floats:
    score = np.asarray(score) / BAND
    return np.asarray(median - score * np.where(score > 0, median - thin, thick - median))


def _between_knots(by_knot: Floats, span: Floats) -> Floats:
    """Each row at its own span; the last stretch carries on beyond the last knot."""
    knot = np.minimum(np.searchsorted(KNOTS, span, side="right") - 1, len(KNOTS) - 2)
    share = (span - KNOTS[knot]) / np.diff(KNOTS)[knot]
    rows = np.arange(len(span))
    before, after = by_knot[rows, ..., knot], by_knot[rows, ..., knot + 1]
    return np.asarray(before + (after - before) * share.reshape(-1, *[1] * (before.ndim - 1)))
