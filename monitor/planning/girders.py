"""The further steel that keeps the hull girder within its criteria until the end of a plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from monitor.forecast.sections import Section
from monitor.planning.optimiser import Choice, least_kg, lightest
from monitor.vocabulary.arrays import Bools, Floats, Ints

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


@dataclass(frozen=True)
class Restored:
    members: Bools  # the further ones to renew
    mass_kg: float
    least_kg: float  # no set that meets the same criteria is lighter


def restoring(
    prospects: Sequence[Prospect], member: Ints, renewed: Bools, allowed: Bools, mass_kg: Floats
) -> Restored:
    """The lightest further members, of those allowed, that bring each section within its criteria.

    `member` gives each of the ship's parts its place in the other arrays. A stiffener's web and
    flange go together, and sections are solved together, since one insert may cross several.
    """
    drawn = np.zeros_like(renewed)
    for prospect in prospects:
        drawn[member[prospect.section.rows]] = True
    candidates = np.flatnonzero(drawn & allowed & ~renewed)

    def with_(chosen: Bools) -> Bools:
        more = renewed.copy()
        more[candidates[chosen]] = True
        return more

    def margins(chosen: Bools) -> Floats:
        parts = with_(chosen)[member]
        return np.concatenate([m for one in prospects for m in one.margins(parts)])

    def slopes(chosen: Bools) -> Floats:
        blocks = []
        for prospect in prospects:
            own = np.vstack(prospect.slopes(with_(chosen)[member]))
            block = np.zeros((len(renewed), len(own)))
            np.add.at(block, member[prospect.section.rows], own.T)
            blocks.append(block[candidates].T)
        return np.vstack(blocks)

    routes = [len(margin) for one in prospects for margin in one.margins(renewed[member])]
    if not sum(routes):
        return Restored(np.zeros_like(renewed), 0.0, 0.0)
    criterion = np.repeat(np.arange(len(routes)), routes)
    cost_kg = _stand_in_masses(prospects, member, mass_kg)[candidates]
    choice = Choice(cost_kg, criterion, margins, slopes)
    chosen = lightest(choice)
    return Restored(with_(chosen) & ~renewed, cost_kg[chosen].sum(), least_kg(choice, chosen))


def _stand_in_masses(prospects: Sequence[Prospect], member: Ints, mass_kg: Floats) -> Floats:
    """An unweighed member is not free: it competes by area, at its neighbours' mass for area."""
    filled = mass_kg.copy()
    for prospect in prospects:
        area = np.bincount(member[prospect.section.rows], prospect.section.area_m2, len(mass_kg))
        weighed = np.isfinite(mass_kg) & (area > 0)
        per_area = np.median(mass_kg[weighed] / area[weighed]) if weighed.any() else _KG_PER_M2
        filled = np.where(np.isnan(filled) & (area > 0), area * per_area, filled)
    return np.nan_to_num(filled)
