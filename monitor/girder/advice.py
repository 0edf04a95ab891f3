"""The still-water moment that a section can carry, by the newbuilding criteria."""

from dataclasses import dataclass

import numpy as np

from monitor.girder.analysis import Analysis
from monitor.girder.checks import known, sentences
from monitor.girder.loads import HOG, Hull, LoadRule
from monitor.girder.margins import BOTH_FLANGES, STIFFNESS, seagoing_cases
from monitor.girder.measured import WHOLE_SECTION
from monitor.girder.service import few_readings

_HALVINGS = 18


@dataclass(frozen=True)
class StillWater:
    """The greatest seagoing still-water moment, as a magnitude, that the margins allow."""

    way: str
    approved_knm: float | None
    capacity_knm: float | None
    limited_by: str
    by_criterion_knm: dict[str, float]
    note: str

    @property
    def share_pct(self) -> float | None:
        """The capacity as a share of the approved moment."""
        if self.capacity_knm is None or not self.approved_knm:
            return None
        return 100 * self.capacity_knm / self.approved_knm


def still_water(state: Analysis, way: str) -> StillWater:
    model, loads = state.model, state.loads
    approved_knm = None if way in loads.rule_minimum else known(loads.still_knm[way])
    missing = sentences(
        few_readings(state.measured, (*BOTH_FLANGES, WHOLE_SECTION)),
        loads.no_waves,
        model.without_panels,
    )
    if missing:
        return StillWater(way, approved_knm, None, "", {}, missing)
    wave_knm = loads.heading_factor * loads.wave_knm[way]
    yielding_knm = 1000 * float((state.bending.limit_mpa * state.piece_modulus_m3).min())
    case = next(case for case in seagoing_cases(state) if case.way == way)
    allowed = {
        "bending stress": yielding_knm - wave_knm,
        "ultimate moment": state.ultimate_knm[way] / case.divisor - case.wave_knm,
    }
    if loads.rule is LoadRule.S11A:
        stiff_knm = state.properties.inertia_m4[0] / (STIFFNESS * Hull.of(model.ship).length_m)
        allowed["stiffness"] = float(stiff_knm) - wave_knm
    first = ""
    # For other ships the S11 buckling check is borrowed, and should not limit their cargo.
    if loads.rule is LoadRule.S11:
        buckling_knm, first = _buckling(state, way, 2 * yielding_knm)
        allowed["buckling"] = buckling_knm - wave_knm
    allowed = {name: max(moment_knm, 0.0) for name, moment_knm in allowed.items()}
    least = min(allowed, key=allowed.__getitem__)
    unchecked = loads.rule is LoadRule.CSR or (loads.rule is LoadRule.S11 and not loads.amidships)
    note = sentences(
        f"By newbuilding criteria{' (unchecked)' * unchecked}.",
        "It counts on the doublers." * bool(model.doubler_mm.any()),
        "Only class can change the approved moment.",
    )
    limited_by = f"buckling of {first}" if least == "buckling" else least
    return StillWater(way, approved_knm, allowed[least], limited_by, allowed, note)


def _buckling(state: Analysis, way: str, high_knm: float) -> tuple[float, str]:
    """The moment at which the first member buckles, and its name.

    By halving, since a longitudinal's support weakens as its plating is loaded.
    """
    low_knm, row = 0.0, 0
    for _ in range(_HALVINGS):
        trial_knm = (low_knm + high_knm) / 2
        moments = (trial_knm, 0.0) if way == HOG else (0.0, trial_knm)
        checked = (state.panels.plates(*moments), state.panels.longitudinals(*moments))
        use = np.nan_to_num(np.concatenate([usage.use for usage in checked]))
        if use.max() > 1:
            high_knm = trial_knm
            row = np.concatenate([usage.row for usage in checked])[use.argmax()]
        else:
            low_knm = trial_knm
    return low_knm, state.model.members["name"].iloc[row]
