"""Straight and curved lines in a transverse section. y is to port and z is up, in metres."""

import math
from dataclasses import dataclass
from functools import cached_property

Point = tuple[float, float]
_FACET_RAD = math.radians(15)


@dataclass(frozen=True)
class Line:
    """An arc lies to the right of its chord, seen from its start, unless `left`."""

    start: Point
    end: Point
    radius_m: float = 0.0
    left: bool = False

    @classmethod
    def between(cls, start: Point, end: Point, radius_m: float, middle_z_m: float) -> "Line":
        """As on the Geometry sheet, an arc bulges outboard; a level one, away from mid-depth."""
        if not radius_m > 0:
            return cls(start, end)
        lean = (end[1] - start[1]) * (start[0] + end[0])
        if abs(lean) < 1e-9:
            lean = (start[0] - end[0]) * ((start[1] + end[1]) / 2 - middle_z_m)
        return cls(start, end, radius_m, lean < 0)

    @cached_property
    def chord_m(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def _half_sweep(self) -> float:
        return math.asin(min(self.chord_m / 2 / self.radius_m, 1)) if self.radius_m else 0.0

    @property
    def length_m(self) -> float:
        return 2 * self._half_sweep * self.radius_m or self.chord_m

    def at(self, along_m: float) -> Point:
        share = along_m / self.length_m
        if not self.radius_m:
            return self._from_chord(share * self.chord_m, 0)
        angle = (2 * share - 1) * self._half_sweep
        rise_m = self.radius_m * (math.cos(angle) - math.cos(self._half_sweep))
        forward_m = self.chord_m / 2 + self.radius_m * math.sin(angle)
        return self._from_chord(forward_m, -rise_m if self.left else rise_m)

    def _from_chord(self, forward_m: float, right_m: float) -> Point:
        (y1, z1), (y2, z2) = self.start, self.end
        dy, dz = (y2 - y1) / self.chord_m, (z2 - z1) / self.chord_m
        y, z = y1 + forward_m * dy + right_m * dz, z1 + forward_m * dz - right_m * dy
        return round(y, 4) + 0.0, round(z, 4) + 0.0

    def normal(self, along_m: float) -> Point:
        """A unit vector to the right."""
        turn = (2 * along_m / self.length_m - 1) * self._half_sweep * (-1 if self.left else 1)
        heading = math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0]) + turn
        return math.sin(heading), -math.cos(heading)

    def part(self, from_m: float, to_m: float) -> "Line":
        return Line(self.at(from_m), self.at(to_m), self.radius_m, self.left)

    def points(self) -> list[Point]:
        facets = max(math.ceil(2 * self._half_sweep / _FACET_RAD - 1e-9), 1)
        return [self.at(self.length_m * step / facets) for step in range(facets + 1)]


def area_m2(outline: list[Point]) -> float:
    following = [*outline[1:], outline[0]]
    pairs = zip(outline, following, strict=True)
    return abs(sum(y1 * z2 - y2 * z1 for (y1, z1), (y2, z2) in pairs)) / 2


def crosses_itself(outline: list[Point]) -> bool:
    edges = list(zip(outline, [*outline[1:], outline[0]], strict=True))
    return any(
        turn(a, b, p) * turn(a, b, q) < -1e-9 and turn(p, q, a) * turn(p, q, b) < -1e-9
        for at, (a, b) in enumerate(edges)
        for p, q in edges[at + 1 :]
    )


def turn(a: Point, b: Point, p: Point) -> float:
    """Twice the area of the triangle; positive if `p` is to the left of the line from a to b."""
    return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])
