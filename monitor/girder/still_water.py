"""The still-water moment that a section can carry, by the newbuilding criteria."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from monitor.girder.analysis import Analysis
from monitor.girder.buckling.roots import reaches_one
from monitor.girder.checks import known, sentences
from monitor.girder.loads import HOG, Hull, LoadRule
from monitor.girder.margin_check import BOTH_FLANGES
from monitor.girder.margins import STIFFNESS, seagoing_cases
from monitor.girder.measured import WHOLE_SECTION
from monitor.girder.service import few_readings
from monitor.girder.usage import Usage
from monitor.girder.whipping import whipping, whipping_load_knm

_HALVINGS = 10
_FAILED = (
    "The hull girder fails an in-service criterion, so no moment is given until it is repaired."
)
_UNTOLD = "The hull girder is not known to pass, so no moment above the approved one is given."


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

    def given(self, passed: bool | None) -> "StillWater":
        """Under the ship's verdict. A girder that has not passed has no strength to spare."""
        warns = self.share_pct is not None and self.share_pct < 100
        if passed or self.capacity_knm is None or (passed is None and warns):
            return self
        note = _UNTOLD if passed is None else _FAILED
        return replace(self, capacity_knm=None, limited_by="", by_criterion_knm={}, note=note)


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
    allowed = {name: max(knm, 0.0) for name, knm in _allowed_knm(state, way).items()}
    limited_by = min(allowed, key=allowed.__getitem__)
    capacity_knm = allowed[limited_by]
    if limited_by == "buckling":
        usage = _buckling(state, way, capacity_knm)
        limited_by = f"buckling of {model.members['name'].iloc[usage.row[usage.worst or 0]]}"
    unchecked = loads.rule is LoadRule.CSR or (loads.rule is LoadRule.S11 and not loads.amidships)
    note = sentences(
        f"By newbuilding criteria{' (unchecked)' * unchecked}.",
        "Buckling is worked without a still-water shear force, and may allow less."
        * bool(loads.no_shear and loads.rule is not LoadRule.S11),
        "Longitudinals are worked without the pressure of tanks and holds, and may allow less."
        * _wants_pressure(state, way, capacity_knm),
        "This moment relies on the doublers." * bool(model.doubler_mm.any()),
        "Only class can change the approved moment.",
    )
    return StillWater(way, approved_knm, capacity_knm, limited_by, allowed, note)


def _allowed_knm(state: Analysis, way: str) -> dict[str, float]:
    """By criterion."""
    loads, twisted = state.loads, state.torsion_in_waves
    wave_knm = loads.heading_factor * loads.wave_knm[way]
    yielding_knm = 1000 * float((state.bending.limit * state.piece_modulus_m3).min())
    case = next(case for case in seagoing_cases(state) if case.way == way)
    allowed = {
        "bending stress": yielding_knm - wave_knm,
        "ultimate moment": state.ultimate_knm[way] / case.divisor - case.wave_knm,
        "buckling": _greatest_knm(
            lambda knm: np.fmax.reduce(_buckling(state, way, knm).use), yielding_knm
        ),
    }
    if loads.rule is LoadRule.S11A:
        stiff_knm = state.properties.inertia_m4[0] / (
            STIFFNESS * Hull.of(state.model.ship).length_m
        )
        allowed["stiffness"] = float(stiff_knm) - wave_knm
    if twisted:
        allowed["torsion"] = _greatest_knm(
            lambda knm: twisted.greatest_ratio({way: knm}), yielding_knm
        )
    if way == HOG and (whipped := whipping(state)):
        allowed["whipping"] = whipped.capacity_knm - whipping_load_knm(0.0, whipped.wave_knm)
    return {name: knm for name, knm in allowed.items() if not math.isnan(knm)}


def _buckling(state: Analysis, way: str, still_knm: float) -> Usage:
    """Of plates and longitudinals, with the wave moment added."""
    moment_knm = still_knm + state.loads.heading_factor * state.loads.wave_knm[way]
    if state.loads.rule is not LoadRule.S11:
        return state.buckling_under({way: moment_knm}).quick_usage
    moments = (moment_knm, 0.0) if way == HOG else (0.0, moment_knm)
    both = (state.panels.plates(*moments), state.panels.longitudinals(*moments))
    rows, use = np.concatenate([one.row for one in both]), np.concatenate([one.use for one in both])
    return Usage.of(rows, use, 1.0, "", "")


def _wants_pressure(state: Analysis, way: str, still_knm: float) -> bool:
    if state.loads.rule is LoadRule.S11:
        return False
    moment_knm = still_knm + state.loads.heading_factor * state.loads.wave_knm[way]
    return bool(len(state.buckling_under({way: moment_knm}).wanting_pressure))


def _greatest_knm(ratio: Callable[[float], float], scale_knm: float) -> float:
    """The still-water moment at which `ratio` reaches 1. NaN if twice `scale_knm` does not."""
    if ratio(0.0) > 1:
        return 0.0
    # Shifted by the scale, since the search needs bounds above nought.
    shifted = reaches_one(
        lambda times: np.array(ratio(float(times - 1) * scale_knm)),
        np.array(1.0),
        np.array(3.0),
        _HALVINGS,
    )
    return float(shifted - 1) * scale_knm
