"""ClassNK Ch 15 and its guidance: corrections to the shear force, and buckling at openings."""

from math import sqrt

E = 206_000
ALTERNATE_HOLDS = {  # Table C15.3.1-1: k, then C in steps of 0.2 of B/l_H from below 0.4
    0: (0.063, 0.079, 0.112, 0.145, 0.179, 0.211, 0.238, 0.261, 0.279, 0.291, 0.302, 0.306),
    1: (0.075, 0.094, 0.131, 0.166, 0.200, 0.230, 0.254, 0.273, 0.288, 0.300, 0.307, 0.310),
    2: (0.081, 0.101, 0.140, 0.177, 0.210, 0.238, 0.261, 0.279, 0.293, 0.302, 0.310, 0.312),
    5: (0.088, 0.110, 0.152, 0.190, 0.223, 0.250, 0.270, 0.286, 0.298, 0.307, 0.313, 0.315),
    10: (0.092, 0.115, 0.159, 0.197, 0.230, 0.255, 0.275, 0.289, 0.300, 0.308, 0.314, 0.317),
}


def alternate_hold_coefficient(k, breadth_over_length):
    steps = (0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 2.2, 2.4)
    column = sum(breadth_over_length >= step for step in steps)
    for low, high in ((0, 1), (1, 2), (2, 5), (5, 10)):
        if k <= high:
            first, second = ALTERNATE_HOLDS[low][column], ALTERNATE_HOLDS[high][column]
            return first + (second - first) * (k - low) / (high - low)
    return ALTERNATE_HOLDS[10][column]


def corrected_shear(still, aft, fore, topside_ballast, c, along):
    """F_c of C15.3.1-2; `along` runs from 0 at the hold's aft bulkhead to 1 at its forward one."""
    return still - (2 * along - 1) * c * (fore - aft - topside_ballast)


def shear_shares(kind, a_s, a_l, a_dl, k1=1.0, k2=1.0):
    """Alpha of Table C15.1, for the side shell, the inner side and the other bulkhead."""
    inner = {
        "A": lambda: 0.575 * k1 * a_l / (2 * a_s + a_l),
        "B": lambda: 0.55 * k1 * a_l / (a_s + a_l),
        "C": lambda: 0.0,
        "D": lambda: 0.675 * k1 * a_l / (2 * (a_s + a_dl) + a_l),
        "E": lambda: 0.615 * k1 * a_l / (a_s + a_dl + a_l),
    }[kind]()
    double = {"C": 1.06, "D": 1.05, "E": 1.04}.get(kind, 0.0) * k2 * a_dl / (a_s + a_dl)
    return (0.5 - inner) * (1 - double), (0.5 - inner) * double, inner * (2 if kind in "AD" else 1)


def local_shear(kind, shares, floors, spacing, loads, widths, centre_girder):
    """ΔF of Table C15.1, in the order of `shear_shares`, from (W_a, W_b, W_c) and (a, b, c)."""
    a, b, c = (w * width * spacing for w, width in zip(loads, widths, strict=True))
    beta = 0.7 if centre_girder else 1.0
    side, inner, f = {
        "A": (4.9 * b, 9.8 * b, 19.6 * b),
        "B": (4.9 * b, 9.8 * (beta * a + b / 2), 19.6 * (a + b)),
        "C": (4.9 * (beta * a + c), 0.0, 19.6 * (a + c)),
        "D": (4.9 * (b / 2 + c), 9.8 * b, 19.6 * (b + c)),
        "E": (4.9 * (b / 2 + c), 9.8 * (beta * a + b / 2), 19.6 * (a + b + c)),
    }[kind]
    reactions = (side, side if kind in "CDE" else 0.0, inner)
    return tuple(floors * (r - share * f) for r, share in zip(reactions, shares, strict=True))


def opening_factor(major_axis, panel_side):
    """Gamma of C15.4.3."""
    return 1 / (1 + major_axis / (2 * panel_side)) ** 2


def critical(elastic, limit):
    return elastic if elastic <= limit / 2 else limit * (1 - limit / (4 * elastic))


def plate_in_compression(t, short, yield_stress, psi=1.0, opening=1.0):
    """Sigma_c of 15.4.3-1 and 15.4.5, between longitudinals, with lengths in mm."""
    k = 8.4 / (psi + 1.1)
    return critical(opening * 0.9 * k * E * (t / short) ** 2, yield_stress)


def plate_in_shear(t, short, long, yield_stress, opening=1.0):
    k = 5.34 + 4 * (short / long) ** 2
    return critical(opening * 0.9 * k * E * (t / short) ** 2, yield_stress / sqrt(3))
