"""The hull girder on a day to come, from correlated samples of its members' thickness."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from monitor.forecast.optimiser import Choice, lightest
from monitor.forecast.wastage import Wastage
from monitor.girder import (
    Check,
    Measured,
    SectionModel,
    measured_state,
    section_models,
    service_criteria,
)
from monitor.girder.faults import FaultKind
from monitor.girder.service import no_readings, service_checks
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.ships import Design

SAMPLES = 400


@dataclass(frozen=True, eq=False)
class Section:
    """A section as last measured. `rows` places its parts among the ship's."""

    measured: Measured
    rows: Ints

    @property
    def model(self) -> SectionModel:
        return self.measured.model

    @property
    def in_doubt(self) -> bool:
        """Steel is missing from its drawing, or drawn twice: a failure stands, a pass does not."""
        return self.model.has(FaultKind.STEEL)

    @cached_property
    def checks(self) -> list[Check]:
        """The in-service criteria as last measured."""
        return service_checks(self.model, self.measured.thickness_mm, self.measured)

    @cached_property
    def judged(self) -> list[bool]:
        """For each criterion: whether it has a limit, and readings to forecast from."""
        return [
            bool(np.isfinite(criterion.ratio[0]))
            and not no_readings(self.measured, criterion.regions)
            for criterion in service_criteria(self.model, self.model.as_built_mm)
        ]

    def states(self, wastage: Wastage | None, day: date) -> Floats:
        """Samples of the thickness state; with no forecast, the measured state alone."""
        now_mm = self.measured.thickness_mm
        if now_mm is None or wastage is None:
            return np.full((1, len(self.rows)), np.nan if now_mm is None else now_mm)
        own = wastage[self.rows]
        # An ungauged part is never forecast thicker than the girder check takes it to be now.
        above_mm = np.maximum(own.mean_on(day) + self.model.doubler_mm - now_mm, 0)
        sampled_mm = own.mean_on(day, own.scores(day, SAMPLES))
        return np.asarray(sampled_mm + self.model.doubler_mm - above_mm)


def sections_of(design: Design, parts: pd.DataFrame) -> list[Section]:
    """`parts` has each part's condition and corrosion addition."""
    return [
        Section(measured_state(model, parts), parts.index.get_indexer(model.parts.index))
        for model in section_models(design, parts)
    ]


@dataclass(frozen=True, eq=False)
class Prospect:
    """A section at the end of a plan: samples of each part, if it is kept and if it is renewed."""

    section: Section
    kept_mm: Floats
    renewed_mm: Floats
    confidence: float

    def margins(self, renewed: Bools) -> list[Floats]:
        """For each criterion, each route's margin that holds at the confidence, as a share.

        `renewed` has an entry for each of the ship's parts.
        """
        states = np.where(renewed[self.section.rows], self.renewed_mm, self.kept_mm)
        return [
            np.quantile(ratios, 1 - self.confidence, axis=1) - 1 for ratios in self._ratios(states)
        ]

    def slopes(self, renewed: Bools) -> list[Floats]:
        """For each criterion, (routes, the section's parts): what renewing each one gains."""
        own = renewed[self.section.rows]
        kept_mm, renewed_mm = self._telling
        state = np.where(own, renewed_mm, kept_mm)
        flipped = state + np.diag(np.where(own, kept_mm, renewed_mm) - state)
        return [
            (ratios[:, 1:] - ratios[:, :1]) * np.where(own, -1, 1)
            for ratios in self._ratios(np.vstack([state, flipped]))
        ]

    @cached_property
    def _telling(self) -> tuple[Floats, Floats]:
        """The mean of the samples that lie about the chosen confidence."""
        order = np.argsort(self.kept_mm.sum(axis=1), kind="stable")
        at, reach = round((1 - self.confidence) * (len(order) - 1)), len(order) // 10
        near = order[max(at - reach, 0) : at + reach + 1]
        return self.kept_mm[near].mean(axis=0), self.renewed_mm[near].mean(axis=0)

    def _ratios(self, states: Floats) -> list[Floats]:
        """A criterion that cannot be judged has no routes."""
        criteria = service_criteria(self.section.model, states)
        return [
            np.array(
                [
                    route.value / route.limit
                    for route in criterion.routes
                    if judged and route.limit > 0
                ]
            ).reshape(-1, len(states))
            for criterion, judged in zip(criteria, self.section.judged, strict=True)
        ]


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
        model, rows = prospect.section.model, prospect.section.rows
        pieces = model.pieces
        area = np.bincount(pieces.part, pieces.breadth_m, len(rows)) * model.as_built_mm
        weighed = np.isfinite(mass_kg[rows]) & (area > 0)
        per_area = np.median(mass_kg[rows][weighed] / area[weighed]) if weighed.any() else 100.0
        filled[rows] = np.where(np.isnan(filled[rows]), area * per_area, filled[rows])
    return filled
