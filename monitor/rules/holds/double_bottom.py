"""The load that a double bottom can carry in a flooded hold: UR S20.3, S20.4, S22.3 and S22.4."""

import math

from monitor.rules.holds.flooding import GRAVITY, PERMEABILITY, SEA_T_M3

PANEL_FACTOR = 1.10  # eta_1; and eta_2 at an opening that class accepts as reinforced
FLOOR_OPENING_FACTOR, GIRDER_OPENING_FACTOR = 1.20, 1.15  # eta_2


def allowable_shear_mpa(*, yield_mpa: float, spacing_mm: float = 0.0, net_mm: float = 0.0) -> float:
    """tau_a of S20.3.1, for a panel with stiffeners at `spacing_mm`.

    Without a spacing it is that of S22.3.1, and of a floor next to a stool.
    """
    buckling_mpa = 162 * yield_mpa**0.6 / (spacing_mm / net_mm) ** 0.8 if spacing_mm else math.inf
    return float(min(yield_mpa / math.sqrt(3), buckling_mpa))


def shear_strength_kn(
    *, height_mm: float, net_mm: float, allowable_mpa: float, factor: float
) -> float:
    """S_f or S_g of S20.3, at one end. `height_mm` is less any opening, and `factor` is eta."""
    return height_mm * net_mm * allowable_mpa / factor / 1000


def bearable_pressure_kn_m2(
    *,
    capacity_kn_m2: float,
    depth_m: float,
    flood_level_m: float,
    double_bottom_m: float,
    density_t_m3: float,
    steel_products: bool = False,
) -> float:
    """X of S20.4, from Z: the shear capacity over the loaded area. The flood level is d_f."""
    immersion_m, head_m = flood_level_m - 0.1 * depth_m, flood_level_m - double_bottom_m
    permeability = 0.0 if steel_products else PERMEABILITY
    x_1 = (capacity_kn_m2 + SEA_T_M3 * GRAVITY * (immersion_m - head_m)) / (
        1 + SEA_T_M3 / density_t_m3 * (permeability - 1)
    )
    x_2 = capacity_kn_m2 + SEA_T_M3 * GRAVITY * (immersion_m - head_m * permeability)
    return x_1 if steel_products else min(x_1, x_2)


def cargo_height_m(*, pressure_kn_m2: float, density_t_m3: float) -> float:
    """h_1 of S20.4 above the inner bottom, from X."""
    return max(pressure_kn_m2, 0) / (density_t_m3 * GRAVITY)


def cargo_volume_m3(
    *,
    height_m: float,
    hold_length_m: float,
    breadth_m: float,
    stool_volume_m3: float,
    hopper_height_m: float,
    hopper_breadth_m: float,
    double_bottom_m: float,
) -> float:
    """V at `height_m` above the inner bottom, by ClassNK C31B.4.4.

    The hopper's height is from the baseline. Where the cargo does not cover the hoppers, only
    their covered part is taken off. The stools are always taken off whole.
    """
    rise_m = hopper_height_m - double_bottom_m
    bare_m = max(rise_m - height_m, 0)
    hoppers_m2 = hopper_breadth_m * (rise_m - (bare_m**2 / rise_m if bare_m else 0))
    return max(hold_length_m * (breadth_m * height_m - hoppers_m2) - stool_volume_m3, 0)


def allowable_load_t(*, volume_m3: float, density_t_m3: float, factor: float) -> float:
    """W of S20.4. `factor` is F: 1.1, or 1.05 for steel products; under S22, 1.05 and 1.0."""
    return density_t_m3 * volume_m3 / factor
