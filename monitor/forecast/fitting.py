"""From a ship's gaugings to its forecast."""

import numpy as np
import pandas as pd

from monitor.forecast.evidence import Errors, Evidence
from monitor.forecast.lines import long_term, short_term
from monitor.forecast.pooling import Pool, pool
from monitor.forecast.priors import Priors
from monitor.forecast.spells import Spells, arrange, like_members
from monitor.forecast.tracks import Tracks
from monitor.forecast.wastage import BAND, KNOTS, Wastage
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.ships import Design

# The future need not follow the past: doubt about the loss to come, as a share and in mm a year.
# Both are for a ship of `_DRIFT_AGE` with one, two and more surveys; a younger one has more.
_DRIFT, _DRIFT_MM_PER_YEAR, _DRIFT_AGE = (0.27, 0.22, 0.16), (0.014, 0.009, 0.006), 12.0
# The expected gap between the mean and the lowest of 1, 2, 3 ... readings, in standard deviations.
_NOISE_GAP = np.array([0, 0, 0.56, 0.85, 1.03, 1.16, 1.27, 1.35, 1.42, 1.49, 1.54])


def fit(design: Design, history: pd.DataFrame, ungauged: pd.DataFrame) -> Wastage:
    """A row for each part. Raises Refused, with the reason, where no trend can be drawn."""
    return fit_tracks(design, history, ungauged).of_parts()


def fit_tracks(design: Design, history: pd.DataFrame, ungauged: pd.DataFrame) -> Tracks:
    """See `spells.arrange` for `ungauged`."""
    priors = Priors.of(design.particulars.inputs)
    group, coating_years = like_members(design)
    spells, rows = arrange(design, history, ungauged, group)
    pools = pool(spells, coating_years, priors)
    steel, depth = spells[: len(rows)], spells.depth - 1
    youth = np.clip(_DRIFT_AGE / max(spells.age.max(), 1), 0.8, 2.5)
    drift = youth * np.array([_DRIFT[depth], _DRIFT_MM_PER_YEAR[depth]])
    loss_mm = _loss_ahead(steel, pools, priors, drift)
    new_loss_mm = _loss_ahead(Spells.unworn(len(coating_years)), pools, priors, drift)
    grown_mm = np.maximum(loss_mm[:, 1] - loss_mm[:, 1, :1], 0)
    errors = max(pools, key=lambda pooled: pooled.odds).errors

    gauged = steel.gaugings > 0
    known = gauged | steel.renewed
    mean_mm = steel.start_mm - steel.loss_mm[:, -1]
    lowest_mm = np.where(gauged, steel.lowest_mm, mean_mm)
    thickness_mm = _without_gain(steel.start_mm[:, None, None] - loss_mm, mean_mm)
    grown_mm = np.maximum.accumulate(grown_mm, axis=1)
    uneven = _unevenness(steel, mean_mm - lowest_mm, errors)
    gap_mm = (mean_mm - lowest_mm)[:, None] + uneven[:, None] * grown_mm
    wastage = Wastage(
        group=steel.group,
        known=known,
        since=steel.born + steel.age[:, -1],
        born=steel.born,
        start_mm=steel.start_mm,
        mean_mm=mean_mm,
        lowest_mm=lowest_mm,
        thickness_mm=thickness_mm,
        lowest_band_mm=thickness_mm - gap_mm[:, None],
        new_steel_mm=_without_gain(-new_loss_mm, np.zeros(len(new_loss_mm))),
        grown_mm=grown_mm,
        long_term=long_term(steel),
        short_term=short_term(steel),
        gaugings=steel.gaugings,
        errors=errors,
        priors=priors,
    )
    return Tracks(wastage, rows, steel.points[:, -1])


def _loss_ahead(spells: Spells, pools: list[Pool], priors: Priors, drift: Floats) -> Floats:
    moments = np.zeros((4, len(spells), len(KNOTS)))
    for pooled in pools:
        for rows, evidence, rates in pooled.posteriors(spells):
            moments[:, rows] += pooled.odds * _moments_ahead(evidence, rates)
    return _band(moments, priors, drift)


def _without_gain(thickness_mm: Floats, last_mm: Floats) -> Floats:
    """The median starts at the last known thickness, and no point of the band ever rises.

    The best estimate may lie above a reading that probably read thin, but nobody should plan on it.
    """
    thickness_mm[:, 1, 0] = last_mm
    thickness_mm[:, 0, 0] = np.maximum(thickness_mm[:, 0, 0], last_mm)
    falling = np.minimum.accumulate(thickness_mm, axis=2)
    falling[:, 2] = np.minimum(falling[:, 2], falling[:, 1])
    return falling


def _moments_ahead(evidence: Evidence, rates: Floats) -> Floats:
    """At each knot: the first three moments of the loss, and the second of its growth."""
    ages, index = np.unique(evidence.spells.age[:, -1], return_inverse=True)
    ahead = evidence.curve.exposure(ages[:, None] + KNOTS)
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


def _band(moments: Floats, priors: Priors, drift: Floats) -> Floats:
    """The 5%, 50% and 95% points of the loss, by part, point and knot."""
    mean, second, third, growth_square = moments
    share, mm_per_year = drift
    doubt = share**2 * growth_square + (mm_per_year * KNOTS) ** 2
    spread = np.sqrt(np.maximum(second - mean**2, 1e-6) + doubt + priors.survey_shift_mm**2)
    # Loss to come cannot be negative, so doubt about it is skewed, as a gamma distribution is.
    third = third - mean * (3 * second - 2 * mean**2) + 2 * share * doubt * np.sqrt(doubt)
    skew = third / (spread * spread * spread)
    return np.asarray(mean[:, None] + spread[:, None] * _skewed_points(np.clip(skew, -1, 2.5)))


def _skewed_points(skew: Floats) -> Floats:
    """5%, 50% and 95% points of a standardised gamma distribution (Wilson and Hilferty)."""
    sixth = skew[:, None] / 6
    centred = np.array([-BAND, 0, BAND])[:, None] - sixth
    return np.asarray(centred * (1 + sixth * centred * (1 + sixth * centred / 3)))


def _unevenness(steel: Spells, gap_mm: Floats, errors: Errors) -> Floats:
    """How much faster than the mean the lowest spot falls, as a share. A gap beyond what gauge
    error makes is taken to have grown with the loss."""
    points = np.minimum(steel.points[:, -1].astype(np.int64), len(_NOISE_GAP) - 1)
    real_mm = np.maximum(gap_mm - _NOISE_GAP[points] * errors.gauge_error_mm, 0)
    return np.asarray(np.nan_to_num(np.minimum(real_mm / np.maximum(steel.loss_mm[:, -1], 1.0), 2)))
