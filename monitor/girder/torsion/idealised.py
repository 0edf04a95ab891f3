"""The sizes and mean thicknesses that C32.3.1 asks for, taken off a drawn section.

The ranges are those that the rule's formulae imply: a deck box as deep as the double side is broad,
the sides from there down to the baseline, and the rest of the double bottom. Skins of one thickness
then give back that thickness. Coamings are left out.
"""

from dataclasses import dataclass

import numpy as np

from monitor.girder.model import SectionModel
from monitor.girder.properties import piece_areas_m2
from monitor.girder.torsion.formula import Channel, Walls, channel
from monitor.vocabulary.arrays import Bools, Floats

NOT_ORDINARY = (
    "The formula is for a section with a double bottom and a double side; class decides for others."
)
_NEAR_M = 0.05
_CAMBER_M = 0.15


@dataclass(frozen=True)
class Idealised:
    breadth_m: float
    depth_m: float
    double_bottom_m: float
    double_side_m: float
    with_stiffeners: Walls
    plating: Walls

    @property
    def channel(self) -> Channel:
        return channel(**vars(self))

    @property
    def hatch_side_m(self) -> float:
        return self.breadth_m / 2 - self.double_side_m


def idealised(model: SectionModel, thickness_mm: Floats) -> Idealised | None:
    """None if the section is not of ordinary construction."""
    breadth_m, depth_m = model.breadth_m, model.deck_z_m
    bottoms = _walls_crossed(model, 0, 0.1037 * breadth_m)  # a line that no girder is likely on
    sides = _walls_crossed(model, 1, 0.9713 * depth_m)
    if len(bottoms) < 2 or len(sides) < 2:
        return None
    d_0, d_1 = float(bottoms[1]), float(sides[-1] - sides[-2])
    if not (0 < d_0 < depth_m / 3 and 0 < d_1 < min(breadth_m / 4, depth_m / 2)):
        return None

    lines, (y_m, z_m) = model.pieces.lines, np.abs(model.pieces.centre).T
    rise_m, run_m = np.abs(lines.end - lines.start).T[::-1]
    upright, outboard = rise_m > run_m, y_m > breadth_m / 4
    in_wing = y_m > breadth_m / 2 - d_1 + _NEAR_M
    side_shell = upright & in_wing & (np.arange(len(y_m)) < model.strip_count)
    at_tank_top = ~upright & (np.abs(z_m - d_0) < _NEAR_M)
    bottom = np.where(at_tank_top, 1.0, _share_between(model, -np.inf, d_0)) * ~side_shell
    side = (_share_between(model, -np.inf, depth_m - d_1) - bottom) * outboard
    deck = _share_between(model, depth_m - d_1, depth_m + _CAMBER_M) * outboard
    area_m2, side_m = piece_areas_m2(model, thickness_mm)[0], depth_m - d_0 / 2 - d_1
    with_stiffeners = Walls(
        deck_m=float(area_m2 @ deck) / (6 * d_1),
        side_m=float(area_m2 @ side) / (4 * side_m),
        bottom_m=float(area_m2 @ bottom) / (2 * (breadth_m - d_1)),
    )

    def mean_m(share: Floats, chosen: Bools) -> float:
        breadth = (share * chosen * model.pieces.breadth_m)[: model.strip_count]
        return (
            float(np.average(model.piece_mm(thickness_mm)[0, : len(breadth)], weights=breadth))
            / 1000
        )

    plating = Walls(
        deck_m=mean_m(deck, upright | (z_m > depth_m - _CAMBER_M)),
        side_m=mean_m(side, upright),
        bottom_m=mean_m(bottom, ~upright & ~(at_tank_top & in_wing)),
    )
    return Idealised(breadth_m, depth_m, d_0, d_1, with_stiffeners, plating)


def _walls_crossed(model: SectionModel, axis: int, at_m: float) -> Floats:
    """Where continuous plating crosses the line y = `at_m` (axis 0) or z = `at_m`, in order."""
    strips = model.outline.strips
    before, after = strips.start[:, axis] - at_m, strips.end[:, axis] - at_m
    cut = ((before <= 0) != (after <= 0)) & (model.pieces.carries[: model.strip_count] > 0)
    start, end = strips.start[cut, 1 - axis], strips.end[cut, 1 - axis]
    return np.sort(start + (end - start) * before[cut] / (before - after)[cut])


def _share_between(model: SectionModel, low_m: float, high_m: float) -> Floats:
    """Of each piece, between two heights."""
    lines = model.pieces.lines
    foot_m, top_m = np.sort([lines.start[:, 1], lines.end[:, 1]], axis=0)
    top_m = np.maximum(top_m, foot_m + 1e-6)
    return np.asarray((top_m.clip(low_m, high_m) - foot_m.clip(low_m, high_m)) / (top_m - foot_m))
