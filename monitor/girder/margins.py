"""The newbuilding checks, run on any state. They are engineering margins, and decide no verdict."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from monitor.girder import inputs
from monitor.girder.analysis import WAYS, Analysis
from monitor.girder.buckling.checks import buckling_checks, by_stress
from monitor.girder.checks import Check, sentences
from monitor.girder.corrections.checks import corrected_shear_checks
from monitor.girder.faults import section_lacks
from monitor.girder.flooded import as_flooded, flooded
from monitor.girder.loads import HOG, SAG, Hull, LoadRule, no_hull, s11_waves
from monitor.girder.margin_check import BOTH_FLANGES, NEUTRAL, margin, with_loads, worst
from monitor.girder.residual import COLLISION, GROUNDING
from monitor.girder.service import FLANGES, unchecked_if
from monitor.girder.torsion.checks import torsion_checks
from monitor.girder.usage import Usage
from monitor.girder.whipping import whipping_checks
from monitor.rules.citations import CSR_BC, CSR_OT
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.grades import material_factor
from monitor.vocabulary.terms import RuleSet

S11, CSR, S11A = LoadRule.S11, LoadRule.CSR, LoadRule.S11A
BC, OT = RuleSet.CSR_BC, RuleSet.CSR_OT  # where a table lacks them, the harmonised clause is used
MODULUS: dict[str, Clause] = {
    OT: Clause(CSR_OT, "Sec 8/1.2.2"),
    S11: Clause("IACS UR S7", "S7.1"),
    CSR: Clause(CSR, "Pt 1 Ch 5 Sec 1 [2.3]"),
    S11A: Clause("ClassNK Part C", "32.2.4"),
}
INERTIA: dict[str, Clause] = {
    OT: Clause(CSR_OT, "Sec 8/1.2.2", checked=False),
    S11: Clause(S11, "S11.3.1.2"),
    CSR: Clause(CSR, "Pt 1 Ch 5 Sec 1 [2.3]", checked=False),
    S11A: Clause(S11A, "S11A.3.2"),
}
BENDING: dict[str, Clause] = {
    OT: Clause(CSR_OT, "Table 8.1.3"),
    S11: Clause(S11, "S11.3.1.1"),
    CSR: Clause(CSR, "Pt 1 Ch 5 Sec 1 [2.2]"),
    S11A: Clause(S11A, "S11A.3.3.2"),
}
SHEARING: dict[str, Clause] = {
    BC: Clause(CSR_BC, "Ch 5 Sec 1 [3.2.1]"),
    OT: Clause(CSR_OT, "Table 8.1.4"),
    S11: Clause(S11, "S11.4"),
    CSR: Clause(CSR, "Pt 1 Ch 5 Sec 1 [3]"),
    S11A: Clause(S11A, "S11A.3.3.3"),
}
ULTIMATE: dict[str, Clause] = {
    BC: Clause(CSR_BC, "Ch 5 Sec 2"),
    OT: Clause(CSR_OT, "Sec 9/1"),
    S11: Clause("ClassNK Part C", "C15.4.1"),
    CSR: Clause(CSR, "Pt 1 Ch 5 Sec 2", checked=False),  # its wave factors and its curves
    S11A: Clause(S11A, "S11A.5.4"),
}
RESIDUAL = Clause(CSR, "Pt 1 Ch 5 Sec 3", checked=False)

STIFFNESS = 1.55e-7  # UR S11A.3.2: least inertia for each metre of length and kNm of moment
_WAVE_FACTOR = 1.2
_NO_CORROSION_FACTOR = (
    "The clause's factor for corrosion to come is left out, and the curves are those of UR S11A."
)
_NOT_ASKED = "A guide only: the rules of 2006 do not ask for it, and this is the harmonised check."
_NO_EMPTY_HOLDS = re.compile(r"\bBC\W*[BC]\b", re.IGNORECASE)
_AXIS_ROTATION = {COLLISION: 1.1, GROUNDING: 1.0}
_HARBOUR = {HOG: inputs.HARBOUR_HOG, SAG: inputs.HARBOUR_SAG}
_FLOODED = {HOG: inputs.FLOODED_HOG, SAG: inputs.FLOODED_SAG}


@dataclass(frozen=True)
class UltimateCase:
    """Met when the still-water moment plus `wave_knm` is at most M_U / `divisor`."""

    name: str
    way: str
    still_knm: float
    wave_knm: float
    divisor: float
    note: str = ""
    clause: Clause | None = None  # if not that of the ship's own rule


def margin_checks(state: Analysis) -> list[Check]:
    return [
        *_minimums(state),
        *_bending(state),
        *_other_conditions(state),
        _shear(state),
        *corrected_shear_checks(state),
        *buckling_checks(state),
        *torsion_checks(state),
        *_ultimate(state),
        *whipping_checks(state),
        *_residual(state),
        *flooded_checks(state),
    ]


def flooded_checks(state: Analysis) -> list[Check]:
    """UR S17. There are none unless the section gives a still-water load when flooded."""
    if (wet := flooded(state)) is None:
        return []
    return [as_flooded(check) for check in (*_bending(wet), _shear(wet), *by_stress(wet))]


def _own(state: Analysis, clauses: dict[str, Clause]) -> Clause:
    return clauses.get(state.model.ship.rule_set) or clauses[state.loads.rule]


def _minimums(state: Analysis) -> Iterator[Check]:
    model, loads, section = state.model, state.loads, state.properties
    hull, rule = Hull.of(model.ship), loads.rule
    share, missing = 0.9 if rule is CSR else 1.0, no_hull(model.ship)
    limit_m4 = share * hull.minimum_inertia_m4
    if loads.amidships:
        for flange in FLANGES:
            factor = float(material_factor(model.flange_yield_mpa(flange)))
            yield margin(
                state,
                f"Minimum {flange} modulus",
                (section.modulus_m3(flange)[0], share * factor * hull.minimum_modulus_m3, "m3"),
                _own(state, MODULUS),
                (f"{flange} zone",),
                missing,
                model.without_grade if math.isnan(factor) else "",
                at_least=True,
            )
    if rule is S11A:
        limit_m4 = STIFFNESS * hull.length_m * state.design_moment_knm
        missing = loads.no_moment(*WAYS)
    elif not loads.amidships:
        return
    figures = (section.inertia_m4[0], limit_m4, "m4")
    yield margin(
        state,
        "Minimum inertia",
        figures,
        _own(state, INERTIA),
        BOTH_FLANGES,
        missing,
        at_least=True,
    )


def _bending(state: Analysis) -> Iterator[Check]:
    model, loads = state.model, state.loads
    ends = not loads.amidships and loads.rule is not S11A and model.ship.rule_set != OT
    clause = unchecked_if(with_loads(state, _own(state, BENDING), *WAYS), ends)
    note = ""
    if ends and loads.rule is S11:
        note = "Outside 0.4 L amidships each society sets its own limit; the midship one is used."
    for flange in FLANGES:
        limit_mpa = loads.bending_mpa / float(material_factor(model.flange_yield_mpa(flange)))
        stress_mpa = state.design_moment_knm / (1000 * state.properties.modulus_m3(flange)[0])
        yield margin(
            state,
            f"{flange.capitalize()} bending stress",
            (stress_mpa, limit_mpa, "N/mm2"),
            clause,
            (f"{flange} zone",),
            loads.no_moment(*WAYS),
            model.without_grade if math.isnan(limit_mpa) else "",
            note=note,
        )
    figures, named = worst(state, state.bending)
    missing = (loads.no_moment(*WAYS), model.without_grade)
    note = sentences(named, note)
    yield margin(
        state, "Bending stress in any member", figures, clause, BOTH_FLANGES, *missing, note=note
    )


def _given_knm(state: Analysis, condition: str) -> dict[str, float]:
    """The permissible moments that the section has for harbour or for flooding."""
    source = _HARBOUR if condition == "in harbour" else _FLOODED
    moments = {way: abs(source[way].number(state.model.station.inputs)) for way in WAYS}
    return {way: knm for way, knm in moments.items() if state.loads.rule is CSR and knm >= 0}


def _other_conditions(state: Analysis) -> Iterator[Check]:
    loads = state.loads
    harbour_mpa = float(np.interp(loads.x_over_l, (0.1, 0.3, 0.7, 0.9), (105, 143, 143, 105)))
    for condition, waves, allowed_mpa in (
        ("in harbour", 0.0, harbour_mpa),
        ("when flooded", 0.8, loads.bending_mpa),
    ):
        given = _given_knm(state, condition)
        if not given:
            continue
        moment_knm = max(still + waves * loads.wave_knm[way] for way, still in given.items())
        usage = Usage.of(
            state.bending.row,
            moment_knm / (1000 * state.piece_modulus_m3),
            allowed_mpa / material_factor(state.model.piece_yield_mpa),
            "",
        )
        figures, note = worst(state, usage)
        confirmed = state.model.ship.rule_set == OT and condition == "in harbour"
        yield margin(
            state,
            f"Bending stress {condition}",
            figures,
            BENDING[OT] if confirmed else unchecked_if(BENDING[CSR], True),
            BOTH_FLANGES,
            loads.no_waves,
            state.model.without_grade,
            note=sentences(note, "" if len(given) > 1 else f"Only {next(iter(given))} is given."),
        )


def _shear(state: Analysis) -> Check:
    model, loads = state.model, state.loads
    figures, note = worst(state, state.shear)
    missing = (loads.no_shear, model.without_cells, model.without_grade)
    return margin(
        state, "Shear stress", figures, _own(state, SHEARING), NEUTRAL, *missing, note=note
    )


def seagoing_cases(state: Analysis) -> list[UltimateCase]:
    """The ultimate-strength criterion at the permissible still-water moment, one a way."""
    model, loads = state.model, state.loads
    if model.ship.rule_set in (BC, OT):
        return [_case_of_2006(state, way) for way in WAYS]
    material, double_bottom, note = 1.05, 1.15 if loads.rule is S11A else 1.1, ""
    if loads.rule is CSR:
        material = 1.1
        tanker = model.ship.is_tanker
        may_be_bc_a = not tanker and not _NO_EMPTY_HOLDS.search(model.ship.notation)
        empty = inputs.EMPTY_HOLD.of(model.station.inputs)
        if may_be_bc_a and empty is not False:
            double_bottom = 1.25
            if empty is None:
                note = f"'{inputs.EMPTY_HOLD.label}' is not given, so that stricter case is taken."
    return [
        UltimateCase(
            f"Ultimate moment, {way}",
            way,
            loads.still_knm[way],
            _WAVE_FACTOR * loads.heading_factor * loads.wave_knm[way],
            material * (double_bottom if way == HOG else 1.0),
            note if way == HOG else "",
        )
        for way in WAYS
    ]


def _case_of_2006(state: Analysis, way: str) -> UltimateCase:
    """CSR-BC Ch 5 Sec 2 [2.1.1], [2.3.1]; CSR-OT Table 9.1.1, which is for sagging alone."""
    wave_knm = _WAVE_FACTOR * _ultimate_wave_knm(state, way)
    name, still_knm = f"Ultimate moment, {way}", state.loads.still_knm[way]
    if state.model.ship.rule_set == OT and way == HOG:
        return UltimateCase(name, way, still_knm, wave_knm, 1.1 * 1.1, _NOT_ASKED, ULTIMATE[CSR])
    return UltimateCase(name, way, still_knm, wave_knm, 1.1)


def _ultimate_wave_knm(state: Analysis, way: str) -> float:
    """CSR-OT Sec 9/1.2.1.1 takes the midship sagging moment at every section."""
    ship, loads = state.model.ship, state.loads
    if ship.rule_set == OT and way == SAG and not loads.no_waves:
        return s11_waves(Hull.of(ship), 0.5).sag_knm
    return loads.heading_factor * loads.wave_knm[way]


def _further_cases(state: Analysis) -> Iterator[UltimateCase]:
    """CSR's other design loads, where the section gives their still-water moments."""
    loads, seagoing = state.loads, {case.way: case for case in seagoing_cases(state)}
    full_load_knm = abs(inputs.FULL_LOAD_SAG.number(state.model.station.inputs))
    if loads.rule is CSR and state.model.ship.is_tanker:
        wave_knm = 1.3 * _ultimate_wave_knm(state, SAG)
        yield UltimateCase(
            "Ultimate moment, sagging in full load", SAG, full_load_knm, wave_knm, 1.1
        )
    # The shares of the wave moment below are known only at second hand.
    clause, note = ULTIMATE[CSR], _NOT_ASKED * (state.model.ship.rule_set == OT)
    for way, still_knm in _given_knm(state, "in harbour").items():
        name, wave_knm = f"Ultimate moment, {way} in harbour", 0.4 * loads.wave_knm[way]
        case = replace(seagoing[way], name=name, note=note or seagoing[way].note, clause=clause)
        yield replace(case, still_knm=still_knm, wave_knm=_WAVE_FACTOR * wave_knm)
    for way, still_knm in _given_knm(state, "when flooded").items():
        wave_knm = _WAVE_FACTOR * 0.8 * loads.wave_knm[way]
        name = f"Ultimate moment, {way} when flooded"
        yield UltimateCase(name, way, still_knm, wave_knm, 1.1, note, clause)


def _short_ship(state: Analysis) -> str:
    short = Hull.of(state.model.ship).length_m < 150 and state.loads.rule is not S11
    return "The rule asks this only of ships of 150 m and more." if short else ""


def _ultimate(state: Analysis) -> Iterator[Check]:
    loads, clause = state.loads, _own(state, ULTIMATE)
    cases = [(case, loads.no_moment(case.way)) for case in seagoing_cases(state)]
    for case in _further_cases(state):
        lacking = section_lacks(inputs.FULL_LOAD_SAG.label) * math.isnan(case.still_knm)
        cases.append((case, loads.no_waves or lacking))
    for case, missing in cases:
        capacity_knm = state.ultimate_knm[case.way] / case.divisor
        yield margin(
            state,
            case.name,
            (case.still_knm + case.wave_knm, capacity_knm, "kNm"),
            case.clause or with_loads(state, clause, case.way),
            BOTH_FLANGES,
            missing,
            state.model.without_panels,
            note=sentences(
                f"The factored load, against the ultimate moment over {case.divisor:.4g}.",
                case.note,
                _NO_CORROSION_FACTOR * (loads.rule is S11),
                _short_ship(state),
            ),
        )


def _residual(state: Analysis) -> Iterator[Check]:
    loads = state.loads
    if loads.rule is not CSR:
        return
    found = {(one.damage.kind, one.way): one for one in state.residuals}
    for kind, rotation in _AXIS_ROTATION.items():
        for way in WAYS:
            left = found.get((kind, way))
            load_knm = 1.1 * loads.still_knm[way] + 0.67 * loads.wave_knm[way]
            yield margin(
                state,
                f"Residual strength after {kind}, {way}",
                (load_knm, left.moment_knm / rotation if left else math.nan, "kNm"),
                RESIDUAL,
                BOTH_FLANGES,
                loads.no_moment(way),
                state.model.without_panels,
                note=sentences(
                    f"Damage {left.damage.words}." if left else "",
                    _NOT_ASKED if state.model.ship.rule_set in (BC, OT) else _short_ship(state),
                ),
            )
