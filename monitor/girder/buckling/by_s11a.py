"""Longitudinals of container ships."""

from functools import cached_property

import numpy as np

from monitor.girder.buckling.stiffeners import Longitudinals, amplified
from monitor.girder.curves import torsional_buckling_mpa
from monitor.girder.model import YOUNG_MPA
from monitor.vocabulary.arrays import Floats


class ByS11A(Longitudinals):
    """UR S11A Annex 2, 3 and 4; ClassNK Part C Annex C32.2.7, 2.3 and 2.4."""

    @cached_property
    def support_mpa(self) -> Floats:
        """c_f."""
        half = self.bars.span_mm / (2 * self.bars.spacing_mm)
        c_xa = np.where(half >= 1, (half + 1 / half) ** 2, (1 + half**2) ** 2)
        stiffer = np.maximum(self.beam.inertia_mm4 / self.least_inertia_mm4 - 1, 0)
        c_p = 1 / (1 + 0.91 / c_xa * stiffer)
        return np.asarray(self.euler_n * (np.pi / self.bars.span_mm) ** 2 * (1 + c_p))

    @cached_property
    def _lateral_terms(self) -> tuple[Floats, Floats, Floats]:
        """P_z from the axial stress and from the shear; and what the plate bears of the last."""
        bars, spacing, plate = self.bars, self.bars.spacing_mm, self.bars.plate_mm
        smeared_mpa = np.maximum(self.stress_mpa, 0) * (1 + self.beam.area_mm2 / (spacing * plate))
        long = bars.span_mm >= 2 * spacing
        m_1, m_2 = np.where(long, 1.47, 1.96), np.where(long, 0.49, 0.37)
        sides = m_1 / bars.span_mm**2 + m_2 / spacing**2
        borne_mpa = plate * np.sqrt(bars.plate_yield_mpa * YOUNG_MPA * sides)
        return (
            plate / spacing * smeared_mpa * (np.pi * spacing / bars.span_mm) ** 2,
            plate / spacing * np.sqrt(2) * np.abs(self.shear_mpa),
            plate / spacing * np.sqrt(2) * borne_mpa,
        )

    def lateral_mpa(self, gamma: Floats | float) -> Floats:
        """P_z."""
        axial, shear, borne = self._lateral_terms
        return np.asarray(gamma * axial + np.maximum(gamma * shear - borne, 0))

    @cached_property
    def elastic_use(self) -> Floats:
        axial, shear, borne = self._lateral_terms
        return np.maximum(axial / self.support_mpa, (axial + shear) / (self.support_mpa + borne))

    @cached_property
    def torsional_mpa(self) -> Floats:
        return torsional_buckling_mpa(self.bars)

    def bowing_nmm(self, gamma: Floats | float, pressing_mpa: Floats | float) -> Floats:
        span, stiffness = self.bars.span_mm, YOUNG_MPA * self.beam.inertia_mm4
        pressed_mm = pressing_mpa * self.bars.spacing_mm * span**4 / (384 * stiffness)
        # A pressure may straighten the bar, but gets no credit for bowing it the other way.
        bow_mm = np.maximum(span / 1000 + pressed_mm, 0)
        return self.euler_n * bow_mm * amplified(self.lateral_mpa(gamma), self.support_mpa)

    def twisting_mpa(self, gamma: Floats | float) -> Floats:
        return self._twisting_mpa

    @cached_property
    def _twisting_mpa(self) -> Floats:
        bars = self.bars
        tilt = bars.span_mm / bars.web_height_mm / 1000
        lever_mm = bars.web_height_mm + bars.flange_mm / 2
        first_mpa = YOUNG_MPA * self.toe_mm * lever_mm * tilt * (np.pi / bars.span_mm) ** 2
        return first_mpa * amplified(0.4 * bars.yield_mpa, self.torsional_mpa)
