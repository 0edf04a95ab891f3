"""CSR-BC Ch 9: a superstructure's stiffeners, slammed floors and girders, a cover's flat bars.

Lengths are in m and pressures in kN/m². Results are in mm, cm³ and cm²: gross for a superstructure
(Sec 4, 1.2.1), and net for the rest.
"""

from itertools import pairwise
from math import sqrt

RATIOS = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.4, 1.6)
SHEAR_BUCKLING = (64, 38, 25, 19, 15, 12, 10, 9, 8, 7, 7)  # Sec 1, Tables 5 and 7
# Table 6. Its last column is lost in the copy read, and is that of the same table in ClassNK 31.2.
CENTRE_GIRDER = (4.4, 5.4, 6.3, 7.1, 7.7, 8.2, 8.6, 8.9, 9.3, 9.6, 9.7)
SIDE_GIRDER = (3.6, 4.4, 5.1, 5.8, 6.3, 6.7, 7.0, 7.3, 7.6, 7.9, 8.0)


def superstructure_stiffener(part, pressure, s, span, k, simply_supported=False):
    """Modulus and shear area of a "beam", "girder", "frame" or "wall": Sec 4, 4.3, 4.4 and 5.3.1.

    A girder's `s` is the width that it carries. A wall's stiffener has no rule for the area.
    """
    deck = 0.75 if simply_supported else 0.55
    c = {"beam": deck, "girder": deck, "frame": 0.55, "wall": 0.35}[part]
    ratio = min(s / span, 1.0)
    relief = 1 - 0.817 * 0.204 * ratio * (4 - ratio**2)
    share = {"beam": relief, "girder": 1.0, "frame": relief, "wall": 0.0}[part]
    return c * k * pressure * s * span**2, 0.05 * share * k * pressure * s * span


def tabled(row, ratio):
    ratio = min(max(ratio, RATIOS[0]), RATIOS[-1])
    steps = pairwise(zip(RATIOS, row, strict=True))
    (x0, y0), (x1, y1) = next(step for step in steps if ratio <= step[1][0])
    return y0 + (y1 - y0) * (ratio - x0) / (x1 - x0)


def slammed_web(pressure, spacing, span, clear_depth, k, h, a, coefficient):
    """t_1 and t_2 of Sec 1, 5.4. The loaded area is taken as spacing times span."""
    allowed = 235 / k / sqrt(3)
    c_a = min(max(3 / (spacing * span), 0.3), 1.0)
    t1 = c_a * pressure * spacing * span / (2 * clear_depth * allowed)
    return t1, 1.75 * (h**2 * a**2 * allowed / coefficient * t1) ** (1 / 3)


def slammed_girder(pressure, spacing, span, depth, s1, k, centre, opening=0.0, bare=0.0, a=None):
    """t_1, t_2 and t_3 of 5.4.1.

    `opening` is an opening's depth, and `bare` its major diameter if it is not reinforced. `a` is
    the panel's depth between horizontal stiffeners. The copy read prints C'_1 in t_3, but Table 6's
    C''_1 is meant: it is used nowhere else, and ClassNK 31.2 has it in the same formula.
    """
    a = a or depth
    h = 1 + 0.5 * bare / max(a, s1)
    t1, t2 = slammed_web(
        pressure, spacing, span, depth - opening, k, h, a, tabled(SHEAR_BUCKLING, s1 / a)
    )
    return t1, t2, tabled(CENTRE_GIRDER if centre else SIDE_GIRDER, s1 / a) * a / sqrt(k)


def slammed_floor(pressure, spacing, span, depth, s1, k, opening=0.0, bare=0.0, slot=0.0, a=None):
    """t_1, t_2 and t_3 of 5.4.2. `slot` is the depth of slots that are not reinforced."""
    a = a or depth
    h = (1 + 0.5 * bare / depth) * sqrt(max(4 * slot / s1 - 1, 1.0))
    t1, t2 = slammed_web(
        pressure, spacing, span, depth - opening, k, h, a, tabled(SHEAR_BUCKLING, s1 / depth)
    )
    return t1, t2, 8.5 * min(s1, a) / sqrt(k)


def least_cover_flat_bar(height_mm, yield_stress):
    """The web thickness at which a flat bar meets Sec 5, 5.3.1."""
    return height_mm / (15 * sqrt(235 / yield_stress))
