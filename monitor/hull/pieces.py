"""The members that a model makes: a strake or a longitudinal, cut into lengths and named."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from monitor.hull import columns as c
from monitor.hull.frames import frames_listed
from monitor.hull.lines import Line, Point
from monitor.hull.model import Faults, Said, Span
from monitor.vocabulary.names import name_key
from monitor.vocabulary.profiles import Profile, parse_profile


class Shape(StrEnum):
    PLATE = "plate"
    LONGITUDINAL = "longitudinal"
    TRANSVERSE = "transverse"


@dataclass(frozen=True)
class Trace:
    """A plate's line on one panel, or a short line from a stiffener's foot along its web."""

    line: Line
    said: Said


@dataclass(frozen=True)
class Cut:
    """A strake or a longitudinal as a transverse section meets it, drawn on the port side."""

    series: str  # its name, without a plate's number
    shape: Shape
    panel: str
    run: str  # what it is counted along: its plating or panel, or its series of stiffeners
    order: int  # along that, from 1
    side: str
    said: Said
    traces: tuple[Trace, ...] = ()
    outline: tuple[Point, ...] = ()  # of a transverse member
    on: str = ""  # the strake that a longitudinal stands on


@dataclass(frozen=True)
class Piece:
    """One row of the Members sheet."""

    name: str
    cut: Cut
    frames: Span
    ordinal: int  # among the lengths of its series, from 1 at the aft end
    spaces: tuple[str, str]


@dataclass(frozen=True)
class Stretch:
    """A cut that stays the same over some frames, and between the same spaces."""

    span: Span
    cut: Cut
    spaces: tuple[str, str]


def lengths(stretches: list[Stretch], faults: Faults) -> Iterator[Piece]:
    """Part one series at its butts, and wherever it changes. `stretches` run from aft."""
    found: list[tuple[Span, list[Stretch]]] = []
    for run in _unbroken(stretches):
        butts = _butts(run, faults)
        for span in pairwise(butts):
            found.append((span, [it for it in run if _shared(it.span, span) > 0]))
    for ordinal, (span, own) in enumerate(found, start=1):
        # A plate that passes a bulkhead is of the space that has most of it.
        frames_in: Counter[tuple[str, str]] = Counter()
        for stretch in own:
            frames_in[stretch.spaces] += round(1000 * _shared(stretch.span, span))
        name = _name(own[0].cut, span, ordinal, len(found))
        yield Piece(name, own[0].cut, span, ordinal, frames_in.most_common(1)[0][0])


def _shared(one: Span, other: Span) -> float:
    return min(one[1], other[1]) - max(one[0], other[0])


def _unbroken(stretches: list[Stretch]) -> list[list[Stretch]]:
    """Stretches that join up, and whose butts are given by the same words."""
    runs = [[stretches[0]]]
    for aft, fore in pairwise(stretches):
        if aft.span[1] != fore.span[0] or aft.cut.said.text(c.BUTTS) != fore.cut.said.text(c.BUTTS):
            runs.append([])
        runs[-1].append(fore)
    return runs


def _butts(run: list[Stretch], faults: Faults) -> list[float]:
    said, (first, last) = run[0].cut.said, (run[0].span[0], run[-1].span[1])
    given = said.text(c.BUTTS)
    try:
        butts: set[float] = {*frames_listed(given, (first, last))}
    except ValueError as error:
        faults.add(said.cell(c.BUTTS), f"Butts is '{given}'. {error}")
        butts = set()
    for aft, fore in pairwise(run):
        frame, changes = fore.span[0], _steel(aft.cut) != _steel(fore.cut)
        if changes and given and frame not in butts:
            faults.warn(
                said.cell(c.BUTTS),
                f"{fore.cut.series} changes at frame {frame:g}, where it has no butt. One is "
                "added, which moves the plates' numbers on. Check the frames.",
            )
        if changes or (not given and aft.spaces != fore.spaces):
            butts.add(frame)
    return [first, *sorted(frame for frame in butts if first < frame < last), last]


def _steel(cut: Cut) -> object:
    """What cannot change without a butt."""
    said = cut.said.without(c.SPACE_1, c.SPACE_2)
    return cut.side, said.values, [trace.line for trace in cut.traces]


def _name(cut: Cut, span: Span, ordinal: int, count: int) -> str:
    said = cut.said
    if count == 1 and not said.has(c.NUMBERED) and not said.has(c.FIRST_PLATE):
        return cut.series
    numbered = said.text(c.NUMBERED) or (c.FROM_AFT if cut.shape is Shape.PLATE else c.BY_FRAMES)
    if numbered == c.BY_FRAMES:
        return f"{cut.series} Fr.{span[0]:g}-{span[1]:g}"
    if numbered == c.BY_MIDDLE:
        return f"{cut.series} Fr.{sum(span) // 2:g}"
    first = int(said.number(c.FIRST_PLATE)) if said.has(c.FIRST_PLATE) else 1
    number = first + (ordinal - 1 if numbered == c.FROM_AFT else count - ordinal)
    return plate_name(cut.series, number)


def plate_name(strake: str, number: int) -> str:
    return f"{strake}{'-' if strake[-1].isdigit() else ' '}{number}"


def counted_name(series: str, number: int) -> str:
    """`Deck L3`, `DL3` and `Deck #3`, but `Deck longitudinal 3`."""
    closed = re.search(r"(?:\b[A-Z]+|[#-])$", series)
    return f"{series}{'' if closed else ' '}{number}"


def profile_of(cut: Cut) -> Profile | None:
    try:
        return parse_profile(cut.said.text(c.PROFILE))
    except ValueError:
        return None


def series_key(cut: Cut) -> tuple[str, str]:
    return name_key(cut.series), cut.side
