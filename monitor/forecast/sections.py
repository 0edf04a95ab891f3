"""Transverse sections as last measured, and correlated samples of them on a day to come."""

from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from monitor.forecast.spells import dates
from monitor.forecast.wastage import Wastage
from monitor.girder import Check, Measured, fill_from_like_members, service_criteria
from monitor.girder.flanges import area_test, flange_of
from monitor.girder.measured import (
    DOUBLER_SHARE,
    WHOLE_SECTION,
    believed,
    original_and_gauged,
    straps,
)
from monitor.girder.service import KEPT_SHARE, no_readings, service_checks
from monitor.vocabulary.arrays import Floats, Ints
from monitor.vocabulary.profiles import parse_profile
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.terms import Part

SAMPLES = 400


class Section(ABC):
    name: str
    frame: float = np.nan
    rows: Ints  # of its parts among the ship's
    checks: list[Check]  # the in-service criteria, as last measured
    now_mm: Floats | None  # with approved straps, and no other doubler; None if it was not gauged
    doubler_mm: Floats
    area_m2: Floats  # of each part, as built
    gauged_share: float
    in_way: tuple[Ints, Ints]  # the tracks, and the ungauged renewals, that lie at this section
    _own: tuple[Wastage, Wastage] | None = None  # the ship's forecast, and this section's from it

    @abstractmethod
    def ratios(self, states: Floats) -> list[Floats]:
        """For each check, value over limit by (routes, states). No routes if it cannot be told."""

    def states(self, wastage: Wastage | None, day: date) -> Floats:
        """Samples of the thickness state; with no forecast, the measured state alone."""
        if self.now_mm is None or wastage is None:
            return np.full((1, len(self.rows)), np.nan if self.now_mm is None else self.now_mm)
        if self._own is None or self._own[0] is not wastage:
            tracks = wastage.tracks
            here = tracks.of_parts(tracks.among(*self.in_way)) if tracks else wastage
            self._own = wastage, here[self.rows]
        own = self._own[1]
        sampled_mm = own.mean_on(day, own.scores(day, SAMPLES))
        # Lopsided bands must not add up to a section that has gained.
        above_mm = np.maximum(own.expected_on(day) - own.mean_on(day), 0)
        # An ungauged part wastes on from no more than the girder check takes it to have now.
        then = dates(own.since.max(keepdims=True))
        then_mm = np.minimum(own.mean_on(then), own.expected_on(then))
        above_mm += np.maximum(then_mm + self.doubler_mm - self.now_mm, 0)
        return np.asarray(np.maximum(sampled_mm + self.doubler_mm - above_mm, 0))


class Drawn(Section):
    def __init__(
        self, measured: Measured, ship_parts: pd.DataFrame, in_way: tuple[Ints, Ints]
    ) -> None:
        self.checks = service_checks(measured.model, measured.thickness_mm, measured)
        patches_mm = np.where(straps(measured.model.parts), 0.0, measured.model.doubler_mm)
        if patches_mm.any() and measured.thickness_mm is not None:
            bare = replace(measured.model, doubler_mm=measured.model.doubler_mm - patches_mm)
            measured = replace(
                measured, model=bare, thickness_mm=measured.thickness_mm - patches_mm
            )
        self.measured, self.model = measured, measured.model
        model, pieces = self.model, self.model.pieces
        self.name, self.rows = model.name, ship_parts.index.get_indexer(model.parts.index)
        self.now_mm, self.doubler_mm = measured.thickness_mm, model.doubler_mm
        breadth_m = np.bincount(pieces.part, pieces.breadth_m, len(self.rows))
        self.area_m2 = breadth_m * model.as_built_mm / 1000
        self.gauged_share = measured.shares[WHOLE_SECTION]
        self.in_way = in_way

    def ratios(self, states: Floats) -> list[Floats]:
        return [
            np.array(
                [
                    route.value / route.limit
                    for route in criterion.routes
                    if route.limit > 0 and not no_readings(self.measured, criterion.regions)
                ]
            ).reshape(-1, len(states))
            for criterion in service_criteria(self.model, states)
        ]


class Flanges(Section):
    """A section known only from TM forms and breadths, which gets the area test alone."""

    def __init__(
        self,
        name: str,
        ship: Particulars,
        parts: pd.DataFrame,
        ship_parts: pd.DataFrame,
        in_way: tuple[Ints, Ints],
    ) -> None:
        test = area_test(ship, parts)
        self.name, self.checks, self._areas = name, list(test.checks), test.areas
        self.gauged_share = test.gauged_share or 0.0
        told = [
            area.flange
            for area, check in zip(test.areas, test.checks, strict=False)
            if check.passed is not None
        ]
        parts = believed(parts.assign(zone=flange_of(parts), name=parts["member"]))[0]
        parts = parts[parts["zone"].isin(told)]
        self.rows, self._zone = ship_parts.index.get_indexer(parts.index), parts["zone"].to_numpy()
        doubler_mm = DOUBLER_SHARE * parts["doubler_mm"].fillna(0.0).to_numpy()
        self.doubler_mm = doubler_mm * straps(parts)
        self._breadth_m = _wasting_breadths_m(parts)
        self.area_m2 = self._breadth_m * parts["as_built_mm"].to_numpy() / 1000
        filled_mm = fill_from_like_members(parts, parts["gauged_mm"], original_and_gauged(parts))
        self._tested_mm = filled_mm + doubler_mm
        self.now_mm = filled_mm + self.doubler_mm if told else None
        self.in_way = in_way

    def ratios(self, states: Floats) -> list[Floats]:
        ratios = [np.zeros((0, len(states)))] * len(self.checks)
        for at, area in enumerate(self._areas):
            if self.now_mm is not None and (own := self._zone == area.flange).any():
                lost_m2 = (self._tested_mm - states)[:, own] @ self._breadth_m[own] / 1000
                ratios[at] = (area.measured_m2 - lost_m2)[None] / (KEPT_SHARE * area.as_built_m2)
        return ratios


def _wasting_breadths_m(parts: pd.DataFrame) -> Floats:
    """The area that each part loses with its thickness. A bulb wastes as its equivalent angle."""
    breadth_m = parts["breadth_m"].to_numpy(copy=True)
    for at, (text, part) in enumerate(zip(parts["profile"], parts["part"], strict=True)):
        with suppress(ValueError):
            profile = parse_profile(text)
            bulb_mm = 0 if profile.has_gauged_flange else profile.flange_breadth_mm
            web_mm = profile.web_height_mm + bulb_mm
            breadth_m[at] = (profile.flange_breadth_mm if part == Part.FLANGE else web_mm) / 1000
    return breadth_m
