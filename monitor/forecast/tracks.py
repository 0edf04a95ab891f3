"""From the forecast of each location to that of its part."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from monitor.forecast.wastage import Wastage
from monitor.vocabulary.arrays import Bools, Floats, Ints

_TELLING_KNOT = 3  # five years on: the gauging that is thinnest then gives the part's rates


@dataclass(frozen=True)
class Tracks:
    """A row for each piece of steel now in the ship at each location, in the order of the parts."""

    wastage: Wastage
    rows: pd.DataFrame  # see `spells.arrange`
    points: Floats  # at its latest gauging

    def of_parts(self, kept: Bools | None = None) -> Wastage:
        """A row for each part, from the `kept` tracks, or from all where it has none of those.

        As in the verdict, its lowest reading is that of its worst track, and its mean is that of
        its thinnest gauging.
        """
        part = self.rows["part"].to_numpy()
        at = np.arange(len(part))
        if kept is not None:
            at = at[kept | ~np.isin(part, part[kept])]
        own, part = self.wastage[at], part[at]
        if (np.diff(part) > 0).all():
            return replace(own, tracks=self)

        keys = pd.DataFrame({"part": part, "born": own.born, "since": own.since})
        gauging = keys.groupby(list(keys)).ngroup().to_numpy(dtype=np.int64)
        order = np.argsort(gauging, kind="stable")
        own, part, weight = own[order], part[order], np.maximum(self.points[at][order], 1)
        starts, part_starts = _starts(gauging[order]), _starts(part)
        own = own.from_day(np.maximum.reduceat(own.since, part_starts)[part])

        def mean(values: Floats) -> Floats:
            by_row = weight.reshape(-1, *[1] * (values.ndim - 1))
            return np.add.reduceat(values * by_row, starts) / np.add.reduceat(by_row, starts)

        averaged = ("mean_mm", "start_mm", "thickness_mm", "grown_mm", "long_term", "short_term")
        by_gauging: dict[str, Any] = {name: mean(getattr(own, name)) for name in averaged}
        means = replace(own[starts], **by_gauging)
        firsts = _starts(part[starts])
        thinnest = np.lexsort((means.thickness_mm[:, 1, _TELLING_KNOT], ~means.known, part[starts]))
        return replace(
            means[thinnest[firsts]],
            mean_mm=np.fmin.reduceat(means.mean_mm, firsts),
            lowest_mm=np.fmin.reduceat(own.lowest_mm, part_starts),
            thickness_mm=np.fmin.reduceat(means.thickness_mm, firsts),
            lowest_band_mm=np.fmin.reduceat(own.lowest_band_mm, part_starts),
            gaugings=np.maximum.reduceat(own.gaugings, part_starts),
            tracks=self,
        )

    def among(self, tracks: Ints, steel_ids: Ints) -> Bools:
        """Which rows are of these tracks, or of these renewals that have not been gauged."""
        track, steel_id = self.rows["track"], self.rows["steel_id"]
        return np.asarray(track.isin(tracks) | ((track < 0) & steel_id.isin(steel_ids)))


def _starts(ordered: np.ndarray) -> Ints:
    return np.flatnonzero(np.diff(ordered, prepend=-1))
