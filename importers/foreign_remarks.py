"""Damage that a remark reports in another language. Remarks come here in lower case."""

import re
import tomllib
from pathlib import Path

from monitor.vocabulary.terms import FindingKind

_WORDS = tomllib.loads(Path(__file__).with_name("damage_words.toml").read_text("utf-8"))
_KINDS = {
    FindingKind.HOLE: ("through", "hole"),
    FindingKind.CRACK: ("crack",),
    FindingKind.BUCKLE: ("buckle",),
    FindingKind.PITTING: ("pitting",),
    FindingKind.DAMAGE: ("damage",),
}
# "No visible cracks or holes" denies both.
_BETWEEN = "sichtbar~|zichtbar~|synlig~|видим~|hay|há|se observan?|có|bị|vết|ada|明[显顯]"
_OR = "oder|noch|of|eller|ou|ni|nem|o|né|lub|ani|ili|sau|или|и|чи|ή|veya|hoặc|atau|或|及|和|、|/"
_LIKE_ENGLISH = "deform~|fractur~|pitting"


def _any(*fields: str) -> str:
    """The words of these fields, in any of the languages."""
    spaced, joined = (
        "|".join(it[name] for it in _WORDS[script].values() for name in fields if name in it)
        for script in ("spaced", "joined")
    )
    return rf"(?:\b(?:{spaced})\b|{joined})".replace("~", r"\w*")


def _denied() -> str:
    fields = [name for names in _KINDS.values() for name in names]
    harm = rf"(?:{_any(*fields)}|\b(?:{_LIKE_ENGLISH}))"
    listed = f"{harm}(?: ?(?:{_OR}) ?{harm}){{0,5}}"
    before = f"{_any('no_before')}[ ']?(?:(?:{_BETWEEN}) ?){{0,2}}{listed}"
    # A denial that follows must end its clause: "crack, no paint" denies nothing.
    after = rf"{listed}[ :]*{_any('no_after')}(?= ?(?:$|[,;.。、]))"
    return f"{before}|{after}".replace("~", r"\w*")


# Each is compiled when it is first needed.
_DENIED = _denied()
_THROUGH = _any("through")
_FOUND = "|".join(f"(?P<{kind}>{_any(*fields)})" for kind, fields in _KINDS.items())


def without_denials(said: str) -> str:
    said = said.replace("\u0307", "")  # what case-folding leaves of a Turkish İ
    named = re.search(_FOUND, said) or re.search("deform|fractur|pitting", said)
    return re.sub(_DENIED, " ", said) if named else said


def kinds_named(said: str) -> set[str | None]:
    return {found.lastgroup for found in re.finditer(_FOUND, said)}


def says_only_holed(said: str) -> bool:
    """Further words may be a reservation, which only the surveyor can weigh."""
    return re.fullmatch(_THROUGH, said.strip(" .!。")) is not None
