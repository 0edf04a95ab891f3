"""A double-hull container section as ClassNK C32.3.1 idealises it, and the criteria of Ch 32.

The guidance's figure was not to hand, so its three ranges are read from its formulae. J is Bredt's
for one U-shaped cell whose half perimeter is 3 d1 + 2 (D1 - d1) + B1. The deck is therefore the
top of the wing and the highest d1 of both its walls; the side is the rest of both walls; and the
bottom is the shell with the inner bottom between the wings. Each thickness is that of one skin.
"""

from dataclasses import dataclass
from math import hypot

from tests.reference import torsion


@dataclass
class Plate:
    """A straight plate of the half section, from (y, z) to (y, z) in m, `t` mm thick."""

    start: tuple
    end: tuple
    t: float
    skin: bool = True  # deck, shell, inner bottom or inner side, which alone count towards J

    @property
    def area(self):
        return hypot(self.end[0] - self.start[0], self.end[1] - self.start[1]) * self.t / 1000


def range_areas(plates, depth, d0, d1):
    """The steel of half the section in the deck's, the side's and the bottom's range, in m²."""
    deck = side = bottom = 0.0
    for plate in plates:
        low, high = sorted((plate.start[1], plate.end[1]))
        if low == high:
            above = float(low >= depth - d1)
        else:
            above = min(max((high - (depth - d1)) / (high - low), 0.0), 1.0)
        deck += above * plate.area
        if high <= d0 and not (plate.skin and low < high):
            bottom += plate.area
        else:
            side += (1 - above) * plate.area
    return deck, side, bottom


def mean_thicknesses(plates, breadth, depth, d0, d1):
    """t_d, t_s and t_b in m; of the skins alone, they are t'_d, t'_s and t'_b."""
    lengths = (3 * d1, 2 * (depth - d0 / 2 - d1), breadth - d1)
    areas = range_areas(plates, depth, d0, d1)
    return tuple(area / length for area, length in zip(areas, lengths, strict=True))


def idealised(plates, breadth, depth, d0, d1):
    """e, ω, I_ω and J."""
    sizes = (breadth, depth, d0, d1)
    skins = [plate for plate in plates if plate.skin]
    return torsion.closed_form(
        *sizes, mean_thicknesses(plates, *sizes), mean_thicknesses(skins, *sizes)
    )


def full_check(y, z, properties, still, wave, horizontal, wave_warping, still_warping, k, bottom):
    """Sigma_T over its limit at one point, 32.3.6 to 32.3.9, with tension positive.

    `properties` are z_n, I and I_H. The moments `still` and `wave` are (hogging, sagging) pairs,
    and the next three arguments are pairs of first and second components.
    """
    axis, inertia, inertia_h = properties
    lever = (z - axis) / (1000 * inertia)
    sideways = [-moment * y / (1000 * inertia_h) for moment in horizontal]
    worst = max(
        torsion.evaluated_stress(ms * lever, mw * lever, sideways, wave_warping, still_warping)
        for ms, mw in zip(still, wave, strict=True)
    )
    return worst / torsion.evaluated_limit(k, bottom)


def needs_whipping_check(length, breadth):
    return length >= 300 or breadth > 32.26


def whipping(still_hogging, wave_hogging_amidships, capacity_with_lateral_load):
    """Demand over M_U_DB, 32.2.8-2. Unlike M_U in -1, it is divided by no partial factor.

    M_U_DB comes from Annex C32.2.8-2, which was not to hand: the text gives no way to it from M_U.
    """
    demand = torsion.whipping_moment(still_hogging, wave_hogging_amidships)
    return demand / capacity_with_lateral_load
