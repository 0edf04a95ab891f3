"""Residual strength after collision and grounding (CSR Pt 1 Ch 5 Sec 3).

The extents of damage are unchecked against the rule's text, and so each may be edited.
"""

import math
from dataclasses import dataclass

import numpy as np

from monitor.girder import inputs
from monitor.girder.elements import divide
from monitor.girder.model import SectionModel
from monitor.girder.ultimate import ultimate_moment
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.inputs import Input
from monitor.vocabulary.terms import Category

COLLISION, GROUNDING = "collision", "grounding"
_GROUNDING_PLACES = 5  # evenly across the bottom, besides those that just take in a girder
_HAIR_M = 1e-4


@dataclass(frozen=True)
class Damage:
    """All steel inside the rectangle is lost."""

    kind: str
    y_from_m: float
    y_to_m: float
    z_from_m: float
    z_to_m: float
    words: str


@dataclass(frozen=True)
class Residual:
    """The ultimate moment that the worst placing of a damage leaves."""

    damage: Damage
    way: str
    moment_knm: float


def _extent(given: Input, model: SectionModel, usual_m: float) -> float:
    extent_m = given.number(model.ship.inputs)
    return usual_m if math.isnan(extent_m) else extent_m


def collisions(model: SectionModel) -> list[Damage]:
    """To port and to starboard, which may have wasted differently."""
    double = inputs.DOUBLE_SIDE.of(model.ship.inputs)
    if double is None:
        double = bool((model.members["category"] == Category.INNER_HULL).any())
    height_m = _extent(inputs.COLLISION_HEIGHT, model, (0.6 if double else 0.75) * model.deck_z_m)
    depth_m = _extent(inputs.COLLISION_DEPTH, model, model.breadth_m / 16)
    side_m = float(np.abs(model.outline.strips.start[:, 0]).max())
    low_m, inner_m = model.deck_z_m - height_m, side_m - depth_m
    words = f"{height_m:.2f} m down from the deck and {depth_m:.2f} m inboard"
    return [
        Damage(COLLISION, inner_m, math.inf, low_m, math.inf, f"{words}, to port"),
        Damage(COLLISION, -math.inf, -inner_m, low_m, math.inf, f"{words}, to starboard"),
    ]


def groundings(model: SectionModel) -> list[Damage]:
    """Across the bottom, in every place that could be the worst."""
    parts = 15 if model.ship.is_tanker else 20
    height_m = _extent(inputs.GROUNDING_HEIGHT, model, min(model.breadth_m / parts, 2.0))
    breadth_m = _extent(inputs.GROUNDING_BREADTH, model, 0.6 * model.breadth_m)
    strips = model.outline.strips
    reach_m = max(float(np.abs(strips.start[:, 0]).max()) - breadth_m / 2, 0)
    low = np.minimum(strips.start[:, 1], strips.end[:, 1]) < height_m
    girders_m = strips.start[low & (np.abs(strips.direction[:, 0]) < 1e-3), 0]
    centres_m = np.concatenate(
        [
            np.linspace(-reach_m, reach_m, _GROUNDING_PLACES),
            girders_m - breadth_m / 2,
            girders_m + breadth_m / 2,
        ]
    )
    return [
        Damage(
            GROUNDING,
            centre_m - breadth_m / 2,
            centre_m + breadth_m / 2,
            -math.inf,
            height_m,
            f"{height_m:.2f} m up from the baseline and {breadth_m:.2f} m wide, "
            f"centred at y = {centre_m + 0:.2f} m",
        )
        for centre_m in np.unique(centres_m.clip(-reach_m, reach_m).round(5)).tolist()
    ]


def intact_share(model: SectionModel, damage: Damage) -> Floats:
    """Of each element. A stiffener stays or goes whole, by where its foot lies."""
    elements = divide(model)
    lines = elements.lines
    # Plating that lies on the top edge, such as an inner bottom, is not pierced.
    low = np.array([damage.y_from_m - _HAIR_M, damage.z_from_m + _HAIR_M])
    high = np.array([damage.y_to_m + _HAIR_M, damage.z_to_m - _HAIR_M])
    run = np.where(np.abs(lines.end - lines.start) < 1e-12, 1e-12, lines.end - lines.start)
    crossings = np.array([(low - lines.start) / run, (high - lines.start) / run]).clip(0, 1)
    lost = (crossings.max(axis=0).min(axis=1) - crossings.min(axis=0).max(axis=1)).clip(0)
    as_built_mm = model.piece_mm(model.as_built_mm)[0, elements.area.piece]
    whole_m2 = elements.area.total(as_built_mm)
    return 1 - elements.area.total(as_built_mm * lost) / np.where(whole_m2 > 0, whole_m2, 1)


def residual_strength(
    model: SectionModel, thickness_mm: Floats, damages: list[Damage], way: str
) -> Residual:
    """One state, with the neutral axis held level. Needs `not model.without_panels`."""
    intact = np.array([intact_share(model, damage) for damage in damages])
    states = np.tile(thickness_mm, (len(damages), 1))
    moment_knm = ultimate_moment(model, states, way, intact.clip(1e-9))
    worst = int(moment_knm.argmin())
    return Residual(damages[worst], way, float(moment_knm[worst]))
