"""The torsion margins of a container ship."""

import math
from collections.abc import Iterator

from monitor.girder.analysis import WAYS, Analysis
from monitor.girder.buckling.checks import pressures_wanted
from monitor.girder.checks import Check, sentences
from monitor.girder.faults import listed, ship_lacks
from monitor.girder.loads import LoadRule
from monitor.girder.margin_check import BOTH_FLANGES, NEUTRAL, margin, worst
from monitor.girder.service import few_readings
from monitor.girder.torsion import inputs
from monitor.girder.torsion.idealised import NOT_ORDINARY
from monitor.girder.torsion.members import assessed
from monitor.girder.torsion.section import torsion_is_on, warping_is_given
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.ships import Particulars

COMBINED = "Combined stress with torsion"
EVALUATED, BUCKLING = "Stress with supplied warping", "Buckling with supplied warping"
# The figure that bounds its mean thicknesses was not to hand.
FORMULA = Clause("ClassNK Part C", "C32.3.1", checked=False)
YIELDING = Clause("ClassNK Part C", "32.3.9")
_BUCKLING = Clause("ClassNK Part C", "32.3.10")


def needs_model(ship: Particulars) -> bool:
    """32.3.1-1: the formula is not enough for a ship of this size."""
    return (ship.rule_length_m or 0) >= 200 or (ship.breadth_m or 0) > 32.26


def torsion_notes(state: Analysis) -> Iterator[str]:
    container_ship, on = state.loads.rule is LoadRule.S11A, torsion_is_on(state.model)
    if container_ship and not on:
        yield f"Torsion is not checked. To check it, set '{inputs.CHECK.label}' to yes."
    if on and not container_ship:
        yield "Torsion is not checked: its rule is for container ships."


def torsion_checks(state: Analysis) -> Iterator[Check]:
    model = state.model
    if state.loads.rule is not LoadRule.S11A or not torsion_is_on(model):
        return
    supplied = warping_is_given(model)
    if not supplied or inputs.CARGO_LENGTH.of(model.ship.inputs) is not None:
        yield _by_formula(state)
    if supplied or needs_model(model.ship):
        yield from _with_supplied(state)


def _by_formula(state: Analysis) -> Check:
    model, found = state.model, state.section_torsion
    stresses = found.at_deck(state.loads.still_knm) if found else None
    figures = (math.nan, math.nan, "N/mm2")
    if found and stresses:
        figures = (stresses.combined, found.deck_limit_mpa, "N/mm2")
    given = model.ship.inputs
    return margin(
        state,
        COMBINED,
        figures,
        FORMULA,
        BOTH_FLANGES,
        state.loads.no_moment(*WAYS),
        model.without_cells,
        model.without_grade,
        ship_lacks(f"'{inputs.CARGO_LENGTH.label}'") * (inputs.CARGO_LENGTH.of(given) is None),
        NOT_ORDINARY * bool(found and not stresses),
        doubt=few_readings(state.measured, NEUTRAL) if found else "",
        note=sentences(
            f"At the deck, in {stresses.way}." if stresses and stresses.combined > 0 else "",
            "No torsion by uneven cargo is given." * (inputs.STILL_TORQUE.of(given) is None),
            "For a ship of her size this is only an estimate: the rule asks for 32.3."
            * needs_model(model.ship),
        ),
    )


def _with_supplied(state: Analysis) -> Iterator[Check]:
    model, found, still_knm = state.model, state.section_torsion, state.loads.still_knm
    members = found.assessed if found else assessed(model)
    lacking = members.wanted & ~members.given & ~model.members["stiffener"].to_numpy()
    partly = members.wanted & ~members.given & model.members["stiffener"].to_numpy()
    names = model.members["name"][lacking if lacking.any() else partly].tolist()
    blank = (
        f"Give '{inputs.WARPING[0].label}' and the three other warping stresses, on the Geometry "
        f"sheet, for {listed(names)}."
    ) * bool(names)
    if not (members.upper.any() and members.lower.any()):
        blank = "Give the deck and bottom strakes their Category on the Members sheet."
    none_given = not (members.wanted & members.given).any()
    stress = found.evaluated(still_knm) if found else None
    buckling = found.buckling(still_knm) if found and state.solvable else None
    unsure = ""
    if found and buckling is not None and not blank:
        unsure = pressures_wanted(model, found.wanting_pressure(still_knm))
    for name, clause, usage, unit, missing, doubt in (
        (EVALUATED, YIELDING, stress, "N/mm2", model.without_grade, blank),
        (BUCKLING, _BUCKLING, buckling, "", model.without_panels, blank or unsure),
    ):
        figures, note = worst(state, usage, unit)
        yield margin(
            state,
            name,
            figures,
            clause,
            BOTH_FLANGES,
            state.loads.no_moment(*WAYS),
            model.without_cells,
            missing,
            blank * none_given,
            doubt=doubt,
            note=note,
        )
