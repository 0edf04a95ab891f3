"""Water and cargo in a hold, and their load on a bulkhead: UR S18.2 and S19.2.

A level is a height above the baseline.
"""

import math

GRAVITY = 9.81
SEA_T_M3 = 1.025
ORE_T_M3, LIGHTEST_ORE_T_M3 = 3.0, 1.78
ORE_REPOSE_DEG, CEMENT_REPOSE_DEG = 35.0, 25.0
PERMEABILITY = 0.3
SMALL_SHIP_T = 50_000
RELIEF = 0.8  # the share of the next hold's cargo pressure that counts, in homogeneous loading


def flood_level_m(
    *, depth_m: float, foremost: bool, small_type_b: bool, light_cargo: bool = False
) -> float:
    """d_f of S18.2.2, S19.2.2, S20.2.2 and S22.2.2.

    `small_type_b`: under 50,000 t deadweight, with a type B freeboard. `light_cargo`: a bulkhead
    under S18, with cargo below 1.78 t/m3 in non-homogeneous loading.
    """
    return depth_m * ((1.0 if foremost else 0.9) - 0.05 * small_type_b - 0.05 * light_cargo)


def cargo_level_m(
    *,
    cargo_t: float,
    density_t_m3: float,
    hold_length_m: float,
    breadth_m: float,
    stool_volume_m3: float,
    hopper_height_m: float,
    hopper_breadth_m: float,
    double_bottom_m: float,
) -> float:
    """d_1 of S19.2.3.1. The hopper's height is from the baseline."""
    volume_m3 = cargo_t / density_t_m3 + stool_volume_m3
    hoppers_m = (hopper_height_m - double_bottom_m) * hopper_breadth_m / breadth_m
    return volume_m3 / (hold_length_m * breadth_m) + hoppers_m + double_bottom_m


def _sideways(repose_deg: float) -> float:
    """tan^2 gamma."""
    return math.tan(math.radians(45 - repose_deg / 2)) ** 2


def cargo_pressure_kn_m2(
    *, level_m: float, cargo_level_m: float, density_t_m3: float, repose_deg: float
) -> float:
    """p_c of S18.2.3, at `level_m` in a dry hold."""
    return density_t_m3 * GRAVITY * max(cargo_level_m - level_m, 0) * _sideways(repose_deg)


def cargo_force_kn(
    *, foot_m: float, spacing_m: float, cargo_level_m: float, density_t_m3: float, repose_deg: float
) -> float:
    """F_c of S18.2.3, on a corrugation of spacing s_1 whose lower end is at h_DB + h_LS."""
    height_m = max(cargo_level_m - foot_m, 0)
    return density_t_m3 * GRAVITY * spacing_m * height_m**2 / 2 * _sideways(repose_deg)


def flooded_pressure_kn_m2(
    *,
    level_m: float,
    flood_level_m: float,
    cargo_level_m: float,
    density_t_m3: float,
    repose_deg: float,
) -> float:
    """p_c,f of S18.2.4.1, both cases, at `level_m`. With a cargo level of 0 it is p_f."""
    water_m, cargo_m = max(flood_level_m - level_m, 0), max(cargo_level_m - level_m, 0)
    buoyancy = SEA_T_M3 * (1 - PERMEABILITY) * min(water_m, cargo_m)
    cargo = (density_t_m3 * cargo_m - buoyancy) * _sideways(repose_deg)
    return GRAVITY * (SEA_T_M3 * water_m + cargo)


def flooded_force_kn(
    *,
    foot_m: float,
    spacing_m: float,
    flood_level_m: float,
    cargo_level_m: float,
    density_t_m3: float,
    repose_deg: float,
) -> float:
    """F_c,f of S18.2.4.1: that pressure summed above the corrugation's lower end, times s_1.

    With a cargo level of 0 it is F_f of S18.2.4.2.
    """
    water_m, cargo_m = max(flood_level_m - foot_m, 0), max(cargo_level_m - foot_m, 0)
    buoyancy = SEA_T_M3 * (1 - PERMEABILITY) * min(water_m, cargo_m) ** 2
    cargo = (density_t_m3 * cargo_m**2 - buoyancy) * _sideways(repose_deg)
    return spacing_m * GRAVITY * (SEA_T_M3 * water_m**2 + cargo) / 2


def bending_moment_knm(*, force_kn: float, span_m: float) -> float:
    """M of S18.3.1, from the resultant force on one corrugation."""
    return force_kn * span_m / 8


def shear_force_kn(*, force_kn: float) -> float:
    """Q of S18.3.2, at the lower end."""
    return 0.8 * force_kn
