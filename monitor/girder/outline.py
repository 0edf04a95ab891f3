"""From the drawn lines of a section to a network of straight strips that meet at nodes."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from monitor.vocabulary.arrays import Bools, Floats, Ints

SNAP_M = 0.04  # half a thick plate, so that lines drawn on a plate's face still meet
_SAME_SPOT_M = 0.002
_FACET_RISE_M = 0.001


@dataclass(frozen=True)
class Lines:
    """Straight lines as (y, z) ends. `row` is the drawn member that each belongs to."""

    row: Ints
    start: Floats
    end: Floats

    @cached_property
    def length_m(self) -> Floats:
        return np.asarray(np.hypot(*(self.end - self.start).T))

    @cached_property
    def direction(self) -> Floats:
        return np.asarray((self.end - self.start) / self.length_m[:, None])

    def nearest(self, points: Floats) -> tuple[Floats, Floats]:
        """For each point and line: the share along the line of its nearest spot, and how far."""
        run = self.end - self.start
        (run_y, run_z), (to_y, to_z) = run.T, points.T[..., None] - self.start.T[:, None]
        along = np.clip((to_y * run_y + to_z * run_z) / self.length_m**2, 0, 1)
        return along, np.sqrt((to_y - along * run_y) ** 2 + (to_z - along * run_z) ** 2)


@dataclass(frozen=True)
class Outline:
    """Plating cut at every junction, seam and stiffener."""

    strips: Lines
    nodes: Ints  # (strips, 2): the node at each strip's start and end
    foot_nodes: Ints  # one a stiffener; -1 where it stands on no plate
    snap_m: float

    @property
    def degree(self) -> Ints:
        """How many strips meet at each node."""
        return np.bincount(self.nodes.ravel())

    @cached_property
    def hosts(self) -> list[list[int]]:
        """For each stiffener, the strips that meet at its foot."""
        meeting = defaultdict(list)
        for at, node in enumerate(self.nodes.ravel().tolist()):
            meeting[node].append(at // 2)
        return [meeting[node] for node in self.foot_nodes.tolist()]


class Groups:
    """Items that are joined into groups, one pair at a time."""

    def __init__(self, count: int) -> None:
        self._parent = list(range(count))

    def add(self) -> int:
        self._parent.append(len(self._parent))
        return self._parent[-1]

    def root(self, item: int) -> int:
        while self._parent[item] != item:
            self._parent[item] = self._parent[self._parent[item]]
            item = self._parent[item]
        return item

    def join(self, one: int, other: int) -> None:
        self._parent[self.root(one)] = self.root(other)


def polyline(start: Floats, end: Floats, radius_m: float, middle_z_m: float) -> Floats:
    """A plate's points. An arc bulges outboard; a level one, away from mid-depth."""
    chord = end - start
    half = float(np.hypot(*chord)) / 2
    if not radius_m > 0:
        return np.array([start, end])
    radius_m = max(radius_m, half)
    middle = (start + end) / 2
    along = chord / (2 * half)
    out = np.array([along[1], -along[0]])
    lean = out[0] * middle[0]
    if (lean if abs(lean) > 1e-9 else out[1] * (middle[1] - middle_z_m)) < 0:
        out = -out
    sweep = math.asin(half / radius_m)
    widest = min(math.sqrt(2 * _FACET_RISE_M / radius_m), math.radians(5))
    angles = np.linspace(-sweep, sweep, math.ceil(sweep / widest) + 1)[:, None]
    points = middle + radius_m * (np.sin(angles) * along + (np.cos(angles) - math.cos(sweep)) * out)
    points[0], points[-1] = start, end
    return np.asarray(points)


def trace(plates: dict[int, Floats], feet: Floats) -> Outline:
    """Join plates, given as polylines by row, and stand the stiffeners' feet on them."""
    lines = Lines(
        np.concatenate([np.full(len(points) - 1, row) for row, points in plates.items()]),
        np.concatenate([points[:-1] for points in plates.values()]),
        np.concatenate([points[1:] for points in plates.values()]),
    )
    snap_m = min(
        SNAP_M, float(np.ptp(np.concatenate([lines.start, lines.end]), axis=0).max()) / 200
    )
    count = len(lines.row)
    # Spots 2i and 2i + 1 are the ends of line i. Each cut is (share along the line, spot).
    spots = Groups(2 * count)
    cuts = [[(0.0, 2 * line), (1.0, 2 * line + 1)] for line in range(count)]
    carries_on = lines.row[:-1] == lines.row[1:]
    for line in np.flatnonzero(carries_on).tolist():
        spots.join(2 * line + 1, 2 * line + 2)
    is_end = np.column_stack([np.r_[True, ~carries_on], np.r_[~carries_on, True]]).ravel()
    _join_ends(lines, is_end, snap_m, spots, cuts)
    _join_crossings(lines, is_end, snap_m, spots, cuts)

    along, distance = lines.nearest(feet)
    foot_spots = []
    for foot, line in enumerate(distance.argmin(axis=1).tolist()):
        foot_spots.append(spots.add() if distance[foot, line] <= snap_m else -1)
        if foot_spots[-1] >= 0:
            cuts[line].append((along[foot, line], foot_spots[-1]))

    strips, ends = _cut(lines, cuts, spots)
    roots, nodes = np.unique([spots.root(spot) for spot in ends], return_inverse=True)
    foot_nodes = [
        np.searchsorted(roots, spots.root(spot)) if spot >= 0 else -1 for spot in foot_spots
    ]
    return Outline(strips, nodes.reshape(-1, 2), np.array(foot_nodes, dtype=np.int64), snap_m)


_Cuts = list[list[tuple[float, int]]]


def _points(lines: Lines) -> Floats:
    return np.stack([lines.start, lines.end], axis=1).reshape(-1, 2)


def _join_ends(lines: Lines, is_end: Bools, snap_m: float, spots: Groups, cuts: _Cuts) -> None:
    """A plate's end joins another's end, or else the middle of the plate that it touches."""
    ends = np.flatnonzero(is_end)
    points, rows = _points(lines)[ends], lines.row[ends // 2]
    meets = distances(points) <= snap_m
    along, distance = lines.nearest(points)
    for at, spot in enumerate(ends.tolist()):
        joined = {rows[at], *rows[meets[at]]}
        for other in ends[meets[at] & (rows != rows[at])].tolist():
            spots.join(spot, other)
        touched = np.flatnonzero(distance[at] <= snap_m)
        for line in touched[np.argsort(distance[at, touched])].tolist():
            if lines.row[line] not in joined:
                joined.add(lines.row[line])
                cuts[line].append((along[at, line], spot))


def _join_crossings(lines: Lines, is_end: Bools, snap_m: float, spots: Groups, cuts: _Cuts) -> None:
    """Plates drawn through each other are welded where they cross."""
    run = lines.end - lines.start
    reach = lines.start - lines.start[:, None]
    turn = cross(run[:, None], run)
    with np.errstate(divide="ignore", invalid="ignore"):
        along = cross(reach, run) / turn
    inside = (along >= 0) & (along <= 1) & (np.abs(turn) > 1e-9)
    points = _points(lines)[is_end]
    rows = np.repeat(lines.row, 2)[is_end]
    for one, other in np.argwhere(inside & inside.T & (lines.row[:, None] < lines.row)).tolist():
        point = lines.start[one] + along[one, other] * run[one]
        own_ends = points[(rows == lines.row[one]) | (rows == lines.row[other])]
        if np.linalg.norm(own_ends - point, axis=1).min() > snap_m:
            spot = spots.add()
            cuts[one].append((along[one, other], spot))
            cuts[other].append((along[other, one], spot))


def _cut(lines: Lines, cuts: _Cuts, spots: Groups) -> tuple[Lines, list[int]]:
    owners, shares, ends = [], [], []
    for line, length_m in enumerate(lines.length_m.tolist()):
        first, *rest = sorted(cuts[line])
        kept = [first]
        for share, spot in rest:
            near_m = (share - kept[-1][0]) * length_m
            same = spots.root(spot) == spots.root(kept[-1][1]) and near_m < 2 * SNAP_M
            if same or near_m < _SAME_SPOT_M:
                spots.join(spot, kept[-1][1])
            else:
                kept.append((share, spot))
        # The strips must cover the whole line, whichever cuts were merged.
        kept[max(len(kept) - 1, 1) :] = [(1.0, 2 * line + 1)]
        for (low, low_spot), (high, high_spot) in pairwise(kept):
            owners.append(line)
            shares.append((low, high))
            ends += [low_spot, high_spot]
    start, run = lines.start[owners], (lines.end - lines.start)[owners]
    at = np.array(shares)
    return Lines(lines.row[owners], start + at[:, :1] * run, start + at[:, 1:] * run), ends


def distances(points: Floats) -> Floats:
    """From each point to each other."""
    y_m, z_m = points.T
    return np.asarray(np.sqrt((y_m[:, None] - y_m) ** 2 + (z_m[:, None] - z_m) ** 2))


def cross(one: Floats, other: Floats) -> Floats:
    return np.asarray(one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0])
