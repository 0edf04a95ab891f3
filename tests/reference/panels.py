"""Panels with a free edge or of two strakes, and a stiffener's proportions: UR S11A and UR S35.

Lengths are in mm and stresses in N/mm², with compression positive.
"""

from math import sqrt

from tests.reference.buckling import E, plate, slenderness

WEB_SLENDERNESS = {"angle": 75, "tee": 75, "bulb": 45, "flat": 22}  # S35 Sec 2, Table 1
FLANGE_SLENDERNESS = 12


def free_edge_factor(along, across, psi, worst_at_free_edge):
    """K of cases 3, 4, 6 and 7. The free edge is `along` long, and the stress runs with it."""
    if along >= across:
        alpha = along / across
        uniform, bending = 0.425 + 1 / alpha**2, 1.0
    else:
        alpha = across / along
        uniform, bending = (0.425 + alpha**2) / alpha**2, 1 / alpha**2
    if worst_at_free_edge:
        return uniform * (3 - psi) / 2
    if psi >= 0:
        return 4 * uniform / (3 * psi + 1)
    return 4 * uniform * (1 + psi) - 5 * psi * (1 - 3.42 * psi) * bending


def free_edge_plate(
    along, across, t, yield_stress, stress, tau=0.0, psi=1.0, worst_at_free_edge=True, up_a=False
):
    """Utilisation of a panel with one free edge; cases 18 and 19 give its strength in shear.

    `up_a` is UR S35's curve for edges held straight. UR S11A has only the other, S35's UP-B.
    """
    a, b = max(along, across), min(along, across)
    lam = slenderness(free_edge_factor(along, across, psi, worst_at_free_edge), b, t, yield_stress)
    c = min(1.0, 0.75 / lam if up_a else 1 / (lam**2 + 0.51))
    k_tau = sqrt(3) * (0.6 + 4 * (b / a) ** 2) if along >= across else 8
    c_tau = min(1.0, 0.84 / slenderness(k_tau, b, t, yield_stress))
    s = abs(tau) * sqrt(3) / (c_tau * yield_stress)
    if stress < 0:
        return max(s, sqrt(stress**2 + 3 * tau**2) / yield_stress)
    e = 2 / (b / t * sqrt(yield_stress / E)) ** 0.25
    return ((stress / (c * yield_stress)) ** e + s**e) ** (1 / e)


def equivalent_width(strakes):
    """b_eq of a longitudinally stiffened panel. Each strake is (width, thickness, yield stress)."""
    (l1, t1, _), (l2, t2, _) = sorted(strakes, key=lambda strake: strake[1])
    return l1 + l2 * (t1 / t2) ** 1.5


def two_strakes(length, strakes, stress, tau=0.0, psi=1.0, f_long=1.0):
    """Utilisation under a fore-and-aft stress, with the lesser yield stress (S35 Sec 3, 1.3.3)."""
    width = sum(strake[0] for strake in strakes)
    weakest = min(strake[2] for strake in strakes)
    if length >= width:
        thinner = min(strake[1] for strake in strakes)
        return plate(
            length, equivalent_width(strakes), thinner, weakest, stress, 0, tau, psi, f_long
        )
    return max(plate(width, length, t, weakest, 0, stress, tau, psi) for _, t, _ in strakes)


def outstand(kind, bf, tw):
    """b_f-out, from the middle of the web's thickness to the flange's farther edge."""
    return bf / 2 if kind == "tee" else bf - tw / 2


def least_web(kind, hw, yield_stress):
    """S35 Sec 2, 2.1.1 a). A bulb flat's `hw` is its whole height."""
    return hw / WEB_SLENDERNESS[kind] * sqrt(yield_stress / 235)


def least_flange(kind, bf, tw, yield_stress):
    """S35 Sec 2, 2.1.1 b), of an angle or a tee."""
    return outstand(kind, bf, tw) / FLANGE_SLENDERNESS * sqrt(yield_stress / 235)


def least_flange_breadth(hw):
    """S35 Sec 2, 2.1.2, of an angle or a tee."""
    return 0.2 * hw


def effective_flange(kind, bf, tf, tw, yield_stress):
    """The breadth that counts for strength where the flange is thinner than `least_flange`."""
    if kind not in ("angle", "tee"):
        return bf
    most = FLANGE_SLENDERNESS * tf * sqrt(235 / yield_stress)
    return min(bf, 2 * most if kind == "tee" else most + tw / 2)


def attached_width(span, panels, compressed=True, fixed_ends=2):
    """b_eff of S35 Sec 5, 2.3.5. `panels` are the (width, C_x) on the stiffener's two sides."""
    s = sum(width for width, _ in panels) / 2
    ratio = span * (1.0, 0.75, 1 / sqrt(3))[fixed_ends] / s
    lag = min(1.12 / (1 + 1.75 / ratio**1.6), 1.0) if ratio >= 1 else 0.407 * ratio
    buckled = sum(width * c for width, c in panels) / 2
    return min(buckled, lag * s) if compressed else lag * s
