"""A page's words, joined where only a space parts them; and its ruled lines."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from statistics import median

import numpy as np
from pdfplumber.table import merge_edges

from importers.files.pdf.ink import Box, Ink, Word
from monitor.vocabulary.arrays import Floats

_SAME_LINE = 2.0  # lines closer than this are one, and so are the dashes of one
_SHORTEST_RULE = 4.0
_DECIMAL = re.compile(r"\d+[.,]\d+%?")
_ABOVE, _BELOW = 0.8, 0.2  # of a letter's size, from its baseline


@dataclass(slots=True)
class Phrase:
    text: str
    left: float
    right: float
    y: float  # of its middle
    size: float
    order: float  # its line's place within a cell
    clipped: bool = False


class Rules:
    """Each is its place, its start and its end."""

    def __init__(self, lines: list[Box]) -> None:
        edges = merge_edges([*map(_edge, lines)], _SAME_LINE, _SAME_LINE, _SAME_LINE, _SAME_LINE)

        def those(orientation: str, *keys: str) -> Floats:
            found = [[it[key] for key in keys] for it in edges if it["orientation"] == orientation]
            rules = np.array(sorted(found), dtype=float).reshape(-1, 3)
            return np.asarray(rules[rules[:, 2] - rules[:, 1] >= _SHORTEST_RULE])

        self._upright = those("v", "x0", "top", "bottom")
        self._level = those("h", "top", "x0", "x1")
        self._crossing: dict[float, tuple[list[float], list[list[float]]]] = {}
        self._spanning: dict[tuple[float, float], list[float]] = {}

    def upright_at(self, y: float) -> tuple[list[float], list[list[float]]]:
        """The places of the upright rules at this height, and the rules themselves."""
        if y not in self._crossing:
            rules = self._upright[(self._upright[:, 1] <= y) & (y <= self._upright[:, 2])]
            self._crossing[y] = rules[:, 0].tolist(), rules.tolist()
        return self._crossing[y]

    def level_over(self, left: float, right: float) -> list[float]:
        """The heights of the level rules that span all of this."""
        if (left, right) not in self._spanning:
            self._spanning[left, right] = self._over(left, right)[:, 0].tolist()
        return self._spanning[left, right]

    def open_side(self, left: float, right: float, y: float) -> tuple[float, float] | None:
        """How far a cell reaches that has rules above and below, but none at its side."""
        rules = self._over(left, right)
        at = int(rules[:, 0].searchsorted(y))
        if not 0 < at < len(rules):
            return None
        return float(rules[at - 1 : at + 1, 1].max()), float(rules[at - 1 : at + 1, 2].min())

    def _over(self, left: float, right: float) -> Floats:
        starts, ends = self._level[:, 1], self._level[:, 2]
        return np.asarray(self._level[(starts <= left + _SAME_LINE) & (ends >= right - _SAME_LINE)])

    def strike(self, phrase: Phrase) -> bool:
        near = abs(self._level[:, 0] - phrase.y) < 0.2 * phrase.size
        if phrase.clipped or not near.any():
            return False
        return any(
            it[1] <= phrase.left + 1 and it[2] >= phrase.right - 1 for it in self._level[near]
        )


def _edge(line: Box) -> dict[str, object]:
    left, top, right, bottom = line
    if level := right - left >= bottom - top:
        top = bottom = (top + bottom) / 2
    else:
        left = right = (left + right) / 2
    return {
        "object_type": "line",
        "orientation": "h" if level else "v",
        **{"x0": left, "x1": right, "top": top, "bottom": bottom, "doctop": top},
        **{"width": right - left, "height": bottom - top},
    }


def phrases_of(ink: Ink, rules: Rules) -> list[Phrase]:
    if not ink.words:
        return []
    # Some programs print no spaces, and only leave room for them.
    spaced = any(word.spaces > 0 for word in ink.words)
    usual = median(word.size for word in ink.words)
    joined: list[Word] = []
    for word in ink.words:
        if word.size > 3 * usual and not any(map(str.isdigit, word.text)):
            continue  # DRAFT, across the table
        gap = _gap(joined[-1], word, spaced) if joined else None
        if gap is None or (word.turn == ink.turn and _ruled_off(joined[-1], word, rules)):
            joined.append(word)
        else:
            joined[-1].text += gap + word.text
            joined[-1].end = word.end
    phrases: dict[tuple[str, int, int], Phrase] = {}
    for word in joined:
        if phrase := _shown(word, ink):
            # Bold is sometimes made by printing twice.
            x, y = round(phrase.left), round(phrase.order)
            near = ((phrase.text, x + dx, y + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1))
            if not any(map(phrases.__contains__, near)):
                phrases[phrase.text, x, y] = phrase
    return list(phrases.values())


def _gap(last: Word, word: Word, spaced: bool) -> str | None:
    """What stands between two words of one phrase; None if they are of two."""
    room, rise = (word.start - last.end) / last.size, (last.baseline - word.baseline) / last.size
    if (last.turn, last.clip) != (word.turn, word.clip) or room < -0.3 or abs(rise) > 0.6:
        return None
    if abs(rise) > 0.1:
        if room > (0.14 if word.size < 0.9 * last.size else -1):
            return None
        # The number of a footnote must not become one more decimal.
        return "^" if last.text[-1].isdigit() and word.text[0].isdigit() else ""
    if _DECIMAL.fullmatch(last.text) and _DECIMAL.fullmatch(word.text):
        return None
    if word.spaces > 0:
        return " " if word.spaces == 1 or room < 0.8 else None
    if room < 0.14:
        return ""
    return " " if room < 0.45 and not spaced else None


def _ruled_off(last: Word, word: Word, rules: Rules) -> bool:
    if word.spaces == 1:
        return False  # a long name may run over its cell's border
    places, _ = rules.upright_at(word.baseline - 0.3 * word.size)
    return bisect_right(places, last.end - 1) != bisect_right(places, word.start + 1)


def _shown(word: Word, ink: Ink) -> Phrase | None:
    """Text that a cell hides is still that cell's. What a page's edge hides is another page's."""
    size = word.size
    box = Box(word.start, word.baseline - _ABOVE * size, word.end, word.baseline + _BELOW * size)
    left, top, right, bottom = box.turned((ink.turn - word.turn) % 4)
    y = (top + bottom) / 2
    phrase = Phrase(word.text, left, right, y, size, y)
    if word.turn != ink.turn:  # a heading on its side
        phrase.y, phrase.order = bottom - size / 2, word.baseline
    if word.clip is None:
        return phrase
    clip = word.clip.turned(ink.turn)
    hidden = right <= clip.left or left >= clip.right or not clip.top <= y <= clip.bottom
    if not clip.area or (hidden and clip.area > ink.paper.area / 20):
        return None
    inset = min(0.4 * size, (clip.bottom - clip.top) / 2)
    phrase.y = min(max(phrase.y, clip.top + inset), clip.bottom - inset)
    phrase.left = max(min(left, clip.right - size), clip.left)
    phrase.right = min(max(right, clip.left + size), clip.right)
    if left >= clip.left and right <= clip.right:
        phrase.left, phrase.right = left, right
    phrase.clipped = phrase.y != y
    return phrase
