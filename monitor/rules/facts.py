"""The facts that rule tables ask of a part: given as inputs, or settled by what else is known.

A fact's value in each row is its position among the fact's options, or NaN if it is not known.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from monitor.rules import asking, inputs, ship_facts
from monitor.rules.asking import Need, ask
from monitor.rules.layout import TOUCHING_M, Layout
from monitor.rules.steel import Answers, Steel, first_known, only
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.grades import split_grade
from monitor.vocabulary.inputs import Input
from monitor.vocabulary.profiles import ProfileKind
from monitor.vocabulary.terms import Category as C
from monitor.vocabulary.terms import Part, SpaceType

BOTTOM_SHELL = (C.KEEL, C.BOTTOM, C.BILGE)
SHELL = (*BOTTOM_SHELL, C.SIDE_SHELL, C.SHEER_STRAKE)
PRIMARY = (C.LONGITUDINAL_GIRDER, C.STRINGER, C.FLOOR, C.WEB_FRAME)
STIFFENERS = (C.LONGITUDINAL, C.STIFFENER, C.HOLD_FRAME, C.HATCH_COVER_STIFFENER)
_INTERNALS = (*PRIMARY, *STIFFENERS, C.BRACKET, C.COAMING_STAY, C.OTHER)
_LOW = (*BOTTOM_SHELL, C.INNER_BOTTOM, C.HOPPER, C.FLOOR, C.LOWER_STOOL)
_HIGH = (C.DECK, C.CROSS_DECK, C.TOPSIDE, C.UPPER_STOOL, C.HATCH_COAMING, C.COAMING_STAY)
_DECKS = (C.DECK, C.CROSS_DECK, C.TWEEN_DECK, C.SUPERSTRUCTURE_DECK, C.HATCH_COVER)
_UPRIGHT = (C.SIDE_SHELL, C.SHEER_STRAKE, C.SUPERSTRUCTURE_BULKHEAD, C.TRANSVERSE_BULKHEAD)
_BULKHEADS = (C.CORRUGATED_BULKHEAD, C.TRANSVERSE_BULKHEAD, C.LONGITUDINAL_BULKHEAD)
_CARGO_OIL = (SpaceType.CARGO_OIL_TANK, SpaceType.SLOP_TANK)
_FUEL = (SpaceType.FUEL_OIL_TANK, SpaceType.LUBE_OIL_TANK)
_TANKS = tuple(kind for kind in SpaceType if kind.endswith("tank"))


# Words that a table may use for several options at once.
GROUPS: dict[str, tuple[str, ...]] = {
    "shell": SHELL,
    "primary": PRIMARY,
    "bulkhead across": (C.TRANSVERSE_BULKHEAD, C.CORRUGATED_BULKHEAD, C.LOWER_STOOL, C.UPPER_STOOL),
    "bulkhead along": (C.LONGITUDINAL_BULKHEAD, C.INNER_HULL),
    "hatch": (C.HATCH_COVER, C.HATCH_COVER_STIFFENER, C.HATCH_COAMING, C.COAMING_STAY),
    "clad": ("clad in space 1", "clad in space 2"),
    "ballast": (SpaceType.BALLAST_TANK, SpaceType.BILGE_TANK, SpaceType.CHAIN_LOCKER),
    "cargo oil": _CARGO_OIL,
    "fuel": _FUEL,
    "bulk hold": (SpaceType.DRY_BULK_HOLD, SpaceType.CARGO_HOLD),
    "dry": (
        SpaceType.DRY_SPACE,
        SpaceType.MACHINERY_SPACE,
        SpaceType.PUMP_ROOM,
        SpaceType.ACCOMMODATION,
    ),
}
SPACE_TYPES = tuple(map(str, SpaceType))
_CARGO_SPACES = (*GROUPS["bulk hold"], *_CARGO_OIL, SpaceType.CONTAINER_HOLD)
_UNDER_DECK = re.compile(r"(?i)^\W*((main|upper|strength|under)\W*)?(deck|sheer)")
_LOW_OR_INNER = re.compile(r"(?i)^\W*(bottom|keel|bilge|hopper|inner|girder|bulkhead|tween)")


class Site:
    """Works out each part's position."""

    def __init__(self, steel: Steel) -> None:
        self.steel = steel
        self.layout = Layout(steel)
        self.is_a = steel.category.isin
        self._known: dict[str, Floats] = {}

    def fact(self, name: str) -> Floats:
        if name not in self._known:
            self._known[name] = np.asarray(FACTS[name].find(self), dtype=np.float64)
        return self._known[name]

    def chosen(self, wanted: Input) -> Floats:
        return self.steel.choice(wanted).places(wanted.choices)

    @cached_property
    def stiffener(self) -> Bools:
        rolled = self.steel.profile_is(*ProfileKind) & ~self.is_a(*PRIMARY)
        return self.is_a(*STIFFENERS) | rolled

    @cached_property
    def in_two_spaces(self) -> Bools:
        """A stiffener lies in one space: of two different ones, either could be meant."""
        one, two = self.steel.space_ids
        at_sea = [self.steel.space_type(face).isin(SpaceType.SEA) for face in (1, 2)]
        return np.asarray(self.stiffener & (np.abs(one - two) > 0) & ~at_sea[0] & ~at_sea[1])

    @cached_property
    def _one_space(self) -> Floats:
        """1 or 2 where both faces lie in that one of the member's spaces."""
        inside = self.is_a(*_INTERNALS) | self.stiffener
        # A corrugation's web and flange part two spaces, as a plane bulkhead does.
        inside |= self.steel.words("part").isin(Part.WEB, Part.FLANGE) & ~self.is_a(*_BULKHEADS)
        blank = [
            np.isnan(ids) | (self.stiffener & self.steel.space_type(face).isin(SpaceType.SEA))
            for face, ids in enumerate(self.steel.space_ids, start=1)
        ]
        return first_known(only(inside & blank[1], 1), only(inside & blank[0], 2))

    def on_face(self, face: int, of_space: Callable[[int], Floats]) -> Floats:
        return np.where(first_known(self._one_space, face) == 1, of_space(1), of_space(2))

    def space_id(self, face: int) -> Floats:
        return self.on_face(face, lambda listed: self.steel.space_ids[listed - 1])

    def space(self, face: int) -> Floats:
        kind = self.on_face(face, lambda listed: self.steel.space_type(listed).places(SPACE_TYPES))
        return only(~self.in_two_spaces, kind)

    def faces(self, face: int, *kinds: str) -> Answers:
        kind = self.fact(f"space_{face}")
        return only(~np.isnan(kind), np.isin(kind, [SPACE_TYPES.index(each) for each in kinds]))

    def either_faces(self, *kinds: str) -> Answers:
        return _either(self.faces(1, *kinds), self.faces(2, *kinds))

    def space_input(self, face: int, wanted: Input) -> Answers:
        return self.on_face(face, lambda listed: self.steel.space_number(listed, wanted))

    def heated(self, face: int, kinds: tuple[str, ...] = (*_CARGO_OIL, *_FUEL)) -> Answers:
        """Whether the space on that face is a heated tank of one of those kinds."""
        return first_known(
            only(self.faces(face, *kinds) == 0, 0), self.space_input(face, inputs.HEATED)
        )

    def _bounded_by(self, plates: Bools) -> Bools:
        """Whether each part's space is one that any of those plates faces."""
        return np.isin(self.space_id(1), [self.space_id(face)[plates] for face in (1, 2)])

    def _stands_on(self, plates: Answers, kinds: tuple[str, ...]) -> Answers:
        """Whether a stiffener stands on one of these plates, which bound tanks of those kinds."""
        may_be = (plates != 0) & (self.either_faces(*kinds) == 1)
        return first_known(self.layout.of_plate(plates), only(~self._bounded_by(may_be), 0))

    def heated_boundary(self) -> Answers:
        """For the harmonised rules: any heated oil tank, and a slop tank always."""
        hot = _either(self.fact("heated_1"), self.fact("heated_2"))
        hot = _either(hot, self.either_faces(SpaceType.SLOP_TANK))
        given = self.steel.number(inputs.HEATED_BOUNDARY)
        return first_known(given, self._stands_on(hot, (*_CARGO_OIL, *_FUEL)))

    def heated_cargo_boundary(self) -> Answers:
        """For CSR-OT, under which a heated fuel tank adds nothing to a stiffener."""
        hot = _either(self.heated(1, _CARGO_OIL), self.heated(2, _CARGO_OIL))
        on_cargo = self._stands_on(hot, _CARGO_OIL)
        on_fuel = self._stands_on(self.either_faces(*_FUEL), _FUEL)
        given = self.steel.number(inputs.HEATED_BOUNDARY)
        return first_known(only((on_cargo == 0) & (on_fuel != 0), 0), given, on_cargo)

    def top_3_m(self, face: int) -> Answers:
        deck = self.is_a(C.DECK, C.CROSS_DECK) & (self.either_faces(SpaceType.ATMOSPHERE) == 1)
        under_deck = np.unique([self.space_id(each)[deck] for each in (1, 2)])
        topped = first_known(
            self.space_input(face, inputs.WEATHER_TOP),
            only(np.isin(self.space_id(face), under_deck), 1),
        )
        below_m = self.layout.place("below_deck_m")
        depth_m = self.steel.everywhere(self.steel.ship.depth_m)
        deep = first_known(below_m, depth_m - self.layout.place("high_m")) >= 3
        return first_known(
            only(topped == 0, 0),
            self.steel.number(inputs.TOP_3_M),
            only(self.is_a(*_LOW) | deep, 0),
            only(deck | (below_m < 3), topped),
            self.layout.of_plate(only(deck, 1)),
            self.layout.of_plate(only(self.is_a(*_LOW), 0)),
        )

    def wind_and_water(self) -> Answers:
        low_m, high_m = self.layout.place("low_m"), self.layout.place("high_m")
        draught_m = self.steel.everywhere(self.steel.ship.draught_m)
        ballast_m = inputs.BALLAST_DRAUGHT.number(self.steel.ship.inputs)
        return first_known(
            self.steel.number(inputs.WIND_AND_WATER),
            only((low_m < draught_m) & ((high_m > ballast_m) | (high_m >= draught_m)), 1),
            only((low_m >= draught_m) | (high_m <= ballast_m) | self.is_a(*BOTTOM_SHELL), 0),
        )

    def hold_zone(self) -> Floats:
        upper, middle, stool = range(3)
        above_m = self.layout.place("above_topside_m")
        # Only a bulkhead tells the stool's zone from the middle.
        beneath = (above_m < 0) & ~self.is_a(*GROUPS["bulkhead across"])
        return first_known(
            self.chosen(inputs.HOLD_ZONE),
            only(self.is_a(C.LOWER_STOOL), stool),
            only(self.is_a(*_HIGH) | (above_m >= 0), upper),
            only(self.is_a(*_LOW, C.HOLD_FRAME) | beneath, middle),
        )

    def frame_zone(self) -> Floats:
        zone = self.chosen(inputs.FRAME_ZONE).copy()
        for column in ("label", "member"):
            names = self.steel.parts[column]
            named = names.str.contains("zone", case=False).to_numpy(dtype=bool)
            rows = np.flatnonzero(np.isnan(zone) & named)
            for place, letter in enumerate(inputs.FRAME_ZONE.choices if len(rows) else ()):
                ends = names.iloc[rows].str.contains(rf"\bzone\s*{letter}\W*$", case=False)
                zone[rows[ends.to_numpy(dtype=bool)]] = place
        return zone

    def face_plate(self) -> Answers:
        flange = self.steel.words("part").isin(Part.FLANGE)
        return first_known(
            self.steel.number(inputs.FACE_PLATE),
            only(~flange | ~self.is_a(""), flange & self.is_a(*PRIMARY)),
        )

    def weather_deck(self) -> Answers:
        return first_known(
            self.steel.number(inputs.WEATHER_DECK),
            only(~self.is_a("", C.SUPERSTRUCTURE_DECK), self.is_a(C.DECK, C.CROSS_DECK)),
        )

    def near_horizontal(self) -> Answers:
        slope_deg = self.layout.place("slope_deg")
        plate = self.steel.words("part").isin(Part.PLATE)
        return first_known(
            self.steel.number(inputs.NEAR_HORIZONTAL),
            only(self.is_a(*_DECKS, *_UPRIGHT), self.is_a(*_DECKS)),
            only(plate & (slope_deg >= 0), slope_deg <= 20),
        )

    def tank_top(self) -> Answers:
        sides = (*SHELL, *GROUPS["bulkhead across"], *GROUPS["bulkhead along"], C.FLOOR)
        return first_known(self.steel.number(inputs.TANK_TOP), only(self.is_a(*sides), 0))

    def strake(self) -> Floats:
        return first_known(self.chosen(inputs.STRAKE), self.layout.place("strake"))

    def gunwale(self) -> Answers:
        strake = self.fact("strake")
        outermost = only(~np.isnan(strake), strake == inputs.STRAKE.choices.index("outermost"))
        plate = np.where(self.is_a(C.DECK), outermost, self.is_a(C.SHEER_STRAKE))
        return first_known(
            self.steel.number(inputs.GUNWALE),
            self.layout.of_plate(only(~self.is_a(""), plate)),
            only(self.layout.place("below_deck_m") > 5, 0),
        )

    def material(self) -> Floats:
        by_grade = self.steel.words("grade").reworded(_material).places(inputs.MATERIAL.choices)
        return first_known(self.chosen(inputs.MATERIAL), by_grade)

    def flat_bar(self) -> Answers:
        """A missing profile is asked for only where the member is said to be at the gunwale."""
        in_doubt = ~self.steel.profile_is(*ProfileKind) & (self.steel.number(inputs.GUNWALE) == 1)
        return only(~in_doubt, self.steel.profile_is(ProfileKind.FLAT_BAR))

    def strength_deck(self) -> Answers:
        """Whether a longitudinal stands on the strength deck or the sheer strake."""
        # The top strake may be listed as side shell.
        may_be_sheer = self.is_a(C.SIDE_SHELL) & ~(self.layout.place("below_deck_m") > TOUCHING_M)
        plate = only(~self.is_a("", C.OTHER) & ~may_be_sheer, self.is_a(C.DECK, C.SHEER_STRAKE))
        by_name = self.steel.words("member").numbers(
            lambda name: (
                1 if _UNDER_DECK.match(name) else 0 if _LOW_OR_INNER.match(name) else np.nan
            )
        )
        return first_known(
            self.steel.number(inputs.STRENGTH_DECK),
            only(self.steel.number(inputs.GUNWALE) == 1, 1),
            self.layout.of_plate(plate),
            by_name,
        )

    def abs_column(self) -> str | None:
        inner_bottom = bool(self.is_a(C.INNER_BOTTOM).any())
        return ship_facts.abs_column(self.steel.ship, has_inner_bottom=inner_bottom)


def _material(grade: str) -> str:
    """Blank where the grade does not tell: carbon steel's addition is far too lax for the rest."""
    words = [grade, *re.split(r"\W+", grade)]
    hull_steel = any(split_grade(word) or re.fullmatch("(?i)[ABDEF]H", word) for word in words)
    stainless = re.search(r"(?i)stainless|duplex|\bSUS|(?<!\d)3(04|16|17)(LN?|Ti)?\b", grade)
    if "clad" in grade.casefold() or (stainless and hull_steel):
        return ""
    if stainless:
        return "stainless steel"
    return "carbon steel" if hull_steel or not grade.strip() else ""


def _either(one: Answers, two: Answers) -> Answers:
    return np.where((one == 1) | (two == 1), 1.0, one + two)


@dataclass(frozen=True)
class Fact:
    needs: tuple[Need, ...]  # what the user must give if it is not known
    find: Callable[[Site], Floats | Bools]
    options: tuple[str | bool, ...] = (False, True)


def _asked(wanted: Input, find: Callable[[Site], Floats | Bools]) -> Fact:
    return Fact((ask(wanted),), find, wanted.choices or (False, True))


def _given(wanted: Input, otherwise: Callable[[Site], Floats] | None = None) -> Fact:
    def find(site: Site) -> Floats:
        given = site.steel.number(wanted)
        return first_known(given, otherwise(site)) if otherwise else given

    return _asked(wanted, find)


def _face_facts(face: int) -> dict[str, Fact]:
    space = f"its Space {face}"
    ceiling = partial(Site.space_input, face=face, wanted=inputs.WOODEN_CEILING)
    typed = (asking.space(face), asking.SPACE_TYPE)
    facts = {
        "space": Fact(typed, partial(Site.space, face=face), SPACE_TYPES),
        "heated": Fact((ask(inputs.HEATED).of(space),), partial(Site.heated, face=face)),
        "top_3_m": _asked(inputs.TOP_3_M, partial(Site.top_3_m, face=face)),
        "wooden_ceiling": Fact((ask(inputs.WOODEN_CEILING).of(space),), ceiling),
    }
    return {f"{name}_{face}": fact for name, fact in facts.items()}


def _of_ship(
    needs: tuple[Need, ...],
    answer: Callable[[Site], str | bool | None],
    options: tuple[str | bool, ...] = (False, True),
) -> Fact:
    def find(site: Site) -> Floats:
        found = answer(site)
        return site.steel.everywhere(options.index(found) if found in options else None)

    return Fact(needs, find, options)


def _table(choices: str) -> tuple[Need, ...]:
    return (asking.column("Wastage table", asking.SHIP, choices),)


_CATEGORIES, _PARTS = tuple(map(str, C)), tuple(map(str, Part))
_SPACES = (asking.space(1), asking.space(2), asking.SPACE_TYPE)
FACTS: dict[str, Fact] = {
    **_face_facts(1),
    **_face_facts(2),
    "category": Fact(
        (asking.category(_CATEGORIES),), lambda s: s.steel.category.places(_CATEGORIES), _CATEGORIES
    ),
    "part": Fact(
        (asking.column("Part", about=asking.listed(_PARTS)),),
        lambda s: s.steel.words("part").places(_PARTS),
        _PARTS,
    ),
    "stiffener": Fact((asking.PROFILE,), lambda s: s.stiffener),
    "flat_bar": Fact((asking.PROFILE,), Site.flat_bar),
    "internal": Fact((asking.space(2),), lambda s: s.space_id(1) == s.space_id(2)),
    "tank_boundary": Fact(_SPACES, lambda s: s.either_faces(*_TANKS)),
    "in_hold": Fact(
        (asking.space(1), asking.SPACE_TYPE), lambda s: s.either_faces(*GROUPS["bulk hold"])
    ),
    "material": _asked(inputs.MATERIAL, Site.material),
    "face_plate": _asked(inputs.FACE_PLATE, Site.face_plate),
    "heated_boundary": _asked(inputs.HEATED_BOUNDARY, Site.heated_boundary),
    "heated_cargo_boundary": _asked(inputs.HEATED_BOUNDARY, Site.heated_cargo_boundary),
    "strength_deck": _asked(inputs.STRENGTH_DECK, Site.strength_deck),
    "in_cargo_space": Fact(
        (asking.space(1), asking.SPACE_TYPE), lambda s: s.either_faces(*_CARGO_SPACES)
    ),
    "wind_and_water": _asked(inputs.WIND_AND_WATER, Site.wind_and_water),
    "quay_contact": _given(inputs.QUAY_CONTACT, lambda s: only(s.is_a(*BOTTOM_SHELL), 0)),
    "locker_bottom": _given(inputs.LOCKER_BOTTOM),
    "hull_girder": _given(inputs.HULL_GIRDER, lambda s: s.layout.place("continuous")),
    "hold_zone": _asked(inputs.HOLD_ZONE, Site.hold_zone),
    "frame_zone": _asked(inputs.FRAME_ZONE, Site.frame_zone),
    "frame_bracket": Fact(
        (ask(inputs.FRAME_ZONE),), lambda s: s.is_a(C.BRACKET) & (s.fact("frame_zone") >= 0)
    ),
    "large_bulk_carrier": _of_ship(
        (asking.NOTATION, ask("Rule length (m)")),
        lambda s: ship_facts.large_bulk_carrier(s.steel.ship),
    ),
    "bulk_carrier": _of_ship(
        (asking.SHIP_TYPE,), lambda s: s.steel.is_bulk_carrier if s.steel.ship.ship_type else None
    ),
    "classed_nk": _of_ship(_table("classnk"), lambda s: ship_facts.classed_nk(s.steel.ship)),
    "weather_deck": _asked(inputs.WEATHER_DECK, Site.weather_deck),
    "near_horizontal": _asked(inputs.NEAR_HORIZONTAL, Site.near_horizontal),
    "tank_top": _asked(inputs.TANK_TOP, Site.tank_top),
    "strake": _asked(inputs.STRAKE, Site.strake),
    "gunwale": _asked(inputs.GUNWALE, Site.gunwale),
    "cover_skin": _asked(inputs.COVER_SKIN, lambda s: s.chosen(inputs.COVER_SKIN)),
    "cover_ship": _of_ship(
        (ask(inputs.COVER_SHIP),),
        lambda s: ship_facts.cover_ship(s.steel.ship),
        inputs.COVER_SHIP.choices,
    ),
    "abs_column": _of_ship(
        _table(
            "abs-i for a single bottom tanker, abs-ii for a bulk carrier, container ship or "
            "double bottom tanker, or abs-iii for a ship framed transversely or built before 1962"
        ),
        Site.abs_column,
        ship_facts.ABS_COLUMNS,
    ),
    "kr_class": _of_ship(
        _table(
            "kr-i for a ship of 90 m and over or for liquid cargo, built to KR's rules from "
            "1 July 1998; or else kr-ii"
        ),
        lambda s: ship_facts.table_column(s.steel.ship),
        ship_facts.KR_CLASSES,
    ),
}
