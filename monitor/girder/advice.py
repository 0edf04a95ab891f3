"""What an owner can act on: the load that the ship can carry, and the steel best renewed."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from monitor.girder.analysis import WAYS, Analysis
from monitor.girder.checks import known, sentences
from monitor.girder.loads import HOG, Hull, LoadRule
from monitor.girder.margins import BOTH_FLANGES, STIFFNESS, seagoing_cases
from monitor.girder.measured import WHOLE_SECTION
from monitor.girder.properties import section_properties
from monitor.girder.service import few_readings, no_readings, service_criteria
from monitor.girder.ultimate import ultimate_moment
from monitor.vocabulary import tables
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.grades import STEEL_T_PER_M3

RENEWALS: tables.Columns = {
    "member": tables.TEXT,
    "side": tables.TEXT,
    "part_ids": tables.ANY,
    "estimated": tables.FLAG,  # it was not gauged: gauge it before ordering steel
    "length_m": tables.NUMBER,
    "mass_kg": tables.NUMBER,
    "gain_pct": tables.NUMBER,  # in the capacity that `Renewals.aim` names
    "gain_pct_per_t": tables.NUMBER,
    "z_deck_gain_m3": tables.NUMBER,
    "z_bottom_gain_m3": tables.NUMBER,
}
_LEAST_SPANS = 2  # the shortest repair of a longitudinal member, in web frame spacings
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


@dataclass(frozen=True)
class Renewals:
    aim: str  # the capacity that is shortest, or blank if none can be told
    members: pd.DataFrame  # RENEWALS, best first
    note: str = ""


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


def best_renewals(state: Analysis, repair_mm: Floats) -> Renewals:
    """Renew each wasted member in turn to `repair_mm` (one a part), and rank the gain by mass."""
    model, pieces = state.model, state.model.pieces
    nothing = tables.table(RENEWALS)
    if missing := no_readings(state.measured, BOTH_FLANGES):
        return Renewals("", nothing, missing)
    member_ids, first, member = np.unique(
        model.parts["member_id"], return_index=True, return_inverse=True
    )
    own = member == np.arange(len(member_ids))[:, None]
    trials = np.where(own, np.maximum(repair_mm, state.thickness_mm), state.thickness_mm)
    states = np.vstack([state.thickness_mm, trials])
    aim, capacity = _shortest(state, states)
    if not aim:
        return Renewals("", nothing, "No capacity can be worked out.")

    parts = model.parts.iloc[first]
    given_m = parts["length_m"].to_numpy(dtype=np.float64)
    length_m = np.where(given_m > 0, given_m, _LEAST_SPANS * model.station.span_m)
    steel_m2 = np.bincount(
        member[pieces.part], model.piece_mm(repair_mm)[0] * pieces.breadth_m / 1e3
    )
    mass_t = steel_m2 * length_m * STEEL_T_PER_M3
    section = section_properties(model, states)
    gain_pct = 100 * (capacity[1:] / capacity[0] - 1)
    gauged = np.ones(len(member), np.bool_) if state.measured is None else state.measured.known
    rows = pd.DataFrame(
        {
            "member": parts["member"].to_numpy(),
            "side": parts["side"].to_numpy(),
            "part_ids": [tuple(model.part_ids[mine].tolist()) for mine in own],
            "estimated": (own & ~gauged).any(axis=1),
            "length_m": length_m,
            "mass_kg": 1000 * mass_t,
            "gain_pct": gain_pct,
            "gain_pct_per_t": gain_pct / mass_t,
            "z_deck_gain_m3": section.z_deck_m3[1:] - section.z_deck_m3[0],
            "z_bottom_gain_m3": section.z_bottom_m3[1:] - section.z_bottom_m3[0],
        }
    )
    useful = (gain_pct > 1e-4) & (trials > state.thickness_mm).any(axis=1)
    ranked = rows[useful].sort_values(["gain_pct_per_t", "gain_pct"], ascending=False)
    guessed = (useful & ~(given_m > 0)).any() and model.station.span_m > 0
    note = sentences(
        _enough(state, aim, trials[ranked.index], mass_t[ranked.index]),
        "A member with no length is weighed over two web frame spacings." * bool(guessed),
    )
    return Renewals(aim, tables.table(RENEWALS, ranked.reset_index(drop=True)), note)


def _enough(state: Analysis, aim: str, trials: Floats, mass_t: Floats) -> str:
    """How far down the list a failed criterion is met again."""
    states = np.maximum.accumulate(np.vstack([state.thickness_mm, trials]))
    met = next((one.met for one in service_criteria(state.model, states) if one.name == aim), None)
    if met is None or met[0]:
        return ""
    if not met.any():
        return "Renewing them all would not meet the criterion: the section needs more steel."
    count = int(met.argmax())
    weight_t = mass_t[:count].sum()
    weighed = f" ({weight_t:,.1f} t)" if weight_t > 0 else ""
    which = "the first" if count == 1 else f"the first {count}"
    return f"Renewing {which}{weighed} would meet the criterion, until more steel wastes."


def _shortest(state: Analysis, states: Floats) -> tuple[str, Floats]:
    """A failed in-service criterion comes first; then the weaker way of bending."""
    criteria = [
        criterion
        for criterion in service_criteria(state.model, states)
        if criterion.ratio[0] > 0 and not no_readings(state.measured, criterion.regions)
    ]
    least = min(criteria, key=lambda criterion: criterion.ratio[0], default=None)
    if state.solvable and (least is None or least.met[0]):
        spare = {
            case.way: state.ultimate_knm[case.way] / case.divisor / (case.still_knm + case.wave_knm)
            for case in seagoing_cases(state)
        }
        by_way = state.ultimate_knm if any(map(math.isnan, spare.values())) else spare
        way = min(WAYS, key=by_way.__getitem__)
        return f"Ultimate moment, {way}", ultimate_moment(state.model, states, way)
    return (least.name, least.ratio) if least else ("", np.empty(0))
