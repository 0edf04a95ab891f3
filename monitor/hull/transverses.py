"""Floors, frames and bulkheads: each given once, and made at every one of its frames."""

import math
from collections.abc import Iterator
from itertools import pairwise

from monitor.hull import columns as c
from monitor.hull.frames import frames_listed
from monitor.hull.lines import Point, area_m2, crosses_itself
from monitor.hull.model import Faults, Said, Span, holds, names_in
from monitor.hull.pieces import Cut, Piece, Shape
from monitor.hull.plating import Corners, side_of
from monitor.hull.spaces import Spaces
from monitor.vocabulary.names import name_key

_OF_THE_ROW = (c.TRANSVERSE, c.AT_FRAMES, c.OUTLINE, c.FRAME_FROM, c.FRAME_TO, c.TO_CHECK)


def transverses(
    rows: list[Said], within: Span | None, corners: Corners, spaces: Spaces, faults: Faults
) -> Iterator[Piece]:
    """`within` is where an `every` runs that has no ends of its own."""
    named: dict[str, list[Said]] = {}
    for row in rows:
        named.setdefault(name_key(row.text(c.TRANSVERSE)), []).append(row)
    for own in named.values():
        series = own[0].text(c.TRANSVERSE)
        for ordinal, (frame, said) in enumerate(sorted(_by_frame(own, within, faults).items()), 1):
            outline = _outline(said, frame, corners, faults)
            side = side_of(outline, said, faults) if outline else said.text(c.SIDE) or c.BOTH_SIDES
            sized = said.over(said.giving(_sizes(said, outline))).without(*_OF_THE_ROW)
            cut = Cut(series, Shape.TRANSVERSE, "", series, 1, side, sized, (), tuple(outline))
            name = series.replace("#", str(frame)) if "#" in series else f"{series} Fr.{frame}"
            faces = spaces.beside(said, c.SPACE_1, frame), spaces.beside(said, c.SPACE_2, frame)
            if side:
                yield Piece(name, cut, (frame, frame), ordinal, faces)


def _by_frame(rows: list[Said], within: Span | None, faults: Faults) -> dict[int, Said]:
    """A later row gives what differs at its own frames, which may be further ones."""
    found: dict[int, Said] = {}
    for row in rows:
        given = row.text(c.AT_FRAMES)
        try:
            frames = list(frames_listed(given, row.span or within) if given else found)
        except ValueError as error:
            faults.add(row.cell(c.AT_FRAMES), f"At frames is '{given}'. {error}")
            continue
        frames = [frame for frame in frames if holds(row, frame, otherwise=bool(given))]
        if not frames:
            message = "This row is at no frame. Give At frames, like '35, 65' or 'every 4'."
            faults.add(row.cell(c.AT_FRAMES), message)
        for frame in frames:
            found[frame] = row.over(found.get(frame, rows[0]))
    return found


def _outline(said: Said, frame: int, corners: Corners, faults: Faults) -> list[Point]:
    cell = said.cell(c.OUTLINE)
    names = names_in(said.text(c.OUTLINE), {})
    points = [point for name in names if (point := corners.at(name, frame, cell))]
    if not names or len(points) < len(names):
        return []
    if _is_frame(said, points):
        if len(set(points)) > 1:
            return points
        faults.add(cell, "A frame needs two different corners. Name both of its ends.")
    elif crosses_itself(points) or area_m2(points) < 1e-3:
        faults.add(cell, "These corners enclose no plate. Name three or more, in order round it.")
    else:
        return points
    return []


def _is_frame(said: Said, outline: list[Point]) -> bool:
    return said.has(c.PROFILE) or (len(outline) == 2 and not said.has(c.AS_BUILT))


def _sizes(said: Said, outline: list[Point]) -> dict[c.Column, str | float]:
    """A plate is as long as its outline's greater extent, and so broad that its area is right."""
    if not outline:
        return {}
    if _is_frame(said, outline):
        return {c.LENGTH: round(sum(math.dist(*edge) for edge in pairwise(outline)), 3)}
    length_m = max(max(along) - min(along) for along in zip(*outline, strict=True))
    if said.has(c.LENGTH):
        length_m = said.number(c.LENGTH)
    elif said.has(c.BREADTH):
        length_m = area_m2(outline) / said.number(c.BREADTH)
    return {c.LENGTH: round(length_m, 3), c.BREADTH: round(area_m2(outline) / length_m, 3)}
