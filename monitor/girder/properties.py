"""Elastic section properties (UR S5; ClassNK Part C Annex C32.2.3-4)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from monitor.girder.model import SectionModel
from monitor.vocabulary.arrays import Floats


@dataclass(frozen=True)
class Properties:
    """One entry a state."""

    area_m2: Floats
    neutral_axis_m: Floats
    inertia_m4: Floats
    deck_lever_m: Floats  # from the neutral axis to the deck at side, or the equivalent deck line
    side_inertia_m4: Floats  # about the vertical axis
    z_side_m3: Floats

    @property
    def z_deck_m3(self) -> Floats:
        return self.inertia_m4 / self.deck_lever_m

    @property
    def z_bottom_m3(self) -> Floats:
        return self.inertia_m4 / self.neutral_axis_m

    def modulus_m3(self, flange: str) -> Floats:
        return self.z_deck_m3 if flange == "deck" else self.z_bottom_m3


def piece_areas_m2(model: SectionModel, thickness_mm: ArrayLike) -> Floats:
    return model.piece_mm(thickness_mm) * model.pieces.area_m2_per_mm


def section_properties(model: SectionModel, thickness_mm: ArrayLike) -> Properties:
    lines, centre = model.pieces.lines, model.pieces.centre
    square = centre**2 + (lines.end - lines.start) ** 2 / 12
    levers = np.column_stack([np.ones(len(centre)), centre, square])
    area, first_y, first_z, second_y, second_z = (piece_areas_m2(model, thickness_mm) @ levers).T
    axis_y, axis_z = first_y / area, first_z / area
    top_y, top_z = model.tops.T
    over_tops = (top_z - axis_z[:, None]) * (0.9 + 0.2 * np.abs(top_y) / model.breadth_m)
    side_inertia_m4 = second_y - area * axis_y**2
    return Properties(
        area_m2=area,
        neutral_axis_m=axis_z,
        inertia_m4=second_z - area * axis_z**2,
        deck_lever_m=np.maximum(model.deck_z_m - axis_z, over_tops.max(axis=1, initial=-np.inf)),
        side_inertia_m4=side_inertia_m4,
        z_side_m3=side_inertia_m4 / (model.breadth_m / 2 + np.abs(axis_y)),
    )


def region_areas_m2(model: SectionModel, thickness_mm: ArrayLike) -> dict[str, Floats]:
    """The area of each of `model.regions`: the three zones and the two flanges."""
    areas = model.piece_mm(thickness_mm) * model.region_m2_per_mm
    # Selected, not multiplied: an unknown thickness must spoil only its own region.
    return {name: areas[:, region].sum(axis=1) for name, region in model.regions.items()}
