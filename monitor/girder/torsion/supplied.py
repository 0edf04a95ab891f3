"""The loads and the evaluated stress of ClassNK Part C 32.3, whose warping the user supplies.

`wave_coefficient` is C_1. Each load has two components, a quarter of a wave
apart. Tension is positive.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from monitor.vocabulary.arrays import Floats

UPPER_MPA, LOWER_MPA = 200.0, 210.0  # 32.3.9, over the material factor
UPPER_BUCKLING, LOWER_BUCKLING = 1.0, 0.9  # 32.3.10
_C_2, _C_3 = 0.9, 1.05


def horizontal_moments_knm(
    wave_coefficient: float, length_m: float, draught_m: float, x_over_l: float
) -> tuple[float, float]:
    """M_H1 and M_H2 of 32.3.4-1."""
    moment = 0.32 * wave_coefficient * _C_2 * length_m**2 * draught_m * math.sqrt(1 - 35 / length_m)
    moment *= math.sin(math.pi * x_over_l) ** 2 * (1 - math.exp(-6 * x_over_l)) / (1 - math.exp(-3))
    phase = 0.77 * math.pi * (x_over_l - 0.52)
    return -moment * math.cos(phase), -moment * math.sin(phase)


def torsion_shares(x_over_l: float) -> tuple[float, float]:
    """C_T1 and C_T2 of 32.3.4-2."""
    angle, ends = math.pi * x_over_l, math.exp(-8 * (2 * x_over_l - 1) ** 10)
    first = (math.sin(2 * angle) + 0.1 * math.sin(angle) ** 2) * math.exp(-0.35 * x_over_l)
    second = 0.5 * (0.65 * math.sin(angle) ** 3 - math.sin(3 * angle)) * math.exp(-0.4 * x_over_l)
    return first * ends, second * ends


def wave_torsion_knm(
    wave_coefficient: float,
    length_m: float,
    breadth_m: float,
    draught_m: float,
    block: float,
    waterplane: float,
    below_base_m: float,
) -> float:
    """M_WT of 32.3.4-2(2). `below_base_m` is e, the shear centre's depth under the baseline."""
    sideways = 1.3 * draught_m * block * (0.65 * draught_m + below_base_m)
    return wave_coefficient * _C_2 * length_m * (sideways + 0.2 * breadth_m**2 * waterplane)


def evaluated_mpa(
    still_mpa: ArrayLike,
    vertical_mpa: ArrayLike,
    horizontal_mpa: tuple[ArrayLike, ArrayLike],
    wave_warping_mpa: tuple[ArrayLike, ArrayLike],
    still_warping_mpa: tuple[ArrayLike, ArrayLike],
) -> Floats:
    """Sigma_T of 32.3.8, from sigma_S, sigma_W and the pairs sigma_H, sigma_WT and sigma_ST."""
    first, second = (np.add(*pair) for pair in zip(horizontal_mpa, wave_warping_mpa, strict=True))
    waves_mpa = np.hypot(vertical_mpa, np.hypot(first, second))
    return np.asarray(_C_3 * (waves_mpa + np.abs(still_mpa) + np.hypot(*still_warping_mpa)))
