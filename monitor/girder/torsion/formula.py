"""The combined stress of ClassNK Guidance Part C, C32.3.1, as amended in 2017.

`wave_coefficient` is C_1, and `waterplane` is C_W.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from monitor.vocabulary.arrays import Floats


@dataclass(frozen=True)
class Walls:
    """Mean thicknesses, in metres."""

    deck_m: float
    side_m: float
    bottom_m: float


@dataclass(frozen=True)
class Channel:
    """The rule's idealised section: a double-walled channel with a square box at each top."""

    below_base_m: float  # e: the shear centre
    sector_m2: float  # omega, at the deck
    warping_m6: float
    torsion_m4: float


def channel(
    breadth_m: float,
    depth_m: float,
    double_bottom_m: float,
    double_side_m: float,
    with_stiffeners: Walls,
    plating: Walls,
) -> Channel:
    """From B, D_S, d_0 and d_1; t_d, t_s and t_b; and the same of the plating alone, for J."""
    d_0, d_1 = double_bottom_m, double_side_m
    t_d, t_s, t_b = with_stiffeners.deck_m, with_stiffeners.side_m, with_stiffeners.bottom_m
    depth, breadth = depth_m - d_0 / 2, breadth_m - d_1  # D_1 and B_1
    side = depth - d_1
    e_1 = ((3 * depth - d_1) * d_1 * t_d + side**2 * t_s) / (
        3 * d_1 * t_d + 2 * side * t_s + breadth * t_b / 3
    )
    i_d = (depth - e_1) * (1.5 * (depth - e_1) - d_1) + d_1**2 / 3
    i_s = side * (side / 3 - e_1) + e_1**2
    i_b = e_1**2 / 6
    cells_m2 = breadth_m * d_0 + 2 * (depth_m - d_0) * d_1
    around = 3 * d_1 / plating.deck_m + 2 * side / plating.side_m + breadth / plating.bottom_m
    return Channel(
        below_base_m=e_1 - d_0 / 2,
        sector_m2=breadth / 2 * (depth - e_1) + d_1 / 2 * (depth + e_1),
        warping_m6=breadth**2 * (d_1 * t_d * i_d + side * t_s * i_s + breadth * t_b * i_b),
        torsion_m4=2 * cells_m2**2 / around,
    )


def horizontal_moment_knm(
    wave_coefficient: float, length_m: float, draught_m: float, block: float, x_over_l: float
) -> float:
    """M_H, with C_H of Table C32.3.1-1."""
    along = float(np.interp(x_over_l, (0, 0.4, 0.7, 1), (0, 1, 1, 0)))
    return 0.45 * wave_coefficient * length_m**2 * draught_m * (block + 0.05) * along


def torsional_moment_knm(
    length_m: float, breadth_m: float, depth_m: float, waterplane: float, below_base_m: float
) -> float:
    """M_T. `below_base_m` is e, the depth of the shear centre under the baseline."""
    k_2 = math.sqrt(1 - (max(300 - length_m, 0) / 300) ** 2)
    return 7.0 * k_2 * waterplane**2 * breadth_m**3 * (1.75 + 1.5 * below_base_m / depth_m)


def warping_mpa(
    sector_m2: ArrayLike,
    cargo_length_m: float,
    moment_knm: float,
    warping_m6: float,
    torsion_m4: float,
) -> Floats:
    """Sigma_omega, from omega, l_C, M_T, I_omega and J."""
    stiffness_m6 = warping_m6 + 0.04 * cargo_length_m**2 * torsion_m4
    return np.asarray(0.000318 * np.abs(sector_m2) * cargo_length_m * moment_knm / stiffness_m6)


def combined_mpa(
    still_mpa: ArrayLike, vertical_mpa: ArrayLike, horizontal_mpa: ArrayLike, twist_mpa: ArrayLike
) -> Floats:
    """From sigma_S, sigma_V, sigma_H and sigma_omega."""
    waves_mpa = np.hypot(np.hypot(np.multiply(0.75, vertical_mpa), horizontal_mpa), twist_mpa)
    return np.asarray(waves_mpa + np.abs(still_mpa))


def permissible_mpa(material_factor: ArrayLike) -> Floats:
    """From K."""
    return np.asarray(1000 / np.multiply(5.72, material_factor))
