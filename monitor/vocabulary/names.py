"""Spelling-proof keys for names.

Keys are worked out when needed and never stored, so they may be improved.
"""

import re
import unicodedata
from functools import lru_cache

from monitor.vocabulary.locations import Location

_SEPARATORS = r"\s.,:;_/\\|()\[\]{}#~"
# Any other sign may be all that tells two members apart: A, A', A" and A*.
_TOKEN = re.compile(rf"\d+(?:\.\d+)?|[^\W\d_]+|[^{_SEPARATORS}]")
_DOTTED_INITIALS = re.compile(r"\b(?:[^\W\d_]\.){2,}(?:[^\W\d_]\b)?")
_RANGE = re.compile(r"(?<=\d)\s*(?:[~/-]|to)\s*(?=-?\d)")
# A hyphen is a minus sign only in a frame number such as "Fr. -3".
_JOINING_HYPHEN = re.compile(r"(?<![\s.#~])-|-(?!\d)")
_RAISED = re.compile("[\u00b2\u00b3\u00b9\u00bc-\u00be\u2070-\u2089]+")
_SAME_SIGN = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-"),
        **dict.fromkeys("\u2018\u2019\u2032`", "'"),
        **dict.fromkeys("\u201c\u201d", '"'),
        "\u301c": "~",
        **dict.fromkeys("\u00ad\u200b\u200e\u200f\ufeff"),
    }
)
_SAME_WORD = {
    "frame": "fr", "frames": "fr", "frm": "fr", "frs": "fr",
    "bulkhead": "bhd", "bkhd": "bhd",
    "longitudinal": "long", "longi": "long", "longl": "long",
    "plating": "plate", "plt": "plate",
    "forward": "fwd", "starboard": "stbd",
    "center": "centre", "&": "and",
}  # fmt: skip
_NUMBER_WORD = re.compile(r"(?<!\S)(?:no|nr|number) (?=\d)")
_LEADING_ZEROS = re.compile(r"(?<!\S)0+(?=\d)")
_STUTTER = re.compile(r"(?<!\w)([^\W\d_]{2,}) +(?=\1 ?[-#.]?\d)", re.IGNORECASE)


def without_stutter(name: str) -> str:
    """A row labelled `DL`, with the item `DL5`, is `DL5`."""
    return _STUTTER.sub("", name)


@lru_cache(maxsize=1 << 18)
def name_key(name: str) -> str:
    """The same for `Fr.45-46` and `FR 45~46`; different for `L1.1` and `L11`."""
    text = name
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _RAISED.sub(r"^\g<0>", text)).translate(_SAME_SIGN)
    text = text.casefold()
    if text.count(".") > 1:
        text = _DOTTED_INITIALS.sub(lambda found: found[0].replace(".", "") + " ", text)
    if "-" in text or "to" in text:
        text = _JOINING_HYPHEN.sub(" ", _RANGE.sub("~", text))
    tokens = _TOKEN.findall(text)
    if len(set(tokens)) < len(tokens):  # release 0.1 stored such names as `DL DL5`
        tokens = _TOKEN.findall(without_stutter(text))
    key = " ".join([_SAME_WORD.get(token, token) for token in tokens])
    if "n" in key:
        key = _NUMBER_WORD.sub("", key)
    if "0" in key:
        key = _LEADING_ZEROS.sub("", key)
    return key or name.strip()


def ship_key(name: str) -> str:
    """The same for `M/V "Sample Cape"` and `SAMPLE CAPE`."""
    bare = re.sub(r"^\s*m\s*[/.]?\s*[vts]\b\.?\s*(?=\S)", "", name, flags=re.IGNORECASE)
    return " ".join(re.findall(r"[^\W_]+", bare.casefold())) or name.strip()


def imo_is_valid(imo: str) -> bool:
    """Seven digits, the last of which checks the first six."""
    if not re.fullmatch(r"[0-9]{7}", imo):
        return False
    return sum(int(digit) * (7 - at) for at, digit in enumerate(imo[:6])) % 10 == int(imo[6])


def location_key(location: Location) -> str:
    """The same for two spellings of one location: `No.3 Hold` is `hold 3`, and `A 1` is `a1`."""
    space, spot = space_key(location.at_space), spot_key(location.at_spot)
    return repr(tuple(location._replace(at_space=space, at_spot=spot)))


def space_key(space: str) -> str:
    return " ".join(sorted(name_key(space).split()))


@lru_cache(maxsize=1 << 14)
def spot_key(spot: str) -> str:
    return re.sub(r"(?<!\d) | (?!\d)", "", name_key(spot))
