"""The in-service criteria of the Common Structural Rules: harmonised, CSR-BC and CSR-OT."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder import zones
from monitor.girder.checks import sentences
from monitor.girder.criteria import (
    FLANGES,
    KEPT_SHARE,
    Criterion,
    Route,
    area_route,
    unchecked_if,
    weakest,
)
from monitor.girder.faults import listed
from monitor.girder.measured import WHOLE_SECTION
from monitor.girder.model import BY_TOPSIDE, SectionModel
from monitor.girder.properties import section_properties
from monitor.rules.citations import CSR, CSR_BC, CSR_OT
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.terms import RuleSet

CSR_GLOBAL = Clause(CSR, "Pt 1 Ch 13 Sec 2 [2.2.2]")
CSR_BC_GLOBAL = Clause(CSR_BC, "Ch 13 Sec 2 [1.4.2]")
CSR_OT_GLOBAL = Clause(CSR_OT, "Sec 12/1.5")
CSR_BC_NEUTRAL_SHARE = 0.85

_NEUTRAL = "neutral-axis zone"
_GIVE_ZONES = (
    "The {zone} passes by one likely definition of the zones and fails by another. Ask class, "
    "and give each plate's Zone on the Geometry sheet."
)


def zone_criteria(model: SectionModel, thickness_mm: ArrayLike) -> list[Criterion]:
    """Of the harmonised rules, or of CSR-BC."""
    now = section_properties(model, thickness_mm)
    offered = section_properties(model, model.gross_offered_mm)
    gauged_mm, offered_mm = model.piece_mm(thickness_mm), model.piece_mm(model.gross_offered_mm)[0]
    criteria = []
    for flange in FLANGES:
        zone, limit_m3 = f"{flange} zone", KEPT_SHARE * offered.modulus_m3(flange)[0]
        routes = (
            Route("modulus", now.modulus_m3(flange), limit_m3, "m3", regions=(WHOLE_SECTION,)),
            _zone_area(model, zone, gauged_mm, KEPT_SHARE * offered_mm),
        )
        name = f"{flange.capitalize()}: modulus or zone area"
        criteria.append(_zone_criterion(model, name, routes, zone))
    harmonised = model.ship.rule_set == RuleSet.CSR
    least_mm = (
        model.piece_mm(model.net50_mm)[0] if harmonised else CSR_BC_NEUTRAL_SHARE * offered_mm
    )
    route = _zone_area(model, _NEUTRAL, gauged_mm, least_mm)
    neutral = _zone_criterion(model, "Neutral-axis zone area", (route,), _NEUTRAL)
    doubtful = harmonised and _additions_unchecked(model, model.regions[_NEUTRAL])
    return [*criteria, replace(neutral, clause=unchecked_if(neutral.clause, doubtful))]


def _zone_area(model: SectionModel, zone: str, gauged_mm: Floats, least_mm: Floats) -> Route:
    """Thicknesses are by piece. The harmonised zones are worked by each likely definition."""

    def summed(name: str, region: str, m2_per_mm: Floats) -> Route:
        inside = model.regions[region]
        area_m2, limit_m2 = (mm[..., inside] @ m2_per_mm[inside] for mm in (gauged_mm, least_mm))
        missing = _no_additions(model, inside) if np.isnan(limit_m2) else ""
        route = area_route(name, zone, area_m2, float(limit_m2), missing)
        return replace(route, regions=(region,))

    breadths = model.region_m2_per_mm
    plain = summed("zone area", zone, breadths)
    if model.ship.rule_set != RuleSet.CSR or not plain.limit > 0:
        return plain
    definitions = {"deck zone from 0.9 D": zone}
    if BY_TOPSIDE.get(zone) in model.regions:
        definitions["deck zone from the foot of the topside tank"] = BY_TOPSIDE[zone]
    versions = []
    for words, region in definitions.items():
        versions.append(summed(words, region, breadths))
        projecting = _sloping(model) & model.regions[region] & _derived(model)
        if zone == _NEUTRAL and projecting.any():
            heights = np.where(projecting, breadths * _steepness(model), breadths)
            versions.append(summed("the same with sloping plates at their height", region, heights))
    versions = [version for version in versions if version.limit > 0]
    if len(versions) < 2:
        return plain
    mend = _GIVE_ZONES.format(zone=zone)
    return replace(weakest(versions), name=plain.name, versions=tuple(versions), mend=mend)


def _steepness(model: SectionModel) -> Floats:
    """By piece: its height over its breadth."""
    lines = model.pieces.lines
    return np.abs(lines.end - lines.start)[:, 1] / np.maximum(lines.length_m, 1e-12)


def _sloping(model: SectionModel) -> Bools:
    return _steepness(model) < 0.99


def _derived(model: SectionModel) -> Bools:
    return model.pieces_of(model.members["zone_derived"])


def _zone_criterion(
    model: SectionModel, name: str, routes: tuple[Route, ...], zone: str
) -> Criterion:
    inside = model.regions[zone]
    derived = bool(_derived(model)[inside].any())
    if model.ship.rule_set == RuleSet.CSR_BC:
        note = ""
        if derived and zone != "bottom zone":
            foot_m = zones.topside_foot_m(model.members, model.deck_z_m)
            level = f"the foot of the topside tank, {foot_m:.3f} m above the baseline"
            note = f"The deck zone starts at {level if foot_m > 0 else '0.9 D'}."
        return Criterion(name, routes, CSR_BC_GLOBAL, (zone,), note)
    sloping = zone == _NEUTRAL and bool((_sloping(model) & inside & ~_derived(model)).any())
    note = sentences(
        "Blank zones were derived by a definition that is unchecked." * derived,
        "Sloping plates whose Zone is given count at their full breadth (unchecked)." * sloping,
    )
    return Criterion(name, routes, unchecked_if(CSR_GLOBAL, derived or sloping), (zone,), note)


def _additions_unchecked(model: SectionModel, pieces: Bools | slice) -> bool:
    return bool(model.parts["addition_unchecked"].to_numpy()[model.pieces.part[pieces]].any())


def _no_additions(model: SectionModel, pieces: Bools | slice) -> str:
    lacking = np.zeros(len(model.parts), dtype=np.bool_)
    lacking[model.pieces.part[pieces]] = True
    lacking &= np.isnan(model.net50_mm)
    if not lacking.any():
        return ""
    return (
        f"No corrosion addition for {model.named(lacking)}. On the Members sheet, give "
        "'Corrosion addition (mm)', or what each member's note asks for."
    )


def tanker_criteria(model: SectionModel, thickness_mm: ArrayLike) -> list[Criterion]:
    """CSR-OT keeps every property at its net50 value."""
    now, net = section_properties(model, thickness_mm), section_properties(model, model.net50_mm)
    missing = _no_additions(model, slice(None))
    figures = (
        ("Deck modulus", now.z_deck_m3, net.z_deck_m3, "m3", ("deck zone",)),
        ("Bottom modulus", now.z_bottom_m3, net.z_bottom_m3, "m3", ("bottom zone",)),
        ("Inertia", now.inertia_m4, net.inertia_m4, "m4", ("deck zone", "bottom zone")),
        ("Side modulus", now.z_side_m3, net.z_side_m3, "m3", (_NEUTRAL,)),
    )
    bending = [
        Criterion(name, (Route(name, value, limit[0], unit, missing),), CSR_OT_GLOBAL, regions)
        for name, value, limit, unit, regions in figures
    ]
    return [*bending, _shear_area(model, thickness_mm)]


def _shear_area(model: SectionModel, thickness_mm: ArrayLike) -> Criterion:
    """Sec 4/2.6.4: the hull girder's webs, projected on the vertical."""
    name, strips, webs = "Vertical shear area", model.outline.strips, model.shear_webs
    at = np.flatnonzero(webs)
    height_m = np.abs(strips.end - strips.start)[:, 1]
    m2_per_mm = (height_m * model.shear_share)[at] / 1000
    area_m2, limit_m2 = (
        model.piece_mm(mm)[:, at] @ m2_per_mm for mm in (thickness_mm, model.net50_mm)
    )
    missing = _no_additions(model, np.isin(np.arange(len(model.pieces.part)), at))
    upright = ~webs & (height_m > zones.STEEP * strips.length_m)
    left_out = model.members["name"].to_numpy()[strips.row[upright]].tolist()
    note = sentences(
        "It counts the side shell, inner hull and longitudinal bulkheads, with the girders in "
        "line under them (Sec 4/2.6.4.1).",
        f"Left out: {listed(left_out)}." * bool(left_out),
    )
    route = Route(name, area_m2, limit_m2[0], "m2", missing)
    return Criterion(name, (route,), CSR_OT_GLOBAL, (_NEUTRAL,), note)
