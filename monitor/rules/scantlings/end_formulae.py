"""Stiffeners at the ends and in superstructures, and bottom slamming: CSR-BC Ch 9.

Also the least side shell of Ch 6. Results are net, but gross in a superstructure.
"""

import math

import numpy as np

INTACT, TESTING = 0.9, 1.05  # the shares of R_Y that bending may reach
_SHAPES = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.4, 1.6)
_SHEAR_BUCKLING = (64, 38, 25, 19, 15, 12, 10, 9, 8, 7, 7)  # Tables 5 and 7
# Table 6. Its last column is lost in the copy read, and is from the same table in ClassNK Part C.
_CENTRE_GIRDER = (4.4, 5.4, 6.3, 7.1, 7.7, 8.2, 8.6, 8.9, 9.3, 9.6, 9.7)
_SIDE_GIRDER = (3.6, 4.4, 5.1, 5.8, 6.3, 6.7, 7.0, 7.3, 7.6, 7.9, 8.0)


def _sine(angle_deg: float) -> float:
    return math.sin(math.radians(angle_deg)) if angle_deg < 75 else 1.0


def modulus_cm3(
    *,
    pressure_kn_m2: float,
    spacing_m: float,
    span_m: float,
    k: float,
    vertical: bool,
    share: float,
) -> float:
    """w of Table 3 in Sec 1 and 2. `k` is the material factor; `share` is INTACT or TESTING."""
    ends = 10 if vertical else 12
    return 1000 * pressure_kn_m2 * spacing_m * span_m**2 / (share * ends * 235 / k)


def shear_area_cm2(
    *,
    pressure_kn_m2: float,
    spacing_m: float,
    span_m: float,
    k: float,
    angle_deg: float,
    testing: bool,
) -> float:
    """A_sh of Table 3. `angle_deg` lies between the web and the shell."""
    allowable_mpa = (TESTING if testing else 1.0) * 235 / k / math.sqrt(3)
    return 5 * pressure_kn_m2 * spacing_m * span_m / (allowable_mpa * _sine(angle_deg))


def house_modulus_cm3(
    *, factor: float, pressure_kn_m2: float, spacing_m: float, span_m: float, k: float
) -> float:
    """w of Sec 4. `factor` is 0.55 or 0.75 under a deck, 0.55 on a side, and 0.35 on a wall."""
    return factor * k * pressure_kn_m2 * spacing_m * span_m**2


def house_shear_area_cm2(
    *, pressure_kn_m2: float, spacing_m: float, span_m: float, k: float, girder: bool
) -> float:
    """A_sh of Sec 4 [4.3] and [4.4]. A girder's spacing is the width e that it carries."""
    ratio = min(spacing_m / span_m, 1)
    m_a = 0.0 if girder else 0.204 * ratio * (4 - ratio**2)
    return 0.05 * (1 - 0.817 * m_a) * k * pressure_kn_m2 * spacing_m * span_m


def slamming_plate_mm(
    *,
    pressure_kn_m2: float,
    spacing_m: float,
    span_m: float,
    yield_mpa: float,
    intermediate: bool,
    radius_m: float = math.inf,
) -> float:
    """t of Sec 1 [5.2.1]. `intermediate`: longitudinals lie between the ordinary stiffeners."""
    ratio = min(spacing_m / span_m, 1)
    c_a = min(1.21 * math.sqrt(1 + 0.33 * ratio**2) - 0.69 * ratio, 1)
    c_r, c_s = max(1 - 0.5 * spacing_m / radius_m, 0.4), 1.3 if intermediate else 1.0
    return 15.8 * c_a * c_r * spacing_m * math.sqrt(c_s * pressure_kn_m2 / yield_mpa)


def slamming_modulus_cm3(
    *, pressure_kn_m2: float, spacing_m: float, span_m: float, yield_mpa: float, intermediate: bool
) -> float:
    """w of Sec 1 [5.3.1]."""
    c_s = 1.3 if intermediate else 1.0
    return 1000 * c_s * pressure_kn_m2 * spacing_m * span_m**2 / (16 * yield_mpa)


def slamming_shear_area_cm2(
    *, pressure_kn_m2: float, spacing_m: float, span_m: float, yield_mpa: float, angle_deg: float
) -> float:
    """A of Sec 1 [5.3.2]."""
    load_kn = pressure_kn_m2 * spacing_m * (span_m - 0.5 * spacing_m)
    return 5 * math.sqrt(3) * load_kn / (yield_mpa * _sine(angle_deg))


def slamming_web_mm(
    *,
    kind: str,
    pressure_kn_m2: float,
    spacing_m: float,
    span_m: float,
    k: float,
    depth_m: float,
    opening_height_m: float,
    panel_depth_m: float,
    panel_length_m: float,
    opening_length_m: float,
    slot_m: float = 0.0,
) -> float:
    """The greatest of t_1 to t_3 in Sec 1 [5.4], for a "floor", "centre girder" or "side girder".

    `spacing_m` and `span_m` are S and l, whose product is the loaded area. Then come d_0, d_1, a
    and S_1. `opening_length_m` is phi and `slot_m` is d_2; each is 0 if absent or reinforced.
    """
    allowable_mpa, area_m2 = 235 / k / math.sqrt(3), spacing_m * span_m
    c_a = min(max(3 / area_m2, 0.3), 1)
    t_1 = c_a * pressure_kn_m2 * area_m2 / (2 * (depth_m - opening_height_m) * allowable_mpa)
    if kind == "floor":
        shape = panel_length_m / depth_m
        h = (1 + 0.5 * opening_length_m / depth_m) * math.sqrt(
            max(4 * slot_m / panel_length_m - 1, 1)
        )
        t_3 = 8.5 * min(panel_length_m, panel_depth_m) / math.sqrt(k)
    else:
        shape = panel_length_m / panel_depth_m
        h = 1 + 0.5 * opening_length_m / max(panel_depth_m, panel_length_m)
        table = _CENTRE_GIRDER if kind == "centre girder" else _SIDE_GIRDER
        t_3 = float(np.interp(shape, _SHAPES, table)) * panel_depth_m / math.sqrt(k)
    buckling = float(np.interp(shape, _SHAPES, _SHEAR_BUCKLING))
    return max(
        t_1, 1.75 * math.cbrt((h * panel_depth_m) ** 2 * allowable_mpa / buckling * t_1), t_3
    )


def least_side_shell_mm(
    *, spacing_m: float, breadth_m: float, draught_m: float, yield_mpa: float
) -> float:
    """Ch 6 Sec 1 [2.2.1], with the scantling draught as Corrigenda 4 has it."""
    return float(28 * (spacing_m + 0.7) * (breadth_m * draught_m) ** 0.25 / math.sqrt(yield_mpa))
