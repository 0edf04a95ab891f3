"""The in-service criteria, which decide a section's verdict."""

import math
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder import inputs
from monitor.girder.checks import Check, Figure, judge, known, sentences, share_words
from monitor.girder.loads import HOG, SAG, Hull, LoadRule, no_hull, section_loads
from monitor.girder.measured import (
    BY_DOUBLERS,
    BY_OTHER_SECTIONS,
    WHOLE_SECTION,
    Measured,
    stale_words,
    straps,
    too_few,
)
from monitor.girder.model import SectionModel
from monitor.girder.properties import Properties, region_areas_m2, section_properties, shear_area_m2
from monitor.rules.citations import CSR, CSR_BC, CSR_OT, Z10_4
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.grades import material_factor
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.terms import RuleSet

CSR_GLOBAL = Clause(CSR, "Pt 1 Ch 13 Sec 2 [2.2.2]")
CSR_BC_GLOBAL = Clause(CSR_BC, "Ch 13 Sec 2")
CSR_OT_GLOBAL = Clause(CSR_OT, "Sec 12/1.5", checked=False)
Z10_STRENGTH = Clause(Z10_4, "Annex III 2.1.2, 2.2.1")
CLASS_LIMIT = Clause("Class society's limit", "as entered")
KEPT_SHARE = 0.9
CSR_BC_NEUTRAL_SHARE = 0.85
FLANGES = ("deck", "bottom")
NOT_GAUGED = "No original steel of this section has been gauged."

_Z_REQ_FROM = date(2002, 7, 1)
_SURELY_LAID_AFTER = date(2005, 7, 1)  # no ship takes three years from keel to delivery
_NEUTRAL = "neutral-axis zone"


@dataclass(frozen=True)
class Route:
    """One way to meet a criterion: `value`, one a state, is at least `limit`."""

    name: str
    value: Floats
    limit: float  # NaN if an input is missing; `missing` then names it
    unit: str
    missing: str = ""
    regions: tuple[str, ...] = ()  # that it rests on, besides those of its criterion


@dataclass(frozen=True)
class Criterion:
    """Met when any one of its routes is."""

    name: str
    routes: tuple[Route, ...]
    clause: Clause
    regions: tuple[str, ...]  # each must have readings
    note: str = ""

    @property
    def ratio(self) -> Floats:
        """Value over limit by the best route, one a state. NaN if no route has a limit."""
        return np.asarray(np.fmax.reduce([route.value / route.limit for route in self.routes]))

    @property
    def met(self) -> Bools:
        return settled(100 * self.ratio) >= 100


def service_criteria(model: SectionModel, thickness_mm: ArrayLike) -> list[Criterion]:
    """The criteria of the ship's rule set, for each state."""
    if model.ship.rule_set == RuleSet.CSR_OT:
        every = _csr_tanker(model, thickness_mm)
    elif model.ship.rule_set in (RuleSet.CSR, RuleSet.CSR_BC):
        every = _csr(model, thickness_mm)
    else:
        every = _flanges(model, thickness_mm)
    return [it for it in every if model.waived.isdisjoint(it.regions)] or every


def _area_route(name: str, region: str, area_m2: Floats, limit_m2: float, missing: str) -> Route:
    if limit_m2 == 0:
        mend = "Zone on the Geometry" if "zone" in region else "Category on the Members"
        missing = f"No member lies in the {region}. Give each strake's {mend} sheet."
        return Route(name, area_m2 * np.nan, math.nan, "m2", missing)
    return Route(name, area_m2, limit_m2, "m2", missing)


def _no_additions(model: SectionModel, pieces: Bools | slice) -> str:
    lacking = np.zeros(len(model.parts), dtype=np.bool_)
    lacking[model.pieces.part[pieces]] = True
    lacking &= np.isnan(model.net50_mm)
    return f"No corrosion addition for {model.named(lacking)}." if lacking.any() else ""


def _zone_criterion(
    model: SectionModel, name: str, routes: tuple[Route, ...], clause: Clause, zone: str
) -> Criterion:
    derived = model.pieces_of(model.members["zone_derived"])[model.regions[zone]].any()
    note = "Blank zones were derived by a definition that is unchecked." if derived else ""
    return Criterion(name, routes, unchecked_if(clause, bool(derived)), (zone,), note)


def unchecked_if(clause: Clause, doubtful: bool) -> Clause:
    return replace(clause, checked=False) if doubtful else clause


def _csr(model: SectionModel, thickness_mm: ArrayLike) -> list[Criterion]:
    harmonised = model.ship.rule_set == RuleSet.CSR
    clause = CSR_GLOBAL if harmonised else CSR_BC_GLOBAL
    now, areas = section_properties(model, thickness_mm), region_areas_m2(model, thickness_mm)
    offered = section_properties(model, model.gross_offered_mm)
    offered_areas = region_areas_m2(model, model.gross_offered_mm)
    criteria = []
    for flange in FLANGES:
        zone = f"{flange} zone"
        limit_m3 = KEPT_SHARE * offered.modulus_m3(flange)[0]
        routes = (
            Route("modulus", now.modulus_m3(flange), limit_m3, "m3", regions=(WHOLE_SECTION,)),
            _area_route("zone area", zone, areas[zone], KEPT_SHARE * offered_areas[zone][0], ""),
        )
        name = f"{flange.capitalize()}: modulus or zone area"
        criteria.append(_zone_criterion(model, name, routes, clause, zone))
    if harmonised:
        limit_m2 = region_areas_m2(model, model.net50_mm)[_NEUTRAL][0]
        missing = _no_additions(model, model.regions[_NEUTRAL])
        doubtful = model.parts["addition_unchecked"].to_numpy()[model.pieces.part]
        clause = unchecked_if(clause, bool(doubtful[model.regions[_NEUTRAL]].any()))
    else:
        limit_m2, missing = CSR_BC_NEUTRAL_SHARE * offered_areas[_NEUTRAL][0], ""
        clause = unchecked_if(clause, True)
    route = _area_route("zone area", _NEUTRAL, areas[_NEUTRAL], limit_m2, missing)
    return [*criteria, _zone_criterion(model, "Neutral-axis zone area", (route,), clause, _NEUTRAL)]


def _csr_tanker(model: SectionModel, thickness_mm: ArrayLike) -> list[Criterion]:
    """The 2006 tanker rules keep every property at its net50 value."""
    now, net = section_properties(model, thickness_mm), section_properties(model, model.net50_mm)
    shear_now, shear_net = shear_area_m2(model, thickness_mm), shear_area_m2(model, model.net50_mm)
    missing = _no_additions(model, slice(None))
    figures = (
        ("Deck modulus", now.z_deck_m3, net.z_deck_m3, "m3", ("deck zone",)),
        ("Bottom modulus", now.z_bottom_m3, net.z_bottom_m3, "m3", ("bottom zone",)),
        ("Inertia", now.inertia_m4, net.inertia_m4, "m4", ("deck zone", "bottom zone")),
        ("Side modulus", now.z_side_m3, net.z_side_m3, "m3", (_NEUTRAL,)),
        ("Vertical shear area", shear_now, shear_net, "m2", (_NEUTRAL,)),
    )
    return [
        Criterion(name, (Route(name, value, limit[0], unit, missing),), CSR_OT_GLOBAL, regions)
        for name, value, limit, unit, regions in figures
    ]


def annex_scope(ship: Particulars) -> str:
    """A note when UR Z10's annex is used on a ship that it was not written for."""
    if ship.is_tanker and not (ship.rule_length_m or 130) < 130:
        return ""
    return "The annex is written for oil tankers of 130 m and more; class may ask otherwise."


def required_modulus(model: SectionModel, flange: str) -> tuple[str, float, str]:
    """The name (Z_req or Z_mc) and value of the least modulus in service, or why it is unknown."""
    ship = model.ship
    built_from = inputs.BUILT_FROM_2002.of(ship.inputs)
    if built_from is None:
        built_from = ship.delivery_date is None or ship.delivery_date >= _Z_REQ_FROM
    built_from = built_from or _surely_from_2002(ship)
    name = "Z_req" if built_from else "Z_mc"
    loads = section_loads(ship, model.station, LoadRule.S11)
    factor = float(material_factor(model.flange_yield_mpa(flange)))
    missing = sentences(
        no_hull(ship),
        model.without_grade if math.isnan(factor) else "",
        "" if loads.amidships else f"{name} is set only within 0.4 L amidships.",
        loads.no_moment(HOG, SAG) if built_from else "",
    )
    modulus_m3 = Hull.of(ship).minimum_modulus_m3
    if built_from:
        moment_knm = max(loads.moment_knm(HOG), loads.moment_knm(SAG))
        modulus_m3 = max(modulus_m3, moment_knm / (1000 * loads.bending_mpa))
    return name, math.nan if missing else KEPT_SHARE * modulus_m3 * factor, missing


def _surely_from_2002(ship: Particulars) -> bool:
    return ship.delivery_date is not None and ship.delivery_date >= _SURELY_LAID_AFTER


def _build_date_note(ship: Particulars) -> str:
    delivered = ship.delivery_date
    in_doubt = delivered is None or _Z_REQ_FROM <= delivered < _SURELY_LAID_AFTER
    label, said = inputs.BUILT_FROM_2002.label, inputs.BUILT_FROM_2002.of(ship.inputs)
    if in_doubt and said is None:
        return f"'{label}' is not given, so the stricter Z_req applies."
    if _surely_from_2002(ship) and said is False:
        return f"'{label}' is no, but her delivery date says otherwise, so Z_req applies."
    return ""


def _both_moduli(model: SectionModel, now: Properties) -> Route:
    """Once either flange is over 10%, the annex asks for the modulus at deck and at bottom.

    The route is told as the flange that is the shorter of its limit in the first state.
    """
    required = [required_modulus(model, flange) for flange in FLANGES]
    limits_m3 = np.array([limit_m3 for _, limit_m3, _ in required])
    moduli_m3 = np.array([now.modulus_m3(flange) for flange in FLANGES])
    regions = (*(_gauged_region(model, flange) for flange in FLANGES), WHOLE_SECTION)
    name, missing = required[0][0], sentences(*(why for *_, why in required))
    if missing:
        return Route(f"modulus against {name}", moduli_m3.min(axis=0), math.nan, "m3", missing)
    ratios = moduli_m3 / limits_m3[:, None]
    at = int(ratios[:, 0].argmin())
    name = f"weaker modulus ({FLANGES[at]}) against {name}"
    return Route(name, ratios.min(axis=0) * limits_m3[at], limits_m3[at], "m3", regions=regions)


def _gauged_region(model: SectionModel, flange: str) -> str:
    return f"{flange} flange" if model.regions[f"{flange} flange"].any() else f"{flange} zone"


def _flanges(model: SectionModel, thickness_mm: ArrayLike) -> list[Criterion]:
    now, areas = section_properties(model, thickness_mm), region_areas_m2(model, thickness_mm)
    built = region_areas_m2(model, model.as_built_mm)
    class_limits = {"deck": inputs.CLASS_MODULUS_DECK, "bottom": inputs.CLASS_MODULUS_BOTTOM}
    moduli, criteria = _both_moduli(model, now), []
    for flange in FLANGES:
        region, modulus_m3 = f"{flange} flange", now.modulus_m3(flange)
        class_m3 = class_limits[flange].number(model.station.inputs)
        routes = (
            _area_route("flange area", region, areas[region], KEPT_SHARE * built[region][0], ""),
            moduli,
        )
        scope = annex_scope(model.ship)
        floor_only = moduli.name.endswith("Z_mc") and not class_m3 > 0 and not scope
        note = sentences(
            scope,
            _build_date_note(model.ship),
            "Class may set a modulus above Z_mc." if floor_only else "",
        )
        gauged = (_gauged_region(model, flange),)
        name = flange.capitalize()
        criteria.append(
            Criterion(f"{name}: flange area or modulus", routes, Z10_STRENGTH, gauged, note)
        )
        if class_m3 > 0:
            route = Route("modulus", modulus_m3, class_m3, "m3", regions=(WHOLE_SECTION,))
            criteria.append(Criterion(f"{name}: class modulus", (route,), CLASS_LIMIT, gauged))
    return criteria


def no_readings(measured: Measured | None, regions: tuple[str, ...]) -> str:
    """Why a check on these regions cannot be told from the gauging, or blank."""
    if measured is None:
        return ""
    if measured.thickness_mm is None:
        return NOT_GAUGED
    blind = [region for region in regions if region in measured.blind]
    return f"No original steel was gauged in the {' or the '.join(blind)}." if blind else ""


def few_readings(measured: Measured | None, regions: tuple[str, ...]) -> str:
    """Why a check on these regions may fail but not pass, or blank."""
    if measured is None:
        return ""
    thin = (
        too_few(measured.shares.get(region, 1.0), region, measured.lapsed_shares.get(region, 0.0))
        for region in regions
    )
    return no_readings(measured, regions) or next(filter(None, thin), "")


def service_checks(
    model: SectionModel, thickness_mm: Floats | None, measured: Measured | None = None
) -> list[Check]:
    """One state's criteria as checks. `measured` is given when the state comes from gauging."""
    state = np.full(len(model.parts), np.nan) if thickness_mm is None else thickness_mm
    unpatched = state - np.where(straps(model.parts), 0.0, model.doubler_mm)
    lowest = state - measured.spread_mm if measured else state
    criteria = service_criteria(model, [state, unpatched, lowest])
    return [_check(criterion, measured, model.steel_in_doubt) for criterion in criteria]


def _route_doubt(route: Route, criterion: Criterion, measured: Measured | None) -> str:
    """The route's three states are those of `service_checks`."""
    met, met_unpatched, met_lowest = settled(100 * route.value / route.limit) >= 100
    thin = few_readings(measured, (*criterion.regions, *route.regions))
    if thin or not met:
        return thin
    return sentences(BY_DOUBLERS * (not met_unpatched), BY_OTHER_SECTIONS * (not met_lowest))


def _check(criterion: Criterion, measured: Measured | None, doubt: str) -> Check:
    routes = criterion.routes
    ratios = [route.value[0] / route.limit for route in routes]
    doubts = [_route_doubt(route, criterion, measured) for route in routes]
    ranks = np.nan_to_num(ratios, nan=-1)
    # A route that is met beyond doubt comes before one with a better figure.
    sound = (settled(100 * ranks) >= 100) & (np.array(doubts) == "")
    at = int((np.where(sound, ranks, -1) if sound.any() else ranks).argmax())
    best = routes[at]
    unknown = no_readings(measured, criterion.regions)
    missing = sentences(*(route.missing for route in routes))
    notes = []
    if np.isnan(ratios).all():
        unknown = sentences(unknown, missing)
    elif len(routes) > 1 and not unknown:
        told = [
            f"{route.name} "
            + (
                "cannot be told"
                if math.isnan(ratio)
                else f"is {route.value[0]:.3f} {route.unit} and needs {route.limit:.3f}"
            )
            for route, ratio in zip(routes, ratios, strict=True)
        ]
        notes = [f"Either is enough: {'; or '.join(told)}.", missing]
    if measured is not None and not unknown:
        region = criterion.regions[0] if len(criterion.regions) == 1 else WHOLE_SECTION
        share = measured.shares.get(region, 1.0)
        if share < 1 - 1e-9 and not too_few(share, region):
            notes.append(f"{share_words(share)} of the {region} was gauged.")
        notes.append(stale_words(measured.stale_shares.get(region, 0.0), region))
    # A figure made wholly of estimates is not shown as if it had been measured.
    shown = math.nan if no_readings(measured, criterion.regions) else 1.0
    figures = tuple(
        Figure(route.name, known(shown * route.value[0]), known(route.limit), route.unit)
        for route in routes
    )
    return judge(
        criterion.name,
        shown * best.value[0],
        best.limit,
        best.unit,
        criterion.clause,
        at_least=True,
        decides=True,
        unknown=unknown,
        doubt=sentences(doubt, "" if unknown else doubts[at]),
        note=sentences(*notes, criterion.note),
        routes=figures if len(figures) > 1 else (),
    )
