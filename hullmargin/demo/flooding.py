"""What the old bulk carriers' drawings and loading manuals say of No.1 hold and its hatch."""

import math
from dataclasses import replace
from itertools import product

from hullmargin.demo import hull as h
from hullmargin.demo.hull import Member, space_name
from hullmargin.demo.ships import Ship
from monitor.girder import inputs as girder
from monitor.girder.corrections import inputs as corrections
from monitor.rules import inputs as rules
from monitor.rules.holds import inputs as holds
from monitor.rules.scantlings import inputs as hatches
from monitor.vocabulary.inputs import Input, Value
from monitor.vocabulary.terms import Category

_FIRST, _SECOND = (space_name(h.BULK_HOLD, number) for number in (1, 2))
# By the bulkheads' rule: a hold's cargo in homogeneous and in alternate loading.
_CARGO_T = {
    "S19": {_FIRST: (4800, 7000), _SECOND: (5900, 0)},
    "S18": {_FIRST: (7000, 8000), _SECOND: (10_500, 0)},
}
_CORRUGATION_M = {"S19": (1.1, 0.8), "S18": (1.0, 1.0)}  # flange and web
_SHEDDER_MM = {"S19": 10, "S18": 17}  # S18 asks for three quarters of the flange


def _labelled(given: dict[Input, Value]) -> dict[str, Value]:
    return {each.label: value for each, value in given.items()}


def _floors(ship: Ship) -> int:
    return ship.hull.hold_frames // ship.hull.frames_to_web - 1


def _hopper_m(hull: h.Hull) -> float:
    """Its breadth."""
    return hull.breadth_m / 2 - hull.margin_m


def flooded_particulars(ship: Ship) -> dict[str, Value]:
    given: dict[Input, Value] = {holds.FREEBOARD: "B", holds.LIGHT_CARGO: False}
    given |= {hatches.FREEBOARD_LENGTH: ship.hull.length_m + 1.5, hatches.FORECASTLE: True}
    return _labelled(given) if ship.bulkhead_rule else {}


def flooded_space(ship: Ship, name: str) -> dict[str, Value]:
    if not (cargo_t := _CARGO_T.get(ship.bulkhead_rule, {}).get(name)):
        return {}
    hull = ship.hull
    between_m = round(hull.breadth_m - 2 * _hopper_m(hull), 2)
    given: dict[Input, Value] = {
        holds.LENGTH: hull.metres(hull.frames_of(1)),
        holds.DOUBLE_BOTTOM: hull.double_bottom_m,
        holds.HOPPER_HEIGHT: round(hull.hopper_top_m, 2),
        holds.HOPPER_BREADTH: round(_hopper_m(hull), 2),
        holds.STOOL_VOLUME: 110 if name == _FIRST else 220,
        holds.HOMOGENEOUS: cargo_t[0],
        holds.ALTERNATE: cargo_t[1],
    }
    if name == _FIRST:
        given |= {
            holds.FLOODING_RULE: "S22" if ship.bulkhead_rule == "S19" else "S20",
            holds.INTACT: 1.25 * cargo_t[1],
            holds.FLOORS: _floors(ship),
            holds.FLOOR_SPACING: round(hull.frames_to_web * hull.frame_spacing_m, 2),
            holds.BETWEEN_HOPPERS: between_m,
            holds.BETWEEN_OPENINGS: round(between_m - 3 * hull.stiffener_spacing_m, 2),
            holds.LONGITUDINAL_SPACING: hull.stiffener_spacing_m,
        }
    return _labelled(given)


def flooded_section(ship: Ship, hog_knm: float, sag_knm: float, kn: float) -> dict[str, Value]:
    """Her loads when flooded and in alternate loading, from the permissible ones."""
    if ship.bulkhead_rule != "S18":
        return {}
    moments = {girder.FLOODED_HOG: hog_knm, girder.FLOODED_SAG: sag_knm}
    given: dict[Input, Value] = {each: round(1.2 * knm, -4) for each, knm in moments.items()}
    hull = ship.hull
    breadth_m, height_m = _hopper_m(hull), hull.hopper_top_m
    slope_m = math.hypot(breadth_m, height_m - hull.double_bottom_m)
    given |= {
        girder.FLOODED_SHEAR: round(1.1 * kn, -3),
        corrections.AFT_FORCE: -round(kn, -3),
        corrections.FORE_FORCE: round(kn, -3),
        corrections.TOPSIDE: 0,
        corrections.PLACE: 0,
        corrections.HOLD_LENGTH: hull.metres(hull.frames_of(1)),
        corrections.GIRTH: round(slope_m + hull.double_bottom_m + breadth_m + height_m, 1),
        corrections.HOPPER_BREADTH: round(breadth_m, 2),
        corrections.HOPPER_HEIGHT: round(height_m, 2),
        corrections.GIRDER: hull.double_bottom_m,
    }
    return _labelled(given)


def give_flooding(ship: Ship, members: list[Member]) -> None:
    """Describe the bulkhead abaft the foremost hold, and add the ends of its floors and girders."""
    if not ship.bulkhead_rule:
        return
    _give_hatch(ship, members)
    strakes = [member for member in members if member.spaces == (_FIRST, _SECOND)]
    flange_m, web_m = _CORRUGATION_M[ship.bulkhead_rule]
    for strake in strakes:
        strake.give(holds.STRAKE_FOOT, round(strake.heights_m[0], 2))
        strake.give(holds.STRAKE_TOP, round(strake.heights_m[1], 2))
    foot_m, top_m = (round(strakes[at].heights_m[at], 2) for at in (0, -1))
    strakes[0].columns |= _labelled(
        {
            holds.FLANGE: flange_m,
            holds.WEB: web_m,
            holds.ANGLE: 60,
            holds.SPAN: round(top_m - foot_m, 2),
            holds.STOOL_HEIGHT: round(foot_m - ship.hull.double_bottom_m, 2),
            holds.STOOL_SLOPE: 0,
            holds.BRACKETED: False,
            holds.FOOT_PLATES: "shedders",
            holds.FOOT_HEIGHT: 0.8,
            holds.FOOT_THICKNESS: _SHEDDER_MM[ship.bulkhead_rule],
            holds.SHEDDER_GRADE: "A",
        }
    )
    tank = space_name(h.DOUBLE_BOTTOM, 1)
    floor = next(m for m in members if m.category is Category.FLOOR and m.spaces[0] == tank)
    if ship.bulkhead_rule == "S18":  # she was designed for flooding, with thicker end panels
        floor = replace(floor, size=float(floor.size) + 4.5)
    (aft, fore), step = ship.hull.frames_of(1), ship.hull.frames_to_web
    frames = range(aft + step, fore, step)[: _floors(ship)]
    ends: dict[Input, Value] = {holds.SUPPORTS: _FIRST, holds.ENDS: 1, holds.OPENING: 400}
    ends[rules.SPACING] = 0.6
    for frame in frames:
        given = _labelled(ends | {holds.BESIDE_STOOL: frame in (frames[0], frames[-1])})
        name = f"Floor Fr.{frame} at hopper"
        members.append(replace(floor, name=name, frames=(frame, frame), columns=given, outline=()))
    plate = replace(
        floor, category=Category.LONGITUDINAL_GIRDER, group="Girders at stools", outline=()
    )
    for frame, number in product((aft + 1, fore - 1), (1, 2)):
        name = f"Girder {number} Fr.{frame} at stool"
        members.append(replace(plate, name=name, frames=(frame, frame), columns=_labelled(ends)))


def _give_hatch(ship: Ship, members: list[Member]) -> None:
    elements: dict[str, dict[Input, Value]] = {
        "cover top": {
            hatches.HATCH_ELEMENT: "top plating",
            rules.SPACING: 0.6,
            hatches.STRESS_RATIO: 0.9,
        },
        "cover beam": {
            hatches.HATCH_ELEMENT: "cover stiffener",
            rules.SPACING: 1.8,
            rules.SPAN: 8.0,
            hatches.ENDS: "simply supported",
            rules.ATTACHED_PLATE: "Hatch 1 cover top 1",
        },
        "end coaming": {hatches.HATCH_ELEMENT: "coaming plate", hatches.FACE: "foremost front"},
        "side coaming": {hatches.HATCH_ELEMENT: "coaming plate", hatches.FACE: "side"},
    }
    for member, (name, given) in product(members, elements.items()):
        if member.name.startswith(f"Hatch 1 {name}"):
            x_m = round(sum(member.frames) / 2 * ship.hull.frame_spacing_m, 1)
            position = _labelled({hatches.HATCH_X: x_m, hatches.POSITION: "1", rules.SPACING: 0.75})
            member.columns |= position | _labelled(given)
