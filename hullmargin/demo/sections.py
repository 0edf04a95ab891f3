"""The port half of a transverse section, as strakes and longitudinals, for each kind of hull."""

import math
from collections import Counter
from dataclasses import dataclass, field

from hullmargin.demo import hull as h
from hullmargin.demo.hull import Hull
from monitor.vocabulary.terms import Category

Point = tuple[float, float]  # y to port and z up, in metres
_STRAKE_M = 3.2  # the widest plate that the yard rolls
_LETTERS = "ABCDEFGHJLMNPQRTUVW"  # K is the keel and S the sheer strake
_SHELL = ("Bottom", "Bilge", "Side")


@dataclass(frozen=True)
class Strake:
    name: str
    category: Category
    start: Point
    end: Point
    thickness_mm: float
    strength: str
    spaces: tuple[str, str]
    radius_m: float | None = None
    framed: bool = False  # stiffened by transverse frames
    centre: bool = False

    @property
    def breadth_m(self) -> float:
        return self.radius_m * math.pi / 2 if self.radius_m else math.dist(self.start, self.end)


@dataclass(frozen=True)
class Longitudinal:
    name: str
    foot: Point
    towards: Point
    profile: str
    space: str
    on: Strake


@dataclass
class Outline:
    hull: Hull
    strakes: list[Strake] = field(default_factory=list)
    longitudinals: list[Longitudinal] = field(default_factory=list)
    hopper_top_m: float = 0.0
    frame_top_m: float = 0.0  # where hold frames meet the topside tank
    hatch_half_m: float = 0.0
    _letters: Counter[str] = field(default_factory=Counter)
    _numbers: Counter[str] = field(default_factory=Counter)

    def plating(
        self,
        name: str,
        category: Category,
        line: tuple[Point, Point],
        thickness_mm: float,
        spaces: tuple[str, str],
        *,
        radius_m: float | None = None,
        framed: bool = False,
        centre: bool = False,
    ) -> list[Strake]:
        """Lay a run of plating in strakes of equal breadth, lettered on from the last."""
        count = 1 if radius_m else math.ceil(round(math.dist(*line) / _STRAKE_M, 6))
        steel, laid = self.hull.steel, []
        for at in range(count):
            start, end = _along(line, at / count), _along(line, (at + 1) / count)
            upper = max(start[1], end[1]) > 0.8 * self.hull.depth_m
            strength = steel.upper_strength if upper else steel.lower_strength
            title = f"{name} {self._letter(name)}"
            laid.append(
                Strake(
                    title,
                    category,
                    start,
                    end,
                    thickness_mm,
                    strength,
                    spaces,
                    radius_m,
                    framed,
                    centre,
                )
            )
        self.strakes += laid
        return laid

    def stiffen(
        self, name: str, run: list[Strake], profile: str, *, left: bool, bays: int = 0
    ) -> None:
        """Space longitudinals evenly along a run, to the left or right of its direction."""
        line = (run[0].start, run[-1].end)
        length_m = math.dist(*line)
        bays = bays or max(2, math.ceil(length_m / self.hull.stiffener_spacing_m - 0.15))
        turn = (1 if left else -1) / length_m
        normal = (-(line[1][1] - line[0][1]) * turn, (line[1][0] - line[0][0]) * turn)
        for at in range(1, bays):
            foot = _along(line, at / bays)
            towards = (round(foot[0] + normal[0], 4), round(foot[1] + normal[1], 4))
            self.stiffener(name, run[at * len(run) // bays], foot, towards, profile)

    def stiffener(self, name: str, on: Strake, foot: Point, towards: Point, profile: str) -> None:
        self._numbers[name] += 1
        title = f"{name} L{self._numbers[name]}"
        self.longitudinals.append(Longitudinal(title, foot, towards, profile, on.spaces[0], on))

    def _letter(self, name: str) -> str:
        if name in ("Keel", "Sheer"):
            return name[0]
        family = "shell" if name in _SHELL else name
        self._letters[family] += 1
        return _LETTERS[self._letters[family] - 1]


def _along(line: tuple[Point, Point], share: float) -> Point:
    (y1, z1), (y2, z2) = line
    return round(y1 + (y2 - y1) * share, 4), round(z1 + (z2 - z1) * share, 4)


def outline(hull: Hull) -> Outline:
    drawn = Outline(hull)
    {"bulk carrier": _bulk_carrier, "tanker": _tanker}.get(hull.form, _open_ship)(drawn)
    return drawn


def _double_bottom(drawn: Outline, tank: str, cargo: str, half_m: float, every: int) -> Point:
    """Keel to bilge, and the inner bottom out to about `half_m`. Returns where that ends.

    A girder takes the place of one pair of longitudinals in `every`.
    """
    hull, steel = drawn.hull, drawn.hull.steel
    side, top, step = hull.breadth_m / 2, hull.double_bottom_m, hull.stiffener_spacing_m
    radius, edge = _bilge_radius_m(hull), round(half_m / step)
    wet, keel = (tank, h.SEA), round(1.5 * step, 4)
    keel_line = ((-keel, 0.0), (keel, 0.0))
    drawn.plating("Keel", Category.KEEL, keel_line, steel.bottom + 1.5, wet, centre=True)
    keel_plate = drawn.strakes[-1]
    bottom = drawn.plating(
        "Bottom", Category.BOTTOM, ((keel, 0), (side - radius, 0)), steel.bottom, wet
    )
    bilge = ((side - radius, 0.0), (side, radius))
    drawn.plating("Bilge", Category.BILGE, bilge, steel.bottom + 0.5, wet, radius_m=radius)
    end = (round(edge * step, 4), top)
    inner = drawn.plating(
        "Inner bottom", Category.INNER_BOTTOM, ((0, top), end), steel.inner_bottom, (tank, cargo)
    )
    girders = sorted({*range(0, edge - 1, every), edge})
    for at in range(max(int((side - radius) / step + 0.7), edge + 1)):
        y = round(at * step, 4)
        if at in girders:
            name = f"Girder {girders.index(at)}" if at else "Centre girder"
            line = ((y, 0.0), (y, top))
            thickness_mm = steel.girder + (0 if at else 2)
            web = Strake(
                name, Category.LONGITUDINAL_GIRDER, *line, thickness_mm, steel.lower_strength,
                (tank, ""), centre=not at,
            )  # fmt: skip
            drawn.strakes.append(web)
            drawn.stiffen(name, [web], _flat_bar(hull), left=True, bays=3)
            continue
        under = next(
            (strake for strake in bottom if strake.start[0] <= y <= strake.end[0]), keel_plate
        )
        if y < side - radius:
            drawn.stiffener("Bottom", under, (y, 0), (y, 1), steel.bottom_profile)
        if at < edge:
            over = next(strake for strake in inner if y <= strake.end[0])
            drawn.stiffener("Inner bottom", over, (y, top), (y, top - 1), steel.bottom_profile)
    return end


def _flat_bar(hull: Hull) -> str:
    return "FB 200x16" if hull.frames_to_web * hull.frame_spacing_m > 3.5 else "FB 150x13"


def _bilge_radius_m(hull: Hull) -> float:
    hoppers = hull.form in ("bulk carrier", "tanker")
    return round(hull.double_bottom_m - 0.2, 1) if hoppers else hull.double_bottom_m


def _side(drawn: Outline, low_m: float, high_m: float, space: str, extra_mm: float = 0) -> None:
    side, steel = drawn.hull.breadth_m / 2, drawn.hull.steel
    line = ((side, low_m), (side, high_m))
    run = drawn.plating("Side", Category.SIDE_SHELL, line, steel.side + extra_mm, (space, h.SEA))
    drawn.stiffen("Side", run, steel.side_profile, left=True)


def _sheer(drawn: Outline, low_m: float, space: str, thickness_mm: float) -> None:
    hull = drawn.hull
    line = ((hull.breadth_m / 2, low_m), (hull.breadth_m / 2, hull.depth_m))
    run = drawn.plating("Sheer", Category.SHEER_STRAKE, line, thickness_mm, (space, h.SEA))
    # No girder or stringer stands at this seam, so a longitudinal does.
    y, z = line[0][0], round(low_m + 0.1, 4)
    drawn.stiffener("Side", run[0], (y, z), (y - 1, z), hull.steel.side_profile)
    drawn.stiffen("Side", run, hull.steel.deck_profile, left=True)


def _bulk_carrier(drawn: Outline) -> None:
    hull, steel = drawn.hull, drawn.hull.steel
    side, depth = hull.breadth_m / 2, hull.depth_m
    foot = _double_bottom(drawn, h.DOUBLE_BOTTOM, h.BULK_HOLD, 0.72 * side, every=4)
    drawn.hopper_top_m = hopper = round(foot[1] + side - foot[0], 2)
    drawn.hatch_half_m = hatch = round(0.47 * side, 2)
    deck_edge, knuckle = (hatch, round(depth + side / 30, 2)), (hatch, round(depth - 0.4, 2))
    drawn.frame_top_m = topside = round(knuckle[1] - (side - hatch) * math.tan(math.pi / 6), 2)
    lower, upper = (h.DOUBLE_BOTTOM, h.BULK_HOLD), (h.TOPSIDE_TANK, h.BULK_HOLD)

    _side(drawn, _bilge_radius_m(hull), hopper, h.DOUBLE_BOTTOM)
    between = ((side, hopper), (side, topside))
    spaces = (h.BULK_HOLD, h.SEA)
    drawn.plating("Side", Category.SIDE_SHELL, between, steel.side + 3, spaces, framed=True)
    _side(drawn, topside, depth - 2.2, h.TOPSIDE_TANK, extra_mm=0.5)
    _sheer(drawn, depth - 2.2, h.TOPSIDE_TANK, steel.deck - 1)
    run = drawn.plating(
        "Hopper", Category.HOPPER, (foot, (side, hopper)), steel.inner_bottom - 1, lower
    )
    drawn.stiffen("Hopper", run, steel.side_profile, left=False)
    run = drawn.plating(
        "Topside", Category.TOPSIDE, ((side, topside), knuckle), steel.inner_side, upper
    )
    drawn.stiffen("Topside", run, steel.side_profile, left=False)
    drawn.plating("Topside", Category.TOPSIDE, (knuckle, deck_edge), steel.deck - 2, upper)
    line = (deck_edge, (side, depth))
    run = drawn.plating("Deck", Category.DECK, line, steel.deck, (h.TOPSIDE_TANK, h.AIR))
    drawn.stiffen("Deck", run, steel.deck_profile, left=False)


def _tanker(drawn: Outline) -> None:
    hull, steel = drawn.hull, drawn.hull.steel
    side, depth = hull.breadth_m / 2, hull.depth_m
    inner = round(side - hull.double_bottom_m, 2)
    foot = _double_bottom(drawn, h.BALLAST_TANK, h.CARGO_TANK, 0.76 * side, every=10)
    drawn.hopper_top_m = hopper = round(foot[1] + 1.2 * (inner - foot[0]), 2)
    crown, deck_edge = (0.0, round(depth + side / 25, 2)), (side, depth)
    inner_top = _along((crown, deck_edge), inner / side)
    boundary = (h.BALLAST_TANK, h.CARGO_TANK)

    run = drawn.plating(
        "Hopper", Category.HOPPER, (foot, (inner, hopper)), steel.inner_bottom, boundary
    )
    drawn.stiffen("Hopper", run, steel.bottom_profile, left=False)
    _side(drawn, _bilge_radius_m(hull), hopper, h.BALLAST_TANK)
    levels = [hopper, round((hopper + depth) / 2 - 1, 2)]
    _side(drawn, levels[0], levels[1], h.BALLAST_TANK)
    _side(drawn, levels[1], depth - 2.6, h.BALLAST_TANK)
    _sheer(drawn, depth - 2.6, h.BALLAST_TANK, steel.deck)
    for low, high, extra_mm in ((levels[0], levels[1], 1), (levels[1], inner_top[1], 0)):
        line = ((inner, low), (inner, high))
        run = drawn.plating(
            "Inner hull", Category.INNER_HULL, line, steel.inner_side + extra_mm, boundary
        )
        drawn.stiffen("Inner hull", run, steel.side_profile, left=False)
        line = ((inner, low), (side, low))
        run = drawn.plating(
            "Stringer", Category.STRINGER, line, steel.girder - 1, (h.BALLAST_TANK, "")
        )
        drawn.stiffen("Stringer", run, _flat_bar(hull), left=False)
    line = ((0.0, hull.double_bottom_m), crown)
    run = drawn.plating(
        "Centre bulkhead", Category.LONGITUDINAL_BULKHEAD, line, steel.inner_side + 1,
        (h.CARGO_TANK, h.CARGO_TANK), centre=True,
    )  # fmt: skip
    drawn.stiffen("Centre bulkhead", run, steel.side_profile, left=False)
    for line, space in (
        ((crown, inner_top), h.CARGO_TANK),
        ((inner_top, deck_edge), h.BALLAST_TANK),
    ):
        run = drawn.plating("Deck", Category.DECK, line, steel.deck, (space, h.AIR))
        drawn.stiffen("Deck", run, steel.deck_profile, left=False)


def _open_ship(drawn: Outline) -> None:
    """Wide hatches between two wing boxes, with a continuous coaming on each."""
    hull, steel = drawn.hull, drawn.hull.steel
    side, depth = hull.breadth_m / 2, hull.depth_m
    cargo = h.CONTAINER_HOLD if hull.form == "container ship" else h.CARGO_HOLD
    inner, top = _double_bottom(drawn, h.DOUBLE_BOTTOM, cargo, 0.87 * side, every=6)
    drawn.hatch_half_m = inner
    second = round(depth - min(3.1, depth / 4), 2)
    middle = round((top + second) / 2, 2)

    for low, high, below in ((top, middle, h.DOUBLE_BOTTOM), (middle, second, "")):
        _side(drawn, low, high, h.WING_TANK)
        line = ((inner, low), (inner, high))
        run = drawn.plating(
            "Inner hull", Category.INNER_HULL, line, steel.inner_side, (h.WING_TANK, cargo)
        )
        drawn.stiffen("Inner hull", run, steel.side_profile, left=False)
        line = ((inner, low), (side, low))
        run = drawn.plating("Stringer", Category.STRINGER, line, steel.girder, (h.WING_TANK, below))
        drawn.stiffen("Stringer", run, _flat_bar(hull), left=True)
    line = ((inner, second), (side, second))
    run = drawn.plating(
        "Second deck", Category.TWEEN_DECK, line, steel.girder + 1, (h.WING_TANK, h.PASSAGE)
    )
    drawn.stiffen("Second deck", run, steel.side_profile, left=False)
    line = ((side, second), (side, depth))
    run = drawn.plating("Sheer", Category.SHEER_STRAKE, line, steel.deck - 4, (h.PASSAGE, h.SEA))
    drawn.stiffen("Side", run, steel.deck_profile, left=True)
    line = ((inner, second), (inner, depth))
    run = drawn.plating("Inner hull", Category.INNER_HULL, line, steel.deck - 4, (h.PASSAGE, cargo))
    drawn.stiffen("Inner hull", run, steel.deck_profile, left=False)
    line = ((inner, depth), (side, depth))
    run = drawn.plating("Deck", Category.DECK, line, steel.deck, (h.PASSAGE, h.AIR))
    drawn.stiffen("Deck", run, steel.deck_profile, left=False)
    lip = (inner, round(depth + 1.7, 2))
    run = drawn.plating(
        "Coaming", Category.HATCH_COAMING, ((inner, depth), lip), steel.deck, (h.AIR, cargo)
    )
    drawn.stiffen("Coaming", run, steel.deck_profile, left=False)
    line = (lip, (round(inner + 0.012 * steel.deck, 4), lip[1]))
    drawn.plating("Coaming", Category.HATCH_COAMING, line, steel.deck, (h.AIR, cargo))
