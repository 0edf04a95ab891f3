"""Shear stress under the corrected forces. Both checks are engineering margins."""

import math
from collections.abc import Iterator

import numpy as np

from monitor.girder.analysis import Analysis
from monitor.girder.checks import Check, sentences
from monitor.girder.corrections import formulae, inputs
from monitor.girder.corrections.formulae import BULKHEAD, HOPPER, INNER_HULL, SIDE
from monitor.girder.loads import Hull, LoadRule, s11_waves
from monitor.girder.margin_check import NEUTRAL, margin, worst
from monitor.girder.model import SectionModel
from monitor.girder.properties import piece_areas_m2
from monitor.girder.usage import Usage
from monitor.rules.asking import column
from monitor.rules.gathering import Gathering
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.grades import material_factor
from monitor.vocabulary.terms import Category

ALTERNATE = Clause("ClassNK Part C", "C15.3.1")
BY_WALL = Clause("ClassNK Part C", "15.3.2")
# The figure that defines a_1 and b_1 was not seen.
WITH_HOPPERS = Clause("ClassNK Part C", "15.3.2, C15.3.2", checked=False)
SHEAR_MPA, IN_TANKS_MPA = 110.0, 90.0  # over the material factor
HOPPER_FACTOR = 1.2
_WALLS = {
    SIDE: (Category.SIDE_SHELL, Category.SHEER_STRAKE),
    INNER_HULL: (Category.INNER_HULL,),
    HOPPER: (Category.HOPPER,),
    BULKHEAD: (Category.LONGITUDINAL_BULKHEAD,),
}
_TANKS = {
    "a": (inputs.CENTRE_TANK, inputs.CENTRE_HEAD, "BCE"),
    "b": (inputs.WING_TANK, inputs.WING_HEAD, "ABDE"),
    "c": (inputs.DOUBLE_SIDE, inputs.DOUBLE_SIDE_HEAD, "CDE"),
}


def corrected_shear_checks(state: Analysis) -> Iterator[Check]:
    given = state.model.station.inputs
    if inputs.AFT_FORCE.of(given) is not None or inputs.FORE_FORCE.of(given) is not None:
        yield _alternate(state)
    if arrangement := inputs.ARRANGEMENT.of(given):
        yield _by_wall(state, str(arrangement))


def _strips_of(model: SectionModel, *categories: str) -> Bools:
    return model.pieces_of(model.members["category"].isin(categories))[: model.strip_count]


def _heights_m(model: SectionModel) -> tuple[Floats, Floats]:
    """The foot and the top of each piece."""
    ends_m = np.array([model.pieces.lines.start[:, 1], model.pieces.lines.end[:, 1]])
    return ends_m.min(axis=0), ends_m.max(axis=0)


def _tank_walls(model: SectionModel, *slopes: str) -> Bools:
    """By strip: the sloping plates of hopper or topside tanks, and the side shell in their way."""
    low_m, high_m = (each[: model.strip_count] for each in _heights_m(model))
    hopper, topside = (
        _strips_of(model, kind) & (kind in slopes) for kind in (Category.HOPPER, Category.TOPSIDE)
    )
    beside = low_m < high_m[hopper].max(initial=-np.inf) - 0.01
    beside |= high_m > low_m[topside].min(initial=np.inf) + 0.01
    return np.asarray(hopper | topside | (beside & _strips_of(model, *_WALLS[SIDE])))


def _judged(
    state: Analysis, name: str, clause: Clause, usage: Usage | None, unknown: str, working: str
) -> Check:
    figures, note = worst(state, usage)
    other = "These corrections are for ships under UR S11." * (state.loads.rule is not LoadRule.S11)
    reasons = (other, unknown, state.model.without_grade)
    return margin(state, name, figures, clause, NEUTRAL, *reasons, note=sentences(note, working))


def _usage(model: SectionModel, stress_mpa: Floats, allowed_mpa: Floats) -> Usage:
    factor = material_factor(model.piece_yield_mpa[: model.strip_count])
    return Usage.of(model.outline.strips.row, stress_mpa, allowed_mpa / factor, "")


def _alternate(state: Analysis) -> Check:
    model, asked, given = state.model, Gathering(), state.model.station.inputs
    hull, length_m = Hull.of(model.ship), asked.number(inputs.HOLD_LENGTH, given)
    aft_kn, fore_kn, topside_kn, along_hold = (
        asked.number(each, given)
        for each in (inputs.AFT_FORCE, inputs.FORE_FORCE, inputs.TOPSIDE, inputs.PLACE)
    )
    k = formulae.hopper_coefficient(
        girth_m=asked.number(inputs.GIRTH, given),
        hold_length_m=length_m,
        breadth_m=asked.number(inputs.HOPPER_BREADTH, given),
        height_m=asked.number(inputs.HOPPER_HEIGHT, given),
        girder_m=asked.number(inputs.GIRDER, given),
    )
    name = "Shear stress in alternate loading"
    if unknown := sentences(asked.reason, state.loads.no_waves, model.without_cells):
        return _judged(state, name, ALTERNATE, None, unknown, "")
    share = formulae.bulkhead_share(k=k, ship_breadth_m=hull.breadth_m, hold_length_m=length_m)
    less_kn = formulae.alternate_correction_kn(
        share=share, aft_kn=aft_kn, fore_kn=fore_kn, topside_kn=topside_kn, along_hold=along_hold
    )
    still_kn, waves = (
        aft_kn + along_hold * (fore_kn - aft_kn),
        s11_waves(hull, state.loads.x_over_l),
    )
    force_kn = max(
        abs(still_kn - less_kn + wave_kn) for wave_kn in (waves.positive_kn, -waves.negative_kn)
    )
    tanks = _tank_walls(model, Category.HOPPER, Category.TOPSIDE)
    usage = _usage(model, state.flow.stress_mpa(force_kn), np.where(tanks, IN_TANKS_MPA, SHEAR_MPA))
    working = (
        f"With k = {k:.2f} and C = {share:.3f}, the still-water force of {still_kn:,.0f} kN "
        f"becomes {still_kn - less_kn:,.0f} kN, and {force_kn:,.0f} kN with the waves."
    )
    return _judged(state, name, ALTERNATE, usage, "", working)


def _moment_over_inertia(state: Analysis) -> Floats:
    """m / I in 1/m, by strip, at its point nearest to the neutral axis."""
    model, axis_m = state.model, state.properties.neutral_axis_m[0]
    low_m, high_m = _heights_m(model)
    cut_m = np.clip(axis_m, low_m, high_m)[: model.strip_count, None]
    from_m = np.clip(cut_m, low_m, high_m)
    above = np.where(
        high_m > low_m, (high_m - from_m) / np.maximum(high_m - low_m, 1e-12), high_m > cut_m
    )
    areas_m2 = piece_areas_m2(model, state.thickness_mm)[0]
    moment_m3 = (above * areas_m2 * ((from_m + high_m) / 2 - axis_m)).sum(axis=1)
    return np.asarray(np.abs(moment_m3) / state.properties.inertia_m4[0])


def _by_wall(state: Analysis, arrangement: str) -> Check:
    model, asked, given = state.model, Gathering(), state.model.station.inputs
    walls = {wall: _strips_of(model, *categories) for wall, categories in _WALLS.items()}
    hoppers = arrangement in "CDE" and bool(walls[HOPPER].any())
    tanks = {}
    for letter, (breadth, head, arrangements) in _TANKS.items():
        if arrangement in arrangements:
            tanks[f"{letter}_m"] = asked.number(breadth, given)
            tanks[f"head_{letter}_m"] = asked.number(head, given)
    side_kn, bulkhead_kn, load_kn = formulae.floor_reactions_kn(
        arrangement=arrangement,
        floor_spacing_m=asked.figure(model.station.span_m, column("Span (m)", "Sections")),
        centre_girder="a_m" in tanks and asked.number(inputs.CENTRE_GIRDER, given) == 1,
        over_hopper_m=asked.number(inputs.OVER_HOPPER, given) if hoppers else 0.0,
        **tanks,
    )
    floors = asked.number(inputs.FLOORS, given)
    for wall, arrangements in ((SIDE, "ABCDE"), (INNER_HULL, "CDE"), (BULKHEAD, "ABDE")):
        asked.refuse(
            walls[wall].any() != (arrangement in arrangements),
            f"Arrangement {arrangement} does not fit the section, which has "
            f"{'' if walls[wall].any() else 'no '}plating of the category {_WALLS[wall][0]}.",
        )
    name, clause = (
        "Shear stress by wall, with the floors' loads",
        WITH_HOPPERS if hoppers else BY_WALL,
    )
    if (unknown := sentences(asked.reason, state.loads.no_shear)) or not state.known:
        return _judged(state, name, clause, None, unknown, "")
    carrying_mm = model.piece_mm(state.thickness_mm)[0, : model.strip_count] * model.shear_share
    area_m2 = carrying_mm * model.outline.strips.length_m / 1000
    shares = formulae.force_shares(
        arrangement=arrangement,
        side_m2=area_m2[walls[SIDE]].sum() / 2,
        bulkhead_m2=area_m2[walls[BULKHEAD]].sum() / (1 if arrangement in "AD" else 2),
        inner_hull_m2=area_m2[walls[INNER_HULL]].sum() / 2,
        hoppers=hoppers,
    )
    force_kn, working = np.full(model.strip_count, math.nan), []
    for wall, share in shares.items():
        reaction_kn = bulkhead_kn if wall == BULKHEAD else side_kn
        more_kn = abs(
            formulae.local_correction_kn(
                floors=floors, reaction_kn=reaction_kn, share=share, load_kn=load_kn
            )
        )
        # The permissible force may have either sign, so the correction always adds to it.
        force_kn[walls[wall]] = share * state.loads.shear_kn + more_kn
        working.append(f"{wall} {share:.3f} x {state.loads.shear_kn:,.0f} + {more_kn:,.0f} kN")
    thicker = np.where(hoppers & _tank_walls(model, Category.HOPPER), HOPPER_FACTOR, 1.0)
    stress_mpa = force_kn * _moment_over_inertia(state) / carrying_mm
    usage = _usage(model, stress_mpa, 100 / 0.91 / thicker)  # t = 0.91 F m / I, as a stress
    return _judged(state, name, clause, usage, "", f"Forces: {'; '.join(working)}.")
