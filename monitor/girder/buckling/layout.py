"""A section's plate panels and longitudinals, as far as they do not depend on thickness."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from monitor.girder.buckling import inputs
from monitor.girder.buckling.factors import EDGE_RESTRAINT
from monitor.girder.model import SectionModel
from monitor.girder.network import node_points
from monitor.girder.panels import Panel, find_panels
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.inputs import Input
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Category, ShipType

_WEBS = (Category.LONGITUDINAL_GIRDER, Category.STRINGER)
_TANK_TOP = (Category.INNER_BOTTOM, Category.HOPPER)
_SHELL = (
    Category.KEEL,
    Category.BOTTOM,
    Category.BILGE,
    Category.SIDE_SHELL,
    Category.SHEER_STRAKE,
)
_NEAR_M = 0.05


@dataclass(frozen=True)
class Strakes:
    """One entry for each strake of each panel. All but the first three describe the panel."""

    row: Ints  # in the model's members
    strip: Ints  # any one of its strips
    own_mm: Floats  # its part of the panel's breadth
    panel: Ints
    length_mm: Floats
    breadth_mm: Floats
    transverse: Bools
    yield_mpa: Floats  # of the weakest strake
    free_edge: Bools  # then it is the second
    hold_side: Bools
    radius_mm: Floats
    single_field: Bools
    edges: Floats  # (strakes, 2, 2): y and z of each edge
    restraint: Floats  # (strakes, 2): c of each edge's stiffener, or nought
    edge_web: Ints  # (strakes, 2): that stiffener's web, among the pieces
    middle: Ints  # the strip at the panel's middle
    middle_share: Floats  # and how far along that strip it lies


@dataclass(frozen=True)
class Bars:
    """One entry for each longitudinal that stands along the long edge of a panel."""

    at: Ints  # in the model's stiffeners
    row: Ints
    beside: Ints  # (bars, 2): the strake on each side, in `Strakes`
    breadth_mm: Floats  # (bars, 2): of the panel on each side; nought beyond a plate's edge
    host: Ints  # (bars, 2): the strip on each side
    host_end: Ints  # (bars, 2): 0 if the bar stands at that strip's start, else 1
    plate_side_kpa: Floats  # as given; NaN where it is blank
    stiffener_side_kpa: Floats
    shell: Bools
    immersed: Bools  # its plate lies inside one space, so that nothing presses on one side alone
    under_ore: Bools  # its plate is a bulk carrier's inner bottom or hopper
    safety: Floats


@dataclass(frozen=True)
class Layout:
    strakes: Strakes
    fellows: Ints  # (2, pairs): each strake, against each other strake of its panel
    plate_safety: Floats
    bars: Bars
    left_out: Ints  # rows of members that the rules give no check for


@lru_cache(maxsize=16)
def layout(model: SectionModel) -> Layout:
    """Needs `not model.without_panels`."""
    panels = find_panels(model).panels
    strakes, of_strip = _strakes(model, panels)
    same = strakes.panel[:, None] == strakes.panel
    fellows = np.array(np.nonzero(same & ~np.eye(len(same), dtype=np.bool_)))
    bars = _bars(model, strakes, of_strip)
    # A longitudinal that is not continuous carries no hull-girder stress, and needs no check.
    wanted = model.members["continuous"].to_numpy() | model.members["corrugated"].to_numpy()
    left_out = np.setdiff1d(np.flatnonzero(wanted), np.r_[strakes.row, bars.row])
    safety = np.nan_to_num(given_by_member(model, inputs.SAFETY)[strakes.row], nan=1.0)
    return Layout(strakes, fellows, safety, bars, left_out)


def given_by_member(model: SectionModel, wanted: Input) -> Floats:
    """A column of the Geometry sheet; NaN where it is blank."""
    return np.array([wanted.number(given) for given in model.members["inputs"].tolist()])


def _strakes(model: SectionModel, panels: tuple[Panel, ...]) -> tuple[Strakes, Ints]:
    """With each strip's strake, or -1 where it is not continuous."""
    strips, points = model.outline.strips, node_points(model)
    rows, length_m = strips.row.tolist(), strips.length_m.tolist()
    carries, yield_mpa = model.pieces.carries.tolist(), model.piece_yield_mpa
    restraints, hold_side = _restraints(model), _hold_side(model)
    free = (model.outline.degree == 1).tolist()
    radius_m = model.members["radius_m"].to_numpy()[strips.row]
    found: list[tuple[object, ...]] = []
    of_strip = np.full(model.strip_count, -1)
    for number, panel in enumerate(panels):
        by_row = defaultdict(list)
        for strip in panel.strips.tolist():
            if carries[strip] > 0:
                by_row[rows[strip]].append(strip)
        first_free = free[panel.nodes[0]] and panel.nodes[0] not in restraints
        nodes = panel.nodes[::-1] if first_free else panel.nodes
        edges = [restraints.get(node, (0.0, 0)) for node in nodes]
        whole = (
            number,
            1000 * panel.length_m,
            1000 * panel.breadth_m,
            panel.transverse,
            yield_mpa[panel.strips].min(),
            panel.outstand,
            panel.transverse and not panel.outstand and hold_side[panel.strips].all(),
            1000 * _radius_m(model, panel, radius_m[panel.strips]),
            panel.rounded,
            points[list(nodes)],
            [restraint for restraint, _ in edges],
            [web for _, web in edges],
            *_middle(panel, length_m),
        )
        for row, own in by_row.items():
            of_strip[own] = len(found)
            found.append((row, own[0], 1000 * sum(length_m[strip] for strip in own), *whole))
    return Strakes(*map(np.array, zip(*found, strict=True))), of_strip


def _restraints(model: SectionModel) -> dict[int, tuple[float, int]]:
    """By node: c and the web of its stiffest longitudinal. A sniped one restrains nothing."""
    bars = model.stiffeners
    restraint = np.array([EDGE_RESTRAINT[kind] for kind in bars.kind.tolist()])
    restraint = restraint * (model.pieces.carries[bars.web] > 0)
    stiffness = restraint * model.piece_mm(model.as_built_mm)[0, bars.web] ** 3
    return {
        int(model.outline.foot_nodes[at]): (float(restraint[at]), int(bars.web[at]))
        for at in np.argsort(stiffness).tolist()
    }


def _hold_side(model: SectionModel) -> Bools:
    """By strip: framed side shell between the hopper and the topside tank of a single skin."""
    strips, members = model.outline.strips, model.members
    category = members["category"].to_numpy()[strips.row]
    low_m, high_m = np.sort([strips.start[:, 1], strips.end[:, 1]], axis=0)
    above_hopper = low_m > high_m[category == Category.HOPPER].max(initial=-np.inf) - _NEAR_M
    below_topside = high_m < low_m[category == Category.TOPSIDE].min(initial=np.inf) + _NEAR_M
    drawn = set(category.tolist())
    single_skin = {Category.HOPPER, Category.TOPSIDE} <= drawn and Category.INNER_HULL not in drawn
    framed = members["frame_spacing_m"].to_numpy()[strips.row] > 0
    side = (category == Category.SIDE_SHELL) & framed & above_hopper & below_topside
    return np.asarray(side & single_skin)


def _radius_m(model: SectionModel, panel: Panel, drawn_m: Floats) -> float:
    """Infinite for a panel that is flat anywhere. A bilge drawn in facets gets it from its turn."""
    if (drawn_m > 0).all():
        return float(drawn_m.max())
    if not panel.rounded:
        return math.inf
    first, last = model.outline.strips.direction[panel.strips[[0, -1]]]
    cosine = first @ last * (1 if panel.forward[0] == panel.forward[-1] else -1)
    turn = math.acos(min(max(cosine, -1), 1))
    return panel.breadth_m / turn if turn > 1e-6 else math.inf


def _middle(panel: Panel, length_m: list[float]) -> tuple[int, float]:
    left_m = panel.breadth_m / 2
    for strip, forward in zip(panel.strips.tolist(), panel.forward.tolist(), strict=True):
        if left_m <= length_m[strip]:
            share = left_m / length_m[strip]
            return strip, share if forward else 1 - share
        left_m -= length_m[strip]
    raise AssertionError("a panel's strips make up its breadth")


def _bars(model: SectionModel, strakes: Strakes, of_strip: Ints) -> Bars:
    outline, bars = model.outline, model.stiffeners
    along_edge = np.r_[~strakes.transverse & ~strakes.single_field, False]
    up = model.pieces.lines.end[bars.web] - model.pieces.lines.start[bars.web]
    at, hosts, lone = [], [], []
    for bar, meeting in enumerate(outline.hosts):
        # At a junction, its plating is what lies most squarely across its web.
        across = sorted(meeting, key=lambda strip: abs(outline.strips.direction[strip] @ up[bar]))
        # Beside a bilge or a framed panel, the other side's panel stands for both.
        sides = [strip for strip in across[:2] if along_edge[of_strip[strip]]]
        if sides and model.pieces.carries[bars.web[bar]] > 0:
            at.append(bar)
            hosts.append((sides[0], sides[-1]))
            lone.append(len(meeting) == 1)
    chosen, host = np.array(at, dtype=np.int64), np.array(hosts, dtype=np.int64).reshape(-1, 2)
    breadth_mm = strakes.breadth_mm[of_strip[host]]
    breadth_mm[np.array(lone, dtype=np.bool_), 1] = 0
    row, host_row = bars.row[chosen], outline.strips.row[host]

    def given(wanted: Input, blank: float = math.nan) -> Floats:
        by_member = given_by_member(model, wanted)
        own, plates = by_member[row], np.fmax(*by_member[host_row].T)
        return np.where(np.isnan(own), np.where(np.isnan(plates), blank, plates), own)

    tank_top = model.members["category"].isin(_TANK_TOP).to_numpy()[host_row].any(axis=1)
    return Bars(
        at=chosen,
        row=row,
        beside=of_strip[host],
        breadth_mm=breadth_mm,
        host=host,
        host_end=(outline.nodes[host, 1] == outline.foot_nodes[chosen, None]).astype(np.int64),
        plate_side_kpa=given(inputs.PLATE_SIDE_PRESSURE),
        stiffener_side_kpa=given(inputs.STIFFENER_SIDE_PRESSURE),
        shell=np.asarray(_shell(model)[host_row].any(axis=1)),
        immersed=np.asarray(_inside_one_space(model)[host_row].all(axis=1)),
        under_ore=np.asarray(tank_top & (model.ship.ship_type == ShipType.BULK_CARRIER)),
        safety=given(inputs.SAFETY, 1.0),
    )


def _inside_one_space(model: SectionModel) -> Bools:
    """By member. Other plating with one space named may only lack the second."""
    spaces = model.parts.loc[model.members["part_id"], ["space_1", "space_2"]].to_numpy()
    inside = [bool(one) and name_key(two or one) == name_key(one) for one, two in spaces]
    return np.asarray(model.members["category"].isin(_WEBS).to_numpy() & inside)


def _shell(model: SectionModel) -> Bools:
    """By member. One whose category does not say so is shell if it is the bottom or the side."""
    members = model.members
    outboard_m = np.abs(members[["y1_m", "y2_m"]].to_numpy(dtype=np.float64)).min(axis=1)
    at_side = outboard_m > model.breadth_m / 2 - _NEAR_M
    return np.asarray(members["category"].isin(_SHELL) | (members["flange"] == "bottom") | at_side)
