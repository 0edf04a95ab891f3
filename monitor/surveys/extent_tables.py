"""What UR Z7 and Z10 ask to be gauged at a survey."""

from dataclasses import dataclass
from enum import StrEnum, auto

from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.terms import SurveyType


class Regime(StrEnum):
    GENERAL = "Z7"
    DRY_CARGO_SHIP = "Z7.1"
    GAS_CARRIER = "Z7.2"
    TANKER = "Z10.1"
    BULK_CARRIER = "Z10.2"
    CHEMICAL_TANKER = "Z10.3"
    DOUBLE_HULL_TANKER = "Z10.4"
    DOUBLE_SKIN_BULK_CARRIER = "Z10.5"

    @property
    def enhanced(self) -> bool:
        """Under the enhanced survey programme."""
        return self.startswith("Z10")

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
_DUCT_KEEL = ("Duct keel or pipe tunnel, plating and internals", _CHOICE)
_PEAKS = ("Internals of the fore and aft peak ballast tanks", _CHOICE)
_S19 = ("The corrugated bulkhead under UR S19 (Annex III)", Area.S19_BULKHEAD)
_S31 = ("Side frames and brackets under UR S31 (Annex V)", Area.S31_FRAMES)
_AMIDSHIPS_DECK = ("One section of deck plating within 0.5 L amidships", Area.DECK_SECTIONS, 1, 1)
_THREE_AMIDSHIPS = ("Three transverse sections within 0.5 L amidships", Area.SECTIONS, 3, 3, 100)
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
    Regime.CHEMICAL_TANKER: _TANKER,
    Regime.GAS_CARRIER: (
        [
            (
                "One full-beam section of deck plating within 0.5 L amidships",
                Area.DECK_SECTIONS,
                1,
                1,
            ),
            _CLOSE_UP,
        ],
        [
            _TANKER_DECK,
            (
                "One transverse section within 0.5 L amidships, through any ballast tank",
                Area.SECTIONS,
                1,
                1,
            ),
            *(_SOME_WIND, _CLOSE_UP),
        ],
        _TANKER[2],
        [*_TANKER[3], _DUCT_KEEL],
    ),
    # Its Table I puts all hatch covers and coamings under close-up survey, and 2.2.4.4 gauges them.
    Regime.DRY_CARGO_SHIP: (
        [],
        [_AMIDSHIPS_DECK, _HATCHES, _CLOSE_UP],
        [
            (
                "Two transverse sections within 0.5 L amidships, in two cargo spaces",
                Area.SECTIONS,
                2,
                2,
                100,
            ),
            *(_BULK_DECK, _CARGO_WIND, _SOME_WIND, _HATCHES, _CLOSE_UP),
        ],
        [_THREE_AMIDSHIPS, _BULK_DECK, _BOTTOM, _DUCT_KEEL, _ALL_WIND, _HATCHES, _CLOSE_UP],
    ),
    Regime.TANKER: (
        [("One full-beam section of deck plating", Area.DECK_SECTIONS, 1, 0), _CLOSE_UP],
        *_TANKER[1:],
    ),
    Regime.GENERAL: (
        [],
        [_AMIDSHIPS_DECK],
        [
            ("Two transverse sections within 0.5 L amidships", Area.SECTIONS, 2, 2, 100),
            *(_HATCHES, _PEAKS),
            ("Over 100 m in length, exposed deck plating within 0.5 L amidships if asked", _CHOICE),
        ],
        [
            _THREE_AMIDSHIPS,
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
    table = regime.clause("Table 1" if regime is Regime.GENERAL else "Table II")
    suspect_clause = table if kind == SurveyType.SPECIAL else Regime.GENERAL.clause("3.2.4")
    found = [Requirement("Areas of substantial corrosion", Area.SUSPECT, suspect_clause)]
    rows: list[_Row] = []
    if kind == SurveyType.SPECIAL:
        rows = _SPECIAL[regime][min(period, 4) - 1]
    elif kind == SurveyType.INTERMEDIATE and regime.enhanced and period >= 3:
        # Past ten years of age, it repeats the last special survey.
        rows = _SPECIAL[regime][min(period - 1, 4) - 1]
        table = regime.clause(f"{'4.2.3.1' if period == 3 else '4.2.4.1'} and Table II")
    elif kind == SurveyType.INTERMEDIATE and regime is Regime.DRY_CARGO_SHIP and period >= 4:
        # Past fifteen years, it does so but for the bottom plates.
        rows = [row for row in _SPECIAL[regime][min(period - 1, 4) - 1] if row is not _BOTTOM]
        table = regime.clause("4.2.4.1 and Table II")
    elif kind == SurveyType.INTERMEDIATE and regime in _BULK_REGIMES and period == 2:
        rows, table = [_CLOSE_UP], regime.clause("4.2.2.3")
    found += [Requirement(row[0], row[1], table, *row[2:]) for row in rows]
    repeats_special = kind == SurveyType.INTERMEDIATE and period >= 3
    if regime is Regime.BULK_CARRIER and (kind == SurveyType.SPECIAL or repeats_special):
        words = "A sample of the frames in all holds and ballast tanks, and of bulkhead plating"
        found.append(Requirement(words, _CHOICE, regime.clause("2.4.6")))
    return found
