"""Spelling-proof keys for names.

Keys are worked out when needed and never stored, so they may be improved.
"""

import re
import unicodedata
from functools import lru_cache

_TOKEN = re.compile(r"\d+(?:\.\d+)?|[^\W\d_]+|[-+'=<>]")
_DOTTED_INITIALS = re.compile(r"\b(?:[^\W\d_]\.){2,}(?:[^\W\d_]\b)?")
_DASHES = re.compile(r"(?<=\d)\s*[~/\u2010-\u2015\u2212\uff5e-]\s*(?=-?\d)")
# A hyphen is a minus sign only in a frame number such as "Fr. -3".
_JOINING_HYPHEN = re.compile(r"(?<![\s.#~])-|-(?!\d)")
_PLAIN = re.compile(r"(?:[a-z]+|[1-9][0-9]*)(?: (?:[a-z]+|[1-9][0-9]*))*")
_SAME_WORD = {
    "frame": "fr", "frames": "fr", "frm": "fr", "frs": "fr",
    "bulkhead": "bhd", "bkhd": "bhd",
    "longitudinal": "long", "longi": "long", "longl": "long",
    "plating": "plate", "plt": "plate",
    "forward": "fwd", "starboard": "stbd",
    "center": "centre",
}  # fmt: skip
_NUMBER_WORDS = frozenset({"no", "nr", "number"})


@lru_cache(maxsize=1 << 18)
def name_key(name: str) -> str:
    """The same for `Fr.45-46` and `FR 45~46`; different for `L1.1` and `L11`."""
    text = name.casefold()
    if _PLAIN.fullmatch(text):
        tokens = text.split()
    else:
        text = unicodedata.normalize("NFKC", name).casefold()
        text = _DOTTED_INITIALS.sub(lambda found: found[0].replace(".", "") + " ", text)
        text = _JOINING_HYPHEN.sub(" ", _DASHES.sub("~", text))
        tokens = [
            token.lstrip("0") or "0" if token.isdigit() else token for token in _TOKEN.findall(text)
        ]
    words = [_SAME_WORD.get(token, token) for token in tokens]
    if not _NUMBER_WORDS.isdisjoint(words):
        words = [
            word
            for word, after in zip(words, [*words[1:], ""], strict=True)
            if not (word in _NUMBER_WORDS and after[:1].isdigit())
        ]
    return " ".join(words) or name.strip()


def ship_key(name: str) -> str:
    """The same for `M/V "Sample Cape"` and `SAMPLE CAPE`."""
    bare = re.sub(r"^\s*m\s*[/.]?\s*[vts]\b\.?\s*(?=\S)", "", name, flags=re.IGNORECASE)
    return " ".join(re.findall(r"[^\W_]+", bare.casefold())) or name.strip()


def imo_is_valid(imo: str) -> bool:
    """Seven digits, the last of which checks the first six."""
    if not re.fullmatch(r"[0-9]{7}", imo):
        return False
    return sum(int(digit) * (7 - at) for at, digit in enumerate(imo[:6])) % 10 == int(imo[6])
