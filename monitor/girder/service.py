"""The in-service criteria, which decide a section's verdict, as checks on one state."""

import math

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder.annex_criteria import Z10_STRENGTH, flange_criteria, required_modulus
from monitor.girder.checks import Check, Figure, judge, known, sentences, share_words
from monitor.girder.criteria import FLANGES, KEPT_SHARE, Criterion, Route, unchecked_if
from monitor.girder.csr_criteria import CSR_GLOBAL, tanker_criteria, zone_criteria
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
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.terms import RuleSet

__all__ = [
    "CSR_GLOBAL",
    "FLANGES",
    "KEPT_SHARE",
    "Z10_STRENGTH",
    "Criterion",
    "few_readings",
    "no_readings",
    "required_modulus",
    "service_checks",
    "service_criteria",
    "unchecked_if",
]

NOT_GAUGED = "No original steel of this section has been gauged."


def service_criteria(model: SectionModel, thickness_mm: ArrayLike) -> list[Criterion]:
    """The criteria of the ship's rule set, for each state."""
    if model.ship.rule_set == RuleSet.CSR_OT:
        every = tanker_criteria(model, thickness_mm)
    elif model.ship.rule_set in (RuleSet.CSR, RuleSet.CSR_BC):
        every = zone_criteria(model, thickness_mm)
    else:
        every = flange_criteria(model, thickness_mm)
    return [it for it in every if model.waived.isdisjoint(it.regions)] or every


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
    met, met_unpatched, met_lowest = route.met
    thin = few_readings(measured, (*criterion.regions, *route.regions))
    if thin or not met:
        return thin
    return sentences(BY_DOUBLERS * (not met_unpatched), BY_OTHER_SECTIONS * (not met_lowest))


def _best(criterion: Criterion, measured: Measured | None) -> tuple[Route, str]:
    """The route to tell, and its doubt. One that is met beyond doubt comes before a better one."""

    def merit(doubted: tuple[Route, str]) -> tuple[bool, bool, float]:
        route, doubt = doubted
        ratio = float(np.nan_to_num(route.shown.value[0] / route.shown.limit, nan=-1))
        return bool(route.met[0]) and not doubt, bool(route.met[0]), ratio

    return max(((it, _route_doubt(it, criterion, measured)) for it in criterion.routes), key=merit)


def _undecided(routes: tuple[Route, ...]) -> str:
    """Why a criterion that is not surely met has not surely failed either, or blank."""
    if any(route.met[0] for route in routes):
        return ""
    open_ = (route for route in routes if any(version.met[0] for version in route.versions))
    return sentences(*(route.mend for route in open_))


def _versions(route: Route) -> str:
    if len(route.versions) < 2:
        return ""
    workings = "; ".join(
        f"{it.name}, {it.value[0]:.4f} {it.unit} against {it.limit:.4f}" for it in route.versions
    )
    return f"By each likely definition: {workings}."


def _working(routes: tuple[Route, ...]) -> list[str]:
    """Of each route, and of each version of the rule."""
    either = f"Either is enough: {'; or '.join(route.shown.working for route in routes)}."
    return [
        either * (len(routes) > 1),
        *(route.missing for route in routes),
        *(_versions(route) for route in routes),
        *(route.mend for route in routes if route.shown is not route),
    ]


def _extent(criterion: Criterion, measured: Measured) -> list[str]:
    """How much of what the criterion sums was gauged, and how long ago."""
    region = criterion.regions[0] if len(criterion.regions) == 1 else WHOLE_SECTION
    share = measured.shares.get(region, 1.0)
    partly = share < 1 - 1e-9 and not too_few(share, region)
    return [
        f"{share_words(share)} of the {region} was gauged." * partly,
        stale_words(measured.stale_shares.get(region, 0.0), region),
    ]


def _check(criterion: Criterion, measured: Measured | None, doubt: str) -> Check:
    routes, shown = criterion.routes, [route.shown for route in criterion.routes]
    best, best_doubt = _best(criterion, measured)
    blind = no_readings(measured, criterion.regions)
    unknown, notes = blind, []
    if all(math.isnan(route.value[0] / route.limit) for route in shown):
        unknown = sentences(blind, *(route.missing for route in routes))
    elif not blind:
        unknown = _undecided(routes)
        notes = [*_working(routes), *(_extent(criterion, measured) if measured else ())]
    # A figure made wholly of estimates is not shown as if it had been measured.
    scale = math.nan if blind else 1.0
    figures = tuple(
        Figure(route.name, known(scale * route.value[0]), known(route.limit), route.unit)
        for route in shown
    )
    return judge(
        criterion.name,
        scale * best.shown.value[0],
        best.shown.limit,
        best.unit,
        criterion.clause,
        at_least=True,
        decides=True,
        unknown=unknown,
        doubt=sentences(doubt, "" if blind else best_doubt),
        note=sentences(*(note for note in notes if note not in unknown), criterion.note),
        routes=figures if len(figures) > 1 else (),
    )
