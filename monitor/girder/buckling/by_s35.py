"""Longitudinals of CSR ships."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from monitor.girder.buckling.factors import POISSON
from monitor.girder.buckling.stiffeners import TINY, Longitudinals, amplified
from monitor.girder.curves import Stiffened
from monitor.girder.model import THINNEST_MM, YOUNG_MPA
from monitor.vocabulary.arrays import Floats, settled
from monitor.vocabulary.profiles import ProfileKind

_WEB_SLENDERNESS = {ProfileKind.FLAT_BAR.value: 22, ProfileKind.BULB.value: 45}
_BUILT_WEB_SLENDERNESS, _FLANGE_SLENDERNESS = 75, 12
_LEAST_FLANGE_SHARE = 0.2  # of the web's depth


class ByS35(Longitudinals):
    """UR S35 Sec 5 [2.1] and [2.3], with no transverse stress and no tripping brackets."""

    @cached_property
    def elastic_use(self) -> Floats:
        """1 / gamma_GEB. With no transverse stress, one half wave across is the weakest."""
        bars, spacing, plate = self.bars, self.bars.spacing_mm, self.bars.plate_mm
        d_11 = YOUNG_MPA * self.beam.inertia_mm4 / spacing
        # D_12 + D_33 equals D_22.
        d_22 = YOUNG_MPA * plate**3 / (12 * (1 - POISSON**2))
        squat = (bars.span_mm / (6 * spacing)) ** 2
        critical = (np.pi / bars.span_mm) ** 2 * (d_11 + 2 * d_22 * squat + d_22 * squat**2)
        axial = np.maximum(self.stress_mpa, 0) * (plate + self.beam.area_mm2 / spacing) / critical
        share = d_22 / d_11
        stiff = (d_11**3 * d_22) ** 0.25 * (8.125 + 5.64 * np.sqrt(share) - 0.6 * share)
        limp = np.sqrt(2 * d_11 * d_22) * (8.3 + 1.525 / share - 0.493 / share**2)
        shear = np.abs(self.shear_mpa) * plate * (bars.span_mm / 2) ** 2
        shear = shear / np.where(share <= 1, stiff, limp)
        return np.asarray((axial + np.sqrt(axial**2 + 4 * shear**2)) / 2)

    @cached_property
    def bow_share(self) -> Floats:
        """C_sl."""
        weaker_mpa = np.minimum(self.bars.yield_mpa, self.bars.plate_yield_mpa)
        equivalent_mpa = np.maximum(np.sqrt(self.stress_mpa**2 + 3 * self.shear_mpa**2), TINY)
        fourth = (weaker_mpa / equivalent_mpa * self.elastic_use) ** 2  # of lambda_G
        return np.where(fourth <= 1.56**4, 1 - fourth / 12, 3 / np.maximum(fourth, 1))

    @cached_property
    def _tripping(self) -> tuple[Floats, Floats]:
        """Sigma_ET, and the number of half waves that gives it."""
        bars, height, web = self.bars, self.bars.web_height_mm, self.bars.web_mm
        breadth, flange = bars.flange_breadth_mm, bars.flange_mm
        web_area, flange_area, lever = bars.web_mm2, bars.flange_mm2, height + flange / 2
        polar = web_area * height**2 / 3 + flange_area * lever**2
        twisting = (web**3 * (height - 0.63 * web) + flange**3 * (breadth - 0.63 * flange)) / 3
        spread = (flange_area * breadth**2 + web_area * web**2) / 3
        spread -= (flange_area * breadth + web_area * web) ** 2 / (4 * (flange_area + web_area))
        angle = (flange_area**3 + web_area**3) / 36 + lever**2 * spread
        tee = breadth**3 * flange * lever**2 / 12
        warping = np.where(bars.kind == ProfileKind.TEE.value, tee, angle)
        warping = np.where(bars.flat_bar, web_area**3 / 36, warping)
        fixation = 1 / (
            3 * bars.spacing_mm / bars.plate_mm**3 + ~bars.flat_bar * 2 * height / web**3
        )
        # The stress is least near this many half waves, and so at a whole number beside it.
        best = bars.span_mm / np.pi * (fixation / warping) ** 0.25
        waves = np.stack([np.floor(best).clip(1), np.ceil(best)])
        wave = (waves * np.pi / bars.span_mm) ** 2
        resisting = wave * warping + twisting / (2 * (1 + POISSON)) + fixation / wave
        fewer, more = YOUNG_MPA / polar * resisting
        return np.minimum(fewer, more), np.where(fewer <= more, waves[0], waves[1])

    @property
    def torsional_mpa(self) -> Floats:
        return self._tripping[0]

    @cached_property
    def _tilt_mpa(self) -> Floats:
        bars, waves = self.bars, self._tripping[1]
        tilt = bars.span_mm / (waves * bars.web_height_mm) / 10_000
        lever_mm = bars.web_height_mm + bars.flange_mm / 2
        return YOUNG_MPA * self.toe_mm * lever_mm * tilt * (waves * np.pi / bars.span_mm) ** 2

    def bowing_nmm(self, gamma: Floats | float, pressing_mpa: Floats | float) -> Floats:
        first_nmm = self.euler_n * self.bow_share * self.bars.span_mm / 1000
        return first_nmm * amplified(gamma * self.elastic_use, 1.0)

    def twisting_mpa(self, gamma: Floats | float) -> Floats:
        compression_mpa = gamma * np.maximum(self.axial_mpa, 0)
        return self._tilt_mpa * amplified(compression_mpa, self.torsional_mpa)


def slenderness_use(bars: Stiffened) -> tuple[Floats, Floats]:
    """UR S35 Sec 2 [2.1.1]: the least thickness over the actual, of the web and of the flange."""
    steel = np.sqrt(bars.yield_mpa / 235)
    bulb = bars.kind == ProfileKind.BULB.value
    kinds = [bars.kind == kind for kind in _WEB_SLENDERNESS]
    most = np.select(kinds, list(_WEB_SLENDERNESS.values()), _BUILT_WEB_SLENDERNESS)
    web = (bars.web_height_mm + bulb * bars.flange_mm) / most * steel / bars.web_mm
    most_mm = _FLANGE_SLENDERNESS * np.maximum(bars.flange_mm, THINNEST_MM) / steel
    return web, np.where(bulb | bars.flat_bar, 0, _outstand_mm(bars) / most_mm)


def narrow_flange_use(bars: Stiffened) -> Floats:
    """UR S35 Sec 2 [2.1.2]: the least breadth over the actual, where an angle or tee falls short.

    Nought elsewhere: wastage does not change it, so it must not hide the thicknesses' margin.
    """
    built = np.isin(bars.kind, (ProfileKind.ANGLE.value, ProfileKind.TEE.value))
    use = _LEAST_FLANGE_SHARE * bars.web_height_mm / np.maximum(bars.flange_breadth_mm, THINNEST_MM)
    return np.where(built & (settled(use) > 1), use, 0.0)


def with_effective_flange(bars: Stiffened) -> Stiffened:
    """UR S35 Sec 2 [2.1.1]: a flange that is too slender counts only as far as it would not be."""
    idle_mm = _outstand_mm(bars) * (1 - 1 / np.maximum(slenderness_use(bars)[1], 1))
    outstands = np.where(bars.kind == ProfileKind.TEE.value, 2, 1)
    return replace(bars, flange_breadth_mm=bars.flange_breadth_mm - outstands * idle_mm)


def _outstand_mm(bars: Stiffened) -> Floats:
    breadth = bars.flange_breadth_mm
    return np.where(bars.kind == ProfileKind.TEE.value, breadth / 2, breadth - bars.web_mm / 2)
