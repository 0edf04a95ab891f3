"""The loads on a hold frame, and what they require of it (UR S31.3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from monitor.vocabulary.arrays import Floats

SEA_KN_PER_M3 = 1.025 * 9.81
SHEAR_SHARE = 0.6  # k_S of S31.3.3, which is not the wave's k_s


@dataclass(frozen=True)
class Hull:
    length_m: float
    breadth_m: float
    draught_m: float
    block_coefficient: float
    bilge_keel: float  # 1 with, 0 without, NaN if not known
    gyration_m: float
    gm_m: float


@dataclass(frozen=True)
class Forces:
    """Each pressure has two rows: at the lower end of the span, and at the upper."""

    still_water_kpa: Floats
    head_sea_kpa: Floats
    beam_sea_kpa: Floats
    wetted_m: Floats
    still_water_kn: Floats
    head_sea_kn: Floats
    beam_sea_kn: Floats

    @property
    def section_a_kn(self) -> Floats:
        return self.still_water_kn + np.maximum(self.head_sea_kn, self.beam_sea_kn)


def wave_coefficient(length_m: float) -> float:
    """C; the rule gives none below 90 m."""
    return float(10.75 - (max(300 - length_m, 0) / 100) ** 1.5) if length_m >= 90 else np.nan


def head_sea_kpa(hull: Hull, x_m: Floats, z_m: Floats) -> Floats:
    """p_1. Well above the waterline the formula turns negative, and is taken as nil."""
    block, wave = np.maximum(hull.block_coefficient, 0.6), wave_coefficient(hull.length_m)
    ends = [block + 0.83 / np.sqrt(block), block, block, block + 1.33 / block]
    k_s = np.interp(x_m / hull.length_m, [0, 0.2, 0.6, 1], ends)
    p_11 = 3 * k_s * wave + 0.8 * wave
    waterline = 1.5 * (p_11 + 135 * hull.breadth_m / (2 * (hull.breadth_m + 75)))
    above_m = z_m - hull.draught_m
    return np.asarray(np.maximum(waterline - np.where(above_m > 0, 7.5, -1.5 * 1.2) * above_m, 0))


def beam_sea_kpa(hull: Hull, z_m: Floats) -> Floats:
    """p_2, likewise never negative."""
    block, breadth_m = np.maximum(hull.block_coefficient, 0.6), hull.breadth_m
    c_r = (1.25 - 0.025 * 2 * hull.gyration_m / np.sqrt(hull.gm_m)) * (1.2 - 0.2 * hull.bilge_keel)
    roll = 0.5 * breadth_m * 50 * c_r / (2 * (breadth_m + 75))
    heave = block * (0.5 * breadth_m + 0.8 * wave_coefficient(hull.length_m)) / 14
    wetted = 13 * (roll + heave * (0.7 + 2 * np.minimum(z_m / hull.draught_m, 1)))
    return np.asarray(np.maximum(wetted - 5 * np.maximum(z_m - hull.draught_m, 0), 0))


def frame_forces(
    hull: Hull, *, x_m: Floats, foot_m: Floats, span_m: Floats, spacing_m: Floats
) -> Forces:
    """S31.3.1.1. `foot_m` is the height of the span's lower end."""
    ends_m = np.array([foot_m, foot_m + span_m])
    heads_m = np.maximum(hull.draught_m - ends_m, 0)
    wetted_m = heads_m[0] - heads_m[1]
    still, head = SEA_KN_PER_M3 * heads_m, head_sea_kpa(hull, x_m, ends_m)
    beam = beam_sea_kpa(hull, ends_m)
    return Forces(
        still_water_kpa=still,
        head_sea_kpa=head,
        beam_sea_kpa=beam,
        wetted_m=wetted_m,
        still_water_kn=spacing_m * wetted_m * still.mean(axis=0),
        head_sea_kn=spacing_m * span_m * head.mean(axis=0),
        beam_sea_kn=spacing_m * span_m * beam.mean(axis=0),
    )


def shear_thickness_mm(
    *, force_kn: Floats, depth_mm: Floats, angle_deg: Floats, yield_mpa: Floats
) -> Floats:
    """t_REN,Sa or t_REN,Sb of S31.3.3."""
    area_mm2 = 1000 * SHEAR_SHARE * force_kn / (0.4 * yield_mpa)
    return np.asarray(area_mm2 / (depth_mm * np.sin(np.radians(angle_deg))))


def moment_coefficients(bracket_share: ArrayLike, *, empty_hold: bool) -> tuple[float, Floats]:
    """m_a and m_b of Table 2, for a bracket of that share of the span."""
    m_a, m_b = (10, [17, 19, 22]) if empty_hold else (12, [20, 22, 26])
    return m_a, np.asarray(np.interp(np.asarray(bracket_share, float), [0.08, 0.1, 0.125], m_b))


def required_modulus_cm3(
    *, force_a_kn: Floats, span_m: Floats, coefficient: Floats | float, yield_mpa: Floats
) -> Floats:
    """Z_a or Z_b of S31.3.4: both take the force at section a."""
    return 1000 * force_a_kn * span_m / (coefficient * 0.9 * yield_mpa)
