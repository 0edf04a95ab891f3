"""The damage that a remark reports. When in doubt it does: a surveyor confirms each finding."""

import re
from functools import lru_cache
from typing import NamedTuple

from importers import values, words
from importers.files.sheet import Cell
from monitor.vocabulary.terms import FindingKind

_DESIGNED_HOLE = "drain|lightening|access|air|bolt|man|limber|rat|mouse|near|around|at|of|by|iwo"
_THROUGH = r"holed|perforat\w+|(?:wasted|rusted|corroded|worn|eaten|pitted) thr(?:ough|u)"
_SEVERE = r"(?:heav(?:y|ily)|deep(?:ly)?|severe(?:ly)?|bad(?:ly)?|extensive(?:ly)?)"
_DAMAGE = {
    FindingKind.HOLE: rf"{_THROUGH}|(?:pin ?)?holes?|punctur\w+|daylight",
    FindingKind.CRACK: r"crack\w*|crks?|fractur\w+|torn|tears?|split|broken|detached|parted",
    FindingKind.BUCKLE: r"set[ -](?:in|up|down)(?! way)|buckl\w+|(?:in)?dent(?:s|ed|ations?)?"
    r"|deform\w+|distort\w+|bent|bulg\w+|tripped|dished|twisted",
    FindingKind.PITTING: r"pit(?:s|ted|ting)?|groov\w+|necking|knife[ -]?edge\w*",
    FindingKind.DAMAGE: rf"leak\w*|weep\w+|damaged?|wasted|{_SEVERE} (?:corro|wast|scal|rust)\w*"
    r"|(?:paper|very|wafer)[ -]thin|cement box|(?:frame|bracket|stiffener|plate|flange)s? missing",
}
_ANY = "|".join(_DAMAGE.values())
# These two are compiled at the first remark, since most reports have none.
_FOUND = r"\b(?:" + "|".join(f"(?P<{kind}>{it})" for kind, it in _DAMAGE.items()) + r")\b"
_FILLER = (
    "visible|visibly|signs?|evidence|indications?|traces?|of|any|further|new|apparent|obvious"
    "|significant|structural|weld|fatigue|found|been|defects?|corrosion"
)
# "No cracks, holes or buckling" denies all three; "no cracks, holed aft" only the first.
_DENIED = (
    rf"\b(?:no|not|nil|without|never|neither|free (?:of|from)) (?:(?:{_FILLER}) )*"
    rf"(?:(?:{_ANY}|{_FILLER})(?:(?:, ?(?:{_ANY}))*,? (?:or|nor) |/| and (?=\w+(?:s|ing)\b)))*"
    rf"(?:(?:{_FILLER}) )*(?:{_ANY})\b"
    rf"|\b(?:{_ANY})(?: ?[:=-] ?| )(?:free\b|(?:none|nil|no|not)(?: found| seen| noted| observed"
    r"| detected)?(?= ?(?:$|[,;.])))"
    rf"|\b(?:check|test|inspect|examin)\w* for (?:{_ANY})\W*(?:none|nil|ok|satisfactory|$)"
    r"|\bcrack (?:test|detection|check)\w*\W*(?:ok|passed|negative|satisfactory|clear)"
    rf"|\b(?:{_DESIGNED_HOLE})(?: the)? ?holes?\b"
    r"|\b(?:light(?:ly)?|slight(?:ly)?|minor|shallow|superficial) pit\w*"
    r"|\bthe (?:pitting|grooving) reading\b|\bthe report marks it '\w+'"  # our own reports' notes
    r"|\b(?:coating|paint)(?: is)? (?:crack|damag|broken)\w*"
)
_HOLED = re.compile(rf"\b(?:{_THROUGH})\b")
_UNSURE = re.compile(
    r"\?|\b(?:near(?:ly)?|almost|possibl[ey]|probably|suspect\w*|may|might|if|was|previously"
    r"|formerly|adjacent|next to|renewed|repaired|replaced|cropped|doubled|insert\w*)\b"
)
_TO_COME = re.compile(r"\bto (?:be )?\w+(?: and \w+)?")
_SIDE = re.compile(r"\b(?:port|stbd|starboard)\b|(?<=\()[ps](?=\))")
_SIDE_MARK = re.compile(r"\((?:p|s|port|stbd|starboard)\)")


class Damage(NamedTuple):
    kind: str  # a FindingKind, the first of them that it names; blank if it reports none
    holed: bool  # it says without reserve that the steel is holed


@lru_cache(maxsize=4096)
def damage_in(remark: str) -> Damage:
    if not remark:
        return Damage("", False)
    from importers import foreign_remarks as foreign

    whole = values.plain(remark[:1000])
    said = foreign.without_denials(re.sub(_DENIED, " ", whole))
    kinds = {found.lastgroup for found in re.finditer(_FOUND, said)} | foreign.kinds_named(said)
    holed = _HOLED.search(said) and not _UNSURE.search(_TO_COME.sub("", said))
    return Damage(
        next((kind.value for kind in _DAMAGE if kind in kinds), ""),
        bool(holed) or (FindingKind.HOLE in kinds and foreign.says_only_holed(whole)),
    )


def said_of(remark: Cell, side: str) -> str:
    """A remark without what it says of the other side alone: `(P) pitted; (S) holed, to crop`."""
    said = values.plain(remark)
    if not side or not _SIDE.search(said):
        return said
    kept = []
    for sentence in re.split(r";|\. ", said):
        about: set[str] = set()
        for clause in sentence.split(","):
            about = {words.SIDES.find(it) for it in _SIDE.findall(clause)} or about
            if side in about or not about:
                kept.append(_SIDE_MARK.sub("", clause).strip())
    return ", ".join(kept)
