"""Net scantlings of hatch covers and coamings: UR S21 sections 3 and 5; CSR-BC Ch 9 Sec 5.

Spacings are in metres here, where UR S21 has millimetres. Minimum thicknesses are in `hatches`.
"""

import math

SKIRT, COAMING, BULK_COAMING, CSR_COAMING = 15.8, 14.2, 16.0, 15.98  # for `plate_mm`


def plate_mm(*, factor: float, spacing_m: float, pressure_kn_m2: float, yield_mpa: float) -> float:
    """t = factor s sqrt(P / (0.95 R_eH)), for a skirt plate (3.4.2) or a coaming (5.1)."""
    return factor * spacing_m * math.sqrt(pressure_kn_m2 / (0.95 * yield_mpa))


def top_plating_mm(
    *, spacing_m: float, pressure_kn_m2: float, yield_mpa: float, stress_ratio: float
) -> float:
    """t of 3.2 and of CSR-BC [5.2.1]. `stress_ratio` is sigma / sigma_a, as a girder's flange."""
    f_p = 1.9 * stress_ratio if stress_ratio >= 0.8 else 1.5
    return plate_mm(
        factor=15.8 * f_p, spacing_m=spacing_m, pressure_kn_m2=pressure_kn_m2, yield_mpa=yield_mpa
    )


def stiffener_modulus_cm3(
    *, pressure_kn_m2: float, spacing_m: float, span_m: float, allowable_mpa: float, clamped: bool
) -> float:
    """Z of 3.3 and CSR-BC [5.3.3]. With the yield stress, it is a type 1 ship's coaming (5.2)."""
    return 1000 * pressure_kn_m2 * spacing_m * span_m**2 / ((12 if clamped else 8) * allowable_mpa)


def cover_shear_area_cm2(
    *, pressure_kn_m2: float, spacing_m: float, span_m: float, allowable_mpa: float
) -> float:
    """A_shr of 3.3, from the allowable normal stress."""
    return 8.7 * pressure_kn_m2 * spacing_m * span_m / allowable_mpa


def csr_shear_area_cm2(
    *, pressure_kn_m2: float, spacing_m: float, span_m: float, allowable_shear_mpa: float
) -> float:
    """A_sh of CSR-BC [5.3.3]."""
    return 5 * pressure_kn_m2 * spacing_m * span_m / allowable_shear_mpa


def flat_bar_mm(*, height_mm: float, yield_mpa: float) -> float:
    """The thickness at which a flat bar meets the ratio of CSR-BC [5.3.1]."""
    return height_mm / (15 * math.sqrt(235 / yield_mpa))


def coaming_shear_area_cm2(
    *, pressure_kn_m2: float, spacing_m: float, span_m: float, yield_mpa: float, clamped: bool
) -> float:
    """A_shr of 5.2 (1), for a type 1 ship. A sniped stiffener needs 35% more."""
    return (1.0 if clamped else 1.35) * 10 * pressure_kn_m2 * spacing_m * span_m / yield_mpa


def bulk_coaming_modulus_cm3(
    *, pressure_kn_m2: float, spacing_m: float, span_m: float, yield_mpa: float, clamped: bool
) -> float:
    """Z of 5.2 (2) and CSR-BC [6.3.2], with c_p = 1.16. Not clamped: sniped at the corners."""
    ends = 16 if clamped else 12
    return 1210 * pressure_kn_m2 * spacing_m * span_m**2 / (ends * 1.16 * yield_mpa)


def stay_modulus_cm3(
    *, pressure_kn_m2: float, spacing_m: float, height_m: float, yield_mpa: float
) -> float:
    """Z of 5.3.1 and CSR-BC [6.3.3], at the deck."""
    return 1000 * pressure_kn_m2 * spacing_m * height_m**2 / (1.9 * yield_mpa)


def stay_web_mm(
    *, pressure_kn_m2: float, spacing_m: float, height_m: float, depth_mm: float, yield_mpa: float
) -> float:
    """t_w of 5.3.1 and CSR-BC [6.3.3]. `depth_mm` is the stay's depth at the deck."""
    return 2000 * pressure_kn_m2 * spacing_m * height_m / (depth_mm * yield_mpa)
