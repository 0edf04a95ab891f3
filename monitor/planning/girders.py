"""The further steel that keeps the hull girder within its criteria until the end of a plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from monitor.forecast.sections import Section
from monitor.planning.optimiser import Choice, lightest
from monitor.vocabulary.arrays import Bools, Floats

_KG_PER_M2 = 80_000.0  # of a section's area: ten metres of hull
_STEP = 0.001  # of a renewal: a whole one could cross a criterion's corner and hide its gain


@dataclass(frozen=True, eq=False)
class Prospect:
    """A section at the end of a plan: samples of each part, if it is kept and if it is renewed."""

    section: Section
    insert_mm: Floats
    kept_mm: Floats
    renewed_mm: Floats
    confidence: float

    def margins(self, renewed: Bools) -> list[Floats]:
        """For each criterion, each route's margin that holds at the confidence, as a share.

        `renewed` has an entry for each of the ship's parts. No margin is better than on the day
        of the docking with the kept steel as gauged, since that is what class would judge.
        """
        own = renewed[self.section.rows]
        now_mm = np.nan if self.section.now_mm is None else self.section.now_mm
        states = np.vstack(
            [np.where(own, self.insert_mm, now_mm), np.where(own, self.renewed_mm, self.kept_mm)]
        )
        return [
            np.minimum(ratios[:, 0], np.quantile(ratios[:, 1:], 1 - self.confidence, axis=1)) - 1
            for ratios in self.section.ratios(states)
        ]

    def slopes(self, renewed: Bools) -> list[Floats]:
        """For each criterion, (routes, the section's parts): what renewing each one gains."""
        own = renewed[self.section.rows]
        kept_mm, renewed_mm = self._telling
        state = np.where(own, renewed_mm, kept_mm)
        stepped = state + np.diag(_STEP * (renewed_mm - kept_mm))
        return [
            (ratios[:, 1:] - ratios[:, :1]) / _STEP
            for ratios in self.section.ratios(np.vstack([state, stepped]))
        ]

    @cached_property
    def _telling(self) -> tuple[Floats, Floats]:
        """The mean of the samples that lie about the chosen confidence."""
        order = np.argsort(self.kept_mm.sum(axis=1), kind="stable")
        at, reach = round((1 - self.confidence) * (len(order) - 1)), len(order) // 10
        near = order[max(at - reach, 0) : at + reach + 1]
        return self.kept_mm[near].mean(axis=0), self.renewed_mm[near].mean(axis=0)


def restoring(
    prospects: Sequence[Prospect], renewed: Bools, allowed: Bools, mass_kg: Floats
) -> Bools:
    """The lightest further parts, of those allowed, that bring every section within its criteria.

    Sections are solved together, since a long member may cross several.
    """
    drawn = np.zeros_like(renewed)
    for prospect in prospects:
        drawn[prospect.section.rows] = True
    candidates = np.flatnonzero(drawn & allowed & ~renewed)

    def with_(chosen: Bools) -> Bools:
        more = renewed.copy()
        more[candidates[chosen]] = True
        return more

    def margins(chosen: Bools) -> Floats:
        return np.concatenate([m for one in prospects for m in one.margins(with_(chosen))])

    def slopes(chosen: Bools) -> Floats:
        blocks = []
        for prospect in prospects:
            own = np.vstack(prospect.slopes(with_(chosen)))
            block = np.zeros((len(own), len(renewed)))
            block[:, prospect.section.rows] = own
            blocks.append(block[:, candidates])
        return np.vstack(blocks)

    routes = [len(margin) for prospect in prospects for margin in prospect.margins(renewed)]
    if not sum(routes):
        return np.zeros_like(renewed)
    criterion = np.repeat(np.arange(len(routes)), routes)
    cost_kg = _stand_in_masses(prospects, mass_kg)[candidates]
    return with_(lightest(Choice(cost_kg, criterion, margins, slopes))) & ~renewed


def _stand_in_masses(prospects: Sequence[Prospect], mass_kg: Floats) -> Floats:
    """An unweighed part is not free: it competes by its area, at its neighbours' mass for area."""
    filled = mass_kg.copy()
    for prospect in prospects:
        area, rows = prospect.section.area_m2, prospect.section.rows
        weighed = np.isfinite(mass_kg[rows]) & (area > 0)
        per_area = (
            np.median(mass_kg[rows][weighed] / area[weighed]) if weighed.any() else _KG_PER_M2
        )
        filled[rows] = np.where(np.isnan(filled[rows]), area * per_area, filled[rows])
    return filled
