"""Lengths of one strake or longitudinal that lie alike in the section, at different frames."""

from collections import defaultdict
from collections.abc import Iterable

from monitor.hull import columns as c
from monitor.hull.lengthwise import Length
from monitor.hull.pieces import Piece, Shape

Key = tuple[str, str]  # a member's name, and one side


def same_shape(lengths: list[Length], frame: float, other: float) -> bool:
    """Whether every panel that both frames have lies alike at the two."""
    one, two = (
        {panel.name: panel.line for it in lengths if _holds(it, at) for panel in it.panels}
        for at in (frame, other)
    )
    return bool(one) and all(two.get(name, line) == line for name, line in one.items())


def _holds(length: Length, frame: float) -> bool:
    return length.span[0] <= frame <= length.span[1]


def in_line(pieces: Iterable[Piece], others: Iterable[Piece]) -> dict[Key, str]:
    """For each of `pieces`, the name of the one among `others` that carries its line on."""

    def line(piece: Piece, side: str) -> object:
        return piece.cut.series, side, tuple(trace.line for trace in piece.cut.traces)

    names = {line(it, side): it.name for it in others for side in it.cut.side.split("/")}
    return {
        (piece.name, side): name
        for piece in pieces
        for side in piece.cut.side.split("/")
        if (name := names.get(line(piece, side)))
    }


def attached_plates(pieces: list[Piece]) -> dict[str, str]:
    """By longitudinal: the thinnest of the plates that it stands on."""
    strakes = defaultdict(list)
    for piece in pieces:
        if piece.cut.shape is Shape.PLATE:
            strakes[piece.cut.series].append(piece)
    found = {}
    for bar in (piece for piece in pieces if piece.cut.on):
        aft, fore = bar.frames
        under = [it for it in strakes[bar.cut.on] if it.frames[0] < fore and aft < it.frames[1]]
        if under:
            found[bar.name] = min(under, key=lambda it: it.cut.said.number(c.AS_BUILT)).name
    return found
