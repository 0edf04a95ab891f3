"""Members in three dimensions, as flat faces. x is forward, y to port and z up, in metres."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from monitor.hull.expansion import Expansion
from monitor.hull.lines import Line, Point, turn
from monitor.hull.pieces import Piece, Shape, profile_of
from monitor.vocabulary.profiles import Profile, ProfileKind
from monitor.vocabulary.terms import Part, Side

Corner = tuple[float, float, float]
Face = tuple[Corner, Corner, Corner, Corner]  # a triangle repeats its last corner


class Solid(NamedTuple):
    """One side of one part."""

    member: str
    side: str
    part: str
    faces: list[Face]


def solids(expansion: Expansion) -> Iterator[Solid]:
    """A transverse member with no outline has no shape, and is left out."""
    frames = sorted({frame for piece in expansion.pieces for frame in piece.frames})
    x_of = dict(zip(frames, expansion.frames.x_of(frames).tolist(), strict=True))
    for piece in expansion.pieces:
        aft_m, fore_m = x_of[piece.frames[0]], x_of[piece.frames[1]]
        for part, faces in _parts(piece, aft_m, fore_m).items():
            for side in piece.cut.side.split("/"):
                own = faces
                if side == Side.STARBOARD:
                    own = [_face([(x, -y, z) for x, y, z in face]) for face in faces]
                yield Solid(piece.name, side, part, own)


def _parts(piece: Piece, aft_m: float, fore_m: float) -> dict[str, list[Face]]:
    cut, profile = piece.cut, profile_of(piece.cut)
    if cut.shape is not Shape.TRANSVERSE:
        return lengthwise([trace.line for trace in cut.traces], profile, aft_m, fore_m)
    if not cut.outline:
        return {}
    if profile:
        webs = [_frame_web(ends, profile, aft_m) for ends in pairwise(cut.outline)]
        half_m = profile.flange_breadth_mm / 2000
        flanges = [_strip(web[2][1:], web[3][1:], aft_m - half_m, aft_m + half_m) for web in webs]
        return {Part.WEB: webs, Part.FLANGE: flanges}
    corners = triangles(cut.outline)
    return {Part.PLATE: [_face([(aft_m, *at) for at in (*it, it[2])]) for it in corners]}


def lengthwise(
    lines: Sequence[Line], profile: Profile | None, aft_m: float, fore_m: float
) -> dict[str, list[Face]]:
    """The faces of each part of a plate, or of a stiffener whose web starts along its line."""
    strip = partial(_strip, aft_m=aft_m, fore_m=fore_m)
    if profile is None:
        return {Part.PLATE: [strip(*ends) for line in lines for ends in pairwise(line.points())]}
    web = lines[0]
    y, z = tip = web.at(profile.web_height_mm / 1000)
    faces: dict[str, list[Face]] = {Part.WEB: [strip(web.start, tip)]}
    if profile.has_gauged_flange:
        dy, dz = (profile.flange_breadth_mm / 1000 * it for it in web.normal(0))
        back = 0.5 if profile.kind is ProfileKind.TEE else 0.0
        y, z = y - back * dy, z - back * dz
        faces[Part.FLANGE] = [strip((y, z), (y + dy, z + dz))]
    return faces


def _strip(one: Point, other: Point, aft_m: float, fore_m: float) -> Face:
    return (aft_m, *one), (aft_m, *other), (fore_m, *other), (fore_m, *one)


def _frame_web(ends: tuple[Point, Point], profile: Profile, x_m: float) -> Face:
    """The model does not say which way it points. It is drawn into the ship."""
    (y1, z1), (y2, z2) = ends
    scale = profile.web_height_mm / 1000 / max(math.dist(*ends), 1e-9)
    dy, dz = (z2 - z1) * scale, (y1 - y2) * scale
    outwards = dy > 0 if abs(dy) > abs(dz) else (dz > 0) == (z1 + z2 > 1)
    if outwards:
        dy, dz = -dy, -dz
    return (x_m, y1, z1), (x_m, y2, z2), (x_m, y2 + dy, z2 + dz), (x_m, y1 + dy, z1 + dz)


def _face(corners: list[Corner]) -> Face:
    first, second, third, fourth = corners
    return first, second, third, fourth


def triangles(outline: Sequence[Point]) -> list[tuple[Point, Point, Point]]:
    """Of an outline that does not cross itself, by cutting off one ear after another."""
    left = list(dict.fromkeys(outline))
    if sum(turn(left[0], *edge) for edge in pairwise(left)) < 0:
        left.reverse()
    found = []
    while len(left) > 2:
        ears = ((at, (left[at - 2], left[at - 1], left[at])) for at in range(len(left)))
        at, ear = next((it for it in ears if _is_ear(it[1], left)), (0, None))
        found += [ear] if ear and turn(*ear) > 1e-9 else []
        del left[at - 1]
    return found


def _is_ear(ear: tuple[Point, Point, Point], outline: list[Point]) -> bool:
    edges = list(pairwise([*ear, ear[0]]))
    inside = (all(turn(*edge, at) >= -1e-9 for edge in edges) for at in outline if at not in ear)
    return abs(turn(*ear)) < 1e-9 or (turn(*ear) > 0 and not any(inside))
