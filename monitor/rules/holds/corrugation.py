"""The strength of one half pitch of a vertical corrugation: UR S18.4 and S19.4.

Every thickness is net. `flange_m` and `web_m` are the widths a and c, and `angle_deg` is phi.
"""

import math

YOUNG_MPA = 2.06e5
_CM2_PER_M_MM = 10


def effective_share(*, flange_m: float, flange_mm: float, yield_mpa: float) -> float:
    """C_e of S18.4.6.1: the share of the compression flange's width that counts."""
    beta = 1000 * flange_m / flange_mm * math.sqrt(yield_mpa / YOUNG_MPA)
    return 2.25 / beta - 1.25 / beta**2 if beta > 1.25 else 1.0


def web_share(*, bracketed: bool, stool_slope_deg: float) -> float:
    """S18.4.3: how far the webs count at the lower end, by the brackets or the stool top below."""
    return 1.0 if bracketed else 0.3 + 0.7 * min(stool_slope_deg / 45, 1)


def shedder_area_cm2(
    *, flange_m: float, flange_mm: float, shedder_mm: float, yield_ratio: float = 1.0
) -> float:
    """S19.4.3 a): what shedders add to a flange.

    `yield_ratio` is the shedder's yield stress over the flange's. S18.4.3 a) takes it as 1.
    """
    return 2.5 * flange_m * min(math.sqrt(flange_mm * shedder_mm * yield_ratio), flange_mm)


def gusset_area_cm2(
    *, height_m: float, width_m: float, gusset_mm: float, flange_mm: float
) -> float:
    """S19.4.3 b): what gussets add to a flange. Under S18 they are as thick as the flange."""
    return 7 * min(height_m, 10 / 7 * width_m) * min(gusset_mm, flange_mm)


def section_modulus_cm3(
    *,
    flange_m: float,
    web_m: float,
    angle_deg: float,
    flange_mm: float,
    web_mm: float,
    yield_mpa: float,
    web_share: float = 1.0,
    added_cm2: float = 0.0,
) -> float:
    """Z of S18.4.3 and S18.4.4, at the mid-plane of the compression flange.

    A half pitch is one web and half of each flange. `added_cm2` is what shedders or gussets add
    to a whole flange, so each half flange gains half of it.
    """
    depth_cm = 100 * web_m * math.sin(math.radians(angle_deg))
    whole_cm2 = _CM2_PER_M_MM * flange_m * flange_mm
    share = effective_share(flange_m=flange_m, flange_mm=flange_mm, yield_mpa=yield_mpa)
    tension_cm2, compression_cm2 = (whole_cm2 + added_cm2) / 2, (share * whole_cm2 + added_cm2) / 2
    web_cm2 = web_share * _CM2_PER_M_MM * web_m * web_mm
    area_cm2 = tension_cm2 + compression_cm2 + web_cm2
    axis_cm = depth_cm * (tension_cm2 + web_cm2 / 2) / area_cm2  # from the compression flange
    inertia_cm4 = depth_cm**2 * (tension_cm2 + web_cm2 / 3) - area_cm2 * axis_cm**2
    return inertia_cm4 / axis_cm


def modulus_cap_cm3(
    *,
    above_cm3: float,
    shear_kn: float,
    height_m: float,
    spacing_m: float,
    pressure_kn_m2: float,
    yield_mpa: float,
) -> float:
    """Z'_le of S18.4.2, from Z_g at the top of the shedders or gussets and p_g at their middle."""
    moment_knm = shear_kn * height_m - 0.5 * height_m**2 * spacing_m * pressure_kn_m2
    return above_cm3 + 1000 * moment_knm / yield_mpa


def bending_ratio(
    *, moment_knm: float, lower_cm3: float, lower_mpa: float, middle_cm3: float, middle_mpa: float
) -> float:
    """The left side of S18.4.2: at most 0.95, or 1.0 under S19.

    `lower_cm3` is already no more than Z'_le. The stresses are the yield stresses.
    """
    counted_cm3 = min(middle_cm3, 1.15 * lower_cm3)
    return 1000 * moment_knm / (0.5 * lower_cm3 * lower_mpa + counted_cm3 * middle_mpa)


def shear_stress_mpa(*, shear_kn: float, web_m: float, web_mm: float, angle_deg: float) -> float:
    """tau of S18.4.2, in one web. It may reach half the yield stress."""
    return shear_kn / (web_m * web_mm * math.sin(math.radians(angle_deg)))


def critical_shear_mpa(*, web_m: float, web_mm: float, yield_mpa: float) -> float:
    """tau_c of S18.4.6.2."""
    elastic_mpa = 0.9 * 6.34 * YOUNG_MPA * (web_mm / (1000 * web_m)) ** 2
    shear_yield_mpa = yield_mpa / math.sqrt(3)
    if elastic_mpa <= shear_yield_mpa / 2:
        return elastic_mpa
    return shear_yield_mpa * (1 - shear_yield_mpa / (4 * elastic_mpa))


def local_thickness_mm(
    *, width_m: float, pressure_kn_m2: float, yield_mpa: float, factor: float
) -> float:
    """t of S18.4.7, where `factor` on the pressure is 1.05; or of S19.4.7, where it is 1."""
    return 14.9 * width_m * math.sqrt(factor * pressure_kn_m2 / yield_mpa)


def wider_thickness_mm(
    *, width_m: float, pressure_kn_m2: float, yield_mpa: float, factor: float, narrower_mm: float
) -> float:
    """t_w of S18.4.7: the wider plate of a built-up corrugation, given the narrower's thickness."""
    own_mm = local_thickness_mm(
        width_m=width_m, pressure_kn_m2=pressure_kn_m2, yield_mpa=yield_mpa, factor=factor
    )
    both_mm2 = 440 * width_m**2 * factor * pressure_kn_m2 / yield_mpa
    return max(own_mm, math.sqrt(both_mm2 - min(narrower_mm, own_mm) ** 2))
