"""The forecast of every part's thickness, which can be asked about any day."""

from dataclasses import dataclass, fields, replace
from datetime import date
from math import erfc
from statistics import NormalDist
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from monitor.forecast.evidence import Errors
from monitor.forecast.priors import Priors
from monitor.forecast.spells import Days, years
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled

if TYPE_CHECKING:
    from monitor.forecast.tracks import Tracks

BAND = NormalDist().inv_cdf(0.95)  # standard scores of the 5% and 95% points
# Years after a part's latest gauging at which its loss is worked out; straight lines join them.
KNOTS = np.array([0, 1, 2.5, 5, 7.5, 10, 15, 20, 30, 50.0])
_SHARED_DRIFT = 0.2  # the error in the loss to come that neighbours have in common
_SHIP_WIDE = 0.6  # of that shared variance; the rest is the group's alone


@dataclass(frozen=True)
class Wastage:
    """Each array has a row for each part, or for each track. A `score` is a standard normal
    deviate: 0 gives the median, and a higher one thinner steel."""

    group: Ints
    known: Bools  # gauged or renewed; the others are forecast from like members alone
    since: Floats  # its latest gauging, else the birth of its steel (see `years`)
    born: Floats
    start_mm: Floats  # at its birth
    mean_mm: Floats  # on the day `since`
    lowest_mm: Floats
    thickness_mm: Floats  # by part, then the scores -BAND, 0 and BAND, then KNOTS
    lowest_band_mm: Floats  # the same for its lowest reading
    grown_mm: Floats  # median loss since that day, by part and KNOTS
    long_term: Floats  # see `lines`
    short_term: Floats
    gaugings: Ints  # of the steel now in the ship
    new_steel_mm: Floats  # as `thickness_mm`, but by group: the change in steel fitted at knot 0
    errors: Errors
    priors: Priors
    tracks: "Tracks | None" = None  # those that a ship's parts were gathered from

    def __getitem__(self, rows: Ints | Bools) -> "Wastage":
        return replace(self, **{name: getattr(self, name)[rows] for name in BY_ROW})

    def renewed(self, day: date, new_mm: Floats) -> "Wastage":
        """The forecast if every part were renewed on the day."""
        change_mm = self.new_steel_mm[self.group]
        return replace(
            self,
            known=np.isfinite(new_mm),
            since=np.full(len(new_mm), years(day)),
            born=np.full(len(new_mm), years(day)),
            start_mm=new_mm,
            mean_mm=new_mm,
            lowest_mm=new_mm,
            thickness_mm=new_mm[:, None, None] + change_mm,
            lowest_band_mm=new_mm[:, None, None] + change_mm,
            grown_mm=-change_mm[:, 1],
        )

    def from_day(self, since: Floats) -> "Wastage":
        """The same forecast with its knots counted from a later day, one for each row."""
        later = np.flatnonzero(since > self.since)
        spans = [(since - self.since)[later] + knot for knot in KNOTS]

        def moved(by_knot: Floats) -> Floats:
            found = by_knot.copy()
            found[later] = np.stack([_between_knots(by_knot[later], it) for it in spans], axis=-1)
            return found

        grown_mm = moved(self.grown_mm)
        return replace(
            self,
            since=np.fmax(since, self.since),
            thickness_mm=moved(self.thickness_mm),
            lowest_band_mm=moved(self.lowest_band_mm),
            grown_mm=grown_mm - grown_mm[:, :1],
        )

    def mean_on(self, day: Days, score: ArrayLike = 0.0) -> Floats:
        """Mean thickness. `score` may have a row of parts for each of many samples."""
        thick, median, thin = self._at(self.thickness_mm, day).T
        return np.maximum(_at_score(thick, median, thin, score), 0)

    def expected_on(self, day: Days) -> Floats:
        """What samples of `mean_on` average to; under the median where the loss is skewed."""
        thick, median, thin = self._at(self.thickness_mm, day).T
        return np.asarray(median + (thick + thin - 2 * median) / (BAND * np.sqrt(2 * np.pi)))

    def lowest_on(self, day: Days, score: float = 0.0) -> Floats:
        """The lowest reading, which decides the status."""
        thick, median, thin = self._at(self.lowest_band_mm, day).T
        return np.maximum(_at_score(thick, median, thin, score), 0)

    def rate_until(self, day: date) -> Floats:
        """Mean rate from the latest gauging to the day, over a year at least."""
        span = np.maximum(years(day) - self.since, KNOTS[1])
        return np.asarray(_between_knots(self.grown_mm, span) / span)

    def chance_below(self, limit_mm: Floats, day: date) -> Floats:
        """That the lowest reading is under the limit: 1 if it already is, NaN with no limit."""
        # Importing scipy's normal distribution takes longer than a large ship's sums do.
        scaled = (self.score_at(limit_mm, day) / np.sqrt(2)).tolist()
        chance = np.fromiter(map(erfc, scaled), np.float64, len(scaled)) / 2
        return np.where(self.below(limit_mm), 1.0, chance)

    def score_at(self, limit_mm: Floats, day: date) -> Floats:
        """The score at which the lowest reading is at the limit on the day."""
        span = np.maximum(years(day) - self.since, 0)
        at_knots = _score_of(self.lowest_band_mm.transpose(1, 0, 2), limit_mm[:, None])
        # Far out in the tails a band's change of shape could make the risk fall. It never does.
        at_knots = np.minimum.accumulate(at_knots, axis=1)
        at_knots = np.column_stack([at_knots, np.full(len(span), -np.inf)])
        rows, knot = np.arange(len(span)), np.searchsorted(KNOTS, span, side="right") - 1
        score = _score_of(self._at(self.lowest_band_mm, day).T, limit_mm)
        return np.asarray(np.clip(score, at_knots[rows, knot + 1], at_knots[rows, knot]))

    def below(self, limit_mm: Floats) -> Bools:
        return self.known & (settled(self.lowest_mm - limit_mm) < 0)

    def reaches(self, limit_mm: Floats, score: float = 0.0) -> Floats:
        """When the lowest reading passes the limit (see `years`); NaN if not within the knots."""
        thick, median, thin = self.lowest_band_mm.transpose(1, 0, 2)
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
        return np.asarray(np.clip(np.nan_to_num(shared / whole), 0, 0.9))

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

    def _at(self, by_knot: Floats, day: Days) -> Floats:
        return _between_knots(by_knot, np.maximum(years(day) - self.since, 0))


BY_ROW = [
    it.name
    for it in fields(Wastage)
    if it.name not in ("new_steel_mm", "errors", "priors", "tracks")
]


def _at_score(thick: Floats, median: Floats, thin: Floats, score: ArrayLike) -> Floats:
    score = np.asarray(score) / BAND
    return np.asarray(median - score * np.where(score > 0, median - thin, thick - median))


def _score_of(band: Floats, thickness_mm: Floats) -> Floats:
    thick, median, thin = band
    spread_mm = np.where(median > thickness_mm, median - thin, thick - median)
    return np.asarray(BAND * (median - thickness_mm) / np.maximum(spread_mm, 1e-3))


def _between_knots(by_knot: Floats, span: Floats) -> Floats:
    """Each row at its own span; the last stretch carries on beyond the last knot."""
    knot = np.minimum(np.searchsorted(KNOTS, span, side="right") - 1, len(KNOTS) - 2)
    share = (span - KNOTS[knot]) / np.diff(KNOTS)[knot]
    rows = np.arange(len(span))
    before, after = by_knot[rows, ..., knot], by_knot[rows, ..., knot + 1]
    return np.asarray(before + (after - before) * share.reshape(-1, *[1] * (before.ndim - 1)))
