"""What a name says of its steel, in words that every firm's wording comes down to."""

import re
from functools import lru_cache
from typing import NamedTuple

from monitor.vocabulary.names import name_key

# On name keys. The first phrase that fits is taken, so a longer one stands before its start.
_PHRASES = {
    "topside": r"(?:top ?side(?: tank)?|tst|t s t|upper wing(?: tank)?)(?: bottom)?",
    "inner-bottom": r"inner (?:bottom|btm)|tank ?top|ib|tt",
    "inner-hull": r"inner (?:hull|side|skin|shell)",
    "hopper": r"(?:bilge )?hopper(?: side)?|lower wing|hop|bht",
    "bottom": r"double (?:bottom|btm)|d ?b ?t?|btm|bot",
    "cross-deck": r"cross (?:deck|dk)",
    "tween-deck": r"(?:tween|2 nd|second|lower) (?:deck|dk)",
    "deck": r"(?:upper|upp|main|strength|weather) (?:deck|dk)|dk|ud|md",
    "deck long": r"u?dl",
    "bottom long": r"bl",
    "inner-bottom long": r"ibl|ttl",
    "hopper long": r"b?hl",
    "side long": r"s?sl",
    "topside long": r"tsl|tstl",
    "side-girder girder": r"(?:long )?side (?:girder|gir|gdr)|sg",
    "centre girder": r"(?:centre ?line|centre|ctr|cl) (?:girder|gir|gdr)|cg",
    "girder": r"(?:long )?(?:girders?|gir|gdr)",
    "long-bhd": r"long bhd|l ?bhd",
    "bhd": r"(?:transverse|trans|t) ?bhd",
    "web-frame": r"(?:(?:transverse|trans|t) )?(?:web fr(?: rings?)?|rings?)|trans(?:verse)? webs?",
    "hold-frame": r"(?:hold|side|main) fr",
    "hold": r"(?:cargo )?hold|c h|ch",
    "cover": r"hatch covers?|h c|hc|covers",
    "coaming": r"hatch coamings?|coamings",
    "corrugation": r"corr|corrugated|corrugations",
    "long": r"longitudinals|longis|longs",
    "bracket": r"bkt|brkt|brackets",
    "stiffener": r"stiff|stiffeners",
    "floor": r"floors|flr",
    "sloping": r"slope|slop|slant|sloped",
    "lower": r"low|lwr",
    "upper": r"upp|upr",
    "mid": r"middle",
    "fwd": r"fore",
    "": r"p s|plates?|pl|strakes?|tank|tk|part|no|of|the|from|and|item|st|nd|rd|th",
}
_PHRASE = re.compile(
    r"(?<!\S)(?:" + "|".join(f"({spellings})" for spellings in _PHRASES.values()) + r")(?!\S)"
)
_MEANINGS = list(_PHRASES)
HEIGHTS = frozenset({"upper", "mid", "lower"})
ENDS = frozenset({"fwd", "aft"})
SHELL = frozenset({"keel", "bottom", "bilge", "side", "sheer", "shell"})
_DECK = frozenset({"deck", "stringer", "inboard"})
_INSIDE = frozenset({"inner-bottom", "inner-hull", "hopper", "topside", "cross-deck", "tween-deck"})
_KINDS = frozenset(
    "long girder long-bhd bhd web-frame hold-frame floor cover coaming stringer".split()  # noqa: SIM905
)
# Two names that each have a word of one of these sets, and share none, are different steel.
_EXCLUSIVE = (
    _INSIDE | {"deck", "bottom", "side"},
    _KINDS,
    HEIGHTS,
    frozenset({"centre", "side-girder"}),
    frozenset({"port", "stbd"}),
    frozenset({"top", "skirt", "beam"}),
)
# What is fitted to a member is not that member, so one name alone with such a word is enough.
_FITTINGS = frozenset({"bracket", "stiffener", "stool", "stay"})

_RAW_FRAMES = re.compile(
    r"\b(?:(web|hold|side|main) +)?(?:frames?|frms?|frs?)[ .:#]*(?:nos?[ .:]*)?(-?\d+(?:\.\d+)?)"
    r"(?: ?(?:[-~/&]|to) ?(?:fr[ .]*)?(-?\d+(?:\.\d+)?))?",
    re.IGNORECASE,
)
_HASH_FRAME = re.compile(r"(?<=[a-z.]) ?# ?(\d+)\W*$", re.IGNORECASE)
_LAST = re.compile(r"(?:(\d+)|(?<![^\W\d_])([A-Za-z]))\W*$")
_POSITION = re.compile(r"(\d+)(?:st|nd|rd|th) (forward|aft)\b|a?midships?\b", re.IGNORECASE)
_ORDER = re.compile(
    r"(\d+) (?:st|nd|rd|th) (?:(?:deck|side|bottom|shell|strake|plate) )*"
    r"(?:(?P<sheer>(?:below|under|from) (?:the )?sheer)|(?P<keel>from (?:the )?keel)"
    r"|(?P<stringer>inboard|from (?:the )?(?:deck )?stringer)|(?P<centre>from (?:the )?centre))"
)
_SPELT = {word: f"{at} th" for at, word in enumerate(("first", "second", "third", "fourth"), 1)}
_MARK = re.compile(r"[^\W\d_]{1,3}[ .-]?\d+(?:[ .-]\d+)?")


class Numbered(NamedTuple):
    stem: str  # as it was written, less its frames and its number
    number: int | None


@lru_cache(maxsize=1 << 16)
def less_frames(text: str) -> str:
    """`Web Frame Fr.150` and `Web frame 150` are both `Web frame`."""
    return _RAW_FRAMES.sub(lambda found: f"{found[1]} frame" if found[1] else "", text).strip(" /,")


def frames_in(text: str) -> tuple[float, ...]:
    """Those of the last `Fr.45` or `Fr.45-46` in a name, in order."""
    found = _RAW_FRAMES.findall(text)
    return tuple(sorted({float(frame) for frame in found[-1][1:] if frame})) if found else ()


def hash_frame(heading: str) -> tuple[str, float | None]:
    """`T.Ring #150` heads the ring at frame 150. In a row's own label, `#3` is only a number."""
    found = _HASH_FRAME.search(heading)
    return (heading[: found.start()], float(found[1])) if found else (heading, None)


@lru_cache(maxsize=1 << 16)
def numbered(text: str, *, lettered: bool = False) -> Numbered:
    """`Deck Longi. #3` is number 3 of `Deck Longi.`; if `lettered`, so is `Deck Longi. C`."""
    text = less_frames(text)
    found = _LAST.search(text)
    if not found or (found[2] and not lettered) or len(found[1] or "") > 6:
        return Numbered(text, None)
    number = int(found[1]) if found[1] else ord(found[2].lower()) - ord("a") + 1
    return Numbered(text[: found.start()].rstrip(" -#/(,"), number)


def words_of(text: str) -> frozenset[str]:
    """Its words and numbers, without its frames and the words that tell nothing."""
    return _words(less_frames(text))


@lru_cache(maxsize=1 << 14)
def _words(text: str) -> frozenset[str]:
    key = name_key(text)
    return frozenset(_PHRASE.sub(lambda it: _MEANINGS[(it.lastindex or 1) - 1], key).split())


def at_odds(one: frozenset[str], other: frozenset[str]) -> bool:
    """Whether two sets of words surely mean different steel."""
    if one & _FITTINGS != other & _FITTINGS:
        return True
    shared = one & other
    return any(
        kind.isdisjoint(shared) and not kind.isdisjoint(one) and not kind.isdisjoint(other)
        for kind in _EXCLUSIVE
    )


def plating_of(words: frozenset[str]) -> str:
    """`deck`, `shell`, an inner plating's word, or blank if the words do not say."""
    if inside := words & _INSIDE:
        return min(inside)
    if "sheer" in words:
        return "shell"
    return "deck" if words & _DECK else "shell" if words & SHELL else ""


def other_plating(one: frozenset[str], other: frozenset[str]) -> bool:
    return len({plating_of(one), plating_of(other)} - {""}) == 2


def plate_position(label: str) -> int | None:
    """TM1's plates from amidships: 2 for `2nd forward`, -2 for `2nd aft`."""
    found = _POSITION.match(label)
    if not found:
        return None
    return int(found[1]) * (1 if found[2].lower() == "forward" else -1) if found[1] else 0


def strake_order(text: str) -> dict[str, int]:
    """How many strakes it lies from the keel, the sheer strake, the stringer or the centre."""
    key = " ".join(_SPELT.get(word, word) for word in name_key(text).split())
    if found := _ORDER.search(key):
        return {found.lastgroup or "": int(found[1])}
    words = set(key.split())
    if not words.isdisjoint(("below", "from", "under", "above", "next", "inboard")):
        return {}
    if {"centre", "strake"} <= words:
        return {"centre": 0}
    named = words & {"keel", "sheer", "stringer"}
    return {named.pop(): 0} if len(named) == 1 else {}


def strake_letter(*texts: str) -> str:
    """The one letter that stands alone in the first of these that has one."""
    for text in texts:
        letters = [word for word in words_of(text) if len(word) == 1 and word.isalpha()]
        if len(letters) == 1:
            return letters[0]
    return ""


def is_mark(text: str) -> bool:
    """A plate's mark, such as `A7` or `UD1-7`, which any firm may give to any plate."""
    return _MARK.fullmatch(text) is not None


def initials(text: str) -> str:
    return "".join(word[0] for word in name_key(text).split() if word.isalpha())
