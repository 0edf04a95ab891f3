"""Names for the members of a TM form, from their rows and their context.

A name must come out the same at the next survey, so it is made only of what describes the steel:
never of a row number, a sheet name or the order of the sections.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from importers import values, words
from importers.survey.forms import tidy, without_repeats
from importers.survey.layout import Block
from monitor.vocabulary.names import name_key, without_stutter
from monitor.vocabulary.terms import Category, Part

_ORDINAL = re.compile(r"(\d+) ?(?:st|nd|rd|th)\b\.? ?(.*)", re.IGNORECASE)
_POSITION = re.compile(r"\d+\w\w (?:forward|aft)|a?midships?\.?", re.IGNORECASE)
_PART_LAST = re.compile(r"(.*?\S)([ ,:/(-]+)(web|face(?: plate| flat)?|flange)\)?", re.IGNORECASE)
DITTO = re.compile(r"[\"“”〃]|''|-?do-?\.?|ditto|-?\"-?|-?//-?", re.IGNORECASE)
_CONTINUED = re.compile(r"[ ,(-]*\bcont(?:inued|'?d)?\b\.?\)?$", re.IGNORECASE)
_BARE = re.compile(r"plat(?:e|ing)|(?:\d+\w\w|amidships?)(?: \w+)?|", re.IGNORECASE)
_SPACE = re.compile(r"\b(?:tank|hold|peak|[a-z]?[bsp]t)\b", re.IGNORECASE)
ENDS = {"forward": "forward", "fwd": "forward", "fore": "forward", "aft": "aft", "after": "aft"}
_HEIGHTS = {"middle": "mid"}


class Line(NamedTuple):
    """A row of a form, as one block sees it."""

    label: str
    item: str
    has_numbers: bool  # a reading or an as-built thickness, in any block


class Named(NamedTuple):
    group: str
    label: str
    item: str
    part: str
    category: str
    frame_from: float
    frame_to: float

    @property
    def member(self) -> str:
        return (
            f"{self.group} / {self.label}"
            if self.group and self.label
            else self.group or self.label
        )


@dataclass
class Groups:
    """Rows that hold a label alone head the rows below them, and may stand two or more deep."""

    stack: list[str] = field(default_factory=list)
    opened: bool = False  # no member has come since the last group row

    def is_next_frame(self, label: str) -> bool:
        """`Floor Fr.94` ends the group `Floor Fr.92`, even if its row has something in it."""
        if not self.stack or not values.frames_named(label):
            return False
        keys = [name_key(it) for it in self.stack]
        return name_key(label) not in keys and _shape(label) in map(_shape, self.stack)

    def open(self, label: str) -> None:
        shapes = [_shape(it) for it in (*self.stack, label)]
        framed = [values.frames_named(it) is not None for it in (*self.stack, label)]
        under_space = self.opened and not framed[-2] and _SPACE.search(self.stack[-1])
        if framed[-1] and any(framed[:-1]) and under_space:
            # A tank's name just above a frame heads that frame, and ends the one before.
            del self.stack[:-1]
        elif shapes[-1] in shapes[:-1]:
            del self.stack[shapes.index(shapes[-1]) :]
        elif framed[-1] and any(framed[:-1]):
            del self.stack[framed.index(True) :]
        elif self.stack and not self.opened:
            del self.stack[len(self.stack) - (not framed[-2]) :]  # a frame holds until the next
        elif len(self.stack) > 1 and self.opened:
            del self.stack[0]
        self.stack.append(label)
        self.opened = True


def _shape(label: str) -> str:
    return re.sub(r"[\d\W]+", "", name_key(label))


def group_label(label: str, form: str) -> str:
    label = tidy(_CONTINUED.sub("", label))
    return frame_label(label) if form.startswith("TM7") else label


def frame_label(label: str) -> str:
    """71, FR.71 and FRAME 71 are all Frame 71."""
    if not values.is_frames(label):
        return label
    return "Frame " + re.sub(r"^[^\d-]*", "", label)


def positions(labels: list[str], form: str) -> list[str]:
    """Write out labels such as `2nd`, which lean on a row above or on the Amidships row."""
    if form != "TM1" and not form.startswith("TM2"):
        return labels
    found = [_ORDINAL.fullmatch(label) for label in labels]
    middle = next((at for at, it in enumerate(labels) if "midship" in it.lower()), None)
    written, words_above = [], ""
    for at, (label, ordinal) in enumerate(zip(labels, found, strict=True)):
        if ordinal is None:
            written.append(label)
            continue
        words_above = ordinal[2] or words_above
        rest = words_above
        if form == "TM1":
            if middle is not None and not ordinal[2]:
                rest = _end_of(found[:middle] if at < middle else found[middle:], at < middle)
            rest = _end_word(rest) or rest
        written.append(f"{_ordinal(int(ordinal[1]))} {rest}".strip())
    return written


def carried_over(written_before: list[str], labels: list[str]) -> list[str]:
    """The last ordinal of the page before, if this page's bare ordinals count on from it."""
    last = next(filter(None, map(_ORDINAL.fullmatch, reversed(written_before))), None)
    first = next(filter(None, map(_ORDINAL.fullmatch, labels)), None)
    if not last or not first or first[2] or any("midship" in it.lower() for it in labels):
        return []
    return [last[0]] * (abs(int(last[1]) - int(first[1])) == 1)


def _end_word(words_: str) -> str:
    return ENDS.get(words_.lower().rstrip("."), "")


def _end_of(half: list[re.Match[str] | None], first_half: bool) -> str:
    named = [_end_word(it[2]) for it in half if it and _end_word(it[2])]
    return named[0] if named else "forward" if first_half else "aft"


def _ordinal(number: int) -> str:
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def own_words(lines: list[Line], form: str, *, has_part: bool) -> list[tuple[str, str, str]]:
    """Each row's label, item and part, with what it leaves to the row above filled in."""
    flanged = frozenset(
        name_key(found[1])
        for label in {line.label for line in lines}
        if (found := _PART_LAST.fullmatch(label)) and found[3].lower() != "web"
    )
    read: list[tuple[str, str, str]] = []
    label = item = part = ""
    for line in lines:
        if not line.has_numbers:
            if line.label and not _stiffener_part(line.label):
                label = item = part = ""
            read.append(("", "", ""))
            continue
        above, item_above, part_above = label, item, part
        label, item, part = line.label, line.item, ""
        if not label or DITTO.fullmatch(label):
            label, item = above, item or item_above
            part = part_above if not above or item == item_above else ""
        if not has_part:
            label, item, own_part = _split_part(label, item, flanged)
            part = own_part or part
            if own_part == Part.FLANGE and item in ("", item_above) and label in ("", above):
                label, item = above, item_above
                _make_web(read)
            elif own_part == Part.WEB and not label and not item and part_above != Part.FLANGE:
                item = item_above if part_above else ""
        read.append((label, item, part))
    return _plates(read) if form == "TM1" else read


@lru_cache(maxsize=4096)
def _stiffener_part(words_: str) -> str:
    part = words.PARTS.find(words_) if len(words_) > 2 else ""
    return "" if part == Part.PLATE else part


@lru_cache(maxsize=4096)
def _split_part(label: str, item: str, flanged: frozenset[str]) -> tuple[str, str, str]:
    if part := _stiffener_part(label):
        return "", item, part
    if part := _stiffener_part(item):
        return label, "", part
    if found := _PART_LAST.fullmatch(item):
        return label, found[1], _stiffener_part(found[3])
    found = _PART_LAST.fullmatch(label)
    # "Transverse web" is a member of its own, unless a face goes with it.
    if found and (found[2].strip() or name_key(found[1]) in flanged or _is_stiffener(found[1])):
        return found[1], item, _stiffener_part(found[3])
    return label, item, ""


def _is_stiffener(label: str) -> bool:
    return category_of(label) in (Category.LONGITUDINAL, Category.STIFFENER)


def _make_web(read: list[tuple[str, str, str]]) -> None:
    """The rows just above a Face row, if they name no part, are its web."""
    at = len(read) - 1
    last = read[at] if read else None
    while at >= 0 and read[at] == last and any(read[at][:2]) and not read[at][2]:
        read[at] = (*read[at][:2], Part.WEB.value)
        at -= 1


def _plates(read: list[tuple[str, str, str]]) -> list[tuple[str, str, str]]:
    """On TM1 a plate's own mark (A6) names it; a strake's letter or number alone does not."""
    places = Counter(item for _, item, _ in set(read))
    return [
        ("" if places[item] == 1 and re.search(r"[^\W\d].*\d", item) else label, item, part)
        for label, item, part in read
    ]


def at_position(named: Named, form: str, label: str) -> Named:
    """A plate that its mark names keeps its position as its label: firms number from either end."""
    is_placed = form == "TM1" and named.label == named.item and _POSITION.fullmatch(label)
    return named._replace(label=label) if is_placed else named


@lru_cache(maxsize=4096)
def category_of(label: str) -> str:
    """Only where the words say it plainly: numbers, letters and places are set aside."""
    key = words.word_key(label)
    if re.fullmatch("(?:fwd|forward|fore|aft|after) side", key):
        return ""  # of a stool or a coaming, and not the ship's
    if "below sheer" in key:
        return ""  # side, bilge or bottom
    if re.search(r"\binboard$|centre strake", key):
        return Category.DECK.value
    if re.search(r"(?:sheer|keel|bilge) strake", key):
        key = re.sub(r".*((?:sheer|keel|bilge) strake).*", r"\1", key)
    kept = [
        word
        for word in key.split()
        if len(word) > 1
        and word.isalpha()
        and word not in ("no", "fr", "port", "stbd", "fwd", "aft")
    ]
    phrase = " ".join(kept)
    return words.CATEGORIES.find(phrase) or words.CATEGORIES.find(
        re.sub(r" (?:frame|strake)$", "", phrase)
    )


def name(form: str, context: tuple[str, ...], block: Block, words_: tuple[str, str, str]) -> Named:
    """`context` is the header's fields and the open groups, widest first."""
    label, own, part, is_frame = _own_label(block.kind, *words_)
    pieces, group, span = _context(context, block.kind, block.title, is_frame)
    category = _category(form, own, pieces)
    span = values.frames_named(label) or span
    if not label and pieces:
        group, label = " / ".join(pieces[:-1]), pieces[-1]
    if block.kind == "height":
        label = f"{label} {_HEIGHTS.get(block.title, block.title)} part".strip()
    elif block.kind == "zone":
        label = f"{label} zone {block.title.upper()}".strip()
    return Named(group, label, words_[1], part, category, *span)


@lru_cache(maxsize=4096)
def _own_label(kind: str, label: str, item: str, part: str) -> tuple[str, str, str, bool]:
    """The label with its item; the words that may tell its category; its part; if it is a frame."""
    if kind in ("height", "zone") and values.is_frames(label):
        return frame_label(label), "", part or Part.WEB.value, True
    if item and not label:
        return item if re.search(r"[^\W\d]", item) else f"Item {item}", "", part, False
    if item and not f" {name_key(label)}".endswith(f" {name_key(item)}"):
        return without_stutter(f"{label} {item}"), label, part, False
    return label, label, part, False


@lru_cache(maxsize=1024)
def _context(
    context: tuple[str, ...], kind: str, title: str, is_frame: bool
) -> tuple[tuple[str, ...], str, tuple[float, float]]:
    """Its pieces, the group that they spell, and the nearest frames that they name."""
    pieces = [it for it in context if not (is_frame and values.is_frames(it))]
    if kind == "section":
        pieces.insert(0, f"Fr.{title}" if title else "Transverse section")
    pieces = without_repeats(pieces)
    spans = filter(None, map(values.frames_named, reversed(pieces)))
    return tuple(pieces), " / ".join(pieces), next(spans, (values.NAN, values.NAN))


@lru_cache(maxsize=4096)
def _category(form: str, label: str, pieces: tuple[str, ...]) -> str:
    bare = _BARE.fullmatch(values.plain(label).rstrip("."))
    if form.startswith("TM7") and bare:
        return Category.HOLD_FRAME.value
    if not bare:
        found = category_of(label)
        on_cover = any(category_of(it) == Category.HATCH_COVER for it in pieces)
        if on_cover and found in (
            Category.STIFFENER,
            Category.LONGITUDINAL_GIRDER,
            Category.LONGITUDINAL,
        ):
            return Category.HATCH_COVER_STIFFENER.value
        if not (on_cover and re.search("top|side|end", label, re.IGNORECASE)):
            return found
        return Category.HATCH_COVER.value
    nearest = next((it for it in reversed(pieces) if not values.is_frames(it)), "")
    found = "" if re.search(r"\btank$", nearest, re.IGNORECASE) else category_of(nearest)
    on_bulkhead = form == "TM5" and words.word_key(nearest).endswith("bulkhead")
    return found or (Category.TRANSVERSE_BULKHEAD.value if on_bulkhead else "")
