"""From a report's words to locations. Nothing after the importers reads those words."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import pandas as pd

from importers import values
from monitor.vocabulary.arrays import Ints
from monitor.vocabulary.locations import NEAR_FRAMES, POSITION_WORD, UNPLACED, Location, position_of
from monitor.vocabulary.tables import numbered_locations
from monitor.vocabulary.terms import Side

_NUMBER = r"-?\d+(?:\.\d+)?"
_FRAME_WORD = r"(?:(?<![a-z])(?:frames?|frms?|frs?|f(?=\d\d))|#)[ .:#]*(?:(?:nos?|number)[ .:]*)?"
_FRAMES = re.compile(
    rf"{_FRAME_WORD}({_NUMBER})(?: ?(?:[-~/&]|to) ?(?:{_FRAME_WORD})?({_NUMBER}))?(?!\d)"
)
_SECTION = re.compile(
    r"(?<![a-z])(?:(?:transverse|trans\.?) )?(?:section|sect?|belt)(?![a-z])[ .:,#]*(?:no\b[ .]*)?"
    r"((?:unnumbered )?\d+|[a-z]\b|[ivx]+\b)?"
)
# P1 and "P 1" are points, so a lone letter is a side only where no number follows.
_SIDE = re.compile(r"(?<!\w)(?:(port|ps|p(?!\W*\d))|starboard|stbd|sb|s(?!\W*\d))(?: ?side)?(?!\w)")
_FILLER = re.compile(
    r"(?<![a-z])(?:at|in way of|iwo|(?:point|pt|spot|reading|no)(?=\W*\w))(?![a-z])"
)
# Our own reports number the readings of one location thus, so that they are not averaged.
_REPEAT = re.compile(r", ?reading \d+$", re.IGNORECASE)
_IN_SPACE = re.compile(r"\(in (?!way of)(.+)\)$")
_LAST_POINT = 20  # "#3" and "Fr.80/3" number a point; "#80" and "Fr.80/83" give frames
_EDGES = " ,;:./()[]-#"
_SPACE = re.compile(
    r"\b(?:tanks?|holds?|peak|c/h|[a-z]?[bsp]t|cofferdam|void|room)\b", re.IGNORECASE
)


@lru_cache(maxsize=1 << 14)
def parse_location(point: str) -> Location:
    """`Section Fr.80, upper fwd 3` has a frame, a position and the spot `3`."""
    rest = _REPEAT.sub("", point.strip())
    section = side = space = ""
    if found := _IN_SPACE.search(rest):
        space, rest = found[1], _without(rest, found)
    first, last, rest = _frames_in(values.plain(rest))
    if found := _SECTION.search(rest):
        number = found[1] or "unnumbered 1" * math.isnan(first)
        section = "" if _at_one_section(first, last) else number.lstrip("0") or number[:1]
        rest = _without(rest, found)
    if found := _SIDE.search(rest):
        side = (Side.PORT if found[1] else Side.STARBOARD).value
        rest = _without(rest, found)
    position = position_of(*(it.lastgroup or "" for it in POSITION_WORD.finditer(rest)))
    rest = _FILLER.sub(" ", POSITION_WORD.sub(" ", rest))
    spot = " ".join(filter(None, (word.strip(_EDGES) for word in rest.split())))
    return Location(first, last, section, space, side, position, spot)


def _frames_in(words: str) -> tuple[float, float, str]:
    """A Point's frames, and its other words."""
    for found in _FRAMES.finditer(words):
        first, before = float(found[1]), words[: found.start()]
        if found[0].startswith("#"):
            # After a word of its own, as in "Longl #25", the sign numbers that.
            for known in (_SECTION, _SIDE, POSITION_WORD, _FILLER):
                before = known.sub(" ", before)
            if first <= _LAST_POINT or re.search(r"[^\W\d][ .]*$", before):
                continue
        if found[2] and 0 < float(found[2]) <= min(_LAST_POINT, first - _LAST_POINT):
            return first, first, f"{words[: found.start()]} {words[found.start(2) :]}"
        first, last = _span(found)
        # "Fr.80 & 120" says nothing of the frames between.
        apart = " two frames" * ("&" in found[0] and not _at_one_section(first, last))
        return first, last, _without(words, found) + apart
    return math.nan, math.nan, words


def _at_one_section(first: float, last: float) -> bool:
    """Then the frames stand for a section's number. A member's whole run of frames does not."""
    return last - first <= NEAR_FRAMES


def _span(found: re.Match[str]) -> tuple[float, float]:
    ends = [float(end) for end in found.groups() if end]
    return min(ends), max(ends)


def _without(words: str, found: re.Match[str]) -> str:
    return f"{words[: found.start()]} {words[found.end() :]}"


def names_space(words: str) -> bool:
    return _SPACE.search(words) is not None


@lru_cache(maxsize=1 << 14)
def heading_location(heading: str) -> Location:
    """What a line above some rows says of where they lie. Its other words are no location."""
    pieces = heading.split(" / ")
    spans = [_span(it) for it in _FRAMES.finditer(values.plain(heading))]
    # In "Hold #2" the sign numbers the hold.
    spans = [] if "fr" not in heading.casefold() and names_space(pieces[-1]) else spans
    space = next((piece for piece in pieces if names_space(piece)), "")
    if spans:
        space = re.sub(_FRAMES.pattern, "", space, flags=re.IGNORECASE).strip(_EDGES)
    said = parse_location(pieces[-1])
    return Location(
        *(spans[-1] if spans else (math.nan, math.nan)),
        at_section="" if spans or "unnumbered" in said.at_section else said.at_section,
        at_space=space,
        at_position="" if said.at_spot else said.at_position,
    )


def located(
    point: str, first: float = math.nan, last: float = math.nan, space: str = "", heading: str = ""
) -> Location:
    """A Point, with the frames and space of its row, under a heading. The narrowest counts."""
    own, headed = parse_location(point), heading_location(heading) if heading else UNPLACED
    if math.isnan(first):
        first, last = headed.at_frame_from, headed.at_frame_to
    if own.at_frame_from < first or own.at_frame_to > last:
        # The row's frames contradict it, so "#25" is no frame here.
        own = own._replace(at_spot=f"{own.frames[3:]} {own.at_spot}".strip())
    elif not math.isnan(own.at_frame_from):
        first, last = own.at_frame_from, own.at_frame_to
    return own._replace(
        at_frame_from=first,
        at_frame_to=last,
        at_section="" if _at_one_section(first, last) else own.at_section or headed.at_section,
        at_space=own.at_space or space or headed.at_space,
        at_position=position_of(headed.at_position, own.at_position),
    )


def location_table(locations: Iterable[Location]) -> tuple[Ints, pd.DataFrame]:
    """Each location's id, and the table of the distinct ones."""
    ids: dict[str, int] = {repr(UNPLACED): 0}  # by text, since NaN equals no other NaN
    found, distinct = [], []
    for location in locations:
        if (key := repr(location)) not in ids:
            ids[key] = len(ids)
            distinct.append(location)
        found.append(ids[key])
    rows = pd.DataFrame(distinct, columns=Location._fields)
    return np.array(found, dtype=np.int64), numbered_locations(rows)
