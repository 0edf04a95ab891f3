"""The lateral pressures on longitudinals, by the mode of failure that each makes worse.

A pressure that is not given is taken to lie between a least and a trial figure. A longitudinal
fails under the first, passes under the second, and is otherwise not known.
"""

import numpy as np

from monitor.girder.buckling.layout import layout
from monitor.girder.buckling.stiffeners import PLATE_INDUCED, STIFFENER_INDUCED
from monitor.girder.loads import LoadRule
from monitor.girder.model import SectionModel
from monitor.rules.holds.flooding import GRAVITY, ORE_T_M3, SEA_T_M3
from monitor.vocabulary.arrays import Floats

# Our own allowance for air pipes and for seas on deck: the head of UR S21's weather load.
ABOVE_DECK_M = 3.5


def least_kpa(model: SectionModel) -> dict[str, Floats]:
    """Where none is given, only the still sea presses, on the shell."""
    return _by_mode(model, _sea_kpa(model), 0.0)


def trial_kpa(model: SectionModel, rule: LoadRule) -> dict[str, Floats]:
    """Where none is given, water stands above the deck, or ore up to it."""
    bars = layout(model).bars
    water_kpa = ~bars.immersed * _head_kpa(model, model.deck_z_m + ABOVE_DECK_M, SEA_T_M3)
    ore_kpa = bars.under_ore * _head_kpa(model, model.deck_z_m, ORE_T_M3)
    # UR S11A asks for the static pressure alone, which on the shell is known.
    known = bars.shell & (rule is LoadRule.S11A)
    return _by_mode(
        model, np.where(known, _sea_kpa(model), np.maximum(water_kpa, ore_kpa)), water_kpa
    )


def _head_kpa(model: SectionModel, level_m: float, density_t_m3: float) -> Floats:
    foot_m = model.stiffeners.foot[layout(model).bars.at, 1]
    return np.asarray(density_t_m3 * GRAVITY * (level_m - foot_m).clip(0))


def _sea_kpa(model: SectionModel) -> Floats:
    return layout(model).bars.shell * _head_kpa(model, model.ship.draught_m or 0, SEA_T_M3)


def _by_mode(
    model: SectionModel, plate_side_kpa: Floats, own_side_kpa: Floats | float
) -> dict[str, Floats]:
    """Neither mode gets any relief from the pressure on the other side."""
    plate, own = layout(model).bars.plate_side_kpa, layout(model).bars.stiffener_side_kpa
    return {
        STIFFENER_INDUCED: -np.where(np.isnan(own), own_side_kpa, own),
        PLATE_INDUCED: np.where(np.isnan(plate), plate_side_kpa, plate),
    }
