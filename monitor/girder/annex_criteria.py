"""The in-service criteria outside CSR: Annex III of UR Z10.4."""

import math
from dataclasses import replace
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder import inputs
from monitor.girder.checks import sentences
from monitor.girder.criteria import FLANGES, KEPT_SHARE, Criterion, Route, area_route, weakest
from monitor.girder.loads import HOG, SAG, Hull, LoadRule, no_hull, section_loads
from monitor.girder.measured import WHOLE_SECTION
from monitor.girder.model import SectionModel
from monitor.girder.properties import Properties, region_areas_m2, section_properties
from monitor.rules.citations import Z10_4
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.grades import material_factor
from monitor.vocabulary.ships import Particulars

Z10_STRENGTH = Clause(Z10_4, "Annex III 2.1.2, 2.2.1")
CLASS_LIMIT = Clause("Class society's limit", "as entered")

_Z_REQ_FROM = date(2002, 7, 1)
_SURELY_LAID_AFTER = date(2005, 7, 1)  # no ship takes three years from keel to delivery
_CLASS_MINIMUM = {"deck": inputs.CLASS_MODULUS_DECK, "bottom": inputs.CLASS_MODULUS_BOTTOM}


def annex_scope(ship: Particulars) -> str:
    """A note when UR Z10's annex is used on a ship that it was not written for."""
    if ship.is_tanker and not (ship.rule_length_m or 130) < 130:
        return ""
    return "The annex is written for oil tankers of 130 m and more; class may ask otherwise."


def required_modulus(model: SectionModel, flange: str) -> tuple[str, float, str]:
    """The name (Z_req or Z_mc) and value of the least modulus in service, or why it is unknown."""
    ship = model.ship
    built_from = _built_from_2002(ship)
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


def _built_from_2002(ship: Particulars) -> bool:
    """Yes if in doubt, since Z_req is the greater."""
    said = inputs.BUILT_FROM_2002.of(ship.inputs)
    if said is None:
        return ship.delivery_date is None or ship.delivery_date >= _Z_REQ_FROM
    return bool(said) or _surely_from_2002(ship)


def _surely_from_2002(ship: Particulars) -> bool:
    return ship.delivery_date is not None and ship.delivery_date >= _SURELY_LAID_AFTER


def _build_date_in_doubt(ship: Particulars) -> bool:
    delivered, said = ship.delivery_date, inputs.BUILT_FROM_2002.of(ship.inputs)
    return said is None and (delivered is None or _Z_REQ_FROM <= delivered < _SURELY_LAID_AFTER)


def _build_date_note(ship: Particulars) -> str:
    label = inputs.BUILT_FROM_2002.label
    if _build_date_in_doubt(ship):
        return f"'{label}' is not given, so the stricter Z_req applies."
    if _surely_from_2002(ship) and inputs.BUILT_FROM_2002.of(ship.inputs) is False:
        return f"'{label}' is no, but her delivery date says otherwise, so Z_req applies."
    return ""


def no_class_minimum(model: SectionModel) -> str:
    """Why the moduli cannot pass, or blank. 2.2.1.2 holds an older ship to class's own minimum."""
    in_doubt = _build_date_in_doubt(model.ship)
    lacking = [
        f"'{wanted.label}'"
        for wanted in _CLASS_MINIMUM.values()
        if not wanted.number(model.station.inputs) > 0
    ]
    if not lacking or (_built_from_2002(model.ship) and not in_doubt):
        return ""
    return sentences(
        "To pass on her moduli, a ship built before July 2002 must also keep class's own minimum. "
        f"Ask class, and on the Sections sheet give {' and '.join(lacking)}.",
        f"If she is newer, set '{inputs.BUILT_FROM_2002.label}' to yes on the Ship sheet."
        * in_doubt,
    )


def with_class_minimum(
    model: SectionModel, flange: str, name: str, limit_m3: float
) -> tuple[str, float]:
    """The annex's limit, or class's own where that is the greater."""
    class_m3 = _CLASS_MINIMUM[flange].number(model.station.inputs)
    return ("Class minimum", class_m3) if class_m3 > limit_m3 else (name, limit_m3)


def _both_moduli(model: SectionModel, now: Properties) -> Route:
    """Once either flange is over 10%, the annex asks for the modulus at deck and at bottom."""
    required = {flange: required_modulus(model, flange) for flange in FLANGES}
    if missing := sentences(*(why for *_, why in required.values())):
        least_m3 = np.minimum(now.z_deck_m3, now.z_bottom_m3)
        return Route(f"modulus against {required['deck'][0]}", least_m3, math.nan, "m3", missing)
    regions = (*(_gauged_region(model, flange) for flange in FLANGES), WHOLE_SECTION)
    route = weakest(
        [
            Route(
                f"weaker modulus ({flange}) against {name}",
                now.modulus_m3(flange),
                limit_m3,
                "m3",
                regions=regions,
            )
            for flange, (name, limit_m3, _) in required.items()
        ]
    )
    if mend := no_class_minimum(model):
        return replace(route, limit=math.nan, versions=(route,), mend=mend)
    return route


def _gauged_region(model: SectionModel, flange: str) -> str:
    return f"{flange} flange" if model.regions[f"{flange} flange"].any() else f"{flange} zone"


def flange_criteria(model: SectionModel, thickness_mm: ArrayLike) -> list[Criterion]:
    now, areas = section_properties(model, thickness_mm), region_areas_m2(model, thickness_mm)
    built = region_areas_m2(model, model.as_built_mm)
    moduli, criteria = _both_moduli(model, now), []
    for flange in FLANGES:
        region, modulus_m3 = f"{flange} flange", now.modulus_m3(flange)
        class_m3 = _CLASS_MINIMUM[flange].number(model.station.inputs)
        routes = (
            area_route("flange area", region, areas[region], KEPT_SHARE * built[region][0]),
            moduli,
        )
        note = sentences(annex_scope(model.ship), _build_date_note(model.ship))
        gauged = (_gauged_region(model, flange),)
        name = flange.capitalize()
        criteria.append(
            Criterion(f"{name}: flange area or modulus", routes, Z10_STRENGTH, gauged, note)
        )
        if class_m3 > 0:
            route = Route("modulus", modulus_m3, class_m3, "m3", regions=(WHOLE_SECTION,))
            criteria.append(Criterion(f"{name}: class modulus", (route,), CLASS_LIMIT, gauged))
    return criteria
