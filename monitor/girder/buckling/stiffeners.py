"""The capacity of a continuous longitudinal with its plating: what UR S11A and S35 share.

Lengths are in mm, so the rules' powers of ten drop out. Compression is positive, and so is a
pressure on the side opposite to the stiffener. The arrays broadcast against each other.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from monitor.girder.buckling.roots import MOST_USE, reaches_one
from monitor.girder.curves import Stiffened
from monitor.girder.model import THINNEST_MM, YOUNG_MPA
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.profiles import ProfileKind

STIFFENER_INDUCED, PLATE_INDUCED = "stiffener-induced failure", "plate-induced failure"
OVERALL = "overall buckling of the stiffened panel"
TINY = 1e-12
_LEAST_USE = 1e-4
_HALVINGS = 20


@dataclass(frozen=True)
class Beam:
    """The stiffener with the effective breadth of its plating."""

    area_mm2: Floats  # of the stiffener alone
    breadth_mm: Floats
    inertia_mm4: Floats
    modulus_mm3: dict[str, Floats]  # by mode of failure


@dataclass(frozen=True, eq=False)
class Longitudinals(ABC):
    """Fixed at both ends, under hull-girder stress and shear. `utilisation` is the result."""

    bars: Stiffened
    reduced_mm: Floats  # (C_x1 b_1 + C_x2 b_2) / 2, of the panels beside it
    stress_mpa: Floats  # sigma_x, at the bar's foot
    shear_mpa: Floats  # tau, in the plating there
    safety: Floats | float = 1.0  # S of UR S35

    @cached_property
    def effective_mm(self) -> Floats:
        """b_eff1."""
        return np.where(self.stress_mpa > 0, self.reduced_mm, self.bars.spacing_mm)

    @cached_property
    def beam(self) -> Beam:
        bars, spacing = self.bars, self.bars.spacing_mm
        lost = 2 * np.pi**2 / 3 * (bars.web_height_mm / spacing) ** 2
        lost = bars.flat_bar * lost * (1 - self.effective_mm / spacing)
        web_mm = np.maximum(bars.web_mm * (1 - lost), THINNEST_MM)
        area, first, second = replace(bars, web_mm=web_mm).own_moments()
        spans = bars.span_mm / np.sqrt(3) / spacing  # fixed at both ends
        lag = np.where(spans >= 1, np.minimum(1.12 / (1 + 1.75 / spans**1.6), 1), 0.407 * spans)
        breadth = np.minimum(self.effective_mm, lag * spacing)
        plate_area = breadth * bars.plate_mm
        axis = first / (area + plate_area)
        inertia = second + plate_area * bars.plate_mm**2 / 12 - first * axis
        top = bars.plate_mm / 2 + bars.web_height_mm + bars.flange_mm
        levers = {STIFFENER_INDUCED: top - axis, PLATE_INDUCED: axis + bars.plate_mm / 2}
        return Beam(area, breadth, inertia, {mode: inertia / mm for mode, mm in levers.items()})

    @cached_property
    def axial_mpa(self) -> Floats:
        """Sigma_a."""
        bars, area = self.bars, self.beam.area_mm2
        whole = bars.spacing_mm * bars.plate_mm + area
        return self.stress_mpa * whole / (self.effective_mm * bars.plate_mm + area)

    @cached_property
    def euler_n(self) -> Floats:
        return (np.pi / self.bars.span_mm) ** 2 * YOUNG_MPA * self.beam.inertia_mm4

    @property
    def least_inertia_mm4(self) -> Floats:
        return self.bars.spacing_mm * self.bars.plate_mm**3 / 12

    @property
    def toe_mm(self) -> Floats:
        """y_w."""
        bars, breadth = self.bars, self.bars.flange_breadth_mm
        moment = bars.web_mm2 * bars.web_mm + bars.flange_mm2 * breadth
        angle = breadth - moment / (2 * (bars.web_mm2 + bars.flange_mm2))
        flanged = np.where(bars.kind == ProfileKind.TEE.value, breadth / 2, angle)
        return np.where(bars.flat_bar, bars.web_mm / 2, flanged)

    @property
    @abstractmethod
    def elastic_use(self) -> Floats:
        """Of the whole stiffened panel."""

    @property
    @abstractmethod
    def torsional_mpa(self) -> Floats:
        """Sigma_ET."""

    @abstractmethod
    def bowing_nmm(self, gamma: Floats | float, pressing_mpa: Floats | float) -> Floats:
        """M_0."""

    @abstractmethod
    def twisting_mpa(self, gamma: Floats | float) -> Floats:
        """Sigma_w."""

    def stresses_mpa(
        self, mode: str, gamma: Floats | float, pressure_kpa: Floats | float = 0.0
    ) -> tuple[Floats, Floats, Floats | float]:
        """Axial, bending and twisting, with the hull-girder stresses `gamma` times as great."""
        pressing_mpa = pressure_kpa / 1000 * (1 if mode == PLATE_INDUCED else -1)
        lateral_nmm = pressing_mpa * self.bars.spacing_mm * self.bars.span_mm**2 / 24
        bending = (self.bowing_nmm(gamma, pressing_mpa) + lateral_nmm) / self.beam.modulus_mm3[mode]
        twisting = self.twisting_mpa(gamma) if mode == STIFFENER_INDUCED else 0.0
        return gamma * self.axial_mpa, bending, twisting

    def yield_mpa(self, mode: str) -> Floats:
        return self.bars.yield_mpa if mode == STIFFENER_INDUCED else self.bars.plate_yield_mpa

    def interaction(
        self, mode: str, gamma: Floats | float, pressure_kpa: Floats | float = 0.0
    ) -> Floats:
        """The left side of the interaction formula, which is 1 at failure."""
        axial, bending, twisting = self.stresses_mpa(mode, gamma, pressure_kpa)
        return (axial + bending + twisting) * self.safety / self.yield_mpa(mode)

    @cached_property
    def overall(self) -> Floats:
        """The utilisation of the whole panel. A bar with under the least inertia is over 1."""
        limp = self.least_inertia_mm4 / self.beam.inertia_mm4
        return np.minimum(np.maximum(self.elastic_use, limp * (limp > 1)), MOST_USE)

    def utilisation(self, mode: str, pressure_kpa: Floats | float = 0.0) -> Floats:
        """1 / gamma_c, with the pressure held. Nought where the stresses sum to a tension."""

        def ratio(gamma: Floats) -> Floats:
            return self.interaction(mode, gamma, pressure_kpa)

        checked = self.interaction(mode, 1.0, pressure_kpa) > 0
        least, most = (np.full(checked.shape, 1 / use) for use in (MOST_USE, _LEAST_USE))
        use = np.nan_to_num(1 / reaches_one(ratio, least, most, _HALVINGS))
        return np.asarray(checked * np.where(ratio(least) > 1, MOST_USE, use))


def amplified(load: Floats, critical: Floats | float) -> Floats:
    """load / (critical - load), which is as good as infinite once the load is critical."""
    return np.asarray(load / np.maximum(critical - load, TINY * critical))
