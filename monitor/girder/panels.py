"""Plate panels: the plating between one support and the next."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from monitor.girder.model import SectionModel
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.terms import Category

_KNUCKLE = math.cos(math.radians(30)) - 1e-9
_TIGHT_RADIUS = 0.5  # of the depth: a bilge or gunwale, not a camber


@dataclass(frozen=True)
class Panel:
    strips: Ints  # in order, from `nodes[0]` to `nodes[1]`
    forward: Bools  # whether each strip runs that way
    nodes: tuple[int, int]
    breadth_m: float
    length_m: float  # fore and aft: the frame spacing, or else the span
    rounded: bool  # a bilge or gunwale, which does not buckle as a flat plate does
    outstand: bool  # one edge is free

    @property
    def transverse(self) -> bool:
        """Its longer side runs athwartships."""
        return self.breadth_m > self.length_m + 1e-6


@dataclass(frozen=True)
class Panels:
    panels: tuple[Panel, ...]
    corner: Bools  # by node: a junction, a knuckle over 30 degrees, or the end of a rounded plate

    @property
    def of_strip(self) -> Ints:
        owner = np.empty(sum(len(panel.strips) for panel in self.panels), dtype=np.int64)
        for at, panel in enumerate(self.panels):
            owner[panel.strips] = at
        return owner


@lru_cache(maxsize=16)
def find_panels(model: SectionModel) -> Panels:
    outline, degree = model.outline, model.outline.degree
    meeting: list[list[tuple[int, int]]] = [[] for _ in degree]
    for strip, ends in enumerate(outline.nodes.tolist()):
        for end, node in enumerate(ends):
            meeting[node].append((strip, end))
    stiffened = np.isin(np.arange(len(degree)), outline.foot_nodes)
    rounded = _rounded(model, stiffened)
    direction = outline.strips.direction
    corner = degree > 2
    for node in np.flatnonzero(degree == 2).tolist():
        (one, one_end), (other, other_end) = meeting[node]
        onward = direction[one] @ direction[other] * (1 if one_end != other_end else -1)
        corner[node] = onward < _KNUCKLE or (rounded[one] != rounded[other] and not stiffened[node])
    support = corner | stiffened | (degree == 1)
    free = (degree == 1) & ~stiffened

    length_m = outline.strips.length_m
    spacing_m = model.members["frame_spacing_m"].to_numpy()[outline.strips.row]
    seen = np.zeros(len(length_m), dtype=np.bool_)
    panels = []
    # Supports first: whatever is left is a closed ring, which may start anywhere.
    for first in np.argsort(~support, kind="stable").tolist():
        for strip, end in meeting[first]:
            run, node = [], first
            while not seen[strip]:
                seen[strip] = True
                run.append((strip, end == 0))
                node = int(outline.nodes[strip, 1 - end])
                if not support[node]:
                    strip, end = next(way for way in meeting[node] if way != (strip, 1 - end))
            if run:
                strips = np.array([strip for strip, _ in run])
                panels.append(
                    Panel(
                        strips=strips,
                        forward=np.array([forward for _, forward in run]),
                        nodes=(first, node),
                        breadth_m=float(length_m[strips].sum()),
                        length_m=_length_m(spacing_m[strips], length_m[strips], model),
                        rounded=bool(rounded[strips].all()),
                        outstand=bool(free[first] or free[node]),
                    )
                )
    return Panels(tuple(panels), corner)


def _length_m(spacing_m: Floats, breadth_m: Floats, model: SectionModel) -> float:
    framed = spacing_m > 0
    if breadth_m[framed].sum() > breadth_m.sum() / 2:
        return float(spacing_m[framed].max())
    return model.station.span_m


def _rounded(model: SectionModel, stiffened: Bools) -> Bools:
    """By strip: bilges and gunwales with no stiffener between their ends."""
    members, outline = model.members, model.outline
    radius_m = members["radius_m"].to_numpy()
    bent = (radius_m > 0) & (radius_m <= _TIGHT_RADIUS * model.deck_z_m)
    rounded = bent[outline.strips.row]
    # A bilge may be drawn as facets; one flat plate named so is not round.
    facets = (members["category"] == Category.BILGE).to_numpy()[outline.strips.row] & ~rounded
    for side in (outline.strips.start[:, 0] > 0, outline.strips.start[:, 0] <= 0):
        direction = outline.strips.direction[facets & side]
        if len(direction) and np.abs(direction @ direction.T).min() < _KNUCKLE:
            rounded |= facets & side
    inner = np.bincount(outline.nodes[rounded].ravel(), minlength=len(stiffened)) > 1
    carrying = outline.strips.row[(inner & stiffened)[outline.nodes].any(axis=1)]
    return np.asarray(rounded & ~np.isin(outline.strips.row, carrying))
