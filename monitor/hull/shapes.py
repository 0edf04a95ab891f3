"""Starting shapes: the cargo length of a usual ship of each form, with no scantlings."""

from collections.abc import Mapping
from itertools import pairwise

from monitor.hull import columns as c
from monitor.hull import dimensions as dim
from monitor.hull.dimensions import Dimensions, Form
from monitor.hull.model import Model
from monitor.hull.sketch import AIR, SEA, Sketch
from monitor.vocabulary.terms import Category, SpaceType

_KEEL, _CENTRE_TOP, _MARGIN_FOOT, _MARGIN_TOP = "Keel", "Centre top", "Margin foot", "Margin top"
_BILGE_FOOT, _BILGE_TOP, _DECK_EDGE = "Bilge foot", "Bilge top", "Deck edge"


def starting_shape(form: Form, given: Mapping[str, object]) -> Model:
    """`given` goes by the labels of `dimensions.asked`. Raises Refused."""
    sketch = Sketch(Dimensions(form, given))
    _frames_and_section(sketch)
    if form in dim.BULK:
        _bulk_carrier(sketch)
    elif form in dim.OPEN:
        _open_ship(sketch)
    elif form is Form.TANKER:
        _tanker(sketch)
    else:
        _barge(sketch)
    return sketch.model()


def _frames_and_section(s: Sketch) -> None:
    d = s.given
    aft, fore = d.bulkheads[0], d.bulkheads[-1]
    frames = {c.FRAME_FROM: min(aft, 0), c.FRAME_TO: max(fore, 0), c.SPACING: d[dim.FRAME_SPACING]}
    s.add(c.FRAMES, {**frames, c.TO_CHECK: "Guessed: one spacing throughout, and x = 0 at frame 0"})
    middles = [(one + other) // 2 for one, other in pairwise(d.bulkheads)]
    s.add(
        c.SECTIONS,
        {
            c.SECTION: "Midship",
            c.FRAME: min(middles, key=lambda frame: abs(frame - 0.53 * fore)),
            c.FRAME_FROM: aft,
            c.FRAME_TO: fore,
            c.SPAN: round(d[dim.WEB_FRAMES] * d[dim.FRAME_SPACING] / 1000, 3),
            c.TO_CHECK: "Guessed: its frame and its span, and that it holds over these frames",
        },
    )


def _bottom_shell(s: Sketch, tank: str) -> None:
    d, wet = s.given, (tank, SEA)
    s.corner(_KEEL, 0, 0)
    edge = s.corner("Keel edge", d[dim.KEEL] / 2, 0, dim.KEEL)
    s.corner(_BILGE_FOOT, d.side_m - d[dim.BILGE], 0, dim.BILGE)
    s.corner(_BILGE_TOP, d.side_m, d[dim.BILGE], dim.BILGE)
    s.corner(_DECK_EDGE, d.side_m, d[dim.DEPTH])
    s.in_step(s.panel("Keel", Category.KEEL, (_KEEL, edge), wet), "Bottom")
    s.in_step(s.panel("Bottom", Category.BOTTOM, (edge, _BILGE_FOOT), wet))
    s.panel("Bilge", Category.BILGE, (_BILGE_FOOT, _BILGE_TOP), wet, {c.RADIUS: d[dim.BILGE]})


def _double_bottom(s: Sketch, tank: str, cargo: str) -> None:
    d, height = s.given, dim.DOUBLE_BOTTOM
    margin = dim.DOUBLE_SIDE if d.form in dim.OPEN else dim.TANK_TOP
    _bottom_shell(s, tank)
    girders = {"Centre girder": (_KEEL, s.corner(_CENTRE_TOP, 0, d[height], height))}
    for number, y_m in enumerate(d.girders_m, start=1):
        girders[f"Girder {number}"] = (
            s.on_bottom(f"Girder {number} foot", y_m, dim.GIRDERS),
            s.corner(f"Girder {number} top", y_m, d[height], dim.GIRDERS, height),
        )
    girders[f"Girder {len(girders)}"] = (
        s.on_bottom(_MARGIN_FOOT, d.margin_m, margin),
        s.corner(_MARGIN_TOP, d.margin_m, d[height], margin, height),
    )
    top = (_CENTRE_TOP, _MARGIN_TOP)
    s.in_step(s.panel("Inner bottom", Category.INNER_BOTTOM, top, (tank, cargo)))
    for name, ends in girders.items():
        s.panel(name, Category.LONGITUDINAL_GIRDER, ends, (tank, ""))
        if s.breadth_m(name) > 0.5:
            s.run(name, "2", name, {})
    s.transverse("Floor", Category.FLOOR, [_KEEL, _MARGIN_FOOT, _MARGIN_TOP, _CENTRE_TOP], tank)


def _side(s: Sketch, name: str, ends: tuple[str, str], space: str) -> None:
    s.stiffen(s.panel(name, Category.SIDE_SHELL, ends, (space, SEA)), "Side")


def _sheer(s: Sketch, above: str, space: str) -> None:
    """The side from a corner up to the deck."""
    seam = s.on_side("Sheer seam", s.given[dim.DEPTH] - s.given[dim.SHEER], dim.SHEER)
    _side(s, "Upper side", (above, seam), space)
    sheer = s.panel("Sheer", Category.SHEER_STRAKE, (seam, _DECK_EDGE), (space, SEA))
    # No stringer stands at this seam, so a longitudinal does.
    s.run(sheer, "1", "Side", {c.FIRST_AT: 100})
    if (bay_mm := 1000 * s.breadth_m(sheer) / s.bays(sheer)) > 300:
        s.run(sheer, str(s.bays(sheer) - 1), "Side", {c.FIRST_AT: round(bay_mm, 1)})


def _hopper_corners(s: Sketch) -> tuple[str, str]:
    """The hopper's top, and the point of the side that is level with it."""
    d = s.given
    level = top = s.on_side("Hopper level", d[dim.HOPPER_TOP], dim.HOPPER_TOP)
    if d[dim.DOUBLE_SIDE]:
        uses = (dim.HOPPER_TOP, dim.DOUBLE_SIDE)
        top = s.corner("Hopper top", d.inner_side_m, d[dim.HOPPER_TOP], *uses)
    return top, level


def _hopper(s: Sketch, top: str, level: str, spaces: tuple[str, str]) -> None:
    s.stiffen(s.panel("Hopper", Category.HOPPER, (_MARGIN_TOP, top), spaces))
    s.transverse("Hopper web", Category.WEB_FRAME, [*_bilge(s), level, top, _MARGIN_TOP], spaces[0])


def _bilge(s: Sketch) -> list[str]:
    """The corners from the margin girder's foot round to the side."""
    flat = s.corners[_BILGE_FOOT][0] > s.corners[_MARGIN_FOOT][0]
    return [_MARGIN_FOOT, *[_BILGE_FOOT] * flat, _BILGE_TOP]


def _bulkheads(s: Sketch, outline: list[str], cargo: str) -> None:
    if frames := ", ".join(map(str, s.given.bulkheads[1:-1])):
        s.transverse("Bulkhead", Category.TRANSVERSE_BULKHEAD, outline, cargo, frames)


def _inner_hull(s: Sketch, name: str, ends: tuple[str, str], spaces: tuple[str, str]) -> None:
    s.stiffen(s.panel(name, Category.INNER_HULL, ends, spaces), "Inner hull")


def _stringer(
    s: Sketch, name: str, ends: tuple[str, str], spaces: tuple[str, str], facing: str = ""
) -> None:
    s.stiffen(s.panel(name, Category.STRINGER, ends, spaces), "Stringer", facing)


def _bulk_carrier(s: Sketch) -> None:
    d, hold = s.given, s.space("hold", SpaceType.DRY_BULK_HOLD)
    lower = s.space("double bottom tank", SpaceType.BALLAST_TANK)
    upper = s.space("topside tank", SpaceType.BALLAST_TANK)
    _double_bottom(s, lower, hold)
    hopper, low = _hopper_corners(s)
    _side(s, "Lower side", (_BILGE_TOP, low), lower)
    high = foot = s.on_side("Topside level", d[dim.TOPSIDE_FOOT], dim.TOPSIDE_FOOT)
    if d[dim.DOUBLE_SIDE]:
        wing, uses = (
            s.space("wing tank", SpaceType.BALLAST_TANK),
            (dim.TOPSIDE_FOOT, dim.DOUBLE_SIDE),
        )
        foot = s.corner("Topside foot", d.inner_side_m, d[dim.TOPSIDE_FOOT], *uses)
        _side(s, "Middle side", (low, high), wing)
        _inner_hull(s, "Inner hull", (hopper, foot), (wing, hold))
        _stringer(s, "Lower stringer", (hopper, low), (lower, wing))
        _stringer(s, "Upper stringer", (foot, high), (wing, upper))
        s.transverse("Side web", Category.WEB_FRAME, [hopper, low, high, foot], wing)
    else:
        framed = {c.FRAME_SPACING: d[dim.FRAME_SPACING] / 1000}
        s.panel("Middle side", Category.SIDE_SHELL, (low, high), (hold, SEA), framed)
        s.transverse("Frame #", Category.HOLD_FRAME, [low, high], hold, "every 1")
    _sheer(s, high, upper)
    _hopper(s, hopper, low, (lower, hold))
    half_m, depth_m = d[dim.HATCH] / 2, d[dim.DEPTH]
    knuckle_m = max(depth_m - 0.4, (depth_m + d[dim.TOPSIDE_FOOT]) / 2)
    knuckle = s.corner("Topside knuckle", half_m, knuckle_m, unasked=True)
    edge = s.corner("Hatch edge", half_m, depth_m + d[dim.CAMBER], dim.HATCH, dim.CAMBER)
    s.stiffen(s.panel("Topside", Category.TOPSIDE, (foot, knuckle), (upper, hold)))
    s.panel("Hatch side", Category.TOPSIDE, (knuckle, edge), (upper, hold))
    s.stiffen(s.panel("Deck", Category.DECK, (edge, _DECK_EDGE), (upper, AIR)))
    s.transverse("Topside web", Category.WEB_FRAME, [foot, high, _DECK_EDGE, edge, knuckle], upper)
    crown = s.corner("Crown", 0, depth_m + d[dim.CAMBER], dim.CAMBER)
    _bulkheads(s, [_CENTRE_TOP, _MARGIN_TOP, hopper, foot, knuckle, edge, crown], hold)


def _tanker(s: Sketch) -> None:
    d, cargo = s.given, s.space("cargo tank", SpaceType.CARGO_OIL_TANK)
    tank, inner_m = s.space("ballast tank", SpaceType.BALLAST_TANK), d.inner_side_m
    _double_bottom(s, tank, cargo)
    hopper, low = _hopper_corners(s)
    _hopper(s, hopper, low, (tank, cargo))
    _side(s, "Lower side", (_BILGE_TOP, low), tank)
    high = s.on_side("Stringer level", d[dim.STRINGER], dim.STRINGER)
    edge = s.corner("Stringer edge", inner_m, d[dim.STRINGER], dim.STRINGER, dim.DOUBLE_SIDE)
    crown = s.corner("Crown", 0, d[dim.DEPTH] + d[dim.CAMBER], dim.CAMBER)
    top_m = d[dim.DEPTH] + d[dim.CAMBER] * (1 - inner_m / d.side_m)
    top = s.corner("Inner hull top", inner_m, top_m, dim.DOUBLE_SIDE, dim.CAMBER)
    _side(s, "Middle side", (low, high), tank)
    _sheer(s, high, tank)
    _inner_hull(s, "Lower inner hull", (hopper, edge), (tank, cargo))
    _stringer(s, "Lower stringer", (hopper, low), (tank, ""))
    _inner_hull(s, "Upper inner hull", (edge, top), (tank, cargo))
    _stringer(s, "Upper stringer", (edge, high), (tank, ""))
    centre = (_CENTRE_TOP, crown)
    bulkhead = s.panel("Centre bulkhead", Category.LONGITUDINAL_BULKHEAD, centre, (cargo, cargo))
    s.stiffen(bulkhead, facing="port")
    s.stiffen(s.panel("Deck", Category.DECK, (crown, top), (cargo, AIR)))
    s.stiffen(s.panel("Wing deck", Category.DECK, (top, _DECK_EDGE), (tank, AIR)), "Deck")
    s.transverse("Side web", Category.WEB_FRAME, [hopper, low, _DECK_EDGE, top], tank)
    _bulkheads(s, [_CENTRE_TOP, _MARGIN_TOP, hopper, top, crown], cargo)


def _open_ship(s: Sketch) -> None:
    """Wide hatches between two wing boxes, with a coaming along each."""
    d, inner_m = s.given, s.given.inner_side_m
    kind = SpaceType.CONTAINER_HOLD if d.form is Form.CONTAINER_SHIP else SpaceType.CARGO_HOLD
    hold, lower = s.space(kind.value, kind), s.space("double bottom tank", SpaceType.BALLAST_TANK)
    wing = s.space("wing tank", SpaceType.BALLAST_TANK)
    passage = s.space("passage", SpaceType.DRY_SPACE)
    _double_bottom(s, lower, hold)
    flat = low = s.on_side("Tank top level", d[dim.DOUBLE_BOTTOM], dim.DOUBLE_BOTTOM)
    if d[dim.DOUBLE_BOTTOM] - d[dim.BILGE] > 0.02:
        _side(s, "Bilge side", (_BILGE_TOP, flat), lower)
    else:
        low = _BILGE_TOP
    (edge, middle), (second_edge, second) = (
        (
            s.corner(f"{name} edge", inner_m, d[height], height, dim.DOUBLE_SIDE),
            s.on_side(f"{name} level", d[height], height),
        )
        for name, height in (("Stringer", dim.STRINGER), ("Second deck", dim.SECOND_DECK))
    )
    hatch = s.corner("Hatch edge", inner_m, d[dim.DEPTH], dim.DOUBLE_SIDE)
    top_m = d[dim.DEPTH] + d[dim.COAMING]
    top = s.corner("Coaming top", inner_m, top_m, dim.DOUBLE_SIDE, dim.COAMING)
    lip_m = inner_m + d[dim.COAMING_TOP]
    lip = s.corner("Coaming lip", lip_m, top_m, dim.DOUBLE_SIDE, dim.COAMING, dim.COAMING_TOP)
    _side(s, "Lower side", (low, middle), wing)
    _inner_hull(s, "Lower inner hull", (_MARGIN_TOP, edge), (wing, hold))
    _stringer(s, "Lower stringer", (_MARGIN_TOP, flat), (wing, lower), "up")
    _side(s, "Middle side", (middle, second), wing)
    _inner_hull(s, "Middle inner hull", (edge, second_edge), (wing, hold))
    _stringer(s, "Upper stringer", (edge, middle), (wing, ""), "up")
    s.stiffen(s.panel("Second deck", Category.TWEEN_DECK, (second_edge, second), (wing, passage)))
    s.stiffen(s.panel("Sheer", Category.SHEER_STRAKE, (second, _DECK_EDGE), (passage, SEA)), "Side")
    _inner_hull(s, "Upper inner hull", (second_edge, hatch), (passage, hold))
    s.stiffen(s.panel("Deck", Category.DECK, (hatch, _DECK_EDGE), (passage, AIR)))
    s.stiffen(s.panel("Coaming", Category.HATCH_COAMING, (hatch, top), (AIR, hold)))
    s.panel("Coaming top", Category.HATCH_COAMING, (top, lip), (AIR, hold))
    s.transverse("Side web", Category.WEB_FRAME, [_MARGIN_TOP, flat, second, second_edge], wing)
    crown = s.corner("Crown", 0, d[dim.DEPTH])
    _bulkheads(s, [_CENTRE_TOP, _MARGIN_TOP, hatch, crown], hold)


def _barge(s: Sketch) -> None:
    d, tank = s.given, s.space("tank", SpaceType.VOID)
    _bottom_shell(s, tank)
    crown = s.corner("Crown", 0, d[dim.DEPTH] + d[dim.CAMBER], dim.CAMBER)
    _side(s, "Side", (_BILGE_TOP, _DECK_EDGE), tank)
    s.in_step(s.panel("Deck", Category.DECK, (crown, _DECK_EDGE), (tank, AIR)))
    bulkheads = {"Centre bulkhead": (_KEEL, crown)}
    for number, y_m in enumerate(d.girders_m, start=1):
        top_m = d[dim.DEPTH] + d[dim.CAMBER] * (1 - y_m / d.side_m)
        bulkheads[f"Side bulkhead {number}"] = (
            s.on_bottom(f"Bulkhead {number} foot", y_m),
            s.corner(f"Bulkhead {number} top", y_m, top_m, dim.CAMBER),
        )
    for name, ends in bulkheads.items():
        s.stiffen(s.panel(name, Category.LONGITUDINAL_BULKHEAD, ends, (tank, tank)))
    s.transverse("Floor", Category.FLOOR, [_KEEL, _BILGE_FOOT], tank)
    s.transverse("Side web", Category.WEB_FRAME, [_BILGE_TOP, _DECK_EDGE], tank)
    s.transverse("Deck beam", Category.WEB_FRAME, [crown, _DECK_EDGE], tank)
    _bulkheads(s, [_KEEL, _BILGE_FOOT, _BILGE_TOP, _DECK_EDGE, crown], tank)
