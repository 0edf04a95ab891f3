"""Required thickness at the ends, in the machinery space and in superstructures (CSR-BC Ch 9).

With what `scantlings` requires, it gives a second, informative margin, and never changes a limit.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from monitor.rules import asking, citations, inputs
from monitor.rules.facts import BOTTOM_SHELL, PRIMARY, Site
from monitor.rules.scantlings.demands import THICKNESS
from monitor.rules.scantlings.margins import asked_for, scantling_margins
from monitor.rules.steel import Steel, first_known, only
from monitor.rules.thresholds import Thresholds
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.grades import material_factor
from monitor.vocabulary.terms import Category as C
from monitor.vocabulary.terms import Part

FORE, AFT, MACHINERY, SUPERSTRUCTURE = inputs.REGION.choices
_SECTIONS = {FORE: 1, AFT: 2, MACHINERY: 3, SUPERSTRUCTURE: 4}
_ELEMENTS: dict[str, str] = {
    **dict.fromkeys(BOTTOM_SHELL, "bottom"),
    **dict.fromkeys((C.SIDE_SHELL, C.SHEER_STRAKE), "side"),
    **dict.fromkeys((C.LONGITUDINAL, C.STIFFENER, C.HOLD_FRAME), "stiffener"),
    **dict.fromkeys(PRIMARY, "primary member"),
    C.FLOOR: "floor",
    C.INNER_BOTTOM: "inner bottom",
    C.DECK: "strength deck",
    C.TWEEN_DECK: "platform",
    C.SUPERSTRUCTURE_DECK: "superstructure deck",
    **dict.fromkeys((C.TRANSVERSE_BULKHEAD, C.LONGITUDINAL_BULKHEAD), "bulkhead"),
}
_DECKS = ("inner bottom", "strength deck", "platform")
_PLATING = ("bottom", "side", *_DECKS, "wash bulkhead", "bulkhead")
_WEBS = ("primary member", "floor", "centre girder", "side girder", "duct keel girder")
_WALLS = ("lowest tier wall", "upper tier wall")
_LABELS = {
    "L": "Rule length (m)",
    "k": "Grade",
    "R": "Grade",
    "s": inputs.SPACING.label,
    "c_a": inputs.SPAN.label,
    "t_c": "Corrosion addition (mm)",
}
_OPTIONAL = ("p", "p_FB", "p_T", "t_p")  # a formula that takes one counts only where it is given


@dataclass(frozen=True)
class Requirement:
    """`formula` shows `thickness`, with its arguments in braces."""

    clauses: dict[str, str]  # by region
    elements: tuple[str, ...]
    formula: str
    symbols: tuple[str, ...]
    thickness: Callable[..., Floats | float]


def aspect_coefficient(spacing_m: Floats, span_m: Floats) -> Floats:
    """c_a, from the panel's shorter side over its longer."""
    ratio = np.minimum(spacing_m / span_m, 1)
    return np.asarray(np.minimum(1.21 * np.sqrt(1 + 0.33 * ratio**2) - 0.69 * ratio, 1))


def _panel(pressure: str, stress_share: float, regions: dict[str, str]) -> Requirement:
    return Requirement(
        regions,
        _PLATING,
        f"15.8 x {{c_a}} x {{c_r}} x {{s}} x sqrt({{{pressure}}} / ({stress_share} x {{R}}))",
        ("c_a", "c_r", "s", pressure, "R"),
        lambda c_a, c_r, s, p, r: 15.8 * c_a * c_r * s * np.sqrt(p / (stress_share * r)),
    )


def _pressed(clause: str, elements: tuple[str, ...], factor: float) -> Requirement:
    return Requirement(
        {SUPERSTRUCTURE: clause},
        elements,
        f"{factor} x {{s}} x sqrt({{k}} x {{p}}) + {{t_c}}",
        ("s", "k", "p", "t_c"),
        lambda s, k, p, t_c: factor * s * np.sqrt(k * p) + t_c,
    )


_LEAST = {FORE: "Table 1", AFT: "Table 1"}
_PRESSED = dict.fromkeys((FORE, AFT), "Table 2, with R = 235 / k")
_STIFFENERS = {FORE: "[4.3.3]", AFT: "[4.2.3]"}
_BOTTOM = {MACHINERY: "Table 1"}
_L, _KL = ("L",), ("k", "L")
# fmt: off
REQUIREMENTS = (
    Requirement(_LEAST, ("bottom", "inner bottom"), "5.5 + 0.03 x {L}", _L,
                lambda length: 5.5 + 0.03 * length),
    Requirement(_LEAST, ("side",), "0.85 x sqrt({L})", _L, lambda length: 0.85 * np.sqrt(length)),
    Requirement(_LEAST, ("strength deck",), "4.5 + 0.02 x {L}", _L,
                lambda length: 4.5 + 0.02 * length),
    Requirement(_LEAST, ("platform", "wash bulkhead"), "6.5", (), lambda: 6.5),
    _panel("p", 0.9, _PRESSED),
    _panel("p_FB", 0.9, {FORE: _PRESSED[FORE]}),
    _panel("p_T", 1.05, _PRESSED),
    Requirement(_STIFFENERS, ("stiffener",), "3.0 + 0.015 x min({L}, 300)", _L,
                lambda length: 3 + 0.015 * np.minimum(length, 300)),
    Requirement(_STIFFENERS, ("stiffener",), "0.4 x {t_p}", ("t_p",), lambda plate: 0.4 * plate),
    Requirement({AFT: "[4.3.1]"}, ("floor",), "0.7 x sqrt(min({L}, 300))", _L,
                lambda length: 0.7 * np.sqrt(np.minimum(length, 300))),
    Requirement({FORE: "[4.4.1]"}, _WEBS, "0.7 x sqrt(min({L}, 300))", _L,
                lambda length: 0.7 * np.sqrt(np.minimum(length, 300))),
    Requirement(_BOTTOM, ("inner bottom",), "6.6 + 0.024 x {L}", _L,
                lambda length: 6.6 + 0.024 * length),
    Requirement(_BOTTOM, ("margin plate",), "0.9 x sqrt({L}) + 1", _L,
                lambda length: 0.9 * np.sqrt(length) + 1),
    Requirement(_BOTTOM, ("centre girder", "duct keel girder"), "1.55 x {L}^(1/3) + 3.5", _L,
                lambda length: 1.55 * np.cbrt(length) + 3.5),
    Requirement(_BOTTOM, ("floor", "side girder"), "1.7 x {L}^(1/3) + 1", _L,
                lambda length: 1.7 * np.cbrt(length) + 1),
    Requirement(_BOTTOM, ("duct keel girder",), "0.8 x sqrt({L}) + 2.5", _L,
                lambda length: 0.8 * np.sqrt(length) + 2.5),
    Requirement({MACHINERY: "[4.2.1]"}, ("platform",), "6.5", (), lambda: 6.5),
    Requirement({MACHINERY: "[6.3.2]"}, ("casing at hold",), "5.5", (), lambda: 5.5),
    Requirement({MACHINERY: "[6.3.2]"}, ("casing at accommodation",), "4", (), lambda: 4.0),
    Requirement({SUPERSTRUCTURE: "[4.1.1]"}, ("superstructure side",), "0.8 x sqrt({k} x {L})",
                _KL, lambda k, length: 0.8 * np.sqrt(k * length)),
    _pressed("[4.1.1]", ("superstructure side",), 1.21),
    Requirement({SUPERSTRUCTURE: "[4.2.1]"}, ("superstructure deck",),
                "(5.5 + 0.02 x min({L}, 200)) x sqrt({k})", _KL,
                lambda k, length: (5.5 + 0.02 * np.minimum(length, 200)) * np.sqrt(k)),
    _pressed("[4.2.1]", ("superstructure deck",), 1.21),
    Requirement({SUPERSTRUCTURE: "[4.5.1]"}, ("short deckhouse deck",),
                "8 x {s} x sqrt({k}) + {t_c}", ("s", "k", "t_c"),
                lambda s, k, t_c: 8 * s * np.sqrt(k) + t_c),
    Requirement({SUPERSTRUCTURE: "[5.3.2]"}, _WALLS[:1],
                "(5.0 + min({L}, 300) / 100) x sqrt({k})", _KL,
                lambda k, length: (5 + np.minimum(length, 300) / 100) * np.sqrt(k)),
    Requirement({SUPERSTRUCTURE: "[5.3.2]"}, _WALLS[1:],
                "max((4.0 + min({L}, 300) / 100) x sqrt({k}), 5)", _KL,
                lambda k, length: np.maximum((4 + np.minimum(length, 300) / 100) * np.sqrt(k), 5)),
    _pressed("[5.3.2]", _WALLS, 0.9),
)
# fmt: on


def required_thickness(site: Site, limits: Thresholds, lowest_mm: Floats, work: Working) -> Floats:
    """The required net thickness: the greatest that is asked, and unknown if any of them is."""
    net_mm = _by_region(site, limits, lowest_mm, work)
    regional = ~site.steel.choice(inputs.REGION).isin("")
    one = np.ones(1, dtype=bool)
    for margin in scantling_margins(site, lowest_mm, limits.addition_mm):
        row, kind = margin.row, margin.kind.lower()
        own = work.within(np.array([row]))
        if own.watching(one):
            work.steps.extend(step for step in margin.steps if step not in work.steps)
        if np.isnan(margin.required + margin.actual):
            own.warn(one, "The {kind} check needs more input. {why}", kind=kind, why=margin.note)
        elif margin.met is False:
            own.note(
                one, "For information: its {kind}, {actual} {unit}, is below the required {least}.",
                kind=kind, actual=round(margin.actual, 1), least=round(margin.required, 2),
                unit=margin.unit,
            )  # fmt: skip
        if margin.kind == THICKNESS:
            net_mm[row] = np.maximum(net_mm[row] if regional[row] else 0, settled(margin.required))
    return net_mm


def _by_region(site: Site, limits: Thresholds, lowest_mm: Floats, ship_work: Working) -> Floats:
    """A superstructure's net thickness is its gross requirement less t_c."""
    net_mm = site.steel.everywhere(None)
    asked = site.steel.choice(inputs.REGION).isin(*_SECTIONS)
    rows = np.flatnonzero(asked & ~site.steel.words("part").isin(Part.FLANGE))
    if not len(rows):
        return net_mm
    steel, work = Steel(site.steel.design, rows), ship_work.within(rows)
    addition_mm = limits.addition_mm[rows]
    symbols = _symbols(steel, addition_mm, site.layout.of_plate(limits.net_mm)[rows])
    greatest_mm = _greatest(steel, symbols, asked_for(site)[rows], work)
    gross = steel.choice(inputs.REGION).isin(SUPERSTRUCTURE)
    net_mm[rows] = np.where(gross, settled(greatest_mm - addition_mm), greatest_mm)
    work.need(
        gross & (greatest_mm > 0) & np.isnan(addition_mm), "The required thickness", _LABELS["t_c"]
    )
    at = {"net": np.round(net_mm[rows], 2), "gross": np.round(greatest_mm, 2)}
    work.step(
        gross & (net_mm[rows] > 0), "Required net thickness", "gross requirement - t_c",
        "{gross} - {t_c}", "{net} mm", t_c=addition_mm, **at,
    )  # fmt: skip
    work.warn(
        gross & (steel.offered_mm < greatest_mm),
        "For information: it was built thinner than the gross thickness of {gross} mm that "
        "CSR-BC Ch 9 Sec 4 requires.", **at,
    )  # fmt: skip
    work.note(
        settled(lowest_mm[rows]) < net_mm[rows],
        "For information: below the required net thickness of {net} mm.", **at,
    )  # fmt: skip
    return net_mm


def _symbols(steel: Steel, addition_mm: Floats, plate_net_mm: Floats) -> dict[str, Floats]:
    spacing_m, span_m = steel.number(inputs.SPACING), steel.number(inputs.SPAN)
    curved = np.maximum(1 - 0.5 * spacing_m / steel.number(inputs.PLATE_RADIUS), 0.4)
    return {
        "L": steel.everywhere(steel.ship.rule_length_m),
        "k": material_factor(steel.yield_mpa),
        "R": 235 / material_factor(steel.yield_mpa),
        "s": spacing_m,
        "c_a": aspect_coefficient(spacing_m, span_m),
        "c_r": first_known(curved, 1.0),
        "p": steel.number(inputs.PRESSURE),
        "p_FB": steel.number(inputs.FLARE_PRESSURE),
        "p_T": steel.number(inputs.TEST_PRESSURE),
        "t_c": addition_mm,
        "t_p": plate_net_mm,
    }


def _greatest(steel: Steel, symbols: dict[str, Floats], loaded: Bools, work: Working) -> Floats:
    """NaN where no requirement applies, or one that does lacks an input."""
    region, named = steel.choice(inputs.REGION), steel.choice(inputs.ELEMENT)
    by_category = steel.category.reworded(lambda category: _ELEMENTS.get(category, ""))
    greatest_mm, purpose = np.zeros(steel.count), "The required thickness"
    for rule in REQUIREMENTS:
        fits: Bools = named.isin(*rule.elements) | (
            named.isin("") & by_category.isin(*rule.elements)
        )
        fits &= region.isin(*rule.clauses)
        if "t_p" in rule.symbols:
            work.need(
                fits & np.isnan(symbols["t_p"]),
                "The required 40% of its plating",
                f"{inputs.ATTACHED_PLATE.label}, with its net thickness",
            )
        for symbol in set(rule.symbols).intersection(_OPTIONAL):
            fits &= ~np.isnan(symbols[symbol])
        if not fits.any():
            continue
        taken = {symbol: symbols[symbol] for symbol in rule.symbols}
        for symbol in (each for each in rule.symbols if each in _LABELS):
            work.need(fits & np.isnan(taken[symbol]), purpose, _LABELS[symbol])
        thickness_mm = settled(rule.thickness(*taken.values())) + np.zeros(steel.count)
        greatest_mm = np.where(fits, np.maximum(greatest_mm, thickness_mm), greatest_mm)
        for name, clause in rule.clauses.items():
            work.step(
                fits & region.isin(name),
                f"Required {'gross' if name == SUPERSTRUCTURE else 'net'} thickness (informative)",
                rule.formula.replace("{", "").replace("}", ""), rule.formula, "{t} mm",
                f"{citations.CSR_BC} Ch 9 Sec {_SECTIONS[name]} {clause}", t=thickness_mm, **taken,
            )  # fmt: skip
    for name in inputs.REGION.choices:
        work.need((greatest_mm == 0) & ~loaded & region.isin(name), purpose, _what_it_is(name))
    return only(greatest_mm > 0, greatest_mm)


def _what_it_is(region: str) -> asking.Need:
    """Asks which of the region's elements a member is."""
    covered = {name for rule in REQUIREMENTS if region in rule.clauses for name in rule.elements}
    categories = [category for category, element in _ELEMENTS.items() if element in covered]
    named = asking.listed(name for name in inputs.ELEMENT.choices if name in covered)
    element = asking.column(inputs.ELEMENT.label, about=named)
    return element.otherwise(asking.category(categories)) if categories else element
