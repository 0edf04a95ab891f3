"""The words that people use for the closed lists of terms."""

import re
from collections.abc import Mapping
from functools import lru_cache

from importers.files.sheet import Cell
from importers.log import Unreadable
from importers.values import is_nothing, plain, text
from monitor.vocabulary.terms import (
    Category,
    Coating,
    Part,
    ReadingKind,
    RepairKind,
    RuleSet,
    ShipType,
    Side,
    SpaceType,
    SurveyType,
    Zone,
)

BOTH_SIDES = "P/S"
_SHORT = {
    "plate": "plating", "plates": "plating", "plt": "plating", "pl": "plating",
    "bhd": "bulkhead", "bkhd": "bulkhead", "bulkheads": "bulkhead",
    "long": "longitudinal", "longi": "longitudinal", "longl": "longitudinal",
    "longs": "longitudinal", "longis": "longitudinal", "longitudinals": "longitudinal",
    "trans": "transverse", "transv": "transverse", "stiff": "stiffener", "stiffeners": "stiffener",
    "bkt": "bracket", "brackets": "bracket", "girders": "girder", "floors": "floor",
    "frames": "frame", "btm": "bottom", "dk": "deck", "tk": "tank", "center": "centre",
    "sheerstrake": "sheer strake", "shear": "sheer", "tanktop": "tank top",
}  # fmt: skip


@lru_cache(maxsize=8192)
def word_key(words: str) -> str:
    """Lower-case words, with abbreviations written out and initials closed up."""
    closed = re.sub(r"\b([a-z])\.(?=[a-z]\b)", r"\1", plain(words))
    return " ".join(_SHORT.get(word, word) for word in re.findall(r"[^\W_]+", closed))


class Words:
    """Terms, each with a pattern for its other spellings."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self._patterns = {
            str(term): re.compile(f"{re.escape(word_key(term))}|{pattern}")
            for term, pattern in spellings.items()
        }

    def find(self, cell: Cell) -> str:
        """The term, or "" if the cell is none of them."""
        key = word_key(text(cell))
        return next((term for term, it in self._patterns.items() if key and it.fullmatch(key)), "")

    def __call__(self, cell: Cell) -> str:
        term = self.find(cell)
        if term or is_nothing(cell):
            return term
        raise Unreadable(f". Write one of: {', '.join(self._patterns)}.")


SIDES = Words(
    {
        Side.PORT: "port(?: ?side)?|ps|prt|bb",
        Side.STARBOARD: "(?:starboard|stbd|stb|stbrd)(?: ?side)?|sb|ss",
        Side.CENTRE: "centre(?: ?line)?|centerline|c ?l|ctr|cntr|mid(?:dle)?",
        BOTH_SIDES: "(?:p|port) (?:and )?(?:s|stbd|stb|starboard)|s p|both(?: sides)?",
    }
)
PARTS = Words(
    {
        Part.PLATE: "p",
        Part.WEB: "w|web plating",
        Part.FLANGE: "f|flg|face(?: plating| flat| bar)?|faceplate",
    }
)
KINDS = Words(
    {
        ReadingKind.GENERAL: "(?:general|uniform)(?: corrosion| wastage)?",
        ReadingKind.PITTING: "pits?|pitted",
        ReadingKind.EDGE: "edge corrosion",
        ReadingKind.GROOVING: "grooved?",
    }
)
REPAIRS = Words(
    {
        RepairKind.RENEWAL: "renew(?:ed)?|insert(?: plating)?|replaced"
        "|crop(?:ped)? and renew(?:ed)?",
        RepairKind.DOUBLER: "doubl(?:er|ing) plating|doubling|doubled",
    }
)
COATINGS = Words(
    {
        Coating.GOOD: "g",
        Coating.FAIR: "f",
        Coating.POOR: "p",
        Coating.NONE: "np|no (?:coating|protection)|uncoated|not coated",
    }
)
ZONES = Words(
    {
        Zone.DECK: "deck zone|top",
        Zone.NEUTRAL_AXIS: "neutral(?: axis)?(?: zone)?|side",
        Zone.BOTTOM: "bottom zone",
    }
)
SURVEY_TYPES = Words(
    {
        SurveyType.INTERMEDIATE: r".*\b(?:intermediate|interim)\b.*|is ?\d?",
        SurveyType.SPECIAL: r".*\b(?:special|renewal)\b.*|ss ?(?:no )?\d?",
        SurveyType.ANNUAL: r".*\bannual\b.*|as",
        SurveyType.OTHER: ".+",
    }
)
SHIP_TYPES = Words(
    {
        ShipType.BULK_CARRIER: r".*\bbulk ?carrier\b.*|bulk(?:er)?|bc|dsbc|ore carrier",
        ShipType.OIL_TANKER: r"(?:double hull |single hull )?(?:crude |products? )?(?:oil )?tanker"
        r"|crude(?: oil)? carrier|ot|dht|vlcc",
        ShipType.CONTAINER_SHIP: "container ?(?:ship|vessel|carrier)?|box ?ship",
        ShipType.OTHER: "general(?: cargo)?(?: ship)?",
    }
)
RULE_SETS = Words(
    {
        RuleSet.CSR: "(?:iacs )?(?:h ?csr|csr(?: ?h| bc (?:and )?ot)?)|harmoni[sz]ed csr"
        "|common structural rules",
        RuleSet.CSR_BC: "csr ?(?:b|bc|(?:for )?bulk carriers?)",
        RuleSet.CSR_OT: "csr ?(?:t|ot|dhot|(?:for )?(?:oil )?tankers?)",
        RuleSet.GROSS: "(?:non|pre|not) ?csr|gross scantlings?",
    }
)
SPACE_TYPES = Words(
    {
        SpaceType.BALLAST_TANK: "(?:water |segregated )?ballast(?: water)?(?: tank)?|wbt?|sbt",
        SpaceType.BILGE_TANK: "bilge|drain(?: storage)? tank",
        SpaceType.CHAIN_LOCKER: "chain lockers",
        SpaceType.CARGO_OIL_TANK: "cargo tank|cargo oil|cot",
        SpaceType.SLOP_TANK: "slops?",
        SpaceType.DRY_BULK_HOLD: "(?:dry )?bulk(?: cargo)?(?: hold)?",
        SpaceType.CONTAINER_HOLD: "containers?",
        SpaceType.CARGO_HOLD: "hold|general cargo hold",
        SpaceType.FUEL_OIL_TANK: "(?:fuel|diesel|bunker|h?fo)(?: oil)?(?: tank)?|fot",
        SpaceType.LUBE_OIL_TANK: "(?:lube?|lubricating|lo)(?: oil)?(?: tank)?",
        SpaceType.FRESH_WATER_TANK: "(?:fresh ?water|fw)(?: tank)?|fwt",
        SpaceType.VOID: "void space|cofferdam",
        SpaceType.PIPE_TUNNEL: "duct keel|pipe duct",
        SpaceType.DRY_SPACE: "dry|stores?",
        SpaceType.MACHINERY_SPACE: "engine room|machinery",
        SpaceType.PUMP_ROOM: "pumproom",
        SpaceType.ACCOMMODATION: "accommodation space",
        SpaceType.SEA: "sea ?water",
        SpaceType.ATMOSPHERE: "(?:open )?air|weather",
    }
)

_PLATING = "(?: plating| strake)?"
_CATEGORY_WORDS: dict[str, str] = {
    Category.KEEL: f"(?:flat )?keel{_PLATING}",
    Category.BOTTOM: f"bottom(?: shell)?{_PLATING}",
    Category.BILGE: f"bilge{_PLATING}",
    Category.SIDE_SHELL: f"side(?: shell)?{_PLATING}|wind (?:and )?water{_PLATING}",
    Category.SHEER_STRAKE: "sheer(?: strake)?(?: plating)?",
    Category.DECK: f"(?:main |upper |strength |weather )?deck{_PLATING}"
    "|deck stringer(?: plating)?|stringer plating",
    Category.CROSS_DECK: "cross deck(?: strips?)?(?: plating)?",
    Category.TWEEN_DECK: f"(?:tween|second|lower) ?deck{_PLATING}",
    Category.SUPERSTRUCTURE_DECK: f"(?:superstructure|forecastle|poop) deck{_PLATING}",
    Category.SUPERSTRUCTURE_BULKHEAD: "deckhouse bulkhead",
    Category.INNER_BOTTOM: f"(?:inner bottom|tank top){_PLATING}",
    Category.INNER_HULL: f"inner (?:hull|side|skin|shell){_PLATING}",
    Category.HOPPER: f"hopper(?: side)?(?: tank)?(?: slop(?:ing|ed?))?{_PLATING}",
    Category.TOPSIDE: f"(?:top ?side(?: tank)?|tst)(?: slop(?:ing|ed?)| bottom)?{_PLATING}",
    Category.LONGITUDINAL_BULKHEAD: f"(?:longitudinal bulkhead|lbhd){_PLATING}",
    Category.LONGITUDINAL_GIRDER: "(?:(?:side|centre|deck|bottom|double bottom|longitudinal) )?"
    "girder(?: plating)?",
    Category.STRINGER: "(?:side|horizontal) stringer",
    Category.LONGITUDINAL: "(?:[a-z]+ )*longitudinal(?: stiffener)?",
    Category.TRANSVERSE_BULKHEAD: f"(?:transverse bulkhead|tbhd){_PLATING}",
    Category.CORRUGATED_BULKHEAD: "corrugated(?: transverse)? bulkhead(?: plating)?|corrugation",
    Category.LOWER_STOOL: "lower stool plating",
    Category.UPPER_STOOL: "upper stool plating",
    Category.FLOOR: "(?:solid |watertight |wt |double bottom )?floor(?: plating)?",
    Category.WEB_FRAME: "(?:transverse )?web (?:frame|ring)(?: plating)?|transverse web"
    "|(?:deck|side|bottom) transverse",
    Category.HOLD_FRAME: "(?:side|main|shell|side shell|cargo hold) frame",
    Category.BRACKET: "(?:upper|lower|end|tripping) bracket",
    Category.STIFFENER: "(?:web|vertical|horizontal) stiffener",
    Category.HATCH_COVER: "hatch ?cover(?: top)?(?: plating)?",
    Category.HATCH_COVER_STIFFENER: "hatchcover stiffener",
    Category.HATCH_COAMING: "(?:hatch )?(?:side |end )?coamings?(?: plating)?",
    Category.COAMING_STAY: "(?:hatch )?coaming (?:stays?|bracket)",
    Category.OTHER: "misc|miscellaneous",
}
CATEGORIES = Words(_CATEGORY_WORDS)


def category(cell: Cell) -> str:
    """A user's own category is kept, in lower case."""
    return "" if is_nothing(cell) else CATEGORIES.find(cell) or text(cell).lower()
