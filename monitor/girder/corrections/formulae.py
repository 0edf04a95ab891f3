"""Corrections to the shear force (15.3.2, C15.3.1, C15.3.2) and for openings (C15.4.3)."""

from bisect import bisect_right

import numpy as np
from numpy.typing import ArrayLike

from monitor.vocabulary.arrays import Floats

SIDE, INNER_HULL, HOPPER, BULKHEAD = "side shell", "inner hull", "hopper", "bulkhead"
ARRANGEMENTS = ("A", "B", "C", "D", "E")

# Table C15.3.1-1: a row for each k, and a column for each band of B / l_H.
_K = (0, 1, 2, 5, 10)
_BANDS = (0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 2.2, 2.4)
_C = (
    (0.063, 0.079, 0.112, 0.145, 0.179, 0.211, 0.238, 0.261, 0.279, 0.291, 0.302, 0.306),
    (0.075, 0.094, 0.131, 0.166, 0.200, 0.230, 0.254, 0.273, 0.288, 0.300, 0.307, 0.310),
    (0.081, 0.101, 0.140, 0.177, 0.210, 0.238, 0.261, 0.279, 0.293, 0.302, 0.310, 0.312),
    (0.088, 0.110, 0.152, 0.190, 0.223, 0.250, 0.270, 0.286, 0.298, 0.307, 0.313, 0.315),
    (0.092, 0.115, 0.159, 0.197, 0.230, 0.255, 0.275, 0.289, 0.300, 0.308, 0.314, 0.317),
)
# Tables C15.1 and C15.3.2-1, by arrangement.
_TO_BULKHEAD = {"A": 0.575, "B": 0.55, "C": 0.0, "D": 0.675, "E": 0.615}
_TO_INNER_HULL = {"C": 1.06, "D": 1.05, "E": 1.04}
_WITH_HOPPERS = {"C": (1.08, 1.19), "D": (1.07, 1.15), "E": (1.06, 1.11)}  # others; slant plate


def hopper_coefficient(
    *, girth_m: float, hold_length_m: float, breadth_m: float, height_m: float, girder_m: float
) -> float:
    """k of 31.2.1-4, from the hopper's girth, breadth and height, and the centre girder's depth."""
    return 2.1 * girth_m * hold_length_m / (breadth_m**2 * (1 + height_m / girder_m) ** 2)


def bulkhead_share(*, k: float, ship_breadth_m: float, hold_length_m: float) -> float:
    """C of Table C15.3.1-1: the share of a hold's net load that goes straight to each bulkhead."""
    band = bisect_right(_BANDS, round(ship_breadth_m / hold_length_m, 9))
    return float(np.interp(k, _K, [row[band] for row in _C]))


def alternate_correction_kn(
    *, share: float, aft_kn: float, fore_kn: float, topside_kn: float, along_hold: float
) -> float:
    """Delta F_c of C15.3.1-2, which is taken off the still-water shear force.

    `aft_kn` and `fore_kn` are that force at the hold's bulkheads, with their signs. `along_hold`
    runs from 0 at the aft bulkhead to 1 at the fore one.
    """
    return share * (fore_kn - aft_kn - topside_kn) * (2 * along_hold - 1)


def force_shares(
    *, arrangement: str, side_m2: float, bulkhead_m2: float, inner_hull_m2: float, hoppers: bool
) -> dict[str, float]:
    """alpha for one wall of each kind, with k_1 = k_2 = 1. Each area is of one such wall."""
    centre = arrangement in "AD"
    double = arrangement in _TO_INNER_HULL
    sides_m2 = (side_m2 + inner_hull_m2 * double) * (2 if centre else 1)
    taken = _TO_BULKHEAD[arrangement] * bulkhead_m2 / (sides_m2 + bulkhead_m2)
    shares = {} if arrangement == "C" else {BULKHEAD: taken * (2 if centre else 1)}
    if not double:
        return {SIDE: 0.5 - taken, **shares}
    inner = inner_hull_m2 / (side_m2 + inner_hull_m2)
    factor, slant = _WITH_HOPPERS[arrangement] if hoppers else (_TO_INNER_HULL[arrangement], 0)
    walls = {SIDE: 1 - factor * inner, INNER_HULL: factor * inner}
    if hoppers:
        walls[HOPPER] = slant * inner
    return {**{wall: (0.5 - taken) * share for wall, share in walls.items()}, **shares}


def floor_reactions_kn(
    *,
    arrangement: str,
    floor_spacing_m: float,
    a_m: float = 0.0,
    b_m: float = 0.0,
    c_m: float = 0.0,
    head_a_m: float = 0.0,
    head_b_m: float = 0.0,
    head_c_m: float = 0.0,
    centre_girder: bool = False,
    over_hopper_m: float = 0.0,
) -> tuple[float, float, float]:
    """R on a wall at the side, R on a bulkhead, and f: one floor's whole load.

    a is half the centre tank, b a wing tank and c the double side, and the heads are W_a to W_c.
    `over_hopper_m` is a_1 or b_1: the part of the outermost cargo tank that lies over the hopper.
    """
    beta = 0.7 if centre_girder else 1.0
    centre, wing, double = head_a_m * a_m, head_b_m * b_m, head_c_m * c_m
    if arrangement == "C":
        side, bulkhead = head_a_m * (over_hopper_m + beta * (a_m - over_hopper_m)) + double, 0.0
    elif arrangement in "AB":
        side, bulkhead = wing, wing if arrangement == "A" else beta * centre + 0.5 * wing
    else:
        flat = head_b_m * (b_m - over_hopper_m)
        side = head_b_m * over_hopper_m + 0.5 * flat + double
        bulkhead = flat if arrangement == "D" else beta * centre + 0.5 * flat
    whole = centre + wing + double
    return (
        4.9 * side * floor_spacing_m,
        9.8 * bulkhead * floor_spacing_m,
        19.6 * whole * floor_spacing_m,
    )


def local_correction_kn(
    *, floors: float, reaction_kn: float, share: float, load_kn: float
) -> float:
    """Delta F = n (R - alpha f), at `floors` from the middle of the tank."""
    return floors * (reaction_kn - share * load_kn)


def opening_factor(*, major_axis_m: ArrayLike, panel_side_m: ArrayLike) -> Floats:
    """gamma of C15.4.3, on the elastic buckling stresses. The panel's side lies along that axis."""
    return np.asarray(1 / (1 + np.divide(major_axis_m, panel_side_m) / 2) ** 2)
