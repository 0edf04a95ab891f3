"""The ultimate strength of a large container ship against whipping (ClassNK Part C 32.2.8-2).

The rule's capacity M_U_DB allows for the loads on the double bottom, by a method of class's own.
So the approved capacity is asked for, and is taken to fall as the plain ultimate moment does.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from monitor.girder.analysis import Analysis
from monitor.girder.checks import Check
from monitor.girder.inputs import CHECK_WHIPPING, WHIPPING_CAPACITY
from monitor.girder.loads import HOG, LoadRule, s11a_waves
from monitor.girder.margin_check import BOTH_FLANGES, margin
from monitor.girder.ultimate import ultimate_moment
from monitor.vocabulary.clauses import Clause, Step

NAME = "Ultimate moment with whipping"
CLAUSE = Clause("ClassNK Part C", "32.2.8-2")
WAVE_FACTOR = 1.5


def whipping_load_knm(still_hog_knm: float, midship_wave_hog_knm: float) -> float:
    """From M_Smax at the section, and M_W-Hog-Mid."""
    return still_hog_knm + WAVE_FACTOR * midship_wave_hog_knm


@dataclass(frozen=True)
class Whipping:
    wave_knm: float  # amidships
    approved_knm: float  # NaN if it is not given
    reference_knm: float  # the plain ultimate moment on net50 scantlings, or else as built
    ultimate_knm: float  # and on those of this state

    @property
    def capacity_knm(self) -> float:
        """Never more than the plain ultimate moment, which is used if no capacity is given."""
        return float(np.fmin(self.approved_knm / self.reference_knm, 1) * self.ultimate_knm)


def whipping(state: Analysis) -> Whipping | None:
    """None unless the check is on for this section."""
    model, loads = state.model, state.loads
    approved_knm, said = (
        WHIPPING_CAPACITY.number(model.station.inputs),
        CHECK_WHIPPING.of(model.ship.inputs),
    )
    wanted = approved_knm > 0 or (said and _at_midship_hold(state))
    if loads.rule is not LoadRule.S11A or said is False or not wanted:
        return None
    wave_knm = math.nan if loads.no_waves else s11a_waves(model.ship, 0.5).hog_knm
    net_mm = model.as_built_mm if np.isnan(model.net50_mm).any() else model.net50_mm
    scaled = approved_knm > 0 and state.solvable
    reference_knm = float(ultimate_moment(model, net_mm, HOG)[0]) if scaled else math.nan
    return Whipping(wave_knm, approved_knm, reference_knm, state.ultimate_knm[HOG])


def _at_midship_hold(state: Analysis) -> bool:
    return not abs(state.loads.x_over_l - 0.5) > 0.1


def whipping_notes(state: Analysis) -> Iterator[str]:
    ship = state.model.ship
    large = (ship.rule_length_m or 0) >= 300 or (ship.breadth_m or 0) > 32.26
    said, given = CHECK_WHIPPING.of(ship.inputs), WHIPPING_CAPACITY.of(state.model.station.inputs)
    if state.loads.rule is not LoadRule.S11A:
        return
    if large and (said is False or not (said or given)):
        yield (
            f"Whipping is not checked, though {CLAUSE} asks for it at this size. "
            f"To check it, set '{CHECK_WHIPPING.label}' to yes."
        )
    elif said and not given and not _at_midship_hold(state):
        yield "Whipping is checked only at sections from 0.4 L to 0.6 L."


def whipping_checks(state: Analysis) -> Iterator[Check]:
    if (found := whipping(state)) is None:
        return
    load_knm = whipping_load_knm(state.loads.still_knm[HOG], found.wave_knm)
    lacking = (
        f"The section has no '{WHIPPING_CAPACITY.label}', so the limit is the plain ultimate "
        "moment, which is greater. Give the approved value on the Sections sheet."
    )
    yield margin(
        state,
        NAME,
        (load_knm, found.capacity_knm, "kNm"),
        CLAUSE,
        BOTH_FLANGES,
        state.loads.no_moment(HOG),
        state.model.without_panels,
        doubt=lacking * math.isnan(found.approved_knm),
        note="The approved capacity is scaled as the plain ultimate moment has changed."
        * (found.approved_knm > 0),
    )


def whipping_steps(state: Analysis) -> dict[str, list[Step]]:
    """By title."""
    found, still_knm = whipping(state), state.loads.still_knm[HOG]
    if found is None or math.isnan(found.reference_knm + found.wave_knm + still_knm):
        return {}
    load = Step(
        "Load",
        "M_Smax + 1.5 M_W-Hog-Mid",
        f"{still_knm:,.0f} + 1.5 x {found.wave_knm:,.0f}",
        f"{whipping_load_knm(still_knm, found.wave_knm):,.0f} kNm",
        str(CLAUSE),
    )
    capacity = Step(
        "Capacity",
        "M_U of this state x approved M_U_DB / M_U at net50 (or as built), and at most M_U",
        f"{found.ultimate_knm:,.0f} x {found.approved_knm:,.0f} / {found.reference_knm:,.0f}",
        f"{found.capacity_knm:,.0f} kNm",
    )
    return {NAME: [load, capacity]}
