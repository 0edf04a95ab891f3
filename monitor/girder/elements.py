"""Divide a section into hard corners, stiffener elements and plate elements (UR S11A Annex 3)."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from monitor.girder.model import SectionModel
from monitor.girder.outline import Lines
from monitor.girder.panels import Panel, find_panels
from monitor.vocabulary.arrays import Floats, Ints

_SLICES_IN_DEPTH = 25  # tall plating is sliced, or its own inertia would be lost
_LEG_THICKNESSES = 20

# A stretch of one piece: its index, and from and to as shares of its length.
_Stretch = tuple[int, float, float]


@dataclass(frozen=True)
class Blend:
    """Weighted sums of pieces, one sum a group. Every group has at least one term."""

    piece: Ints
    weight: Floats
    first: Ints  # each group's first term

    @classmethod
    def of(cls, groups: list[list[tuple[int, float]]]) -> "Blend":
        terms = [term for group in groups for term in group]
        sizes = np.array([len(group) for group in groups], dtype=np.int64)
        return cls(
            np.array([piece for piece, _ in terms], dtype=np.int64),
            np.array([weight for _, weight in terms], dtype=np.float64),
            np.cumsum(sizes) - sizes,
        )

    @property
    def group(self) -> Ints:
        return np.repeat(np.arange(len(self.first)), np.diff(self.first, append=len(self.piece)))

    def total(self, terms: Floats | float) -> Floats:
        """Sum figures given one a term."""
        return np.asarray(np.add.reduceat(self.weight * terms, self.first, axis=-1))

    def __call__(self, by_piece: Floats) -> Floats:
        return self.total(by_piece[..., self.piece])


@dataclass(frozen=True)
class Elements:
    """Stiffener elements come first, then plate elements, then hard corners."""

    z_m: Floats  # centroids, as built
    area: Blend  # m2 of force-carrying steel for each mm of thickness
    lines: Lines  # where each term of `area` lies; a stiffener's own terms, at its foot
    stiffener: Ints  # for each stiffener element: its entry in the model's stiffeners
    plating: Blend  # for each stiffener and plate element: the breadth in mm of its curve's plating
    spacing_mm: Floats  # for each plate element: its panel's fore-and-aft length
    aspect: Floats  # and that length over the panel's breadth

    @property
    def stiffened(self) -> slice:
        return slice(0, len(self.stiffener))

    @property
    def plates(self) -> slice:
        return slice(len(self.stiffener), len(self.stiffener) + len(self.aspect))


@lru_cache(maxsize=16)
def divide(model: SectionModel) -> Elements:
    division = _Division(model)
    for panel in find_panels(model).panels:
        division.share_out(panel)
    return division.elements()


class _Division:
    def __init__(self, model: SectionModel) -> None:
        self.model = model
        found = find_panels(model)
        self.corner = found.corner
        self.as_built_mm = model.piece_mm(model.as_built_mm)[0]
        self.standing = np.bincount(model.outline.foot_nodes, minlength=len(self.corner))
        # The breadth of the longitudinally stiffened panel beside each node.
        self.spacing_m = {
            node: panel.breadth_m
            for panel in found.panels
            if not (panel.transverse or panel.outstand or panel.rounded)
            for node in panel.nodes
        }
        self.attached: dict[int, list[_Stretch]] = defaultdict(list)
        self.plates: list[tuple[list[_Stretch], Panel]] = []
        self.hard: list[list[_Stretch]] = []

    def share_out(self, panel: Panel) -> None:
        breadth_m = panel.breadth_m
        if panel.rounded:
            self.hard += self._slices(panel, 0, breadth_m)
            return
        near_m, far_m = self._reach_m(panel, 0), self._reach_m(panel, 1)
        legs = ((0.0, near_m), (breadth_m - far_m, breadth_m))
        for node, leg in zip(panel.nodes, legs, strict=True):
            if self.corner[node]:
                self.hard += self._slices(panel, *leg)
            else:
                self.attached[node] += self._stretches(panel, *leg)
        self.plates += [(cut, panel) for cut in self._slices(panel, near_m, breadth_m - far_m)]

    def _reach_m(self, panel: Panel, end: int) -> float:
        """How much of the panel goes with the corner or stiffener at one end."""
        node = panel.nodes[end]
        if not (self.corner[node] or self.standing[node]):
            return 0.0
        if not (panel.transverse or panel.outstand):
            return panel.breadth_m / 2
        reach_m = _LEG_THICKNESSES * self.as_built_mm[panel.strips[-end]] / 1000
        if not self.corner[node] and node in self.spacing_m:
            reach_m = self.spacing_m[node] / 2
        return float(min(reach_m, panel.breadth_m / (1 if panel.outstand else 2)))

    def _stretches(self, panel: Panel, low_m: float, high_m: float) -> list[_Stretch]:
        found, start_m = [], 0.0
        for strip, forward in zip(panel.strips.tolist(), panel.forward.tolist(), strict=True):
            length_m = float(self.model.pieces.breadth_m[strip])
            low, high = (min(max((at - start_m) / length_m, 0), 1) for at in (low_m, high_m))
            if high - low > 1e-9:
                found.append((strip, low, high) if forward else (strip, 1 - high, 1 - low))
            start_m += length_m
        return found

    def _slices(self, panel: Panel, low_m: float, high_m: float) -> list[list[_Stretch]]:
        lines = self.model.pieces.lines
        rise_m = sum(
            abs(lines.end[strip, 1] - lines.start[strip, 1]) * (high - low)
            for strip, low, high in self._stretches(panel, low_m, high_m)
        )
        count = max(math.ceil(rise_m * _SLICES_IN_DEPTH / self.model.deck_z_m - 1e-6), 1)
        step_m = (high_m - low_m) / count
        cuts = (low_m + at * step_m for at in range(count))
        return [found for cut in cuts if (found := self._stretches(panel, cut, cut + step_m))]

    def elements(self) -> Elements:
        model, pieces, stiffeners = self.model, self.model.pieces, self.model.stiffeners
        stiffened, plating, buckling = [], [], []
        hard = [[(*stretch, 1.0) for stretch in cut] for cut in self.hard]
        for at, node in enumerate(model.outline.foot_nodes.tolist()):
            # Stiffeners on the two faces of a plate share its plating.
            beside = [(*stretch, 1 / self.standing[node]) for stretch in self.attached[node]]
            own = [(piece[at], 0.0, 1.0, 1.0) for piece in (stiffeners.web, stiffeners.flange)]
            if beside:
                stiffened.append(beside + own)
                plating.append(beside)
                buckling.append(at)
            else:
                hard.append(own)
        plates = [[(*stretch, 1.0) for stretch in cut] for cut, _ in self.plates]
        panels = [panel for _, panel in self.plates]
        plating += [[(strip, 0.0, 1.0, 1.0) for strip in panel.strips] for panel in panels]

        groups = stiffened + plates + hard
        area = _blend(groups, pieces.area_m2_per_mm)
        low, high = np.array([term[1:3] for group in groups for term in group]).T[..., None]
        start = pieces.lines.start[area.piece]
        run = pieces.lines.end[area.piece] - start
        start, end = start + low * run, start + high * run
        # An element that carries nothing still needs a place.
        weight = self.as_built_mm[area.piece]
        placed = _blend(groups, pieces.area_m2_per_mm + 1e-15)
        z_m = placed.total(weight * (start + end)[:, 1] / 2) / placed.total(weight)
        own_terms = area.piece >= model.strip_count
        owner = (area.piece[own_terms] - model.strip_count) % max(len(stiffeners.row), 1)
        start[own_terms] = end[own_terms] = stiffeners.foot[owner]
        return Elements(
            z_m=z_m,
            area=area,
            lines=Lines(pieces.lines.row[area.piece], start, end),
            stiffener=np.array(buckling, dtype=np.int64),
            plating=_blend(plating, pieces.breadth_m * 1000),
            spacing_mm=np.array([1000 * panel.length_m for panel in panels]),
            # The rule has no curve for a free edge: such plating gets no help from its sides.
            aspect=np.array([0 if p.outstand else p.length_m / p.breadth_m for p in panels]),
        )


def _blend(groups: list[list[tuple[int, float, float, float]]], whole: Floats) -> Blend:
    return Blend.of(
        [
            [(piece, whole[piece] * (high - low) * share) for piece, low, high, share in group]
            for group in groups
        ]
    )
