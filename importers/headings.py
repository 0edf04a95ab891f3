"""What a column's heading means."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from importers.values import UNIT_WORDS, plain

_T = "(?: thickness)?"
_ALLOWED = "(?:maximum|allowable|maximum allowable|allowable maximum)"
# Meaning: its usual heading, and a pattern for all its headings once `_key` has tidied them.
_HEADINGS: dict[str, tuple[str, str]] = {
    "member": (
        "Member",
        "(?:structural )?(?:member|element|component|structure)(?: name| id| description)?|name"
        "|(?:item )?description|item name|structural item|(?:plate|strake) position|strake"
        "|(?:structural )?component plating (?:and |or )?stiffeners?|plating stiffeners?",
    ),
    "item": ("Item", "items?(?: no| id)?|(?:plate |item )?no (?:or )?letter|plate (?:no|id)"),
    "side": ("Side", "side|ship side|p s|p s c|p c s|port starboard"),
    "part": ("Part", "(?:member )?part|web flange"),
    "point": ("Point", "(?:(?:measuring|measurement|gauging|reading) )?(?:point|spot)(?: no| id)?"),
    "gauged": (
        "Gauged (mm)",
        f"(?:gauged|gauging|measured|measurement|actual|reading|utm?)(?: reading| value)?{_T}"
        f"|(?:current|present|as (?:found|gauged|measured)|ultrasonic)(?: reading)?{_T}"
        "|(?:remaining|residual|existing|found|observed|recorded) thickness"
        "|(?:thickness|reading) gauged"
        "|thickness (?:measured|measurement|reading|actual|current|found|remaining|now)"
        "|t ?m|t gauged|t measured|t act(?:ual)?|gauge reading",
    ),
    "lowest": (
        "Lowest reading (mm)",
        f"lowest(?: .*)?|(?:minimum|least) (?:gauged|measured|actual|reading|found){_T}"
        f"|(?:gauged|measured|reading) minimum{_T}|thinnest(?: .*)?",
    ),
    "pit_depth": (
        "Pit depth (mm)",
        "(?:deepest|maximum) pit(?:s|ting)?(?: depth)?|pit(?:s|ting)? depths?(?: maximum)?"
        "|pit(?:s|ting)? (?:maximum|deepest)(?: depth)?"
        "|pit(?:s|ting)? (?:mm|in)|(?:maximum )?depth of (?:deepest )?pit(?:s|ting)?",
    ),
    "groove_depth": (
        "Groove depth (mm)",
        "(?:deepest|maximum) groove(?: depth)?|groov(?:e|ing) depth|depth of groov(?:e|ing)",
    ),
    "units": ("Units", "units?|uom|unit of measure(?:ment)?"),
    "kind": (
        "Kind",
        "kind|(?:reading|corrosion|repair) (?:kind|type)|type of (?:corrosion|repair)",
    ),
    "intensity": ("Intensity (%)", "(?:pitting )?intensity"),
    "extent": ("Extent (mm)", "extent"),
    "mark": ("Mark", "marks?|r s|s r"),
    "remarks": (
        "Remarks",
        "(?:(?:remark|note|comment|observation|finding|defect)s?(?: and | or | )?)+|flags",
    ),
    "category": ("Category", "category|member (?:category|type)|structure type"),
    "frame": ("Frame", "frames?(?: no)?"),
    "frame_from": ("Frame from", "frame (?:from|start)|(?:from|start|first) frame"),
    "frame_to": ("Frame to", "frame (?:to|end)|(?:to|end|last) frame"),
    "space_1": ("Space 1", "(?:space|compartment|tank|hold|tank hold|location)(?: 1| name| no)?"),
    "space_2": ("Space 2", "(?:space|compartment) 2|adjacent space"),
    "as_built": (
        "As-built (mm)",
        f"(?:as ?built|original|nominal|original as built){_T}|thickness (?:as built|original)"
        "|t as built|t ab|t original|original t|original scantlings?"
        "|(?:design|designed|drawing|initial|built|build|specified|original plate) thickness"
        "|(?:original|nominal) plat(?:e|ing)",
    ),
    "profile": ("Profile", "(?:stiffener )?profile(?: size)?|scantlings?"),
    "voluntary": (
        "Voluntary addition (mm)",
        f"(?:t )?(?:voluntary|owners?){_T}(?: addition| extra)?",
    ),
    "addition": ("Corrosion addition (mm)", "corrosion (?:addition|margin)|t ?c"),
    "renewal": (
        "Renewal thickness (mm)",
        f"renewal(?: limit)?{_T}|t ?renewal|tren|t minimum|tmin"
        f"|minimum(?: allowable| required| acceptable)?{_T}|thickness (?:minimum|limit)"
        f"|(?:required|allowable) minimum{_T}|minimum thickness (?:allowable|required)"
        "|(?:allowable|acceptable|condemning|required|limit|limiting"
        "|reject|rejection|retirement|scrap) thickness|class minimum(?: thickness)?"
        "|(?:renew|replace) (?:at|below)",
    ),
    "substantial": ("Substantial thickness (mm)", f"substantial(?: corrosion)?{_T}|t ?coat"),
    "max_loss": (
        "Max diminution",
        f"{_ALLOWED} (?:% )?diminution|maximum allowable"
        "|diminution (?:limit|allowable|allowance)"
        f"|(?:corrosion )?allowance|allowable|limit|{_ALLOWED} (?:corrosion|thickness diminution)",
    ),
    "grade": ("Grade", "(?:steel |material )?grade"),
    "length": ("Length (m)", "length"),
    "breadth": ("Breadth (m)", "breadth|width"),
    "rule": ("Rule", "rule"),
    "diminution": ("Diminution", f"(?:thickness )?diminution{_T}"),
    "remaining": ("Remaining corrosion addition", "remaining corrosion(?: addition)?"),
    "date": (
        "Date",
        "(?:renewal |repair |survey |gauging )?date|date of (?:renewal|repair)|renewed on",
    ),
    "new_thickness": ("New thickness (mm)", f"(?:new|renewed|insert|fitted){_T}"),
    "condition": ("Coating condition", "coating(?: condition)?|condition(?: of coating)?"),
    "alias": ("Name in report", "name in (?:the )?report|report name|alias"),
    "type": ("Type", "(?:space )?type|type of space"),
    "section": ("Section", "(?:transverse |cross )?section(?: name)?"),
    "x": ("x (m)", "x"),
    "span": ("Span (m)", "span|web frame spacing"),
    "swbm_hog": ("SWBM hog (kNm)", "swbm hog(?:ging)?|hog(?:ging)? swbm"),
    "swbm_sag": ("SWBM sag (kNm)", "swbm sag(?:ging)?|sag(?:ging)? swbm"),
    "swsf": ("SWSF (kN)", "swsf|still water shear force"),
    "y1": ("y1 (m)", "y 1"),
    "z1": ("z1 (m)", "z 1"),
    "y2": ("y2 (m)", "y 2"),
    "z2": ("z2 (m)", "z 2"),
    "radius": ("Radius (m)", "radius"),
    "frame_spacing": ("Frame spacing (m)", "frame spacing"),
    "zone": ("Zone", "zone"),
    # The two last are told apart by the other columns of their table.
    "thickness": ("Thickness", "(?:plate )?thickness"),
    "ignore": (
        "Not to be read",
        "(?:mean|average|avg|total|highest|previous|prior)(?: .*)?|maximum reading"
        f"|last(?: survey| years?)?(?: reading| gauging| gauged)?{_T}"
        "|sketch.*|code|no|s no?|(?:serial|sr|sl|row) no"
        "|status|verdict|result|margin|(?:sound )?velocity|gain|t ?(?:avg|mean)",
    ),
}
MEANINGS = {meaning: words for meaning, (words, _) in _HEADINGS.items() if meaning != "thickness"}
MEANINGS["position"] = "Position"  # on its member; only a list's other columns tell it from a name
_SPACED = "|".join(f"(?P<{name}>{it})" for name, (_, it) in _HEADINGS.items())
_PATTERN = re.compile(_SPACED.replace(" ?", " ").replace(" ", " ?"))  # any space may be left out
_SIDED = ("gauged", "diminution", "remaining", "mark", "thickness", "pit_depth", "lowest")

_SHORT = {
    "thk": "thickness", "thick": "thickness", "thkns": "thickness", "thicknesses": "thickness",
    "org": "original", "orig": "original", "orginal": "original",
    "max": "maximum", "min": "minimum",
    "alwb": "allowable", "allow": "allowable", "allowed": "allowable", "allowb": "allowable",
    "permitted": "allowable", "req": "required", "reqd": "required", "prev": "previous",
    "wear": "diminution", "nom": "nominal",
    "permissible": "allowable", "dim": "diminution", "dimin": "diminution",
    "dimunition": "diminution", "dimunution": "diminution", "diminuation": "diminution",
    "wastage": "diminution", "loss": "diminution", "reduction": "diminution",
    "vol": "voluntary", "volun": "voluntary", "components": "component", "fwd": "forward",
    "add": "addition", "ren": "renewal", "corr": "corrosion",
    "rem": "remaining", "readings": "reading", "gaged": "gauged", "guaged": "gauged",
    "meas": "measured", "number": "no", "nr": "no", "nos": "no", "fr": "frame",
    "stbd": "starboard", "stb": "starboard", "members": "member", "desc": "description",
}  # fmt: skip
_SIDE_WORDS = {
    "p": "P", "port": "P", "ps": "P", "bb": "P", "s": "S", "starboard": "S", "sb": "S",
    "c": "C", "centre": "C", "center": "C",
}  # fmt: skip
_FORMULA = re.compile(r"\[.*\] ?/ ?2|\([abc]\d?\)(?: ?[-=+] ?\([abc]\d?\))+|\([ab]\d?\)")
_MOMENT = re.compile(r"\b(kn|mn|t)[ .·-]m\b|\b([km]) (?=nm?\b)")
_ACCENTED = re.compile("[\u00c0-\u024f\u1e00-\u1eff]")
_ENDS = ("forward", "aft")
_LONGEST = 100


@dataclass(frozen=True)
class Heading:
    """`meaning` is "" for a sub-heading, which gives only a side, a unit or a count."""

    meaning: str
    unit: str = ""
    side: str = ""
    count: str = ""  # the 2 of "Reading 2", or the aft of "Gauged aft"


def heading_key(words: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|\d+|%", plain(words))) or words


@lru_cache(maxsize=8192)
def parse_heading(words: str) -> Heading | None:
    if len(words) > _LONGEST:
        return None
    bare = _FORMULA.sub(" ", plain(words).replace("'s", "s").replace("'d", "d"))
    bare = _MOMENT.sub(lambda it: it[2] or f"{it[1]}m", bare)
    bare = re.sub(r"\bin (?=mm|inch|%|per)", "", re.sub(r'[(\[]"[)\]]', " in ", bare))
    tokens = [_SHORT.get(token, token) for token in re.findall(r"[^\W\d_]+|\d+|%", bare)]
    latin = [token for token in tokens if token.isascii() or token in UNIT_WORDS]
    if len(latin) < len(tokens) and not _ACCENTED.search(bare):
        # The English half of a heading in two scripts. A unit alone is not one.
        half = parse_heading(" ".join(latin))
        return half if half and (half.meaning or half.side) else None
    if not tokens:
        return Heading("") if _FORMULA.search(plain(words)) else None
    if tokens[:2] == ["t", "m"]:
        tokens[:2] = ["gauged"]
    units, sides, count = set[str](), set[str](), ""
    while tokens:
        found = _PATTERN.fullmatch(" ".join(tokens)) or _PATTERN.fullmatch("".join(tokens))
        if found and found.lastgroup:
            break
        if tokens[-1] in UNIT_WORDS:
            units.add(UNIT_WORDS[tokens.pop()])
        elif tokens[-1] in _SIDE_WORDS:
            sides.add(_SIDE_WORDS[tokens.pop()])
        elif tokens[-1].isdecimal() and len(tokens[-1]) < 3 and not count:
            count = tokens.pop()
        elif tokens[0] in _SIDE_WORDS:
            sides.add(_SIDE_WORDS[tokens.pop(0)])
        elif tokens[-1] in _ENDS and not count:
            count = tokens.pop()
        elif tokens[0] in _ENDS and len(tokens) > 1 and not count:
            count = tokens.pop(0)
        elif tokens[0] == "%":
            units.add(tokens.pop(0))
        elif tokens[-1] == ("or" if units else None) or (tokens[-1] == "side" and not sides):
            tokens.pop()
        else:
            return None
    meaning = found.lastgroup if tokens and found and found.lastgroup else ""
    if meaning == "pit_depth" and tokens[-1] == "in":
        units.add("in")
    if meaning == "max_loss" and "%" in tokens:
        units.add("%")
    if len(sides) > 1 or ((sides or count) and meaning not in ("", *_SIDED)):
        return None
    if meaning == "gauged" and (
        units - {"mm", "in", "cm", "mil"} or (count and words[:2].lower() == "tm")
    ):
        return None  # such as the form name TM4
    return Heading(meaning, units.pop() if len(units) == 1 else "", "".join(sides), count)


def parse_meaning(words: str) -> Heading | None:
    """A meaning in a mapping: a key of MEANINGS, or any heading that is understood."""
    if words in MEANINGS:
        return Heading(words)
    if plain(words) == "position":
        return Heading("position")
    if plain(words) in ("ignore", "skip", plain(MEANINGS["ignore"])):
        return Heading("ignore")
    heading = parse_heading(words)
    return heading if heading and heading.meaning else None


class Headings:
    """The known headings, and before them the user's own.

    `halves` gives the English half of each heading in two languages.
    """

    def __init__(self, mapping: Mapping[str, str], halves: Mapping[str, str] | None = None) -> None:
        self._answers = {heading_key(words): to for words, to in mapping.items()}
        self._own = {key: parse_meaning(to) for key, to in self._answers.items()}
        self.halves = halves or {}
        self.has_answers = bool(self._own)

    def __call__(self, words: str) -> Heading | None:
        own = self._own.get(heading_key(words)) if self._own else None
        if own is None:
            return parse_heading(self.halves.get(words, words))
        unit = re.search(
            r"%|\b(?:mm|cm|inch(?:es)?)\b|(?<=[(\[])(?:in|m|ft)(?=[)\]])", plain(words)
        )
        return replace(own, unit=own.unit or (UNIT_WORDS[unit[0]] if unit else ""))

    def answer(self, words: str) -> str:
        """What the user said that a heading means; blank if nothing."""
        return self._answers.get(heading_key(words), "") if self._answers else ""

    def is_own(self, words: str) -> bool:
        return bool(self._own) and heading_key(words) in self._own
