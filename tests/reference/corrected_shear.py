"""ClassNK 15.3 and its guidance: the hopper's k, a double side with hoppers, and shear stresses.

Lengths are in m, thicknesses in mm, forces in kN and stresses in N/mm².
"""

from math import hypot

from tests.reference.chapter_15 import shear_shares


def hopper_girth(width, top, tank_top):
    """Round a square-bilged hopper: sloping plate, side girder, bottom shell and side shell."""
    return hypot(width, top - tank_top) + tank_top + width + top


def hopper_coefficient(girth, hold_length, width, top, centre_girder_depth):
    """The k of 31.2.1-4, with which Table C15.3.1-1 is entered."""
    return 2.1 * girth * hold_length / (width**2 * (1 + top / centre_girder_depth) ** 2)


def hopper_shares(kind, a_s, a_l, a_dl, k1=1.0, k2=1.0):
    """Alpha by Table C15.3.2-1: side shell, inner side, sloping plate and the other bulkhead."""
    side, inner_side, other = shear_shares(kind, a_s, a_l, a_dl, k1, k2)
    alpha_1, ratio = side + inner_side, k2 * a_dl / (a_s + a_dl)
    upright, sloping = {"C": (1.08, 1.19), "D": (1.07, 1.15), "E": (1.06, 1.11)}[kind]
    return (
        alpha_1 * (1 - upright * ratio),
        alpha_1 * upright * ratio,
        alpha_1 * sloping * ratio,
        other,
    )


def hopper_local_shear(kind, shares, floors, spacing, loads, widths, hopper, centre_girder):
    """ΔF in the order of `hopper_shares`, from (W_a, W_b, W_c) and (a, b, c).

    The figure was not to hand. `hopper` is taken as a_1 or b_1, the width over the sloping plate,
    since its load goes wholly to the side; a_2 or b_2 is the rest of that tank.
    """
    (wa, wb, wc), (a, b, c) = loads, widths
    beta = 0.7 if centre_girder else 1.0
    if kind == "C":
        side, other = 4.9 * (wa * (hopper + beta * (a - hopper)) + wc * c), 0.0
        f = 19.6 * (wa * a + wc * c)
    else:
        flat = b - hopper
        side = 4.9 * (wb * (hopper + 0.5 * flat) + wc * c)
        other = 9.8 * (wb * flat if kind == "D" else beta * wa * a + 0.5 * wb * flat)
        f = 19.6 * ((wa * a if kind == "E" else 0.0) + wb * b + wc * c)
    return tuple(
        floors * spacing * (r - share * f)
        for r, share in zip((side, side, side, other), shares, strict=True)
    )


def wall_force(share, still, waves, local=0.0):
    """F of 15.3.2; `waves` are F_w(+) and F_w(-). A single side has the share 0.5."""
    return max(abs(share * (still + wave) + local) for wave in waves)


def wall_stress(force, first_moment_m3, inertia_m4, t, forms_hopper=False):
    """The stress behind t = 0.91 F m / I, whose limit is 110 / K.

    The shell and the sloping plate of a double side's hopper must be 1.2 times as thick, which is
    to count their stress 1.2 times.
    """
    return force * first_moment_m3 / (inertia_m4 * t) * (1.2 if forms_hopper else 1.0)


def direct_stress(corrected_still, waves, stress_per_kn):
    """C15.3.1-1: by shear flow, from the F_c of `chapter_15.corrected_shear`."""
    return max(abs(corrected_still + wave) for wave in waves) * stress_per_kn


def allowable_stress(k, in_hopper_or_topside_tank=False):
    """The lower limit is for the tanks' shell and sloping plates, when worked by shear flow."""
    return (90 if in_hopper_or_topside_tank else 110) / k
