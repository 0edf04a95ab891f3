"""Buckling factors K and reduction factors C of plate panels, one formula a function.

ClassNK Part C Annex C32.2.7, Tables 3 to 5; UR S11A Annex 2, Tables 1 to 3; UR S35 Sec 5,
Tables 2 to 4. The three agree, and number their cases alike. Every argument is an array.

`aspect` is alpha, the long side over the short. `ratio` is psi, the lesser compression of a
panel's edges over the greater. `slender` is lambda, from `slenderness`.
"""

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder.model import YOUNG_MPA
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.profiles import ProfileKind

POISSON = 0.3
ROOT_3 = np.sqrt(3)
EDGE_RESTRAINT = {
    ProfileKind.FLAT_BAR.value: 0.1,
    ProfileKind.BULB.value: 0.3,
    ProfileKind.ANGLE.value: 0.4,
    ProfileKind.TEE.value: 0.3,
}


def reference_mpa(thickness_mm: Floats, side_mm: Floats) -> Floats:
    """Sigma_E. The side is the short one of a plane panel, and the length of a curved one."""
    return np.pi**2 * YOUNG_MPA / (12 * (1 - POISSON**2)) * (thickness_mm / side_mm) ** 2


def slenderness(factor: Floats, thickness_mm: Floats, side_mm: Floats, yield_mpa: Floats) -> Floats:
    """Lambda, from the buckling factor K."""
    return np.sqrt(yield_mpa / (factor * reference_mpa(thickness_mm, side_mm)))


def edge_factor(restraint: ArrayLike, web_mm: ArrayLike, plate_mm: ArrayLike) -> Floats:
    """F_long of one edge, whose stiffener is fixed at both ends. See `EDGE_RESTRAINT`."""
    return np.asarray(1 + np.multiply(restraint, np.minimum(np.divide(web_mm, plate_mm), 1) ** 3))


def short_edge_factor(ratio: Floats) -> Floats:
    """K_x of case 1, before F_long."""
    in_bending = np.where(ratio > -1, 7.63 - ratio * (6.26 - 10 * ratio), 5.975 * (1 - ratio) ** 2)
    return np.where(ratio >= 0, 8.4 / (ratio.clip(0) + 1.1), in_bending)


def short_edge_reduction(slender: Floats, ratio: Floats) -> Floats:
    """C_x of case 1."""
    c, knee = _knee(ratio)
    return np.where(slender <= knee, 1.0, c * (1 / slender - 0.22 / slender**2))


def _knee(ratio: Floats) -> tuple[Floats, Floats]:
    """The coefficient c, and the slenderness up to which a plate is fully effective."""
    c = np.minimum(1.25 - 0.12 * ratio, 1.25)
    return c, c / 2 * (1 + np.sqrt(1 - 0.88 / c))


def long_edge_factor(aspect: Floats, ratio: Floats) -> Floats:
    """K_y of case 2, before F_tran."""
    psi = ratio.clip(0)
    f1 = np.where(
        aspect <= 6,
        (1 - psi) * (aspect - 1),
        np.minimum(0.6 * (1 - 6 * psi / aspect) * (aspect + 14 / aspect), 14.5 - 0.35 / aspect**2),
    )
    uneven = (1 - psi) / 100 * (2.4 / aspect**2 + 6.9 * f1)
    factor = np.asarray(2 * (1 + 1 / aspect**2) ** 2 / (1 + psi + uneven))
    if (bent := ratio < 0).any():
        factor[bent] = _long_edge_bent(np.broadcast_to(aspect, bent.shape)[bent], ratio[bent])
    return factor


def _long_edge_bent(aspect: Floats, psi: Floats) -> Floats:
    """One edge is in tension. The table's ranges of aspect ratio are ranges of beta."""
    beta, omega = (1 - psi) / aspect, np.minimum(aspect, 3)
    f4 = (1.5 - np.minimum(aspect, 1.5)) ** 2
    squat = aspect <= 1.5
    nought = np.zeros_like(beta)
    waves = np.where(squat, 1.5 / (1 - psi) - 1, 1 / beta - 16 * (1 - omega / 3) ** 4)
    squat_f2 = psi * (1 - 16 * f4**2) / np.minimum(1 - aspect, -1e-9)
    ranges = [beta < 1 / 6, beta <= 1 / 3, beta <= 2 / 3, beta <= 1]
    f1 = np.select(
        ranges,
        [
            np.minimum(0.6 * (1 / beta + 14 * beta), 14.5 - 0.35 * beta**2),
            1 / beta - 1,
            1 / beta - (2 - omega * beta) ** 4 - 9 * (omega * beta - 1) * (2 / 3 - beta),
            2 * waves * (1 / beta - 1),
        ],
        nought,
    )
    f2 = np.select(
        ranges[2:],
        [nought, np.where(squat, squat_f2, 3 * beta - 2)],
        1 + 2.31 * (beta - 1) - 48 * (4 / 3 - beta) * f4**2,
    )
    # UR S35 misprints a minus sign between the last two brackets.
    f3 = np.where(beta <= 1, 0, 3 * f4 * (beta - 1) * (f4 / 1.81 - (aspect - 1) / 1.31))
    factor = 200 * (1 + beta**2) ** 2 / ((1 - f3) * (100 + 2.4 * beta**2 + 6.9 * f1 + 23 * f2))
    f5 = 9 / 16 * (1 + np.maximum(-1, psi)) ** 2
    mostly_tension = 5.972 * beta**2 / (1 - f5 * (f5 / 1.81 + (1 + 3 * psi) / 5.24))
    return np.asarray(np.where(beta <= 4 / 3, factor, mostly_tension))


def long_edge_reduction(slender: Floats, factor: Floats, aspect: Floats, ratio: Floats) -> Floats:
    """C_y of case 2, by method A. `factor` is K_y."""
    c, knee = _knee(ratio)
    r = np.where(slender < knee, slender * (1 - slender / c), 0.22)
    f = ((1 - (factor / 0.91 - 1) / (slender**2 - 0.5).clip(1, 3)) * (1 - 1 / aspect)).clip(0)
    t = slender + 14 / (15 * slender) + 1 / 3
    h = np.maximum(slender - 2 * slender / (c * (t + np.sqrt(t**2 - 4))), r)
    return np.asarray(c * (1 / slender - (r + f**2 * (h - r)) / slender**2))


def clamped_gain(aspect: Floats) -> Floats:
    """Case 12: what clamped short edges multiply C_y by."""
    return np.where(aspect >= 2, 1.06 + 1 / (10 * aspect), 1.0)


def outstand_factor(
    length_mm: Floats, breadth_mm: Floats, ratio: Floats, free_edge_most: Bools
) -> Floats:
    """K of a panel with a free edge fore and aft: case 3, or case 4 if that edge bears most.

    Cases 6 and 7, for a panel broader than it is long, are the same on the other side.
    """
    psi = ratio.clip(-1)
    even = 0.425 + (breadth_mm / length_mm) ** 2
    bent = 4 * even * (1 + psi) - 5 * psi * (1 - 3.42 * psi)
    supported_most = np.where(psi >= 0, 4 * even / (3 * psi.clip(0) + 1), bent)
    factor = np.where(free_edge_most, even * (3 - psi) / 2, supported_most)
    return np.asarray(factor * np.minimum(length_mm / breadth_mm, 1) ** 2)


def outstand_reduction(slender: Floats) -> Floats:
    """C of cases 3 to 8."""
    return np.where(slender <= 0.7, 1.0, 1 / (slender**2 + 0.51))


def shear_factor(aspect: Floats, clamped: Bools) -> Floats:
    """K_tau of case 15, or of case 16 where the short edges are clamped."""
    return np.asarray(ROOT_3 * (5.34 + np.maximum(4 / aspect**2, clamped * 7.15 / aspect**2.5)))


def outstand_shear_factor(aspect: Floats, short_edge_free: Bools) -> Floats:
    """K_tau of case 18, or of case 19."""
    return np.where(short_edge_free, 8.0, ROOT_3 * (0.6 + 4 / aspect**2))


def shear_reduction(slender: Floats) -> Floats:
    """C_tau of cases 15 to 19."""
    return np.minimum(1, 0.84 / slender)


def interaction_exponent(short_mm: Floats, thickness_mm: Floats, yield_mpa: Floats) -> Floats:
    """2 / beta_p^0.25."""
    return np.asarray(2 / (short_mm / thickness_mm * np.sqrt(yield_mpa / YOUNG_MPA)) ** 0.25)


def curved_reductions(
    length_mm: Floats,
    radius_mm: Floats,
    thickness_mm: Floats,
    yield_mpa: Floats,
    single_field: Bools,
) -> tuple[Floats, Floats]:
    """C_ax and C_tau of a curved panel. A single field is bounded by plane panels."""
    # The table in two ratios: d / sqrt(R t), and d / R over sqrt(R / t).
    depth = length_mm / np.sqrt(radius_mm * thickness_mm)
    ratio = length_mm / radius_mm * np.sqrt(thickness_mm / radius_mm)
    long = depth**2 * np.maximum(0.267 * (3 - ratio), 0.4)
    factor = np.where(ratio <= 0.5, 1 + 2 / 3 * depth**2, long)
    axial = slenderness(factor, thickness_mm, length_mm, yield_mpa)
    general = np.select(
        [axial <= 0.25, axial <= 1, axial <= 1.5],
        [1.0, 1.233 - 0.933 * axial, 0.3 / axial**3],
        0.2 / axial**2,
    )
    long = 0.28 * depth * length_mm / radius_mm
    factor = ROOT_3 * np.where(ratio <= 8.7, np.sqrt(28.3 + 0.67 * depth**3), long)
    shear = slenderness(factor, thickness_mm, length_mm, yield_mpa)
    return (
        np.where(single_field, np.minimum(0.65 / axial**2, 1), general),
        np.select([shear <= 0.4, shear <= 1.2], [1.0, 1.274 - 0.686 * shear], 0.65 / shear**2),
    )


def curved_use(axial: Floats, shear: Floats) -> Floats:
    """Solve (axial / use)^1.25 + (shear / use)^2 = 1. Each is a stress over its capacity."""
    use = np.maximum(np.hypot(axial, shear), 1e-12)
    for _ in range(4):
        one, other = (axial / use) ** 1.25, (shear / use) ** 2
        use = use * (1 + (one + other - 1) / np.maximum(1.25 * one + 2 * other, 1))
        use = np.maximum(use, 1e-12)
    return use
