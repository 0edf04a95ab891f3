"""Every panel and longitudinal of a section under its stresses, and how thin each may become.

Thicknesses are used as they are given, less doublers. The rules' corrosion additions stand for
wastage to come, which a gauged or net thickness already contains.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from monitor.girder.buckling.by_s11a import ByS11A
from monitor.girder.buckling.by_s35 import ByS35, with_effective_flange
from monitor.girder.buckling.factors import edge_factor
from monitor.girder.buckling.layout import Layout, layout
from monitor.girder.buckling.plates import PlateBuckling, Plates, plate_buckling
from monitor.girder.buckling.pressures import least_kpa, trial_kpa
from monitor.girder.buckling.roots import reaches_one
from monitor.girder.buckling.stiffeners import (
    OVERALL,
    PLATE_INDUCED,
    STIFFENER_INDUCED,
    Longitudinals,
)
from monitor.girder.curves import Stiffened
from monitor.girder.loads import HOG, LoadRule
from monitor.girder.model import THINNEST_MM, SectionModel
from monitor.girder.properties import Properties
from monitor.girder.shear import ShearFlow
from monitor.girder.usage import Usage
from monitor.vocabulary.arrays import Floats, Ints

# Shares of the bending and the shear stress: UR S11A.4.4.1. CSR's are taken to be the same.
COMBINATIONS = ((1.0, 0.7), (0.7, 1.0))
MODES = (OVERALL, STIFFENER_INDUCED, PLATE_INDUCED)
THINNEST_TRIED_MM, THICKEST_TRIED_MM = 1.0, 100.0
_HALVINGS = 9


@dataclass(frozen=True)
class Stresses:
    """One row a load case. Compression is positive; shear flows are in N/mm."""

    cases: tuple[str, ...]
    edges_mpa: Floats  # (cases, strakes, 2)
    panel_flow: Floats  # (cases, strakes)
    feet_mpa: Floats  # (cases, bars)
    foot_flow: Floats  # (cases, bars)


def hull_girder_stresses(
    model: SectionModel,
    section: Properties,
    flow: ShearFlow,
    moments_knm: Mapping[str, float],
    force_kn: float,
) -> Stresses:
    """At the rules' load calculation points, for each way of bending and each combination."""
    strakes, bars = layout(model).strakes, layout(model).bars
    cases = [
        (f"{way}, {share:.0%} bending with {shear:.0%} shear", sign * share * knm, shear * force_kn)
        for way, knm in moments_knm.items()
        for sign in [-1 if way == HOG else 1]
        for share, shear in COMBINATIONS
    ]
    names, sagging_knm, shear_kn = zip(*cases, strict=True)
    per_m = np.array(sagging_knm) / (1000 * section.inertia_m4[0])
    axis_m, share = section.neutral_axis_m[0], model.shear_share
    middle = np.abs(flow.at(strakes.middle, strakes.middle_share)) / share[strakes.strip]
    feet = np.abs(flow.at(bars.host, bars.host_end.astype(np.float64))) / share[bars.host]
    return Stresses(
        names,
        edges_mpa=np.multiply.outer(per_m, strakes.edges[..., 1] - axis_m),
        panel_flow=np.outer(shear_kn, middle),
        feet_mpa=np.outer(per_m, model.stiffeners.foot[bars.at, 1] - axis_m),
        foot_flow=np.outer(shear_kn, feet.max(axis=1)),
    )


@dataclass(frozen=True, eq=False)
class SectionBuckling:
    """By UR S35 under `LoadRule.CSR`, else by UR S11A. Needs `not model.without_panels`."""

    model: SectionModel
    thickness_mm: Floats
    rule: LoadRule
    stresses: Stresses

    @cached_property
    def layout(self) -> Layout:
        return layout(self.model)

    @cached_property
    def _solid_mm(self) -> Floats:
        return np.asarray(self.model.solid_mm(self.thickness_mm)[0])

    @cached_property
    def strake_mm(self) -> Floats:
        return self._solid_mm[self.layout.strakes.strip]

    @cached_property
    def _fellows(self) -> tuple[Floats, Floats]:
        """Of the other strakes in each one's panel: the least t, and the sum of l / t^1.5."""
        (own, other), count = self.layout.fellows, len(self.strake_mm)
        least_mm = np.full(count, np.inf)
        np.minimum.at(least_mm, own, self.strake_mm[other])
        weights = (self.layout.strakes.own_mm / self.strake_mm**1.5)[other]
        return least_mm, np.asarray(np.bincount(own, weights, count), dtype=np.float64)

    def panels(self, strake_mm: Floats) -> Plates:
        """Each strake's panel, with that strake alone at the given thickness.

        Between longitudinals, it is an equivalent breadth of the thinnest strake. Between frames,
        it is taken to be all of this strake.
        """
        strakes, (others_mm, others) = self.layout.strakes, self._fellows
        thinnest_mm = np.where(strakes.transverse, strake_mm, np.minimum(strake_mm, others_mm))
        equivalent_mm = thinnest_mm**1.5 * (strakes.own_mm / strake_mm**1.5 + others)
        webs_mm = self._solid_mm[strakes.edge_web]
        csr = self.rule is LoadRule.CSR
        return Plates(
            length_mm=strakes.length_mm,
            breadth_mm=np.where(strakes.transverse, strakes.breadth_mm, equivalent_mm),
            thickness_mm=thinnest_mm,
            yield_mpa=strakes.yield_mpa,
            edge_factor=edge_factor(strakes.restraint, webs_mm, thinnest_mm[:, None]).mean(axis=1),
            free_edge=strakes.free_edge,
            hold_side=strakes.hold_side & csr,
            radius_mm=strakes.radius_mm,
            single_field=strakes.single_field,
            safety=self.layout.plate_safety if csr else np.ones(len(strake_mm)),
        )

    def _plates_at(self, strake_mm: Floats) -> PlateBuckling:
        panels, edges_mpa = self.panels(strake_mm), self.stresses.edges_mpa
        shear_mpa = self.stresses.panel_flow / panels.thickness_mm
        return plate_buckling(panels, edges_mpa[..., 0], edges_mpa[..., 1], shear_mpa)

    @cached_property
    def plates(self) -> PlateBuckling:
        """As (cases, strakes)."""
        return self._plates_at(self.strake_mm)

    @cached_property
    def bars(self) -> Stiffened:
        model, found = self.model, self.layout.bars
        web, flange = model.stiffeners.web[found.at], model.stiffeners.flange[found.at]
        flange_breadth_mm = model.stiffeners.flange_breadth_mm[found.at]
        return Stiffened(
            kind=model.stiffeners.kind[found.at],
            spacing_mm=found.breadth_mm.mean(axis=1),
            plate_mm=self.panels(self.strake_mm).thickness_mm[found.beside].mean(axis=1),
            web_height_mm=model.stiffeners.web_height_mm[found.at],
            web_mm=self._solid_mm[web],
            flange_breadth_mm=flange_breadth_mm,
            flange_mm=self._solid_mm[flange] * (flange_breadth_mm > 0),
            span_mm=1000 * model.station.span_m,
            plate_yield_mpa=self.layout.strakes.yield_mpa[found.beside].min(axis=1),
            yield_mpa=np.minimum(model.piece_yield_mpa[web], model.piece_yield_mpa[flange]),
        )

    @cached_property
    def _reduced_mm(self) -> Floats:
        found = self.layout.bars
        return np.asarray((self.plates.reduction[:, found.beside] * found.breadth_mm).mean(axis=2))

    def _longitudinals_at(self, web_mm: Floats) -> Longitudinals:
        """The flange gains or loses as much as the web."""
        bars = self.bars
        flange_mm = np.maximum(bars.flange_mm + web_mm - bars.web_mm, THINNEST_MM) * ~bars.flat_bar
        bars = replace(bars, web_mm=web_mm, flange_mm=flange_mm)
        loads = (self._reduced_mm, self.stresses.feet_mpa, self.stresses.foot_flow / bars.plate_mm)
        if self.rule is LoadRule.CSR:
            return ByS35(with_effective_flange(bars), *loads, self.layout.bars.safety)
        return ByS11A(bars, *loads)

    @cached_property
    def longitudinals(self) -> Longitudinals:
        return self._longitudinals_at(self.bars.web_mm)

    @cached_property
    def pressures_kpa(self) -> dict[str, Floats]:
        return least_kpa(self.model)

    @property
    def wanting_pressure(self) -> Ints:
        """Rows of the longitudinals that hold, but might not under a pressure that is not given."""
        loaded, trial = self.longitudinals, trial_kpa(self.model, self.rule)
        ratios = [loaded.interaction(mode, 1.0, kpa) for mode, kpa in trial.items()]
        unsure = (np.max(ratios, axis=(0, 1)) > 1) & (self._bar_ratio(loaded) <= 1)
        return np.unique(self.layout.bars.row[unsure])

    @cached_property
    def bar_use(self) -> Floats:
        """As (`MODES`, cases, bars)."""
        loaded = self.longitudinals
        failures = (loaded.utilisation(mode, kpa) for mode, kpa in self.pressures_kpa.items())
        return np.stack([loaded.overall, *failures])

    def _bar_ratio(self, loaded: Longitudinals) -> Floats:
        """By bar: over 1 just where its utilisation is, and quicker to find."""
        ratios = (loaded.interaction(mode, 1.0, kpa) for mode, kpa in self.pressures_kpa.items())
        return np.asarray(np.max([loaded.overall, *ratios], axis=(0, 1)))

    @property
    def quick_usage(self) -> Usage:
        """Strakes, then bars. Each is over 1 just where its utilisation is."""
        rows = np.r_[self.layout.strakes.row, self.layout.bars.row]
        ratio = np.r_[self.plates.utilisation.max(axis=0), self._bar_ratio(self.longitudinals)]
        return Usage.of(rows, ratio, 1.0, "", "")

    @cached_property
    def plate_case(self) -> Ints:
        return np.asarray(self.plates.utilisation.argmax(axis=0))

    @cached_property
    def bar_case(self) -> Ints:
        return np.asarray(self.bar_use.max(axis=0).argmax(axis=0))

    @cached_property
    def plate_usage(self) -> Usage:
        """Each strake of each panel in its worst case."""
        plates, worst = self.plates, (self.plate_case, np.arange(len(self.strake_mm)))
        mode = np.select(
            [
                plates.in_shear[worst] > 0.9 * plates.utilisation[worst],
                plates.stress_mpa[worst] < 0,
            ],
            ["plate in shear", "plate yielding in tension"],
            "plate in compression",
        )
        return Usage.of(self.layout.strakes.row, plates.utilisation[worst], 1.0, mode, "")

    @property
    def shear_usage(self) -> Usage:
        use = self.plates.in_shear.max(axis=0)
        return Usage.of(self.layout.strakes.row, use, 1.0, "plate in shear", "")

    @cached_property
    def bar_usage(self) -> Usage:
        by_mode = self.bar_use.max(axis=1)
        mode = np.array(MODES)[by_mode.argmax(axis=0)]
        return Usage.of(self.layout.bars.row, by_mode.max(axis=0), 1.0, mode, "")

    @cached_property
    def plate_limit_mm(self) -> Floats:
        """The thickness at which each strake brings its panel to 1. The shear flow is held."""
        return _limit_mm(lambda mm: self._plates_at(mm).utilisation.max(axis=0), self.strake_mm)

    @cached_property
    def bar_limit_mm(self) -> Floats:
        """The web thickness at which each longitudinal reaches 1, on its plating as it is."""
        return _limit_mm(lambda mm: self._bar_ratio(self._longitudinals_at(mm)), self.bars.web_mm)


def _limit_mm(ratio: Callable[[Floats], Floats], now_mm: Floats) -> Floats:
    """Thinner than now for what holds, else thicker. NaN if no thickness tried gives 1."""
    holds = ratio(now_mm) <= 1
    safe_mm = np.where(holds, now_mm, np.maximum(now_mm, THICKEST_TRIED_MM))
    failed_mm = np.where(holds, np.minimum(now_mm, THINNEST_TRIED_MM), now_mm)
    return reaches_one(ratio, safe_mm, failed_mm, _HALVINGS)
