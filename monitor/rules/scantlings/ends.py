"""What CSR-BC demands of stiffeners under pressure, the flat bottom forward and the side shell."""

import math

from monitor.rules import asking, citations
from monitor.rules import inputs as general
from monitor.rules.facts import BOTTOM_SHELL
from monitor.rules.gathering import given_or
from monitor.rules.holds.inputs import OPENING, REINFORCED
from monitor.rules.scantlings import end_formulae as formulae
from monitor.rules.scantlings import inputs
from monitor.rules.scantlings.demands import MODULUS, SHEAR_AREA, THICKNESS, Member
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.grades import material_factor
from monitor.vocabulary.terms import Category as C
from monitor.vocabulary.terms import Side

FORE, AFT, _, SUPERSTRUCTURE = general.REGION.choices
_STIFFENERS = (C.LONGITUDINAL, C.STIFFENER, C.HOLD_FRAME)
BEAMS = (*_STIFFENERS, C.WEB_FRAME, C.STRINGER)
PRESSURES = (general.PRESSURE, general.FLARE_PRESSURE, general.TEST_PRESSURE)
_WEBS = (C.FLOOR, C.LONGITUDINAL_GIRDER)
# By region, and whether it is an ordinary stiffener: the clause, and the pressures that count.
_PRESSED = {
    (FORE, True): ("Sec 1 [4.3.4]", PRESSURES),
    (FORE, False): ("Sec 1 [4.4.2], [4.4.3]", PRESSURES[:2]),
    (AFT, True): ("Sec 2 [4.2.4]", PRESSURES[::2]),
    (AFT, False): ("Sec 2 [4.3.2], [4.3.3]", PRESSURES[:1]),
}
_DECKS = (C.SUPERSTRUCTURE_DECK, "short deckhouse deck")
_WALLS = ("lowest tier wall", "upper tier wall")


def _clause(number: str) -> Clause:
    return Clause(citations.CSR_BC, f"Ch 9 {number}")


def _k(it: Member) -> float:
    return float(material_factor(it.yield_mpa))


def _angle_deg(it: Member) -> float:
    return given_or(general.WEB_ANGLE, it.given, 90)


def end_demands(it: Member) -> None:
    region = general.REGION.of(it.given)
    if it.category in BEAMS and region in (FORE, AFT):
        _under_pressure(it, str(region))
    if it.category in BEAMS and region == SUPERSTRUCTURE and general.PRESSURE.of(it.given):
        _in_superstructure(it)
    if inputs.SLAMMING.of(it.given) is not None:
        _slamming(it)
    if inputs.FENDER_ZONE.of(it.given):
        it.demand(
            THICKNESS, "28 (s + 0.7) (B T_s)^0.25 / sqrt(R_eH)",
            Clause(citations.CSR_BC, "Ch 6 Sec 1 [2.2.1], Corrigenda 4"),
            formulae.least_side_shell_mm, spacing_m=it.spacing_m,
            breadth_m=it.particular("breadth_m"), draught_m=it.particular("draught_m"),
            yield_mpa=it.yield_mpa,
        )  # fmt: skip


def _under_pressure(it: Member, region: str) -> None:
    ordinary = it.category in _STIFFENERS
    number, pressures = _PRESSED[region, ordinary]
    for pressure in (each for each in pressures if each.of(it.given) is not None):
        it.narrow_plating, testing = not ordinary, pressure is general.TEST_PRESSURE
        at = {"pressure_kn_m2": it.number(pressure), **it.beam, "k": _k(it)}
        vertical = it.category in (C.HOLD_FRAME, C.WEB_FRAME)
        if it.category == C.STIFFENER or inputs.VERTICAL.of(it.given) is not None:
            vertical = it.number(inputs.VERTICAL) == 1
        it.demand(
            MODULUS, "1000 p s l^2 / (share m R_Y)", _clause(number), formulae.modulus_cm3, **at,
            vertical=vertical, share=formulae.TESTING if testing else formulae.INTACT,
        )  # fmt: skip
        it.demand(
            SHEAR_AREA, f"5 p s l / ({'1.05 ' * testing}tau_a sin(phi))", _clause(number),
            formulae.shear_area_cm2, **at, angle_deg=_angle_deg(it), testing=testing,
        )  # fmt: skip


def _in_superstructure(it: Member) -> None:
    it.gross, girder = True, it.category not in _STIFFENERS
    it.narrow_plating = girder
    at = {"pressure_kn_m2": it.number(general.PRESSURE), **it.beam, "k": _k(it)}
    if it.plate_element in _DECKS:
        number, factor = "[4.3]", 0.55 if it.word(inputs.ENDS) == "clamped" else 0.75
    elif it.plate_element in _WALLS:
        number, factor = "[5.3.1]", 0.35
    else:
        number, factor = "[4.4.1]", 0.55
        if it.plate_element != "superstructure side":
            it.asked.lacks(general.ELEMENT, "its attached plate")
    clause = _clause(f"Sec 4 {number}")
    it.demand(MODULUS, "factor k p s l^2", clause, formulae.house_modulus_cm3, factor=factor, **at)
    if it.plate_element not in _WALLS:
        formula = "0.05 k p e l" if girder else "0.05 (1 - 0.817 m_a) k p s l"
        it.demand(SHEAR_AREA, formula, clause, formulae.house_shear_area_cm2, girder=girder, **at)


def _slamming(it: Member) -> None:
    at = {"pressure_kn_m2": it.number(inputs.SLAMMING), **it.beam}
    if it.category in _WEBS:
        return _slammed_web(it, at)
    if it.category not in (*BOTTOM_SHELL, *_STIFFENERS):
        it.asked.lacks(asking.category((*BOTTOM_SHELL, *_STIFFENERS[:2], *_WEBS)))
    at["yield_mpa"], intermediate = it.yield_mpa, it.number(inputs.INTERMEDIATE) == 1
    if it.category not in _STIFFENERS:
        radius_m = general.PLATE_RADIUS.number(it.given)
        return it.demand(
            THICKNESS, "15.8 c_a c_r s sqrt(C_s p_SL / R_eH)", _clause("Sec 1 [5.2.1]"),
            formulae.slamming_plate_mm, **at, intermediate=intermediate,
            **({} if math.isnan(radius_m) else {"radius_m": radius_m}),
        )  # fmt: skip
    it.demand(
        MODULUS, "1000 C_s p_SL s l^2 / (16 R_eH)", _clause("Sec 1 [5.3.1]"),
        formulae.slamming_modulus_cm3, **at, intermediate=intermediate,
    )  # fmt: skip
    return it.demand(
        SHEAR_AREA, "5 sqrt(3) p_SL s (l - 0.5 s) / (R_eH sin(phi))", _clause("Sec 1 [5.3.2]"),
        formulae.slamming_shear_area_cm2, **at, angle_deg=_angle_deg(it),
    )  # fmt: skip


def _slammed_web(it: Member, at: dict[str, float]) -> None:
    floor, opening_mm, depth_mm = it.category == C.FLOOR, it.number(OPENING), it.depth_mm
    centre = it.side == Side.CENTRE or general.ELEMENT.of(it.given) == "centre girder"
    it.asked.refuse(
        opening_mm >= depth_mm, "The opening is as high as the member. Correct its height."
    )
    bare = opening_mm > 0 and not REINFORCED.of(it.given)
    it.demand(
        THICKNESS, "the greatest of t_1, t_2 and t_3", _clause(f"Sec 1 [5.4.{1 + floor}]"),
        formulae.slamming_web_mm,
        kind="floor" if floor else "centre girder" if centre else "side girder",
        **at, k=_k(it), depth_m=depth_mm / 1000, opening_height_m=opening_mm / 1000,
        panel_depth_m=it.number(inputs.PANEL_DEPTH), panel_length_m=it.number(inputs.PANEL_LENGTH),
        opening_length_m=it.number(inputs.OPENING_LENGTH) / 1000 if bare else 0.0,
        slot_m=it.number(inputs.SLOT) / 1000 if floor else 0.0,
    )  # fmt: skip
