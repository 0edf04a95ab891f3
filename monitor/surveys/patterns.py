"""The further gauging that UR Z7 and Z10 ask for around substantial corrosion."""

from dataclasses import dataclass

from monitor.surveys.extent_tables import Regime
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.terms import Category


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
    Regime.CHEMICAL_TANKER: _patterns(
        Regime.CHEMICAL_TANKER,
        "Table IV",
        [
            (1, (*_BOTTOM_SHELL, _C.INNER_BOTTOM, _C.HOPPER), _THREE_BAYS),
            (1, (_C.LONGITUDINAL,), f"{_LONGITUDINALS}; fewer at deck and side (Sheets 2, 3)"),
            (1, (_C.LONGITUDINAL_GIRDER,), _GIRDER),
            (1, (_C.FLOOR,), _FLOOR),
            (2, (_C.DECK,), _TANKER_DECK_BANDS),
            (3, (*_SIDE, _C.INNER_HULL, _C.LONGITUDINAL_BULKHEAD), _WING),
            (3, (_C.WEB_FRAME,), "5 points over 2 m2, at three places on each of three webs"),
            (3, (_C.STRINGER,), "2 points between each pair of stiffeners, in three bays"),
            (4, (_C.LOWER_STOOL, _C.UPPER_STOOL), _STOOL),
            *((4, *row) for row in _TANKER_BULKHEADS),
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
# These print the same general guidance as UR Z7 Table 2.
_OWN_GUIDANCE = {Regime.DRY_CARGO_SHIP: "Table III", Regime.GAS_CARRIER: "Table V"}


def extended_pattern(regime: Regime, category: str, *, plate: bool) -> Pattern:
    """The regime's own pattern for the category, or else the general guidance."""
    if own := _PATTERNS.get(regime, {}).get(category):
        return own
    table = _OWN_GUIDANCE.get(regime)
    clause = regime.clause(table) if table else Regime.GENERAL.clause("Table 2")
    if plate:
        return Pattern(f"{_SQUARE_METRE}, here and on adjacent plates", clause, adjacent=True)
    return Pattern("3 points in line across the web, and 3 across the flange", clause)
