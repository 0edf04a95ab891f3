"""What UR Z7 and Z10 ask to be gauged at a survey, and how, around substantial corrosion."""

from dataclasses import dataclass
from enum import StrEnum, auto

from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.terms import Category, SurveyType


class Regime(StrEnum):
    GENERAL = "Z7"
    TANKER = "Z10.1"
    BULK_CARRIER = "Z10.2"
    DOUBLE_HULL_TANKER = "Z10.4"
    DOUBLE_SKIN_BULK_CARRIER = "Z10.5"

    def clause(self, number: str) -> Clause:
        return Clause(f"IACS UR {self}", number)


class Area(StrEnum):
    """The steel that a requirement is about."""

    SUSPECT = auto()
    SECTIONS = auto()
    DECK_SECTIONS = auto()
    WIND_AND_WATER_SECTIONS = auto()
    CARGO_DECK = auto()
    CARGO_BOTTOM = auto()
    CARGO_WIND_AND_WATER = auto()
    ALL_DECK = auto()
    ALL_KEEL = auto()
    ALL_WIND_AND_WATER = auto()
    HATCHES = auto()
    S19_BULKHEAD = auto()
    S31_FRAMES = auto()
    SURVEYORS_CHOICE = auto()  # no register can say which members these are


@dataclass(frozen=True)
class Requirement:
    words: str
    area: Area
    clause: Clause
    sections: int = 0
    amidships: int = 0  # how many of the sections must lie within 0.5 L amidships
    one_less_under_m: float = 0  # a shorter ship may be let off one section


_Row = tuple[str, Area] | tuple[str, Area, int, int] | tuple[str, Area, int, int, float]
_CHOICE = Area.SURVEYORS_CHOICE
_CLOSE_UP = ("The members under close-up survey", _CHOICE)
_SOME_WIND = ("Selected wind and water strakes outside the cargo length", _CHOICE)
_CARGO_WIND = ("All wind and water strakes in the cargo length", Area.CARGO_WIND_AND_WATER)
_ALL_WIND = ("All wind and water strakes, full length", Area.ALL_WIND_AND_WATER)
_BOTTOM = ("Every bottom plate in the cargo length", Area.CARGO_BOTTOM)
_BULK_DECK = ("Every deck plate in the cargo length, outside the line of hatches", Area.CARGO_DECK)
_TANKER_DECK = ("Every deck plate in the cargo length", Area.CARGO_DECK)
_HATCHES = ("All cargo hatch covers and coamings, plating and stiffeners", Area.HATCHES)
_PEAKS = ("Internals of the fore and aft peak ballast tanks", _CHOICE)
_S19 = ("The corrugated bulkhead under UR S19 (Annex III)", Area.S19_BULKHEAD)
_S31 = ("Side frames and brackets under UR S31 (Annex V)", Area.S31_FRAMES)
_THROUGH_BALLAST = "transverse sections, one through a ballast tank within 0.5 L amidships"

# By special survey: No. 1, No. 2, No. 3, and No. 4 onwards.
_BULK: tuple[list[_Row], ...] = (
    [],
    [
        ("Two sections of deck plating, outside the line of hatches", Area.DECK_SECTIONS, 2, 0),
        ("Wind and water strakes at two sections", Area.WIND_AND_WATER_SECTIONS, 2, 0),
        *(_SOME_WIND, _CLOSE_UP),
    ],
    [
        _BULK_DECK,
        ("Two transverse sections, one amidships", Area.SECTIONS, 2, 1),
        *(_CARGO_WIND, _SOME_WIND, _CLOSE_UP),
    ],
    [
        _BULK_DECK,
        ("Three transverse sections, one amidships", Area.SECTIONS, 3, 1),
        *(_BOTTOM, _ALL_WIND, _CLOSE_UP),
    ],
)
_TANKER: tuple[list[_Row], ...] = (
    [],
    [_TANKER_DECK, ("One transverse section", Area.SECTIONS, 1, 0), _SOME_WIND, _CLOSE_UP],
    [
        _TANKER_DECK,
        (f"Two {_THROUGH_BALLAST}", Area.SECTIONS, 2, 1),
        *(_CARGO_WIND, _SOME_WIND, _CLOSE_UP),
    ],
    [
        _TANKER_DECK,
        (f"Three {_THROUGH_BALLAST}", Area.SECTIONS, 3, 1),
        _BOTTOM,
        _ALL_WIND,
        _CLOSE_UP,
    ],
)
_SPECIAL: dict[Regime, tuple[list[_Row], ...]] = {
    Regime.BULK_CARRIER: ([], [*_BULK[1], _S31], [*_BULK[2], _S19, _S31], [*_BULK[3], _S19, _S31]),
    Regime.DOUBLE_SKIN_BULK_CARRIER: _BULK,
    Regime.DOUBLE_HULL_TANKER: _TANKER,
    Regime.TANKER: (
        [("One full-beam section of deck plating", Area.DECK_SECTIONS, 1, 0), _CLOSE_UP],
        *_TANKER[1:],
    ),
    Regime.GENERAL: (
        [],
        [("One section of deck plating within 0.5 L amidships", Area.DECK_SECTIONS, 1, 1)],
        [
            ("Two transverse sections within 0.5 L amidships", Area.SECTIONS, 2, 2, 100),
            *(_HATCHES, _PEAKS),
            ("Over 100 m in length, exposed deck plating within 0.5 L amidships if asked", _CHOICE),
        ],
        [
            ("Three transverse sections within 0.5 L amidships", Area.SECTIONS, 3, 3, 100),
            *(_HATCHES, _PEAKS),
            ("All exposed main deck plating, full length", Area.ALL_DECK),
            ("A sample of exposed superstructure deck plating", _CHOICE),
            ("Lowest and 'tween-deck strakes of cargo space bulkheads, with internals", _CHOICE),
            _ALL_WIND,
            ("All keel plates, full length", Area.ALL_KEEL),
            ("Bottom plates at cofferdams, the machinery space and aft ends of tanks", _CHOICE),
            ("Sea chests, and the shell at overboard discharges as the surveyor asks", _CHOICE),
        ],
    ),
}
_BULK_REGIMES = (Regime.BULK_CARRIER, Regime.DOUBLE_SKIN_BULK_CARRIER)


def requirements(regime: Regime, kind: str, period: int) -> list[Requirement]:
    """The minimum extent of a survey in the class period that special survey `period` ends."""
    general = regime is Regime.GENERAL
    table = regime.clause("Table 1" if general else "Table II")
    suspect_clause = table if kind == SurveyType.SPECIAL else Regime.GENERAL.clause("3.2.4")
    found = [Requirement("Areas of substantial corrosion", Area.SUSPECT, suspect_clause)]
    rows: list[_Row] = []
    if kind == SurveyType.SPECIAL:
        rows = _SPECIAL[regime][min(period, 4) - 1]
    elif kind == SurveyType.INTERMEDIATE and not general and period >= 3:
        # Past ten years of age, it repeats the last special survey.
        rows = _SPECIAL[regime][min(period - 1, 4) - 1]
        table = regime.clause(f"{'4.2.3.1' if period == 3 else '4.2.4.1'} and Table II")
    elif kind == SurveyType.INTERMEDIATE and regime in _BULK_REGIMES and period == 2:
        rows, table = [_CLOSE_UP], regime.clause("4.2.2.3")
    found += [Requirement(row[0], row[1], table, *row[2:]) for row in rows]
    repeats_special = kind == SurveyType.INTERMEDIATE and period >= 3
    if regime is Regime.BULK_CARRIER and (kind == SurveyType.SPECIAL or repeats_special):
        words = "A sample of the frames in all holds and ballast tanks, and of bulkhead plating"
        found.append(Requirement(words, _CHOICE, regime.clause("2.4.6")))
    return found


@dataclass(frozen=True)
class Pattern:
    """The further gauging that substantial corrosion calls for."""

    words: str
    clause: Clause
    adjacent: bool = False  # the plates round it are gauged too


def _patterns(
    regime: Regime, table: str, rows: list[tuple[int, tuple[Category, ...], str]]
) -> dict[str, Pattern]:
    return {
        category: Pattern(
            words, regime.clause(f"{table} Sheet {sheet}"), "adjacent plates" in words
        )
        for sheet, categories, words in rows
        for category in categories
    }


_C = Category
_BOTTOM_SHELL = (_C.KEEL, _C.BOTTOM, _C.BILGE)
_SIDE = (_C.SIDE_SHELL, _C.SHEER_STRAKE)
_BULKHEADS = (_C.TRANSVERSE_BULKHEAD, _C.CORRUGATED_BULKHEAD)
_PANELS = "5 points in each panel between longitudinals"
_THREE_BAYS = f"{_PANELS}, in three bays with the aft one, and at suction bell mouths"
_SQUARE_METRE = "5 points over 1 m2"
_STOOL = "5 points over 1 m between stiffeners, within 25 mm of the welds at foot and shelf"
_BANDS = f"{_SQUARE_METRE}, in bands at mid-height and at the top"
_WING = "1 point between each pair of stiffeners in three bays (every third pair lower down)"
_GIRDER = "A vertical line of at least 3 points, at both end floors and mid-tank"
_FLOOR = "5 points over 2 m2, at the ends and middle of three floors"
_LONGITUDINALS = "3 points across the web and 3 on the flange, on at least three longitudinals"
_BULK_LONGITUDINALS = (
    f"{_LONGITUDINALS}; under deck and in topside tanks, 5 points over 1 m on each"
)
_TANKER_DECK_BANDS = "3 points a plate, in two bands across the tank"
_TANKER_BULKHEADS: list[tuple[tuple[Category, ...], str]] = [
    ((_C.TRANSVERSE_BULKHEAD,), "5 points over 1 m, at three places across the tank"),
    ((_C.CORRUGATED_BULKHEAD,), f"{_SQUARE_METRE}, at each change of scantling"),
    ((_C.BRACKET,), "5 points over the bracket, on at least three brackets"),
    ((_C.STIFFENER,), "5 points along the web and 3 along the flange, on at least three"),
]
_BULK_TOPSIDES: list[tuple[tuple[Category, ...], str]] = [
    ((_C.DECK,), f"{_SQUARE_METRE}, here and on four adjacent plates"),
    ((_C.CROSS_DECK,), "5 points over 1 m between the stiffeners"),
    ((_C.HATCH_COVER,), "5 points in each of three bands, and at three places on each skirt"),
    ((_C.HATCH_COAMING,), "5 points in a lower and an upper band, on each side and end"),
    ((_C.TOPSIDE,), f"{_SQUARE_METRE}, low and high, in three bays"),
    ((_C.WEB_FRAME,), _SQUARE_METRE),
]
_PATTERNS: dict[Regime, dict[str, Pattern]] = {
    Regime.GENERAL: {},
    Regime.BULK_CARRIER: _patterns(
        Regime.BULK_CARRIER,
        "Table VIII",
        [
            (1, (*_BOTTOM_SHELL, *_SIDE), f"{_PANELS}, here and on four adjacent plates"),
            (1, (_C.LONGITUDINAL,), f"{_BULK_LONGITUDINALS} (Sheet 3)"),
            (2, (_C.LOWER_STOOL,), _STOOL),
            (2, _BULKHEADS, _BANDS),
            *((3, *row) for row in _BULK_TOPSIDES),
            (4, (_C.INNER_BOTTOM, _C.HOPPER), f"{_PANELS} over 1 m, here and on adjacent plates"),
            (4, (_C.LONGITUDINAL_GIRDER, _C.FLOOR), _SQUARE_METRE),
            (
                5,
                (_C.HOLD_FRAME,),
                "5 points on web and flange at both ends and mid-span, and within 25 mm of the "
                "welds to shell and hopper, on this frame and the next on each side",
            ),
        ],
    ),
    Regime.DOUBLE_SKIN_BULK_CARRIER: _patterns(
        Regime.DOUBLE_SKIN_BULK_CARRIER,
        "Table IV",
        [
            (1, (*_BOTTOM_SHELL, _C.INNER_BOTTOM, _C.HOPPER), _THREE_BAYS),
            (1, (_C.LONGITUDINAL,), f"{_BULK_LONGITUDINALS} (Sheet 2)"),
            (1, (_C.LONGITUDINAL_GIRDER,), _GIRDER),
            (1, (_C.FLOOR,), _FLOOR),
            *((2, *row) for row in _BULK_TOPSIDES),
            (3, (*_SIDE, _C.INNER_HULL), _WING),
            (3, (_C.STRINGER,), "2 points between each pair of stiffeners, in three bays"),
            (4, (_C.LOWER_STOOL,), _STOOL),
            (4, _BULKHEADS, _BANDS),
        ],
    ),
    Regime.DOUBLE_HULL_TANKER: _patterns(
        Regime.DOUBLE_HULL_TANKER,
        "Table IV",
        [
            (1, (*_BOTTOM_SHELL, _C.INNER_BOTTOM, _C.HOPPER), _THREE_BAYS),
            (1, (_C.LONGITUDINAL,), f"{_LONGITUDINALS}; fewer at deck and side (Sheets 2 to 4)"),
            (1, (_C.LONGITUDINAL_GIRDER,), _GIRDER),
            (1, (_C.FLOOR,), _FLOOR),
            (2, (_C.DECK,), _TANKER_DECK_BANDS),
            (2, (_C.WEB_FRAME,), f"{_SQUARE_METRE}, at the ends and middle of at least two webs"),
            (3, (*_SIDE, _C.INNER_HULL), _WING),
            (3, (_C.STRINGER,), "2 points between each pair of stiffeners, in three bays"),
            (4, (_C.LONGITUDINAL_BULKHEAD,), _WING),
            (5, (_C.LOWER_STOOL, _C.UPPER_STOOL), _STOOL),
            *((5, *row) for row in _TANKER_BULKHEADS),
        ],
    ),
    Regime.TANKER: _patterns(
        Regime.TANKER,
        "Table IV",
        [
            (1, _BOTTOM_SHELL, _THREE_BAYS),
            (1, (_C.LONGITUDINAL,), f"{_LONGITUDINALS}; fewer at deck and side (Sheets 2, 3)"),
            (1, (_C.LONGITUDINAL_GIRDER,), _GIRDER),
            (1, (_C.FLOOR,), _FLOOR),
            (2, (_C.DECK,), _TANKER_DECK_BANDS),
            (3, (*_SIDE, _C.LONGITUDINAL_BULKHEAD), _WING),
            (3, (_C.WEB_FRAME,), "5 points over 2 m2, at three places on each of three webs"),
            *((4, *row) for row in _TANKER_BULKHEADS),
            (4, (_C.STRINGER,), f"{_SQUARE_METRE}, at the ends and middle of every stringer"),
        ],
    ),
}
_GUIDANCE = Regime.GENERAL.clause("Table 2")
_PLATING = Pattern(f"{_SQUARE_METRE}, here and on adjacent plates", _GUIDANCE, adjacent=True)
_STIFFENER = Pattern("3 points in line across the web, and 3 across the flange", _GUIDANCE)


def extended_pattern(regime: Regime, category: str, *, plate: bool) -> Pattern:
    """The regime's own pattern for the category, or else the general guidance of UR Z7."""
    return _PATTERNS[regime].get(category, _PLATING if plate else _STIFFENER)
